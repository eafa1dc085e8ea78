package relax

// cutLoad is the cut condition of ring loading. It returns the most load that must
// cross some two spans, whatever the routes. A span that is both of the two counts
// twice. It takes O(n²) time, and looks only at single spans past the largest ring.
func (p *Problem) cutLoad() int {
	const largestRing = 4096
	forced := make([]int, p.N+1) // by span, the load with no other way, less that of the span before
	degree := make([]int, p.N)
	from := make([][]int32, p.N) // the demands by their lower element
	for i, d := range p.Demands {
		a, b := d.Elements[0], d.Elements[1]
		degree[a] += d.Load
		degree[b] += d.Load
		from[a] = append(from[a], int32(i))
		switch d.Ways {
		case Inner:
			forced[a] += d.Load
			forced[b] -= d.Load
		case Outer:
			forced[0] += d.Load
			forced[a] -= d.Load
			forced[b] += d.Load
		}
	}
	most, load := 0, 0
	for _, change := range forced {
		load += change
		most = max(most, 2*load)
	}
	if p.N > largestRing {
		return most
	}
	// What leaves the elements a to b is their degrees, less twice what stays.
	for a := p.N - 1; a >= 0; a-- {
		for _, i := range from[a] {
			degree[p.Demands[i].Elements[1]] -= 2 * p.Demands[i].Load
		}
		load = 0
		for _, net := range degree[a:] {
			load += net
			most = max(most, load)
		}
	}
	return most
}
