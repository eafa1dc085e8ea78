// Package lp decides small linear programs whose bounds change from one solve to
// the next, as they do in branch and bound.
//
// It is the dual simplex method for bounded variables on a dense tableau, which
// each solve takes over from the last. That, and a result that is the same on
// every machine, are what gonum's lp.Simplex lacks. Rounding cannot make it call a
// feasible program infeasible: that answer needs a Farkas certificate, checked
// against the rows as they were given.
package lp

import "math"

// A Status is the outcome of a solve.
type Status int

// The outcomes.
const (
	Unknown Status = iota // the steps ran out, or rounding got in the way
	Feasible
	Infeasible
)

// A Term is a multiple of a variable.
type Term struct {
	Variable int
	Factor   float64
}

// A Program minimises a linear cost over bounded variables. A row is a variable
// too: one that equals a sum of terms. The zero value has no variables.
type Program struct {
	variables []variable
	rows      []row
	crossed   int // the variables whose low bound is above the high

	// tableau[i][j] is the change in basic[i] for a unit change in nonbasic[j].
	tableau         [][]float64
	basic, nonbasic []int
	reducedCosts    []float64 // by position in nonbasic
	pivots          int       // since the tableau was last built from the rows

	certificates []certificate // the most recently useful first
	candidates   []candidate   // scratch for the ratio test
	support      []int         // scratch for the columns in which a pivot row is not zero
}

type variable struct {
	least, most float64 // the widest that its bounds can be
	low, high   float64 // its bounds at present
	value, cost float64
}

type row struct {
	variable  int
	terms     []Term
	magnitude float64 // the most that its terms add up to without their signs
}

// AddVariable adds a variable that is never negative, and returns its number,
// counting from 0. Every variable must be added before any row.
func (p *Program) AddVariable(least, most, cost float64) int {
	v := len(p.variables)
	p.variables = append(p.variables, variable{least: least, most: most, low: least, high: most, cost: cost})
	p.addColumn(v)
	return v
}

// AddRow adds a variable that is the sum of some terms, which are not rows, and
// returns its number. Either bound may be infinite. A row may come between solves.
func (p *Program) AddRow(terms []Term, low, high float64) int {
	r := row{variable: len(p.variables), terms: terms}
	for _, t := range terms {
		r.magnitude += float64(math.Abs(t.Factor) * p.variables[t.Variable].most)
	}
	// The sum can never reach these bounds, which keep every variable boxed.
	p.variables = append(p.variables, variable{least: -r.magnitude - 1, most: r.magnitude + 1})
	p.rows = append(p.rows, r)
	p.SetBounds(r.variable, low, high)
	p.addToTableau(r)
	return r.variable
}

// Redundant reports whether a row would hold whatever its variables were.
func (p *Program) Redundant(terms []Term, low, high float64) bool {
	var least, most float64
	for _, t := range terms {
		v := &p.variables[t.Variable]
		a, b := float64(t.Factor*v.least), float64(t.Factor*v.most)
		least, most = least+min(a, b), most+max(a, b)
	}
	return low <= least && most <= high
}

// SetBounds sets a variable's bounds, within those that it was added with. If
// they cross, the program is infeasible.
func (p *Program) SetBounds(variable int, low, high float64) {
	v := &p.variables[variable]
	if v.low > v.high {
		p.crossed--
	}
	v.low, v.high = max(low, v.least), min(high, v.most)
	if v.low > v.high {
		p.crossed++
	}
}

// Bounds returns a variable's bounds.
func (p *Program) Bounds(variable int) (low, high float64) {
	return p.variables[variable].low, p.variables[variable].high
}

// Value returns a variable's value in the optimum, after a solve that was [Feasible].
func (p *Program) Value(variable int) float64 { return p.variables[variable].value }

// Solve finds an optimum within the present bounds, or proves that there is none.
// It tells spend of its steps, of about a nanosecond each, and gives up when spend
// returns false.
func (p *Program) Solve(spend func(steps int) bool) Status {
	if p.crossed > 0 || p.refutedBefore(spend) {
		return Infeasible
	}
	if p.pivots < mostPivots {
		if status := p.iterate(spend); status != Unknown || !spend(0) {
			return status
		}
	}
	spend(len(p.basic) * len(p.nonbasic))
	p.rebuild()
	return p.iterate(spend)
}
