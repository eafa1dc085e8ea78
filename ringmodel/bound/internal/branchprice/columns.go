package branchprice

import (
	"math"

	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/simplex"
	"github.com/ringgroom/ringgroom/ringmodel/internal/arith"
)

// Prices are integers, in which an element costs about this.
const (
	priceUnit    = 1 << 28
	highestPrice = 1 << 36
)

// precision is how far the LP must be above a whole number for a proof to be sought.
const precision = 1e-3

// A solver generates the columns of a model.
type solver struct {
	*model
	pricers []*pricer

	prices  []int
	amounts []float64 // scratch: a column, by row
	entries []simplex.Entry
}

// A node is the master LP under some branching rows, and the best duals so far.
// The simplex's own duals swing wildly, so columns are sought only part of the way
// from these to them, which is Wentges's smoothing.
type node struct {
	lp       *simplex.LP
	centre   []float64
	estimate float64 // the bound of the centre, if the searches have missed no group
}

func newSolver(m *model) (*solver, *node) {
	s := &solver{model: m}
	root := &node{lp: simplex.New(nil)}
	for _, r := range m.rows {
		root.lp.AddRow(float64(r.rhs)*r.scale, r.exact, r.penalty, nil)
		root.centre = append(root.centre, r.guess)
	}
	m.work.Spend(60_000 + 8*len(m.rows)*len(m.rows))
	for _, v := range m.switches {
		load := float64(v.load)
		entries := []simplex.Entry{{Row: v.demand, Value: load * m.rows[v.demand].scale}}
		for _, row := range v.takes {
			if row >= 0 {
				entries = append(entries, simplex.Entry{Row: row, Value: -load * m.rows[row].scale})
			}
		}
		root.lp.AddTagged(0, entries, nil, math.Inf(1))
	}
	for _, c := range m.classes {
		s.pricers = append(s.pricers, newPricer(m, c))
	}
	s.reassess(root, glancing)
	if !m.in.Routed() { // with routes, local search alone does as well
		s.pricers[0].seed()
	}
	s.reassess(root, searching)
	for _, p := range s.pricers {
		for _, elements := range p.pool {
			s.addColumn(root.lp, p, elements)
		}
	}
	return s, root
}

// price returns the Lagrangian value of some duals, as a fraction. It scales them
// down until no new group collects more than it costs, and leaves each pricer with
// its best groups. If the effort is proving, the value is a true bound on the
// elements that are added, or 0 if the work ran out. Otherwise it is an estimate.
func (s *solver) price(duals []float64, effort effort) (value, unit int) {
	s.prices = s.prices[:0]
	for i, r := range s.rows {
		price, exact := 0, float64(float64(duals[i]*r.scale)*priceUnit)
		if exact > 0 || exact < 0 && r.exact { // whatever rounding has done, the prices are sound
			price = int(max(-highestPrice, min(exact, highestPrice)))
		}
		s.prices = append(s.prices, price)
	}
	for _, c := range s.classes[1:] {
		s.prices[c.row] = 0 // each class is solved for its number of groups instead
	}
	for i, r := range s.rows {
		value += s.prices[i] * r.rhs
	}
	for _, v := range s.switches {
		gain := s.prices[v.demand]
		for _, row := range v.takes {
			if row >= 0 {
				gain -= s.prices[row]
			}
		}
		value -= max(0, gain) * v.load
	}

	unit = priceUnit
	for _, p := range s.pricers {
		p.reprice(s.model, s.prices, unit)
		p.search(effort.starts(p))
		if effort == proving && !p.scan(s.fullScans) || p.top() > 1<<53/max(1, p.groups) {
			return 0, priceUnit
		}
		if p.groups == 0 {
			unit = p.top()
		}
		value -= p.groups * max(0, p.top())
	}
	for i := range duals {
		duals[i] = float64(duals[i]*priceUnit) / float64(unit)
	}
	return value, unit
}

// An effort says how far pricing looks.
type effort int

const (
	glancing effort = iota
	searching
	proving
)

// starts returns the number of groups whose neighbours a pricer tries.
func (e effort) starts(p *pricer) int {
	switch {
	case p.groups > 0:
		return 3 + int(e)
	case e == glancing:
		return 1
	}
	return 12
}

// addColumns offers the LP the pricers' best groups, and reports whether any of
// them would lower its cost.
func (s *solver) addColumns(lp *simplex.LP) (improving bool) {
	for _, p := range s.pricers {
		for _, c := range p.found {
			reduced := s.addColumn(lp, p, c.elements)
			improving = improving || reduced < -1e-5
		}
	}
	return improving
}

func (s *solver) addColumn(lp *simplex.LP, p *pricer, elements relax.Subset) (reduced float64) {
	g := group{p.class, elements}
	s.amounts = append(s.amounts[:0], make([]float64, len(s.rows))...)
	p.loader.take(elements, func(i int, slots float64) {
		it := &p.items[i]
		s.amounts[it.row] += slots
		if s.movesAt >= 0 {
			s.amounts[s.movesAt] += float64(slots*float64(it.halves)) / float64(it.size)
		}
	})
	if p.groups > 0 {
		s.amounts[p.row] = -1
	}
	for _, c := range s.counts {
		if c.includes(g) {
			s.amounts[c.row] = float64(c.sign)
		}
	}
	s.entries = s.entries[:0]
	for row, amount := range s.amounts {
		if max(amount, -amount) > 1e-7 {
			s.entries = append(s.entries, simplex.Entry{Row: row, Value: amount * s.rows[row].scale})
		}
	}
	s.work.Spend(200 + len(s.rows) + 4*len(s.counts))
	return lp.AddTagged(float64(g.added()), s.entries, g, 0)
}

// reassess prices a node's centre, and returns the value rounded up.
func (s *solver) reassess(nd *node, effort effort) int {
	value, unit := s.price(nd.centre, effort)
	if s.work.Left > 0 {
		nd.estimate = float64(value) / float64(unit)
	}
	return arith.CeilDiv(max(value, 0), unit)
}

// prove returns the bound of a node's centre.
func (s *solver) prove(nd *node) int { return s.reassess(nd, proving) }

// solve generates columns until it proves a bound above cutoff, or the LP costs no
// more than that, or it can get no further. With climb it goes on to the highest
// bound that the LP has. It returns the bound, or cutoff.
func (s *solver) solve(nd *node, cutoff int, climb bool) int {
	const stride, mostMisses = 0.3, 5
	bound, misses := cutoff, 0 // a miss is a round that finds no column for the LP
	for round := 1; misses <= mostMisses && (climb || bound == cutoff) && s.work.Spend(2000); round++ {
		nd.lp.Improve(s.work)
		ceiling := nd.lp.Objective() - precision
		if ceiling < float64(bound) {
			break
		}
		nd.lp.Trim(len(s.rows))
		if round%8 == 0 { // groups found since may have lowered the centre's value
			s.reassess(nd, searching)
			s.addColumns(nd.lp)
		}
		effort := glancing
		if round%3 == 0 || misses > 0 {
			effort = searching
		}
		s.step(nd, min(1, stride*float64(1+misses)), effort)
		improving := s.addColumns(nd.lp)

		// A scan is dear, so a climb waits until the centre is worth all that it can be,
		// or one less if the LP is tailing off.
		goal := float64(bound)
		if climb {
			goal = max(goal, math.Floor(ceiling)-float64(min(1, round/64)))
		}
		if nd.estimate > goal+precision/4 {
			bound = max(bound, s.prove(nd))
			improving = s.addColumns(nd.lp) || improving
		}
		misses++
		if improving {
			misses = 0
		}
	}
	return bound
}

// step prices a point on the way from a node's centre to the LP's duals, and moves
// the centre there if that is better.
func (s *solver) step(nd *node, stride float64, effort effort) {
	trial := make([]float64, len(s.rows))
	for row, y := range nd.lp.Duals() {
		trial[row] = nd.centre[row] + float64(stride*(y-nd.centre[row]))
	}
	value, unit := s.price(trial, effort)
	if estimate := float64(value) / float64(unit); estimate > nd.estimate {
		nd.centre, nd.estimate = trial, estimate
	}
}
