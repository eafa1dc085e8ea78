package bound

import (
	"context"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/counting"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/exhaustive"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/setcover"
)

// The work of [Strong], in the steps of a [relax.Meter].
const (
	strongSteps = 200_000_000         // for the components together; again for branch and price with awkward sizes
	liveSteps   = strongSteps * 9 / 4 // for branch and price with existing groups, hubs, quotas or whole-ring routes
	// Other rings get a little branch and price if they are small, and only then is it of use.
	plainSteps, plainElements, plainDemands = strongSteps / 3, 20, 100
)

// A prover applies the arguments to one instance, cheapest first.
type prover struct {
	in      *ringmodel.Instance
	problem *relax.Problem
	parts   []*relax.Problem // the components, whose costs are separate
	proofs  []proof          // the best for each component
	best    proof
	report  func(Bound) // unless nil, is told of each better bound
	// unrouted, unless nil, works on [relax.Unrouted]. With whole-ring routes that is often the
	// stronger relaxation, and its LP reaches larger rings.
	unrouted *prover
}

// newProver applies every counting argument to an instance and its relaxation.
func newProver(in *ringmodel.Instance, p *relax.Problem) *prover {
	pr := countParts(p)
	pr.in = in
	f, x := p.Features, p.Existing
	for _, unit := range relax.AwkwardSizes(in) {
		pr.best.try(byRounding, f, func() int { return countParts(relax.New(relax.Rounded(in, unit))).best.value })
	}
	if unrouted := relax.Unrouted(in, p); unrouted != nil {
		pr.unrouted = countParts(unrouted)
		pr.best.raise(pr.unrouted.best)
	}
	if x != nil && in.Existing.Retire {
		pr.best.try(byRetiring, f, func() int { return counting.Retired(in, x) })
	}
	if p.Growth != nil {
		pr.best.try(byStranded, f, func() int { return x.Kept + counting.Stranded(p.Growth) })
		pr.best.try(byOverflow, f, func() int { return x.Kept + counting.Overflow(p.Growth) })
	}
	return pr
}

// countParts returns a prover of a relaxation alone, which has counted each component.
func countParts(p *relax.Problem) *prover {
	pr := &prover{problem: p, parts: p.Components()}
	for _, part := range pr.parts {
		pr.proofs = append(pr.proofs, count(part))
	}
	pr.addUp()
	return pr
}

// count applies the counting arguments that suit a component.
func count(p *relax.Problem) proof {
	var best proof
	best.try(byNodeCount, p.Features, func() int { return counting.Nodes(p) })
	if len(p.Demands) > 1 {
		best.try(byComponents, p.Features, func() int { return counting.Tree(p) })
		best.try(byDensity, p.Features, func() int { return counting.Density(p, 0) })
		best.try(bySpans, p.Features, func() int { return counting.Spans(p, nil, 0) })
	}
	return best
}

// addUp joins the components' proofs, under the deepest of their arguments.
func (pr *prover) addUp() {
	total := proof{value: pr.problem.Idle}
	for _, p := range pr.proofs {
		total = proof{total.value + p.value, max(total.by, p.by)}
	}
	pr.raise(total)
}

func (pr *prover) raise(p proof) {
	before := pr.best
	pr.best.raise(p)
	if pr.best != before && pr.report != nil {
		pr.report(p.bound())
	}
}

// strong does the fixed work of [Strong]. With existing groups or hubs, the LP of the
// components would be blind or false, so it is only for what branch and price cannot reach.
// With quotas or whole-ring routes it sees less than branch and price, but reaches further.
func (pr *prover) strong(ctx context.Context) {
	p := pr.problem
	if p.Features&(existing|hubs) != 0 {
		if !pr.branchAndPrice(meter(ctx, liveSteps), false) {
			pr.searchParts(meter(ctx, strongSteps/2), 1)
		}
		return
	}
	if p.Features&(quotas|wholeRing) != 0 {
		work := meter(ctx, strongSteps)
		pr.searchParts(work, 1)
		pr.branchAndPrice(meter(ctx, liveSteps-strongSteps+max(0, work.Left)), false)
		return
	}
	laidOut := pr.searchParts(meter(ctx, strongSteps), 1)
	if len(relax.AwkwardSizes(pr.in)) > 0 {
		pr.branchAndPrice(meter(ctx, strongSteps), false)
	} else if !laidOut && p.N <= plainElements && len(p.Demands)*relax.Sides(p.Routed) <= plainDemands {
		pr.branchAndPrice(meter(ctx, plainSteps), false)
	}
}

// improve does the open-ended work of [Improve]. The two kinds of search take turns,
// since either may be the one that gets on. Each starts again from the best bound,
// with more work. Branch and price stops for good once it ends with work to spare.
func (pr *prover) improve(ctx context.Context) {
	const firstEffort, growth, lastEffort, branchingShare = 16, 8, 1 << 19, 6
	branching := true
	for effort := firstEffort; effort <= lastEffort && ctx.Err() == nil; effort *= growth {
		pr.searchParts(meter(ctx, effort*strongSteps), effort)
		if branching {
			work := meter(ctx, branchingShare*effort*strongSteps)
			branching = !pr.branchAndPrice(work, true) || work.Left <= 0
		}
	}
}

// branchAndPrice reports whether the instance was within its reach.
func (pr *prover) branchAndPrice(work *relax.Meter, patient bool) bool {
	if !byBranching.holds(pr.problem.Features) || work.Left <= 0 {
		return false
	}
	report := func(value int, branched bool) {
		by := byPricing
		if branched {
			by = byBranching
		}
		pr.raise(proof{value, by})
	}
	return setcover.BranchAndPrice(pr.in, pr.problem, pr.best.value, work, patient, report)
}

// searchParts applies the arguments that search to one component after another.
// An effort of 1 keeps the exhaustive search to a small part of the work. It reports
// whether that found a layout at each component's bound, which no LP can then pass.
func (pr *prover) searchParts(work *relax.Meter, effort int) (laidOut bool) {
	if pr.unrouted != nil {
		pr.unrouted.searchParts(work, effort)
		pr.raise(pr.unrouted.best)
	}
	laidOut = true
	for i, part := range pr.parts {
		if len(part.Demands) == 1 || work.Left <= 0 {
			laidOut = laidOut && work.Left > 0
			continue
		}
		best, f := &pr.proofs[i], part.Features
		best.try(byOverlap, f, func() int { return counting.Overlap(part, work) })
		var lp *setcover.LP
		if bySetCover.holds(f) {
			lp = setcover.Solve(part, best.value, work)
		}
		if lp != nil {
			best.raise(proof{lp.Bound, bySetCover})
		}
		if byLayouts.holds(f) {
			cost, found := exhaustive.Bound(part, best.value, lp, work, effort)
			best.raise(proof{cost, byLayouts})
			laidOut = laidOut && found
		}
	}
	pr.addUp()
	return laidOut
}

// meter returns some steps of work, which end with ctx.
func meter(ctx context.Context, steps int) *relax.Meter {
	if ctx.Err() != nil {
		steps = 0
	}
	return relax.NewMeter(steps, func(int) bool { return ctx.Err() != nil })
}
