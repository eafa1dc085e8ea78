package exhaustive

import (
	"iter"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/counting"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
	"github.com/ringgroom/ringgroom/ringmodel/internal/arith"
)

// partitions lists the ways to split a cost into the sizes of groups, descending,
// that could carry the load. It leaves out those in which two groups could merge.
func (s *search) partitions(cost int) iter.Seq[[]int] {
	fewest, most, narrowest := s.FewestGroups(), min(mostGroups(s.Problem), relax.SubsetBits), narrowest(s.Problem)
	// carried[k][c] is the most load of groups that cost c, with k elements at most.
	carried := make([][]int, s.Width+1)
	for k := range carried {
		carried[k] = make([]int, cost+1)
		for c := 1; c <= cost && k >= narrowest; c++ {
			carried[k][c] = carried[k-1][c]
			if c >= k {
				carried[k][c] = max(carried[k][c], carried[k][c-k]+s.capacity[k])
			}
		}
	}
	return func(yield func([]int) bool) {
		var split func(sizes []int, last, cost, load int) bool
		split = func(sizes []int, last, cost, load int) bool {
			if cost == 0 {
				return load > 0 || len(sizes) < fewest || s.failsParity(sizes, -load) || yield(sizes)
			}
			for k := min(last, cost); k >= narrowest && carried[k][cost] >= load && k*(most-len(sizes)) >= cost; k-- {
				if len(sizes) > 0 && mergeable(s.Problem) && s.capacity[k]+s.capacity[last] <= s.G && min(k+last, s.N) <= s.Width {
					break
				}
				if !s.spend(10) || !split(append(sizes, k), k, cost-k, load-s.capacity[k]) {
					return false
				}
			}
			return true
		}
		split(make([]int, 0, most), s.Width, cost, s.Load)
	}
}

// failsParity is the parity argument, for the same load between every two elements.
// Groups of k elements with room for all their pairs give each member k-1
// partners. So an element that is in no other groups has partners to spare, unless
// k-1 divides n-1. It reports whether those waste more than the slack in capacity.
func (s *search) failsParity(sizes []int, slack int) bool {
	if s.uniform == 0 {
		return false
	}
	cost := 0
	for _, k := range sizes {
		cost += k
	}
	for i := 0; i < len(sizes); {
		k, others := sizes[i], cost
		for ; i < len(sizes) && sizes[i] == k; i++ {
			others -= k
		}
		spare := arith.CeilDiv(s.N-1, k-1)*(k-1) - (s.N - 1)
		if s.capacity[k] == k*(k-1)/2*s.uniform && (s.N-others)*spare*s.uniform > 2*slack {
			return true
		}
	}
	return false
}

// uniformLoad returns the load between every two elements, or 0 if it varies.
func uniformLoad(p *relax.Problem) int {
	for _, d := range p.Demands {
		if len(d.Elements) != 2 || d.Load != p.Demands[0].Load || len(p.Demands) != p.N*(p.N-1)/2 {
			return 0
		}
	}
	return p.Demands[0].Load
}

// capacityBySize returns the most load of a group of each size up to the width.
func capacityBySize(p *relax.Problem) []int {
	if !p.Routed {
		capacity := counting.Capacities(p)
		return append(capacity, slices.Repeat(capacity[len(capacity)-1:], p.Width+1-len(capacity))...)
	}
	// Of the k·g segment-slots, the k heaviest pieces take one for each slot of
	// load, the next k two, and so on.
	var pieces []int
	for _, d := range p.Demands {
		pieces = append(pieces, min(d.Load, p.G))
		if d.Load > p.G {
			pieces = append(pieces, min(d.Load-p.G, p.G))
		}
	}
	slices.Sort(pieces)
	slices.Reverse(pieces)
	pairs := heaviest(p.Demands, 2*p.G)
	capacity := make([]int, p.Width+1)
	for k := 2; k <= p.Width; k++ {
		room := k * p.G
		for i, load := range pieces {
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
func heaviest(demands []relax.Demand, limit int) prefixLoads {
	loads := make([]int, len(demands)+1)
	for i, d := range demands {
		loads[i+1] = -min(d.Load, limit)
	}
	slices.Sort(loads[1:])
	for i := range demands {
		loads[i+1] = loads[i] - loads[i+1]
	}
	return loads
}

func (l prefixLoads) of(j int) int { return l[min(j, len(l)-1)] }
