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
		if ids[p.First.ID] != nil {
			present[namingOf(p.First.ID, p.From, p.To)]++
		}
	}
	for i := range t.Demands {
		if d := &t.Demands[i]; ids[d.ID] != nil && d.Drops.IsZero() {
			wanted[namingOf(d.ID, d.From, d.To)] += d.Circuits
		}
	}
	changed, claimed, byNodes := *t, map[*Circuit]bool{}, map[Drops][]Leg{}
	for _, c := range dropped {
		byNodes[sorted(c.nodes())] = append(byNodes[sorted(c.nodes())], c)
		claimed[c.Circuit] = c.ID != "" && wanted[namingOf(c.ID, c.From, c.To)] > 0
	}
	changed.Demands = slices.Clone(t.Demands)
	for i := range changed.Demands {
		d := &changed.Demands[i]
		// A circuit with the very id and ends of a demand is the one that it stands for.
		if name := namingOf(d.ID, d.From, d.To); d.Circuits == 0 || d.Drops.IsZero() && (d.ID == "" || wanted[name] != 1 || present[name] > 0) {
			continue
		}
		found := d.among(byNodes[sorted(append(d.Drops.List(), d.From, d.To))], claimed)
		if found == nil && d.ID != "" && d.Circuits == 1 {
			found = d.among(ids[d.ID], claimed)
		}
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
// places, and again by their ids.
func droppedOf(all iter.Seq[Leg]) (dropped []Leg, ids map[string][]Leg) {
	for leg := range all {
		if !leg.Drops.IsZero() {
			dropped = append(dropped, leg)
		}
	}
	slices.SortFunc(dropped, func(a, b Leg) int { return cmp.Or(a.Wavelength-b.Wavelength, a.Slot-b.Slot) })
	ids = map[string][]Leg{}
	for _, c := range dropped {
		ids[c.ID] = append(ids[c.ID], c)
	}
	return dropped, ids
}

// sorted returns some nodes as a key that does not depend on their order.
func sorted(nodes []string) Drops { return NewDrops(slices.Sorted(slices.Values(nodes))...) }

// among returns the first of some circuits that a demand may stand for, and if it can, one
// that is not claimed. It returns nil if there is none.
func (d *Demand) among(dropped []Leg, claimed map[*Circuit]bool) (found *Circuit) {
	nodes := append(d.Drops.List(), d.From, d.To)
	for _, c := range dropped {
		if found != nil && claimed[c.Circuit] || d.ID != c.ID && d.ID != "" && c.ID != "" || d.Rate != c.Rate && !d.Rate.IsZero() && !c.Rate.IsZero() {
			continue
		}
		if nodesFault(nodes) == "" && len(without(nodes, c.nodes())) == 0 {
			if found = c.Circuit; !claimed[found] {
				break
			}
		}
	}
	return found
}
