// This is an example of a ringgroom plugin in Go: a greedy algorithm, restarted
// from random orders. It shows a typed option, the seed, streaming, the time
// limit and logging.
//
//	go build -o bin/ringgroom-plugin-restarts ./examples/go-plugin
//	ringgroom plan examples/metro.csv -g 16 --plugin-dir bin -a restarts --option tries=500
package main

import (
	"context"
	"math/rand/v2"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk"
)

func main() { sdk.Serve(restarts{}) }

type restarts struct{}

func (restarts) Describe() sdk.Description {
	return sdk.Description{
		Name:    "restarts",
		Summary: "put each set where it adds the least, from many random orders",
		// One try is quadratic, and is not interrupted.
		Accepts: sdk.Capabilities{Sizes: true, MaxCopies: 2000},
		Options: []sdk.Option{
			{Name: "tries", Summary: "orders to try when there is no time limit", Default: 100, Min: 1, Max: 1e6},
		},
	}
}

func (restarts) Solve(ctx context.Context, req *sdk.Request) (sdk.Result, error) {
	in := req.Instance
	rng := rand.New(rand.NewPCG(req.Seed, 0))
	copies := sdk.Expand(in)
	var best sdk.Result
	for try := 0; try == 0 || ctx.Err() == nil; try++ {
		rng.Shuffle(len(copies), func(i, j int) { copies[i], copies[j] = copies[j], copies[i] })
		groups := greedy(in, copies)
		if try == 0 || in.Better(in.Score(groups), in.Score(best.Groups)) {
			best = sdk.Result{Groups: groups}
			req.Improve(best) // the host keeps it, whatever happens next
			req.Log().Debug("improved", "try", try, "cost", in.Cost(groups))
		}
		// Use a time limit in full. Without one, do a fixed amount of work.
		if req.TimeLimit == 0 && try+1 >= req.Options.Int("tries") {
			break
		}
	}
	return best, nil
}

// A bin is a group in the making.
type bin struct {
	union map[int]bool
	load  int
}

// greedy puts each copy in turn in the group with room that shares the most
// elements with it, or in a new group if none shares any.
func greedy(in *ringmodel.Instance, copies []int) []ringmodel.Group {
	var bins []bin
	var parts [][]int
	for _, i := range copies {
		set := in.Sets[i]
		chosen, most := len(bins), 0
		for k, b := range bins {
			if b.load+set.Size <= in.G {
				if n := b.shares(set); n > most {
					chosen, most = k, n
				}
			}
		}
		if chosen == len(bins) {
			bins, parts = append(bins, bin{union: map[int]bool{}}), append(parts, nil)
		}
		for _, e := range set.Elements {
			bins[chosen].union[e] = true
		}
		bins[chosen].load += set.Size
		parts[chosen] = append(parts[chosen], i)
	}
	return sdk.Collect(parts)
}

func (b bin) shares(set ringmodel.Set) (n int) {
	for _, e := range set.Elements {
		if b.union[e] {
			n++
		}
	}
	return n
}
