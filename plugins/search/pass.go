package search

import (
	"context"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/plugins/search/internal/mover"
)

// A pass goes once through the stages of the search, on a budget of its own. It
// keeps its own current solution too, which may be worse than the best of an
// earlier pass and yet lead somewhere better.
type pass struct {
	*searcher
	budget
	current   solution
	restarted bool // whether any job annealed the whole instance afresh
}

func (s *searcher) newPass(from solution, b budget) *pass {
	return &pass{searcher: s, budget: b, current: from}
}

func (p *pass) run(ctx context.Context) {
	if !p.built && p.engines[0].Describe().PairsOnly && p.going(ctx) {
		p.build(ctx)
		p.tryContractions(ctx)
		p.first, p.built = p.current, true
	}
	whole := p.wholeEngines(p.current)
	p.restarted = len(whole) > 0
	if p.restarted && p.going(ctx) {
		p.approachLimit(ctx, whole[0])
		leader := p.probe(ctx, whole)
		if p.going(ctx) {
			p.eject(ctx)
		}
		if p.stillGoing(ctx) {
			p.trySymmetries(ctx)
		}
		if p.stillGoing(ctx) {
			p.evolve(ctx, leader)
		}
	}
	p.refine(ctx)
}

// refine spends the rest of the pass on polishing, and then on breaking ties.
func (p *pass) refine(ctx context.Context) {
	l := newPolisher(p)
	rounds := min(p.engines[0].Describe().PolishRounds, 1+int(p.left()*float64(p.work))/leastRound)
	if len(p.Sets) >= tiledSets {
		rounds = 1 // as each takes a second to set up
	}
	for left := rounds; left > 0 && p.going(ctx); left-- {
		l.polish(ctx, (1-tieShare-p.spent)/float64(left))
		p.stillGoing(ctx)
	}
	if p.optimal() {
		p.current = p.best
	}
	l.breakTies(ctx)
}

// going reports whether to go on looking for a lower cost.
func (p *pass) going(ctx context.Context) bool { return ctx.Err() == nil && !p.optimal() }

// stillGoing is going, once the host's lower bound has been taken.
func (p *pass) stillGoing(ctx context.Context) bool {
	if !p.optimal() {
		p.floor.take(ctx, !p.timed())
	}
	return p.going(ctx)
}

// probe anneals the whole instance briefly with each engine, and returns the one
// that did best. Most small instances meet their bound here.
func (p *pass) probe(ctx context.Context, engines []anneal.Engine) anneal.Engine {
	w, heat := p.entire(p.current), 1.0
	if probeShare*float64(p.work)/roundJobs < p.coolingWork(engines[0])/hopelessHaste {
		heat = reheats[0]
	}
	tasks := make([]*task, roundJobs)
	for i := range tasks {
		tasks[i] = p.newTask(w, engines[i%len(engines)], heat, i/len(engines))
	}
	if len(engines) == 1 {
		p.tighten(tasks, engines[0])
	}
	if fruitful := p.round(ctx, tasks, probeShare); len(fruitful) > 0 {
		return fruitful[0].engine
	}
	return engines[0]
}

// eject looks for any solution with fewer groups, if those are wanted and the
// limit on elements is what stands in the way.
func (p *pass) eject(ctx context.Context) {
	if !p.basic || p.Routed() || p.MaxElements == 0 {
		return
	}
	for share := ejectShare; p.wantsFewerGroups() && ctx.Err() == nil && share > leastEjectShare; share /= ejectDecay {
		w, before := p.entire(p.current), p.current.Score.Groups
		over := max(1, p.excess(p.current.Score))
		tasks := make([]*task, roundJobs)
		for i := range tasks {
			// The last jobs settle for less, in case the first ones fail.
			tasks[i] = p.taskWithin(w, mover.Ejector, 1, before-max(1, over>>max(0, i+1+modestEjections-roundJobs)))
			tasks[i].job.Goal.Cost = len(w.Start) * p.MaxElements
		}
		p.round(ctx, tasks, share)
		if p.current.Score.Groups == before {
			return
		}
	}
}

// wantsFewerGroups reports whether a solution with a group less would rank before
// the current one, whatever its cost, and might exist.
func (p *pass) wantsFewerGroups() bool {
	return (anneal.ExtraGroups(p.Instance, p.current.Score) > 0 || p.Restricted) && p.current.Score.Groups > p.floor.Groups
}
