package search

import (
	"slices"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// sample is the most groups of one element that a window looks at.
const sample = 512

// A neighbourhood deals out the groups of a solution in windows. Each grows from
// a random group by adding those that bring the fewest new elements, since only
// groups that share elements have anything to trade.
type neighbourhood struct {
	solution groups
	rand     *anneal.Rand
	unions   [][]int // the elements of each group
	holders  [][]int // the groups of each element, in a random order
	order    []int   // the groups worth annealing, in a random order
	dealt    []bool  // by group: whether it is in a window already
	seeds    []int   // the part of order that has not been dealt

	// Of the window that is growing:
	inside  []bool // by element: whether the window has it
	shared  []int  // by group: its elements that are inside
	touched []int  // the groups with any element inside
}

func newNeighbourhood(in *ringmodel.Instance, solution groups, rand *anneal.Rand) *neighbourhood {
	n := &neighbourhood{
		solution: solution, rand: rand,
		unions: make([][]int, len(solution)), holders: make([][]int, in.Universe),
		dealt: make([]bool, len(solution)), shared: make([]int, len(solution)), inside: make([]bool, in.Universe),
	}
	// A group that one set fills is as cheap as can be, and heavy traffic is
	// nearly all such groups. Breaking one up rarely pays, so few take part.
	met := make([]bool, len(in.Sets))
	for _, k := range rand.Shuffled(len(solution)) {
		group := solution[k]
		if set := group[0].Set; len(group) == 1 && !in.Routed() && in.Load(group) == in.G {
			first := !met[set]
			met[set] = true
			if !first || len(solution) > 256 && rand.IntN(8) != 0 {
				continue
			}
		}
		var union []int
		for _, m := range group {
			union = append(union, in.Sets[m.Set].Elements...)
		}
		slices.Sort(union)
		n.unions[k], n.order = slices.Compact(union), append(n.order, k)
		for _, e := range n.unions[k] {
			n.holders[e] = append(n.holders[e], k)
		}
	}
	n.seeds = n.order
	return n
}

// reset makes every group available again.
func (n *neighbourhood) reset() {
	clear(n.dealt)
	anneal.Shuffle(n.rand, n.order)
	n.seeds = n.order
}

// next deals a window of at most the given groups and elements, which may be
// empty. It reports whether every group has now been dealt.
func (n *neighbourhood) next(maxGroups, maxElements int) (chosen []int, exhausted bool) {
	var elements []int
	for members := 0; len(chosen) < maxGroups; {
		k := n.closest(maxElements - len(elements))
		if k < 0 {
			k = n.seed()
		}
		if k < 0 || len(chosen) > 0 && len(elements)+len(n.unions[k])-n.shared[k] > maxElements {
			break
		}
		n.dealt[k] = true
		members += len(n.solution[k])
		if members > maxSets || len(n.unions[k]) > maxElements {
			break
		}
		chosen = append(chosen, k)
		for _, e := range n.unions[k] {
			if !n.inside[e] {
				n.inside[e], elements = true, append(elements, e)
				n.touch(n.holders[e])
			}
		}
	}

	for _, e := range elements {
		n.inside[e] = false
	}
	for _, k := range n.touched {
		n.shared[k] = 0
	}
	n.touched = n.touched[:0]
	return chosen, n.seed() < 0
}

// seed returns the next group in the random order that is not dealt, or -1.
func (n *neighbourhood) seed() int {
	for ; len(n.seeds) > 0; n.seeds = n.seeds[1:] {
		if !n.dealt[n.seeds[0]] {
			return n.seeds[0]
		}
	}
	return -1
}

// touch counts an element that has come inside for some of its groups.
func (n *neighbourhood) touch(holders []int) {
	if len(holders) > sample {
		holders = holders[n.rand.IntN(len(holders)-sample+1):][:sample]
	}
	for _, k := range holders {
		if !n.dealt[k] {
			n.shared[k]++
			if n.shared[k] == 1 {
				n.touched = append(n.touched, k)
			}
		}
	}
}

// closest returns the group, give or take, with most of its elements inside and
// at most room outside, or -1.
func (n *neighbourhood) closest(room int) int {
	best, most := -1, 0
	candidates := n.touched
	if len(candidates) > 4*sample {
		candidates = candidates[n.rand.IntN(len(candidates)-4*sample+1):][:4*sample]
	}
	for _, k := range candidates {
		if size := len(n.unions[k]); !n.dealt[k] && size-n.shared[k] <= room {
			if closeness := 256*n.shared[k]/size + 1 + n.rand.IntN(64); closeness > most {
				best, most = k, closeness
			}
		}
	}
	return best
}
