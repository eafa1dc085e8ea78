package search

import (
	"cmp"
	"context"
	"time"
)

// fullWork is the work of a default run on all but small instances, in the
// units of anneal.Job: about a second of two cores.
const fullWork = 1_700_000_000

// The shares of a pass's work. Polishing has what the others leave.
const (
	buildShare      = 0.02
	largeBuildShare = 0.20 // if the instance is too large to anneal whole
	probeShare      = 0.08
	symmetricShare  = 0.30
	longShare       = 0.70 // of what is left by then
	eliminateShare  = 0.06
)

const (
	// roundJobs is the least number of jobs in most rounds.
	roundJobs = 8
	// longJobs is the number of slow coolings. More would each be too quick.
	longJobs     = 4
	polishRounds = 8
)

// run searches from the first solution: for one pass, or with a time limit for
// ever longer ones until the time is used.
func (s *searcher) run(ctx context.Context) {
	// Work grows with the cube of the size until it is full.
	size := max(8, min(s.first.score.Cost, 2*len(s.in.Sets), 64))
	work := fullWork / (64 * 64 * 64) * size * size * size
	if s.deadline.IsZero() {
		effort := cmp.Or(s.req.Options.Float("effort"), 1)
		(&pass{searcher: s, current: s.first, work: int(float64(work) * effort)}).run(ctx)
		return
	}
	threads := max(1, s.req.Threads)
	for length := time.Duration(work/threads + 1); time.Until(s.deadline) > time.Millisecond && ctx.Err() == nil; length *= 2 {
		if left := time.Until(s.deadline); left < 2*length {
			length = left
		}
		e := &pass{searcher: s, current: s.first, work: int(length) * threads, end: time.Now().Add(length)}
		e.run(ctx)
		if s.optimal() {
			return
		}
		if !e.restarted {
			s.first = s.best
		}
	}
}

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
	more := func() bool {
		if !e.optimal() {
			e.takeBound(ctx)
		}
		return ctx.Err() == nil && !e.optimal()
	}
	engines := e.engines()
	if !e.built && engines[0] == placing && !e.optimal() {
		e.build(ctx, len(e.wholeEngines(engines[:1])) > 0)
	}
	whole := e.wholeEngines(engines)
	e.restarted = len(whole) > 0

	if e.restarted && !e.optimal() {
		leader := e.probe(ctx, whole)
		if more() {
			e.trySymmetries(ctx)
		}
		if more() {
			e.restart(ctx, leader, longShare*(1-e.spent))
		}
	}
	p := newPolisher(e, engines)
	for left := polishRounds; left > 0 && ctx.Err() == nil && !e.optimal(); left-- {
		p.round(ctx, (1-eliminateShare-e.spent)/float64(left))
		more()
	}
	if e.optimal() {
		e.current = e.best
	}
	// Each elimination that saves a group earns another, at half the work.
	for i := 1; i <= 4 && e.current.score.Groups > e.goal.Groups && ctx.Err() == nil; i++ {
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
	tasks := make([]*task, roundJobs)
	for i := range tasks {
		tasks[i] = e.newTask(w, engines[i%len(engines)], 1, i/len(engines))
	}
	e.round(ctx, tasks, probeShare)
	return tasks[0].engine // round sorts them
}

// restart anneals the whole instance afresh, slowly.
func (e *pass) restart(ctx context.Context, with *engine, share float64) {
	w := e.whole()
	if !with.takes(w.in, len(w.start)) {
		return
	}
	jobs := longJobs
	if !e.end.IsZero() {
		// Against the clock, each thread takes one job, or two given time.
		jobs = max(1, e.req.Threads) * min(2, 1+e.work/fullWork)
	}
	tasks := make([]*task, jobs)
	for i := range tasks {
		tasks[i] = e.newTask(w, with, 1, i)
	}
	e.round(ctx, tasks, share)
}
