package benders

import (
	"github.com/ringgroom/ringgroom/ringmodel"
)

// A run is existing copies that one column counts: a set's whole copies in one
// group and on one route, or the two legs of a single switched copy.
type run struct {
	set    int
	groups []int             // one, or one for each leg
	copies []ringmodel.Group // for each of the groups, one copy a member
}

// runsOf sorts the existing copies into runs.
func runsOf(in *ringmodel.Instance) (runs []*run) {
	type key struct{ set, group, route, pair int }
	byKey := map[key]*run{}
	for k, old := range in.Existing.Groups {
		for _, m := range old.Members {
			id := key{set: m.Set, group: k, route: m.Route}
			if m.Leg.End != 0 {
				id = key{set: m.Set, group: -1, pair: m.Pair}
			}
			if byKey[id] == nil {
				byKey[id] = &run{set: m.Set}
				runs = append(runs, byKey[id])
			}
			r := byKey[id]
			if len(r.groups) == 0 || m.Leg.End != 0 {
				r.groups, r.copies = append(r.groups, k), append(r.copies, nil)
			}
			last := len(r.copies) - 1
			for i := range m.Count {
				single := m
				single.Count, single.Slot, single.Pair = 1, m.Slot+i*in.Sets[m.Set].Size, 0
				r.copies[last] = append(r.copies[last], single)
			}
		}
	}
	return runs
}

// addExisting adds the existing groups, and a column for the copies of each run
// that stay, given that at most so many move.
func (m *model) addExisting(moves int) {
	for _, old := range m.in.Existing.Groups {
		g := group{had: m.unionOf(old.Elements)}
		if !m.in.Existing.Retire {
			g.kept = g.had
		}
		m.groups = append(m.groups, g)
	}
	m.existing = len(m.groups)

	runs, largest := runsOf(m.in), 0
	for _, r := range runs {
		m.sets[r.set].existed += len(r.copies[0])
	}
	for i, s := range m.in.Sets {
		m.keepable += min(m.sets[i].existed, s.Count)
		if !s.Fixed {
			m.sets[i].moves = min(m.sets[i].existed, s.Count, moves)
		}
		largest = max(largest, s.Size)
	}
	for _, r := range runs {
		s, own, n := m.in.Sets[r.set], &m.sets[r.set], len(r.copies[0])
		ceased := max(0, own.existed-s.Count)
		c := column{least: max(0, n-ceased-own.moves), most: min(n, s.Count), size: s.Size}
		if len(r.groups) == 2 {
			c.switched = s.Size
		}
		// A move costs more than switching any one copy.
		stays := m.addColumn(c, float64(switchingCost*(c.switched-4*largest)))
		own.stays = append(own.stays, stays)
		for i, copies := range r.copies {
			l := m.addLoad(stays, r.groups[i], m.in.SetOf(copies[0]), copies[0].Route)
			l.copies = copies
			for _, member := range copies {
				l.firsts = append(l.firsts, firstSlots(s, member))
			}
		}
	}
}

// firstSlots returns the first slot of each part of a single copy, counting from 0.
func firstSlots(s ringmodel.Set, m ringmodel.Member) []int {
	slots := m.Scatter.All()
	for len(slots) < max(s.Parts, 1) {
		slots = append(slots, m.Slot+len(slots)*s.PartSize())
	}
	for i := range slots {
		slots[i]--
	}
	return slots
}
