// Package search is the default algorithm: it finds the cheapest solutions that
// it can, for any instance, by simulated annealing.
//
// It starts from the answer of package unrestricted and keeps only what is
// better, so that algorithm's guarantee carries over. The work is done in rounds
// of independent jobs, each of which anneals some or all of the groups with one
// of two engines: mover moves sets between groups, and placer moves elements and
// lets the sets follow. Ring traffic also gets a greedy start from builder,
// uniform traffic symmetric ones from cyclic, and tight limits help from ejector.
//
// Read driver.go first, and then pass.go, which lists the stages. features.go
// builds on them for instances with more than sizes, routes and limits.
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
