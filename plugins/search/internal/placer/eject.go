package placer

import "math/bits"

// This file assigns copies with routes: to free room, or by an ejection chain of
// depth one. Longer chains cost more than they find.

// An arc is some segments of a group. It has none if it stands for no place.
type arc struct {
	group    int
	segments uint64
}

// arcs returns the segments of a set's two routes in a group that has its ends.
func (p *placer) arcs(s *set, k int) [2]uint64 {
	g := &p.groups[k&groupMask]
	if s.wholeRing {
		return [2]uint64{g.all & s.routes[0], g.all & s.routes[1]}
	}
	inner := g.between(&p.elementsOf[k&groupMask], s.ends)
	return [2]uint64{inner & s.routes[0], g.all &^ inner & s.routes[1]}
}

// vacancy returns the place with room for a copy of a set, among some groups,
// that takes the fewest segments. Each segment has g slots whatever its length,
// so they measure the room that a copy uses.
func (p *placer) vacancy(s *set, groups uint64, but arc) (best arc) {
	fewest := 65
	for ; groups != 0; groups &= groups - 1 {
		k := bits.TrailingZeros64(groups) & groupMask
		short := p.groups[k].short(s.size)
		p.work += 14
		for _, segments := range p.arcs(s, k) {
			if segments&short != 0 || segments == 0 || (arc{k, segments}) == but {
				continue
			}
			if n := bits.OnesCount64(segments); n < fewest {
				fewest, best = n, arc{k, segments}
			}
		}
	}
	return best
}

// fitting returns the copies of a size that an arc has room for.
func (p *placer) fitting(a arc, size int32) int32 {
	return p.groups[a.group&groupMask].free(a.segments) / size
}

// route assigns what it can of a set's copies to some groups that have its ends.
func (p *placer) route(i int32, groups uint64) {
	s := &p.sets[i]
	for s.unassigned > 0 {
		a := p.vacancy(s, groups, arc{})
		if a.segments == 0 {
			break
		}
		copies := s.unassigned
		if copies > 1 {
			copies = min(copies, p.fitting(a, s.size))
		}
		p.put(i, a.group, a.segments, copies)
	}
	for ; groups != 0 && s.unassigned > 0; groups &= groups - 1 {
		k := bits.TrailingZeros64(groups)
		for _, segments := range p.arcs(s, k) {
			for segments != 0 && s.unassigned > 0 && p.eject(i, arc{k, segments}) {
				p.work += 30
			}
		}
	}
}

// eject assigns copies of a set to an arc by moving those of a member to a
// vacancy. The member must lie on all the segments that are short of room.
func (p *placer) eject(i int32, a arc) bool {
	s, g := &p.sets[i], &p.groups[a.group&groupMask]
	blocked := a.segments & g.short(s.size)
	if blocked == 0 {
		p.put(i, a.group, a.segments, min(s.unassigned, p.fitting(a, s.size)))
		return true
	}
	p.work += 15 + 2*len(g.members)
	for j := range g.members {
		m := &g.members[j]
		if blocked&^m.segments != 0 || m.size < s.size {
			continue
		}
		other := &p.sets[m.set]
		if other.triedIn == p.search {
			continue
		}
		p.work += 10
		to := p.vacancy(other, p.covering(m.ends)&^other.barred, arc{a.group, m.segments})
		if to.segments == 0 {
			other.triedIn = p.search
			continue
		}
		copies := min(s.unassigned, m.copies, p.fitting(to, m.size), g.free(a.segments&^m.segments)/s.size)
		if shared := to.segments & a.segments; to.group == a.group && shared != 0 {
			// The member turns round in its group, onto room that is wanted.
			copies = min(copies, int32(int(g.free(shared))/(int(s.size)+int(m.size))))
		}
		if copies == 0 {
			continue
		}
		moved, left := m.set, (copies*s.size+m.size-1)/m.size
		p.take(a.group, j, left)
		p.put(moved, to.group, to.segments, left)
		p.put(i, a.group, a.segments, copies)
		return true
	}
	return false
}
