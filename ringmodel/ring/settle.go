package ring

import (
	"cmp"
	"math"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/internal/mux"
)

// settle works out the ring from the given settings, those of the live ring and
// those of the traffic's file, in that order of precedence. It returns them all
// together. If it finds faults, the ring may have no slots.
func (t *Translation) settle(given Spec, f *faults) Spec {
	spec := given
	if live := cmp.Or(given.From, t.traffic.Defaults.From); live != nil {
		spec = t.inherit(given, live, f)
	}
	spec = spec.over(t.traffic.Defaults)
	spec.checkExplicit(f)

	r := &t.Ring
	*r = spec.ring()
	r.Tributary = cmp.Or(spec.Tributary, smallestRate(t.traffic.Demands))
	idle := !slices.ContainsFunc(t.traffic.Demands, func(d Demand) bool { return d.Circuits != 0 })
	if idle && r.Tributary.IsZero() && spec.Slots == 0 {
		r.Tributary = Rate(mux.Named("STS-1")) // any will do, and every line has this
	}
	var err error
	r.Type, err = ParseType(string(cmp.Or(spec.Type, UPSR)))
	if err != nil {
		f.settingf("--ring", "%v", err)
	}
	r.Nodes = t.orderNodes(&spec, f)
	r.Slots = r.workingSlots(spec.Slots, f)
	r.Hierarchy = Hierarchy(t.chooseHierarchy(spec.From).String())
	t.settleHubs(&given, &spec, f)
	r.checkSettings(spec.From != nil, f)
	r.Ports, _ = standardPorts(r.Ports)
	if spec.From != nil && r.Type != "" {
		for _, d := range spec.From.differences(r, t.liveSlot, t.names) {
			f.settingf(d.flags, "the live ring is %s, and its ADMs and circuits cannot stay in place on %s; "+
				"keep the ring as it is, or plan the other afresh and without a live ring", d.live, d.planned)
		}
	}
	if r.Type == BLSR2 && r.Line.room()/2%mux.VC4 != 0 {
		t.warnf("half of %s is no whole VC-4 or STS-3c, so two-fibre equipment is seldom made for it; "+
			"consider a faster line or another ring type (--line, --ring)", r.Line)
	}
	return spec
}

// inherit fills the settings that were not given from those of a live ring. The
// slot becomes finer if the traffic needs it, and the live ring's number of
// slots holds unless another line is given.
func (t *Translation) inherit(given Spec, live *Live, f *faults) Spec {
	old, spec := live.Spec, given
	switch _, err := ParseType(string(old.Type)); {
	case old.Type == "":
		directed := slices.ContainsFunc(live.Circuits, func(c LiveCircuit) bool { return c.Direction != "" && c.Protection != Unprotected })
		if directed && given.Type == "" && t.traffic.Defaults.Type == "" {
			f.at(live.File, 0, "the circuits have directions, but the type of ring is not stated; give it", "--ring blsr2")
		}
	case err != nil:
		f.at(live.File, 0, err.Error(), "")
		old.Type = ""
	}

	needed := smallestRate(t.traffic.Demands)
	t.liveSlot = live.slotRate(given.Tributary)
	if old.Tributary.IsZero() && given.Tributary.IsZero() && t.liveSlot.room() == needed.room() {
		t.liveSlot = needed // the same slot, by the traffic's name for it
	}
	if given.Tributary.IsZero() && !t.liveSlot.IsZero() {
		spec.Tributary = finer(t.liveSlot, needed)
	}
	spec.Line = cmp.Or(given.Line, old.Line)
	if given.Slots == 0 && spec.Line.room() == old.Line.room() {
		spec.Slots = convertSlots(old.Slots, t.liveSlot, spec.Tributary)
	}
	if old.MaxSwitched != nil {
		old.MaxSwitched = new(convertSlots(*old.MaxSwitched, t.liveSlot, spec.Tributary))
	}
	if len(old.Hubs) == 0 {
		old.Hubs = live.hubsInUse(t.names)
	}
	old.Line, old.Slots, old.Order = Rate{}, 0, nil // settled above, and by orderNodes
	return spec.over(old)
}

// convertSlots returns a number of slots of one rate in slots of another. It leaves
// alone a number that is out of range, for the checks to find.
func convertSlots(n int, from, to Rate) int {
	if n < 0 || n > ringmodel.MaxG {
		return n
	}
	return int(mux.Grid{Tributary: from.mux()}.Convert(mux.Slots(n), mux.Grid{Tributary: to.mux()}))
}

// workingSlots returns the stated slots, or else derives them from the rates.
func (r *Ring) workingSlots(stated int, f *faults) int {
	switch {
	case !checkLimit(f, "the number of slots", "-g", stated):
		return 0
	case !r.Line.IsZero() && !r.Line.mux().IsLine():
		f.settingf("--line OC-48", "%s is not a line rate; give one such as OC-48 or STM-16", r.Line)
		return 0
	case r.Tributary.Members() > 0:
		f.settingf("--tributary "+r.Tributary.Member().String(), "a slot cannot be %s, which is virtually concatenated; give the rate of a member", r.Tributary)
		return 0
	case stated > 0 && (r.Line.IsZero() || r.Tributary.IsZero()):
		return stated
	case r.Line.IsZero():
		f.settingf("--line OC-48 --tributary OC-3, or -g 16", "the capacity of a wavelength is not given; give its rate and that of a slot, or its number of slots")
		return 0
	case r.Tributary.IsZero():
		f.settingf("--tributary OC-3", "the traffic names no rates, so a slot has none; give the rate of a slot")
		return 0
	}

	// Protection takes whole STS-1s, so an OC-3 keeps one of its three working.
	working := r.Line.room()
	if r.Type == BLSR2 {
		working = (working / 2).Floor(mux.STS1)
	}
	slots := int(r.grid().SlotsIn(working))
	switch {
	case slots == 0:
		f.settingf("--line", "%s does not fit the working capacity of a %s ring at %s; use a faster line", r.Tributary, r.Type, r.Line)
	case stated > slots:
		f.settingf("-g", "%d slots are stated, but a %s ring at %s has %d working slots of %s; state no more than that",
			stated, r.Type, r.Line, slots, r.Tributary)
	}
	return cmp.Or(stated, slots)
}

// chooseHierarchy returns the line's, or else that of the live addresses, or else
// that of most circuits' rates.
func (t *Translation) chooseHierarchy(live *Live) mux.Hierarchy {
	r := &t.Ring
	switch {
	case r.Tributary.IsZero():
		return mux.None
	case !r.Line.IsZero():
		return r.Line.mux().Hierarchy()
	case live != nil && live.hierarchy() != mux.None:
		return live.hierarchy()
	}
	votes := map[mux.Hierarchy]int{}
	for i := range t.traffic.Demands {
		d := &t.traffic.Demands[i]
		votes[d.Rate.mux().Hierarchy()] += min(d.Circuits, ringmodel.MaxCopies)
	}
	switch {
	case votes[mux.SDH] > votes[mux.SONET]:
		return mux.SDH
	case votes[mux.SDH] < votes[mux.SONET]:
		return mux.SONET
	}
	return r.hierarchy()
}

// settleHubs sets the ring's hubs. One that was inherited goes with its node.
func (t *Translation) settleHubs(given, spec *Spec, f *faults) {
	r, hubs := &t.Ring, t.names.spellAll(spec.Hubs)
	r.Hubs, r.MaxSwitched = inRingOrder(hubs, r.Nodes), nil
	if len(given.Hubs) > 0 || spec.From == nil {
		for _, name := range without(hubs, r.Nodes) {
			f.settingf("--hub", "the hub %q is not on the ring; name one of %s", name, listNames(r.Nodes))
		}
	}
	if spec.MaxSwitched != nil && (len(r.Hubs) > 0 || given.MaxSwitched != nil && len(given.Hubs) == 0) {
		r.MaxSwitched = new(*spec.MaxSwitched)
	}
}

// checkSettings finds the faults of the settings other than the type, the nodes
// and the slots. It serves both a ring to be planned and that of a saved plan.
func (r *Ring) checkSettings(live bool, f *faults) {
	checkLimit(f, "the limit on wavelengths", "--max-wavelengths", r.MaxWavelengths)
	checkLimit(f, "the limit on nodes per wavelength", "--max-nodes-per-wavelength", r.MaxNodesPerWavelength)
	if r.MaxMoves < 0 {
		f.settingf("--max-moves", "the limit on moves is %d; give 0 or more", r.MaxMoves)
	}
	if !live && (r.MaxMoves != 0 || r.Retire) {
		f.settingf("--from LIVE", "only a ring in service has circuits to move and ADMs to retire; give the live ring")
	}
	if r.MaxSwitched != nil && *r.MaxSwitched < 0 {
		f.settingf("--max-switched", "the limit on switched slots is %d; give 0 or more", *r.MaxSwitched)
	}
	if r.MaxSwitched != nil && len(r.Hubs) == 0 {
		f.settingf("--hub NODE", "there is a limit on switched slots, but no hub to switch them; name one")
	}
	if _, cause := standardPorts(r.Ports); cause != "" {
		f.settingf("--ports", "%s", cause)
	}
	if !(r.ADMPrice >= 0 && r.ADMPrice <= math.MaxInt64) { // as NaN is not
		f.settingf("--adm-price", "the price of an ADM is %v; give a positive amount", r.ADMPrice)
	}
	switch bundle := r.Bundle; {
	case bundle.IsZero() || r.Slots == 0:
	case bundle.Members() > 0 || bundle.room() < mux.STS1:
		f.settingf("--bundle VC-4", "%s is no container to bundle circuits in; give one such as VC-4 or STS-1", bundle)
	case r.Tributary.IsZero():
		f.settingf("--tributary DS1", "the traffic names no rates, so it cannot be bundled in %s; give the rate of a slot", bundle)
	case bundle.room() > r.capacity():
		f.settingf("--bundle, --line", "a bundle of %s does not fit the working capacity; give a smaller one, or a faster line", bundle)
	}
}

func checkLimit(f *faults, what, flag string, n int) bool {
	ok := n >= 0 && n <= ringmodel.MaxG
	if !ok {
		f.settingf(flag, "%s is %d; give a number from 1 to %d", what, n, ringmodel.MaxG)
	}
	return ok
}
