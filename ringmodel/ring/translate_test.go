package ring_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

func rate(name string) (r ring.Rate) {
	if err := r.UnmarshalText([]byte(name)); err != nil {
		panic(err)
	}
	return r
}

// square returns traffic on the nodes A to D.
func square(demands ...ring.Demand) *ring.Traffic {
	return &ring.Traffic{File: "t.csv", Nodes: []string{"A", "B", "C", "D"}, Demands: demands}
}

func translate(t *testing.T, traffic *ring.Traffic, spec ring.Spec) *ring.Translation {
	t.Helper()
	translation, err := ring.Translate(traffic, spec)
	if err != nil {
		t.Fatal(err)
	}
	return translation
}

func wantError(t *testing.T, err error, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want %q", err, want)
		}
	}
}

func TestParseRate(t *testing.T) {
	for want, spellings := range map[string][]string{
		"DS1": {"ds-1", "T1"}, "VT1.5": {"vt 1.5"}, "VC-12": {"VC12"}, "OC-3": {"oc3", "OC-3c", " OC 3 "},
		"STS-12c": {"STS12"}, "STM-16": {"stm16"}, "VC-4-4c": {"VC4-4c"}, "FE": {"fast ethernet"},
		"GbE": {"GE", "gige"}, "10GbE": {"10GE", "10 GbE"},
	} {
		for _, spelling := range spellings {
			if got, err := ring.ParseRate(spelling); err != nil || got.String() != want {
				t.Errorf("%q: got %v, %v; want %s", spelling, got, err, want)
			}
		}
	}
	_, err := ring.ParseRate("OC-4")
	wantError(t, err, `unknown rate "OC-4"; did you mean OC-3 or OC-48?`)
}

func FuzzParseRate(f *testing.F) {
	f.Add("vc-4-16c")
	f.Fuzz(func(t *testing.T, name string) {
		if r, err := ring.ParseRate(name); err == nil && (r.IsZero() || rate(r.String()) != r) {
			t.Fatalf("%q reads as %q, which does not read back", name, r)
		}
	})
}

func TestSlotsAndSizes(t *testing.T) {
	for _, c := range []struct {
		ring            ring.Type
		line, tributary string
		g               int
		rates           string
		slots           int
		sizes           []int
	}{
		{"", "OC-48", "OC-3", 0, "", 16, []int{1}},
		{"ms-spring2", "STM-16", "VC-4", 0, "", 8, []int{1}},
		{ring.BLSR4, "OC-192", "STS-1", 0, "", 192, []int{1}},
		{ring.BLSR2, "", "", 16, "", 16, []int{1}},
		{ring.BLSR2, "OC-3", "DS1", 0, "", 28, []int{1}},
		{ring.UPSR, "OC-48", "OC-3", 12, "", 12, []int{1}},
		{ring.UPSR, "STM-16", "", 0, "E1,E3,STM-1,GE", 1008, []int{1, 21, 63, 504}},
		{ring.UPSR, "OC-12", "", 0, "DS3,E1,DS1,FE", 1008, []int{84, 4, 3, 252}},
		{ring.BLSR2, "OC-192", "STS-1", 0, "OC-3,GbE,OC-48", 96, []int{3, 24, 48}},
	} {
		traffic := square()
		for name := range strings.SplitSeq(c.rates, ",") {
			traffic.Demands = append(traffic.Demands, ring.Demand{From: "A", To: "B", Circuits: 1, Rate: rate(name)})
		}
		in := translate(t, traffic, ring.Spec{Type: c.ring, Line: rate(c.line), Tributary: rate(c.tributary), Slots: c.g}).Instance
		var sizes []int
		for _, s := range in.Sets {
			sizes = append(sizes, s.Size)
		}
		if in.G != c.slots || !slices.Equal(sizes, c.sizes) {
			t.Errorf("%+v: got %d slots and sizes %v", c, in.G, sizes)
		}
	}
}

func TestLikeCircuitsBecomeOneSet(t *testing.T) {
	got := translate(t, square(
		ring.Demand{From: "A", To: "B", Circuits: 2},
		ring.Demand{From: "B", To: "A", Circuits: 3},
		ring.Demand{From: "A", To: "B", Circuits: 1, Direction: ring.Clockwise},
		ring.Demand{From: "C", To: "D"},
	), ring.Spec{Type: ring.BLSR4, Slots: 4, Order: []string{" b", "C", "A", "D", "Spare"}})
	want := &ringmodel.Instance{Universe: 5, G: 4, Sets: []ringmodel.Set{
		{Elements: []int{0, 2}, Count: 5, Size: 1, Routes: []ringmodel.Route{{Start: 0, Length: 2}, {Start: 2, Length: 3}}},
		{Elements: []int{0, 2}, Count: 1, Size: 1, Routes: []ringmodel.Route{{Start: 2, Length: 3}}},
	}}
	if diff := cmp.Diff(want, got.Instance); diff != "" || got.Ring.Nodes[0] != "B" {
		t.Errorf("nodes %v\n%s", got.Ring.Nodes, diff)
	}
}

func TestTheSpecOverridesTheFile(t *testing.T) {
	traffic := square()
	traffic.Defaults = ring.Spec{Slots: 15, Limits: ring.Limits{MaxWavelengths: 4, MaxNodesPerWavelength: 3}}
	r := translate(t, traffic, ring.Spec{Limits: ring.Limits{MaxWavelengths: 9}}).Ring
	if r.Slots != 15 || r.MaxWavelengths != 9 || r.MaxNodesPerWavelength != 3 {
		t.Errorf("got %+v", r)
	}
}

func TestTranslateNamesEveryFault(t *testing.T) {
	_, err := ring.Translate(square(
		ring.Demand{From: "A", To: "Z", Circuits: 1, Line: 2},
		ring.Demand{From: "A", To: "A", Circuits: 1, Line: 3},
		ring.Demand{From: "A", To: "B", Circuits: -1, Line: 4},
		ring.Demand{From: "A", To: "B", Circuits: 1, Line: 5, Rate: rate("OC-48")},
		ring.Demand{From: "A", To: "B", Circuits: 1, Line: 6, Rate: rate("E1")},
		ring.Demand{From: "A", To: "B", Circuits: 3_000_000, Line: 7},
	), ring.Spec{Type: ring.BLSR2, Line: rate("OC-48"), Tributary: rate("OC-3"), Order: []string{"A", "B", "C", "c"}})
	wantError(t, err, `t.csv:2: a demand ends at "Z"`, "t.csv:3: a demand joins", "t.csv:4:", "t.csv:5: OC-48 does not fit the working capacity",
		"t.csv:6: E1 is smaller than a slot", "t.csv:7: more circuits than the limit", `node "C" is listed twice`, `leaves out node "D"`)

	for want, spec := range map[string]ring.Spec{
		"is not given":        {},
		"a slot has none":     {Line: rate("OC-48")},
		"not a line rate":     {Line: rate("GbE")},
		"unknown ring type":   {Type: "mesh", Slots: 1},
		"has 8 working slots": {Type: ring.BLSR2, Line: rate("OC-48"), Tributary: rate("OC-3"), Slots: 16},
		"OC-3 does not fit":   {Type: ring.BLSR2, Line: rate("OC-3"), Tributary: rate("OC-3")},
		"wavelengths is -1":   {Slots: 1, Limits: ring.Limits{MaxWavelengths: -1}},
	} {
		_, err := ring.Translate(square(ring.Demand{From: "A", To: "B", Circuits: 1}), spec)
		wantError(t, err, want)
	}
}

func TestACrowdedWavelengthIsWarnedOf(t *testing.T) {
	for _, c := range []struct {
		ring            ring.Type
		nodes, warnings int
	}{{ring.BLSR4, 16, 0}, {ring.BLSR4, 17, 1}, {ring.UPSR, 17, 0}} {
		traffic := &ring.Traffic{Nodes: []string{"hub"}}
		for i := 1; i < c.nodes; i++ {
			traffic.Nodes = append(traffic.Nodes, fmt.Sprint(i))
			traffic.Demands = append(traffic.Demands, ring.Demand{From: "hub", To: fmt.Sprint(i), Circuits: 1})
		}
		warnings := firstFit(t, translate(t, traffic, ring.Spec{Type: c.ring, Slots: 48})).Warnings
		if len(warnings) != c.warnings || c.warnings > 0 && !strings.Contains(warnings[0], "--max-nodes-per-wavelength 16") {
			t.Errorf("%+v: got %q", c, warnings)
		}
	}
}
