package spans

import (
	"math/rand/v2"
	"testing"
)

func TestClashAgreesWithCountingCells(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	clashes := 0
	for range 2000 {
		n := 1 + rng.IntN(200)
		runs, taken, twice := make([]Run, rng.IntN(6)), map[[2]int]int{}, false
		for i := range runs {
			first := rng.IntN(6)
			runs[i] = Run{First: first, Last: first + rng.IntN(2), Start: rng.IntN(n), Length: 1 + rng.IntN(n)}
			for cell := range (runs[i].Last - first + 1) * runs[i].Length {
				key := [2]int{first + cell/runs[i].Length, (runs[i].Start + cell%runs[i].Length) % n}
				taken[key]++
				twice = twice || taken[key] > 1
			}
		}
		r, span := NewSweeper(n).Clash(runs)
		if (r != nil) != twice || twice && taken[[2]int{r.First, span}] < 2 {
			t.Fatalf("%v on %d spans: got %v on span %d", runs, n, r, span)
		}
		if twice {
			clashes++
		}
	}
	if clashes < 200 || clashes > 1800 {
		t.Errorf("%d of 2000 clash", clashes)
	}
}
