package matching_test

import (
	"testing"

	"github.com/ringgroom/ringgroom/plugins/internal/papertest"
	"github.com/ringgroom/ringgroom/plugins/matching"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk/sdktest"
)

func TestConformance(t *testing.T) { sdktest.Run(t, matching.New()) }

func TestIsOptimal(t *testing.T) {
	papertest.KeepsRatio(t, matching.New(), func(*ringmodel.Instance) float64 { return 1 })
}

func TestBoundEqualsCost(t *testing.T) {
	in := papertest.Random(301, 40, 0, 9, 2)
	if result := papertest.Solve(t, matching.New(), in); result.LowerBound != in.Cost(result.Groups) {
		t.Errorf("bound %d, cost %d", result.LowerBound, in.Cost(result.Groups))
	}
}

func TestIgnoresThreads(t *testing.T) {
	papertest.IgnoresThreads(t, matching.New(), papertest.Random(2000, 32, 3, 10, 2))
}

func TestSurvivesCancel(t *testing.T) {
	papertest.SurvivesCancel(t, matching.New(), papertest.Random(301, 40, 0, 9, 2))
}

func BenchmarkMatching(b *testing.B) {
	papertest.Benchmark(b, matching.New(), "2000_sets_of_32", papertest.Random(2000, 32, 3, 10, 2))
	papertest.Benchmark(b, matching.New(), "2000_sets_of_256", papertest.Random(2000, 256, 8, 40, 2))
	papertest.Benchmark(b, matching.New(), "20000_sets_of_4000", papertest.Random(20_000, 4000, 2, 6, 2))
	papertest.Benchmark(b, matching.New(), "20001_sets_with_a_hub", papertest.WithHub(papertest.Random(20_001, 40_000, 1, 3, 2)))
	papertest.Benchmark(b, matching.New(), "all_pairs_of_302", papertest.Pairs(302, 0, 2))
}
