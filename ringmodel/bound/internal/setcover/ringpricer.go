package setcover

import (
	"math/bits"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
	"github.com/ringgroom/ringgroom/ringmodel/internal/arith"
)

const (
	farthest  = 8   // a longer way counts as this many hops, which only relaxes
	hopsScale = 840 // a multiple of every number of hops
	tripBits  = 15  // hold the index of any trip, below a price of up to 2^38·hopsScale
)

// A ringPricer prices a group with routes. It pools the k·g segment-slots between
// the subset's k elements, of which a slot of load takes one for each hop. That
// surrogate relaxation leaves a continuous knapsack, whose items are ranked once
// for all subsets.
type ringPricer struct {
	*relax.Problem
	prices *Prices
	work   *relax.Meter

	pieces   []piece
	piecesAt [][]piecePair // by lower and higher element
	keys     []int         // scratch for sorting
	trips    []trip        // every piece at every number of hops, dearest first
	rank     []uint16      // the place in trips of piece i at h hops is at i·farthest + h-1
	open     []uint64      // scratch: a bitset of trips
}

// A piece is the part of a demand that goes one way round, so at most g. The first
// takes the way with fewer hops, and a second takes the other.
type piece struct{ demand, load int }

// A piecePair locates the pieces of one demand.
type piecePair struct {
	first int32
	count uint8
	ways  relax.Ways
}

// A trip is a piece at some number of hops, measured in segment-slots.
type trip struct {
	price, amount int // the price is multiplied by hopsScale
	demand, hops  int32
}

func newRingPricer(p *relax.Problem, y *Prices, work *relax.Meter) *ringPricer {
	r := &ringPricer{Problem: p, prices: y, work: work}
	for range p.N {
		r.piecesAt = append(r.piecesAt, make([]piecePair, p.N))
	}
	for i, d := range p.Demands {
		pair := piecePair{int32(len(r.pieces)), 1, d.Ways}
		r.pieces = append(r.pieces, piece{i, min(d.Load, p.G)})
		if d.Load > p.G && d.Ways == relax.Inner|relax.Outer {
			pair.count++
			r.pieces = append(r.pieces, piece{i, min(d.Load-p.G, p.G)})
		}
		r.piecesAt[d.Elements[0]][d.Elements[1]] = pair
	}
	r.rank = make([]uint16, len(r.pieces)*farthest)
	r.open = make([]uint64, arith.CeilDiv(len(r.rank), 64))
	return r
}

// scanEstimate counts every subset: with routes, large groups are as dense as small.
func (r *ringPricer) scanEstimate() int {
	subsets, all := 1, 0
	for size := 1; size <= r.Width && all < 1<<40; size++ {
		subsets = subsets * (r.N + 1 - size) / size
		all += subsets * (40 + 3*size*size)
	}
	return all
}

func (r *ringPricer) reprice() {
	r.keys, r.trips = r.keys[:0], r.trips[:0]
	for i, l := range r.pieces {
		for h := range min(farthest, r.Width-1) {
			r.keys = append(r.keys, r.prices.slot[l.demand]*(hopsScale/(h+1))<<tripBits|(i*farthest+h))
		}
	}
	slices.Sort(r.keys)
	for _, key := range slices.Backward(r.keys) {
		at := key & (1<<tripBits - 1)
		l, hops := r.pieces[at/farthest], at%farthest+1
		r.rank[at] = uint16(len(r.trips))
		r.trips = append(r.trips, trip{key >> tripBits, l.load * hops, int32(l.demand), int32(hops)})
	}
	r.work.Spend(60 * len(r.keys))
}

func (r *ringPricer) load(s relax.Subset, take func(demand int, slots float64)) int {
	var members [relax.SubsetBits]uint8
	k := 0
	for ; s != 0; s &= s - 1 {
		members[k] = uint8(s.First())
		k++
	}
	clear(r.open)
	open := func(piece int32, hops int) {
		rank := r.rank[int(piece)*farthest+min(hops, farthest)-1]
		r.open[rank/64] |= 1 << (rank % 64)
	}
	for i, a := range members[:k] {
		piecesAt := r.piecesAt[a]
		for j, b := range members[i+1 : k] {
			pair, hops := piecesAt[b], j+1
			if pair.count == 0 {
				continue
			}
			switch pair.ways {
			case relax.Inner | relax.Outer:
				hops = min(hops, k-hops)
			case relax.Outer:
				hops = k - hops
			}
			open(pair.first, hops)
			if pair.count == 2 {
				open(pair.first+1, k-hops)
			}
		}
	}
	r.work.Spend(40 + 3*k*k)

	value, room := 0, k*r.G
	for w := 0; w < len(r.open) && room > 0; w++ {
		for word := r.open[w]; word != 0 && room > 0; word &= word - 1 {
			t := &r.trips[64*w+bits.TrailingZeros64(word)]
			amount := min(room, t.amount)
			value, room = value+amount*t.price, room-amount
			if take != nil {
				take(int(t.demand), float64(amount)/float64(t.hops))
			}
		}
	}
	return arith.CeilDiv(value, hopsScale)
}

func (r *ringPricer) scan(rank *ranking) bool {
	var extend func(s relax.Subset, next, fixed int) bool
	extend = func(s relax.Subset, next, fixed int) bool {
		for e := next; e < r.N; e++ {
			s, fixed := s|1<<e, fixed+r.prices.Element[e]
			rank.offer(s, fixed+r.load(s, nil))
			if r.work.Left <= 0 || s.Size() < r.Width && !extend(s, e+1, fixed) {
				return false
			}
		}
		return true
	}
	return extend(0, 0, r.prices.Group)
}
