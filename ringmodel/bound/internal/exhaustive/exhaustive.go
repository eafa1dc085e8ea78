// Package exhaustive refutes a cost by showing that no layout of that cost can
// carry the demands. A layout says which elements each group has.
package exhaustive

import (
	"iter"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/setcover"
)

// Layouts yields the elements of each group, for every layout of a cost that it cannot
// rule out, in a slice that it reuses. It takes the problem's LP, which may be nil, and
// needs [Fits]. It tells spend of its steps, and ends when spend returns false.
func Layouts(p *relax.Problem, lp *setcover.LP, cost int, spend func(steps int) bool) iter.Seq[[]relax.Subset] {
	return newSearch(p, lp, spend).layouts(cost)
}

const (
	// A problem is small up to so many elements times groups, and with routes elements times cost.
	smallIncidence, smallRouted = 150, 400
	searchSteps                 = 24_000_000 // the work for a small problem, at an effort of 1
	briefSteps                  = 600_000    // that for a tiny or a large uniform one: enough for what partitions show
	tinyElements                = 6
)

// Bound returns the first cost from known on that the search does not refute with a small
// part of the work, and whether it found a layout of that cost. At an effort of 1 only
// small or uniform problems get any work.
func Bound(p *relax.Problem, known int, lp *setcover.LP, work *relax.Meter, effort int) (cost int, found bool) {
	if work.Left <= 0 || !Fits(p, known) {
		return known, false
	}
	small := p.N*p.FewestGroups() <= smallIncidence && (!p.Routed || p.N*known <= smallRouted)
	if effort == 1 && !small && uniformLoad(p) == 0 {
		return known, false
	}
	allowance := effort * searchSteps
	if effort == 1 && (p.N <= tinyElements || !small) {
		allowance = briefSteps
	}
	spend := func(steps int) bool {
		allowance -= steps
		return work.Spend(steps) && allowance > 0
	}
	s := newSearch(p, lp, spend)
	for ; Fits(p, known) && known <= mostGroups(p)*p.Width; known++ {
		for range s.layouts(known) {
			return known, true
		}
		if !spend(0) {
			break
		}
	}
	return known, false
}

// Fits reports whether the search's bitsets hold the layouts of a cost.
func Fits(p *relax.Problem, cost int) bool {
	return p.N > 0 && p.N <= relax.SubsetBits && len(p.Demands) <= setcover.MaxDemands && min(mostGroups(p), cost/narrowest(p)) <= relax.SubsetBits
}

// narrowest returns the fewest elements of any demand.
func narrowest(p *relax.Problem) int {
	fewest := p.N
	for _, d := range p.Demands {
		fewest = min(fewest, len(d.Elements))
	}
	return fewest
}

// mergeable reports whether two groups with at most g slots of load between them
// can always become one, so long as that has few enough elements. It then costs
// no more. With both routes and sizes, or with blocks, alignment may stand in
// the way, and so may any quota.
func mergeable(p *relax.Problem) bool {
	return !p.Features.Has(ringmodel.FeatureQuotas) && (!p.Sized || !p.Routed && !p.Features.Has(ringmodel.FeatureBlocks))
}

// mostGroups returns a number of groups that some optimal solution keeps to.
func mostGroups(p *relax.Problem) int {
	most := p.Load
	if mergeable(p) && p.Width == p.N {
		most = max(1, 2*p.Load/(p.G+1)) // the paper's Lemma 2
	}
	if p.MaxGroups > 0 {
		most = min(most, p.MaxGroups)
	}
	return most
}
