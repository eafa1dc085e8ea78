package setcover_test

import (
	"encoding/json"
	"math/rand/v2"
	"testing"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/setcover"
	"github.com/ringgroom/ringgroom/sdk"
	"github.com/ringgroom/ringgroom/sdk/sdktest"
)

var everything = sdk.Capabilities{
	Restricted: true, Sizes: true, Routes: true, MaxGroups: true, MaxElements: true,
	Scattered: true, Blocks: true, Existing: true, Hubs: true, Quotas: true, Fixed: true, WholeRing: true,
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
		for got, want := range setcover.ScanAndEnumerate(in, rng) {
			// The dual of a flow, or of a load within quotas, is rounded, by an amount that depends on when it stops.
			if got > want+100 || got < want-100 || !in.Routed() && len(in.Quotas) == 0 && got != want {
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
		// With next to no work, scans are weakened or cut short.
		setcover.BranchAndPrice(in, relax.New(in), 0, relax.NewMeter(90_000+rng.IntN(100_000), nil), false, func(bound int, _ bool) {
			if bound > best.Cost {
				t.Fatalf("with little work, the bound is %d and the optimum %d for %s", bound, best.Cost, show(in))
			}
		})
		last := best.Cost
		setcover.BranchAndPrice(in, relax.New(in), 0, relax.NewMeter(1<<26, nil), true, func(bound int, branched bool) {
			last = bound
			if branched {
				branches++
			}
		})
		if last > best.Cost {
			t.Fatalf("the bound is %d and the optimum %d for %s", last, best.Cost, show(in))
		}
		bounds, costs = bounds+last, costs+best.Cost
	}
	if bounds < costs*95/100 || branches == 0 {
		t.Errorf("the bounds add up to %d for optima of %d, and %d took branching", bounds, costs, branches)
	}
}

func TestTheRelaxedLPIsNeverAboveTheOptimum(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	accepts := everything
	accepts.Existing, accepts.Hubs = false, false
	solved, ascended, costs := 0, 0, 0
	for range 500 {
		in := sdktest.Random(rng, 7, accepts)
		best, ok := sdktest.Optimum(in)
		if !ok {
			continue
		}
		bySimplex, byAscent := 0, 0
		for _, part := range relax.New(in).Components() {
			bySimplex += setcover.Solve(part, 0, relax.NewMeter(1<<26, nil)).Bound
			byAscent += setcover.Ascend(part)
		}
		if max(bySimplex, byAscent) > best.Cost {
			t.Fatalf("the bounds are %d and %d, and the optimum %d for %s", bySimplex, byAscent, best.Cost, show(in))
		}
		solved, ascended, costs = solved+bySimplex, ascended+byAscent, costs+best.Cost
	}
	if min(solved, ascended) < costs*95/100 {
		t.Errorf("the bounds add up to %d and %d, for optima of %d", solved, ascended, costs)
	}
}
