package exhaustive

import (
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/setcover"
)

// completions lets the search prune by reduced cost. The groups of any solution
// collect all the prices of the set-cover LP, and an unfinished group collects no
// more than its best completion. Near the LP's bound that leaves little to choose from.
type completions struct {
	setcover.Prices
	// best[t] has the value of the best completion from row t on, for the rows
	// that a group has so far (its rowMask) and its vacancies: at rowMask·(n-t+1)+vacancies.
	best [][]int
}

// impossible is the value of a group that cannot be completed.
const impossible = -1 << 50

// newCompletions returns completions that are all worth 0 if there is no LP, or there are
// too many subsets to list, or too few prices to help.
func newCompletions(p *relax.Problem, lp *setcover.LP, rows []row) *completions {
	const mostElements = 16
	o := &completions{Prices: setcover.Prices{Element: make([]int, p.N)}}
	if lp == nil || p.N > mostElements || !lp.Detailed() {
		return o
	}
	o.Prices, o.best = lp.Prices(), make([][]int, p.N+1)
	subsets := make([]relax.Subset, 1, 1<<p.N)
	for _, r := range rows[:p.N] {
		for _, s := range subsets {
			subsets = append(subsets, s|1<<r.element)
		}
	}
	o.best[p.N] = make([]int, len(subsets))
	for rowMask, s := range subsets {
		if s.Size() <= p.Width {
			o.best[p.N][rowMask] = o.Value(s)
		}
	}
	for t := p.N - 1; t >= 0; t-- {
		o.best[t] = slices.Repeat([]int{impossible}, (p.N-t+1)<<t)
		for rowMask := range 1 << t {
			for vacancies := range p.N - t + 1 {
				o.best[t][rowMask*(p.N-t+1)+vacancies] = max(o.value(t+1, rowMask, vacancies), o.value(t+1, rowMask|1<<t, vacancies-1))
			}
		}
	}
	return o
}

// value returns the most that a group collects if it fills its vacancies from row t on.
func (o *completions) value(t, rowMask, vacancies int) int {
	if o.best == nil {
		return 0
	}
	if choices := len(o.best) - t; vacancies >= 0 && vacancies < choices {
		return o.best[t][rowMask*choices+vacancies]
	}
	return impossible
}
