package sdktest

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk"
)

// small is the most copies that the suite gives to brute force.
const small = 8

func beyondBruteForce(in *ringmodel.Instance) bool { return in.Copies() > 2*small }

// quickToBruteForce reports whether [Optimum] answers at once.
func quickToBruteForce(in *ringmodel.Instance) bool {
	return in.Copies() <= small && (len(in.Hubs) == 0 || in.Copies() <= small/2+1)
}

// features pairs each feature with the capability that declares it.
var features = []struct {
	feature  ringmodel.Features
	declared func(*sdk.Capabilities) *bool
	// beside is the features that the instances of its check may also have,
	// as it would show little without them.
	beside ringmodel.Features
}{
	{ringmodel.FeatureRestricted, func(c *sdk.Capabilities) *bool { return &c.Restricted }, 0},
	{ringmodel.FeatureSizes, func(c *sdk.Capabilities) *bool { return &c.Sizes }, 0},
	{ringmodel.FeatureRoutes, func(c *sdk.Capabilities) *bool { return &c.Routes }, 0},
	{ringmodel.FeatureMaxGroups, func(c *sdk.Capabilities) *bool { return &c.MaxGroups }, 0},
	{ringmodel.FeatureMaxElements, func(c *sdk.Capabilities) *bool { return &c.MaxElements }, 0},
	{ringmodel.FeatureScattered, func(c *sdk.Capabilities) *bool { return &c.Scattered }, sizesAndRoutes},
	{ringmodel.FeatureBlocks, func(c *sdk.Capabilities) *bool { return &c.Blocks }, sizesAndRoutes},
	{ringmodel.FeatureExisting, func(c *sdk.Capabilities) *bool { return &c.Existing }, sizesAndRoutes},
	{ringmodel.FeatureHubs, func(c *sdk.Capabilities) *bool { return &c.Hubs }, sizesAndRoutes},
	{ringmodel.FeatureQuotas, func(c *sdk.Capabilities) *bool { return &c.Quotas }, sizesAndRoutes | existingAndHubs},
	{ringmodel.FeatureFixed, func(c *sdk.Capabilities) *bool { return &c.Fixed }, sizesAndRoutes | existingAndHubs},
	{ringmodel.FeatureWholeRing, func(c *sdk.Capabilities) *bool { return &c.WholeRing }, sizesAndRoutes | existingAndHubs},
}

const (
	sizesAndRoutes  = ringmodel.FeatureSizes | ringmodel.FeatureRoutes
	existingAndHubs = ringmodel.FeatureExisting | ringmodel.FeatureHubs
)

// only returns the capabilities less every feature but those given.
func only(c sdk.Capabilities, kept ringmodel.Features) sdk.Capabilities {
	for _, f := range features {
		if !kept.Has(f.feature) {
			*f.declared(&c) = false
		}
	}
	return c
}

// sample returns up to n instances of at most m copies that are wanted, or any if
// wanted is nil. The capabilities may allow fewer, or none.
func sample(rng *rand.Rand, n, m int, accepts sdk.Capabilities, wanted func(*ringmodel.Instance) bool) []*ringmodel.Instance {
	var instances []*ringmodel.Instance
	for tries := 0; len(instances) < n && tries < 50*n; tries++ {
		if in := Random(rng, m, accepts); takes(accepts, in) && (wanted == nil || wanted(in)) {
			instances = append(instances, in)
		}
	}
	slices.SortStableFunc(instances, func(a, b *ringmodel.Instance) int { return cmp.Compare(a.Copies(), b.Copies()) })
	return instances
}

func takes(accepts sdk.Capabilities, in *ringmodel.Instance) bool {
	return in.Validate() == nil && accepts.Refusal(in) == ""
}

// edgeCases returns the plain instances that algorithms tend to forget.
func edgeCases(accepts sdk.Capabilities) []*ringmodel.Instance {
	set := func(count int, elements ...int) ringmodel.Set {
		return ringmodel.Set{Elements: elements, Count: count, Size: 1}
	}
	var instances []*ringmodel.Instance
	add := func(universe, g int, sets ...ringmodel.Set) {
		in := &ringmodel.Instance{Universe: universe, G: nearestG(g, accepts), Sets: sets}
		if takes(accepts, in) {
			instances = append(instances, in)
		}
	}
	add(0, 2)                                                     // nothing at all
	add(3, 2)                                                     // no sets
	add(0, 2, set(3))                                             // only empty sets
	add(1, 2, set(1, 0))                                          // one set
	add(3, 1, set(2, 0, 1), set(1, 1, 2))                         // g = 1
	add(3, 8, set(1, 0, 1), set(1, 1, 2))                         // m < g
	add(3, 2, set(1, 0, 1), set(1, 1, 2), set(1, 0, 2))           // g does not divide m
	add(6, 2, set(1, 0, 1), set(1, 2, 3), set(1, 4, 5))           // nothing in common
	add(2, 2, set(1, 0, 1), set(1, 0, 1), set(1, 0, 1))           // one set, listed thrice
	add(4, 3, set(2), set(1, 0), set(2, 0, 1, 2, 3))              // nested sets
	add(1000, 2, set(1, 0, 999), set(1, 63, 64), set(1, 64, 999)) // elements past one machine word
	add(3, 1<<20, set(2, 0, 1), set(1, 1, 2))                     // a g far above m
	add(3, 4, set(101, 0, 1), set(1, 1, 2))                       // copies that fill many groups
	return instances
}

// featureCases returns instances with a feature that [Random] seldom or never
// gives: the degenerate, and some at the sizes of a real line.
func featureCases(feature ringmodel.Features, accepts sdk.Capabilities) []*ringmodel.Instance {
	type (
		instance = ringmodel.Instance
		sets     = []ringmodel.Set
	)
	set := func(count, size, parts int, elements ...int) ringmodel.Set {
		return ringmodel.Set{Elements: elements, Count: count, Size: size, Parts: parts}
	}
	existing := func(count int, elements ...int) *ringmodel.Existing {
		old := ringmodel.ExistingGroup{Elements: elements}
		if count > 0 {
			old.Members = ringmodel.Group{{Count: count, Slot: 2}}
		}
		return &ringmodel.Existing{Groups: []ringmodel.ExistingGroup{{}, old}}
	}
	return slices.DeleteFunc(append([]*instance{
		{Universe: 2, G: 64, Sets: sets{set(9, 7, 7, 0, 1)}},                                                                                   // nine that fit only if scattered
		{Universe: 2, G: 2, Block: 4, Sets: sets{set(1, 1, 0, 0, 1)}},                                                                          // a block larger than g
		{Universe: 2, G: 252, Block: 12, Sets: sets{set(60, 4, 0, 0, 1), set(1, 3, 0, 0, 1)}},                                                  // E1s with a DS1
		{Universe: 2, G: 2, Existing: &ringmodel.Existing{}, Sets: sets{set(1, 1, 0, 0, 1)}},                                                   // no existing group
		{Universe: 2, G: 2, Existing: existing(0, 0, 1)},                                                                                       // idle elements, and no sets
		{Universe: 2, G: 4, Existing: existing(3, 0, 1), Sets: sets{set(1, 1, 0, 0, 1)}},                                                       // copies that cease
		{Universe: 3, G: 48, Existing: existing(40, 0, 1), Sets: sets{set(50, 1, 0, 0, 1)}},                                                    // many that stay
		{Universe: 3, G: 4, Existing: existing(2, 0, 1), Sets: sets{set(2, 1, 0, 0, 1), set(1, 2, 0, 0, 1)}},                                   // room, but not aligned
		{Universe: 1, G: 2, Hubs: []int{0}},                                                                                                    // a hub, and no sets
		{Universe: 3, G: 2, Hubs: []int{2}, Sets: sets{set(3, 1, 0, 0, 1)}},                                                                    // a hub that no set has
		{Universe: 3, G: 2, Hubs: []int{0, 1, 2}, MaxSwitched: new(0), Sets: sets{set(1, 1, 0, 0, 1), set(1, 1, 0, 1, 2), set(1, 1, 0, 0, 2)}}, // switching would pay, but is forbidden
	}, ruleCases()...), func(in *instance) bool { return !in.Features().Has(feature) || !takes(accepts, in) })
}

// ruleCases returns the cases of [featureCases] for quotas, fixed sets and the whole ring.
func ruleCases() []*ringmodel.Instance {
	type (
		sets   = []ringmodel.Set
		quotas = []ringmodel.Quota
	)
	pair := func(count int, quotas ...int) ringmodel.Set {
		return ringmodel.Set{Elements: []int{0, 1}, Count: count, Size: 1, Quotas: quotas}
	}
	// Each group has one copy of the first set, and moving either would save two elements.
	apart := func(overrides ...ringmodel.Override) *ringmodel.Existing {
		old := ringmodel.ExistingGroup{Elements: []int{0, 1}, Members: ringmodel.Group{{Count: 1, Slot: 1}}, Overrides: overrides}
		return &ringmodel.Existing{Groups: []ringmodel.ExistingGroup{old, old}, MaxMoves: 1, Retire: true}
	}
	fixed, round, near := pair(2), pair(40), pair(40)
	fixed.Fixed, round.Routes, near.Routes = true, []ringmodel.Route{{Length: 2}}, []ringmodel.Route{{Length: 1}}
	return []*ringmodel.Instance{
		{Universe: 2, G: 2, Quotas: quotas{{}}, Sets: sets{pair(3)}},                                                      // a quota that no set names
		{Universe: 2, G: 2, Quotas: quotas{{}}, Sets: sets{pair(1, 0)}},                                                   // no capacity, so no solution
		{Universe: 2, G: 8, Quotas: quotas{{Capacity: 1}}, Sets: sets{pair(2, 0), pair(2), pair(1, 0)}},                   // sets that differ only in a quota
		{Universe: 2, G: 252, Quotas: quotas{{Capacity: 63, Element: new(0)}}, Sets: sets{pair(130, 0)}},                  // a shelf of E1 ports
		{Universe: 2, G: 4, Quotas: quotas{{}}, Existing: apart(ringmodel.Override{Capacity: 2}), Sets: sets{pair(4, 0)}}, // capacity only in the existing groups
		{Universe: 2, G: 2, Existing: apart(), Sets: sets{fixed}},                                                         // a move would pay, but is forbidden
		{Universe: 2, G: 48, Sets: sets{round, near}},                                                                     // the whole ring beside one span of it
	}
}

// nearestG returns a value near g that valid capabilities allow.
func nearestG(g int, accepts sdk.Capabilities) int {
	g = within(max(g, accepts.MinG), accepts.MaxG)
	if !accepts.PowerOfTwo {
		return g
	}
	power := 1
	for 2*power <= g || power < accepts.MinG {
		power *= 2
	}
	return power
}

// within returns n, or the limit if there is one and it is less.
func within(n, limit int) int {
	if limit > 0 {
		return min(n, limit)
	}
	return n
}

// crowd returns a plain instance of m sets, or as many as are accepted, with
// little structure: work enough to keep most algorithms busy.
func crowd(rng *rand.Rand, m int, accepts sdk.Capabilities) *ringmodel.Instance {
	in := &ringmodel.Instance{Universe: within(min(m, 40), accepts.MaxUniverse), G: nearestG(min(m/2, 8), accepts)}
	for range within(within(m, accepts.MaxSets), accepts.MaxCopies) {
		elements := rng.Perm(in.Universe)[:min(in.Universe, 2+rng.IntN(3))]
		slices.Sort(elements)
		in.Sets = append(in.Sets, ringmodel.Set{Elements: elements, Count: 1, Size: 1})
	}
	return in
}
