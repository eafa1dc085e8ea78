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
	overlayShare = 0.1 // or four times that if no job can take the whole solution
	afreshShare  = 0.25
	matchShare   = 0.1
)

// solveLive solves an instance with existing groups, of which kept is what stays.
func (r *featureRun) solveLive(ctx context.Context, kept groups) {
	r.improve(ctx, max(0.3, 1-r.startLive(ctx, kept, 1)))
}

// startLive offers the starts that suit a large change to existing groups, with
// their shares of the run scaled. It returns the share that they took.
func (r *featureRun) startLive(ctx context.Context, kept groups, scale float64) (taken float64) {
	// Annealing needs no help with a few groups' worth of elements.
	if _, score := r.Best(); score.Added > 64 && !r.Cheapest() {
		taken = overlayShare * scale
		if !r.Whole() {
			taken *= 4
		}
		r.startOverlay(ctx, kept, taken)
	}
	if staying := r.Staying(); r.MaxMoves() > 0 && 2*r.MaxMoves() >= staying && !r.Cheapest() {
		share := afreshShare * scale
		if r.MaxMoves() >= staying && r.Existing.Retire && r.deadline.IsZero() {
			share = scale // any solution is within reach, so match the run that has no existing groups
		}
		r.startAfresh(ctx, share)
		taken = float64(taken) + float64(share) + matchShare
	}
	return taken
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
func (r *featureRun) startOverlay(ctx context.Context, kept groups, share float64) {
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
	r.start(ctx, rest, share, func(found groups) groups {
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
func (r *featureRun) startAfresh(ctx context.Context, share float64) {
	r.start(ctx, r.unbuilt(), share, func(found groups) groups {
		// The match may well have too many moves, and would then lose to the incumbent.
		aside := improve.New(&sdk.Request{Seed: r.req.Seed, Threads: r.req.Threads, TimeLimit: r.req.TimeLimit}, r.Ring, 0)
		aside.Offer(r.Match(found))
		aside.Descend(ctx, r.budget(matchShare/2))
		aside.Polish(ctx, r.budget(matchShare/2))
		found, _ = aside.Best()
		return found
	})
}
