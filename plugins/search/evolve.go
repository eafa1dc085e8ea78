package search

import (
	"context"
	"math"
	"slices"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
)

// This file anneals the whole instance as a population, with truncation selection:
// independent coolings from random starts, and then generations in which the
// best solutions so far are reheated.

// coolingWork returns the work beyond which one cooling by an engine gains little.
func (p *pass) coolingWork(with anneal.Engine) float64 {
	cost := float64(max(leastCoolingCost, p.current.Score.Cost))
	return with.Describe().CoolingWork * cost * cost
}

// population returns the number of coolings that share some of the pass. It is
// even, and beyond roundJobs it grows as the square root, so that more work buys
// both more coolings and slower ones.
func (p *pass) population(with anneal.Engine, share float64) int {
	n := share * float64(p.work) / p.coolingWork(with)
	n = min(n, math.Sqrt(roundJobs*n), maxJobs)
	step := 2
	if p.timed() {
		step = p.threads() // against the clock, no thread is to be idle
	}
	return max(1, (int(n)+step/2)/step) * step
}

// evolve anneals the whole instance afresh, slowly, on most of what is left of the pass.
func (p *pass) evolve(ctx context.Context, with anneal.Engine) {
	w, share, fresh := p.entire(p.current), evolveShare*p.left(), freshShare
	if !with.Describe().Takes(w.Window) {
		return
	}
	if p.Routed() {
		fresh = routedFreshShare
	}
	size := p.population(with, share*fresh)
	if size <= 2 {
		fresh = (1 + fresh) / 2 // the coolings are too quick as it is
	}
	// If most groups are as wide as may be, the way to a lower cost is a group less.
	crowded := p.MaxElements > 0 && p.current.Score.Cost > (p.current.Score.Groups-1)*p.MaxElements
	if p.relaxed.Groups != nil || crowded {
		size = max(size, variants)
	}
	tasks := make([]*task, size)
	for i := range tasks {
		tasks[i] = p.newTask(w, with, 1, i)
		if i%2 == 1 && p.specialist != nil {
			tasks[i] = p.newTask(w, p.specialist, 1, i-1)
		}
	}
	p.tighten(tasks, with)
	fruitful := p.round(ctx, tasks, share*fresh)

	var parents []solution
	for generation, heat := range reheats {
		if !p.going(ctx) {
			return
		}
		parents = p.fittest(parents, fruitful, max(1, size/2>>generation))
		for i := range tasks {
			tasks[i] = p.newTask(p.entire(parents[i%len(parents)]), with, heat, p.rand.IntN(2))
		}
		p.tighten(tasks, with)
		fruitful = p.round(ctx, tasks, share*(1-fresh)/float64(len(reheats)))
	}
}

// fittest returns at most n of the best among some parents, the results of sorted
// tasks on entire windows, and the current solution. Of equals it prefers the new.
func (p *pass) fittest(parents []solution, tasks []*task, n int) []solution {
	var all []solution
	for _, t := range tasks {
		all = append(all, p.outcome(t))
	}
	if len(all) == 0 || p.better(p.current.Score, all[0].Score) {
		all = append(all, p.current)
	}
	all = append(all, parents...)
	slices.SortStableFunc(all, func(a, b solution) int { return p.compare(a.Score, b.Score) })
	return all[:min(n, len(all))]
}
