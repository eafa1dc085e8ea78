package pricing

import (
	"math/bits"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/ringflow"
	"github.com/ringgroom/ringgroom/ringmodel/internal/arith"
)

// farthest is the most hops that the pooled knapsack counts. Counting fewer only relaxes.
const farthest = 8

// A ringLoader loads a group with routes. The group's elements cut the ring into
// segments, and a slot of load takes a segment-slot for each hop. It first pools the segments,
// which leaves a continuous knapsack whose items are ranked once for all subsets. Only if
// that is worth enough does it solve the flow.
type ringLoader struct {
	*Pricer
	flow ringflow.Solver

	tripOf [][farthest]int32 // the place in trips, by the item's rank and one less than the hops
	taken  []uint64          // scratch: a bit for each trip

	room    []int // the free slots of each segment of the group at hand
	demands []ringflow.Demand
}

// A trip is an item at some number of hops. Its price and amount are in segment-slots.
type trip struct{ price, amount, item, hops int }

func (r *ringLoader) most(items itemSet) (value int) {
	for it := range r.each(items) {
		value += it.price * it.Load
	}
	return value
}

func (r *ringLoader) value(group relax.Subset, items itemSet, floor int) int {
	pooled := r.fillPooled(group, items, nil)
	if pooled <= max(floor, 0) || !r.Segmented {
		return pooled
	}
	return min(pooled, r.solveFlow(group, items, floor))
}

func (r *ringLoader) load(group relax.Subset, items itemSet, take func(int, float64)) {
	if !r.Segmented {
		r.fillPooled(group, items, take)
		return
	}
	r.solveFlow(group, items, 0)
	for i, d := range r.demands {
		take(d.Tag, r.flow.Served(i))
	}
}

// rankTrips lists the trips in order of price. Those with one number of hops are in the
// order of their items, so it merges a list for each number.
func (r *ringLoader) rankTrips() {
	var next [farthest]int
	r.tripOf = slices.Grow(r.tripOf[:0], len(r.ranked))[:len(r.ranked)]
	for {
		hops, price := 1, 0
		for h, rank := range next[:min(farthest, r.Kept.Size()+r.MostAdded)] {
			if rank < len(r.ranked) && r.ranked[rank].price*hops > price*(h+1) {
				hops, price = h+1, r.ranked[rank].price
			}
		}
		if price == 0 {
			break
		}
		rank := next[hops-1]
		next[hops-1], r.tripOf[rank][hops-1] = rank+1, int32(len(r.trips))
		r.trips = append(r.trips, trip{arith.CeilDiv(price, hops), r.ranked[rank].Load * hops, r.ranked[rank].index, hops})
	}
	r.taken = make([]uint64, arith.CeilDiv(len(r.trips), 64))
	r.work.Spend(20 + 12*len(r.trips))
}

// fillPooled returns the value of the dearest segment-slots, with each item on its
// shortest way. Unless take is nil, it is told of that load.
func (r *ringLoader) fillPooled(group relax.Subset, items itemSet, take func(item int, slots float64)) int {
	if len(r.trips) == 0 {
		r.rankTrips()
	}
	stops, taken := group.Size(), r.taken
	value, room, steps := 0, r.allRoom(group), 20+len(taken)
	clear(taken)
	for w, word := range items {
		for ; word != 0; word &= word - 1 {
			rank := 64*w + bits.TrailingZeros64(word)
			it := &r.ranked[rank]
			at := uint(r.tripOf[rank][min(it.Ways.Hops((group&it.inner).Size(), stops), farthest)-1])
			taken[at/64] |= 1 << (at % 64)
			steps += 4
		}
	}
	r.work.Spend(steps)
	for w, word := range r.taken {
		for ; word != 0; word &= word - 1 {
			t := &r.trips[64*w+bits.TrailingZeros64(word)]
			amount := min(room, t.amount)
			value, room = value+amount*t.price, room-amount
			if take != nil {
				take(t.item, float64(amount)/float64(t.hops))
			}
			if room == 0 {
				return value
			}
		}
	}
	return value
}

// solveFlow loads a group segment by segment.
func (r *ringLoader) solveFlow(group relax.Subset, items itemSet, floor int) int {
	r.room, r.demands = r.room[:0], r.demands[:0]
	for rest := group; rest != 0; rest &= rest - 1 {
		free := r.Free[rest.First()]
		for e := rest.First() + 1; group>>(e%r.N)&1 == 0; e++ {
			free = min(free, r.Free[e%r.N])
		}
		r.room = append(r.room, free)
	}
	for it := range r.each(items) {
		first := (group & (1<<it.Elements.First() - 1)).Size()
		d := ringflow.Demand{First: first, Last: first + (group & it.inner).Size(), Ways: it.Ways, Load: it.Load, Price: it.price, Tag: it.index}
		if it.Ways == relax.Whole {
			d.First, d.Last, d.Ways = 0, len(r.room), relax.Inner
		}
		r.demands = append(r.demands, d)
	}
	r.work.Spend(20 + 2*r.N + 4*len(r.demands))
	return r.flow.Solve(r.room, r.demands, floor, r.work)
}

// RingScanSteps estimates the work of a scan in which no subset is cut off, as few are
// with routes and dense traffic. It is 0 without routes.
func (c *Class) RingScanSteps() int {
	steps, subsets := 0, 1
	for added := 0; c.Routed && added <= c.MostAdded && steps < 1<<50; added++ {
		k := c.Kept.Size() + added
		steps += subsets * (20 + k*k)
		subsets = subsets * (c.N - k) / (added + 1)
	}
	return steps
}
