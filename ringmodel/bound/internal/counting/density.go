package counting

import (
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
)

// Density bounds a problem without routes by the most load that a group carries
// for each of its elements. So many slots of room are given away, and need no group.
func Density(p *relax.Problem, room int) int {
	best := pairBound(p, room)
	if p.Hub == nil && p.Load > room {
		best = max(best, cheapestCover(Capacities(p), p.Load-room))
	}
	return best
}

// widest is the group size from which the density argument stops counting and
// grants a full load.
const widest = 64

// Capacities returns, for each k from 0, the most load that a group of k
// elements carries without routes: it holds at most C(k, j) demands of j
// elements. No larger group carries more than the last entry.
func Capacities(p *relax.Problem) []int {
	last := min(p.Width, widest)
	loads := make([][]int, last+1) // by number of elements
	for _, d := range p.Demands {
		if j := len(d.Elements); j <= last {
			loads[j] = append(loads[j], d.Load)
		}
	}
	full := min(p.G, p.Load)
	capacity := make([]int, last+1)
	for j, heaviest := range loads {
		slices.Sort(heaviest)
		subsets, taken, carried := 1, 0, 0
		for k := j; k <= last && len(heaviest) > 0; k++ {
			for ; taken < min(subsets, len(heaviest)); taken++ {
				carried += heaviest[len(heaviest)-1-taken]
			}
			capacity[k] = min(full, capacity[k]+carried)
			subsets = min(len(heaviest), subsets*(k+1)/(k+1-j))
		}
	}
	if last < p.Width {
		capacity[last] = full
	}
	return capacity[:slices.Index(capacity, capacity[last])+1]
}

// cheapestCover returns the least total size of groups whose capacities add up
// to load, or 0 if they carry nothing. It is an unbounded knapsack, solved by
// dynamic programming.
func cheapestCover(capacity []int, load int) int {
	last := len(capacity) - 1
	if last == 0 {
		return 0
	}
	densest := last
	for k := 1; k < last; k++ {
		if capacity[k]*densest > capacity[densest]*k {
			densest = k
		}
	}
	// Among any densest groups, some have sizes that add up to a multiple of
	// densest and can give way to groups of that size. So few others are needed.
	bulk := max(0, load/capacity[densest]-last)
	load -= bulk * capacity[densest]
	carried := []int{0} // the most load that groups of each total size carry
	for carried[len(carried)-1] < load {
		cost, most := len(carried), 0
		for k := 1; k <= min(cost, last); k++ {
			most = max(most, carried[cost-k]+capacity[k])
		}
		carried = append(carried, most)
	}
	return bulk*densest + len(carried) - 1
}
