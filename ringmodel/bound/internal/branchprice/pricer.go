package branchprice

import (
	"cmp"
	"math"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
	"github.com/ringgroom/ringgroom/ringmodel/internal/arith"
)

// A pricer solves the pricing problem of one class: it finds the groups that
// collect most at some prices. It tries a pool of earlier finds, then their
// neighbours, and when a proof is wanted all subsets.
type pricer struct {
	*class
	n      int // the number of elements
	hubs   relax.Subset
	work   *relax.Meter
	loader loader

	slot    []int  // the price of a slot of each item
	element []int  // the price of adding each element
	size    []int  // the price of adding each number of elements
	joint   []bond // the prices of having several elements
	unit    int    // the cost of adding an element

	pool []relax.Subset        // those that were lately among the best come first
	seen map[relax.Subset]bool // the subsets in the pool

	// The best groups at the present prices. Only a score above floor is of interest.
	found []candidate
	floor int
	keep  int // the most groups in found
	hurry hurry
}

type bond struct {
	elements relax.Subset
	price    int
}

// A candidate is a group with its score: for a new group what it collects for each
// element, rounded up, and for an existing one what it collects less its cost.
type candidate struct {
	elements relax.Subset
	score    int
}

// A loader finds the most valuable load of a group, or of a relaxation of it.
type loader interface {
	// reprice takes note that the pricer's prices have changed.
	reprice()
	// load returns at least the value of any load that fits among the elements. It
	// may be lax about a value that is at most floor.
	load(s relax.Subset, floor int) int
	// take tells of the most valuable load.
	take(s relax.Subset, each func(item int, slots float64))
	// scan offers the pricer every subset that may beat its floor. It reports
	// whether it finished.
	scan() bool
}

func newPricer(m *model, c *class) *pricer {
	p := &pricer{
		class: c, n: len(m.names), hubs: m.subset(m.hubs), work: m.work, seen: map[relax.Subset]bool{}, keep: 4,
		slot: make([]int, len(c.items)), element: make([]int, len(m.names)), size: make([]int, len(m.names)+2),
	}
	if m.in.Routed() {
		p.loader = newRingLoader(p, m.pooledOnly)
	} else {
		p.loader = newKnapsack(p)
	}
	if c.groups > 0 {
		p.remember(c.kept)
		var staying relax.Subset
		for _, it := range c.items {
			if it.halves > 0 {
				staying |= it.elements
			}
		}
		p.remember(c.kept | staying)
		return p
	}
	p.keep = 40
	for _, it := range c.items {
		p.remember(it.elements)
	}
	return p
}

func (p *pricer) remember(s relax.Subset) {
	if !p.seen[s] && p.added(s) <= p.most {
		p.seen[s] = true
		p.pool = append(p.pool, s)
	}
}

func (p *pricer) added(s relax.Subset) int { return (s &^ p.kept).Size() }

// reprice takes the price of each row, and the cost of an element.
func (p *pricer) reprice(m *model, prices []int, unit int) {
	for i, it := range p.items {
		p.slot[i] = prices[it.row]
		if m.movesAt >= 0 {
			p.slot[i] += arith.CeilDiv(it.halves*prices[m.movesAt], it.size)
		}
	}
	clear(p.element)
	clear(p.size)
	p.unit, p.joint = unit, p.joint[:0]
	for _, c := range m.counts {
		switch price := c.sign * prices[c.row]; {
		case price == 0 || !c.covers(p.class):
		case c.has == 0:
			for k := c.added; k < len(p.size); k++ {
				p.size[k] += price
			}
		case c.has.Size() == 1:
			p.element[c.has.First()] += price
		default:
			p.joint = append(p.joint, bond{c.has, price})
		}
	}
	p.work.Spend(4*len(p.items) + 8*len(m.counts))
	p.loader.reprice()
}

// countPrices returns what a group collects from the counts, whatever its load.
func (p *pricer) countPrices(s relax.Subset) int {
	total := p.size[p.added(s)]
	for _, b := range p.joint {
		if b.elements&^s == 0 {
			total += b.price
		}
	}
	for s &^= p.kept; s != 0; s &= s - 1 {
		total += p.element[s.First()]
	}
	return total
}

// mostBesides returns, for each k, the most that a group which adds k elements or
// more collects from the counts, besides the prices of single elements.
func (p *pricer) mostBesides() []int {
	most, joint := slices.Clone(p.size), 0
	for _, b := range p.joint {
		joint += max(0, b.price)
	}
	for k := len(most) - 1; k >= 0; k-- {
		most[k] += joint
		if k+1 < len(most) {
			most[k] = max(most[k], most[k+1])
		}
	}
	return most
}

// hurdle returns what a group must collect to beat the floor: so much, and so much
// more for each element that it adds.
func (p *pricer) hurdle() (base, each int) {
	if p.groups == 0 {
		return 0, p.floor
	}
	return p.floor, p.unit
}

// offer ranks a group that collects a value.
func (p *pricer) offer(s relax.Subset, value int) {
	base, each := p.hurdle()
	k := p.added(s)
	if value <= base+k*each || slices.ContainsFunc(p.found, func(c candidate) bool { return c.elements == s }) {
		return
	}
	c := candidate{elements: s, score: value - k*p.unit}
	if p.groups == 0 {
		c.score = arith.CeilDiv(value, k)
	}
	at, _ := slices.BinarySearchFunc(p.found, c, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
	p.found = slices.Insert(p.found, at, c)
	if len(p.found) > p.keep {
		p.floor, p.found = max(p.floor, p.found[p.keep].score), p.found[:p.keep]
	}
	p.work.Spend(30 + p.keep)
}

// try loads a group, and ranks it.
func (p *pricer) try(s relax.Subset) {
	if k := p.added(s); s != 0 && k <= p.most {
		base, each := p.hurdle()
		counts := p.countPrices(s)
		p.offer(s, counts+p.loader.load(s, base+k*each-counts))
	}
}

// top returns a score that no group on offer has passed.
func (p *pricer) top() int {
	if len(p.found) == 0 {
		return p.floor
	}
	return max(p.floor, p.found[0].score)
}

// search ranks the pool, and then the neighbours of a few of the best groups: those
// with one element more, less or changed.
func (p *pricer) search(starts int) {
	p.found, p.floor = p.found[:0], 0
	if p.groups == 0 {
		p.floor = p.unit - p.unit/32
	} else if len(p.pool) < 8 {
		p.floor = -p.unit // so that there is something to start from
	}
	for _, s := range p.pool {
		p.try(s)
	}
	var searched []relax.Subset
	for range starts {
		next := slices.IndexFunc(p.found, func(c candidate) bool { return !slices.Contains(searched, c.elements) })
		if next < 0 {
			break
		}
		searched = append(searched, p.found[next].elements)
		p.tryNeighbours(p.found[next].elements)
	}
	p.refreshPool()
}

// seed adds to the pool the groups that grow greedily from each element.
func (p *pricer) seed() {
	for e := 0; e < p.n && p.work.Left > 0; e++ {
		s, bestRatio := relax.Subset(1)<<e, 0
		for s.Size() < p.most {
			next, most := s, -1
			for other := range p.n {
				if value := p.loader.load(s|1<<other, most); s>>other&1 == 0 && value > most {
					next, most = s|1<<other, value
				}
			}
			s, bestRatio = next, max(bestRatio, most/next.Size())
			if most/s.Size() < bestRatio*7/8 {
				break
			}
			p.remember(s)
		}
	}
}

func (p *pricer) tryNeighbours(s relax.Subset) {
	for e := range p.n {
		if p.kept>>e&1 == 1 {
			continue
		}
		p.try(s ^ 1<<e)
		for in := s &^ p.kept; in != 0 && s>>e&1 == 0; in &= in - 1 {
			p.try(s ^ 1<<e ^ in&-in)
		}
	}
}

// scan goes on from a search, and makes top true of all subsets. It reports
// whether it finished. Unless full, it may raise top to finish.
func (p *pricer) scan(full bool) bool {
	p.floor = max(p.top(), 0)
	allowance := p.work.Left * 3 / 4
	p.hurry = hurry{at: p.work.Left - allowance/3, every: allowance / 12, by: p.unit / 64}
	if full {
		p.hurry.at = math.MinInt
	}
	done := p.loader.scan()
	p.refreshPool()
	return done
}

// refreshPool adds the best groups to the pool, and puts those first that were
// lately among the best, since they raise the floor soonest. It drops the stalest.
func (p *pricer) refreshPool() {
	for _, c := range p.found {
		p.remember(c.elements)
		at := slices.Index(p.pool, c.elements)
		copy(p.pool[1:], p.pool[:at])
		p.pool[0] = c.elements
		p.work.Spend(30 + at)
	}
	if most := 20 * p.keep; len(p.pool) > most {
		for _, s := range p.pool[most:] {
			delete(p.seen, s)
		}
		p.pool = p.pool[:most]
	}
}
