package relax

import (
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// A Growth is the problem of the copies that are not fixed in an existing group.
// Its Least counts only elements beyond those that the existing groups keep, and
// a bound on it is a bound on the cost beyond theirs.
type Growth struct {
	*Problem
	// Open lists, for each element, the groups that keep it and have room beside it.
	Open map[int][]*Group
	// Room is the free slots of the existing groups. With routes it counts those
	// from each kept element to the next. A group that keeps none counts as new.
	Room int
}

// newGrowth returns nil if every copy is fixed.
func newGrowth(in *ringmodel.Instance, x *Existing) *Growth {
	rest := derive(in, func(i int, set *ringmodel.Set) { set.Count = x.Unfixed[i] })
	rest.MaxGroups = 0
	if in.MaxSwitched != nil {
		rest.MaxSwitched = new(max(0, *in.MaxSwitched-x.Switched))
	}
	gr := &Growth{Problem: New(rest), Open: map[int][]*Group{}}
	if gr.N == 0 {
		return nil
	}
	for k := range x.Groups {
		g := &x.Groups[k]
		for _, free := range g.Free[:min(len(g.Free), len(g.Kept))] {
			gr.Room += free / gr.Unit
		}
		for _, name := range g.Kept {
			e, found := slices.BinarySearch(gr.Names, name)
			if found && max(g.Free[g.Segment(name)], g.Free[g.Segment(name-1)]) >= gr.Unit {
				gr.Open[e] = append(gr.Open[e], g)
			}
		}
	}
	least := nodeCount(rest, x)
	countQuotas(least, in, x)
	for e, name := range gr.Names {
		gr.Least[e] = least[name]
	}
	return gr
}
