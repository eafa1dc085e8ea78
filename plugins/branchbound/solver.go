package branchbound

import (
	"cmp"
	"context"
	"math"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound"
)

// A solver closes the gap between a record's solution and its bound.
type solver struct {
	in *ringmodel.Instance
	record
	// fewest is whether the number of groups is settled: no solution has fewer,
	// or that does not matter. Without a solution it says that there is none.
	fewest bool

	ctx         context.Context
	steps, poll int
	moot        func() bool // whether the record has overtaken the present search
}

// proved reports whether nothing is left to find.
func (s *solver) proved() bool {
	best, found := s.best()
	return s.fewest && (!found || best.Cost <= s.lowerBound())
}

// solve searches for at most so many steps.
func (s *solver) solve(ctx context.Context, steps int) {
	s.ctx, s.steps = ctx, steps
	// A restricted instance may never settle its groups, and the cost is of
	// interest all the same. So at first they get only a part of the work.
	if _, found := s.best(); found {
		s.within(fixedSteps/2, s.settleGroups)
		s.settleCost()
	}
	s.settleGroups()
	s.settleCost()
}

// spend counts steps, and reports whether the present search should go on. Once
// it has said no, it does until the search is over.
func (s *solver) spend(steps int) bool {
	s.steps -= steps
	if s.poll -= steps; s.poll <= 0 && s.ctx.Err() == nil && !s.moot() {
		s.poll = 1 << 18
	}
	return s.steps > 0 && s.poll > 0
}

// within runs a search on no more than an allowance of the steps.
func (s *solver) within(allowance int, search func()) {
	kept := max(0, s.steps-allowance)
	s.steps -= kept
	search()
	s.steps = max(s.steps, 0) + kept
}

// settleGroups finds some solution and, in the restricted variant, then one with
// fewer groups, until there is none.
func (s *solver) settleGroups() {
	for !s.fewest {
		best, found := s.best()
		if s.fewest = found && (!s.in.Restricted || best.Groups == 1); s.fewest {
			return
		}
		in := s.limitedTo(best.Groups - 1)
		if s.fewest = bound.Obstacle(in) != nil; s.fewest {
			return
		}
		s.moot = func() bool { now, _ := s.best(); return now.Groups < best.Groups }
		s.poll = 0

		// Without a cap on elements, whether the copies fit has nothing to do
		// with layouts.
		refuted := false
		if in.MaxElements > 0 && suitsLayouts(in) {
			most := min(in.MaxGroups, in.Copies()) * min(in.MaxElements, in.Universe)
			refuted = s.raiseBound(in, bound.Quick(in).Value, most+1, func(int) {}) > most
		}
		if !refuted && !s.moot() && in.Copies() <= mostCopies {
			refuted = newPacker(in, s.spend).freely(math.MaxInt, func(groups []ringmodel.Group) bool {
				s.offer(groups)
				return false
			})
		}
		if s.fewest = refuted; !s.moot() {
			return
		}
	}
}

// settleCost looks for a cheaper solution, and proves that there is none. In the
// restricted variant it allows as many groups as the best solution has, which
// can only weaken the bound.
func (s *solver) settleCost() {
	best, found := s.best()
	if !found || best.Cost <= s.lowerBound() {
		return
	}
	in := s.limitedTo(math.MaxInt)
	if s.in.Restricted {
		in = s.limitedTo(best.Groups)
	}
	s.moot = func() bool { now, _ := s.best(); return now.Cost <= s.lowerBound() }
	s.poll = 0

	lowerCost := func() {
		cheapest := best.Cost
		if newPacker(in, s.spend).freely(cheapest-1, func(groups []ringmodel.Group) bool {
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
	case suits && in.Copies() <= 24:
		s.within(steps/16, lowerCost)
	}
	if suits && !s.moot() {
		s.raiseBound(in, s.lowerBound(), best.Cost, s.raise)
	}
	// Far past its reach, placing copies would only waste the user's time.
	if !s.moot() && in.Copies() <= 100 {
		lowerCost()
	}
}

// limitedTo returns the instance, unrestricted and with at most so many groups.
func (s *solver) limitedTo(groups int) *ringmodel.Instance {
	in := *s.in
	in.Restricted, in.MaxGroups = false, min(groups, cmp.Or(in.MaxGroups, groups), in.Copies())
	return &in
}

// suitsLayouts reports whether choosing where the elements go is likely to be
// the smaller search, and [bound.Layouts] can number them.
func suitsLayouts(in *ringmodel.Instance) bool {
	elements, copies := map[int]bool{}, in.Copies()
	for _, set := range in.Sets {
		for _, e := range set.Elements {
			if elements[e] = true; len(elements) > min(copies, 64) {
				return false
			}
		}
	}
	return true
}

// raiseBound refutes one cost after another from a lower bound up to limit, and
// reports each new bound. It stops at a cost that it cannot refute, with a
// solution on record if it found one, and returns that cost.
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
			if groups := p.into(layout); groups != nil {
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
