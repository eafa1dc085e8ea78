package ring

import (
	"fmt"
	"iter"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/internal/legs"
	"github.com/ringgroom/ringgroom/ringmodel/internal/mux"
	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/layout"
)

// A checker finds the faults in where circuits lie, in a plan or in a live ring.
type checker struct {
	*locator
	fault func(leg Leg, cause string) // the cause continues leg.subject()

	switched []Path      // the switched circuits whose legs fit together
	byNumber map[int]int // the index of each in switched

	// These serve one wavelength after another.
	taken   *layout.Occupancy
	parts   []layout.Part
	offsets []mux.Room
}

func newChecker(r *Ring, fault func(Leg, string)) *checker {
	c := &checker{locator: newLocator(r), fault: fault, byNumber: map[int]int{}}
	c.taken = layout.NewOccupancy(&c.layout, nil)
	return c
}

// checkLegs checks that the legs of each switched circuit fit together. It must
// see them all before any wavelength is checked.
func (c *checker) checkLegs(all iter.Seq[Leg]) {
	for joined := range legs.Join(all, Leg.ends) {
		if joined.Shape == legs.Whole {
			continue
		}
		a, b := joined.First, joined.Onward
		switch _, again := c.byNumber[a.Switched]; {
		case again:
			c.fault(a, fmt.Sprintf("is a further leg of switched circuit %d, which must have two", a.Switched))
		case joined.Shape == legs.Lone:
			c.fault(a, fmt.Sprintf("is the only leg of switched circuit %d, which must have two", a.Switched))
		case joined.Shape == legs.Apart:
			c.fault(b, fmt.Sprintf("does not meet its other leg, %s, at one node", a.mention()))
		case a.Size != b.Size || a.Rate != b.Rate:
			c.fault(b, fmt.Sprintf("differs in rate or size from its other leg, %s", a.mention()))
		case c.ring.unprotected(a.Circuit) != c.ring.unprotected(b.Circuit) || a.Diverse != b.Diverse && a.Diverse != "" && b.Diverse != "":
			c.fault(b, fmt.Sprintf("differs in protection or diverse label from its other leg, %s", a.mention()))
		default:
			c.byNumber[a.Switched], c.switched = len(c.switched), append(c.switched, pathOf(joined))
		}
	}
}

// maxClashes is the most others that one part is reported to clash with. Without a
// limit, a register with every circuit in one slot would take quadratic time.
const maxClashes = 8

// checkWavelength checks all the circuits and legs of one wavelength.
func (c *checker) checkWavelength(all []Leg) {
	c.parts = c.parts[:0]
	for i, leg := range all {
		if cause := c.circuitFault(leg.Circuit); cause != "" {
			c.fault(leg, cause)
		} else {
			c.parts = c.appendParts(c.parts, leg, c.ring.footprintOf(leg.Circuit), i)
		}
	}
	layout.SortParts(c.parts)
	c.taken.Clear()
	reported := map[[2]int]bool{}
	for _, part := range c.parts {
		found := 0
		for other, clash := range c.taken.Clashes(part) {
			if pair := [2]int{other.Owner, part.Owner}; !reported[pair] {
				reported[pair] = true
				c.fault(all[part.Owner], c.describe(clash, other.Owner == part.Owner)+", "+all[other.Owner].mention())
			}
			if found++; found == maxClashes {
				break
			}
		}
		c.taken.Take(part)
	}
}

// appendParts appends what a leg with a footprint takes of its wavelength.
func (c *checker) appendParts(parts []layout.Part, leg Leg, f mux.Footprint, owner int) []layout.Part {
	from, to, hub, side := leg.From, leg.To, layout.NoHub, 0
	if i, ok := c.byNumber[leg.Switched]; ok {
		from, to, hub = c.switched[i].From, c.switched[i].To, c.index[c.switched[i].Hub]
	}
	whole := layout.Circuit{Kind: c.layout.Kind(c.index[from], c.index[to], f, layout.Either, c.ring.unprotected(leg.Circuit)), Hub: hub}
	whole.Rules = leg.resolve(leg.Drops, c.index)
	if high := c.ring.Nodes[whole.High]; hub != layout.NoHub && (leg.From == high || leg.To == high) {
		side = 1
	}
	at := c.place(leg, f.Room, c.offsets[:0])
	c.offsets = at.Offsets
	return c.layout.AppendLeg(parts, &whole, side, at, owner)
}

// describe words a clash of a circuit with another, or with itself.
func (c *checker) describe(clash layout.Clash, itself bool) string {
	switch {
	case itself:
		return "has two members in one slot"
	case clash == layout.MixedVTGroup:
		return "shares a VT group with a circuit of the other lower-order rate"
	case clash == layout.BundleOfOtherNodes:
		return fmt.Sprintf("shares a bundle of %s with a circuit between other nodes", c.ring.Bundle)
	case clash == layout.BundleSwitchedApart:
		return fmt.Sprintf("shares a bundle of %s with a circuit that is switched otherwise", c.ring.Bundle)
	case clash == layout.BundleProtectedApart:
		return fmt.Sprintf("shares a bundle of %s with a circuit that is protected otherwise", c.ring.Bundle)
	}
	return "uses a slot that another circuit has"
}

// circuitFault returns what is wrong with a circuit whatever the others are, or "".
func (c *checker) circuitFault(circuit *Circuit) string {
	r, rate := c.ring, circuit.Rate
	_, knownFrom := c.index[circuit.From]
	_, knownTo := c.index[circuit.To]
	directed := circuit.Direction == Clockwise || circuit.Direction == Counterclockwise
	switch size := r.sizeOf(rate); {
	case !knownFrom || !knownTo:
		return "ends at a node that is not on the ring"
	case circuit.From == circuit.To:
		return "joins a node to itself"
	case !directed && r.unprotected(circuit):
		return "is unprotected, and so needs a direction, cw or ccw"
	case !directed && (r.directed(circuit) || circuit.Direction != ""):
		return "needs a direction, cw or ccw"
	case circuit.Size < 1 || circuit.Size > r.Slots:
		return fmt.Sprintf("has size %d, and so is outside slots 1 to %d", circuit.Size, r.Slots)
	case size == 0:
		return fmt.Sprintf("is %s, which is smaller than a slot of %s", rate, r.Tributary)
	case !rate.IsZero() && size != circuit.Size && !r.isTwoSlotE1(circuit):
		return fmt.Sprintf("has size %d, but %s takes %d slots of %s", circuit.Size, rate, size, r.Tributary)
	case circuit.Members.len() != rate.Members():
		return fmt.Sprintf("lists %d members, but its rate has %d", circuit.Members.len(), rate.Members())
	}
	if cause := c.rulesFault(circuit); cause != "" {
		return cause
	}
	for i, m := range circuit.Members.List() {
		if i == 0 && m.Slot != circuit.Slot {
			return fmt.Sprintf("has its first member in slot %d", m.Slot)
		}
		if cause := c.partFault(circuit, m); cause != "" {
			return fmt.Sprintf("has a member in slot %d that %s", m.Slot, cause)
		}
	}
	return c.partFault(circuit, Member{circuit.Slot, circuit.Address})
}

// partFault returns what is wrong with the place of one part of a circuit, or "".
func (c *checker) partFault(circuit *Circuit, m Member) string {
	r, room := c.ring, c.ring.footprintOf(circuit).Room
	if m.Slot < 1 || m.Slot > r.Slots {
		return fmt.Sprintf("is outside slots 1 to %d", r.Slots)
	}
	offset := c.layout.Offset(mux.Slots(m.Slot), room)
	switch want := r.memberAt(offset, room); {
	case want.Slot != m.Slot:
		return "is an E1 in the fourth slot of a VT group, which holds three"
	case offset+room > c.layout.Capacity:
		return fmt.Sprintf("has size %d, and so is outside slots 1 to %d", c.layout.SlotsIn(room), r.Slots)
	case offset%room != 0:
		return fmt.Sprintf("is not aligned to its size of %d", c.layout.SlotsIn(room))
	case m.Address.IsZero() && r.Hierarchy == "":
	case want.Address.IsZero():
		return "has an address, but the ring does not state the rate of a slot"
	case m.Address.IsZero():
		return fmt.Sprintf("lacks its address, %s", want.Address)
	case !m.Address.Equal(want.Address):
		return fmt.Sprintf("has the address %s, but that of its slot is %s", m.Address, want.Address)
	}
	return ""
}

// checkSwitching checks that bundles are switched whole, and returns the room
// that the hubs switch. The legs must have passed their other checks.
func (c *checker) checkSwitching() (room mux.Room) {
	joined := map[layout.Key]layout.Key{} // a container on one side of a hub, to that on the other
	for _, p := range c.switched {
		f := c.ring.footprintOf(p.First.Circuit)
		if !c.layout.Bundles(f.Room) {
			room += f.Total()
			continue
		}
		first, onward := c.place(p.First, f.Room, nil), c.place(p.Onward, f.Room, nil)
		for part := range first.Offsets {
			a, b := c.layout.ContainerOf(first, part), c.layout.ContainerOf(onward, part)
			_, knownA := joined[a]
			_, knownB := joined[b]
			if !knownA && !knownB {
				joined[a], joined[b] = b, a
				room += c.layout.Bundle
			}
			if joined[a] != b || first.Offsets[part]-a.Offset != onward.Offsets[part]-b.Offset {
				c.fault(p.Onward, fmt.Sprintf("is switched apart from its bundle of %s", c.ring.Bundle))
				break
			}
		}
	}
	return room
}

// mixedGroups returns the two-slot E1s of an older plan that share a VT group with
// a DS1, which no equipment can do. The legs must have passed their checks.
func (c *checker) mixedGroups(all []Leg) map[*Circuit]bool {
	isE1 := func(leg Leg) bool { return c.ring.isTwoSlotE1(leg.Circuit) }
	if !slices.ContainsFunc(all, isE1) {
		return nil
	}
	var others []layout.Part
	for i, leg := range all {
		if !isE1(leg) {
			others = c.appendParts(others, leg, c.ring.footprintOf(leg.Circuit), i)
		}
	}
	taken, mixed := layout.NewOccupancy(&c.layout, others), map[*Circuit]bool{}
	for i, leg := range all {
		if isE1(leg) {
			for range taken.Clashes(c.appendParts(nil, leg, c.layout.Footprint(leg.Rate.mux()), i)[0]) {
				mixed[leg.Circuit] = true
			}
		}
	}
	return mixed
}
