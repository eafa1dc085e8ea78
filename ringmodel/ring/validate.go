package ring

import (
	"iter"
	"maps"
	"math"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/internal/arith"
)

// Validate returns nil if the plan could be built as it stands, and otherwise
// its faults, joined: every circuit lies within its wavelength, aligned, alone in
// its slots and at its address, the limits are kept, and every figure that the
// plan states recounts. It does not prove the lower bound again.
//
// It reads the plan alone, and trusts nothing that made it.
func (p *Plan) Validate() error {
	_, err := p.validate()
	return err
}

// checker returns one that knows the plan's switched circuits, or nil if the
// ring itself is faulty.
func (p *Plan) checker(f *faults) *checker {
	r := p.checkRing(f)
	if f.any() {
		return nil
	}
	c := newChecker(r, func(e entry, cause string) { f.failf("%s %s", e, cause) })
	var legs []entry
	for e := range p.entries() {
		if e.Switched != 0 {
			legs = append(legs, e)
		}
	}
	c.pairLegs(legs)
	return c
}

// validate returns its checker too.
func (p *Plan) validate() (*checker, error) {
	var f faults
	c := p.checker(&f)
	if c == nil {
		return nil, f.err()
	}
	var entries []entry
	adms, numbers := 0, map[int]bool{}
	for k := range p.Wavelengths {
		w, number := &p.Wavelengths[k], p.Number(k)
		if number < 1 || numbers[number] {
			f.failf("wavelength %d: its number is below 1, or is that of another", number)
		}
		numbers[number] = true
		entries = entries[:0]
		for i := range w.Circuits {
			entries = append(entries, entry{Circuit: &w.Circuits[i], wavelength: number})
		}
		c.checkWavelength(entries)
		adms += p.checkADMs(c, number, w, &f)
	}
	if !f.any() { // these rely on sound circuits
		p.checkHubs(c, &f)
		p.checkMarks(c, &f)
		p.checkWavelengths(c, &f)
	}
	p.checkFigures(adms, &f)
	return c, f.err()
}

// listed returns the number of circuits and legs.
func (p *Plan) listed() int {
	n := 0
	for _, w := range p.Wavelengths {
		n += len(w.Circuits)
	}
	return n
}

// entries yields every circuit and leg.
func (p *Plan) entries() iter.Seq[entry] {
	return func(yield func(entry) bool) {
		for k, w := range p.Wavelengths {
			for i := range w.Circuits {
				if !yield(entry{Circuit: &w.Circuits[i], wavelength: p.Number(k)}) {
					return
				}
			}
		}
	}
}

// wholes yields every circuit once, and a switched one as its first leg.
func (p *Plan) wholes(c *checker) iter.Seq[entry] {
	return func(yield func(entry) bool) {
		for e := range p.entries() {
			if (e.Switched == 0 || c.switched[e.Switched].legs[0].Circuit == e.Circuit) && !yield(e) {
				return
			}
		}
	}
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
	switch line := r.Line.hierarchy(); {
	case r.Hierarchy == "":
	case r.Hierarchy != SONET && r.Hierarchy != SDH:
		f.failf("the hierarchy is %q, not sonet or sdh", r.Hierarchy)
	case line != "" && line != r.Hierarchy:
		f.failf("the hierarchy is %s, but the line is %s", r.Hierarchy, r.Line)
	case r.Tributary.IsZero():
		f.failf("the ring has addresses, but does not state the rate of a slot")
	}
	if r.Tributary.IsZero() {
		var implied impliedSlot
		for e := range p.entries() {
			implied.add(e.Circuit)
		}
		r.Tributary = implied.rate()
	}
	if r.Slots < 1 || r.Slots > ringmodel.MaxG {
		f.failf("the ring has %d slots", r.Slots)
		return nil
	}
	r.workingSlots(r.Slots, f)
	r.checkSettings(p.Change != nil, f)
	if len(r.Hubs) > 0 && (nodesFault(r.Hubs) != "" || len(without(r.Hubs, r.Nodes)) > 0) {
		f.failf("the hubs %q are not distinct nodes of the ring", r.Hubs)
	}
	return &r
}

// checkADMs checks those of a wavelength, and returns how many it should list.
// Only one that was in service before the plan may be idle.
func (p *Plan) checkADMs(c *checker, number int, w *Wavelength, f *faults) int {
	needed := c.needed
	clear(needed)
	for i := range w.Circuits {
		circuit := &w.Circuits[i]
		if i == 0 || circuit.From != w.Circuits[i-1].From || circuit.To != w.Circuits[i-1].To {
			needed[circuit.From], needed[circuit.To] = true, true
		}
	}
	if !p.Ring.Retire && (p.Change != nil || p.Format == PlanFormat2) {
		for _, node := range without(w.ADMs, w.Added) {
			if _, ok := c.index[node]; ok {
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
			ends = append(ends, circuit.From, circuit.To)
		}
		slices.Sort(ends)
		f.failf("wavelength %d: it lists ADMs at %q, but its circuits end at %q", number, w.ADMs, slices.Compact(ends))
	}
	if len(w.Added) > 0 && (nodesFault(w.Added) != "" || len(without(w.Added, w.ADMs)) > 0) {
		f.failf("wavelength %d: it adds ADMs at %q, but lists them at %q", number, w.Added, w.ADMs)
	}
	if most := p.Ring.MaxNodesPerWavelength; most > 0 && adms > most {
		f.failf("wavelength %d: it has %d nodes, and the limit is %d", number, adms, most)
	}
	return adms
}

func (p *Plan) checkHubs(c *checker, f *faults) {
	r, hubs := c.ring, indexOf(p.Ring.Hubs)
	for _, number := range slices.Sorted(maps.Keys(c.switched)) {
		pair := c.switched[number]
		a, b := pair.legs[0], pair.legs[1]
		if _, ok := hubs[pair.hub]; !ok {
			f.failf("%s is switched at %q, which is not a hub", a, pair.hub)
		}
		if a.ID != b.ID || a.Status != b.Status || a.Notes != b.Notes {
			f.failf("%s differs from its other leg in id, status or notes", a)
		}
	}
	if room := c.checkSwitching(); r.MaxSwitched != nil && room > r.switchedRoom() {
		f.failf("%d slots are switched, and the limit is %d", arith.CeilDiv(room, r.slotRoom()), *r.MaxSwitched)
	}
}

// checkMarks recounts the change from what the plan marks as added, moved or removed.
func (p *Plan) checkMarks(c *checker, f *faults) {
	var stated Change
	if p.Change != nil {
		stated = *p.Change
	}
	marked := Change{ADMsRemoved: len(p.Removed), CircuitsCeased: max(stated.CircuitsCeased, 0)}
	var notes Notes
	for e := range p.wholes(c) {
		switch e.Status {
		case "":
		case Added:
			marked.CircuitsAdded++
		case Moved:
			marked.CircuitsMoved++
		default:
			f.failf("%s has the status %q, not added or moved", e, e.Status)
		}
		if e.Notes != notes && len(e.Notes.List()) > len(p.NoteHeadings) {
			f.failf("%s has more notes than the plan has headings", e)
		}
		notes = e.Notes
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
		_, onRing := c.index[adm.Node]
		switch {
		case listed[adm] || adm.Wavelength < 1:
			f.failf("wavelength %d: the ADM at %q cannot be removed as the plan says", adm.Wavelength, adm.Node)
		case onRing && !p.Ring.Retire:
			f.failf("wavelength %d: the ADM at %q is removed, but none may be retired", adm.Wavelength, adm.Node)
		}
		listed[adm] = true
	}
	if marked != stated {
		f.failf("the plan states %s, but marks %s", stated.describe(), marked.describe())
	}
	if marked.CircuitsMoved > p.Ring.MaxMoves {
		f.failf("%d circuits are moved, and the limit is %d", marked.CircuitsMoved, p.Ring.MaxMoves)
	}
}

// checkWavelengths checks their number, and that of the baseline as far as the
// plan alone can tell it: only the traffic says which directions were fixed.
func (p *Plan) checkWavelengths(c *checker, f *faults) {
	r, n := c.ring, len(p.Wavelengths)
	if r.MaxWavelengths > 0 && n > r.MaxWavelengths {
		f.failf("there are %d wavelengths, and the limit is %d", n, r.MaxWavelengths)
	}
	if !r.Restricted && p.Baseline == (Baseline{}) {
		return
	}
	carried := make(load, 0, p.listed())
	for e, count := range p.runs(c) {
		from, to := c.ends(e.Circuit)
		carried = append(carried, kindCount{r.keyOf(c.index[from], c.index[to], r.footprintIn(e.Circuit), ""), count})
	}
	least, attainable := r.baseline(carried)
	c.undirected = least
	unused := slices.ContainsFunc(p.Wavelengths, func(w Wavelength) bool { return len(w.ADMs) == 0 })
	if r.Restricted && (unused || attainable && p.Change == nil && n > least.Wavelengths) {
		f.failf("the plan is restricted to the fewest wavelengths, but has %d and needs fewer", n)
	}

	most := least.Wavelengths
	if r.Type != UPSR {
		most = n
	}
	b := p.Baseline
	if b != (Baseline{}) && (b.Wavelengths < least.Wavelengths || b.Wavelengths > most || b.ADMs != b.Wavelengths*len(r.Nodes)) {
		f.failBaseline(b, least)
	}
}

func (f *faults) failBaseline(stated, recounted Baseline) {
	f.failf("the baseline is stated as %d ADMs on %d wavelengths, but recounts to %d on %d",
		stated.ADMs, stated.Wavelengths, recounted.ADMs, recounted.Wavelengths)
}

// runs yields what [Plan.wholes] does, but only the first of adjacent circuits
// that serve alike, with their number.
func (p *Plan) runs(c *checker) iter.Seq2[entry, int] {
	return func(yield func(entry, int) bool) {
		var first entry
		count := 0
		for e := range p.wholes(c) {
			alike := count > 0 && e.Switched == first.Switched && e.From == first.From && e.To == first.To && e.ID == first.ID &&
				e.Rate == first.Rate && e.Size == first.Size && e.Direction == first.Direction && e.Notes == first.Notes
			if !alike {
				if count > 0 && !yield(first, count) {
					return
				}
				first, count = e, 0
			}
			count++
		}
		if count > 0 {
			yield(first, count)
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
