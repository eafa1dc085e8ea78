package branchprice

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
)

// A knapsack loads a group without routes. It takes the dearest slots among the
// items inside the subset, within the room for each size and in all. Those limits
// are nested, so the greedy choice is the best. Sets of items are bitsets in order
// of price, and a scan is a depth-first branch and bound over the elements.
type knapsack struct {
	*pricer
	order      []int      // the items, dearest first
	ranked     []ranked   // those that have a price, in that order
	incident   [][]uint64 // the items at each element
	all        []uint64
	inside     []uint64    // scratch
	room       []int       // scratch: what is left of sizeRoom
	increments []increment // scratch

	// The state of a scan.
	sequence []int      // the elements that may be added, in the order of deciding
	later    [][]uint64 // the items at the elements from each place on
	open     [][]uint64 // at each depth, the items that lack no element yet
	bonus    []int      // the most that the elements from each place on add, net of their cost
	besides  []int      // from mostBesides
}

type ranked struct{ price, load, sizeIndex int }

func newKnapsack(p *pricer) *knapsack {
	bitsets := func(n int) [][]uint64 {
		words := max(1, ceilDiv(len(p.items), 64))
		return slices.Collect(slices.Chunk(make([]uint64, n*words), words))
	}
	k := &knapsack{
		pricer: p, incident: bitsets(p.n), all: bitsets(1)[0], inside: bitsets(1)[0], room: slices.Clone(p.sizeRoom),
		later: bitsets(p.n + 1), open: bitsets(p.n + 1), bonus: make([]int, p.n+1),
	}
	for i := range p.items {
		k.order = append(k.order, i)
	}
	return k
}

func (k *knapsack) reprice() {
	k.work.Spend(50 * len(k.items))
	slices.SortFunc(k.order, func(a, b int) int {
		if k.slot[a] != k.slot[b] {
			return k.slot[b] - k.slot[a]
		}
		return a - b
	})
	for e := range k.n {
		clear(k.incident[e])
	}
	clear(k.all)
	k.ranked = k.ranked[:0]
	for rank, i := range k.order {
		it := &k.items[i]
		if k.slot[i] <= 0 {
			break
		}
		k.ranked = append(k.ranked, ranked{k.slot[i], it.load, it.sizeIndex})
		k.all[rank/64] |= 1 << (rank % 64)
		for s := it.elements; s != 0; s &= s - 1 {
			k.incident[s.First()][rank/64] |= 1 << (rank % 64)
		}
	}
}

// fill returns the value of the dearest slots of some items. Unless each is nil,
// it is told of them.
func (k *knapsack) fill(items []uint64, each func(item int, slots float64)) int {
	value, room, steps := 0, k.free[0], 10
	copy(k.room, k.sizeRoom)
	for w := 0; w < len(items) && room > 0; w++ {
		for word := items[w]; word != 0 && room > 0; word &= word - 1 {
			rank := 64*w + bits.TrailingZeros64(word)
			it := &k.ranked[rank]
			slots := min(it.load, room, k.room[it.sizeIndex])
			value, room, steps = value+slots*it.price, room-slots, steps+2
			k.room[it.sizeIndex] -= slots
			if each != nil {
				each(k.order[rank], float64(slots))
			}
		}
	}
	k.work.Left -= steps
	return value
}

// within returns the items among some elements.
func (k *knapsack) within(s relax.Subset) []uint64 {
	copy(k.inside, k.all)
	for out := ^s & (1<<k.n - 1); out != 0; out &= out - 1 {
		relax.Without(k.inside, k.inside, k.incident[out.First()])
	}
	k.work.Spend(15 + k.n*(1+len(k.all)))
	return k.inside
}

func (k *knapsack) load(s relax.Subset, floor int) int {
	return k.tighten(s, k.fill(k.within(s), nil), floor)
}

func (k *knapsack) take(s relax.Subset, each func(int, float64)) {
	if value := k.fill(k.within(s), nil); k.tighten(s, value, 0) < value {
		k.choose(s, each)
	} else {
		k.fill(k.within(s), each)
	}
}

// scan decides the elements with the dearest items first, since leaving them out
// lowers the value of the rest most.
func (k *knapsack) scan() bool {
	_, each := k.hurdle()
	dearest := make([]int, k.n)
	k.sequence = k.sequence[:0]
	for e := range k.n {
		if k.kept>>e&1 == 0 {
			k.sequence, dearest[e] = append(k.sequence, e), k.fill(k.incident[e], nil)
		}
	}
	slices.SortStableFunc(k.sequence, func(a, b int) int { return cmp.Compare(dearest[b], dearest[a]) })
	for i, e := range slices.Backward(k.sequence) {
		k.bonus[i] = k.bonus[i+1] + max(0, k.element[e]-each)
		for w := range k.all {
			k.later[i][w] = k.later[i+1][w] | k.incident[e][w]
		}
	}
	k.besides = k.mostBesides()
	k.try(k.kept)
	copy(k.open[0], k.all)
	return k.most == 0 || k.extend(k.kept, 0, 0)
}

// extend offers every subset that adds to s from place next of the sequence on. The
// elements that s adds have prices of so much. No such subset carries more than the
// dearest of the open items.
func (k *knapsack) extend(s relax.Subset, next, prices int) bool {
	added := k.added(s) + 1
	open := k.open[added-1]
	for i := next; i < len(k.sequence); i++ {
		if !k.work.Spend(8 + 3*len(open)) {
			return false
		}
		e := k.sequence[i]
		base, each := k.hurdle()
		surplus := k.fill(open, nil) + prices + k.besides[added] - base - added*each
		if surplus+each+k.bonus[i] <= 0 {
			break
		}
		if surplus+k.element[e]+k.bonus[i+1] > 0 {
			relax.Without(k.inside, open, k.later[i+1])
			if value := k.fill(k.inside, nil); value+prices+k.element[e]+k.besides[added] > base+added*each {
				counts := k.countPrices(s | 1<<e)
				k.offer(s|1<<e, counts+k.tighten(s|1<<e, value, base+added*each-counts))
			}
			copy(k.open[added], open)
			if added < k.most && !k.extend(s|1<<e, i+1, prices+k.element[e]) {
				return false
			}
		}
		relax.Without(open, open, k.incident[e])
	}
	return true
}
