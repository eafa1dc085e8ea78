package search

import (
	"context"
	"math"

	"github.com/ringgroom/ringgroom/plugins/search/internal/insert"
	"github.com/ringgroom/ringgroom/plugins/unrestricted"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/reduce"
	"github.com/ringgroom/ringgroom/sdk"
)

// wantsQuickStart reports whether to begin with the solution of nextFit. A huge
// instance needs it to have any answer at once. Under a limit on elements the answer
// of package unrestricted is poor, and a time limit may end before any other is built.
func (s *searcher) wantsQuickStart() bool {
	return s.incumbent.thrifty || s.basic && s.MaxElements > 0 && s.timed()
}

// start offers the incumbent its first solutions. It returns the one to search from,
// which may have too many groups, with the guarantee that holds for it or 0.
func (s *searcher) start(ctx context.Context) (first solution, ratio float64, ok bool) {
	switch {
	case !s.basic:
		if first, ok = s.completed(ctx, s.Keep()); ok {
			s.incumbent.offer(first, 0)
		}
		return first, 0, ok
	case tiled(s.Instance):
		first = s.incumbent.solution()
		if s.Routed() && (s.Restricted || s.MaxGroups > 0) {
			// Copies that share no slot take far more groups than they need.
			circles := reduce.Chain(s.Instance)
			s.incumbent.offer(s.scored(circles.Route(nextFit(circles.Instance))), 0)
		}
		return first, 0, true
	}
	first, ratio, ok = s.startByMatching(ctx)
	if quick := s.incumbent.solution(); s.wantsQuickStart() && quick.Score.Cost < first.Score.Cost {
		first = quick
	}
	return first, ratio, ok
}

// completed returns some groups with the copies that they lack, and without those that go
// beyond a quota. It reports whether that left every fixed copy in its place, and
// found a place for every other.
func (s *searcher) completed(ctx context.Context, partial groups) (_ solution, ok bool) {
	if len(s.Quotas) > 0 {
		partial = s.Trim(partial)
	}
	whole := insert.Complete(ctx, s.Index, partial)
	if s.Features()&(ringmodel.FeatureQuotas|ringmodel.FeatureFixed) != 0 {
		unlimited := *s.Instance // the search can mend a breach of these limits, and no other
		unlimited.Restricted, unlimited.MaxGroups = false, 0
		if s.Existing != nil {
			unlimited.Existing = &ringmodel.Existing{Groups: s.Groups, MaxMoves: math.MaxInt, Retire: s.Existing.Retire}
		}
		if unlimited.Verify(whole) != nil {
			return solution{}, false
		}
	}
	return s.scored(whole), true
}

// startByMatching offers the incumbent the answer that the host would get from
// package unrestricted. It returns that answer without any limit on groups.
func (s *searcher) startByMatching(ctx context.Context) (first solution, ratio float64, ok bool) {
	plain := *s.Instance
	plain.Restricted, plain.MaxGroups = false, 0
	var circles *reduce.Circles
	if s.Routed() {
		circles = reduce.Chain(new(plain))
		plain = *circles.Instance
	}
	plain.MaxElements = 0
	ctx, cancel := s.within(ctx, matchingTime)
	defer cancel()
	req := &sdk.Request{Instance: &plain, Seed: s.req.Seed, Threads: s.req.Threads}
	// offer returns a result as a solution of the instance, with its guarantee if any is left.
	offer := func(result sdk.Result, guaranteed bool) (solution, float64) {
		found := result.Groups
		if s.MaxElements > 0 {
			found = narrow(&plain, found, s.MaxElements)
		}
		if circles != nil {
			found = circles.Route(found)
		}
		if circles != nil || len(found) != len(result.Groups) {
			result.Ratio = 0
		}
		start, ratio := s.scored(found), result.Ratio
		if !guaranteed || s.excess(start.Score) > 0 {
			ratio = 0
		}
		s.incumbent.offer(start, ratio)
		return start, result.Ratio
	}

	free, ok := s.ask(ctx, unrestricted.New(), req)
	if ok && s.Restricted {
		plain.Restricted = true
		restricted := sdk.Result{Groups: plain.Restrict(free.Groups)}
		if len(s.Sets) < hugeSets {
			restricted, ok = s.ask(ctx, unrestricted.New(), req)
		}
		if ok {
			offer(restricted, true)
		}
	}
	if ok {
		first, ratio = offer(free, !s.Restricted)
	}
	return first, ratio, ok
}

// narrow cuts each group into runs of members that have at most the given
// number of elements. No set may have more.
func narrow(in *ringmodel.Instance, groups []ringmodel.Group, most int) []ringmodel.Group {
	var runs []ringmodel.Group
	inRun := make([]int, in.Universe) // the number of runs when the element was last met
	for _, group := range groups {
		width := 0
		for i, m := range group {
			elements := in.Sets[m.Set].Elements
			for _, e := range elements {
				if inRun[e] != len(runs) {
					width++
				}
			}
			if i == 0 || width > most {
				runs, width = append(runs, nil), len(elements)
			}
			runs[len(runs)-1] = append(runs[len(runs)-1], m)
			for _, e := range elements {
				inRun[e] = len(runs)
			}
		}
	}
	return runs
}
