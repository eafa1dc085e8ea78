package search

import (
	"context"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/plugins/search/internal/builder"
	"github.com/ringgroom/ringgroom/plugins/setcover"
	"github.com/ringgroom/ringgroom/sdk"
)

// coverFrom is the number of elements past which package setcover grows its
// groups, which is quick, rather than trying every subset.
const coverFrom = 25

// build makes greedy solutions, and starts this and every later pass from the
// best. It takes more care over them if annealing can only polish the result.
func (e *pass) build(ctx context.Context, small bool) {
	w := e.whole()
	share, makers := buildShare, []anneal.Engine{builder.Run, builder.Run}
	if !small {
		share = largeBuildShare
		// Taking the densest group of all first beats the builder's random
		// seeds about as often as not.
		plain := *w.in
		plain.MaxGroups = 0
		if plain.Universe > coverFrom && setcover.New().Describe().Accepts.Refusal(&plain) == "" {
			makers[1] = func(job *anneal.Job) groups { return cover(ctx, &sdk.Request{Instance: &plain}, job) }
		}
	}
	var tasks []*task
	for _, run := range makers {
		tasks = append(tasks, e.taskWithin(w, &engine{run: run, maxGroups: len(w.start)}, 1, len(w.start)))
	}
	e.round(ctx, tasks, share)
	e.first, e.built = e.current, true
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
