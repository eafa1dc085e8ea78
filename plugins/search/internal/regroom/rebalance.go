package regroom

// rebalance offers some copies a new place that leaves the energy as it is, and
// is mostly on fewer segments. That frees room which no ejection would find.
func (a *annealer) rebalance(offers int) {
	for i := 0; i < offers && a.used != 0; i++ {
		a.work += 25
		random := a.rand.Uint64()
		spare, route := a.heat.FineRise(random)/segmentCost, int32(random>>12&1)
		if !a.routed {
			route = 0
		}
		if len(a.pending) > 0 && random>>13&1 == 0 {
			a.swapIn(2*a.pending[a.rand.IntN(len(a.pending))]+route, spare)
		} else {
			a.relocate(a.rand.Bit(a.used), route, spare)
		}
		a.commit()
	}
}

// relocate moves free copies from a group to free room, on at most spare more segments.
func (a *annealer) relocate(from int, route int32, spare int) {
	out := a.members[from][a.rand.IntN(len(a.members[from]))]
	if !a.arcs[out].free() {
		return
	}
	in := out&^1 + route
	arc := &a.arcs[in]
	groups := a.eligible(a.classOf(in)) & arc.usable & a.hasRoom &^ (a.spent(a.classOf(in)) &^ (1 << from))
	if groups == 0 {
		return
	}
	to := a.rand.Bit(groups)
	if in == out && to == from || a.blocked(arc, to) != 0 || a.length(arc, to) > a.length(&a.arcs[out], from)+spare {
		return
	}
	room := a.fitting(in, to)
	if to == from { // the copies only turn round
		room = a.roomFor(in, to)
	}
	a.exchange(out, from, in, to, min(a.cell(out, from).copies, room))
}

// swapIn assigns unassigned copies of an arc in place of free ones of its size,
// on at most spare more segments.
func (a *annealer) swapIn(in int32, spare int) {
	arc := &a.arcs[in]
	groups := a.eligible(a.classOf(in)) & arc.usable
	if groups == 0 {
		return
	}
	k := a.rand.Bit(groups)
	blocked, out, longest := a.blocked(arc, k), int32(-1), -1
	for _, i := range a.members[k] {
		if other := &a.arcs[i]; other.free() && other.size == arc.size && i != in && blocked&^other.spans == 0 && a.allowance(a.classOf(in), a.classOf(i), k) > 0 {
			if length := segmentLength*a.length(other, k) + a.rand.IntN(lengthNoise); length > longest {
				out, longest = i, length
			}
		}
	}
	a.work += 3 * len(a.members[k])
	if out < 0 || a.length(arc, k) > a.length(&a.arcs[out], k)+spare {
		return
	}
	most := min(a.cell(out, k).copies, a.classOf(in).unassigned, a.free(k, arc.spans&^a.arcs[out].spans)/arc.size, a.allowance(a.classOf(in), a.classOf(out), k))
	a.exchange(out, k, in, k, 1+int32(a.rand.IntN(int(most))))
}

// exchange unassigns copies of one arc and assigns as many of another, if they get slots.
func (a *annealer) exchange(out int32, from int, in int32, to int, copies int32) {
	a.put(out, from, -copies)
	a.put(in, to, copies)
	if a.strict && !a.fits(to) {
		a.rollBack(0)
	}
}
