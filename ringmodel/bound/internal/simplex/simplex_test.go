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
		s := new(LP)
		for row := range rows {
			s.AddRow(1, false, 10, nil)
			a.Set(row, row, 1)
			a.Set(row, rows+row, -1)
			costs[row] = 10
		}
		for j := 2 * rows; j < len(costs); j++ {
			c := &column{cost: 1 + rng.Float64()}
			for _, row := range rng.Perm(rows)[:1+rng.IntN(rows)] {
				c.entries = append(c.entries, Entry{row, rng.Float64()})
				a.Set(row, j, c.entries[len(c.entries)-1].Value)
			}
			costs[j] = c.cost
			s.AddColumn(c.cost, c.entries, j, math.Inf(1))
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

// Rows are added to clones, one at a time, as branching does.
func TestAddedRowsAgreeWithGonum(t *testing.T) {
	const columns, penalty = 20, 50
	rng := rand.New(rand.NewPCG(3, 3))
	work := relax.NewMeter(1<<60, nil)
	for range 100 {
		rows := 2 + rng.IntN(8)
		a, costs, rhs := mat.NewDense(rows, columns+2*rows, nil), make([]float64, columns+2*rows), make([]float64, rows)
		s := new(LP)
		for j := range columns {
			costs[j] = 1 + rng.Float64()
			s.AddColumn(costs[j], nil, j, math.Inf(1))
		}
		for row := range rows {
			sign, exact := float64(1-2*rng.IntN(2)), rng.IntN(4) == 0
			for j := range columns {
				a.Set(row, j, sign*float64(rng.IntN(2)|(1-min(row, 1)))*rng.Float64())
			}
			a.Set(row, columns+row, 1)
			a.Set(row, columns+rows+row, -1)
			rhs[row], costs[columns+row] = sign*(1+rng.Float64()), penalty
			if exact {
				costs[columns+rows+row] = penalty
			}
			parent, before := s, s.Objective()
			s = s.Clone()
			s.AddRow(rhs[row], exact, penalty, func(tag any) float64 { return a.At(row, tag.(int)) })
			s.Improve(work)
			parent.Improve(work)
			if parent.Objective() != before {
				t.Fatal("a clone changed its parent")
			}
		}
		want, _, err := lp.Simplex(costs, a, rhs, 1e-9, nil)
		if err != nil || math.Abs(s.Objective()-want) > 1e-4 {
			t.Fatalf("got %v, want %v (%v)", s.Objective(), want, err)
		}
	}
}
