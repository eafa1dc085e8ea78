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
	*setcover.Prices
	// best[t] has the value of the best completion from row t on, for the rows
	// that a group has so far (its rowMask) and its vacancies: at rowMask·(n-t+1)+vacancies.
	best [][]int
}

// impossible is the value of a group that cannot be completed.
const impossible = -1 << 50

// newCompletions returns nil if there are too many subsets to list, or too few
// prices to help.
func newCompletions(c *setcover.LP, rows []row) *completions {
	const mostElements = 16
	if c == nil || c.N > mostElements || !c.Detailed() {
		return nil
	}
	prices, value := c.Prices()
	o := &completions{Prices: prices, best: make([][]int, c.N+1)}
	subsets := make([]relax.Subset, 1, 1<<c.N)
	for _, r := range rows[:c.N] {
		for _, s := range subsets {
			subsets = append(subsets, s|1<<r.element)
		}
	}
	o.best[c.N] = make([]int, len(subsets))
	for rowMask, s := range subsets {
		if s.Size() <= c.Width {
			o.best[c.N][rowMask] = value(s)
		}
	}
	for t := c.N - 1; t >= 0; t-- {
		o.best[t] = slices.Repeat([]int{impossible}, (c.N-t+1)<<t)
		for rowMask := range 1 << t {
			for vacancies := range c.N - t + 1 {
				o.best[t][rowMask*(c.N-t+1)+vacancies] = max(o.value(t+1, rowMask, vacancies), o.value(t+1, rowMask|1<<t, vacancies-1))
			}
		}
	}
	c.Spend(20 << c.N)
	return o
}

func (o *completions) value(t, rowMask, vacancies int) int {
	if o == nil {
		return 0
	}
	if choices := len(o.best) - t; vacancies >= 0 && vacancies < choices {
		return o.best[t][rowMask*choices+vacancies]
	}
	return impossible
}

// slack returns what empty groups could collect beyond what they must, if the
// LP counts on fewest of them.
func (o *completions) slack(groups []group, fewest int) int {
	if o == nil {
		return 0
	}
	slack := -o.Total - o.Group*(len(groups)-fewest)
	for _, g := range groups {
		slack += o.value(0, 0, g.vacancies)
	}
	return slack
}

// surcharge returns what groups must collect besides, for an element that is in more
// of them than its node count.
func (o *completions) surcharge(element, more int) int {
	if o == nil {
		return 0
	}
	return o.Element[element] * more
}
