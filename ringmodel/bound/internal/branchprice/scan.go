package branchprice

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
	"github.com/ringgroom/ringgroom/ringmodel/internal/arith"
)

// A scanner visits every subset that may beat a pricer's floor, by depth-first
// branch and bound over the elements. Sets of items are bitsets in order of price.
type scanner struct {
	*pricer
	order    []int      // the items, dearest first
	ranked   []ranked   // those that have a price, in that order
	incident [][]uint64 // the items at each element
	all      []uint64
	// brings has the segment-slots that each element gives its group. It is nil
	// without routes.
	brings []int

	// The state of a scan.
	sequence []int      // the elements that may be added, in the order of deciding
	open     [][]uint64 // at each depth, the items that lack no element yet
	besides  []int      // from mostBesides
	shares   []share    // scratch, by element
}

type ranked struct {
	price, load, sizeIndex int
	elements               relax.Subset
}

// A share is the value and the load of some items.
type share struct{ value, load int }

func newScanner(p *pricer) *scanner {
	sc := &scanner{pricer: p, shares: make([]share, p.n)}
	sc.incident, sc.all, sc.open = sc.bitsets(p.n), sc.bitsets(1)[0], sc.bitsets(p.n+1)
	for i := range p.items {
		sc.order = append(sc.order, i)
	}
	return sc
}

func (sc *scanner) bitsets(n int) [][]uint64 {
	words := max(1, arith.CeilDiv(len(sc.items), 64))
	return slices.Collect(slices.Chunk(make([]uint64, n*words), words))
}

// rank sorts the items by their present prices.
func (sc *scanner) rank() {
	sc.work.Spend(50 * len(sc.items))
	slices.SortFunc(sc.order, func(a, b int) int {
		if sc.slot[a] != sc.slot[b] {
			return sc.slot[b] - sc.slot[a]
		}
		return a - b
	})
	for e := range sc.n {
		clear(sc.incident[e])
	}
	clear(sc.all)
	sc.ranked = sc.ranked[:0]
	for rank, i := range sc.order {
		it := &sc.items[i]
		if sc.slot[i] <= 0 {
			break
		}
		sc.ranked = append(sc.ranked, ranked{sc.slot[i], it.load, it.sizeIndex, it.elements})
		sc.all[rank/64] |= 1 << (rank % 64)
		for s := it.elements; s != 0; s &= s - 1 {
			sc.incident[s.First()][rank/64] |= 1 << (rank % 64)
		}
	}
}

// begin starts a scan, and offers the group that adds nothing. The elements with the
// dearest items are decided first, since leaving them out lowers the rest most.
func (sc *scanner) begin(worth func(items []uint64) int) {
	dearest := make([]int, sc.n)
	sc.sequence = sc.sequence[:0]
	for e := range sc.n {
		if sc.kept>>e&1 == 0 {
			sc.sequence, dearest[e] = append(sc.sequence, e), worth(sc.incident[e])
		}
	}
	slices.SortStableFunc(sc.sequence, func(a, b int) int { return cmp.Compare(dearest[b], dearest[a]) })
	sc.besides = sc.mostBesides()
	copy(sc.open[0], sc.all)
	sc.try(sc.kept)
}

// hopeless reports whether no subset that adds to s from place next of the sequence
// on can beat the floor. The elements that s adds have prices of so much.
func (sc *scanner) hopeless(s relax.Subset, next, prices int) bool {
	added := sc.added(s)
	base, each := sc.hurdle()
	return sc.ceiling(s, next, each)+prices+sc.besides[added+1] <= base+added*each
}

// ceiling returns at least what the load of such a subset is worth, less the net cost
// of the elements that it adds. It relaxes the room in Lagrangian form, at a price for
// a slot, and with routes counts one hop. What an item is worth beyond that price goes
// to elements that it lacks, and one is added only if its share covers its cost. Any
// price gives a ceiling, and the best is about that at which the room is filled.
func (sc *scanner) ceiling(s relax.Subset, next, cost int) int {
	// Shares and room are doubled, since an item may go to two elements.
	room := 2 * sc.free[0]
	if sc.brings != nil {
		room = 0
		for rest := s; rest != 0; rest &= rest - 1 {
			room += 2 * sc.brings[rest.First()]
		}
	}
	for _, e := range sc.sequence[next:] {
		sc.shares[e] = share{value: 2 * (sc.element[e] - cost)}
		if sc.brings != nil {
			sc.shares[e].load = -2 * sc.brings[e]
		}
	}
	inside, price := sc.shareOut(s, room)
	total, most := inside.value+price*(room-inside.load), math.MinInt
	for _, e := range sc.sequence[next:] {
		net := sc.shares[e].value - price*sc.shares[e].load
		total, most = total+max(net, 0), max(most, net)
	}
	sc.work.Left -= 4 * (len(sc.sequence) - next)
	return (total+min(most, 0))/2 + 1
}

// shareOut goes down the open items until those that would be taken pass the room.
// It returns the share of s itself, and a price that no later item is above.
func (sc *scanner) shareOut(s relax.Subset, room int) (inside share, price int) {
	var paying relax.Subset // the elements whose shares cover their cost
	for w, word := range sc.open[sc.added(s)] {
		for ; word != 0; word &= word - 1 {
			it := &sc.ranked[64*w+bits.TrailingZeros64(word)]
			sc.work.Left -= 10
			if lacks := it.elements &^ s; lacks == 0 {
				inside = share{inside.value + 2*it.load*it.price, inside.load + 2*it.load}
				room -= 2 * it.load
			} else {
				for _, e := range [2]int{lacks.First(), lacks.Last()} {
					sh := &sc.shares[e]
					if paying>>e&1 == 0 && sh.value > it.price*sh.load {
						paying, room = paying|1<<e, room-sh.load
					}
					sh.value, sh.load = sh.value+it.load*it.price, sh.load+it.load
					room -= it.load * int(paying>>e&1)
				}
			}
			if room < 0 {
				return inside, it.price
			}
		}
	}
	return inside, 0
}

// A hurry makes a long scan end, with a weaker result rather than none. A higher
// floor cuts off more subsets, and is still a score that none has passed.
type hurry struct {
	at, every int // the work left at which the floor next rises, and the work between rises
	by        int
}

// keepPace raises the floor if the scan is running out of work.
func (p *pricer) keepPace() {
	if h := &p.hurry; p.work.Left < h.at && h.by < 16*p.unit {
		p.floor += h.by
		h.at, h.by = h.at-h.every, h.by*3/2
	}
}
