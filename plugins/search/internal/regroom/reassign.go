package regroom

// This file finds room for unassigned copies: in their old places, in free room, or
// by moving others aside.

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
	if a.uniform {
		a.maximize(classes)
		return
	}
	displaced := false
	for _, i := range classes {
		a.assignDirectly(i, -1, 0)
		displaced = thorough && a.classes[i].size > 1 && a.eachPlace(i, a.displace) || displaced
	}
	for i := len(a.pending) - 1; displaced && i >= 0; i-- {
		a.assignDirectly(a.pending[i], -1, 0)
	}
	if thorough && a.energy() <= a.hopeless {
		a.round++
		for _, i := range classes {
			a.eachPlace(i, a.eject)
		}
	}
}

// eachPlace calls assign with each free arc and eligible group of a class, for as
// long as it succeeds and copies are unassigned. It reports whether it ever did.
func (a *annealer) eachPlace(i int32, assign func(arc int32, group int) bool) (succeeded bool) {
	c := &a.classes[i]
	for groups := a.eligible(c); groups != 0 && c.unassigned > 0; groups &= groups - 1 {
		for arc := 2 * i; arc <= 2*i+1; arc++ {
			for a.arcs[arc].usable&groups&-groups != 0 && c.unassigned > 0 && assign(arc, lowest(groups)) {
				succeeded = true
			}
		}
	}
	return succeeded
}

// vacancy returns the free arc and the group in which a copy of a class takes
// the fewest segments of free room, or an arc of -1. For each route it passes
// over some groups.
func (a *annealer) vacancy(i int32, barred [2]uint64) (best int32, bestGroup int) {
	best, fewest := -1, width+1
	eligible := a.eligible(&a.classes[i]) & a.hasRoom &^ a.spent(&a.classes[i])
	for route, barred := range barred {
		arc := &a.arcs[2*int(i)+route]
		for groups := eligible & arc.usable &^ barred; groups != 0; groups &= groups - 1 {
			if k := lowest(groups); a.blocked(arc, k) == 0 && a.length(arc, k) < fewest {
				best, bestGroup, fewest = 2*i+int32(route), k, a.length(arc, k)
			}
			a.work += 16
		}
	}
	a.work += 20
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
// If only quotas do, it is left to ejectUsers.
func (a *annealer) eject(in int32, k int) bool {
	arc, wanting := &a.arcs[in], a.classOf(in)
	blocked := a.blocked(arc, k)
	if blocked == 0 && a.spent(wanting)>>k&1 != 0 {
		return a.ejectUsers(in, k)
	}
	a.work += 20 + 7*len(a.members[k])
	for m, patience := 0, ejectionAttempts; m < len(a.members[k]) && patience > 0; m++ {
		out := a.members[k][m]
		other := &a.arcs[out]
		if blocked&^other.spans != 0 || other.size < arc.size || other.spans&arc.spans == 0 {
			continue
		}
		a.work += 14
		if a.classOf(out).stuck == a.round || !a.mayLeave(out, wanting.price) || a.allowance(wanting, a.classOf(out), k) == 0 {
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

// displace assigns a copy of a free arc in place of smaller ones, which are easier
// to assign, of no more slots in all.
func (a *annealer) displace(in int32, k int) bool {
	arc, mark, before := &a.arcs[in], len(a.log), a.unassigned
	if a.spent(a.classOf(in))>>k&1 != 0 {
		return false
	}
	blocked := a.blocked(arc, k)
	a.work += 10 + 3*len(a.members[k])
	for m := len(a.members[k]) - 1; m >= 0 && blocked != 0; m-- {
		out := a.members[k][m]
		if other := &a.arcs[out]; other.size < arc.size && other.spans&blocked != 0 && other.free() {
			a.giveWay(out, k, arc.size-a.free(k, other.spans&blocked))
			blocked = a.blocked(arc, k)
		}
	}
	if blocked != 0 || len(a.log) == mark || a.unassigned-before > int(arc.size) || !a.enter(in, k, 1) {
		a.rollBack(mark)
		return false
	}
	return true
}

// giveWay unassigns enough copies of an arc from a group to free some slots, or all that it has.
func (a *annealer) giveWay(arc int32, group int, slots int32) {
	a.put(arc, group, -min(a.cell(arc, group).copies, (slots+a.arcs[arc].size-1)/a.arcs[arc].size))
}

// force puts unassigned copies of an arc in a group, if unassigning free ones can
// make room and quotas for them. It then finds what room it can for those.
func (a *annealer) force(in int32, k int, copies int32) {
	var buffer [8]int32
	arc := &a.arcs[in]
	displaced := append(buffer[:0], arc.class)
	for c := a.classOf(in); a.allowance(c, nil, k) < copies; {
		out := a.user(a.scarcest(c, k), k)
		if out < 0 {
			a.findRoom(true, displaced...)
			return
		}
		a.put(out, k, -min(a.cell(out, k).copies, copies-a.allowance(c, nil, k)))
		displaced = append(displaced, a.arcs[out].class)
	}
	for {
		if a.fitting(in, k) >= copies {
			a.put(in, k, copies)
			if !a.strict || a.fits(k) {
				break
			}
			a.rollBack(len(a.log) - 1)
		}
		out := a.blocker(k, arc, copies*arc.size)
		if out < 0 {
			break
		}
		a.giveWay(out, k, max(1, copies*arc.size-a.free(k, arc.spans&a.arcs[out].spans)))
		displaced = append(displaced, a.arcs[out].class)
	}
	a.findRoom(true, displaced...)
}

// blocker returns a free arc in a group that shares a span with another arc, which
// needs so many slots, or -1.
func (a *annealer) blocker(k int, of *arc, slots int32) int32 {
	best, most, short := int32(-1), -1, of.spans&a.short(k, slots)
	for _, i := range a.members[k] {
		arc := &a.arcs[i]
		if !arc.free() || arc.spans&of.spans == 0 {
			continue
		}
		merit := a.rand.IntN(meritNoise)
		if c := a.classOf(i); c.vacant&a.eligible(c) != 0 {
			merit += oldPlaceMerit
		}
		if arc.spans&short != 0 {
			merit += shortMerit
		}
		if merit > most {
			best, most = i, merit
		}
	}
	a.work += 8 * len(a.members[k])
	return best
}

// tryForcing forces a random unassigned copy into a group that has its elements,
// if the heat allows.
func (a *annealer) tryForcing() {
	a.work += 15
	random := a.rand.Uint64()
	in := 2 * a.pending[a.rand.IntN(len(a.pending))]
	if a.routed {
		in += int32(random >> 12 & 1)
	}
	if groups := a.eligible(a.classOf(in)) & a.arcs[in].usable; groups != 0 {
		limit := a.energy() + a.heat.FineRise(random)
		a.force(in, a.rand.Bit(groups), 1)
		a.finishTrial(limit)
	}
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
