// Package multiknap solves the continuous multidimensional knapsack: the most valuable
// fractional load within several limits at once, such as a group's slots and its quotas.
//
// It is the dual simplex method with bounded variables and a long-step ratio test. That
// starts with all the load taken and sheds it, so each step has an upper bound, and most
// calls can stop early. Products are wrapped in float64() so that all machines pivot alike.
package multiknap

import (
	"cmp"
	"math"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
)

// An Item is load that may be taken, all or in part.
type Item struct {
	Load, Price int // the price is for one slot
	Uses        []Use
	Tag         int // the caller's name for it
}

// A Use says that every Per slots of an item take Amount of a limit.
type Use struct{ Limit, Amount, Per int }

const tolerance = 1e-9

// A Solver keeps its memory from one knapsack to the next. The zero value is ready.
type Solver struct {
	limits  []int
	items   []Item
	columns []column // one for each item, and then for the slack of each limit
	entries []entry

	basis   []int     // the column at each place
	values  []float64 // the amount of each basic column
	inverse []float64 // the inverse of the basis, by limit and then by place

	prices                    []int
	breaks                    []breakpoint
	pivotRow, shed, direction []float64
}

// A column is a variable from 0 to most. Each item's load and each limit is scaled to 1.
type column struct {
	entries     []entry
	most        float64
	reduced     float64 // its value less the price of what it uses
	rate        float64 // its entry in the row of the pivot
	basic, full bool    // if it is neither, it is 0
}

type entry struct {
	limit  int
	amount float64
}

// A breakpoint is the length of step at which a column's reduced value changes sign.
type breakpoint struct {
	step   float64
	column int
}

// Solve returns at least the value of any load within some limits, which must be above 0.
// The value is that of the dual in integers, so it is an upper bound whatever rounding
// does. The solver may stop once it is at most floor. It returns no more than ceiling, which
// must be an upper bound too.
func (s *Solver) Solve(limits []int, items []Item, floor, ceiling int, work *relax.Meter) int {
	s.reset(limits, items)
	m := len(limits)
	work.Spend(40 + m*m/4 + 10*len(s.entries))
	for range 4 * len(s.columns) {
		place, excess := s.worstBasic()
		if place < 0 {
			break
		}
		enter := s.ratioTest(place, excess)
		work.Spend(40 + 20*m + 2*len(s.entries) + 3*len(s.columns) + 25*len(s.breaks))
		if enter < 0 || s.reprice(place, enter) < float64(floor) {
			break
		}
		s.pivot(place, enter, excess)
	}
	return s.dualValue(ceiling)
}

// Taken returns the load of an item in the last solution, if its floor was below 0.
func (s *Solver) Taken(item int) float64 {
	switch c := &s.columns[item]; {
	case c.basic:
		return float64(max(0, min(s.values[slices.Index(s.basis, item)], 1)) * float64(s.items[item].Load))
	case c.full:
		return float64(s.items[item].Load)
	}
	return 0
}

func (s *Solver) reset(limits []int, items []Item) {
	m := len(limits)
	s.limits, s.items, s.columns, s.entries, s.basis = limits, items, s.columns[:0], s.entries[:0], s.basis[:0]
	s.inverse = append(s.inverse[:0], make([]float64, m*m)...)
	for _, vector := range []*[]float64{&s.values, &s.pivotRow, &s.shed, &s.direction} {
		*vector = append((*vector)[:0], make([]float64, m)...)
	}
	for _, it := range items {
		first := len(s.entries)
		for _, u := range it.Uses {
			amount := float64(it.Load*u.Amount) / float64(u.Per*limits[u.Limit])
			s.entries = append(s.entries, entry{u.Limit, amount})
			s.values[u.Limit] -= amount
		}
		s.columns = append(s.columns, column{entries: s.entries[first:], most: 1, reduced: float64(it.Load * it.Price), full: true})
	}
	for i := range limits {
		s.entries, s.basis = append(s.entries, entry{i, 1}), append(s.basis, len(s.columns))
		s.columns = append(s.columns, column{entries: s.entries[len(s.entries)-1:], most: math.Inf(1), basic: true})
		s.values[i]++
		s.inverse[i*m+i] = 1
	}
}

// worstBasic returns the place of the basic column that is furthest outside its range, or
// -1 if none is. The excess is negative if the column is below 0.
func (s *Solver) worstBasic() (place int, excess float64) {
	place, excess = -1, tolerance
	for i, value := range s.values {
		if value < -math.Abs(excess) {
			place, excess = i, value
		} else if over := value - s.columns[s.basis[i]].most; over > math.Abs(excess) {
			place, excess = i, over
		}
	}
	return place, excess
}

// ratioTest returns the column that takes a place in the basis, or -1 if rounding has left
// none. The columns that it passes on the way go to the other end of their range.
func (s *Solver) ratioTest(place int, excess float64) int {
	for i := range s.pivotRow {
		s.pivotRow[i] = s.inverse[i*len(s.limits)+place]
	}
	s.breaks = s.breaks[:0]
	for j := len(s.columns) - 1; j >= 0; j-- { // items tend to come dearest first
		c := &s.columns[j]
		c.rate = 0
		if c.basic {
			continue
		}
		for _, e := range c.entries {
			c.rate += float64(e.amount * s.pivotRow[e.limit])
		}
		if math.Abs(c.rate) > tolerance && (c.rate > 0 == (excess > 0)) != c.full {
			s.breaks = append(s.breaks, breakpoint{math.Abs(c.reduced / c.rate), j})
		}
	}
	slices.SortFunc(s.breaks, func(a, b breakpoint) int { return cmp.Or(cmp.Compare(a.step, b.step), b.column-a.column) })
	left := math.Abs(excess)
	for _, b := range s.breaks {
		c := &s.columns[b.column]
		left -= float64(math.Abs(c.rate) * c.most)
		if left <= tolerance {
			return b.column
		}
		s.flip(c)
	}
	return -1
}

// flip moves an item's column to the other end of its range, and notes that in shed.
func (s *Solver) flip(c *column) {
	c.full = !c.full
	for _, e := range c.entries {
		if c.full {
			s.shed[e.limit] -= e.amount
		} else {
			s.shed[e.limit] += e.amount
		}
	}
}

// reprice takes the dual's step, and returns the value that it reaches.
func (s *Solver) reprice(place, enter int) (value float64) {
	step := s.columns[enter].reduced / s.columns[enter].rate
	s.columns[s.basis[place]].rate = 1
	for j := range s.columns {
		c := &s.columns[j]
		c.reduced -= float64(step * c.rate)
		if j >= len(s.items) {
			value -= c.reduced
		} else if c.reduced > 0 {
			value += c.reduced
		}
	}
	return value
}

// pivot swaps a column into a place of the basis, and brings the basic values up to date.
func (s *Solver) pivot(place, enter int, excess float64) {
	in, out, m := &s.columns[enter], &s.columns[s.basis[place]], len(s.limits)
	if in.full {
		s.flip(in)
	}
	if excess > 0 {
		s.flip(out)
	}
	in.basic, out.basic, s.basis[place] = true, false, enter
	clear(s.direction)
	for _, e := range in.entries {
		addScaled(s.direction, e.amount, s.inverse[e.limit*m:])
	}
	exchange := func(vector []float64) {
		if t := vector[place] / in.rate; t != 0 {
			addScaled(vector, -t, s.direction)
			vector[place] = t
		}
	}
	exchange(s.values)
	for i, amount := range s.shed {
		exchange(s.inverse[i*m:][:m])
		if amount != 0 {
			addScaled(s.values, amount, s.inverse[i*m:])
		}
	}
	clear(s.shed)
}

// dualValue rounds the limits' prices to integers. Each limit is worth its price, and
// each item what is left of its own.
func (s *Solver) dualValue(ceiling int) (value int) {
	s.prices = s.prices[:0]
	for i, limit := range s.limits {
		price := 0
		if exact := -s.columns[len(s.items)+i].reduced; exact > 0 {
			price = int(min(exact, float64(ceiling))) / limit
		}
		s.prices, value = append(s.prices, price), min(ceiling, value+price*limit)
	}
	for _, it := range s.items {
		left := it.Price
		for _, u := range it.Uses {
			left = max(0, left-s.prices[u.Limit]*u.Amount/u.Per)
		}
		value = min(ceiling, value+left*it.Load)
	}
	return value
}

// addScaled adds a·x to y.
func addScaled(y []float64, a float64, x []float64) {
	for i, v := range x[:len(y)] {
		y[i] += float64(a * v)
	}
}
