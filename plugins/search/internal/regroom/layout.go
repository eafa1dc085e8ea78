package regroom

import "math/bits"

// A spot is an element in a group.
type spot struct{ element, group int }

// A layout says which elements each group has.
type layout struct {
	groupsOf   [2 * width]uint64 // by element, and for anywhere
	elementsOf [width]uint64
	totals

	partners [width]uint64 // the elements that share a link with each
	pairs    [width][width]pair
}

// A pair is two elements, with all their links.
type pair struct {
	usable  uint64 // as of a link
	weight  int    // the prices of their copies
	penalty int    // for no group having the pair; see [annealer.reweigh]
}

// The totals are what is known of a layout without assigning any copy.
type totals struct {
	cost, added int
	// uncovered is the weight of the pairs that no group has, whose copies must be
	// unassigned. That is enough to reject most moves.
	uncovered   int
	pairPenalty int
}

// toggle adds an element to a group, or removes it if it is there, and keeps the totals.
func (a *annealer) toggle(s spot) {
	e, k := s.element%width, s.group%width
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
func (l *layout) flip(s spot) {
	l.groupsOf[s.element%width] ^= 1 << (s.group % width)
	l.elementsOf[s.group%width] ^= 1 << (s.element % width)
}

func (l *layout) has(s spot) bool { return l.groupsOf[s.element%width]>>(s.group%width)&1 != 0 }

// covered reports whether any group can take copies of a pair.
func (l *layout) covered(e, f int) bool {
	return l.groupsOf[e]&l.groupsOf[f]&l.pairs[e][f].usable != 0
}

// addToPair adds weight to the pair of a link, if it has one, and keeps the totals.
func (l *layout) addToPair(of *link, weight int) {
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

// eligible returns the groups that can take copies of a link, room aside.
func (l *layout) eligible(of *link) uint64 {
	groups := of.usable & l.groupsOf[of.ends[0]%(2*width)] & l.groupsOf[of.ends[1]%(2*width)]
	for rest := of.others; rest != 0; rest &= rest - 1 {
		groups &= l.groupsOf[lowest(rest)]
	}
	return groups
}

// reprice sets the price of each link from a function of it, and brings the sums up to date.
func (a *annealer) reprice(price func(*link) int) {
	for i := range a.links {
		l := &a.links[i]
		change := price(l) - l.price
		l.price += change
		a.shortfall += change * int(l.unassigned)
		a.addToPair(l, change*int(l.copies))
	}
	a.work += 20 * len(a.links)
}

// reweigh raises the penalties of the pairs that no group has, and lets the
// others decay to the least, as in the breakout method.
func (a *annealer) reweigh(least, raise int) {
	a.pairPenalty = 0
	for e := range a.elements {
		for rest := a.partners[e] >> e << e; rest != 0; rest &= rest - 1 {
			f := lowest(rest)
			p := &a.pairs[e][f]
			p.penalty = least + max(0, p.penalty-least)*9/10
			if p.weight > 0 && !a.covered(e, f) {
				p.penalty += raise
				a.pairPenalty += p.penalty
			}
			a.pairs[f][e].penalty = p.penalty
			a.work += 5
		}
	}
}

// groupsInUse returns the number of groups that the whole solution is charged for.
func (a *annealer) groupsInUse() int {
	return a.otherGroups + bits.OnesCount64(a.used|a.permanent)
}
