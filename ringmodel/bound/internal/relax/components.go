package relax

// Components splits the problem, by union-find, into parts that share no element.
// A solution is one of each part too, and its cost is the sum of theirs. With
// hubs it is not, since parts may share a hub, and the problem stays whole.
func (p *Problem) Components() []*Problem {
	parent := make([]int, p.N)
	for e := range parent {
		parent[e] = e
	}
	find := func(e int) int {
		for parent[e] != e {
			parent[e] = parent[parent[e]]
			e = parent[e]
		}
		return e
	}
	count := p.N
	for i := 0; i < len(p.Demands) && count > 1; i++ {
		elements := p.Demands[i].Elements
		for _, e := range elements[1:] {
			if a, b := find(elements[0]), find(e); a != b {
				parent[max(a, b)] = min(a, b)
				count--
			}
		}
	}
	if count == 1 || p.Hub != nil && count > 0 {
		p.Splits = count - 1
		return []*Problem{p}
	}

	parts := make([]*Problem, 0, count)
	partOf, index := make([]*Problem, p.N), make([]int, p.N)
	for e := range p.N {
		if find(e) == e {
			partOf[e] = &Problem{Features: p.Features, G: p.G, Unit: p.Unit, MaxGroups: p.MaxGroups, Routed: p.Routed, Sized: p.Sized}
			parts = append(parts, partOf[e])
		}
		part := partOf[find(e)]
		partOf[e], index[e] = part, part.N
		part.N++
		part.Width = min(part.N, p.Width)
		part.Names, part.Least = append(part.Names, p.Names[e]), append(part.Least, p.Least[e])
	}
	for _, d := range p.Demands {
		part := partOf[d.Elements[0]]
		part.Demands = append(part.Demands, d)
		part.Load += d.Load
	}
	for _, part := range parts {
		renumber(part.Demands, index)
	}
	return parts
}

// renumber gives the demands new lists of elements, as the old ones are shared.
func renumber(demands []Demand, index []int) {
	size := 0
	for _, d := range demands {
		size += len(d.Elements)
	}
	all := make([]int, 0, size)
	for i, d := range demands {
		for _, e := range d.Elements {
			all = append(all, index[e])
		}
		demands[i].Elements = all[len(all)-len(d.Elements):]
	}
}
