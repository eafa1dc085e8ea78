package relax

import (
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/internal/arith"
)

// nodeCount returns, for each element of the universe, the groups that its copies fill
// once they have used the free slots of the groups that keep it. x may be nil.
//
// It is the most of several counts, each of something that a group has only so much of
// at one element. Every argument takes the node count from here. Switching changes
// nothing, since a leg leaves an element as the whole copy would.
func nodeCount(in *ringmodel.Instance, x *Existing) []int {
	const mostSizes = 8
	least, unit := make([]int, in.Universe), commonUnit(in)
	countSlots(least, in, x, unit)
	for _, size := range heaviestSizes(in, mostSizes, func(size int) bool { return size > unit && (x != nil || in.G%size >= unit) }) {
		countSlots(least, in, x, size)
	}
	if in.Block > 0 && x == nil {
		countBlocks(least, in)
	}
	if x == nil {
		countQuotas(least, in, nil)
	}
	return least
}

// countSlots raises each element's count to the groups that its load fills, with every
// number of slots rounded down to whole units.
func countSlots(least []int, in *ringmodel.Instance, x *Existing, unit int) {
	type incidence struct {
		load   int
		forced [2]int // the load that must leave by each side
	}
	incident := make([]incidence, in.Universe)
	for i := range in.Sets {
		s := &in.Sets[i]
		load, ways := s.Count*(s.Size/unit), WaysOf(s)
		for end, e := range s.Elements {
			incident[e].load += load * ways.Passes()
			switch ways {
			case Whole:
				incident[e].forced[0] += load
				incident[e].forced[1] += load
			case Inner:
				incident[e].forced[end] += load
			case Outer:
				incident[e].forced[1-end] += load
			}
		}
	}
	g, sides := max(1, in.G/unit), Sides(in.Routed())
	for k := 0; x != nil && k < len(x.Groups); k++ {
		group := &x.Groups[k]
		for _, e := range group.Kept {
			for side := range sides {
				free := group.Free[group.Segment(e-side)] / unit
				incident[e].load -= free
				incident[e].forced[side] -= free
			}
		}
	}
	for e, t := range incident {
		least[e] = max(least[e], arith.CeilDiv(t.load, sides*g), arith.CeilDiv(max(t.forced[0], t.forced[1]), g))
	}
}

// countBlocks raises each element's count to the groups whose blocks it fills. The parts
// of each size that is smaller than a block fill blocks of their own.
func countBlocks(least []int, in *ringmodel.Instance) {
	type kind struct{ element, partSize int }
	loads, blocks := map[kind]int{}, make([]int, in.Universe)
	for i := range in.Sets {
		set := &in.Sets[i]
		for _, e := range set.Elements {
			loads[kind{e, min(set.PartSize(), in.Block)}] += set.Count * set.Size * WaysOf(set).Passes()
		}
	}
	offered := Sides(in.Routed()) * arith.CeilDiv(in.G, in.Block)
	for k, load := range loads {
		blocks[k.element] += arith.CeilDiv(load, in.Block)
		least[k.element] = max(least[k.element], arith.CeilDiv(blocks[k.element], offered))
	}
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
