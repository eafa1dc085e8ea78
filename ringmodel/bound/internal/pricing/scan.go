package pricing

import (
	"cmp"
	"math"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
)

// This file is exact pricing: depth-first branch and bound over the elements. A node
// is a subset, and a place in the sequence of elements from which it may add more.

// lagrangianFrom is the fewest undecided elements at which a node is worth the
// Lagrangian bound, which costs as much as several subsets.
const lagrangianFrom = 4

// A scan that may weaken raises its floor after each part of the work, first by a part of
// an element's cost and then by half as much again each time, up to so many times that cost.
const raisesInWork, firstRaisePart, mostRaise = 16, 64, 16

// A scanState is what a scan works out ahead, and its scratch.
type scanState struct {
	twinBefore []relax.Subset // for each element, the twin that a subset must have first, if any
	sequence   []int          // the elements that may be added, in the order of deciding
	later      []itemSet      // the items at the elements from each place of the sequence on
	bonus      []int          // the most that the prices of those elements add, net of their threshold
	mostAdded  []int          // the most of Added and Pairs for adding each number of elements or more
	open       []itemSet      // at each depth, the items none of whose elements is left out yet
	shares     []share        // by element

	// Once the work left is below raiseAt, the floor rises by raiseBy every raiseEvery steps.
	raiseAt, raiseEvery, raiseBy int
}

// A share is the value and the load of some items.
type share struct{ value, load int }

func newScanState(c *Class) scanState {
	sc := scanState{
		twinBefore: make([]relax.Subset, c.N), later: newItemSets(c, c.N+1), open: newItemSets(c, c.N+1),
		bonus: make([]int, c.N+1), shares: make([]share, c.N),
	}
	last := make([]relax.Subset, c.N)
	for e, first := range c.Twins {
		sc.twinBefore[e], last[first] = last[first], 1<<e
	}
	return sc
}

// Scan goes on from a search, and makes Top true of all subsets. It reports whether it
// finished.
func (p *Pricer) Scan() bool {
	p.floor = max(p.Top(), 0)
	p.raiseAt, p.raiseEvery, p.raiseBy = math.MinInt, p.work.Left/raisesInWork, p.Cost/firstRaisePart
	if p.MayWeaken {
		p.raiseAt = p.work.Left - p.work.Left/4
	}
	p.prepareScan()
	p.try(p.Kept)
	finished := p.MostAdded == 0 || p.extend(p.Kept, 0, 0, math.MaxInt/2)
	p.refreshPool()
	return finished
}

// prepareScan puts the elements with the dearest items first, since leaving them out
// lowers the value of the rest most. Twins tie, and so keep their order.
func (p *Pricer) prepareScan() {
	dearest := make([]int, p.N)
	p.sequence = p.sequence[:0]
	for e := range p.N {
		if p.Kept>>e&1 == 0 {
			p.sequence, dearest[e] = append(p.sequence, e), p.loader.most(p.incident[e])
		}
	}
	slices.SortStableFunc(p.sequence, func(a, b int) int { return cmp.Compare(dearest[b], dearest[a]) })
	_, each := p.threshold()
	for i, e := range slices.Backward(p.sequence) {
		p.bonus[i] = p.bonus[i+1] + max(0, p.Element[e]-each)
		for w, word := range p.incident[e] {
			p.later[i][w] = p.later[i+1][w] | word
		}
	}
	pairs, most := 0, math.MinInt
	for _, pair := range p.Pairs {
		pairs += max(0, pair.Price)
	}
	p.mostAdded = slices.Clone(p.Added)
	for k, price := range slices.Backward(p.Added) {
		most = max(most, price)
		p.mostAdded[k] = most + pairs
	}
	copy(p.open[0], p.priced)
}

// extend considers every subset that adds to s from place next of the sequence on,
// unless a bound shows that it cannot pass the floor. The elements that s adds collect
// so much of Element, and no load of the open items is worth more than load. It reports whether it finished.
func (p *Pricer) extend(s relax.Subset, next, collected, load int) bool {
	added := p.Adds(s) + 1
	open := p.open[added-1]
	for i := next; i < len(p.sequence); i++ {
		e := p.sequence[i]
		if p.twinBefore[e]&^s != 0 {
			open.difference(open, p.incident[e])
			continue
		}
		if !p.work.Spend(8 + 3*len(open)) {
			return false
		}
		if p.work.Left < p.raiseAt && p.raiseBy < mostRaise*p.Cost {
			p.floor, p.raiseAt, p.raiseBy = p.floor+p.raiseBy, p.raiseAt-p.raiseEvery, p.raiseBy*3/2
		}
		base, each := p.threshold()
		needed := base + added*each - collected - p.mostAdded[added] // from the load and from later elements
		if !p.Routed && i > next {                                   // with routes, the room grows with the subset
			load = p.loader.most(open)
		}
		if load+p.bonus[i] <= needed-each || p.Sparse && len(p.sequence)-i >= lagrangianFrom && p.lagrangianBound(s, i, each) <= needed-each {
			break
		}
		if load+p.Element[e]+p.bonus[i+1] > needed {
			p.inside.difference(open, p.later[i+1])
			p.consider(s|1<<e, p.inside, collected+p.Element[e])
			copy(p.open[added], open)
			if added < p.MostAdded && !p.extend(s|1<<e, i+1, collected+p.Element[e], load) {
				return false
			}
		}
		open.difference(open, p.incident[e])
	}
	return true
}

// lagrangianBound is for the subsets that add to s from place next of the sequence on.
// It returns at least the value of their load, plus the prices of the elements that
// they add, less a cost for each of those.
//
// It replaces the limit on room by a price for a slot, and with routes counts one hop.
// What an item is worth beyond that price is shared between elements that s lacks for it,
// and an element is added only if its share covers its cost. Any price gives a bound,
// and the best is about that at which the room is filled.
func (p *Pricer) lagrangianBound(s relax.Subset, next, cost int) int {
	// Shares and room are doubled, since an item may be shared between two elements.
	room := 2 * p.allRoom(s)
	for _, e := range p.sequence[next:] {
		p.shares[e] = share{value: 2 * (p.Element[e] - cost)}
		if p.Routed {
			p.shares[e].load = -2 * p.Free[e]
		}
	}
	inside, price := p.shareOut(s, room)
	total, most := inside.value+price*(room-inside.load), math.MinInt
	for _, e := range p.sequence[next:] {
		net := p.shares[e].value - price*p.shares[e].load
		total, most = total+max(net, 0), max(most, net)
	}
	p.work.Left -= 4 * (len(p.sequence) - next)
	return (total+min(most, 0))/2 + 1
}

// shareOut goes down the open items until those that would be taken pass the room.
// It returns the share of s itself, and a price that no later item is above.
func (p *Pricer) shareOut(s relax.Subset, room int) (inside share, price int) {
	var paying relax.Subset // the elements whose shares cover their cost
	for it := range p.each(p.open[p.Adds(s)]) {
		p.work.Left -= 10
		if lacks := it.Elements &^ s; lacks == 0 {
			inside = share{inside.value + 2*it.Load*it.price, inside.load + 2*it.Load}
			room -= 2 * it.Load
		} else {
			for _, e := range [2]int{lacks.First(), lacks.Last()} {
				sh := &p.shares[e]
				if paying>>e&1 == 0 && sh.value > it.price*sh.load {
					paying, room = paying|1<<e, room-sh.load
				}
				sh.value, sh.load = sh.value+it.Load*it.price, sh.load+it.Load
				room -= it.Load * int(paying>>e&1)
			}
		}
		if room < 0 {
			return inside, it.price
		}
	}
	return inside, 0
}
