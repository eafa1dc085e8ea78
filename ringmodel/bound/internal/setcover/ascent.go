package setcover

import (
	"cmp"
	"math"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/pricing"
)

// At level L the ascent weighs subsets by their score to the power 2^L. These and the
// other constants are from trials on problems of 14 to 50 elements.
const (
	firstLevel  = 5
	coarseLevel = 8 // enough to start column generation from
	finestLevel = 12

	climbsPerLevel = 3 // each is followed by a search for more subsets
	scanShare      = 8 // the first is followed by a scan, if that takes less than this part of the work
	stepsPerClimb  = 8
	nearPerRow     = 4 // a climb looks at so many subsets for each row
	negligible     = 5 // a subset whose weight is below e^-negligible is left out

	// The steps are those of the Adam optimiser.
	longestStep, lengthAtLevel0 = 0.03, 8 // the length halves with each level
	momentumRate, varianceRate  = 0.15, 0.1
	leastDeviation              = 0.05
	steepestFall                = -3
)

// An ascent raises the duals of a [relaxedModel] by gradient steps. The bound is their
// total over the highest score of any subset, and a power mean stands in for that maximum.
// Its gradient is natural: mix the best groups into a fractional solution, and raise the
// price of whatever that covers too little.
type ascent struct {
	*solver
	level              int
	duals              []float64
	stride             []float64 // the scale of each row's steps
	momentum, variance []float64 // running means of the gradient and of its square
	covered            []float64 // what the fractional solution has in each row
}

func newAscent(s *solver, nd *node) *ascent {
	rows := len(s.rows)
	a := &ascent{
		solver: s, level: firstLevel, duals: nd.centre, stride: slices.Clone(nd.centre), covered: make([]float64, rows),
		momentum: make([]float64, rows), variance: slices.Repeat([]float64{1}, rows),
	}
	for _, c := range s.counts { // their duals start at 0, and so give no scale
		a.stride[c.row] = 1.0 / 3
		if c.family == opened {
			a.stride[c.row] = nd.estimate / float64(20*s.rows[c.row].rhs)
		}
	}
	return a
}

// ascend improves a node's centre, level by level up to last. Called again, it repeats
// the level at which it stopped.
func (a *ascent) ascend(nd *node, last int) {
	for ; ; a.level++ {
		for i := range climbsPerLevel {
			a.climb()
			e := thorough
			if i == 0 && a.scanSteps < a.work.Left/scanShare {
				e = exact
			}
			if a.reassess(nd, e); a.work.Left <= 0 {
				return
			}
		}
		promise := float64(nd.bound) * (2 * negligible) / float64(int(1)<<a.level) // what finer levels might gain
		if a.level == last || a.level > coarseLevel && nd.estimate+promise < float64(nd.bound) {
			return
		}
	}
}

// climb takes a few steps, over the subsets of the pool that score highest at first.
func (a *ascent) climb() {
	p, power := a.pricers[0], 1<<a.level
	near := make([]pricing.Candidate, len(p.Pool))
	for i, s := range p.Pool {
		near[i].Elements = s
	}
	for step := 0; step < stepsPerClimb && a.work.Spend(30*len(a.rows)); step++ {
		a.round(a.duals)
		a.reprice(0, priceUnit)
		top := 1
		for i, c := range near {
			near[i].Score = p.Value(c.Elements) / c.Elements.Size()
			top = max(top, near[i].Score)
		}
		if step == 0 {
			slices.SortStableFunc(near, func(a, b pricing.Candidate) int { return cmp.Compare(b.Score, a.Score) })
			a.work.Spend(100 * len(near))
			near = near[:min(len(near), nearPerRow*len(a.rows))]
		}
		clear(a.covered)
		for _, c := range near {
			if c.Score >= top-negligible*top/power {
				weight := float64(c.Score) / float64(top)
				for range a.level {
					weight = float64(weight * weight)
				}
				a.accumulate(a.covered, group{a.classes[0], c.Elements}, weight/float64(c.Elements.Size()))
			}
		}
		scale(a.duals, priceUnit/float64(top))
		a.move(min(longestStep, lengthAtLevel0/float64(power)))
	}
}

// move takes one step. A row's slope is how far it is covered less than the mean row.
func (a *ascent) move(length float64) {
	paid, total := 0.0, 0.0
	for i, r := range a.rows {
		paid += float64(float64(a.covered[i]*r.scale) * a.duals[i])
		total += float64(float64(float64(r.rhs)*r.scale) * a.duals[i])
	}
	for i := 0; i < len(a.rows) && paid > 0; i++ {
		slope := max(steepestFall, 1-a.covered[i]/float64(a.rows[i].rhs)/(paid/total))
		a.momentum[i] += float64(momentumRate * (slope - a.momentum[i]))
		a.variance[i] += float64(varianceRate * (float64(slope*slope) - a.variance[i]))
		step := float64(length*a.stride[i]) * a.momentum[i] / (math.Sqrt(a.variance[i]) + leastDeviation)
		a.duals[i] = max(0, a.duals[i]+step)
	}
}
