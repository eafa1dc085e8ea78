package branchbound

import (
	"github.com/ringgroom/ringgroom/plugins/branchbound/internal/benders"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// A rank is one of the figures that solutions are compared by.
type rank func(*ringmodel.Score) *int

func byGroups(s *ringmodel.Score) *int   { return &s.Groups }
func byCost(s *ringmodel.Score) *int     { return &s.Cost }
func byAdded(s *ringmodel.Score) *int    { return &s.Added }
func byMoves(s *ringmodel.Score) *int    { return &s.Moves }
func bySwitched(s *ringmodel.Score) *int { return &s.Switched }

// ranks returns the figures up to the cost, and then those that break its ties,
// in the order of [ringmodel.Limits.Better].
func (s *solver) ranks() (leading, ties []rank) {
	if s.in.Restricted {
		return []rank{byGroups, byCost}, []rank{byAdded, byMoves, bySwitched}
	}
	return []rank{byCost}, []rank{byAdded, byMoves, bySwitched, byGroups}
}

// minimise looks for solutions that are ever better than the incumbent in the last
// of some ranks, and no worse in the others. It reports whether it has proved that
// there are no more. It passes raise each bound on the cost of such solutions.
func (s *solver) minimise(ranks []rank, raise func(int)) bool {
	limit := func() ringmodel.Score {
		limit := benders.Unlimited
		if best, found := s.best(); found {
			for _, figure := range ranks {
				*figure(&limit) = *figure(&best)
			}
			*ranks[len(ranks)-1](&limit)--
		}
		return limit
	}
	return benders.Search{
		Instance: s.in, Limit: limit(), LowerBound: s.lowerBound(), Spend: s.spend, Raise: raise, Reject: s.reject,
		Found: func(groups []ringmodel.Group) ringmodel.Score {
			s.offer(groups)
			return limit()
		},
	}.Run()
}

// decomposeForGroups is [solver.minimiseGroups] by package benders.
func (s *solver) decomposeForGroups() {
	if _, found := s.best(); s.groupsProved || found && !s.in.Restricted {
		s.groupsProved = true
		return
	}
	s.begin(func() bool { return false })
	if s.in.Restricted {
		s.groupsProved = s.minimise([]rank{byGroups}, func(int) {})
		return
	}
	finished := s.minimise([]rank{byCost}, s.raise)
	_, found := s.best()
	s.groupsProved = finished || found
}

// decomposeForCost is [solver.minimiseCost] by package benders.
func (s *solver) decomposeForCost() {
	before, found := s.best()
	if !found {
		return
	}
	s.begin(s.costProved)
	leading, _ := s.ranks()
	finished := s.minimise(leading, s.raise)
	// With fewer groups, the incumbent may cost more than was searched.
	if best, _ := s.best(); finished && (best.Groups == before.Groups || !s.in.Restricted) {
		s.raise(best.Cost)
	} else if finished {
		s.decomposeForCost()
	}
}

// breakTies minimises the ranks after the cost, one by one, once that is proved.
func (s *solver) breakTies() {
	s.begin(func() bool { return false })
	leading, ties := s.ranks()
	for s.proved() && s.tiesBroken < len(ties) {
		_, found := s.best()
		if found && !s.minimise(append(leading, ties[:s.tiesBroken+1]...), func(int) {}) {
			return
		}
		s.tiesBroken++
	}
}
