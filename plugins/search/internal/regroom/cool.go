package regroom

import (
	"math/bits"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
)

// T is for tuning.
var T = struct {
	Hopeful, Shuffles, Trials, Every                     int
	Hot, Cold, Pen, Switch, Over, MoveFloor, Pair, Loose float64
	Debug                                                bool
}{Hopeful: 64, Shuffles: 50, Trials: 4, Every: 16, Hot: 1, Cold: 1, Pen: 1, Switch: 0.1, Over: 0.5, MoveFloor: 0.005, Pair: 1}

// A cooling is the course of a job. Energies and temperatures are in elements.
type cooling struct {
	hot, cold float64
	// The penalty for an unassigned slot, as a multiple of the start's cost per
	// slot. It falls, to let the cost go below what is feasible, and from the
	// quench on it rises to bring the last copies back in.
	early, middle, late float64
}

// Routes make the energy rougher, and call for more heat.
var (
	plainCooling  = cooling{hot: 0.13, cold: 0.07, early: 2.5, middle: 1, late: 5}
	routedCooling = cooling{hot: 0.26, cold: 0.12, early: 3.2, middle: 2, late: 4.5}
)

const (
	quench = 0.82 // the stage at which it begins
	// A pair that no group has costs pairPenalty, however few its copies, and
	// pairRaise more for each step that it stays out.
	pairPenalty, pairRaise = 0.16, 0.085
	// addedPrice breaks ties in favour of the elements that a group had, and is
	// dearer when the job aims at fewer.
	addedPrice, dearAddedPrice = unit / 32, unit / 5
	// forbidden is a price that nothing is worth.
	forbidden = 16
	// waryPressure multiplies the penalties of a wary job.
	waryPressure = 3
)

// observations are what the prices are adjusted by.
type observations struct {
	feasible bool // whether any state was
	unseated bool // whether a state that was worth keeping got no slots
}

// A governor sets the prices, step by step. Its numbers are in elements.
type governor struct {
	cooling
	perSlot  float64
	pressure float64 // multiplies the penalties, and grows while a quench finds nothing feasible
	move     float64
	switched float64 // as a part of the penalty for an unassigned slot
}

// cool runs the job's part of the cooling.
func (a *annealer) cool() {
	g := governor{cooling: plainCooling, perSlot: a.costPerSlot(), pressure: 1, move: 0.1, switched: T.Switch}
	if a.routed {
		g.cooling = routedCooling
	}
	pace := anneal.Job{Heat: a.job.Heat, Work: a.job.Work, Time: a.job.Time, Cancelled: a.job.Cancelled}
	pace.Steps(100_000, func(stage float64, work int) (int, bool) {
		a.work = 0
		a.setPrices(&g, stage)
		a.seen = observations{}
		a.assign(everything, everything)
		a.commit()
		a.observe()
		for a.work < work {
			a.step()
		}
		a.adjust(&g, stage)
		return a.work, a.best == nil || !a.job.Done(a.best.score)
	})
}

// costPerSlot estimates what it costs to carry one more slot.
func (a *annealer) costPerSlot() float64 {
	all, loose, slots := 0, 0, a.slots
	for k := range a.groups {
		all += bits.OnesCount64(a.elementsOf[k])
		loose += bits.OnesCount64(a.elementsOf[k] &^ a.fixed[k])
		slots += a.job.Ring.Load(a.pinned[k])
	}
	return T.Pen * max(float64(max(1, all))/float64(slots), float64(loose)/float64(a.slots))
}

// step makes one move, and a few cheap ones if that stands.
func (a *annealer) step() {
	trials := 0
	switch {
	case a.tryLayout():
		trials = T.Trials
		if !a.uniform {
			a.shuffle(T.Shuffles)
			a.assign(everything, everything)
			a.commit()
		} else if len(a.detours) > 0 {
			a.shuffle(T.Shuffles / 8)
		}
	case a.rand.IntN(T.Every) == 0:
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
func (a *annealer) setPrices(g *governor, stage float64) {
	late := (stage - quench) / (1 - quench)
	pressure := g.pressure
	if a.job.Wary {
		pressure = float64(pressure * waryPressure)
	}
	penalty := min(2, anneal.Between(anneal.Between(g.early, g.middle, stage/quench), g.late, late)*g.perSlot)
	a.heat, a.ties = anneal.At(anneal.Between(g.hot*T.Hot, g.cold*T.Cold, stage)), late > 0
	a.prices = prices{
		unassigned: 1 + int(min(forbidden/2, penalty*pressure)*unit),
		move:       int(g.move * unit),
		overspent:  int(g.move * anneal.Between(T.Over, 4*T.Over, late) * unit),
		switched:   int(g.switched * g.perSlot * unit),
	}
	if a.job.Ring.Existing != nil && a.job.Ring.Existing.Retire {
		a.prices.added = addedPrice
		if a.job.Aim.Added < a.job.Score.Added {
			a.prices.added = dearAddedPrice
		}
	}
	if a.job.Cap.Moves == 0 {
		a.prices.move = forbidden * unit
	}
	a.reweigh(int(min(8, pairPenalty*T.Pair*pressure)*unit), int(pairRaise*T.Pair*unit))
}

// adjust changes the governor by what a step has seen.
func (a *annealer) adjust(g *governor, stage float64) {
	late := (stage - quench) / (1 - quench)
	change := 1 + min(0.5, 40*a.job.Heat*float64(a.work)/float64(a.job.Work))
	if a.seen.feasible {
		g.pressure = max(1, g.pressure/change)
	} else if (late > 0.3 || a.job.Wary) && a.unassigned > 0 {
		g.pressure = min(1e6, g.pressure*change)
	}
	govern := func(price *float64, over bool, least, most float64) {
		if over {
			*price = min(most, *price*change)
		} else {
			*price = max(least, *price/change)
		}
	}
	govern(&g.move, a.moves > a.job.Aim.Moves, T.MoveFloor, forbidden)
	govern(&g.switched, a.switched > a.job.Aim.Switched, T.Switch, 1)
	if a.seen.unseated && late > -0.5 {
		a.strict = true
		a.unseat()
	}
}

// descend takes back moves and switching, and drops elements, for as long as
// every copy stays assigned and nothing gets worse.
func (a *annealer) descend() {
	a.prices = prices{unassigned: forbidden * unit << 10, added: unit >> 4, move: unit >> 4, switched: 1}
	if a.job.Cap.Moves == 0 {
		a.prices.move = a.prices.unassigned
	}
	a.strict = a.frame != nil && !a.uniform
	a.ties = true
	for before := a.energy() + 1; a.energy() < before; {
		before = a.energy()
		for i := 0; i < len(a.homes) && !a.job.Cancelled(); i++ {
			for a.bringHome(&a.homes[i]) {
				a.work++
			}
		}
		for i := 0; i < len(a.detours) && !a.job.Cancelled(); i++ {
			for a.unswitch(int32(i), a.detours[i].copies) || a.unswitch(int32(i), 1) {
				a.work++
			}
		}
		a.dropIdle()
		a.observe()
	}
}

// bringHome brings one copy home if that lowers the energy, and reports whether it did.
func (a *annealer) bringHome(h *home) bool {
	limit := a.energy() - 1
	return a.comeHome(h, 1) && a.finishTrial(limit)
}

// unswitch takes copies off a detour if that lowers the energy, and reports whether it did.
func (a *annealer) unswitch(t, copies int32) bool {
	limit, copies := a.energy()-1, a.reroutable(t, -copies)
	if copies == 0 {
		return false
	}
	a.forceReroute(t, copies)
	return a.finishTrial(limit)
}

// dropIdle removes the elements that no copy needs.
func (a *annealer) dropIdle() {
	for k := range a.groups {
		idle := a.elementsOf[k] &^ a.fixed[k]
		for _, arc := range a.members[k] {
			idle &^= a.links[a.arcs[arc].link].elements
		}
		for ; idle != 0; idle &= idle - 1 {
			a.toggle(spot{lowest(idle), k})
		}
		a.trimCuts(k)
	}
}
