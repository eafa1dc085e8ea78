package search

import (
	"context"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk"
)

// This file is one level of multilevel partitioning. On dense traffic, a limit on
// the elements of a group makes the problem a covering design, and the best
// solutions are small designs blown up: with a limit of n/2, four equal parts and
// a group for each two. Annealing does not find them, so the elements are
// contracted into parts, that instance is solved, and the placer refines the result.

const (
	// maxParts and maxPartsPerGroup keep a contracted instance quick to solve.
	maxParts         = 32
	maxPartsPerGroup = 6
	// refined is the most contractions that are refined.
	refined = 4
	// refiningHeat loosens a blown-up design without melting it.
	refiningHeat = 0.35
)

// contractable is the features that a contracted instance keeps. It drops the
// limits on the number of groups, which the refinement restores.
const contractable = ringmodel.FeatureSizes | ringmodel.FeatureRoutes |
	ringmodel.FeatureRestricted | ringmodel.FeatureMaxGroups | ringmodel.FeatureMaxElements

// A blueprint is the elements of each group, with their number in all.
type blueprint struct {
	layout [][]int
	cost   int
}

// tryContractions refines those contractions that promise to come near the
// current solution.
func (e *pass) tryContractions(ctx context.Context) {
	n, limit := e.in.Universe, e.in.MaxElements
	if limit <= maxPartsPerGroup || limit >= n || len(e.in.Sets) > maxSets || !contractable.Has(e.in.Features()) {
		return
	}
	w := e.whole()
	n = w.in.Universe
	promising := func(cost int) bool { return cost < w.score.Cost+w.score.Cost/8 }
	var blueprints []blueprint
	for perGroup := 2; perGroup <= maxPartsPerGroup && n <= placing.maxElements; perGroup++ {
		// Parts may be a little too large, which the refinement mends.
		parts := (32*n*perGroup + 33*limit - 1) / (33 * limit)
		// A part meets all the others in no fewer groups than this.
		least := (parts + perGroup - 3) / (perGroup - 1)
		if parts <= perGroup || parts > min(maxParts, n/2) || !promising(n*least) {
			continue
		}
		if b := e.design(ctx, w.in, parts, perGroup); b.layout != nil && len(b.layout) < placing.maxGroups && promising(b.cost) {
			blueprints = append(blueprints, b)
		}
	}
	if len(blueprints) == 0 {
		return
	}
	slices.SortStableFunc(blueprints, func(a, b blueprint) int { return a.cost - b.cost })
	tasks := make([]*task, refined)
	for i := range tasks {
		b := blueprints[i/2%len(blueprints)]
		tasks[i] = e.taskWithin(w, placing, refiningHeat, len(b.layout)+i%2)
		tasks[i].job.Layout = b.layout
	}
	e.round(ctx, tasks, contractShare)
}

// design solves an instance contracted into so many parts, of which a group may
// have perGroup, and returns the solution blown up. Its layout is nil on failure.
func (e *pass) design(ctx context.Context, in *ringmodel.Instance, parts, perGroup int) (b blueprint) {
	small := contract(in, parts)
	small.MaxElements = perGroup
	result, err := solveBasic(ctx, &sdk.Request{
		Instance: small, Seed: e.rand.Uint64(), Threads: e.req.Threads,
		Options: sdk.Options{"effort": 0.01 * float64(e.work) / fullWork},
	})
	if err != nil {
		return blueprint{}
	}
	for _, group := range result.Groups {
		var elements []int
		for _, part := range small.Union(group) {
			for element := (part*in.Universe + parts - 1) / parts; element*parts/in.Universe == part; element++ {
				elements = append(elements, element)
			}
		}
		b.layout, b.cost = append(b.layout, elements), b.cost+len(elements)
	}
	return b
}

// contract returns the instance, without limits, whose elements are so many runs
// of the given one's. Sets within a run are left out, as any group of the run may
// take them. If all the rest fit in one group, each pair keeps just one copy, so
// that a dense instance becomes a uniform one.
func contract(in *ringmodel.Instance, parts int) *ringmodel.Instance {
	small := &ringmodel.Instance{Universe: parts, G: in.G}
	index, slots := map[[3]int]int{}, 0
	for _, s := range in.Sets {
		slots += s.Count * s.Size
	}
	ample := slots <= in.G
	for _, s := range in.Sets {
		a, b := s.Elements[0]*parts/in.Universe, s.Elements[1]*parts/in.Universe
		if ample {
			s = ringmodel.Set{Count: 1, Size: 1}
		}
		i, seen := index[[3]int{a, b, s.Size}]
		switch {
		case a == b, seen && ample:
		case seen:
			small.Sets[i].Count += s.Count
		default:
			index[[3]int{a, b, s.Size}] = len(small.Sets)
			set := ringmodel.Set{Elements: []int{a, b}, Count: s.Count, Size: s.Size}
			if len(s.Routes) > 0 {
				set.Routes = []ringmodel.Route{{Start: a, Length: b - a}, {Start: b, Length: parts - b + a}}
			}
			small.Sets = append(small.Sets, set)
		}
	}
	return small
}
