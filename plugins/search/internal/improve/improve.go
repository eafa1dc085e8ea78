// Package improve is a large-neighbourhood search for instances with any
// features. It keeps the best solution that it has been offered, and improves it
// in rounds of independent jobs, each of which has package regroom anneal a
// window of its groups.
//
// Jobs are drawn, and their results taken, in an order that depends on the seed
// alone, so threads change only the time.
package improve

import (
	"context"
	"fmt"
	"slices"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/plugins/search/internal/live"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk"
)

// A Search is one run.
type Search struct {
	*live.Ring
	req  *sdk.Request
	rand anneal.Rand

	groups  []ringmodel.Group // the incumbent, which may be over the limit on groups or moves
	score   ringmodel.Score
	started bool // whether there is an incumbent
	// floor is the lower bounds on cost and groups. The host's bound on the cost
	// is pending until it has been taken.
	floor   ringmodel.Score
	pending <-chan int
}

// New returns a search for a request, given an index of its instance and a
// lower bound on the cost. It must be offered a solution before any other call.
func New(req *sdk.Request, ring *live.Ring, leastCost int) *Search {
	s := &Search{Ring: ring, req: req, rand: anneal.Rand(req.Seed), pending: req.Bound}
	s.floor.Groups, _ = ring.FewestGroups()
	inUse := 0
	for k := range ring.Groups {
		s.floor.Cost += len(ring.Kept(k))
		inUse += min(1, len(ring.Kept(k)))
	}
	s.floor.Cost, s.floor.Groups = max(s.floor.Cost, leastCost), max(s.floor.Groups, inUse)
	return s
}

// Offer makes a solution the incumbent if it is no worse, and reports whether it
// did. The solution must be valid, but may have too many groups or moves.
func (s *Search) Offer(groups []ringmodel.Group) bool {
	existing := len(s.Groups)
	fresh := slices.DeleteFunc(slices.Clone(groups[existing:]), func(g ringmodel.Group) bool { return len(g) == 0 })
	groups = append(groups[:existing:existing], fresh...)
	score := s.Score(groups)
	if s.started && s.Better(s.score, score) {
		return false
	}
	improved := !s.started || s.Better(score, s.score)
	s.groups, s.score, s.started = groups, score, true
	if improved && s.Feasible() {
		s.req.Improve(sdk.Result{Groups: groups})
	}
	return true
}

// Best returns the incumbent and its score.
func (s *Search) Best() ([]ringmodel.Group, ringmodel.Score) { return s.groups, s.score }

// Result returns what [sdk.Algorithm.Solve] should.
func (s *Search) Result(ctx context.Context) (sdk.Result, error) {
	switch {
	case s.Feasible():
		return sdk.Result{Groups: s.groups}, nil
	case ctx.Err() != nil && s.req.TimeLimit == 0:
		return sdk.Result{}, ctx.Err()
	case s.score.Moves > s.MaxMoves():
		return sdk.Result{}, fmt.Errorf("%w: its best needs %d moves", sdk.ErrNotFound, s.score.Moves)
	}
	return sdk.Result{}, fmt.Errorf("%w: its best needs %d", sdk.ErrNotFound, s.score.Groups)
}

// Feasible reports whether the incumbent keeps every limit.
func (s *Search) Feasible() bool { return s.excess(s.score) == 0 }

// excess returns how far a score is over the limits on groups and moves.
func (s *Search) excess(score ringmodel.Score) int {
	return s.extraGroups(score) + max(0, score.Moves-s.MaxMoves())
}

// extraGroups returns the number of groups beyond the limit.
func (s *Search) extraGroups(score ringmodel.Score) int {
	if s.MaxGroups == 0 {
		return 0
	}
	return max(0, score.Groups-s.MaxGroups)
}

// Better ranks scores as the host does, after how far they are over the limits.
func (s *Search) Better(a, b ringmodel.Score) bool {
	if s.excess(a) != s.excess(b) {
		return s.excess(a) < s.excess(b)
	}
	return s.Limits.Better(a, b)
}

// Cheapest reports whether only a tie in cost can rank before the incumbent.
func (s *Search) Cheapest() bool { return s.cheapest(s.score) }

func (s *Search) cheapest(score ringmodel.Score) bool {
	return score.Cost <= s.floor.Cost && s.excess(score) == 0 && (!s.Restricted || score.Groups <= s.floor.Groups)
}

// untidy reports whether a score may lose a tie in cost on added elements, moves or switched slots.
func (s *Search) untidy(score ringmodel.Score) bool {
	return score.Moves > 0 || score.Switched > 0 || score.Added > 0 && s.Existing.Retire
}

// spread reports whether a score may lose a tie on the number of groups alone.
func (s *Search) spread(score ringmodel.Score) bool { return score.Groups > s.floor.Groups }

// Settled reports whether no solution ranks before the incumbent.
func (s *Search) Settled() bool { return s.Cheapest() && !s.untidy(s.score) && !s.spread(s.score) }

// takeBound adopts the host's lower bound. A repeatable run must wait for it, so
// as to have it from the same point on every time.
func (s *Search) takeBound(ctx context.Context) {
	if s.pending == nil || s.Cheapest() || s.req.TimeLimit > 0 && len(s.pending) == 0 {
		return
	}
	select {
	case value := <-s.pending:
		s.floor.Cost, s.pending = max(s.floor.Cost, value), nil
	case <-ctx.Done():
	}
}
