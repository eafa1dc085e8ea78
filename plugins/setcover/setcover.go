// Package setcover grooms by Chvátal's greedy rule for weighted set cover
// (Călinescu and Wan, section 6). Each step takes the group that covers the most
// new copies for each element of its union. The cost is at most 1 + ln g times
// the optimum.
//
// The paper lists all m^g groups. But the best of them is found among subsets
// of the elements: it is the S with the greatest
//
//	min(g, uncovered copies inside S) / |S|
//
// Up to 25 elements, a subset-sum transform finds that S exactly. With more, S
// is grown greedily and the result states no guarantee. Both ways stop after a
// fixed amount of work, and leave what is still uncovered to bin packing.
package setcover

import (
	"context"
	"math"

	"github.com/ringgroom/ringgroom/plugins/internal/pile"
	"github.com/ringgroom/ringgroom/sdk"
)

// New returns the algorithm.
func New() sdk.Algorithm { return algorithm{} }

type algorithm struct{}

func (algorithm) Describe() sdk.Description {
	return sdk.Description{
		Name:      "setcover",
		Summary:   "Greedy set cover over groups, for any g",
		Guarantee: "up to 25 elements, at most 1 + ln g times the optimum, or twice that if restricted",
		Accepts:   sdk.Capabilities{Restricted: true},
	}
}

func (algorithm) Solve(ctx context.Context, req *sdk.Request) (sdk.Result, error) {
	c := newCover(req.Instance)
	ratio := 0.0
	if c.universe <= maxExact && c.run(ctx, newTable(c)) {
		ratio = guarantee(c.g)
	} else if ctx.Err() == nil && !c.run(ctx, newGrower(c)) {
		req.Log().Info("out of work or time; packing the rest unsearched", "copies", c.left)
	}
	return pile.Finish(req.Instance, c.partition(), ratio), nil
}

// guarantee returns 1 + ln g, rounded up to four places so that it does not
// depend on how a machine rounds the logarithm.
func guarantee(g int) float64 {
	return (1e4 + math.Ceil(1e4*math.Log(float64(g)))) / 1e4
}
