package benders

import (
	"iter"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound"
)

// The allowance for packing one layout starts small, so that a hard one cannot
// keep the search from an easy one. Those left undecided then get ever more.
const (
	firstAllowance = 8_000_000
	lastAllowance  = 1 << 36
)

// run reports whether it has proved that no solution is within the last limit. If
// any layout would keep the limit, it need only pack the fullest.
func (l *layouts) run(anyLayout bool) bool {
	if !l.relaxationHolds(0) {
		return true
	}
	l.requireIndispensable()
	for allowance := firstAllowance; ; allowance *= 4 {
		solution, gaveUp := l.packFullest(allowance)
		switch {
		case solution == nil && !gaveUp:
			return true
		case !anyLayout:
			return l.deepen()
		case solution != nil && l.valid(solution):
			l.tighten(l.Found(solution))
			l.outdated = true
			return false
		case allowance >= lastAllowance || !l.Spend(0):
			return false
		}
	}
}

// packFullest is [model.pack] with every element allowed in every group that is in use.
func (l *layouts) packFullest(allowance int) (solution []ringmodel.Group, gaveUp bool) {
	l.chooseGroups(func() bool {
		if l.relaxationHolds(0) {
			var undecided bool
			solution, undecided = l.pack(l.Spend, allowance)
			gaveUp = gaveUp || undecided
		}
		return solution != nil
	})
	return solution, gaveUp || !l.Spend(0)
}

// deepen is iterative deepening on the cost.
func (l *layouts) deepen() bool {
	for cost := max(l.LowerBound, l.score().Cost); cost <= l.Limit.Cost; cost++ {
		l.allowance = firstAllowance
		if listed := l.listedByBound(cost); listed != nil {
			l.packEach(listed)
		} else {
			l.list(cost)
		}
		for len(l.undecided) > 0 && l.allowance < lastAllowance && l.Spend(0) {
			l.allowance *= 4
			l.retry()
		}
		if cost > l.Limit.Cost {
			break
		}
		if len(l.undecided) > 0 || !l.Spend(0) {
			return false
		}
		l.Raise(cost + 1)
	}
	return true
}

// listedByBound returns the layouts of a cost from package bound, whose pruning is
// the stronger where it applies, or else nil.
func (l *layouts) listedByBound(cost int) iter.Seq[*bound.Layout] {
	if len(l.groups) == 0 {
		return nil
	}
	limited := *l.in
	limited.Restricted, limited.MaxGroups = false, len(l.groups)
	return bound.Layouts(&limited, cost, l.Spend)
}

// packEach packs some layouts of an instance that has no existing groups.
func (l *layouts) packEach(listed iter.Seq[*bound.Layout]) {
	defer clear(l.has)
	for each := range listed {
		clear(l.has)
		for k, elements := range each.Unions {
			l.has[k] = l.unionOf(elements)
		}
		l.packLayout()
		if !l.withinLimit() {
			return
		}
	}
}

// retry packs the layouts again that were left undecided.
func (l *layouts) retry() {
	pending, present := l.undecided, l.layout
	l.undecided = nil
	for _, each := range pending {
		l.layout = each
		l.packLayout()
	}
	l.layout = present
}

// packLayout finds the solutions that have the present layout, for as long as the
// limit that each one leads to allows another.
func (l *layouts) packLayout() {
	for l.Spend(0) && l.relaxationHolds(^inUse) {
		solution, gaveUp := l.pack(l.Spend, l.allowance)
		if solution == nil && !gaveUp {
			return
		}
		if solution == nil || !l.valid(solution) {
			l.undecided = append(l.undecided, layout{slices.Clone(l.has), slices.Clone(l.lacks)})
			return
		}
		l.tighten(l.Found(solution))
	}
}

// valid verifies a solution, since its counts are rounded from floating point.
func (l *layouts) valid(solution []ringmodel.Group) bool {
	err := l.in.Verify(solution)
	if err != nil {
		l.Reject(err)
	}
	return err == nil
}
