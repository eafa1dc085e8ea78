// Package cyclic finds symmetric solutions of uniform instances, in which every
// pair of elements has the same number of copies, and of nearly uniform ones.
//
// The best solutions of these are block designs, which annealing seldom
// crystallises. But many designs are unchanged by a rotation of the elements,
// and looking only among such solutions divides the problem by the rotation's
// order: choose one pair from each orbit of pairs, group those, and rotate the
// groups. It is Bose's method of differences, with annealing to find the base.
//
// A nearly uniform instance gets the solution of the uniform one, less the copies
// that it lacks, and with groups of their own for those that it has beyond.
package cyclic

import (
	"slices"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// The cooling was fitted on the all-to-all cases of docs/search.md, among others.
const (
	hot, cold = 0.2, 0.1 // in elements
	slope     = 0.25     // of anneal.Concave
	// The base has up to one spare position for each itemsPerSparePosition.
	itemsPerSparePosition = 8
	// A rotation has at least leastOrder shifts, and leaves at most maxFixed elements in place.
	leastOrder, maxFixed = 3, 2
	// A nearly uniform instance differs from a uniform one in at most one copy in
	// tolerance. A design saves a few percent over annealing, and gains nothing from a
	// missing copy, so a wider tolerance would only waste work.
	tolerance = 16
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

// Rotations returns those worth trying on an instance, or none unless it is nearly uniform.
func Rotations(in *ringmodel.Instance) []Rotation {
	n, count := in.Universe, uniformCount(in)
	if count == 0 {
		return nil
	}
	var rotations []Rotation
	for fixed := range maxFixed + 1 {
		for order := leastOrder; order <= n-fixed; order++ {
			// A base group that is not three quarters full would be so in every rotation.
			if (n-fixed)%order != 0 || 4*(count*n*(n-1)/2)/order < 3*in.G {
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

// uniformCount returns the copies that each pair has in the uniform instance that
// is nearest to one, or 0 if that is not near.
func uniformCount(in *ringmodel.Instance) int {
	n, copies := in.Universe, in.Copies()
	pairs := n * (n - 1) / 2
	if in.Routed() || in.Sized() || pairs == 0 || len(in.Sets) < pairs-pairs/tolerance {
		return 0
	}
	count, shared := (copies+pairs/2)/pairs, 0 // the copies that both instances have
	missing := slices.Repeat([]int{count}, n*n)
	for _, s := range in.Sets {
		if len(s.Elements) != 2 {
			return 0
		}
		wanted := &missing[pair(s.Elements).index(n)]
		shared, *wanted = shared+min(s.Count, *wanted), max(0, *wanted-s.Count)
	}
	if differing := copies + count*pairs - 2*shared; differing > count*pairs/tolerance {
		return 0
	}
	return count
}

// Solve returns groups that partition the job's instance and fit g, though
// perhaps not its limits. A pair whose orbit is short gets groups of its own,
// so the result is a start for another engine rather than an answer.
func (r Rotation) Solve(job *anneal.Job) []ringmodel.Group {
	in := job.Instance
	n, count := in.Universe, uniformCount(in)
	b := base{universe: n, g: in.G, rand: job.Rand}
	setsOf, left, seen := make([][]int, n*n), make([]int, len(in.Sets)), make([]bool, n*n)
	for i, s := range in.Sets {
		at := pair(s.Elements).index(n)
		setsOf[at], left[i] = append(setsOf[at], i), s.Count
		var orbit []pair
		for t := range r.order() {
			if p := r.shift(pair(s.Elements), t, n); !seen[p.index(n)] {
				seen[p.index(n)], orbit = true, append(orbit, p)
			}
		}
		if len(orbit) == r.order() {
			b.items = append(b.items, slices.Repeat([]item{{orbit: orbit}}, count)...)
		}
	}

	var groups []ringmodel.Group
	for _, items := range b.anneal(job) {
		for t := range r.order() {
			var group ringmodel.Group
			for _, it := range items {
				sets := setsOf[r.shift(it.orbit[it.choice], t, n).index(n)]
				if i := slices.IndexFunc(sets, func(set int) bool { return left[set] > 0 }); i >= 0 {
					group = append(group, ringmodel.Member{Set: sets[i], Count: 1})
					left[sets[i]]--
				}
			}
			if group != nil {
				groups = append(groups, group)
			}
		}
	}
	for set, copies := range left {
		for ; copies > 0; copies -= in.G {
			groups = append(groups, ringmodel.Group{{Set: set, Count: min(copies, in.G)}})
		}
	}
	return groups
}
