package benders

import (
	"math"
	"slices"
	"sort"

	"github.com/ringgroom/ringgroom/plugins/branchbound/internal/lp"
	"github.com/ringgroom/ringgroom/plugins/branchbound/internal/slotting"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// A packing is one search for whole counts that can be given slots, within the
// bounds that a layout has set on the program. It is branch and bound on the
// linear relaxation, depth first.
type packing struct {
	*model
	spend     func(steps int) bool
	allowance int  // the steps of the whole search, of which the slots of one group get a part
	gaveUp    bool // some branch was left without a proof that it has no solution
	failures  []failure
}

// A failure is counts for which one group has no slots, nor for any that are higher.
type failure struct {
	*group
	counts []int
}

// pack returns a solution within the program's bounds, or nil, on an allowance of
// steps. Unless it gave up, nil proves that there is none.
func (m *model) pack(spend func(int) bool, allowance int) (solution []ringmodel.Group, gaveUp bool) {
	p := &packing{model: m, spend: within(spend, allowance), allowance: allowance}
	solution = p.branch()
	return solution, p.gaveUp
}

// within returns a function like spend that also says no after an allowance.
func within(spend func(int) bool, allowance int) func(int) bool {
	return func(steps int) bool {
		allowance -= steps
		return spend(steps) && allowance > 0
	}
}

func (p *packing) branch() []ringmodel.Group {
	if !p.spend(4 * len(p.columns)) {
		p.gaveUp = true
		return nil
	}
	if status := p.program.Solve(p.spend); status != lp.Feasible {
		p.gaveUp = p.gaveUp || status == lp.Unknown
		return nil
	}
	if columns, counts := p.repeatedFailure(); counts != nil {
		return p.branchOnConflict(columns, counts)
	}
	if c := p.fractional(); c >= 0 {
		return p.branchOnFraction(c)
	}
	counts := make([]int, len(p.columns))
	for c := range counts {
		counts[c] = int(math.Round(p.program.Value(c)))
	}
	assignments := make([]*slotting.Assignment, len(p.groups))
	for k := range p.groups {
		g := &p.groups[k]
		if k < p.existing && p.spend(20*p.in.G) && p.cutFragmentation(g, counts) {
			return p.branch()
		}
		var decided bool
		assignments[k], decided = p.assign(g, counts, p.allowance/8)
		if assignments[k] == nil {
			if p.learns && p.allowance > firstAllowance {
				p.failures = append(p.failures, failure{g, counts})
			}
			return p.branchOnConflict(p.conflict(g, counts, decided), counts)
		}
	}
	return p.solution(counts, assignments)
}

// repeatedFailure returns the latest failure that the program's solution would repeat
// if it were rounded up, as its columns that are above their lower bounds and its counts.
// Branching on that at once spares the search from finding the failure again below
// every choice in the other groups, which have no part in it.
func (p *packing) repeatedFailure() (columns, counts []int) {
	for _, f := range slices.Backward(p.failures) {
		p.spend(2 * len(f.loads))
		if slices.ContainsFunc(f.loads, func(l *load) bool { return p.program.Value(l.column) < float64(f.counts[l.column]-1)+1e-6 }) {
			continue
		}
		for _, l := range slices.Backward(f.loads) {
			if low, _ := p.program.Bounds(l.column); int(low) < f.counts[l.column] && !slices.Contains(columns, l.column) {
				columns = append(columns, l.column)
			}
		}
		return columns, f.counts
	}
	return nil, nil
}

// fractional returns the column of the largest size whose value is not whole, or -1.
func (p *packing) fractional() int {
	largest := -1
	for c := range p.columns {
		value := p.program.Value(c)
		if math.Abs(value-math.Round(value)) > 1e-6 && (largest < 0 || p.columns[c].size > p.columns[largest].size) {
			largest = c
		}
	}
	return largest
}

// branchOnFraction rounds a column each way, the nearer first.
func (p *packing) branchOnFraction(c int) []ringmodel.Group {
	low, high := p.program.Bounds(c)
	defer p.program.SetBounds(c, low, high)
	value := p.program.Value(c)
	ranges := [][2]float64{{low, math.Floor(value)}, {math.Ceil(value), high}}
	if math.Round(value) > value {
		slices.Reverse(ranges)
	}
	for _, r := range ranges {
		p.program.SetBounds(c, r[0], r[1])
		if solution := p.branch(); solution != nil {
			return solution
		}
	}
	return nil
}

// branchOnConflict is given columns of which at least one must be below its count.
// It tries the first below, and then the first not below and one of the rest.
func (p *packing) branchOnConflict(conflict, counts []int) []ringmodel.Group {
	if len(conflict) == 0 {
		return nil
	}
	c := conflict[0]
	low, high := p.program.Bounds(c)
	defer p.program.SetBounds(c, low, high)
	p.program.SetBounds(c, low, float64(counts[c]-1))
	if solution := p.branch(); solution != nil {
		return solution
	}
	p.program.SetBounds(c, float64(counts[c]), high)
	return p.branchOnConflict(conflict[1:], counts)
}

// conflict lowers the counts of a group that has no assignment, each as far as it
// still has none, and returns the columns that stay above their lower bounds. More
// copies never fit where fewer do not, so these make a combinatorial Benders cut.
// Until one failure is decided, so that the cut is proved, giving up counts as failing.
func (p *packing) conflict(g *group, counts []int, decided bool) (columns []int) {
	// The new copies go first: fewer of them make the later trials easier, whereas
	// fewer that stay make them harder.
	for _, l := range slices.Backward(g.loads) {
		bound, _ := p.program.Bounds(l.column)
		low, high := int(bound), counts[l.column]
		fails := func(count int) bool {
			counts[l.column] = count
			assignment, sure := p.assign(g, counts, p.allowance/256)
			if assignment != nil || decided && !sure {
				return false
			}
			decided = sure
			return true
		}
		if low == high || slices.Contains(columns, l.column) || fails(low) {
			continue
		}
		counts[l.column] = low + 1 + sort.Search(high-low-1, func(i int) bool { return fails(low + 1 + i) })
		columns = append(columns, l.column)
	}
	p.gaveUp = p.gaveUp || !decided
	return columns
}

// assign returns slots for the counts of one group, by its new loads and its
// existing ones in order. If it returns nil, decided says whether there are none.
func (p *packing) assign(g *group, counts []int, allowance int) (a *slotting.Assignment, decided bool) {
	var (
		batches []slotting.Batch
		runs    []slotting.Run
		total   int
	)
	for _, l := range g.loads {
		count := counts[l.column]
		total += count * l.size
		if l.kind != nil {
			batches = append(batches, slotting.Batch{Size: l.partSize, Arc: l.arc, Parts: count * l.size / l.partSize})
		} else {
			runs = append(runs, slotting.Run{Size: l.partSize, Arc: l.arc, Copies: l.firsts, Keep: count})
		}
	}
	spend := within(p.spend, allowance)
	spend(40 * len(g.loads))
	switch {
	case p.in.Slotted():
		return p.line.Assign(batches, runs, spend), spend(0)
	case total > p.in.G: // which only rounding could let through
		return nil, true
	}
	return &slotting.Assignment{Slots: make([][]int, len(batches))}, true
}
