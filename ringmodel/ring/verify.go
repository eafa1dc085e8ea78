package ring

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// Validate returns nil if the plan could be built as it stands, and otherwise
// its faults, joined: every circuit lies within its wavelength, aligned and
// alone in its slots, the limits are kept, and the stated figures recount.
//
// It reads the plan alone, and shares nothing with the code that made it.
func (p *Plan) Validate() error {
	var f faults
	r := &p.Ring
	if r.Type != UPSR && r.Type != BLSR2 && r.Type != BLSR4 {
		f.failf("the ring type is %q, not upsr, blsr2 or blsr4", r.Type)
	}
	if cause := nodesFault(r.Nodes); cause != "" {
		f.failf("%s", cause)
	}
	if r.Slots < 1 || r.Slots > ringmodel.MaxG {
		f.failf("the ring has %d slots", r.Slots)
	} else if !r.Line.IsZero() {
		r.workingSlots(r.Slots, &f)
	}
	if len(f.list) > 0 {
		return f.err()
	}

	c := checker{ring: r, index: indexOf(r.Nodes), faults: &f, lastTaken: make([]int, len(r.Nodes))}
	adms := 0
	for k := range p.Wavelengths {
		adms += c.wavelength(k+1, &p.Wavelengths[k])
	}
	if r.MaxWavelengths > 0 && len(p.Wavelengths) > r.MaxWavelengths {
		f.failf("there are %d wavelengths, and the limit is %d", len(p.Wavelengths), r.MaxWavelengths)
	}
	if adms != p.ADMs {
		f.failf("the plan states %d ADMs, but its circuits need %d", p.ADMs, adms)
	} else if err := p.Check(adms); err != nil {
		f.add(err)
	}
	return f.err()
}

// Verify returns nil if the plan is valid and carries exactly the traffic, each
// circuit in the direction that its demand asks for. A circuit that gives no id
// or no rate may serve any demand of its ends and size.
func (p *Plan) Verify(traffic *Traffic) error {
	if err := p.Validate(); err != nil {
		return err
	}
	var f faults
	index := indexOf(p.Ring.Nodes)
	slot := cmp.Or(p.Ring.Tributary, smallestRate(traffic.Demands))
	ids, rates := false, false
	for _, w := range p.Wavelengths {
		ids = ids || slices.ContainsFunc(w.Circuits, func(c Circuit) bool { return c.ID != "" })
		rates = rates || slices.ContainsFunc(w.Circuits, func(c Circuit) bool { return !c.Rate.IsZero() })
	}

	tallies := map[service]*tally{}
	tallyOf := func(from, to string, size int, rate Rate, id string, way Direction) (*tally, Direction) {
		if index[from] > index[to] {
			from, to, way = to, from, way.reversed()
		}
		s := service{from: from, to: to, size: size}
		if ids {
			s.id = id
		}
		if rates {
			s.rate = rate.String()
		}
		if tallies[s] == nil {
			tallies[s] = new(tally)
		}
		return tallies[s], way
	}
	for _, d := range traffic.Demands {
		t, way := tallyOf(d.From, d.To, d.Rate.slots(slot), d.Rate, d.ID, d.Direction)
		t.wanted.add(way, d.Circuits)
	}
	for _, w := range p.Wavelengths {
		for _, c := range w.Circuits {
			t, way := tallyOf(c.From, c.To, c.Size, c.Rate, c.ID, c.Direction)
			t.carried.add(way, 1)
		}
	}

	maps.DeleteFunc(tallies, func(_ service, t *tally) bool {
		return t.carried.all == t.wanted.all && (p.Ring.Type == UPSR || t.carried.cw >= t.wanted.cw && t.carried.ccw >= t.wanted.ccw)
	})
	for _, s := range slices.SortedFunc(maps.Keys(tallies), service.compare) {
		if t := tallies[s]; t.carried.all != t.wanted.all {
			f.failf("%s: the plan has %d, and the traffic %d", s, t.carried.all, t.wanted.all)
		} else {
			f.failf("%s: the plan has %d cw and %d ccw, and the traffic asks for %d cw and %d ccw",
				s, t.carried.cw, t.carried.ccw, t.wanted.cw, t.wanted.ccw)
		}
	}
	return f.err()
}

// A service is a kind of circuit that a plan must carry the right number of.
type service struct {
	from, to, id, rate string
	size               int
}

func (s service) compare(o service) int {
	return cmp.Or(cmp.Compare(s.from, o.from), cmp.Compare(s.to, o.to), cmp.Compare(s.id, o.id),
		cmp.Compare(s.rate, o.rate), cmp.Compare(s.size, o.size))
}

func (s service) String() string {
	text := fmt.Sprintf("circuits between %q and %q", s.from, s.to)
	if s.rate != "" {
		text = s.rate + " " + text
	}
	if s.size > 1 {
		text += fmt.Sprintf(" of %d slots", s.size)
	}
	if s.id != "" {
		text += fmt.Sprintf(" with id %q", s.id)
	}
	return text
}

type tally struct{ wanted, carried counts }

type counts struct{ all, cw, ccw int }

func (c *counts) add(way Direction, n int) {
	c.all += n
	switch way {
	case Clockwise:
		c.cw += n
	case Counterclockwise:
		c.ccw += n
	}
}

// failf records a fault of a plan, which unlike one of an input has no remedy.
func (f *faults) failf(format string, args ...any) { f.add(fmt.Errorf(format, args...)) }

// A checker checks one wavelength after another.
type checker struct {
	*faults
	ring  *Ring
	index map[string]int
	// lastTaken is the last slot in use on each span, among the circuits
	// seen so far in slot order. A UPSR uses only the first entry.
	lastTaken []int
	bySlot    []*Circuit
}

// wavelength checks the wavelength with the given number and returns its ADMs.
func (c *checker) wavelength(number int, w *Wavelength) int {
	c.bySlot = c.bySlot[:0]
	for i := range w.Circuits {
		c.bySlot = append(c.bySlot, &w.Circuits[i])
	}
	slices.SortStableFunc(c.bySlot, func(a, b *Circuit) int { return cmp.Compare(a.Slot, b.Slot) })
	clear(c.lastTaken)
	var ends []string
	for i, circuit := range c.bySlot {
		if cause := c.place(circuit); cause != "" {
			c.failf("wavelength %d: the circuit from %q to %q in slot %d %s", number, circuit.From, circuit.To, circuit.Slot, cause)
		}
		if i == 0 || circuit.From != c.bySlot[i-1].From || circuit.To != c.bySlot[i-1].To {
			ends = append(ends, circuit.From, circuit.To)
		}
	}
	slices.Sort(ends)
	ends = slices.Compact(ends)
	if !slices.Equal(ends, slices.Sorted(slices.Values(w.ADMs))) {
		c.failf("wavelength %d: it lists ADMs at %q, but its circuits end at %q", number, w.ADMs, ends)
	}
	if most := c.ring.MaxNodesPerWavelength; most > 0 && len(ends) > most {
		c.failf("wavelength %d: it has %d nodes, and the limit is %d", number, len(ends), most)
	}
	return len(ends)
}

// place takes a circuit's slots, or returns why it cannot.
func (c *checker) place(circuit *Circuit) string {
	r := c.ring
	from, knownFrom := c.index[circuit.From]
	to, knownTo := c.index[circuit.To]
	switch size := circuit.Size; {
	case !knownFrom || !knownTo:
		return "ends at a node that is not on the ring"
	case from == to:
		return "joins a node to itself"
	case size < 1 || circuit.Slot < 1 || circuit.Slot > r.Slots-size+1:
		return fmt.Sprintf("has size %d, and so is outside slots 1 to %d", size, r.Slots)
	case (circuit.Slot-1)%size != 0:
		return fmt.Sprintf("is not aligned to its size of %d", size)
	case !circuit.Rate.IsZero() && !r.Tributary.IsZero() && size != circuit.Rate.slots(r.Tributary):
		return fmt.Sprintf("has size %d, but %s takes %d slots of %s", size, circuit.Rate, circuit.Rate.slots(r.Tributary), r.Tributary)
	case r.Type == UPSR:
		from, to = 0, 1
	case circuit.Direction == Counterclockwise:
		from, to = to, from
	case circuit.Direction != Clockwise:
		return "needs a direction, cw or ccw"
	}
	for span := from; span != to; span = (span + 1) % len(r.Nodes) {
		if c.lastTaken[span] >= circuit.Slot {
			return "uses a slot that another circuit has"
		}
		c.lastTaken[span] = circuit.Slot + circuit.Size - 1
	}
	return ""
}
