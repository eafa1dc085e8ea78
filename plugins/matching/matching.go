// Package matching grooms optimally when g is 2 (Călinescu and Wan, section 2).
//
// Two sets in one group save the elements that they share, so the best groups
// are a maximum-weight perfect matching. It has ⌈m/2⌉ groups, and so solves
// both variants.
package matching

import (
	"context"

	"github.com/ringgroom/ringgroom/plugins/internal/pile"
	"github.com/ringgroom/ringgroom/sdk"
)

// New returns the algorithm.
func New() sdk.Algorithm { return algorithm{} }

type algorithm struct{}

func (algorithm) Describe() sdk.Description {
	return sdk.Description{
		Name:      "matching",
		Summary:   "Maximum-weight matching, exact for g = 2",
		Guarantee: "optimal",
		Accepts:   sdk.Capabilities{Restricted: true, MinG: 2, MaxG: 2},
	}
}

func (algorithm) Solve(ctx context.Context, req *sdk.Request) (sdk.Result, error) {
	in := req.Instance
	pairs, cutShort := pile.Halve(ctx, pile.Singles(in.Pad()), req.Threads)
	result := sdk.Result{Groups: in.Unpad(pile.Groups(pairs))}
	if cutShort == nil {
		result.Ratio, result.LowerBound = 1, in.Cost(result.Groups)
	}
	return result, nil
}
