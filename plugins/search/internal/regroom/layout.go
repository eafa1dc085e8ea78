package regroom

import "math/bits"

// An incidence is one element in one group, and costs 1.
type incidence struct{ element, group int }

// A layout says which elements each group has.
type layout struct {
	groupsOf   [2 * width]uint64 // by element, and for anywhere
	elementsOf [width]uint64
	totals

	partners [width]uint64 // the elements that share a class with each
	pairs    [width][width]pair
}

// A pair is two elements, with all the classes that have just those.
type pair struct {
	usable  uint64 // the groups that are usable for any of the classes
	weight  int    // the prices of their copies
	penalty int    // for no group having the pair; see [annealer.setPairPenalties]
}

// The totals are what is known of a layout without assigning any copy.
type totals struct {
	cost, added int
	// uncovered is the weight of the pairs that no group has, whose copies must be
	// unassigned. That is enough to reject most changes.
	uncovered   int
	pairPenalty int // of the same pairs
}

// toggle adds an element to a group, or removes it if it is there, and keeps the totals.
func (a *annealer) toggle(s incidence) {
	e, k := s.element&mask, s.group&mask
	weight, penalty := 0, 0 // of the pairs that depend on this group
	for rest := a.elementsOf[k] & a.partners[e]; rest != 0; rest &= rest - 1 {
		f := lowest(rest)
		if p := &a.pairs[e][f]; (a.groupsOf[e]|1<<k)&a.groupsOf[f]&p.usable == 1<<k && p.weight > 0 {
			weight, penalty = weight+p.weight, penalty+p.penalty
		}
		a.work += 4
	}
	sign := 1 - 2*int(a.groupsOf[e]>>k&1)
	a.cost += sign
	a.added += sign * int(^a.had[k]>>e&1)
	a.uncovered -= sign * weight
	a.pairPenalty -= sign * penalty
	a.flip(s)
}

// flip is toggle without the totals.
func (l *layout) flip(s incidence) {
	l.groupsOf[s.element&mask] ^= 1 << (s.group & mask)
	l.elementsOf[s.group&mask] ^= 1 << (s.element & mask)
}

func (l *layout) has(s incidence) bool { return l.groupsOf[s.element&mask]>>(s.group&mask)&1 != 0 }

// covered reports whether any group can take copies of a pair.
func (l *layout) covered(e, f int) bool {
	return l.groupsOf[e]&l.groupsOf[f]&l.pairs[e][f].usable != 0
}

// addToPair adds weight to the pair of a class, if it has one, and keeps the totals.
func (l *layout) addToPair(of *class, weight int) {
	if !of.pair() {
		return
	}
	e, f := int(of.ends[0]), int(of.ends[1])
	p := &l.pairs[e][f]
	if !l.covered(e, f) {
		l.uncovered += weight
		l.pairPenalty += p.penalty * (min(1, p.weight+weight) - min(1, p.weight))
	}
	p.weight += weight
	l.pairs[f][e].weight = p.weight
}

// eligible returns the groups that can take copies of a class, room aside.
func (l *layout) eligible(of *class) uint64 {
	groups := of.usable & l.groupsOf[of.ends[0]%(2*width)] & l.groupsOf[of.ends[1]%(2*width)]
	for rest := of.others; rest != 0; rest &= rest - 1 {
		groups &= l.groupsOf[lowest(rest)]
	}
	return groups
}

// dropIdle removes the elements that no copy needs.
func (a *annealer) dropIdle() {
	for k := range a.groups {
		idle := a.elementsOf[k] &^ a.fixed[k]
		for _, arc := range a.members[k] {
			idle &^= a.classOf(arc).elements
		}
		for ; idle != 0; idle &= idle - 1 {
			a.toggle(incidence{lowest(idle), k})
		}
	}
}

// segments returns the spans at which a group's segments begin: the stretches
// between its elements, or without routes the one span.
func (a *annealer) segments(group int) uint64 {
	if a.routed {
		return a.elementsOf[group&mask]
	}
	return 1
}

// length returns the number of a group's segments that an arc covers. They measure
// the room that it uses, since each has g slots however many spans it has.
func (a *annealer) length(of *arc, group int) int {
	return bits.OnesCount64(of.spans & a.segments(group))
}
