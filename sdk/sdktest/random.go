package sdktest

import (
	"math/rand/v2"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk"
)

// Random returns a valid instance of at most m copies over a small universe,
// within the capabilities. Over many calls it draws on each of them in every
// combination, and on empty sets, copies, m < g and m not divisible by g. One with
// hubs has at most m/2 + 1 copies, as each may become two legs. An instance with
// limits, budgets or quotas may have no solution.
func Random(rng *rand.Rand, m int, accepts sdk.Capabilities) *ringmodel.Instance {
	sometimes := func(allowed bool) bool { return rng.IntN(3) == 0 && allowed }
	// These draw nothing unless allowed, so that a seed gives an algorithm the
	// same instances however many features there are that it does not declare.
	often := func(allowed bool) bool { return allowed && rng.IntN(5) < 2 }
	hubs, blocks := often(accepts.Hubs), often(accepts.Blocks)
	scattered, existing := often(accepts.Scattered && accepts.Sizes), often(accepts.Existing)
	quotas, fixed := often(accepts.Quotas), often(accepts.Fixed)

	in := &ringmodel.Instance{Universe: within(2+rng.IntN(7), accepts.MaxUniverse), Sets: []ringmodel.Set{}}
	if hubs { // switching pays only where a few elements share much
		in.Universe, m = within(3+rng.IntN(3), accepts.MaxUniverse), min(m, m/2+1)
	}
	routed := sometimes(accepts.Routes && in.Universe >= 2)
	wholeRing := often(accepts.WholeRing && routed)
	in.G = 1 + rng.IntN(8)
	if routed || hubs && often(true) {
		in.G = 1 + rng.IntN(4)
	}
	if blocks {
		in.Block = []int{2, 4, 6, 6}[rng.IntN(4)]
		in.G = in.Block * (1 + rng.IntN(2))
		if routed && hubs { // or brute force would have too many slots to try
			in.G = min(in.G, 8)
		}
		if sometimes(true) { // the last block is cut short
			in.G -= rng.IntN(in.Block)
		}
	}
	in.G = nearestG(in.G, accepts)

	sized := sometimes(accepts.Sizes) || blocks && accepts.Sizes
	pairs := routed || sometimes(in.Universe >= 2) || hubs && in.Universe >= 2 && !sometimes(true)
	left := within(max(rng.IntN(m+1), rng.IntN(m+1)), accepts.MaxCopies)
	if hubs && !sometimes(true) {
		left = within(m, accepts.MaxCopies)
	}
	for left > 0 && (accepts.MaxSets == 0 || len(in.Sets) < accepts.MaxSets) {
		elements := rng.IntN(min(in.Universe, 4) + 1)
		if pairs {
			elements = 2
		}
		set := ringmodel.Set{Elements: randomElements(rng, in, elements), Count: 1, Size: 1}
		if sometimes(true) {
			set.Count += rng.IntN(min(left, 4))
		}
		if sized {
			set.Size = randomSize(rng, in)
		}
		if parts := min(3, in.G/set.Size); often(scattered && parts > 1) {
			set.Parts = 2 + rng.IntN(parts-1)
			set.Size *= set.Parts
		}
		if routed {
			a, b := set.Elements[0], set.Elements[1]
			set.Routes = []ringmodel.Route{{Start: a, Length: b - a}, {Start: b, Length: in.Universe - b + a}}
			if rng.IntN(4) == 0 {
				set.Routes = set.Routes[rng.IntN(2):][:1]
			}
			if often(wholeRing) {
				set.Routes = []ringmodel.Route{in.WholeRing()}
			}
		}
		set.Fixed, set.Unswitched = often(fixed && existing), often(fixed && hubs)
		in.Sets, left = append(in.Sets, set), left-set.Count
	}

	if quotas {
		addQuotas(rng, in)
	}
	in.Restricted = sometimes(accepts.Restricted)
	if sometimes(accepts.MaxGroups) {
		fewest, _ := in.FewestGroups()
		in.MaxGroups = max(1, fewest+rng.IntN(2))
	}
	if sometimes(accepts.MaxElements) {
		in.MaxElements = 2 + rng.IntN(4)
	}
	if hubs {
		in.Hubs = randomElements(rng, in, min(1+rng.IntN(2), in.Universe))
		if sometimes(true) {
			in.MaxSwitched = new(rng.IntN(5))
		}
	}
	if existing {
		in.Existing = randomExisting(rng, in)
	}
	return in
}

// randomElements returns n different elements, ascending.
func randomElements(rng *rand.Rand, in *ringmodel.Instance, n int) []int {
	elements := rng.Perm(in.Universe)[:n]
	slices.Sort(elements)
	return elements
}

// randomSize returns a small size that a part may have.
func randomSize(rng *rand.Rand, in *ringmodel.Instance) int {
	if in.Block == 0 {
		return 1 + rng.IntN(min(in.G, 4))
	}
	for {
		size := 1 + rng.IntN(min(in.G, 6))
		if in.Block%size == 0 || size%in.Block == 0 {
			return size
		}
	}
}

// addQuotas adds a few quotas. Most are used at one element, as ports are, and by
// most of the sets that have it. The others are used by any sets.
func addQuotas(rng *rand.Rand, in *ringmodel.Instance) {
	for q := range 1 + rng.IntN(in.Universe+1) {
		quota := ringmodel.Quota{Capacity: 1 + rng.IntN(3)}
		if rng.IntN(25) == 0 {
			quota.Capacity = 0
		}
		odds := 2
		if rng.IntN(4) > 0 {
			quota.Element, odds = new(rng.IntN(in.Universe)), 5
		}
		in.Quotas = append(in.Quotas, quota)
		for i, set := range in.Sets {
			if (quota.Element == nil || slices.Contains(set.Elements, *quota.Element)) && rng.IntN(odds) > 0 {
				in.Sets[i].Quotas = append(in.Sets[i].Quotas, q)
			}
		}
	}
}

// randomOverrides returns other capacities for some of the quotas.
func randomOverrides(rng *rand.Rand, in *ringmodel.Instance) (overrides []ringmodel.Override) {
	for q := range in.Quotas {
		if rng.IntN(4) == 0 {
			overrides = append(overrides, ringmodel.Override{Quota: q, Capacity: rng.IntN(5)})
		}
	}
	return overrides
}

// randomExisting returns up to three groups that hold most copies of the sets in
// random places, and now and then a copy too many or an element that is idle.
// They pay no heed to the quotas.
func randomExisting(rng *rand.Rand, in *ringmodel.Instance) *ringmodel.Existing {
	existing := &ringmodel.Existing{MaxMoves: max(0, rng.IntN(5)-1), Retire: rng.IntN(2) == 0}
	groups := make([]ringmodel.Group, 1+rng.IntN(3))
	pairs := 0
	for set := range in.Sets {
		for range in.Sets[set].Count + []int{-1, 0, 0, 0, 1}[rng.IntN(5)] {
			members := ringmodel.Group{{Set: set, Count: 1}}
			if len(in.Hubs) > 0 && rng.IntN(2) == 0 {
				if hub := in.Hubs[rng.IntN(len(in.Hubs))]; in.Switchable(set, hub) {
					pairs++
					members = legsOf(set, hub)
					members[0].Pair, members[1].Pair = pairs, pairs
				}
			}
			if grown, ok := placeAtRandom(rng, in, groups, members); ok {
				groups = grown
			}
		}
	}
	for _, group := range groups {
		elements := in.Union(group)
		if rng.IntN(3) == 0 {
			elements = append(elements, randomElements(rng, in, 1)...)
			slices.Sort(elements)
		}
		existing.Groups = append(existing.Groups, ringmodel.ExistingGroup{Elements: slices.Compact(elements), Members: group, Overrides: randomOverrides(rng, in)})
	}
	return existing
}

// placeAtRandom returns the groups with each member added to one of them, on any
// route and in any free slots, or false if the group that it drew has no room.
func placeAtRandom(rng *rand.Rand, in *ringmodel.Instance, groups []ringmodel.Group, members ringmodel.Group) ([]ringmodel.Group, bool) {
	groups = slices.Clone(groups)
	for _, m := range members {
		k := rng.IntN(len(groups))
		m.Route = rng.IntN(max(1, len(in.Sets[m.Set].Routes)))
		var taken []part
		for _, other := range groups[k] {
			taken = append(taken, partsOf(in, other)...)
		}
		parts := partsOf(in, m)
		var slots []int
		for _, i := range rng.Perm(min(in.G/parts[0].size, 16)) {
			parts[0].first = i * parts[0].size
			if len(slots) < len(parts) && free(in, taken, parts[0]) {
				slots = append(slots, parts[0].first+1)
			}
		}
		if len(slots) < len(parts) {
			return nil, false
		}
		slices.Sort(slots)
		if len(slots) > 1 {
			m.Scatter = ringmodel.SlotsOf(slots...)
		} else {
			m.Slot = slots[0]
		}
		groups[k] = append(slices.Clip(groups[k]), m)
	}
	return groups, true
}
