package live

import (
	"cmp"
	"slices"

	"github.com/ringgroom/ringgroom/plugins/search/internal/frame"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// Keep returns the existing groups with as many copies in place as the sets'
// counts and the limits on elements and switching allow. Where a set has a
// surplus, the copies that cease are those that are switched, and then those
// whose elements are least used.
func (r *Index) Keep() []ringmodel.Group {
	barred := r.surplusElements()
	merit := map[*Origin]int{} // the use of the less used of its ends
	for _, origin := range r.origins {
		if elements := r.Sets[origin.Set].Elements; r.Surplus(origin.Set) && len(origin.Sites) == 1 && len(elements) > 0 {
			k := origin.Sites[0].Group
			merit[origin] = min(r.Use(k, elements[0]), r.Use(k, elements[len(elements)-1]))
		}
	}
	order := slices.Clone(r.origins)
	slices.SortStableFunc(order, func(a, b *Origin) int { return cmp.Compare(merit[b], merit[a]) })

	groups, kept, switched := make([]ringmodel.Group, len(r.Groups)), make([]int, len(r.Sets)), 0
	for _, origin := range order {
		if len(barred) > 0 && slices.ContainsFunc(r.incidences(origin), func(s incidence) bool { return barred[s] }) {
			continue
		}
		set := &r.Sets[origin.Set]
		copies := min(origin.Copies, set.Count-kept[origin.Set])
		if len(origin.Sites) > 1 && r.MaxSwitched != nil {
			copies = min(copies, (*r.MaxSwitched-switched)/set.Size)
			switched += copies * set.Size
		}
		kept[origin.Set] += copies
		for _, site := range origin.Sites {
			like := ringmodel.Member{Set: origin.Set, Route: site.Route, Leg: site.Leg}
			groups[site.Group] = frame.Members(groups[site.Group], set, like, site.Starts[:copies*max(1, set.Parts)])
		}
	}
	return groups
}

// An incidence is an element in a group.
type incidence struct{ group, element int }

// incidences returns those that the copies of an origin need.
func (r *Index) incidences(origin *Origin) []incidence {
	var incidences []incidence
	for _, site := range origin.Sites {
		for _, e := range r.SetOf(ringmodel.Member{Set: origin.Set, Leg: site.Leg}).Elements {
			incidences = append(incidences, incidence{site.Group, e})
		}
	}
	return incidences
}

// surplusElements returns the least used incidences of each group that has too many.
func (r *Index) surplusElements() map[incidence]bool {
	surplus := map[incidence]bool{}
	for k, group := range r.Groups {
		if r.MaxElements == 0 || len(group.Elements) <= r.MaxElements {
			continue
		}
		elements := slices.Clone(group.Elements)
		slices.SortStableFunc(elements, func(a, b int) int { return cmp.Compare(r.Use(k, b), r.Use(k, a)) })
		for _, e := range elements[r.MaxElements:] {
			surplus[incidence{k, e}] = true
		}
	}
	return surplus
}
