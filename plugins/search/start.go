package search

import (
	"context"

	"github.com/ringgroom/ringgroom/plugins/unrestricted"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/sdk"
)

// start returns the answer that the host would get from package unrestricted,
// with any group that has too many elements split. The ratio is the guarantee
// that holds for any solution at least as good, or 0.
func start(ctx context.Context, req *sdk.Request) (first solution, ratio float64, err error) {
	in := req.Instance
	plain := *in
	var circles *ring.Circles
	if in.Routed() {
		circles = ring.Chain(in)
		plain = *circles.Instance
	}
	plain.MaxGroups, plain.MaxElements = 0, 0
	if req.TimeLimit > 0 {
		// Annealing makes better use of the time than exact matching does.
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, req.TimeLimit/3)
		defer cancel()
	}
	result, err := unrestricted.New().Solve(ctx, &sdk.Request{Instance: &plain, Seed: req.Seed, Threads: req.Threads})
	if err != nil {
		return solution{}, 0, err
	}

	groups := result.Groups
	if in.MaxElements > 0 {
		groups = narrow(&plain, groups, in.MaxElements)
	}
	if circles != nil {
		groups = circles.Route(groups)
	}
	if circles == nil && len(groups) == len(result.Groups) && (in.MaxGroups == 0 || len(groups) <= in.MaxGroups) {
		ratio = result.Ratio
	}
	return solution{groups, in.Score(groups)}, ratio, nil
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
