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
		weight = p.adapt(weight, job, stage, quenched)
		return p.work, !p.best.Done()
	})
	if !p.best.Done() {
		p.setPenalties(c.Late*float64(cost), maxWeight, c)
		p.finish(job)
	}
	return p.best.Groups
}

// adapt returns the weight of the penalties for the next step. It rises quickly
// while a quench finds no solution. If groups are scarce, a layout that is far
// from one by then never gets back, so it rises earlier and more gently, and
// falls as soon as a solution is seen.
func (p *placer) adapt(weight float64, job *anneal.Job, stage, quenched float64) float64 {
	var up, down float64
	switch {
	case job.Scarce && stage > scarceFrom && (quenched < urgentFrom || p.best.Groups != nil):
		up, down = scarceRise, scarceFall
	case quenched > urgentFrom:
		up, down = weightRate, weightRate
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
	base, raise := int(min(c.pairPenalty*weight, maxPairPenalty)*unit), int(c.pairRaise*weight*unit)
	for i := range p.pairs {
		pair := &p.pairs[i]
		pair.penalty = int(float64(pair.penalty) * decay)
		if p.covering(pair.ends) == 0 {
			pair.penalty += raise
		}
		total := base + pair.penalty
		for _, j := range pair.sets {
			s := &p.sets[j]
			s.surcharge = max(0, float64(s.surcharge*decay)-surchargeLeak)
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
