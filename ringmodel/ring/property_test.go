package ring_test

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

var effort = flag.Int("effort", 1, "multiplies the number of random rings")

func pick[T any](rng *rand.Rand, choices ...T) T { return choices[rng.IntN(len(choices))] }

var mixedRates = []string{"DS1", "E1", "DS1", "E1", "DS3", "E3", "STM-1", "VC-12-5v", "VT1.5-3v", "STS-1-2v", "VC-3-4v", "VC-4-2v", "VC-4-1v"}

func randomDemand(rng *rand.Rand, nodes, rates []string, most int) ring.Demand {
	ends := rng.Perm(len(nodes))
	return ring.Demand{
		From: nodes[ends[0]], To: nodes[ends[1]], Circuits: 1 + rng.IntN(most), Rate: rate(pick(rng, rates...)),
		Direction: pick(rng, "", "", "", "", ring.Clockwise, ring.Counterclockwise),
		ID:        pick(rng, "", "", "x", "y"), Notes: ring.NewNotes(pick(rng, "", "Acme", "Bank")),
	}
}

func randomRing(rng *rand.Rand) (*ring.Traffic, ring.Spec) {
	traffic := &ring.Traffic{Nodes: strings.Split("ABCDEF", "")[:2+rng.IntN(5)], NoteHeadings: []string{"customer"}}
	rates := mixedRates[rng.IntN(5):]
	for range 1 + rng.IntN(10) {
		traffic.Demands = append(traffic.Demands, randomDemand(rng, traffic.Nodes, rates, 5))
	}
	spec := ring.Spec{
		Type: pick(rng, ring.UPSR, ring.BLSR2, ring.BLSR4), Line: rate(pick(rng, "OC-12", "STM-4")),
		Bundle: rate(pick(rng, "", "", "STS-1", "VC-4")), Hubs: traffic.Nodes[:rng.IntN(3)],
	}
	if len(spec.Hubs) > 0 && rng.IntN(2) == 0 {
		spec.MaxSwitched = new(rng.IntN(100))
	}
	return traffic, spec
}

func asJSON(v any) []byte {
	data, err := json.Marshal(v)
	if err != nil {
		panic(err)
	}
	return data
}

// checkPlan saves, reads, verifies and builds a plan.
func checkPlan(t *testing.T, p *ring.Plan, traffic *ring.Traffic) {
	t.Helper()
	data := asJSON(p)
	saved, err := ring.ParsePlan("plan", data)
	if err != nil || !reflect.DeepEqual(p, saved) {
		t.Fatalf("%s\nreads back as %+v, %v", data, saved, err)
	}
	built, err := build(saved)
	if err := errors.Join(err, saved.Verify(traffic)); err != nil {
		t.Fatalf("%s\n%v", data, err)
	}

	// Only a demand's own direction, or a live circuit's, excuses the long way.
	for k, w := range p.Wavelengths {
		for _, c := range w.Circuits {
			conn := connections(p, p.Number(k), c)[0]
			n := len(p.Ring.Nodes)
			spans := (slices.Index(p.Ring.Nodes, conn.to) - slices.Index(p.Ring.Nodes, conn.from) + n) % n
			fixed := slices.ContainsFunc(traffic.Demands, func(d ring.Demand) bool { return pair(d.From, d.To) == conn.serves && d.Direction != "" })
			live := p.Change != nil && (c.Status == "" || c.Switched != 0 || !p.Ring.Bundle.IsZero())
			if conn.allRound || 2*spans <= n || fixed || live || conn.payload.sts < built.bundle {
				continue
			}
			conn.from, conn.to = conn.to, conn.from
			if built.hasRoom(conn, max(c.Rate.Members(), 1)) {
				t.Fatalf("%s\n%+v could go the short way", data, c)
			}
		}
	}
}

func TestEveryPlanCanBeBuiltFromItsAddresses(t *testing.T) {
	for seed := range 400 * *effort {
		rng := rand.New(rand.NewPCG(1, uint64(seed)))
		traffic, spec := randomRing(rng)
		checkPlan(t, planAtRandom(t, rng, translate(t, traffic, spec)), traffic)
	}
}

// edit returns the traffic with some demands changed, dropped and added.
func edit(rng *rand.Rand, traffic *ring.Traffic, rates []string, most int) *ring.Traffic {
	edited := *traffic
	edited.Demands = nil
	for _, d := range traffic.Demands {
		other := randomDemand(rng, traffic.Nodes, rates, most)
		switch rng.IntN(8) {
		case 0:
			d.Circuits = other.Circuits - 1
		case 1:
			d.ID = other.ID
		case 2:
			d.Direction = other.Direction
		case 3:
			other.From, other.To, other.Rate = d.To, d.From, d.Rate
			edited.Demands = append(edited.Demands, other)
		case 4:
			edited.Demands = append(edited.Demands, other)
		}
		edited.Demands = append(edited.Demands, d)
	}
	return &edited
}

// inventory returns a plan as a planner's table would state it: by address alone,
// in any order, and without the ring's settings.
func inventory(rng *rand.Rand, p *ring.Plan) *ring.Live {
	live := p.Live()
	live.Spec = ring.Spec{}
	rng.Shuffle(len(live.Circuits), func(i, j int) { live.Circuits[i], live.Circuits[j] = live.Circuits[j], live.Circuits[i] })
	for i := range live.Circuits {
		c := &live.Circuits[i]
		members := c.Members.List()
		for k := range members {
			members[k].Slot = 0
		}
		c.Line, c.Slot, c.Size, c.Members, c.From = i+2, 0, 0, ring.NewMembers(members...), strings.ToLower(c.From)
	}
	return live
}

// placesOf returns every circuit and leg as text, without what a new plan may renumber.
func placesOf(p *ring.Plan, keep func(ring.Circuit) bool) (places []string) {
	for k, w := range p.Wavelengths {
		for _, c := range w.Circuits {
			if keep(c) {
				list := connections(p, p.Number(k), c)
				for i := range list {
					if list[i].allRound {
						list[i].from, list[i].to = pair(c.From, c.To), ""
					}
				}
				places = append(places, fmt.Sprint(c.Rate, list))
			}
		}
	}
	slices.Sort(places)
	return places
}

func every(ring.Circuit) bool { return true }

func TestUnchangedTrafficChangesNothing(t *testing.T) {
	for seed := range 200 * *effort {
		rng := rand.New(rand.NewPCG(2, uint64(seed)))
		traffic, spec := randomRing(rng)
		before := planAtRandom(t, rng, translate(t, traffic, spec))
		spec.From = inventory(rng, before)
		for _, spec := range []ring.Spec{spec, {From: before.Live()}} {
			after := planAtRandom(t, rng, translate(t, traffic, spec))
			if *after.Change != (ring.Change{}) || !reflect.DeepEqual(after.Ring, before.Ring) ||
				!slices.Equal(placesOf(after, every), placesOf(before, every)) {
				t.Fatalf("seed %d: %s\nbecame %s", seed, asJSON(before), asJSON(after))
			}
			checkPlan(t, after, traffic)
		}
	}
}

// checkWorkOrder checks that a plan's change is that of its work order, and that
// of the order's steps.
func checkWorkOrder(t *testing.T, live *ring.Live, after *ring.Plan) {
	t.Helper()
	order, err := ring.Diff(live, after)
	if err != nil {
		t.Fatalf("%+v\nbecame %s: %v", live, asJSON(after), err)
	}
	var steps ring.Change
	for _, s := range order.Steps {
		switch {
		case s.Temporary || s.Outage && s.Action == ring.Cease:
		case s.Outage || s.Action == ring.Move:
			steps.CircuitsMoved++
		case s.Action == ring.Add:
			steps.CircuitsAdded++
		case s.Action == ring.Cease:
			steps.CircuitsCeased++
		case s.Action == ring.Install:
			steps.ADMsAdded++
		case s.Action == ring.Remove:
			steps.ADMsRemoved++
		}
	}
	if order.Change != *after.Change || steps != order.Change || steps.CircuitsMoved > after.Ring.MaxMoves {
		t.Fatalf("%+v\nbecame %s\nbut the work order states %+v, and has %+v", live, asJSON(after), order.Change, steps)
	}
}

// Few nodes and one rate make many like circuits, which differ only in their ids
// and directions.
func TestAPlansChangeIsThatOfItsWorkOrder(t *testing.T) {
	moved := 0
	for seed := range 1000 * *effort {
		rng := rand.New(rand.NewPCG(5, uint64(seed)))
		rates := []string{pick(rng, "", "DS3", "STS-1-2v")}
		traffic := &ring.Traffic{Nodes: []string{"A", "B", "C"}[:2+rng.IntN(2)], NoteHeadings: []string{"customer"}}
		for range 1 + rng.IntN(6) {
			traffic.Demands = append(traffic.Demands, randomDemand(rng, traffic.Nodes, rates, 3))
		}
		spec := ring.Spec{Type: pick(rng, ring.UPSR, ring.BLSR2), Slots: 2 + rng.IntN(4), Hubs: traffic.Nodes[:rng.IntN(2)], Order: traffic.Nodes}
		before := planAtRandom(t, rng, translate(t, traffic, spec))
		spec.From, spec.MaxMoves, spec.Retire = before.Live(), rng.IntN(6), rng.IntN(2) == 0
		if rates[0] != "" && rng.IntN(2) == 0 {
			spec.From = inventory(rng, before)
		}
		traffic = edit(rng, edit(rng, traffic, rates, 3), rates, 3)
		translation, err := ring.Translate(traffic, spec)
		if _, ok := errors.AsType[*ringmodel.InputError](err); ok && strings.Contains(err.Error(), "another direction") {
			continue
		} else if err != nil {
			t.Fatal(seed, err)
		}
		after := planAtRandom(t, rng, translation)
		if err := errors.Join(after.Verify(traffic), after.VerifyChange(spec.From)); err != nil {
			t.Fatalf("seed %d: %s\nbecame %s: %v", seed, asJSON(before), asJSON(after), err)
		}
		checkWorkOrder(t, spec.From, after)
		moved += after.Change.CircuitsMoved
	}
	if moved < 500 {
		t.Errorf("only %d circuits moved", moved)
	}
}

func TestALiveRingGrowsAsItsPlanSays(t *testing.T) {
	var sum ring.Change
	for seed := range 400 * *effort {
		rng := rand.New(rand.NewPCG(3, uint64(seed)))
		traffic, spec := randomRing(rng)
		before := planAtRandom(t, rng, translate(t, traffic, spec))
		for range 2 {
			traffic = edit(rng, traffic, mixedRates, 5)
			spec := ring.Spec{From: before.Live(), Retire: rng.IntN(2) == 0}
			if before.Ring.Bundle.IsZero() {
				spec.MaxMoves = rng.IntN(8)
			}
			translation, err := ring.Translate(traffic, spec)
			if _, ok := errors.AsType[*ringmodel.InputError](err); ok && strings.Contains(err.Error(), "another direction") {
				break
			} else if err != nil {
				t.Fatal(seed, err)
			}
			after := planAtRandom(t, rng, translation)
			checkPlan(t, after, traffic)
			if err := after.VerifyChange(before.Live()); err != nil {
				t.Fatalf("seed %d: %s\nbecame %s: %v", seed, asJSON(before), asJSON(after), err)
			}
			checkWorkOrder(t, before.Live(), after)
			old := placesOf(before, every)
			for _, place := range placesOf(after, func(c ring.Circuit) bool { return c.Status == "" }) {
				if !slices.Contains(old, place) {
					t.Fatalf("seed %d: %s is said to stay, but was not there", seed, place)
				}
			}
			sum.ADMsRemoved += after.Change.ADMsRemoved
			sum.CircuitsMoved += after.Change.CircuitsMoved
			sum.CircuitsCeased += after.Change.CircuitsCeased
			before = after
		}
	}
	if min(sum.ADMsRemoved, sum.CircuitsMoved, sum.CircuitsCeased) < 50 {
		t.Errorf("the rings changed too little to tell: %+v", sum)
	}
}
