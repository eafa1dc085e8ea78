package regroom

// maxDisplaced is the most rounds of a search for room in which copies leave their homes.
const maxDisplaced = 2

// maximize assigns copies of some links of a uniform model by shortest
// augmenting paths, as for a maximum flow. The paths run over groups: from one to
// another if some copy in the first may go to the second. Those that take a copy
// home come first, and those that take one from home last.
func (a *annealer) maximize(links []int32) {
	var homeward, anyway uint64
	for _, i := range links {
		l := &a.links[i]
		if l.vacant == 0 {
			a.assignDirectly(i, -1, 0)
		} else {
			a.assignHome(l, a.eligible(l), -1)
		}
		if l.unassigned > 0 {
			homeward, anyway = homeward|a.eligible(l)&l.vacant, anyway|a.eligible(l)
		}
	}
	var t tree
	for homeward != 0 && a.search(&t, links, true) && a.augment(&t) {
		a.work += 10
	}
	for anyway != 0 && a.search(&t, links, false) && a.augment(&t) {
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
		t.by[k], t.from[k], t.queue[t.queued%width] = by, from, int8(k)
		t.queued++
	}
	t.seen |= groups
}

// search grows a tree from the unassigned copies of some links, and reports
// whether it meets a group with room. If homeward, those copies must go home and
// no others leave theirs.
func (a *annealer) search(t *tree, links []int32, homeward bool) bool {
	t.seen, t.queued = 0, 0
	for _, i := range links {
		if l := &a.links[i]; l.unassigned > 0 && homeward {
			t.reach(a.eligible(l)&l.vacant, 2*i, -1)
		} else if l.unassigned > 0 {
			t.reach(a.eligible(l), 2*i, -1)
		}
	}
	a.work += 10 + 4*len(links)
	displaced, next := 0, 0
	for round := 1; ; round++ {
		for ; next < t.queued && t.seen&a.hasRoom == 0; next++ {
			a.branch(t, t.queue[next%width], false)
		}
		if t.seen&a.hasRoom != 0 {
			return true
		}
		if homeward || len(a.homes) == 0 || round > maxDisplaced || a.movesEnergy(a.moves+round)-a.movesEnergy(a.moves) >= a.prices.unassigned {
			return false
		}
		for ; displaced < next && t.seen&a.hasRoom == 0; displaced++ {
			a.branch(t, t.queue[displaced%width], true)
		}
	}
}

// branch grows a tree by the members of a group. Unless they may be displaced,
// those at home go only to another home.
func (a *annealer) branch(t *tree, k int8, displace bool) {
	members := a.members[k%width]
	for _, i := range members {
		arc := &a.arcs[i]
		l := &a.links[arc.link]
		groups := a.eligible(l)
		if arc.home >= 0 && !displace {
			groups &= l.vacant
		}
		if groups&^t.seen != 0 {
			t.reach(groups, i, k)
		}
	}
	a.work += 8 + 5*len(members)
}

// augment moves copies along a path of the tree to a group with room, and
// reports whether that paid. If not, it undoes it.
func (a *annealer) augment(t *tree) bool {
	end := lowest(t.seen & a.hasRoom)
	copies, k := a.room[end][0], end
	for ; t.from[k] >= 0; k = int(t.from[k]) {
		copies = min(copies, a.cell(t.by[k], int(t.from[k])).copies)
	}
	copies = min(copies, a.links[a.arcs[t.by[k]].link].unassigned)
	if len(a.homes) > 0 {
		copies = 1 + (copies-1)/4 // since the price of moves changes along the way
	}

	mark, energy := len(a.log), a.energy()
	for k = end; k >= 0; k = int(t.from[k]) {
		link := a.arcs[t.by[k]].link
		if t.from[k] >= 0 {
			a.put(t.by[k], int(t.from[k]), -copies)
		}
		a.enter(2*link, k, copies)
	}
	if a.energy() >= energy {
		a.rollBack(mark)
		return false
	}
	return true
}
