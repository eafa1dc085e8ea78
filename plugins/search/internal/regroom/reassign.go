package regroom

// This file finds room for unassigned copies: in their old places, in free room, or
// by an ejection chain of depth one. Augmenting paths, as package placer has them,
// were no better here.

// assign finds room for as many unassigned copies as it can. It tries only the
// classes that have an element, or a group, that has just changed.
func (a *annealer) assign(elements, groups uint64) {
	a.candidates = a.candidates[:0]
	for _, i := range a.pending {
		if c := &a.classes[i]; c.elements&elements != 0 || a.eligible(c)&groups != 0 {
			a.candidates = append(a.candidates, i)
		}
	}
	a.work += 4 * len(a.pending)
	a.findRoom(true, a.candidates...)
	for i := 0; len(a.paths) > 0 && i < len(a.candidates); i++ {
		a.tryOtherWays(a.candidates[i])
	}
}

// findRoom assigns the unassigned copies of some classes directly and then, if it
// is to be thorough, by moving others out of the way.
func (a *annealer) findRoom(thorough bool, classes ...int32) {
	for _, i := range classes {
		a.assignDirectly(i, -1, 0)
	}
	if !thorough || a.energy() > a.hopeless {
		return
	}
	a.round++
	for _, i := range classes {
		c := &a.classes[i]
		for groups := a.eligible(c); groups != 0 && c.unassigned > 0; groups &= groups - 1 {
			for arc := 2 * i; arc <= 2*i+1; arc++ {
				for going := a.arcs[arc].usable&groups&-groups != 0; going && c.unassigned > 0; {
					going = a.eject(arc, lowest(groups))
				}
			}
		}
	}
}

// vacancy returns the free arc and the group in which a copy of a class takes
// the fewest segments of free room, or an arc of -1. For each route it passes
// over some groups.
func (a *annealer) vacancy(i int32, barred [2]uint64) (best int32, bestGroup int) {
	best, fewest := -1, width+1
	eligible := a.eligible(&a.classes[i]) & a.hasRoom
	for route, barred := range barred {
		arc := &a.arcs[2*int(i)+route]
		for groups := eligible & arc.usable &^ barred; groups != 0; groups &= groups - 1 {
			if k := lowest(groups); a.blocked(arc, k) == 0 && a.length(arc, k) < fewest {
				best, bestGroup, fewest = 2*i+int32(route), k, a.length(arc, k)
			}
			a.work += 12
		}
	}
	a.work += 14
	return best, bestGroup
}

// barring returns the groups for vacancy to pass over so as to keep a class from
// one of its arcs in one group. The arc may be -1.
func (m *model) barring(arc int32, group int) (barred [2]uint64) {
	if arc >= 0 && m.arcs[arc].free() {
		barred[arc&1] = 1 << group
	}
	return barred
}

// assignDirectly assigns a class's unassigned copies to its old places and to free
// room, but not to a given arc in a given group.
func (a *annealer) assignDirectly(i, butArc int32, butGroup int) {
	c := &a.classes[i]
	if c.vacant != 0 {
		a.assignToOldPlaces(c, a.eligible(c), butArc)
	}
	for barred := a.barring(butArc, butGroup); c.unassigned > 0; {
		arc, k := a.vacancy(i, barred)
		if arc < 0 {
			return
		}
		a.putFitting(arc, k, min(c.unassigned, a.fitting(arc, k)))
		barred[arc&1] |= 1 << k
	}
}

// putFitting puts as many as get slots of some copies, for which the loads leave room.
func (a *annealer) putFitting(arc int32, group int, copies int32) {
	for ; copies > 0; copies -= 1 + copies/4 { // a quarter fewer after each failure
		a.put(arc, group, copies)
		if !a.strict || a.fits(group) {
			return
		}
		a.rollBack(len(a.log) - 1)
	}
}

// enter puts up to some copies of a free arc in a group, in their old places if
// they can be, and reports whether it put any.
func (a *annealer) enter(arc int32, group int, copies int32) bool {
	c := a.classOf(arc)
	before := c.unassigned
	if c.vacant>>group&1 != 0 {
		a.assignToOldPlaces(c, 1<<group, -1)
	}
	a.putFitting(arc, group, min(copies-(before-c.unassigned), a.fitting(arc, group)))
	return c.unassigned < before
}

// eject assigns copies of a free arc to a group by moving those of another to a
// vacancy. The other must be at least as large, and cover all that blocks the arc.
func (a *annealer) eject(in int32, k int) bool {
	arc, wanting := &a.arcs[in], a.classOf(in)
	blocked := a.blocked(arc, k)
	a.work += 14 + 4*len(a.members[k])
	for m, patience := 0, ejectionAttempts; m < len(a.members[k]) && patience > 0; m++ {
		out := a.members[k][m]
		other := &a.arcs[out]
		if blocked&^other.spans != 0 || other.size < arc.size || other.spans&arc.spans == 0 {
			continue
		}
		a.work += 8
		if a.classOf(out).stuck == a.round || !a.mayLeave(out, wanting.price) {
			continue
		}
		to, toGroup := a.vacancy(other.class, a.barring(out, k))
		if to < 0 {
			a.classOf(out).stuck = a.round
			continue
		}
		wanted := min(wanting.unassigned, a.free(k, arc.spans&^other.spans)/arc.size)
		copies := min((wanted*arc.size+other.size-1)/other.size, a.cell(out, k).copies, a.fitting(to, toGroup))
		mark, energy := len(a.log), a.energy()
		a.put(out, k, -copies)
		if a.enter(in, k, wanted) {
			a.assignDirectly(other.class, out, k)
			if a.energy() < energy {
				return true
			}
		}
		a.rollBack(mark)
		patience--
	}
	return false
}

// finishTrial fills the room that the changes since the last commit have freed,
// and then does as conclude.
func (a *annealer) finishTrial(limit int) bool {
	a.candidates = append(a.candidates[:0], a.pending...)
	for _, i := range a.candidates {
		if a.eligible(&a.classes[i])&a.touched != 0 {
			a.assignDirectly(i, -1, 0)
		}
	}
	a.work += 5 * len(a.candidates)
	return a.conclude(limit)
}

// conclude commits the changes since the last commit if the energy is within a
// limit, and otherwise undoes them. It reports whether they stand.
func (a *annealer) conclude(limit int) bool {
	kept := a.energy() <= limit
	if !kept {
		a.rollBack(0)
	}
	a.commit()
	return kept
}
