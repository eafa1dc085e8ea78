package branchbound

import (
	"cmp"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// assignSlots gives a slot to each member of a group, which are single copies
// with their routes chosen, and reports whether it could. This is colouring of
// circular arcs by backtracking, exhaustive for as long as spend allows.
func assignSlots(in *ringmodel.Instance, group ringmodel.Group, spend func(steps int) bool) bool {
	s := &slotter{in: in, group: group, spend: spend, nested: true}
	// Routes across span 0 clash with each other, so they lose nothing by going
	// first. The rest are then swept round the ring.
	sweep := func(m ringmodel.Member) int {
		r := s.route(m)
		if s.covers(r, 0) {
			return r.Start - in.Universe
		}
		return r.Start
	}
	slices.SortStableFunc(group, func(a, b ringmodel.Member) int {
		return cmp.Or(s.size(b)-s.size(a), sweep(a)-sweep(b), a.Set-b.Set)
	})
	for i, m := range group {
		s.nested = s.nested && (i == 0 || s.size(group[i-1])%s.size(m) == 0)
		s.last += s.size(m) + 2*s.size(group[0]) // a copy as low as it can go ends by then
	}
	s.last = min(s.last, in.G)
	return s.assign(0)
}

// A slotter is the state of one call of assignSlots.
type slotter struct {
	in     *ringmodel.Instance
	group  ringmodel.Group
	spend  func(steps int) bool
	nested bool // each size divides the one before
	last   int  // the last slot worth using
}

func (s *slotter) size(m ringmodel.Member) int { return s.in.Sets[m.Set].Size }

func (s *slotter) route(m ringmodel.Member) ringmodel.Route { return s.in.Sets[m.Set].Routes[m.Route] }

func (s *slotter) covers(r ringmodel.Route, span int) bool {
	if span < r.Start {
		span += s.in.Universe
	}
	return span < r.Start+r.Length
}

func (s *slotter) clash(a, b ringmodel.Member) bool {
	ra, rb := s.route(a), s.route(b)
	return s.covers(ra, rb.Start) || s.covers(rb, ra.Start)
}

// assign tries every slot for the members from the i-th on. If sizes are nested,
// two blocks of slots that hold the same routes can trade all that is to come,
// so only the first is tried.
func (s *slotter) assign(i int) bool {
	if i == len(s.group) {
		return true
	}
	m := &s.group[i]
	size, first := s.size(*m), 1
	if i > 0 && s.group[i-1].Set == m.Set && s.group[i-1].Route == m.Route {
		first = s.group[i-1].Slot + size
	}
	var tried [][]ringmodel.Route
	for slot := first; slot+size-1 <= s.last && s.spend(20+3*i); {
		var held []ringmodel.Route
		free, change := true, s.last+1 // the next slot that holds something else
		for _, other := range s.group[:i] {
			switch end := other.Slot + s.size(other); {
			case other.Slot >= slot+size:
				change = min(change, other.Slot)
			case end > slot:
				change = min(change, end)
				free = free && !s.clash(*m, other)
				if free {
					held = append(held, s.route(other))
				}
			}
		}
		if free && !slices.ContainsFunc(tried, func(t []ringmodel.Route) bool { return slices.Equal(t, held) }) {
			m.Slot = slot
			if s.assign(i + 1) {
				return true
			}
			if s.nested {
				tried = append(tried, held)
			}
		}
		slot += size
		if s.nested {
			slot = max(slot, change)
		}
	}
	return false
}
