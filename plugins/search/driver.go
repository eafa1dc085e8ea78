package search

import (
	"cmp"
	"context"
	"time"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/plugins/search/internal/live"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound"
	"github.com/ringgroom/ringgroom/sdk"
)

type (
	groups   = []ringmodel.Group
	solution = anneal.Solution
)

// A searcher is the search of one request. Its budget is that of the whole run.
type searcher struct {
	*live.Index // the request's instance, or for a time that without its limit on groups
	budget
	req     *sdk.Request
	basic   bool // whether the instance has only anneal.BasicFeatures
	engines []anneal.Engine
	// specialist, unless nil, makes every other cooling from scratch.
	specialist anneal.Engine
	rand       anneal.Rand
	floor      lowerBound

	first     solution   // where a pass starts
	relaxed   solution   // the best without the limit on groups, if that has been searched
	built     bool       // whether the greedy and contracted starts have had their turn
	best      solution   // by the limits of Index
	incumbent *incumbent // by the limits of the request
}

// solve answers a request. Its work is the time limit, or else the effort.
func solve(ctx context.Context, req *sdk.Request) (sdk.Result, error) {
	s := &searcher{req: req, rand: anneal.Rand(req.Seed), floor: lowerBound{pending: req.Bound}}
	if req.TimeLimit > 0 {
		s.end = time.Now().Add(req.TimeLimit)
	}
	in := req.Instance
	if in.Features().Has(ringmodel.FeatureScattered) && !in.Slotted() && len(in.Hubs) == 0 {
		in = withoutParts(in) // only loads count, so the parts of a copy make no difference
	}
	if bound.Obstacle(in) != nil {
		return sdk.Result{}, sdk.ErrInfeasible
	}
	s.Index, s.basic = live.New(in), anneal.BasicFeatures.Has(in.Features())
	if err := s.chooseEngines(); err != nil {
		return sdk.Result{}, err
	}
	s.incumbent = &incumbent{in: in, req: req, done: ctx.Err, thrifty: s.basic && len(in.Sets) >= hugeSets}
	if s.wantsQuickStart() {
		s.incumbent.offer(s.scored(nextFit(in)), 0)
	}
	if s.incumbent.thrifty {
		unlessInterrupted(ctx, func() { s.search(ctx) })
	} else {
		s.search(ctx)
	}
	return s.incumbent.result()
}

// unlessInterrupted runs a function, but leaves it to end alone soon after ctx does.
func unlessInterrupted(ctx context.Context, run func()) {
	if ctx.Err() != nil {
		return
	}
	done := make(chan struct{})
	go func() {
		defer close(done)
		run()
	}()
	select {
	case <-done:
	case <-ctx.Done():
		select {
		case <-done:
		case <-time.After(interruptGrace):
		}
	}
}

// search offers ever better solutions to the incumbent.
func (s *searcher) search(ctx context.Context) {
	first, ratio, ok := s.start(ctx)
	if !ok || ctx.Err() != nil {
		return
	}
	s.first, s.best = first, first
	s.floor.raise(s.Index)
	if ratio == 1 {
		s.floor.Cost = max(s.floor.Cost, first.Score.Cost)
	}
	s.setWork()
	switch {
	case s.Existing != nil && s.Freedom() == 0 && s.excess(first.Score) == 0: // nothing may change
	case len(s.Hubs) > 0:
		s.searchWithHubs(ctx)
	case s.basic && (s.Restricted || s.MaxGroups > 0):
		s.searchWithinLimit(ctx)
	default:
		s.addDerivedStarts(ctx, 1)
		s.run(ctx, max(leastRunShare, s.left()))
	}
}

// run searches on a share of the budget: in one pass, or with a time limit in
// ever longer ones until the time is used.
func (s *searcher) run(ctx context.Context, share float64) {
	all := s.take(share)
	if !all.timed() {
		s.newPass(s.first, all).run(ctx)
		return
	}
	threads := s.threads()
	for length := time.Duration(s.work/(2*threads) + 1); time.Until(all.end) > time.Millisecond && ctx.Err() == nil; length *= passGrowth {
		if left := time.Until(all.end); left < (passGrowth-1)*length {
			length = left
		}
		p := s.newPass(s.first, budget{work: int(length) * threads, end: time.Now().Add(length)})
		p.run(ctx)
		if s.optimal() || p.spent == 0 { // the latter if no engine takes any window
			return
		}
		if !p.restarted || !s.basic || s.excess(s.first.Score) > 0 {
			s.first = s.best
		}
	}
}

func (s *searcher) effort() float64 { return cmp.Or(s.req.Options.Float("effort"), 1) }

func (s *searcher) threads() int { return max(1, s.req.Threads) }

func (s *searcher) scored(g groups) solution { return solution{Groups: g, Score: s.Score(g)} }

func (s *searcher) excess(score ringmodel.Score) int { return anneal.Excess(s.Instance, score) }

func (s *searcher) better(a, b ringmodel.Score) bool { return anneal.Better(s.Instance, a, b) }

// compare is better for sorting.
func (s *searcher) compare(a, b ringmodel.Score) int {
	switch {
	case s.better(a, b):
		return -1
	case s.better(b, a):
		return 1
	}
	return 0
}

// offer keeps a solution if it is the best so far, and reports whether it is.
func (s *searcher) offer(candidate solution) bool {
	s.incumbent.offer(candidate, 0)
	improved := s.better(candidate.Score, s.best.Score)
	if improved {
		s.best = candidate
	}
	return improved
}

// optimal reports whether only a tie in cost can rank before the best solution.
func (s *searcher) optimal() bool {
	score := s.best.Score
	return score.Cost <= s.floor.Cost && s.excess(score) == 0 && (!s.Restricted || score.Groups <= s.floor.Groups)
}
