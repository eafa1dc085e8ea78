package search

import "context"

// This file leads from the relaxed solution, which ignores the limit on groups,
// to one that keeps it. It is a continuation method: a few groups go at a time,
// and annealing mends what their loss breaks.

const (
	tighteningHeat = 0.5
	// descents is the most steps on the way to the limit.
	descents = 4
)

// descend takes groups from the relaxed solution until it is near the number
// that is wanted, or annealing fails to mend it.
func (e *pass) descend(ctx context.Context, with *engine) {
	wanted := e.current.score.Groups - e.excess(e.current.score)
	if !e.in.Restricted {
		wanted = e.in.MaxGroups
	}
	steps := min(descents, e.relaxed.score.Groups-wanted-1)
	for left := steps; left > 0 && ctx.Err() == nil; left-- {
		w := e.windowOn(e.relaxed)
		gap := len(w.start) - wanted
		if gap < 2 || !with.takes(w.in, w.start) {
			return
		}
		tasks := make([]*task, 2)
		for i := range tasks {
			tasks[i] = e.taskWithin(w, with, tighteningHeat, len(w.start)-(gap+left)/(left+1))
			tasks[i].job.Scarce = true
		}
		e.round(ctx, tasks, descendShare/descents)
		if best := tasks[0]; best.found != nil {
			e.relaxed = solution{best.restore(best.found), e.after(best)}
		}
	}
}

// tighten starts every other task from the relaxed solution, if that is cheaper
// than the current one. Each drops its lightest groups, down to the number that it
// was to work with, and mends what that breaks.
func (e *pass) tighten(tasks []*task, with *engine) {
	if e.relaxed.groups == nil || e.relaxed.score.Cost >= e.current.score.Cost && !e.wantsFewerGroups() {
		return
	}
	w := e.windowOn(e.relaxed)
	for i := 1; i < len(tasks); i += 2 {
		limit := tasks[i].job.Instance.MaxGroups
		if e.in.MaxGroups > 0 {
			limit = min(limit, max(e.in.MaxGroups, e.current.score.Groups-1))
		}
		tasks[i] = e.taskWithin(w, with, tighteningHeat, limit)
		tasks[i].job.Scarce = true
	}
}
