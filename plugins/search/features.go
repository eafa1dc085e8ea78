package search

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/ringgroom/ringgroom/plugins/search/internal/frame"
	"github.com/ringgroom/ringgroom/plugins/search/internal/improve"
	"github.com/ringgroom/ringgroom/plugins/search/internal/insert"
	"github.com/ringgroom/ringgroom/plugins/search/internal/live"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/sdk"
)

// capabilities are the features that solve handles.
var capabilities = sdk.Capabilities{
	Restricted: true, Sizes: true, Routes: true, MaxGroups: true, MaxElements: true,
	Scattered: true, Blocks: true, Existing: true, Hubs: true,
}

// basicFeatures are those that solveBasic handles.
const basicFeatures = ringmodel.FeatureSizes | ringmodel.FeatureRoutes |
	ringmodel.FeatureRestricted | ringmodel.FeatureMaxGroups | ringmodel.FeatureMaxElements

// featureWork is the work of package improve in a default run on all but small
// instances, in units of about a nanosecond.
const featureWork = 3_000_000_000

// solve answers a request whose instance has any of the capabilities. Beyond
// the basic features, it offers package improve a greedy start and some from
// solveBasic, on instances that lack the others.
func solve(ctx context.Context, req *sdk.Request) (sdk.Result, error) {
	in := req.Instance
	switch {
	case basicFeatures.Has(in.Features()):
		return solveBasic(ctx, req)
	case !in.Slotted() && len(in.Hubs) == 0:
		// Only loads count, so the parts of a copy make no difference.
		whole := *req
		whole.Instance = withoutParts(in)
		return solveBasic(ctx, &whole)
	}

	index := live.New(in)
	switch {
	case bound.Obstacle(in) != nil || index.TooWide():
		return sdk.Result{}, sdk.ErrInfeasible
	case in.Slotted() && index.Slots > frame.MaxSlots:
		return sdk.Result{}, fmt.Errorf("%w: with these features it takes at most %d slots in a group", sdk.ErrUnsupported, frame.MaxSlots)
	}
	r := &featureRun{Search: improve.New(req, index, bound.Quick(in).Value), req: req}
	if req.TimeLimit > 0 {
		r.deadline = time.Now().Add(req.TimeLimit)
	}
	kept := index.Keep()
	r.Offer(insert.Complete(ctx, index, kept))
	switch {
	case r.Settled() || r.Feasible() && r.Freedom() == 0:
	case len(in.Hubs) > 0:
		r.solveWithHubs(ctx, kept)
	case in.Existing != nil:
		r.solveLive(ctx, kept)
	default:
		r.solveSlotted(ctx)
	}
	return r.Result(ctx)
}

// A featureRun is one run on an instance that has more than the basic features.
// Its stages each take a share of the effort, or of the time limit.
type featureRun struct {
	*improve.Search
	req      *sdk.Request
	deadline time.Time // zero without a time limit
}

func (r *featureRun) effort() float64 { return cmp.Or(r.req.Options.Float("effort"), 1) }

// budget returns a share of the run.
func (r *featureRun) budget(share float64) improve.Budget {
	if !r.deadline.IsZero() {
		return r.timeBudget(time.Duration(share * float64(r.req.TimeLimit)))
	}
	// Work grows with the square of what there is to decide, until it is full.
	const full = 48
	_, score := r.Best()
	size := max(3, min(full, score.Cost, 2*len(r.Sets), r.Freedom()))
	return improve.Budget{Work: int(share * r.effort() * float64(featureWork/(full*full)*size*size))}
}

func (r *featureRun) timeBudget(length time.Duration) improve.Budget {
	length = max(0, min(length, time.Until(r.deadline)))
	return improve.Budget{Work: int(length) * max(1, r.req.Threads), End: time.Now().Add(length)}
}

// improve makes one pass on a share of the run or, with a time limit, ever
// longer ones until the time is used.
func (r *featureRun) improve(ctx context.Context, share float64) {
	if r.deadline.IsZero() {
		r.Pass(ctx, r.budget(share))
		return
	}
	for length := time.Second; time.Until(r.deadline) > time.Millisecond && ctx.Err() == nil; length *= 2 {
		if left := time.Until(r.deadline); left < 2*length {
			length = left
		}
		r.Pass(ctx, r.timeBudget(length))
		if r.Cheapest() || r.Stuck() {
			return
		}
	}
}

// derive returns a request for another instance, on a share of the run, with a
// context that ends when that share does.
func (r *featureRun) derive(ctx context.Context, in *ringmodel.Instance, share float64) (context.Context, *sdk.Request, context.CancelFunc) {
	req := &sdk.Request{Instance: in, Seed: r.req.Seed, Threads: r.req.Threads, Options: sdk.Options{"effort": share * r.effort()}}
	if r.deadline.IsZero() {
		return ctx, req, func() {}
	}
	req.TimeLimit = max(1, time.Duration(share*float64(r.req.TimeLimit)))
	ctx, cancel := context.WithTimeout(ctx, req.TimeLimit)
	return ctx, req, cancel
}

// solveSlotted solves an instance whose only new features are in how copies take slots.
func (r *featureRun) solveSlotted(ctx context.Context) {
	// Blocks change little, and so does scattering without routes. With them,
	// copies in one piece are too poor a guide to be worth much.
	share := 0.4
	if r.Features().Has(ringmodel.FeatureScattered|ringmodel.FeatureRoutes) && r.Whole() {
		share = 0.08
	}
	r.start(ctx, r.Instance, share, nil)
	r.improve(ctx, 1-share)
}

// solveReduced returns solveBasic's solution of an instance without existing
// groups, by way of [ring.Reduce], or nil if it has none.
func (r *featureRun) solveReduced(ctx context.Context, in *ringmodel.Instance, share float64) groups {
	solveWith := func(handled ringmodel.Features, share float64) groups {
		reduction := ring.Reduce(in, handled)
		basic := withoutParts(reduction.Instance)
		if ctx.Err() != nil || !basicFeatures.Has(basic.Features()) {
			return nil
		}
		ctx, req, cancel := r.derive(ctx, basic, share)
		defer cancel()
		result, err := solveBasic(ctx, req)
		if err != nil {
			return nil
		}
		return reduction.Lift(result.Groups)
	}
	found := solveWith(basicFeatures|ringmodel.FeatureScattered, share)
	if in.Features().Has(ringmodel.FeatureScattered | ringmodel.FeatureRoutes) {
		// That kept the routes, and each copy in one piece. Circles do the reverse.
		circles := solveWith(basicFeatures, share/4)
		if found == nil || circles != nil && in.Better(in.Score(circles), in.Score(found)) {
			return circles
		}
	}
	return found
}

// start offers the solution of solveReduced, after passing it through adapt
// unless that is nil.
func (r *featureRun) start(ctx context.Context, in *ringmodel.Instance, share float64, adapt func(groups) groups) {
	found := r.solveReduced(ctx, in, share)
	if found != nil && adapt != nil {
		found = adapt(found)
	}
	if found != nil {
		r.Offer(found)
	}
}

// withoutParts returns an instance whose copies are each in one piece. Its
// solutions are solutions of the original, unless that has blocks.
func withoutParts(in *ringmodel.Instance) *ringmodel.Instance {
	whole := *in
	whole.Sets = slices.Clone(in.Sets)
	for i := range whole.Sets {
		whole.Sets[i].Parts = 0
	}
	return &whole
}
