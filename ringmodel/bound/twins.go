package bound

// pairLoads returns the load between every two elements, or nil if some demand
// has another number of elements.
func (p *problem) pairLoads() [][]int {
	loads := make([][]int, p.n)
	for e := range loads {
		loads[e] = make([]int, p.n)
	}
	for _, d := range p.demands {
		if len(d.elements) != 2 {
			return nil
		}
		a, b := d.elements[0], d.elements[1]
		loads[a][b], loads[b][a] = d.load, d.load
	}
	return loads
}

// twins returns for each element the first one that it can trade places with,
// leaving the problem as it is. It looks only among pairs without routes.
func (p *problem) twins() []int {
	var loads [][]int
	if !p.routed && !p.twinless {
		loads = p.pairLoads()
	}
	alike := func(a, b int) bool {
		for e := range loads {
			if e != a && e != b && loads[a][e] != loads[b][e] {
				return false
			}
		}
		return loads != nil && p.least[a] == p.least[b]
	}
	first := make([]int, p.n)
	for e := range first {
		for first[e] < e && !alike(first[e], e) {
			first[e]++
		}
	}
	return first
}
