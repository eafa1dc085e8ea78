package search

import (
	"context"
	"sync"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound"
)

// searchWithHubs finds a solution that is no worse than that of the same request
// without the hubs. So it makes that run too, unless a bound shows it to be needless.
func (s *searcher) searchWithHubs(ctx context.Context) {
	hubless := *s.Instance
	hubless.Hubs, hubless.MaxSwitched = nil, nil
	// If existing copies are switched, there is no such request.
	optional := !s.Switches()
	if optional && s.MaxSwitched != nil && *s.MaxSwitched == 0 {
		s.offerHubless(ctx, &hubless, 0, 1)
		return
	}
	var (
		least   ringmodel.Score // of any solution without hubs
		proving sync.WaitGroup
	)
	if optional {
		proving.Go(func() {
			ctx, cancel := s.within(ctx, provingTime)
			defer cancel()
			least.Cost = bound.Strong(ctx, &hubless).Value
			least.Groups, _ = hubless.FewestGroups()
		})
	}
	inDoubt := func() bool {
		proving.Wait()
		return optional && s.better(least, s.best.Score)
	}

	s.addDerivedStarts(ctx, liveHubScale)
	if inDoubt() {
		s.run(ctx, switchingShare-s.shiftedShare())
	}
	s.resume()
	if inDoubt() {
		s.offerHubless(ctx, &hubless, least.Cost, hublessTime)
		if !s.timed() {
			s.newPass(s.best, s.take(lastShare)).refine(ctx)
			return
		}
	}
	s.resume()
	s.run(ctx, max(lastShare, s.left()))
}

// shiftedShare returns the share of the run that goes from annealing the switching to the start.
func (s *searcher) shiftedShare() float64 {
	if s.Existing == nil && s.Routed() && s.Sized() {
		return mixedRoutedShift
	}
	return 0
}

// startSwitched offers a solution in which every light set is switched. If no engine
// takes that whole, the choice matters, and it switches less for as long as that pays.
func (s *searcher) startSwitched(ctx context.Context) {
	in, share := *s.Instance, switchedShare+s.shiftedShare()
	for s.offerReduced(ctx, &in, share) && s.spent < maxSwitchedShare && !s.takenWhole() {
		in.MaxSwitched, share = new(s.best.Score.Switched*keptSwitched/100), laterSwitchedShare
	}
}

// offerHubless offers the result of the request for the instance without its hubs,
// given a lower bound on its cost. It has the full effort, or a share of a time limit.
func (s *searcher) offerHubless(ctx context.Context, in *ringmodel.Instance, leastCost int, share float64) {
	if !s.timed() {
		share = 1
	}
	known := make(chan int, 1)
	known <- leastCost
	close(known)
	if result, ok := s.solveDerived(ctx, in, share, known); ok {
		s.offer(s.scored(result.Groups))
	}
}
