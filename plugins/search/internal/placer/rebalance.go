package placer

import "math/bits"

// A rebalancing says how rebalance works.
type rebalancing struct {
	offers      int // the copies that are offered a new place after each move
	segmentCost int // the energy of each further segment that they take there
}

// rebalance moves copies without changing how many are unassigned, mostly onto
// fewer segments. That frees room which no ejection would find.
func (p *placer) rebalance() {
	for i := range p.offers {
		p.work += 25
		random := p.rand.Uint64()
		rise := p.heat.FineRise(random)
		route := int(random >> 12 & 1)
		if len(p.queue) > 0 && i%2 == 0 {
			p.swapIn(p.queue[p.rand.IntN(len(p.queue))].set, route, rise)
		} else {
			p.relocate(p.rand.IntN(p.in.MaxGroups), route, rise)
		}
	}
}

// place returns an arc for a set on one route, in a random one of some groups.
func (p *placer) place(s *set, groups uint64, route int) (a arc, ok bool) {
	groups &^= s.barred
	if groups == 0 {
		return arc{}, false
	}
	a.group = p.rand.Bit(groups)
	if p.routed {
		a.segments = p.arcs(s, a.group)[route&1]
	}
	return a, a.segments != 0 || !p.routed
}

// roomOn returns the free slots of some segments of a group, with routes or without.
func (p *placer) roomOn(k int, segments uint64) int32 {
	if p.routed {
		return p.groups[k].free(segments)
	}
	return p.groups[k].room
}

// relocate moves a random member of a group to free room, if the rise in energy
// pays for any further segments.
func (p *placer) relocate(from, route, rise int) {
	members := p.groups[from].members
	if len(members) == 0 {
		return
	}
	j := p.rand.IntN(len(members))
	m := members[j]
	to, ok := p.place(&p.sets[m.set], p.covering(m.ends), route)
	if !ok || to == (arc{from, m.segments}) || (bits.OnesCount64(to.segments)-bits.OnesCount64(m.segments))*p.segmentCost > rise {
		return
	}
	if room := p.roomOn(to.group, to.segments); room >= m.size {
		copies := min(m.copies, room/m.size)
		p.take(from, j, copies)
		p.put(m.set, to.group, to.segments, copies)
	}
}

// swapIn assigns copies of a set in place of others of its size, if the rise in
// energy pays for any further segments.
func (p *placer) swapIn(i int32, route, rise int) {
	s := &p.sets[i]
	if s.unassigned == 0 {
		return
	}
	to, ok := p.place(s, p.covering(s.ends), route)
	if !ok {
		return
	}
	g := &p.groups[to.group]
	blocked, out, longest := to.segments&g.short(s.size), -1, -1
	for j := range g.members {
		if m := &g.members[j]; blocked&^m.segments == 0 && m.size == s.size && m.set != i {
			if length := segmentLength*bits.OnesCount64(m.segments) + p.rand.IntN(lengthNoise); length > longest {
				out, longest = j, length
			}
		}
	}
	p.work += 3 * len(g.members)
	if out < 0 {
		return
	}
	m := g.members[out]
	most := min(m.copies, s.unassigned)
	if p.routed {
		most = min(most, g.free(to.segments&^m.segments)/s.size)
	}
	copies := 1 + int32(p.rand.IntN(int(most)))
	if (bits.OnesCount64(to.segments)-bits.OnesCount64(m.segments))*p.segmentCost+int(copies)*(p.sets[m.set].price-s.price) > rise {
		return
	}
	p.enqueue(m.set)
	p.take(to.group, out, copies)
	p.put(i, to.group, to.segments, copies)
}
