// Package search is the default algorithm: it finds the cheapest solutions that
// it can, for any instance, by simulated annealing.
//
// It starts from the answer of package unrestricted and keeps only what is
// better, so that algorithm's guarantee carries over. The work is done in rounds
// of independent jobs, each of which anneals some or all of the groups with one
// of two engines: mover moves sets between groups, and placer moves elements and
// lets the sets follow. Ring traffic also gets a greedy start from builder, and
// uniform traffic symmetric ones from cyclic.
//
// Jobs are drawn, and their results taken, in an order that depends on the seed
// alone, so threads change only the time. docs/search.md has the measurements.
package search

import (
	"context"
	"fmt"
	"time"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound"
	"github.com/ringgroom/ringgroom/sdk"
)

// New returns the algorithm.
func New() sdk.Algorithm { return algorithm{} }

type algorithm struct{}

func (algorithm) Describe() sdk.Description {
	return sdk.Description{
		Name:      "search",
		Summary:   "Annealing over ADMs, routes and slots together: the fewest ADMs",
		Guarantee: "never worse than unrestricted, unless a time limit cuts it short",
		Accepts:   capabilities,
		Options: []sdk.Option{{
			Name: "effort", Summary: "Multiplies the fixed work of a run without a time limit",
			Default: 1.0, Min: 0.001, Max: 10000,
		}},
	}
}

func (algorithm) Solve(ctx context.Context, req *sdk.Request) (sdk.Result, error) {
	return solve(ctx, req)
}

// solveBasic answers a request whose instance has no features but sizes, routes
// and limits. Its work is the request's time limit, or else its effort.
func solveBasic(ctx context.Context, req *sdk.Request) (sdk.Result, error) {
	return solveBasicFrom(ctx, req, nil)
}

// solveBasicFrom is solveBasic from a given solution, unless that is nil. The
// solution may have too many groups, but no empty one. The result is no worse,
// and has no guarantee.
func solveBasicFrom(ctx context.Context, req *sdk.Request, given groups) (sdk.Result, error) {
	in := req.Instance
	if bound.Obstacle(in) != nil {
		return sdk.Result{}, sdk.ErrInfeasible
	}
	s := &searcher{req: req, in: in, rand: anneal.Rand(req.Seed), pending: req.Bound}
	if req.TimeLimit > 0 {
		s.deadline = time.Now().Add(req.TimeLimit)
	}
	s.goal.Cost = bound.Quick(in).Value
	s.goal.Groups, _ = in.FewestGroups()

	first, ratio := solution{given, in.Score(given)}, 0.0
	if given == nil {
		var err error
		first, ratio, err = start(ctx, req)
		if err != nil {
			return sdk.Result{}, err
		}
	}
	if ratio == 1 {
		s.goal.Cost = first.score.Cost
	}
	s.first, s.best, s.ratio = first, first, ratio
	s.publish()
	s.run(ctx)

	switch {
	case s.excess(s.best.score) == 0:
		return s.result(), nil
	case ctx.Err() != nil && req.TimeLimit == 0:
		return sdk.Result{}, ctx.Err()
	}
	return sdk.Result{}, fmt.Errorf("%w: its best needs %d", sdk.ErrNotFound, s.best.score.Groups)
}

// A solution keeps every limit but perhaps that on the number of groups.
type solution struct {
	groups []ringmodel.Group
	score  ringmodel.Score
}

// A searcher is one run.
type searcher struct {
	req      *sdk.Request
	in       *ringmodel.Instance
	rand     anneal.Rand
	deadline time.Time // zero without a time limit

	first solution // where a pass starts
	built bool     // whether package builder has had its turn
	best  solution // the incumbent
	ratio float64
	// goal is the lower bounds on cost and groups. The host's bound on the
	// cost is pending until it has been taken.
	goal    ringmodel.Score
	pending <-chan int
}

// excess returns the number of groups beyond the limit.
func (s *searcher) excess(score ringmodel.Score) int {
	if s.in.MaxGroups == 0 {
		return 0
	}
	return max(0, score.Groups-s.in.MaxGroups)
}

// better ranks scores as the host does, after how far they are over the limit.
func (s *searcher) better(a, b ringmodel.Score) bool {
	if s.excess(a) != s.excess(b) {
		return s.excess(a) < s.excess(b)
	}
	return s.in.Better(a, b)
}

// offer keeps a solution if it is the best so far.
func (s *searcher) offer(candidate solution) {
	if s.better(candidate.score, s.best.score) {
		s.best = candidate
		s.publish()
	}
}

func (s *searcher) publish() {
	if s.excess(s.best.score) == 0 {
		s.req.Improve(s.result())
	}
}

func (s *searcher) result() sdk.Result {
	return sdk.Result{Groups: s.best.groups, Ratio: s.ratio}
}

// optimal reports whether no solution ranks before the best, but for a tie in
// cost with fewer groups.
func (s *searcher) optimal() bool {
	score := s.best.score
	return score.Cost <= s.goal.Cost && s.excess(score) == 0 && (!s.in.Restricted || score.Groups <= s.goal.Groups)
}

// takeBound adopts the host's lower bound. A repeatable run must wait for it, so
// as to have it from the same point on every time.
func (s *searcher) takeBound(ctx context.Context) {
	if s.pending == nil {
		return
	}
	value := 0
	if s.deadline.IsZero() {
		select {
		case value = <-s.pending:
		case <-ctx.Done():
		}
	} else {
		select {
		case value = <-s.pending:
		default:
			return
		}
	}
	s.goal.Cost, s.pending = max(s.goal.Cost, value), nil
}
