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

// extensions pairs each capability with the instances that call for it.
var extensions = []struct {
	name     string
	declared func(*sdk.Capabilities) *bool
	used     func(*ringmodel.Instance) bool
}{
	{"restricted", func(c *sdk.Capabilities) *bool { return &c.Restricted }, func(in *ringmodel.Instance) bool { return in.Restricted }},
	{"sizes", func(c *sdk.Capabilities) *bool { return &c.Sizes }, (*ringmodel.Instance).Sized},
	{"routes", func(c *sdk.Capabilities) *bool { return &c.Routes }, (*ringmodel.Instance).Routed},
	{"max groups", func(c *sdk.Capabilities) *bool { return &c.MaxGroups }, func(in *ringmodel.Instance) bool { return in.MaxGroups > 0 }},
	{"max elements", func(c *sdk.Capabilities) *bool { return &c.MaxElements }, func(in *ringmodel.Instance) bool { return in.MaxElements > 0 }},
}

// plain returns the capabilities less every extension.
func plain(c sdk.Capabilities) sdk.Capabilities {
	for _, e := range extensions {
		*e.declared(&c) = false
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
