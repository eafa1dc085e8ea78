// Package ranking compares algorithms over many cases.
//
// Each cost is divided by the least that any run reached on its case, so that large
// and small cases weigh alike. Such ratios are averaged by the geometric mean, the
// one mean whose order of the algorithms does not depend on the divisor. Their
// distribution is the algorithm's performance profile.
package ranking

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"
	"gonum.org/v1/gonum/stat"
)

// A Run is one algorithm on one case, with one seed.
type Run struct {
	Case, Algorithm string
	Solved          bool
	Cost            int
	Seconds         float64 // NaN if unknown
}

// A Ranking covers the cases that two or more algorithms ran.
type Ranking struct {
	Cases      []Case      // in the order of their first runs
	Algorithms []Algorithm // the best first: by cases solved, then by ratio
}

// A Case is a problem, with each algorithm's runs on it.
type Case struct {
	Name    string
	Best    int // the least cost, if any run has one
	Entries map[string]*Entry
}

// An Entry is the runs of one algorithm on one case.
type Entry struct {
	Costs []float64 // of those that solved it
	Wins  bool      // whether no other algorithm has a lower ratio

	failed  int
	seconds []float64
	ratio   float64 // the geometric mean of cost / best
}

// An Algorithm is the sum of its entries. A figure with nothing to go on is NaN.
type Algorithm struct {
	Name string
	// Ratios has cost / best for each case solved, averaged over the seeds, ascending.
	Ratios         []float64
	Ratio          float64 // their geometric mean
	Wins, SoleWins int     // cases with the lowest ratio; those with no tie
	// Spread is the standard deviation of a case's cost over the seeds, as a share
	// of its mean, averaged over the cases with several seeds.
	Spread  float64
	Seconds float64 // the mean of the runs that solved their case
	Failed  int     // runs
}

// Rank compares the algorithms of some runs. It returns nil if no two share a case.
func Rank(runs []Run) *Ranking {
	r := &Ranking{Cases: contested(runs)}
	if len(r.Cases) == 0 {
		return nil
	}
	byAlgorithm := map[string][]*Case{}
	for i := range r.Cases {
		c := &r.Cases[i]
		c.judge()
		for name := range c.Entries {
			byAlgorithm[name] = append(byAlgorithm[name], c)
		}
	}
	for name, cases := range byAlgorithm {
		r.Algorithms = append(r.Algorithms, summarise(name, cases))
	}
	slices.SortFunc(r.Algorithms, func(a, b Algorithm) int {
		return cmp.Or(len(b.Ratios)-len(a.Ratios), cmp.Compare(a.Ratio, b.Ratio), cmp.Compare(a.Name, b.Name))
	})
	return r
}

// Within returns the share of the cases that a solved with a ratio of at most tau:
// a point of its performance profile.
func (r *Ranking) Within(a *Algorithm, tau float64) float64 {
	if len(a.Ratios) == 0 {
		return 0
	}
	return stat.CDF(tau, stat.Empirical, a.Ratios, nil) * float64(len(a.Ratios)) / float64(len(r.Cases))
}

// contested sorts the runs into cases, and keeps those with several algorithms.
func contested(runs []Run) []Case {
	var cases []Case
	index := map[string]int{}
	for _, run := range runs {
		if _, seen := index[run.Case]; !seen {
			index[run.Case] = len(cases)
			cases = append(cases, Case{Name: run.Case, Entries: map[string]*Entry{}})
		}
		entries := cases[index[run.Case]].Entries
		if entries[run.Algorithm] == nil {
			entries[run.Algorithm] = new(Entry)
		}
		entries[run.Algorithm].add(run)
	}
	return slices.DeleteFunc(cases, func(c Case) bool { return len(c.Entries) < 2 })
}

func (e *Entry) add(run Run) {
	if !run.Solved {
		e.failed++
		return
	}
	e.Costs = append(e.Costs, float64(run.Cost))
	if !math.IsNaN(run.Seconds) {
		e.seconds = append(e.seconds, run.Seconds)
	}
}

// judge finds the case's best cost, each entry's ratio and the winners.
func (c *Case) judge() {
	var solved []*Entry
	best := math.Inf(1)
	for _, e := range c.Entries {
		if len(e.Costs) > 0 {
			solved = append(solved, e)
			best = min(best, floats.Min(e.Costs))
			c.Best = int(best)
		}
	}
	lowest := math.Inf(1)
	for _, e := range solved {
		ratios := make([]float64, len(e.Costs))
		for i, cost := range e.Costs {
			ratios[i] = max(cost, 1) / max(best, 1) // an empty case costs every algorithm 0
		}
		e.ratio = stat.GeometricMean(ratios, nil)
		lowest = min(lowest, e.ratio)
	}
	for _, e := range solved {
		e.Wins = scalar.EqualWithinRel(e.ratio, lowest, 1e-12)
	}
}

func (c *Case) winners() (n int) {
	for _, e := range c.Entries {
		if e.Wins {
			n++
		}
	}
	return n
}

func summarise(name string, cases []*Case) Algorithm {
	a := Algorithm{Name: name}
	var spreads, seconds []float64
	for _, c := range cases {
		e := c.Entries[name]
		a.Failed += e.failed
		seconds = append(seconds, e.seconds...)
		if len(e.Costs) > 0 {
			a.Ratios = append(a.Ratios, e.ratio)
		}
		if len(e.Costs) > 1 {
			mean, deviation := stat.MeanStdDev(e.Costs, nil)
			spreads = append(spreads, deviation/max(mean, 1))
		}
		if e.Wins {
			a.Wins++
			if c.winners() == 1 {
				a.SoleWins++
			}
		}
	}
	slices.Sort(a.Ratios)
	a.Ratio, a.Spread, a.Seconds = stat.GeometricMean(a.Ratios, nil), stat.Mean(spreads, nil), stat.Mean(seconds, nil)
	return a
}
