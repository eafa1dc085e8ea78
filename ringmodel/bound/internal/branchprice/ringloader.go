package branchprice

import (
	"cmp"

	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/ringflow"
	"github.com/ringgroom/ringgroom/ringmodel/internal/arith"
)

// A ringLoader loads a group with routes. The subset's elements cut the ring into
// segments. It first pools their slots, which leaves a continuous knapsack, and only
// if that is worth enough does it solve the flow segment by segment.
type ringLoader struct {
	*scanner
	pooledOnly bool      // the flow is never solved
	between    [][]int32 // the items with a price, at n times their lower element plus the higher
	flow       ringflow.Solver
	// pairs has the same items in short: the one with the most load, and the others
	// at their highest price.
	pairs    [][2]trip
	critical [relax.SubsetBits + 1]int // the last price of a segment-slot, by size of subset

	// The subset at hand.
	room    []int
	demands []ringflow.Demand
	items   []int // the item of each demand
	trips   []trip
}

// A trip is some load at the fewest hops that it can take, in segment-slots.
type trip struct{ price, amount int }

func newRingLoader(p *pricer, pooledOnly bool) *ringLoader {
	sc := newScanner(p)
	sc.brings = p.free
	return &ringLoader{scanner: sc, pooledOnly: pooledOnly, between: make([][]int32, p.n*p.n), pairs: make([][2]trip, p.n*p.n)}
}

func (r *ringLoader) reprice() {
	for i := range r.between {
		r.between[i] = r.between[i][:0]
	}
	clear(r.pairs)
	for i, it := range r.class.items {
		if at := r.n*it.elements.First() + it.elements.Last(); r.slot[i] > 0 {
			r.between[at] = append(r.between[at], int32(i))
			pair, t := &r.pairs[at], trip{r.slot[i], it.load}
			if t.amount > pair[0].amount {
				pair[0], t = t, pair[0]
			}
			pair[1] = trip{max(pair[1].price, t.price), pair[1].amount + t.amount}
		}
	}
	r.work.Spend(len(r.between) + 6*len(r.slot))
}

// gather lists the segments and the demands of a subset.
func (r *ringLoader) gather(s relax.Subset) {
	var stops [relax.SubsetBits + 1]int
	k := 0
	for ; s != 0; s &= s - 1 {
		stops[k] = s.First()
		k++
	}
	stops[k] = stops[0] + r.n
	r.room, r.demands, r.items = r.room[:0], r.demands[:0], r.items[:0]
	for i, a := range stops[:k] {
		free := r.free[a]
		for e := a + 1; e < stops[i+1]; e++ {
			free = min(free, r.free[e%r.n])
		}
		r.room = append(r.room, free)
		for j := i + 1; j < k; j++ {
			for _, at := range r.between[r.n*a+stops[j]] {
				it := &r.class.items[at]
				r.demands = append(r.demands, ringflow.Demand{First: i, Last: j, Ways: it.ways, Load: it.load, Price: r.slot[at]})
				r.items = append(r.items, int(at))
			}
		}
	}
	r.work.Spend(30 + 2*r.n + k*k + 18*len(r.demands))
}

// screen returns at least the pooled value, in one pass. It puts a price on a
// segment-slot: the one that was right for the last subset of this size.
func (r *ringLoader) screen(s relax.Subset) int {
	var stops [relax.SubsetBits]uint8
	k := 0
	for ; s != 0; s &= s - 1 {
		stops[k] = uint8(s.First())
		k++
	}
	price, value := r.critical[k], 0
	for i, a := range stops[:k] {
		value += price * r.free[a]
		pairs := r.pairs[r.n*int(a):]
		for j, b := range stops[i+1 : k] {
			pair, cost := &pairs[b], price*min(j+1, k-j-1)
			value += pair[0].amount*max(0, pair[0].price-cost) + pair[1].amount*max(0, pair[1].price-cost)
		}
	}
	r.work.Spend(30 + k*k)
	return value
}

func (r *ringLoader) load(s relax.Subset, floor int) int {
	if screened := r.screen(s); screened <= floor {
		return screened
	}
	r.gather(s)
	pooled := r.pooled()
	if pooled <= floor || len(r.demands) == 0 || r.pooledOnly {
		return pooled
	}
	value, steps := r.flow.Solve(r.room, r.demands, floor)
	r.work.Spend(steps)
	return min(value, pooled)
}

func fewestHops(d *ringflow.Demand, stops int) int {
	hops := d.Last - d.First
	if d.Ways == relax.Outer || d.Ways != relax.Inner && 2*hops > stops {
		return stops - hops
	}
	return hops
}

// pooled returns the value of the dearest segment-slots, by weighted quickselect.
func (r *ringLoader) pooled() int {
	k, room, trips := len(r.room), 0, r.trips[:0]
	for _, free := range r.room {
		room += free
	}
	for i := range r.demands {
		d := &r.demands[i]
		hops := fewestHops(d, k)
		trips = append(trips, trip{arith.CeilDiv(d.Price, hops), d.Load * hops})
	}
	r.trips = trips
	value := 0
	r.critical[k] = 0
	for len(trips) > 0 {
		pivot := trips[len(trips)/2].price
		dearer, cheaper, amount, worth, level := 0, len(trips), 0, 0, 0
		for i := 0; i < cheaper; {
			switch t := trips[i]; {
			case t.price > pivot:
				amount, worth = amount+t.amount, worth+t.amount*t.price
				trips[i], trips[dearer] = trips[dearer], t
				i, dearer = i+1, dearer+1
			case t.price < pivot:
				cheaper--
				trips[i], trips[cheaper] = trips[cheaper], t
			default:
				i, level = i+1, level+t.amount
			}
		}
		switch {
		case amount > room:
			trips = trips[:dearer]
		case amount+level >= room:
			r.critical[k] = pivot
			return value + worth + (room-amount)*pivot
		default:
			value, room, trips = value+worth+level*pivot, room-amount-level, trips[cheaper:]
		}
	}
	return value
}

func (r *ringLoader) take(s relax.Subset, each func(int, float64)) {
	r.gather(s)
	if r.pooledOnly {
		r.takePooled(each)
		return
	}
	_, steps := r.flow.Solve(r.room, r.demands, 0)
	r.work.Spend(steps)
	for i, item := range r.items {
		each(item, r.flow.Served(i))
	}
}

// takePooled tells of the load that has the pooled value: all that pays more than the
// critical price, and then what pays just that.
func (r *ringLoader) takePooled(each func(int, float64)) {
	r.pooled()
	k, room := len(r.room), 0
	for _, free := range r.room {
		room += free
	}
	for _, above := range []int{1, 0} {
		for i := range r.demands {
			d := &r.demands[i]
			if hops := fewestHops(d, k); cmp.Compare(arith.CeilDiv(d.Price, hops), r.critical[k]) == above {
				amount := min(room, d.Load*hops)
				each(r.items[i], float64(amount)/float64(hops))
				room -= amount
			}
		}
	}
}

func (r *ringLoader) scan() bool {
	r.rank()
	r.begin(func(items []uint64) (value int) {
		for rank, it := range r.ranked {
			value += it.price * it.load * int(items[rank/64]>>(rank%64)&1)
		}
		return value
	})
	return r.most == 0 || r.extend(r.kept, 0, 0)
}

// extend offers every subset that adds to s from place next of the sequence on. The
// elements that s adds have prices of so much.
func (r *ringLoader) extend(s relax.Subset, next, prices int) bool {
	added := r.added(s) + 1
	open := r.open[added-1]
	for i := next; i < len(r.sequence); i++ {
		if !r.work.Spend(10 + 2*len(open)) {
			return false
		}
		r.keepPace()
		if len(r.sequence)-i >= 4 && r.hopeless(s, i, prices) {
			break
		}
		e := r.sequence[i]
		r.try(s | 1<<e)
		copy(r.open[added], open)
		if added < r.most && !r.extend(s|1<<e, i+1, prices+r.element[e]) {
			return false
		}
		relax.Without(open, open, r.incident[e])
	}
	return true
}

// ringScanSteps estimates the work of scanning every class if no subset is cut off,
// as few are with routes and dense traffic. It is 0 without routes.
func (m *model) ringScanSteps() int {
	steps := 0
	for _, c := range m.classes {
		subsets := 1
		for added := 0; m.in.Routed() && added <= c.most && steps < 1<<50; added++ {
			k := c.kept.Size() + added
			steps += subsets * (20 + k*k)
			subsets = subsets * (len(m.names) - k) / (added + 1)
		}
	}
	return steps
}
