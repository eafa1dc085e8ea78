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
	"time"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/plugins/search/internal/live"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// Width is the most groups, and the most elements, of a job.
const Width = 64

// A Job is one cooling of a window: some groups of a solution, while the rest
// stay as they are. Its scores and budgets are those of the whole solution.
type Job struct {
	Ring *live.Ring
	// Solution has every copy in valid slots, but may break the limit on groups
	// and the budget of moves. Score is its score.
	Solution []ringmodel.Group
	Score    ringmodel.Score
	// Window lists the groups to anneal. One beyond the solution is new. The
	// last Closing of them must be emptied, and have no element that is kept.
	Window  []int
	Closing int
	// Elements ascend, and include all that those groups have or had.
	Elements []int

	// Cap has the most moves and switched slots that a result may have. Aim has
	// the numbers at which the prices should hold them, and the added elements.
	Cap, Aim ringmodel.Score
	// Better ranks scores, and Done reports whether one is good enough to stop at.
	Better func(a, b ringmodel.Score) bool
	Done   func(ringmodel.Score) bool

	// Heat is the part of the cooling to run, which may be none. The job ends by
	// taking back the moves and the switching that it finds to be needless.
	Heat float64
	// NearFeasible keeps close to what is feasible.
	NearFeasible bool
	Rand         anneal.Rand
	// Work is the length of the job, in units of about a nanosecond. If Time is
	// not 0 it sets the length instead.
	Work      int
	Time      time.Duration
	Cancelled func() bool
}

// A Result is new groups for a window, with a score that is in no way better
// than that of the solution which has them.
type Result struct {
	Groups []ringmodel.Group
	Score  ringmodel.Score
}

// Run returns the best result that a job meets, or nil if that is worse than its start.
func Run(job *Job) *Result {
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
	return &Result{a.deal(a.best), a.best.score}
}

// unit is the energy of one element in one group. It is fine enough for the
// penalty on one slot of many thousands.
const unit = anneal.Unit << 10

type annealer struct {
	*model
	layout
	ledger
	fitter
	job  *Job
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
	over := min(max(0, moves-a.job.Aim.Moves), 1<<16)
	return moves*a.prices.move + over*a.prices.overspent + over*over/(4+a.job.Aim.Moves/4)*a.prices.overspent
}

// rise returns the rise in energy that the heat allows a move, using the low 12 bits of random.
func (a *annealer) rise(random uint64) int { return a.heat.Rise(random) * (unit / anneal.Unit) }

// A record is a feasible state with its slots.
type record struct {
	score      ringmodel.Score
	placements [Width][]placement
	switched   []int32 // by detour
}

// observe counts the state for the prices, and records it if it is the best so far.
func (a *annealer) observe() {
	if a.unassigned > 0 || a.moves > a.job.Cap.Moves {
		return
	}
	score := ringmodel.Score{Cost: a.cost, Groups: a.groupsInUse(), Added: a.added, Moves: a.moves, Switched: a.switched}
	wanted := a.job.Better(score, a.job.Score) || a.ties && score == a.job.Score
	if a.best != nil {
		wanted = a.job.Better(score, a.best.score)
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
