package bound

import (
	"math/bits"
	"slices"
)

const (
	farthest  = 8   // a longer way counts as this many hops, which only relaxes
	hopsScale = 840 // a multiple of every number of hops
	tripBits  = 15  // hold the index of any trip, below a price of up to 2^38·hopsScale
)

// A ringPacker packs a group with routes. It pools the k·g segment-slots between
// the subset's k elements, of which a slot of load takes one for each hop. That
// leaves a knapsack, whose items are ranked once for all subsets.
type ringPacker struct {
	*problem
	prices *prices
	work   *meter

	legs  []leg
	legAt [][]legPair // by lower and higher element
	keys  []int       // scratch for sorting
	trips []trip      // dearest first
	rank  []uint16    // in trips, of leg i at h hops: at i·farthest + h-1
	open  []uint64    // scratch: a bitset of trips
}

// A leg is the part of a demand that goes one way round, so at most g. The first
// takes the way with fewer hops, and a second takes the other.
type leg struct{ demand, load int }

// A legPair locates the legs of one demand.
type legPair struct {
	first int32
	count uint8
	ways  ways
}

// A trip is a leg at some number of hops, measured in segment-slots.
type trip struct {
	price, amount int // the price is multiplied by hopsScale
	demand, hops  int32
}

func newRingPacker(p *problem, y *prices, work *meter) *ringPacker {
	r := &ringPacker{problem: p, prices: y, work: work}
	for range p.n {
		r.legAt = append(r.legAt, make([]legPair, p.n))
	}
	for i, d := range p.demands {
		pair := legPair{int32(len(r.legs)), 1, d.ways}
		r.legs = append(r.legs, leg{i, min(d.load, p.g)})
		if d.load > p.g && d.ways == inner|outer {
			pair.count++
			r.legs = append(r.legs, leg{i, min(d.load-p.g, p.g)})
		}
		r.legAt[d.elements[0]][d.elements[1]] = pair
	}
	r.rank = make([]uint16, len(r.legs)*farthest)
	r.open = make([]uint64, ceilDiv(len(r.rank), 64))
	return r
}

// breadth counts every subset: with routes, large groups are as dense as small.
func (r *ringPacker) breadth() int {
	subsets, all := 1, 0
	for size := 1; size <= r.width && all < 1<<40; size++ {
		subsets = subsets * (r.n + 1 - size) / size
		all += subsets * (40 + 3*size*size)
	}
	return all
}

func (r *ringPacker) reprice() {
	r.keys, r.trips = r.keys[:0], r.trips[:0]
	for i, l := range r.legs {
		for h := range min(farthest, r.width-1) {
			r.keys = append(r.keys, r.prices.slot[l.demand]*(hopsScale/(h+1))<<tripBits|(i*farthest+h))
		}
	}
	slices.Sort(r.keys)
	for _, key := range slices.Backward(r.keys) {
		at := key & (1<<tripBits - 1)
		l, hops := r.legs[at/farthest], at%farthest+1
		r.rank[at] = uint16(len(r.trips))
		r.trips = append(r.trips, trip{key >> tripBits, l.load * hops, int32(l.demand), int32(hops)})
	}
	r.work.spend(60 * len(r.keys))
}

func (r *ringPacker) pack(s subset, take func(demand int, slots float64)) int {
	var members [maxElements]uint8
	k := 0
	for ; s != 0; s &= s - 1 {
		members[k] = uint8(s.first())
		k++
	}
	clear(r.open)
	open := func(leg int32, hops int) {
		rank := r.rank[int(leg)*farthest+min(hops, farthest)-1]
		r.open[rank/64] |= 1 << (rank % 64)
	}
	for i, a := range members[:k] {
		legAt := r.legAt[a]
		for j, b := range members[i+1 : k] {
			pair, hops := legAt[b], j+1
			if pair.count == 0 {
				continue
			}
			switch pair.ways {
			case inner | outer:
				hops = min(hops, k-hops)
			case outer:
				hops = k - hops
			}
			if open(pair.first, hops); pair.count == 2 {
				open(pair.first+1, k-hops)
			}
		}
	}
	r.work.spend(40 + 3*k*k)

	worth, room := 0, k*r.g
	for w := 0; w < len(r.open) && room > 0; w++ {
		for word := r.open[w]; word != 0 && room > 0; word &= word - 1 {
			t := &r.trips[64*w+bits.TrailingZeros64(word)]
			amount := min(room, t.amount)
			worth, room = worth+amount*t.price, room-amount
			if take != nil {
				take(int(t.demand), float64(amount)/float64(t.hops))
			}
		}
	}
	return ceilDiv(worth, hopsScale)
}

func (r *ringPacker) scan(rank *ranking) bool {
	var extend func(s subset, next, fixed int) bool
	extend = func(s subset, next, fixed int) bool {
		for e := next; e < r.n; e++ {
			s, fixed := s|1<<e, fixed+r.prices.element[e]
			rank.offer(s, fixed+r.pack(s, nil))
			if r.work.left <= 0 || s.size() < r.width && !extend(s, e+1, fixed) {
				return false
			}
		}
		return true
	}
	return extend(0, 0, r.prices.group)
}
