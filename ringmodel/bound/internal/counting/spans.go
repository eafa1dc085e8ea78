package counting

import (
	"container/heap"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
)

// Spans is the density argument for routes. The k elements of a group cut
// the ring into k segments of g slots, so all the groups offer g·cost
// segment-slots. A copy takes one for each hop, and an element that is in r
// groups has only 2r neighbours at each number of hops.
//
// The hops fall as r grows, by less and less. So adding one to the r that saves
// most, until the copies fit, finds the least sum of the r: this is marginal
// allocation for a separable convex function.
//
// With hubs a copy can go anywhere in two hops, as two legs.
//
// With existing groups, each element is in its open groups at no cost, and those have so
// many segment-slots of room in all. Otherwise open is nil.
func Spans(p *relax.Problem, open map[int][]*relax.Group, room int) int {
	stars := make(starHeap, p.N)
	for e := range stars {
		stars[e] = &star{g: p.G, groups: len(open[e]) + p.Least[e], switching: p.Hub != nil}
	}
	for _, d := range p.Demands {
		for _, e := range d.Elements {
			stars[e].full += d.Load / p.G
			if rest := d.Load % p.G; rest > 0 {
				stars[e].lightest = append(stars[e].lightest, rest)
			}
		}
	}
	cost, hops := Nodes(p), -2*room // hops are counted from both ends
	for _, s := range stars {
		slices.Sort(s.lightest)
		for i := 1; i < len(s.lightest); i++ {
			s.lightest[i] += s.lightest[i-1]
		}
		s.saving = s.hops(s.groups) - s.hops(s.groups+1)
		hops += s.hops(s.groups)
		if hops > 1<<61 {
			return 0 // too many to count
		}
	}
	heap.Init(&stars)
	for ; hops > 2*p.G*cost; cost++ {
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
	g         int
	switching bool  // no piece takes more than two hops
	full      int   // the number of pieces of g
	lightest  []int // at i, the load of the i+1 lightest other pieces
	groups    int   // the number of groups that hold the element
	saving    int   // the hops that one more group would save
}

// hops returns the fewest segment-slots that the star takes in r groups, with
// the heaviest pieces nearest.
func (s *star) hops(r int) int {
	total := 0
	left := s.full + len(s.lightest)
	for hop := 1; left > 0 && total < 1<<61 && (hop <= 2 || !s.switching); hop++ {
		light := min(left, len(s.lightest))
		total += (left - light) * s.g
		if light > 0 {
			total += s.lightest[light-1]
		}
		left -= 2 * r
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
