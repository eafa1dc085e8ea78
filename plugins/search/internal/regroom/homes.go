package regroom

// comeHome brings up to some copies back to a home, and finds what room it can
// for the copies that were in the way. It reports whether it changed anything.
func (a *annealer) comeHome(h *home, copies int32) bool {
	arc, k := &a.arcs[h.arc], int(h.group)
	l := &a.links[arc.link]
	copies = min(copies, a.returnable(h))
	a.work += 15
	if copies <= 0 || a.eligible(l)>>k&1 == 0 {
		return false
	}
	// The copies are best taken from the home's own group.
	for free := 2 * arc.link; free <= 2*arc.link+1; free++ {
		if n := min(copies-l.unassigned, a.cell(free, k).copies); n > 0 {
			a.put(free, k, -n)
		}
	}
	a.withdraw(arc.link, copies)
	a.put(h.arc, k, copies)

	var buffer [8]int32
	displaced := append(buffer[:0], arc.link)
	for a.free(k, arc.spans) < 0 || a.strict && !a.fits(k) {
		out := a.blocker(k, arc)
		if out < 0 {
			a.put(h.arc, k, -min(copies, a.occupancy(h)))
			break
		}
		short := max(1, -a.free(k, arc.spans&a.arcs[out].spans))
		a.put(out, k, -min(a.cell(out, k).copies, (short+a.arcs[out].size-1)/a.arcs[out].size))
		displaced = append(displaced, a.arcs[out].link)
	}
	a.accommodate(displaced...)
	return true
}

// blocker returns a random free arc in a group that shares a span with another
// arc, or -1. It prefers one that has a home to go to.
func (a *annealer) blocker(k int, of *arc) int32 {
	best, most := int32(-1), -1
	for _, i := range a.members[k] {
		arc := &a.arcs[i]
		if arc.home >= 0 || arc.spans&of.spans == 0 {
			continue
		}
		merit := a.rand.IntN(16)
		if l := &a.links[arc.link]; l.vacant&a.eligible(l) != 0 {
			merit += 12
		}
		if a.free(k, arc.spans&of.spans) < 0 {
			merit += 32
		}
		if merit > most {
			best, most = i, merit
		}
	}
	a.work += 8 * len(a.members[k])
	return best
}

// refillHomes brings copies back to the homes that a new element of a group has
// opened, where that lowers the energy.
func (a *annealer) refillHomes(s spot) {
	for _, i := range a.homesIn[s.group] {
		h := &a.homes[i]
		if a.links[a.arcs[h.arc].link].elements>>s.element&1 == 0 {
			continue
		}
		mark, energy := len(a.log), a.energy()
		if a.comeHome(h, h.places) && a.energy() >= energy {
			a.rollBack(mark)
		}
	}
	a.work += 3 * len(a.homesIn[s.group])
}

// tryHome brings copies back to a random home, or sends one away from it, if
// the heat allows.
func (a *annealer) tryHome() {
	random := a.rand.Uint64()
	h := &a.homes[a.rand.IntN(len(a.homes))]
	limit, k, link := a.energy()+a.rise(random), int(h.group), a.arcs[h.arc].link
	a.work += 20
	switch {
	case a.returnable(h) > 0:
		if a.comeHome(h, 1+int32(a.rand.IntN(int(a.returnable(h))))) {
			a.finishTrial(limit)
		}
	case a.occupancy(h) > 0 && random>>12&3 == 0 && a.mayLeave(&a.arcs[h.arc], a.prices.unassigned):
		a.put(h.arc, k, -1)
		a.assignDirectly(link, h.arc, k)
		a.finishTrial(limit)
	}
}
