package lp

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	gonum "gonum.org/v1/gonum/optimize/convex/lp"
)

// optimumByGonum solves the program afresh, with each bound as an inequality.
func optimumByGonum(t *testing.T, p *Program) (optimum float64, feasible bool) {
	t.Helper()
	n := len(p.variables) - len(p.rows)
	var costs, factors, limits []float64
	for v, variable := range p.variables {
		terms := []Term{{v, 1}}
		if v < n {
			costs = append(costs, variable.cost)
		} else {
			terms = p.rows[v-n].terms
		}
		above, below := make([]float64, n), make([]float64, n)
		for _, term := range terms {
			above[term.Variable], below[term.Variable] = term.Factor, -term.Factor
		}
		// Gonum's method can cycle where bounds meet, so they are kept a little apart.
		apart := 1e-7 * (1 + float64(v)/7)
		factors, limits = slices.Concat(factors, above, below), append(limits, variable.high+apart, apart-variable.low)
	}
	c, a, b := gonum.Convert(costs, mat.NewDense(len(limits), n, factors), limits, nil, nil)
	optimum, _, err := gonum.Simplex(c, a, b, 1e-10, nil)
	return optimum, err == nil
}

func TestSolveAgreesWithGonumAsBoundsAndRowsChange(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	statuses := map[Status]int{}
	for range 100 {
		var p Program
		n := 3 + rng.IntN(5)
		for range n {
			p.AddVariable(0, float64(rng.IntN(8)), float64(rng.IntN(9)-3))
		}
		for round := range 12 {
			if round%3 == 0 {
				var terms []Term
				for _, v := range rng.Perm(n)[:3] {
					terms = append(terms, Term{v, float64(rng.IntN(6) - 1)})
				}
				low := float64(rng.IntN(10))
				p.AddRow(terms, low, low+float64(rng.IntN(20)))
			}
			v := rng.IntN(n)
			p.SetBounds(v, float64(rng.IntN(2)), float64(rng.IntN(12)))

			status := p.Solve(func(int) bool { return true })
			statuses[status]++
			cost := 0.0
			for v := range n {
				cost += p.Value(v) * p.variables[v].cost
			}
			want, feasible := optimumByGonum(t, &p)
			if status == Unknown || feasible != (status == Feasible) || feasible && math.Abs(cost-want) > 1e-3 {
				t.Fatalf("got status %v and cost %v, want %v (%t) for %+v", status, cost, want, feasible, p.rows)
			}
		}
	}
	if min(statuses[Feasible], statuses[Infeasible]) < 200 {
		t.Errorf("the cases are one-sided: %v", statuses)
	}
}

// However wrong the tableau, a feasible program is never called infeasible.
func TestAFalseTableauGivesNoCertificate(t *testing.T) {
	var p Program
	x := p.AddVariable(0, 10, 1)
	p.AddRow([]Term{{x, 1}}, 5, math.Inf(1))
	p.tableau[0][0] = 0.1
	if status := p.Solve(func(int) bool { return true }); status != Feasible || p.Value(x) != 5 {
		t.Errorf("got status %v with x = %v", status, p.Value(x))
	}
}
