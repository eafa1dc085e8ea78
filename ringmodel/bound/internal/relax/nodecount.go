package relax

import "github.com/ringgroom/ringgroom/ringmodel"

// leastGroups returns the node count: for each element of the universe, the
// groups that its copies fill. With routes a group has g slots on either side
// of an element.
func leastGroups(in *ringmodel.Instance, unit int) []int {
	type incidence struct {
		load       int
		bound      [2]int // the load that must leave by each side
		size       int    // of the largest copy
		ofThatSize int    // the copies of the largest size
	}
	incident := make([]incidence, in.Universe)
	for i := range in.Sets {
		s := &in.Sets[i]
		size, w := s.Size/unit, waysOf(s)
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
	least := make([]int, in.Universe)
	for e, t := range incident {
		if t.load > 0 {
			least[e] = max(ceilDiv(t.load, sides*g), ceilDiv(max(t.bound[0], t.bound[1]), g), ceilDiv(t.ofThatSize, g/t.size*sides))
		}
	}
	return least
}

// countNeighbours raises the node count under a cap on elements: an element
// meets only width-1 others in a group, and meets one again for every group
// that their demand fills.
func (p *Problem) countNeighbours() {
	if p.Width == p.N || p.Width < 2 {
		return
	}
	meetings := make([]int, p.N)
	for _, d := range p.Demands {
		if len(d.Elements) == 2 {
			for _, e := range d.Elements {
				meetings[e] += ceilDiv(d.Load, p.Reach())
			}
		}
	}
	for e, m := range meetings {
		p.Least[e] = max(p.Least[e], ceilDiv(m, p.Width-1))
	}
}
