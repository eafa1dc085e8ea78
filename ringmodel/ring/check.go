package ring

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/internal/spans"
)

// An entry is a circuit or a leg, with where it is listed.
type entry struct {
	*Circuit
	wavelength int // its number
	line       int // 0 if unknown
}

func (e entry) String() string {
	text := fmt.Sprintf("wavelength %d: the circuit from %q to %q", e.wavelength, e.From, e.To)
	if e.Slot != 0 {
		text += fmt.Sprintf(" in slot %d", e.Slot)
	}
	return text
}

// mention names an entry in a message about another.
func (e entry) mention() string {
	text := fmt.Sprintf("from %q to %q", e.From, e.To)
	if e.line > 0 {
		text += fmt.Sprintf(", on line %d", e.line)
	}
	return text
}

// A legPair is the two legs of a switched circuit.
type legPair struct {
	legs [2]entry
	ends [2]string // of the circuit, one on each leg
	hub  string
}

// A checker finds the faults in where circuits lie, in a plan or in a live ring.
type checker struct {
	ring  *Ring
	index map[string]int
	fault func(e entry, cause string) // the cause continues e.String()

	switched map[int]*legPair // the sound ones, by their number
	// undirected is a plan's baseline if no direction is fixed, once it has been checked.
	undirected Baseline

	claims  []claim
	last    []int // for each span, one more than the index of its highest claim so far
	offsets []int
	needed  map[string]bool // the nodes that need an ADM on one wavelength
	sweeper *spans.Sweeper
	runs    []spans.Run
}

// A claim is the room that one part takes, on the spans from one node clockwise
// to another. A UPSR has a single span.
type claim struct {
	offset, room int
	from, to     int
	entry        int
}

func newChecker(r *Ring, fault func(entry, string)) *checker {
	return &checker{
		ring: r, index: indexOf(r.Nodes), fault: fault, switched: map[int]*legPair{}, needed: map[string]bool{},
		last: make([]int, len(r.Nodes)), sweeper: spans.NewSweeper(len(r.Nodes)),
	}
}

// pairLegs joins the entries that share a number. It must see all the legs
// before any wavelength is checked.
func (c *checker) pairLegs(legs []entry) {
	slices.SortStableFunc(legs, func(a, b entry) int { return cmp.Compare(a.Switched, b.Switched) })
	for len(legs) > 0 {
		n := 1
		for n < len(legs) && legs[n].Switched == legs[0].Switched {
			n++
		}
		a, b := legs[0], legs[n-1]
		pair := joinLegs(a, b)
		switch {
		case n != 2:
			c.fault(b, fmt.Sprintf("is one of %d legs of switched circuit %d, which must have two", n, a.Switched))
		case pair == nil:
			c.fault(b, fmt.Sprintf("does not meet its other leg, %s, at one node", a.mention()))
		case a.Size != b.Size || a.Rate != b.Rate:
			c.fault(b, fmt.Sprintf("differs in rate or size from its other leg, %s", a.mention()))
		default:
			c.switched[a.Switched] = pair
		}
		legs = legs[n:]
	}
}

// joinLegs returns two legs as one circuit, or nil unless they share just one end.
func joinLegs(a, b entry) *legPair {
	if a.From == b.To {
		a, b = b, a
	}
	for _, first := range [...][2]string{{a.From, a.To}, {a.To, a.From}} {
		for _, second := range [...][2]string{{b.From, b.To}, {b.To, b.From}} {
			if first[1] == second[0] && first[0] != second[1] {
				return &legPair{[2]entry{a, b}, [2]string{first[0], second[1]}, first[1]}
			}
		}
	}
	return nil
}

// ends returns those of the whole circuit that an entry is, or is a leg of.
func (c *checker) ends(circuit *Circuit) (from, to string) {
	if pair := c.switched[circuit.Switched]; pair != nil {
		return pair.ends[0], pair.ends[1]
	}
	return circuit.From, circuit.To
}

// arc returns the nodes between which a circuit runs clockwise.
func (c *checker) arc(circuit *Circuit) (from, to int) {
	from, to = c.index[circuit.From], c.index[circuit.To]
	if circuit.Direction == Counterclockwise {
		return to, from
	}
	return from, to
}

// way returns the direction of a whole circuit from its first end. A switched
// one has none unless its legs make up one of the two routes between its ends.
func (c *checker) way(circuit *Circuit) Direction {
	pair := c.switched[circuit.Switched]
	if pair == nil {
		return circuit.Direction
	}
	n := len(c.ring.Nodes)
	from, hub, to := c.index[pair.ends[0]], c.index[pair.hub], c.index[pair.ends[1]]
	first, _ := c.arc(pair.legs[0].Circuit)
	second, _ := c.arc(pair.legs[1].Circuit)
	switch between := (hub-from+n)%n < (to-from+n)%n; {
	case between && first == from && second == hub:
		return Clockwise
	case !between && first == hub && second == to:
		return Counterclockwise
	}
	return ""
}

// checkWavelength checks all the entries of one wavelength.
func (c *checker) checkWavelength(entries []entry) {
	c.claims = c.claims[:0]
	for i, e := range entries {
		if cause := c.circuitFault(e.Circuit); cause != "" {
			c.fault(e, cause)
			continue
		}
		from, to := 0, 1
		if c.ring.Type != UPSR {
			from, to = c.arc(e.Circuit)
		}
		room := c.ring.footprintIn(e.Circuit).room
		c.offsets = c.ring.appendOffsets(c.offsets[:0], e.Circuit, room)
		for _, offset := range c.offsets {
			c.claims = append(c.claims, claim{offset, room, from, to, i})
		}
	}
	if c.mayClash() {
		c.sweep(entries)
	}
}

// mayClash spares a sound wavelength the sweep, which takes a step for each span
// of each claim. It knows only of slots, and not of VT groups or bundles.
func (c *checker) mayClash() bool {
	c.runs = c.runs[:0]
	for _, claim := range c.claims {
		if c.ring.isE1OnDS1(claim.room) || c.ring.bundles(claim.room) {
			return true
		}
		route := arcOf(claim.from, claim.to, len(c.last))
		c.runs = append(c.runs, spans.Run{First: claim.offset, Last: claim.offset + claim.room - 1, Start: route.Start, Length: route.Length})
	}
	clash, _ := c.sweeper.Clash(c.runs)
	return clash != nil
}

// sweep goes up the line, and compares each claim with the highest so far on each
// of its spans.
func (c *checker) sweep(entries []entry) {
	slices.SortFunc(c.claims, func(a, b claim) int { return cmp.Or(a.offset-b.offset, a.entry-b.entry) })
	clear(c.last)
	reported := map[[2]int]bool{}
	for i := range c.claims {
		next, compared := &c.claims[i], 0
		for span := next.from; span != next.to; {
			last := c.last[span]
			if last == 0 || c.claims[last-1].offset+c.claims[last-1].room < next.offset+next.room {
				c.last[span] = i + 1
			}
			if last != 0 && last != compared {
				before := &c.claims[last-1]
				if cause := c.clash(before, next, entries); cause != "" && !reported[[2]int{before.entry, next.entry}] {
					reported[[2]int{before.entry, next.entry}] = true
					c.fault(entries[next.entry], cause+", "+entries[before.entry].mention())
				}
				compared = last
			}
			span++
			if span == len(c.last) {
				span = 0
			}
		}
	}
}

// clash returns why two claims on one span cannot both stand, or "".
func (c *checker) clash(a, b *claim, entries []entry) string {
	r := c.ring
	switch {
	case a.offset+a.room > b.offset && a.entry == b.entry:
		return "has two members in one slot"
	case a.offset+a.room > b.offset:
		return "uses a slot that another circuit has"
	case a.room+b.room == vt15+vt2 && r.Tributary.room() == vt15 && a.offset/vtGroup == b.offset/vtGroup:
		return "shares a VT group with a circuit of the other lower-order rate"
	case !r.bundles(b.room) || a.offset/r.Bundle.room() != b.offset/r.Bundle.room():
		return ""
	}
	first, second := entries[a.entry].Circuit, entries[b.entry].Circuit
	if !sameEnds(first.From, first.To, second.From, second.To) {
		return fmt.Sprintf("shares a bundle of %s with a circuit between other nodes", r.Bundle)
	}
	from, to := c.ends(first)
	otherFrom, otherTo := c.ends(second)
	if !sameEnds(from, to, otherFrom, otherTo) {
		return fmt.Sprintf("shares a bundle of %s with a circuit that is switched otherwise", r.Bundle)
	}
	return ""
}

func sameEnds(a, b, x, y string) bool { return a == x && b == y || a == y && b == x }

// circuitFault returns what is wrong with a circuit whatever the others are, or "".
func (c *checker) circuitFault(circuit *Circuit) string {
	r, rate := c.ring, circuit.Rate
	_, knownFrom := c.index[circuit.From]
	_, knownTo := c.index[circuit.To]
	directed := circuit.Direction == Clockwise || circuit.Direction == Counterclockwise
	switch size := r.sizeOf(r.footprintOf(rate)); {
	case !knownFrom || !knownTo:
		return "ends at a node that is not on the ring"
	case circuit.From == circuit.To:
		return "joins a node to itself"
	case !directed && (r.Type != UPSR || circuit.Direction != ""):
		return "needs a direction, cw or ccw"
	case circuit.Size < 1 || circuit.Size > r.Slots:
		return fmt.Sprintf("has size %d, and so is outside slots 1 to %d", circuit.Size, r.Slots)
	case size == 0:
		return fmt.Sprintf("is %s, which is smaller than a slot of %s", rate, r.Tributary)
	case !rate.IsZero() && size != circuit.Size && !r.isTwoSlotE1(circuit):
		return fmt.Sprintf("has size %d, but %s takes %d slots of %s", circuit.Size, rate, size, r.Tributary)
	case circuit.Members.len() != rate.members:
		return fmt.Sprintf("lists %d members, but its rate has %d", circuit.Members.len(), rate.members)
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
	r := c.ring
	room := r.footprintIn(circuit).room
	offset := r.offsetOf(m.Slot, room)
	switch {
	case m.Slot < 1 || m.Slot > r.Slots:
		return fmt.Sprintf("is outside slots 1 to %d", r.Slots)
	case r.slotAt(offset, room) != m.Slot:
		return "is an E1 in the fourth slot of a VT group, which holds three"
	case offset+room > r.capacity():
		return fmt.Sprintf("has size %d, and so is outside slots 1 to %d", room/r.slotRoom(), r.Slots)
	case offset%room != 0:
		return fmt.Sprintf("is not aligned to its size of %d", room/r.slotRoom())
	case m.Address.IsZero() && r.Hierarchy == "":
		return ""
	}
	switch want := r.addressAt(offset, room); {
	case want.IsZero():
		return "has an address, but the ring does not state the rate of a slot"
	case m.Address.IsZero():
		return fmt.Sprintf("lacks its address, %s", want)
	case !m.Address.Equal(want):
		return fmt.Sprintf("has the address %s, but that of its slot is %s", m.Address, want)
	}
	return ""
}

// checkSwitching checks that bundles are switched whole, and returns the room
// that the hubs switch. The legs must have passed their other checks.
func (c *checker) checkSwitching() (room int) {
	r := c.ring
	joined := map[spot]spot{} // a container on one side of a hub, to that on the other
	for _, number := range slices.Sorted(maps.Keys(c.switched)) {
		legs := c.switched[number].legs
		s := r.footprintIn(legs[0].Circuit)
		if !r.bundles(s.room) {
			room += s.total()
			continue
		}
		first, second := r.appendOffsets(nil, legs[0].Circuit, s.room), r.appendOffsets(nil, legs[1].Circuit, s.room)
		for i := range first {
			a, b := c.containerOf(legs[0], first[i]), c.containerOf(legs[1], second[i])
			_, knownA := joined[a]
			_, knownB := joined[b]
			if !knownA && !knownB {
				joined[a], joined[b] = b, a
				room += r.Bundle.room()
			}
			if joined[a] != b || first[i]-a.offset != second[i]-b.offset {
				c.fault(legs[1], fmt.Sprintf("is switched apart from its bundle of %s", r.Bundle))
				break
			}
		}
	}
	return room
}

func (c *checker) containerOf(e entry, offset int) spot {
	s := spot{wavelength: e.wavelength, offset: offset - offset%c.ring.Bundle.room()}
	if c.ring.Type != UPSR {
		s.start, _ = c.arc(e.Circuit)
	}
	return s
}
