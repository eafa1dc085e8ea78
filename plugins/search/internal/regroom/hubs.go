package regroom

// This file switches copies at hubs, and takes switching back.

// tryOtherWays assigns copies of a class by switching them or, if they are legs,
// by carrying their copies whole.
func (a *annealer) tryOtherWays(i int32) {
	c := &a.classes[i]
	for n := 0; n < len(c.switchedBy) && c.unassigned > 0; n++ {
		a.rerouteIfLower(c.switchedBy[n], c.unassigned)
	}
	if c.unassigned == 0 || len(c.legOf) == 0 {
		return
	}
	// Failures are dear, and a class may be a leg of many hub paths.
	first, patience := a.rand.IntN(len(c.legOf)), unswitchAttempts
	for n := 0; n < len(c.legOf) && c.unassigned > 0 && patience > 0; n++ {
		path := c.legOf[(first+n)%len(c.legOf)]
		if a.reroutable(path, -1) < 0 && !a.rerouteIfLower(path, -c.unassigned) {
			patience--
		}
		a.work += 5
	}
}

// reroutable returns how many of some copies can be switched onto a hub path, or
// if they are negative off it, for all that the layout and the budget say.
func (a *annealer) reroutable(i, copies int32) int32 {
	path := &a.paths[i]
	s := &a.sets[path.set]
	if copies < 0 {
		if path.copies == 0 || a.eligible(&a.classes[s.class]) == 0 {
			return 0
		}
		return max(copies, -path.copies)
	}
	if a.eligible(&a.classes[path.legs[0]]) == 0 || a.eligible(&a.classes[path.legs[1]]) == 0 {
		return 0
	}
	affordable := max(0, a.job.most.Switched-a.switched) / int(a.classes[s.class].size)
	return int32(min(int(min(copies, s.copies)), affordable))
}

// rerouteIfLower is forceReroute, within a trial, if that lowers the energy. It
// reports whether it did.
func (a *annealer) rerouteIfLower(path, copies int32) bool {
	copies = a.reroutable(path, copies)
	if copies == 0 {
		return false
	}
	mark, energy := len(a.log), a.energy()
	a.forceReroute(path, copies, false)
	if a.energy() < energy {
		return true
	}
	a.rollBack(mark)
	return false
}

// tryRerouting is forceReroute as a trial of its own, which stands if the energy
// is then within a limit. It reports whether it does.
func (a *annealer) tryRerouting(path, copies int32, limit int) bool {
	copies = a.reroutable(path, copies)
	if copies == 0 {
		return false
	}
	a.forceReroute(path, copies, true)
	return a.finishTrial(limit)
}

// forceReroute switches copies onto a hub path, or off it, and finds what room it
// can for them. Copies whose legs are both left without room are not switched after all.
func (a *annealer) forceReroute(i, copies int32, thorough bool) {
	path := &a.paths[i]
	whole := a.sets[path.set].class
	if copies < 0 {
		a.withdraw(path.legs[0], -copies)
		a.withdraw(path.legs[1], -copies)
		a.reroute(i, copies)
		a.findRoom(thorough, whole)
		return
	}
	a.withdraw(whole, copies)
	a.reroute(i, copies)
	a.findRoom(thorough, path.legs[:]...)
	if stranded := min(copies, a.classes[path.legs[0]].unassigned, a.classes[path.legs[1]].unassigned); stranded > 0 {
		a.reroute(i, -stranded)
	}
}

// withdraw unassigns copies of a class until it has at least so many unassigned.
// Those in their old places go last.
func (a *annealer) withdraw(i, copies int32) {
	c := &a.classes[i]
	take := func(arc int32) {
		for c.unassigned < copies && a.arcs[arc].holders != 0 {
			k := a.rand.Bit(a.arcs[arc].holders)
			a.put(arc, k, -min(copies-c.unassigned, a.cell(arc, k).copies))
		}
	}
	route := int32(a.rand.Uint64() & 1)
	take(2*i + route)
	take(2*i + 1 - route)
	for n := 0; n < len(c.oldArcs) && c.unassigned < copies; n++ {
		take(c.oldArcs[(n+int(route)*len(c.oldArcs)/2)%len(c.oldArcs)])
	}
}

// tryHubPath switches some copies onto a random hub path, or off it, if the heat
// allows. Half the time the path is one that bears on an unassigned copy.
func (a *annealer) tryHubPath() {
	a.work += 15
	random := a.rand.Uint64()
	i := int32(a.rand.IntN(len(a.paths)))
	if len(a.pending) > 0 && random>>12&1 == 0 {
		c := &a.classes[a.pending[a.rand.IntN(len(a.pending))]]
		if n := a.rand.IntN(len(c.switchedBy) + len(c.legOf)); n < len(c.switchedBy) {
			i = c.switchedBy[n]
		} else if len(c.legOf) > 0 {
			i = c.legOf[n-len(c.switchedBy)]
		}
	}
	// A path in use is three times as likely to lose copies as to gain them.
	copies := -a.paths[i].copies
	if whole := a.sets[a.paths[i].set].copies; copies == 0 || whole > 0 && random>>13&3 == 0 {
		copies = whole
	}
	if random>>15&1 == 0 { // only some of them
		copies = max(-1, min(1, copies)) * int32(1+a.rand.IntN(int(max(copies, -copies))))
	}
	a.tryRerouting(i, copies, a.energy()+a.heat.FineRise(random))
}
