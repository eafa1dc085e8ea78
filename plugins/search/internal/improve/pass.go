package improve

import (
	"context"
	"math"
	"time"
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
	scoutShare   = 0.14
	restartShare = 0.6
	tidyShare    = 0.1 // of what polishing starts with

	polishRounds = 4 // or twice as many if no job can take the whole solution
	tidyRounds   = 4
)

// Pass anneals all the groups briefly and then slowly, if one job can take them.
// It then polishes windows of them, and last tries for better ties.
func (s *Search) Pass(ctx context.Context, budget Budget) {
	more := func() bool { return ctx.Err() == nil && !s.Cheapest() }
	rounds := 2 * polishRounds
	if more() && s.restart(ctx, lanes, budget.Take(scoutShare)) {
		rounds = polishRounds
		s.takeBound(ctx)
		if more() {
			s.restart(ctx, s.longJobs(), budget.Take(restartShare))
		}
	}
	for left := rounds; left > 0 && more(); left-- {
		s.Polish(ctx, budget.Take((1-tidyShare)/(float64(left)+tidyShare*float64(rounds-left))))
		s.takeBound(ctx)
	}
	s.Tidy(ctx, budget)
}

// longJobs returns the number of slow coolings. More would each be too quick.
func (s *Search) longJobs() int {
	if s.req.TimeLimit > 0 {
		return max(2, s.req.Threads)
	}
	return 4
}

// restart anneals all the groups from the full heat, and reports whether one job can take them.
func (s *Search) restart(ctx context.Context, jobs int, budget Budget) bool {
	all := newDealer(s, false).whole()
	if all == nil {
		return false
	}
	tasks := make([]*task, jobs)
	for i := range tasks {
		tasks[i] = s.newTask(all, 1, i)
	}
	s.round(ctx, tasks, budget)
	return true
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
func (s *Search) Descend(ctx context.Context) {
	var tasks []*task
	for _, w := range newDealer(s, true).deal(math.MaxInt) {
		tasks = append(tasks, s.newTask(w, 0, 0))
	}
	s.round(ctx, tasks, Budget{})
}

// Tidy tries for the same cost with fewer elements added, moves, switched slots
// and groups. It goes on for as long as that succeeds.
func (s *Search) Tidy(ctx context.Context, budget Budget) {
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
