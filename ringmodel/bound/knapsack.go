package bound

import (
	"cmp"
	"math/bits"
	"slices"
)

// A knapsack packs a group without routes: it takes the dearest g slots among
// the demands inside the subset. Sets of demands are bitsets in order of price,
// so that is a walk over the first few bits.
type knapsack struct {
	*problem
	prices *prices
	work   *meter
	after  []subset // for each element, the twin that a subset must hold first

	order    []int      // the demands, dearest first
	items    []item     // in that order
	touching [][]uint64 // the demands at each element
	all      []uint64
	inside   []uint64 // scratch

	// The state of a scan.
	sequence []int      // the elements, in the order of deciding
	later    [][]uint64 // the demands at the elements from each place on
	bonus    []int      // the most that their own prices add, net of their cost
	open     [][]uint64 // for each depth
}

type item struct{ price, load int }

func newKnapsack(p *problem, twins []int, y *prices, work *meter) *knapsack {
	bitsets := func(n int) [][]uint64 {
		sets := make([][]uint64, n)
		for i := range sets {
			sets[i] = make([]uint64, ceilDiv(len(p.demands), 64))
		}
		return sets
	}
	k := &knapsack{
		problem: p, prices: y, work: work, after: make([]subset, p.n), bonus: make([]int, p.n+1),
		touching: bitsets(p.n), sequence: make([]int, p.n), later: bitsets(p.n + 1), open: bitsets(p.n + 1), all: bitsets(1)[0], inside: bitsets(1)[0],
	}
	last := make([]subset, p.n)
	for e, first := range twins {
		k.after[e], last[first] = last[first], 1<<e
	}
	for i := range p.demands {
		k.order = append(k.order, i)
		k.all[i/64] |= 1 << (i % 64)
	}
	return k
}

// breadth counts the subsets that a scan is unlikely to prune: those too small
// for any to be full, or for a typical one to be a quarter full.
func (k *knapsack) breadth() int {
	const plenty = 1 << 40
	typical := func(size int) float64 {
		load := 0.0
		for _, d := range k.demands {
			inside := float64(min(d.load, k.g))
			for i := range d.elements {
				inside = inside * float64(max(0, size-i)) / float64(k.n-i)
			}
			load += inside
		}
		return load
	}
	depth := len(k.capacities()) - 1
	for depth < min(k.width, 12) && typical(depth) < float64(k.g)/4 {
		depth++
	}
	ofSize := make([]int, depth+1)
	ofSize[0] = 1
	for e := range k.n {
		if k.after[e] != 0 {
			continue // a twin adds few subsets
		}
		for size := len(ofSize) - 1; size > 0; size-- {
			ofSize[size] = min(plenty, ofSize[size]+ofSize[size-1])
		}
	}
	return 20 * sum(ofSize)
}

func (k *knapsack) reprice() {
	k.work.spend(len(k.demands)*100 + k.n*len(k.all))
	slices.SortFunc(k.order, func(a, b int) int { return cmp.Or(cmp.Compare(k.prices.slot[b], k.prices.slot[a]), a-b) })
	for e := range k.n {
		clear(k.touching[e])
	}
	k.items = k.items[:0]
	for rank, i := range k.order {
		d := &k.demands[i]
		k.items = append(k.items, item{k.prices.slot[i], d.load})
		for _, e := range d.elements {
			k.touching[e][rank/64] |= 1 << (rank % 64)
		}
	}
}

// fill returns the worth of the dearest g slots of the demands.
func (k *knapsack) fill(demands []uint64) int {
	worth, room, steps := 0, k.g, 8
	for w, word := range demands {
		for ; word != 0; word &= word - 1 {
			it := k.items[64*w+bits.TrailingZeros64(word)]
			if steps++; it.load >= room {
				k.work.left -= 2 * steps
				return worth + room*it.price
			}
			worth, room = worth+it.load*it.price, room-it.load
		}
	}
	k.work.left -= 2 * steps
	return worth
}

func (k *knapsack) pack(s subset, take func(demand int, slots float64)) int {
	copy(k.inside, k.all)
	for out := ^s & (1<<k.n - 1); out != 0; out &= out - 1 {
		without(k.inside, k.inside, k.touching[out.first()])
	}
	k.work.spend(k.n * (1 + len(k.all)))
	if take != nil {
		room := k.g
		for w, word := range k.inside {
			for ; word != 0 && room > 0; word &= word - 1 {
				rank := 64*w + bits.TrailingZeros64(word)
				slots := min(room, k.items[rank].load)
				take(k.order[rank], float64(slots))
				room -= slots
			}
		}
	}
	return k.fill(k.inside)
}

// scan decides the elements with the dearest demands first, since leaving them
// out lowers the worth of the rest most.
func (k *knapsack) scan(r *ranking) bool {
	dearest := make([]int, k.n)
	for e := range k.n {
		k.sequence[e], dearest[e] = e, k.fill(k.touching[e])
	}
	// Twins tie, and so keep their order.
	slices.SortStableFunc(k.sequence, func(a, b int) int { return cmp.Compare(dearest[b], dearest[a]) })
	for i, e := range slices.Backward(k.sequence) {
		k.bonus[i] = k.bonus[i+1] + max(0, k.prices.element[e]-r.floor)
		for w := range k.all {
			k.later[i][w] = k.later[i+1][w] | k.touching[e][w]
		}
	}
	copy(k.open[0], k.all)
	return k.extend(r, 0, 0, k.prices.group)
}

// extend offers every subset that adds to s from place next of the sequence on.
// So far s collects fixed before its load. The demands that lack no element yet
// are in open, and no such subset carries more than the best of them.
func (k *knapsack) extend(r *ranking, s subset, next, fixed int) bool {
	size := s.size() + 1
	open := k.open[size-1]
	for i := next; i < k.n; i++ {
		e := k.sequence[i]
		if s&k.after[e] == k.after[e] {
			if !k.work.spend(4 + 3*len(open)) {
				return false
			}
			surplus := k.fill(open) + fixed - size*r.floor
			if surplus+k.bonus[i]+r.floor <= 0 {
				break
			}
			if price := k.prices.element[e]; surplus+price+k.bonus[i+1] > 0 {
				without(k.inside, open, k.later[i+1])
				r.offer(s|1<<e, fixed+price+k.fill(k.inside))
				copy(k.open[size], open)
				if size < k.width && !k.extend(r, s|1<<e, i+1, fixed+price) {
					return false
				}
			}
		}
		without(open, open, k.touching[e])
	}
	return true
}

// without sets dst to the members of a that are not in b.
func without(dst, a, b []uint64) {
	for w := range dst {
		dst[w] = a[w] &^ b[w]
	}
}
