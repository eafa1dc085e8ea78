package search

import (
	"context"
	"slices"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
)

// This file is a large neighbourhood search, made adaptive by a multi-armed
// bandit that chooses the size of each neighbourhood and the engine for it.

// A polisher anneals windows of related groups while the rest stay as they are.
// That is all the search does to an instance too large for any engine, and it
// refines the solutions of the others.
type polisher struct {
	*pass
	arms []*arm
}

// An arm of the bandit is a way to polish, with how well it has paid lately.
type arm struct {
	engine anneal.Engine
	anneal.Polishing
	saved, tried float64 // the cost that it saved, and the groups that it annealed
}

func newPolisher(p *pass) *polisher {
	l := &polisher{pass: p}
	for _, with := range p.engines {
		for _, way := range with.Describe().Polishing {
			l.arms = append(l.arms, &arm{engine: with, Polishing: way})
		}
	}
	return l
}

// polish anneals every group about once, or as many as the work allows.
func (l *polisher) polish(ctx context.Context, share float64) {
	armOf := map[*task]*arm{}
	tasks := l.draw(share, false, func(w window, a *arm) *task {
		t := l.newTask(w, a.engine, a.Heat, l.rand.IntN(variants))
		armOf[t] = a
		return t
	})
	for _, a := range l.arms {
		a.saved, a.tried = a.saved/2, a.tried/2
	}
	for _, t := range tasks {
		armOf[t].tried += float64(len(t.Indices))
	}
	for _, t := range l.round(ctx, tasks, share) {
		armOf[t].saved += float64(max(0, t.Base.Score.Cost-t.found.Score.Cost))
	}
}

// draw returns the tasks that newTask makes of a round's windows, but for nil
// ones. The windows are disjoint unless that leaves too few to fill the round.
// They are for a lower cost, or if tidy for fewer moves and switched slots too.
func (l *polisher) draw(share float64, tidy bool, newTask func(window, *arm) *task) []*task {
	// A long round has more jobs, for a machine with more cores.
	work := int(share * float64(l.work))
	wanted, affordable := min(max(roundJobs, work/ampleJob), maxJobs), work/leastWorkPerGroup
	if l.timed() {
		wanted = max(wanted, l.threads())
	}
	var tasks []*task
	n := l.newNeighbourhood(tidy)
	for drawn, passes := 0, 0; drawn < wanted && passes < wanted || passes == 0 && affordable > 0; {
		a := l.choose()
		chosen, exhausted := n.next(a.Groups, a.engine.Describe().MaxElements-min(len(l.Hubs), maxHubs))
		if exhausted {
			passes++
			n.reset()
		}
		// One group alone can gain only by what the basic features lack.
		if len(chosen) == 0 || len(chosen) == 1 && l.basic {
			continue
		}
		drawn, affordable = drawn+1, affordable-len(chosen)
		if t := newTask(l.window(l.current, chosen), a); t != nil {
			tasks = append(tasks, t)
		}
	}
	// The longest go first, so that no thread ends the round alone.
	slices.SortStableFunc(tasks, func(a, b *task) int { return len(b.Indices) - len(a.Indices) })
	return tasks
}

// choose returns a random arm. Each gets a part of the work that grows with what
// it has saved for each group, and none gets nothing.
func (l *polisher) choose() *arm {
	const resolution = 1e6 // of the weights, which are integers
	rate := func(a *arm) float64 { return a.saved / (a.tried + 1) }
	top := 1e-9
	for _, a := range l.arms {
		top = max(top, rate(a))
	}
	weights, total := make([]int, len(l.arms)), 0
	for i, a := range l.arms {
		merit := rate(a) / top
		if a.tried == 0 {
			merit = 1
		}
		total += int(resolution*(idleArmWeight+float64(merit*merit))) / max(1, min(a.Groups, len(l.current.Groups)))
		weights[i] = total
	}
	i, _ := slices.BinarySearch(weights, l.rand.IntN(total)+1)
	return l.arms[i]
}
