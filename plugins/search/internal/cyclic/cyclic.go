// Package cyclic finds symmetric solutions of uniform instances, in which every
// pair of elements is a set with the same count.
//
// The best solutions of these are block designs, which annealing seldom
// crystallises. But many designs are unchanged by a rotation of the elements,
// and looking only among such solutions divides the problem by the rotation's
// order: choose one pair from each orbit of pairs, group those, and rotate the
// groups. It is Bose's method of differences, with annealing to find the base.
package cyclic

import (
	"slices"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// A Rotation lays the elements out on grids that wrap round, and shifts them all
// alike. With one row, that turns them in cycles. The last few stay where they are.
type Rotation struct{ rows, columns, fixed int }

// order returns the number of shifts.
func (r Rotation) order() int { return r.rows * r.columns }

// shift returns where shift t takes a pair of n elements.
func (r Rotation) shift(p pair, t, n int) pair {
	for i, e := range p {
		if cell := e % r.order(); e < n-r.fixed {
			p[i] = e - cell + (cell/r.columns+t/r.columns)%r.rows*r.columns + (cell+t)%r.columns
		}
	}
	return p
}

// Rotations returns those worth trying on an instance, or none unless it is uniform.
func Rotations(in *ringmodel.Instance) []Rotation {
	n := in.Universe
	if in.Routed() || in.Sized() || len(in.Sets) != n*(n-1)/2 || setsByPair(in) == nil {
		return nil
	}
	var rotations []Rotation
	for fixed := range 3 {
		for order := 3; order <= n-fixed; order++ {
			// A base group that is mostly empty would be so in every rotation.
			if (n-fixed)%order != 0 || 4*in.Copies()/order < 3*in.G {
				continue
			}
			// Other shapes shift like one of these, or have many short orbits.
			for rows := 1; rows*rows <= order; rows += 2 {
				if order%(rows*rows) == 0 {
					rotations = append(rotations, Rotation{rows, order / rows, fixed})
				}
			}
		}
	}
	return rotations
}

// setsByPair returns the set of each ordered pair, or nil unless the sets are
// distinct pairs of equal count.
func setsByPair(in *ringmodel.Instance) []int {
	n := in.Universe
	sets := slices.Repeat([]int{-1}, n*n)
	for i, s := range in.Sets {
		if len(s.Elements) != 2 || s.Count != in.Sets[0].Count || sets[s.Elements[0]*n+s.Elements[1]] >= 0 {
			return nil
		}
		sets[s.Elements[0]*n+s.Elements[1]], sets[s.Elements[1]*n+s.Elements[0]] = i, i
	}
	return sets
}

// Solve returns groups that partition the job's instance and fit g, though
// perhaps not its limits. A pair whose orbit is short gets groups of its own,
// so the result is a start for another engine rather than an answer.
func (r Rotation) Solve(job *anneal.Job) []ringmodel.Group {
	in := job.Instance
	n, sets := in.Universe, setsByPair(in)
	setOf := func(p pair) int { return sets[p[0]*n+p[1]] }

	b := base{universe: n, g: in.G, rand: job.Rand}
	var odd ringmodel.Group
	seen := make([]bool, len(in.Sets))
	for _, s := range in.Sets {
		var orbit []pair
		for t := range r.order() {
			if p := r.shift(pair(s.Elements), t, n); !seen[setOf(p)] {
				seen[setOf(p)], orbit = true, append(orbit, p)
			}
		}
		if len(orbit) == r.order() {
			b.items = append(b.items, slices.Repeat([]item{{orbit: orbit}}, s.Count)...)
			continue
		}
		for _, p := range orbit {
			odd = append(odd, ringmodel.Member{Set: setOf(p), Count: s.Count})
		}
	}

	var groups []ringmodel.Group
	for _, items := range b.anneal(job) {
		for t := range r.order() {
			var group ringmodel.Group
			for _, it := range items {
				group = append(group, ringmodel.Member{Set: setOf(r.shift(it.orbit[it.choice], t, n)), Count: 1})
			}
			groups = append(groups, group)
		}
	}
	for _, m := range odd {
		for left := m.Count; left > 0; left -= in.G {
			groups = append(groups, ringmodel.Group{{Set: m.Set, Count: min(left, in.G)}})
		}
	}
	return groups
}
