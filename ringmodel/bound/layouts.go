package bound

import (
	"iter"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// A Layout says which elements each group has, but not which copies.
type Layout struct {
	// Unions has the ascending elements of each group.
	Unions [][]int

	sets    []ringmodel.Set
	holders map[int]subset // the groups that have each element
}

// Layouts is the exhaustive search behind [Strong], for exact solvers to finish.
// It lists the layouts of a cost that no counting argument rules out, up to
// symmetry. If that cost is the optimum, then one of them is the layout of an
// optimal solution. Restricted counts only where it fixes the number of groups.
//
// The search tells spend of its steps, of a nanosecond or two each, and ends when
// spend returns false. The result is nil, as the search cannot be made, if a set
// is empty, or there are more than 64 elements or may be more than 64 groups.
func Layouts(in *ringmodel.Instance, cost int, spend func(steps int) bool) iter.Seq[*Layout] {
	p := newProblem(in)
	if !p.siftable(cost) || slices.ContainsFunc(in.Sets, func(s ringmodel.Set) bool { return len(s.Elements) == 0 }) {
		return nil
	}
	// Equal loads may be made of different sizes, which a packing can tell apart.
	p.twinless = p.sized
	return func(yield func(*Layout) bool) {
		lp := p.setCover(0, &meter{left: strongSteps, stopped: func(steps int) bool { return !spend(steps) }})
		for groups := range newSieve(p, lp, spend).layouts(cost) {
			l := &Layout{Unions: make([][]int, len(groups)), sets: in.Sets, holders: map[int]subset{}}
			for k, group := range groups {
				for s := group.members; s != 0; s &= s - 1 {
					e := p.names[s.first()]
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
	var f flow
	f.reset(slices.Clone(room))
	for i, amount := range amounts {
		allowed := ^subset(0)
		for _, e := range l.sets[i].Elements {
			allowed &= l.holders[e]
		}
		if f.pour(f.add(allowed), amount) > 0 {
			return nil, false
		}
	}
	return slices.Collect(slices.Chunk(f.shares, len(room))), true
}

// exhaust returns the first cost from known on that the sieve does not refute
// with a small part of the work. Only small problems get any.
func (p *problem) exhaust(known int, lp *cover, work *meter) int {
	if work.left <= 0 || !p.siftable(known) {
		return known
	}
	small := p.n*p.fewest() <= 150 && (!p.routed || p.n*known <= 400)
	allowance := 24_000_000
	switch {
	case !small && p.uniformLoad() == 0:
		return known
	case p.n <= 6 || !small: // enough for what the profiles alone show
		allowance = 600_000
	}
	spend := func(steps int) bool {
		allowance -= steps
		return work.spend(steps) && allowance > 0
	}
	s := newSieve(p, lp, spend)
	for ; p.siftable(known) && known <= p.mostGroups()*p.width; known++ {
		for range s.layouts(known) {
			return known
		}
		if !spend(0) {
			break
		}
	}
	return known
}

// siftable reports whether the sieve's words hold the layouts of a cost.
func (p *problem) siftable(cost int) bool {
	return p.n > 0 && p.n <= maxElements && len(p.demands) <= maxDemands && min(p.mostGroups(), cost/p.narrowest()) <= maxElements
}

// narrowest returns the fewest elements of any demand.
func (p *problem) narrowest() int {
	fewest := p.n
	for _, d := range p.demands {
		fewest = min(fewest, len(d.elements))
	}
	return fewest
}

// mergeable reports whether two groups with at most g slots of load between them
// can always become one, so long as that has few enough elements. It then costs
// no more. With both routes and sizes, alignment may stand in the way.
func (p *problem) mergeable() bool { return !p.routed || !p.sized }

// mostGroups returns a number of groups that some optimal solution keeps to.
func (p *problem) mostGroups() int {
	most := p.load
	if p.mergeable() && p.width == p.n {
		most = max(1, 2*p.load/(p.g+1)) // the paper's Lemma 2
	}
	if p.groups > 0 {
		most = min(most, p.groups)
	}
	return most
}
