package ring_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// A field is a model of the equipment, which shares nothing with ring.Diff. It
// knows circuits by their addresses, and counts in 84ths of an STS-1.
type field struct {
	nodes  []string
	bundle int
	adms   map[ring.ADM]bool
	legs   map[fieldLeg]bool
}

// A fieldLeg is a circuit, or half of one, from the node at which it starts clockwise.
type fieldLeg struct {
	from, to, rate string
	wavelength     int
	addresses      string
	allRound       bool
	drops          ring.Drops
}

var fieldRooms = map[string]int{
	"DS1": 3, "E1": 4, "VT1.5-3v": 3, "DS3": 84, "STS-1-2v": 84, "OC-3": 252,
	"E3": 84, "STM-1": 252, "VC-12-5v": 4, "VC-3-4v": 84, "VC-4-2v": 252, "VC-4-1v": 252,
}

func (f *field) leg(from, to string, rate ring.Rate, drops ring.Drops, a ring.Assignment) fieldLeg {
	if a.Direction == ring.Counterclockwise || a.Direction == "" && from > to {
		from, to = to, from
	}
	addresses := [][]int{a.Address.Parts()}
	if members := a.Members.List(); len(members) > 0 {
		addresses = nil
		for _, m := range members {
			addresses = append(addresses, m.Address.Parts())
		}
	}
	slices.SortFunc(addresses, slices.Compare)
	text, _ := json.Marshal(addresses)
	return fieldLeg{from, to, rate.String(), a.Wavelength, string(text), a.Direction == "", drops}
}

func (f *field) legsOf(s ring.Step, a *ring.Assignment) []fieldLeg {
	switch {
	case a == nil:
		return nil
	case a.Hub == "":
		return []fieldLeg{f.leg(s.From, s.To, s.Rate, s.Drops, *a)}
	}
	return []fieldLeg{f.leg(s.From, a.Hub, s.Rate, s.Drops, *a), f.leg(a.Hub, s.To, s.Rate, s.Drops, *a.Onward)}
}

func newField(p *ring.Plan, nodes []string) *field {
	f := &field{nodes: nodes, adms: map[ring.ADM]bool{}, legs: map[fieldLeg]bool{}}
	if !p.Ring.Bundle.IsZero() {
		f.bundle = 84 * payloadOf(p.Ring.Bundle).sts
	}
	for k, w := range p.Wavelengths {
		for _, node := range w.ADMs {
			f.adms[ring.ADM{Wavelength: p.Number(k), Node: node}] = true
		}
		for _, c := range w.Circuits {
			f.legs[f.leg(c.From, c.To, c.Rate, c.Drops, ring.Assignment{Wavelength: p.Number(k), Direction: c.Direction, Address: c.Address, Members: c.Members})] = true
		}
	}
	return f
}

// fault returns why the legs and some more cannot all be in service, or "".
func (f *field) fault(more ...fieldLeg) string {
	type cell struct{ wavelength, span, size, index int }
	holder := map[cell]string{}
	for i, leg := range append(slices.Collect(maps.Keys(f.legs)), more...) {
		if slices.ContainsFunc(admsAt(leg.wavelength, append(leg.drops.List(), leg.from, leg.to)...), func(adm ring.ADM) bool { return !f.adms[adm] }) {
			return fmt.Sprint(leg, " lacks an ADM")
		}
		var addresses [][]int
		_ = json.Unmarshal([]byte(leg.addresses), &addresses)
		room, name, grain := fieldRooms[leg.rate], fmt.Sprint(i), 1
		if room >= 84 {
			grain = 3 // which still meets every smaller circuit
		}
		for _, span := range spansOf(f.nodes, leg.from, leg.to, leg.allRound) {
			hold := func(size, offset int, by string) bool {
				key := cell{leg.wavelength, span, size, offset / size}
				other, held := holder[key]
				holder[key] = by
				return !held || other == by
			}
			for _, a := range addresses {
				offset, free := (a[0]-1)*84, true
				if len(a) == 3 {
					offset += (a[1]-1)*12 + (a[2]-1)*room
					free = hold(12, offset, fmt.Sprint(room)) && (f.bundle == 0 || hold(f.bundle, offset, leg.from+leg.to))
				}
				for unit := 0; unit < room; unit += grain {
					free = hold(1, offset+unit, name) && free
				}
				if !free {
					return fmt.Sprint(leg, " takes what is not free")
				}
			}
		}
	}
	return ""
}

// do carries out a step. A move holds both places at once, as bridge and roll does.
func (f *field) do(s ring.Step) string {
	adm := ring.ADM{Wavelength: s.Wavelength, Node: s.Node}
	switch {
	case s.Action == ring.Install && !f.adms[adm]:
		f.adms[adm] = true
		return ""
	case s.Action == ring.Remove && f.adms[adm]:
		delete(f.adms, adm)
		return f.fault()
	case (s.Old != nil) != (s.Action == ring.Cease || s.Action == ring.Move), (s.New != nil) != (s.Action == ring.Add || s.Action == ring.Move):
		return "the step is malformed"
	}
	old, taken := f.legsOf(s, s.Old), f.legsOf(s, s.New)
	if len(old) == 1 && len(taken) == 1 && s.Old.Protection != s.New.Protection && f.legs[old[0]] &&
		old[0].wavelength == taken[0].wavelength && old[0].addresses == taken[0].addresses { // a path is added or released in place
		delete(f.legs, old[0])
		old = nil
	}
	fault := f.fault(slices.DeleteFunc(slices.Clone(taken), func(leg fieldLeg) bool { return len(old) == 2 && slices.Contains(old, leg) })...)
	for _, leg := range old {
		if !f.legs[leg] {
			return fmt.Sprint(leg, " is not in service")
		}
		delete(f.legs, leg)
	}
	for _, leg := range taken {
		f.legs[leg] = true
	}
	return fault
}

// spareFor returns a free place for a whole DS3 of a step, if there is one.
func (f *field) spareFor(s ring.Step, slots int) (fieldLeg, bool) {
	for adm := range f.adms {
		for _, ends := range [][2]string{{s.From, s.To}, {s.To, s.From}} {
			for slot := 1; slot <= slots && adm.Node == s.From; slot++ {
				if leg := (fieldLeg{ends[0], ends[1], "DS3", adm.Wavelength, fmt.Sprintf("[[%d]]", slot), true, ring.Drops{}}); f.fault(leg) == "" {
					return leg, true
				}
			}
		}
	}
	return fieldLeg{}, false
}

// scatteredPlan gives each circuit a random place among the first few that are free.
func scatteredPlan(t *testing.T, rng *rand.Rand, traffic *ring.Traffic, spec ring.Spec) *ring.Plan {
	translation, err := ring.Translate(traffic, spec)
	if err != nil {
		t.Fatal(err)
	}
	in := translation.Instance
	var copies []ringmodel.Member
	for i, set := range in.Sets {
		for range set.Count {
			m := ringmodel.Member{Set: i, Count: 1}
			if len(in.Hubs) > 0 && in.Switchable(i, in.Hubs[0]) && rng.IntN(3) == 0 {
				m.Leg = ringmodel.Leg{Hub: in.Hubs[0], End: 1}
				copies = append(copies, m)
				m.Leg.End = 2
			}
			copies = append(copies, m)
		}
	}
	rng.Shuffle(len(copies), reflect.Swapper(copies))

	// Each group is tried as an instance of its own, in which a member is a set.
	fits := func(group ringmodel.Group) bool {
		alone, renumbered := ringmodel.Instance{Universe: in.Universe, G: in.G, Block: in.Block}, slices.Clone(group)
		for i, m := range group {
			alone.Sets = append(alone.Sets, in.SetOf(m))
			alone.Sets[i].Count, renumbered[i].Set, renumbered[i].Leg = 1, i, ringmodel.Leg{}
		}
		return alone.Verify([]ringmodel.Group{renumbered}) == nil
	}
	var groups []ringmodel.Group
	for _, m := range copies {
		set := in.SetOf(m)
		m.Route = rng.IntN(max(len(set.Routes), 1))
		k := 0
		for m.Slot = 1; k < len(groups) && !fits(append(slices.Clip(groups[k]), m)); {
			m.Slot += set.PartSize()
			if m.Slot > in.G || !in.Slotted() {
				k, m.Slot = k+1, 1
			}
		}
		if k == len(groups) {
			groups = append(groups, nil)
		}
		groups[k] = append(groups[k], m)
	}
	return translation.Plan(in.NewSolution(groups))
}

func randomDemands(rng *rand.Rand, nodes, rates []string, n int) (demands []ring.Demand) {
	for range n {
		ends := rng.Perm(len(nodes))
		rate, _ := ring.ParseRate(rates[rng.IntN(len(rates))])
		demands = append(demands, ring.Demand{From: nodes[ends[0]], To: nodes[ends[1]], Circuits: 1, Rate: rate})
		if rng.IntN(2) == 0 {
			demands[len(demands)-1].ID = fmt.Sprint("c", rng.Uint32())
		}
	}
	return demands
}

func TestWorkOrdersReplay(t *testing.T) {
	rng := rand.New(rand.NewPCG(14, 3))
	nodes := []string{"A", "B", "C", "D", "E"}
	seen := map[string]int{}
	for round := range 120 * *effort {
		rates := [][]string{{"DS3"}, {"DS3", "OC-3", "STS-1-2v"}, {"DS1", "E1", "VT1.5-3v", "DS3"}}[round%3]
		spec := ring.Spec{Type: []ring.Type{ring.UPSR, ring.BLSR2, ring.BLSR4}[rng.IntN(3)]}
		spec.Line, _ = ring.ParseRate("OC-3")
		if spec.Type == ring.BLSR2 {
			spec.Line, _ = ring.ParseRate("OC-12")
		}
		if rng.IntN(3) == 0 {
			spec.Hubs = []string{"C"}
		}
		if round%3 == 2 && rng.IntN(3) == 0 {
			spec.Bundle, _ = ring.ParseRate("STS-1")
		}
		// Both states have the common demands, and each has a site and demands of its own.
		common := randomDemands(rng, nodes[1:4], rates, 4+rng.IntN(12))
		var plans [2]*ring.Plan
		for i := range plans {
			own := nodes[i : i+4]
			plans[i] = scatteredPlan(t, rng, &ring.Traffic{Nodes: own, Demands: append(randomDemands(rng, own, rates, rng.IntN(4)), common...)}, spec)
		}

		order, err := ring.Diff(plans[0].Live(), plans[1])
		again, _ := ring.Diff(plans[0].Live(), plans[1])
		if err != nil || !reflect.DeepEqual(order, again) {
			t.Fatalf("round %d: %v, or two orders differ", round, err)
		}
		f := newField(plans[0], order.Ring.Nodes)
		for i, s := range order.Steps {
			if s.Outage && s.Action == ring.Cease && round%3 == 0 && spec.Type == ring.UPSR {
				if spare, found := f.spareFor(s, order.Ring.Slots); found && len(spec.Hubs) == 0 {
					t.Fatalf("round %d: step %d takes a circuit down, though %v is free", round, i, spare)
				}
			}
			if fault := f.do(s); fault != "" {
				t.Fatalf("round %d: step %d, %+v: %s", round, i, s, fault)
			}
			seen[fmt.Sprint(s.Action, s.Temporary, s.Outage, s.Old != nil && s.Old.Hub != "")]++
		}
		if want := newField(plans[1], order.Ring.Nodes); !reflect.DeepEqual(f, want) {
			t.Fatalf("round %d ends at %v, want %v", round, f, want)
		}
		if same, err := ring.Diff(plans[1].Live(), plans[1]); err != nil || len(same.Steps) > 0 {
			t.Fatalf("round %d: a plan differs from itself: %+v, %v", round, same, err)
		}
	}
	for _, kind := range []string{"movetrue false false", "movetrue false true", "ceasefalse true false", "addfalse true false", "removefalse false false"} {
		if seen[kind] == 0 {
			t.Errorf("no step was a %s: %v", kind, seen)
		}
	}
}

// swapped returns a plan of two circuits, and the same with their slots swapped.
func swapped(slots int) (before, after *ring.Plan) {
	plan := func(first, second string) *ring.Plan {
		return &ring.Plan{
			Ring: ring.Ring{Type: ring.UPSR, Nodes: []string{"A", "B"}, Slots: slots}, ADMs: 2,
			Wavelengths: []ring.Wavelength{{ADMs: []string{"A", "B"}, Circuits: []ring.Circuit{
				{ID: first, From: "A", To: "B", Slot: 1, Size: 1}, {ID: second, From: "A", To: "B", Slot: 2, Size: 1},
			}}},
		}
	}
	return plan("x", "y"), plan("y", "x")
}

func ExampleDiff() {
	for _, slots := range []int{3, 2} {
		before, after := swapped(slots)
		order, err := ring.Diff(before.Live(), after)
		if err != nil {
			panic(err)
		}
		for _, step := range order.Steps {
			fmt.Print(step.Action, " ", step.ID)
			if step.New != nil {
				fmt.Print(" to slot ", step.New.Slot)
			}
			fmt.Print("; ")
		}
		fmt.Println("outages:", order.Outages)
	}
	// Output:
	// move y to slot 3; move x to slot 2; move y to slot 1; outages: 0
	// cease y; move x to slot 2; add y to slot 1; outages: 1
}

func TestDiffRefusesAnotherRing(t *testing.T) {
	before, after := swapped(2)
	before.Ring.Type = ring.BLSR4
	if _, err := ring.Diff(before.Live(), after); err == nil || !strings.Contains(err.Error(), "it is a blsr4, and that a upsr") {
		t.Errorf("got %v", err)
	}
}
