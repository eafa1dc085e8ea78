package bound_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound"
	"github.com/ringgroom/ringgroom/sdk/sdktest"
)

// live makes every copy of an instance an existing one. It gives each its own slot,
// in order, and fills one group after another with so many.
func live(in *ringmodel.Instance, perGroup int) *ringmodel.Instance {
	var members ringmodel.Group
	for i, set := range in.Sets {
		for range set.Count {
			members = append(members, ringmodel.Member{Set: i, Count: 1, Slot: 1 + len(members)%perGroup})
		}
	}
	in.Existing = &ringmodel.Existing{}
	for group := range slices.Chunk(members, perGroup) {
		in.Existing.Groups = append(in.Existing.Groups, ringmodel.ExistingGroup{Elements: in.Union(group), Members: group})
	}
	return in
}

func existingCost(in *ringmodel.Instance) int {
	return in.Cost(make([]ringmodel.Group, len(in.Existing.Groups)))
}

// pairs returns an instance without routes, with a copy for each two numbers.
func pairs(n, g int, ends ...int) *ringmodel.Instance {
	in := &ringmodel.Instance{Universe: n, G: g}
	return with(in, ends...)
}

func with(in *ringmodel.Instance, ends ...int) *ringmodel.Instance {
	for elements := range slices.Chunk(ends, 2) {
		in.Sets = append(in.Sets, ringmodel.Set{Elements: elements, Count: 1, Size: 1})
	}
	return in
}

func changed(in *ringmodel.Instance, change func(*ringmodel.Instance)) *ringmodel.Instance {
	change(in)
	return in
}

func TestCountingWithFeatures(t *testing.T) {
	for _, c := range []struct {
		name string
		in   *ringmodel.Instance
		want bound.Bound
	}{
		{"two full groups, and a copy between them", with(live(pairs(4, 1, 0, 1, 2, 3), 1), 1, 2), bound.Bound{Value: 4 + 2, Argument: "node count"}},
		{
			"room at both ends, but in no group together",
			with(live(pairs(4, 4, 0, 1, 0, 1, 2, 3, 1, 2, 0, 1), 2), 0, 3),
			bound.Bound{Value: 7 + 1, Argument: "stranded demands"},
		},
		{
			"all-to-all once more, beside full groups",
			changed(live(ring(13, 6, false, once), 6), func(in *ringmodel.Instance) { in.Sets = append(in.Sets, in.Sets...) }),
			bound.Bound{Value: existingCost(live(ring(13, 6, false, once), 6)) + 13*4, Argument: "spare capacity"},
		},
		{
			"one move retires the two ends of one copy",
			changed(live(pairs(2, 4, 0, 1, 0, 1, 0, 1, 0, 1), 1), func(in *ringmodel.Instance) { in.Existing.Retire, in.Existing.MaxMoves = true, 1 }),
			bound.Bound{Value: 8 - 2, Argument: "move budget"},
		},
		{
			// 780 copies as two legs and 40 of the hub's own, at two elements for 40 slots.
			"a hub caps the charge for a copy",
			changed(ring(41, 40, false, once), func(in *ringmodel.Instance) { in.Hubs = []int{0} }),
			bound.Bound{Value: 80, Argument: "density"},
		},
		{
			"only two copies of 21 slots fit in 48",
			changed(ring(9, 48, false, once), func(in *ringmodel.Instance) {
				for i := range in.Sets[1:] {
					in.Sets[1+i].Size, in.Sets[1+i].Parts = 21, 7
				}
			}),
			bound.Bound{Value: 53, Argument: "bin packing"},
		},
	} {
		if err := c.in.Validate(); err != nil {
			t.Fatal(err)
		}
		if got := bound.Quick(c.in); got != c.want {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
}

func TestExistingObstacles(t *testing.T) {
	three := func() *ringmodel.Instance { return live(pairs(4, 4, 0, 1, 0, 1, 0, 1, 2, 3, 0, 1), 2) }
	legs := ringmodel.Group{
		{Count: 1, Slot: 1, Pair: 1, Leg: ringmodel.Leg{Hub: 2, End: 1}},
		{Count: 1, Slot: 2, Pair: 1, Leg: ringmodel.Leg{Hub: 2, End: 2}},
	}
	for _, c := range []struct {
		in   *ringmodel.Instance
		want *bound.Shortfall
	}{
		{changed(three(), func(in *ringmodel.Instance) { in.MaxGroups = 2 }), &bound.Shortfall{Cause: bound.ExistingGroups, Need: 3}},
		{changed(three(), func(in *ringmodel.Instance) { in.MaxGroups, in.Existing.Retire, in.Existing.MaxMoves = 2, true, 1 }), nil},
		{changed(three(), func(in *ringmodel.Instance) { in.MaxElements = 3 }), &bound.Shortfall{Cause: bound.WideGroup, Need: 4, Index: 1}},
		{changed(pairs(3, 2, 0, 1), func(in *ringmodel.Instance) {
			in.Hubs, in.MaxSwitched = []int{2}, new(0)
			in.Existing = &ringmodel.Existing{Groups: []ringmodel.ExistingGroup{{Elements: []int{0, 1, 2}, Members: legs}}}
		}), &bound.Shortfall{Cause: bound.ExistingSwitched, Need: 1}},
	} {
		if diff := cmp.Diff(c.want, bound.Obstacle(c.in)); diff != "" {
			t.Errorf("for %s (-want +got):\n%s", show(c.in), diff)
		}
	}
}

// Copies that stay cost brute force nothing, so it reaches rings of dozens.
func TestNeverAboveTheOptimumOfALargerLiveRing(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	tight := 0
	const runs = 150
	for range runs {
		g := 3 + rng.IntN(4)
		in := live(ring(5+rng.IntN(2), g, rng.IntN(2) == 0, func(_, b int) int { return rng.IntN(2) + max(0, 2-b) }), g-rng.IntN(3))
		in.Existing.MaxMoves, in.Existing.Retire = rng.IntN(3), rng.IntN(2) == 0
		for range 4 - in.Existing.MaxMoves {
			in.Sets[rng.IntN(len(in.Sets))].Count++
		}
		best, _ := sdktest.Optimum(in)
		strong := bound.Strong(t.Context(), in)
		if strong.Value > best.Cost {
			t.Fatalf("%v is above the optimum of %d for %s", strong, best.Cost, show(in))
		}
		if strong.Value == best.Cost {
			tight++
		}
	}
	if tight < runs*9/10 {
		t.Errorf("met the optimum in only %d of %d", tight, runs)
	}
}

// Full groups are counted but never priced, so the LP reaches a ring of any size.
func TestAFewCopiesAddedToAHugeRing(t *testing.T) {
	in := live(ring(201, 4, false, func(int, int) int { return 5 }), 4)
	before := existingCost(in)
	// Five edges of a K4 need two groups: at best a triangle and a path, or four and one.
	with(in, 0, 50, 0, 100, 0, 150, 50, 100, 100, 150)
	if got := bound.Strong(t.Context(), in); got.Value != before+6 {
		t.Errorf("got %v, want %d", got, before+6)
	}
}

func TestImproveReportsEachHigherBound(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	in := uneven(12, 4, true, 1, 4)
	var reported []bound.Bound
	last := bound.Improve(ctx, in, func(b bound.Bound) {
		reported = append(reported, b)
		if len(reported) == 2 {
			stop()
		}
	})
	strong := bound.Strong(t.Context(), in)
	if len(reported) < 2 || reported[0] != strong || reported[1].Value <= strong.Value || reported[len(reported)-1] != last {
		t.Errorf("Strong is %v, and Improve reported %v and returned %v", strong, reported, last)
	}
}

func TestSmallSizesFillWholeBlocks(t *testing.T) {
	in := &ringmodel.Instance{Universe: 2, G: 252, Block: 12, Sets: []ringmodel.Set{
		{Elements: []int{0, 1}, Count: 82, Size: 3}, {Elements: []int{0, 1}, Count: 1, Size: 4},
	}}
	if got := bound.Quick(in); got.Value != 4 {
		t.Errorf("got %+v, want 4", got)
	}
}
