// Package regroom anneals some groups of a solution whose instance has any
// features. Like package placer it moves elements and lets the copies follow,
// with a penalty for those that find no room. Beyond that it chooses which
// existing copies stay in their place, and which copies are switched.
//
// A home is the group, route and slots of some existing copies, and a detour
// the way of a set through one hub. Copies and legs that need the same elements and
// slots are pooled in a link (model.go), and the state says only how many of each
// link a group has on each route and in each home (ledger.go).
//
// The budgets of moves and of switched slots each have a Lagrange multiplier, or
// price, which rises while the budget is overspent (cool.go).
//
// Slots are assigned only to a solution worth keeping, unless existing copies
// are in the way of others, and then after every change (slots.go).
package regroom

import (
	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// width is the most groups, and the most elements, of a job.
const width = 64

const (
	budgetOverlap, leastMoves, switchedMargin, tidyCut = 2, 8, 16, 4
	closingNoise, unaffordableWeight                   = 4, 16
)

// Engine takes an instance with any features.
var Engine anneal.Engine = engine{Description: anneal.Description{
	Features: anneal.BasicFeatures | ringmodel.FeatureScattered | ringmodel.FeatureBlocks |
		ringmodel.FeatureExisting | ringmodel.FeatureHubs,
	MaxGroups: width, MaxElements: width, CoolingWork: 70_000,
	Polishing: []anneal.Polishing{{Groups: 10, Heat: 1}, {Groups: 20, Heat: 0.75}, {Groups: 58, Heat: 0.55}},
}}

// WithoutMoves is Engine with every existing copy that is in its place left there.
// That is a far smaller problem, whose best solution one cooling often finds. Where
// moves gain little, it beats a cooling that may make them.
var WithoutMoves anneal.Engine = engine{pinAll: true, Description: anneal.Description{
	MaxGroups: width, MaxElements: width, CoolingWork: 70_000,
}}

type engine struct {
	anneal.Description
	pinAll bool
}

func (e engine) Run(given *anneal.Job) *anneal.Result {
	job := newJob(given)
	job.pinAll = e.pinAll
	a := newAnnealer(job)
	switch {
	case len(a.active) == 0:
	case job.Heat == 0:
		a.descend(job.Work)
	default:
		a.cool()
		if a.best != nil {
			a.restore(a.best)
			a.descend(job.Work / 8)
		}
	}
	if a.best == nil {
		return nil
	}
	return job.result(a.deal(a.best), a.best.score)
}

// unit is the energy of one element in one group. It is fine enough for the
// penalty on one slot of many thousands.
const unit = anneal.Unit << 10

type annealer struct {
	*model
	layout
	ledger
	fitter
	job  *job
	rand anneal.Rand
	work int // done in this step

	heat   anneal.Metropolis
	prices prices
	seen   observations // of this step
	ties   bool         // whether a first result need only equal the start
	best   *record

	hopeless   int     // the energy above which ejections are not tried
	candidates []int32 // the links that assign is trying
	round      int     // counts the rounds of ejections
}

// prices are the energies of what is not cost.
type prices struct {
	unassigned int // a slot, on average; each link has a price of its own
	added      int // an element that its group did not have
	move       int
	overspent  int // a move beyond the aim, on top of that
	switched   int // a slot
}

// energy returns what the annealing minimises.
func (a *annealer) energy() int {
	return a.layoutEnergy() + a.pairPenalty + a.shortfall + a.movesEnergy(a.moves) + a.switched*a.prices.switched
}

func (a *annealer) layoutEnergy() int { return a.cost*unit + a.added*a.prices.added }

// movesEnergy is that of an augmented Lagrangian: the square keeps the moves
// from running away while their price is still too low.
func (a *annealer) movesEnergy(moves int) int {
	over := min(max(0, moves-a.job.aim.Moves), 1<<16)
	return moves*a.prices.move + over*a.prices.overspent + over*over/(4+a.job.aim.Moves/4)*a.prices.overspent
}

// rise returns the rise in energy that the heat allows a move, using the low 12 bits of random.
func (a *annealer) rise(random uint64) int { return a.heat.Rise(random) * (unit / anneal.Unit) }

// A record is a feasible state with its slots.
type record struct {
	score      ringmodel.Score
	placements [width][]placement
	switched   []int32 // by detour
}

// observe counts the state for the prices, and records it if it is the best so far.
func (a *annealer) observe() {
	if a.unassigned > 0 || a.moves > a.job.most.Moves {
		return
	}
	score := ringmodel.Score{Cost: a.cost, Groups: a.groupsInUse(), Added: a.added, Moves: a.moves, Switched: a.switched}
	wanted := anneal.Better(a.job.Whole.Instance, score, a.job.Base.Score) || a.ties && score == a.job.Base.Score
	if a.best != nil {
		wanted = anneal.Better(a.job.Whole.Instance, score, a.best.score)
	}
	if wanted {
		if !a.placeAll() {
			return
		}
		a.best = &record{score, a.placements, make([]int32, len(a.detours))}
		for i := range a.detours {
			a.best.switched[i] = a.detours[i].copies
		}
		a.work += 500 + 2*len(a.detours)
	}
	a.seen.feasible = true
}
