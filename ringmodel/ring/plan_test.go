package ring_test

import (
	"fmt"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/sdk"
)

// singly returns a group for each copy.
func singly(in *ringmodel.Instance) (groups []ringmodel.Group) {
	for _, set := range sdk.Expand(in) {
		groups = append(groups, ringmodel.Group{{Set: set, Count: 1}})
	}
	return groups
}

// firstFit plans by filling one wavelength after another.
func firstFit(t interface{ Fatal(...any) }, translation *ring.Translation) *ring.Plan {
	in := translation.Instance
	var groups []ringmodel.Group
	if in.Routed() {
		circles := ring.Chain(in)
		groups = circles.Route(circles.Instance.Restrict(singly(circles.Instance)))
	} else {
		groups = in.Restrict(singly(in))
	}
	if err := in.Verify(groups); err != nil {
		t.Fatal(err)
	}
	return translation.Plan(&ringmodel.Solution{Groups: groups, Quality: ringmodel.Assess(in.Cost(groups), 0, "")})
}

const savedPlan = `{"format": "ringgroom.plan/1", "ring": {"type": "blsr2", "nodes": ["A", "B", "C", "D"], "slots": 6},
	"adms": 3, "lower_bound": 3, "optimal": true, "wavelengths": [{"adms": ["A", "B", "C"], "circuits": [
	{"id": "x", "from": "A", "to": "C", "slot": 1, "size": 3, "direction": "ccw"},
	{"id": "y", "from": "B", "to": "C", "slot": 2, "direction": "cw"}]}]}`

func savedTraffic() *ring.Traffic {
	return square(
		ring.Demand{ID: "x", From: "C", To: "A", Circuits: 1, Rate: rate("OC-3"), Direction: ring.Clockwise},
		ring.Demand{ID: "y", From: "B", To: "C", Circuits: 1, Rate: rate("DS3")},
	)
}

func TestVerifyFindsEachFault(t *testing.T) {
	type plan = *ring.Plan
	type circuit = *ring.Circuit
	for want, change := range map[string]func(p plan, x, y circuit){
		"":                          func(plan, circuit, circuit) {},
		"another circuit has":       func(_ plan, _, y circuit) { y.Direction = ring.Counterclockwise },
		"uses a slot":               func(p plan, _, _ circuit) { p.Ring.Type = ring.UPSR },
		"not aligned":               func(_ plan, x, _ circuit) { x.Slot = 3 },
		"outside slots 1 to 6":      func(_ plan, _, y circuit) { y.Slot = 7 },
		"needs a direction":         func(_ plan, _, y circuit) { y.Direction = "" },
		"not on the ring":           func(_ plan, _, y circuit) { y.From = "Z" },
		"asks for 0 cw and 1 ccw":   func(_ plan, x, _ circuit) { x.Slot, x.Direction = 4, ring.Clockwise },
		`id "y": the plan has 0`:    func(_ plan, _, y circuit) { y.ID = "z" },
		"of 3 slots":                func(_ plan, x, _ circuit) { x.Size = 1 },
		"lists ADMs at":             func(p plan, _, _ circuit) { p.Wavelengths[0].ADMs[0] = "D" },
		"states 2 ADMs":             func(p plan, _, _ circuit) { p.ADMs = 2 },
		"above the cost":            func(p plan, _, _ circuit) { p.LowerBound = 4 },
		"3 nodes, and the limit is": func(p plan, _, _ circuit) { p.Ring.MaxNodesPerWavelength = 2 },
		"has 2 working slots":       func(p plan, _, _ circuit) { p.Ring.Line, p.Ring.Tributary = rate("OC-12"), rate("OC-3") },
	} {
		p, err := ring.ParsePlan("plan", []byte(savedPlan))
		if err != nil {
			t.Fatal(err)
		}
		change(p, &p.Wavelengths[0].Circuits[0], &p.Wavelengths[0].Circuits[1])
		if err := p.Verify(savedTraffic()); want != "" {
			wantError(t, err, want)
		} else if err != nil {
			t.Error(err)
		}
	}
}

func FuzzParsePlan(f *testing.F) {
	f.Add([]byte(savedPlan))
	f.Fuzz(func(t *testing.T, data []byte) {
		if p, err := ring.ParsePlan("fuzz", data); err == nil && p.Verify(savedTraffic()) == nil && p.ADMs < 3 {
			t.Fatalf("verified %d ADMs for three nodes", p.ADMs)
		}
	})
}

func TestChainClosesChainsAndBalancesTies(t *testing.T) {
	translation := translate(t, square(
		ring.Demand{From: "A", To: "C", Circuits: 5},
		ring.Demand{From: "A", To: "B", Circuits: 1},
		ring.Demand{From: "B", To: "C", Circuits: 1},
	), ring.Spec{Type: ring.BLSR4, Slots: 4})
	// Four of the five pair off, and the fifth goes by D to close the chain A, B, C.
	var got []string
	for _, s := range ring.Chain(translation.Instance).Instance.Sets {
		got = append(got, fmt.Sprint(s.Count, s.Elements))
	}
	if diff := cmp.Diff([]string{"2 [0 2]", "1 [0 1 2]"}, got); diff != "" {
		t.Error(diff)
	}
}

// The first VT group has a DS1 on one span of the short way, and later in the
// same group an E1 on the other span.
func TestADS1IsNotTurnedIntoAGroupOfE1s(t *testing.T) {
	traffic := square(
		ring.Demand{From: "A", To: "C", Circuits: 1, Rate: rate("DS1")},
		ring.Demand{From: "A", To: "B", Circuits: 1, Rate: rate("DS1")},
		ring.Demand{From: "B", To: "C", Circuits: 1, Rate: rate("E1")},
	)
	traffic.Nodes = append(traffic.Nodes, "E")
	translation := translate(t, traffic, ring.Spec{Type: ring.BLSR4, Slots: 8})
	groups := []ringmodel.Group{{{Set: 0, Count: 1, Slot: 1, Route: 1}, {Set: 1, Count: 1, Slot: 4}, {Set: 2, Count: 1, Slot: 9}}}
	if err := translation.Instance.Verify(groups); err != nil {
		t.Fatal(err)
	}
	p := translation.Plan(translation.Instance.NewSolution(groups))
	if turned := p.Wavelengths[0].Circuits[2]; p.Verify(traffic) != nil || turned.Slot != 5 || turned.Direction != ring.Clockwise {
		t.Errorf("%s: %v", asJSON(p), p.Verify(traffic))
	}
}
