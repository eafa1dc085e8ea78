package unrestricted_test

import (
	"math/rand/v2"
	"testing"

	"github.com/ringgroom/ringgroom/plugins/internal/papertest"
	"github.com/ringgroom/ringgroom/plugins/matching"
	"github.com/ringgroom/ringgroom/plugins/unrestricted"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk"
	"github.com/ringgroom/ringgroom/sdk/sdktest"
)

func TestConformance(t *testing.T) { sdktest.Run(t, unrestricted.New()) }

func TestKeepsRatio(t *testing.T) {
	papertest.KeepsRatio(t, unrestricted.New(), func(in *ringmodel.Instance) float64 {
		if in.Restricted {
			return float64(2 * ((in.G + 1) / 2))
		}
		return float64((in.G + 1) / 2)
	})
}

// The proof of the ratio rests on this step, which larger instances can check:
// the cost is at most that of the best pairs of unit copies, with all else alone.
func TestNeverAboveTheBestPairs(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for range 3000 {
		in := sdktest.Random(rng, 40, sdk.Capabilities{Sizes: true, MinG: 2})
		units, limit := &ringmodel.Instance{Universe: in.Universe, G: 2}, 0
		for _, s := range in.Sets {
			if s.Size == 1 {
				units.Sets = append(units.Sets, s)
			} else {
				limit += s.Count * len(s.Elements)
			}
		}
		limit += papertest.Solve(t, matching.New(), units).LowerBound
		if cost := in.Cost(papertest.Solve(t, unrestricted.New(), in).Groups); cost > limit {
			t.Fatalf("cost %d is above %d on %+v", cost, limit, in)
		}
	}
}

func TestFillsGroupsWithOneSet(t *testing.T) {
	// Doubling alone would make three groups of 32.
	in := &ringmodel.Instance{Universe: 2, G: 48, Sets: []ringmodel.Set{{Elements: []int{0, 1}, Count: 96, Size: 1}}}
	if groups := papertest.Solve(t, unrestricted.New(), in).Groups; len(groups) != 2 {
		t.Errorf("got %v, want two full groups", groups)
	}
}

func TestKeepsCopiesTogetherWhereThatIsBetter(t *testing.T) {
	// From single copies, the odd ones would pair across sets and split them.
	in := &ringmodel.Instance{Universe: 5, G: 10}
	for leaf := 1; leaf < in.Universe; leaf++ {
		in.Sets = append(in.Sets, ringmodel.Set{Elements: []int{0, leaf}, Count: 5, Size: 1})
	}
	if cost := in.Cost(papertest.Solve(t, unrestricted.New(), in).Groups); cost != 6 {
		t.Errorf("cost %d, want the optimum of 6", cost)
	}
}

func TestDropsTheGuaranteeOnAVastRound(t *testing.T) {
	in := papertest.WithHub(papertest.Random(80_000, 900_000, 1, 1, 2))
	result := papertest.Solve(t, unrestricted.New(), in)
	if cost := in.Cost(result.Groups); result.Ratio != 0 || cost > 3*len(in.Sets)/2 {
		t.Errorf("ratio %v and cost %d, want no ratio and every pair sharing the hub", result.Ratio, cost)
	}
}

func TestHugeG(t *testing.T) { papertest.TakesHugeG(t, unrestricted.New()) }

func TestIgnoresThreads(t *testing.T) {
	papertest.IgnoresThreads(t, unrestricted.New(), papertest.Pairs(60, 20_000, 48))
}

func TestSurvivesCancel(t *testing.T) {
	papertest.SurvivesCancel(t, unrestricted.New(), papertest.Pairs(20, 1000, 12))
}

func BenchmarkUnrestricted(b *testing.B) {
	papertest.Benchmark(b, unrestricted.New(), "2048_sets_of_512", papertest.Random(2048, 512, 3, 8, 16))
	papertest.Benchmark(b, unrestricted.New(), "100000_pairs_of_100", papertest.Pairs(100, 100_000, 64))
	papertest.Benchmark(b, unrestricted.New(), "1000000_pairs_of_100", papertest.Pairs(100, 1_000_000, 64))
	papertest.Benchmark(b, unrestricted.New(), "all_pairs_of_300", papertest.Pairs(300, 0, 48))
}
