package bound

import "slices"

// overlapBound is for sets that have little in common, and no routes. Let the
// slots in a group share the cost of each element evenly. One slot of a demand
// then pays Σ 1/(1 + the others at that element). Those others add up to at most
// its g-1 largest overlaps, and it pays least when they are spread evenly.
//
// It returns 0 if comparing the demands would take too much of the work.
func (p *problem) overlapBound(work *meter) int {
	const one = 1 << 30 // shares are rounded down to this fraction
	degree, largest, steps := make([]int, p.n), 0, 0
	for _, d := range p.demands {
		largest = max(largest, len(d.elements))
		for _, e := range d.elements {
			degree[e]++
			if steps += 20 + 6*degree[e]; steps > work.left/4 {
				return 0
			}
		}
	}
	if p.load > 1<<30/largest || !work.spend(steps) {
		return 0
	}
	at := make([][]int32, p.n)
	for i, d := range p.demands {
		for _, e := range d.elements {
			at[e] = append(at[e], int32(i))
		}
	}

	total := 0
	shared, slots := make([]int32, len(p.demands)), make([]int, largest+1)
	for _, d := range p.demands {
		for _, e := range d.elements {
			for _, other := range at[e] {
				shared[other]++
			}
		}
		size := len(d.elements)
		slots := slots[:size+1] // of other demands, by the elements that they share
		clear(slots)
		slots[size] = -1 // the one that pays
		for _, e := range d.elements {
			for _, other := range at[e] {
				slots[shared[other]] += p.demands[other].load
				shared[other] = 0
			}
		}
		others, room := 0, p.g-1
		for overlap, n := range slices.Backward(slots) {
			others += overlap * min(n, room)
			room -= min(n, room)
		}
		each, more := others/size, others%size
		total += d.load * (more*one/(each+2) + (size-more)*one/(each+1))
	}
	return ceilDiv(total, one)
}
