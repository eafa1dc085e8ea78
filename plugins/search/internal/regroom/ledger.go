package regroom

import (
	"math"
	"math/bits"
	"slices"
)

// A ledger says where the copies are.
type ledger struct {
	cells   []cell
	members [width][]int32 // the arcs with copies in each group
	pending []int32        // the links with unassigned copies

	unassigned int // slots
	shortfall  int // their energy
	moves      int // an unassigned copy counts if it had a home
	switched   int // slots

	// cuts has a group's elements, and perhaps more. Room is kept only for the
	// spans that start at a cut, since those that follow have the same.
	cuts      [width]uint64
	room      [width][width]int32
	hasRoom   uint64 // the groups with room on span 0, or all if there are routes
	used      uint64 // the groups with any copy
	permanent uint64 // the groups with pinned members or kept elements

	// anchored is, for each group and element, the copies whose eviction is a move for certain.
	anchored [width][width]int32
	// key and class are hashes of each group's members; see [arc].
	key, class [width]uint64

	log     []change // since the last commit
	touched uint64   // the groups of the log
}

// A cell is one arc in one group.
type cell struct {
	copies   int32
	position int32 // in the group's members, while it has copies
}

// A change assigned copies of an arc to a group, or if the group is -1 switched
// copies onto a detour.
type change struct{ item, group, copies int32 }

func (a *annealer) cell(arc int32, group int) *cell { return &a.cells[int(a.arcs[arc].cells)+group] }

// put assigns unassigned copies of an arc to a group, or if copies is negative
// unassigns them.
func (a *annealer) put(arc int32, group int, copies int32) {
	a.log = append(a.log, change{arc, int32(group), copies})
	a.touched |= 1 << (group % width)
	a.shift(arc, group, copies)
}

// reroute switches unassigned copies of a detour's demand, which become
// unassigned legs, or if copies is negative does the reverse.
func (a *annealer) reroute(t, copies int32) {
	a.log = append(a.log, change{t, -1, copies})
	a.divert(t, copies)
}

// rollBack undoes the log down to the given length.
func (a *annealer) rollBack(length int) {
	for _, c := range slices.Backward(a.log[length:]) {
		if c.group < 0 {
			a.divert(c.item, -c.copies)
		} else {
			a.shift(c.item, int(c.group), -c.copies)
		}
	}
	a.log = a.log[:length]
}

// commit makes the changes so far final.
func (a *annealer) commit() { a.log, a.touched = a.log[:0], 0 }

// shift is put without the log.
func (a *annealer) shift(i int32, k int, copies int32) {
	k %= width
	arc, c, bit := &a.arcs[i], a.cell(i, k), uint64(1)<<k
	if c.copies == 0 {
		c.position = int32(len(a.members[k]))
		a.members[k] = append(a.members[k], i)
		arc.holders, a.used = arc.holders|bit, a.used|bit
	}
	c.copies += copies
	if c.copies == 0 {
		last := len(a.members[k]) - 1
		a.members[k][c.position] = a.members[k][last]
		a.cell(a.members[k][last], k).position = c.position
		a.members[k] = a.members[k][:last]
		arc.holders &^= bit
		if last == 0 {
			a.used &^= bit
		}
	}
	a.charge(k, arc.spans, copies*arc.size)
	a.key[k] += uint64(copies) * arc.key
	a.class[k] += uint64(copies) * arc.class
	a.addUnassigned(arc.link, -copies)
	if arc.home >= 0 {
		a.countHome(&a.homes[arc.home], copies)
	}
	a.work += 26
}

// charge takes slots from the room on some spans of a group.
func (a *annealer) charge(k int, spans uint64, slots int32) {
	for rest := spans & a.cuts[k]; rest != 0; rest &= rest - 1 {
		a.room[k][lowest(rest)] -= slots
	}
	if !a.routed {
		a.hasRoom = a.hasRoom&^(1<<k) | uint64(-a.room[k][0])>>63<<k
	}
}

// addUnassigned adds to the unassigned copies of a link.
func (a *annealer) addUnassigned(i, copies int32) {
	l := &a.links[i]
	if l.unassigned == 0 {
		l.position = int32(len(a.pending))
		a.pending = append(a.pending, i)
	}
	l.unassigned += copies
	if l.unassigned == 0 {
		last := a.pending[len(a.pending)-1]
		a.pending[l.position], a.links[last].position = last, l.position
		a.pending = a.pending[:len(a.pending)-1]
	}
	a.unassigned += int(copies) * int(l.size)
	a.shortfall += int(copies) * l.price
}

// addCopies adds to the copies that a link needs, as unassigned ones.
func (a *annealer) addCopies(i, copies int32) {
	a.addUnassigned(i, copies)
	a.links[i].copies += copies
	a.addToPair(&a.links[i], int(copies)*a.links[i].price)
}

// divert is reroute without the log.
func (a *annealer) divert(i, copies int32) {
	t := &a.detours[i]
	d := &a.demands[t.demand]
	a.moves += int(min(d.copies, d.atHome) + min(t.copies, t.atHome))
	d.copies, t.copies = d.copies-copies, t.copies+copies
	a.moves -= int(min(d.copies, d.atHome) + min(t.copies, t.atHome))
	a.switched += int(copies) * int(a.links[d.link].size)
	a.addCopies(d.link, -copies)
	a.addCopies(t.legs[0], copies)
	a.addCopies(t.legs[1], copies)
	a.work += 40
}

// occupancy returns the number of copies in a home.
func (a *annealer) occupancy(h *home) int32 { return a.cell(h.arc, int(h.group)).copies }

// countHome follows a change in the copies of a home.
func (a *annealer) countHome(h *home, change int32) {
	d, now := &a.demands[h.demand], a.occupancy(h)
	l := &a.links[a.arcs[h.arc].link]
	wanted, atHome, gain := d.copies, &d.atHome, change
	if h.detour >= 0 {
		t, other := &a.detours[h.detour], a.occupancy(&a.homes[h.twin])
		wanted, atHome, gain = t.copies, &t.atHome, min(now, other)-min(now-change, other)
	} else if !d.surplus && l.pair() {
		a.anchored[h.group][l.ends[0]] += change
		a.anchored[h.group][l.ends[1]] += change
	}
	a.moves -= int(min(wanted, *atHome+gain) - min(wanted, *atHome))
	*atHome += gain

	l.vacant = 0
	for _, arc := range l.homes {
		if other := &a.homes[a.arcs[arc].home]; a.occupancy(other) < other.places {
			l.vacant |= 1 << other.group
		}
	}
	a.work += 10 + 3*len(l.homes)
}

// cut makes an element one of a group's cuts.
func (a *annealer) cut(s spot) {
	cuts := a.cuts[s.group]
	if !a.routed || cuts>>s.element&1 != 0 {
		return
	}
	a.cuts[s.group] |= 1 << s.element
	a.room[s.group][s.element] = int32(a.job.Whole.Slots)
	if cuts != 0 {
		before := (s.element + bits.Len64(bits.RotateLeft64(cuts, -s.element)) - 1) % width
		a.room[s.group][s.element] = a.room[s.group][before]
	}
}

// trimCuts drops the cuts of a group that are not its elements.
func (a *annealer) trimCuts(group int) {
	if a.routed {
		a.cuts[group] = a.elementsOf[group]
	}
}

// evict unassigns every copy in a group that needs an element.
func (a *annealer) evict(s spot) {
	a.work += 3 * len(a.members[s.group])
	for i := len(a.members[s.group]) - 1; i >= 0; i-- {
		if arc := a.members[s.group][i]; a.links[a.arcs[arc].link].elements>>s.element&1 != 0 {
			a.put(arc, s.group, -a.cell(arc, s.group).copies)
		}
	}
}

// free returns the least room on some spans of a group.
func (a *annealer) free(group int, spans uint64) int32 {
	least := int32(math.MaxInt32)
	for rest := spans & a.cuts[group%width]; rest != 0; rest &= rest - 1 {
		least = min(least, a.room[group%width][lowest(rest)])
	}
	return least
}

// fitting returns the copies of an arc that a group has room for.
func (a *annealer) fitting(arc int32, group int) int32 {
	return a.free(group, a.arcs[arc].spans) / a.arcs[arc].size
}

// blocked returns the spans of a group that have no room for a copy of an arc.
func (a *annealer) blocked(of *arc, group int) (spans uint64) {
	for rest := of.spans & a.cuts[group%width]; rest != 0; rest &= rest - 1 {
		if a.room[group%width][lowest(rest)] < of.size {
			spans |= rest & -rest
		}
	}
	return spans
}

// segments returns the stretches between a group's elements that an arc covers.
// They measure the room that it uses, since each has g slots whatever its length.
func (a *annealer) segments(of *arc, group int) int {
	return bits.OnesCount64(of.spans & a.cuts[group%width])
}
