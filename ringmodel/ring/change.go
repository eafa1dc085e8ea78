package ring

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/layout"
	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/match"
)

// changeOf counts what a pairing of circuits and a change of ADMs come to.
func changeOf(pairs *match.Pairing, installed, removed int) Change {
	return Change{
		ADMsAdded: installed, ADMsRemoved: removed,
		CircuitsAdded: pairs.Added, CircuitsCeased: len(pairs.Ceased), CircuitsMoved: pairs.Moved,
	}
}

// statusOf returns that of the i'th circuit of a pairing's new state.
func statusOf(pairs *match.Pairing, i int) Status {
	switch {
	case pairs.Continued[i] == nil:
		return Added
	case !pairs.Stays[i]:
		return Moved
	}
	return ""
}

// markChange records how a new plan differs from its live ring, and gives its
// wavelengths the idle ADMs that stay.
func (p *Plan) markChange(live *inService) {
	l, installed := newLocator(&p.Ring), 0
	before := map[int][]string{}
	for _, adm := range live.adms {
		before[adm.Wavelength] = append(before[adm.Wavelength], adm.Node)
	}
	for k := range p.Wavelengths {
		w := &p.Wavelengths[k]
		w.Added = append(w.Added, without(w.ADMs, before[w.Number])...)
		installed += len(w.Added)
		for _, node := range without(before[w.Number], w.ADMs) {
			if _, onRing := l.index[node]; onRing && !p.Ring.Retire {
				w.ADMs = append(w.ADMs, node)
			} else {
				p.Removed = append(p.Removed, ADM{w.Number, node})
			}
		}
		slices.SortFunc(w.ADMs, func(a, b string) int { return l.index[a] - l.index[b] })
	}
	p.Wavelengths = slices.DeleteFunc(p.Wavelengths, func(w Wavelength) bool { return len(w.ADMs) == 0 })
	slices.SortFunc(p.Wavelengths, func(a, b Wavelength) int { return cmp.Compare(a.Number, b.Number) })

	planned, listed := l.circuits(p.Paths(), p.listed(), &p.Ring)
	pairs := match.Pair(live.circuits, planned, p.Ring.Tributary.mux())
	for i, path := range listed {
		path.First.Status = statusOf(pairs, i)
		if path.Hub != "" {
			path.Onward.Status = path.First.Status
		}
	}
	p.Change, p.ADMPorts = new(changeOf(pairs, installed, len(p.Removed))), p.keptPorts(live)
	p.Warnings = append(p.Warnings, live.warnOfFixed("cease", pairs.Ceased)...)
}

// warnOfFixed returns a warning if any of some live circuits is fixed, given what is done to them.
func (s *inService) warnOfFixed(verb string, circuits []*layout.Circuit) []string {
	var names []string
	for _, c := range circuits {
		if p := s.listed[c.Index]; c.Fixed {
			names = append(names, strings.TrimSpace(fmt.Sprintf("%s from %s to %s on wavelength %d", c.ID, p.From, p.To, p.First.Wavelength)))
		}
	}
	if len(names) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("some fixed circuits are to %s: %s; make sure that this is meant", verb, listNames(names))}
}

// VerifyChange returns nil if the plan is valid and changes a live ring just as
// it says: each circuit that it leaves unmarked is in service in that place, it
// adds, ceases and moves as many as its work order does, and it adds and removes
// the ADMs that it marks. Live circuits keep their rules, and no breach of the ports
// or of a diverse label is new or has grown. A fault of the live ring is a [*ringmodel.InputError].
func (p *Plan) VerifyChange(live *Live) error {
	v, err := p.validate()
	if err != nil {
		return err
	}
	if p.Change == nil {
		return errors.New("the plan was not made from a live ring")
	}
	_, err = p.findLiveSlot(v.locator, live)
	return err
}

// findLiveSlot returns the rate that a live ring's slots were counted in when the
// plan was made from it, or else what is wrong with the plan's change. The slots of
// an inventory were counted in the plan's own rate if that was given, and the plan
// does not record whether it was.
func (p *Plan) findLiveSlot(l *locator, live *Live) (Rate, error) {
	own, given := live.slotRate(Rate{}), live.slotRate(l.ring.Tributary)
	if own.room() == given.room() {
		return given, p.verifyChange(l, live, given)
	}
	err := p.verifyChange(l, live, own)
	if err != nil && p.verifyChange(l, live, given) == nil {
		return given, nil
	}
	return own, err
}

func (p *Plan) verifyChange(l *locator, live *Live, slot Rate) error {
	var f faults
	r, names := l.ring, newSpeller(p.Ring.Nodes)
	for _, d := range live.differences(r, slot, names) {
		f.failf("the live ring is %s, and that of the plan %s", d.live, d.planned)
	}
	if f.any() {
		return f.err()
	}
	before := live.resolve(r, slot, names, false, &f)
	if before == nil {
		return f.err()
	}
	p.verifyADMs(before, names, &f)
	planned, listed := l.circuits(p.Paths(), p.listed(), r)
	pairs := match.Pair(before.circuits, planned, r.Tributary.mux())
	for i, path := range listed {
		if path.First.Status != statusOf(pairs, i) {
			verifyMarks(before.circuits, planned, listed, r.Tributary, &f)
			break
		}
	}
	p.verifyRules(r, before, planned, listed, pairs, &f)
	if recount := changeOf(pairs, p.Change.ADMsAdded, p.Change.ADMsRemoved); recount != *p.Change {
		f.failf("the plan states %s, but that recounts to %s", p.Change.describe(), recount.describe())
	}
	return f.err()
}

// verifyMarks checks marks that differ from ours. They may still be true, since
// like circuits can stand in for each other.
func verifyMarks(live, planned []layout.Circuit, listed []Path, slot Rate, f *faults) {
	marked := func(statuses ...Status) []layout.Circuit {
		return slices.DeleteFunc(slices.Clone(planned), func(c layout.Circuit) bool { return !slices.Contains(statuses, listed[c.Index].First.Status) })
	}
	unmarked := marked("")
	for i, stays := range match.InPlace(live, unmarked, slot.mux()) {
		if !stays {
			f.failf("%s is marked neither added nor moved, but is not in service there", listed[unmarked[i].Index].First.subject())
		}
	}
	continued := marked("", Moved)
	if added := match.Pair(live, continued, slot.mux()).Added; added > 0 {
		f.failf("%d circuits are not marked added, but only %d of them continue a live one", len(continued), len(continued)-added)
	}
}

// verifyADMs checks that the plan's ADMs, with its marks undone, are the live ring's.
func (p *Plan) verifyADMs(before *inService, names *speller, f *faults) {
	var stated []ADM
	for _, adm := range p.Removed {
		stated = append(stated, ADM{adm.Wavelength, names.spell(adm.Node)})
	}
	for k, w := range p.Wavelengths {
		for _, node := range without(w.ADMs, w.Added) {
			stated = append(stated, ADM{p.Number(k), node})
		}
	}
	for _, adm := range admsWithout(stated, before.adms) {
		f.failf("wavelength %d: the plan takes the ADM at %q to be in service, but it is not", adm.Wavelength, adm.Node)
	}
	for _, adm := range admsWithout(before.adms, stated) {
		f.failf("wavelength %d: the ADM at %q is in service, but the plan neither keeps nor removes it", adm.Wavelength, adm.Node)
	}
	if !f.any() && len(stated) != len(before.adms) { // one is listed twice, in two spellings
		f.failf("the plan keeps or removes %d ADMs, but %d are in service", len(stated), len(before.adms))
	}
}

func (c Change) describe() string {
	return fmt.Sprintf("%d ADMs added and %d removed, and %d circuits added, %d ceased and %d moved",
		c.ADMsAdded, c.ADMsRemoved, c.CircuitsAdded, c.CircuitsCeased, c.CircuitsMoved)
}
