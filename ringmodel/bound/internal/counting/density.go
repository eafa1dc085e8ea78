package counting

import (
	"math"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
)

// Density bounds a problem without routes by the most load that a group carries
// for each of its elements.
func Density(p *relax.Problem) int {
	return max(cheapestCover(Capacities(p), p.Load), pairBound(p))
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

// pairBound is the density argument for uneven demands between two elements.
// It charges a load of x in one group
//
//	ψ(x) = min over k of (k+1)·x/2g + 1/k.
//
// ψ is concave, so the C(k, 2) pairs of a group are charged most when they
// share g evenly, and then exactly k. For the same reason a demand is charged
// least when it fills whole groups, at 2 each, and leaves one remainder.
func pairBound(p *relax.Problem) int {
	const one = 1 << 20                                               // charges are rounded down to this fraction
	line := func(k, x int) int { return (k+1)*x*one/(2*p.G) + one/k } // k·x is about g at most
	total := 0
	for _, d := range p.Demands {
		if len(d.Elements) != 2 {
			continue
		}
		total += d.Load / p.G * 2 * one
		if x := d.Load % p.G; x > 0 {
			// The least line is next to √(2g/x). Sqrt is exact on every machine.
			k := int(math.Sqrt(float64(2 * p.G / x)))
			last := max(1, p.Width-1)
			total += min(line(min(k, last), x), line(min(k+1, last), x))
		}
	}
	return ceilDiv(total, one)
}
