package ring

import (
	"cmp"
	"slices"
)

// A pairing says what becomes of each circuit between two states of a ring.
type pairing struct {
	ceased, added []*liveCircuit
	stayed        []*liveCircuit
	moved         [][2]*liveCircuit // as it was, and as it is to be
}

// pairCircuits matches the circuits of two states of a ring. Equal ids come
// first, and with them or without, circuits that can stay where they are.
func pairCircuits(old, goal *inService) *pairing {
	// A likeness is what two circuits must share to be matched in one pass.
	type likeness struct {
		class
		id   string
		spot spot
	}
	p := &pairing{ceased: pointersTo(old.circuits), added: pointersTo(goal.circuits)}
	byRate := old.rated() && goal.rated()
	pass := func(byID, inPlace bool, wasEligible, isEligible func(*liveCircuit) bool) {
		keyOf := func(s *inService, c *liveCircuit) likeness {
			key := likeness{class: s.classOf(c, byRate)}
			if byID {
				key.id = c.id
			}
			if inPlace {
				key.spot = c.legs[0].spot()
			}
			return key
		}
		waiting := map[likeness][]int{} // indices into p.ceased
		for i, was := range p.ceased {
			if wasEligible(was) {
				key := keyOf(old, was)
				waiting[key] = append(waiting[key], i)
			}
		}
		p.added = slices.DeleteFunc(p.added, func(c *liveCircuit) bool {
			key := keyOf(goal, c)
			alike := waiting[key]
			if !isEligible(c) || len(alike) == 0 || inPlace && !p.ceased[alike[0]].liesAs(c) {
				return false
			}
			p.pair(p.ceased[alike[0]], c)
			p.ceased[alike[0]], waiting[key] = nil, alike[1:]
			return true
		})
		p.ceased = slices.DeleteFunc(p.ceased, func(c *liveCircuit) bool { return c == nil })
	}

	all := func(*liveCircuit) bool { return true }
	named := func(c *liveCircuit) bool { return c.id != "" }
	unnamed := func(c *liveCircuit) bool { return c.id == "" }
	for _, inPlace := range []bool{true, false} {
		pass(true, inPlace, named, named)
	}
	for _, inPlace := range []bool{true, false} {
		pass(false, inPlace, unnamed, named)
		pass(false, inPlace, all, unnamed)
	}
	slices.SortStableFunc(p.ceased, likeTogether)
	slices.SortStableFunc(p.added, likeTogether)
	return p
}

// likeTogether orders circuits so that a report can show a run of them as one row.
func likeTogether(a, b *liveCircuit) int {
	return cmp.Or(a.legs[0].wavelength-b.legs[0].wavelength, a.low-b.low, a.high-b.high, cmp.Compare(a.id, b.id),
		a.hub-b.hub, a.legs[0].start-b.legs[0].start, a.legs[0].offsets[0]-b.legs[0].offsets[0])
}

func (p *pairing) pair(was, is *liveCircuit) {
	if was.liesAs(is) {
		p.stayed = append(p.stayed, is)
		return
	}
	if is.id == "" {
		is.id = was.id
	}
	p.moved = append(p.moved, [2]*liveCircuit{was, is})
}

func pointersTo(circuits []liveCircuit) []*liveCircuit {
	pointers := make([]*liveCircuit, len(circuits))
	for i := range circuits {
		pointers[i] = &circuits[i]
	}
	return pointers
}
