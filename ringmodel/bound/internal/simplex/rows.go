package simplex

import (
	"iter"
	"slices"
)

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
	in := &column{cost: penalty, entries: []Entry{{row, 1}}, keep: true}
	out := &column{entries: []Entry{{row, -1}}, keep: true}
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
	columns := make([]column, 0, m+len(s.pool))
	cloneAll := func(list []*column) []*column {
		clones := make([]*column, len(list), len(list)+1)
		for i, c := range list {
			columns = append(columns, *c)
			clones[i] = &columns[len(columns)-1]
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
			if c.tag != nil && s.values[i] > tolerance && !yield(c.tag, s.values[i]) {
				return
			}
		}
	}
}

// AddTagged offers a column if its reduced cost is below a limit, and returns that
// cost. A column with no tag is never trimmed.
func (s *LP) AddTagged(cost float64, entries []Entry, tag any, limit float64) float64 {
	reduced := cost - (&column{entries: entries}).dot(s.duals)
	if reduced < limit {
		s.add(&column{cost: cost, entries: slices.Clone(entries), tag: tag, keep: tag == nil})
	}
	return reduced
}
