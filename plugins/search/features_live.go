package search

import (
	"context"

	"github.com/ringgroom/ringgroom/plugins/search/internal/improve"
	"github.com/ringgroom/ringgroom/plugins/search/internal/insert"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk"
)

// The shares of a run that the starts from existing groups take.
const (
	overlayShare = 0.15
	afreshShare  = 0.35
)

// startLive offers the starts that suit a large change to existing groups, of
// which kept is what stays. It returns the share of the run that it took.
func (r *featureRun) startLive(ctx context.Context, kept groups) (share float64) {
	if r.Cheapest() {
		return 0
	}
	// Annealing needs no help with a few groups' worth of elements.
	if _, score := r.Best(); score.Added > 64 {
		r.startOverlay(ctx, kept)
		share += overlayShare
	}
	if staying := r.Staying(); r.MaxMoves() > 0 && 2*r.MaxMoves() >= staying {
		r.startAfresh(ctx)
		share += afreshShare
	}
	return share
}

// unbuilt returns the instance without its existing groups. Its solutions still have slots.
func (r *featureRun) unbuilt() *ringmodel.Instance {
	in := *r.Instance
	in.Existing = nil
	if !in.Slotted() {
		in.Block = 1
	}
	return &in
}

// startOverlay fills the room that costs nothing, and has new groups carry the rest.
func (r *featureRun) startOverlay(ctx context.Context, kept groups) {
	filled := insert.Free(ctx, r.Ring, kept)
	rest := r.unbuilt()
	rest.Sets, rest.MaxGroups, rest.Hubs, rest.MaxSwitched = nil, 0, nil, nil
	if r.MaxSwitched == nil {
		rest.Hubs = r.Hubs
	}
	var original []int // of each set of the rest
	for i, missing := range insert.Missing(r.Instance, filled) {
		if set := r.Sets[i]; missing > 0 {
			set.Count = missing
			rest.Sets, original = append(rest.Sets, set), append(original, i)
		}
	}
	r.start(ctx, rest, overlayShare, func(found groups) groups {
		for _, group := range found {
			for i := range group {
				group[i].Set = original[group[i].Set]
			}
		}
		return append(filled[:len(filled):len(filled)], found...)
	})
}

// startAfresh solves the instance as if nothing existed, matches the groups to
// the existing ones, and takes back what moves it can.
func (r *featureRun) startAfresh(ctx context.Context) {
	r.start(ctx, r.unbuilt(), afreshShare*0.8, func(found groups) groups {
		// The match may well have too many moves, and would then lose to the incumbent.
		aside := improve.New(&sdk.Request{Seed: r.req.Seed, Threads: r.req.Threads, TimeLimit: r.req.TimeLimit}, r.Ring, 0)
		aside.Offer(r.Match(found))
		aside.Descend(ctx)
		aside.Polish(ctx, r.budget(afreshShare*0.2))
		found, _ = aside.Best()
		return found
	})
}
