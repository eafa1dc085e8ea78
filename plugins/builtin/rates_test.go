package builtin

import (
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/ringgroom/ringgroom/host"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// The sizes are stated here, in E1 slots, and the slots are counted cell by
// cell, so that the test shares nothing with the code that plans or verifies.
var e1Slots = map[string]int{"E1": 1, "DS3": 21, "STM-1": 63, "STM-4": 252, "GbE": 504}

func TestMixedRatesAreAlignedAndUseEachSlotOnce(t *testing.T) {
	h := host.New(host.Config{})
	defer h.Close()
	ctx := t.Context()
	for ringType, slots := range map[ring.Type]int{ring.UPSR: 1008, ring.BLSR2: 504, ring.BLSR4: 1008} {
		t.Run(string(ringType), rapid.MakeCheck(func(t *rapid.T) {
			traffic := mixedTraffic(t)
			spec := ring.Spec{Type: ringType, Line: rate(t, "STM-16"), Tributary: rate(t, "E1")}
			spec.Restricted = rapid.Bool().Draw(t, "restricted")
			var adms []int
			for _, options := range []host.Options{
				{Algorithm: "search", AlgorithmOptions: map[string]string{"effort": "0.01"}},
				{Algorithm: "unrestricted"},
			} {
				plan, err := h.Plan(ctx, traffic, spec, options)
				if err != nil {
					t.Fatal(err)
				}
				recount(t, plan, traffic, slots)
				adms = append(adms, plan.ADMs)
			}
			if !spec.Restricted && adms[0] > adms[1] {
				t.Fatalf("search needs %d ADMs, and unrestricted only %d", adms[0], adms[1])
			}
		}))
	}
}

func rate(t *rapid.T, name string) ring.Rate {
	r, err := ring.ParseRate(name)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func mixedTraffic(t *rapid.T) *ring.Traffic {
	traffic := &ring.Traffic{Nodes: []string{"A", "B", "C", "D", "E", "F"}[:rapid.IntRange(2, 6).Draw(t, "nodes")]}
	for i := range rapid.IntRange(1, 10).Draw(t, "demands") {
		ends := rapid.Permutation(traffic.Nodes).Draw(t, "ends")
		name := rapid.SampledFrom([]string{"E1", "DS3", "STM-1", "STM-4", "GbE"}).Draw(t, "rate")
		traffic.Demands = append(traffic.Demands, ring.Demand{
			ID: fmt.Sprint(i), From: ends[0], To: ends[1], Rate: rate(t, name),
			Circuits: rapid.IntRange(1, 1+600/e1Slots[name]).Draw(t, "circuits"),
		})
	}
	return traffic
}

func recount(t *rapid.T, plan *ring.Plan, traffic *ring.Traffic, slots int) {
	carried, n := map[string]int{}, len(traffic.Nodes)
	for _, w := range plan.Wavelengths {
		taken := make([]bool, slots*n)
		for _, c := range w.Circuits {
			carried[c.ID]++
			if c.Size != e1Slots[c.Rate.String()] || (c.Slot-1)%c.Size != 0 || c.Slot < 1 || c.Slot+c.Size-1 > slots {
				t.Fatalf("%+v is out of place", c)
			}
			from, to := slices.Index(traffic.Nodes, c.From), slices.Index(traffic.Nodes, c.To)
			if c.Direction == ring.Counterclockwise {
				from, to = to, from
			}
			spans := (to - from + n) % n
			if plan.Ring.Type == ring.UPSR {
				spans = n
			}
			for i := range spans * c.Size {
				cell := (c.Slot-1+i/spans)*n + (from+i%spans)%n
				if taken[cell] {
					t.Fatalf("%+v takes a slot that is in use", c)
				}
				taken[cell] = true
			}
		}
	}
	for _, d := range traffic.Demands {
		if carried[d.ID] != d.Circuits {
			t.Fatalf("%+v has %d circuits in the plan", d, carried[d.ID])
		}
	}
}
