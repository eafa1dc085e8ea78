package live

import (
	"cmp"
	"slices"

	"github.com/ringgroom/ringgroom/plugins/search/internal/frame"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// Keep returns the existing groups with as many copies in place as the sets'
// counts, the quotas and the limits on elements and switching allow, fixed copies first. Where a set has a
// surplus, the copies that cease are those that are switched, and then those
// whose elements are least used.
func (x *Index) Keep() []ringmodel.Group {
	barred := x.surplusElements()
	merit := map[*Copies]int{} // the use of the less used of its ends
	for _, copies := range x.all {
		if elements := x.Sets[copies.Set].Elements; x.Surplus(copies.Set) && len(copies.Places) == 1 && len(elements) > 0 {
			k := copies.Places[0].Group
			merit[copies] = min(x.Use(k, elements[0]), x.Use(k, elements[len(elements)-1]))
		}
	}
	order := slices.Clone(x.all)
	slices.SortStableFunc(order, func(a, b *Copies) int { return cmp.Or(x.urgency(b)-x.urgency(a), merit[b]-merit[a]) })

	groups, kept, switched := make([]ringmodel.Group, len(x.Groups)), make([]int, len(x.Sets)), 0
	ledger := NewLedger(x.Instance)
	for _, copies := range order {
		if len(barred) > 0 && slices.ContainsFunc(x.incidences(copies), func(s incidence) bool { return barred[s] }) {
			continue
		}
		set := &x.Sets[copies.Set]
		count := min(copies.Count, set.Count-kept[copies.Set])
		if len(copies.Places) > 1 && x.MaxSwitched != nil {
			count = min(count, (*x.MaxSwitched-switched)/set.Size)
		}
		count = ledger.admit(copies, count)
		switched += (len(copies.Places) - 1) * count * set.Size
		kept[copies.Set] += count
		for _, place := range copies.Places {
			like := ringmodel.Member{Set: copies.Set, Route: place.Route, Leg: place.Leg}
			groups[place.Group] = frame.Members(groups[place.Group], set, like, place.Starts[:count*max(1, set.Parts)])
		}
	}
	return groups
}

// urgency is 2 for copies that must stay in place, 1 for those that may only
// cease, and 0 for those that are not fixed.
func (x *Index) urgency(copies *Copies) int {
	switch {
	case !x.Sets[copies.Set].Fixed:
		return 0
	case x.Surplus(copies.Set):
		return 1
	}
	return 2
}

// An incidence is one element in one group.
type incidence struct{ group, element int }

// incidences returns the elements, each in its group, that some existing copies need.
func (x *Index) incidences(copies *Copies) []incidence {
	var incidences []incidence
	for _, place := range copies.Places {
		for _, e := range x.SetOf(ringmodel.Member{Set: copies.Set, Leg: place.Leg}).Elements {
			incidences = append(incidences, incidence{place.Group, e})
		}
	}
	return incidences
}

// surplusElements returns the least used elements of each group that has more than
// the limit. Those of fixed copies are the last to go.
func (x *Index) surplusElements() map[incidence]bool {
	surplus := map[incidence]bool{}
	for k, group := range x.Groups {
		if x.MaxElements == 0 || len(group.Elements) <= x.MaxElements {
			continue
		}
		elements, urgency := slices.Clone(group.Elements), map[incidence]int{}
		for _, copies := range x.CopiesIn(k) {
			for _, s := range x.incidences(copies) {
				urgency[s] = max(urgency[s], x.urgency(copies))
			}
		}
		slices.SortStableFunc(elements, func(a, b int) int {
			return cmp.Or(urgency[incidence{k, b}]-urgency[incidence{k, a}], x.Use(k, b)-x.Use(k, a))
		})
		for _, e := range elements[x.MaxElements:] {
			surplus[incidence{k, e}] = true
		}
	}
	return surplus
}
