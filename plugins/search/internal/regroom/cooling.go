package regroom

import (
	"math/bits"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
)

// A cooling is the course of a job.
type cooling struct {
	anneal.Cooling
	// leastSwitched is the least price of a switched slot, as a multiple of the
	// start's cost per slot.
	leastSwitched float64
}

// A controller sets the prices, step by step. Its numbers are in elements.
type controller struct {
	cooling
	stage    float64 // of the last step
	perSlot  float64 // about what it costs to carry one more slot
	scale    float64 // multiplies the cooling's penalty
	weight   float64 // multiplies the penalties; see [anneal.Job.Reweigh]
	move     float64 // the price of one
	switched float64 // the price of a slot, as a multiple of perSlot
}

func (a *annealer) newController() *controller {
	all, loose, slots := 0, 0, a.slots
	for k := range a.groups {
		all += bits.OnesCount64(a.elementsOf[k])
		loose += bits.OnesCount64(a.elementsOf[k] &^ a.fixed[k])
		slots += a.job.Whole.Load(a.pinned[k])
	}
	all = max(1, all)
	c := &controller{cooling: plainCooling, stage: 1 - a.job.Heat, weight: 1, scale: 1, move: firstMovePrice}
	c.perSlot = max(float64(all)/float64(slots), float64(loose)/float64(a.slots))
	if a.routed {
		slow := slowPenalty
		if a.job.Scarce {
			slow *= scarcePenalty
		}
		c.cooling = routedCooling
		c.scale = anneal.Between(1, slow, float64(a.job.Work)/(slowFrom*description.CoolingWork*float64(all*all)))
	}
	c.switched = c.leastSwitched
	return c
}

// cool runs the job's part of the cooling.
func (a *annealer) cool() {
	c := a.newController()
	obstructed := !a.uniform && (len(a.oldPlaces) > 0 || a.anyPinned)
	a.job.Steps(anneal.StepWork, func(stage float64, work int) (int, bool) {
		a.work = 0
		if stage >= strictFrom && (obstructed && !a.strict || a.sawUncoloured) {
			a.strict = true
			a.dropUnplaceable()
		}
		a.adjust(c, stage)
		a.setPrices(c)
		a.sawFeasible, a.sawUncoloured = false, false
		a.assign(everything, everything)
		a.commit()
		a.observe()
		for a.work < work {
			a.step()
		}
		return a.work, a.best == nil || !a.job.Meets(a.best.score)
	})
}

// step tries one change to the layout, and a few cheap ones to the assignment if that stands.
func (a *annealer) step() {
	trials, offers := 1, offersPerFailure
	kept := a.tryLayout()
	if kept {
		trials, offers = trialsPerChange, offersPerChange
	} else if a.rand.IntN(trialOdds) != 0 {
		return
	}
	switch {
	case !a.uniform:
		a.rebalance(offers)
		if kept && a.rand.IntN(len(a.pending)) == 0 { // which keeps the time of a step even
			a.assign(everything, everything)
			a.commit()
		}
	case kept && len(a.paths) > 0:
		a.rebalance(offersPerFlow)
	}
	for range trials {
		if len(a.pending) > 0 && !a.uniform {
			a.tryForcing()
		}
		if len(a.paths) > 0 {
			a.tryHubPath()
		}
		if len(a.oldPlaces) > 0 {
			a.tryOldPlace()
			a.tryOldPlace()
		}
	}
	a.observe()
}

// adjust takes the controller on to a stage, by what the last step has seen.
func (a *annealer) adjust(c *controller, stage float64) {
	change := 1 + min(maxSteering, float64(steeringRate*(stage-c.stage)))
	_, _, quenched := c.At(stage)
	seen := anneal.Progress{Stage: stage, Quenched: quenched, Step: stage - c.stage, Feasible: a.sawFeasible || a.unassigned == 0, Found: a.best != nil}
	c.stage, c.weight = stage, min(maxWeight, a.job.Reweigh(c.weight, seen))
	steer := func(value *float64, up bool, least, most float64) {
		if up {
			*value = min(most, *value*change)
		} else {
			*value = max(least, *value/change)
		}
	}
	steer(&c.move, a.moves > a.job.aim.Moves, leastMovePrice, mostMovePrice)
	steer(&c.switched, a.switched > a.job.aim.Switched, c.leastSwitched, 1)
}

// setPrices prepares a step at the controller's stage.
func (a *annealer) setPrices(c *controller) {
	heat, penalty, quenched := c.At(c.stage)
	perSlot, weight := min(maxSlotPrice, penalty*c.scale*c.perSlot), c.weight
	a.heat, a.ties = heat, quenched > 0
	a.prices = prices{
		unassigned: 1 + int(min(maxPenalty, perSlot*weight)*unit),
		move:       int(c.move * unit),
		overspent:  int(c.move * anneal.Between(earlyOverspending, lateOverspending, quenched) * unit),
		switched:   int(c.switched * c.perSlot * unit),
	}
	if existing := a.job.Whole.Existing; existing != nil && existing.Retire {
		a.prices.added = addedPrice
		if a.job.aim.Added < a.job.Base.Score.Added {
			a.prices.added = dearAddedPrice
		}
	}
	if a.job.most.Moves == 0 {
		a.prices.move = forbidden
	}
	a.reprice(func(of *class) int {
		// A maximum flow must price all copies alike.
		of.surcharge = anneal.Surcharge(of.surcharge, weight, of.unassigned > 0 && !a.uniform)
		// A small copy may be dearer by its share of an element's quotas than by its slots.
		worth := max(perSlot*float64(of.size), penalty*c.scale*of.quotaCost)
		return 1 + int(min(maxPenalty, min(maxPrice, worth)*weight)*(1+of.surcharge)*unit)
	})
	a.setPairPenalties(int(min(maxPenalty, pairPenalty*weight)*unit), int(min(maxPenalty, pairRaise*weight)*unit))
}
