package search

import (
	"cmp"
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
	local := map[int]int{}
	var elements []int
	for _, k := range chosen {
		group := slices.Clone(solution[k])
		for i, m := range group {
			set, seen := local[m.Set]
			if !seen {
				set, local[m.Set] = len(w.sets), len(w.sets)
				w.sets = append(w.sets, m.Set)
				in.Sets = append(in.Sets, ringmodel.Set{Size: whole.Sets[m.Set].Size})
				elements = append(elements, whole.Sets[m.Set].Elements...)
			}
			in.Sets[set].Count += m.Count
			group[i].Set = set
		}
		w.start = append(w.start, group)
	}

	slices.Sort(elements)
	elements = slices.Compact(elements)
	in.Universe = len(elements)
	renumber := func(e int) int {
		i, _ := slices.BinarySearch(elements, e)
		return i
	}
	for i, original := range w.sets {
		set := &in.Sets[i]
		for _, e := range whole.Sets[original].Elements {
			set.Elements = append(set.Elements, renumber(e))
		}
		// Spans with no element between them become one.
		for _, r := range whole.Sets[original].Routes {
			from, to := renumber(r.Start), renumber((r.Start+r.Length)%whole.Universe)
			set.Routes = append(set.Routes, ringmodel.Route{Start: from, Length: (to - from + in.Universe) % in.Universe})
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
