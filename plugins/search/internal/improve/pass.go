package improve

import (
	"context"
	"time"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// A Budget is an amount of work, in units of about a nanosecond of one core.
// With an End it is the time until then instead, and Work is an estimate.
type Budget struct {
	Work int
	End  time.Time
}

// Take removes a share of what is left of a budget, and returns that.
func (b *Budget) Take(share float64) Budget {
	part := Budget{Work: int(share * float64(b.Work))}
	b.Work -= part.Work
	if !b.End.IsZero() {
		part.End = time.Now().Add(time.Duration(share * float64(time.Until(b.End))))
	}
	return part
}

// The shares of what is left of a pass that its stages take.
const (
	annealShare = 0.72
	scoutShare  = 0.14 // of that
	tidyShare   = 0.15
)

const (
	polishRounds = 3 // or four times as many if no job can take the whole solution
	tidyRounds   = 4
	// coolingWork is about the work that a full cooling needs, for each element
	// of the cost, squared.
	coolingWork = 70_000
)

// Pass anneals all the groups, if one job can take them, and then refines them.
func (s *Search) Pass(ctx context.Context, budget Budget) {
	if !s.Cheapest() && s.Whole() {
		s.Anneal(ctx, budget.Take(annealShare))
	}
	s.Refine(ctx, budget)
}

// Refine polishes windows of the groups, and then tries for better ties.
func (s *Search) Refine(ctx context.Context, budget Budget) {
	rounds := polishRounds
	if !s.Cheapest() && !s.Whole() {
		rounds *= 4
	}
	for left := rounds; left > 0 && s.improvable(ctx); left-- {
		s.Polish(ctx, budget.Take(1/(float64(left)+float64(tidyShare*float64(rounds)))))
	}
	s.tidy(ctx, budget)
}

// improvable reports whether to go on looking for a lower cost.
func (s *Search) improvable(ctx context.Context) bool {
	s.takeBound(ctx)
	return ctx.Err() == nil && !s.Cheapest()
}

// Anneal cools all the groups from the full heat, if one job can take them.
// Where the budget is ample it tries briefly first, since most small instances
// then meet their bound, and makes more coolings.
func (s *Search) Anneal(ctx context.Context, budget Budget) {
	jobs := 2
	if budget.Work/coolingWork >= 4*s.score.Cost*s.score.Cost {
		jobs = 4
		s.restart(ctx, lanes, budget.Take(scoutShare))
	}
	if s.req.TimeLimit > 0 {
		jobs = max(1, s.req.Threads)
	}
	if s.improvable(ctx) {
		s.restart(ctx, jobs, budget)
	}
}

// Whole reports whether one job can take all the groups that can change.
func (s *Search) Whole() bool { return newDealer(s, false).whole() != nil }

// restart is one round of Anneal.
func (s *Search) restart(ctx context.Context, jobs int, budget Budget) {
	all := newDealer(s, false).whole()
	var tasks []*task
	for i := 0; i < jobs && all != nil; i++ {
		tasks = append(tasks, s.newTask(all, 1, i))
	}
	s.round(ctx, tasks, budget)
}

// Polish anneals windows of related groups while the rest stay as they are.
func (s *Search) Polish(ctx context.Context, budget Budget) {
	var tasks []*task
	for _, w := range newDealer(s, false).deal(budget.Work) {
		tasks = append(tasks, s.newTask(w, w.heat(), s.rand.IntN(variants)))
	}
	s.round(ctx, tasks, budget)
}

// Descend takes back the moves and the switching that are plainly needless.
func (s *Search) Descend(ctx context.Context, budget Budget) {
	var tasks []*task
	for _, w := range newDealer(s, true).deal(budget.Work) {
		t := s.taskWith(w, 0, 0)
		t.job.Cap.Moves, t.job.Done = s.score.Moves, func(ringmodel.Score) bool { return false }
		tasks = append(tasks, t)
	}
	s.round(ctx, tasks, budget)
}

// tidy tries for the same cost with fewer elements added, moves, switched slots
// and groups. It goes on for as long as that succeeds.
func (s *Search) tidy(ctx context.Context, budget Budget) {
	if s.score.Moves+s.score.Switched > 0 && ctx.Err() == nil {
		s.Descend(ctx, budget.Take(0.2))
	}
	for round := 0; round < tidyRounds && (s.untidy(s.score) || s.spread(s.score)) && ctx.Err() == nil; round++ {
		before := s.score
		part := budget.Take(0.5)
		var tasks []*task
		for i, w := range newDealer(s, true).deal(part.Work) {
			tasks = append(tasks, s.newTidyTask(w, i))
		}
		s.round(ctx, tasks, part)
		if s.score == before {
			return
		}
	}
}

// Stuck reports whether no window has anything to gain.
func (s *Search) Stuck() bool { return len(newDealer(s, true).deal(0)) == 0 }
