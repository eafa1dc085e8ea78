package search_test

import (
	"context"
	"encoding/json"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/ringgroom/ringgroom/plugins/search"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk"
	"github.com/ringgroom/ringgroom/sdk/sdktest"
)

const newFeatures = ringmodel.FeatureScattered | ringmodel.FeatureBlocks | ringmodel.FeatureExisting | ringmodel.FeatureHubs |
	ringmodel.FeatureQuotas | ringmodel.FeatureFixed | ringmodel.FeatureWholeRing

// inService returns an instance whose existing groups are a solution of it.
func inService(in *ringmodel.Instance, groups []ringmodel.Group) *ringmodel.Instance {
	live := *in
	live.Sets, live.Existing = slices.Clone(in.Sets), &ringmodel.Existing{}
	pairs := map[ringmodel.Member]int{} // by set and leg: the number so far
	for _, group := range groups {
		old, slot := ringmodel.ExistingGroup{Elements: in.Union(group)}, 1
		group = slices.Clone(group)
		slices.SortStableFunc(group, func(a, b ringmodel.Member) int { return in.Sets[b.Set].PartSize() - in.Sets[a.Set].PartSize() })
		for _, m := range group {
			size, copies := in.Sets[m.Set].Size, m.Count
			if !in.Slotted() {
				m.Slot, slot = slot, slot+copies*size
			}
			for m.Count = 1; copies > 0; copies-- {
				if leg := (ringmodel.Member{Set: m.Set, Leg: m.Leg}); m.Leg.End != 0 {
					pairs[leg]++
					m.Pair = (pairs[leg]*len(in.Sets)+m.Set)*in.Universe + m.Leg.Hub
				}
				old.Members = append(old.Members, m)
				m.Slot += size
			}
		}
		live.Existing.Groups = append(live.Existing.Groups, old)
	}
	return &live
}

// planned returns an instance whose existing groups are a quick solution of it.
func planned(t *testing.T, in *ringmodel.Instance) *ringmodel.Instance {
	return inService(in, solve(t, sdk.Request{Instance: in}, 0.005).Groups)
}

// churned adds some copies to a live instance, takes some away, and gives it a budget.
func churned(in *ringmodel.Instance, added, ceased, moves int, retire bool) *ringmodel.Instance {
	rng := rand.New(rand.NewPCG(uint64(added), uint64(ceased)))
	for range added {
		in.Sets[rng.IntN(len(in.Sets))].Count++
	}
	for range ceased {
		set := &in.Sets[rng.IntN(len(in.Sets))]
		set.Count = max(1, set.Count-1)
	}
	in.Existing.MaxMoves, in.Existing.Retire = moves, retire
	return in
}

func withHubs(in *ringmodel.Instance, hubs ...int) *ringmodel.Instance {
	in.Hubs = hubs
	return in
}

// withPorts gives each element a quota, which every set that has it uses.
func withPorts(in *ringmodel.Instance, ports int) *ringmodel.Instance {
	for e := range in.Universe {
		in.Quotas = append(in.Quotas, ringmodel.Quota{Capacity: ports, Element: new(e)})
	}
	for i := range in.Sets {
		in.Sets[i].Quotas = slices.Clone(in.Sets[i].Elements)
	}
	return in
}

// withDiverse keeps the copies of two sets in every so many apart.
func withDiverse(in *ringmodel.Instance, every int) *ringmodel.Instance {
	for i := 1; i < len(in.Sets); i += every {
		for _, set := range []*ringmodel.Set{&in.Sets[i-1], &in.Sets[i]} {
			set.Quotas = append(set.Quotas, len(in.Quotas))
		}
		in.Quotas = append(in.Quotas, ringmodel.Quota{Capacity: 1})
	}
	return in
}

// withFixed fixes one set in every so many. Those without existing legs are not to be switched.
func withFixed(in *ringmodel.Instance, every int) *ringmodel.Instance {
	for i := 0; i < len(in.Sets); i += every {
		in.Sets[i].Fixed, in.Sets[i].Unswitched = true, true
	}
	for k := 0; in.Existing != nil && k < len(in.Existing.Groups); k++ {
		for _, m := range in.Existing.Groups[k].Members {
			in.Sets[m.Set].Unswitched = in.Sets[m.Set].Unswitched && m.Leg.End == 0
		}
	}
	return in
}

// protected has one set in every so many take the whole ring.
func protected(in *ringmodel.Instance, every int) *ringmodel.Instance {
	for i := 0; i < len(in.Sets); i += every {
		in.Sets[i].Routes = []ringmodel.Route{in.WholeRing()}
	}
	return in
}

// concatenated lets the copies of a size scatter, in some parts.
func concatenated(in *ringmodel.Instance, size, parts int) *ringmodel.Instance {
	for i := range in.Sets {
		if in.Sets[i].Size == size {
			in.Sets[i].Parts = parts
		}
	}
	return in
}

func inBlocks(in *ringmodel.Instance, block int) *ringmodel.Instance {
	in.Block = block
	return in
}

// Ties in cost are broken by a heuristic too, which may miss one now and then.
func TestSmallInstancesWithFeaturesGetTheLeastCost(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	const cases = 200
	missedTies := 0
	for tried := 0; tried < cases; {
		in := sdktest.Random(rng, 7, search.New().Describe().Accepts)
		if in.Features()&newFeatures == 0 {
			continue
		}
		tried++
		text, _ := json.Marshal(in)
		want, feasible := sdktest.Optimum(in)
		if !feasible {
			if _, err := search.New().Solve(t.Context(), &sdk.Request{Instance: in}); !errors.Is(err, sdk.ErrInfeasible) && !errors.Is(err, sdk.ErrNotFound) {
				t.Fatalf("%s has no solution, but got %v", text, err)
			}
			continue
		}
		got := in.Score(solve(t, sdk.Request{Instance: in}, 0.3).Groups)
		if got.Cost != want.Cost || in.Restricted && got.Groups != want.Groups {
			t.Errorf("%s: got %+v, want %+v", text, got, want)
		} else if got != want {
			missedTies++
		}
	}
	if missedTies > cases/50 {
		t.Errorf("%d of %d solutions lose a tie in cost", missedTies, cases)
	}
}

// mixed returns a ring of some size with a random choice of all the features.
func mixed(t *testing.T, rng *rand.Rand, nodes, circuits int) *ringmodel.Instance {
	half := func() bool { return rng.IntN(2) == 0 }
	var in *ringmodel.Instance
	switch routed := half(); rng.IntN(4) {
	case 0:
		in = traffic(nodes, circuits, 8, routed, 1)
	case 1:
		in = traffic(nodes, circuits, 24, routed, 1, 1, 3, 12)
	case 2:
		in = concatenated(traffic(nodes, circuits, 48, routed, 1, 3, 21), 21, 7)
	default:
		in = concatenated(inBlocks(traffic(nodes, circuits, 84, routed, 3, 3, 4, 4, 20, 84), 12), 20, 5)
	}
	if half() {
		in.Hubs = []int{1, nodes - 2}[:1+rng.IntN(2)]
	}
	if len(in.Hubs) > 0 && half() {
		in.MaxSwitched = new(rng.IntN(3 * in.G))
	}
	if rng.IntN(4) == 0 {
		in.MaxElements = 4 + rng.IntN(3)
	}
	if in.Routed() && half() {
		in = protected(in, 2+rng.IntN(3))
	}
	if half() {
		in = withDiverse(withPorts(in, 3+rng.IntN(8)), 5+rng.IntN(10))
	}
	if in.Features()&newFeatures == 0 || rng.IntN(4) > 0 {
		in = churned(planned(t, in), rng.IntN(circuits/2), rng.IntN(circuits/4), []int{0, 0, 5, 30, 2 * circuits}[rng.IntN(5)], half())
	}
	if in.MaxSwitched == nil && half() {
		in = withFixed(in, 2+rng.IntN(4))
	}
	in.Restricted = rng.IntN(5) == 0
	if err := in.Validate(); err != nil {
		t.Fatal(err)
	}
	return in
}

func TestFeaturesCombineAlikeOnAnyThreads(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for i := range 20 {
		nodes, circuits := 6+rng.IntN(8), 30+rng.IntN(100)
		if i%10 == 0 { // too wide for one job
			nodes, circuits = 70, 300
		}
		in := mixed(t, rng, nodes, circuits)
		var streamed []ringmodel.Score
		result := solve(t, sdk.Request{Instance: in, Threads: 1, OnImprove: func(r sdk.Result) {
			if err := in.Verify(r.Groups); err != nil {
				t.Errorf("case %d, with %v: %v", i, in.Features(), err)
			}
			streamed = append(streamed, in.Score(r.Groups))
		}}, 0.005)
		if diff := cmp.Diff(result, solve(t, sdk.Request{Instance: in, Threads: 5}, 0.005)); diff != "" {
			t.Errorf("case %d, with %v: one thread and five differ:\n%s", i, in.Features(), diff)
		}
		for j := 1; j < len(streamed); j++ {
			if !in.Better(streamed[j], streamed[j-1]) {
				t.Errorf("case %d, with %v: streamed %v", i, in.Features(), streamed)
			}
		}
		if in.Features().Has(ringmodel.FeatureExisting) && result.Ratio != 0 {
			t.Errorf("case %d claims a guarantee of %v", i, result.Ratio)
		}
	}
}

func TestUnchangedTrafficChangesNothing(t *testing.T) {
	for _, in := range []*ringmodel.Instance{
		churned(planned(t, traffic(12, 300, 8, true, 1)), 0, 0, 0, true),
		churned(planned(t, traffic(12, 300, 24, false, 1, 3)), 0, 0, 50, false),
		churned(planned(t, withHubs(traffic(12, 100, 16, false, 1), 3)), 0, 0, 50, false),
	} {
		cost := 0
		for _, group := range in.Existing.Groups {
			cost += len(group.Elements)
		}
		if got := in.Score(solve(t, sdk.Request{Instance: in}, 0.1).Groups); got.Cost != cost || got.Added != 0 || got.Moves != 0 {
			t.Errorf("%v: got %+v from a cost of %d", in.Features(), got, cost)
		}
	}
}

// Whatever the solution was cut from shows what can be done without a move.
func TestRegrowsASolutionThatWasCutDown(t *testing.T) {
	for _, in := range []*ringmodel.Instance{traffic(10, 150, 16, false, 1), traffic(9, 120, 8, true, 1), traffic(8, 80, 24, true, 1, 1, 3, 12)} {
		whole := solve(t, sdk.Request{Instance: in}, 0.02).Groups
		live, rng := inService(in, whole), rand.New(rand.NewPCG(7, 8))
		for k := range live.Existing.Groups {
			old := &live.Existing.Groups[k]
			old.Members = slices.DeleteFunc(old.Members, func(ringmodel.Member) bool { return rng.IntN(2) == 0 })
			old.Elements = in.Union(old.Members)
		}
		if got, want := live.Cost(solve(t, sdk.Request{Instance: live, Threads: 2}, 0.1).Groups), in.Cost(whole); got > want {
			t.Errorf("%v: the cost is %d, and was %d", in.Features(), got, want)
		}
	}
}

// The same holds within the groups that the solution had, where the room is tight,
// and a budget of moves that is of no use must not lead the search astray.
func TestRegrowsASolutionWithinItsGroups(t *testing.T) {
	got, want := 0, 0
	for _, in := range []*ringmodel.Instance{traffic(16, 330, 6, true, 1), traffic(18, 400, 6, true, 1), traffic(15, 400, 8, true, 1)} {
		whole := solve(t, sdk.Request{Instance: in, Threads: 2}, 0.1).Groups
		live, rng := inService(in, whole), rand.New(rand.NewPCG(7, 8))
		gone := rng.Perm(len(in.Sets))[:2*len(in.Sets)/3]
		for k := range live.Existing.Groups {
			old := &live.Existing.Groups[k]
			old.Members = slices.DeleteFunc(old.Members, func(m ringmodel.Member) bool { return slices.Contains(gone, m.Set) })
			old.Elements = in.Union(old.Members)
		}
		live.MaxGroups, live.Existing.MaxMoves = len(whole), 12
		got += live.Cost(solve(t, sdk.Request{Instance: live, Threads: 2}, 0.2).Groups)
		want += in.Cost(whole)
	}
	if got > want+want/100 {
		t.Errorf("the costs add up to %d, and were %d", got, want)
	}
}

func TestARingThatMayBeRebuiltIsAsGoodAsANewOne(t *testing.T) {
	in := traffic(12, 200, 8, true, 1)
	var scattered []ringmodel.Group // a group for each set
	for i, set := range in.Sets {
		scattered = append(scattered, ringmodel.Group{{Set: i, Count: set.Count, Slot: 1}})
	}
	live := churned(inService(in, scattered), 0, 0, 200, true)
	if got, want := live.Cost(solve(t, sdk.Request{Instance: live}, 0.03).Groups), in.Cost(solve(t, sdk.Request{Instance: in}, 0.03).Groups); got > want {
		t.Errorf("the cost is %d, and %d without existing groups", got, want)
	}
}

func TestAHubNeverMakesASolutionWorse(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 10))
	for seed := range uint64(8) {
		in := mixed(t, rng, 6+rng.IntN(8), 100)
		if in.Existing != nil && len(in.Hubs) > 0 {
			continue // its existing copies may be switched
		}
		in.Hubs, in.MaxSwitched = nil, nil
		without := in.Score(solve(t, sdk.Request{Instance: in, Seed: seed}, 0.005).Groups)
		if with := in.Score(solve(t, sdk.Request{Instance: withHubs(in, 2), Seed: seed}, 0.005).Groups); in.Better(without, with) {
			t.Errorf("%v: got %+v with a hub, and %+v without", in.Features(), with, without)
		}
	}
}

func TestAHubMeetsLimitsThatNothingElseCan(t *testing.T) {
	// Each node has one group, which it shares with the hub alone.
	in := withHubs(limited(allToAll(9, 8), ringmodel.Limits{MaxElements: 2, MaxGroups: 8}), 0)
	if got := in.Score(solve(t, sdk.Request{Instance: in}, 0.1).Groups); got.Cost != 16 || got.Switched != 28 {
		t.Errorf("got %+v", got)
	}
}

// The ports are the fewest that a free solution keeps to, so a solution of its cost exists.
func TestPortsThatASolutionKeepsCostLittle(t *testing.T) {
	for _, routed := range []bool{false, true} {
		in := traffic(10, 150, 24, routed, 1, 1, 3)
		free, ports := solve(t, sdk.Request{Instance: in}, 0.05).Groups, make([]int, in.Universe)
		for _, group := range free {
			used := make([]int, in.Universe)
			for _, m := range group {
				for _, e := range in.Sets[m.Set].Elements {
					used[e] += m.Count
					ports[e] = max(ports[e], used[e])
				}
			}
		}
		in = withPorts(in, 0)
		for e := range ports {
			in.Quotas[e].Capacity = ports[e]
		}
		if got, want := in.Cost(solve(t, sdk.Request{Instance: in}, 0.2).Groups), in.Cost(free); got > want+1 {
			t.Errorf("routed %t: the cost is %d, and %d is possible", routed, got, want)
		}
	}
}

func TestRoutesSaveBesideCopiesThatTakeTheWholeRing(t *testing.T) {
	plain, mixed := traffic(10, 150, 12, false, 1, 1, 3), protected(traffic(10, 150, 12, true, 1, 1, 3), 2)
	most := plain.Cost(solve(t, sdk.Request{Instance: plain}, 0.05).Groups)
	if got := mixed.Cost(solve(t, sdk.Request{Instance: mixed}, 0.05).Groups); got >= most {
		t.Errorf("the cost is %d, and %d if every copy takes the whole ring", got, most)
	}
}

func TestPartsAndBlocksFillAGroup(t *testing.T) {
	link := func(routed bool, count, size, parts int) ringmodel.Set {
		set := pair(4, 0, 1, routed)
		set.Count, set.Size, set.Parts = count, size, parts
		return set
	}
	other := link(false, 31, 3, 0)
	other.Elements = []int{1, 2}
	for name, c := range map[string]struct {
		in   ringmodel.Instance
		cost int
	}{
		"nine of seven parts in 64":   {ringmodel.Instance{G: 64, Sets: []ringmodel.Set{link(false, 9, 7, 7)}}, 2},
		"parts around aligned copies": {ringmodel.Instance{G: 16, Sets: []ringmodel.Set{link(true, 2, 7, 7), link(true, 2, 8, 0), link(true, 2, 1, 0)}}, 2},
		"20 blocks and 1":             {ringmodel.Instance{G: 252, Block: 12, Sets: []ringmodel.Set{link(false, 60, 4, 0), link(false, 1, 3, 0)}}, 2},
		"1 block and 21":              {ringmodel.Instance{G: 252, Block: 12, Sets: []ringmodel.Set{link(false, 1, 4, 0), link(false, 82, 3, 0)}}, 4},
		"pairs share a block":         {ringmodel.Instance{G: 252, Block: 12, Sets: []ringmodel.Set{link(false, 39, 4, 0), link(false, 1, 3, 0), other}}, 3},
	} {
		c.in.Universe = 4
		if got := c.in.Cost(solve(t, sdk.Request{Instance: &c.in}, 0.1).Groups); got != c.cost {
			t.Errorf("%s: the cost is %d, want %d", name, got, c.cost)
		}
	}
}

func TestFeaturesHaveASolutionWhenTimeIsUp(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	rng := rand.New(rand.NewPCG(11, 12))
	for range 8 {
		in := mixed(t, rng, 10, 100)
		result, err := search.New().Solve(ctx, &sdk.Request{Instance: in, TimeLimit: time.Hour})
		if err = errors.Join(err, in.Verify(result.Groups)); err != nil {
			t.Errorf("%v: %v", in.Features(), err)
		}
	}
}

// overlaid returns a live instance whose existing groups hold the sets in order,
// so that they do not change when the search does.
func overlaid(in *ringmodel.Instance) *ringmodel.Instance {
	groups, taken := []ringmodel.Group{nil}, 0
	for i, set := range in.Sets {
		for range (2*set.Count + i%3) / 3 {
			taken = (taken + set.Size - 1) / set.Size * set.Size
			if taken+set.Size > in.G {
				groups, taken = append(groups, nil), 0
			}
			groups[len(groups)-1] = append(groups[len(groups)-1], ringmodel.Member{Set: i, Count: 1, Slot: taken + 1})
			taken += set.Size
		}
	}
	return inService(in, groups)
}

// The ceilings are set as in TestCostsStayUnderTheirCeilings.
func TestCostsWithFeaturesStayUnderTheirCeilings(t *testing.T) {
	for _, c := range []struct {
		name    string
		in      *ringmodel.Instance
		ceiling int
	}{
		{"growth on a upsr", overlaid(traffic(14, 400, 16, false, 1)), 187},
		{"regrooming a upsr", churned(overlaid(traffic(14, 400, 16, false, 1)), 0, 0, 30, true), 148},
		{"regrooming a blsr", churned(overlaid(traffic(12, 200, 24, true, 1, 1, 3, 12)), 0, 0, 30, true), 117},
		{"a hub on a upsr", withHubs(traffic(16, 250, 16, false, 1), 0), 62},
		{"a hub on a blsr", withHubs(traffic(18, 250, 8, true, 1), 0), 61},
		{"parts on a blsr", concatenated(traffic(12, 150, 48, true, 1, 3, 12, 21), 21, 7), 50},
		{"blocks on a upsr", inBlocks(traffic(12, 600, 252, false, 3, 4), 12), 44},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got := c.in.Cost(solve(t, sdk.Request{Instance: c.in, Seed: 1, Threads: 2}, 0.05).Groups); got > c.ceiling {
				t.Errorf("the cost is %d, and the ceiling %d", got, c.ceiling)
			}
		})
	}
}
