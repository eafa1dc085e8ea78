package branchprice

import (
	"math/bits"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
)

// A knapsack loads a group without routes. It takes the dearest slots among the
// items inside the subset, within the room for each size and in all. Those limits
// are nested, so the greedy choice is the best.
type knapsack struct {
	*scanner
	later [][]uint64 // in a scan, the items at the elements from each place on
	bonus []int      // the most that the prices of those elements add, net of their cost

	// Scratch.
	inside     []uint64
	room       []int // what is left of sizeRoom
	increments []increment
}

func newKnapsack(p *pricer) *knapsack {
	sc := newScanner(p)
	return &knapsack{
		scanner: sc, later: sc.bitsets(p.n + 1), bonus: make([]int, p.n+1), inside: sc.bitsets(1)[0], room: slices.Clone(p.sizeRoom),
	}
}

func (k *knapsack) reprice() { k.rank() }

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

func (k *knapsack) scan() bool {
	k.begin(func(items []uint64) int { return k.fill(items, nil) })
	_, each := k.hurdle()
	for i, e := range slices.Backward(k.sequence) {
		k.bonus[i] = k.bonus[i+1] + max(0, k.element[e]-each)
		for w := range k.all {
			k.later[i][w] = k.later[i+1][w] | k.incident[e][w]
		}
	}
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
		k.keepPace()
		e := k.sequence[i]
		base, each := k.hurdle()
		surplus := k.fill(open, nil) + prices + k.besides[added] - base - added*each
		if surplus+each+k.bonus[i] <= 0 || len(k.sequence)-i >= 4 && k.hopeless(s, i, prices) {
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
