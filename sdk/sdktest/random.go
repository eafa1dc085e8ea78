package sdktest

import (
	"math/rand/v2"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk"
)

// Random returns a valid instance of at most m copies over a small universe,
// within the capabilities. Over many calls it draws on each of them, and on
// empty sets, copies, m < g and m not divisible by g. An instance with limits
// may have no solution.
func Random(rng *rand.Rand, m int, accepts sdk.Capabilities) *ringmodel.Instance {
	sometimes := func(allowed bool) bool { return rng.IntN(3) == 0 && allowed }

	in := &ringmodel.Instance{Universe: within(2+rng.IntN(7), accepts.MaxUniverse), Sets: []ringmodel.Set{}}
	routed := sometimes(accepts.Routes && in.Universe >= 2)
	in.G = 1 + rng.IntN(8)
	if routed {
		in.G = 1 + rng.IntN(4)
	}
	in.G = nearestG(in.G, accepts)

	sized, pairs := sometimes(accepts.Sizes), routed || sometimes(in.Universe >= 2)
	left := within(max(rng.IntN(m+1), rng.IntN(m+1)), accepts.MaxCopies)
	for left > 0 && (accepts.MaxSets == 0 || len(in.Sets) < accepts.MaxSets) {
		elements := rng.IntN(min(in.Universe, 4) + 1)
		if pairs {
			elements = 2
		}
		set := ringmodel.Set{Elements: rng.Perm(in.Universe)[:elements], Count: 1, Size: 1}
		slices.Sort(set.Elements)
		if sometimes(true) {
			set.Count += rng.IntN(min(left, 4))
		}
		if sized {
			set.Size += rng.IntN(min(in.G, 4))
		}
		if routed {
			a, b := set.Elements[0], set.Elements[1]
			set.Routes = []ringmodel.Route{{Start: a, Length: b - a}, {Start: b, Length: in.Universe - b + a}}
			if rng.IntN(4) == 0 {
				set.Routes = set.Routes[rng.IntN(2):][:1]
			}
		}
		in.Sets, left = append(in.Sets, set), left-set.Count
	}

	in.Restricted = sometimes(accepts.Restricted)
	if sometimes(accepts.MaxGroups) {
		fewest, _ := in.FewestGroups()
		in.MaxGroups = max(1, fewest+rng.IntN(2))
	}
	if sometimes(accepts.MaxElements) {
		in.MaxElements = 2 + rng.IntN(4)
	}
	return in
}
