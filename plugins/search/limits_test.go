package search_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/ringgroom/ringgroom/plugins/search"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk"
)

func TestALimitThatTheFreeRunKeepsCostsNothing(t *testing.T) {
	for _, routed := range []bool{false, true} {
		run := func(limits ringmodel.Limits) ringmodel.Score {
			in := limited(traffic(30, 400, 12, routed, 1), limits)
			return in.Score(solve(t, sdk.Request{Instance: in, Threads: 2}, 0.01).Groups)
		}
		free := run(ringmodel.Limits{})
		if got := run(ringmodel.Limits{MaxGroups: free.Groups}); got != free {
			t.Errorf("routed %t: got %+v within the groups of %+v", routed, got, free)
		}
		restricted := ringmodel.Limits{Restricted: true}
		if got := run(restricted); restricted.Better(free, got) {
			t.Errorf("routed %t: got %+v restricted, and %+v free", routed, got, free)
		}
	}
}

// With every pair a set and half of the elements to a group, four equal parts
// and a group for each two of them cost three times the elements.
func TestFindsABlownUpCovering(t *testing.T) {
	in := limited(allToAll(80, 5000), ringmodel.Limits{MaxElements: 40})
	if got := in.Cost(solve(t, sdk.Request{Instance: in, Threads: 2}, 0.01).Groups); got > 3*80 {
		t.Errorf("got %d, want at most %d", got, 3*80)
	}
}

// The time is up before anything is annealed, so this is the first solution. Squares
// of half the limit make a group for each two of their runs of elements.
func TestALimitOnElementsHasAGoodSolutionAtOnce(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, c := range []struct {
		in             *ringmodel.Instance
		limit, ceiling int
	}{
		{traffic(200, 10_000, 20_000, false, 1), 100, 6 * 100},
		{traffic(120, 6000, 20_000, false, 1, 3), 40, 15 * 40},
		{traffic(90, 3000, 5000, true, 1), 46, 6 * 46},
	} {
		in := limited(c.in, ringmodel.Limits{MaxElements: c.limit})
		result, err := search.New().Solve(ctx, &sdk.Request{Instance: in, TimeLimit: time.Hour})
		if err = errors.Join(err, in.Verify(result.Groups)); err != nil || in.Cost(result.Groups) > c.ceiling {
			t.Errorf("a limit of %d costs %d, want at most %d; %v", c.limit, in.Cost(result.Groups), c.ceiling, err)
		}
	}
}

// Each of three hidden groups lacks four of the elements, and each set is drawn
// from one of them. Few other partitions keep the limits.
func TestFindsAPlantedPagination(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 5 {
		in := &ringmodel.Instance{Universe: 40, G: 70, Limits: ringmodel.Limits{MaxGroups: 3, MaxElements: 36}}
		order := rng.Perm(40)
		for i := range 70 {
			set := ringmodel.Set{Count: 1, Size: 1}
			for e, rank := range order {
				if rank/4 != i%3 && rng.IntN(4) == 0 {
					set.Elements = append(set.Elements, e)
				}
			}
			in.Sets = append(in.Sets, set)
		}
		solve(t, sdk.Request{Instance: in, Threads: 2}, 0.02)
	}
}

func TestAHugeInstanceHasASolutionAtOnce(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, routed := range []bool{false, true} {
		in := traffic(600, 70_000, 48, routed, 1, 1, 5, 12)
		for _, limits := range []ringmodel.Limits{{}, {Restricted: true}, {MaxElements: 9}} {
			result, err := search.New().Solve(ctx, &sdk.Request{Instance: limited(in, limits)})
			if err == nil {
				err = in.Verify(result.Groups)
			}
			if err != nil {
				t.Errorf("routed %t, %+v: %v", routed, limits, err)
			}
		}
	}
}

// Every two of 640 nodes have a circuit. A rectangle of 4 by 12 in the matrix
// carries 48 of them on 16 ADMs, which the first, quick solution does not reach.
func TestBuildsAHugeRingInTiles(t *testing.T) {
	in := allToAll(640, 48)
	if got, want := in.Cost(solve(t, sdk.Request{Instance: in, Threads: 2}, 0.001).Groups), len(in.Sets)*16/48; got > want {
		t.Errorf("got %d, and rectangles cost about %d", got, want)
	}
}
