package ring

import (
	"cmp"
	"iter"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/internal/arith"
)

// Both ways round cost the same ADMs, so an algorithm has no reason to prefer the
// shorter. An engineer has: it delays less, and leaves more room for growth.

func arcOf(from, to, nodes int) ringmodel.Route {
	return ringmodel.Route{Start: from, Length: (to - from + nodes) % nodes}
}

// overlap reports whether two routes share a span.
func overlap(a, b ringmodel.Route, nodes int) bool {
	apart := b.Start - a.Start
	if apart < 0 {
		apart += nodes
	}
	return apart < a.Length || nodes-apart < b.Length
}

// A stretch is the adjacent slots that a member takes, or that one part of a
// scattered member does.
type stretch struct {
	first, last int
	partSize    int
	route       ringmodel.Route
	member      int
}

// A shortener turns the copies of one group the short way round.
type shortener struct {
	in        *ringmodel.Instance
	members   ringmodel.Group
	stretches []stretch // by first slot
}

// shorten returns a routed group in which no copy goes the long way while slots
// are free on the short one, unless its direction is fixed or it is live and in
// its place. Each turn frees slots for others, so it repeats until none is left.
func (t *Translation) shorten(wavelength int, group ringmodel.Group) ringmodel.Group {
	goesLong := func(m ringmodel.Member) bool {
		routes := t.Instance.SetOf(m).Routes
		return len(routes) == 2 && routes[m.Route].Length > routes[1-m.Route].Length
	}
	if !slices.ContainsFunc(group, goesLong) {
		return group
	}
	s := &shortener{in: t.Instance}
	var long []int
	for _, m := range group {
		if !goesLong(m) {
			s.members = append(s.members, m)
			continue
		}
		for run, stays := range t.byTenancy(wavelength, m) {
			if !stays {
				long = append(long, len(s.members))
			}
			s.members = append(s.members, run)
		}
	}
	if len(long) == 0 {
		return group
	}
	for i := range s.members {
		s.stretches = s.appendStretches(s.stretches, i)
	}
	slices.SortStableFunc(s.stretches, func(a, b stretch) int { return cmp.Compare(a.first, b.first) })

	for turned := true; turned; {
		turned = false
		blocked := map[ringmodel.Member]bool{} // saves a search for each like member
		for _, i := range long {
			kind := ringmodel.Member{Set: s.members[i].Set, Leg: s.members[i].Leg}
			if s.members[i].Count > 0 && !blocked[kind] {
				turned = s.turn(i) || turned
				blocked[kind] = s.members[i].Count > 0
			}
		}
	}
	return slices.DeleteFunc(s.members, func(m ringmodel.Member) bool { return m.Count == 0 })
}

// byTenancy yields a member in runs whose copies all keep a live circuit in its
// place, or none of them does.
func (t *Translation) byTenancy(wavelength int, m ringmodel.Member) iter.Seq2[ringmodel.Member, bool] {
	return func(yield func(ringmodel.Member, bool) bool) {
		run, stays := m, false
		if len(t.tenants) > 0 {
			run.Count = 0
			for p := range t.places(wavelength, m) {
				next := t.tenant(m, p) != nil
				if next != stays && run.Count > 0 {
					if !yield(run, stays) {
						return
					}
					run.Slot, run.Count = run.Slot+run.Count*t.Instance.Sets[m.Set].Size, 0
				}
				run.Count, stays = run.Count+1, next
			}
		}
		yield(run, stays)
	}
}

func (s *shortener) appendStretches(list []stretch, member int) []stretch {
	m := s.members[member]
	set := s.in.SetOf(m)
	add := func(first, width int) {
		list = append(list, stretch{first, first + width - 1, set.PartSize(), set.Routes[m.Route], member})
	}
	if m.Scatter.IsZero() {
		add(m.Slot, m.Count*set.Size)
	}
	for _, first := range m.Scatter.All() {
		add(first, set.PartSize())
	}
	return list
}

// turn sends as many of a member's last copies as fit the other way, and reports
// whether any did.
func (s *shortener) turn(i int) bool {
	m := s.members[i]
	set := s.in.SetOf(m)
	parts := max(set.Parts, 1)
	free := s.freeSlots(set.Routes[1-m.Route], set.PartSize(), m.Count*parts)
	copies := len(free) / parts
	if copies == 0 {
		return false
	}
	s.members[i].Count -= copies
	for k := range s.stretches {
		if s.stretches[k].member == i {
			s.stretches[k].last -= copies * set.Size
		}
	}
	if s.members[i].Count == 0 {
		s.stretches = slices.DeleteFunc(s.stretches, func(st stretch) bool { return st.member == i })
	}

	before := len(s.members)
	for slots := range slices.Chunk(free[:copies*parts], parts) {
		turned := ringmodel.Member{Set: m.Set, Count: 1, Slot: slots[0], Route: 1 - m.Route, Leg: m.Leg}
		last := &s.members[len(s.members)-1]
		switch {
		case parts > 1:
			turned.Slot, turned.Scatter = 0, ringmodel.SlotsOf(slots...)
			s.members = append(s.members, turned)
		case len(s.members) > before && last.Slot+last.Count*set.Size == turned.Slot:
			last.Count++
		default:
			s.members = append(s.members, turned)
		}
	}
	for k := before; k < len(s.members); k++ {
		for _, st := range s.appendStretches(nil, k) {
			at, _ := slices.BinarySearchFunc(s.stretches, st.first, func(a stretch, first int) int { return cmp.Compare(a.first, first) })
			s.stretches = slices.Insert(s.stretches, at, st)
		}
	}
	return true
}

// freeSlots returns the lowest slots, up to a number, at which parts of a size
// could lie on a route.
func (s *shortener) freeSlots(route ringmodel.Route, size, most int) []int {
	var free []int
	next, block := 1, s.in.Block
	takeBelow := func(end int) {
		next += (size - (next-1)%size) % size
		for ; next+size <= end && len(free) < most; next += size {
			free = append(free, next)
		}
	}
	for i := 0; i < len(s.stretches) && len(free) < most; i++ {
		st := &s.stretches[i]
		if !overlap(route, st.route, s.in.Universe) {
			continue
		}
		first, last := st.first, st.last
		if size < block && st.partSize != size {
			first, last = first-(first-1)%block, arith.CeilDiv(last, block)*block
		}
		takeBelow(first)
		next = max(next, last+1)
		for len(free) > 0 && free[len(free)-1]+size > first { // taken from a block that is now seen to be mixed
			free = free[:len(free)-1]
		}
	}
	takeBelow(s.in.G + 1)
	return free
}
