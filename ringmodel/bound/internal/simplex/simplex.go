// Package simplex solves the master problem of a column generation.
package simplex

import (
	"iter"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
)

// An LP is a covering LP whose columns arrive over time:
//
//	minimise Σ cost·λ  subject to  Σ column·λ ≥ rhs in every row, λ ≥ 0.
//
// It is the revised primal method with Devex pricing and an explicit inverse.
// gonum's has no duals and no warm start. Rounding errors can only weaken a
// bound, since the duals are checked in integers. Every product is wrapped in
// float64() so that no compiler fuses it and all machines pivot alike.
//
// The zero value has no rows and no columns.
type LP struct {
	inverse [][]float64 // the inverse of the basis, by column
	basis   []*column
	values  []float64 // the amount of each basic column
	duals   []float64
	rhs     []float64
	pool    []*column // the columns outside the basis

	direction, pivotRow []float64
}

type column struct {
	cost    float64
	entries []Entry
	tag     any // the caller's name for it, or nil

	reduced, weight float64 // the reduced cost, and its Devex reference weight
}

// An Entry is a coefficient of a column.
type Entry struct {
	Row   int
	Value float64
}

// Tolerance is the size below which an amount counts as 0.
const Tolerance = 1e-7

func (c *column) dot(row []float64) float64 {
	total := 0.0
	for _, e := range c.entries {
		total += float64(e.Value * row[e.Row])
	}
	return total
}

// AddRow asks that the columns add up to at least rhs in a new row, or to exactly
// rhs if exact. Each unit by which they miss costs penalty, so the present solution
// stays feasible. Unless it is nil, coefficient gives the entry of each column that
// has a tag.
func (s *LP) AddRow(rhs float64, exact bool, penalty float64, coefficient func(tag any) float64) {
	row := len(s.basis)
	extend := func(c *column) float64 {
		if c.tag == nil || coefficient == nil {
			return 0
		}
		value := coefficient(c.tag)
		if value != 0 {
			c.entries = append(slices.Clip(c.entries), Entry{row, value})
		}
		return value
	}
	// A slightly lower right-hand side keeps degenerate pivots away.
	missing := rhs - float64(1+row*7919%1009)/1e9
	var basic []Entry // the new row, by place in the basis
	for i, c := range s.basis {
		if value := extend(c); value != 0 {
			basic = append(basic, Entry{i, value})
			missing -= float64(value * s.values[i])
		}
	}
	in := &column{cost: penalty, entries: []Entry{{row, 1}}}
	out := &column{entries: []Entry{{row, -1}}}
	if exact {
		out.cost = penalty
	}
	if missing < 0 {
		in, out = out, in
	}

	sign := in.entries[0].Value
	for j, col := range s.inverse {
		t := -sign * (&column{entries: basic}).dot(col)
		s.inverse[j] = append(col, t)
		s.duals[j] += float64(in.cost * t)
	}
	s.inverse = append(s.inverse, append(make([]float64, row, row+1), sign))
	s.basis, s.values = append(s.basis, in), append(s.values, sign*missing)
	s.duals, s.rhs = append(s.duals, sign*in.cost), append(s.rhs, rhs)
	s.direction, s.pivotRow = append(s.direction, 0), append(s.pivotRow, 0)
	s.pool = append(s.pool, out)
	for _, c := range s.pool {
		extend(c)
		c.reduced = c.cost - c.dot(s.duals)
	}
}

// Clone returns an LP that goes on from the same basis, with room for one more row.
func (s *LP) Clone() *LP {
	m := len(s.basis)
	cells := make([]float64, m*(m+1))
	cloneAll := func(list []*column) []*column {
		clones := slices.Clone(list)
		for i, c := range list {
			clones[i] = new(*c)
		}
		return clones
	}
	clone := &LP{
		basis: cloneAll(s.basis), pool: cloneAll(s.pool),
		values: slices.Clone(s.values), duals: slices.Clone(s.duals), rhs: slices.Clone(s.rhs),
		direction: make([]float64, m), pivotRow: make([]float64, m),
	}
	for j, col := range s.inverse {
		clone.inverse = append(clone.inverse, append(cells[j*(m+1):j*(m+1):(j+1)*(m+1)], col...))
	}
	return clone
}

// Solution yields the tag and the amount of each tagged column that is in use.
func (s *LP) Solution() iter.Seq2[any, float64] {
	return func(yield func(any, float64) bool) {
		for i, c := range s.basis {
			if c.tag != nil && s.values[i] > Tolerance && !yield(c.tag, s.values[i]) {
				return
			}
		}
	}
}

// AddColumn adds a column if its reduced cost is below a limit, and returns that cost.
// A column with no tag is never trimmed.
func (s *LP) AddColumn(cost float64, entries []Entry, tag any, limit float64) float64 {
	reduced := cost - (&column{entries: entries}).dot(s.duals)
	if reduced < limit {
		s.pool = append(s.pool, &column{cost: cost, entries: slices.Clone(entries), tag: tag, reduced: reduced})
	}
	return reduced
}

// Duals returns the present price of each row. The slice is the LP's own.
func (s *LP) Duals() []float64 { return s.duals }

// Objective returns the cost of the present solution, which is at least the LP's.
func (s *LP) Objective() float64 {
	total := 0.0
	for row, y := range s.duals {
		total += float64(y * s.rhs[row])
	}
	return total
}

// Trim drops all but the most promising columns of the pool.
func (s *LP) Trim(most int) {
	if len(s.pool) <= most {
		return
	}
	reduced := make([]float64, len(s.pool))
	for i, c := range s.pool {
		reduced[i] = c.reduced
	}
	slices.Sort(reduced)
	s.pool = slices.DeleteFunc(s.pool, func(c *column) bool { return c.tag != nil && c.reduced >= reduced[most] })
}

// Improve pivots until no column has a negative reduced cost.
func (s *LP) Improve(work *relax.Meter) {
	entries := 0
	for _, c := range s.pool {
		c.weight = 1
		entries += 8 + len(c.entries)
	}
	for {
		enter, steepest := -1, 0.0
		for j, c := range s.pool {
			if c.reduced < -10*Tolerance && float64(c.reduced*c.reduced) > float64(steepest*c.weight) {
				enter, steepest = j, float64(c.reduced*c.reduced)/c.weight
			}
		}
		if enter < 0 || !work.Spend(entries) {
			return
		}
		leave := s.ratioTest(s.pool[enter])
		if leave < 0 {
			return // only rounding can make a covering LP look unbounded
		}
		work.Spend(s.pivot(enter, leave))
	}
}

// ratioTest sets the direction in which c moves the basic values, and returns
// the first of them to reach 0.
func (s *LP) ratioTest(c *column) int {
	clear(s.direction)
	for _, e := range c.entries {
		addScaled(s.direction, e.Value, s.inverse[e.Row])
	}
	leave, step := -1, 0.0
	for i, d := range s.direction {
		if d > Tolerance {
			// The allowance favours a large pivot among near ties.
			if t := (max(s.values[i], 0) + 1e-11) / d; leave < 0 || t < step {
				leave, step = i, t
			}
		}
	}
	return leave
}

// pivot swaps a column of the pool with one of the basis, and returns its steps.
func (s *LP) pivot(enter, leave int) int {
	in, out, pivot := s.pool[enter], s.basis[leave], s.direction[leave]
	passes := len(in.entries) + 8
	for j, col := range s.inverse {
		t := col[leave] / pivot
		if max(t, -t) < 1e-13 {
			t = 0
		} else {
			addScaled(col, -t, s.direction)
			passes++
		}
		col[leave], s.pivotRow[j] = t, t
	}
	step := max(s.values[leave], 0) / pivot
	addScaled(s.values, -step, s.direction)
	s.values[leave] = step
	addScaled(s.duals, in.reduced, s.pivotRow)

	s.basis[leave], s.pool[enter] = in, out
	out.reduced, out.weight = 0, 1
	for _, c := range s.pool {
		alpha := c.dot(s.pivotRow)
		c.reduced -= float64(alpha * in.reduced)
		if weight := float64(float64(alpha*alpha) * in.weight); weight > c.weight {
			c.weight = weight
		}
	}
	return passes * len(s.basis)
}

// addScaled adds a·x to y.
func addScaled(y []float64, a float64, x []float64) {
	x = x[:len(y)]
	i := 0
	for ; i+4 <= len(y); i += 4 {
		y4, x4 := (*[4]float64)(y[i:]), (*[4]float64)(x[i:])
		y4[0] += float64(a * x4[0])
		y4[1] += float64(a * x4[1])
		y4[2] += float64(a * x4[2])
		y4[3] += float64(a * x4[3])
	}
	for ; i < len(y); i++ {
		y[i] += float64(a * x[i])
	}
}
