// Package iterative grooms by iterative matching, when g is a power of two
// (Călinescu and Wan, section 5).
//
// Empty sets pad the instance to whole groups. Then each of log₂ g rounds
// merges the groups two by two, along a maximum-weight perfect matching in which
// a pair weighs the elements that its unions share.
package iterative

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
		Name:      "iterative",
		Summary:   "Rounds of perfect matching, for a g that is a power of two",
		Guarantee: "at most 1.5 times the optimum at g = 4, 2.5 at g = 8, and g/2 beyond",
		Accepts:   sdk.Capabilities{Restricted: true, PowerOfTwo: true},
	}
}

func (algorithm) Solve(ctx context.Context, req *sdk.Request) (sdk.Result, error) {
	in := req.Instance
	piles, ratio := pile.Singles(in.Pad()), guarantee(in.G)
	for load := 1; load < in.G; load *= 2 {
		var cutShort error
		piles, cutShort = pile.Halve(ctx, piles, req.Threads)
		if cutShort != nil {
			ratio = 0
		}
	}
	return sdk.Result{Groups: in.Unpad(pile.Groups(piles)), Ratio: ratio}, nil
}

// guarantee returns the ratio that the paper proves. Beyond 8, g/4 + 1/2 is
// only its conjecture.
func guarantee(g int) float64 {
	if g <= 8 {
		return max(1, float64(g+2)/4)
	}
	return float64(g / 2)
}
