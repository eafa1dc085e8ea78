package lp

import (
	"math"
	"slices"
)

const (
	// tolerance is how far a value may lie outside its bounds.
	tolerance = 1e-7
	// smallestPivot is the least entry of the tableau that is not taken for zero.
	smallestPivot = 1e-8
	// mostPivots is how many the tableau may take before it is built afresh, to
	// shed its rounding errors. It also ends a solve that cycles.
	mostPivots = 5000
)

// addColumn makes a variable nonbasic, unless it is a constant.
func (p *Program) addColumn(variable int) {
	v := &p.variables[variable]
	v.value = v.least
	if v.least != v.most {
		p.nonbasic, p.reducedCosts = append(p.nonbasic, variable), append(p.reducedCosts, v.cost)
	}
}

// addToTableau makes a row's variable basic.
func (p *Program) addToTableau(r row) {
	factors, value := make([]float64, len(p.variables)), 0.0
	for _, t := range r.terms {
		factors[t.Variable] += t.Factor
		value += float64(t.Factor * p.variables[t.Variable].value)
	}
	entries := make([]float64, len(p.nonbasic))
	for j, v := range p.nonbasic {
		entries[j] = factors[v]
	}
	for i, v := range p.basic {
		if factors[v] != 0 {
			addMultiple(entries, factors[v], p.tableau[i])
		}
	}
	p.variables[r.variable].value = value
	p.tableau, p.basic = append(p.tableau, entries), append(p.basic, r.variable)
}

// rebuild goes back to the basis of the rows' own variables.
func (p *Program) rebuild() {
	p.tableau, p.basic, p.nonbasic, p.reducedCosts, p.pivots = nil, nil, nil, nil, 0
	for v := range len(p.variables) - len(p.rows) {
		p.addColumn(v)
	}
	for _, r := range p.rows {
		p.addToTableau(r)
	}
}

// addMultiple adds factor times b to a.
func addMultiple(a []float64, factor float64, b []float64) {
	b = b[:len(a)]
	for j := range a {
		a[j] += float64(factor * b[j])
	}
}

// iterate is the dual simplex method. Every variable has two bounds, so any basis
// is dual feasible once each nonbasic variable is at the bound that its reduced
// cost favours.
func (p *Program) iterate(spend func(int) bool) Status {
	steps := 3 * len(p.nonbasic)
	for j, variable := range p.nonbasic {
		v := &p.variables[variable]
		target := v.low
		if cost := p.reducedCosts[j]; cost < -smallestPivot || cost < smallestPivot && v.value >= v.high {
			target = v.high
		}
		if target != v.value {
			p.move(j, target)
			steps += 2 * len(p.basic)
		}
	}
	for spend(steps) && p.pivots < mostPivots {
		i, hopeless := p.leavingRow(spend)
		switch {
		case i < 0:
			return Feasible
		case hopeless && p.certify(i, spend):
			return Infeasible
		case hopeless:
			return Unknown
		}
		j := p.enteringColumn(i)
		steps = 10*len(p.nonbasic) + p.pivot(i, j)
	}
	return Unknown
}

// move gives the j-th nonbasic variable a new value, which the basic ones follow.
func (p *Program) move(j int, value float64) {
	v := &p.variables[p.nonbasic[j]]
	change := value - v.value
	v.value = value
	for i, variable := range p.basic {
		p.variables[variable].value += float64(change * p.tableau[i][j])
	}
}

// violation returns what the i-th basic variable must gain to be within its bounds.
func (p *Program) violation(i int) float64 {
	v := &p.variables[p.basic[i]]
	return min(max(v.value, v.low), v.high) - v.value
}

// help returns how much of a violation the j-th nonbasic variable would mend by
// going to its other bound, given its entry in the row times the violation's sign.
func (p *Program) help(j int, entry float64) float64 {
	v := &p.variables[p.nonbasic[j]]
	switch {
	case entry > smallestPivot:
		return float64(entry * (v.high - v.value))
	case entry < -smallestPivot:
		return float64(entry * (v.low - v.value))
	}
	return 0
}

// leavingRow returns the row that is most violated for its norm, as in steepest
// edge pricing, or -1 if none is. A row is hopeless, and comes first, if all the
// nonbasic variables together cannot mend it.
func (p *Program) leavingRow(spend func(int) bool) (leaving int, hopeless bool) {
	leaving = -1
	steepest, steps := 0.0, 3*len(p.basic)
	for i, entries := range p.tableau {
		violation := p.violation(i)
		if math.Abs(violation) <= tolerance {
			continue
		}
		sign, help, norm := math.Copysign(1, violation), 0.0, 0.0
		for j, entry := range entries {
			if entry == 0 {
				continue
			}
			if h := p.help(j, sign*entry); h > 0 {
				help, norm = help+h, norm+float64(entry*entry)
			}
		}
		steps += 2 * len(entries)
		if help < math.Abs(violation)-tolerance {
			leaving, hopeless = i, true
			break
		}
		if steepness := violation * violation / norm; steepness > steepest {
			leaving, steepest = i, steepness
		}
	}
	spend(steps)
	return leaving, hopeless
}

// A candidate is a nonbasic variable that could mend a violated row.
type candidate struct {
	column      int
	ratio, help float64
}

// enteringColumn is the bound-flipping ratio test: in order of reduced cost per
// unit of help, variables go to their other bound until one is enough to mend
// row i, and that one enters the basis.
func (p *Program) enteringColumn(i int) int {
	violation, entries := p.violation(i), p.tableau[i]
	sign, left := math.Copysign(1, violation), math.Abs(violation)
	p.candidates = p.candidates[:0]
	for j, entry := range entries {
		if help := p.help(j, sign*entry); help > 0 {
			// The margin lets the larger pivot win among ratios that are nearly equal.
			p.candidates = append(p.candidates, candidate{j, (math.Abs(p.reducedCosts[j]) + smallestPivot) / math.Abs(entry), help})
		}
	}
	for {
		first := 0
		for n, c := range p.candidates {
			if c.ratio < p.candidates[first].ratio {
				first = n
			}
		}
		c := p.candidates[first]
		if c.help >= left-tolerance || len(p.candidates) == 1 {
			return c.column
		}
		left -= c.help
		if v := &p.variables[p.nonbasic[c.column]]; sign*entries[c.column] > 0 {
			p.move(c.column, v.high)
		} else {
			p.move(c.column, v.low)
		}
		p.candidates = slices.Delete(p.candidates, first, first+1)
	}
}

// pivot brings the i-th basic variable to its bound and exchanges it with the j-th
// nonbasic one. It returns its steps.
func (p *Program) pivot(i, j int) (steps int) {
	entries, leaving := p.tableau[i], &p.variables[p.basic[i]]
	bound := min(max(leaving.value, leaving.low), leaving.high)
	p.move(j, p.variables[p.nonbasic[j]].value+(bound-leaving.value)/entries[j])
	leaving.value = bound

	inverse := 1 / entries[j]
	p.support = p.support[:0]
	entries[j] = -1
	for n, entry := range entries {
		if math.Abs(entry) < 1e-12 {
			entries[n] = 0
			continue
		}
		entries[n] = -entry * inverse
		p.support = append(p.support, n)
	}
	substitute := func(other []float64) {
		factor := other[j]
		if factor == 0 {
			return
		}
		other[j] = 0
		for _, n := range p.support {
			other[n] += float64(factor * entries[n])
		}
		steps += len(p.support)
	}
	for n, other := range p.tableau {
		if n != i {
			substitute(other)
		}
	}
	substitute(p.reducedCosts)
	p.basic[i], p.nonbasic[j] = p.nonbasic[j], p.basic[i]
	p.pivots++
	return steps + 6*len(p.basic)
}
