package search

import (
	"context"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
)

// breakTies tries for the same cost with fewer added elements, moves, switched
// slots and groups. Each round that gains earns another, at half the work.
func (l *polisher) breakTies(ctx context.Context) {
	share := tieShare
	if anneal.Untidy(l.Instance, l.current.Score) {
		share = min(max(tieShare, l.left()), maxTidyShare)
		l.takeBack(ctx, takeBackShare*share)
	}
	for round := 0; round < tieRounds && ctx.Err() == nil; round++ {
		before := l.current.Score
		untidy, spread := anneal.Untidy(l.Instance, before), before.Groups > l.floor.Groups
		if !untidy && (!spread || len(l.Sets) >= tiledSets && !l.wantsFewerGroups()) {
			return
		}
		share /= 2
		l.round(ctx, l.draw(share, true, func(w window, a *arm) *task {
			if untidy && (!spread || l.rand.IntN(variants) > 0) {
				t := l.newTask(w, a.engine, min(a.Heat, tidyHeats[l.rand.IntN(len(tidyHeats))]), l.rand.IntN(2))
				t.job.Tidy = true
				return t
			}
			if fewest, _ := w.Instance.FewestGroups(); len(w.Start) > max(1, fewest) {
				return l.taskWithin(w, a.engine, a.Heat, len(w.Start)-1)
			}
			return nil
		}), share)
		if after := l.current.Score; after == before || !untidy && after.Groups >= before.Groups {
			return
		}
	}
}

// takeBack undoes the moves and the switching that are plainly needless.
func (l *polisher) takeBack(ctx context.Context, share float64) {
	l.round(ctx, l.draw(share, true, func(w window, a *arm) *task {
		t := l.taskWithin(w, a.engine, 0, len(w.Start))
		t.job.Tidy = true
		return t
	}), share)
}
