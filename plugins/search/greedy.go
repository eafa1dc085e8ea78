package search

import (
	"context"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/plugins/search/internal/builder"
	"github.com/ringgroom/ringgroom/plugins/setcover"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk"
)

// coverFrom is the number of elements past which package setcover grows its
// groups, which is quick, rather than trying every subset.
const coverFrom = 25

// build makes greedy solutions, and keeps the best.
// It takes more care over them if annealing can only polish the result.
func (e *pass) build(ctx context.Context, small bool) {
	w := e.whole()
	share, makers := buildShare, []anneal.Engine{builder.Run, builder.Run}
	if !small {
		share = largeBuildShare
		// Taking the densest group of all first beats the builder's random
		// seeds about as often as not.
		plain := *w.in
		if plain.Universe > coverFrom && setcover.New().Describe().Accepts.Refusal(&plain) == "" {
			makers[1] = func(job *anneal.Job) groups { return cover(ctx, &sdk.Request{Instance: &plain}, job) }
		}
	}
	var tasks []*task
	for _, run := range makers {
		tasks = append(tasks, e.taskWithin(w, &engine{run: run, maxGroups: len(w.start)}, 1, len(w.start)))
	}
	e.round(ctx, tasks, share)
}

const (
	// tiledSets is the number of sets from which packages unrestricted and
	// setcover are too slow for what they gain over building tile by tile.
	tiledSets = 200_000
	// tileMembers is the size of a tile, and tileJobs the tiles of one round.
	tileMembers, tileJobs = 1 << 14, 16
)

// tiled reports whether an instance is huge, and its traffic matrix so dense that
// a small square of it holds good groups.
func tiled(in *ringmodel.Instance) bool {
	return len(in.Sets) >= tiledSets && in.Universe*in.Universe <= 128*len(in.Sets) && allPairs(in)
}

// buildTiles builds the solution of nextFit anew, a run of its groups at a time.
// Each run is a square of the traffic matrix.
func (e *pass) buildTiles(ctx context.Context) {
	total := len(e.current.groups)
	for left := total; left > 0 && ctx.Err() == nil; {
		// A round puts the groups that it makes before those that it leaves.
		var tasks []*task
		before, all := left, e.current.groups
		for len(tasks) < tileJobs && left > 0 {
			var chosen []int
			for members := 0; members < tileMembers && left > 0; left-- {
				chosen = append(chosen, len(all)-left)
				members += len(all[len(all)-left])
			}
			tasks = append(tasks, e.taskWithin(newWindow(e.in, all, chosen), &engine{run: builder.Run, maxGroups: len(chosen)}, 1, len(chosen)))
		}
		e.round(ctx, tasks, largeBuildShare*float64(before-left)/float64(total))
	}
}

// cover returns package setcover's answer, or nil. Against the clock it may
// overrun the job threefold, as a start cut short is worth little.
func cover(ctx context.Context, req *sdk.Request, job *anneal.Job) groups {
	if job.Time > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, 3*job.Time)
		defer cancel()
	}
	result, err := setcover.New().Solve(ctx, req)
	if err != nil {
		return nil
	}
	return result.Groups
}
