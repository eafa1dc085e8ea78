package ringmodel

import (
	"encoding/json"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// A field that no feature announces could be dropped unnoticed by a plugin, a
// bound or a derived instance.
func TestEveryFieldIsThePapersOrAFeature(t *testing.T) {
	papers := []string{"Universe", "G", "Limits", "Sets", "Elements", "Count"}
	// These mean nothing alone, and TestRulesAreFeaturesWhereTheyBind has the last three.
	alone := []string{"MaxSwitched", "Quotas", "Fixed", "Unswitched"}
	all := FeatureQuotas | FeatureFixed | FeatureWholeRing
	for _, part := range []func(*Instance) any{
		func(in *Instance) any { return in },
		func(in *Instance) any { return &in.Sets[0] },
	} {
		for _, field := range reflect.VisibleFields(reflect.TypeOf(part(&Instance{Sets: []Set{{}}})).Elem()) {
			if slices.Contains(papers, field.Name) || slices.Contains(alone, field.Name) {
				continue
			}
			in := &Instance{Universe: 2, Sets: []Set{{}}}
			switch value := reflect.ValueOf(part(in)).Elem().FieldByIndex(field.Index); value.Kind() {
			case reflect.Bool:
				value.SetBool(true)
			case reflect.Int:
				value.SetInt(2)
			case reflect.Slice:
				value.Set(reflect.MakeSlice(value.Type(), 1, 1))
			default:
				value.Set(reflect.New(value.Type().Elem()))
			}
			if in.Features()&^all == 0 {
				t.Errorf("%s has no feature of its own", field.Name)
			}
			all |= in.Features()
		}
	}
	if want := strings.Join(featureNames[:], ", "); all.String() != want {
		t.Errorf("the fields give %s, want %s", all, want)
	}
}

// everyFeature has four elements on a ring with the hub 3, and blocks of 4 slots.
// Set 0 has two existing copies: one is whole, and the other is switched.
func everyFeature() (*Instance, []Group) {
	both := func(a, b int) []Route { return []Route{{a, b - a}, {b, 4 - b + a}} }
	first, second := Leg{Hub: 3, End: 1}, Leg{Hub: 3, End: 2}
	in := &Instance{
		Universe: 4, G: 8, Block: 4, Hubs: []int{3}, MaxSwitched: new(2),
		Sets: []Set{
			{Elements: []int{0, 1}, Count: 2, Size: 1, Routes: both(0, 1)},
			{Elements: []int{0, 2}, Count: 1, Size: 4, Parts: 2, Routes: both(0, 2)},
		},
		Existing: &Existing{Groups: []ExistingGroup{
			{Elements: []int{0, 1, 2, 3}, Members: Group{{Set: 0, Count: 1, Slot: 1}, {Set: 0, Count: 1, Slot: 1, Route: 1, Leg: first, Pair: 7}}},
			{Elements: []int{1, 3}, Members: Group{{Set: 0, Count: 1, Slot: 2, Leg: second, Pair: 7}}},
			{Elements: []int{2}},
		}},
	}
	return in, []Group{
		slices.Clone(in.Existing.Groups[0].Members), slices.Clone(in.Existing.Groups[1].Members), {},
		{{Set: 1, Count: 1, Scatter: SlotsOf(1, 7)}},
	}
}

func TestScoreWithEveryFeature(t *testing.T) {
	for name, c := range map[string]struct {
		change func(*Instance, []Group)
		want   Score
	}{
		"as it stands": {func(*Instance, []Group) {}, Score{Cost: 9, Groups: 4, Added: 2, Switched: 1}},
		"retiring":     {func(in *Instance, _ []Group) { in.Existing.Retire = true }, Score{Cost: 7, Groups: 3, Added: 2, Switched: 1}},
		"one leg moves": {
			func(_ *Instance, g []Group) { g[1][0].Slot = 3 }, Score{Cost: 9, Groups: 4, Added: 2, Moves: 1, Switched: 1},
		},
		"both legs move": {
			func(_ *Instance, g []Group) { g[1][0].Slot, g[0][1].Slot = 3, 2 }, Score{Cost: 9, Groups: 4, Added: 2, Moves: 1, Switched: 1},
		},
		"a copy ceases": {
			func(in *Instance, g []Group) { in.Sets[0].Count, g[0], g[1] = 1, g[0][:1], nil }, Score{Cost: 9, Groups: 4, Added: 2},
		},
	} {
		in, groups := everyFeature()
		in.Existing.MaxMoves = 1
		c.change(in, groups)
		if err := in.Verify(groups); err != nil || in.Validate() != nil || in.Score(groups) != c.want {
			t.Errorf("%s: got %+v, %v, want %+v", name, in.Score(groups), err, c.want)
		}
	}
}

func TestVerifyWithEveryFeature(t *testing.T) {
	for want, change := range map[string]func(*Instance, []Group) []Group{
		"existing ones must come first": func(_ *Instance, g []Group) []Group { return g[:2] },
		"group 4 is empty":              func(_ *Instance, g []Group) []Group { return append(g, nil) },
		"1 copies have moved":           func(_ *Instance, g []Group) []Group { g[0][0].Slot = 2; return g },
		"1 slots are switched":          func(in *Instance, g []Group) []Group { in.MaxSwitched = new(0); return g },
		"do not pair up":                func(_ *Instance, g []Group) []Group { g[1] = nil; return g },
		"cannot be switched":            func(_ *Instance, g []Group) []Group { g[1][0].Leg.Hub = 2; return g },
		"a leg with end 3":              func(_ *Instance, g []Group) []Group { g[1][0].Leg.End = 3; return g },
		"each part of one copy":         func(_ *Instance, g []Group) []Group { g[3][0].Scatter = SlotsOf(1); return g },
		"not aligned":                   func(_ *Instance, g []Group) []Group { g[3][0].Scatter = SlotsOf(1, 4); return g },
		"used twice":                    func(_ *Instance, g []Group) []Group { g[3][0].Scatter = SlotsOf(3, 3); return g },
		"shares a block": func(_ *Instance, g []Group) []Group {
			g[0] = append(g[0], Member{Set: 1, Count: 1, Slot: 3})
			return g[:3]
		},
	} {
		in, groups := everyFeature()
		if err := in.Verify(change(in, groups)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestValidateWithEveryFeature(t *testing.T) {
	for want, change := range map[string]func(*Instance){
		`"hubs": element 4 is outside`:    func(in *Instance) { in.Hubs = []int{4} },
		`but no "hubs"`:                   func(in *Instance) { in.Hubs = nil },
		`"parts" is 3`:                    func(in *Instance) { in.Sets[1].Parts = 3 },
		"straddle blocks of 3":            func(in *Instance) { in.Block = 3 },
		"pair 7 is not the two legs":      func(in *Instance) { in.Existing.Groups[1].Members[0].Pair = 8 },
		`which "elements" leaves out`:     func(in *Instance) { in.Existing.Groups[1].Elements = []int{1} },
		"set index 2 is out of range":     func(in *Instance) { in.Existing.Groups[0].Members[0].Set = 2 },
		"slot 1 is used twice on span 3,": func(in *Instance) { in.Existing.Groups[0].Members[0].Route = 1 },
	} {
		in, _ := everyFeature()
		change(in)
		if err := in.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestEveryFeatureSurvivesJSON(t *testing.T) {
	in, groups := everyFeature()
	data, _ := json.Marshal(in)
	read, err := ParseInstance("a.json", data, 0)
	if diff := cmp.Diff(in, read); err != nil || diff != "" || !strings.Contains(string(data), InstanceFormat2) {
		t.Fatal(err, diff, string(data))
	}
	data, _ = json.Marshal(in.NewSolution(groups))
	s, err := ParseSolution("b.json", data)
	if err != nil || s.Format != SolutionFormat2 || s.Verify(in) != nil {
		t.Fatal(err, string(data))
	}
	s.Switched++
	if s.Verify(in) == nil {
		t.Error("a wrong figure passes")
	}
}
