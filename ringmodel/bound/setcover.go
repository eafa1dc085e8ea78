package bound

import (
	"math"
)

// The largest problem that gets the set-cover LP.
const (
	maxElements = 64 // a subset is one word
	maxDemands  = 2048
)

// Two methods look for prices. The ascent gets within a percent or so at any
// size, and the simplex is exact but slows with the cube of the rows.
const (
	ascentFromRows = 64
	simplexToRows  = 200
)

// A cover is the set-cover LP of a connected problem. A column is a group: a
// subset of the elements, whose size is its cost, and a load that fits. The rows
// ask for every demand's load, every element's node count and the fewest groups.
// Rows that differ only by twins are added up.
//
// Its dual puts a price on each slot of load, on each element and on being a
// group at all. Whatever the prices, every solution collects their total, and
// no group collects more for each of its elements than the richest does. The
// quotient is the bound.
type cover struct {
	*problem
	work *meter

	demandRow, elementRow []int     // the last row counts groups
	wanted                []int     // by each row
	alone                 []float64 // the cost of covering each row by itself

	prices    prices
	packer    packer
	scanSteps int      // what a scan of all subsets takes
	reserve   int      // work that is kept back for one
	shortlist []subset // those that were rich at some prices
	listed    map[subset]bool

	bound int       // the best that is proved, by any argument
	duals []float64 // the last
}

// prices are a dual solution in integers, scaled so that nothing overflows.
type prices struct {
	slot    []int // by demand
	element []int
	group   int
	total   int // that a solution collects
	unit    int // a cost of 1
}

// fixed returns what a group collects before its load.
func (y *prices) fixed(s subset) int {
	worth := y.group
	for ; s != 0; s &= s - 1 {
		worth += y.element[s.first()]
	}
	return worth
}

// floor returns the rate below which a subset is of no interest.
func (y *prices) floor() int { return y.unit - y.unit/32 }

// A packer finds the richest load for a subset, or for a relaxation of it.
type packer interface {
	// breadth estimates the steps of a scan, from below.
	breadth() int
	// reprice takes note that the prices have changed.
	reprice()
	// pack returns at least the worth of any load that fits in s, and tells
	// take, unless it is nil, of the load that has this worth.
	pack(s subset, take func(demand int, slots float64)) int
	// scan offers every subset that may beat the ranking's floor. It reports
	// whether it finished.
	scan(r *ranking) bool
}

// setCover works on the LP until it is solved, or cannot pass a known bound. It
// returns nil if the problem is too large.
func (p *problem) setCover(known int, work *meter) *cover {
	c := newCover(p, work)
	if c == nil {
		return nil
	}
	if c.scanSteps = c.packer.breadth(); c.scanSteps > work.left/2 {
		return nil
	}
	c.bound, c.reserve = known, work.left/2
	work.left -= c.reserve
	defer func() { work.left += c.reserve }()

	duals := c.firstDuals()
	c.seed(duals)
	switch rows := len(duals); {
	case rows < ascentFromRows:
		c.refine(duals)
	case rows > simplexToRows, p.routed && rows > simplexToRows*2/3: // routes make columns dense
		c.ascend(duals, finestLevel)
	default:
		c.ascend(duals, coarseLevel)
		c.refine(duals)
	}
	if total(duals) > float64(c.bound) {
		c.certify(duals)
	}
	c.duals = duals
	return c
}

// newCover returns nil if the problem is too large.
func newCover(p *problem, work *meter) *cover {
	if p.n > maxElements || len(p.demands) > maxDemands || !work.spend(60_000+100*(p.n*p.n+len(p.demands))) {
		return nil
	}
	c := &cover{problem: p, work: work, listed: map[subset]bool{}}
	rows := map[[3]int]int{}
	row := func(key [3]int, wanted, cost int) int {
		i, ok := rows[key]
		if !ok {
			i, rows[key] = len(rows), len(rows)
			c.wanted, c.alone = append(c.wanted, 0), append(c.alone, 0)
		}
		c.wanted[i] += wanted
		c.alone[i] += float64(cost)
		return i
	}
	twins := p.twins()
	for i, d := range p.demands {
		key := [3]int{0, i}
		if len(d.elements) == 2 {
			a, b := twins[d.elements[0]], twins[d.elements[1]]
			key = [3]int{1, min(a, b), max(a, b)}
		}
		c.demandRow = append(c.demandRow, row(key, d.load, len(d.elements)*ceilDiv(d.load, p.g)))
	}
	for e, least := range p.least {
		c.elementRow = append(c.elementRow, row([3]int{2, twins[e]}, least, least))
	}
	fewest := p.fewest()
	row([3]int{3}, fewest, fewest)

	c.prices = prices{slot: make([]int, len(p.demands)), element: make([]int, p.n)}
	if p.routed {
		c.packer = newRingPacker(p, &c.prices, work)
	} else {
		c.packer = newKnapsack(p, twins, &c.prices, work)
	}
	return c
}

// firstDuals guesses prices from the density argument, in which the cost of a
// demand grows as the root of its load until it fills a group.
func (c *cover) firstDuals() []float64 {
	duals := make([]float64, len(c.wanted))
	for i, d := range c.demands {
		share := float64(d.load) / float64(c.reach())
		if share < 1 {
			share = (share + math.Sqrt(float64(share*(share+8)))) / 4
		}
		duals[c.demandRow[i]] += float64(float64(len(d.elements)) * share)
	}
	return duals
}

// setPrices rounds duals down to prices that total about 2^38.
func (c *cover) setPrices(duals []float64) {
	y := &c.prices
	unit := float64(1<<38) / max(total(duals), 1)
	price := func(row int) int {
		if share := float64(duals[row] * unit); share > 0 && share <= 1<<39 {
			return int(min(share, 1<<38)) / c.wanted[row]
		}
		return 0 // whatever rounding has done, the prices are sound
	}
	y.unit, y.group, y.total = int(unit), price(len(duals)-1), 0
	for row, wanted := range c.wanted {
		y.total += price(row) * wanted
	}
	for i, row := range c.demandRow {
		y.slot[i] = price(row)
	}
	for e, row := range c.elementRow {
		y.element[e] = price(row)
	}
	c.packer.reprice()
}

// worth returns the most that a group with the elements of s collects.
func (c *cover) worth(s subset) int { return c.prices.fixed(s) + c.packer.pack(s, nil) }

// addColumn adds to each row weight times what the richest group on s covers.
func (c *cover) addColumn(rows []float64, s subset, weight float64) {
	c.packer.pack(s, func(demand int, slots float64) { rows[c.demandRow[demand]] += float64(weight * slots) })
	for ; s != 0; s &= s - 1 {
		rows[c.elementRow[s.first()]] += weight
	}
	rows[len(rows)-1] += weight
}

func total(values []float64) float64 {
	sum := 0.0
	for _, v := range values {
		sum += v
	}
	return sum
}

func scale(values []float64, factor float64) {
	for i, v := range values {
		values[i] = float64(v * factor)
	}
}
