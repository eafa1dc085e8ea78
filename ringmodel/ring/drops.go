package ring

import (
	"cmp"
	"iter"
	"slices"
)

// A naming is the id and the ends of a circuit or a demand.
type naming struct{ id, low, high string }

func namingOf(id, from, to string) naming { return naming{id, min(from, to), max(from, to)} }

// withDrops returns the traffic with each demand that stands for one of some circuits which
// is dropped and continued restated with that circuit's ends and drops. Such a demand lists
// the circuit's nodes in another order, or has its id and only some of its nodes. Further
// rows of that sort are the same circuit again. It also returns the ids of those that listed
// only some nodes.
func (t *Traffic) withDrops(all iter.Seq[Leg]) (_ *Traffic, partial []string) {
	dropped, ids := droppedOf(all)
	if len(dropped) == 0 {
		return t, nil
	}
	present, wanted := map[naming]int{}, map[naming]int{}
	for p := range paths(all) {
		if ids[p.First.ID] {
			present[namingOf(p.First.ID, p.From, p.To)]++
		}
	}
	for i := range t.Demands {
		if d := &t.Demands[i]; ids[d.ID] && d.Drops.IsZero() {
			wanted[namingOf(d.ID, d.From, d.To)] += d.Circuits
		}
	}
	changed, claimed := *t, map[*Circuit]bool{}
	for _, c := range dropped {
		claimed[c.Circuit] = c.ID != "" && wanted[namingOf(c.ID, c.From, c.To)] > 0
	}
	changed.Demands = slices.Clone(t.Demands)
	for i := range changed.Demands {
		d := &changed.Demands[i]
		// A circuit with the very id and ends of a demand is the one that it stands for.
		if name := namingOf(d.ID, d.From, d.To); d.Circuits == 0 || d.Drops.IsZero() && (d.ID == "" || wanted[name] != 1 || present[name] > 0) {
			continue
		}
		found := d.among(dropped, claimed)
		if found == nil {
			continue
		}
		if len(d.Drops.List()) < len(found.Drops.List()) {
			if name := namingOf(found.ID, found.From, found.To); max(present[name], wanted[name]) > 1 {
				continue // the id is that of several circuits, and so names none
			}
			if partial = append(partial, d.ID); claimed[found] {
				d.Circuits = 0
			}
		}
		d.From, d.To, d.Drops, claimed[found] = found.From, found.To, found.Drops, true
	}
	slices.Sort(partial)
	return &changed, slices.Compact(partial)
}

// droppedOf returns the circuits that are dropped and continued, in the order of their
// places, and their ids.
func droppedOf(all iter.Seq[Leg]) (dropped []Leg, ids map[string]bool) {
	ids = map[string]bool{}
	for leg := range all {
		if !leg.Drops.IsZero() {
			dropped, ids[leg.ID] = append(dropped, leg), true
		}
	}
	slices.SortFunc(dropped, func(a, b Leg) int { return cmp.Or(a.Wavelength-b.Wavelength, a.Slot-b.Slot) })
	return dropped, ids
}

// among returns the first of some circuits that a demand may stand for, and if it can, one
// that is not claimed. It returns nil if there is none.
func (d *Demand) among(dropped []Leg, claimed map[*Circuit]bool) (found *Circuit) {
	nodes := append(d.Drops.List(), d.From, d.To)
	for _, c := range dropped {
		sameID := d.ID == c.ID && d.ID != ""
		if !sameID && (d.Drops.IsZero() || d.ID != "" && c.ID != "") || d.Rate != c.Rate && !d.Rate.IsZero() && !c.Rate.IsZero() {
			continue
		}
		within := nodesFault(nodes) == "" && len(without(nodes, c.nodes())) == 0
		if within && (len(nodes) == len(c.nodes()) || sameID && d.Circuits == 1) && (found == nil || claimed[found] && !claimed[c.Circuit]) {
			found = c.Circuit
		}
	}
	return found
}
