// Package bound proves lower bounds on the cost of a Ring Grooming instance,
// and that its limits cannot be kept.
//
// [Quick] counts, and [Strong] adds a fixed amount of search. Both hold for
// every solution, with any choice of routes, and give the same answer on any
// machine. docs/bounds.md has the proofs. Every function needs a valid instance.
package bound

import (
	"context"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// A Bound is a cost that no solution goes below.
type Bound struct {
	Value int
	// Argument names the simplest reasoning that proves Value, in words for a
	// report, such as "node count" or "set-cover LP".
	Argument string
}

// An argument is a way to prove a bound. Later ones are harder to follow.
type argument int

const (
	byNodeCount argument = iota
	byComponents
	byDensity
	bySpans
	byOverlap
	bySetCover
	byLayouts
)

var argumentNames = [...]string{
	byNodeCount:  "node count",
	byComponents: "connected components",
	byDensity:    "density",
	bySpans:      "span capacity",
	byOverlap:    "overlap",
	bySetCover:   "set-cover LP",
	byLayouts:    "exhaustive search",
}

// A proof is a bound with its argument.
type proof struct {
	value int
	by    argument
}

// raise takes the value if it is stronger.
func (p *proof) raise(value int, by argument) {
	if value > p.value {
		*p = proof{value, by}
	}
}

// add joins the proof for another component, whose cost is separate.
func (p *proof) add(q proof) {
	*p = proof{p.value + q.value, max(p.by, q.by)}
}

func (p proof) bound() Bound { return Bound{p.value, argumentNames[p.by]} }

// Quick returns the best bound that counting gives, in near-linear time.
func Quick(in *ringmodel.Instance) Bound {
	return newProblem(in).quick().bound()
}

// Strong returns a bound that is at least [Quick]'s. Its work is fixed by the
// instance: about a millisecond for a few elements, and about 0.3 s at most,
// beyond Quick's. If ctx ends first, it returns the best so far.
func Strong(ctx context.Context, in *ringmodel.Instance) Bound {
	work := &meter{left: strongSteps, stopped: func(int) bool { return ctx.Err() != nil }}
	return newProblem(in).strong(work).bound()
}

// strongSteps is the work of [Strong], which the components share.
const strongSteps = 200_000_000

func (p *problem) quick() proof {
	var total proof
	for _, part := range p.components() {
		total.add(part.count())
	}
	return total
}

func (p *problem) strong(work *meter) proof {
	var total proof
	for _, part := range p.components() {
		best := part.count()
		if len(part.demands) > 1 && work.left > 0 {
			if !part.routed {
				best.raise(part.overlapBound(work), byOverlap)
			}
			lp := part.setCover(best.value, work)
			if lp != nil {
				best.raise(lp.bound, bySetCover)
			}
			best.raise(part.exhaust(best.value, lp, work), byLayouts)
		}
		total.add(best)
	}
	return total
}

// count applies every counting argument to a connected problem.
func (p *problem) count() proof {
	best := proof{sum(p.least), byNodeCount}
	if len(p.demands) == 1 {
		return best
	}
	// Groups that cover a connected problem overlap at least as a tree does.
	best.raise(p.n+max(p.fewest(), ceilDiv(p.n-1, max(1, p.width-1)))-1, byComponents)
	if p.routed {
		best.raise(p.spanBound(), bySpans)
	} else {
		best.raise(cheapestCover(p.capacities(), p.load), byDensity)
		best.raise(p.pairBound(), byDensity)
	}
	return best
}

func sum(values []int) int {
	total := 0
	for _, v := range values {
		total += v
	}
	return total
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }
