package placer

import (
	"math"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// A cooling is the course of a job.
type cooling struct {
	anneal.Cooling
	// A pair that no group has is also penalised, however few its copies: by
	// pairPenalty, and pairRaise more for each step that it stays out.
	pairPenalty, pairRaise float64
}

func solve(job *anneal.Job) []ringmodel.Group {
	p, cost := newPlacer(job), job.Instance.Cost(job.Start)
	p.start(job, cost)
	c := coolingFor(p.routed, float64(len(p.pairs))/float64(cost))
	if job.Scarce {
		c.Late *= scarceLate
	}
	weight := 1.0 // of the penalties
	job.Steps(max(anneal.StepWork, stepWorkPerPair*len(p.pairs)), func(stage float64, work int) (int, bool) {
		heat, penalty, quenched := c.At(stage)
		p.heat, p.best.Ties = heat, quenched > 0
		p.work, p.feasible = 0, false
		p.setPenalties(penalty*float64(cost), weight, c)
		for work += p.work; p.work < work; {
			p.try()
		}
		p.check(stage, quenched)
		step := float64(job.Heat*float64(p.work)) / float64(job.Work)
		seen := anneal.Progress{Stage: stage, Quenched: quenched, Step: step, Feasible: p.feasible, Found: p.best.Groups != nil}
		weight = min(maxWeight, job.Reweigh(weight, seen))
		return p.work, !p.best.Done()
	})
	if !p.best.Done() {
		p.setPenalties(c.Late*float64(cost), maxWeight, c)
		p.finish(job)
	}
	return p.best.Groups
}

// setPenalties shares out an energy among the copies, as their prices, and sets
// the penalties of the pairs. The weight multiplies both.
// A pair's penalty rises for as long as no group has it, and then decays.
func (p *placer) setPenalties(energy, weight float64, c cooling) {
	base, raise := int(min(c.pairPenalty*weight, maxPairPenalty)*unit), int(c.pairRaise*weight*unit)
	for i := range p.pairs {
		pair := &p.pairs[i]
		pair.penalty = int(float64(pair.penalty) * anneal.Decay)
		covered := p.covering(pair.ends) != 0
		if !covered {
			pair.penalty += raise
		}
		total := base + pair.penalty
		for _, j := range pair.sets {
			s := &p.sets[j]
			// A maximum flow must price all copies alike.
			s.surcharge = anneal.Surcharge(s.surcharge, weight, !p.exact && s.unassigned > 0 && covered)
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
