package bound

import "slices"

// An outlook lets the sieve prune by the set-cover LP's prices. The groups of any
// solution collect all of them, and an unfinished group collects no more than its
// richest completion. Near the LP's bound that leaves little to choose from.
type outlook struct {
	*prices
	// richest[t] has the worth of the best completion from row t on, for the rows
	// that a group has so far (its trail) and its seats: at trail·(n-t+1)+seats.
	richest [][]int
}

// hopeless is the worth of a group that cannot be completed.
const hopeless = -1 << 50

// newOutlook returns nil if there are too many subsets to list, or if twins leave
// so few prices that they say no more than the loads do.
func newOutlook(c *cover, rows []row) *outlook {
	const mostElements = 16
	if c == nil || c.n > mostElements || len(c.duals) <= c.n {
		return nil
	}
	c.setPrices(c.duals)
	o := &outlook{prices: &c.prices, richest: make([][]int, c.n+1)}
	subsets := make([]subset, 1, 1<<c.n)
	for _, r := range rows[:c.n] {
		for _, s := range subsets {
			subsets = append(subsets, s|1<<r.element)
		}
	}
	o.richest[c.n] = make([]int, len(subsets))
	for trail, s := range subsets {
		if s.size() <= c.width {
			o.richest[c.n][trail] = c.worth(s)
		}
	}
	for t := c.n - 1; t >= 0; t-- {
		o.richest[t] = slices.Repeat([]int{hopeless}, (c.n-t+1)<<t)
		for trail := range 1 << t {
			for seats := range c.n - t + 1 {
				o.richest[t][trail*(c.n-t+1)+seats] = max(o.worth(t+1, trail, seats), o.worth(t+1, trail|1<<t, seats-1))
			}
		}
	}
	c.work.spend(20 << c.n)
	return o
}

func (o *outlook) worth(t, trail, seats int) int {
	if o == nil {
		return 0
	}
	if choices := len(o.richest) - t; seats >= 0 && seats < choices {
		return o.richest[t][trail*choices+seats]
	}
	return hopeless
}

// margin returns what empty groups could collect beyond what they must, if the
// LP counts on fewest of them.
func (o *outlook) margin(groups []group, fewest int) int {
	if o == nil {
		return 0
	}
	margin := -o.total - o.group*(len(groups)-fewest)
	for _, g := range groups {
		margin += o.worth(0, 0, g.seats)
	}
	return margin
}

// toll returns what groups must collect besides, for an element that is in more
// of them than its node count.
func (o *outlook) toll(element, more int) int {
	if o == nil {
		return 0
	}
	return o.element[element] * more
}
