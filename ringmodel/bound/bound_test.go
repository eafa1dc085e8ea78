package bound_test

import (
	"context"
	"encoding/json"
	"flag"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound"
	"github.com/ringgroom/ringgroom/sdk"
	"github.com/ringgroom/ringgroom/sdk/sdktest"
)

var everything = sdk.Capabilities{
	Restricted: true, Sizes: true, Routes: true, MaxGroups: true, MaxElements: true, Scattered: true, Blocks: true, Existing: true, Hubs: true,
	Quotas: true, Fixed: true, WholeRing: true,
}

func show(in *ringmodel.Instance) string {
	text, _ := json.Marshal(in)
	return string(text)
}

func once(int, int) int { return 1 }

var instances = flag.Int("instances", 400, "the random instances of each kind to hold to brute force")

func TestNeverAboveTheOptimum(t *testing.T) {
	for name, accepts := range map[string]sdk.Capabilities{
		"limits":     {Restricted: true, Sizes: true, Routes: true, MaxGroups: true, MaxElements: true},
		"existing":   {Sizes: true, Routes: true, Existing: true},
		"hubs":       {Sizes: true, Routes: true, MaxElements: true, Hubs: true},
		"quotas":     {Sizes: true, Routes: true, MaxGroups: true, Quotas: true},
		"fixed":      {Sizes: true, Existing: true, Hubs: true, Quotas: true, Fixed: true},
		"whole ring": {Sizes: true, Routes: true, Existing: true, Hubs: true, WholeRing: true},
		"everything": everything,
	} {
		t.Run(name, func(t *testing.T) {
			rng := rand.New(rand.NewPCG(1, 1))
			solvable, tight, unsolvable, proved := 0, 0, 0, 0
			for range *instances {
				in := sdktest.Random(rng, 8, accepts)
				best, ok := sdktest.Optimum(in)
				quick, strong, obstacle := bound.Quick(in), bound.Strong(t.Context(), in), bound.Obstacle(in)
				if strong.Value < quick.Value || ok && (strong.Value > best.Cost || obstacle != nil) {
					t.Fatalf("Quick is %v, Strong %v, the obstacle %v and the optimum %d for %s", quick, strong, obstacle, best.Cost, show(in))
				}
				if ok && strong.Value < best.Cost {
					if last := bound.Improve(t.Context(), in, func(bound.Bound) {}); last.Value > best.Cost || last.Value < strong.Value {
						t.Fatalf("Strong is %v, Improve %v and the optimum %d for %s", strong, last, best.Cost, show(in))
					}
				}
				switch {
				case ok && strong.Value == best.Cost:
					tight++
					fallthrough
				case ok:
					solvable++
				case obstacle != nil:
					wantNeeded(t, in, obstacle)
					proved++
					fallthrough
				default:
					unsolvable++
				}
			}
			t.Logf("met the optimum in %d of %d, and found %d of %d obstacles", tight, solvable, proved, unsolvable)
			if tight < solvable*9/10 || proved < unsolvable*7/10 {
				t.Error("that is too few")
			}
		})
	}
}

// wantNeeded checks that a limit is below what the obstacle asks for, and that
// raising it to one less is not enough.
func wantNeeded(t *testing.T, in *ringmodel.Instance, obstacle *bound.Shortfall) {
	t.Helper()
	raised := *in
	limit := &raised.MaxGroups
	switch obstacle.Cause {
	case bound.QuotaExhausted, bound.ExistingQuota:
		raised.Limits = ringmodel.Limits{}
		if _, ok := sdktest.Optimum(&raised); ok {
			t.Fatalf("%v, but only the limits are in the way of %s", obstacle, show(in))
		}
		return
	case bound.WideSet, bound.WideGroup:
		limit = &raised.MaxElements
	case bound.ExistingSwitched:
		raised.MaxSwitched = new(*in.MaxSwitched)
		limit = raised.MaxSwitched
	}
	before := *limit
	*limit = obstacle.Need - 1
	if _, ok := sdktest.Optimum(&raised); ok || obstacle.Need <= before {
		t.Fatalf("%v, but less is enough for %s", obstacle, show(in))
	}
}

// planted returns the sum of some full groups on k elements each, and their cost.
// With routes, each slot of a group is a circle of copies.
func planted(rng *rand.Rand, n, g, k, groups int, routed bool) (in *ringmodel.Instance, cost int) {
	counts := map[[2]int]int{}
	for range groups {
		members := rng.Perm(n)[:k]
		for range g {
			if !routed {
				i := rng.Perm(k)
				counts[[2]int{min(members[i[0]], members[i[1]]), max(members[i[0]], members[i[1]])}]++
				continue
			}
			rng.Shuffle(k, func(i, j int) { members[i], members[j] = members[j], members[i] })
			stops := slices.Sorted(slices.Values(members[:k-rng.IntN(k/2)]))
			counts[[2]int{stops[0], stops[len(stops)-1]}]++
			for i := 1; i < len(stops); i++ {
				counts[[2]int{stops[i-1], stops[i]}]++
			}
		}
	}
	return ring(n, g, routed, func(a, b int) int { return counts[[2]int{a, b}] }), k * groups
}

// Far past brute force, a planted solution is an upper bound, and a close one.
func TestNeverAboveAPlantedSolution(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	closeBelowPlanted(t, 24, 85, func(i int) (*ringmodel.Instance, int) {
		return planted(rng, 7+i%12, 4<<rng.IntN(4), 3+rng.IntN(3), 3+rng.IntN(12), i%3 == 0)
	})
}

// closeBelowPlanted checks that no bound is above the cost that was planted in its
// instance, and that together they reach some percent of those costs.
func closeBelowPlanted(t *testing.T, cases, percent int, plant func(i int) (*ringmodel.Instance, int)) {
	t.Helper()
	bounds, costs := 0, 0
	for i := range cases {
		in, cost := plant(i)
		strong := bound.Strong(t.Context(), in)
		if strong.Value > cost {
			t.Fatalf("%v is above a solution of %d for %s", strong, cost, show(in))
		}
		bounds, costs = bounds+strong.Value, costs+cost
	}
	if bounds < costs*percent/100 {
		t.Errorf("the bounds add up to %d, for solutions of %d", bounds, costs)
	}
}

func TestEachArgument(t *testing.T) {
	path := ring(9, 4, false, func(a, b int) int { return max(0, a+2-b) })
	// The lines of the Fano plane meet once each, so any two cover five points.
	fano := &ringmodel.Instance{Universe: 7, G: 2}
	for e := range 7 {
		fano.Sets = append(fano.Sets, ringmodel.Set{Elements: slices.Sorted(slices.Values([]int{e, (e + 1) % 7, (e + 3) % 7})), Count: 1, Size: 1})
	}
	for _, c := range []struct {
		name string
		in   *ringmodel.Instance
		want bound.Bound
	}{
		{"nothing", &ringmodel.Instance{G: 1}, bound.Bound{Argument: "node count"}},
		{"a hub", ring(9, 4, false, func(a, _ int) int { return max(0, 1-a) }), bound.Bound{Value: 8 + 2, Argument: "node count"}},
		{"a path cut in two", path, bound.Bound{Value: 9 + 1, Argument: "connected components"}},
		{"the projective plane of order 3", ring(13, 6, false, once), bound.Bound{Value: 13 * 4, Argument: "density"}},
		{"four edges to four vertices", ring(16, 4, false, once), bound.Bound{Value: 120, Argument: "density"}},
		{"3.5 copies to an element", ring(29, 8, true, once), bound.Bound{Value: 406 / 3.5, Argument: "span capacity"}},
		{"the Fano plane", fano, bound.Bound{Value: 18, Argument: "overlap"}},
		{"odd degrees in triangles", ring(12, 3, false, once), bound.Bound{Value: 66 + 12/4, Argument: "exhaustive search"}},
	} {
		if got := bound.Strong(t.Context(), c.in); got != c.want {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
}

func TestObstacles(t *testing.T) {
	limit := func(in *ringmodel.Instance, groups, elements int) *ringmodel.Instance {
		in.MaxGroups, in.MaxElements = groups, elements
		return in
	}
	lastIsHub := func(_, b int) int { return b / 8 }
	// All of it crosses between the two halves of the ring, by the shortest of routes.
	across := func(a, b int) int {
		if a+b == 19 && (a < 2 || a > 7) {
			return 4
		}
		return 0
	}
	for _, c := range []struct {
		in   *ringmodel.Instance
		want *bound.Shortfall
	}{
		{limit(ring(3, 4, false, once), 0, 1), &bound.Shortfall{Cause: bound.WideSet, Need: 2}},
		{limit(ring(9, 4, false, once), 8, 0), &bound.Shortfall{Cause: bound.Capacity, Need: 9}},
		{limit(ring(9, 4, false, once), 9, 0), nil},
		{limit(ring(20, 2, true, across), 3, 0), &bound.Shortfall{Cause: bound.Capacity, Need: 4}},
		{limit(ring(9, 8, false, lastIsHub), 3, 3), &bound.Shortfall{Cause: bound.BusyElement, Need: 4, Index: 8}},
		{limit(ring(7, 48, false, once), 6, 3), &bound.Shortfall{Cause: bound.NarrowGroups, Need: 7}},
	} {
		if diff := cmp.Diff(c.want, bound.Obstacle(c.in)); diff != "" {
			t.Errorf("for %s (-want +got):\n%s", show(c.in), diff)
		}
	}
}

// Scaling g and every size alike changes nothing, up to the largest g.
func TestLargeNumbers(t *testing.T) {
	for _, routed := range []bool{false, true} {
		in := uneven(7, 16, routed, 1, 9)
		want := bound.Strong(t.Context(), in)
		in.G <<= 26
		for i := range in.Sets {
			in.Sets[i].Size <<= 26
		}
		if got := bound.Strong(t.Context(), in); got != want {
			t.Errorf("got %v, want %v", got, want)
		}

		// With one small copy the sizes have no common unit, and loads reach 2^46.
		in.Sets[0].Size = 1
		for i := range in.Sets {
			in.Sets[i].Count *= 16 * 1000
		}
		apart := 2 * in.Copies() / 16
		if got := bound.Strong(t.Context(), in); got.Value > apart || got.Value < apart*4/10 {
			t.Errorf("got %v, where a group for each 16 copies costs %d", got, apart)
		}
	}
}

func TestStoppedAtOnceItIsStillAsGoodAsQuick(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	stop()
	in := uneven(14, 16, false, 1, 6)
	quick, stopped, whole := bound.Quick(in), bound.Strong(ctx, in), bound.Strong(t.Context(), in)
	if quick.Value > stopped.Value || stopped.Value >= whole.Value {
		t.Errorf("Quick is %v, and Strong %v when stopped and otherwise %v", quick, stopped, whole)
	}
}

// The LP and the fixed work of the exhaustive search stop one short on this plain ring.
func TestBranchingProvesAPlainRing(t *testing.T) {
	in := uneven(7, 12, false, 1, 12)
	got := bound.Strong(t.Context(), in)
	// With single slots and no routes, a layout is a solution. So the first cost with one is the optimum.
	laidOut := func(cost int) bool {
		for range bound.Layouts(in, cost, func(int) bool { return true }) {
			return true
		}
		return false
	}
	if got.Argument != "branch and price" || laidOut(got.Value-1) || !laidOut(got.Value) {
		t.Errorf("got %v, want the optimum by branching", got)
	}
}
