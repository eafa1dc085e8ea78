package improve

import (
	"context"
	"slices"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/ringgroom/ringgroom/plugins/search/internal/regroom"
	"github.com/ringgroom/ringgroom/ringmodel"
)

const (
	// lanes is the least number of jobs in most rounds.
	lanes = 8
	// leastJob is the work below which even a tiny job has too few moves to cool.
	leastJob = 150_000
)

// round runs tasks on a budget, and takes their results into the incumbent.
// Once one meets its goal, those after it are dropped, whether or not they have
// run, so that timing decides nothing.
func (s *Search) round(ctx context.Context, tasks []*task, budget Budget) {
	weight := 0
	for _, t := range tasks {
		weight += len(t.job.Window)
	}
	threads := max(1, min(s.req.Threads, len(tasks)))
	length := time.Until(budget.End)
	done := make([]atomic.Bool, len(tasks))
	dropped := func(i int) bool {
		for j := range i {
			if done[j].Load() {
				return true
			}
		}
		return false
	}
	var workers errgroup.Group
	workers.SetLimit(threads)
	for i, t := range tasks {
		share := float64(len(t.job.Window)) / float64(weight)
		t.job.Work = max(leastJob, int(share*float64(budget.Work)))
		if !budget.End.IsZero() {
			t.job.Time = max(1, time.Duration(min(1, share*float64(threads))*float64(length)))
		}
		t.job.Cancelled = func() bool { return ctx.Err() != nil || dropped(i) }
		workers.Go(func() error {
			if !t.job.Cancelled() {
				t.found = regroom.Run(&t.job)
				done[i].Store(t.found != nil && t.job.Done(t.found.Score))
			}
			return nil
		})
	}
	_ = workers.Wait() // no task fails

	var fruitful []*task
	for i, t := range tasks {
		if t.found != nil && !dropped(i) {
			fruitful = append(fruitful, t)
		}
	}
	s.adopt(fruitful)
}

// adopt takes results, the best first. It passes over one that would make the
// solution worse, or whose groups an earlier one has replaced.
func (s *Search) adopt(tasks []*task) {
	slices.SortStableFunc(tasks, func(a, b *task) int {
		switch {
		case s.Better(a.found.Score, b.found.Score):
			return -1
		case s.Better(b.found.Score, a.found.Score):
			return 1
		}
		return 0
	})
	next, score := slices.Clone(s.groups), s.score
	replaced := make([]bool, len(s.groups))
	for _, t := range tasks {
		after := changed(score, s.score, t.found.Score)
		if s.Better(score, after) || s.MaxSwitched != nil && after.Switched > *s.MaxSwitched ||
			slices.ContainsFunc(t.job.Window, func(k int) bool { return k < len(replaced) && replaced[k] }) {
			continue
		}
		score = after
		for i, k := range t.job.Window {
			if k < len(replaced) {
				next[k], replaced[k] = t.found.Groups[i], true
			} else {
				next = append(next, t.found.Groups[i])
			}
		}
	}
	if len(tasks) > 0 {
		s.Offer(next)
	}
}

// changed returns a score after the change that leads from one to another.
func changed(score, from, to ringmodel.Score) ringmodel.Score {
	score.Cost += to.Cost - from.Cost
	score.Groups += to.Groups - from.Groups
	score.Added += to.Added - from.Added
	score.Moves += to.Moves - from.Moves
	score.Switched += to.Switched - from.Switched
	return score
}
