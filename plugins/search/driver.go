package search

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/sdk"
)

const (
	// hugeSets is the number of sets from which steps that cannot be interrupted
	// take long enough to be noticed.
	hugeSets = 50_000
	// lastWords is how long such a step may delay the answer.
	lastWords = 200 * time.Millisecond

	// A limit on groups that the free search has not met gets limitedWork as much
	// work again. With a time limit, the free search gets freeTime of it.
	limitedWork = 0.5
	freeTime    = 0.4
)

// solveBasic answers a request whose instance has no features but sizes, routes
// and limits. Its work is the request's time limit, or else its effort.
func solveBasic(ctx context.Context, req *sdk.Request) (sdk.Result, error) {
	in, began := req.Instance, time.Now()
	if !basicFeatures.Has(in.Features()) {
		return sdk.Result{}, fmt.Errorf("%w: %v", sdk.ErrUnsupported, in.Features()&^basicFeatures)
	}
	if bound.Obstacle(in) != nil {
		return sdk.Result{}, sdk.ErrInfeasible
	}
	best := &incumbent{ranking: ranking{in.Limits}, req: req, done: ctx.Err, thrifty: len(in.Sets) >= hugeSets}
	if best.thrifty {
		best.offer(scored(in, nextFit(in)), 0)
		unlessInterrupted(ctx, func() { search(ctx, req, began, best) })
	} else {
		search(ctx, req, began, best)
	}
	best.close()

	switch {
	case best.found && best.excess(best.best.score) == 0:
		return sdk.Result{Groups: best.best.groups, Ratio: best.ratio}, nil
	case !best.found || ctx.Err() != nil && req.TimeLimit == 0:
		return sdk.Result{}, cmp.Or(ctx.Err(), sdk.ErrNotFound)
	}
	return sdk.Result{}, fmt.Errorf("%w: its best needs %d", sdk.ErrNotFound, best.best.score.Groups)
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
		case <-time.After(lastWords):
		}
	}
}

// search offers ever better solutions to the incumbent.
//
// An instance with a limit on its groups is first searched without it, exactly
// as if the user had set none. So the limit never costs anything where the free
// run keeps to it, and elsewhere the search for fewer groups has a good start.
func search(ctx context.Context, req *sdk.Request, began time.Time, best *incumbent) {
	in := req.Instance
	free := *in
	free.Restricted, free.MaxGroups = false, 0
	limited := free.Limits != in.Limits
	lower := &lowerBound{pending: req.Bound}

	var (
		first solution
		ratio float64
	)
	if tiled(in) {
		first = best.solution()
		if limited && in.Routed() {
			// Copies that share no slot take far more groups than they need.
			circles := ring.Chain(in)
			best.offer(scored(in, circles.Route(nextFit(circles.Instance))), 0)
		}
	} else {
		var ok bool
		first, ratio, ok = start(ctx, req, &free, best)
		if !ok {
			return
		}
	}
	if ctx.Err() != nil {
		return
	}
	lower.Cost = bound.Quick(in).Value
	if ratio == 1 {
		lower.Cost = max(lower.Cost, first.score.Cost)
	}
	lower.Groups, _ = in.FewestGroups()
	work := float64(defaultWork(in, first.score.Cost))

	stage := func(in *ringmodel.Instance, first, relaxed solution, work, timeShare float64) *searcher {
		s := &searcher{
			ranking: ranking{in.Limits}, req: req, in: in, rand: anneal.Rand(req.Seed),
			first: first, relaxed: relaxed, best: first, goal: lower, incumbent: best, built: in != &free,
		}
		if req.TimeLimit > 0 {
			s.deadline = began.Add(time.Duration(timeShare * float64(req.TimeLimit)))
		}
		s.run(ctx, work)
		return s
	}
	if !limited {
		stage(&free, first, solution{}, work, 1)
		return
	}
	freely := stage(&free, first, solution{}, work, freeTime).best
	if !in.Routed() && in.MaxElements == 0 && ctx.Err() == nil {
		best.offer(scored(in, in.Restrict(freely.groups)), 0)
	}
	settled := best.excess(freely.score) == 0 && (!in.Restricted || freely.score.Groups <= lower.Groups)
	if !settled || req.TimeLimit > 0 {
		stage(in, best.solution(), freely, limitedWork*work, 1)
	}
}

func scored(in *ringmodel.Instance, g groups) solution { return solution{g, in.Score(g)} }

// A lowerBound holds a cost and a number of groups that no solution goes below.
type lowerBound struct {
	ringmodel.Score
	pending <-chan int // the host's bound on the cost, until it has been taken
}

// take adopts the host's bound. A repeatable run must wait for it, so as to have
// it from the same point on every time.
func (b *lowerBound) take(ctx context.Context, wait bool) {
	if b.pending == nil {
		return
	}
	value := 0
	if wait {
		select {
		case value = <-b.pending:
		case <-ctx.Done():
		}
	} else {
		select {
		case value = <-b.pending:
		default:
			return
		}
	}
	b.Cost, b.pending = max(b.Cost, value), nil
}

// A searcher is the search of one instance.
type searcher struct {
	ranking
	req      *sdk.Request
	in       *ringmodel.Instance
	rand     anneal.Rand
	deadline time.Time // zero without a time limit

	first     solution // where a pass starts
	relaxed   solution // the best without the limit on groups, if that has been searched
	built     bool     // whether the greedy and contracted starts have had their turn
	best      solution // by this instance's limits
	goal      *lowerBound
	incumbent *incumbent // by the request's limits
}

// offer keeps a solution if it is the best so far.
func (s *searcher) offer(candidate solution) {
	if s.better(candidate.score, s.best.score) {
		s.best = candidate
	}
	s.incumbent.offer(candidate, 0)
}

// optimal reports whether no solution ranks before the best, but for a tie in
// cost with fewer groups.
func (s *searcher) optimal() bool {
	score := s.best.score
	return score.Cost <= s.goal.Cost && s.excess(score) == 0 && (!s.in.Restricted || score.Groups <= s.goal.Groups)
}

// run searches from the first solution: for one pass of the given work times the
// effort, or with a time limit for ever longer ones until the time is used.
func (s *searcher) run(ctx context.Context, work float64) {
	if s.deadline.IsZero() {
		effort := cmp.Or(s.req.Options.Float("effort"), 1)
		(&pass{searcher: s, current: s.first, work: int(work * effort)}).run(ctx)
		return
	}
	threads := max(1, s.req.Threads)
	for length := time.Duration(work/float64(2*threads) + 1); time.Until(s.deadline) > time.Millisecond && ctx.Err() == nil; length *= 4 {
		if left := time.Until(s.deadline); left < 3*length {
			length = left
		}
		e := &pass{searcher: s, current: s.first, work: int(length) * threads, end: time.Now().Add(length)}
		e.run(ctx)
		if s.optimal() {
			return
		}
		if !e.restarted || s.excess(s.first.score) > 0 {
			s.first = s.best
		}
	}
}
