package regroom

import (
	"math/bits"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
)

// A cooling is the course of a job. Energies and temperatures are in elements.
type cooling struct {
	hot, cold float64
	// The penalty for an unassigned slot, as a multiple of the start's cost per
	// slot. It falls, to let the cost go below what is feasible, and from the
	// quench on it rises to bring the last copies back in.
	early, middle, late float64
	// switched is the least price of a switched slot, as a multiple of the same.
	switched float64
}

// Routes make the energy rougher, and call for more heat.
var (
	plainCooling  = cooling{hot: 0.13, cold: 0.07, early: 2.5, middle: 1, late: 5, switched: 0.25}
	routedCooling = cooling{hot: 0.26, cold: 0.135, early: 3.2, middle: 2.5, late: 4.2, switched: 0.1}
)

const (
	// The stages from which slots are checked, if existing copies are in the way,
	// and at which the quench begins.
	strictFrom, quench = 0.5, 0.82
	// leastMovePrice keeps copies from moving for nothing while the budget is
	// slack, and mostMovePrice is more than any move of two ends can save.
	leastMovePrice, mostMovePrice = 0.005, 4
	// A pair that no group has costs pairPenalty, however few its copies, and
	// pairRaise more for each step that it stays out.
	pairPenalty, pairRaise = 0.16, unit / 12
	// addedPrice breaks ties in favour of the elements that a group had, and is
	// dearer when the job aims at fewer.
	addedPrice, dearAddedPrice     = unit / 32, unit / 5
	surchargeRaise, surchargeDecay = 0.02, 0.96
	// maxPrice caps that of an unassigned copy, which in a group of its own would cost 2.
	maxPrice = 2.5
	// forbidden is a price that nothing is worth.
	forbidden = 16
	// nearFeasiblePressure multiplies the penalties of a near-feasible job.
	nearFeasiblePressure = 3
)

const (
	// A change to the layout that stands is followed by shufflesPerMove offers of
	// a new place to a copy, and by trialsPerMove attempts to switch copies or
	// bring them home. One change in trialOdds that fails has an attempt too.
	shufflesPerMove, trialsPerMove, trialOdds = 14, 3, 16
)

// observations are what the prices are adjusted by.
type observations struct {
	feasible   bool // whether any state was
	uncoloured bool // whether a state that was worth keeping got no slots
}

// A controller sets the prices, step by step. Its numbers are in elements.
type controller struct {
	cooling
	stage       float64 // of the last step
	perSlot     float64
	pressure    float64 // multiplies the penalties, and grows while a quench finds nothing feasible
	move        float64
	perSwitched float64 // a multiple of perSlot
}

// cool runs the job's part of the cooling.
func (a *annealer) cool() {
	g := controller{cooling: plainCooling, perSlot: a.costPerSlot(), stage: 1 - a.job.Heat, pressure: 1, move: 0.3}
	if a.routed {
		g.cooling = routedCooling
	}
	g.perSwitched = g.switched
	crowded := a.strict
	a.strict = false
	a.job.Steps(anneal.StepWork, func(stage float64, work int) (int, bool) {
		a.work = 0
		a.setPrices(&g, stage)
		if crowded && !a.strict && stage >= strictFrom {
			a.strict = true
			a.dropUnplaceable()
		}
		a.seen = observations{}
		a.assign(everything, everything)
		a.commit()
		a.observe()
		for a.work < work {
			a.step()
		}
		a.adjust(&g, stage)
		return a.work, a.best == nil || !a.job.Meets(a.best.score)
	})
}

// costPerSlot estimates what it costs to carry one more slot.
func (a *annealer) costPerSlot() float64 {
	all, loose, slots := 0, 0, a.slots
	for k := range a.groups {
		all += bits.OnesCount64(a.elementsOf[k])
		loose += bits.OnesCount64(a.elementsOf[k] &^ a.fixed[k])
		slots += a.job.Whole.Load(a.pinned[k])
	}
	return max(float64(max(1, all))/float64(slots), float64(loose)/float64(a.slots))
}

// step makes one move, and a few cheap ones if that stands.
func (a *annealer) step() {
	trials := 0
	switch {
	case a.tryLayout():
		trials = trialsPerMove
		if !a.uniform {
			a.shuffle(shufflesPerMove)
			if a.rand.IntN(len(a.pending)) == 0 { // which keeps the time of a move even
				a.assign(everything, everything)
			}
			a.commit()
		} else if len(a.detours) > 0 {
			a.shuffle(shufflesPerMove / 3)
		}
	case a.rand.IntN(trialOdds) == 0:
		trials = 1
		if !a.uniform {
			a.shuffle(2)
		}
	default:
		return
	}
	for range trials {
		if len(a.detours) > 0 {
			a.tryReroute()
		}
		if len(a.homes) > 0 {
			a.tryHome()
			a.tryHome()
		}
	}
	a.observe()
}

// setPrices prepares a step at some stage of the cooling.
func (a *annealer) setPrices(g *controller, stage float64) {
	late := (stage - quench) / (1 - quench)
	pressure := g.pressure
	if a.nearFeasible() {
		pressure = float64(pressure * nearFeasiblePressure)
	}
	perSlot := min(2, anneal.Between(anneal.Between(g.early, g.middle, stage/quench), g.late, late)*g.perSlot)
	a.heat, a.ties = anneal.At(anneal.Between(g.hot, g.cold, stage)), late > 0
	a.prices = prices{
		unassigned: 1 + int(min(forbidden/2, perSlot*pressure)*unit),
		move:       int(g.move * unit),
		overspent:  int(g.move * anneal.Between(0.5, 2, late) * unit),
		switched:   int(g.perSwitched * g.perSlot * unit),
	}
	if a.job.Whole.Existing != nil && a.job.Whole.Existing.Retire {
		a.prices.added = addedPrice
		if a.job.aim.Added < a.job.Base.Score.Added {
			a.prices.added = dearAddedPrice
		}
	}
	if a.job.most.Moves == 0 {
		a.prices.move = forbidden * unit
	}
	a.reprice(func(l *link) int {
		// As in guided local search, a link that stays pending gets dearer, so that
		// a shortage does not stay where no move can mend it. A flow needs one price.
		l.surcharge = max(0, float64(l.surcharge*surchargeDecay)-1e-4)
		if l.unassigned > 0 && !a.uniform {
			l.surcharge += surchargeRaise
		}
		return 1 + int(min(forbidden/2, min(maxPrice, perSlot*float64(l.size))*(1+l.surcharge)*pressure)*unit)
	})
	a.reweigh(int(min(8, pairPenalty*pressure)*unit), pairRaise)
}

// adjust changes the controller by what a step has seen.
func (a *annealer) adjust(g *controller, stage float64) {
	late := (stage - quench) / (1 - quench)
	change := 1 + min(0.5, float64(40*(stage-g.stage)))
	g.stage = stage
	if a.seen.feasible {
		g.pressure = max(1, g.pressure/change)
	} else if (late > 0.3 || a.nearFeasible()) && a.unassigned > 0 {
		g.pressure = min(1e6, g.pressure*change)
	}
	steer := func(price *float64, over bool, least, most float64) {
		if over {
			*price = min(most, *price*change)
		} else {
			*price = max(least, *price/change)
		}
	}
	steer(&g.move, a.moves > a.job.aim.Moves, leastMovePrice, mostMovePrice)
	steer(&g.perSwitched, a.switched > a.job.aim.Switched, g.switched, 1)
	if a.seen.uncoloured && stage >= strictFrom {
		a.strict = true
		a.dropUnplaceable()
	}
}

func (a *annealer) nearFeasible() bool { return a.job.Scarce && a.job.Heat < 1 }
