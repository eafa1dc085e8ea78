// Package bound proves lower bounds on the cost of a Ring Grooming instance,
// and that its limits cannot be kept.
//
// [Quick] counts, and [Strong] adds a fixed amount of search. Both hold for
// every solution, with any choice of routes, moves and switching, and give the same
// answer on any machine. [Improve] goes on for as long as it is let.
// docs/bounds.md has the proofs. Every function needs a valid instance.
package bound

import (
	"context"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
)

// A Bound is a cost that no solution goes below.
type Bound struct {
	Value int
	// Argument names the simplest reasoning that proves Value, in words for a
	// report, such as "node count" or "set-cover LP".
	Argument string
}

// Quick returns the best bound that counting gives, in near-linear time.
func Quick(in *ringmodel.Instance) Bound {
	return newProver(in, relax.New(in)).best.bound()
}

// Strong returns a bound that is at least [Quick]'s. Its work is fixed by the
// instance: about a millisecond for a few elements, and about a second at
// most, beyond Quick's. If ctx ends first, it returns the best so far.
func Strong(ctx context.Context, in *ringmodel.Instance) Bound {
	pr := newProver(in, relax.New(in))
	pr.strong(ctx)
	return pr.best.bound()
}

// Improve does the work of [Strong], and then goes on, on one core, until ctx ends
// or its arguments can show no more. That may take longer than anyone will wait,
// so ctx should have a deadline. It calls report with Strong's bound and then with
// each higher one, and returns the last. How far it gets depends on the machine.
func Improve(ctx context.Context, in *ringmodel.Instance, report func(Bound)) Bound {
	pr := newProver(in, relax.New(in))
	pr.strong(ctx)
	report(pr.best.bound())
	pr.report = report
	pr.improve(ctx)
	return pr.best.bound()
}
