// Package regroom anneals a window of a solution whose instance has any features.
// Like package placer it moves elements and lets the copies follow, with a penalty
// for those that find no room. Beyond that it chooses which existing copies stay
// in their place, and which copies are switched.
//
// Copies and legs that need the same elements, slots and quotas are of one class (model.go).
// The state says only how many of each class a group has on each route, and how
// many are in each of their old places (assignment.go).
//
// The budgets of moves and of switched slots each have a Lagrange multiplier, or
// price, which rises while the budget is overspent (cooling.go).
//
// Slots are assigned only to a solution worth keeping, unless existing copies
// are in the way of others, and then after every change (slots.go).
package regroom

import (
	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/ringmodel"
)

const (
	// width is the most groups, and the most elements, of a job. Masking an index
	// with width-1 lets the compiler drop its bounds check.
	width, mask = 64, 63
	everything  = ^uint64(0)
	unit        = anneal.FineUnit

	features = anneal.BasicFeatures | ringmodel.FeatureScattered | ringmodel.FeatureBlocks |
		ringmodel.FeatureExisting | ringmodel.FeatureHubs | ringmodel.FeatureQuotas | ringmodel.FeatureFixed
)

var (
	// Engine anneals an instance with any features.
	Engine anneal.Engine = engine{Description: description}
	// WithoutMoves is Engine with the existing copies left in their places. That is a
	// far smaller problem, so it does better wherever moves have little to give.
	WithoutMoves anneal.Engine = engine{Description: description, pinAll: true}
)

type engine struct {
	anneal.Description
	pinAll bool
}

func (e engine) Run(given *anneal.Job) *anneal.Result {
	a := newAnnealer(newJob(given, e.pinAll))
	switch {
	case len(a.active) == 0:
	case given.Heat == 0:
		a.descend()
	default:
		a.cool()
	}
	if a.best == nil {
		return nil
	}
	return a.job.result(a.export(a.best), a.best.score)
}

type annealer struct {
	*model
	layout
	assignment
	colourer
	job  *job
	rand anneal.Rand
	work int // done in this step

	heat   anneal.Metropolis
	prices prices
	ties   bool // whether a first result need only equal the start
	best   *record
	// Whether this step has seen a feasible state, and one that was worth keeping but got no slots.
	sawFeasible, sawUncoloured bool

	hopeless   int     // the energy above which ejections are not tried
	candidates []int32 // the classes that assign is trying
	round      int     // counts the rounds of ejections
}

// A record is a feasible state with its slots.
type record struct {
	score      ringmodel.Score
	placements [width][]placement
	switched   []int32 // the copies on each hub path
}

// score returns that of the whole solution, if every copy were assigned.
func (a *annealer) score() ringmodel.Score {
	return ringmodel.Score{Cost: a.cost, Groups: a.groupsInUse(), Added: a.added, Moves: a.moves, Switched: a.switched}
}

// observe notes whether the state is feasible, and records it if it is the best so far.
func (a *annealer) observe() {
	if a.unassigned > 0 || a.fixedMoves > 0 || a.moves > a.job.most.Moves {
		return
	}
	score, bar := a.score(), a.job.Base.Score
	if a.best != nil {
		bar = a.best.score
	}
	if anneal.Better(a.job.Whole.Instance, score, bar) || a.best == nil && a.ties && score == bar {
		if !a.placeAll() {
			return
		}
		a.best = &record{score, a.placements, make([]int32, len(a.paths))}
		for i := range a.paths {
			a.best.switched[i] = a.paths[i].copies
		}
		a.work += 500 + 2*len(a.paths)
	}
	a.sawFeasible = true
}
