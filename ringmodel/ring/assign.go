package ring

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// addressable is the number of nodes that a BLSR's protection protocol can
// tell apart: its K bytes give a node four bits.
const addressable = 16

// Plan gives each circuit its place in a solution, which must have passed
// t.Instance.Verify. A group becomes a wavelength, and a set's copies are dealt
// to its demands in the traffic's order.
func (t *Translation) Plan(s *ringmodel.Solution) *Plan {
	fewest, _ := t.Instance.FewestGroups()
	p := &Plan{
		Format:      PlanFormat,
		Algorithm:   s.Algorithm,
		Seed:        s.Seed,
		Ring:        t.Ring,
		ADMs:        t.Instance.Cost(s.Groups),
		Quality:     s.Quality,
		Baseline:    Baseline{Wavelengths: fewest, ADMs: fewest * len(t.Ring.Nodes)},
		Reading:     t.traffic.Reading,
		Warnings:    slices.Clone(t.Warnings),
		Wavelengths: make([]Wavelength, len(s.Groups)),
	}
	dealt := make([]dealer, len(t.demands))
	crowded := 0
	for k, group := range s.Groups {
		p.Wavelengths[k] = t.wavelength(group, dealt)
		if t.Ring.Type != UPSR && len(p.Wavelengths[k].ADMs) > addressable {
			crowded++
		}
	}
	if crowded > 0 {
		p.Warnings = append(p.Warnings, fmt.Sprintf(
			"a BLSR's protection protocol can address %d nodes, which is exceeded on %d of the %d wavelengths; add --max-nodes-per-wavelength %[1]d",
			addressable, crowded, len(s.Groups)))
	}
	return p
}

// A dealer is how far through a set's demands the plan has got.
type dealer struct{ demand, circuits int }

func (t *Translation) wavelength(group ringmodel.Group, dealt []dealer) Wavelength {
	in := t.Instance
	var ends []int
	circuits := 0
	for _, m := range group {
		ends = append(ends, in.Sets[m.Set].Elements...)
		circuits += m.Count
	}
	slices.Sort(ends)
	w := Wavelength{Circuits: make([]Circuit, 0, circuits)}
	for _, node := range slices.Compact(ends) {
		w.ADMs = append(w.ADMs, t.Ring.Nodes[node])
	}

	if !in.Routed() {
		group = stack(in, group)
	}
	for _, m := range group {
		set, next := &in.Sets[m.Set], &dealt[m.Set]
		for i := range m.Count {
			d := &t.traffic.Demands[t.demands[m.Set][next.demand]]
			if next.circuits++; next.circuits == d.Circuits {
				*next = dealer{demand: next.demand + 1}
			}
			c := Circuit{ID: d.ID, From: d.From, To: d.To, Rate: d.Rate, Slot: m.Slot + i*set.Size, Size: set.Size}
			if in.Routed() {
				c.Direction = Counterclockwise
				if t.Ring.Nodes[set.Routes[m.Route].Start] == d.From {
					c.Direction = Clockwise
				}
			}
			w.Circuits = append(w.Circuits, c)
		}
	}
	if in.Routed() {
		slices.SortStableFunc(w.Circuits, func(a, b Circuit) int { return cmp.Compare(a.Slot, b.Slot) })
	}
	return w
}

// stack returns the members of a group without routes, each given the next free
// aligned slot, largest first. Sizes that divide each other leave no gaps.
func stack(in *ringmodel.Instance, group ringmodel.Group) ringmodel.Group {
	group = slices.Clone(group)
	slices.SortStableFunc(group, func(a, b ringmodel.Member) int {
		return cmp.Or(cmp.Compare(in.Sets[b.Set].Size, in.Sets[a.Set].Size), cmp.Compare(a.Set, b.Set))
	})
	taken := 0
	for i, m := range group {
		size := in.Sets[m.Set].Size
		taken += (size - taken%size) % size
		group[i].Slot = taken + 1
		taken += m.Count * size
	}
	return group
}
