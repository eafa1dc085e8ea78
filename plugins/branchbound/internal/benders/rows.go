package benders

import (
	"math"
	"slices"

	"github.com/ringgroom/ringgroom/plugins/branchbound/internal/lp"
)

// A constraint is a row that is yet to be added to the program.
type constraint struct {
	terms     []lp.Term
	low, high float64
}

func atMost(terms []lp.Term, high int) constraint {
	return constraint{terms, math.Inf(-1), float64(high)}
}

// plus returns the terms with a multiple of each of some columns.
func plus(terms []lp.Term, factor int, columns ...int) []lp.Term {
	for _, c := range columns {
		if factor != 0 {
			terms = append(terms, lp.Term{Variable: c, Factor: float64(factor)})
		}
	}
	return terms
}

// addRows completes the program, and reports whether it is small enough to solve.
func (m *model) addRows() bool {
	constraints := append(m.demands(), m.fixings()...)
	for k, g := range m.groups {
		constraints = append(constraints, m.quotas(k)...)
		for span := range m.line.Spans {
			crossing := slices.DeleteFunc(slices.Clone(g.loads), func(l *load) bool { return m.line.Mask(l.arc)>>span&1 == 0 })
			constraints = append(constraints, m.capacity(crossing)...)
			constraints = append(constraints, m.blocks(crossing)...)
		}
	}
	constraints = slices.DeleteFunc(constraints, func(c constraint) bool { return m.program.Redundant(c.terms, c.low, c.high) })
	if len(constraints)*len(m.columns) > mostEntries {
		return false
	}
	for _, c := range constraints {
		m.program.AddRow(c.terms, c.low, c.high)
	}

	var stays, switched []lp.Term
	for _, s := range m.sets {
		stays = plus(stays, 1, s.stays...)
	}
	for i, c := range m.columns {
		switched = plus(switched, c.switched, i)
	}
	m.staysRow = m.program.AddRow(stays, 0, math.Inf(1))
	m.switchedRow = m.program.AddRow(switched, 0, math.Inf(1))
	return true
}

// demands places as many of each kind as there are: the copies that neither stay
// nor are switched, and the legs of those that are switched.
func (m *model) demands() (constraints []constraint) {
	for _, k := range m.kinds {
		terms, count := plus(nil, 1, k.placed...), 0
		for _, s := range k.sources {
			if s.member.Leg.End != 0 {
				terms = plus(terms, -1, s.column)
				continue
			}
			own, copies := m.sets[s.member.Set], m.in.Sets[s.member.Set].Count
			elsewhere := plus(plus(nil, 1, own.stays...), 1, own.switches...)
			terms, count = append(terms, elsewhere...), count+copies
			if len(k.sources) > 1 { // or else the kind's own row implies this
				constraints = append(constraints, atMost(elsewhere, copies))
			}
		}
		constraints = append(constraints, constraint{terms, float64(count), float64(count)})
	}
	return constraints
}

// fixings keeps as many existing copies of each fixed set in place as the set still has.
func (m *model) fixings() (constraints []constraint) {
	for i, s := range m.in.Sets {
		if own := m.sets[i]; s.Fixed {
			constraints = append(constraints, constraint{plus(nil, 1, own.stays...), float64(min(own.existed, s.Count)), math.Inf(1)})
		}
	}
	return constraints
}

// quotas keeps the loads of group k within its capacities.
func (m *model) quotas(k int) (constraints []constraint) {
	terms := make([][]lp.Term, len(m.in.Quotas))
	for _, l := range m.groups[k].loads {
		for _, q := range l.quotas {
			terms[q] = plus(terms[q], 1, l.column)
		}
	}
	for q := range terms {
		constraints = append(constraints, atMost(terms[q], m.in.Capacity(k, q)))
	}
	return constraints
}

// capacity keeps the loads on one span of a group to g slots. For each size that
// does not divide g it adds that row divided by the size and rounded down, which
// is a Chvátal-Gomory cut.
func (m *model) capacity(loads []*load) (constraints []constraint) {
	units := []int{1}
	for _, l := range loads {
		for _, size := range []int{l.size, l.partSize} {
			if m.in.G%size != 0 && !slices.Contains(units, size) {
				units = append(units, size)
			}
		}
	}
	for _, unit := range units {
		var terms []lp.Term
		for _, l := range loads {
			terms = plus(terms, l.size/unit, l.column)
		}
		constraints = append(constraints, atMost(terms, m.in.G/unit))
	}
	return constraints
}

// blocks gives each size that is smaller than a block a whole number of blocks on
// one span of a group, with a new column to count them.
func (m *model) blocks(loads []*load) (constraints []constraint) {
	block := m.in.Block
	var sizes []int
	var total []lp.Term
	for _, l := range loads {
		if l.partSize >= block && block > 0 {
			total = plus(total, l.size/block, l.column)
		} else if l.partSize < block && !slices.Contains(sizes, l.partSize) {
			sizes = append(sizes, l.partSize)
		}
	}
	if len(sizes) < 2 {
		return nil
	}
	all := (m.in.G + block - 1) / block
	for _, size := range sizes {
		taken := m.addColumn(column{most: all, size: block}, 0.1)
		terms := plus(nil, -block/size, taken)
		for _, l := range loads {
			if l.partSize == size {
				terms = plus(terms, l.size/size, l.column)
			}
		}
		total, constraints = plus(total, 1, taken), append(constraints, atMost(terms, 0))
	}
	return append(constraints, atMost(total, all))
}

// cutFragmentation looks for a row that some counts break because the free slots of
// an existing group are in the wrong places. It adds the first, for good, and
// reports whether there was one.
func (m *model) cutFragmentation(g *group, counts []int) bool {
	for _, l := range g.loads {
		if l.kind == nil || counts[l.column] == 0 {
			continue
		}
		arc := m.line.Mask(l.arc)
		choices := []uint64{arc}
		for rest := arc; rest != 0 && l.arc.Length > 1; rest &= rest - 1 {
			choices = append(choices, rest&-rest)
		}
		for _, spans := range choices {
			c, sum := m.openings(g, l.partSize, spans), 0.0
			for _, t := range c.terms {
				sum += float64(t.Factor * float64(counts[t.Variable]))
			}
			if sum > c.high+1e-4 {
				m.program.AddRow(c.terms, c.low, c.high)
				return true
			}
		}
	}
	return false
}

// openings returns a row on the aligned places for parts of one size that are
// free on all of some spans. The new copies that cover those spans take no more
// places than are free, or are freed by existing copies that go. A place that n
// copies obstruct counts as 1/n freed by each.
func (m *model) openings(g *group, size int, spans uint64) constraint {
	places := m.in.G / size
	obstructions, lost := make([]int, places), make([]bool, places)
	var terms []lp.Term
	var obstructing []*load
	for _, l := range g.loads {
		switch shared := m.line.Mask(l.arc) & spans; {
		case l.kind == nil && shared != 0:
			obstructing = append(obstructing, l)
		case l.kind != nil && shared == spans && (l.partSize == size || l.partSize%size == 0 && l.partSize >= m.in.Block):
			terms = plus(terms, l.size/size, l.column)
		}
	}
	for _, l := range obstructing {
		for i := range l.copies {
			for _, place := range m.obstructed(l, i, size) {
				obstructions[place]++
				lost[place] = lost[place] || m.columns[l.column].least == len(l.copies)
			}
		}
	}

	high := 1e-9 // more than the shares can lose by rounding
	for _, n := range obstructions {
		if n == 0 {
			high++
		}
	}
	for _, l := range obstructing {
		most := 0.0 // that one copy frees
		for i := range l.copies {
			share := 0.0
			for _, place := range m.obstructed(l, i, size) {
				if !lost[place] {
					share += 1 / float64(obstructions[place])
				}
			}
			most = max(most, share)
		}
		terms = append(terms, lp.Term{Variable: l.column, Factor: most})
		high += float64(most * float64(len(l.copies)))
	}
	return constraint{terms, math.Inf(-1), high}
}

// obstructed returns the aligned places for parts of a size that the i-th copy of
// a load is in the way of.
func (m *model) obstructed(l *load, i, size int) (places []int) {
	for _, first := range l.firsts[i] {
		from, to := first, first+l.partSize
		if l.partSize != size {
			from, to = m.line.Extent(first, l.partSize)
		}
		for place := from / size; place*size < to && place < m.in.G/size; place++ {
			places = append(places, place)
		}
	}
	return slices.Compact(places)
}
