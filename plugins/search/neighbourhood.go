package search

import "github.com/ringgroom/ringgroom/plugins/search/internal/anneal"

// A neighbourhood divides the groups of a solution into windows. Each grows from
// a random group that has something to gain, by adding those that bring the fewest
// new elements, since only groups that share elements have anything to trade.
type neighbourhood struct {
	solution groups
	rand     *anneal.Rand
	unions   [][]int // the elements that each group has or had
	holders  [][]int // the groups of each element, in a random order
	taken    []bool  // by group: whether it is in a window already
	// seeds are the groups that have something to gain, and spares the others that
	// can take copies. Both are in a random order.
	seeds, spares queue

	// Of the window that is growing:
	inside  []bool // by element: whether the window has it
	shared  []int  // by group: its elements that are inside
	touched []int  // the groups with any element inside
}

// A queue is a list of groups, of which the first few are known to be taken.
type queue struct {
	groups []int
	passed int
}

// newNeighbourhood returns that of the current solution. If it is to be tidied,
// any group with a copy that may move has something to gain.
func (p *pass) newNeighbourhood(tidy bool) *neighbourhood {
	all := p.current.Groups
	n := &neighbourhood{
		solution: all, rand: &p.rand, unions: make([][]int, len(all)), holders: make([][]int, p.Universe),
		taken: make([]bool, len(all)), shared: make([]int, len(all)), inside: make([]bool, p.Universe),
	}
	tidy = tidy && p.current.Score.Moves+p.current.Score.Switched > 0
	met, open := make([]bool, len(p.Sets)), p.openGroups(p.current)
	anneal.Shuffle(n.rand, open)
	for _, k := range open {
		// A group that one set fills is as cheap as can be, and heavy traffic is
		// nearly all such groups. Breaking one up rarely pays, so few take part.
		group, load := all[k], p.Load(all[k])
		if len(group) == 1 && !p.Routed() && load == p.G {
			first := !met[group[0].Set]
			met[group[0].Set] = true
			if !first || len(all) > manyGroups && n.rand.IntN(fullGroupOdds) != 0 {
				continue
			}
		}
		n.unions[k] = p.Reach(k, group)
		for _, e := range n.unions[k] {
			n.holders[e] = append(n.holders[e], k)
		}
		if load > p.PinnedLoad(k) && (tidy || k >= len(p.Groups) || len(n.unions[k]) > len(p.Kept(k))) {
			n.seeds.groups = append(n.seeds.groups, k)
		} else {
			n.spares.groups = append(n.spares.groups, k)
		}
	}
	return n
}

// reset makes every group available again.
func (n *neighbourhood) reset() {
	clear(n.taken)
	anneal.Shuffle(n.rand, n.seeds.groups)
	anneal.Shuffle(n.rand, n.spares.groups)
	n.seeds.passed, n.spares.passed = 0, 0
}

// next returns a window of at most the given groups and elements, which may be
// empty. It reports whether every seed has now been in one.
func (n *neighbourhood) next(maxGroups, maxElements int) (chosen []int, exhausted bool) {
	var elements []int
	for members := 0; len(chosen) < maxGroups; {
		k := n.closest(maxElements - len(elements))
		if k < 0 {
			k = n.first(&n.seeds)
		}
		if k < 0 && len(chosen) > 0 {
			k = n.first(&n.spares)
		}
		if k < 0 || len(chosen) > 0 && len(elements)+len(n.unions[k])-n.shared[k] > maxElements {
			break
		}
		n.taken[k] = true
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
	return chosen, n.first(&n.seeds) < 0
}

// first returns the first group of a queue that is not taken, or -1.
func (n *neighbourhood) first(q *queue) int {
	for ; q.passed < len(q.groups); q.passed++ {
		if k := q.groups[q.passed]; !n.taken[k] {
			return k
		}
	}
	return -1
}

// sample returns a random run of a list, of at most some length.
func (n *neighbourhood) sample(list []int, most int) []int {
	if len(list) <= most {
		return list
	}
	return list[n.rand.IntN(len(list)-most+1):][:most]
}

// touch counts an element that has come inside for some of its groups.
func (n *neighbourhood) touch(holders []int) {
	for _, k := range n.sample(holders, holdersSampled) {
		if !n.taken[k] {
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
	for _, k := range n.sample(n.touched, candidatesSampled) {
		if size := len(n.unions[k]); !n.taken[k] && size-n.shared[k] <= room {
			if closeness := fullCloseness*n.shared[k]/size + 1 + n.rand.IntN(closenessNoise); closeness > most {
				best, most = k, closeness
			}
		}
	}
	return best
}
