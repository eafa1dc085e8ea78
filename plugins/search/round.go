package search

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
)

// round runs tasks on a share of the pass, and takes their results into the
// current solution. It returns those that have a result, the best first.
func (p *pass) round(ctx context.Context, tasks []*task, share float64) []*task {
	if len(tasks) == 0 {
		return nil
	}
	weight := 0
	for _, t := range tasks {
		weight += len(t.Indices)
	}
	threads, length := min(p.threads(), len(tasks)), time.Until(p.take(share).end)
	for _, t := range tasks {
		t.job.Work = max(leastJob, int(share*float64(len(t.Indices))/float64(weight)*float64(p.work)))
		if p.timed() {
			t.job.Time = max(1, time.Duration(min(1, float64(len(t.Indices)*threads)/float64(weight))*float64(length)))
		}
	}
	fruitful := runTasks(ctx, tasks, threads)
	slices.SortStableFunc(fruitful, func(a, b *task) int { return p.compare(a.found.Score, b.found.Score) })
	p.adopt(fruitful)
	p.offer(p.current)
	return fruitful
}

// runTasks fills in the tasks' results, and returns those that have one. Once a
// task meets its goal, those after it are dropped, whether or not they have run,
// so that timing decides nothing.
func runTasks(ctx context.Context, tasks []*task, threads int) (fruitful []*task) {
	var (
		next    atomic.Int64
		dropped = make([]atomic.Bool, len(tasks))
		workers sync.WaitGroup
	)
	for range threads {
		workers.Go(func() {
			for i := int(next.Add(1)) - 1; i < len(tasks); i = int(next.Add(1)) - 1 {
				t := tasks[i]
				t.job.Cancelled = func() bool { return dropped[i].Load() || ctx.Err() != nil }
				if !t.job.Cancelled() {
					t.found = t.engine.Run(&t.job)
				}
				for later := i + 1; later < len(tasks) && t.found != nil && t.job.Meets(t.found.Score); later++ {
					dropped[later].Store(true)
				}
			}
		})
	}
	workers.Wait()
	for i, t := range tasks {
		if t.found != nil && !dropped[i].Load() {
			fruitful = append(fruitful, t)
		}
	}
	return fruitful
}

// adopt takes each result that is no worse than what it replaces, unless an
// earlier one has replaced some of the same groups. The tasks are sorted, and
// either all or none of their windows are entire.
func (p *pass) adopt(tasks []*task) {
	if len(tasks) > 0 && tasks[0].entire {
		if !p.better(p.current.Score, tasks[0].found.Score) {
			p.current = p.outcome(tasks[0])
		}
		return
	}
	var chosen []*task
	score, replaced := p.current.Score, make([]bool, len(p.current.Groups))
	for _, t := range tasks {
		after := anneal.Add(score, anneal.Sub(t.found.Score, t.Base.Score))
		if p.better(score, after) || slices.ContainsFunc(t.Indices, func(k int) bool { return replaced[k] }) {
			continue
		}
		for _, k := range t.Indices {
			replaced[k] = true
		}
		score, chosen = after, append(chosen, t)
	}
	if len(chosen) > 0 {
		p.current = p.outcome(chosen...)
	}
}

// outcome returns the solution that tasks on disjoint windows of one solution lead
// to: its existing groups, then the tasks' new ones, and then the others.
func (s *searcher) outcome(tasks ...*task) solution {
	base, existing := tasks[0].Base, len(s.Groups)
	next := append(make(groups, 0, len(base.Groups)), base.Groups[:existing]...)
	claimed, replaced := base.Score, make([]bool, len(base.Groups))
	for _, t := range tasks {
		found := t.found.Groups
		for _, k := range t.Indices {
			replaced[k] = true
			if k < existing {
				next[k], found = found[0], found[1:]
			}
		}
		next, claimed = append(next, found...), anneal.Add(claimed, anneal.Sub(t.found.Score, base.Score))
	}
	for k := existing; k < len(base.Groups); k++ {
		if !replaced[k] {
			next = append(next, base.Groups[k])
		}
	}
	if s.basic {
		return solution{Groups: next, Score: claimed} // a standalone engine's score is a recount of its window
	}
	recounted := s.scored(next)
	if got := recounted.Score; got.Cost > claimed.Cost || got.Groups > claimed.Groups || got.Moves > claimed.Moves || got.Switched > claimed.Switched {
		s.incumbent.fail(fmt.Errorf("an engine claimed %+v for a solution with %+v", claimed, got))
	}
	return recounted
}
