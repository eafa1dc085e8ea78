package ring_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// table returns a live ring from rows of ends, rate, wavelength, slot or address,
// and direction. The first is on line 2.
func table(spec ring.Spec, rows ...string) *ring.Live {
	live := &ring.Live{File: "live.csv", Spec: spec}
	for i, row := range rows {
		c := ring.LiveCircuit{Line: i + 2}
		var name, place string
		_, _ = fmt.Sscan(row, &c.From, &c.To, &name, &c.Wavelength, &place, &c.Direction, &c.Switched) // a row may end early
		c.Rate = rate(name)
		if strings.Contains(place, "-") {
			c.Address, _ = ring.ParseAddress(place)
		} else {
			c.Slot, _ = strconv.Atoi(place)
		}
		live.Circuits = append(live.Circuits, c)
	}
	return live
}

func grow(t *testing.T, traffic *ring.Traffic, spec ring.Spec) *ring.Plan {
	t.Helper()
	p := planAtRandom(t, rand.New(rand.NewPCG(1, 1)), translate(t, traffic, spec))
	if err := p.Verify(traffic); err != nil {
		t.Fatal(err)
	}
	if err := p.VerifyChange(spec.From); err != nil {
		t.Fatal(err)
	}
	return p
}

func TestEveryClashOfALiveRingIsListedByLine(t *testing.T) {
	_, err := ring.Translate(square(), ring.Spec{Type: ring.BLSR4, Line: rate("OC-3"), From: table(ring.Spec{},
		"A C DS3 1 1 cw",
		"B C DS1 1 1-7-4 cw",
		"B D DS1 1 2 cw",
		"C D DS1 1 29 cw",
		"C D E1 1 30 cw",
		"A B E1 2 4 cw",
		"A B DS3 2 2 cw",
		"A B DS1 2 85 cw",
		"A B DS1 2 1-8-1 cw",
		"A B DS1 0 1 cw",
		"A B DS1 3 1",
		"A B DS1 3 0 cw",
		"A B DS1 4 1 cw 7",
		"A B VC-12-2v 5 1 cw",
		"D A DS1 1 1 cw",
	)})
	wantError(t, err,
		`live.csv:3: wavelength 1: the circuit from "B" to "C" in slot 28 uses a slot that another circuit has, from "A" to "C", on line 2`,
		`live.csv:4: wavelength 1: the circuit from "B" to "D" in slot 2 uses a slot`,
		"live.csv:6: wavelength 1", "shares a VT group", "live.csv:7:", "fourth slot", "live.csv:8:", "not aligned",
		"live.csv:9:", "outside slots 1 to 84", "live.csv:10:", "STS#1 VTG#8 VT#1, which is none", "live.csv:11:", "needs a wavelength",
		"live.csv:12:", "needs a direction", "live.csv:13:", "needs a slot or an address", "live.csv:14:", "must have two",
		"live.csv:15:", "lists 0 members")
	if strings.Contains(err.Error(), "live.csv:16") {
		t.Errorf("a sound circuit is blamed: %v", err)
	}
}

func TestSettingsThatALiveRingRefuses(t *testing.T) {
	old := ring.Spec{Type: ring.BLSR4, Line: rate("OC-12"), Order: []string{"A", "B", "C", "D"}}
	live := table(old, "A B DS3 1 12 ccw", "A C DS3 2 1 cw", "A D DS3 2 2 cw", "B C DS3 3 1 cw 1", "C D DS3 3 1 cw 1")
	traffic := between(1, "DS3")
	traffic.Demands = append(traffic.Demands, ring.Demand{From: "B", To: "D", Circuits: 1, Rate: rate("DS3")})
	for want, spec := range map[string]ring.Spec{
		"cannot stay in place on a upsr":        {Type: ring.UPSR},
		"one that runs A, B, C, D clockwise":    {Order: []string{"D", "C", "B", "A"}},
		"cannot stay in place on a blsr2":       {Type: ring.BLSR2},
		"cannot stay in place on an OC-48 ring": {Line: rate("OC-48")},
		"beyond the working capacity":           {Slots: 11},
		"no longer a hub":                       {Hubs: []string{"A"}},
		"1 slots are switched in service":       {MaxSwitched: new(0)},
		"3 wavelengths are in service":          {Limits: ring.Limits{MaxWavelengths: 2}},
		"wavelength 2 has 3 ADMs":               {Limits: ring.Limits{MaxNodesPerWavelength: 2}},
		"shares a bundle of VC-4":               {Bundle: rate("VC-4")},
		`the hub "Z" is not on the ring`:        {Hubs: []string{"Z"}},
		"the limit on moves is -1; give 0 or ":  {MaxMoves: -1},
	} {
		spec.From = live
		_, err := ring.Translate(traffic, spec)
		wantError(t, err, want)
	}

	p := grow(t, traffic, ring.Spec{From: live, Slots: 11, MaxMoves: 1, Order: []string{"C", "D", "A", "B"}})
	if want := (ring.Change{ADMsAdded: p.Change.ADMsAdded, CircuitsCeased: 2, CircuitsMoved: 1}); *p.Change != want || p.Ring.Hubs[0] != "C" {
		t.Errorf("got %+v, with hubs %q", p.Change, p.Ring.Hubs)
	}
}

func TestSettingsThatNeedAnother(t *testing.T) {
	for want, spec := range map[string]ring.Spec{
		"only a ring in service":         {Retire: true},
		"no hub to switch them":          {MaxSwitched: new(1)},
		"E1 is no container":             {Bundle: rate("E1")},
		"a bundle of STM-4 does not fit": {Bundle: rate("STM-4")},
		"a slot cannot be VC-12-2v":      {Tributary: rate("VC-12-2v")},
		"the price of an ADM is -1":      {ADMPrice: -1},
		"the type of ring is not stated": {From: table(ring.Spec{}, "A B E1 1 1 cw")},
		"circuits cannot be moved on a":  {From: &ring.Live{}, Bundle: rate("VC-4"), MaxMoves: 1},
	} {
		spec.Line = rate("STM-1")
		_, err := ring.Translate(between(1, "E1"), spec)
		wantError(t, err, want)
	}
}

func TestAFinerSlotKeepsEveryAddress(t *testing.T) {
	live := table(ring.Spec{Line: rate("STM-4"), Slots: 126, Hubs: []string{"C"}, MaxSwitched: new(3)}, "A B E1 7 1-2-3-3", "A B E3 7 64")
	p := grow(t, between(1, "E1", 1, "E3", 1, "DS1"), ring.Spec{From: live})
	var got []string
	for _, c := range p.Wavelengths[len(p.Wavelengths)-1].Circuits {
		if c.Status == "" {
			got = append(got, fmt.Sprint(c.Slot, " ", c.Address))
		}
	}
	if r := p.Ring; !slices.Equal(got, []string{"39 AU#1 K2 L3 M3", "85 AU#2 K1"}) || r.Slots != 168 || *r.MaxSwitched != 4 || p.Format != ring.PlanFormat2 {
		t.Errorf("got %q on %+v", got, r)
	}
}

func TestARingWithoutALineKeepsItsHierarchy(t *testing.T) {
	live := firstFit(t, translate(t, between(2, "DS3"), ring.Spec{Slots: 12})).Live()
	if got := grow(t, between(2, "DS3", 3, "E3"), ring.Spec{From: live}).Ring.Hierarchy; got != ring.SONET {
		t.Errorf("the addresses are now those of %s", got)
	}
}

func TestASiteIsAddedOrDropped(t *testing.T) {
	live := table(ring.Spec{Type: ring.BLSR4, Slots: 4, Order: []string{"a", "Old", "B", "D"}}, "A B DS3 1 1 cw", "Old D DS3 1 2 cw")
	for _, c := range []struct {
		assumed         bool
		order           []string
		nodes, warning  string
		removed, ceased int
	}{
		{false, nil, "[A Old B C D]", "", 0, 1},
		{true, nil, "[A Old B D C]", "the live ring lacks C", 0, 1},
		{true, []string{"B", "C", "D", "A"}, "[B C D A]", "leaves out Old", 1, 1},
	} {
		traffic := between(1, "DS3")
		traffic.OrderAssumed = c.assumed
		p := grow(t, traffic, ring.Spec{From: live, Order: c.order})
		if fmt.Sprint(p.Ring.Nodes) != c.nodes || !strings.Contains(fmt.Sprint(p.Warnings), c.warning) || len(p.Warnings) > len(c.warning) ||
			*p.Change != (ring.Change{ADMsRemoved: c.removed, CircuitsCeased: c.ceased}) || p.ADMs != 4-c.removed {
			t.Errorf("%+v: got %s", c, asJSON(p))
		}
	}
}

// The first release gave an E1 two DS1 slots, and let a DS1 have the other two.
const twoSlotE1s = `{"format": "ringgroom.plan/1", "ring": {"type": "upsr", "nodes": ["A", "B"], "slots": 84, "line": "OC-3", "tributary": "DS1"},
	"adms": 2, "lower_bound": 2, "optimal": true, "gap": 0, "baseline": {"wavelengths": 1, "adms": 2}, "wavelengths": [{"adms": ["A", "B"], "circuits": [
	{"from": "A", "to": "B", "rate": "E1", "slot": 1, "size": 2}, {"from": "A", "to": "B", "rate": "E1", "slot": 3, "size": 2},
	{"from": "A", "to": "B", "rate": "E1", "slot": 5, "size": 2}, {"from": "A", "to": "B", "rate": "DS1", "slot": 7, "size": 1}]}]}`

func TestTwoSlotE1sStillOpenAndMoveOnlyIfTheyMust(t *testing.T) {
	old, traffic := parsePlan(t, twoSlotE1s), between(3, "E1", 1, "DS1")
	if err := old.Verify(traffic); err != nil {
		t.Fatal(err)
	}
	_, err := ring.Translate(traffic, ring.Spec{From: old.Live()})
	wantError(t, err, "in slot 5 cannot stay: it is an E1 that shares a VT group with a DS1")
	if p := grow(t, traffic, ring.Spec{From: old.Live(), MaxMoves: 1}); p.Change.CircuitsMoved != 1 {
		t.Errorf("got %+v", p.Change)
	}
	if p := grow(t, between(2, "E1", 1, "DS1"), ring.Spec{From: old.Live()}); *p.Change != (ring.Change{CircuitsCeased: 1}) {
		t.Errorf("got %+v", p.Change)
	}
}

func TestALiveCircuitKeepsItsOwnNotes(t *testing.T) {
	traffic := between(1, "DS3", 1, "DS3")
	traffic.NoteHeadings = []string{"customer"}
	live := table(ring.Spec{Slots: 3}, "A B DS3 1 1", "A B DS3 1 2")
	for i, name := range []string{"Acme", "Bank"} {
		traffic.Demands[1-i].Notes, live.Circuits[i].Notes = ring.NewNotes(name), ring.NewNotes(name)
	}
	if got := grow(t, traffic, ring.Spec{From: live}).Wavelengths[0].Circuits[0].Notes.List(); !slices.Equal(got, []string{"Acme"}) {
		t.Errorf("slot 1 is for %q", got)
	}
}

// Of two live circuits with one id, the one that goes the way that is now asked
// for keeps the id, and the other serves the demand without one.
func TestLikeCircuitsStandInForEachOtherWithoutAMove(t *testing.T) {
	live := table(ring.Spec{Type: ring.BLSR4, Slots: 2, Order: square().Nodes}, "B D DS3 1 1 cw", "B D DS3 1 2 ccw")
	live.Circuits[0].ID, live.Circuits[1].ID = "k", "k"
	traffic := square(
		ring.Demand{ID: "k", From: "D", To: "B", Circuits: 1, Rate: rate("DS3"), Direction: ring.Clockwise},
		ring.Demand{From: "B", To: "D", Circuits: 1, Rate: rate("DS3")},
	)
	p := grow(t, traffic, ring.Spec{From: live})
	if *p.Change != (ring.Change{}) {
		t.Errorf("got %+v", p.Change)
	}

	p.Ring.MaxMoves, p.Change.CircuitsMoved, p.Wavelengths[0].Circuits[0].Status = 1, 1, ring.Moved
	wantError(t, p.VerifyChange(live), "1 moved, but that recounts to")
}

func TestAnUpgradeIsRefusedWhereverTwoRingsMeet(t *testing.T) {
	traffic := between(2, "OC-3")
	for want, specs := range map[string][2]ring.Spec{
		"an OC-48 ring":   {{Line: rate("OC-48")}, {Line: rate("OC-192")}},
		"a blsr2":         {{Type: ring.BLSR2, Line: rate("OC-48")}, {Type: ring.BLSR4, Line: rate("OC-48")}},
		"one of 4 slots":  {{Slots: 4}, {Slots: 16}},
		"one of 16 slots": {{Slots: 16}, {Line: rate("OC-192")}},
	} {
		before, upgraded := firstFit(t, translate(t, traffic, specs[0])), firstFit(t, translate(t, traffic, specs[1]))
		specs[1].From = before.Live()
		_, err := ring.Translate(traffic, specs[1])
		wantError(t, err, "the live ring is "+want)
		_, err = ring.Diff(before.Live(), upgraded)
		wantError(t, err, "it is "+want)
		upgraded.Change = &ring.Change{}
		wantError(t, upgraded.VerifyChange(before.Live()), "the live ring is "+want)
	}

	// Slots that were kept in reserve on the same line are no upgrade.
	reserved := firstFit(t, translate(t, traffic, ring.Spec{Line: rate("OC-48"), Slots: 4})).Live()
	checkWorkOrder(t, reserved, grow(t, between(16, "OC-3"), ring.Spec{From: reserved, Slots: 16}))
}

func TestASettingThatIsExplicitlyZeroIsNotInherited(t *testing.T) {
	live := table(ring.Spec{Slots: 4, Limits: ring.Limits{Restricted: true, MaxWavelengths: 3}}, "A B DS3 1 1")
	got := translate(t, between(1, "DS3"), ring.Spec{From: live, Explicit: []string{"restricted"}}).Ring.Limits
	if got != (ring.Limits{MaxWavelengths: 3}) {
		t.Errorf("got %+v", got)
	}
	_, err := ring.Translate(between(1, "DS3"), ring.Spec{From: live, Explicit: []string{"Restricted"}})
	wantError(t, err, `no setting "Restricted"`)
}

// The register counts in DS3s, and the plan in the DS1s that are new.
func TestAWorkOrderCountsARegistersSlotsAsItsPlanDid(t *testing.T) {
	live := table(ring.Spec{}, "A B DS3 1 2")
	checkWorkOrder(t, live, grow(t, between(1, "DS3", 1, "DS1"), ring.Spec{From: live, Line: rate("OC-3")}))
}

// Whatever a saved plan says, it is refused or grown soundly.
func FuzzLive(f *testing.F) {
	for _, seed := range []string{twoSlotE1s, liveForFields, planForFields} {
		f.Add([]byte(seed))
	}
	traffic := between(2, "E1", 1, "DS1", 1, "OC-3")
	f.Fuzz(func(t *testing.T, data []byte) {
		old, err := ring.ParsePlan("fuzz", data)
		if err != nil {
			return
		}
		_, _ = old.Validate(), old.VerifyChange(old.Live())
		spec := ring.Spec{From: old.Live()}
		translation, err := ring.Translate(traffic, spec)
		if err != nil {
			return
		}
		if err := translation.Instance.Validate(); err != nil {
			t.Fatal(err)
		}
		if in := translation.Instance; in.Limits == (ringmodel.Limits{}) && in.MaxSwitched == nil && in.G < 1<<16 && in.Universe < 64 {
			grow(t, traffic, spec)
		}
	})
}

// Five circuits are added to a live ring of 100,000, each with its own id.
func BenchmarkGrow(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 1))
	traffic := &ring.Traffic{}
	for i := range 100 {
		traffic.Nodes = append(traffic.Nodes, fmt.Sprint("N", i))
	}
	for i := range 100_005 {
		ends := rng.Perm(100)
		traffic.Demands = append(traffic.Demands, ring.Demand{From: traffic.Nodes[ends[0]], To: traffic.Nodes[ends[1]], Circuits: 1, Rate: rate("DS3"), ID: fmt.Sprint(i)})
	}
	fewer := *traffic
	fewer.Demands = fewer.Demands[5:]
	before, _ := ring.Translate(&fewer, ring.Spec{Type: ring.BLSR2, Line: rate("OC-192")})
	live := firstFit(b, before).Live()
	after, _ := ring.Translate(traffic, ring.Spec{From: live})
	w := &whim{in: after.Instance, rng: rng}
	left, _ := w.keepExisting()
	for set, n := range left {
		if n > 0 {
			w.groups = append(w.groups, ringmodel.Group{{Set: set, Count: n, Slot: 1}})
		}
	}
	for b.Loop() {
		translation, _ := ring.Translate(traffic, ring.Spec{From: live})
		p := translation.Plan(&ringmodel.Solution{Groups: w.groups})
		if p.Verify(traffic) != nil || p.VerifyChange(live) != nil || p.Change.CircuitsAdded != 5 {
			b.Fatal(p.Change)
		}
	}
}
