package branchprice_test

import (
	"encoding/json"
	"math/rand/v2"
	"testing"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/branchprice"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
	"github.com/ringgroom/ringgroom/sdk"
	"github.com/ringgroom/ringgroom/sdk/sdktest"
)

var everything = sdk.Capabilities{
	Restricted: true, Sizes: true, Routes: true, MaxGroups: true, MaxElements: true,
	Scattered: true, Blocks: true, Existing: true, Hubs: true,
}

func show(in *ringmodel.Instance) string {
	text, _ := json.Marshal(in)
	return string(text)
}

// A bound is true only if a scan misses no subset, whatever the prices.
func TestAScanFindsTheBestGroup(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	scans := 0
	for range 1500 {
		in := sdktest.Random(rng, 60, everything)
		for got, want := range branchprice.ScanAndEnumerate(in, rng) {
			// A flow's dual is rounded, by an amount that depends on when it stops.
			if got > want+100 || got < want-100 || !in.Routed() && got != want {
				t.Fatalf("the best score is %d, want %d for %s", got, want, show(in))
			}
			scans++
		}
	}
	if scans < 1500 {
		t.Errorf("only %d classes were scanned", scans)
	}
}

// From a known bound of 0, no other argument hides what this one proves.
func TestAloneItIsNeverAboveTheOptimum(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	bounds, costs, branches := 0, 0, 0
	for range 600 {
		in := sdktest.Random(rng, 7, everything)
		best, ok := sdktest.Optimum(in)
		if !ok {
			continue
		}
		// With next to no work, scans are hurried or cut short.
		branchprice.Search{Work: relax.NewMeter(90_000+rng.IntN(100_000), nil), Report: func(bound int, _ bool) {
			if bound > best.Cost {
				t.Fatalf("the hurried bound is %d and the optimum %d for %s", bound, best.Cost, show(in))
			}
		}}.Run(in, relax.New(in))
		last := best.Cost
		branchprice.Search{Work: relax.NewMeter(1<<26, nil), Patient: true, Report: func(bound int, branched bool) {
			last = bound
			if branched {
				branches++
			}
		}}.Run(in, relax.New(in))
		if last > best.Cost {
			t.Fatalf("the bound is %d and the optimum %d for %s", last, best.Cost, show(in))
		}
		bounds, costs = bounds+last, costs+best.Cost
	}
	if bounds < costs*95/100 || branches == 0 {
		t.Errorf("the bounds add up to %d for optima of %d, and %d took branching", bounds, costs, branches)
	}
}
