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
	rest := *in
	rest.Limits, rest.Existing, rest.Sets = ringmodel.Limits{MaxElements: in.MaxElements}, nil, nil
	for i, set := range in.Sets {
		set.Count = x.Unfixed[i]
		if set.Count > 0 {
			rest.Sets = append(rest.Sets, set)
		}
	}
	if in.MaxSwitched != nil {
		rest.MaxSwitched = new(max(0, *in.MaxSwitched-x.Switched))
	}
	gr := &Growth{Problem: New(&rest), Open: map[int][]*Group{}}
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
	for e, least := range nodeCount(&rest, x) {
		if at, found := slices.BinarySearch(gr.Names, e); found {
			gr.Least[at] = least
		}
	}
	return gr
}
