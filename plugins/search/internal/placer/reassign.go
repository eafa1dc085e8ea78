package placer

import "math/bits"

// reassign finds room for the queued sets, the largest first. It reports whether
// the copies left over cost at most so much energy, and stops as soon as they do not.
// Sets that only wait from before the trial look for room in the given groups.
func (p *placer) reassign(groups uint64, allowed int) bool {
	p.search++
	p.saturated = 0
	size := int32(0)
	for next := 0; next < len(p.queue); next++ { //nolint:intrange // the queue grows as sets are displaced
		if p.sized {
			p.bringLargest(next)
		}
		q := p.queue[next]
		s := &p.sets[q.set]
		eligible := p.covering(s.ends)
		p.work += 10
		if eligible == 0 {
			continue // the weight of its pair has paid for it
		}
		if s.unassigned == q.before {
			eligible &= groups
		}
		eligible &^= s.barred
		if q.size != size {
			size, p.saturated = q.size, 0
		}
		if p.routed {
			p.route(q.set, eligible)
		} else {
			p.augment(q.set)
		}
		if s.size > p.smallest {
			p.displaceAll(q.set, eligible)
		}
		allowed -= int(s.unassigned) * s.price
		if allowed < 0 {
			return false
		}
	}
	return allowed >= 0
}

// bringLargest moves the first of the largest sets from some place on in the
// queue to that place.
func (p *placer) bringLargest(place int) {
	rest, best := p.queue[place:], 0
	for i := range rest {
		if rest[i].size > rest[best].size {
			best = i
		}
	}
	rest[0], rest[best] = rest[best], rest[0]
	p.work += 2 * len(rest)
}

// displaceAll assigns what it can of a set's copies in place of smaller ones,
// which are easier to find room for, and queues those.
func (p *placer) displaceAll(i int32, groups uint64) {
	s := &p.sets[i]
	for ; groups != 0 && s.unassigned > 0; groups &= groups - 1 {
		k := bits.TrailingZeros64(groups)
		if !p.routed {
			for s.unassigned > 0 && p.displace(i, k) {
				p.work += 10
			}
			continue
		}
		for _, segments := range p.arcs(s, k) {
			for segments != 0 && s.unassigned > 0 && p.displaceOn(i, arc{k, segments}) {
				p.work += 10
			}
		}
	}
}

// A victim is some copies of a member that are to be unassigned.
type victim struct {
	member int
	copies int32
}

// displace assigns one copy of a set to a group without routes. Smaller copies
// that another group could take give way first.
func (p *placer) displace(i int32, k int) bool {
	s, g := &p.sets[i], &p.groups[k&groupMask]
	need := s.size - g.room
	p.work += 10 + 3*len(g.members)
	smaller := int32(0)
	for j := range g.members {
		if m := &g.members[j]; m.size < s.size {
			smaller += m.size * m.copies
		}
	}
	if smaller < need {
		return false
	}
	for _, movable := range [...]uint64{^(1 << k), everything} {
		for j := len(g.members) - 1; j >= 0 && g.room < s.size; j-- {
			if m := &g.members[j]; m.size < s.size && p.covering(m.ends)&movable != 0 {
				p.enqueue(m.set)
				p.take(k, j, min(m.copies, (s.size-g.room+m.size-1)/m.size))
			}
		}
	}
	p.put(i, k, 0, 1)
	return true
}

// displaceOn assigns one copy of a set to an arc, if the smaller copies that must
// give way are worth little more.
func (p *placer) displaceOn(i int32, a arc) bool {
	s, g := &p.sets[i], &p.groups[a.group&groupMask]
	trial := &p.scratch
	trial.all = g.all
	copy(trial.planes, g.planes)
	blocked, worth := a.segments&g.short(s.size), s.price+s.price/displacementMargin
	p.victims = p.victims[:0]
	p.work += 20 + 3*len(g.members)
	for j := len(g.members) - 1; j >= 0 && blocked != 0; j-- {
		m := &g.members[j]
		if m.size >= s.size || m.segments&blocked == 0 {
			continue
		}
		copies := min(m.copies, (s.size-trial.free(m.segments&blocked)+m.size-1)/m.size)
		worth -= int(copies) * p.sets[m.set].price
		if worth < 0 {
			return false
		}
		p.victims = append(p.victims, victim{j, copies})
		trial.release(m.segments, copies*m.size)
		blocked &= trial.short(s.size)
		p.work += 20 + 4*len(g.planes)
	}
	if blocked != 0 {
		return false
	}
	for _, v := range p.victims {
		p.enqueue(g.members[v.member].set)
		p.take(a.group, v.member, v.copies)
	}
	p.put(i, a.group, a.segments, 1)
	return true
}
