package search

import (
	"context"
	"time"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// fullWork is the work of a default run on a ring of ordinary size, in the units
// of anneal.Job: about a second and a half of two cores.
const fullWork = 3_200_000_000

// defaultWork returns the work of a run with an effort of 1 and a start of some
// cost. It grows with the cube of the size until it is full. A ring with many
// demands gets up to nearly twice that, unless its time goes into building tiles.
func defaultWork(in *ringmodel.Instance, cost int) int {
	const full = 56
	size := max(8, min(cost, 2*len(in.Sets), full))
	percent := 100
	if len(in.Sets) < tiledSets && allPairs(in) {
		arcs := 0
		for i := range in.Sets {
			arcs += max(1, len(in.Sets[i].Routes))
		}
		percent = min(max(100, 100+(arcs-500)/6), 185)
		if !in.Routed() {
			percent += percent / 6 // as the placer does its units faster
		}
	}
	return fullWork / (full * full * full) * size * size * size / 100 * percent
}

// The shares of a pass's work. Polishing has what the others leave.
const (
	buildShare      = 0.01
	largeBuildShare = 0.20 // if the instance is too large to anneal whole
	contractShare   = 0.15
	probeShare      = 0.06
	descendShare    = 0.40
	ejectShare      = 0.30
	symmetricShare  = 0.30
	evolveShare     = 0.93 // of what is left by then
	eliminateShare  = 0.03
)

const (
	// roundJobs is the least number of jobs in most rounds.
	roundJobs    = 8
	polishRounds = 8
	// leastRound is the work below which a round of polishing is not worth setting up.
	leastRound = 20_000_000
)

// A pass goes once through the stages of the search. It keeps a current
// solution of its own, which may be worse than the best of an earlier pass and
// yet lead somewhere better.
type pass struct {
	*searcher
	current   solution
	work      int
	end       time.Time // zero without a time limit
	spent     float64   // the share of the work that is done
	restarted bool      // whether any job annealed the whole instance afresh
}

func (e *pass) run(ctx context.Context) {
	going := func() bool { return ctx.Err() == nil && !e.optimal() }
	more := func() bool {
		if !e.optimal() {
			e.goal.take(ctx, e.deadline.IsZero())
		}
		return going()
	}
	engines := e.engines()
	if !e.built && engines[0] == placing && going() {
		if tiled(e.in) {
			e.buildTiles(ctx)
		} else {
			e.build(ctx, len(e.wholeEngines(engines[:1])) > 0)
		}
		e.tryContractions(ctx)
		e.first, e.built = e.current, true
	}
	whole := e.wholeEngines(engines)
	e.restarted = len(whole) > 0

	if e.restarted && going() {
		e.descend(ctx, whole[0])
		leader := e.probe(ctx, whole)
		if going() {
			e.eject(ctx)
		}
		if more() {
			e.trySymmetries(ctx)
		}
		if more() {
			e.evolve(ctx, leader, evolveShare*(1-e.spent))
		}
	}
	p, huge := newPolisher(e, engines), len(e.in.Sets) >= tiledSets
	rounds := min(polishRounds, 1+int((1-e.spent)*float64(e.work))/leastRound)
	if huge {
		rounds = 1 // as each takes a second to set up
	}
	for left := rounds; left > 0 && going(); left-- {
		p.round(ctx, (1-eliminateShare-e.spent)/float64(left))
		more()
	}
	if e.optimal() {
		e.current = e.best
	}
	// Each elimination that saves a group earns another, at half the work.
	for i := 1; i <= 4 && e.current.score.Groups > e.goal.Groups && ctx.Err() == nil; i++ {
		if huge && !e.wantsFewerGroups() {
			break
		}
		before := e.current.score.Groups
		p.eliminate(ctx, eliminateShare/float64(int(1)<<i))
		if e.current.score.Groups >= before {
			break
		}
	}
}

// probe anneals the whole instance briefly with each engine, and returns the one
// that did best. Most small instances meet their bound here.
func (e *pass) probe(ctx context.Context, engines []*engine) *engine {
	w := e.whole()
	heat := 1.0
	if probeShare*float64(e.work)/roundJobs < e.idealWork()/200 {
		heat = reheats[0] // so quick a cooling from scratch would get nowhere
	}
	tasks := make([]*task, roundJobs)
	for i := range tasks {
		tasks[i] = e.newTask(w, engines[i%len(engines)], heat, i/len(engines))
	}
	if len(engines) == 1 {
		e.tighten(tasks, engines[0])
	}
	e.round(ctx, tasks, probeShare)
	return tasks[0].engine // round sorts them
}

// eject looks for any solution with fewer groups, if those are wanted and the
// limit on elements is what stands in the way.
func (e *pass) eject(ctx context.Context) {
	if e.in.Routed() || e.in.MaxElements == 0 {
		return
	}
	for share := ejectShare * 2 / 3; e.wantsFewerGroups() && ctx.Err() == nil && share > 0.001; share /= 3 {
		w, before := e.whole(), e.current.score.Groups
		over := max(1, e.excess(e.current.score))
		tasks := make([]*task, roundJobs)
		for i := range tasks {
			// The last jobs settle for less, in case the first ones fail.
			tasks[i] = e.taskWithin(w, ejecting, 1, before-max(1, over>>max(0, i-5)))
			tasks[i].job.Goal.Cost = len(w.start) * e.in.MaxElements
		}
		e.round(ctx, tasks, share)
		if e.current.score.Groups == before {
			return
		}
	}
}

// wantsFewerGroups reports whether a solution with a group less would rank before
// the current one, whatever its cost, and might exist.
func (e *pass) wantsFewerGroups() bool {
	return (e.excess(e.current.score) > 0 || e.in.Restricted) && e.current.score.Groups > e.goal.Groups
}
