package benders

import (
	"cmp"
	"math"
	"slices"

	"github.com/ringgroom/ringgroom/plugins/branchbound/internal/lp"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// A layout says, by group, which elements it has and which it lacks.
type layout struct{ has, lacks []union }

// layouts lists the layouts of a cost, depth first. It decides for one element
// after another which groups have it. An element that is not yet decided counts
// as being in every group, so the program relaxes all that may follow.
//
// The cost still to come is bounded by Russian doll search: the same listing is
// first made for the last element alone, then for the last two, and so on, with
// the others left undecided. The least cost of each such suffix bounds the next.
type layouts struct {
	*model
	Search

	order   []union // the elements, one bit each, in the order of deciding
	suffix  []int   // the least that order[i:] adds to the cost of the required elements
	bounded int     // the bounds of order[bounded:] and the shorter suffixes are final
	first   int     // the present listing is of order[first:]

	layout            // as far as it is decided
	allowed   []union // by group, the elements that the program's bounds allow
	narrowest int     // the fewest elements of any load

	outdated  bool     // a new limit calls for a new model, so the search is ending
	allowance int      // the steps for packing one layout
	undecided []layout // the layouts for which that was too little
}

func newLayouts(m *model, s Search) *layouts {
	l := &layouts{model: m, Search: s, narrowest: mostElements}
	for _, g := range m.groups {
		usable := union(0)
		for _, load := range g.loads {
			usable |= load.ends
			l.narrowest = min(l.narrowest, load.ends.cost())
		}
		l.has, l.lacks, l.allowed = append(l.has, g.kept), append(l.lacks, ^(usable|g.kept)), append(l.allowed, ^union(0))
	}
	l.Spend = func(steps int) bool { return s.Spend(steps) && !l.outdated }
	l.order = m.decidingOrder()
	l.suffix, l.bounded = make([]int, len(l.order)+2), len(l.order)
	l.tighten(s.Limit)
	return l
}

// decidingOrder puts the hubs first, since while one is undecided any two elements
// can meet through it. Then come the elements with the most load to place.
func (m *model) decidingOrder() []union {
	weights := map[union]int{}
	for i, s := range m.in.Sets {
		for _, e := range s.Elements {
			weights[1<<m.number(e)] += max(0, s.Count-m.sets[i].existed) * s.Size
		}
	}
	for _, hub := range m.in.Hubs {
		weights[1<<m.number(hub)] = math.MaxInt
	}
	var order []union
	for e := range m.elements {
		order = append(order, 1<<e)
	}
	slices.SortStableFunc(order, func(a, b union) int { return cmp.Compare(weights[b], weights[a]) })
	return order
}

// tighten lowers the limit.
func (l *layouts) tighten(limit ringmodel.Score) {
	l.outdated = l.outdated || limit.Groups < l.Limit.Groups
	l.Limit = least(l.Limit, limit)
	l.program.SetBounds(l.staysRow, float64(l.keepable-l.Limit.Moves), math.Inf(1))
	l.program.SetBounds(l.switchedRow, 0, float64(l.Limit.Switched))
}

// score returns the figures that the elements decided so far come to.
func (l *layouts) score() (score ringmodel.Score) {
	for k, has := range l.has {
		score.Cost += has.cost()
		if l.in.Existing != nil {
			score.Added += (has &^ l.groups[k].had).cost()
		}
	}
	return score
}

// withinLimit reports whether the elements decided so far keep the limit.
func (l *layouts) withinLimit() bool {
	score := l.score()
	l.Spend(20 + 6*len(l.has))
	return score.Cost <= l.Limit.Cost && score.Added <= l.Limit.Added &&
		(l.in.MaxElements == 0 || !slices.ContainsFunc(l.has, func(u union) bool { return u.cost() > l.in.MaxElements }))
}

// relaxationHolds reports whether the program may have a solution if no group gains
// any of the closed elements, nor any that the limit leaves no room for.
func (l *layouts) relaxationHolds(closed union) bool {
	if !l.withinLimit() {
		return false
	}
	score := l.score()
	for k, has := range l.has {
		open := ^(l.lacks[k] | closed)
		if score.Added == l.Limit.Added && l.in.Existing != nil {
			open &= l.groups[k].had | inUse
		}
		if l.in.MaxElements > 0 && has.cost() == l.in.MaxElements {
			open &= inUse
		}
		l.allow(k, has|open)
	}
	return l.program.Solve(l.Spend) != lp.Infeasible
}

// allow bounds the program so that group k has no other elements than these.
func (l *layouts) allow(k int, elements union) {
	changed := l.allowed[k] ^ elements
	if changed == 0 {
		return
	}
	l.allowed[k] = elements
	for _, load := range l.groups[k].loads {
		if load.ends&changed == 0 {
			continue
		}
		c := &l.columns[load.column]
		most := c.most
		for _, each := range c.loads {
			if each.ends&^l.allowed[each.group] != 0 {
				most = 0
			}
		}
		l.program.SetBounds(load.column, float64(c.least), float64(most))
	}
	l.Spend(6 * len(l.groups[k].loads))
}

// requireIndispensable gives each existing group the elements that it cannot lose
// within the limit on moves. This is known as probing.
func (l *layouts) requireIndispensable() {
	for k, g := range l.groups {
		for _, e := range l.order {
			if g.had&^(l.has[k]|l.lacks[k])&e == 0 {
				continue
			}
			l.lacks[k] |= e
			if !l.relaxationHolds(0) {
				l.has[k] |= e
			}
			l.lacks[k] &^= e
		}
	}
}

// list packs each layout of a cost that the relaxation lets through. First it bounds
// the suffixes, unless one of them shows that there is no such layout.
func (l *layouts) list(cost int) {
	required := l.score().Cost
	for ; l.bounded > 1; l.bounded-- {
		first := l.bounded - 1
		l.suffix[first] = max(l.suffix[first], l.suffix[first+1])
		for !l.search(first, l.suffix[first]) {
			l.suffix[first]++
			if required+l.suffix[first] > cost {
				return
			}
		}
	}
	if required+l.suffix[1] <= cost {
		l.search(0, cost-required)
	}
}

// search lists the layouts of order[first:] that add at most a budget to the cost.
// With all the elements it packs each one that adds just that. With fewer it
// reports whether there is any, or may be because the steps have run out.
func (l *layouts) search(first, budget int) bool {
	l.first = first
	if first > 0 {
		return l.decide(first, 0, budget, true)
	}
	return l.chooseGroups(func() bool { return l.decide(0, 0, budget, true) })
}

// chooseGroups calls visit with each choice of as many groups as the limit allows,
// and the others out of use, until visit returns true. It reports whether it did.
func (l *layouts) chooseGroups(visit func() bool) bool {
	var closeFrom func(k, excess int) bool
	closeFrom = func(k, excess int) bool {
		switch {
		case excess <= 0:
			return visit()
		case excess > len(l.groups)-k || !l.Spend(0):
			return false
		}
		// Of the new groups, which are interchangeable, only the last are closed.
		if l.has[k] == 0 && (k < l.existing || excess == len(l.groups)-k) {
			lacked := l.lacks[k]
			l.lacks[k] = ^union(0)
			stop := l.relaxationHolds(0) && closeFrom(k+1, excess-1)
			l.lacks[k] = lacked
			if stop {
				return true
			}
		}
		return closeFrom(k+1, excess)
	}
	return closeFrom(0, len(l.groups)-l.Limit.Groups)
}

// decide tries the i-th element out of group k and then in it, and goes on to the
// later groups and elements. If the relaxation is stale, something has been left
// out since it last held. It reports whether the listing should stop.
func (l *layouts) decide(i, k, budget int, stale bool) bool {
	switch {
	case !l.Spend(10):
		return true
	case i == len(l.order) && l.first > 0:
		return l.relaxationHolds(0)
	case i == len(l.order):
		if budget == 0 && l.shortfall() == 0 {
			l.packLayout()
		}
		return false
	case k == len(l.groups):
		return l.decide(i+1, 0, budget, stale)
	}
	e := l.order[i]
	if (l.has[k]|l.lacks[k])&e != 0 {
		return l.decide(i, k+1, budget, stale)
	}
	mayJoin := l.mayJoin(i, k, budget)
	if mayJoin && stale && !l.relaxationHolds(0) {
		return false
	}

	l.lacks[k] |= e
	stop := l.decide(i, k+1, budget, true)
	l.lacks[k] &^= e
	if stop || !mayJoin {
		return stop
	}
	l.has[k] |= e
	stop = l.decide(i, k+1, budget-1, false)
	l.has[k] &^= e
	return stop
}

// mayJoin reports whether the i-th element may be added to group k.
func (l *layouts) mayJoin(i, k, budget int) bool {
	e := l.order[i]
	budget--
	// New groups are interchangeable, so they are kept in lexicographic order.
	// Existing ones are not, even if they have the same elements.
	if budget < l.suffix[i+1] || k > l.existing && l.has[k] == l.has[k-1] {
		return false
	}
	l.has[k] |= e
	may := l.withinLimit() && (l.first > 0 || l.shortfall() <= budget)
	l.has[k] &^= e
	return may
}

// shortfall returns the elements that groups still need before any load can use
// those that they have. A layout with an idle element that it need not keep is
// not that of any solution.
func (l *layouts) shortfall() (elements int) {
	for k, has := range l.has {
		if has != l.groups[k].kept {
			elements += max(0, l.narrowest-has.cost())
		}
	}
	return elements
}
