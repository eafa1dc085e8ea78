package placer

import (
	"math"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// A cooling is the course of a job. Energies and temperatures are in elements.
type cooling struct {
	hot, cold float64
	// The penalty for a slot without room, as a multiple of the start's cost per
	// slot. It falls, to let the cost go below what is feasible, and from the
	// stage quench on it rises to bring the last copies back in.
	earlyPenalty, middlePenalty, latePenalty, quench float64
	// A pair that no group has is also penalised, however few its copies: by
	// pairPenalty, and pairRaise more for each step that it stays out.
	pairPenalty, pairRaise float64
}

const (
	// decay is the part of a raised penalty that lasts to the next step.
	decay = 0.96
	// surchargeRaise is what a step without room adds to a set's surcharge. The
	// weight multiplies it, by maxUrgency at most.
	surchargeRaise, maxUrgency = 0.02, 5
	// scarceFrom is the stage from which a job with scarce groups adapts its penalties.
	scarceFrom = 0.3
	// maxWeight caps the factor on the penalties of a job that finds no solution.
	maxWeight = 1e3
	// maxPrice caps the price of a copy: in a group of its own it would cost 2.
	maxPrice = 2.5
)

// coolingFor returns the cooling for an instance with so many pairs for each unit
// of cost. Routes make the energy rougher, and call for more heat. With many
// pairs it is their covering that is hard, and that needs less heat and more penalty.
func coolingFor(routed bool, pairsPerCost float64) cooling {
	by := func(few, many float64) float64 { return anneal.Between(few, many, (pairsPerCost-1.5)/2) }
	if routed {
		return cooling{
			hot: by(0.25, 0.21), cold: by(0.145, 0.1), earlyPenalty: 2.5, middlePenalty: by(2.3, 2), latePenalty: 4.5,
			quench:      0.78,
			pairPenalty: by(0.2, 0.32), pairRaise: by(0.1, 0.05),
		}
	}
	return cooling{
		hot: 0.13, cold: by(0.085, 0.065), earlyPenalty: by(2.2, 3), middlePenalty: by(1.3, 1.5), latePenalty: 3.5,
		quench:      by(0.62, 0.78),
		pairPenalty: by(0.25, 0.35), pairRaise: by(0.08, 0.03),
	}
}

// Run is an [anneal.Engine] for an instance within [MaxGroups] and [MaxElements]
// whose sets all have two elements.
func solve(job *anneal.Job) []ringmodel.Group {
	p, cost := newPlacer(job), job.Instance.Cost(job.Start)
	p.start(job, cost)
	c := coolingFor(p.routed, float64(len(p.pairs))/float64(cost))
	if job.Scarce {
		c.latePenalty *= 0.6
	}
	weight := 1.0 // of the penalties
	job.Steps(max(anneal.StepWork, 200*len(p.pairs)), func(stage float64, work int) (int, bool) {
		late := (stage - c.quench) / (1 - c.quench)
		penalty := anneal.Between(anneal.Between(c.earlyPenalty, c.middlePenalty, stage/c.quench), c.latePenalty, late)
		p.heat = anneal.At(anneal.Between(c.hot, c.cold, stage))
		p.best.Ties = late > 0
		p.work, p.feasible = 0, false
		p.setPenalties(penalty*float64(cost), weight, c)
		for work += p.work; p.work < work; {
			p.try()
		}
		p.check(stage, late)
		weight = p.adapt(weight, job, stage, late)
		return p.work, !p.best.Done()
	})
	if !p.best.Done() {
		p.setPenalties(c.latePenalty*float64(cost), maxWeight, c)
		p.finish(job)
	}
	return p.best.Groups
}

// adapt returns the weight of the penalties for the next step. It rises quickly
// while a quench finds no solution. If groups are scarce, a layout that is far
// from one by then never gets back, so it rises earlier and more gently, and
// falls as soon as a solution is seen.
func (p *placer) adapt(weight float64, job *anneal.Job, stage, late float64) float64 {
	var up, down float64
	switch {
	case job.Scarce && stage > scarceFrom && (late < 0.3 || p.best.Groups != nil):
		up, down = 3, 90
	case late > 0.3:
		up, down = 40, 40
	}
	part := float64(job.Heat*float64(p.work)) / float64(job.Work)
	if p.feasible {
		return max(1, weight/(1+float64(down*part)))
	}
	return min(maxWeight, weight*(1+float64(up*part)))
}

// setPenalties shares out an energy among the copies, as their prices, and sets
// the penalties of the pairs. The weight multiplies both.
//
// As in guided local search, what a pair or a set costs rises for as long as it
// is left out, and then decays. So a shortage does not stay where no move can mend it.
func (p *placer) setPenalties(energy, weight float64, c cooling) {
	if !p.exact { // a maximum flow must price all copies alike
		for _, i := range p.pending {
			p.sets[i].surcharge += float64(surchargeRaise * min(weight, maxUrgency))
		}
	}
	base, raise := int(min(c.pairPenalty*weight, 8)*unit), int(c.pairRaise*weight*unit)
	for i := range p.pairs {
		pair := &p.pairs[i]
		pair.penalty = int(float64(pair.penalty) * decay)
		if p.covering(pair.ends) == 0 {
			pair.penalty += raise
		}
		total := base + pair.penalty
		for _, j := range pair.sets {
			s := &p.sets[j]
			s.surcharge = max(0, float64(s.surcharge*decay)-1e-4)
			s.price = 1 + int(min(energy*s.share, maxPrice)*(1+s.surcharge)*weight*unit)
			total += int(s.count) * s.price
			if s.barred != 0 && p.rand.IntN(tabuTenure) == 0 {
				s.barred &^= 1 << p.rand.Bit(s.barred)
			}
		}
		p.setWeight(pair, total)
	}
	p.requeue()
	p.listPending()
	p.work += 30 * len(p.pairs)
}

// share divides the penalty among the copies, by their size to the power 7/8.
// Annealing has more trouble in moving a large copy, and does better if it may
// leave one out a little more cheaply.
func (p *placer) share() {
	total := 0.0
	for i := range p.sets {
		s := &p.sets[i]
		s.share = float64(s.size) / math.Sqrt(math.Sqrt(math.Sqrt(float64(s.size))))
		total += float64(s.share * float64(s.count))
	}
	for i := range p.sets {
		p.sets[i].share /= total
	}
}
