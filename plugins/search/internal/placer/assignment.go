package placer

import (
	"math"
	"math/bits"
	"slices"

	"github.com/ringgroom/ringgroom/plugins/search/internal/slots"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// An arc is a set on one of its routes. Those of set i are numbered 2i and
// 2i+1, and the first also keeps the set's unassigned copies. Without routes the
// ring has one span, which the first arc covers.
type arc struct {
	spans      uint64 // none if the set has no such route
	size       int32
	unassigned int32 // the copies that are in no group
	position   int32 // the index in assignment.pending, while any copy is unassigned
	ends       [2]uint8
}

// A change assigned copies of an arc to a group, or unassigned them if negative.
type change struct{ arc, group, copies int32 }

// An assignment says where the copies are.
type assignment struct {
	arcs       []arc
	copies     [][Width]int32 // by arc and group
	members    [Width][]int32 // the arcs with copies in each group
	pending    []int32        // the first arcs of the sets with unassigned copies
	slots      int            // the slots of all copies
	unassigned int            // the slots of the unassigned copies

	room [Width][Width]int32 // free slots, by group and span
	full [Width]uint64       // each group's spans with no free slot
	open uint64              // the groups with no full span
	used uint64              // the groups with any copy

	log  []change // the changes since the move began
	work int      // the work done in this step of the cooling
}

func (l *assignment) init(in *ringmodel.Instance) {
	l.arcs = make([]arc, 2*len(in.Sets))
	l.copies = make([][Width]int32, len(l.arcs))
	for i, s := range in.Sets {
		a := arc{size: int32(s.Size), ends: [2]uint8{uint8(s.Elements[0]), uint8(s.Elements[1])}}
		l.arcs[2*i+1] = a
		a.spans, a.unassigned, a.position = 1, int32(s.Count), int32(i)
		l.arcs[2*i] = a
		for r, route := range s.Routes {
			l.arcs[2*i+r].spans = slots.Spans(route, in.Universe)
		}
		l.pending = append(l.pending, int32(2*i))
		l.slots += s.Count * s.Size
	}
	l.unassigned = l.slots
	l.open = 1<<in.MaxGroups - 1
	for k := range in.MaxGroups {
		for span := range in.Universe {
			l.room[k][span] = int32(in.G)
		}
	}
}

// move is shift with an entry in the log.
func (l *assignment) move(arc int32, group int, copies int32) {
	l.log = append(l.log, change{arc, int32(group), copies})
	l.shift(arc, group, copies)
}

// rollBack undoes the log down to the given length.
func (l *assignment) rollBack(length int) {
	for _, c := range slices.Backward(l.log[length:]) {
		l.shift(c.arc, int(c.group), -c.copies)
	}
	l.log = l.log[:length]
}

// shift assigns unassigned copies of an arc in a group, or if copies is negative
// turns them out.
func (l *assignment) shift(arc int32, group int, copies int32) {
	group %= Width
	a, bit := &l.arcs[arc], uint64(1)<<group
	before := l.copies[arc][group]
	l.copies[arc][group] += copies
	if members := l.members[group]; before == 0 {
		l.members[group] = append(members, arc)
		l.used |= bit
	} else if last := len(members) - 1; before+copies == 0 {
		members[slices.Index(members, arc)] = members[last]
		l.members[group] = members[:last]
		l.used &^= bit & uint64(ifZero(uint64(last)))
	}

	room, full, taken := &l.room[group], l.full[group]&^a.spans, copies*a.size
	for rest := a.spans; rest != 0; rest &= rest - 1 {
		span := bits.TrailingZeros64(rest) % Width
		room[span] -= taken
		full |= uint64(uint32(room[span]-1)>>31) << span
	}
	l.full[group] = full
	l.open = l.open&^bit | bit&uint64(ifZero(full))

	first := &l.arcs[arc&^1]
	if first.unassigned == 0 {
		first.position = int32(len(l.pending))
		l.pending = append(l.pending, arc&^1)
	}
	first.unassigned -= copies
	if first.unassigned == 0 {
		last := l.pending[len(l.pending)-1]
		l.pending[first.position], l.arcs[last].position = last, first.position
		l.pending = l.pending[:len(l.pending)-1]
	}
	l.unassigned -= int(taken)
	l.work += 16 + 2*bits.OnesCount64(a.spans)
}

// evict turns out of a group every copy that has an element.
func (l *assignment) evict(s spot) {
	members := l.members[s.group]
	for i := len(members) - 1; i >= 0; i-- {
		if arc := members[i]; int(l.arcs[arc].ends[0]) == s.element || int(l.arcs[arc].ends[1]) == s.element {
			l.move(arc, s.group, -l.copies[arc][s.group])
		}
	}
	l.work += 2 * len(members)
}

// free returns the least room on some spans of a group.
func (l *assignment) free(group int, spans uint64) int32 {
	least, room := int32(math.MaxInt32), &l.room[group]
	for ; spans != 0; spans &= spans - 1 {
		least = min(least, room[bits.TrailingZeros64(spans)%Width])
	}
	return least
}

// blocked returns the spans of a group that have no room for a copy of an arc.
func (l *assignment) blocked(a *arc, group int) uint64 {
	if a.size == 1 {
		return a.spans & l.full[group%Width]
	}
	var spans uint64
	for rest := a.spans; rest != 0; rest &= rest - 1 {
		if l.room[group][bits.TrailingZeros64(rest)] < a.size {
			spans |= rest & -rest
		}
	}
	return spans
}
