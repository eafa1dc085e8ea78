package setcover

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/counting"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
	"github.com/ringgroom/ringgroom/ringmodel/internal/arith"
)

// A knapsackPricer prices a group without routes as a continuous knapsack: it
// takes the dearest g slots among the demands inside the subset. A scan is a
// depth-first branch and bound over the elements.
//
// Sets of demands are bitsets in order of price,
// so that is a walk over the first few bits.
type knapsackPricer struct {
	*relax.Problem
	prices *Prices
	work   *relax.Meter
	after  []relax.Subset // for each element, the twin that a subset must hold first

	order    []int      // the demands, dearest first
	items    []item     // the price and load of each demand, dearest first
	incident [][]uint64 // the demands at each element
	all      []uint64
	inside   []uint64 // scratch

	// The state of a scan.
	sequence []int      // the elements, in the order of deciding
	later    [][]uint64 // the demands at the elements from each place on
	bonus    []int      // the most that the prices of the elements from each place on add, net of their cost
	open     [][]uint64 // at each depth, the demands that lack no element yet
}

type item struct{ price, load int }

func newKnapsackPricer(p *relax.Problem, twins []int, y *Prices, work *relax.Meter) *knapsackPricer {
	bitsets := func(n int) [][]uint64 {
		sets := make([][]uint64, n)
		for i := range sets {
			sets[i] = make([]uint64, arith.CeilDiv(len(p.Demands), 64))
		}
		return sets
	}
	k := &knapsackPricer{
		Problem: p, prices: y, work: work, after: make([]relax.Subset, p.N), bonus: make([]int, p.N+1),
		incident: bitsets(p.N), sequence: make([]int, p.N), later: bitsets(p.N + 1), open: bitsets(p.N + 1), all: bitsets(1)[0], inside: bitsets(1)[0],
	}
	last := make([]relax.Subset, p.N)
	for e, first := range twins {
		k.after[e], last[first] = last[first], 1<<e
	}
	for i := range p.Demands {
		k.order = append(k.order, i)
		k.all[i/64] |= 1 << (i % 64)
	}
	return k
}

// scanEstimate counts the subsets that a scan is unlikely to prune: those too small
// for any to be full, or for a typical one to be a quarter full.
func (k *knapsackPricer) scanEstimate() int {
	const plenty = 1 << 40
	typical := func(size int) float64 {
		load := 0.0
		for _, d := range k.Demands {
			inside := float64(min(d.Load, k.G))
			for i := range d.Elements {
				inside = inside * float64(max(0, size-i)) / float64(k.N-i)
			}
			load += inside
		}
		return load
	}
	depth := len(counting.Capacities(k.Problem)) - 1
	for depth < min(k.Width, 12) && typical(depth) < float64(k.G)/4 {
		depth++
	}
	ofSize := make([]int, depth+1)
	ofSize[0] = 1
	for e := range k.N {
		if k.after[e] != 0 {
			continue // a twin adds few subsets
		}
		for size := len(ofSize) - 1; size > 0; size-- {
			ofSize[size] = min(plenty, ofSize[size]+ofSize[size-1])
		}
	}
	return 20 * sum(ofSize)
}

func (k *knapsackPricer) reprice() {
	k.work.Spend(len(k.Demands)*100 + k.N*len(k.all))
	slices.SortFunc(k.order, func(a, b int) int { return cmp.Or(cmp.Compare(k.prices.slot[b], k.prices.slot[a]), a-b) })
	for e := range k.N {
		clear(k.incident[e])
	}
	k.items = k.items[:0]
	for rank, i := range k.order {
		d := &k.Demands[i]
		k.items = append(k.items, item{k.prices.slot[i], d.Load})
		for _, e := range d.Elements {
			k.incident[e][rank/64] |= 1 << (rank % 64)
		}
	}
}

// fill returns the value of the dearest g slots of the demands.
func (k *knapsackPricer) fill(demands []uint64) int {
	value, room, steps := 0, k.G, 8
	for w, word := range demands {
		for ; word != 0; word &= word - 1 {
			it := k.items[64*w+bits.TrailingZeros64(word)]
			steps++
			if it.load >= room {
				k.work.Left -= 2 * steps
				return value + room*it.price
			}
			value, room = value+it.load*it.price, room-it.load
		}
	}
	k.work.Left -= 2 * steps
	return value
}

func (k *knapsackPricer) load(s relax.Subset, take func(demand int, slots float64)) int {
	copy(k.inside, k.all)
	for out := ^s & (1<<k.N - 1); out != 0; out &= out - 1 {
		relax.Without(k.inside, k.inside, k.incident[out.First()])
	}
	k.work.Spend(k.N * (1 + len(k.all)))
	if take != nil {
		room := k.G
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
// out lowers the value of the rest most.
func (k *knapsackPricer) scan(r *ranking) bool {
	dearest := make([]int, k.N)
	for e := range k.N {
		k.sequence[e], dearest[e] = e, k.fill(k.incident[e])
	}
	// Twins tie, and so keep their order.
	slices.SortStableFunc(k.sequence, func(a, b int) int { return cmp.Compare(dearest[b], dearest[a]) })
	for i, e := range slices.Backward(k.sequence) {
		k.bonus[i] = k.bonus[i+1] + max(0, k.prices.Element[e]-r.floor)
		for w := range k.all {
			k.later[i][w] = k.later[i+1][w] | k.incident[e][w]
		}
	}
	copy(k.open[0], k.all)
	return k.extend(r, 0, 0, k.prices.Group)
}

// extend offers every subset that adds to s from place next of the sequence on.
// So far s collects fixed before its load. The demands that lack no element yet
// are in open, and no such subset carries more than the best of them.
func (k *knapsackPricer) extend(r *ranking, s relax.Subset, next, fixed int) bool {
	size := s.Size() + 1
	open := k.open[size-1]
	for i := next; i < k.N; i++ {
		e := k.sequence[i]
		if s&k.after[e] == k.after[e] {
			if !k.work.Spend(4 + 3*len(open)) {
				return false
			}
			surplus := k.fill(open) + fixed - size*r.floor
			if surplus+k.bonus[i]+r.floor <= 0 {
				break
			}
			if price := k.prices.Element[e]; surplus+price+k.bonus[i+1] > 0 {
				relax.Without(k.inside, open, k.later[i+1])
				r.offer(s|1<<e, fixed+price+k.fill(k.inside))
				copy(k.open[size], open)
				if size < k.Width && !k.extend(r, s|1<<e, i+1, fixed+price) {
					return false
				}
			}
		}
		relax.Without(open, open, k.incident[e])
	}
	return true
}
