package setcover

import (
	"math"
	"slices"
)

// At level L the ascent weighs subsets by their ratio to the power 2^L.
const (
	firstLevel  = 6
	coarseLevel = 8
	finestLevel = 12
)

// An ascent raises the duals by gradient steps. The bound is their total over
// the highest ratio of any subset, and a power mean stands in for that maximum.
// Its gradient is natural: mix the best groups into a fractional solution,
// and raise the price of whatever that covers too little.
type ascent struct {
	*LP
	stride             []float64 // the scale of each row's steps
	momentum, variance []float64 // running means of the gradient and its square
	covered            []float64
	near               []candidate // the part of the pool that has any weight
}

// ascend improves the duals, level by level up to last. They are left feasible
// for the pool.
func (c *LP) ascend(duals []float64, last int) {
	rows := len(duals)
	a := &ascent{
		LP: c, stride: slices.Clone(duals), covered: make([]float64, rows),
		momentum: make([]float64, rows), variance: slices.Repeat([]float64{1}, rows),
	}
	for e, row := range c.elementRow {
		a.stride[row] += float64(c.Least[e]) / 3
	}
	a.stride[rows-1] = total(duals) / 20

	for level := firstLevel; level <= last; level++ {
		for i := range 3 {
			a.climb(duals, level)
			look := c.priceLocally
			if i == 0 && c.scanSteps < c.work.Left/8 {
				look = c.certify
			}
			if look(duals) == nil || c.work.Left <= 0 {
				return
			}
		}
		if level > coarseLevel && total(duals) < float64(c.Bound*(1<<level-10))/float64(int(1)<<level) {
			return // the finer levels gain less than that
		}
	}
}

// climb takes a few steps, over the subsets that are near the top at first.
func (a *ascent) climb(duals []float64, level int) {
	power := 1 << level
	a.near = a.near[:0]
	for _, s := range a.pool {
		a.near = append(a.near, candidate{Subset: s})
	}
	for step := 0; step < 8 && a.work.Spend(30*len(duals)); step++ {
		a.setPrices(duals)
		top := 1
		for i, s := range a.near {
			a.near[i].ratio = a.value(s.Subset) / s.Size()
			top = max(top, a.near[i].ratio)
		}
		if step == 0 {
			r := ranking{keep: 4 * len(duals), found: a.near}
			a.near = r.best()
			a.work.Spend(r.steps)
		}
		clear(a.covered)
		for _, s := range a.near {
			if s.ratio >= top-5*top/power {
				weight := float64(s.ratio) / float64(top)
				for range level {
					weight = float64(weight * weight)
				}
				a.addColumn(a.covered, s.Subset, weight/float64(s.Size()))
			}
		}
		scale(duals, float64(a.prices.unit)/float64(top))
		a.move(duals, min(0.015, 8/float64(power)))
	}
}

// move takes one step of Kingma and Ba's Adam. The constants are from trials.
func (a *ascent) move(duals []float64, length float64) {
	paid := 0.0
	for row, wanted := range a.rhs {
		a.covered[row] /= float64(wanted)
		paid += float64(a.covered[row] * duals[row])
	}
	if paid == 0 {
		return
	}
	enough := paid / total(duals)
	for row, covered := range a.covered {
		slope := max(-3, 1-covered/enough)
		a.momentum[row] += float64(0.15 * (slope - a.momentum[row]))
		a.variance[row] += float64(0.1 * (float64(slope*slope) - a.variance[row]))
		step := float64(length*a.stride[row]) * a.momentum[row] / (math.Sqrt(a.variance[row]) + 0.05)
		duals[row] = max(0, duals[row]+step)
	}
}
