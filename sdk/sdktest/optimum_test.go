package sdktest

import (
	"context"
	"encoding/json"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk"
)

var everything = sdk.Capabilities{
	Restricted: true, Sizes: true, Routes: true, MaxGroups: true, MaxElements: true,
	Scattered: true, Blocks: true, Existing: true, Hubs: true, Quotas: true, Fixed: true, WholeRing: true,
}

func show(in *ringmodel.Instance) string {
	text, _ := json.Marshal(in)
	return string(text)
}

// everyPlace lists a member on each route and in each choice of aligned slots.
func everyPlace(in *ringmodel.Instance, m ringmodel.Member) (places []ringmodel.Member) {
	if !in.Slotted() {
		return []ringmodel.Member{m}
	}
	set := in.SetOf(m)
	var choose func(slots []int, from int)
	choose = func(slots []int, from int) {
		if len(slots) < max(set.Parts, 1) {
			for slot := from; slot+set.PartSize()-1 <= in.G; slot += set.PartSize() {
				choose(append(slots, slot), slot+set.PartSize())
			}
			return
		}
		for route := range max(1, len(set.Routes)) {
			m.Slot, m.Route = slots[0], route
			if set.Parts > 1 {
				m.Scatter = ringmodel.SlotsOf(slots...)
			}
			places = append(places, m)
		}
	}
	choose(nil, 1)
	return places
}

// bestVerified writes out every list of groups, and leaves it to the model to say
// which are solutions and how they score. It reports false if they are too many.
func bestVerified(in *ringmodel.Instance) (best *ringmodel.Score, finished bool) {
	tries := 0
	var place func(groups []ringmodel.Group, pieces ringmodel.Group)
	place = func(groups []ringmodel.Group, pieces ringmodel.Group) {
		tries++
		if len(pieces) == 0 {
			if score := in.Score(groups); (best == nil || in.Better(score, *best)) && in.Verify(groups) == nil {
				best = &score
			}
			return
		}
		for _, m := range everyPlace(in, pieces[0]) {
			for k := 0; k <= len(groups) && tries < 5000; k++ {
				grown := slices.Clone(groups)
				if k == len(groups) {
					grown = append(grown, nil)
				}
				grown[k] = append(slices.Clip(grown[k]), m)
				place(grown, pieces[1:])
			}
		}
	}
	var counts []int
	for _, set := range in.Sets {
		counts = append(counts, set.Count)
	}
	for pieces := range switchChoices(in, counts) {
		place(make([]ringmodel.Group, len(existingGroups(in))), pieces)
	}
	return best, tries < 5000
}

func TestOptimumIsTheBestThatVerifies(t *testing.T) {
	if everything.Features() != handled {
		t.Fatalf("brute force handles %v", handled)
	}
	rng := rand.New(rand.NewPCG(1, 2))
	compared := 0
	for range 1200 {
		in := Random(rng, 4, everything)
		want, finished := bestVerified(in)
		if !finished {
			continue
		}
		compared++
		if got, ok := Optimum(in); ok != (want != nil) || ok && got != *want {
			t.Fatalf("got %+v (%t), want %+v for %s", got, ok, want, show(in))
		}
	}
	if compared < 800 {
		t.Errorf("compared only %d instances", compared)
	}
}

func TestRandomInstancesAreValidAndUseEachFeature(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	combinations, rules := map[ringmodel.Features]bool{}, map[ringmodel.Features]bool{}
	var moved, switched, infeasible int
	for range 2000 {
		in := Random(rng, small, everything)
		if err := in.Validate(); err != nil || !quickToBruteForce(in) {
			t.Fatalf("%v for %s", err, show(in))
		}
		combinations[in.Features()/ringmodel.FeatureScattered%16] = true
		rules[in.Features()/ringmodel.FeatureExisting] = true
		best, ok := Optimum(in)
		moved, switched = moved+min(best.Moves, 1), switched+min(best.Switched, 1)
		if !ok {
			infeasible++
		}
	}
	// Of the 32 mixes of the last five features, four have fixed sets but nothing to move or switch.
	if len(combinations) != 16 || len(rules) != 28 || min(moved, switched, infeasible) < 20 {
		t.Errorf("%d and %d combinations of features; %d optima move, %d switch and %d do not exist", len(combinations), len(rules), moved, switched, infeasible)
	}
}

// Shrinking keeps an existing switched copy whole while all around it goes.
func TestShrinkingExistingGroups(t *testing.T) {
	c := check{holds: func(_ context.Context, in *ringmodel.Instance) error {
		for _, old := range existingGroups(in) {
			if switchedSlots(in, old.Members) > 0 {
				return errors.New("a copy is switched")
			}
		}
		return nil
	}}
	fails := func(in *ringmodel.Instance) bool { return c.holds(t.Context(), in) != nil }
	for _, in := range sample(rand.New(rand.NewPCG(5, 6)), 20, small, everything, fails) {
		got, _ := c.shrink(t.Context(), everything, in, c.holds(t.Context(), in))
		if !fails(got) || got.Copies() != 1 || got.Universe != 3 || len(existingCopies(got)) != 1 {
			t.Errorf("%s shrinks only to %s", show(in), show(got))
		}
	}
}

// Shrinking renumbers quotas and their elements, so that an override is all that is left.
func TestShrinkingQuotas(t *testing.T) {
	fails := func(in *ringmodel.Instance) bool {
		return slices.ContainsFunc(existingGroups(in), func(old ringmodel.ExistingGroup) bool {
			return slices.ContainsFunc(old.Overrides, func(o ringmodel.Override) bool { return in.Quotas[o.Quota].Element != nil })
		})
	}
	c := check{holds: func(_ context.Context, in *ringmodel.Instance) error {
		if fails(in) {
			return errors.New("a quota at an element is overridden")
		}
		return nil
	}}
	for _, in := range sample(rand.New(rand.NewPCG(7, 8)), 20, small, everything, fails) {
		before := show(in)
		got, _ := c.shrink(t.Context(), everything, in, c.holds(t.Context(), in))
		if !fails(got) || len(got.Sets) != 0 || got.Universe != 1 || len(got.Quotas) != 1 || show(in) != before {
			t.Errorf("%s shrinks to %s, and is left as %s", before, show(got), show(in))
		}
	}
}
