package search

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/plugins/search/internal/insert"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/reduce"
	"github.com/ringgroom/ringgroom/sdk"
)

// This file finds starts for an instance with more than the basic features, by
// searching simpler instances, which the faster engines take.

// addDerivedStarts offers the starts that suit the instance's features, with their
// shares of the run scaled.
func (s *searcher) addDerivedStarts(ctx context.Context, scale float64) {
	switch {
	case s.basic || s.optimal():
	case s.Existing != nil:
		s.startOverlay(ctx, scale)
		s.startAfresh(ctx, scale)
	case len(s.Hubs) > 0:
		s.startSwitched(ctx)
	case s.Features().Has(ringmodel.FeatureScattered|ringmodel.FeatureRoutes) && s.takenWhole():
		s.offerReduced(ctx, s.Instance, unscatteredShare)
	default:
		s.offerReduced(ctx, s.Instance, reducedShare)
	}
	s.resume()
}

// resume makes the best solution the one to search from, and fits the work to it.
func (s *searcher) resume() {
	s.first = s.best
	s.setWork()
}

// takenWhole reports whether an engine takes all of the best solution at once.
func (s *searcher) takenWhole() bool { return len(s.wholeEngines(s.best)) > 0 }

// startOverlay fills the room in the existing groups that costs nothing, and has
// new groups carry the rest.
func (s *searcher) startOverlay(ctx context.Context, scale float64) {
	if s.best.Score.Added <= overlayAdded {
		return
	}
	share := overlayShare
	if !s.takenWhole() {
		share = largeOverlayShare
	}
	filled, rest := insert.Free(ctx, s.Index, s.Keep()), s.withoutExisting()
	rest.Sets, rest.MaxGroups = nil, 0
	if s.MaxSwitched != nil {
		rest.Hubs, rest.MaxSwitched = nil, nil
	}
	var original []int // of each set of the rest
	for i, missing := range insert.Missing(s.Instance, filled) {
		if set := s.Sets[i]; missing > 0 {
			set.Count = missing
			rest.Sets, original = append(rest.Sets, set), append(original, i)
		}
	}
	if found := s.solveReduced(ctx, rest, share*scale); found != nil {
		for _, group := range found {
			for i := range group {
				group[i].Set = original[group[i].Set]
			}
		}
		s.offerCompleted(ctx, slices.Concat(filled, found))
	}
}

// startAfresh solves the instance as if nothing existed, matches the groups to
// the existing ones, and takes back what moves it can. That is worth trying if at
// least half of the copies may move, and none is fixed.
func (s *searcher) startAfresh(ctx context.Context, scale float64) {
	staying, share := s.Staying(), afreshShare
	if s.MaxMoves() == 0 || 2*s.MaxMoves() < staying || s.optimal() || s.Features().Has(ringmodel.FeatureFixed) {
		return
	}
	if s.MaxMoves() >= staying && s.Existing.Retire && !s.timed() {
		share = 1 // any solution is within reach, so match the run that has no existing groups
	}
	found := s.solveReduced(ctx, s.withoutExisting(), share*scale)
	if found == nil {
		return
	}
	if matched, ok := s.completed(ctx, s.Match(found)); ok {
		p := s.newPass(matched, s.take(matchShare))
		p.offer(p.current)
		l := newPolisher(p)
		l.takeBack(ctx, 0.5)
		l.polish(ctx, 0.5)
	}
}

// offerReduced offers the solution of solveReduced. It reports whether that is the best so far.
func (s *searcher) offerReduced(ctx context.Context, in *ringmodel.Instance, share float64) bool {
	found := s.solveReduced(ctx, in, share)
	return found != nil && s.offerCompleted(ctx, found)
}

// offerCompleted offers groups that may go beyond quotas, once that is mended. It
// reports whether they are the best so far.
func (s *searcher) offerCompleted(ctx context.Context, found groups) bool {
	mended, ok := s.completed(ctx, found)
	return ok && s.offer(mended)
}

// solveReduced solves an instance without existing groups by way of one with only
// the basic features, on a share of the run. It returns nil if it finds no solution.
// The solution may go beyond the quotas: see [searcher.completed].
func (s *searcher) solveReduced(ctx context.Context, in *ringmodel.Instance, share float64) groups {
	if len(in.Quotas) > 0 {
		in = withoutQuotas(in)
		if s.takenWhole() {
			share = min(share, quotaShare)
		}
	}
	solveWith := func(handled ringmodel.Features, share float64) groups {
		reduction := reduce.To(in, handled)
		basic := withoutParts(reduction.Instance)
		if ctx.Err() != nil || !anneal.BasicFeatures.Has(basic.Features()) {
			return nil
		}
		if result, ok := s.solveDerived(ctx, basic, share, nil); ok {
			return reduction.Lift(result.Groups)
		}
		return nil
	}
	found := solveWith(anneal.BasicFeatures|ringmodel.FeatureScattered, share)
	if in.Features().Has(ringmodel.FeatureScattered | ringmodel.FeatureRoutes) {
		// That kept the routes, and each copy in one piece. Circles do the reverse.
		circles := solveWith(anneal.BasicFeatures, share*circlesShare)
		if found == nil || circles != nil && in.Better(in.Score(circles), in.Score(found)) {
			return circles
		}
	}
	return found
}

// solveDerived searches another instance on a share of the run. The bound, unless
// nil, delivers a lower bound on its cost.
func (s *searcher) solveDerived(ctx context.Context, in *ringmodel.Instance, share float64, bound <-chan int) (sdk.Result, bool) {
	req := &sdk.Request{Instance: in, Seed: s.req.Seed, Threads: s.req.Threads, Bound: bound, Options: sdk.Options{"effort": share * s.effort()}}
	if part := s.take(share); part.timed() {
		req.TimeLimit = max(1, time.Until(part.end))
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, part.end)
		defer cancel()
	}
	return s.ask(ctx, algorithm{}, req)
}

// ask has an algorithm solve a request that the search has made, and reports whether
// it could. Its time may run out, and its limits may be too tight. Any other error
// is a fault of the search, and is reported as one.
func (s *searcher) ask(ctx context.Context, a sdk.Algorithm, req *sdk.Request) (sdk.Result, bool) {
	result, err := a.Solve(ctx, req)
	if err != nil && !errors.Is(err, ctx.Err()) && !errors.Is(err, sdk.ErrNotFound) && !errors.Is(err, sdk.ErrInfeasible) {
		s.incumbent.fail(fmt.Errorf("a start by %s: %w", a.Describe().Name, err))
	}
	return result, err == nil
}

// withoutExisting returns the instance without its existing groups. Its solutions still have slots.
func (s *searcher) withoutExisting() *ringmodel.Instance {
	in := *s.Instance
	in.Existing = nil
	if !in.Slotted() {
		in.Block = 1
	}
	return &in
}

// withoutQuotas returns a relaxation of an instance, with the same sets in order.
func withoutQuotas(in *ringmodel.Instance) *ringmodel.Instance {
	free := *in
	free.Quotas, free.Sets = nil, slices.Clone(in.Sets)
	for i := range free.Sets {
		free.Sets[i].Quotas = nil
	}
	return &free
}

// withoutParts returns an instance whose copies are each in one piece. Its
// solutions are solutions of the original, unless that has blocks.
func withoutParts(in *ringmodel.Instance) *ringmodel.Instance {
	whole := *in
	whole.Sets = slices.Clone(in.Sets)
	for i := range whole.Sets {
		whole.Sets[i].Parts = 0
	}
	return &whole
}
