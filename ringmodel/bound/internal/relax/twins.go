package relax

// PairLoads returns the load between every two elements, or nil if some demand
// has another number of elements.
func (p *Problem) PairLoads() [][]int {
	loads := make([][]int, p.N)
	for e := range loads {
		loads[e] = make([]int, p.N)
	}
	for _, d := range p.Demands {
		if len(d.Elements) != 2 {
			return nil
		}
		a, b := d.Elements[0], d.Elements[1]
		loads[a][b], loads[b][a] = d.Load, d.Load
	}
	return loads
}

// Twins returns for each element the first one that it can trade places with,
// leaving the problem as it is. It looks only among pairs without routes.
func (p *Problem) Twins() []int {
	var loads [][]int
	if !p.Routed && !p.Twinless {
		loads = p.PairLoads()
	}
	alike := func(a, b int) bool {
		for e := range loads {
			if e != a && e != b && loads[a][e] != loads[b][e] {
				return false
			}
		}
		return loads != nil && p.Least[a] == p.Least[b]
	}
	first := make([]int, p.N)
	for e := range first {
		for first[e] < e && !alike(first[e], e) {
			first[e]++
		}
	}
	return first
}
