package regroom

import (
	"math/bits"
	"slices"

	"github.com/ringgroom/ringgroom/plugins/search/internal/room"
)

// An assignment says where the copies are.
type assignment struct {
	cells   []cell
	members [width][]int32 // the arcs with copies in each group
	pending []int32        // the classes with unassigned copies

	unassigned int // slots
	shortfall  int // their energy
	moves      int // an unassigned copy counts if it had an old place
	fixedMoves int // those of fixed copies, which no solution has
	switched   int // slots

	room      [width]room.Planes // with routes, the free slots on each span of each group
	plainRoom [width]int32       // without routes, the free slots of each group
	full      [width]uint64      // the spans of each group that have none
	hasRoom   uint64             // the groups with a span that is not full
	used      uint64             // the groups with any copy
	permanent uint64             // the groups with pinned members or kept elements

	// unmovedAt is, for each group and element, the copies whose eviction is a move for certain.
	unmovedAt [width][width]int32
	// key and shapeKey add up those of the arcs of each group's copies.
	key, shapeKey [width]uint64

	log     []change // since the last commit
	touched uint64   // the groups of the log
}

// A cell is one arc in one group.
type cell struct {
	copies   int32
	position int32 // in the group's members, while it has copies
}

// A change assigned copies of an arc to a group, or if the group is -1 switched
// copies onto a hub path.
type change struct{ item, group, copies int32 }

func (a *annealer) cell(arc int32, group int) *cell { return &a.cells[int(a.arcs[arc].cells)+group] }

// put assigns unassigned copies of an arc to a group, or if copies is negative
// unassigns them.
func (a *annealer) put(arc int32, group int, copies int32) {
	a.log = append(a.log, change{arc, int32(group), copies})
	a.touched |= 1 << (group & mask)
	a.putUnlogged(arc, group, copies)
}

// reroute switches unassigned copies of a hub path's set, which become
// unassigned legs, or if copies is negative does the reverse.
func (a *annealer) reroute(path, copies int32) {
	a.log = append(a.log, change{path, -1, copies})
	a.rerouteUnlogged(path, copies)
}

// rollBack undoes the log down to the given length.
func (a *annealer) rollBack(length int) {
	for _, c := range slices.Backward(a.log[length:]) {
		if c.group < 0 {
			a.rerouteUnlogged(c.item, -c.copies)
		} else {
			a.putUnlogged(c.item, int(c.group), -c.copies)
		}
	}
	a.log = a.log[:length]
}

// commit makes the changes so far final.
func (a *annealer) commit() { a.log, a.touched = a.log[:0], 0 }

// putUnlogged is put, but cannot be rolled back.
func (a *annealer) putUnlogged(i int32, k int, copies int32) {
	k &= mask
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
	a.addRoom(k, arc.spans, -int(copies*arc.size))
	for _, q := range a.classes[arc.class].quotas {
		a.quotas[q].addLeft(k, -copies)
		a.work += 5
	}
	a.key[k] += uint64(copies) * arc.key
	a.shapeKey[k] += uint64(copies) * arc.shapeKey
	a.addUnassigned(arc.class, -copies)
	if !arc.free() {
		a.countUnmoved(&a.oldPlaces[arc.oldPlace], copies)
	}
	a.work += 26
}

// rerouteUnlogged is reroute, but cannot be rolled back.
func (a *annealer) rerouteUnlogged(i, copies int32) {
	path := &a.paths[i]
	s := &a.sets[path.set]
	stayed := min(s.copies, s.unmoved) + min(path.copies, path.unmoved)
	s.copies, path.copies = s.copies-copies, path.copies+copies
	a.addMoves(s, stayed-min(s.copies, s.unmoved)-min(path.copies, path.unmoved))
	a.switched += int(copies) * int(a.classes[s.class].size)
	a.addCopies(s.class, -copies)
	a.addCopies(path.legs[0], copies)
	a.addCopies(path.legs[1], copies)
	a.work += 40
}

// addRoom adds to the free slots on some spans of a group.
func (a *annealer) addRoom(k int, spans uint64, slots int) {
	a.plainRoom[k&mask] += int32(slots)
	open := uint64(min(1, a.plainRoom[k&mask]))
	if a.routed {
		open = a.room[k&mask].Add(spans, slots)
	}
	a.full[k&mask] = ^open
	a.hasRoom = a.hasRoom&^(1<<(k&mask)) | min(open, 1)<<(k&mask)
}

// addUnassigned adds to the unassigned copies of a class.
func (a *annealer) addUnassigned(i, copies int32) {
	c := &a.classes[i]
	if c.unassigned == 0 {
		c.position = int32(len(a.pending))
		a.pending = append(a.pending, i)
	}
	c.unassigned += copies
	if c.unassigned == 0 {
		last := a.pending[len(a.pending)-1]
		a.pending[c.position], a.classes[last].position = last, c.position
		a.pending = a.pending[:len(a.pending)-1]
	}
	a.unassigned += int(copies) * int(c.size)
	a.shortfall += int(copies) * c.price
}

// addCopies adds to the copies of a class, as unassigned ones.
func (a *annealer) addCopies(i, copies int32) {
	a.addUnassigned(i, copies)
	a.classes[i].copies += copies
	a.addToPair(&a.classes[i], int(copies)*a.classes[i].price)
}

// evict unassigns every copy in a group that needs an element.
func (a *annealer) evict(s incidence) {
	a.work += 3 * len(a.members[s.group])
	for i := len(a.members[s.group]) - 1; i >= 0; i-- {
		if arc := a.members[s.group][i]; a.classOf(arc).elements>>s.element&1 != 0 {
			a.put(arc, s.group, -a.cell(arc, s.group).copies)
		}
	}
}

// free returns the least room on some spans of a group: at least g if there are none.
func (a *annealer) free(group int, spans uint64) int32 {
	if !a.routed && spans != 0 {
		return a.plainRoom[group&mask]
	}
	return int32(a.room[group&mask].Least(spans))
}

// fitting returns the copies of an arc that a group has room and quotas for.
func (a *annealer) fitting(arc int32, group int) int32 {
	return min(a.roomFor(arc, group), a.allowance(a.classOf(arc), nil, group))
}

// roomFor returns the copies of an arc that a group has room for.
func (a *annealer) roomFor(arc int32, group int) int32 {
	return a.free(group, a.arcs[arc].spans) / a.arcs[arc].size
}

// short returns the spans of a group that have fewer than so many free slots.
func (a *annealer) short(group int, slots int32) uint64 {
	switch {
	case slots == 1:
		return a.full[group&mask]
	case a.routed:
		return a.room[group&mask].Below(int(slots))
	}
	return uint64(uint32(a.plainRoom[group&mask]-slots) >> 31)
}

// blocked returns the spans of a group that have no room for a copy of an arc.
func (a *annealer) blocked(of *arc, group int) uint64 { return of.spans & a.short(group, of.size) }

// groupsInUse returns the number of groups that the whole solution is charged for.
func (a *annealer) groupsInUse() int { return a.otherGroups + bits.OnesCount64(a.used|a.permanent) }
