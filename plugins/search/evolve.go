package search

import (
	"context"
	"math"
	"slices"
)

// This file anneals the whole instance as a population, with truncation selection:
// independent coolings from random starts, and then generations in which the
// best solutions so far are reheated.

const (
	// The part of the work for the first generation. Reheating pays more with
	// routes, where a quench often ends a little above what its layout could give.
	freshShare, routedFreshShare = 0.88, 0.66
)

// reheats is the heat of each later generation.
var reheats = [...]float64{0.7, 0.3}

// idealWork returns the work beyond which one cooling gains little.
func (e *pass) idealWork() float64 {
	cost := float64(max(16, e.current.score.Cost))
	return 25_000 * cost * cost
}

// population returns the number of coolings that share some work. It is even, and
// beyond eight it grows as the square root, so that more work buys both more
// coolings and slower ones.
func (e *pass) population(share float64) int {
	n := share * float64(e.work) / e.idealWork()
	n = min(n, math.Sqrt(8*n), 256)
	step := 2
	if !e.end.IsZero() {
		step = max(1, e.req.Threads) // against the clock, no thread is to be idle
	}
	return max(1, (int(n)+step/2)/step) * step
}

// evolve anneals the whole instance afresh, slowly, on a share of the pass.
func (e *pass) evolve(ctx context.Context, with *engine, share float64) {
	w := e.whole()
	if !with.takes(w.in, w.start) {
		return
	}
	fresh := freshShare
	if e.in.Routed() {
		fresh = routedFreshShare
	}
	size := e.population(share * fresh)
	if size <= 2 {
		fresh = (1 + fresh) / 2 // the coolings are too quick as it is
	}
	// If most groups are as wide as may be, the way to a lower cost is a group less.
	crowded := e.in.MaxElements > 0 && w.score.Cost > (len(w.start)-1)*e.in.MaxElements
	if e.relaxed.groups != nil || crowded {
		size = max(size, 4) // to have every variant of newTask
	}
	tasks := make([]*task, size)
	for i := range tasks {
		tasks[i] = e.newTask(w, with, 1, i)
	}
	e.tighten(tasks, with)
	e.round(ctx, tasks, share*fresh)

	var parents []solution
	for generation, heat := range reheats {
		if ctx.Err() != nil || e.optimal() {
			return
		}
		parents = e.fittest(parents, tasks, max(1, size/2>>generation))
		for i := range tasks {
			tasks[i] = e.newTask(e.windowOn(parents[i%len(parents)]), with, heat, e.rand.IntN(2))
		}
		e.tighten(tasks, with)
		e.round(ctx, tasks, share*(1-fresh)/float64(len(reheats)))
	}
}

// fittest returns at most n of the best among some parents, the results of tasks
// on the whole instance, and the current solution. Of equals it prefers the new.
func (e *pass) fittest(parents []solution, tasks []*task, n int) []solution {
	var all []solution
	for _, t := range tasks {
		if t.found != nil {
			all = append(all, solution{t.restore(t.found), e.after(t)})
		}
	}
	if len(all) == 0 || e.better(e.current.score, all[0].score) {
		all = append(all, e.current)
	}
	all = append(all, parents...)
	slices.SortStableFunc(all, func(a, b solution) int { return e.compare(a.score, b.score) })
	return all[:min(n, len(all))]
}
