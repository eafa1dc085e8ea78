package anneal

import (
	"cmp"
	"maps"
	"slices"

	"github.com/ringgroom/ringgroom/plugins/search/internal/frame"
	"github.com/ringgroom/ringgroom/plugins/search/internal/live"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// BasicFeatures are those that a window's Instance keeps.
const BasicFeatures = ringmodel.FeatureSizes | ringmodel.FeatureRoutes | ringmodel.FeatureWholeRing |
	ringmodel.FeatureRestricted | ringmodel.FeatureMaxGroups | ringmodel.FeatureMaxElements

// A Window is some groups of a solution, to be annealed while the rest stay as they are.
type Window struct {
	Whole *live.Index
	Base  Solution // of the whole instance
	// Indices are the window's groups in Base, the existing ones first.
	Indices []int
	// Elements ascend. They are all that those groups have or had, and some hubs.
	Elements []int

	// Instance is the window on its own: the copies in its groups, with Elements
	// numbered from 0. Start is the groups that are in use, as a solution of that.
	// Both leave out switched copies and all but the [BasicFeatures], so with any
	// others they are only a relaxation of the window.
	Instance *ringmodel.Instance
	Start    []ringmodel.Group

	sets []int           // the index in the whole instance of each set of Instance
	rest ringmodel.Score // that of Base, less that of Start
}

// NewWindow returns the window on some groups of a solution, whose copies may be
// switched at the given hubs. It reorders the indices.
func NewWindow(whole *live.Index, base Solution, indices, hubs []int) *Window {
	existing := len(whole.Groups)
	slices.SortStableFunc(indices, func(a, b int) int { return cmp.Compare(min(a, existing), min(b, existing)) })
	in := &ringmodel.Instance{G: whole.G, Limits: whole.Limits}
	w := &Window{Whole: whole, Base: base, Indices: indices, Instance: in}
	members := 0
	for _, k := range indices {
		members += len(base.Groups[k])
	}
	local, room := make(map[int]int, members), min(members, len(whole.Sets))
	in.Sets, w.sets = make([]ringmodel.Set, 0, room), make([]int, 0, room)
	numbers := map[int]int{} // by element; all 0 until every element is known
	include := func(elements []int) {
		for _, e := range elements {
			numbers[e] = 0
		}
	}
	include(hubs)
	for _, k := range indices {
		include(whole.Had(k))
		group := make(ringmodel.Group, 0, len(base.Groups[k]))
		for _, m := range base.Groups[k] {
			if m.Leg.End != 0 {
				include(whole.SetOf(m).Elements)
				continue
			}
			set, seen := local[m.Set]
			if !seen {
				set, local[m.Set] = len(w.sets), len(w.sets)
				w.sets = append(w.sets, m.Set)
				original := &whole.Sets[m.Set]
				in.Sets = append(in.Sets, ringmodel.Set{Elements: original.Elements, Size: original.Size, Routes: original.Routes})
				include(original.Elements)
			}
			in.Sets[set].Count += m.Count
			m.Set = set
			group = append(group, m)
		}
		if len(base.Groups[k])+len(whole.Kept(k)) > 0 {
			w.Start = append(w.Start, group)
		}
	}
	w.renumber(numbers)
	w.rest = Sub(base.Score, in.Score(w.Start))
	return w
}

// renumber numbers the keys of a map in order, as the window's elements, and gives
// the sets of Instance their elements and routes in those numbers.
func (w *Window) renumber(numbers map[int]int) {
	w.Elements = slices.Sorted(maps.Keys(numbers))
	for i, e := range w.Elements {
		numbers[e] = i
	}
	n := len(w.Elements)
	w.Instance.Universe = n
	// Two allocations serve ring traffic, whose sets have two elements and two routes at most.
	elements, routes := make([]int, 0, 2*len(w.sets)), make([]ringmodel.Route, 0, 2*len(w.sets))
	for i := range w.Instance.Sets {
		set := &w.Instance.Sets[i]
		for _, e := range set.Elements {
			elements = append(elements, numbers[e])
		}
		// Spans with no element between them become one.
		for _, r := range set.Routes {
			if r == w.Whole.WholeRing() {
				routes = append(routes, w.Instance.WholeRing())
				continue
			}
			from, to := elements[len(elements)-2], elements[len(elements)-1]
			if r.Start != set.Elements[0] {
				from, to = to, from
			}
			routes = append(routes, ringmodel.Route{Start: from, Length: (to - from + n) % n})
		}
		set.Elements = slices.Clip(elements[len(elements)-len(set.Elements):])
		set.Routes = slices.Clip(routes[len(routes)-len(set.Routes):])
	}
}

// restore turns a solution of Instance into groups of the whole instance.
func (w *Window) restore(found []ringmodel.Group) []ringmodel.Group {
	restored := make([]ringmodel.Group, len(found))
	for k, group := range found {
		group = slices.Clone(group)
		for i := range group {
			group[i].Set = w.sets[group[i].Set]
		}
		restored[k] = frame.Tidy(w.Whole.Instance, group)
	}
	return restored
}
