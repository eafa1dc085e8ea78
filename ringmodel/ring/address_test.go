package ring_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/sdk/sdktest"
)

func TestAddressOfASlot(t *testing.T) {
	for _, c := range []struct {
		line, tributary, rate string
		slot                  int
		want                  string
	}{
		{"STM-1", "E1", "E1", 22, "AU#1 K2 L1 M1"},
		{"STM-16", "E1", "", 63 + 21 + 6, "AU#2 K2 L2 M3"},
		{"STM-16", "E1", "E3", 106, "AU#2 K3"},
		{"STM-16", "E1", "VC-4-7v", 127, "AU#3"},
		{"STM-4", "DS1", "DS1", 84, "AU#1 K3 L7 M4"},
		{"OC-12", "DS1", "E1", 35, "STS#2 VTG#2 VT#3"},
		{"OC-48", "DS3", "OC-12", 13, "STS#13"},
		{"OC-48", "STM-1", "", 2, "STS#4"},
		{"", "VC-3", "", 5, "AU#2 K2"},
		{"OC-48", "", "", 1, ""},
	} {
		r := ring.Ring{Line: rate(c.line), Tributary: rate(c.tributary)}
		if got := r.Address(c.slot, rate(c.rate)).String(); got != c.want {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}

func TestParseAddress(t *testing.T) {
	for want, spellings := range map[string][]string{
		"STS#2":            {"2", "STS-1 #2", "sts1 2", "[2]"},
		"STS#12":           {"STS12", "STS 12"},
		"STS#2 VTG#7 VT#1": {"2-7-1", "2/7/1", "STS 2 VTG 7 VT 1", "[2, 7, 1]"},
		"AU#4":             {"AU4", "AU-4 #4", "VC-4 4"},
		"AU#2 K1":          {"2.1", "AU-4 2 TUG-3 1"},
		"AU#2 K1 L7 M3":    {"2:1:7:3", "AU-4 2 KLM 1-7-3", "au2 k1l7m3"},
		"":                 {"", "0", "1-0-1", "1-1-1-1-1", "STS 1-1", "AU 1-1-1", "east", "1-999-1"},
	} {
		for _, spelling := range append(spellings, want) {
			if got, err := ring.ParseAddress(spelling); got.String() != want || (err != nil) != (want == "") {
				t.Errorf("%q: got %q, %v; want %q", spelling, got, err, want)
			}
		}
	}
}

func FuzzParseAddress(f *testing.F) {
	f.Add("AU-4 2 KLM 1-7-3")
	f.Add("[3,1,2]")
	f.Fuzz(func(t *testing.T, text string) {
		a, err := ring.ParseAddress(text)
		if err != nil && a.UnmarshalJSON([]byte(text)) != nil || a.IsZero() {
			return
		}
		var fromJSON ring.Address
		if back, _ := ring.ParseAddress(a.String()); a.Parts()[0] < 1e9 && back != a || fromJSON.UnmarshalJSON(asJSON(a)) != nil || !fromJSON.Equal(a) {
			t.Fatalf("%q reads as %s, which reads back as %s and %s", text, a, back, fromJSON)
		}
	})
}

func TestTheHierarchyIsTheLinesOrElseTheRates(t *testing.T) {
	for _, c := range []struct {
		line, rates string
		want        ring.Hierarchy
	}{{"OC-48", "E1,STM-1", ring.SONET}, {"STM-16", "DS3", ring.SDH}, {"", "FE,STM-4", ring.SDH}, {"", "DS3,OC-3,E3", ring.SONET}, {"", "", ""}} {
		traffic := square()
		for name := range strings.SplitSeq(c.rates, ",") {
			traffic.Demands = append(traffic.Demands, ring.Demand{From: "A", To: "B", Circuits: 1, Rate: rate(name)})
		}
		if got := translate(t, traffic, ring.Spec{Line: rate(c.line), Slots: 48 + 15*strings.Count(c.rates, "E1")}).Ring.Hierarchy; got != c.want {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}

// between returns traffic from A to B, given as counts and rates in turn.
func between(countsAndRates ...any) *ring.Traffic {
	traffic := square()
	for d := range slices.Chunk(countsAndRates, 2) {
		traffic.Demands = append(traffic.Demands, ring.Demand{From: "A", To: "B", Circuits: d[0].(int), Rate: rate(d[1].(string))})
	}
	return traffic
}

// inOneGroup returns all the copies side by side, each set from a new block.
func inOneGroup(in *ringmodel.Instance) []ringmodel.Group {
	var group ringmodel.Group
	slot := 1
	for i, set := range in.Sets {
		group = append(group, ringmodel.Member{Set: i, Count: set.Count, Slot: slot})
		block := max(in.Block, 1)
		slot += (set.Count*set.Size + block - 1) / block * block
	}
	return []ringmodel.Group{group}
}

func TestWhatFitsOneWavelength(t *testing.T) {
	for _, c := range []struct {
		traffic      *ring.Traffic
		line, bundle string
		fits         bool
		format       string
	}{
		{between(60, "E1", 1, "DS1"), "STM-1", "", true, ring.PlanFormat2},
		{between(61, "E1", 1, "DS1"), "STM-1", "", false, ""},
		{between(1, "E1", 80, "DS1"), "OC-3", "", true, ring.PlanFormat2},
		{between(1, "E1", 82, "DS1"), "OC-3", "", false, ""},
		{between(9, "VC-4-7v"), "STM-64", "", true, ring.PlanFormat2},
		{between(9, "GbE"), "STM-64", "", false, ""},
		{between(2, "E3", 21, "E1"), "STM-1", "VC-4", true, ring.PlanFormat},
	} {
		translation := translate(t, c.traffic, ring.Spec{Line: rate(c.line), Bundle: rate(c.bundle)})
		groups := inOneGroup(translation.Instance)
		if err := translation.Instance.Verify(groups); (err == nil) != c.fits {
			t.Errorf("%v on %s: %v", c.traffic.Demands, c.line, err)
		} else if c.fits {
			p := translation.Plan(translation.Instance.NewSolution(groups))
			if err := p.Verify(c.traffic); err != nil || p.ADMs != 2 || p.Format != c.format {
				t.Errorf("%v on %s: %d ADMs in %s: %v", c.traffic.Demands, c.line, p.ADMs, p.Format, err)
			}
		}
	}
}

func TestABundleServesOnePair(t *testing.T) {
	traffic := between(1, "E1")
	traffic.Demands = append(traffic.Demands, ring.Demand{From: "A", To: "C", Circuits: 1, Rate: rate("E1")})
	for bundle, want := range map[string]int{"": 3, "VC-3": 3, "VC-4": 4} {
		got, _ := sdktest.Optimum(translate(t, traffic, ring.Spec{Line: rate("STM-1"), Bundle: rate(bundle)}).Instance)
		if got.Cost != want {
			t.Errorf("bundled in %q, the optimum is %d, want %d", bundle, got.Cost, want)
		}
	}
	p := firstFit(t, translate(t, traffic, ring.Spec{Line: rate("STM-1")}))
	p.Ring.Bundle = rate("VC-3")
	wantError(t, p.Validate(), "shares a bundle of VC-3 with a circuit between other nodes")
}

func TestWarnings(t *testing.T) {
	listed := between(1, "E1")
	listed.OrderAssumed = true
	for i, c := range []struct {
		traffic *ring.Traffic
		spec    ring.Spec
		want    string
	}{
		{between(1, "E1"), ring.Spec{Type: ring.BLSR2, Line: rate("STM-1")}, "half of STM-1 is no whole VC-4"},
		{between(1, "E1"), ring.Spec{Type: ring.BLSR2, Line: rate("STM-4")}, ""},
		{between(1, "E1"), ring.Spec{Type: ring.BLSR4, Line: rate("STM-1")}, ""},
		{between(97, "OC-3"), ring.Spec{Line: rate("OC-3")}, "has 97 wavelengths"},
		{between(96, "OC-3"), ring.Spec{Line: rate("OC-3")}, ""},
		{between(97, "OC-3"), ring.Spec{Slots: 1}, ""},
		{listed, ring.Spec{Type: ring.BLSR4, Slots: 4}, "taken to be A, B, C, D; if it is not, give the order (--order)"},
		{listed, ring.Spec{Type: ring.BLSR4, Slots: 4, Order: listed.Nodes}, ""},
		{listed, ring.Spec{Slots: 4}, ""},
	} {
		got := fmt.Sprint(firstFit(t, translate(t, c.traffic, c.spec)).Warnings)
		if !strings.Contains(got, c.want) || c.want == "" && got != "[]" {
			t.Errorf("case %d: got %s, want %q", i, got, c.want)
		}
	}
}

func TestTheOrderFoldsNamesAsTheReadersDo(t *testing.T) {
	traffic := &ring.Traffic{Nodes: []string{"Zürich", "New York", "Straße"}}
	got := translate(t, traffic, ring.Spec{Slots: 1, Order: []string{"STRASSE", "ｎｅｗ  york", "zu\u0308rich"}, Hubs: []string{"ZÜRICH"}}).Ring
	if want := []string{"Straße", "New York", "Zürich"}; !slices.Equal(got.Nodes, want) || got.Hubs[0] != "Zürich" {
		t.Errorf("got %q, with hubs %q", got.Nodes, got.Hubs)
	}
}
