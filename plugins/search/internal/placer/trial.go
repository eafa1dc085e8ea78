package placer

import (
	"math"
	"math/bits"
)

// try draws a burst of moves, and makes those that the heat allows. Most fail,
// so the tests go from the cheapest to the dearest.
func (p *placer) try() {
	p.work += 20 * burst
	kind, guided := p.rand.IntN(256), p.rand.IntN(256) < guidedUpTo
	var m move
	for range burst {
		random := p.rand.Uint64()
		estimate, ok := p.propose(&m, kind, guided, random)
		rise := p.heat.FineRise(random)
		if !ok || estimate > rise+p.shortfall {
			continue
		}
		if m.outs == 0 || p.rand.IntN(patience+int(*p.failuresOf(m.out[0]))) < patience {
			p.apply(&m, rise)
		}
	}
}

// apply makes a move unless it raises the energy by more than so much, and
// reports whether it did.
func (p *placer) apply(m *move, rise int) bool {
	var touched uint64
	for _, s := range m.in[:m.ins] {
		touched |= 1 << (s.group & groupMask)
	}
	for _, s := range m.out[:m.outs] {
		touched |= 1 << (s.group & groupMask)
	}
	c := change{energy: (m.ins - m.outs) * unit}
	for _, s := range m.out[:m.outs] {
		p.weigh(&c, s, 1)
	}
	for _, s := range m.in[:m.ins] {
		p.weigh(&c, s, -1)
	}
	// What the move saves, with what the heat allows, pays for covered copies
	// that find no room.
	allowed := p.shortfall + rise - c.energy
	accepted := p.leastShortfall(&c, touched) <= allowed && p.attempt(m, touched, allowed)
	for _, s := range m.in[:m.ins] {
		p.flip(s)
	}
	for _, s := range m.out[:m.outs] {
		p.flip(s)
	}
	if !accepted {
		return false
	}
	for _, s := range m.out[:m.outs] {
		p.work += p.commit(s)
		p.forget(s)
	}
	for _, s := range m.in[:m.ins] {
		p.work += p.commit(s)
		p.forget(s)
	}
	p.settle()
	return true
}

func (p *placer) failuresOf(s incidence) *int32 { return &p.failures[s.group*p.n+s.element] }

// forget gives the incidences near one that has changed a fresh chance.
func (p *placer) forget(s incidence) {
	for _, e := range p.elementList[s.group] {
		p.failures[s.group*p.n+int(e)] = 0
	}
	for _, k := range p.groupList[s.element] {
		p.failures[int(k)*p.n+s.element] /= 2
	}
}

// A change is what a move does, as far as is known without assigning any copy.
type change struct {
	energy int // of the cost and the uncovered pairs
	// confined is, for each of the cuts, the rise in the slots of the covered
	// pairs that no group outside the cut has.
	confined [2]int
}

// weigh flips an incidence, and adds the effect to a change. The sign is 1 for a
// removal and -1 for an addition.
func (p *placer) weigh(c *change, s incidence, sign int) {
	e, bit := s.element&elementMask, uint64(1)<<(s.group&groupMask)
	others, row := p.groupsOf[e]&^bit, p.cells[e*p.n:]
	var weight, alone, inFirst, inSecond int // of the pairs that depend on this group
	for w := range p.words {
		pairs := p.elementsOf[s.group&groupMask][w] & p.partners[e][w]
		p.work += 10 + 3*bits.OnesCount64(pairs)
		for ; pairs != 0; pairs &= pairs - 1 {
			f := w*64 + bits.TrailingZeros64(pairs)
			elsewhere, slots := others&p.groupsOf[f&elementMask], int(row[f].slots)
			weight += row[f].weight & ifZero(elsewhere)
			alone += slots & ifZero(elsewhere)
			inFirst += slots & ifZero(elsewhere&^p.cuts[0])
			inSecond += slots & ifZero(elsewhere&^p.cuts[1])
		}
	}
	c.energy += sign * weight
	c.confined[0] += sign * (inFirst&ifZero(p.cuts[0]&bit) - alone)
	c.confined[1] += sign * (inSecond&ifZero(p.cuts[1]&bit) - alone)
	p.flip(s)
}

// leastShortfall returns an energy that the covered copies without room will
// reach after a move. In a maximum flow that follows from Hall's condition on
// the cuts. With routes it is that of the sets which the move does nothing for.
func (p *placer) leastShortfall(c *change, touched uint64) (energy int) {
	switch {
	case p.exact:
		return max(0, p.shortfall+max(c.confined[0], c.confined[1])*p.sets[0].price)
	case p.routed:
		for _, i := range p.pending {
			s := &p.sets[i]
			covering := p.covering(s.ends)
			energy += int(s.unassigned) * s.price & ifZero(covering&touched) &^ ifZero(covering)
		}
		p.work += 3 * len(p.pending)
	}
	return energy
}

// attempt reassigns the copies after a move whose incidences have been flipped. It
// undoes that, and returns false, if those without room cost more than allowed.
func (p *placer) attempt(m *move, touched uint64, allowed int) bool {
	p.begin()
	for _, s := range m.out[:m.outs] {
		p.evict(s)
	}
	if p.routed {
		p.resegment(m)
	}
	for _, s := range m.in[:m.ins] {
		p.enqueueCovered(s)
	}
	for _, i := range p.pending {
		s := &p.sets[i]
		if covering := p.covering(s.ends); !p.routed || covering&touched != 0 {
			p.enqueue(i)
		} else if covering != 0 && s.queuedIn != p.trial {
			allowed -= int(s.unassigned) * s.price
		}
	}
	p.work += 40 + 5*len(p.pending)
	if p.reassign(touched, allowed) {
		return true
	}
	if m.outs > 0 {
		*p.failuresOf(m.out[0])++
	}
	p.undo()
	return false
}

// resegment cuts the ring anew in the groups of a move whose incidences have been flipped.
func (p *placer) resegment(m *move) {
	// The ranks are those among the elements that a group has at the time.
	for _, s := range m.in[:m.ins] {
		p.flip(s)
	}
	for _, s := range m.out[:m.outs] {
		g, e := p.edit(s.group), uint16(s.element)
		g.join(e, g.rank(&p.elementsOf[s.group], e))
		p.work += 20 + len(g.members)
	}
	for _, s := range m.in[:m.ins] {
		p.cut(s)
		p.flip(s)
	}
}

// cut splits the segment of a group in which a new element lies.
func (p *placer) cut(s incidence) {
	g, e := p.edit(s.group), uint16(s.element)
	g.split(e, g.rank(&p.elementsOf[s.group], e), p.in.G)
	p.work += 20 + len(g.members)
}

// enqueueCovered queues the sets of the pairs that a new incidence alone covers.
func (p *placer) enqueueCovered(s incidence) {
	others := p.groupsOf[s.element] &^ (1 << s.group)
	for w := range p.words {
		for rest := p.elementsOf[s.group][w] & p.partners[s.element][w]; rest != 0; rest &= rest - 1 {
			p.work += 4
			if f := w*64 + bits.TrailingZeros64(rest); others&p.groupsOf[f&elementMask] == 0 {
				for _, i := range p.pairs[p.cells[s.element*p.n+f].pair].sets {
					p.enqueue(i)
				}
			}
		}
	}
}

// settle follows a trial that stands. It improves the assignment as a whole,
// and records it if it is a solution.
func (p *placer) settle() {
	p.listPending()
	if p.exact {
		p.findCuts()
	} else {
		p.requeue()
		p.rebalance()
		p.reassign(everything, math.MaxInt)
		p.listPending()
	}
	if p.complete() {
		p.record()
	}
}

// requeue begins a trial with the pending sets.
func (p *placer) requeue() {
	p.begin()
	for _, i := range p.pending {
		p.enqueue(i)
	}
}

// listPending brings the pending sets and their energy up to date after a trial.
func (p *placer) listPending() {
	for _, i := range p.pending {
		p.enqueue(i)
	}
	p.stale |= p.changed
	p.pending, p.shortfall = p.pending[:0], 0
	for _, q := range p.queue {
		if s := &p.sets[q.set]; s.unassigned > 0 && p.covering(s.ends) != 0 {
			p.pending = append(p.pending, q.set)
			p.shortfall += int(s.unassigned) * s.price
		}
	}
	p.work += 6 * len(p.queue)
}
