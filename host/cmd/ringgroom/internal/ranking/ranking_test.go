package ranking

import (
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"
)

func TestRankAgreesWithArithmeticByHand(t *testing.T) {
	nan := math.NaN()
	r := Rank([]Run{
		{"x", "a", true, 10, 1}, {"x", "a", true, 40, 3}, {"x", "b", true, 30, nan}, {"x", "c", false, 0, 9},
		{"y", "a", true, 8, 2}, {"y", "b", true, 8, 5}, {"y", "c", true, 16, nan},
		{"alone", "d", true, 1, 1},
		{"empty", "a", true, 0, 2}, {"empty", "b", true, 0, 1},
		{"none", "a", false, 0, 1}, {"none", "e", false, 0, 1},
	})
	want := []Algorithm{
		{Name: "a", Ratios: []float64{1, 1, 2}, Ratio: math.Cbrt(2), Wins: 3, SoleWins: 1, Spread: math.Sqrt(450) / 25, Seconds: 2, Failed: 1},
		{Name: "b", Ratios: []float64{1, 1, 3}, Ratio: math.Cbrt(3), Wins: 2, Spread: nan, Seconds: 3},
		{Name: "c", Ratios: []float64{2}, Ratio: 2, Spread: nan, Seconds: nan, Failed: 1},
		{Name: "e", Ratio: nan, Spread: nan, Seconds: nan, Failed: 1},
	}
	if diff := cmp.Diff(want, r.Algorithms, cmpopts.EquateApprox(1e-12, 0), cmpopts.EquateNaNs()); diff != "" {
		t.Error(diff)
	}
	if len(r.Cases) != 4 || r.Cases[0].Best != 10 {
		t.Errorf("the cases are %+v", r.Cases)
	}
}

func TestOneAlgorithmIsNoComparison(t *testing.T) {
	if r := Rank([]Run{{"x", "a", true, 1, 1}, {"x", "a", true, 2, 1}, {"y", "b", true, 1, 1}}); r != nil {
		t.Errorf("got %+v", r)
	}
}

func TestProfileCountsTheCasesWithinARatio(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		// A cost of 0 stands for a failure.
		costs := rapid.SliceOfN(rapid.SliceOfN(rapid.IntRange(0, 9), 2, 2), 1, 20).Draw(t, "costs")
		tau := 1.005 + float64(rapid.IntRange(0, 90).Draw(t, "tenths"))/10
		var runs []Run
		want := 0.0
		for i, pair := range costs {
			name := string(rune('A' + i))
			runs = append(runs, Run{name, "a", pair[0] > 0, pair[0], 0}, Run{name, "b", pair[1] > 0, pair[1], 0})
			if pair[0] > 0 && (pair[1] == 0 || float64(pair[0]) <= tau*float64(pair[1])) {
				want += 1 / float64(len(costs))
			}
		}
		r := Rank(runs)
		for _, a := range r.Algorithms {
			if got := r.Within(&a, tau); a.Name == "a" && math.Abs(got-want) > 1e-9 {
				t.Fatalf("within %v: got %v, want %v", tau, got, want)
			}
		}
	})
}
