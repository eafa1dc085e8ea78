package setcover

import (
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
	"github.com/ringgroom/ringgroom/ringmodel/internal/arith"
)

// A scan of all subsets is dear, so prices are improved against a column pool,
// which heuristic pricing fills between scans.

func (c *LP) addToPool(s relax.Subset) {
	if !c.pooled[s] {
		c.pooled[s] = true
		c.pool = append(c.pool, s)
	}
}

// seedPool starts the pool with a demand from every row, so that no price is
// without a check, and with what grows greedily from each element.
func (c *LP) seedPool(duals []float64) {
	c.setPrices(duals)
	checked := make([]bool, len(duals))
	for i, d := range c.Demands {
		if row := c.demandRow[i]; !checked[row] {
			checked[row] = true
			c.addToPool(relax.SubsetOf(d.Elements))
		}
	}
	for e := 0; e < c.N && c.scanSteps >= cheapScan; e++ {
		for s, before := relax.Subset(1)<<e, -1; s.Size() < c.Width && c.value(s) >= before; {
			best, most := s, -1
			for out := ^s & (1<<c.N - 1); out != 0; out &= out - 1 {
				if value := c.value(s | out&-out); value > most {
					best, most = s|out&-out, value
				}
			}
			s, before = best, c.value(s)*best.Size()/s.Size()*7/8
			c.addToPool(s)
		}
	}
	top := 1
	for _, s := range c.pool {
		top = max(top, c.value(s)/s.Size())
	}
	scale(duals, float64(c.prices.unit)/float64(top))
	c.priceLocally(duals)
}

// cheapScan is the number of steps below which a scan beats a local search.
const cheapScan = 1_000_000

// certify scans all subsets, raises the bound to what the duals prove, and
// rescales them. It is the only step that the bound's truth rests on. It returns
// the best subsets, or nil if the work ran out.
func (c *LP) certify(duals []float64) *ranking {
	c.setPrices(duals)
	c.work.Left += c.reserve
	c.reserve = 0
	before, r := c.work.Left, newRanking(2*len(duals), c.prices.floor())
	if !c.pricer.scan(r) {
		return nil
	}
	c.scanSteps = before - c.work.Left
	c.reserve = max(0, min(c.work.Left, c.scanSteps*5/4))
	c.work.Left -= c.reserve

	c.Bound = max(c.Bound, arith.CeilDiv(c.prices.Total, r.top))
	c.rescale(duals, r)
	return r
}

// priceLocally looks beyond the pool for subsets that are valuable at the duals, and
// rescales them. Unless a scan is cheap, it tries only those that differ from the
// best by one element more, less or changed.
func (c *LP) priceLocally(duals []float64) *ranking {
	if c.scanSteps < cheapScan {
		return c.certify(duals)
	}
	r := c.pricePool(duals, 2*len(duals))
	searched := map[relax.Subset]bool{} // false for a subset that is only tried
	try := func(s relax.Subset) {
		if s == 0 || s.Size() > c.Width {
			return
		}
		if value := c.value(s); value > r.floor*s.Size() && c.work.Spend(60) && !c.pooled[s] {
			if _, tried := searched[s]; !tried {
				searched[s] = false
				r.offer(s, value)
			}
		}
	}
	for range 3 {
		fresh := slices.DeleteFunc(slices.Clone(r.best()), func(s candidate) bool { return searched[s.Subset] })
		for _, found := range fresh[:min(len(fresh), 20)] {
			s := found.Subset
			searched[s] = true
			for e := range c.N {
				try(s ^ 1<<e)
				for in := s; in != 0 && s>>e&1 == 0; in &= in - 1 {
					try(s ^ 1<<e ^ in&-in)
				}
			}
		}
	}
	c.rescale(duals, r)
	return r
}

// pricePool returns the best of the pool.
func (c *LP) pricePool(duals []float64, keep int) *ranking {
	c.setPrices(duals)
	r := newRanking(keep, c.prices.floor())
	for _, s := range c.pool {
		r.offer(s, c.value(s))
	}
	return r
}

// rescale adds a ranking to the pool, and scales the duals until its best subset
// just pays its cost.
func (c *LP) rescale(duals []float64, r *ranking) {
	for _, found := range r.best() {
		c.addToPool(found.Subset)
	}
	c.work.Spend(r.steps)
	scale(duals, float64(c.prices.unit)/float64(r.top))
}
