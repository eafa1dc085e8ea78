package search

import (
	"context"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/plugins/search/internal/builder"
	"github.com/ringgroom/ringgroom/plugins/setcover"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk"
)

// build makes greedy solutions of ring traffic, and keeps the best. It takes more
// care over them if the first engine can only polish the result.
func (p *pass) build(ctx context.Context) {
	if tiled(p.Instance) {
		p.buildTiles(ctx)
		return
	}
	w, share, second := p.entire(p.current), buildShare, builder.Run
	if !p.engines[0].Describe().Takes(w.Window) || len(p.Sets) > maxSets {
		share = largeBuildShare
		// Taking the densest group of all first beats the builder's random
		// seeds about as often as not.
		if len(w.Elements) > coverElements && setcover.New().Describe().Accepts.Refusal(w.Instance) == "" {
			second = func(job *anneal.Job) groups { return p.cover(ctx, w.Instance, job) }
		}
	}
	p.round(ctx, []*task{p.building(w, builder.Run), p.building(w, second)}, share)
}

// building returns a task that makes a window's groups anew with some function.
func (p *pass) building(w window, solve func(*anneal.Job) groups) *task {
	return p.taskWithin(w, maker(solve, len(w.Start)), 1, len(w.Start))
}

// tiled reports whether an instance is huge, and its traffic matrix so dense that
// a small square of it holds good groups.
func tiled(in *ringmodel.Instance) bool {
	return len(in.Sets) >= tiledSets && in.Universe*in.Universe <= cellsPerSet*len(in.Sets) && allPairs(in)
}

// buildTiles builds the solution of nextFit anew, a run of its groups at a time.
// Each run is a square of the traffic matrix.
func (p *pass) buildTiles(ctx context.Context) {
	total := len(p.current.Groups)
	for left := total; left > 0 && ctx.Err() == nil; {
		// A round puts the groups that it makes before those that it leaves.
		var tasks []*task
		before, all := left, p.current.Groups
		for len(tasks) < tileJobs && left > 0 {
			var chosen []int
			for members := 0; members < tileMembers && left > 0; left-- {
				chosen = append(chosen, len(all)-left)
				members += len(all[len(all)-left])
			}
			tasks = append(tasks, p.building(p.window(p.current, chosen), builder.Run))
		}
		p.round(ctx, tasks, largeBuildShare*float64(before-left)/float64(total))
	}
}

// cover returns package setcover's answer, or nil.
func (p *pass) cover(ctx context.Context, in *ringmodel.Instance, job *anneal.Job) groups {
	if job.Time > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, coverOverrun*job.Time)
		defer cancel()
	}
	result, _ := p.ask(ctx, setcover.New(), &sdk.Request{Instance: in})
	return result.Groups
}
