package bound_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound"
	"github.com/ringgroom/ringgroom/sdk/sdktest"
)

// withPorts gives each element a quota, which every set that has the element uses.
func withPorts(in *ringmodel.Instance, ports int) *ringmodel.Instance {
	for e := range in.Universe {
		in.Quotas = append(in.Quotas, ringmodel.Quota{Capacity: ports, Element: &e})
	}
	for i := range in.Sets {
		in.Sets[i].Quotas = slices.Clone(in.Sets[i].Elements)
	}
	return in
}

// withLabel keeps the copies of some sets in different groups.
func withLabel(in *ringmodel.Instance, sets ...int) *ringmodel.Instance {
	for _, i := range sets {
		in.Sets[i].Quotas = append(in.Sets[i].Quotas, len(in.Quotas))
	}
	in.Quotas = append(in.Quotas, ringmodel.Quota{Capacity: 1})
	return in
}

// protect sends the sets from one index on round the whole ring.
func protect(in *ringmodel.Instance, from int) *ringmodel.Instance {
	for i := from; i < len(in.Sets); i++ {
		in.Sets[i].Routes = []ringmodel.Route{in.WholeRing()}
	}
	return in
}

// equipped returns a small ring with a random mix of ports, labels, whole-ring routes, hubs,
// and existing groups with fixed sets and ports of their own.
func equipped(rng *rand.Rand) *ringmodel.Instance {
	in, routed := &ringmodel.Instance{}, rng.IntN(2) == 0
	for len(in.Sets) < 3 || in.Copies() > 7 {
		in = ring(3+rng.IntN(3), 2+rng.IntN(4), routed, func(int, int) int { return rng.IntN(2) * (1 + rng.IntN(2)) })
	}
	if routed {
		protect(in, rng.IntN(len(in.Sets)+1))
	}
	if rng.IntN(4) > 0 {
		withPorts(in, 1+rng.IntN(3))
		in.Sets[0].Quotas = nil
	}
	if rng.IntN(2) == 0 {
		withLabel(in, rng.Perm(len(in.Sets))[:2]...)
	}
	if rng.IntN(4) == 0 {
		in.Hubs = []int{rng.IntN(in.Universe)}
	}
	if rng.IntN(2) == 0 {
		return in
	}
	x := live(in, 1+rng.IntN(2)).Existing
	x.MaxMoves, x.Retire = rng.IntN(4), rng.IntN(2) == 0
	for k := 0; k < len(x.Groups) && len(in.Quotas) > 0; k++ {
		x.Groups[k].Overrides = []ringmodel.Override{{Quota: rng.IntN(len(in.Quotas)), Capacity: 1 + rng.IntN(4)}}
	}
	for _, i := range rng.Perm(len(in.Sets))[:2] {
		in.Sets[i].Fixed, in.Sets[i].Count = rng.IntN(2) == 0, max(1, in.Sets[i].Count+rng.IntN(3)-1)
	}
	return in
}

func TestNeverAboveTheOptimumOfAnEquippedRing(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	solvable, tight := 0, 0
	for range 2 * *instances {
		in := equipped(rng)
		if err := in.Validate(); err != nil {
			t.Fatal(err)
		}
		best, ok := sdktest.Optimum(in)
		if !ok {
			continue
		}
		strong, obstacle := bound.Strong(t.Context(), in), bound.Obstacle(in)
		if strong.Value > best.Cost || obstacle != nil {
			t.Fatalf("Strong is %v, the obstacle %v and the optimum %d for %s", strong, obstacle, best.Cost, show(in))
		}
		if layouts := bound.Layouts(in, best.Cost, func(int) bool { return true }); layouts != nil && len(slices.Collect(layouts)) == 0 {
			t.Fatalf("no layout has the optimum of %d for %s", best.Cost, show(in))
		}
		solvable++
		if strong.Value == best.Cost {
			tight++
		}
	}
	if t.Logf("met the optimum in %d of %d", tight, solvable); tight < solvable*9/10 || solvable < *instances {
		t.Error("that is too few")
	}
}

// Each planted group is a circle of copies, which takes all the ports of its elements.
func TestNeverAboveAPlantedSolutionWithPorts(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	closeBelowPlanted(t, 12, 80, func(i int) (*ringmodel.Instance, int) {
		n, each, counts, cost := 7+i%4, 1+rng.IntN(4), map[[2]int]int{}, 0
		for range 4 + rng.IntN(5) {
			members := rng.Perm(n)[:3+rng.IntN(3)]
			for j, a := range members {
				b := members[(j+1)%len(members)]
				counts[[2]int{min(a, b), max(a, b)}] += each - rng.IntN(2)
			}
			cost += len(members)
		}
		in := withPorts(ring(n, 5*each, i%2 == 0, func(a, b int) int { return counts[[2]int{a, b}] }), 2*each)
		if in.Routed() {
			protect(in, 2)
		}
		return in, cost
	})
}

func TestCountingWithEquipment(t *testing.T) {
	thrice := func(int, int) int { return 3 }
	for _, c := range []struct {
		name string
		in   *ringmodel.Instance
		want bound.Bound
	}{
		{"nine ends at four ports", withPorts(ring(4, 48, false, thrice), 4), bound.Bound{Value: 4 * 3, Argument: "node count"}},
		{"a label on two sets that meet", withLabel(pairs(3, 4, 0, 1, 1, 2), 0, 1), bound.Bound{Value: 4, Argument: "node count"}},
		{
			"a shelf with more ports, which one end lacks",
			changed(live(withPorts(pairs(2, 8, 0, 1), 2), 1), func(in *ringmodel.Instance) {
				in.Sets[0].Count, in.Existing.Groups[0].Overrides = 6, []ringmodel.Override{{Quota: 0, Capacity: 6}}
			}),
			bound.Bound{Value: 1 + 3, Argument: "node count"},
		},
		{
			"fixed copies keep their elements whatever the budget",
			changed(live(pairs(2, 4, 0, 1, 0, 1, 0, 1, 0, 1), 1), func(in *ringmodel.Instance) {
				in.Existing.Retire, in.Existing.MaxMoves = true, 1<<62
				in.Sets[0].Fixed, in.Sets[1].Fixed, in.Sets[2].Fixed = true, true, true
			}),
			bound.Bound{Value: 6, Argument: "node count"},
		},
		{"the whole ring takes both sides", protect(ring(2, 1, true, thrice), 0), bound.Bound{Value: 6, Argument: "node count"}},
		{"the whole ring is as dense as no routes", protect(ring(13, 6, true, once), 0), bound.Bound{Value: 13 * 4, Argument: "density"}},
	} {
		if err := c.in.Validate(); err != nil {
			t.Fatal(err)
		}
		if got := bound.Quick(c.in); got != c.want {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
}

// A path of four copies fits in one group, but its first and last must be apart.
func TestPricingKeepsALabel(t *testing.T) {
	in := withLabel(pairs(5, 4, 0, 1, 1, 2, 2, 3, 3, 4), 0, 3)
	if quick, strong := bound.Quick(in), bound.Strong(t.Context(), in); quick.Value != 5 || strong.Value != 6 {
		t.Errorf("Quick is %v and Strong %v, want 5 and 6", quick, strong)
	}
}

// The copy that may not be switched must not use up the legs of the one that may.
func TestAnUnswitchedCopyBesideAHub(t *testing.T) {
	in := pairs(4, 8, 1, 2, 0, 2, 1, 3)
	in.Hubs, in.Sets[1].Unswitched, in.Sets[2].Size = []int{3}, true, 4
	if got := bound.Strong(t.Context(), in); got.Value != 4 {
		t.Errorf("got %v, want the 4 of one group", got)
	}
}

func TestQuotaObstacles(t *testing.T) {
	star := func(ports int) *ringmodel.Instance { return withPorts(pairs(4, 8, 0, 1, 1, 2, 1, 3), ports) }
	breach := func(moves int, fixed bool) *ringmodel.Instance {
		return changed(live(star(2), 3), func(in *ringmodel.Instance) {
			in.Existing.MaxMoves = moves
			for i := range in.Sets {
				in.Sets[i].Fixed = fixed
			}
		})
	}
	for _, c := range []struct {
		in   *ringmodel.Instance
		want *bound.Shortfall
	}{
		{changed(star(1), func(in *ringmodel.Instance) { in.MaxGroups = 2 }), &bound.Shortfall{Cause: bound.QuotaGroups, Need: 3, Index: 1}},
		{changed(star(1), func(in *ringmodel.Instance) { in.MaxGroups = 3 }), nil},
		{changed(star(1), func(in *ringmodel.Instance) { in.Quotas[2].Capacity = 0 }), &bound.Shortfall{Cause: bound.QuotaExhausted, Index: 2}},
		{breach(0, false), &bound.Shortfall{Cause: bound.ExistingQuota, Need: 3, Index: 1}},
		{breach(1, false), nil},
		{breach(9, true), &bound.Shortfall{Cause: bound.ExistingQuota, Need: 3, Index: 1}},
	} {
		if diff := cmp.Diff(c.want, bound.Obstacle(c.in)); diff != "" {
			t.Errorf("for %s (-want +got):\n%s", show(c.in), diff)
		}
	}
}
