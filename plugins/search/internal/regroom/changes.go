package regroom

import (
	"math"
	"math/bits"
)

// This file changes the layout. A change is a list of incidences to toggle; the
// word "move" is kept for an existing copy that leaves its place.

// tryLayout makes one random change to the layout, and undoes it unless the heat allows it.
func (a *annealer) tryLayout() bool {
	a.work += 40
	var buffer [4]incidence
	random := a.rand.Uint64()
	change := a.propose(buffer[:0], random)
	if len(change) == 0 {
		return false
	}
	limit, before := a.energy()+a.heat.FineRise(random), a.totals
	for _, s := range change {
		a.toggle(s)
	}
	if a.leastEnergy(change, before) <= limit && a.follow(change, limit) {
		return true
	}
	for _, s := range change {
		a.flip(s)
	}
	a.totals = before
	return false
}

// leastEnergy estimates the best that can come of a change that has been toggled.
func (a *annealer) leastEnergy(change []incidence, before totals) int {
	moves := a.moves
	for i := 0; len(a.oldPlaces) > 0 && i < len(change); i++ {
		if s := change[i]; !a.has(s) {
			moves += int(a.unmovedAt[s.group][s.element])
		} else {
			moves -= int(a.oldCopiesAt[s.group][s.element])
		}
	}
	uncovered, penalty := a.uncovered, a.pairPenalty
	if len(a.paths) > 0 && a.rand.IntN(switchingOdds) == 0 {
		// Up to half a group of the copies that have lost their last group may yet be switched.
		saved := (1 + a.rand.IntN(a.job.Whole.Slots/2+1)) * a.prices.unassigned
		uncovered, penalty = max(0, uncovered-saved), min(penalty, before.pairPenalty)
	}
	return a.energyWith(penalty+uncovered, max(0, moves))
}

// follow reassigns the copies after a change to the layout, and reports whether
// the energy is then within a limit. If not, it undoes that. Slots are dear to
// check, so it first sees whether the loads alone allow the change.
func (a *annealer) follow(change []incidence, limit int) bool {
	strict := a.strict
	a.strict = false
	if len(a.classes) > manyClasses {
		a.hopeless = limit + ejectionsSave
	}
	a.reassign(change)
	a.strict = strict
	if strict && a.energy() <= limit && !a.allFit(a.touched) {
		a.rollBack(0)
		a.reassign(change)
	}
	a.hopeless = math.MaxInt
	return a.conclude(limit)
}

// reassign evicts the copies that a change to the layout leaves without an
// element, and assigns all that it can.
func (a *annealer) reassign(change []incidence) {
	var removed, groups uint64
	for _, s := range change {
		groups |= 1 << s.group
		if !a.has(s) {
			removed |= 1 << s.element
			a.evict(s)
		}
	}
	for i := 0; a.moves > 0 && i < len(change); i++ {
		if s := change[i]; a.has(s) && a.oldCopiesAt[s.group][s.element] > 0 {
			a.refill(s)
		}
	}
	a.assign(removed, groups)
}

// propose appends the incidences of a random change, or returns none. It uses
// random above the 12 bits that are the Metropolis rule's.
func (a *annealer) propose(change []incidence, random uint64) []incidence {
	kind, k := int(random>>12&255), a.anyGroup()
	if kind < dropUpTo {
		return a.removal(change, k)
	}
	if len(a.oldPlaces) > 0 && a.moves > 0 && random>>33%reopeningOdds == 0 {
		return a.reopening(change, kind >= transferUpTo)
	}
	e := int(random >> 48 * uint64(a.elements) >> 16)
	if len(a.pending) > 0 && (int(random>>20&255) < guidedUpTo || a.elementsOf[k] == 0) {
		c, end := a.wantedClass(), random>>28&1
		near := c.usable & a.groupsOf[c.ends[end]] &^ a.groupsOf[c.ends[1-end]] // the groups that lack just the other end
		if near == 0 || a.elementsOf[k] == 0 || random>>29%addBothOdds == 0 {
			return a.additions(change, k, c.elements&^a.elementsOf[k])
		}
		k = a.rand.Bit(near)
		e = lowest(c.elements &^ a.elementsOf[k])
	}
	if a.elementsOf[k] == 0 || a.has(incidence{e, k}) {
		return nil
	}

	change = append(change, incidence{e, k})
	sources, crowded := a.groupsOf[e]&^a.fixedIn[e], a.crowded(k, 1)
	exchanging := kind >= transferUpTo && kind < exchangeUpTo && sources != 0
	switch {
	case kind < addUpTo && !crowded:
		return change
	case kind < replaceUpTo || crowded && !exchanging:
		return a.removal(change, k)
	case kind >= exchangeUpTo || sources == 0:
		return a.removal(change, a.anyGroup())
	}
	other := a.rand.Bit(sources)
	change = append(change, incidence{e, other})
	if !exchanging {
		return change
	}
	if back := a.elementsOf[k] &^ a.fixed[k] &^ a.elementsOf[other]; back != 0 {
		f := a.rand.Bit(back)
		return append(change, incidence{f, k}, incidence{f, other})
	}
	return nil
}

// reopening appends the incidences that an old place needs for its copies to come back
// and, if asked, a removal from any group. It returns nil if it finds no such place.
func (a *annealer) reopening(change []incidence, remove bool) []incidence {
	for range reopeningDraws {
		p := &a.oldPlaces[a.rand.IntN(len(a.oldPlaces))]
		k := int(p.group)
		lacking := a.classOf(p.arc).elements &^ a.elementsOf[k]
		if lacking == 0 || a.open>>k&1 == 0 || a.returnable(p) <= 0 {
			continue
		}
		change = a.additions(change, k, lacking)
		if remove && len(change) > 0 {
			return a.removal(change, a.anyGroup())
		}
		return change
	}
	return nil
}

// anyGroup returns a random group that has room for anything.
func (a *annealer) anyGroup() int { return int(a.active[a.rand.IntN(len(a.active))]) }

// wantedClass returns a random class with unassigned copies, or now and then that
// of another way to carry them.
func (a *annealer) wantedClass() *class {
	c := &a.classes[a.pending[a.rand.IntN(len(a.pending))]]
	if len(c.switchedBy)+len(c.legOf) == 0 || a.rand.IntN(otherWayOdds) != 0 {
		return c
	}
	if len(c.switchedBy) > 0 {
		return &a.classes[a.paths[c.switchedBy[a.rand.IntN(len(c.switchedBy))]].legs[a.rand.IntN(2)]]
	}
	return &a.classes[a.sets[a.paths[c.legOf[a.rand.IntN(len(c.legOf))]].set].class]
}

// crowded reports whether a group would have too many elements with some more.
func (a *annealer) crowded(k, more int) bool {
	most := a.job.Whole.MaxElements
	return most > 0 && bits.OnesCount64(a.elementsOf[k])+more > most
}

// additions appends the incidences of some elements in a group, unless they are too many.
func (a *annealer) additions(change []incidence, k int, elements uint64) []incidence {
	if a.crowded(k, bits.OnesCount64(elements)) {
		return nil
	}
	for ; elements != 0; elements &= elements - 1 {
		change = append(change, incidence{lowest(elements), k})
	}
	return change
}

// removal appends a random element that a group can lose, or returns nil if it has none.
func (a *annealer) removal(change []incidence, k int) []incidence {
	loose := a.elementsOf[k] &^ a.fixed[k]
	if loose == 0 {
		return nil
	}
	return append(change, incidence{a.rand.Bit(loose), k})
}
