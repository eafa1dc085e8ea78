package bound

import "math"

// refine improves the duals by column generation, until the LP cannot pass the
// bound. They must be feasible for the shortlist, and are left so.
//
// The simplex's own duals swing wildly. So columns are sought only part of the
// way to them, as in Ben-Ameur and Neto's in-out method.
func (c *cover) refine(duals []float64) {
	const stride, precision = 0.3, 1e-4
	rows := len(duals)
	lp := newSimplex(c.alone)
	amounts, trial := make([]float64, rows), make([]float64, rows)
	feed := func(r *ranking, most int) {
		if r == nil {
			return
		}
		best := r.best()
		for _, found := range best[:min(most, len(best))] {
			clear(amounts)
			c.addColumn(amounts, found.subset, 1)
			col := &column{cost: float64(found.size()), entries: make([]entry, 0, 4*found.size())}
			for row, amount := range amounts {
				if amount > 0 {
					col.entries = append(col.entries, entry{row, amount / float64(c.wanted[row])})
				}
			}
			lp.add(col)
			c.work.spend(300 + rows)
		}
	}

	feed(c.rank(duals, 3*rows), 3*rows)
	for round := 1; c.work.spend(2000); round++ {
		lp.improve(c.work)
		ceiling := lp.objective() - precision
		if ceiling < float64(c.bound) {
			return
		}
		lp.trim(2 * rows)
		for row, y := range lp.duals {
			trial[row] = duals[row] + float64(stride*(max(y, 0)-duals[row]))
		}
		r := c.rank(trial, rows)
		feed(r, rows)
		if c.settle(trial, r); total(trial) > total(duals) {
			copy(duals, trial)
		}
		enough := min(math.Floor(ceiling)+precision/2, float64(ceiling*(1-precision)))
		if total(duals) > enough {
			if feed(c.certify(duals), rows); total(duals) > enough {
				return
			}
		} else if round%3 == 0 {
			feed(c.widen(duals), rows)
		}
	}
}
