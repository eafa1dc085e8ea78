package placer

import "math/bits"

// The kinds of move, each with the upper end of its share of 256.
const (
	dropUpTo     = 32  // remove an element from a group
	addUpTo      = 52  // add one
	replaceUpTo  = 150 // add one in place of another
	transferUpTo = 204 // take one from another group
	exchangeUpTo = 238 // swap one for another between two groups
	// The rest add one and remove any other.

	// guidedUpTo is the share of additions that are chosen to assign an unassigned copy.
	guidedUpTo = 162
)

// propose appends the spots that a random move toggles, or none. It uses random
// above the 12 bits that are the Metropolis rule's.
func (p *placer) propose(move []spot, random uint64) []spot {
	kind, guided := int(random>>12&255), int(random>>20&255) < guidedUpTo
	group := int(random >> 32 & 0xffff * uint64(p.in.MaxGroups) >> 16)
	if kind < dropUpTo {
		return p.anyOf(move, group)
	}

	element := int(random >> 48 * uint64(p.in.Universe) >> 16)
	if len(p.pending) > 0 && (guided || p.elementsOf[group] == 0) {
		ends := p.arcs[p.pending[p.rand.IntN(len(p.pending))]].ends
		have, lack := int(ends[random>>28&1]), int(ends[^random>>28&1])
		if p.elementsOf[group] == 0 {
			return append(move, spot{have, group}, spot{lack, group})
		}
		if near := p.groupsOf[have] &^ p.groupsOf[lack]; near != 0 {
			element, group = lack, p.rand.Bit(near)
		}
	}
	elements := p.elementsOf[group]
	if elements == 0 || elements>>element&1 != 0 {
		return nil
	}

	move = append(move, spot{element, group})
	full := bits.OnesCount64(elements) >= p.maxElements
	switch {
	case kind >= transferUpTo && kind < exchangeUpTo && p.groupsOf[element] != 0:
		other := p.rand.Bit(p.groupsOf[element])
		if elements&^p.elementsOf[other] == 0 {
			return nil
		}
		back := p.rand.Bit(elements &^ p.elementsOf[other])
		return append(move, spot{element, other}, spot{back, group}, spot{back, other})
	case full || kind >= addUpTo && kind < replaceUpTo:
		return p.anyOf(move, group)
	case kind < addUpTo || p.groupsOf[element] == 0:
		return move
	case kind < transferUpTo:
		return append(move, spot{element, p.rand.Bit(p.groupsOf[element])})
	}
	return p.anyOf(move, p.rand.IntN(p.in.MaxGroups))
}

// anyOf appends a random element of a group, or returns nil if it has none.
func (p *placer) anyOf(move []spot, group int) []spot {
	if p.elementsOf[group] == 0 {
		return nil
	}
	return append(move, spot{p.rand.Bit(p.elementsOf[group]), group})
}
