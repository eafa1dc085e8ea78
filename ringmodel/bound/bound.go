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
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/counting"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/exhaustive"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/setcover"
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
	return quick(relax.New(in)).bound()
}

// Strong returns a bound that is at least [Quick]'s. Its work is fixed by the
// instance: about a millisecond for a few elements, and about 0.3 s at most,
// beyond Quick's. If ctx ends first, it returns the best so far.
func Strong(ctx context.Context, in *ringmodel.Instance) Bound {
	work := relax.NewMeter(strongSteps, func(int) bool { return ctx.Err() != nil })
	return strong(relax.New(in), work).bound()
}

// strongSteps is the work of [Strong], which the components share.
const strongSteps = 200_000_000

func quick(p *relax.Problem) proof {
	var total proof
	for _, part := range p.Components() {
		total.add(count(part))
	}
	return total
}

func strong(p *relax.Problem, work *relax.Meter) proof {
	var total proof
	for _, part := range p.Components() {
		best := count(part)
		if len(part.Demands) > 1 && work.Left > 0 {
			if !part.Routed {
				best.raise(counting.Overlap(part, work), byOverlap)
			}
			lp := setcover.Solve(part, best.value, work)
			if lp != nil {
				best.raise(lp.Bound, bySetCover)
			}
			best.raise(exhaustive.Bound(part, best.value, lp, work), byLayouts)
		}
		total.add(best)
	}
	return total
}

// count applies every counting argument to a connected problem.
func count(p *relax.Problem) proof {
	best := proof{counting.Nodes(p), byNodeCount}
	if len(p.Demands) == 1 {
		return best
	}
	best.raise(counting.Tree(p), byComponents)
	if p.Routed {
		best.raise(counting.Spans(p), bySpans)
	} else {
		best.raise(counting.Density(p), byDensity)
	}
	return best
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }
