package multiknap

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
)

// randomKnapsack has few different prices and loads, so that there are many ties.
func randomKnapsack(rng *rand.Rand) (limits []int, items []Item) {
	for range 1 + rng.IntN(12) {
		limits = append(limits, 1+rng.IntN(30))
	}
	for range rng.IntN(40) {
		it := Item{Load: 1 + rng.IntN(12), Price: (1 + rng.IntN(4)) << 24}
		for _, limit := range rng.Perm(len(limits))[:rng.IntN(min(4, len(limits))+1)] {
			it.Uses = append(it.Uses, Use{limit, 1 + rng.IntN(2), 1 + rng.IntN(3)})
		}
		items = append(items, it)
	}
	return limits, items
}

// The value is that of a dual solution. A load that fits and is worth as much proves both optimal.
func TestTheLoadMeetsTheDual(t *testing.T) {
	const ceiling = 1 << 50
	rng, work := rand.New(rand.NewPCG(1, 1)), relax.NewMeter(1<<60, nil)
	var s Solver
	for range 5000 {
		limits, items := randomKnapsack(rng)
		value, worth, used := s.Solve(limits, items, -1, ceiling, work), 0.0, make([]float64, len(limits))
		for i, it := range items {
			worth += s.Taken(i) * float64(it.Price)
			for _, u := range it.Uses {
				used[u.Limit] += s.Taken(i) * float64(u.Amount) / float64(u.Per*limits[u.Limit])
			}
		}
		if slices.Max(used) > 1+1e-6 || worth > float64(value+1) || worth < float64(value)*(1-1e-5) {
			t.Fatalf("the value is %d, and the load is worth %.0f and uses %v of %v, for %v", value, worth, used, limits, items)
		}
		floor := rng.IntN(2*value + 1)
		if early := s.Solve(limits, items, floor, ceiling, work); float64(early+1) < worth || float64(early) > float64(max(value, floor))*(1+1e-5) {
			t.Fatalf("with a floor of %d the value is %d, and otherwise %d, for %v within %v", floor, early, value, items, limits)
		}
	}
}
