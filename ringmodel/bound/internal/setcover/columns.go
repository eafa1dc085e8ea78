package setcover

import (
	"math"

	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/simplex"
)

// generateColumns improves the duals by column generation, until the LP cannot pass the
// bound. They must be feasible for the pool, and are left so.
//
// The simplex's own duals swing wildly. So columns are sought only part of the
// way to them, as in Ben-Ameur and Neto's in-out method.
func (c *LP) generateColumns(duals []float64) {
	const stride, precision = 0.3, 1e-4
	rows := len(duals)
	lp := simplex.New(c.slackCost)
	amounts, trial := make([]float64, rows), make([]float64, rows)
	addColumns := func(r *ranking, most int) {
		if r == nil {
			return
		}
		best := r.best()
		for _, found := range best[:min(most, len(best))] {
			clear(amounts)
			c.addColumn(amounts, found.Subset, 1)
			entries := make([]simplex.Entry, 0, 4*found.Size())
			for row, amount := range amounts {
				if amount > 0 {
					entries = append(entries, simplex.Entry{Row: row, Value: amount / float64(c.rhs[row])})
				}
			}
			lp.Add(float64(found.Size()), entries)
			c.work.Spend(300 + rows)
		}
	}

	addColumns(c.pricePool(duals, 3*rows), 3*rows)
	for round := 1; c.work.Spend(2000); round++ {
		lp.Improve(c.work)
		ceiling := lp.Objective() - precision
		if ceiling < float64(c.Bound) {
			return
		}
		lp.Trim(2 * rows)
		for row, y := range lp.Duals() {
			trial[row] = duals[row] + float64(stride*(max(y, 0)-duals[row]))
		}
		r := c.pricePool(trial, rows)
		addColumns(r, rows)
		c.rescale(trial, r)
		if total(trial) > total(duals) {
			copy(duals, trial)
		}
		enough := min(math.Floor(ceiling)+precision/2, float64(ceiling*(1-precision)))
		if total(duals) > enough {
			addColumns(c.certify(duals), rows)
			if total(duals) > enough {
				return
			}
		} else if round%3 == 0 {
			addColumns(c.priceLocally(duals), rows)
		}
	}
}
