package branchprice

import (
	"math"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
)

// A Search tries to pass a known bound.
type Search struct {
	Known int
	Work  *relax.Meter
	// Patient lets branching use all the work, however small the instance.
	Patient bool
	// Report is told of each bound that is proved, and whether that took branching.
	Report func(bound int, branched bool)
}

// Run searches an instance, given its relaxation. It returns false if the instance
// was too large to solve the LP or to pass the known bound.
func (search Search) Run(in *ringmodel.Instance, p *relax.Problem) bool {
	work := search.Work
	m := newModel(in, p, work)
	if m == nil {
		return false
	}
	scan := m.ringScanSteps()
	m.fullScans = in.Routed() && scan <= work.Left/4
	if in.Routed() && !m.fullScans && m.existing.Kept == 0 {
		return false // only the growth of existing groups is sparse enough to cut off much
	}
	m.pooledOnly = scan > work.Left/100

	// Some work is kept back, to prove what the prices are worth if the rest runs out.
	reserve := work.Left / 4
	if m.fullScans {
		reserve = max(work.Left/8, 3*scan)
	}
	work.Left -= reserve
	s, root := newSolver(m)
	kept := m.existing.Kept
	bound := s.solve(root, search.Known-kept, true)
	solved := work.Left > 0
	if !solved && root.estimate > float64(bound) {
		work.Left += reserve
		bound = max(bound, s.prove(root))
	}
	search.Report(kept+bound, false)

	if rows := len(m.rows); !search.Patient {
		work.Left = min(work.Left, 1000*rows*rows*rows)
	}
	for solved && s.branch(root, bound, 0) {
		bound++
		search.Report(kept+bound, true)
	}
	return solved || kept+bound > search.Known
}

// branch reports whether it can show that no solution under a node adds at most
// cutoff elements. It searches depth first, and gives up at an LP whose counts are
// all whole numbers.
func (s *solver) branch(nd *node, cutoff, depth int) bool {
	const deepest = 200
	f, amount, ok := s.choose(nd)
	if !ok || depth == deepest {
		return false
	}
	for _, side := range []struct{ sign, limit int }{{-1, int(amount)}, {+1, int(amount) + 1}} {
		child := s.descend(nd, f, side.sign, side.limit)
		refuted := s.solve(child, cutoff, false) > cutoff || s.work.Left > 0 && s.branch(child, cutoff, depth+1)
		s.ascend()
		if !refuted {
			return false
		}
	}
	return true
}

// descend adds a count to the model, and returns the node that has it.
func (s *solver) descend(nd *node, f family, sign, limit int) *node {
	s.addCount(f, sign, limit)
	child := &node{lp: nd.lp.Clone(), centre: append(slices.Clip(nd.centre), 0), estimate: nd.estimate}
	child.lp.AddRow(float64(sign*limit), false, countPenalty, func(tag any) float64 {
		if f.includes(tag.(group)) {
			return float64(sign)
		}
		return 0
	})
	s.work.Spend(len(s.rows) * (300 + 2*len(s.rows)))
	return child
}

// ascend takes back the last count.
func (s *solver) ascend() {
	s.rows, s.counts = s.rows[:len(s.rows)-1], s.counts[:len(s.counts)-1]
}

// choose returns the family to branch on, and the amount of it in the LP's solution.
// It takes the most fractional, weighted by priority.
func (s *solver) choose(nd *node) (best family, amount float64, ok bool) {
	const whole = 0.04 // a count that is missed by less may be paying its penalty
	var families []family
	amounts := map[family]float64{}
	for tag, amount := range nd.lp.Solution() {
		for _, f := range tag.(group).families() {
			if amounts[f] == 0 {
				families = append(families, f)
			}
			amounts[f] += amount
		}
	}
	s.work.Spend(400 * len(s.rows))
	most := 0.0
	for _, f := range families {
		fraction := amounts[f] - math.Floor(amounts[f])
		score := float64(f.priority()*fraction) * (1 - fraction)
		if fraction > whole && fraction < 1-whole && score > most {
			best, most = f, score
		}
	}
	return best, amounts[best], most > 0
}
