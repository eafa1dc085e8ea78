package regroom

const everything = ^uint64(0)

const (
	// ejectionAttempts is the number of members that may fail to make room for an arc.
	ejectionAttempts = 2
	// With more than manyLinks ejections are dear, and are skipped after a move that
	// they would have to improve by more than ejectionsSave.
	manyLinks, ejectionsSave = 300, unit * 7 / 10
)

// assign finds room for as many unassigned copies as it can. It tries only the
// links that have an element, or a group, that has just changed.
func (a *annealer) assign(elements, groups uint64) {
	a.candidates = a.candidates[:0]
	for _, i := range a.pending {
		if l := &a.links[i]; l.elements&elements != 0 || a.eligible(l)&groups != 0 {
			a.candidates = append(a.candidates, i)
		}
	}
	a.work += 4 * len(a.pending)
	a.accommodate(a.candidates...)
	if len(a.detours) == 0 {
		return
	}
	for _, i := range a.candidates {
		a.tryOtherWays(i)
	}
}

// accommodate assigns the unassigned copies of some links to free room, and
// then by moving others out of the way.
func (a *annealer) accommodate(links ...int32) {
	if a.uniform {
		a.maximize(links)
		return
	}
	displaced := false
	for _, i := range links {
		a.assignDirectly(i, -1, 0)
		if a.links[i].size > 1 {
			displaced = a.eachPlace(i, a.displace) || displaced
		}
	}
	for i := len(a.pending) - 1; displaced && i >= 0; i-- {
		a.assignDirectly(a.pending[i], -1, 0)
	}
	if a.energy() > a.hopeless {
		return
	}
	a.round++
	for _, i := range links {
		a.eachPlace(i, a.eject)
	}
}

// findRoom is accommodate, but makes ejections only if it is to be thorough.
func (a *annealer) findRoom(thorough bool, links ...int32) {
	if thorough || a.uniform {
		a.accommodate(links...)
		return
	}
	for _, i := range links {
		a.assignDirectly(i, -1, 0)
	}
}

// eachPlace calls assign with each free arc and eligible group of a link, for as
// long as it succeeds and copies are unassigned. It reports whether it ever did.
func (a *annealer) eachPlace(i int32, assign func(arc int32, group int) bool) (succeeded bool) {
	l := &a.links[i]
	for groups := a.eligible(l); groups != 0 && l.unassigned > 0; groups &= groups - 1 {
		for arc := 2 * i; arc <= 2*i+1; arc++ {
			for a.arcs[arc].usable&groups&-groups != 0 && l.unassigned > 0 && assign(arc, lowest(groups)) {
				succeeded = true
			}
		}
	}
	return succeeded
}

// vacancy returns the free arc and the group in which a copy of a link takes
// the fewest segments of free room, or an arc of -1. For each route it passes
// over some groups.
func (a *annealer) vacancy(i int32, barred [2]uint64) (best int32, bestGroup int) {
	best, fewest := -1, width+1
	eligible := a.eligible(&a.links[i]) & a.hasRoom
	for route, barred := range barred {
		arc := &a.arcs[2*int(i)+route]
		for groups := eligible & arc.usable &^ barred; groups != 0; groups &= groups - 1 {
			k := lowest(groups)
			if n := a.segments(arc, k); n < fewest && a.blocked(arc, k) == 0 {
				best, bestGroup, fewest = 2*i+int32(route), k, n
			}
			a.work += 12
		}
	}
	a.work += 14
	return best, bestGroup
}

// but returns the barred groups that keep a link from one of its free arcs in one group.
func (m *model) but(arc int32, group int) (barred [2]uint64) {
	if arc >= 0 && m.isFree(arc) {
		barred[arc&1] = 1 << group
	}
	return barred
}

// assignDirectly assigns a link's unassigned copies to its homes and to free
// room, but not to a given arc in a given group.
func (a *annealer) assignDirectly(i, butArc int32, butGroup int) {
	l := &a.links[i]
	if l.vacant != 0 {
		a.assignHome(l, a.eligible(l), butArc)
	}
	for barred := a.but(butArc, butGroup); l.unassigned > 0; {
		arc, k := a.vacancy(i, barred)
		if arc < 0 {
			return
		}
		a.putFitting(arc, k, min(l.unassigned, a.fitting(arc, k)))
		barred[arc&1] |= 1 << k
	}
}

// assignHome assigns a link's unassigned copies to its homes in some groups,
// but not to a given one.
func (a *annealer) assignHome(l *link, groups uint64, but int32) {
	for _, arc := range l.homes {
		h := &a.homes[a.arcs[arc].home]
		if k := int(h.group); groups>>k&1 != 0 && arc != but {
			a.putFitting(arc, k, min(l.unassigned, a.returnable(h), a.fitting(arc, k)))
		}
		a.work += 8
	}
}

// returnable returns the number of copies that would save a move by coming to a home.
func (a *annealer) returnable(h *home) int32 {
	away := a.demands[h.demand].copies - a.demands[h.demand].atHome
	if h.detour >= 0 {
		away = a.detours[h.detour].copies - a.detours[h.detour].atHome
	}
	return min(away, h.places-a.occupancy(h))
}

// putFitting puts as many as get slots of some copies, for which the loads leave room.
func (a *annealer) putFitting(arc int32, group int, copies int32) {
	for ; copies > 0; copies -= 1 + copies/4 {
		a.put(arc, group, copies)
		if !a.strict || a.fits(group) {
			return
		}
		a.rollBack(len(a.log) - 1)
	}
}

// enter puts up to some copies of a free arc in a group, at home if they can
// be, and reports whether it put any.
func (a *annealer) enter(arc int32, group int, copies int32) bool {
	l := &a.links[a.arcs[arc].link]
	before := l.unassigned
	if l.vacant>>group&1 != 0 {
		a.assignHome(l, 1<<group, -1)
	}
	a.putFitting(arc, group, min(copies-(before-l.unassigned), a.fitting(arc, group)))
	return l.unassigned < before
}

// mayLeave reports whether it can pay for a copy of an arc to leave its group
// for some gain in energy.
func (a *annealer) mayLeave(arc *arc, gain int) bool {
	if arc.home < 0 {
		return true
	}
	l := &a.links[arc.link]
	return a.movesEnergy(a.moves+1)-a.movesEnergy(a.moves) < gain || l.vacant&a.eligible(l) != 0
}

// eject assigns copies of a free arc to a group by moving those of another to a
// vacancy. The other must be at least as large, and cover all that blocks the arc.
func (a *annealer) eject(in int32, k int) bool {
	arc := &a.arcs[in]
	blocked := a.blocked(arc, k)
	a.work += 14 + 6*len(a.members[k])
	for m, patience := 0, ejectionAttempts; m < len(a.members[k]) && patience > 0; m++ {
		out := a.members[k][m]
		other := &a.arcs[out]
		l := &a.links[other.link]
		if blocked&^other.spans != 0 || other.size < arc.size || other.spans&arc.spans == 0 || l.stuck == a.round || !a.mayLeave(other, a.links[arc.link].price) {
			continue
		}
		to, toGroup := a.vacancy(other.link, a.but(out, k))
		if to < 0 {
			l.stuck = a.round
			continue
		}
		wanted := min(a.links[arc.link].unassigned, a.free(k, arc.spans&^other.spans)/arc.size)
		copies := min((wanted*arc.size+other.size-1)/other.size, a.cell(out, k).copies, a.fitting(to, toGroup))
		mark, energy := len(a.log), a.energy()
		a.put(out, k, -copies)
		if a.enter(in, k, wanted) {
			a.assignDirectly(other.link, out, k)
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
	blocked := a.blocked(arc, k)
	a.work += 10 + 3*len(a.members[k])
	for m := len(a.members[k]) - 1; m >= 0 && blocked != 0; m-- {
		out := a.members[k][m]
		if other := &a.arcs[out]; other.size < arc.size && other.spans&blocked != 0 && other.home < 0 {
			short := arc.size - a.free(k, other.spans&blocked)
			a.put(out, k, -min(a.cell(out, k).copies, (short+other.size-1)/other.size))
			blocked = a.blocked(arc, k)
		}
	}
	if blocked != 0 || len(a.log) == mark || a.unassigned-before > int(arc.size) || !a.enter(in, k, 1) {
		a.rollBack(mark)
		return false
	}
	return true
}

// finishTrial fills the room that the changes since the last commit have freed,
// and then does as [annealer.conclude].
func (a *annealer) finishTrial(limit int) bool {
	a.candidates = append(a.candidates[:0], a.pending...)
	for _, i := range a.candidates {
		if a.eligible(&a.links[i])&a.touched != 0 {
			a.assignDirectly(i, -1, 0)
		}
	}
	a.work += 5 * len(a.candidates)
	return a.conclude(limit)
}
