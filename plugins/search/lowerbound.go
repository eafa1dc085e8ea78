package search

import (
	"context"

	"github.com/ringgroom/ringgroom/plugins/search/internal/live"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound"
)

// A lowerBound holds a cost and a number of groups that no solution goes below.
type lowerBound struct {
	ringmodel.Score
	pending <-chan int // the host's bound on the cost, until it has been taken
}

// raise sets the bounds to what quick counting proves.
func (b *lowerBound) raise(in *live.Index) {
	kept := ringmodel.Score{}
	if in.Existing != nil {
		kept = in.Score(make(groups, len(in.Groups)))
	}
	fewest, _ := in.FewestGroups()
	b.Cost, b.Groups = max(bound.Quick(in.Instance).Value, kept.Cost), max(fewest, kept.Groups)
}

// take adopts the host's bound. A repeatable run must wait for it, so as to have
// it from the same point on every time.
func (b *lowerBound) take(ctx context.Context, wait bool) {
	if b.pending == nil {
		return
	}
	value := 0
	if wait {
		select {
		case value = <-b.pending:
		case <-ctx.Done():
		}
	} else {
		select {
		case value = <-b.pending:
		default:
			return
		}
	}
	b.Cost, b.pending = max(b.Cost, value), nil
}
