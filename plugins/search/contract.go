package search

import (
	"context"
	"slices"

	"github.com/ringgroom/ringgroom/plugins/search/internal/placer"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk"
)

// This file is one level of multilevel partitioning. On dense traffic, a limit on
// the elements of a group makes the problem a covering design, and the best
// solutions are small designs blown up: with a limit of n/2, four equal parts and
// a group for each two. Annealing does not find them, so the elements are
// contracted into parts, that instance is solved, and the placer refines the result.

// A design is the elements of each group, with their number in all.
type design struct {
	layout [][]int
	cost   int
}

// tryContractions refines those contractions that promise to come near the
// current solution.
func (p *pass) tryContractions(ctx context.Context) {
	limit := p.MaxElements
	if limit <= maxPartsPerGroup || limit >= p.Universe || len(p.Sets) > maxSets {
		return
	}
	w, cost := p.entire(p.current), p.current.Score.Cost
	n := len(w.Elements)
	promising := func(other int) bool { return other < cost+cost/promisingMargin }
	var designs []design
	for perGroup := 2; perGroup <= maxPartsPerGroup && n <= placer.MaxElements; perGroup++ {
		parts := (oversize*n*perGroup + (oversize+1)*limit - 1) / ((oversize + 1) * limit)
		// A part meets all the others in no fewer groups than this.
		least := (parts + perGroup - 3) / (perGroup - 1)
		if parts <= perGroup || parts > min(maxParts, n/2) || !promising(n*least) {
			continue
		}
		if d := p.design(ctx, w.Instance, parts, perGroup); d.layout != nil && len(d.layout) < placer.MaxGroups && promising(d.cost) {
			designs = append(designs, d)
		}
	}
	if len(designs) == 0 {
		return
	}
	slices.SortStableFunc(designs, func(a, b design) int { return a.cost - b.cost })
	tasks := make([]*task, refiningJobs)
	for i := range tasks {
		d := designs[i/2%len(designs)]
		tasks[i] = p.taskWithin(w, placer.Engine, refiningHeat, len(d.layout)+i%2)
		tasks[i].job.Layout = d.layout
	}
	p.round(ctx, tasks, contractShare)
}

// design solves an instance contracted into so many parts, of which a group may
// have perGroup, and returns the solution blown up. Its layout is nil on failure.
func (p *pass) design(ctx context.Context, in *ringmodel.Instance, parts, perGroup int) (d design) {
	small := contract(in, parts)
	small.MaxElements = perGroup
	result, _ := p.ask(ctx, algorithm{}, &sdk.Request{
		Instance: small, Seed: p.rand.Uint64(), Threads: p.req.Threads,
		Options: sdk.Options{"effort": designShare * float64(p.work) / fullWork},
	})
	for _, group := range result.Groups {
		var elements []int
		for _, part := range small.Union(group) {
			for element := (part*in.Universe + parts - 1) / parts; element*parts/in.Universe == part; element++ {
				elements = append(elements, element)
			}
		}
		d.layout, d.cost = append(d.layout, elements), d.cost+len(elements)
	}
	return d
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
