package unrestricted_test

import (
	"testing"

	"github.com/ringgroom/ringgroom/plugins/internal/papertest"
	"github.com/ringgroom/ringgroom/plugins/unrestricted"
	"github.com/ringgroom/ringgroom/ringmodel"
)

func TestKeepsRatio(t *testing.T) {
	papertest.KeepsRatio(t, unrestricted.New(), func(in *ringmodel.Instance) float64 {
		if in.Restricted {
			return float64(2 * ((in.G + 1) / 2))
		}
		return float64((in.G + 1) / 2)
	})
}

func TestIgnoresThreads(t *testing.T) {
	papertest.IgnoresThreads(t, unrestricted.New(), papertest.Pairs(60, 20_000, 48))
}

func TestSurvivesCancel(t *testing.T) {
	papertest.SurvivesCancel(t, unrestricted.New(), papertest.Pairs(20, 1000, 12))
}

func BenchmarkUnrestricted(b *testing.B) {
	papertest.Benchmark(b, unrestricted.New(), "2048_sets_of_512", papertest.Random(2048, 512, 3, 8, 16))
	papertest.Benchmark(b, unrestricted.New(), "100000_copies", papertest.Pairs(100, 100_000, 64))
	papertest.Benchmark(b, unrestricted.New(), "1000000_copies", papertest.Pairs(100, 1_000_000, 64))
	papertest.Benchmark(b, unrestricted.New(), "all_pairs_of_500", papertest.Pairs(500, 0, 48))
}
