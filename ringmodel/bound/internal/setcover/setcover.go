// Package setcover bounds the cost by the linear relaxation of covering the
// demands with groups. Prices are sought in floating point, by gradient ascent and
// column generation. They are then rounded to integers and scaled until they are
// feasible, which is known as Farley's bound, so rounding errors cannot make it false.
package setcover

import (
	"math"

	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
	"github.com/ringgroom/ringgroom/ringmodel/internal/arith"
)

// MaxDemands is the most demands of a problem that gets the LP.
const MaxDemands = 2048

// Two methods look for prices. The ascent gets within a percent or so at any
// size, and the simplex is exact but slows with the cube of the rows.
const (
	ascentFromRows = 64
	simplexToRows  = 200
)

// An LP is the set-cover LP of a connected problem. A column is a group: a
// subset of the elements, whose size is its cost, and a load that fits. The rows
// ask for every demand's load, every element's node count and the fewest groups.
// Rows that differ only by twins are added up.
//
// Its dual puts a price on each slot of load, on each element and on being a
// group at all. Whatever the prices, every solution collects their total, and
// no group collects more for each of its elements than the best does. The
// quotient is the bound.
type LP struct {
	*relax.Problem
	work *relax.Meter

	demandRow, elementRow []int     // the last row counts groups
	rhs                   []int     // what each row asks for
	slackCost             []float64 // the cost of covering each row by itself

	prices    Prices
	pricer    pricer
	scanSteps int            // the work of a scan of all subsets
	reserve   int            // the work that is kept back for a last scan
	pool      []relax.Subset // the subsets that had a high ratio at some prices
	pooled    map[relax.Subset]bool

	Bound int       // the best bound so far, by any argument
	duals []float64 // the last duals that were found
}

// Prices are a dual solution in integers, scaled so that nothing overflows.
type Prices struct {
	slot    []int // the price of a slot of each demand
	Element []int
	Group   int
	Total   int // what every solution collects
	unit    int // the price of a cost of 1
}

// fixed returns what a group collects before its load.
func (y *Prices) fixed(s relax.Subset) int {
	value := y.Group
	for ; s != 0; s &= s - 1 {
		value += y.Element[s.First()]
	}
	return value
}

// floor returns the ratio below which a subset is of no interest.
func (y *Prices) floor() int { return y.unit - y.unit/32 }

// A pricer solves the pricing problem: it finds the most valuable load
// for a subset, or for a relaxation of it.
type pricer interface {
	// scanEstimate estimates the steps of a scan, from below.
	scanEstimate() int
	// reprice takes note that the prices have changed.
	reprice()
	// load returns at least the value of any load that fits in s, and tells
	// take, unless it is nil, of the load that has this value.
	load(s relax.Subset, take func(demand int, slots float64)) int
	// scan offers every subset that may beat the ranking's floor. It reports
	// whether it finished.
	scan(r *ranking) bool
}

// Solve works on the LP until it is solved, or cannot pass a known bound. It
// returns nil if the problem is too large.
func Solve(p *relax.Problem, known int, work *relax.Meter) *LP {
	c := newLP(p, work)
	if c == nil {
		return nil
	}
	c.scanSteps = c.pricer.scanEstimate()
	if c.scanSteps > work.Left/2 {
		return nil
	}
	c.Bound, c.reserve = known, work.Left/2
	work.Left -= c.reserve
	defer func() { work.Left += c.reserve }()

	duals := c.firstDuals()
	c.seedPool(duals)
	switch rows := len(duals); {
	case rows < ascentFromRows:
		c.generateColumns(duals)
	case rows > simplexToRows, p.Routed && rows > simplexToRows*2/3: // routes make columns dense
		c.ascend(duals, finestLevel)
	default:
		c.ascend(duals, coarseLevel)
		c.generateColumns(duals)
	}
	if total(duals) > float64(c.Bound) {
		c.certify(duals)
	}
	c.duals = duals
	return c
}

// newLP returns nil if the problem is too large.
func newLP(p *relax.Problem, work *relax.Meter) *LP {
	if p.N > relax.SubsetBits || len(p.Demands) > MaxDemands || !work.Spend(60_000+100*(p.N*p.N+len(p.Demands))) {
		return nil
	}
	c := &LP{Problem: p, work: work, pooled: map[relax.Subset]bool{}}
	rows := map[[3]int]int{}
	row := func(key [3]int, wanted, cost int) int {
		i, ok := rows[key]
		if !ok {
			i, rows[key] = len(rows), len(rows)
			c.rhs, c.slackCost = append(c.rhs, 0), append(c.slackCost, 0)
		}
		c.rhs[i] += wanted
		c.slackCost[i] += float64(cost)
		return i
	}
	twins := p.Twins()
	for i, d := range p.Demands {
		key := [3]int{0, i}
		if len(d.Elements) == 2 {
			a, b := twins[d.Elements[0]], twins[d.Elements[1]]
			key = [3]int{1, min(a, b), max(a, b)}
		}
		c.demandRow = append(c.demandRow, row(key, d.Load, len(d.Elements)*arith.CeilDiv(d.Load, p.G)))
	}
	for e, least := range p.Least {
		c.elementRow = append(c.elementRow, row([3]int{2, twins[e]}, least, least))
	}
	fewest := p.FewestGroups()
	row([3]int{3}, fewest, fewest)

	c.prices = Prices{slot: make([]int, len(p.Demands)), Element: make([]int, p.N)}
	if p.Routed {
		c.pricer = newRingPricer(p, &c.prices, work)
	} else {
		c.pricer = newKnapsackPricer(p, twins, &c.prices, work)
	}
	return c
}

// Share guesses what each element of a demand costs, given the demand's load as a
// part of what a group carries to an element. By the density argument that grows as
// the root of the load, until it fills a group.
func Share(load float64) float64 {
	if load >= 1 {
		return load
	}
	return (load + math.Sqrt(float64(load*(load+8)))) / 4
}

func (c *LP) firstDuals() []float64 {
	duals := make([]float64, len(c.rhs))
	for i, d := range c.Demands {
		duals[c.demandRow[i]] += float64(float64(len(d.Elements)) * Share(float64(d.Load)/float64(c.Reach())))
	}
	return duals
}

// setPrices rounds duals down to prices that total about 2^38.
func (c *LP) setPrices(duals []float64) {
	y := &c.prices
	unit := float64(1<<38) / max(total(duals), 1)
	price := func(row int) int {
		if share := float64(duals[row] * unit); share > 0 && share <= 1<<39 {
			return int(min(share, 1<<38)) / c.rhs[row]
		}
		return 0 // whatever rounding has done, the prices are sound
	}
	y.unit, y.Group, y.Total = int(unit), price(len(duals)-1), 0
	for row, wanted := range c.rhs {
		y.Total += price(row) * wanted
	}
	for i, row := range c.demandRow {
		y.slot[i] = price(row)
	}
	for e, row := range c.elementRow {
		y.Element[e] = price(row)
	}
	c.pricer.reprice()
}

// value returns the most that a group with the elements of s collects.
func (c *LP) value(s relax.Subset) int { return c.prices.fixed(s) + c.pricer.load(s, nil) }

// addColumn adds to each row weight times what the best group on s covers.
func (c *LP) addColumn(rows []float64, s relax.Subset, weight float64) {
	c.pricer.load(s, func(demand int, slots float64) { rows[c.demandRow[demand]] += float64(weight * slots) })
	for ; s != 0; s &= s - 1 {
		rows[c.elementRow[s.First()]] += weight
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

// Detailed reports whether there are more prices than elements. Twins may leave
// so few that they say no more than the loads do.
func (c *LP) Detailed() bool { return len(c.duals) > c.N }

// Prices returns the last prices, and a function that gives the most that a group
// with the elements of a subset collects at them.
func (c *LP) Prices() (*Prices, func(relax.Subset) int) {
	c.setPrices(c.duals)
	return &c.prices, c.value
}

// Spend counts work on the LP's meter.
func (c *LP) Spend(steps int) { c.work.Spend(steps) }

func sum(values []int) int {
	total := 0
	for _, v := range values {
		total += v
	}
	return total
}
