package placer

import (
	"math"
	"math/bits"
	"slices"

	"github.com/ringgroom/ringgroom/plugins/search/internal/slots"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// An arc is a set on one of its routes. Those of set i are numbered 2i and
// 2i+1, and the first also keeps the set's homeless copies. Without routes the
// ring has one span, which the first arc covers.
type arc struct {
	spans    uint64 // none if the set has no such route
	size     int32
	homeless int32 // copies
	position int32 // in ledger.waiting, while any are homeless
	ends     [2]uint8
}

// A change moved copies of an arc from homelessness into a group.
type change struct{ arc, group, copies int32 }

// A ledger says where the copies are.
type ledger struct {
	arcs     []arc
	copies   [][Width]int32 // by arc and group
	members  [Width][]int32 // the arcs with copies in each group
	waiting  []int32        // the first arcs of the sets with homeless copies
	slots    int            // of all copies
	homeless int            // slots

	room [Width][Width]int32 // free slots, by group and span
	full [Width]uint64       // each group's spans with no free slot
	open uint64              // the groups with no full span
	used uint64              // the groups with any copy

	log  []change // since the move began
	work int      // done in this step
}

func (l *ledger) init(in *ringmodel.Instance) {
	l.arcs = make([]arc, 2*len(in.Sets))
	l.copies = make([][Width]int32, len(l.arcs))
	for i, s := range in.Sets {
		a := arc{size: int32(s.Size), ends: [2]uint8{uint8(s.Elements[0]), uint8(s.Elements[1])}}
		l.arcs[2*i+1] = a
		a.spans, a.homeless, a.position = 1, int32(s.Count), int32(i)
		l.arcs[2*i] = a
		for r, route := range s.Routes {
			l.arcs[2*i+r].spans = slots.Spans(route, in.Universe)
		}
		l.waiting = append(l.waiting, int32(2*i))
		l.slots += s.Count * s.Size
	}
	l.homeless = l.slots
	l.open = 1<<in.MaxGroups - 1
	for k := range in.MaxGroups {
		for span := range in.Universe {
			l.room[k][span] = int32(in.G)
		}
	}
}

// move is shift with an entry in the log.
func (l *ledger) move(arc int32, group int, copies int32) {
	l.log = append(l.log, change{arc, int32(group), copies})
	l.shift(arc, group, copies)
}

// rollBack undoes the log down to the given length.
func (l *ledger) rollBack(length int) {
	for _, c := range slices.Backward(l.log[length:]) {
		l.shift(c.arc, int(c.group), -c.copies)
	}
	l.log = l.log[:length]
}

// shift houses homeless copies of an arc in a group, or if copies is negative
// turns them out.
func (l *ledger) shift(arc int32, group int, copies int32) {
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
	if first.homeless == 0 {
		first.position = int32(len(l.waiting))
		l.waiting = append(l.waiting, arc&^1)
	}
	if first.homeless -= copies; first.homeless == 0 {
		last := l.waiting[len(l.waiting)-1]
		l.waiting[first.position], l.arcs[last].position = last, first.position
		l.waiting = l.waiting[:len(l.waiting)-1]
	}
	l.homeless -= int(taken)
	l.work += 16 + 2*bits.OnesCount64(a.spans)
}

// evict turns out of a group every copy that has an element.
func (l *ledger) evict(s spot) {
	members := l.members[s.group]
	for i := len(members) - 1; i >= 0; i-- {
		if arc := members[i]; int(l.arcs[arc].ends[0]) == s.element || int(l.arcs[arc].ends[1]) == s.element {
			l.move(arc, s.group, -l.copies[arc][s.group])
		}
	}
	l.work += 2 * len(members)
}

// free returns the least room on some spans of a group.
func (l *ledger) free(group int, spans uint64) int32 {
	least, room := int32(math.MaxInt32), &l.room[group]
	for ; spans != 0; spans &= spans - 1 {
		least = min(least, room[bits.TrailingZeros64(spans)%Width])
	}
	return least
}

// blocked returns the spans of a group that have no room for a copy of an arc.
func (l *ledger) blocked(a *arc, group int) uint64 {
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
