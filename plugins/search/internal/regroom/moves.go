package regroom

import (
	"math"
	"math/bits"
)

// A kind of move has the share of 256 that ends at its number. All but the first
// add an element to a group.
const (
	dropping     = 32  // remove an element from a group
	adding       = 52  // and nothing else
	replacing    = 150 // and remove another from it
	transferring = 204 // and remove it from another group
	exchanging   = 238 // and that, with a second element going the other way
	// The rest remove any other element from any group.

	// guided is the share of additions that are chosen for an unassigned copy.
	guided = 162
	// switchingOdds is how seldom a move is given the benefit of the doubt that
	// the copies which it leaves without a group can be switched.
	switchingOdds = 4
)

// tryLayout makes one random change to the layout, and undoes it unless the heat allows it.
func (a *annealer) tryLayout() bool {
	a.work += 40
	var buffer [4]spot
	random := a.rand.Uint64()
	move := a.propose(buffer[:0], random)
	if len(move) == 0 {
		return false
	}
	limit, before := a.energy()+a.rise(random), a.totals
	for _, s := range move {
		a.toggle(s)
	}
	kept := a.leastEnergy(move, before) <= limit && a.follow(move, limit)
	if !kept {
		for _, s := range move {
			a.flip(s)
		}
		a.totals = before
	}
	for _, s := range move {
		a.trimCuts(s.group)
	}
	return kept
}

// leastEnergy estimates the best that can come of a change to the layout.
func (a *annealer) leastEnergy(move []spot, before totals) int {
	moves := a.moves
	for i := 0; len(a.homes) > 0 && i < len(move); i++ {
		if s := move[i]; !a.has(s) {
			moves += int(a.anchored[s.group][s.element])
		} else {
			moves -= int(a.homesAt[s.group][s.element])
		}
	}
	uncovered, penalty := a.uncovered, a.pairPenalty
	if len(a.detours) > 0 && a.rand.IntN(switchingOdds) == 0 {
		// Copies of the pairs that have lost their last group may yet be switched.
		uncovered, penalty = max(0, uncovered-(1+a.rand.IntN(a.job.Whole.Slots/2+1))*a.prices.unassigned), min(penalty, before.pairPenalty)
	}
	return a.layoutEnergy() + penalty + uncovered + a.movesEnergy(max(0, moves)) + a.switched*a.prices.switched
}

// follow reassigns the copies after a change to the layout, and reports whether
// the energy is then within a limit. If not, it undoes that. Slots are dear to
// check, so it first sees whether the loads alone allow the change.
func (a *annealer) follow(move []spot, limit int) bool {
	strict := a.strict
	a.strict = false
	if len(a.links) > manyLinks {
		a.hopeless = limit + ejectionsSave
	}
	a.reassign(move)
	a.strict = strict
	if strict && a.energy() <= limit && !a.allFit(a.touched) {
		a.rollBack(0)
		a.reassign(move)
	}
	a.hopeless = math.MaxInt
	return a.conclude(limit)
}

// conclude commits the changes since the last commit if the energy is within a
// limit, and otherwise undoes them. It reports which.
func (a *annealer) conclude(limit int) bool {
	kept := a.energy() <= limit
	if !kept {
		a.rollBack(0)
	}
	a.commit()
	return kept
}

// reassign evicts the copies that a change to the layout leaves without an
// element, and assigns all that it can.
func (a *annealer) reassign(move []spot) {
	var removed, groups uint64
	for _, s := range move {
		groups |= 1 << s.group
		if a.has(s) {
			a.cut(s)
		} else {
			removed |= 1 << s.element
			a.evict(s)
		}
	}
	for i := 0; a.moves > 0 && i < len(move); i++ {
		if s := move[i]; a.has(s) && a.homesAt[s.group][s.element] > 0 {
			a.refillHomes(s)
		}
	}
	a.assign(removed, groups)
}

// propose appends the spots that a random move toggles, or returns none. It
// uses random above the 12 bits that are the heat's.
func (a *annealer) propose(move []spot, random uint64) []spot {
	kind, k := int(random>>12&255), a.anyGroup()
	if kind < dropping {
		return a.removal(move, k)
	}
	if len(a.homes) > 0 && a.moves > 0 && random>>33&15 == 0 {
		return a.reopening(move, kind >= transferring)
	}
	e := int(random >> 48 * uint64(a.elements) >> 16)
	if len(a.pending) > 0 && (int(random>>20&255) < guided || a.elementsOf[k] == 0) {
		l := a.wantedLink()
		near := a.lackingOne(l, random>>28&1)
		if near == 0 || a.elementsOf[k] == 0 || random>>29&15 == 0 {
			return a.additions(move, k, l.elements&^a.elementsOf[k])
		}
		k = a.rand.Bit(near)
		e = lowest(l.elements &^ a.elementsOf[k])
	}
	if a.elementsOf[k] == 0 || a.has(spot{e, k}) {
		return nil
	}

	move = append(move, spot{e, k})
	if kind < adding && !a.crowded(k, 1) {
		return move
	}
	if kind < replacing || a.crowded(k, 1) && (kind < transferring || kind >= exchanging) {
		return a.removal(move, k)
	}
	sources := a.groupsOf[e] &^ a.fixedIn[e]
	if kind >= exchanging || sources == 0 {
		return a.removalUnlessCrowded(move, k)
	}
	other := a.rand.Bit(sources)
	move = append(move, spot{e, other})
	if kind < transferring {
		return move
	}
	if back := a.elementsOf[k] &^ a.fixed[k] &^ a.elementsOf[other]; back != 0 {
		f := a.rand.Bit(back)
		return append(move, spot{f, k}, spot{f, other})
	}
	return nil
}

// reopening appends the spots that a home needs for its copies to come back
// and, if asked, a removal from any group. It returns nil if it finds no such home.
func (a *annealer) reopening(move []spot, remove bool) []spot {
	for range 4 {
		h := &a.homes[a.rand.IntN(len(a.homes))]
		k := int(h.group)
		lacking := a.links[a.arcs[h.arc].link].elements &^ a.elementsOf[k]
		if lacking == 0 || a.open>>k&1 == 0 || a.returnable(h) <= 0 {
			continue
		}
		move = a.additions(move, k, lacking)
		if remove && len(move) > 0 {
			return a.removal(move, a.anyGroup())
		}
		return move
	}
	return nil
}

// anyGroup returns a random group that has room for anything.
func (a *annealer) anyGroup() int { return int(a.active[a.rand.IntN(len(a.active))]) }

// wantedLink returns a random link with unassigned copies, or now and then another
// way to carry them.
func (a *annealer) wantedLink() *link {
	l := &a.links[a.pending[a.rand.IntN(len(a.pending))]]
	if len(l.whole)+len(l.legs) == 0 || a.rand.IntN(4) != 0 {
		return l
	}
	if len(l.whole) > 0 {
		return &a.links[a.detours[l.whole[a.rand.IntN(len(l.whole))]].legs[a.rand.IntN(2)]]
	}
	return &a.links[a.demands[a.detours[l.legs[a.rand.IntN(len(l.legs))]].demand].link]
}

// lackingOne returns the groups that have one end of a link and not the other.
func (a *annealer) lackingOne(l *link, end uint64) uint64 {
	return l.usable & a.groupsOf[l.ends[end]] &^ a.groupsOf[l.ends[1-end]]
}

// crowded reports whether a group would have too many elements with some more.
func (a *annealer) crowded(k, more int) bool {
	most := a.job.Whole.MaxElements
	return most > 0 && bits.OnesCount64(a.elementsOf[k])+more > most
}

// additions appends the spots of some elements in a group, unless they are too many.
func (a *annealer) additions(move []spot, k int, elements uint64) []spot {
	if a.crowded(k, bits.OnesCount64(elements)) {
		return nil
	}
	for ; elements != 0; elements &= elements - 1 {
		move = append(move, spot{lowest(elements), k})
	}
	return move
}

// removal appends a random element that a group can lose, or returns nil if it has none.
func (a *annealer) removal(move []spot, k int) []spot {
	loose := a.elementsOf[k] &^ a.fixed[k]
	if loose == 0 {
		return nil
	}
	return append(move, spot{a.rand.Bit(loose), k})
}

// removalUnlessCrowded appends a removal from any group to an addition to group
// k, or returns nil if k has no room for one more.
func (a *annealer) removalUnlessCrowded(move []spot, k int) []spot {
	if a.crowded(k, 1) {
		return nil
	}
	return a.removal(move, a.anyGroup())
}
