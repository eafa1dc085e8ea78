package relax

import (
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/internal/arith"
)

// leastBeyond returns the node count: for each element of the universe, the groups
// that its copies fill once they have used the free slots of the groups that keep
// it. Switching changes nothing here, since a leg leaves an element as the whole
// copy would. x may be nil.
func leastBeyond(in *ringmodel.Instance, x *Existing) []int {
	least := fillGroups(in, x, commonUnit(in))
	for _, unit := range AwkwardSizes(in) {
		for e, n := range fillGroups(in, x, unit) {
			least[e] = max(least[e], n)
		}
	}
	return least
}

// fillGroups is leastBeyond with every number of slots rounded down to whole units.
// With routes a group has g slots on either side of an element.
func fillGroups(in *ringmodel.Instance, x *Existing, unit int) []int {
	type incidence struct {
		load       int
		bound      [2]int // the load that must leave by each side
		size       int    // of the largest copy
		ofThatSize int    // the copies of the largest size
	}
	incident := make([]incidence, in.Universe)
	for i := range in.Sets {
		s := &in.Sets[i]
		size, w := s.Size/unit, WaysOf(s)
		for end, e := range s.Elements {
			t := &incident[e]
			t.load += s.Count * size
			switch w {
			case Inner:
				t.bound[end] += s.Count * size
			case Outer:
				t.bound[1-end] += s.Count * size
			}
			if size > t.size {
				t.size, t.ofThatSize = size, 0
			}
			if size == t.size {
				t.ofThatSize += s.Count
			}
		}
	}
	g, sides := in.G/unit, 1
	if in.Routed() {
		sides = 2
	}
	for k := 0; x != nil && k < len(x.Groups); k++ {
		group := &x.Groups[k]
		for _, e := range group.Kept {
			for side := range sides {
				t, free := &incident[e], group.Free[group.Segment(e-side)]/unit
				t.load -= free
				t.bound[side] -= free
				t.ofThatSize -= free / max(1, t.size)
			}
		}
	}
	least := make([]int, in.Universe)
	for e, t := range incident {
		if t.size > 0 {
			least[e] = max(0, arith.CeilDiv(t.load, sides*g), arith.CeilDiv(max(t.bound[0], t.bound[1]), g), arith.CeilDiv(t.ofThatSize, g/t.size*sides))
		}
	}
	return least
}

// countNeighbours raises the node count under a cap on elements: an element
// meets only width-1 others in a group, and meets one again for every group
// that their demand fills. Through a hub it need not meet them at all.
func (p *Problem) countNeighbours() {
	if p.Width == p.N || p.Width < 2 || p.Features.Has(ringmodel.FeatureHubs) {
		return
	}
	meetings := make([]int, p.N)
	for _, d := range p.Demands {
		if len(d.Elements) == 2 {
			for _, e := range d.Elements {
				meetings[e] += arith.CeilDiv(d.Load, p.Reach())
			}
		}
	}
	for e, m := range meetings {
		p.Least[e] = max(p.Least[e], arith.CeilDiv(m, p.Width-1))
	}
}
