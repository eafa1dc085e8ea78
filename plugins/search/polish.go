package search

import (
	"context"
	"slices"
)

// This file is a large neighbourhood search, made adaptive by a multi-armed
// bandit that chooses the size of each neighbourhood and the annealer for it.

const (
	// leastWork is the shortest job worth setting up, for each of its groups.
	leastWork = 100_000
	// ampleWork is the length of a job from which more windows serve as well as longer ones.
	ampleWork = 50_000_000
)

// A polisher anneals windows of related groups while the rest stay as they are.
// That is all the search does to an instance too large for any engine, and it
// refines the solutions of the others.
type polisher struct {
	*pass
	arms []*arm
}

// An arm is a way to polish, with how well it has paid lately.
type arm struct {
	engine *engine
	windowKind
	saved, tried float64 // the cost that it saved, and the groups that it annealed
}

func newPolisher(e *pass, engines []*engine) *polisher {
	p := &polisher{pass: e}
	for _, with := range engines {
		for _, kind := range with.windows {
			p.arms = append(p.arms, &arm{engine: with, windowKind: kind})
		}
	}
	return p
}

// round anneals every group about once, or as many as the work allows.
func (p *polisher) round(ctx context.Context, share float64) {
	armOf := map[*task]*arm{}
	tasks := p.draw(share, func(w *window, a *arm) *task {
		t := p.newTask(w, a.engine, a.heat, p.rand.IntN(4))
		armOf[t] = a
		return t
	})
	p.pass.round(ctx, tasks, share)
	for _, a := range p.arms {
		a.saved, a.tried = a.saved/2, a.tried/2
	}
	for _, t := range tasks {
		armOf[t].tried += float64(len(t.start))
		if t.found != nil {
			armOf[t].saved += float64(max(0, -t.change.Cost))
		}
	}
}

// eliminate tries for the same cost with a group less in each window.
func (p *polisher) eliminate(ctx context.Context, share float64) {
	p.pass.round(ctx, p.draw(share, func(w *window, a *arm) *task {
		if fewest, _ := w.in.FewestGroups(); len(w.start) > fewest {
			return p.taskWithin(w, a.engine, a.heat, len(w.start)-1)
		}
		return nil
	}), share)
}

// draw returns the tasks that newTask makes of a round's windows, but for nil
// ones. The windows are disjoint unless that leaves too few to fill the roundJobs.
func (p *polisher) draw(share float64, newTask func(*window, *arm) *task) []*task {
	// A long round has more jobs, for a machine with more cores.
	wanted := min(max(roundJobs, int(share*float64(p.work))/ampleWork), 256)
	if !p.end.IsZero() {
		wanted = max(wanted, p.req.Threads)
	}
	var tasks []*task
	affordable := int(share*float64(p.work)) / leastWork // groups
	n := newNeighbourhood(p.in, p.current.groups, &p.rand)
	for drawn, passes := 0, 0; drawn < wanted && passes < wanted || passes == 0 && affordable > 0; {
		a := p.choose()
		chosen, exhausted := n.next(a.groups, a.engine.maxElements)
		if exhausted {
			passes++
			n.reset()
		}
		if len(chosen) < 2 {
			continue
		}
		drawn, affordable = drawn+1, affordable-len(chosen)
		if t := newTask(newWindow(p.in, p.current.groups, chosen), a); t != nil {
			tasks = append(tasks, t)
		}
	}
	// The longest go first, so that no thread ends the round alone.
	slices.SortStableFunc(tasks, func(a, b *task) int { return len(b.start) - len(a.start) })
	return tasks
}

// choose returns a random arm. Each gets a part of the work that grows with what
// it has saved for each group, and none gets nothing.
func (p *polisher) choose() *arm {
	rate := func(a *arm) float64 { return a.saved / (a.tried + 1) }
	top := 1e-9
	for _, a := range p.arms {
		top = max(top, rate(a))
	}
	weights, total := make([]int, len(p.arms)), 0
	for i, a := range p.arms {
		merit := rate(a) / top
		if a.tried == 0 {
			merit = 1
		}
		total += int(1e6*(0.1+float64(merit*merit))) / min(a.groups, len(p.current.groups))
		weights[i] = total
	}
	i, _ := slices.BinarySearch(weights, p.rand.IntN(total)+1)
	return p.arms[i]
}
