package placer

import "math/bits"

// This file assigns copies without routes, along shortest augmenting paths. A
// path runs over groups: copies enter one, and others leave it for the next, until
// a group has room. With unit sizes that is the Edmonds-Karp maximum flow,
// resumed from the flow before the move. With other sizes it is a heuristic.

// A hop is how a path enters a group.
type hop struct {
	path   uint64 // the groups so far, with this one
	from   int32  // the group before, or -1
	member int32  // of that group, which sends the copies
	copies int32  // for each copy that starts the path
	slots  int32  // of those copies
}

// augment assigns what it can of a set's copies. A search that fails adds the
// groups that it saw to p.saturated, where no later one need look.
func (p *placer) augment(i int32) {
	s := &p.sets[i]
	eligible := p.covering(s.ends)
	for rest := eligible & p.open; rest != 0 && s.unassigned > 0; rest &= rest - 1 {
		k := bits.TrailingZeros64(rest) & groupMask
		if room := p.groups[k].room; room >= s.size {
			p.put(i, k, 0, min(s.unassigned, room/s.size))
		}
	}
	for s.unassigned > 0 && eligible&^p.saturated != 0 {
		end := p.findPath(eligible&^p.saturated, s.size)
		if end < 0 {
			return
		}
		p.push(i, end)
	}
}

// findPath searches breadth first from some groups that a copy of a size may
// enter. It returns the last group of a path, or -1.
func (p *placer) findPath(first uint64, size int32) int {
	var queue [MaxGroups]uint8
	seen, queued := p.saturated|first, 0
	for rest := first; rest != 0; rest &= rest - 1 {
		k := bits.TrailingZeros64(rest) & groupMask
		p.hops[k] = hop{path: 1 << k, from: -1, copies: 1, slots: size}
		if p.groups[k].room >= size {
			return k
		}
		queue[queued&groupMask] = uint8(k)
		queued++
	}
	for next := 0; next < queued; next++ {
		k := int(queue[next&groupMask] & groupMask)
		g, path := &p.groups[k], p.hops[k].path
		need := p.hops[k].slots - g.room
		p.work += 15 + 3*len(g.members)
		for j := range g.members {
			m := &g.members[j]
			onward := p.covering(m.ends) & (^seen | p.open&^path)
			if onward == 0 || m.copies*m.size < need {
				continue
			}
			h := hop{from: int32(k), member: int32(j), copies: 1, slots: m.size}
			if m.size < need {
				h.copies = (need + m.size - 1) / m.size
				h.slots *= h.copies
			}
			for ; onward != 0; onward &= onward - 1 {
				to := bits.TrailingZeros64(onward) & groupMask
				h.path = path | 1<<to
				p.work += 8
				if p.groups[to].room >= h.slots {
					p.hops[to] = h
					return to
				}
				if seen>>to&1 == 0 {
					seen |= 1 << to
					p.hops[to], queue[queued&groupMask] = h, uint8(to)
					queued++
				}
			}
		}
	}
	p.saturated = seen
	return -1
}

// push sends as many of a set's copies along a path as it has room for.
func (p *placer) push(i int32, end int) {
	times, leaving := p.sets[i].unassigned, int32(0)
	for k := int32(end); k >= 0; k = p.hops[k].from {
		h := &p.hops[k]
		if h.slots > leaving {
			times = min(times, p.groups[k].room/(h.slots-leaving))
		}
		if h.from >= 0 {
			times = min(times, p.groups[h.from].members[h.member].copies/h.copies)
		}
		leaving = h.slots
	}
	for ; p.hops[end].from >= 0; end = int(p.hops[end].from) {
		h := &p.hops[end]
		moved := p.groups[h.from].members[h.member].set
		p.take(int(h.from), int(h.member), times*h.copies)
		p.put(moved, end, 0, times*h.copies)
	}
	p.put(i, end, 0, times)
}

// findCuts stores the two extreme minimum cuts of a maximum flow: the groups that
// unassigned copies can reach, and those from which no copy can reach any room.
// The first foresees what an added element gains, the second what a removed one loses.
func (p *placer) findCuts() {
	var exits [MaxGroups]uint64
	closed := (1<<p.in.MaxGroups - 1) &^ p.open &^ p.saturated
	for rest := closed; rest != 0; rest &= rest - 1 {
		k := bits.TrailingZeros64(rest) & groupMask
		for j := range p.groups[k].members {
			exits[k] |= p.covering(p.groups[k].members[j].ends)
			if exits[k]&p.open != 0 {
				break
			}
			p.work += 2
		}
		p.work += 15
	}
	for before := uint64(0); closed != before; {
		before = closed
		for rest := closed; rest != 0; rest &= rest - 1 {
			closed &^= rest & -rest &^ uint64(ifZero(exits[bits.TrailingZeros64(rest)&groupMask]&^(closed|p.saturated)))
		}
	}
	p.cuts = [2]uint64{p.saturated, p.saturated | closed}
}
