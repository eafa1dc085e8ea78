package ilp

import (
	"cmp"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
)

func (p *program) addUnion(factor, group int) {
	for _, e := range p.elements {
		p.add(factor, has(e, group))
	}
}

// addEverywhere adds the variables of a piece in all the groups.
func (p *program) addEverywhere(factor int, c *piece) {
	for k := range p.groups {
		p.add(factor, p.puts(c, k)...)
	}
}

// reach returns the most copies of a size that one group brings to one element.
func (p *program) reach(size int) int {
	if p.in.Routed() {
		return p.in.G / size * 2
	}
	return p.in.G / size
}

// demands places every copy, whole or by its first leg. The node counts follow
// from the other rows, but solvers are slow to see it.
func (p *program) demands() {
	for i, c := range p.pieces {
		if c.member.Leg.End == 0 {
			p.begin("copies_%s", c.id)
		}
		if c.member.Leg.End != 2 {
			p.addEverywhere(1, c)
		}
		if i+1 == len(p.pieces) || p.pieces[i+1].member.Leg.End == 0 {
			p.end("= %d", c.Count*c.unitsPerCopy)
		}
	}
	for _, e := range p.elements {
		load := 0
		for _, c := range p.piecesAt[e] {
			if c.member.Leg.End == 0 {
				load += c.Count * c.Size
			}
		}
		p.begin("count_%d", e)
		for k := range p.groups {
			p.add(1, has(e, k))
		}
		p.end(">= %d", (load+p.reach(1)-1)/p.reach(1))
	}
}

// switching gives each first leg a second, and keeps the budget of switched slots.
func (p *program) switching() {
	var firstLegs []*piece
	for i, c := range p.pieces {
		if c.member.Leg.End == 1 {
			firstLegs = append(firstLegs, c)
			p.begin("pair_%d_%d", c.member.Set, c.member.Leg.Hub)
			p.addEverywhere(1, c)
			p.addEverywhere(-1, p.pieces[i+1])
			p.end("= 0")
		}
	}
	if p.in.MaxSwitched != nil && len(firstLegs) > 0 {
		p.begin("switched")
		for _, c := range firstLegs {
			p.addEverywhere(c.unitSize, c)
		}
		p.end("<= %d", *p.in.MaxSwitched)
	}
}

// staying lets an existing copy stay only if its set has every part of it in
// place, and keeps the budget of moves.
func (p *program) staying() {
	if len(p.existing) == 0 {
		return
	}
	for n, legs := range p.existing {
		for _, leg := range legs {
			m, c := leg.member, p.newPiece(leg.member)
			if !p.in.Routed() {
				m.Route = 0
			}
			slots := m.Scatter.All()
			for len(slots) < c.unitsPerCopy {
				slots = append(slots, m.Slot+len(slots)*c.unitSize)
			}
			for _, slot := range slots {
				p.begin("place_%d_%d_%d", n, m.Leg.End, slot)
				p.add(1, stay(n))
				p.add(-1, c.at(leg.group, slot-1, m.Route))
				p.end("<= 0")
			}
		}
	}
	keepable := 0
	for i, existed := range p.existed() {
		keepable += min(existed, p.in.Sets[i].Count)
	}
	p.begin("moves")
	for n := range p.existing {
		p.add(1, stay(n))
	}
	p.end(">= %d", max(0, keepable-p.in.Existing.MaxMoves))
}

// fixing keeps as many existing copies of each fixed set in place as the set still has.
func (p *program) fixing() {
	stays := make([][]string, len(p.in.Sets))
	for n, legs := range p.existing {
		stays[legs[0].member.Set] = append(stays[legs[0].member.Set], stay(n))
	}
	for i, s := range p.in.Sets {
		if s.Fixed && len(stays[i]) > 0 {
			p.begin("fixed_%d", i)
			p.add(1, stays[i]...)
			p.end(">= %d", min(len(stays[i]), s.Count))
		}
	}
}

// links puts the elements of a group's copies in its union, piece by piece and,
// for a tighter relaxation, for the whole load at each element.
func (p *program) links(k int) {
	for _, e := range p.elements {
		for _, c := range p.piecesAt[e] {
			p.begin("link_%s_%d_%d", c.id, e, k)
			p.add(1, p.puts(c, k)...)
			p.add(-min(c.Count, p.reach(c.Size))*c.unitsPerCopy, has(e, k))
			p.end("<= 0")
		}
		p.begin("reach_%d_%d", e, k)
		for _, c := range p.piecesAt[e] {
			p.add(c.unitSize, p.puts(c, k)...)
		}
		p.add(-p.reach(1), has(e, k))
		p.end("<= 0")
	}
}

// wholeCopies keeps the parts of each scattered copy in one group, on one route.
func (p *program) wholeCopies(k int) {
	for _, c := range p.pieces {
		for route := 0; route < len(c.ways()) && c.unitsPerCopy > 1; route++ {
			copies := c.copies(k, route)
			p.copyVariables = append(p.copyVariables, copies)
			p.begin("parts_%s_%d", c.in(k), route)
			for slot := 0; slot+c.unitSize <= p.slots; slot += c.unitSize {
				p.add(1, c.at(k, slot, route))
			}
			p.add(-c.unitsPerCopy, copies)
			p.end("= 0")
		}
	}
}

// A crossing is a piece, and a route of it that covers some span.
type crossing struct {
	*piece
	route int
}

// capacity keeps a group to g slots or, where copies are given slots, each slot to
// one copy on each span. Two routes that overlap share the first span of one of them.
func (p *program) capacity(k int) {
	if !p.in.Slotted() {
		p.begin("load_%d", k)
		for _, c := range p.pieces {
			p.add(c.Size, p.puts(c, k)...)
		}
		p.add(-p.in.G, used(k))
		p.end("<= 0")
		return
	}
	spans := []int{0}
	if p.in.Routed() {
		spans = p.elements
	}
	for _, span := range spans {
		crossings := p.crossings(span)
		for slot := 0; slot < p.slots && len(crossings) > 0; slot++ {
			p.begin("slot_%d_%d_%d", k, slot+1, span)
			p.addCovering(crossings, k, slot)
			p.add(-1, used(k))
			p.end("<= 0")
		}
		if len(p.smallSizes) > 1 {
			p.blocks(crossings, k, span)
		}
	}
}

func (p *program) crossings(span int) (crossings []crossing) {
	covers := func(r ringmodel.Route) bool {
		return !p.in.Routed() || (span-r.Start+p.in.Universe)%p.in.Universe < r.Length
	}
	for _, c := range p.pieces {
		for route, r := range c.ways() {
			if covers(r) {
				crossings = append(crossings, crossing{c, route})
			}
		}
	}
	return crossings
}

// addCovering adds the variables of the crossings that would take one slot of a group.
func (p *program) addCovering(crossings []crossing, k, slot int) {
	for _, c := range crossings {
		if first := slot - slot%c.unitSize; first+c.unitSize <= p.slots {
			p.add(1, c.at(k, first, c.route))
		}
	}
}

// blocks gives each block of a group, on one span, to at most one of the sizes that
// are smaller than it. A larger part fills whole blocks, and so needs no row.
func (p *program) blocks(crossings []crossing, k, span int) {
	for _, size := range p.smallSizes {
		ofSize := slices.DeleteFunc(slices.Clone(crossings), func(c crossing) bool { return c.unitSize != size })
		for slot := 0; slot+size <= p.slots; slot += size {
			p.begin("size_%d_%d_%d_%d", k, slot+1, span, size)
			p.addCovering(ofSize, k, slot)
			p.add(-1, block(k, slot/p.in.Block, span, size))
			p.end("<= 0")
		}
	}
	for b := 0; b*p.in.Block < p.slots; b++ {
		p.begin("unmixed_%d_%d_%d", k, b, span)
		for _, size := range p.smallSizes {
			p.blockVariables = append(p.blockVariables, block(k, b, span, size))
			p.add(1, block(k, b, span, size))
		}
		p.end("<= 1")
	}
}

// quotas keeps the copies and legs of a group within its capacities. For a tighter
// relaxation, a quota at an element has no capacity in a group that lacks the element.
func (p *program) quotas(k int) {
	for q, pieces := range p.piecesUsing {
		capacity, open := p.in.Capacity(k, q), used(k)
		if p.mostUses(q) <= capacity {
			continue
		}
		if at := p.in.Quotas[q].Element; at != nil {
			open = has(*at, k)
		}
		p.begin("quota_%d_%d", q, k)
		for _, c := range pieces {
			p.add(1, p.wholes(c, k)...)
		}
		p.add(-capacity, open)
		p.end("<= 0")
	}
}

// limits caps a group's union, and keeps in it the elements that may not retire.
// The new groups are ordered by their unions to break symmetry.
func (p *program) limits(k int) {
	p.begin("union_%d", k)
	p.addUnion(1, k)
	p.add(-cmp.Or(p.in.MaxElements, len(p.elements)), used(k))
	p.end("<= 0")
	if k < len(p.oldGroups) && !p.in.Existing.Retire {
		for _, e := range p.oldGroups[k].Elements {
			p.begin("keep_%d_%d", e, k)
			p.add(1, has(e, k))
			p.end("= 1")
		}
	}
	if k > len(p.oldGroups) && len(p.elements) > 0 {
		p.begin("order_%d", k)
		p.addUnion(1, k-1)
		p.addUnion(-1, k)
		p.end(">= 0")
	}
	if k == p.groups-1 && p.in.MaxGroups > 0 && p.groups > p.in.MaxGroups {
		p.begin("groups")
		for group := range p.groups {
			p.add(1, used(group))
		}
		p.end("<= %d", p.in.MaxGroups)
	}
}
