package counting

import (
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
	"github.com/ringgroom/ringgroom/ringmodel/internal/arith"
)

// Overlap is for sets that have little in common, and no routes. Let the
// slots in a group share the cost of each element evenly. One slot of a demand
// then pays Σ 1/(1 + the others at that element). Those others add up to at most
// its g-1 largest overlaps, and it pays least when they are spread evenly.
//
// It returns 0 if comparing the demands would take too much of the work.
func Overlap(p *relax.Problem, work *relax.Meter) int {
	const one = 1 << 30 // shares are rounded down to this fraction
	degree, largest, steps := make([]int, p.N), 0, 0
	for _, d := range p.Demands {
		largest = max(largest, len(d.Elements))
		for _, e := range d.Elements {
			degree[e]++
			steps += 20 + 6*degree[e]
			if steps > work.Left/4 {
				return 0
			}
		}
	}
	if p.Load > one/largest || !work.Spend(steps) {
		return 0
	}
	at := make([][]int32, p.N)
	for i, d := range p.Demands {
		for _, e := range d.Elements {
			at[e] = append(at[e], int32(i))
		}
	}

	total := 0
	shared, slots := make([]int32, len(p.Demands)), make([]int, largest+1)
	for _, d := range p.Demands {
		for _, e := range d.Elements {
			for _, other := range at[e] {
				shared[other]++
			}
		}
		size := len(d.Elements)
		slots := slots[:size+1] // the load of the other demands, by the number of elements shared
		clear(slots)
		slots[size] = -1 // the slot that pays is not among the others
		for _, e := range d.Elements {
			for _, other := range at[e] {
				slots[shared[other]] += p.Demands[other].Load
				shared[other] = 0
			}
		}
		others, room := 0, p.G-1
		for overlap, n := range slices.Backward(slots) {
			others += overlap * min(n, room)
			room -= min(n, room)
		}
		each, more := others/size, others%size
		total += d.Load * (more*one/(each+2) + (size-more)*one/(each+1))
	}
	return arith.CeilDiv(total, one)
}
