package regroom

// This file assigns copies by shortest augmenting paths, as for a maximum flow, if
// each takes one slot of a single span. The paths run over groups: from one to another
// if some copy in the first may go to the second. With a budget of moves that saves
// about 1% over ejections, since a path can keep every copy in one of its old places.

// maximize assigns copies of some classes. The paths that take a copy back to an old
// place come first, and those that take one from its old place last.
func (a *annealer) maximize(classes []int32) {
	var back, anyway uint64 // the groups that such paths could start in
	for _, i := range classes {
		c := &a.classes[i]
		if c.vacant == 0 {
			a.assignDirectly(i, -1, 0)
		} else {
			a.assignToOldPlaces(c, a.eligible(c), -1)
		}
		if c.unassigned > 0 {
			back, anyway = back|a.eligible(c)&c.vacant, anyway|a.eligible(c)
		}
	}
	var t tree
	for back != 0 && a.search(&t, classes, true) && a.augment(&t) {
		a.work += 10
	}
	for anyway != 0 && a.search(&t, classes, false) && a.augment(&t) {
		a.work += 10
	}
}

// A tree is a breadth-first search from unassigned copies.
type tree struct {
	seen   uint64
	by     [width]int32 // the arc whose copies enter each group seen
	from   [width]int8  // the group that they leave, or -1 if they are unassigned
	queue  [width]int8
	queued int
}

// reach adds those of some groups that are new to the tree.
func (t *tree) reach(groups uint64, by int32, from int8) {
	for fresh := groups &^ t.seen; fresh != 0; fresh &= fresh - 1 {
		k := lowest(fresh)
		t.by[k], t.from[k], t.queue[t.queued&mask] = by, from, int8(k)
		t.queued++
	}
	t.seen |= groups
}

// search grows a tree from the unassigned copies of some classes, and reports
// whether it meets a group with room. If back, those copies must go to their old
// places, and no others leave theirs.
func (a *annealer) search(t *tree, classes []int32, back bool) bool {
	t.seen, t.queued = 0, 0
	for _, i := range classes {
		if c := &a.classes[i]; c.unassigned > 0 && back {
			t.reach(a.eligible(c)&c.vacant, 2*i, -1)
		} else if c.unassigned > 0 {
			t.reach(a.eligible(c), 2*i, -1)
		}
	}
	a.work += 10 + 4*len(classes)
	displaced, next := 0, 0
	for moves := 1; ; moves++ {
		for ; next < t.queued && t.seen&a.hasRoom == 0; next++ {
			a.branch(t, t.queue[next&mask], false)
		}
		if t.seen&a.hasRoom != 0 {
			return true
		}
		if back || len(a.oldPlaces) == 0 || moves > movesPerPath || a.movesEnergy(a.moves+moves)-a.movesEnergy(a.moves) >= a.prices.unassigned {
			return false
		}
		for ; displaced < next && t.seen&a.hasRoom == 0; displaced++ {
			a.branch(t, t.queue[displaced&mask], true)
		}
	}
}

// branch grows a tree by the members of a group. Unless they may move, those in
// an old place go only to another.
func (a *annealer) branch(t *tree, k int8, mayMove bool) {
	members := a.members[k&mask]
	for _, arc := range members {
		c := a.classOf(arc)
		groups := a.eligible(c)
		if !a.arcs[arc].free() && !mayMove {
			groups &= c.vacant
		}
		t.reach(groups, arc, k)
	}
	a.work += 8 + 5*len(members)
}

// augment moves copies along a path of the tree to a group with room, and
// reports whether that paid. If not, it undoes it.
func (a *annealer) augment(t *tree) bool {
	end := lowest(t.seen & a.hasRoom)
	copies, k := a.plainRoom[end], end
	for ; t.from[k] >= 0; k = int(t.from[k]) {
		copies = min(copies, a.cell(t.by[k], int(t.from[k])).copies)
	}
	copies = min(copies, a.classOf(t.by[k]).unassigned)
	if len(a.oldPlaces) > 0 {
		copies = 1 + (copies-1)/4 // a quarter at a time, since the price of moves changes along the way
	}

	mark, energy := len(a.log), a.energy()
	for k = end; k >= 0; k = int(t.from[k]) {
		if t.from[k] >= 0 {
			a.put(t.by[k], int(t.from[k]), -copies)
		}
		a.enter(2*a.arcs[t.by[k]].class, k, copies)
	}
	if a.energy() >= energy {
		a.rollBack(mark)
		return false
	}
	return true
}
