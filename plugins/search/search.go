// Package search is the default algorithm: it finds the cheapest solutions that
// it can, for any instance, by simulated annealing.
//
// The work is done in rounds of independent jobs, each of which has an engine anneal
// a window: some or all of the groups. There are three, behind one interface.
// Package placer moves elements and lets the sets follow, mover moves sets between
// groups, and regroom is like placer but slower, and takes every feature.
//
// An instance with only sizes, routes and limits starts from the answer of package
// unrestricted and keeps only what is better, so that algorithm's guarantee carries
// over. Any other starts from cheapest insertion, and from simpler instances.
//
// Read driver.go first, and then pass.go, which lists the stages. To add a feature
// of the model, teach it to packages insert and regroom and name it in capabilities:
// an engine is never given a feature that its description lacks.
//
// Jobs are drawn, and their results taken, in an order that depends on the seed
// alone, so threads change only the time. docs/search.md has the measurements.
package search

import (
	"context"

	"github.com/ringgroom/ringgroom/sdk"
)

// New returns the algorithm.
func New() sdk.Algorithm { return algorithm{} }

type algorithm struct{}

func (algorithm) Describe() sdk.Description {
	return sdk.Description{
		Name:      "search",
		Summary:   "Annealing over ADMs, routes and slots together: the fewest ADMs",
		Guarantee: "never worse than unrestricted, unless time is short or the ring is huge",
		Accepts:   capabilities,
		Options: []sdk.Option{{
			Name: "effort", Summary: "Multiplies the fixed work of a run without a time limit",
			Default: 1.0, Min: 0.001, Max: 10000,
		}},
	}
}

func (algorithm) Solve(ctx context.Context, req *sdk.Request) (sdk.Result, error) {
	return solve(ctx, req)
}
