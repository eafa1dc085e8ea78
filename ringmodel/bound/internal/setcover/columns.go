package setcover

import (
	"math"

	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/simplex"
)

// This file is column generation. The simplex's own duals swing wildly, so columns are
// sought only part of the way to them from the best duals so far, which is known as
// Wentges's smoothing. A round that finds no column for the LP is a mispricing.

const (
	smoothing       = 0.3 // the part of the way; each mispricing in a row adds as much again
	mostMispricings = 5
	thoroughEvery   = 3    // rounds between thorough searches
	reassessEvery   = 8    // rounds between pricings of the centre, which later groups may lower
	tailingOff      = 64   // the rounds after which a bound one below the LP's is worth a scan
	precision       = 1e-3 // how far the LP must be above a whole number for a proof to be sought
)

// startLP gives a node the LP of the model, with at most so many columns from each pool.
func (s *solver) startLP(nd *node, columns int) {
	nd.lp = new(simplex.LP)
	for _, r := range s.rows {
		nd.lp.AddRow(float64(r.rhs)*r.scale, r.exact, r.penalty, nil)
	}
	s.work.Spend(60_000 + 8*len(s.rows)*len(s.rows))
	for _, v := range s.switches {
		load := float64(v.load)
		entries := []simplex.Entry{{Row: v.demand, Value: load * s.rows[v.demand].scale}}
		for _, row := range v.takes {
			entries = append(entries, simplex.Entry{Row: row, Value: -load * s.rows[row].scale})
		}
		nd.lp.AddColumn(0, entries, nil, math.Inf(1))
	}
	for i, p := range s.pricers {
		for _, elements := range p.Pool[:min(len(p.Pool), columns)] {
			s.addColumn(nd.lp, group{s.classes[i], elements})
		}
	}
}

// generateColumns goes on until it raises a node's bound, or the LP costs no more than
// that bound, or it can get no further. If toOptimum, it raises the bound as far as it can.
func (s *solver) generateColumns(nd *node, toOptimum bool) {
	known, mispricings := nd.bound, 0
	for round := 1; mispricings <= mostMispricings && (toOptimum || nd.bound == known) && s.work.Spend(2000); round++ {
		nd.lp.Improve(s.work)
		ceiling := nd.lp.Objective() - precision
		if ceiling < float64(nd.bound) {
			return
		}
		nd.lp.Trim(len(s.rows))
		if round%reassessEvery == 0 {
			s.reassess(nd, thorough)
			s.addColumns(nd.lp)
		}
		e := quick
		if round%thoroughEvery == 0 || mispricings > 0 {
			e = thorough
		}
		s.priceTowardsLP(nd, min(1, smoothing*float64(1+mispricings)), e)
		improving := s.addColumns(nd.lp)

		// A scan is dear, so it waits until the centre seems to prove all that is wanted.
		goal := float64(nd.bound)
		if toOptimum {
			goal = max(goal, math.Floor(ceiling)-float64(min(1, round/tailingOff)))
		}
		if nd.estimate > goal+precision/4 {
			s.reassess(nd, exact)
			improving = s.addColumns(nd.lp) || improving
		}
		mispricings++
		if improving {
			mispricings = 0
		}
	}
}

// priceTowardsLP prices a point part of the way from a node's centre to the LP's duals,
// and moves the centre there if that is better.
func (s *solver) priceTowardsLP(nd *node, part float64, e effort) {
	trial := make([]float64, len(s.rows))
	for row, y := range nd.lp.Duals() {
		trial[row] = nd.centre[row] + float64(part*(y-nd.centre[row]))
	}
	value, cost := s.price(trial, e)
	if estimate := float64(value) / float64(cost); estimate > nd.estimate {
		nd.centre, nd.estimate = trial, estimate
	}
}

// addColumns offers the LP the pricers' best groups, and reports whether any of
// them would lower its cost.
func (s *solver) addColumns(lp *simplex.LP) (improving bool) {
	for i, p := range s.pricers {
		for _, c := range p.Best {
			reduced := s.addColumn(lp, group{s.classes[i], c.Elements})
			improving = improving || reduced < -precision/100
		}
	}
	return improving
}

// addColumn gives the LP a group's column if its reduced cost is negative, and returns that.
func (s *solver) addColumn(lp *simplex.LP, g group) (reduced float64) {
	s.amounts = append(s.amounts[:0], make([]float64, len(s.rows))...)
	s.accumulate(s.amounts, g, 1)
	s.entries = s.entries[:0]
	for row, amount := range s.amounts {
		if math.Abs(amount) > simplex.Tolerance {
			s.entries = append(s.entries, simplex.Entry{Row: row, Value: amount * s.rows[row].scale})
		}
	}
	s.work.Spend(200 + len(s.rows) + 2*len(s.counts))
	return lp.AddColumn(float64(g.added()), s.entries, g, 0)
}
