package placer

import (
	"math/bits"

	"github.com/ringgroom/ringgroom/plugins/search/internal/room"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// A set is one of the instance's sets, with the number of its copies that are in no group.
type set struct {
	// routes are masks to lay over the segments between the set's ends, and
	// over the others: all ones if it may go that way.
	routes            [2]uint64
	barred            uint64 // groups that may take no more of it for now
	price             int    // the energy of one unassigned copy
	size              int32
	count, unassigned int32
	queuedIn          int32 // the last trial whose queue it joined
	triedIn           int32 // the last search that found it no room
	ends              [2]uint16
	wholeRing         bool    // whether its one route takes every segment
	surcharge         float64 // the part by which its price is raised
	share             float64 // of the penalty, for one copy
}

// An assignment says where the copies are. Changes to it are made in a trial,
// which saves each group and set before its first change so as to be undone.
type assignment struct {
	routed bool
	sets   []set
	groups [MaxGroups]group
	open   uint64 // without routes, the groups with a free slot
	// pending lists the covered sets that had unassigned copies before the trial.
	pending []int32

	trial     int32
	queue     []queued // the sets that the trial is to find room for
	changed   uint64   // the groups that it has saved
	saved     [MaxGroups]group
	savedOpen uint64

	work int // done in this step of the cooling
}

// A queued set comes with its unassigned copies from before the trial.
type queued struct {
	set, size, before int32
}

func (a *assignment) init(in *ringmodel.Instance) {
	a.routed, a.sets = in.Routed(), make([]set, len(in.Sets))
	for i, s := range in.Sets {
		a.sets[i] = set{
			size: int32(s.Size), count: int32(s.Count), unassigned: int32(s.Count),
			ends: [2]uint16{uint16(s.Elements[0]), uint16(s.Elements[1])},
		}
		for _, r := range s.Routes {
			a.sets[i].routes[way(&s, r)], a.sets[i].wholeRing = everything, r == in.WholeRing()
		}
	}
	a.open = 1<<in.MaxGroups - 1
	for k := range in.MaxGroups {
		a.groups[k].room = int32(in.G)
		if a.routed {
			a.groups[k].planes, a.saved[k].planes = room.New(in.G), room.New(in.G)
		}
	}
}

// way returns 0 for the route from a set's lower element to its higher, and 1
// for the other.
func way(s *ringmodel.Set, r ringmodel.Route) int {
	if r.Start == s.Elements[0] {
		return 0
	}
	return 1
}

// begin starts a trial.
func (a *assignment) begin() {
	a.trial++
	a.queue, a.changed, a.savedOpen = a.queue[:0], 0, a.open
}

// undo takes back the trial.
func (a *assignment) undo() {
	for rest := a.changed; rest != 0; rest &= rest - 1 {
		k := bits.TrailingZeros64(rest) & groupMask
		a.groups[k], a.saved[k] = a.saved[k], a.groups[k]
	}
	for _, q := range a.queue {
		a.sets[q.set].unassigned = q.before
	}
	a.open = a.savedOpen
}

// edit returns a group that may be changed.
func (a *assignment) edit(k int) *group {
	k &= groupMask
	if a.changed>>k&1 == 0 {
		a.changed |= 1 << k
		a.saved[k].copyFrom(&a.groups[k])
		a.work += 25 + len(a.groups[k].members)/2
	}
	return &a.groups[k]
}

// enqueue adds a set to the trial's queue, unless it is there. That must come
// before any change to the number of its unassigned copies.
func (a *assignment) enqueue(i int32) {
	if s := &a.sets[i]; s.queuedIn != a.trial {
		s.queuedIn = a.trial
		a.queue = append(a.queue, queued{i, s.size, s.unassigned})
	}
}

// put assigns copies of a set to some segments of a group.
func (a *assignment) put(i int32, k int, segments uint64, copies int32) {
	s, g := &a.sets[i], a.edit(k)
	a.release(k, segments, -copies*s.size)
	elsewhere := s.unassigned < s.count
	s.unassigned -= copies
	if elsewhere {
		a.work += len(g.members) / 2
		for j := range g.members {
			if m := &g.members[j]; m.set == i && m.segments == segments {
				m.copies += copies
				return
			}
		}
	}
	g.members = append(g.members, member{segments, i, s.size, copies, s.ends})
}

// take unassigns copies of a group's member. If those are all, the last member
// takes its place in the list.
func (a *assignment) take(k, index int, copies int32) {
	g := a.edit(k)
	m := &g.members[index]
	a.release(k, m.segments, copies*m.size)
	a.sets[m.set].unassigned += copies
	m.copies -= copies
	if m.copies == 0 {
		*m = g.members[len(g.members)-1]
		g.members = g.members[:len(g.members)-1]
	}
}

// release adds to the free slots of some segments of a group, or takes from them.
func (a *assignment) release(k int, segments uint64, slots int32) {
	g := &a.groups[k&groupMask]
	a.work += 20 + 2*len(g.planes)
	if a.routed {
		g.release(segments, slots)
		return
	}
	g.room += slots
	a.open = a.open&^(1<<(k&groupMask)) | uint64(uint32(-g.room)>>31)<<(k&groupMask)
}

// evict unassigns the copies that have an element in a group, and queues their sets.
func (a *assignment) evict(s incidence) {
	members, e := a.groups[s.group].members, uint16(s.element)
	for i := len(members) - 1; i >= 0; i-- {
		if m := &members[i]; m.ends[0] == e || m.ends[1] == e {
			a.enqueue(m.set)
			a.take(s.group, i, m.copies)
		}
	}
	a.work += 10 + 2*len(members)
}
