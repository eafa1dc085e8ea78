package benders

import (
	"github.com/ringgroom/ringgroom/plugins/branchbound/internal/slotting"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// solution turns counts, and the slots of each group, into groups.
func (m *model) solution(counts []int, assignments []*slotting.Assignment) []ringmodel.Group {
	waiting := map[*kind]ringmodel.Group{}
	for _, k := range m.kinds {
		waiting[k] = m.looseCopies(k, counts)
	}
	groups := []ringmodel.Group{}
	for k, g := range m.groups {
		var members ringmodel.Group
		slots, kept := assignments[k].Slots, assignments[k].Kept
		for _, l := range g.loads {
			if l.kind == nil {
				for _, i := range kept[0] {
					members = append(members, l.copies[i])
				}
				kept = kept[1:]
				continue
			}
			n := counts[l.column]
			for i, member := range waiting[l.kind][:n] {
				member.Route = l.route
				if m.in.Slotted() {
					member = inSlots(member, slots[0][i*l.kind.Parts:][:l.kind.Parts])
				}
				members = append(members, member)
			}
			waiting[l.kind], slots = waiting[l.kind][n:], slots[1:]
		}
		if k < m.existing || len(members) > 0 {
			groups = append(groups, m.merged(members))
		}
	}
	return groups
}

// looseCopies lists the copies and legs of a kind that need a place, one a member.
func (m *model) looseCopies(k *kind, counts []int) (members ringmodel.Group) {
	for _, s := range k.sources {
		own, n := m.sets[s.member.Set], m.in.Sets[s.member.Set].Count
		for _, columns := range [][]int{own.stays, own.switches} {
			for _, c := range columns {
				n -= counts[c]
			}
		}
		if s.member.Leg.End != 0 {
			n = counts[s.column]
		}
		s.member.Count = 1
		for range n {
			members = append(members, s.member)
		}
	}
	return members
}

// inSlots returns a single copy with its parts from some slots, which count from 0.
func inSlots(m ringmodel.Member, firsts []int) ringmodel.Member {
	if len(firsts) == 1 {
		m.Slot = firsts[0] + 1
		return m
	}
	slots := make([]int, len(firsts))
	for i, first := range firsts {
		slots[i] = first + 1
	}
	m.Scatter = ringmodel.SlotsOf(slots...)
	return m
}

// merged joins each member to the one before, if it only continues that.
func (m *model) merged(members ringmodel.Group) (joined ringmodel.Group) {
	for _, member := range members {
		if len(joined) > 0 && member.Scatter.IsZero() {
			last := &joined[len(joined)-1]
			next := *last
			next.Count = 1
			if m.in.Slotted() {
				next.Slot += last.Count * m.in.Sets[last.Set].Size
			}
			if member == next {
				last.Count++
				continue
			}
		}
		joined = append(joined, member)
	}
	return joined
}
