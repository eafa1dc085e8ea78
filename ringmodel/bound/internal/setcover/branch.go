package setcover

import (
	"math"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/pricing"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
)

// These are from trials on live rings and hubs of 6 to 40 elements.
const (
	branchingKeep, branchingMargin, branchingStarts = 40, 32, 12 // for heuristic pricing

	segmentedScans = 100         // a group with routes is loaded as a flow if there is work for so many scans
	branchingSteps = 1500        // times the cube of the rows: the most work for branching, unless patient
	mostBranching  = 300_000_000 // and the most for any number of rows
	advanceShare   = 3           // the part of that work which branching has before it refutes anything
	deepest        = 200
	nearlyWhole    = 0.04 // an amount that is this near a whole number may be paying a penalty
)

// BranchAndPrice tries to pass a known bound on an instance, given its relaxation. It tells
// report of each bound that it proves, and whether that took branching. It returns false
// if the instance was too large to solve the LP or to pass the known bound.
//
// Unless patient, it gives up on a tree that is unlikely to be finished: most of the work
// must be earned, and a refuted node earns its share, which halves with each level.
func BranchAndPrice(in *ringmodel.Instance, p *relax.Problem, known int, work *relax.Meter, patient bool, report func(bound int, branched bool)) bool {
	m := instanceModel(in, p, work)
	if m == nil {
		return false
	}
	kept, scan := m.kept, 0
	for _, c := range m.classes {
		scan += c.RingScanSteps()
	}
	reserve, fullScans := work.Left/4, p.Routed && scan <= work.Left/4
	if fullScans {
		reserve = max(work.Left/8, 3*scan)
	} else if p.Routed && kept == 0 {
		return false // only the growth of existing groups is sparse enough to cut off much
	}
	s := newSolver(m, pricing.Tuning{
		Keep: branchingKeep, Margin: branchingMargin, Segmented: scan <= work.Left/segmentedScans,
		Sparse: p.Existing != nil || p.Hub == nil, MayWeaken: !fullScans,
	}, branchingStarts)
	s.keepBack(reserve)
	root := s.newRoot(known - kept)
	s.startLP(root, math.MaxInt)
	solved := s.raiseRoot(root, func(nd *node) { s.generateColumns(nd, true) })
	report(kept+root.bound, false)

	if rows := len(m.rows); !patient {
		work.Left = min(work.Left, branchingSteps*rows*rows*rows, mostBranching)
	}
	for solved {
		if !patient {
			s.reward = work.Left - work.Left/advanceShare
			work.Left -= s.reward
		}
		if !s.branch(root, 0) {
			break
		}
		root.bound++
		report(kept+root.bound, true)
	}
	return solved || kept+root.bound > known
}

// branch reports whether it can show that every solution under a node is above the node's
// bound. It searches depth first, and gives up at an LP whose families are all whole.
func (s *solver) branch(nd *node, depth int) bool {
	f, amount, ok := s.chooseFamily(nd)
	if !ok || depth == deepest {
		return false
	}
	for _, side := range []struct{ sign, limit int }{{atMost, int(amount)}, {atLeast, int(amount) + 1}} {
		s.addCount(f, side.sign, side.limit)
		child := s.newChild(nd)
		s.generateColumns(child, false)
		if child.bound > nd.bound {
			s.work.Left += s.reward >> (depth + 1)
		}
		refuted := child.bound > nd.bound || s.work.Left > 0 && s.branch(child, depth+1)
		s.rows, s.counts = s.rows[:len(s.rows)-1], s.counts[:len(s.counts)-1]
		if !refuted {
			return false
		}
	}
	return true
}

// newChild returns a copy of a node, with a row for the model's last count.
func (s *solver) newChild(nd *node) *node {
	c := s.counts[len(s.counts)-1]
	child := &node{lp: nd.lp.Clone(), centre: append(slices.Clip(nd.centre), 0), estimate: nd.estimate, bound: nd.bound}
	child.lp.AddRow(float64(s.rows[c.row].rhs), false, countPenalty, func(tag any) float64 {
		if c.includes(tag.(group)) {
			return float64(c.sign)
		}
		return 0
	})
	s.work.Spend(len(s.rows) * (300 + 2*len(s.rows)))
	return child
}

// chooseFamily returns the family to branch on, and the amount of it in the LP's
// solution. It takes the most fractional, weighted by priority.
func (s *solver) chooseFamily(nd *node) (best family, amount float64, ok bool) {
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
		if fraction > nearlyWhole && fraction < 1-nearlyWhole && score > most {
			best, most = f, score
		}
	}
	return best, amounts[best], most > 0
}

// families returns those that a group is in, among the ones that are branched on.
func (g group) families() []family {
	var all []family
	for k := 1; k <= g.added() && g.class.Groups == 0; k++ {
		all = append(all, family{class: g.class.index, added: k})
	}
	for rest := g.elements; rest != 0; rest &= rest - 1 {
		e := rest & -rest
		if e&g.class.Kept == 0 {
			all = append(all, family{class: anyClass, has: e})
		}
		if e&g.class.Kept == 0 && g.class.Groups > 0 {
			all = append(all, family{class: g.class.index, has: e})
		}
		for others := rest &^ e; others != 0; others &= others - 1 {
			if f := (family{class: anyClass, has: e | others&-others}); f.covers(g.class) {
				all = append(all, f)
			}
		}
	}
	return all
}

// priority says how much branching on a family tends to raise the LP. The numbers
// are from trials.
func (f family) priority() float64 {
	switch {
	case f.has == 0 && f.added == 1: // all new groups
		return 100
	case f.has == 0: // new groups of some size or more
		return 10
	case f.has.Size() > 1: // the groups in which two elements meet
		return 1
	case f.class == anyClass: // the groups of one element
		return 30
	}
	return 20 // one element in some existing groups
}
