package bound

import (
	"iter"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/exhaustive"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/setcover"
)

// A Layout says which elements each group has, but not which copies.
type Layout struct {
	// Unions has the ascending elements of each group.
	Unions [][]int

	sets    []ringmodel.Set
	holders map[int]relax.Subset // the groups that have each element
}

// Layouts is the exhaustive search behind [Strong], for exact solvers to finish.
// It lists the layouts of a cost that no counting argument rules out, up to
// symmetry. If that cost is the optimum, then one of them is the layout of an
// optimal solution. Restricted counts only where it fixes the number of groups.
//
// Quotas count only towards the number of groups that each element is in, and a copy that
// goes round the whole ring counts as two that may each go either way. So a layout may
// be listed in which the copies cannot be placed.
//
// The search tells spend of its steps, of a nanosecond or two each, and ends when
// spend returns false. The result is nil, as the search cannot be made, if a set
// is empty, there are existing groups or hubs, or there are more than 64 elements
// or may be more than 64 groups.
func Layouts(in *ringmodel.Instance, cost int, spend func(steps int) bool) iter.Seq[*Layout] {
	p := relax.New(in)
	if !byLayouts.holds(in.Features()) || !exhaustive.Fits(p, cost) || slices.ContainsFunc(in.Sets, func(s ringmodel.Set) bool { return len(s.Elements) == 0 }) {
		return nil
	}
	// Equal loads may be made of different sizes or use different quotas, which a packing can tell apart.
	p.Twinless = p.Sized || p.Features&(ringmodel.FeatureScattered|quotas) != 0
	return func(yield func(*Layout) bool) {
		lp := setcover.Solve(p, 0, relax.NewMeter(strongSteps, func(steps int) bool { return !spend(steps) }))
		for groups := range exhaustive.Layouts(p, lp, cost, spend) {
			l := &Layout{Unions: make([][]int, len(groups)), sets: in.Sets, holders: map[int]relax.Subset{}}
			for k, group := range groups {
				for s := group; s != 0; s &= s - 1 {
					e := p.Names[s.First()]
					l.Unions[k] = append(l.Unions[k], e)
					l.holders[e] |= 1 << k
				}
			}
			if !yield(l) {
				return
			}
		}
	}
}

// Spread shares out amounts[i] of each set i among the groups that have its
// elements, with at most room[k] in group k. It returns the shares by set and
// group, or false if the amounts do not fit.
func (l *Layout) Spread(amounts, room []int) (shares [][]int, ok bool) {
	allowed := slices.Repeat([]relax.Subset{^relax.Subset(0)}, len(amounts))
	for i := range amounts {
		for _, e := range l.sets[i].Elements {
			allowed[i] &= l.holders[e]
		}
	}
	return exhaustive.Spread(amounts, allowed, room)
}
