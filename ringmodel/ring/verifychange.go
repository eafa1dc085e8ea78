package ring

import (
	"errors"
	"fmt"
	"slices"
)

// VerifyChange returns nil if the plan is valid and changes a live ring just as
// it says: each circuit that it leaves unmarked is in service in that place, it
// adds and ceases none that it could have continued, and it adds and removes the
// ADMs that it marks. A fault of the live ring is a [*ringmodel.InputError].
func (p *Plan) VerifyChange(live *Live) error {
	c, err := p.validate()
	if err != nil {
		return err
	}
	if p.Change == nil {
		return errors.New("the plan was not made from a live ring")
	}
	// An inventory's slots were counted in the plan's own if that rate was given,
	// which the plan does not record.
	own, given := live.slotRate(Rate{}), live.slotRate(c.ring.Tributary)
	err = p.verifyChange(c, live, own)
	if err != nil && own.room() != given.room() && p.verifyChange(c, live, given) == nil {
		return nil
	}
	return err
}

func (p *Plan) verifyChange(c *checker, live *Live, slot Rate) error {
	var f faults
	r, names := c.ring, newSpeller(p.Ring.Nodes)
	if slot.room() == r.Tributary.room() && live.Spec.Tributary.IsZero() {
		slot = r.Tributary
	}
	kind, _ := ParseType(string(live.Spec.Type))
	if kind != "" && (kind == UPSR) != (r.Type == UPSR) || r.Type != UPSR && !sameCycle(r.Nodes, names.spellAll(live.Spec.Order)) {
		return errors.New("the plan and the live ring differ in type, or in the order of their nodes")
	}
	before := live.resolve(r, slot, names, false, &f)
	if f.any() {
		return f.err()
	}

	recount := Change{ADMsAdded: p.Change.ADMsAdded, ADMsRemoved: p.Change.ADMsRemoved}
	p.verifyADMs(before, &f)
	byRate := before.rated() && slices.ContainsFunc(p.Wavelengths, func(w Wavelength) bool {
		return slices.ContainsFunc(w.Circuits, func(c Circuit) bool { return !c.Rate.IsZero() })
	})
	ids := map[class]*idCounts{}
	idsOf := func(key class) *idCounts {
		counts := ids[key]
		if counts == nil {
			counts = new(idCounts)
			ids[key] = counts
		}
		return counts
	}
	inPlace := make(map[spot]*liveCircuit, len(before.circuits))
	for i := range before.circuits {
		if old := &before.circuits[i]; old.low >= 0 {
			idsOf(before.classOf(old, byRate)).add(old.id, idCount{live: 1})
			inPlace[old.legs[0].spot()] = old
		}
	}
	continued, all := 0, 0
	for e := range p.wholes(c) {
		now := c.locate(e, r, c.index)
		key, count := r.classOf(now.low, now.high, now.footprint, now.rate, byRate), idCount{planned: 1}
		if e.Status != Added {
			count.continued = 1
		}
		idsOf(key).add(e.ID, count)
		continued, all = continued+count.continued, all+1
		if e.Status == Moved {
			recount.CircuitsMoved++
		}
		old := inPlace[now.legs[0].spot()]
		stays := old != nil && before.classOf(old, byRate) == key && old.liesAs(&now) && (old.id == e.ID || old.id == "" || e.ID == "")
		if e.Status == "" && !stays {
			f.failf("%s is marked neither added nor moved, but is not in service there", e)
		}
	}

	matched, marked := 0, 0
	for _, counts := range ids {
		matched += counts.matching(func(n idCount) int { return n.planned })
		marked += counts.matching(func(n idCount) int { return n.continued })
	}
	if marked < continued {
		f.failf("%d circuits are not marked added, but only %d of them continue a live one", continued, marked)
	}
	recount.CircuitsAdded, recount.CircuitsCeased = all-matched, len(before.circuits)-matched
	recount.CircuitsMoved += matched - continued
	if recount != *p.Change {
		f.failf("the plan states %s, but that recounts to %s", p.Change.describe(), recount.describe())
	}
	return f.err()
}

// verifyADMs checks that the plan's ADMs, with its marks undone, are the live ring's.
func (p *Plan) verifyADMs(before *inService, f *faults) {
	stated := slices.Clone(p.Removed)
	for k, w := range p.Wavelengths {
		for _, node := range without(w.ADMs, w.Added) {
			stated = append(stated, ADM{p.Number(k), node})
		}
	}
	unseen := map[ADM]bool{}
	for _, adm := range before.adms {
		unseen[adm] = true
	}
	for _, adm := range stated {
		adm.Node = before.names.spell(adm.Node)
		if !unseen[adm] {
			f.failf("wavelength %d: the plan takes the ADM at %q to be in service, but it is not", adm.Wavelength, adm.Node)
		}
		delete(unseen, adm)
	}
	for _, adm := range before.adms {
		if unseen[adm] {
			f.failf("wavelength %d: the ADM at %q is in service, but the plan neither keeps nor removes it", adm.Wavelength, adm.Node)
		}
	}
}

func (c Change) describe() string {
	return fmt.Sprintf("%d ADMs added and %d removed, and %d circuits added, %d ceased and %d moved",
		c.ADMsAdded, c.ADMsRemoved, c.CircuitsAdded, c.CircuitsCeased, c.CircuitsMoved)
}

// An idCount counts circuits in the live ring and in the plan, and those of the
// latter that are not marked added.
type idCount struct{ live, planned, continued int }

// idCounts holds the counts of one class, by id.
type idCounts struct {
	unnamed idCount
	named   map[string]idCount
}

func (c *idCounts) add(id string, n idCount) {
	sum := func(a idCount) idCount {
		return idCount{a.live + n.live, a.planned + n.planned, a.continued + n.continued}
	}
	switch {
	case id == "":
		c.unnamed = sum(c.unnamed)
	case c.named == nil:
		c.named = map[string]idCount{id: n}
	default:
		c.named[id] = sum(c.named[id])
	}
}

// matching returns the size of a maximum matching of live circuits with those of
// the plan that count says, in which two ids must be equal.
func (c *idCounts) matching(count func(idCount) int) int {
	var equal, namedLive, namedPlanned int // the last two are those left over
	for _, n := range c.named {
		both := min(n.live, count(n))
		equal, namedLive, namedPlanned = equal+both, namedLive+n.live-both, namedPlanned+count(n)-both
	}
	renamed := min(c.unnamed.live, namedPlanned)
	return equal + renamed + min(namedLive+c.unnamed.live-renamed, count(c.unnamed))
}
