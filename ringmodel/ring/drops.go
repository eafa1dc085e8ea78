package ring

import (
	"cmp"
	"iter"
	"slices"
)

// withDrops returns the traffic with each demand that stands for a circuit which is dropped
// and continued restated as that circuit. Such a demand lists the circuit's nodes in any
// order, or has its id and only some of its nodes. Further rows of that sort are the same
// circuit again. It also returns the demands that have been restated.
func (t *Traffic) withDrops(all iter.Seq[Leg]) (_ *Traffic, restated []Demand) {
	dropped, plain := sortDropped(all)
	if len(dropped) == 0 {
		return t, nil
	}
	changed, claimed := *t, map[*Circuit]bool{}
	changed.Demands = slices.Clone(t.Demands)
	for i := range changed.Demands {
		d := &changed.Demands[i]
		if d.Circuits == 0 || d.Drops.IsZero() && (d.ID == "" || d.Circuits > 1 || plain[[3]string{d.ID, min(d.From, d.To), max(d.From, d.To)}]) {
			continue
		}
		var found *Circuit
		for _, leg := range dropped {
			if d.mayBe(leg.Circuit) && (found == nil || claimed[found] && !claimed[leg.Circuit]) {
				found = leg.Circuit
			}
		}
		if found == nil {
			continue
		}
		if len(d.Drops.List()) < len(found.Drops.List()) {
			if restated = append(restated, *d); claimed[found] {
				d.Circuits = 0
			}
		}
		d.From, d.To, d.Drops, claimed[found] = found.From, found.To, found.Drops, true
	}
	if len(claimed) == 0 {
		return t, nil
	}
	return &changed, restated
}

// sortDropped returns the circuits that are dropped and continued, in the order of their
// places. It also returns the id and the ends of each other one in service that has such
// a circuit's id.
func sortDropped(all iter.Seq[Leg]) (dropped []Leg, plain map[[3]string]bool) {
	ids := map[string]bool{}
	for leg := range all {
		if !leg.Drops.IsZero() {
			dropped, ids[leg.ID] = append(dropped, leg), true
		}
	}
	if len(dropped) == 0 {
		return nil, nil
	}
	slices.SortFunc(dropped, func(a, b Leg) int { return cmp.Or(a.Wavelength-b.Wavelength, a.Slot-b.Slot) })
	plain = map[[3]string]bool{}
	for p := range paths(all) {
		if c := p.First; c.Drops.IsZero() && ids[c.ID] && c.Status != Added {
			plain[[3]string{c.ID, min(p.From, p.To), max(p.From, p.To)}] = true
		}
	}
	return dropped, plain
}

// mayBe reports whether a demand may stand for a circuit that is dropped and continued.
func (d *Demand) mayBe(c *Circuit) bool {
	if d.ID != c.ID && (d.Drops.IsZero() || d.ID != "" && c.ID != "") || d.Rate != c.Rate && !d.Rate.IsZero() && !c.Rate.IsZero() {
		return false
	}
	nodes := append(d.Drops.List(), d.From, d.To)
	return nodesFault(nodes) == "" && len(without(nodes, c.nodes())) == 0 && (len(nodes) == len(c.nodes()) || d.ID != "" && d.ID == c.ID && d.Circuits == 1)
}
