// Package builder makes a first solution of an instance of two-element sets,
// one group at a time. It is the greedy heuristic for set cover, with the densest
// group found by randomised growth instead of enumeration.
//
// Each group grows from a seed pair, an element at a time, and is cut back to
// where it carried the most slots for each element. With routes that is far
// better than grouping circles, since a route may go the long way to share
// elements. It lets the annealing start near where it will end.
package builder

import (
	"cmp"
	"slices"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// These constants were fitted on the cases of docs/search.md, among others.
const (
	// seeds is the most pairs that are grown for one group.
	seeds = 12
	// choices is the number of elements that are tried at each step of growth.
	choices = 3
	// patience is the number of steps that growth may go on without gain.
	patience = 3
	// heavyDraws is the number of sets of which the heaviest is a group's first seed.
	heavyDraws = 16
	// maxElements is the most of one group, so that a word holds its spans.
	maxElements = 64
	// A job hurries while the part of its work that is spent is more than slack beyond
	// that of the slots which it has placed. It gives up at overrun times its work, but
	// may always spend leastWork on each set.
	slack, overrun, leastWork = 0.05, 4, 20_000
)

// Run returns a solution of a job's instance, which may have any size, or nil. It
// ignores the limit on groups. It tries fewer seeds to keep within the job's work,
// and gives up if it is far beyond that.
func Run(job *anneal.Job) []ringmodel.Group {
	b := newBuilder(job)
	var groups []ringmodel.Group
	for total := b.slots; b.slots > 0; {
		if job.Cancelled() || b.work > max(overrun*job.Work, leastWork*len(b.left)) {
			return nil
		}
		var best candidate
		for i := range seeds {
			b.hurried = float64(b.work)/float64(job.Work) > 1+slack-float64(b.slots)/float64(total)
			if i > 0 && b.hurried {
				break
			}
			if c := b.grow(b.seed(i == 0)); c.denser(best) {
				best = c
			}
		}
		groups = append(groups, b.take(b.fill(best.elements))...)
	}
	return groups
}

type builder struct {
	in         *ringmodel.Instance
	plain      bool // whether it has neither routes nor sizes
	rand       anneal.Rand
	left       []int   // by set: the copies not yet in a group
	slots      int     // the slots of all the copies left
	unfinished []int   // the sets with copies left, and some without
	sets       [][]int // the sets of each element, but for some with no copies left
	work       int
	// hurried is whether the work is behind its schedule.
	hurried bool

	pull  []int // by element: the slots left between it and the growing group, called its pull
	place []int // by element: one more than its position in the group being loaded
	arcs  []arc // scratch for load
}

func newBuilder(job *anneal.Job) *builder {
	in := job.Instance
	b := &builder{
		in: in, plain: !in.Routed() && !in.Sized(), rand: job.Rand, left: make([]int, len(in.Sets)), unfinished: make([]int, len(in.Sets)),
		sets: make([][]int, in.Universe), pull: make([]int, in.Universe), place: make([]int, in.Universe),
	}
	for i, s := range in.Sets {
		b.left[i], b.unfinished[i] = s.Count, i
		b.slots += s.Count * s.Size
		for _, e := range s.Elements {
			b.sets[e] = append(b.sets[e], i)
		}
	}
	return b
}

// seed returns a random set with copies left: the heaviest of a few, if asked.
func (b *builder) seed(heavy bool) int {
	best := -1
	for draws := 0; best < 0 || heavy && draws < heavyDraws; {
		i := b.rand.IntN(len(b.unfinished))
		set := b.unfinished[i]
		if b.left[set] == 0 {
			b.unfinished[i] = b.unfinished[len(b.unfinished)-1]
			b.unfinished = b.unfinished[:len(b.unfinished)-1]
			continue
		}
		draws++
		if best < 0 || b.left[set]*b.in.Sets[set].Size > b.left[best]*b.in.Sets[best].Size {
			best = set
		}
	}
	return best
}

// A candidate is the elements of a group, with the slots that it would carry.
type candidate struct {
	elements []int
	slots    int
}

// denser prefers more slots for each element, and then fewer elements.
func (c candidate) denser(than candidate) bool {
	return than.elements == nil ||
		cmp.Or(cmp.Compare(c.slots*len(than.elements), than.slots*len(c.elements)), len(than.elements)-len(c.elements)) > 0
}

// grow returns the densest group on the way from a set's two elements.
func (b *builder) grow(set int) candidate {
	var (
		elements = slices.Clone(b.in.Sets[set].Elements)
		inside   = b.joining(nil, elements[0], elements[1:]) // the sets within the elements
		pulled   = b.attract(b.attract(nil, elements[0]), elements[1])
		best     = candidate{slices.Clone(elements), b.carried(elements, inside)}
	)
	for len(elements) < min(cmp.Or(b.in.MaxElements, maxElements), maxElements, len(best.elements)+patience) {
		var next candidate
		for _, e := range b.strongest(pulled, elements) {
			c := candidate{elements: append(slices.Clip(elements), e)}
			c.slots = b.carried(c.elements, b.joining(inside, e, elements))
			if c.denser(next) {
				next = c
			}
			if b.hurried {
				break
			}
		}
		if next.elements == nil {
			break
		}
		e := next.elements[len(elements)]
		inside, pulled, elements = b.joining(inside, e, elements), b.attract(pulled, e), next.elements
		if next.denser(best) {
			best = next
		} else if b.hurried && b.in.Routed() && 2*best.slots > 3*b.in.G {
			break // at one and a half times g the group is about full, and each further step is dear
		}
	}
	for _, e := range pulled {
		b.pull[e] = 0
	}
	return best
}

// other returns the element of a set that is not e.
func (b *builder) other(set, e int) int {
	return b.in.Sets[set].Elements[0] + b.in.Sets[set].Elements[1] - e
}

// joining appends the sets with copies left between an element and some others.
func (b *builder) joining(sets []int, e int, others []int) []int {
	for _, f := range others {
		b.place[f] = 1
	}
	for _, set := range b.sets[e] {
		if b.left[set] > 0 && b.place[b.other(set, e)] != 0 {
			sets = append(sets, set)
		}
	}
	for _, f := range others {
		b.place[f] = 0
	}
	b.work += 20 + 4*len(b.sets[e])
	return sets
}

// attract adds to the pull on an element's partners, and appends those that had none.
func (b *builder) attract(pulled []int, e int) []int {
	b.sets[e] = slices.DeleteFunc(b.sets[e], func(set int) bool { return b.left[set] == 0 })
	for _, set := range b.sets[e] {
		f := b.other(set, e)
		if b.pull[f] == 0 {
			pulled = append(pulled, f)
		}
		b.pull[f] += min(b.left[set]*b.in.Sets[set].Size, b.in.G)
	}
	b.work += 20 + 8*len(b.sets[e])
	return pulled
}

// strongest returns the few pulled elements with the most pull, but for some.
func (b *builder) strongest(pulled, but []int) []int {
	top := make([]int, 0, choices+1)
	turn := b.rand.IntN(len(pulled)) // to break ties
	for i := range pulled {
		e, rank := pulled[(i+turn)%len(pulled)], len(top)
		for rank > 0 && b.pull[e] > b.pull[top[rank-1]] {
			rank--
		}
		if rank < choices && !slices.Contains(but, e) {
			top = slices.Insert(top, rank, e)[:min(len(top)+1, choices)]
		}
	}
	b.work += 50 + 6*len(pulled)
	return top
}

// take returns as many copies of a group as there are sets left for.
func (b *builder) take(group ringmodel.Group) []ringmodel.Group {
	var groups []ringmodel.Group
	for {
		enough := true
		for _, m := range group {
			b.left[m.Set] -= m.Count
			enough = enough && b.left[m.Set] >= 0
		}
		if !enough {
			for _, m := range group {
				b.left[m.Set] += m.Count
			}
			return groups
		}
		b.slots -= b.in.Load(group)
		groups = append(groups, group)
	}
}
