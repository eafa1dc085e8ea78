package lp

import (
	"math"
	"slices"
)

// mostCertificates is how many are remembered. One that refuted some bounds often
// refutes the next, at a small part of the cost of a pivot.
const mostCertificates = 24

// A certificate is a sum of terms that is zero wherever the rows hold, being a
// combination of them. By Farkas' lemma, bounds are infeasible exactly if some
// such sum is positive all over their box.
type certificate struct {
	terms  []Term
	margin float64 // far more than rounding can add to the sum
}

// refutes reports whether a certificate shows the present bounds to be infeasible.
func (p *Program) refutes(c certificate) bool {
	least := 0.0
	for _, t := range c.terms {
		if v := &p.variables[t.Variable]; t.Factor > 0 {
			least += float64(t.Factor * v.low)
		} else {
			least += float64(t.Factor * v.high)
		}
	}
	return least > c.margin
}

// refutedBefore reports whether a remembered certificate refutes the bounds.
func (p *Program) refutedBefore(spend func(int) bool) bool {
	for n, c := range p.certificates {
		spend(2 * len(c.terms))
		if p.refutes(c) {
			copy(p.certificates[1:n+1], p.certificates)
			p.certificates[0] = c
			return true
		}
	}
	return false
}

// certify reports whether row i of the tableau leads to a certificate that
// refutes the bounds, and if so remembers it. Only the multipliers come from the
// tableau, so an error there can fail a certificate but not falsify it.
func (p *Program) certify(i int, spend func(int) bool) bool {
	sign := math.Copysign(1, p.violation(i))
	multipliers := make([]float64, len(p.variables))
	multipliers[p.basic[i]] = sign
	for j, entry := range p.tableau[i] {
		multipliers[p.nonbasic[j]] = -sign * entry
	}

	var c certificate
	factors, steps := make([]float64, len(p.variables)), 10*len(p.variables)
	for _, r := range p.rows {
		multiplier := multipliers[r.variable]
		if math.Abs(multiplier) < 1e-12 {
			continue
		}
		factors[r.variable] = multiplier
		for _, t := range r.terms {
			factors[t.Variable] -= float64(multiplier * t.Factor)
		}
		c.margin += float64(1e-11 * math.Abs(multiplier) * (r.magnitude + 1))
		steps += 2 * len(r.terms)
	}
	for v, factor := range factors {
		if factor != 0 {
			c.terms = append(c.terms, Term{v, factor})
		}
	}
	spend(steps)
	if !p.refutes(c) {
		return false
	}
	p.certificates = slices.Insert(p.certificates[:min(len(p.certificates), mostCertificates-1)], 0, c)
	return true
}
