package regroom

// descend takes back moves and switching, and drops idle elements, for as long as
// every copy stays assigned and the energy falls, or until some work is done.
func (a *annealer) descend(work int) {
	a.prices = prices{unassigned: forbidden * unit << 10, added: unit >> 4, move: unit >> 4, switched: 1}
	a.reprice(func(*link) int { return a.prices.unassigned })
	a.strict, a.ties, a.work = a.frame != nil && !a.uniform, true, 0
	more := func() bool { return a.work < work && !a.job.Cancelled() }
	for before := a.energy() + 1; a.energy() < before; {
		before = a.energy()
		for i := 0; i < len(a.homes) && more(); {
			if !a.bringHome(&a.homes[i]) {
				i++
			}
		}
		for i := int32(0); int(i) < len(a.detours) && more(); {
			if copies := a.detours[i].copies; !a.unswitch(i, copies) && (copies <= 1 || !a.unswitch(i, 1)) {
				i++
			}
		}
		a.dropIdle()
		a.observe()
	}
}

// restore returns to the state of a record.
func (a *annealer) restore(r *record) {
	for k := range a.groups {
		a.empty(k)
	}
	for i, copies := range r.switched {
		if change := copies - a.detours[i].copies; change != 0 {
			a.divert(int32(i), change)
		}
	}
	a.dropIdle()
	for k := range a.groups {
		for _, s := range r.placements[k] {
			for rest := a.links[a.arcs[s.arc].link].elements &^ a.elementsOf[k]; rest != 0; rest &= rest - 1 {
				a.toggle(spot{lowest(rest), k})
				a.cut(spot{lowest(rest), k})
			}
			a.shift(s.arc, k, s.copies)
		}
		a.adoptPlacements(k, r.placements[k])
	}
}

// empty unassigns all the copies of a group.
func (a *annealer) empty(k int) {
	for len(a.members[k]) > 0 {
		a.shift(a.members[k][0], k, -a.cell(a.members[k][0], k).copies)
	}
}

// bringHome brings one copy home if that lowers the energy, and reports whether it did.
func (a *annealer) bringHome(h *home) bool {
	limit := a.energy() - 1
	return a.comeHome(h, 1) && a.finishTrial(limit)
}

// unswitch takes copies off a detour if that lowers the energy, and reports whether it did.
func (a *annealer) unswitch(t, copies int32) bool {
	limit, copies := a.energy()-1, a.reroutable(t, -copies)
	if copies == 0 {
		return false
	}
	a.forceReroute(t, copies, true)
	return a.finishTrial(limit)
}

// dropIdle removes the elements that no copy needs.
func (a *annealer) dropIdle() {
	for k := range a.groups {
		idle := a.elementsOf[k] &^ a.fixed[k]
		for _, arc := range a.members[k] {
			idle &^= a.links[a.arcs[arc].link].elements
		}
		for ; idle != 0; idle &= idle - 1 {
			a.toggle(spot{lowest(idle), k})
		}
		a.trimCuts(k)
	}
}
