package regroom

import (
	"math"
	"math/bits"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/plugins/search/internal/frame"
	"github.com/ringgroom/ringgroom/plugins/search/internal/room"
)

// newAnnealer returns one whose state is the job's solution, but that the copies
// of the groups that must close are unassigned.
func newAnnealer(job *job) *annealer {
	m, placements := build(job)
	a := &annealer{model: m, job: job, rand: job.Rand, heat: anneal.At(0), hopeless: math.MaxInt}
	a.cells = make([]cell, 2*len(m.classes)*m.groups+len(m.oldPlaces))
	a.groupsOf[anywhere] = m.open
	if job.Whole.Slotted() {
		a.frame, a.cache = frame.New(job.Whole.Instance, job.Whole.Slots), make([]uint64, cacheSize)
	}
	for k := range m.groups {
		a.startGroup(k)
	}
	for i := range m.classes {
		a.startClass(int32(i))
	}
	for _, s := range m.sets {
		a.addCopies(s.class, s.copies)
	}
	for _, path := range m.paths {
		a.addCopies(path.legs[0], path.copies)
		a.addCopies(path.legs[1], path.copies)
	}
	m.slots = a.unassigned

	var active uint64
	for _, c := range m.classes {
		active |= c.usable
	}
	for k := range m.groups {
		if active>>k&1 != 0 {
			m.active = append(m.active, uint8(k))
		}
		for _, s := range placements[k] {
			a.include(k, a.classOf(s.arc).elements)
			a.putUnlogged(s.arc, k, s.copies)
		}
		a.placements[k], a.placementKeys[k] = placements[k], a.key[k]
		if a.frame != nil {
			a.remember(k, true)
		}
	}

	score := job.Base.Score
	a.cost, a.added, a.moves, a.switched = score.Cost, score.Added, score.Moves, score.Switched
	a.fixedMoves = 0
	m.otherGroups = score.Groups - bits.OnesCount64(a.used|a.permanent)
	for k := m.groups - job.closing; k < m.groups; k++ {
		for len(a.members[k]) > 0 {
			a.putUnlogged(a.members[k][0], k, -a.cell(a.members[k][0], k).copies)
		}
	}
	a.dropIdle()
	return a
}

// include adds to a group those of some elements that it lacks.
func (a *annealer) include(k int, elements uint64) {
	for rest := elements &^ a.elementsOf[k]; rest != 0; rest &= rest - 1 {
		a.toggle(incidence{lowest(rest), k})
	}
}

// startGroup gives a group its room, its fixed elements and its pinned members.
func (a *annealer) startGroup(k int) {
	a.room[k] = room.New(a.job.Whole.Slots)
	a.addRoom(k, everything, a.job.Whole.Slots)
	a.include(k, a.fixed[k])
	for rest := a.fixed[k]; rest != 0; rest &= rest - 1 {
		a.fixedIn[lowest(rest)] |= 1 << k
	}
	if a.fixed[k] != 0 || len(a.pinned[k]) > 0 {
		a.permanent |= 1 << k
	}
	if len(a.pinned[k]) == 0 {
		return
	}
	a.frame.Reset(a.segments(k), frame.Snapshot{})
	for _, m := range a.pinned[k] {
		set := a.job.Whole.SetOf(m)
		spans := a.job.spans(&set, m.Route)
		a.frame.TakeMember(spans, &set, m)
		a.addRoom(k, spans, -m.Count*set.Size)
	}
	a.pinnedSlots[k], a.shapeKey[k], a.anyPinned = a.frame.Save(), a.rand.Uint64(), true
}

// startClass finds the groups in which a class fits beside the pinned members.
func (a *annealer) startClass(i int32) {
	c := &a.classes[i]
	for arc := 2 * i; arc <= 2*i+1 && a.arcs[arc].spans != 0; arc++ {
		a.arcs[arc].usable = a.open &^ a.spent(c)
		for k := range a.groups {
			if len(a.pinned[k]) > 0 && !a.fitsAlone(arc, k) {
				a.arcs[arc].usable &^= 1 << k
			}
		}
		c.usable |= a.arcs[arc].usable
	}
	if e, f := c.ends[0], c.ends[1]; c.pair() {
		a.partners[e] |= 1 << f
		a.partners[f] |= 1 << e
		a.pairs[e][f].usable |= c.usable
		a.pairs[f][e].usable |= c.usable
	}
}

// fitsAlone reports whether a copy of an arc fits beside a group's pinned members.
func (a *annealer) fitsAlone(arc int32, k int) bool {
	if a.blocked(&a.arcs[arc], k) != 0 {
		return false
	}
	c, segments := a.classOf(arc), a.segments(k)
	if a.routed {
		segments |= c.elements
	}
	a.frame.Reset(segments, a.pinnedSlots[k])
	return a.frame.Room(a.arcs[arc].spans, c.part) >= c.parts
}
