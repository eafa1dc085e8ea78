package search

import (
	"context"

	"github.com/ringgroom/ringgroom/plugins/unrestricted"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/sdk"
)

// start offers the incumbent the answer that the host would get from package
// unrestricted. It returns that answer for the free instance, which is the
// request's without any limit on groups, with the guarantee that holds for it.
func start(ctx context.Context, req *sdk.Request, free *ringmodel.Instance, best *incumbent) (first solution, ratio float64, ok bool) {
	in := req.Instance
	plain := *free
	var circles *ring.Circles
	if in.Routed() {
		circles = ring.Chain(free)
		plain = *circles.Instance
	}
	plain.MaxElements = 0
	if req.TimeLimit > 0 {
		// Annealing makes better use of the time than exact matching does.
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, req.TimeLimit/3)
		defer cancel()
	}
	finish := func(result sdk.Result) (solution, float64) {
		found := result.Groups
		if in.MaxElements > 0 {
			found = narrow(&plain, found, in.MaxElements)
		}
		if circles != nil {
			found = circles.Route(found)
		}
		if circles != nil || len(found) != len(result.Groups) {
			result.Ratio = 0
		}
		return scored(in, found), result.Ratio
	}
	offer := func(s solution, ratio float64) {
		if best.excess(s.score) > 0 {
			ratio = 0
		}
		best.offer(s, ratio)
	}

	result, err := unrestricted.New().Solve(ctx, &sdk.Request{Instance: &plain, Seed: req.Seed, Threads: req.Threads})
	if err != nil {
		return solution{}, 0, false
	}
	first, ratio = finish(result)
	if in.Restricted {
		plain.Restricted = true
		restricted := sdk.Result{Groups: plain.Restrict(result.Groups)}
		if len(in.Sets) < hugeSets {
			restricted, err = unrestricted.New().Solve(ctx, &sdk.Request{Instance: &plain, Seed: req.Seed, Threads: req.Threads})
		}
		if err != nil {
			return solution{}, 0, false
		}
		offer(finish(restricted))
		offer(first, 0)
	} else {
		offer(first, ratio)
	}
	if best.thrifty {
		if quick := best.solution(); quick.score.Cost < first.score.Cost {
			first = quick
		}
	}
	return first, ratio, true
}

// narrow cuts each group into runs of members that have at most the given
// number of elements. No set may have more.
func narrow(in *ringmodel.Instance, groups []ringmodel.Group, most int) []ringmodel.Group {
	var runs []ringmodel.Group
	inRun := make([]int, in.Universe) // the number of runs when the element was last met
	for _, group := range groups {
		width := 0
		for i, m := range group {
			elements := in.Sets[m.Set].Elements
			for _, e := range elements {
				if inRun[e] != len(runs) {
					width++
				}
			}
			if i == 0 || width > most {
				runs, width = append(runs, nil), len(elements)
			}
			runs[len(runs)-1] = append(runs[len(runs)-1], m)
			for _, e := range elements {
				inRun[e] = len(runs)
			}
		}
	}
	return runs
}
