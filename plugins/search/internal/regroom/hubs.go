package regroom

// tryOtherWays assigns copies of a link by switching them or, if they are legs,
// by carrying their copies whole.
func (a *annealer) tryOtherWays(i int32) {
	l := &a.links[i]
	for n := 0; n < len(l.whole) && l.unassigned > 0; n++ {
		a.attemptReroute(l.whole[n], l.unassigned)
	}
	if l.unassigned == 0 || len(l.legs) == 0 {
		return
	}
	// Failures are dear, and a leg may serve many detours.
	first, patience := a.rand.IntN(len(l.legs)), 2
	for n := 0; n < len(l.legs) && l.unassigned > 0 && patience > 0; n++ {
		t := l.legs[(first+n)%len(l.legs)]
		if a.reroutable(t, -1) < 0 && !a.attemptReroute(t, -l.unassigned) {
			patience--
		}
		a.work += 5
	}
}

// reroutable returns how many of some copies can be switched onto a detour, or
// if they are negative off it, for all that the layout and the budget say.
func (a *annealer) reroutable(i, copies int32) int32 {
	t := &a.detours[i]
	d := &a.demands[t.demand]
	if copies < 0 {
		if t.copies == 0 || a.eligible(&a.links[d.link]) == 0 {
			return 0
		}
		return max(copies, -t.copies)
	}
	if a.eligible(&a.links[t.legs[0]]) == 0 || a.eligible(&a.links[t.legs[1]]) == 0 {
		return 0
	}
	affordable := max(0, a.job.most.Switched-a.switched) / int(a.links[d.link].size)
	return int32(min(int(min(copies, d.copies)), affordable))
}

// attemptReroute is [annealer.forceReroute] if that lowers the energy, and
// reports whether it did.
func (a *annealer) attemptReroute(i, copies int32) bool {
	copies = a.reroutable(i, copies)
	if copies == 0 {
		return false
	}
	mark, energy := len(a.log), a.energy()
	a.forceReroute(i, copies, false)
	if a.energy() < energy {
		return true
	}
	a.rollBack(mark)
	return false
}

// forceReroute switches copies onto a detour, or off it, and finds what room it
// can for them. Copies whose legs are both left without room are not switched after all.
func (a *annealer) forceReroute(i, copies int32, thorough bool) {
	t := &a.detours[i]
	whole := a.demands[t.demand].link
	if copies < 0 {
		a.withdraw(t.legs[0], -copies)
		a.withdraw(t.legs[1], -copies)
		a.reroute(i, copies)
		a.findRoom(thorough, whole)
		return
	}
	a.withdraw(whole, copies)
	a.reroute(i, copies)
	a.findRoom(thorough, t.legs[:]...)
	if stranded := min(copies, a.links[t.legs[0]].unassigned, a.links[t.legs[1]].unassigned); stranded > 0 {
		a.reroute(i, -stranded)
	}
}

// withdraw unassigns copies of a link until it has at least so many unassigned.
// Those at home go last.
func (a *annealer) withdraw(i, copies int32) {
	l := &a.links[i]
	take := func(arc int32) {
		for l.unassigned < copies && a.arcs[arc].holders != 0 {
			k := a.rand.Bit(a.arcs[arc].holders)
			a.put(arc, k, -min(copies-l.unassigned, a.cell(arc, k).copies))
		}
	}
	route := int32(a.rand.Uint64() & 1)
	take(2*i + route)
	take(2*i + 1 - route)
	for n := 0; n < len(l.homes) && l.unassigned < copies; n++ {
		take(l.homes[(n+int(route)*len(l.homes)/2)%len(l.homes)])
	}
}

// tryReroute switches some copies of a random demand, or takes them off a
// detour, if the heat allows.
func (a *annealer) tryReroute() {
	a.work += 15
	random := a.rand.Uint64()
	i := int32(a.rand.IntN(len(a.detours)))
	if len(a.pending) > 0 && random>>12&1 == 0 {
		l := &a.links[a.pending[a.rand.IntN(len(a.pending))]]
		if n := a.rand.IntN(len(l.whole) + len(l.legs)); n < len(l.whole) {
			i = l.whole[n]
		} else if len(l.legs) > 0 {
			i = l.legs[n-len(l.whole)]
		}
	}
	t := &a.detours[i]
	copies := -t.copies
	if whole := a.demands[t.demand].copies; copies == 0 || whole > 0 && random>>13&3 == 0 {
		copies = whole
	}
	if random>>15&1 == 0 {
		copies = max(-1, min(1, copies)) * int32(1+a.rand.IntN(int(max(copies, -copies))))
	}
	copies = a.reroutable(i, copies)
	if copies == 0 {
		return
	}
	limit := a.energy() + a.rise(random)
	a.forceReroute(i, copies, true)
	a.finishTrial(limit)
}
