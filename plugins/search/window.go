package search

import (
	"cmp"
	"maps"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// A window is some groups of a solution, as an instance of its own. It has only
// their copies, and only their elements, renumbered in order.
type window struct {
	groups []int // their indices in the solution
	sets   []int // the index in the whole instance of each set
	in     *ringmodel.Instance
	start  groups // the same groups, as a solution of in
	score  ringmodel.Score
	// entire is whether it has all of a solution, which need not be the current one.
	entire bool
}

// whole returns the window on all of the current solution.
func (e *pass) whole() *window { return e.windowOn(e.current) }

// windowOn returns the window on all of a solution.
func (e *pass) windowOn(s solution) *window {
	all := make([]int, len(s.groups))
	for k := range all {
		all[k] = k
	}
	w := newWindow(e.in, s.groups, all)
	w.entire = true
	return w
}

// newWindow returns the window on some groups of a solution. It copies the
// basicFeatures, and solveBasic lets no others through.
func newWindow(whole *ringmodel.Instance, solution groups, chosen []int) *window {
	in := &ringmodel.Instance{G: whole.G, Limits: whole.Limits}
	w := &window{groups: chosen, in: in}
	members := 0
	for _, k := range chosen {
		members += len(solution[k])
	}
	local, room := make(map[int]int, members), min(members, len(whole.Sets))
	in.Sets, w.sets = make([]ringmodel.Set, 0, room), make([]int, 0, room)
	renumbered := map[int]int{} // the elements, at first with no numbers
	for _, k := range chosen {
		group := slices.Clone(solution[k])
		for i, m := range group {
			set, seen := local[m.Set]
			if !seen {
				set, local[m.Set] = len(w.sets), len(w.sets)
				w.sets = append(w.sets, m.Set)
				in.Sets = append(in.Sets, ringmodel.Set{Size: whole.Sets[m.Set].Size})
				for _, e := range whole.Sets[m.Set].Elements {
					renumbered[e] = 0
				}
			}
			in.Sets[set].Count += m.Count
			group[i].Set = set
		}
		w.start = append(w.start, group)
	}

	for i, e := range slices.Sorted(maps.Keys(renumbered)) {
		renumbered[e] = i
	}
	in.Universe = len(renumbered)
	for i, original := range w.sets {
		set := &in.Sets[i]
		set.Elements, set.Routes = slices.Clone(whole.Sets[original].Elements), slices.Clone(whole.Sets[original].Routes)
		for j, e := range set.Elements {
			set.Elements[j] = renumbered[e]
		}
		// Spans with no element between them become one.
		for j, r := range set.Routes {
			from, to := set.Elements[0], set.Elements[1]
			if r.Start != whole.Sets[original].Elements[0] {
				from, to = to, from
			}
			set.Routes[j] = ringmodel.Route{Start: from, Length: (to - from + in.Universe) % in.Universe}
		}
	}
	w.score = in.Score(w.start)
	return w
}

// restore turns a solution of the window into groups of the whole instance.
func (w *window) restore(found groups) groups {
	restored := make(groups, len(found))
	for k, group := range found {
		group = slices.Clone(group)
		for i := range group {
			group[i].Set = w.sets[group[i].Set]
		}
		restored[k] = tidy(group, w.in.Routed())
	}
	return restored
}

// tidy sorts a group's members. Without routes, it also makes one of those of a set.
func tidy(group ringmodel.Group, routed bool) ringmodel.Group {
	slices.SortFunc(group, func(a, b ringmodel.Member) int {
		return cmp.Or(cmp.Compare(a.Set, b.Set), cmp.Compare(a.Slot, b.Slot), cmp.Compare(a.Route, b.Route))
	})
	merged := group[:0]
	for _, m := range group {
		if last := len(merged) - 1; !routed && last >= 0 && merged[last].Set == m.Set {
			merged[last].Count += m.Count
		} else {
			merged = append(merged, m)
		}
	}
	return merged
}
