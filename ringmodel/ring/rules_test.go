package ring_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

func ports(texts ...string) (list []ring.Ports) {
	for _, text := range texts {
		kind, count, _ := strings.Cut(text, "=")
		list = append(list, ring.Ports{Kind: ring.PortKind(kind), Count: int(count[0] - '0')})
	}
	return list
}

func ds3(id, from, to string, rules ring.Rules) ring.Demand {
	return ring.Demand{ID: id, From: from, To: to, Circuits: 1, Rate: rate("DS3"), Rules: rules}
}

// liveWithRules has a circuit with each rule, and a breach of the label P.
const liveWithRules = `{"format": "ringgroom.plan/3", "adms": 5, "change": {},
	"ring": {"type": "upsr", "nodes": ["A", "B", "C", "D"], "slots": 12, "line": "OC-12", "tributary": "DS3", "ports": [{"kind": "DS3", "count": 4}]},
	"wavelengths": [{"adms": ["A", "B", "C"], "circuits": [
		{"id": "fixed", "from": "A", "to": "B", "rate": "DS3", "slot": 1, "fixed": true},
		{"id": "main", "from": "A", "to": "B", "rate": "DS3", "slot": 2, "diverse": "P"},
		{"id": "standby", "from": "A", "to": "B", "rate": "DS3", "slot": 3, "diverse": "P"},
		{"id": "video", "from": "A", "to": "B", "rate": "DS3", "slot": 4, "drops": ["C"]}]},
	{"adms": ["C", "D"], "circuits": [
		{"id": "camera", "from": "C", "to": "D", "rate": "DS3", "slot": 1, "protection": "unprotected", "direction": "cw"}]}]}`

// inService lists the circuits of liveWithRules, without their rules.
func inService(more ...ring.Demand) *ring.Traffic {
	var none ring.Rules
	return square(append([]ring.Demand{
		ds3("fixed", "A", "B", none), ds3("main", "A", "B", none), ds3("standby", "A", "B", none), ds3("video", "C", "B", none), ds3("camera", "C", "D", none),
	}, more...)...)
}

func wantWarning(t *testing.T, warnings []string, want string) {
	t.Helper()
	if !slices.ContainsFunc(warnings, func(w string) bool { return strings.Contains(w, want) }) {
		t.Errorf("the warnings %q lack %q", warnings, want)
	}
}

func TestPortsCountTheRatesOfTheirKind(t *testing.T) {
	for _, c := range []struct {
		ports, rate string
		names       ring.Pairs
		counted     bool
	}{
		{"vc12=1", "E1", "", true}, {"DS3=1", "E3", "", false}, {"OC-3+OC-12=1", "STM-4", "", true}, {"eth=1", "VC-4-2v", "", true},
		{"VC-4=1", "VC-4-2v", "", false}, {"GbE=1", "VC-4-7v", "", false}, {"GbE=1", "VC-4-7v", "GigE=VC-4-7v", true},
		{"Ethernet=1", "DS3", "FE=DS3", true}, {"all=1", "", "", true}, {"E1=1", "", "", true}, {"DS1=1", "", "", false},
		{"E1=2", "E1", "", false}, // which no plan could exceed
	} {
		traffic := square(ring.Demand{From: "A", To: "B", Circuits: 2, Rate: rate(c.rate)})
		traffic.Reading.Rates = c.names
		translation := translate(t, traffic, ring.Spec{Line: rate("STM-64"), Tributary: rate("E1"), Ports: ports(c.ports)})
		if counted := len(translation.Instance.Quotas) > 0; counted != c.counted {
			t.Errorf("%+v: the quotas are %v", c, translation.Instance.Quotas)
		}
		if !c.counted && c.ports != "E1=2" {
			wantWarning(t, translation.Warnings, "no circuit takes a port of the kind")
		}
	}
}

func TestOwnPortsReplaceThoseOfTheirKind(t *testing.T) {
	live := parsePlan(t, liveWithRules).Live()
	live.ADMPorts = []ring.ADMPorts{{ADM: ring.ADM{Wavelength: 3, Node: "a"}, Ports: ports("T3=9", "E1=5")}}
	p := planAtRandom(t, rand.New(rand.NewPCG(1, 1)), translate(t, inService(), ring.Spec{From: live, Ports: ports("all=7")}))
	want := []ring.PortUse{{Ports: ports("DS3=9")[0]}, {Ports: ports("all=7")[0]}, {Ports: ports("E1=5")[0]}}
	if got := p.PortUse()[ring.ADM{Wavelength: 3, Node: "A"}]; !slices.Equal(got, want) {
		t.Errorf("the idle ADM has %v, want %v", got, want)
	}
}

func TestRulesThatCannotBePlannedAreRefusedByName(t *testing.T) {
	for want, change := range map[string]func(*ring.Traffic, *ring.Spec){
		"give one kind of port two numbers": func(_ *ring.Traffic, s *ring.Spec) { s.Ports = ports("E1=1", "VC-12=2") },
		"a kind of port is a rate":          func(_ *ring.Traffic, s *ring.Spec) { s.Ports = ports("fibre=1") },
		`the ADM at "A": "E1=-1"`: func(_ *ring.Traffic, s *ring.Spec) {
			s.From.ADMPorts = []ring.ADMPorts{{ADM: ring.ADM{Wavelength: 1, Node: "A"}, Ports: []ring.Ports{{Kind: "E1", Count: -1}}}}
		},
		`unknown protection "1+1"`:                  func(t *ring.Traffic, _ *ring.Spec) { t.Demands[0].Protection = "1+1" },
		`has the protection "1+1"`:                  func(_ *ring.Traffic, s *ring.Spec) { s.From.Circuits[0].Protection = "1+1" },
		"is unprotected, and so needs a direction":  func(_ *ring.Traffic, s *ring.Spec) { s.From.Circuits[4].Direction = "" },
		"another protection; allow the 1 that must": func(t *ring.Traffic, _ *ring.Spec) { t.Demands[4].Protection = ring.Protected },
		"is fixed, but cannot stay: its slot":       func(_ *ring.Traffic, s *ring.Spec) { s.Slots, s.MaxMoves = 3, 9 },
		"dropped and continued at other nodes":      func(t *ring.Traffic, _ *ring.Spec) { t.Demands[1].Drops = ring.NewDrops("D") },
		"only one that is in service with those":    func(t *ring.Traffic, s *ring.Spec) { t.Demands[3].Drops, *s = ring.NewDrops("A"), ring.Spec{Slots: 4} },
		"which no circuit inside a bundle":          func(_ *ring.Traffic, s *ring.Spec) { s.Bundle = rate("VC-4") },
		"one that runs A, B, C, D clockwise":        func(_ *ring.Traffic, s *ring.Spec) { s.Order = []string{"A", "C", "B", "D"} },
		`DS3 ports at node "A" cannot be kept inside`: func(_ *ring.Traffic, s *ring.Spec) {
			*s = ring.Spec{Slots: 9, Bundle: rate("VC-4"), Ports: ports("DS3=2")}
		},
	} {
		traffic, spec := inService(), ring.Spec{From: parsePlan(t, liveWithRules).Live()}
		change(traffic, &spec)
		_, err := ring.Translate(traffic, spec)
		wantError(t, err, want)
	}
}

// unchanged returns the plan that leaves liveWithRules as it is, and adds one circuit on a new wavelength.
func unchanged(t *testing.T, traffic *ring.Traffic) *ring.Plan {
	translation := translate(t, traffic, ring.Spec{From: parsePlan(t, liveWithRules).Live(), MaxMoves: 2})
	in := translation.Instance
	added := slices.IndexFunc(in.Sets, func(s ringmodel.Set) bool { return slices.Equal(s.Elements, []int{0, 3}) })
	groups := []ringmodel.Group{in.Existing.Groups[0].Members, in.Existing.Groups[1].Members, {{Set: added, Count: 1, Slot: 9}}}
	if err := in.Verify(groups); err != nil {
		t.Fatal(err)
	}
	return translation.Plan(in.NewSolution(groups))
}

func TestEveryBreachOfTheRulesIsFound(t *testing.T) {
	traffic, live := inService(ds3("new", "A", "D", ring.Rules{Diverse: "P"})), parsePlan(t, liveWithRules).Live()
	circuit := func(p *ring.Plan, k, i int) *ring.Circuit { return &p.Wavelengths[k].Circuits[i] }
	move := func(p *ring.Plan, c *ring.Circuit) {
		c.Slot, c.Address, c.Status, p.Change.CircuitsMoved = 7, p.Ring.Address(7, c.Rate), ring.Moved, 1
	}
	join := func(p *ring.Plan) { // the new circuit goes to the first wavelength
		w := &p.Wavelengths[0]
		w.Circuits, w.ADMs, w.Added = append(w.Circuits, *circuit(p, 2, 0)), append(w.ADMs, "D"), []string{"D"}
		p.Wavelengths, p.ADMs, p.Change.ADMsAdded, p.Baseline = p.Wavelengths[:2], 6, 1, ring.Baseline{}
	}
	for want, change := range map[string]func(*ring.Plan){
		"is fixed, but has moved":                    func(p *ring.Plan) { move(p, circuit(p, 0, 0)) },
		"is fixed, but is not in service there":      func(p *ring.Plan) { circuit(p, 0, 0).Fixed = false; move(p, circuit(p, 0, 0)) },
		"is not fixed, diverse and dropped as it is": func(p *ring.Plan) { circuit(p, 0, 1).Diverse = "" },
		`3 circuits with the diverse label "P"`:      func(p *ring.Plan) { join(p); p.Ring.Ports = nil },
		`"A" needs 5 DS3 ports, and has 4`:           join,
		`"D" needs 1 all ports, and has 0`:           func(p *ring.Plan) { p.Ring = p.Ring.With(ring.Spec{Ports: ports("all=0")}) },
		"but its circuits end at":                    func(p *ring.Plan) { circuit(p, 0, 3).Drops = ring.NewDrops("D") },
		"is unprotected, and so needs a direction":   func(p *ring.Plan) { circuit(p, 1, 0).Direction = "" },
		"neither added nor moved":                    func(p *ring.Plan) { circuit(p, 1, 0).Protection, circuit(p, 1, 0).Direction = "", "" },
		"directed and dropped as the traffic asks": func(p *ring.Plan) {
			circuit(p, 2, 0).Protection, circuit(p, 2, 0).Direction = ring.Unprotected, ring.Clockwise
		},
	} {
		p := unchanged(t, traffic)
		if err := errors.Join(p.Verify(traffic), p.VerifyChange(live)); err != nil || p.Format != ring.PlanFormat3 || p.Change.CircuitsCeased > 0 {
			t.Fatal(err, p.Format, p.Change)
		}
		wantWarning(t, p.Warnings, `2 circuits with the diverse label "P" share it in the live ring`)
		wantWarning(t, p.Warnings, "only some nodes of video")
		change(p)
		wantError(t, errors.Join(p.Verify(traffic), p.VerifyChange(live)), want)
	}
}

func TestAPlanWithoutRulesIsHeldToTheTraffics(t *testing.T) {
	p, _ := swapped(2)
	traffic := square(ring.Demand{ID: "x", From: "A", To: "B", Circuits: 1}, ring.Demand{ID: "y", From: "A", To: "B", Circuits: 1})
	traffic.Demands[0].Rules = ring.Rules{Fixed: true, Diverse: "P", Protection: ring.Unprotected}
	if err := p.Verify(traffic); err != nil {
		t.Error(err)
	}
	traffic.Demands[1].Diverse = "P"
	wantError(t, p.Verify(traffic), `2 circuits with the diverse label "P"`)
}

func TestAWorkOrderWarnsOfWhatItCannotKeep(t *testing.T) {
	before, after := parsePlan(t, liveWithRules), parsePlan(t, liveWithRules)
	first := &after.Wavelengths[0]
	first.Circuits[0].Slot, first.Circuits[0].Fixed, first.Circuits = 9, false, first.Circuits[:3]
	order, err := ring.Diff(before.Live(), after)
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"are to move: fixed from A to B", "are to cease: video from A to B", `label "P" share it in the new plan`} {
		wantWarning(t, order.Warnings, want)
	}
	if ceased := order.Steps[0]; ceased.Action != ring.Cease || ceased.Drops != ring.NewDrops("C") {
		t.Errorf("the first step is %+v", ceased)
	}
}

func TestALiveCircuitLosesItsProtectionOnlyByAMove(t *testing.T) {
	traffic := inService()
	traffic.Demands[0].Protection, traffic.Demands[1].Protection = ring.Unprotected, ring.Unprotected // the first is fixed
	for moves, want := range []string{"stay protected, 2 in all", "stay protected, 1 in all"} {
		translation := translate(t, traffic, ring.Spec{From: parsePlan(t, liveWithRules).Live(), MaxMoves: moves})
		p := planAtRandom(t, rand.New(rand.NewPCG(1, 1)), translation)
		wantWarning(t, p.Warnings, want)
		if err := p.Verify(traffic); err != nil || p.Change.CircuitsMoved != moves || strings.Count(string(asJSON(p.Wavelengths)), "unprotected") != 1+moves {
			t.Errorf("%s: %v", asJSON(p), err)
		}
	}
}
