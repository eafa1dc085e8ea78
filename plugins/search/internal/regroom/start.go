package regroom

import (
	"math"
	"math/bits"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/plugins/search/internal/frame"
)

// newAnnealer returns one whose state is the job's solution, but that the copies
// of the groups that must close are unassigned.
func newAnnealer(job *job) *annealer {
	m, placements := build(job)
	a := &annealer{model: m, job: job, rand: job.Rand, heat: anneal.At(0), hopeless: math.MaxInt}
	a.cells = make([]cell, 2*len(m.links)*m.groups+len(m.homes))
	a.groupsOf[anywhere] = m.open
	if job.Whole.Slotted() {
		a.frame = frame.New(job.Whole.Instance, job.Whole.Slots)
	}
	for k := range m.groups {
		a.startGroup(k, placements[k])
	}
	for i := range m.links {
		a.startLink(int32(i))
	}
	for _, d := range m.demands {
		a.addCopies(d.link, d.copies)
	}
	for _, t := range m.detours {
		a.addCopies(t.legs[0], t.copies)
		a.addCopies(t.legs[1], t.copies)
	}
	m.slots = a.unassigned
	m.index()
	a.startPlacements(placements)

	a.cost, a.added, a.moves, a.switched = job.Base.Score.Cost, job.Base.Score.Added, job.Base.Score.Moves, job.Base.Score.Switched
	m.otherGroups = job.Base.Score.Groups - bits.OnesCount64(a.used|a.permanent)
	for k := m.groups - job.closing; k < m.groups; k++ {
		a.empty(k)
	}
	a.dropIdle()
	return a
}

// startGroup gives a group its elements and its pinned members.
func (a *annealer) startGroup(k int, placements []placement) {
	a.cuts[k], a.room[k][0] = 1, int32(a.job.Whole.Slots)
	if a.routed {
		a.cuts[k] = 0
	}
	a.hasRoom |= 1 << k
	add := func(elements uint64) {
		for rest := elements &^ a.elementsOf[k]; rest != 0; rest &= rest - 1 {
			a.flip(spot{lowest(rest), k})
			a.cut(spot{lowest(rest), k})
		}
	}
	add(a.fixed[k])
	if a.fixed[k] != 0 || len(a.pinned[k]) > 0 {
		a.permanent |= 1 << k
	}
	if len(a.pinned[k]) > 0 {
		a.frame.Reset(a.cuts[k], frame.Snapshot{})
		for _, m := range a.pinned[k] {
			set := a.job.Whole.SetOf(m)
			spans := a.job.spans(&set, m.Route)
			a.frame.TakeMember(spans, &set, m)
			a.charge(k, spans, int32(m.Count*set.Size))
		}
		a.bases[k], a.class[k] = a.frame.Save(), a.rand.Uint64()
	}
	for _, s := range placements {
		add(a.links[a.arcs[s.arc].link].elements)
	}
}

// startLink finds the groups in which a link fits beside the pinned members.
func (a *annealer) startLink(i int32) {
	l := &a.links[i]
	for arc := 2 * i; arc <= 2*i+1 && a.arcs[arc].spans != 0; arc++ {
		a.arcs[arc].usable = a.open
		for k := range a.groups {
			if len(a.pinned[k]) > 0 && !a.fitsAlone(arc, k) {
				a.arcs[arc].usable &^= 1 << k
			}
		}
		l.usable |= a.arcs[arc].usable
	}
	for _, arc := range l.homes {
		l.vacant |= 1 << a.homes[a.arcs[arc].home].group
	}
	if e, f := l.ends[0], l.ends[1]; l.pair() {
		a.partners[e] |= 1 << f
		a.partners[f] |= 1 << e
		a.pairs[e][f].usable |= l.usable
		a.pairs[f][e].usable |= l.usable
	}
}

// fitsAlone reports whether a copy of an arc fits beside a group's pinned members.
func (a *annealer) fitsAlone(arc int32, k int) bool {
	if !a.routed && a.room[k][0] < a.arcs[arc].size {
		return false
	}
	l, segments := &a.links[a.arcs[arc].link], a.cuts[k]
	if a.routed {
		segments |= l.elements
	}
	a.frame.Reset(segments, a.bases[k])
	return a.frame.Room(a.arcs[arc].spans, l.part) >= l.parts
}

// startPlacements assigns the copies as the job's solution does.
func (a *annealer) startPlacements(placements *[width][]placement) {
	if a.frame != nil {
		a.cache = make([]uint64, cacheSize)
		a.strict = !a.uniform && (len(a.homes) > 0 || a.anyPinned())
	}
	for k := range a.groups {
		for _, s := range placements[k] {
			a.shift(s.arc, k, s.copies)
		}
		a.adoptPlacements(k, placements[k])
	}
}

func (m *model) anyPinned() bool {
	for _, members := range m.pinned {
		if len(members) > 0 {
			return true
		}
	}
	return false
}

// index fills in what follows from the model's links, homes and fixed elements.
func (m *model) index() {
	var active uint64
	for i := range m.links {
		active |= m.links[i].usable
	}
	for k := range m.groups {
		if active>>k&1 != 0 {
			m.active = append(m.active, uint8(k))
		}
		for rest := m.fixed[k]; rest != 0; rest &= rest - 1 {
			m.fixedIn[lowest(rest)] |= 1 << k
		}
	}
	for i, h := range m.homes {
		m.homesIn[h.group] = append(m.homesIn[h.group], int32(i))
		for rest := m.links[m.arcs[h.arc].link].elements; rest != 0; rest &= rest - 1 {
			m.homesAt[h.group][lowest(rest)] += h.places
		}
	}
}
