package bound

import (
	"iter"
	"slices"
)

// profiles lists the ways to split a cost into the sizes of groups, descending,
// that could carry the load. It leaves out those in which two groups could merge.
func (s *sieve) profiles(cost int) iter.Seq[[]int] {
	fewest, most, narrowest := s.fewest(), min(s.mostGroups(), maxElements), s.narrowest()
	// carried[k][c] is the most load of groups that cost c, with k elements at most.
	carried := make([][]int, s.width+1)
	for k := range carried {
		carried[k] = make([]int, cost+1)
		for c := 1; c <= cost && k >= narrowest; c++ {
			if carried[k][c] = carried[k-1][c]; c >= k {
				carried[k][c] = max(carried[k][c], carried[k][c-k]+s.capacity[k])
			}
		}
	}
	return func(yield func([]int) bool) {
		var split func(sizes []int, last, cost, load int) bool
		split = func(sizes []int, last, cost, load int) bool {
			if cost == 0 {
				return load > 0 || len(sizes) < fewest || s.uneven(sizes, -load) || yield(sizes)
			}
			for k := min(last, cost); k >= narrowest && carried[k][cost] >= load && k*(most-len(sizes)) >= cost; k-- {
				if len(sizes) > 0 && s.mergeable() && s.capacity[k]+s.capacity[last] <= s.g && min(k+last, s.n) <= s.width {
					break
				}
				if !s.spend(10) || !split(append(sizes, k), k, cost-k, load-s.capacity[k]) {
					return false
				}
			}
			return true
		}
		split(make([]int, 0, most), s.width, cost, s.load)
	}
}

// uneven is the parity argument, for the same load between every two elements.
// Groups of k elements with room for all their pairs give each member k-1
// partners. So an element that is in no other groups has partners to spare, unless
// k-1 divides n-1. It reports whether those waste more than the slack in capacity.
func (s *sieve) uneven(sizes []int, slack int) bool {
	if s.uniform == 0 {
		return false
	}
	seats := sum(sizes)
	for i := 0; i < len(sizes); {
		k, others := sizes[i], seats
		for ; i < len(sizes) && sizes[i] == k; i++ {
			others -= k
		}
		spare := ceilDiv(s.n-1, k-1)*(k-1) - (s.n - 1)
		if s.capacity[k] == k*(k-1)/2*s.uniform && (s.n-others)*spare*s.uniform > 2*slack {
			return true
		}
	}
	return false
}

// uniformLoad returns the load between every two elements, or 0 if it varies.
func (p *problem) uniformLoad() int {
	for _, d := range p.demands {
		if len(d.elements) != 2 || d.load != p.demands[0].load || len(p.demands) != p.n*(p.n-1)/2 {
			return 0
		}
	}
	return p.demands[0].load
}

// capacityBySize returns the most load of a group of each size up to the width.
func (p *problem) capacityBySize() []int {
	if !p.routed {
		capacity := p.capacities()
		return append(capacity, slices.Repeat(capacity[len(capacity)-1:], p.width+1-len(capacity))...)
	}
	// Of the k·g segment-slots, the k heaviest legs take one for each slot of
	// load, the next k two, and so on.
	var legs []int
	for _, d := range p.demands {
		if legs = append(legs, min(d.load, p.g)); d.load > p.g {
			legs = append(legs, min(d.load-p.g, p.g))
		}
	}
	slices.Sort(legs)
	slices.Reverse(legs)
	pairs := heaviest(p.demands, 2*p.g)
	capacity := make([]int, p.width+1)
	for k := 2; k <= p.width; k++ {
		room := k * p.g
		for i, load := range legs {
			load = min(load, room/(1+i/k))
			capacity[k] += load
			room -= load * (1 + i/k)
		}
		capacity[k] = min(capacity[k], pairs.of(k*(k-1)/2))
	}
	return capacity
}

// prefixLoads has at j the load of the j heaviest of some demands.
type prefixLoads []int

// heaviest counts at most limit of each demand.
func heaviest(demands []demand, limit int) prefixLoads {
	loads := make([]int, len(demands)+1)
	for i, d := range demands {
		loads[i+1] = -min(d.load, limit)
	}
	slices.Sort(loads[1:])
	for i := range demands {
		loads[i+1] = loads[i] - loads[i+1]
	}
	return loads
}

func (l prefixLoads) of(j int) int { return l[min(j, len(l)-1)] }
