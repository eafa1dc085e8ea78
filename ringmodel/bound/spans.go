package bound

import (
	"container/heap"
	"slices"
)

// spanBound is the density argument for routes. The k elements of a group cut
// the ring into k segments of g slots, so all the groups offer g·cost
// segment-slots. A copy takes one for each hop, and an element that is in r
// groups has only 2r neighbours at each number of hops.
//
// The hops fall as r grows, by less and less. So adding one to the r that saves
// most, until the copies fit, finds the least sum of the r.
func (p *problem) spanBound() int {
	stars := make(starHeap, p.n)
	for e := range stars {
		stars[e] = &star{g: p.g, groups: p.least[e]}
	}
	for _, d := range p.demands {
		for _, e := range d.elements {
			stars[e].full += d.load / p.g
			if rest := d.load % p.g; rest > 0 {
				stars[e].lightest = append(stars[e].lightest, rest)
			}
		}
	}
	cost, hops := 0, 0 // hops are counted from both ends
	for _, s := range stars {
		slices.Sort(s.lightest)
		for i := 1; i < len(s.lightest); i++ {
			s.lightest[i] += s.lightest[i-1]
		}
		s.saving = s.hops(s.groups) - s.hops(s.groups+1)
		cost += s.groups
		if hops += s.hops(s.groups); hops > 1<<61 {
			return 0 // too many to count
		}
	}
	heap.Init(&stars)
	for ; hops > 2*p.g*cost; cost++ {
		s := stars[0]
		hops -= s.saving
		s.groups++
		s.saving = s.hops(s.groups) - s.hops(s.groups+1)
		heap.Fix(&stars, 0)
	}
	return cost
}

// A star is the demands of one element, cut into pieces of at most g: what can
// go to one neighbour by one side of one group.
type star struct {
	g        int
	full     int   // the number of pieces of g
	lightest []int // at i, the load of the i+1 lightest other pieces
	groups   int   // that hold the element
	saving   int   // the hops that one more group would save
}

// hops returns the fewest segment-slots that the star takes in r groups, with
// the heaviest pieces nearest.
func (s *star) hops(r int) int {
	total := 0
	for left := s.full + len(s.lightest); left > 0 && total < 1<<61; left -= 2 * r {
		light := min(left, len(s.lightest))
		total += (left - light) * s.g
		if light > 0 {
			total += s.lightest[light-1]
		}
	}
	return total
}

// A starHeap has the largest saving first. Its size never changes.
type starHeap []*star

func (h starHeap) Len() int           { return len(h) }
func (h starHeap) Less(i, j int) bool { return h[i].saving > h[j].saving }
func (h starHeap) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (starHeap) Push(any)             {}
func (starHeap) Pop() any             { return nil }

// cutLoad returns the most load that must cross some two spans, whatever the
// routes. A span that is both of the two counts twice. It takes O(n²) time, and
// looks only at single spans past the largest ring.
func (p *problem) cutLoad() int {
	const largestRing = 4096
	forced := make([]int, p.n+1) // the change from the span before
	degree := make([]int, p.n)
	from := make([][]int32, p.n) // the demands by their lower element
	for i, d := range p.demands {
		a, b := d.elements[0], d.elements[1]
		degree[a] += d.load
		degree[b] += d.load
		from[a] = append(from[a], int32(i))
		switch d.ways {
		case inner:
			forced[a] += d.load
			forced[b] -= d.load
		case outer:
			forced[0] += d.load
			forced[a] -= d.load
			forced[b] += d.load
		}
	}
	most, load := 0, 0
	for _, change := range forced {
		load += change
		most = max(most, 2*load)
	}
	if p.n > largestRing {
		return most
	}
	// What leaves the elements a to b is their degrees, less twice what stays.
	for a := p.n - 1; a >= 0; a-- {
		for _, i := range from[a] {
			degree[p.demands[i].elements[1]] -= 2 * p.demands[i].load
		}
		load = 0
		for _, net := range degree[a:] {
			load += net
			most = max(most, load)
		}
	}
	return most
}
