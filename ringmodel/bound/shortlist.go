package bound

import "slices"

// A scan of all subsets is dear, so prices are improved against a shortlist.

func (c *cover) list(s subset) {
	if !c.listed[s] {
		c.listed[s] = true
		c.shortlist = append(c.shortlist, s)
	}
}

// seed starts the shortlist with a demand from every row, so that no price is
// without a check, and with what grows greedily from each element.
func (c *cover) seed(duals []float64) {
	c.setPrices(duals)
	checked := make([]bool, len(duals))
	for i, d := range c.demands {
		if row := c.demandRow[i]; !checked[row] {
			checked[row] = true
			c.list(subsetOf(d.elements))
		}
	}
	for e := 0; e < c.n && c.scanSteps >= cheapScan; e++ {
		for s, before := subset(1)<<e, -1; s.size() < c.width && c.worth(s) >= before; {
			best, most := s, -1
			for out := ^s & (1<<c.n - 1); out != 0; out &= out - 1 {
				if worth := c.worth(s | out&-out); worth > most {
					best, most = s|out&-out, worth
				}
			}
			s, before = best, c.worth(s)*best.size()/s.size()*7/8
			c.list(s)
		}
	}
	top := 1
	for _, s := range c.shortlist {
		top = max(top, c.worth(s)/s.size())
	}
	scale(duals, float64(c.prices.unit)/float64(top))
	c.widen(duals)
}

// cheapScan is the number of steps below which a scan beats a local search.
const cheapScan = 1_000_000

// certify scans all subsets, raises the bound to what the duals prove, and
// settles them. It is the only step that the bound's truth rests on. It returns
// the richest subsets, or nil if the work ran out.
func (c *cover) certify(duals []float64) *ranking {
	c.setPrices(duals)
	c.work.left += c.reserve
	c.reserve = 0
	before, r := c.work.left, newRanking(2*len(duals), c.prices.floor())
	if !c.packer.scan(r) {
		return nil
	}
	c.scanSteps = before - c.work.left
	c.reserve = max(0, min(c.work.left, c.scanSteps*5/4))
	c.work.left -= c.reserve

	c.bound = max(c.bound, ceilDiv(c.prices.total, r.top))
	c.settle(duals, r)
	return r
}

// widen looks beyond the shortlist for subsets that are rich at the duals, and
// settles them. Unless a scan is cheap, it tries only those that differ from the
// richest by one element more, less or changed.
func (c *cover) widen(duals []float64) *ranking {
	if c.scanSteps < cheapScan {
		return c.certify(duals)
	}
	r := c.rank(duals, 2*len(duals))
	searched := map[subset]bool{} // false for a subset that is only tried
	try := func(s subset) {
		if s == 0 || s.size() > c.width {
			return
		}
		if worth := c.worth(s); worth > r.floor*s.size() && c.work.spend(60) && !c.listed[s] {
			if _, tried := searched[s]; !tried {
				searched[s] = false
				r.offer(s, worth)
			}
		}
	}
	for range 3 {
		fresh := slices.DeleteFunc(slices.Clone(r.best()), func(s rated) bool { return searched[s.subset] })
		for _, found := range fresh[:min(len(fresh), 20)] {
			s := found.subset
			searched[s] = true
			for e := range c.n {
				try(s ^ 1<<e)
				for in := s; in != 0 && s>>e&1 == 0; in &= in - 1 {
					try(s ^ 1<<e ^ in&-in)
				}
			}
		}
	}
	c.settle(duals, r)
	return r
}

// rank returns the richest of the shortlist.
func (c *cover) rank(duals []float64, keep int) *ranking {
	c.setPrices(duals)
	r := newRanking(keep, c.prices.floor())
	for _, s := range c.shortlist {
		r.offer(s, c.worth(s))
	}
	return r
}

// settle shortlists a ranking, and scales the duals until its richest subset
// just pays its cost.
func (c *cover) settle(duals []float64, r *ranking) {
	for _, found := range r.best() {
		c.list(found.subset)
	}
	c.work.spend(r.steps)
	scale(duals, float64(c.prices.unit)/float64(r.top))
}
