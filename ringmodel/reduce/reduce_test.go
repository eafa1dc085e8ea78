package reduce_test

import (
	"encoding/json"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/reduce"
	"github.com/ringgroom/ringgroom/sdk"
	"github.com/ringgroom/ringgroom/sdk/sdktest"
)

// solveByTrial solves an instance without limits: each copy goes to the first place
// that Verify allows, with its parts side by side or, if it may, from the last
// free slots down.
func solveByTrial(in *ringmodel.Instance) []ringmodel.Group {
	var groups []ringmodel.Group
	sofar := *in
	sofar.Sets = nil
	for i, set := range in.Sets {
		sofar.Sets = append(sofar.Sets, set)
		for sofar.Sets[i].Count = 1; sofar.Sets[i].Count <= set.Count; sofar.Sets[i].Count++ {
			groups = placeOne(&sofar, groups, i)
		}
		sofar.Sets[i].Count = set.Count
	}
	return groups
}

func placeOne(in *ringmodel.Instance, groups []ringmodel.Group, set int) []ringmodel.Group {
	s := &in.Sets[set]
	for k := range groups {
		for slot := 1; slot <= in.G; slot++ {
			m := ringmodel.Member{Set: set, Count: 1, Slot: slot, Route: max(0, len(s.Routes)-1)}
			if s.Parts == 2 {
				m.Scatter = ringmodel.SlotsOf(slot, (in.G/s.PartSize()-1)*s.PartSize()+1)
			}
			groups[k] = append(groups[k], m)
			if in.Verify(groups) == nil {
				return groups
			}
			groups[k] = groups[k][:len(groups[k])-1]
		}
	}
	return append(groups, ringmodel.Group{{Set: set, Count: 1, Slot: 1}})
}

func TestAReductionsSolutionLiftsToTheOriginal(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	all := sdk.Capabilities{Sizes: true, Routes: true, Scattered: true, Blocks: true, Hubs: true, Quotas: true, Fixed: true, WholeRing: true}
	removed, switched := ringmodel.Features(0), 0
	for range 6000 {
		in := sdktest.Random(rng, 10, all)
		if slices.Contains(in.GroupsPerQuota(), -1) {
			continue // it has no solution
		}
		handled := all.Features()&ringmodel.Features(rng.Uint64()) | ringmodel.FeatureSizes
		r := reduce.To(in, handled)
		text, _ := json.Marshal(in)
		if err := r.Instance.Validate(); err != nil {
			t.Fatalf("%s for %s: %v", text, handled, err)
		}
		left := r.Instance.Features() &^ handled
		if len(in.Quotas) > 0 { // copies may then be switched, but not joined
			left &= ringmodel.FeatureHubs | ringmodel.FeatureFixed
		}
		if left != 0 && r.Instance.Block == 0 {
			t.Fatalf("%s for %s still has %s", text, handled, left)
		}
		groups := solveByTrial(r.Instance)
		lifted := r.Lift(groups)
		if err := in.Verify(lifted); err != nil {
			t.Fatalf("%s for %s: %v lifts to %v: %v", text, handled, groups, lifted, err)
		}
		if len(lifted) == len(groups) && in.Cost(lifted) != r.Instance.Cost(groups) {
			t.Fatalf("%s for %s: the cost goes from %d to %d", text, handled, r.Instance.Cost(groups), in.Cost(lifted))
		}
		removed |= in.Features() &^ r.Instance.Features()
		switched += in.Score(lifted).Switched
	}
	if !removed.Has(all.Features()&^(ringmodel.FeatureSizes|ringmodel.FeatureQuotas)) || switched == 0 {
		t.Errorf("only %s were ever removed, and %d slots switched", removed, switched)
	}
}

func TestExistingGroupsAreNeverReducedAway(t *testing.T) {
	in := &ringmodel.Instance{Universe: 3, G: 8, Hubs: []int{2}, Existing: &ringmodel.Existing{},
		Sets: []ringmodel.Set{{Elements: []int{0, 1}, Count: 1, Size: 1}}}
	if r := reduce.To(in, 0); r.Instance != in {
		t.Errorf("got %+v", r.Instance)
	}
}

func TestCirclesRouteBackAtTheirCost(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 3000 {
		in := sdktest.Random(rng, 40, sdk.Capabilities{Sizes: true, Routes: true, MaxElements: true, WholeRing: true})
		if !in.Routed() {
			continue
		}
		circles := reduce.Chain(in)
		var groups []ringmodel.Group
		for _, set := range sdk.Expand(circles.Instance) {
			groups = append(groups, ringmodel.Group{{Set: set, Count: 1}})
		}
		if in.MaxElements == 0 {
			groups = circles.Instance.Restrict(groups)
		}
		routed := circles.Route(groups)
		if err := in.Verify(routed); err != nil || !in.Sized() && in.Score(routed) != circles.Instance.Score(groups) {
			t.Fatalf("%+v: %v became %v: %v", in, groups, routed, err)
		}
	}
}
