package setcover

import (
	"math"
	"math/bits"
	"testing"

	"github.com/ringgroom/ringgroom/plugins/internal/papertest"
	"github.com/ringgroom/ringgroom/plugins/internal/pile"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk/sdktest"
)

func TestConformance(t *testing.T) { sdktest.Run(t, New()) }

func TestKeepsRatio(t *testing.T) {
	papertest.KeepsRatio(t, New(), func(in *ringmodel.Instance) float64 {
		if in.Restricted {
			return 2 * guarantee(in.G)
		}
		return guarantee(in.G)
	})
}

func TestGuaranteeRoundsUp(t *testing.T) {
	for _, g := range []int{1, 2, 16, 192, ringmodel.MaxG} {
		if excess := guarantee(g) - (1 + math.Log(float64(g))); excess < 0 || excess > 1e-4 {
			t.Errorf("at g = %d the guarantee is %v", g, guarantee(g))
		}
	}
}

// bestYield tries every subset of the elements on the uncovered copies.
func bestYield(in *ringmodel.Instance, uncovered []int) yield {
	masks := make([]uint, len(in.Sets))
	for i, s := range in.Sets {
		for _, e := range s.Elements {
			masks[i] |= 1 << e
		}
	}
	best := yield{0, 1}
	for subset := uint(1); subset < 1<<in.Universe; subset++ {
		copies := 0
		for i, mask := range masks {
			if mask&^subset == 0 {
				copies += uncovered[i]
			}
		}
		if y := (yield{min(in.G, copies), bits.OnesCount(subset)}); y.compare(best) > 0 {
			best = y
		}
	}
	return best
}

func TestEveryStepIsTheBest(t *testing.T) {
	for _, in := range []*ringmodel.Instance{
		papertest.Pairs(7, 300, 4),
		papertest.Pairs(14, 0, 6),
		papertest.Pairs(15, 600, 48),
		papertest.Random(60, 16, 1, 6, 5),
		papertest.Random(100, 15, 3, 9, 192),
	} {
		c := newCover(in)
		if !c.run(t.Context(), newTable(c)) {
			t.Fatal("the work ran out")
		}
		uncovered := make([]int, len(in.Sets))
		for i, s := range in.Sets {
			uncovered[i] = s.Count
		}
		for step, p := range c.groups {
			for range p.Count {
				if got, want := (yield{p.Load, len(p.Union)}), bestYield(in, uncovered); got.compare(want) != 0 {
					t.Fatalf("%d elements, g = %d, step %d: yield %v, want %v", in.Universe, in.G, step, got, want)
				}
				for _, m := range p.Members {
					uncovered[m.Set] -= m.Count
				}
			}
		}
	}
}

func TestGuaranteeEndsPast25Elements(t *testing.T) {
	for elements, want := range map[int]float64{25: guarantee(3), 26: 0} {
		in := papertest.Pairs(elements, 5000, 3)
		in.Universe = 1000 // unused elements do not count
		if got := papertest.Solve(t, New(), in).Ratio; got != want {
			t.Errorf("%d elements: ratio %v, want %v", elements, got, want)
		}
	}
}

func TestGrowerFindsHiddenGroups(t *testing.T) {
	// Ten cliques of five elements, each of which fills a group.
	in := &ringmodel.Instance{Universe: 50, G: 10}
	for _, s := range papertest.Pairs(50, 0, 10).Sets {
		if s.Elements[0]%10 == s.Elements[1]%10 {
			in.Sets = append(in.Sets, s)
		}
	}
	if cost := in.Cost(papertest.Solve(t, New(), in).Groups); cost != 50 {
		t.Errorf("cost %d, want 50", cost)
	}
}

func TestSurvivesCancel(t *testing.T) {
	papertest.SurvivesCancel(t, New(), papertest.Pairs(15, 500, 12))
	papertest.SurvivesCancel(t, New(), papertest.Random(200, 60, 0, 5, 12))
}

func TestHugeG(t *testing.T) { papertest.TakesHugeG(t, New()) }

func TestStillAnswersWhenTheWorkRunsOut(t *testing.T) {
	in := papertest.Pairs(12, 300, 8)
	c := newCover(in)
	table, grower := newTable(c), newGrower(c)
	table.work, grower.work = tableWork-20_000, growerWork-1000
	for _, f := range []finder{table, grower} {
		if before := c.left; c.run(t.Context(), f) || c.left == before {
			t.Fatalf("%T left %d of %d copies, want some covered and some not", f, c.left, before)
		}
	}
	if err := in.Verify(pile.Finish(in, c.partition(), 0).Groups); err != nil {
		t.Error(err)
	}
}

func BenchmarkSetcover(b *testing.B) {
	papertest.Benchmark(b, New(), "all_pairs_of_25", papertest.Pairs(25, 0, 6))
	papertest.Benchmark(b, New(), "1000_pairs_of_25", papertest.Pairs(25, 1000, 48))
	papertest.Benchmark(b, New(), "2000_sets_of_25", papertest.Random(2000, 25, 3, 10, 16))
	papertest.Benchmark(b, New(), "1000000_pairs_of_100", papertest.Pairs(100, 1_000_000, 64))
}
