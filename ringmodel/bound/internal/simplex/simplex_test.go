package simplex

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"

	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
)

func TestSimplexAgreesWithGonum(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	work := relax.NewMeter(1<<60, nil)
	for range 100 {
		rows, columns := 2+rng.IntN(10), 30
		a, costs := mat.NewDense(rows, 2*rows+columns, nil), make([]float64, 2*rows+columns)
		for row := range rows {
			a.Set(row, row, 1)
			a.Set(row, rows+row, -1)
			costs[row] = 10
		}
		s := New(costs[:rows])
		for j := 2 * rows; j < len(costs); j++ {
			c := &column{cost: 1 + rng.Float64()}
			for _, row := range rng.Perm(rows)[:1+rng.IntN(rows)] {
				c.entries = append(c.entries, Entry{row, rng.Float64()})
				a.Set(row, j, c.entries[len(c.entries)-1].Value)
			}
			costs[j] = c.cost
			s.add(c)
			if j%7 == 0 {
				s.Improve(work)
			}
		}
		s.Improve(work)
		want, _, err := lp.Simplex(costs, a, slices.Repeat([]float64{1}, rows), 1e-9, nil)
		if err != nil || math.Abs(s.Objective()-want) > 1e-4 {
			t.Fatalf("got %v, want %v (%v)", s.Objective(), want, err)
		}
	}
}
