package ringmodel

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// everyRule is everyFeature with ports at elements 0 and 1, a quota without an element,
// a fixed set and one that takes the whole ring. The solution keeps each quota exactly.
func everyRule() (*Instance, []Group) {
	in, groups := everyFeature()
	in.Quotas = []Quota{{Capacity: 1, Element: new(0)}, {Capacity: 1, Element: new(1)}, {Capacity: 2}}
	in.Sets[0].Quotas, in.Sets[0].Fixed = []int{0, 1, 2}, true
	in.Sets[1].Quotas, in.Sets[1].Unswitched, in.Sets[1].Routes = []int{0}, true, []Route{in.WholeRing()}
	in.Existing.Groups[0].Overrides, in.Existing.MaxMoves = []Override{{Quota: 0, Capacity: 2}}, 5
	return in, groups
}

func TestRulesAreFeaturesWhereTheyBind(t *testing.T) {
	const rules = FeatureQuotas | FeatureFixed | FeatureWholeRing
	for name, c := range map[string]struct {
		change func(*Instance)
		want   Features
	}{
		"all":               {func(*Instance) {}, rules},
		"no hubs":           {func(in *Instance) { in.Hubs = nil }, rules},
		"no moves":          {func(in *Instance) { in.Existing.MaxMoves = 0 }, rules},
		"no hubs, no moves": {func(in *Instance) { in.Hubs, in.Existing.MaxMoves = nil, 0 }, rules &^ FeatureFixed},
		"no quotas":         {func(in *Instance) { in.Quotas = nil }, rules &^ FeatureQuotas},
		"no whole ring":     {func(in *Instance) { in.Sets = in.Sets[:1] }, rules &^ FeatureWholeRing},
	} {
		in, _ := everyRule()
		if c.change(in); in.Features()&rules != c.want {
			t.Errorf("%s: got %v, want %v", name, in.Features()&rules, c.want)
		}
	}
}

func TestVerifyWithEveryRule(t *testing.T) {
	for want, change := range map[string]func(*Instance, []Group) []Group{
		"group 0 uses 2 of quota 0": func(in *Instance, g []Group) []Group { in.Existing.Groups[0].Overrides = nil; return g },
		"group 0 uses 2 of quota 2": func(in *Instance, g []Group) []Group { in.Quotas[2].Capacity = 1; return g },
		"group 1 uses 1 of quota 1": func(in *Instance, g []Group) []Group {
			in.Existing.Groups[1].Overrides = []Override{{Quota: 1}}
			return g
		},
		"set 0 is fixed, and 1 of its copies have moved": func(_ *Instance, g []Group) []Group { g[1][0].Slot = 3; return g },
		"set 1 cannot be switched":                       func(_ *Instance, g []Group) []Group { g[3][0].Leg = Leg{Hub: 3, End: 1}; return g },
		"slot 1 is used twice on span 2": func(in *Instance, g []Group) []Group {
			in.Sets = append(in.Sets, Set{Elements: []int{2, 3}, Count: 1, Size: 2, Routes: []Route{{2, 1}}})
			g[3] = append(g[3], Member{Set: 2, Count: 1, Slot: 1})
			return g
		},
	} {
		in, groups := everyRule()
		if err := in.Verify(groups); err != nil || in.Validate() != nil {
			t.Fatal(err, in.Validate())
		}
		if err := in.Verify(change(in, groups)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestValidateWithEveryRule(t *testing.T) {
	for want, change := range map[string]func(*Instance){
		`quota 2: "capacity" is -1`:           func(in *Instance) { in.Quotas[2].Capacity = -1 },
		"quota 2: element 4 is outside":       func(in *Instance) { in.Quotas[2].Element = new(4) },
		"set 1: there is no quota 3":          func(in *Instance) { in.Sets[1].Quotas = []int{3} },
		"the quotas do not ascend":            func(in *Instance) { in.Sets[1].Quotas = []int{0, 0} },
		"at element 1, which the set lacks":   func(in *Instance) { in.Sets[1].Quotas = []int{1} },
		"group 0: there is no quota 7":        func(in *Instance) { in.Existing.Groups[0].Overrides[0].Quota = 7 },
		`group 0: "capacity" is -2`:           func(in *Instance) { in.Existing.Groups[0].Overrides[0].Capacity = -2 },
		"the whole ring has no other route":   func(in *Instance) { in.Sets[1].Routes = append(in.Sets[1].Routes, Route{0, 2}) },
		"the whole ring start 0 and length 4": func(in *Instance) { in.Sets[1].Routes[0].Start = 2 },
		"set 0 cannot be switched":            func(in *Instance) { in.Sets[0].Unswitched = true },
	} {
		in, _ := everyRule()
		change(in)
		if err := in.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestALegOfTheWholeRingTakesTheWholeRing(t *testing.T) {
	in, _ := everyRule()
	leg := in.SetOf(Member{Set: 1, Leg: Leg{Hub: 3, End: 2}})
	if !slices.Equal(leg.Routes, []Route{{0, 4}}) || len(leg.Quotas) > 0 {
		t.Errorf("the leg at element 2 is %+v", leg)
	}
}

func TestGroupsPerQuota(t *testing.T) {
	in, _ := everyRule()
	in.Sets[0].Count, in.Quotas[1].Capacity = 5, 0
	fewest, exact := in.FewestGroups()
	if got := in.GroupsPerQuota(); !slices.Equal(got, []int{5, -1, 3}) || fewest != 5 || exact {
		t.Errorf("got %v and %d groups", got, fewest)
	}
}

func TestEveryRuleSurvivesJSON(t *testing.T) {
	in, groups := everyRule()
	data, _ := json.Marshal(in)
	read, err := ParseInstance("a.json", data, 0)
	if diff := cmp.Diff(in, read); err != nil || diff != "" || !strings.Contains(string(data), InstanceFormat3) {
		t.Fatal(err, diff, string(data))
	}
	data, _ = json.Marshal(in.NewSolution(groups))
	if s, err := ParseSolution("b.json", data); err != nil || s.Format != SolutionFormat3 || s.Verify(in) != nil {
		t.Fatal(err, string(data))
	}
}
