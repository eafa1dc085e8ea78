package branchbound

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound"
)

// A solver closes the gap between the incumbent solution and the lower bound.
type solver struct {
	in *ringmodel.Instance
	incumbent
	// groupsProved is whether no solution has fewer groups than the incumbent, or
	// that does not matter. Without an incumbent it says that there is no solution.
	groupsProved bool

	// tiesBroken counts the ranks after the cost in which the incumbent is proved best.
	tiesBroken int
	// fault is why the first solution that failed verification did, or nil.
	fault error

	ctx        context.Context
	steps      int         // the steps left
	poll       int         // the steps until ctx and superseded are next looked at
	superseded func() bool // whether a new incumbent or bound has made the present search needless
}

// packerHandles is the features that minimiseGroups and minimiseCost take into
// account. An instance with any other is left to package benders.
const packerHandles = ringmodel.FeatureSizes | ringmodel.FeatureRoutes | ringmodel.FeatureRestricted |
	ringmodel.FeatureMaxGroups | ringmodel.FeatureMaxElements

// With at most fewCopies, the packer may finish long before the search of layouts would.
const fewCopies = 24

// suitsPacker reports whether the packer handles the instance. Where copies are
// given no slots, it makes no difference that their parts may be scattered.
func (s *solver) suitsPacker() bool {
	return packerHandles.Has(s.in.Features()) || !s.in.Slotted() && (packerHandles|ringmodel.FeatureScattered).Has(s.in.Features())
}

// proved reports whether the incumbent has the optimal cost, or there is no solution.
func (s *solver) proved() bool {
	_, found := s.best()
	return s.groupsProved && (!found || s.costProved())
}

// costProved reports whether the incumbent's cost has met the lower bound.
func (s *solver) costProved() bool {
	best, _ := s.best()
	return best.Cost <= s.lowerBound()
}

// finished reports whether nothing is left to find. The packer breaks no ties.
func (s *solver) finished() bool {
	_, ties := s.ranks()
	return s.proved() && (s.suitsPacker() || s.tiesBroken == len(ties))
}

// solve searches for at most so many steps.
func (s *solver) solve(ctx context.Context, steps int) {
	s.ctx, s.steps = ctx, steps
	groups, cost := s.minimiseGroups, s.minimiseCost
	if !s.suitsPacker() {
		groups, cost = s.decomposeForGroups, s.decomposeForCost
		defer s.breakTies()
	}
	// A restricted instance may never settle its groups, and the cost is of
	// interest all the same. So at first they get only a part of the work.
	if _, found := s.best(); found {
		s.within(fixedSteps/2, groups)
		cost()
	}
	groups()
	cost()
}

// reject records a solution of the search's own that failed verification, and ends the work.
func (s *solver) reject(err error) {
	s.fault = cmp.Or(s.fault, fmt.Errorf("a solution of its exhaustive search is invalid, which is a bug in ringgroom: %w", err))
}

// begin starts a search, which is to end early once it is superseded.
func (s *solver) begin(superseded func() bool) { s.superseded, s.poll = superseded, 0 }

// spend counts steps, and reports whether the present search should go on. Once
// it has said no, it does until the search is over.
func (s *solver) spend(steps int) bool {
	s.steps -= steps
	s.poll -= steps
	if s.poll <= 0 && s.ctx.Err() == nil && !s.superseded() {
		s.poll = 1 << 18
	}
	return s.steps > 0 && s.poll > 0 && s.fault == nil
}

// within runs a search on no more than an allowance of the steps.
func (s *solver) within(allowance int, search func()) {
	kept := max(0, s.steps-allowance)
	s.steps -= kept
	search()
	s.steps = max(s.steps, 0) + kept
}

// minimiseGroups finds some solution and, in the restricted variant, then one with
// fewer groups, until there is none.
func (s *solver) minimiseGroups() {
	for !s.groupsProved {
		best, found := s.best()
		if found && (!s.in.Restricted || best.Groups == 1) {
			s.groupsProved = true
			return
		}
		in := s.limitedTo(best.Groups - 1)
		if bound.Obstacle(in) != nil {
			s.groupsProved = true
			return
		}
		s.begin(func() bool { now, _ := s.best(); return now.Groups < best.Groups })

		refuted := false
		pack := func() {
			refuted = newPacker(in, s.spend).searchCheaper(math.MaxInt, func(groups []ringmodel.Group) bool {
				s.offer(groups)
				return false
			})
		}
		// Without a cap on elements, whether the copies fit has nothing to do
		// with layouts.
		byLayouts := in.MaxElements > 0 && suitsLayouts(in)
		if byLayouts && in.Copies() <= fewCopies {
			s.within(min(s.steps, fixedSteps)/16, pack)
		}
		if byLayouts && !refuted && !s.superseded() {
			most := min(in.MaxGroups, in.Copies()) * min(in.MaxElements, in.Universe)
			refuted = s.raiseBound(in, bound.Quick(in).Value, most+1, func(int) {}) > most
		}
		if !refuted && !s.superseded() && in.Copies() <= mostCopies {
			pack()
		}
		s.groupsProved = refuted
		if !s.superseded() {
			return
		}
	}
}

// minimiseCost looks for a cheaper solution, and proves that there is none. In the
// restricted variant it allows as many groups as the best solution has, which
// can only weaken the bound.
func (s *solver) minimiseCost() {
	best, found := s.best()
	if !found || best.Cost <= s.lowerBound() {
		return
	}
	in := s.limitedTo(math.MaxInt)
	if s.in.Restricted {
		in = s.limitedTo(best.Groups)
	}
	s.begin(s.costProved)

	lowerCost := func() {
		cheapest := best.Cost
		if newPacker(in, s.spend).searchCheaper(cheapest-1, func(groups []ringmodel.Group) bool {
			s.offer(groups)
			cheapest = in.Cost(groups)
			return cheapest > s.lowerBound()
		}) {
			s.raise(cheapest)
		}
	}
	suits := suitsLayouts(in)
	switch steps := min(s.steps, fixedSteps); {
	case suits && in.Copies() <= 40 && (in.Sized() || in.Routed()): // many layouts will not pack
		s.within(steps/4, lowerCost)
	case suits && in.Copies() <= fewCopies:
		s.within(steps/16, lowerCost)
	}
	if suits && !s.superseded() {
		s.raiseBound(in, s.lowerBound(), best.Cost, s.raise)
	}
	// Far past its reach, placing copies would only waste the user's time.
	if !s.superseded() && in.Copies() <= 100 {
		lowerCost()
	}
}

// limitedTo returns the instance for the packer: unrestricted, with at most so many
// groups, and with each copy in one part.
func (s *solver) limitedTo(groups int) *ringmodel.Instance {
	in := *s.in
	in.Restricted, in.MaxGroups = false, min(groups, cmp.Or(in.MaxGroups, groups), in.Copies())
	in.Sets = slices.Clone(in.Sets)
	for i := range in.Sets {
		in.Sets[i].Parts = 0
	}
	return &in
}

// suitsLayouts reports whether choosing where the elements go is likely to be
// the smaller search, and [bound.Layouts] can number them.
func suitsLayouts(in *ringmodel.Instance) bool {
	elements, copies := map[int]bool{}, in.Copies()
	for _, set := range in.Sets {
		for _, e := range set.Elements {
			elements[e] = true
			if len(elements) > min(copies, 64) {
				return false
			}
		}
	}
	return true
}

// raiseBound is iterative deepening: it refutes one cost after another from a lower
// bound up to limit, and reports each new bound. It stops at a cost that it cannot
// refute, with a new incumbent if it found one, and returns that cost.
func (s *solver) raiseBound(in *ringmodel.Instance, cost, limit int, report func(int)) int {
	var p *packer
	for ; cost < limit; cost++ {
		layouts := bound.Layouts(in, cost, s.spend)
		if layouts == nil || in.Copies() > mostCopies && (in.Routed() || in.Sized()) {
			break
		}
		if p == nil {
			p = newPacker(in, s.spend)
		}
		for layout := range layouts {
			if groups := p.packLayout(layout); groups != nil {
				s.offer(groups)
				return cost
			}
		}
		if !s.spend(0) {
			break
		}
		report(cost + 1)
	}
	return cost
}
