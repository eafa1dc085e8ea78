package setcover

import (
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/counting"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/pricing"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
)

// MaxDemands is the most demands of a problem that [Solve] takes.
const MaxDemands = 2048

// The ascent gets within a percent or so of the best prices at any size. Column
// generation is exact, but slows with the cube of the rows, and sooner with routes,
// which make columns dense.
const (
	ascentFromRows      = 100
	simplexToRows       = 200
	simplexToRoutedRows = 133
	ampleSteps          = 100 // times the cube of the rows: work with which any LP gets column generation
)

// These are from trials too.
const (
	fewestKept, relaxedMargin, relaxedStarts = 8, 12, 30 // for heuristic pricing, which keeps a group for each row
	firstColumns                             = 3         // for each row
	cheapScanSteps                           = 1_000_000
	ringScanFactor                           = 3 // allows for a scan's worst case, so that a dense ring of 18 elements is the largest
)

// An LP is the set-cover LP of a connected problem, with the best prices that were found.
type LP struct {
	Bound  int // the higher of the LP's bound and the known one
	solver *solver
	duals  []float64
}

// Solve works on the LP of a problem until it is solved, or cannot pass a known bound.
// It returns nil if the problem is too large.
func Solve(p *relax.Problem, known int, work *relax.Meter) *LP {
	if p.N > relax.SubsetBits || len(p.Demands) > MaxDemands || !work.Spend(60_000+100*(p.N*p.N+len(p.Demands))) {
		return nil
	}
	m := relaxedModel(p, work)
	scan := ringScanFactor * m.classes[0].RingScanSteps()
	if !p.Routed {
		scan = knapsackScanSteps(p, m.classes[0].Twins)
	}
	if scan > work.Left/2 {
		return nil
	}
	rows := len(m.rows)
	s := newSolver(m, pricing.Tuning{Keep: max(rows, fewestKept), Margin: relaxedMargin}, relaxedStarts)
	s.scanSteps, s.cheapScan = scan, cheapScanSteps
	s.keepBack(work.Left / 2)
	root := s.newRoot(known)
	a := newAscent(s, root)
	improve := func(nd *node) { a.ascend(nd, finestLevel) }
	if rows <= simplexToRows && (!p.Routed || rows <= simplexToRoutedRows) || work.Left > ampleSteps*rows*rows*rows {
		if rows >= ascentFromRows {
			a.ascend(root, coarseLevel)
		}
		s.startLP(root, firstColumns*rows)
		improve = func(nd *node) { s.generateColumns(nd, true) }
	}
	s.raiseRoot(root, improve)
	work.Left += s.reserve
	return &LP{root.bound, s, root.centre}
}

// relaxedModel has only new groups. Its rows ask for every demand's load, every element's
// node count and the fewest groups. Rows that differ only by twins are added up.
func relaxedModel(p *relax.Problem, work *relax.Meter) *model {
	const nodeCountRow = -1 // a size that no demand's row has
	m, twins := newModel(p.G, p.Routed, work), p.Twins()
	c := &class{Class: pricing.Class{
		N: p.N, MostAdded: p.Width, Routed: p.Routed, Free: slices.Repeat([]int{p.G}, p.N), SizeRoom: []int{p.G}, Twins: twins,
	}}
	m.classes = []*class{c}
	for _, d := range p.Demands {
		var key rowKey
		for _, e := range d.Elements {
			key.elements |= 1 << twins[e]
		}
		it := item{pricing.Item{Elements: relax.SubsetOf(d.Elements), Ways: d.Ways, Load: d.Load}, kind{row: m.row(key)}}
		m.addDemand(it.row, len(d.Elements), d.Load, d.Load)
		if p.Routed {
			c.addByWay(it, p.G, p.G)
		} else {
			c.add(it)
		}
	}
	for e, least := range p.Least {
		at := m.row(rowKey{elements: 1 << twins[e], size: nodeCountRow})
		m.rows[at] = row{rhs: m.rows[at].rhs + least, scale: 1, penalty: countPenalty}
		m.counts = append(m.counts, count{family{class: anyClass, has: 1 << e}, atLeast, at})
	}
	m.addCount(opened, atLeast, p.FewestGroups())
	return m
}

// knapsackScanSteps estimates from below the work of a scan without routes. It counts the
// subsets that are unlikely to be cut off: those too small for any to be full, or for a
// typical one to be a quarter full.
func knapsackScanSteps(p *relax.Problem, twins []int) int {
	const stepsEach, largestTypical, plenty = 20, 12, 1 << 40
	typical := func(size int) (load float64) {
		for _, d := range p.Demands {
			inside := float64(min(d.Load, p.G))
			for i := range d.Elements {
				inside = inside * float64(max(0, size-i)) / float64(p.N-i)
			}
			load += inside
		}
		return load
	}
	depth := len(counting.Capacities(p)) - 1
	for depth < min(p.Width, largestTypical) && typical(depth) < float64(p.G)/4 {
		depth++
	}
	distinct := len(slices.Compact(slices.Sorted(slices.Values(twins)))) // a twin adds few subsets
	all, ofSize := 1, 1
	for size := 1; size <= depth && all < plenty; size++ {
		ofSize = ofSize * (distinct + 1 - size) / size
		all += ofSize
	}
	return stepsEach * all
}

// Prices are a solution of an LP's dual, for pruning by reduced cost.
type Prices struct {
	// Value returns the most that a group on a subset collects, for its load and elements.
	Value func(relax.Subset) int
	// Element has the price of each element. The groups of any solution collect Total,
	// and that price again for each group beyond its node count that an element is in.
	Element []int
	Total   int
}

// Detailed reports whether there are more rows than elements. Twins may leave so few that
// their prices say no more than the loads do.
func (lp *LP) Detailed() bool { return len(lp.duals) > lp.solver.classes[0].N }

// Prices returns the LP's prices. It counts the work of valuing every subset.
func (lp *LP) Prices() Prices {
	s, p := lp.solver, lp.solver.pricers[0]
	lp.duals[len(s.rows)-1] = 0 // the row of the fewest groups says nothing once their number is known
	total := s.round(lp.duals)
	s.reprice(0, priceUnit)
	s.work.Spend(20 << p.N)
	return Prices{Value: p.Value, Element: p.Element, Total: total}
}
