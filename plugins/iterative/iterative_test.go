package iterative_test

import (
	"testing"

	"github.com/ringgroom/ringgroom/plugins/internal/papertest"
	"github.com/ringgroom/ringgroom/plugins/iterative"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk/sdktest"
)

func TestConformance(t *testing.T) { sdktest.Run(t, iterative.New()) }

func TestKeepsRatio(t *testing.T) {
	papertest.KeepsRatio(t, iterative.New(), func(in *ringmodel.Instance) float64 {
		return map[int]float64{1: 1, 2: 1, 4: 1.5, 8: 2.5}[in.G]
	})
}

func TestStatesOnlyWhatIsProvedBeyond8(t *testing.T) {
	if got := papertest.Solve(t, iterative.New(), papertest.Pairs(9, 0, 16)).Ratio; got != 8 {
		t.Errorf("ratio %v at g = 16, want 8", got)
	}
}

func TestHugeG(t *testing.T) { papertest.TakesHugeG(t, iterative.New()) }

func TestIgnoresThreads(t *testing.T) {
	papertest.IgnoresThreads(t, iterative.New(), papertest.Random(2000, 500, 2, 8, 16))
}

func TestSurvivesCancel(t *testing.T) {
	papertest.SurvivesCancel(t, iterative.New(), papertest.Pairs(20, 1000, 16))
}

func BenchmarkIterative(b *testing.B) {
	papertest.Benchmark(b, iterative.New(), "20000_sets_of_256", papertest.Random(20_000, 256, 8, 40, 16))
	papertest.Benchmark(b, iterative.New(), "100000_pairs_of_100", papertest.Pairs(100, 100_000, 64))
	papertest.Benchmark(b, iterative.New(), "1000000_pairs_of_100", papertest.Pairs(100, 1_000_000, 64))
}
