package ringmodel_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk"
	"github.com/ringgroom/ringgroom/sdk/sdktest"
)

type (
	group  = ringmodel.Group
	limits = ringmodel.Limits
)

// plain has three copies of {0, 1} and one of {1, 3}, in groups of two.
func plain(l limits) *ringmodel.Instance {
	return &ringmodel.Instance{Universe: 4, G: 2, Limits: l, Sets: []ringmodel.Set{
		{Elements: []int{0, 1}, Count: 3, Size: 1},
		{Elements: []int{1, 3}, Count: 1, Size: 1},
	}}
}

// routed has {0, 2} of size 2 and {1, 2}, each with both routes, on a ring of four.
func routed() *ringmodel.Instance {
	return &ringmodel.Instance{Universe: 4, G: 3, Sets: []ringmodel.Set{
		{Elements: []int{0, 2}, Count: 1, Size: 2, Routes: []ringmodel.Route{{Start: 0, Length: 2}, {Start: 2, Length: 2}}},
		{Elements: []int{1, 2}, Count: 1, Size: 1, Routes: []ringmodel.Route{{Start: 1, Length: 1}, {Start: 2, Length: 3}}},
	}}
}

func copies(set, count int) ringmodel.Member { return ringmodel.Member{Set: set, Count: count} }

func at(set, slot, route int) ringmodel.Member {
	return ringmodel.Member{Set: set, Count: 1, Slot: slot, Route: route}
}

// wantError fails unless err mentions want, or is nil if want is "".
func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
		t.Errorf("got error %v, want %q", err, want)
	}
}

func TestVerify(t *testing.T) {
	two := []group{{copies(0, 2)}, {copies(0, 1), copies(1, 1)}}
	three := []group{{copies(0, 2)}, {copies(0, 1)}, {copies(1, 1)}}
	for name, c := range map[string]struct {
		in     *ringmodel.Instance
		groups []group
		want   string
	}{
		"valid":             {plain(limits{Restricted: true, MaxGroups: 2, MaxElements: 3}), two, ""},
		"loose":             {plain(limits{}), three, ""},
		"lost":              {plain(limits{}), three[:2], "set 1 is lost"},
		"doubled":           {plain(limits{}), append(three, group{copies(1, 1)}), "set 1 is doubled"},
		"overfull":          {plain(limits{}), []group{{copies(0, 3)}, {copies(1, 1)}}, "group 0 is overfull"},
		"empty":             {plain(limits{}), append(two, nil), "group 2 is empty"},
		"index":             {plain(limits{}), []group{{copies(2, 1)}}, "out of range"},
		"negative count":    {plain(limits{}), append(two, group{copies(0, 1), copies(0, -1)}), "count of -1"},
		"not restricted":    {plain(limits{Restricted: true}), three, "restricted variant allows 2"},
		"too many groups":   {plain(limits{MaxGroups: 2}), three, "the limit is 2"},
		"too many elements": {plain(limits{MaxElements: 2}), two, "group 1 has 3 elements"},
		"shared slot":       {routed(), []group{{at(0, 1, 1), at(1, 2, 0)}}, ""},
		"own slot":          {routed(), []group{{at(0, 1, 0), at(1, 3, 0)}}, ""},
		"same slot, apart":  {routed(), []group{{at(0, 1, 0)}, {at(1, 1, 0)}}, ""},
		"clash":             {routed(), []group{{at(0, 1, 0), at(1, 2, 0)}}, "used twice on span 1"},
		"clash after wrap":  {routed(), []group{{at(0, 1, 0), at(1, 1, 1)}}, "used twice on span 0"},
		"unaligned":         {routed(), []group{{at(0, 2, 0), at(1, 1, 0)}}, "not aligned"},
		"past the end":      {routed(), []group{{at(0, 3, 0), at(1, 1, 0)}}, "the slots are 1 to 3"},
		"no slot":           {routed(), []group{{at(0, 1, 0), at(1, 0, 0)}}, "the slots are 1 to 3"},
		"no route":          {routed(), []group{{at(0, 1, 2), at(1, 3, 0)}}, "no route 2"},
	} {
		t.Run(name, func(t *testing.T) { wantError(t, c.in.Verify(c.groups), c.want) })
	}
}

func TestSolutionVerifyRecountsItsClaims(t *testing.T) {
	for want, change := range map[string]func(*ringmodel.Solution){
		"":                  func(*ringmodel.Solution) {},
		"recounts to 5":     func(s *ringmodel.Solution) { s.Cost = 4 },
		"above the cost":    func(s *ringmodel.Solution) { s.LowerBound = 6 },
		`"optimal" is true`: func(s *ringmodel.Solution) { s.LowerBound = 4 },
		"overfull":          func(s *ringmodel.Solution) { s.G = 1 },
		"the limit is 1":    func(s *ringmodel.Solution) { s.MaxGroups = 1 },
	} {
		s := ringmodel.Solution{Cost: 5, Quality: ringmodel.Assess(5, 5, ""), Groups: []group{{copies(0, 2)}, {copies(0, 1), copies(1, 1)}}}
		change(&s)
		wantError(t, s.Verify(plain(limits{})), want)
	}
}

func TestFewestGroupsAgainstBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 1500 {
		in := sdktest.Random(rng, 7, sdk.Capabilities{Sizes: true, Routes: true, MaxElements: true})
		in.Restricted = true
		best, ok := sdktest.Optimum(in)
		if n, exact := in.FewestGroups(); ok && (n > best.Groups || exact && n != best.Groups) {
			t.Fatalf("%+v: got %d (exact: %t), but the fewest is %d", in, n, exact, best.Groups)
		}
	}
}

// Lemma 2, first half: padding turns either variant into the restricted one.
func TestPadKeepsTheOptimum(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 400 {
		in := sdktest.Random(rng, 7, sdk.Capabilities{Restricted: true, MaxG: 4})
		padded := in.Pad()
		want, _ := sdktest.Optimum(in)
		if got, _ := sdktest.Optimum(padded); got.Cost != want.Cost || padded.Copies()%in.G != 0 {
			t.Fatalf("%+v has optimum %d, and %+v has %d", in, want.Cost, padded, got.Cost)
		}
		groups := padded.Restrict(shuffledGroups(rng, padded))
		back := in.Unpad(groups)
		if err := in.Verify(back); err != nil || in.Cost(back) != padded.Cost(groups) {
			t.Fatalf("%+v: %v unpads to %v: %v", in, groups, back, err)
		}
	}
}

// Lemma 2, second half: any solution becomes restricted at twice the cost at most.
func TestRestrictAtMostDoubles(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for range 2000 {
		in := sdktest.Random(rng, 30, sdk.Capabilities{Sizes: true})
		groups := shuffledGroups(rng, in)
		in.Restricted = true
		cut := in.Restrict(groups)
		if err := in.Verify(cut); err != nil || !in.Sized() && in.Cost(cut) > 2*in.Cost(groups) {
			t.Fatalf("%+v: %v became %v: %v", in, groups, cut, err)
		}
	}
}

// shuffledGroups returns a random unrestricted solution.
func shuffledGroups(rng *rand.Rand, in *ringmodel.Instance) []group {
	all := sdk.Expand(in)
	rng.Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
	var parts [][]int
	room := 0
	for _, set := range all {
		if room < in.Sets[set].Size || rng.IntN(4) == 0 {
			parts, room = append(parts, nil), in.G
		}
		parts[len(parts)-1], room = append(parts[len(parts)-1], set), room-in.Sets[set].Size
	}
	return sdk.Collect(parts)
}
