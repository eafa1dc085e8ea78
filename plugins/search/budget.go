package search

import (
	"context"
	"time"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// A budget is an amount of work, in units of about a nanosecond of one core. With
// an end it is the time until then instead, and the work is an estimate.
type budget struct {
	work  int
	end   time.Time // zero without a time limit
	spent float64   // the share that has been taken
}

func (b *budget) timed() bool { return !b.end.IsZero() }

// left returns the share that has not been taken.
func (b *budget) left() float64 { return 1 - b.spent }

// take returns a share of the budget. Against the clock it is scaled to the time
// that is really left, so that a stage which ends early or late costs the rest alike.
func (b *budget) take(share float64) budget {
	part := budget{work: int(share * float64(b.work))}
	if b.timed() {
		part.end = time.Now().Add(time.Duration(share / max(share, b.left(), 1e-9) * float64(time.Until(b.end))))
	}
	b.spent += float64(share)
	return part
}

// within returns a context that ends after one part in so many of any time limit.
func (s *searcher) within(ctx context.Context, parts time.Duration) (context.Context, context.CancelFunc) {
	if !s.timed() {
		return ctx, func() {}
	}
	return context.WithTimeout(ctx, s.req.TimeLimit/parts)
}

// setWork sets the work of the whole run. It grows with the size of the instance,
// as the cost of the first solution shows it, until it is full.
func (s *searcher) setWork() {
	size := min(s.first.Score.Cost, 2*len(s.Sets))
	if s.basic {
		size = max(leastSize, min(size, fullSize))
		s.work = fullWork / (fullSize * fullSize * fullSize) * size * size * size / 100 * workPercent(s.Instance)
	} else {
		size = max(leastFeatureSize, min(size, s.Freedom(), fullFeatureSize))
		s.work = fullFeatureWork / (fullFeatureSize * fullFeatureSize) * size * size
	}
	if s.Features()&(ringmodel.FeatureQuotas|ringmodel.FeatureWholeRing) != 0 {
		s.work = s.work / 100 * ruledPercent
	}
	if !s.timed() {
		s.work = int(float64(s.work) * s.effort())
	}
}

// workPercent scales the work of a ring with many sets, unless its time goes into building tiles.
func workPercent(in *ringmodel.Instance) int {
	if len(in.Sets) >= tiledSets || !allPairs(in) {
		return 100
	}
	arcs := 0
	for i := range in.Sets {
		arcs += max(1, len(in.Sets[i].Routes))
	}
	percent := min(100+max(0, arcs-ordinaryArcs)/arcsPerPercent, maxWorkPercent)
	if !in.Routed() {
		percent += percent / unroutedDiscount
	}
	return percent
}
