package search

import (
	"context"
	"sync"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound"
)

// The shares of a run with hubs. Without a time limit, the run without hubs has
// its full effort, and what follows it only the last share.
const (
	splitShare     = 0.04 // for the first threshold
	switchingShare = 0.33
	hublessShare   = 0.3 // of a time limit
	lastShare      = 0.09
	// With routes and mixed sizes, annealing the switching gains least and a good
	// start matters most, so this much goes from the one to the other.
	shiftedShare = 0.1
)

// solveWithHubs solves an instance with hubs, where kept is what stays of any
// existing groups. The result is no worse than that of the same request without
// the hubs, so it makes that run too, unless a bound shows it to be needless.
func (r *featureRun) solveWithHubs(ctx context.Context, kept groups) {
	hubless := *r.Instance
	hubless.Hubs, hubless.MaxSwitched = nil, nil
	// If existing copies are switched, there is no such request.
	optional := !r.Switches()
	if optional && r.MaxSwitched != nil && *r.MaxSwitched == 0 {
		r.solveHubless(ctx, &hubless, 0, 1)
		return
	}
	var (
		least   ringmodel.Score // of any solution without hubs
		proving sync.WaitGroup
	)
	if optional {
		proving.Go(func() {
			least.Cost = bound.Strong(ctx, &hubless).Value
			least.Groups, _ = hubless.FewestGroups()
		})
	}
	inDoubt := func() bool {
		proving.Wait()
		_, score := r.Best()
		return optional && r.Better(least, score)
	}

	left, shifted := 1.0, 0.0
	if r.Existing != nil {
		left -= r.startLive(ctx, kept, 0.5)
	} else {
		if r.Routed() && r.Sized() {
			shifted = shiftedShare
		}
		left -= r.startSplits(ctx, splitShare+shifted)
	}
	if inDoubt() {
		r.anneal(ctx, switchingShare-shifted)
		left -= switchingShare - shifted
	}
	if inDoubt() {
		r.solveHubless(ctx, &hubless, least.Cost, hublessShare)
		if r.deadline.IsZero() {
			r.Refine(ctx, r.budget(lastShare))
			return
		}
	}
	r.improve(ctx, max(left, lastShare))
}

// anneal spends a share of the run on the cost alone.
func (r *featureRun) anneal(ctx context.Context, share float64) {
	if r.Whole() {
		r.Anneal(ctx, r.budget(share))
	} else {
		r.Pass(ctx, r.budget(share))
	}
}

// startSplits offers a solution in which every light set is switched. If no job
// can anneal that whole, the threshold matters, and it tries lower ones for as
// long as they pay. It returns the share of the run that it took.
func (r *featureRun) startSplits(ctx context.Context, firstShare float64) (taken float64) {
	in := *r.Instance
	for share := firstShare; taken < 8*splitShare; share = 2 * splitShare {
		found := r.solveReduced(ctx, &in, share)
		taken += share
		if found == nil || !r.Offer(found) || r.Whole() {
			break
		}
		in.MaxSwitched = new(in.Score(found).Switched * 2 / 3)
	}
	return taken
}

// solveHubless offers the result of the request for the instance without its
// hubs, given a lower bound on its cost, on a share of any time limit.
func (r *featureRun) solveHubless(ctx context.Context, in *ringmodel.Instance, leastCost int, share float64) {
	if r.deadline.IsZero() {
		share = 1
	}
	ctx, req, cancel := r.derive(ctx, in, share)
	defer cancel()
	known := make(chan int, 1)
	known <- leastCost
	close(known)
	req.Bound = known
	if result, err := solve(ctx, req); err == nil {
		r.Offer(result.Groups)
	}
}
