package search

import (
	"context"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
)

// This file leads from the relaxed solution, which ignores the limit on groups,
// to one that keeps it. It is a continuation method: a few groups go at a time,
// and annealing mends what their loss breaks.

// searchWithinLimit first searches without the limit on groups, exactly as if the
// user had set none. So the limit never costs anything where the free run keeps to
// it, and elsewhere the search for fewer groups has a good start.
func (s *searcher) searchWithinLimit(ctx context.Context) {
	limited, free := s.Instance, *s.Instance
	free.Restricted, free.MaxGroups = false, 0
	freeShare, limitedShare := 1.0, limitedWork
	if s.timed() {
		freeShare, limitedShare = freeTime, 1-freeTime
	}
	s.Instance = &free
	s.run(ctx, freeShare)

	s.Instance, s.relaxed = limited, s.best
	if !s.Routed() && s.MaxElements == 0 && ctx.Err() == nil {
		s.incumbent.offer(s.scored(s.Restrict(s.relaxed.Groups)), 0)
	}
	if score := s.relaxed.Score; s.excess(score) > 0 || s.Restricted && score.Groups > s.floor.Groups || s.timed() {
		s.best = s.incumbent.solution()
		s.first, s.built, s.rand = s.best, true, anneal.Rand(s.req.Seed)
		s.run(ctx, limitedShare)
	}
}

// approachLimit takes groups from the relaxed solution until it is near the number
// that is wanted, or annealing fails to mend it.
func (p *pass) approachLimit(ctx context.Context, with anneal.Engine) {
	wanted := p.MaxGroups
	if p.Restricted {
		wanted = p.current.Score.Groups - p.excess(p.current.Score)
	}
	for left := min(approachSteps, p.relaxed.Score.Groups-wanted-1); left > 0 && ctx.Err() == nil; left-- {
		w := p.entire(p.relaxed)
		gap := len(w.Start) - wanted
		if gap < 2 || !with.Describe().Takes(w.Window) {
			return
		}
		limit := len(w.Start) - (gap+left)/(left+1)
		tasks := []*task{p.tightening(w, with, limit), p.tightening(w, with, limit)}
		if fruitful := p.round(ctx, tasks, approachShare/approachSteps); len(fruitful) > 0 {
			p.relaxed = p.outcome(fruitful[0])
		}
	}
}

// tighten starts every other task from the relaxed solution, if that is cheaper
// than the current one, with the number of groups that it was to work with.
func (p *pass) tighten(tasks []*task, with anneal.Engine) {
	if p.relaxed.Groups == nil || p.relaxed.Score.Cost >= p.current.Score.Cost && !p.wantsFewerGroups() {
		return
	}
	w := p.entire(p.relaxed)
	for i := 1; i < len(tasks); i += 2 {
		limit := tasks[i].job.Instance.MaxGroups
		if p.MaxGroups > 0 {
			limit = min(limit, max(p.MaxGroups, p.current.Score.Groups-1))
		}
		tasks[i] = p.tightening(w, with, limit)
	}
}

// tightening returns a task that drops a window's lightest groups, down to a
// limit, and mends what that breaks.
func (p *pass) tightening(w window, with anneal.Engine, limit int) *task {
	t := p.taskWithin(w, with, tighteningHeat, limit)
	t.job.Scarce = true
	return t
}
