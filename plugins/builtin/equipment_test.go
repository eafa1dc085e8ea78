package builtin

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/ringgroom/ringgroom/host"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

var briefly = host.Options{AlgorithmOptions: map[string]string{"effort": "0.01"}}

func named(name string) ring.Rate {
	r, _ := ring.ParseRate(name)
	return r
}

func trafficWithRules(rng *rand.Rand) *ring.Traffic {
	traffic := &ring.Traffic{Nodes: strings.Split("ABCDEF", "")}
	for i := range 14 {
		ends := rng.Perm(len(traffic.Nodes))
		d := ring.Demand{
			ID: fmt.Sprint(i), From: traffic.Nodes[ends[0]], To: traffic.Nodes[ends[1]], Circuits: 1 + rng.IntN(3),
			Rate: named([]string{"E1", "DS1", "DS3", "DS3", "STM-1", "VC-3-2v"}[rng.IntN(6)]),
		}
		if d.Fixed = rng.IntN(4) == 0; rng.IntN(4) == 0 {
			d.Diverse, d.Circuits = fmt.Sprint("pair ", rng.IntN(2)), 1
		}
		if rng.IntN(4) == 0 {
			d.Protection = ring.Unprotected
		}
		traffic.Demands = append(traffic.Demands, d)
	}
	return traffic
}

// recountRules holds a plan to so many ports of all kinds, to its traffic's labels, and to the
// fixed circuits of the plan before it, if any.
func recountRules(plan, before *ring.Plan, traffic *ring.Traffic, ports int) error {
	demands, used, places := map[string]ring.Demand{}, map[string]int{}, map[string]bool{}
	for _, d := range traffic.Demands {
		demands[d.ID] = d
	}
	placeOf := func(p ring.Path) string {
		return fmt.Sprint(p.First.ID, p.First.Wavelength, p.First.Address, p.First.Direction)
	}
	for p := range plan.Paths() {
		d, last := demands[p.First.ID], p.First
		if p.Hub != "" {
			last = p.Onward
		}
		limits := map[string]int{fmt.Sprint(p.From, p.First.Wavelength): ports, fmt.Sprint(p.To, last.Wavelength): ports}
		if d.Diverse != "" {
			limits[fmt.Sprint(d.Diverse, " on ", p.First.Wavelength)], limits[fmt.Sprint(d.Diverse, " on ", last.Wavelength)] = 1, 1
		}
		for key, limit := range limits {
			if used[key]++; used[key] > limit || d.Fixed && p.Hub != "" {
				return fmt.Errorf("%+v is switched, or one too many for %s", p.First.Circuit, key)
			}
		}
		places[placeOf(p)] = true
	}
	for p := range before.Paths() {
		if demands[p.First.ID].Fixed && !places[placeOf(p)] {
			return fmt.Errorf("the fixed %+v has gone", p.First.Circuit)
		}
	}
	return nil
}

func TestSearchKeepsTheRulesAsARingChanges(t *testing.T) {
	h := host.New(host.Config{})
	defer h.Close()
	for seed := range 12 {
		rng := rand.New(rand.NewPCG(21, uint64(seed)))
		all, ports := trafficWithRules(rng), 2+rng.IntN(5)
		spec := ring.Spec{
			Type: []ring.Type{ring.UPSR, ring.UPSR, ring.BLSR2}[seed%3], Line: named("STM-4"), Hubs: all.Nodes[:seed%2],
			Ports: []ring.Ports{{Kind: "all", Count: ports}},
		}
		before := new(ring.Plan)
		for _, demands := range [][]ring.Demand{all.Demands[:10], all.Demands[3:]} {
			traffic := &ring.Traffic{Nodes: all.Nodes, Demands: demands}
			plan, err := h.Plan(t.Context(), traffic, spec, briefly)
			if err == nil {
				err = recountRules(plan, before, traffic, ports)
			}
			if err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			before, spec = plan, ring.Spec{From: plan.Live(), MaxMoves: 6, Retire: true}
		}
	}
}

func TestRulesThatNoPlanKeepsAreNamed(t *testing.T) {
	h := host.New(host.Config{})
	defer h.Close()
	traffic := &ring.Traffic{Nodes: []string{"A", "B"}, Demands: []ring.Demand{
		{From: "A", To: "B", Circuits: 3, Rate: named("DS3"), Rules: ring.Rules{Diverse: "feeder"}},
		{From: "A", To: "B", Circuits: 8, Rate: named("E1")},
	}}
	for want, spec := range map[string]ring.Spec{
		`the diverse label "feeder" alone need at least 3`: {Limits: ring.Limits{MaxWavelengths: 2}},
		`the E1 ports at node "A" alone need at least 4`:   {Limits: ring.Limits{MaxWavelengths: 3}, Ports: []ring.Ports{{Kind: "E1", Count: 2}}},
		`the E1 ports at node "A" are too few`:             {Ports: []ring.Ports{{Kind: "E1"}}},
	} {
		spec.Line = named("STM-4")
		_, err := h.Plan(t.Context(), traffic, spec, briefly)
		if none, ok := errors.AsType[*host.NoPlanError](err); !ok || !none.Proved || !strings.Contains(none.Reason, want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	_, err := h.Plan(t.Context(), traffic, ring.Spec{Line: named("STM-4")}, host.Options{Algorithm: "unrestricted"})
	if refusal, ok := errors.AsType[*host.UnsupportedError](err); !ok || refusal.Alternative != "search" {
		t.Errorf("got %v", err)
	}
}
