package ring

import (
	"iter"
	"math"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/internal/mux"
	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/layout"
	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/translate"
)

// Validate returns nil if the plan could be built as it stands, and otherwise
// its faults, joined: every circuit lies within its wavelength, aligned, alone in
// its slots and at its address, the limits, the ports and the circuits' rules are kept,
// and every figure that the
// plan states recounts. It does not prove the lower bound again.
//
// It reads the plan alone, and trusts nothing that made it.
func (p *Plan) Validate() error {
	_, err := p.validate()
	return err
}

// A validator checks one plan.
type validator struct {
	*checker
	faults
	plan   *Plan
	ruled  bool            // whether it states any rule of the equipment
	needed map[string]bool // the nodes that need an ADM on one wavelength
	// undirected is the plan's baseline if no direction is fixed, once that has been checked.
	undirected Baseline
}

// validate returns the validator too, unless the ring itself is faulty.
func (p *Plan) validate() (*validator, error) {
	v := &validator{plan: p, ruled: p.hasRules(), needed: map[string]bool{}}
	r := p.checkRing(&v.faults)
	if v.any() {
		return nil, v.err()
	}
	v.checker = newChecker(r, func(leg Leg, cause string) { v.failf("%s %s", leg.subject(), cause) })
	v.checkLegs(p.legs())
	var legs []Leg
	adms, numbers := 0, map[int]bool{}
	for k := range p.Wavelengths {
		w, number := &p.Wavelengths[k], p.Number(k)
		if number < 1 || numbers[number] {
			v.failf("wavelength %d: its number is below 1, or is that of another", number)
		}
		numbers[number] = true
		legs = legs[:0]
		for i := range w.Circuits {
			legs = append(legs, Leg{Circuit: &w.Circuits[i], Wavelength: number})
		}
		v.checkWavelength(legs)
		adms += v.checkADMs(number, w)
	}
	if !v.any() { // these rely on sound circuits
		v.checkHubs()
		v.checkMarks()
		v.checkWavelengths()
	}
	if !v.any() && v.ruled {
		v.checkRules()
	}
	p.checkFigures(adms, &v.faults)
	return v, v.err()
}

// checkRing returns the plan's ring, with the rate of a slot that its circuits
// imply if it states none.
func (p *Plan) checkRing(f *faults) *Ring {
	r := p.Ring
	if r.Type != UPSR && r.Type != BLSR2 && r.Type != BLSR4 {
		f.failf("the ring type is %q, not upsr, blsr2 or blsr4", r.Type)
	}
	if cause := nodesFault(r.Nodes); cause != "" {
		f.failf("%s", cause)
	}
	switch line := Hierarchy(r.Line.mux().Hierarchy().String()); {
	case r.Hierarchy == "":
	case mux.HierarchyNamed(string(r.Hierarchy)) == mux.None:
		f.failf("the hierarchy is %q, not sonet or sdh", r.Hierarchy)
	case line != "" && line != r.Hierarchy:
		f.failf("the hierarchy is %s, but the line is %s", r.Hierarchy, r.Line)
	case r.Tributary.IsZero():
		f.failf("the ring has addresses, but does not state the rate of a slot")
	}
	if r.Tributary.IsZero() {
		r.Tributary, _ = impliedSlot(p.legs())
	}
	if r.Slots < 1 || r.Slots > ringmodel.MaxG {
		f.failf("the ring has %d slots", r.Slots)
		return nil
	}
	r.workingSlots(r.Slots, f)
	r.checkSettings(p.Change != nil, f)
	r.Ports, _ = standardPorts(r.Ports)
	if len(r.Hubs) > 0 && (nodesFault(r.Hubs) != "" || len(without(r.Hubs, r.Nodes)) > 0) {
		f.failf("the hubs %q are not distinct nodes of the ring", r.Hubs)
	}
	return &r
}

// checkADMs checks those of a wavelength, and returns how many it should list.
// Only one that was in service before the plan may be idle.
func (v *validator) checkADMs(number int, w *Wavelength) int {
	p, needed := v.plan, v.needed
	clear(needed)
	for i := range w.Circuits {
		circuit := &w.Circuits[i]
		if i == 0 || circuit.From != w.Circuits[i-1].From || circuit.To != w.Circuits[i-1].To {
			needed[circuit.From], needed[circuit.To] = true, true
		}
		for _, node := range circuit.Drops.List() {
			needed[node] = true
		}
	}
	if !p.Ring.Retire && (p.Change != nil || p.Format == PlanFormat2) {
		for _, node := range without(w.ADMs, w.Added) {
			if _, ok := v.index[node]; ok {
				needed[node] = true
			}
		}
	}
	adms := len(needed)
	for _, node := range w.ADMs {
		delete(needed, node)
	}
	if len(needed) > 0 || len(w.ADMs) != adms {
		var ends []string
		for _, circuit := range w.Circuits {
			ends = append(ends, circuit.nodes()...)
		}
		slices.Sort(ends)
		v.failf("wavelength %d: it lists ADMs at %q, but its circuits end at %q", number, w.ADMs, slices.Compact(ends))
	}
	if len(w.Added) > 0 && (nodesFault(w.Added) != "" || len(without(w.Added, w.ADMs)) > 0) {
		v.failf("wavelength %d: it adds ADMs at %q, but lists them at %q", number, w.Added, w.ADMs)
	}
	if most := p.Ring.MaxNodesPerWavelength; most > 0 && adms > most {
		v.failf("wavelength %d: it has %d nodes, and the limit is %d", number, adms, most)
	}
	return adms
}

func (v *validator) checkHubs() {
	r, hubs := v.ring, indexOf(v.ring.Hubs)
	for _, path := range v.switched {
		a, b := path.First, path.Onward
		if _, ok := hubs[path.Hub]; !ok {
			v.failf("%s is switched at %q, which is not a hub", a.subject(), path.Hub)
		}
		if a.ID != b.ID || a.Status != b.Status || a.Notes != b.Notes || a.Rules != b.Rules {
			v.failf("%s differs from its other leg in id, status, rules or notes", a.subject())
		}
	}
	if room := v.checkSwitching(); r.MaxSwitched != nil && room > r.switchedRoom() {
		v.failf("%d slots are switched, and the limit is %d", r.grid().SlotsFor(room), *r.MaxSwitched)
	}
}

// checkMarks recounts the change from what the plan marks as added, moved or removed.
func (v *validator) checkMarks() {
	p := v.plan
	var stated Change
	if p.Change != nil {
		stated = *p.Change
	}
	marked := Change{ADMsRemoved: len(p.Removed), CircuitsCeased: max(stated.CircuitsCeased, 0)}
	var notes Notes
	for path := range p.Paths() {
		c := path.First
		switch c.Status {
		case "":
		case Added:
			marked.CircuitsAdded++
		case Moved:
			marked.CircuitsMoved++
		default:
			v.failf("%s has the status %q, not added or moved", c.subject(), c.Status)
		}
		if c.Notes != notes && len(c.Notes.List()) > len(p.NoteHeadings) {
			v.failf("%s has more notes than the plan has headings", c.subject())
		}
		notes = c.Notes
	}

	listed := map[ADM]bool{}
	for k, w := range p.Wavelengths {
		marked.ADMsAdded += len(w.Added)
		if len(p.Removed) > 0 {
			for _, node := range w.ADMs {
				listed[ADM{p.Number(k), node}] = true
			}
		}
	}
	for _, adm := range p.Removed {
		_, onRing := v.index[adm.Node]
		switch {
		case listed[adm] || adm.Wavelength < 1:
			v.failf("wavelength %d: the ADM at %q cannot be removed as the plan says", adm.Wavelength, adm.Node)
		case onRing && !p.Ring.Retire:
			v.failf("wavelength %d: the ADM at %q is removed, but none may be retired", adm.Wavelength, adm.Node)
		}
		listed[adm] = true
	}
	if marked != stated {
		v.failf("the plan states %s, but marks %s", stated.describe(), marked.describe())
	}
	if marked.CircuitsMoved > p.Ring.MaxMoves {
		v.failf("%d circuits are moved, and the limit is %d", marked.CircuitsMoved, p.Ring.MaxMoves)
	}
}

// checkWavelengths checks their number, and that of the baseline as far as the
// plan alone can tell it: only the traffic says which directions were fixed, and
// the ports that it was planned for may have been overridden since.
func (v *validator) checkWavelengths() {
	p, r, n := v.plan, v.ring, len(v.plan.Wavelengths)
	if r.MaxWavelengths > 0 && n > r.MaxWavelengths {
		v.failf("there are %d wavelengths, and the limit is %d", n, r.MaxWavelengths)
	}
	if !r.Restricted && p.Baseline == (Baseline{}) {
		return
	}
	carried := make([]translate.Load, 0, p.listed())
	for path, count := range p.runs() {
		kind := v.layout.Kind(v.index[path.From], v.index[path.To], r.footprintOf(path.First.Circuit), layout.Either, r.unprotected(path.First.Circuit))
		carried = append(carried, translate.Load{Kind: kind, Count: count})
	}
	fewest, attainable := translate.FewestWavelengths(&v.layout, r.MaxNodesPerWavelength, carried)
	least := r.baselineOn(fewest)
	v.undirected = least
	unused := slices.ContainsFunc(p.Wavelengths, func(w Wavelength) bool { return len(w.ADMs) == 0 })
	if r.Restricted && (unused || attainable && p.Change == nil && !v.ruled && n > least.Wavelengths) {
		v.failf("the plan is restricted to the fewest wavelengths, but has %d and needs fewer", n)
	}

	most := least.Wavelengths
	if r.Type != UPSR || v.ruled {
		most = n
	}
	b := p.Baseline
	if b != (Baseline{}) && (b.Wavelengths < least.Wavelengths || b.Wavelengths > most || b.ADMs != b.Wavelengths*len(r.Nodes)) {
		v.failBaseline(b, least)
	}
}

func (f *faults) failBaseline(stated, recounted Baseline) {
	f.failf("the baseline is stated as %d ADMs on %d wavelengths, but recounts to %d on %d",
		stated.ADMs, stated.Wavelengths, recounted.ADMs, recounted.Wavelengths)
}

// runs yields what [Plan.Paths] does, but only the first of adjacent circuits that
// serve alike, with their number.
func (p *Plan) runs() iter.Seq2[*Path, int] {
	return func(yield func(*Path, int) bool) {
		var first Path
		count := 0
		for path := range p.Paths() {
			a, b := first.First, path.First
			alike := count > 0 && a.Switched == b.Switched && a.From == b.From && a.To == b.To && a.ID == b.ID &&
				a.Rate == b.Rate && a.Size == b.Size && a.Direction == b.Direction && a.Notes == b.Notes &&
				a.Rules == b.Rules && a.Drops == b.Drops && a.Status == b.Status
			if !alike {
				if count > 0 && !yield(&first, count) {
					return
				}
				first, count = path, 0
			}
			count++
		}
		if count > 0 {
			yield(&first, count)
		}
	}
}

func (p *Plan) checkFigures(adms int, f *faults) {
	if err := p.Fault(); err != nil {
		f.add(err)
	}
	if adms != p.ADMs {
		f.failf("the plan states %d ADMs, but its circuits need %d", p.ADMs, adms)
		return
	}
	if err := p.Check(adms); err != nil {
		f.add(err)
		return
	}
	// A plan that states no bound need state no gap, and one may give more places.
	gap := ringmodel.Assess(adms, p.LowerBound, "").Gap
	if !(math.Abs(p.Gap-gap) <= 0.00006) && (p.Gap != 0 || p.LowerBound != 0) {
		f.failf("the gap is stated as %v, but recounts to %v", p.Gap, gap)
	}
}
