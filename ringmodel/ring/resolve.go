package ring

import (
	"cmp"
	"fmt"
	"iter"
	"maps"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/internal/mux"
	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/layout"
)

// inService is a [Live] that has passed its checks, with its nodes numbered as on
// the ring that is being planned.
type inService struct {
	file     string
	ring     *Ring // as it is, which may differ from what it is to be
	circuits []layout.Circuit
	legs     []Leg      // by wavelength
	listed   []Path     // each of circuits as the file has it, for messages
	adms     []ADM      // by wavelength, then by name
	ports    []ADMPorts // likewise
}

// resolve checks the live ring, whose slots are of the given rate, and states it
// in the terms of ring r. It returns nil if it finds faults.
func (l *Live) resolve(r *Ring, slot Rate, names *speller, orderAssumed bool, f *faults) *inService {
	s := &inService{file: l.File, ring: l.ring(r, slot, names, f)}
	if s.ring == nil {
		return nil
	}
	sound, remedy, flags := true, "correct it", ""
	ordered := l.ordered(r.Type)
	if orderAssumed && ordered {
		remedy, flags = "correct it, or give the true order of the nodes", "--order"
	}
	c := newChecker(s.ring, func(leg Leg, cause string) {
		sound = false
		f.at(l.File, leg.line, fmt.Sprintf("%s %s; %s", leg.subject(), cause, remedy), flags)
	})

	all, placed := l.inSlots(c, r.hierarchy(), names)
	c.checkLegs(slices.Values(all))
	// Nothing may say where a site that is leaving lies, nor so what its circuits cross.
	orderKnown := len(l.Spec.Order) > 0 || !ordered
	crossesUnknown := func(leg Leg) bool {
		return max(c.index[leg.From], c.index[leg.To]) >= len(r.Nodes) && c.circuitFault(leg.Circuit) == ""
	}
	for wavelength := range byWavelength(placed) {
		if !orderKnown && len(s.ring.Nodes) > len(r.Nodes) {
			wavelength = slices.DeleteFunc(slices.Clone(wavelength), crossesUnknown)
		}
		c.checkWavelength(wavelength)
	}
	s.legs, s.adms = placed, l.allADMs(placed, names)
	s.ports = ownPorts(l.ADMPorts, names, func(adm ADM, cause string) {
		sound = false
		f.at(l.File, 0, fmt.Sprintf("wavelength %d: the ADM at %q: %s", adm.Wavelength, adm.Node, cause), "")
	})
	for _, adm := range l.listedADMs() {
		if _, ok := c.index[names.spell(adm.Node)]; !ok || adm.Wavelength < 1 {
			sound = false
			f.at(l.File, 0, fmt.Sprintf("wavelength %d: the ADM at %q is at no node of the ring, or on no wavelength; correct it", adm.Wavelength, adm.Node), "")
		}
	}
	if sound {
		c.checkSwitching()
	}
	if !sound {
		return nil
	}

	s.circuits, s.listed = c.circuits(paths(slices.Values(placed)), len(placed), r)
	if mixed := c.mixedGroups(placed); len(mixed) > 0 {
		for i, p := range s.listed {
			if mixed[p.First.Circuit] {
				s.circuits[i].Obstacle = layout.MixedGroup
			}
		}
	}
	return s
}

// obstacles words each reason why a live circuit cannot stay. One that has no
// obstacle of its own can be moved only by the traffic's wish.
var obstacles = [...]string{
	layout.NoObstacle:      "the traffic asks for another direction",
	layout.BeyondCapacity:  "its slot is beyond the working capacity",
	layout.HubGone:         "it is switched at a node that is no longer a hub",
	layout.MixedGroup:      "it is an E1 that shares a VT group with a DS1",
	layout.DropGone:        "it is dropped at a node that is leaving the ring",
	layout.OtherProtection: "the traffic asks for another protection",
	layout.OtherDrops:      "the traffic has it dropped and continued at other nodes",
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
	old.Slots = int(old.grid().SlotsIn(r.capacity()))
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

// inSlots returns a copy of each circuit and leg, spelt as the ring spells its
// nodes, with its size and slots, and without its addresses once they are checked.
// It also returns, by wavelength, those whose slots could be found.
func (l *Live) inSlots(c *checker, h mux.Hierarchy, names *speller) (all, placed []Leg) {
	r := c.ring
	h = cmp.Or(r.Line.mux().Hierarchy(), h)
	copies := make([]Circuit, 0, len(l.Circuits))
	all, placed = make([]Leg, 0, len(l.Circuits)), make([]Leg, 0, len(l.Circuits))
	for leg := range l.legs() {
		copies = append(copies, *leg.Circuit)
		leg.Circuit = &copies[len(copies)-1]
		leg.From, leg.To = names.spell(leg.From), names.spell(leg.To)
		leg.Size = cmp.Or(leg.Size, max(r.sizeOf(leg.Rate), 1))
		if !leg.Drops.IsZero() {
			leg.Drops = NewDrops(names.spellAll(leg.Drops.List())...)
		}
		if !r.directed(leg.Circuit) {
			leg.Direction = ""
		}
		cause := r.findSlots(leg.Circuit, h)
		if leg.Wavelength < 1 {
			cause = "needs a wavelength, counted from 1"
		}
		if all = append(all, leg); cause != "" {
			c.fault(leg, cause)
		} else {
			placed = append(placed, leg)
		}
	}
	slices.SortStableFunc(placed, func(a, b Leg) int { return cmp.Compare(a.Wavelength, b.Wavelength) })
	return all, placed
}

// findSlots turns a live circuit's addresses into slots, or returns why it cannot.
func (r *Ring) findSlots(c *Circuit, h mux.Hierarchy) (cause string) {
	room := r.grid().Footprint(c.Rate.mux()).Room
	if c.Rate.IsZero() && c.Size > 0 && c.Size <= r.Slots {
		room = r.footprintOf(c).Room
	}
	slotOf := func(m Member) int {
		offset, ok := h.Offset(mux.Address(m.Address), room)
		switch slot := int(r.grid().Slot(offset, room)); {
		case m.Address.IsZero() && m.Slot == 0:
			cause = "needs a slot or an address"
		case m.Address.IsZero():
		case r.Tributary.IsZero():
			cause = "has an address, but no rate"
		case !ok:
			cause = fmt.Sprintf("has the address %s, which is none for its rate on this ring; the first is %s", m.Address, h.Address(0, room))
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
	if len(members) == 0 && c.Rate.Members() == 1 {
		members = []Member{{Slot: c.Slot}}
	}
	c.Members = NewMembers(members...)
	return cause
}

// byWavelength yields the runs of legs that have one wavelength.
func byWavelength(all []Leg) iter.Seq[[]Leg] {
	return func(yield func([]Leg) bool) {
		for len(all) > 0 {
			n := 1
			for n < len(all) && all[n].Wavelength == all[0].Wavelength {
				n++
			}
			if !yield(all[:n]) {
				return
			}
			all = all[n:]
		}
	}
}

// allADMs returns those that are listed and those at the ends of some legs, by
// wavelength and then by name.
func (l *Live) allADMs(placed []Leg, names *speller) []ADM {
	adms := map[ADM]bool{}
	for _, adm := range l.listedADMs() {
		adms[ADM{adm.Wavelength, names.spell(adm.Node)}] = true
	}
	for i, leg := range placed {
		if before := placed[max(i-1, 0)]; i == 0 || leg.Wavelength != before.Wavelength || leg.From != before.From || leg.To != before.To {
			adms[ADM{leg.Wavelength, leg.From}], adms[ADM{leg.Wavelength, leg.To}] = true, true
		}
		for _, node := range leg.Drops.List() {
			adms[ADM{leg.Wavelength, node}] = true
		}
	}
	return slices.SortedFunc(maps.Keys(adms), ADM.compare)
}

// admsWithout returns those of some ADMs that are not among others.
func admsWithout(adms, others []ADM) []ADM {
	known := make(map[ADM]bool, len(others))
	for _, adm := range others {
		known[adm] = true
	}
	return slices.DeleteFunc(slices.Clone(adms), func(adm ADM) bool { return known[adm] })
}
