// Package pricing solves the pricing problem of the set-cover LP: at given prices,
// which subset of the elements makes the most valuable group?
//
// A loader values one subset, by a knapsack or, with routes, by a flow, and with quotas by an LP. [Pricer.Search]
// is a heuristic over the subsets, and [Pricer.Scan] is exact. All of it is in integers.
package pricing

import (
	"cmp"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
	"github.com/ringgroom/ringgroom/ringmodel/internal/arith"
)

// A Class is groups that are alike: all the new ones, or some equal existing ones.
type Class struct {
	N         int          // the elements are 0 to N-1
	Groups    int          // the number of existing groups, or 0 for new ones
	Kept      relax.Subset // the elements that the groups have already, at no cost
	MostAdded int          // the most elements that a group may add to those
	Items     []Item
	Routed    bool
	Free      []int // the free slots from each element to the next; one entry without routes

	Quotas []int  // the copies that a group may take of each; every one that an item uses is above 0
	Uses   []*Use // that of each item, or nil if there are no quotas and no whole-ring routes

	// Without routes:
	SizeRoom []int // for each size, the most slots that copies of that size can take
	// Hubs may be set only if the items have legs for all their whole load between other
	// elements, and the legs of one element share a price.
	Hubs relax.Subset
	// Twins is nil or from [relax.Problem.Twins]. Twins must have equal prices, since
	// a scan visits only one of the subsets that differ by exchanging them.
	Twins []int
}

// An Item is load that a group may take, all or in part, if it has the item's elements.
type Item struct {
	Elements  relax.Subset
	Ways      relax.Ways
	Leg       bool // the load is legs to a hub, not whole copies
	Stays     bool // the load is in the existing group already
	SizeIndex int  // the place of its size in SizeRoom
	Load      int
}

// Prices are what a group collects and pays.
type Prices struct {
	Slot    []int       // for a slot of each item
	Element []int       // for adding each element
	Added   []int       // for adding each number of elements
	Pairs   []PairPrice // for having two elements
	Cost    int         // what a group pays for each element that it adds
}

// A PairPrice is collected by the groups that have both its elements.
type PairPrice struct {
	Elements relax.Subset
	Price    int
}

// A Candidate is a group with its score. The score of a new group is what it collects
// for each element, rounded up. That of an existing one is what it collects less its cost.
type Candidate struct {
	Elements relax.Subset
	Score    int
}

// A Tuning trades the work of a pricer against its strength. No choice makes a scan untrue.
type Tuning struct {
	Keep   int // the most groups in Best
	Margin int // a new group is of interest if it collects all but 1/Margin of its cost
	// Segmented loads a group with routes segment by segment, as a flow. Otherwise its
	// segments are pooled, which is faster and gives a higher value.
	Segmented bool
	// Sparse says that few groups pay their way, as when a live ring grows. A scan then
	// gains from a second bound, which is dear.
	Sparse bool
	// MayWeaken lets a scan that has used a quarter of the work raise its floor step by
	// step. That cuts off more subsets, so it ends with a higher Top rather than none.
	MayWeaken bool
}

// A Pricer finds the best groups of one class. Set its Prices, and then call Reprice.
type Pricer struct {
	*Class
	Tuning
	Prices
	// Best has the candidates of the last search or scan, with the highest score first.
	Best []Candidate
	// Pool has the subsets that have been among the best, with the most recent first.
	Pool []relax.Subset

	work   *relax.Meter
	loader loader
	floor  int // the score that a candidate must pass; it rises as Best fills
	itemIndex
	scanState
}

// A loader finds the most valuable load of a group, or of a relaxation of it. Its
// items are those whose elements are all in the group.
type loader interface {
	// value returns at least the value of any load that fits. Once it knows that value
	// to be at most floor, it may return any upper bound that is too.
	value(group relax.Subset, items itemSet, floor int) int
	// load tells take of the most valuable load.
	load(group relax.Subset, items itemSet, take func(item int, slots float64))
	// most returns at least the value of any load of some items, in any group.
	most(items itemSet) int
}

// New returns a pricer that counts its steps on work.
func New(c *Class, t Tuning, work *relax.Meter) *Pricer {
	p := &Pricer{
		Class: c, work: work, Tuning: t, itemIndex: newItemIndex(c), scanState: newScanState(c),
		Prices: Prices{Slot: make([]int, len(c.Items)), Element: make([]int, c.N), Added: make([]int, c.N+2)},
	}
	p.loader = &knapsack{Pricer: p, sizeRoom: slices.Clone(c.SizeRoom)}
	if c.Routed {
		p.loader = &ringLoader{Pricer: p}
	}
	if c.Uses != nil {
		p.loader = &quotaLoader{Pricer: p, loader: p.loader, wanted: make([]int, len(c.Quotas)), limitOf: make([]int, len(c.Quotas))}
	}
	p.startPool()
	return p
}

// Value returns at least what the group on a subset collects.
func (p *Pricer) Value(s relax.Subset) int {
	return p.elementPrices(s) + p.jointPrices(s) + p.loader.value(s, p.within(s), -1)
}

// Load tells take of the most valuable load of the group on a subset.
func (p *Pricer) Load(s relax.Subset, take func(item int, slots float64)) {
	p.loader.load(s, p.within(s), take)
}

// Top returns a score that no group of the last search or scan has passed.
func (p *Pricer) Top() int {
	if len(p.Best) == 0 {
		return p.floor
	}
	return max(p.floor, p.Best[0].Score)
}

// Adds returns the number of elements that the group on a subset pays for.
func (c *Class) Adds(s relax.Subset) int { return (s &^ c.Kept).Size() }

// allRoom returns at least the free slots of a group: with routes, those of the segments
// that start at its elements, added up.
func (c *Class) allRoom(s relax.Subset) (room int) {
	if !c.Routed {
		return c.Free[0]
	}
	if c.Groups == 0 {
		return s.Size() * c.Free[0]
	}
	for ; s != 0; s &= s - 1 {
		room += c.Free[s.First()]
	}
	return room
}

// elementPrices returns what a group collects of Element.
func (p *Pricer) elementPrices(s relax.Subset) (total int) {
	for s &^= p.Kept; s != 0; s &= s - 1 {
		total += p.Element[s.First()]
	}
	return total
}

// jointPrices returns what a group collects of Added and Pairs.
func (p *Pricer) jointPrices(s relax.Subset) int {
	total := p.Added[p.Adds(s)]
	for _, pair := range p.Pairs {
		if pair.Elements&^s == 0 {
			total += pair.Price
		}
	}
	return total
}

// threshold returns what a group must collect for its score to pass the floor: a base,
// and so much for each element that it adds.
func (p *Pricer) threshold() (base, each int) {
	if p.Groups == 0 {
		return 0, p.floor
	}
	return p.floor, p.Cost
}

// consider values the group on a subset, given the items within it and the prices of its
// elements, and puts it in Best if its score passes the floor.
func (p *Pricer) consider(s relax.Subset, items itemSet, elementPrices int) {
	base, each := p.threshold()
	added, value := p.Adds(s), elementPrices+p.jointPrices(s)
	value += p.loader.value(s, items, base+added*each-value)
	if value <= base+added*each {
		return
	}
	c := Candidate{s, value - added*p.Cost}
	if p.Groups == 0 {
		c.Score = arith.CeilDiv(value, added)
	}
	at, _ := slices.BinarySearchFunc(p.Best, c, func(a, b Candidate) int { return cmp.Compare(b.Score, a.Score) })
	for i := at; i < len(p.Best) && p.Best[i].Score == c.Score; i++ {
		if p.Best[i] == c {
			return
		}
	}
	p.Best = slices.Insert(p.Best, at, c)
	if len(p.Best) > p.Keep {
		p.floor, p.Best = max(p.floor, p.Best[p.Keep].Score), p.Best[:p.Keep]
	}
	p.work.Spend(70 + (len(p.Best)-at)/4)
}
