package setcover

import (
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/pricing"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/simplex"
	"github.com/ringgroom/ringgroom/ringmodel/internal/arith"
)

// Prices are integers. The limits keep every sum of them from overflowing.
const (
	priceUnit    = 1 << 28 // the cost of an element
	highestPrice = 1 << 36
	highestTotal = 1 << 54 // of one price times all the right-hand sides, or times a class's groups
)

// Heuristic pricing of a class of existing groups keeps so many, and searches from so many.
const existingKeep, existingStarts = 4, 3

// A solver finds prices for the rows of a model, and the bound that they prove.
type solver struct {
	*model
	pricers   []*pricing.Pricer // one for each class
	prices    []int             // one for each row
	mostPrice int
	starts    int // the new groups that a thorough search starts from
	scanSteps int // the work of the last scan of all classes
	cheapScan int // a scan with less work than this takes the place of a thorough search
	reserve   int // the work that is kept back for the next scan
	reward    int // the work that refuting a whole branching tree earns

	amounts []float64 // scratch: a column, by row
	entries []simplex.Entry
}

// A node is the master LP under some branching rows.
type node struct {
	lp       *simplex.LP
	centre   []float64 // the best duals so far: the stability centre
	estimate float64   // their Lagrangian value, if heuristic pricing has missed no group
	bound    int       // on the elements that are added: proved here, or known before
}

// An effort says how far pricing looks.
type effort int

const (
	quick    effort = iota // the pool, and a short local search
	thorough               // the pool, and a longer local search
	exact                  // all subsets
)

// newSolver takes the tuning for new groups.
func newSolver(m *model, t pricing.Tuning, starts int) *solver {
	s, total := &solver{model: m, starts: starts}, m.g
	for _, r := range m.rows {
		total += max(r.rhs, -r.rhs)
	}
	s.mostPrice = min(highestPrice, highestTotal/total)
	for _, c := range m.classes {
		s.pricers = append(s.pricers, pricing.New(&c.Class, t, m.work))
		t.Keep = existingKeep
	}
	return s
}

// newRoot returns a node with no LP yet, at the guessed duals, and fills the pools.
func (s *solver) newRoot(known int) *node {
	root := &node{bound: known}
	for _, r := range s.rows {
		root.centre = append(root.centre, r.guess)
	}
	s.reassess(root, quick)
	s.reassess(root, thorough)
	return root
}

// raiseRoot improves the root's centre, and proves what it seems to be worth. If the scan
// finds groups that heuristic pricing missed, it goes on for as long as there is work.
// It reports whether any work was left.
func (s *solver) raiseRoot(root *node, improve func(*node)) bool {
	for {
		improve(root)
		hoped, finished := root.estimate, s.work.Left > 0
		if hoped > float64(root.bound) {
			s.reassess(root, exact)
		}
		if hoped <= float64(root.bound) || s.work.Left <= 0 {
			return finished
		}
	}
}

// reassess prices a node's centre. If the effort is exact, it raises the node's bound
// to what the centre proves. That is the only step on which a bound's truth rests.
func (s *solver) reassess(nd *node, e effort) {
	if e == thorough && s.scanSteps < s.cheapScan {
		e = exact
	}
	if e == exact {
		s.work.Left += s.reserve
	}
	before := s.work.Left
	value, cost := s.price(nd.centre, e)
	if s.work.Left > 0 {
		nd.estimate = float64(value) / float64(cost)
	}
	if e == exact {
		nd.bound = max(nd.bound, arith.CeilDiv(max(value, 0), cost))
		s.scanSteps = before - s.work.Left
		s.keepBack(s.scanSteps * 5 / 4)
	}
}

// keepBack sets some work aside for the next scan.
func (s *solver) keepBack(steps int) {
	s.reserve = max(0, min(steps, s.work.Left))
	s.work.Left -= s.reserve
}

// price returns the Lagrangian value of some duals, as a fraction, or 0 if the work ran
// out in a scan. It scales the duals down until no new group collects more than it
// costs, which is known as Farley's bound, and leaves each pricer with its best groups.
func (s *solver) price(duals []float64, e effort) (value, cost int) {
	value, cost = s.round(duals), priceUnit
	for i, p := range s.pricers {
		s.reprice(i, cost)
		switch {
		case p.Groups > 0:
			p.Search(existingStarts + int(e))
		case e == quick || e == exact && s.scanSteps < s.cheapScan:
			p.Search(1)
		default:
			p.Search(s.starts)
		}
		if e == exact && !p.Scan() || p.Top() > highestTotal/max(1, p.Groups) {
			return 0, priceUnit
		}
		if p.Groups == 0 {
			cost = p.Top()
		}
		value -= p.Groups * max(0, p.Top())
	}
	scale(duals, priceUnit/float64(cost))
	return value, cost
}

// round sets the prices of the rows from some duals. It returns the total that every
// solution's groups collect at those prices.
func (s *solver) round(duals []float64) (total int) {
	s.prices = s.prices[:0]
	for i, r := range s.rows {
		price, dual := 0, float64(float64(duals[i]*r.scale)*priceUnit)
		if dual > 0 || dual < 0 && r.exact { // whatever rounding has done, the sign is sound
			price = int(max(-float64(s.mostPrice), min(dual, float64(s.mostPrice))))
		}
		s.prices = append(s.prices, price)
	}
	for _, c := range s.classes[1:] {
		s.prices[c.row] = 0 // each class is priced for its number of groups instead
	}
	for i, r := range s.rows {
		total += s.prices[i] * r.rhs
	}
	for _, v := range s.switches {
		gain := s.prices[v.demand]
		for _, row := range v.takes {
			gain -= s.prices[row]
		}
		total -= max(0, gain) * v.load
	}
	return total
}

// reprice passes the prices of the rows, and the cost of an element, to a class's pricer.
func (s *solver) reprice(class, cost int) {
	c, p := s.classes[class], s.pricers[class]
	for i, k := range c.kinds {
		p.Slot[i] = s.prices[k.row]
		if k.halves > 0 && s.movesRow != noRow {
			p.Slot[i] += arith.CeilDiv(k.halves*s.prices[s.movesRow], k.size)
		}
	}
	clear(p.Element)
	clear(p.Added)
	p.Cost, p.Pairs = cost, p.Pairs[:0]
	for _, count := range s.counts {
		switch price := count.sign * s.prices[count.row]; {
		case price == 0 || !count.covers(c):
		case count.has == 0:
			for k := count.added; k < len(p.Added); k++ {
				p.Added[k] += price
			}
		case count.has.Size() == 1:
			p.Element[count.has.First()] += price
		default:
			p.Pairs = append(p.Pairs, pricing.PairPrice{Elements: count.has, Price: price})
		}
	}
	s.work.Spend(4*len(c.kinds) + 8*len(s.counts))
	p.Reprice()
}

// accumulate adds to amounts, by row, weight times the column of a group with its most
// valuable load. The rows are not scaled.
func (s *solver) accumulate(amounts []float64, g group, weight float64) {
	s.pricers[g.class.index].Load(g.elements, func(item int, slots float64) {
		k := &g.class.kinds[item]
		amounts[k.row] += float64(weight * slots)
		if k.halves > 0 && s.movesRow != noRow {
			amounts[s.movesRow] += float64(float64(weight*slots)*float64(k.halves)) / float64(k.size)
		}
	})
	if g.class.Groups > 0 {
		amounts[g.class.row] -= weight
	}
	for _, c := range s.counts {
		if c.includes(g) {
			amounts[c.row] += float64(weight * float64(c.sign))
		}
	}
	s.work.Spend(2 * len(s.counts))
}

func scale(values []float64, factor float64) {
	for i, v := range values {
		values[i] = float64(v * factor)
	}
}
