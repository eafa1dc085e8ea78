package search

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// leastJob is the work below which even a tiny job has too few moves to cool.
const leastJob = 250_000

// A task is a job on a window, and then its result.
type task struct {
	*window
	engine *engine
	job    anneal.Job
	found  groups          // in the window's terms; nil if nothing as good was found
	change ringmodel.Score // from the window's start to found
}

// newTask returns a task whose number of groups to work with is one of a few
// variants. The best number is not known: more groups let each be tighter, and
// fewer make the search faster.
func (e *pass) newTask(w *window, with *engine, heat float64, variant int) *task {
	k, now := len(w.start), e.around(w)
	fewest, _ := w.in.FewestGroups()
	limit := [...]int{k + 1 + k/24, k, (fewest+k)/2 + 1, k + 1 + k/10}[variant%4]
	if e.in.MaxElements > 0 && variant%4 == 2 {
		// With a limit on elements, capacity says little of the groups needed.
		limit = max(fewest, k-1)
	}
	switch over := e.excess(now); {
	case over > 0:
		limit = max(fewest, k-[...]int{over, 1, over, (over + 1) / 2}[variant%4])
	case e.in.Restricted && now.Groups > e.goal.Groups:
		limit = max(fewest, [...]int{k - 1, k, (fewest + k) / 2, k}[variant%4])
	case e.in.Restricted:
		limit = k
	case e.in.MaxGroups > 0:
		limit = min(limit, k+e.in.MaxGroups-now.Groups)
	}
	t := e.taskWithin(w, with, heat, limit)
	t.job.Scarce = e.in.Restricted || e.in.MaxGroups > 0 && now.Groups >= e.in.MaxGroups
	if t.job.Scarce && variant%4 == 1 {
		t.job.Heat = min(heat, 0.7)
	}
	return t
}

func (e *pass) taskWithin(w *window, with *engine, heat float64, limit int) *task {
	in := *w.in
	in.MaxGroups = min(limit, with.maxGroups)
	// The job is done when it alone makes the whole solution optimal.
	goal := ringmodel.Score{Cost: e.goal.Cost - (e.around(w).Cost - w.score.Cost), Groups: in.MaxGroups}
	if e.in.Restricted {
		goal.Groups = e.goal.Groups - (e.around(w).Groups - w.score.Groups)
	}
	return &task{window: w, engine: with, job: anneal.Job{
		Instance: &in, Start: w.start, Heat: heat, Goal: goal, Rand: anneal.Rand(e.rand.Uint64()),
	}}
}

// round runs tasks on a share of the pass's work, and takes their results into
// the current solution. It leaves the tasks sorted, best first.
func (e *pass) round(ctx context.Context, tasks []*task, share float64) {
	if len(tasks) == 0 {
		return
	}
	weight := 0
	for _, t := range tasks {
		weight += len(t.start)
	}
	threads := min(max(1, e.req.Threads), len(tasks))
	for _, t := range tasks {
		part := share * float64(len(t.start)) / float64(weight)
		t.job.Work = max(leastJob, int(part*float64(e.work)))
		if !e.end.IsZero() {
			t.job.Time = max(1, time.Duration(min(part*float64(threads), share)/(1-e.spent)*float64(time.Until(e.end))))
		}
	}
	e.spent += share
	runTasks(ctx, tasks, threads)

	slices.SortStableFunc(tasks, func(a, b *task) int {
		switch {
		case a.found != nil && (b.found == nil || e.better(e.after(a), e.after(b))):
			return -1
		case b.found != nil && (a.found == nil || e.better(e.after(b), e.after(a))):
			return 1
		}
		return 0
	})
	e.adopt(tasks)
	e.offer(e.current)
}

// runTasks fills in the tasks' results. Once one meets its goal, those after it
// are dropped, whether or not they have run, so that timing decides nothing.
func runTasks(ctx context.Context, tasks []*task, threads int) {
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
				if !t.job.Cancelled() && t.run() {
					for later := i + 1; later < len(tasks); later++ {
						dropped[later].Store(true)
					}
				}
			}
		})
	}
	workers.Wait()
	for i, t := range tasks {
		if dropped[i].Load() {
			t.found = nil
		}
	}
}

// run does the job, and reports whether it met its goal.
func (t *task) run() bool {
	t.found = t.engine.run(&t.job)
	if t.found == nil {
		return false
	}
	t.found = pack(t.in, t.found)
	score := t.in.Score(t.found)
	t.change = ringmodel.Score{Cost: score.Cost - t.score.Cost, Groups: score.Groups - t.score.Groups}
	return t.job.Meets(score)
}

// after returns the score that the current solution would have with a task's result.
func (e *pass) after(t *task) ringmodel.Score {
	before := e.around(t.window)
	return ringmodel.Score{Cost: before.Cost + t.change.Cost, Groups: before.Groups + t.change.Groups}
}

// around returns the score of the solution that a window is on.
func (e *pass) around(w *window) ringmodel.Score {
	if w.entire {
		return w.score
	}
	return e.current.score
}

// adopt takes each result that is no worse than what it replaces, unless an
// earlier one has replaced some of the same groups. The tasks are sorted, and
// either all or none of their windows are entire.
func (e *pass) adopt(tasks []*task) {
	if best := tasks[0]; best.entire {
		if best.found != nil && !e.better(e.current.score, e.after(best)) {
			e.current = solution{best.restore(best.found), e.after(best)}
		}
		return
	}
	replaced := make([]bool, len(e.current.groups))
	var next groups
	for _, t := range tasks {
		if t.found == nil || e.better(e.current.score, e.after(t)) || slices.ContainsFunc(t.groups, func(k int) bool { return replaced[k] }) {
			continue
		}
		for _, k := range t.groups {
			replaced[k] = true
		}
		next = append(next, t.restore(t.found)...)
		e.current.score = e.after(t)
	}
	for k, group := range e.current.groups {
		if !replaced[k] {
			next = append(next, group)
		}
	}
	e.current.groups = next
}
