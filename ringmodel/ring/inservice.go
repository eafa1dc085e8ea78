package ring

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
)

// inService is a [Live] that has passed its checks, in the terms of the ring that
// is being planned.
type inService struct {
	file     string
	ring     *Ring // as it is, which may differ from what it is to be
	names    *speller
	circuits []liveCircuit
	units    int   // the circuits, and the bundles that have been made of them
	adms     []ADM // by wavelength, then by name
	numbers  []int // of the wavelengths, ascending
}

// A liveCircuit is a whole circuit in its place.
type liveCircuit struct {
	low, high int // its ends, as nodes; low is -1 if one has left the ring
	footprint
	rate Rate
	id   string
	way  Direction // from low; "" on a UPSR, or if its legs follow neither route
	// legs has the place of the whole circuit, or those of its legs at low and at
	// high, which meet at hub. That is -1 for a whole circuit.
	legs []place
	hub  int

	index  int    // below inService.units
	from   string // its first end, as listed
	listed entry
	misfit string // why it cannot stay, or ""
}

// A place is where a whole circuit or a leg lies.
type place struct {
	wavelength int   // its number
	start      int   // the node from which it runs clockwise; 0 on a UPSR
	offsets    []int // of its parts
}

// A spot is a place, known by its lowest part. No two circuits have the same.
type spot struct{ wavelength, start, offset int }

func (p place) spot() spot { return spot{p.wavelength, p.start, slices.Min(p.offsets)} }

// equal reports whether two places are the same, in whatever order their parts are.
func (p place) equal(q place) bool {
	return p.wavelength == q.wavelength && p.start == q.start &&
		(slices.Equal(p.offsets, q.offsets) || slices.Equal(sorted(p.offsets), sorted(q.offsets)))
}

func sorted(numbers []int) []int { return slices.Sorted(slices.Values(numbers)) }

func (c *liveCircuit) liesAs(other *liveCircuit) bool {
	return c.hub == other.hub && slices.EqualFunc(c.legs, other.legs, place.equal)
}

func (s *inService) rated() bool {
	return slices.ContainsFunc(s.circuits, func(c liveCircuit) bool { return !c.rate.IsZero() })
}

// checkLive resolves the live ring, and checks it against the ring as it is to be.
func (t *Translation) checkLive(live *Live, f *faults) *inService {
	r := &t.Ring
	t.Warnings = append(t.Warnings, live.Warnings...)
	s := live.resolve(r, t.liveSlot, t.names, t.orderAssumed, f)
	if s == nil {
		return nil
	}
	if dropped := without(s.ring.Nodes, r.Nodes); len(dropped) > 0 {
		t.warnf("the order leaves out %s of the live ring, so its circuits there cease and its ADMs there are removed; "+
			"to keep a site, list it (--order)", listNames(dropped))
	}
	if r.Retire {
		return s
	}

	onRing, nodes := indexOf(r.Nodes), map[int]int{}
	for _, adm := range s.adms {
		if _, ok := onRing[adm.Node]; ok {
			nodes[adm.Wavelength]++
		}
	}
	if r.MaxWavelengths > 0 && len(nodes) > r.MaxWavelengths {
		f.at(live.File, 0, fmt.Sprintf("%d wavelengths are in service, and the limit is %d; raise it, or let ADMs be retired", len(nodes), r.MaxWavelengths),
			fmt.Sprintf("--max-wavelengths %d, or --retire", len(nodes)))
	}
	for _, number := range s.numbers {
		if most := r.MaxNodesPerWavelength; most > 0 && nodes[number] > most {
			f.at(live.File, 0, fmt.Sprintf("wavelength %d has %d ADMs, and the limit is %d; raise it, or let ADMs be retired", number, nodes[number], most),
				fmt.Sprintf("--max-nodes-per-wavelength %d, or --retire", nodes[number]))
		}
	}
	return s
}

// resolve checks the live ring, whose slots are of the given rate, and states it
// in the terms of ring r. It returns nil if it finds faults.
func (l *Live) resolve(r *Ring, slot Rate, names *speller, orderAssumed bool, f *faults) *inService {
	s := &inService{file: l.File, ring: l.ring(r, slot, names, f), names: names}
	if s.ring == nil {
		return nil
	}
	sound, remedy, flags := true, "correct it", ""
	if orderAssumed && r.Type != UPSR {
		remedy, flags = "correct it, or give the true order of the nodes", "--order"
	}
	c := newChecker(s.ring, func(e entry, cause string) {
		sound = false
		f.at(l.File, e.line, fmt.Sprintf("%s %s; %s", e, cause, remedy), flags)
	})

	entries, legs := l.entries(c, r.hierarchy(), names)
	c.pairLegs(legs)
	index := indexOf(r.Nodes)
	for wavelength := range byWavelength(entries) {
		if len(l.Spec.Order) == 0 && len(s.ring.Nodes) > len(r.Nodes) && r.Type != UPSR {
			// Nothing says where a site that is leaving lies, nor so what its circuits cross.
			wavelength = slices.DeleteFunc(slices.Clone(wavelength), func(e entry) bool {
				gone := max(c.index[e.From], c.index[e.To]) >= len(r.Nodes)
				return gone && c.circuitFault(e.Circuit) == ""
			})
		}
		c.checkWavelength(wavelength)
	}
	adms := map[ADM]bool{}
	for _, adm := range l.ADMs {
		adm.Node = names.spell(adm.Node)
		if _, ok := c.index[adm.Node]; !ok || adm.Wavelength < 1 {
			sound = false
			f.at(l.File, 0, fmt.Sprintf("wavelength %d: the ADM at %q is at no node of the ring, or on no wavelength; correct it", adm.Wavelength, adm.Node), "")
		}
		adms[adm] = true
	}
	if sound {
		c.checkSwitching()
	}
	if !sound {
		return nil
	}

	s.circuits = make([]liveCircuit, 0, len(entries)-len(legs)/2)
	for i, e := range entries {
		if i == 0 || e.wavelength != entries[i-1].wavelength || e.From != entries[i-1].From || e.To != entries[i-1].To {
			adms[ADM{e.wavelength, e.From}], adms[ADM{e.wavelength, e.To}] = true, true
		}
		if e.Switched == 0 || c.switched[e.Switched].legs[0].Circuit == e.Circuit {
			circuit := c.locate(e, r, index)
			circuit.index = len(s.circuits)
			s.circuits = append(s.circuits, circuit)
		}
	}
	s.units = len(s.circuits)
	s.listADMs(adms)
	s.findMixedGroups(entries)
	return s
}

// ring returns the live ring's own settings, with those of r where it states
// none. It returns nil if they are faulty.
func (l *Live) ring(r *Ring, slot Rate, names *speller, f *faults) *Ring {
	old := &Ring{Type: r.Type, Nodes: names.spellAll(l.Spec.Order), Line: l.Spec.Line, Tributary: cmp.Or(slot, r.Tributary), Bundle: r.Bundle}
	if kind, err := ParseType(string(l.Spec.Type)); err == nil {
		old.Type = kind
	}
	if len(old.Nodes) == 0 {
		old.Nodes = slices.Concat(r.Nodes, without(l.sites(names), r.Nodes))
	}
	var own faults
	old.Slots = r.capacity() / old.slotRoom()
	if l.Spec.Slots != 0 || !old.Line.IsZero() && !old.Tributary.IsZero() {
		old.Slots = old.workingSlots(l.Spec.Slots, &own)
	}
	for _, err := range own.list {
		f.at(l.File, 0, err.Error(), "")
	}
	if own.any() {
		return nil
	}
	return old
}

// entries returns the circuits by wavelength, each spelt as the ring does, with
// its size and slots, and without its addresses once they are checked. It returns
// the legs apart as well.
func (l *Live) entries(c *checker, h Hierarchy, names *speller) (entries, legs []entry) {
	r := c.ring
	h = cmp.Or(r.Line.hierarchy(), h)
	circuits := make([]Circuit, len(l.Circuits))
	entries = make([]entry, 0, len(circuits))
	for i := range l.Circuits {
		circuits[i] = l.Circuits[i].Circuit
		e := entry{&circuits[i], l.Circuits[i].Wavelength, l.Circuits[i].Line}
		e.From, e.To = names.spell(e.From), names.spell(e.To)
		e.Size = cmp.Or(e.Size, max(r.sizeOf(r.footprintOf(e.Rate)), 1))
		if r.Type == UPSR {
			e.Direction = ""
		}
		cause := r.findSlots(e.Circuit, h)
		if e.wavelength < 1 {
			cause = "needs a wavelength, counted from 1"
		}
		if cause != "" {
			c.fault(e, cause)
		} else {
			entries = append(entries, e)
		}
		if e.Switched != 0 {
			legs = append(legs, e)
		}
	}
	slices.SortStableFunc(entries, func(a, b entry) int { return cmp.Compare(a.wavelength, b.wavelength) })
	return entries, legs
}

// findSlots turns a live circuit's addresses into slots, or returns why it cannot.
func (r *Ring) findSlots(c *Circuit, h Hierarchy) (cause string) {
	room := r.footprintOf(c.Rate).room
	if c.Rate.IsZero() && c.Size > 0 && c.Size <= r.Slots {
		room *= c.Size
	}
	slotOf := func(m Member) int {
		offset, ok := m.Address.offset(h, room)
		switch slot := r.slotAt(offset, room); {
		case m.Address.IsZero() && m.Slot == 0:
			cause = "needs a slot or an address"
		case m.Address.IsZero():
		case r.Tributary.IsZero():
			cause = "has an address, but no rate"
		case !ok:
			cause = fmt.Sprintf("has the address %s, which is none for its rate on this ring; the first is %s", m.Address, h.address(0, room))
		case m.Slot != 0 && m.Slot != slot:
			cause = fmt.Sprintf("has the address %s, which is that of slot %d of %s", m.Address, slot, r.Tributary)
		default:
			return slot
		}
		return m.Slot
	}

	members := c.Members.List()
	for i, m := range members {
		members[i] = Member{Slot: slotOf(m)}
	}
	if len(members) > 0 && c.Slot == 0 && c.Address.IsZero() {
		c.Slot = members[0].Slot
	}
	c.Slot, c.Address = slotOf(Member{c.Slot, c.Address}), Address{}
	if len(members) == 0 && c.Rate.members == 1 {
		members = []Member{{Slot: c.Slot}}
	}
	c.Members = NewMembers(members...)
	return cause
}

// byWavelength yields the runs of entries that have one wavelength.
func byWavelength(entries []entry) iter.Seq[[]entry] {
	return func(yield func([]entry) bool) {
		for len(entries) > 0 {
			n := 1
			for n < len(entries) && entries[n].wavelength == entries[0].wavelength {
				n++
			}
			if !yield(entries[:n]) {
				return
			}
			entries = entries[n:]
		}
	}
}

// locate returns the whole circuit that a checked entry is, or is a leg of, with
// its nodes numbered by index, which is that of ring r.
func (c *checker) locate(e entry, r *Ring, index map[string]int) liveCircuit {
	node := func(name string) int {
		if i, ok := index[name]; ok {
			return i
		}
		return -1
	}
	from, to := c.ends(e.Circuit)
	circuit := liveCircuit{
		low: node(from), high: node(to), footprint: c.ring.footprintIn(e.Circuit), rate: e.Rate, id: e.ID, hub: -1, from: from, listed: e,
	}
	if c.ring.isTwoSlotE1(e.Circuit) {
		circuit.room = vt2 // its first slot is an E1's place too
	}
	if r.Type != UPSR {
		circuit.way = c.way(e.Circuit)
	}
	legs := []entry{e}
	if pair := c.switched[e.Switched]; pair != nil {
		legs, circuit.hub, circuit.id = pair.legs[:], node(pair.hub), cmp.Or(pair.legs[0].ID, pair.legs[1].ID)
		if !slices.Contains(r.Hubs, pair.hub) {
			circuit.misfit = fmt.Sprintf("it is switched at %q, which is no longer a hub", pair.hub)
		}
	}
	for _, leg := range legs {
		p := place{wavelength: leg.wavelength, offsets: c.ring.appendOffsets(nil, leg.Circuit, circuit.room)}
		if r.Type != UPSR {
			start, _ := c.arc(leg.Circuit)
			p.start = node(c.ring.Nodes[start])
		}
		circuit.legs = append(circuit.legs, p)
	}
	if circuit.low > circuit.high {
		circuit.low, circuit.high, circuit.way = circuit.high, circuit.low, circuit.way.reversed()
		slices.Reverse(circuit.legs)
	}
	return circuit
}

func (s *inService) listADMs(adms map[ADM]bool) {
	for adm := range adms {
		s.adms, s.numbers = append(s.adms, adm), append(s.numbers, adm.Wavelength)
	}
	slices.SortFunc(s.adms, func(a, b ADM) int {
		return cmp.Or(cmp.Compare(a.Wavelength, b.Wavelength), cmp.Compare(a.Node, b.Node))
	})
	s.numbers = slices.Compact(sorted(s.numbers))
}

// findMixedGroups marks as misfits the two-slot E1s of an older plan that share a
// VT group with a DS1, which no equipment can do.
func (s *inService) findMixedGroups(entries []entry) {
	if !slices.ContainsFunc(entries, func(e entry) bool { return s.ring.isTwoSlotE1(e.Circuit) }) {
		return
	}
	mixed := map[*Circuit]bool{}
	c := newChecker(s.ring, nil)
	for wavelength := range byWavelength(entries) {
		ds1s := map[int][]*Circuit{} // by VT group
		for _, e := range wavelength {
			if e.Size == 1 {
				ds1s[(e.Slot-1)/4] = append(ds1s[(e.Slot-1)/4], e.Circuit)
			}
		}
		for _, e := range wavelength {
			if s.ring.isTwoSlotE1(e.Circuit) {
				mixed[e.Circuit] = slices.ContainsFunc(ds1s[(e.Slot-1)/4], func(ds1 *Circuit) bool { return c.shareSpan(e.Circuit, ds1) })
			}
		}
	}
	for i := range s.circuits {
		if mixed[s.circuits[i].listed.Circuit] {
			s.circuits[i].misfit = "it is an E1 that shares a VT group with a DS1"
		}
	}
}

func (c *checker) shareSpan(a, b *Circuit) bool {
	n := len(c.ring.Nodes)
	from, to := c.arc(a)
	otherFrom, otherTo := c.arc(b)
	return c.ring.Type == UPSR || overlap(arcOf(from, to, n), arcOf(otherFrom, otherTo, n), n)
}
