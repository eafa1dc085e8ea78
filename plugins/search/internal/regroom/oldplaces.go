package regroom

// This file counts the existing copies that are in their old places, and moves
// copies back there.

// occupancy returns the number of copies in an old place.
func (a *annealer) occupancy(p *oldPlace) int32 { return a.cell(p.arc, int(p.group)).copies }

// countUnmoved follows a change in the number of copies in an old place.
func (a *annealer) countUnmoved(p *oldPlace, change int32) {
	s, c, now := &a.sets[p.set], a.classOf(p.arc), a.occupancy(p)
	wanted, unmoved, gain := s.copies, &s.unmoved, change
	if p.path >= 0 {
		path, other := &a.paths[p.path], a.occupancy(&a.oldPlaces[p.twin])
		wanted, unmoved, gain = path.copies, &path.unmoved, min(now, other)-min(now-change, other)
	} else if !s.surplus && c.pair() {
		a.unmovedAt[p.group][c.ends[0]] += change
		a.unmovedAt[p.group][c.ends[1]] += change
	}
	a.addMoves(s, min(wanted, *unmoved)-min(wanted, *unmoved+gain))
	*unmoved += gain

	c.vacant = 0
	for _, arc := range c.oldArcs {
		if other := &a.oldPlaces[a.arcs[arc].oldPlace]; a.occupancy(other) < other.capacity {
			c.vacant |= 1 << other.group
		}
	}
	a.work += 10 + 3*len(c.oldArcs)
}

// addMoves adds to the moves of a set's copies.
func (a *annealer) addMoves(s *set, moves int32) {
	a.moves += int(moves)
	if s.fixed {
		a.fixedMoves += int(moves)
	}
}

// returnable returns the number of copies that would save a move by coming to an old place.
func (a *annealer) returnable(p *oldPlace) int32 {
	away := a.sets[p.set].copies - a.sets[p.set].unmoved
	if p.path >= 0 {
		away = a.paths[p.path].copies - a.paths[p.path].unmoved
	}
	return min(away, p.capacity-a.occupancy(p))
}

// mayLeave reports whether it can pay for a copy of an arc to leave its group
// for some gain in energy.
func (a *annealer) mayLeave(arc int32, gain int) bool {
	c := a.classOf(arc)
	return a.arcs[arc].free() || c.vacant&a.eligible(c) != 0 || a.movesEnergy(a.moves+1)-a.movesEnergy(a.moves) < gain
}

// assignToOldPlaces assigns a class's unassigned copies to its old places in some
// groups, but not to that of a given arc.
func (a *annealer) assignToOldPlaces(c *class, groups uint64, but int32) {
	for _, arc := range c.oldArcs {
		p := &a.oldPlaces[a.arcs[arc].oldPlace]
		if k := int(p.group); groups>>k&1 != 0 && arc != but && c.unassigned > 0 {
			a.putFitting(arc, k, min(c.unassigned, a.returnable(p), a.fitting(arc, k)))
		}
		a.work += 8
	}
}

// moveBack brings up to some copies back to an old place, and finds what room it can
// for the copies that were in the way. It reports whether it changed anything.
func (a *annealer) moveBack(p *oldPlace, copies int32) bool {
	arc, c, k := &a.arcs[p.arc], a.classOf(p.arc), int(p.group)
	copies = min(copies, a.returnable(p))
	a.work += 15
	if copies <= 0 || a.eligible(c)>>k&1 == 0 {
		return false
	}
	// The copies are best taken from the old place's own group.
	for free := 2 * arc.class; free <= 2*arc.class+1; free++ {
		if n := min(copies-c.unassigned, a.cell(free, k).copies); n > 0 {
			a.put(free, k, -n)
		}
	}
	a.withdraw(arc.class, copies)
	a.force(p.arc, k, copies)
	return true
}

// refill brings copies back to the old places that a new element of a group has
// opened, where that lowers the energy.
func (a *annealer) refill(s incidence) {
	for _, i := range a.oldPlacesIn[s.group] {
		p := &a.oldPlaces[i]
		if a.classOf(p.arc).elements>>s.element&1 == 0 {
			continue
		}
		mark, energy := len(a.log), a.energy()
		if a.moveBack(p, p.capacity) && a.energy() >= energy {
			a.rollBack(mark)
		}
	}
	a.work += 3 * len(a.oldPlacesIn[s.group])
}

// tryOldPlace brings copies back to a random old place, or now and then sends one
// away from it, if the heat allows.
func (a *annealer) tryOldPlace() {
	random := a.rand.Uint64()
	p := &a.oldPlaces[a.rand.IntN(len(a.oldPlaces))]
	limit, k := a.energy()+a.heat.FineRise(random), int(p.group)
	a.work += 20
	switch {
	case a.returnable(p) > 0:
		if a.moveBack(p, 1+int32(a.rand.IntN(int(a.returnable(p))))) {
			a.finishTrial(limit)
		}
	case a.occupancy(p) > 0 && random>>12&3 == 0 && a.mayLeave(p.arc, a.prices.unassigned):
		a.put(p.arc, k, -1)
		a.assignDirectly(a.arcs[p.arc].class, p.arc, k)
		a.finishTrial(limit)
	}
}
