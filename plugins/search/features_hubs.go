package search

import (
	"context"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound"
)

// The shares of a run with hubs. The run without them comes on top, unless it
// has a time limit.
const (
	splitShare     = 0.15
	switchingShare = 0.45
	hublessShare   = 0.3 // of a time limit
	lastShare      = 0.1
)

// solveWithHubs solves an instance with hubs, where kept is what stays of any
// existing groups. The result is no worse than that of the same request without
// the hubs, so it makes that run too, unless a bound shows it to be needless.
func (r *featureRun) solveWithHubs(ctx context.Context, kept groups) {
	if r.MaxSwitched != nil && *r.MaxSwitched == 0 && r.solveHubless(ctx, 1) {
		return
	}
	if r.Existing != nil {
		r.startLive(ctx, kept)
	} else {
		r.startSplits(ctx)
	}
	r.Pass(ctx, r.budget(switchingShare))
	if _, score := r.Best(); r.Cheapest() && score.Switched == 0 {
		return
	}
	r.solveHubless(ctx, hublessShare)
	r.improve(ctx, lastShare)
}

// startSplits offers solutions in which the lightest sets are switched, up to a few thresholds.
func (r *featureRun) startSplits(ctx context.Context) {
	in := *r.Instance
	const splits = 2
	for range splits {
		found := r.solveReduced(ctx, &in, splitShare/splits)
		if found == nil {
			return
		}
		r.Offer(found)
		half := in.Score(found).Switched / 2
		in.MaxSwitched = &half
	}
}

// solveHubless offers the result of the same request without hubs, on a share of
// any time limit, unless that cannot rank before the incumbent. It reports
// whether there is such a request: existing copies may be switched already.
func (r *featureRun) solveHubless(ctx context.Context, share float64) bool {
	if r.Switches() {
		return false
	}
	in := *r.Instance
	in.Hubs, in.MaxSwitched = nil, nil
	if r.deadline.IsZero() {
		share = 1
	}
	ctx, req, cancel := r.derive(ctx, &in, share)
	defer cancel()

	least := ringmodel.Score{Cost: bound.Strong(ctx, &in).Value}
	least.Groups, _ = in.FewestGroups()
	if _, score := r.Best(); !r.Better(least, score) {
		return true
	}
	known := make(chan int, 1)
	known <- least.Cost
	close(known)
	req.Bound = known
	if result, err := solve(ctx, req); err == nil {
		r.Offer(result.Groups)
	}
	return true
}
