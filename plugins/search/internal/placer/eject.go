package placer

import "math/bits"

// This file assigns copies by ejection chains of depth one.

// reassign assigns as many copies as it can, in free room or by moving one other
// arc out of the way; longer chains of ejections cost more than they find. It
// tries only the sets that have an element, or a group, that has just changed.
func (p *placer) reassign(elements, groups uint64) {
	p.candidates = p.candidates[:0]
	for _, first := range p.pending {
		ends := p.arcs[first].ends
		if eligible := p.eligible(first); eligible&groups != 0 || eligible != 0 && (elements>>ends[0]|elements>>ends[1])&1 != 0 {
			p.candidates = append(p.candidates, first)
		}
	}
	p.work += 3 * len(p.pending)
	for _, first := range p.candidates {
		p.assignDirectly(first)
		if p.arcs[first].size > 1 {
			p.eachPlace(first, p.displace)
		}
	}
	for i := len(p.pending) - 1; p.sized && i >= 0; i-- {
		p.assignDirectly(p.pending[i])
	}
	p.search++
	for _, first := range p.candidates {
		p.eachPlace(first, p.eject)
	}
}

// eachPlace calls assign with each of a set's arcs and eligible groups, for as
// long as it succeeds and the set has unassigned copies.
func (p *placer) eachPlace(first int32, assign func(arc int32, group int) bool) {
	for groups := p.eligible(first); groups != 0; groups &= groups - 1 {
		for arc := first; arc <= first+1 && p.arcs[arc].spans != 0; arc++ {
			for p.arcs[first].unassigned > 0 && assign(arc, bits.TrailingZeros64(groups)) {
				p.work += 10
			}
		}
	}
}

// segments returns the stretches between a group's elements that an arc covers.
// Each has g slots whatever its length, so they measure the room that it uses.
func (p *placer) segments(arc int32, group int) int {
	return bits.OnesCount64(p.arcs[arc].spans & p.elementsOf[group%Width])
}

// vacancy returns the place with room for a copy of a set that takes the fewest
// segments, other than a given arc in a given group. Its arc is -1 if there is none.
func (p *placer) vacancy(first, butArc int32, butGroup int) (bestArc int32, bestGroup int) {
	fewest, bestArc := Width+1, -1
	for groups := p.eligible(first); groups != 0; groups &= groups - 1 {
		group := bits.TrailingZeros64(groups)
		p.work += 14
		for arc := first; arc <= first+1 && p.arcs[arc].spans != 0; arc++ {
			if p.blocked(&p.arcs[arc], group) != 0 || arc == butArc && group == butGroup {
				continue
			}
			if n := p.segments(arc, group); n < fewest {
				fewest, bestArc, bestGroup = n, arc, group
			}
		}
	}
	return bestArc, bestGroup
}

// fitting returns the copies of an arc that a group has room for.
func (p *placer) fitting(arc int32, group int) int32 {
	return p.free(group, p.arcs[arc].spans) / p.arcs[arc].size
}

// assignDirectly puts a set's unassigned copies where there is room.
func (p *placer) assignDirectly(first int32) {
	for p.arcs[first].unassigned > 0 {
		arc, group := p.vacancy(first, -1, 0)
		if arc < 0 {
			return
		}
		p.move(arc, group, min(p.arcs[first].unassigned, p.fitting(arc, group)))
	}
}

// eject assigns copies of an arc in a group by moving those of another to a
// vacancy. The other must be at least as large, and cover all that blocks the arc.
func (p *placer) eject(arc int32, group int) bool {
	a := &p.arcs[arc]
	blocked := p.blocked(a, group)
	p.work += 10 + 4*len(p.members[group])
	for _, out := range p.members[group] {
		o := &p.arcs[out]
		if blocked&^o.spans != 0 || o.size < a.size || p.failedIn[out/2] == p.search {
			continue
		}
		newArc, newGroup := p.vacancy(out&^1, out, group)
		if newArc < 0 {
			p.failedIn[out/2] = p.search
			continue
		}
		copies := min(p.arcs[arc&^1].unassigned, p.copies[out][group], p.fitting(newArc, newGroup), p.free(group, a.spans&^o.spans)/a.size)
		mark := len(p.log)
		p.move(out, group, -copies)
		p.move(newArc, newGroup, copies)
		// Going the other way round the same group may take the room that was wanted.
		if p.fitting(arc, group) < copies {
			p.rollBack(mark)
			return false
		}
		p.move(arc, group, copies)
		return true
	}
	return false
}

// displace assigns a copy of an arc in place of smaller ones, which are easier to
// assign, of no more slots in all.
func (p *placer) displace(arc int32, group int) bool {
	a, mark, before := &p.arcs[arc], len(p.log), p.unassigned
	blocked := p.blocked(a, group)
	p.work += 10 + 3*len(p.members[group])
	for i := len(p.members[group]) - 1; i >= 0 && blocked != 0; i-- {
		out := p.members[group][i]
		if o := &p.arcs[out]; o.size < a.size && o.spans&blocked != 0 {
			short := a.size - p.free(group, o.spans&blocked)
			p.move(out, group, -min(p.copies[out][group], (short+o.size-1)/o.size))
			blocked = p.blocked(a, group)
		}
	}
	if blocked != 0 || p.unassigned-before > int(a.size) {
		p.rollBack(mark)
		return false
	}
	p.move(arc, group, 1)
	return true
}
