package branchbound

import (
	"cmp"
	"math"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound"
)

// mostCopies is the most that are placed one by one, each a level of recursion.
const mostCopies = 20_000

// A packer is depth-first branch and bound as for bin packing: it gives one copy
// after another a group and a route, largest first. With routes it watches only
// the load of each span, assigns slots at a leaf, and backjumps if that fails.
type packer struct {
	*model
	spend func(steps int) bool
	found func([]ringmodel.Group) bool // reports whether to go on

	bins     []bin
	open     int // the bins before this one are in use
	cost     int
	maxCost  int   // the most that a solution may cost
	unplaced []int // by element, the load of the copies still to place
	room     []int // scratch, by element

	queue    []*item  // the copies in the order of placing
	choices  []choice // the place of each copy placed so far
	backjump int      // the last copy that shares in the latest dead end, where the search resumes

	// With a layout, the unions are given.
	layout *bound.Layout
	slack  int // segment-slots beyond those that the shortest routes take
}

// A bin is a group in the making.
type bin struct {
	uses    []int32 // by element, a reference count: the copies that have it, and the layout
	members []int   // the elements of the union
	loads   []int   // by span; without routes there is one
}

// A choice is a place for a copy.
type choice struct {
	bin, route int
	detour     int // in a layout, the hops beyond the fewest
}

func newPacker(in *ringmodel.Instance, spend func(int) bool) *packer {
	m := newModel(in)
	return &packer{model: m, spend: spend, unplaced: make([]int, m.elements), room: make([]int, m.elements)}
}

func (p *packer) reset(maxCost int, found func([]ringmodel.Group) bool) {
	p.found, p.maxCost, p.backjump = found, maxCost, math.MaxInt
	p.bins, p.queue, p.choices, p.open, p.cost = p.bins[:0], p.queue[:0], p.choices[:0], 0, 0
	clear(p.unplaced)
	for _, it := range p.items {
		for _, e := range it.elements {
			p.unplaced[e] += it.count * it.size
		}
	}
}

func (p *packer) addBin() {
	p.bins = append(p.bins, bin{uses: make([]int32, p.elements), loads: make([]int, p.spans)})
	p.spend(100 + p.elements)
}

func (p *packer) enqueue(it *item) {
	for range it.count {
		p.queue = append(p.queue, it)
	}
}

// searchCheaper passes ever cheaper solutions to found, none costing more than
// maxCost. It reports whether it went through them all.
func (p *packer) searchCheaper(maxCost int, found func([]ringmodel.Group) bool) bool {
	const mostCells = 1 << 24
	if p.in.MaxGroups*p.elements > mostCells {
		return false
	}
	p.reset(maxCost, found)
	p.layout = nil
	for _, it := range p.items {
		p.enqueue(it)
	}
	return p.place(0)
}

// into returns a solution within the unions of a layout, or nil.
func (p *packer) packLayout(layout *bound.Layout) (solution []ringmodel.Group) {
	p.reset(0, func(groups []ringmodel.Group) bool {
		solution = groups
		return false
	})
	p.layout, p.open = layout, len(layout.Unions)
	for k, union := range layout.Unions {
		p.addBin()
		for _, e := range union {
			p.hold(&p.bins[k], p.index[e], +1)
		}
	}
	p.maxCost, p.slack = p.cost, p.cost*p.in.G
	items := slices.Clone(p.items)
	for _, it := range items {
		p.slack -= it.count * it.size * p.listPlaces(it)
	}
	if p.slack < 0 {
		return nil
	}
	slices.SortStableFunc(items, func(a, b *item) int { return cmp.Or(b.size-a.size, len(a.places)-len(b.places)) })
	for _, it := range items {
		if p.in.Routed() || it.size != p.unit {
			p.enqueue(it)
		}
	}
	p.place(0)
	return solution
}

// listPlaces lists where a layout lets an item go, the shortest routes first, and
// returns their hops: the segments between the union's elements that they cover.
func (p *packer) listPlaces(it *item) (hops int) {
	it.places = it.places[:0]
	for k := range p.bins {
		b := &p.bins[k]
		if b.lacks(it) > 0 {
			continue
		}
		for route, spans := range it.routes {
			hops := 0
			for _, span := range spans {
				if p.in.Routed() && b.uses[span] > 0 {
					hops++
				}
			}
			it.places = append(it.places, choice{k, route, hops})
		}
	}
	p.spend(30 + 4*len(p.bins) + len(it.places)*(10+p.spans))
	slices.SortStableFunc(it.places, func(a, b choice) int { return a.detour - b.detour })
	hops = it.places[0].detour
	for i := range it.places {
		it.places[i].detour -= hops
	}
	return hops
}

// lacks counts the elements that an item would add to the union.
func (b *bin) lacks(it *item) int {
	n := 0
	for _, e := range it.elements {
		if b.uses[e] == 0 {
			n++
		}
	}
	return n
}

// hold changes the reference count of an element in a bin's union. References
// are dropped in the reverse of the order that they came in.
func (p *packer) hold(b *bin, e int, change int32) {
	b.uses[e] += change
	switch {
	case change > 0 && b.uses[e] == 1:
		b.members = append(b.members, e)
		p.cost++
	case change < 0 && b.uses[e] == 0:
		b.members = b.members[:len(b.members)-1]
		p.cost--
	}
}

// place tries every way to place the copies from the i-th on, and reports whether
// to go on. Equal copies take their places in order, and only the first unused
// bin is tried.
func (p *packer) place(i int) bool {
	if !p.spend(30 + 3*p.cost + 2*p.elements) {
		return false
	}
	if p.cost+p.residualBound() > p.maxCost {
		return true
	}
	if i == len(p.queue) {
		return p.finish()
	}
	it := p.queue[i]
	var from choice
	repeat := i > 0 && p.queue[i-1] == it
	if repeat {
		from = p.choices[i-1]
	}
	if p.layout != nil {
		places := it.places
		if repeat {
			places = places[slices.Index(places, from):]
		}
		for _, c := range places {
			if !p.try(i, c) {
				return false
			}
		}
		return true
	}
	for c := from; c.bin <= p.open && c.bin < p.in.MaxGroups; c.bin, c.route = c.bin+1, 0 {
		if c.bin == len(p.bins) {
			p.addBin()
		}
		for ; c.route < len(it.routes); c.route++ {
			if !p.try(i, c) {
				return false
			}
		}
	}
	return true
}

// try puts the i-th copy in a place, if it fits there, and goes on to the next.
func (p *packer) try(i int, c choice) bool {
	it, b := p.queue[i], &p.bins[c.bin]
	spans, added := it.routes[c.route], b.lacks(it)
	p.spend(10 + 2*len(it.elements) + len(spans))
	if i > p.backjump || p.cost+added > p.maxCost || len(b.members)+added > p.width || c.detour*it.size > p.slack ||
		slices.ContainsFunc(spans, func(span int) bool { return b.loads[span]+it.size > p.in.G }) {
		return true
	}
	p.backjump = math.MaxInt
	book := func(sign int) {
		b := &p.bins[c.bin] // the bins may have moved
		for _, e := range it.elements {
			p.hold(b, e, int32(sign))
			p.unplaced[e] -= sign * it.size
		}
		for _, span := range spans {
			b.loads[span] += sign * it.size
		}
		p.slack -= sign * c.detour * it.size
	}
	open := p.open
	book(+1)
	p.open, p.choices = max(open, c.bin+1), append(p.choices, c)
	goOn := p.place(i + 1)
	p.open, p.choices = open, p.choices[:i]
	book(-1)
	return goOn
}

// residualBound returns a lower bound on the cost still to come: the node count
// of the unplaced load, beyond the room in the bins that already have each element.
func (p *packer) residualBound() int {
	clear(p.room)
	reach := p.in.G
	if p.in.Routed() {
		reach *= 2
	}
	for _, b := range p.bins[:p.open] {
		for _, e := range b.members {
			if p.in.Routed() {
				p.room[e] += reach - b.loads[e] - b.loads[cmp.Or(e, p.spans)-1]
			} else {
				p.room[e] += reach - b.loads[0]
			}
		}
	}
	needed := 0
	for e, load := range p.unplaced {
		if load > p.room[e] {
			needed += (load-p.room[e]-1)/reach + 1
		}
	}
	return needed
}

// finish turns the choices into a solution, if it can, and hands that over.
func (p *packer) finish() bool {
	groups := make([]ringmodel.Group, p.open)
	p.spend(200 + 30*len(p.queue))
	for i, c := range p.choices {
		if g := groups[c.bin]; !p.in.Routed() && len(g) > 0 && g[len(g)-1].Set == p.queue[i].set {
			g[len(g)-1].Count++
		} else {
			groups[c.bin] = append(g, ringmodel.Member{Set: p.queue[i].set, Count: 1, Route: c.route})
		}
	}
	if p.in.Routed() {
		for k, group := range groups {
			if assignSlots(p.in, group, p.spend) {
				continue
			}
			// Copies that came after the group's last can only add to its trouble.
			p.backjump = len(p.choices) - 1
			for p.choices[p.backjump].bin != k {
				p.backjump--
			}
			return p.spend(0)
		}
	} else if p.layout != nil && !p.spread(groups) {
		return true
	}
	p.maxCost = p.cost - 1
	return p.found(slices.DeleteFunc(groups, func(g ringmodel.Group) bool { return len(g) == 0 }))
}

// spread adds the copies of unit size, which a flow places without any search.
func (p *packer) spread(groups []ringmodel.Group) bool {
	amounts, room := make([]int, len(p.in.Sets)), make([]int, len(groups))
	for i, set := range p.in.Sets {
		if set.Size == p.unit {
			amounts[i] = set.Count
		}
	}
	for k := range room {
		room[k] = (p.in.G - p.bins[k].loads[0]) / p.unit
	}
	p.spend(len(amounts) * (50 + 5*len(room)))
	shares, ok := p.layout.Spread(amounts, room)
	for set, byGroup := range shares {
		for k, count := range byGroup {
			if count > 0 {
				groups[k] = append(groups[k], ringmodel.Member{Set: set, Count: count})
			}
		}
	}
	return ok
}
