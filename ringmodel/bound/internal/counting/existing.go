package counting

import (
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
)

// Stranded bounds the elements that a growth adds. A demand is stranded if the
// groups that keep all its elements lack the room for it, so that one of them must
// join another group. Those that do are a vertex cover, which is at least as
// large as a greedy matching. Elements that the node count adds are covered already.
func Stranded(gr *relax.Growth) int {
	const mostSteps = 4_000_000
	added, steps := Nodes(gr.Problem), 0
	covered := make([]bool, gr.N)
	for e, least := range gr.Least {
		covered[e] = least > 0
	}
	for i := 0; i < len(gr.Demands) && steps < mostSteps; i++ {
		d := &gr.Demands[i]
		if slices.ContainsFunc(d.Elements, func(e int) bool { return covered[e] }) {
			continue
		}
		left := d.Load
		for _, g := range gr.Open[d.Elements[0]] {
			steps += len(d.Elements) + len(g.Free)/4
			left -= roomFor(gr, g, d)
			if left <= 0 {
				break
			}
		}
		if left > 0 {
			added++
			for _, e := range d.Elements {
				covered[e] = true
			}
		}
	}
	return added
}

// roomFor returns the most load of a demand that a group takes with no element added.
func roomFor(gr *relax.Growth, g *relax.Group, d *relax.Demand) int {
	for _, e := range d.Elements {
		if _, kept := slices.BinarySearch(g.Kept, gr.Names[e]); !kept {
			return 0
		}
	}
	if !gr.Routed {
		return g.Free[0] / gr.Unit
	}
	a, b, room := gr.Names[d.Elements[0]], gr.Names[d.Elements[1]], 0
	if d.Ways&relax.Inner != 0 {
		room += g.Room(a, b) / gr.Unit
	}
	if d.Ways&relax.Outer != 0 {
		room += g.Room(b, a) / gr.Unit
	}
	return room
}

// Overflow bounds the elements that a growth adds by [Density] or [Spans], with the
// free slots of the existing groups given away.
func Overflow(gr *relax.Growth) int {
	if gr.Routed {
		return Spans(gr.Problem, gr.Open, gr.Room)
	}
	return Density(gr.Problem, gr.Room)
}

// Retired bounds the cost when elements may be retired. One goes only if all the
// copies that end on it move, and a move is of use at each element of its set. So
// the budget goes furthest on the elements with the fewest copies.
func Retired(in *ringmodel.Instance, x *relax.Existing) int {
	var halves []int
	for _, old := range in.Existing.Groups {
		halves = append(halves, x.Pinned(in, old)...)
	}
	ends := 0
	for i := range in.Sets {
		ends = max(ends, len(in.Sets[i].Elements))
	}
	if len(in.Hubs) > 0 {
		ends = max(ends, 3) // the two elements, and two halves at the hub
	}
	slices.Sort(halves)
	budget := 2 * ends * min(in.Existing.MaxMoves, ringmodel.MaxCopies)
	for len(halves) > 0 && halves[0] <= budget {
		budget -= halves[0]
		halves = halves[1:]
	}
	return len(halves)
}
