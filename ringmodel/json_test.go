package ringmodel_test

import (
	"encoding/json"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"golang.org/x/text/encoding/unicode"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk"
	"github.com/ringgroom/ringgroom/sdk/sdktest"
)

const (
	head      = `{"format": "ringgroom.instance/1", "universe": 4, "g": 2, `
	plainJSON = head + `"note": [{}], "sets": [{"elements": [1, 0, 1], "count": 3, "name": "a"}, {"elements": [ 1,3 ]}]}`
)

func TestParseInstance(t *testing.T) {
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(plainJSON)
	if err != nil {
		t.Fatal(err)
	}
	for _, text := range []string{plainJSON, "\ufeff" + plainJSON + "\r\n", wide} {
		got, err := ringmodel.ParseInstance("a.json", []byte(text), 0)
		if diff := cmp.Diff(plain(limits{}), got); err != nil || diff != "" {
			t.Errorf("%q: %v\n%s", text, err, diff)
		}
	}
	if got, err := ringmodel.ParseInstance("a.json", []byte(plainJSON), 7); err != nil || got.G != 7 {
		t.Errorf("g = 7 gave %+v, %v", got, err)
	}
}

func TestParseInstanceNamesEveryFault(t *testing.T) {
	for text, wants := range map[string][]string{
		"":                                   {"a.json:1: the JSON ends early"},
		"[]":                                 {"not a JSON object"},
		`{"sets": []}`:                       {`there is no "format"`},
		`{"format": "ringgroom.instance/4"}`: {`the format is "ringgroom.instance/4"`},
		head + `"g": 3}`:                     {`"g" is given twice`, `there is no "sets"`},
		head + `"sets": []} {}`:              {"more after the instance"},
		head + "\"sets\": [\n{,}]}":          {"a.json:2: this is not valid JSON"},
		head + `"sets": [
			{"elements": [4]},
			{"elements": [null]},
			{"elements": [1], "count": 0},
			{"elements": [1], "count": 1.5},
			{"elements": [1], "size": 3},
			{"elements": [0, 1], "routes": [{"start": 0, "length": 1}]}]}`: {
			"a.json:2: set 0: element 4 is outside", `a.json:3: set 1: "elements" is not a list`, `a.json:4: set 2: "count" is 0`,
			`a.json:5: "count" is a JSON number 1.5`, "a.json:6: set 4: size 3 does not fit", "a.json:7: set 5: some sets have routes",
		},
		head + `"sets": [{"elements": [0, 1], "routes": [{"start": 1, "length": 1}]}]}`: {"start 1 and length 3"},
		head + `"sets": [{"elements": [0], "count": 2000001}]}`:                         {"limit of 2,000,000"},
		`{"format": "ringgroom.instance/1", "universe": 1000001, "sets": []}`:           {`"universe" is 1000001`, `there is no "g"`},
	} {
		_, err := ringmodel.ParseInstance("a.json", []byte(text), 0)
		for _, want := range wants {
			wantError(t, err, want)
		}
	}
}

func TestOnlySetsCountTowardsTheLimit(t *testing.T) {
	many := strings.Repeat("{},", ringmodel.MaxCopies)
	_, err := ringmodel.ParseInstance("a.json", []byte(head+`"sets": [`+many+`{}]}`), 0)
	wantError(t, err, "a.json:1: more sets than the limit")
	_, err = ringmodel.ParseInstance("a.json", []byte(head+`"sets": [{"elements": [], "note": "\"}`+many+`"}], "other": [`+many+`{}]}`), 0)
	wantError(t, err, "")
}

func TestOneMistakeIsOneFault(t *testing.T) {
	for _, universe := range []string{"null", "4.0", `"4"`, "-4"} {
		_, err := ringmodel.ParseInstance("a.json", []byte(strings.Replace(plainJSON, "4", universe, 1)), 0)
		wantError(t, err, `"universe"`)
		if err != nil && strings.Contains(err.Error(), "\n") {
			t.Errorf("a universe of %s gave:\n%v", universe, err)
		}
	}
}

func TestAMemberWithNoCountHasOneCopy(t *testing.T) {
	s, err := ringmodel.ParseSolution("s.json", []byte(`{"format": "ringgroom.solution/1", "groups": [[{"set": 0}, {"set": 1, "count": 0}]]}`))
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff([]group{{copies(0, 1), copies(1, 0)}}, s.Groups); diff != "" {
		t.Error(diff)
	}
}

func TestInstanceSurvivesJSON(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for range 300 {
		roundTrip(t, sdktest.Random(rng, 12, sdk.Capabilities{Restricted: true, Sizes: true, Routes: true, MaxGroups: true, MaxElements: true}))
	}
}

func roundTrip(t *testing.T, in *ringmodel.Instance) {
	t.Helper()
	data, err := json.Marshal(in)
	if err != nil {
		t.Fatal(err)
	}
	var again ringmodel.Instance
	if err := json.Unmarshal(data, &again); err != nil {
		t.Fatalf("%s: %v", data, err)
	}
	if diff := cmp.Diff(in, &again, cmpopts.EquateEmpty()); diff != "" {
		t.Fatal(diff)
	}
}

func FuzzParseInstance(f *testing.F) {
	f.Add([]byte(plainJSON))
	withRoutes, _ := json.Marshal(routed())
	f.Add(withRoutes)
	f.Fuzz(func(t *testing.T, data []byte) {
		if in, err := ringmodel.ParseInstance("fuzz", data, 0); err == nil {
			roundTrip(t, in)
		}
	})
}

func FuzzParseSolution(f *testing.F) {
	f.Add([]byte(`{"format": "ringgroom.solution/1", "cost": 5, "groups": [[{"set": 0, "count": 2}], [{"set": 0, "count": 1}, {"set": 1, "count": 1}]]}`))
	f.Add([]byte(`{"format": "ringgroom.solution/1", "cost": 3, "g": 3, "groups": [[{"set": 0, "count": 1, "slot": 1, "route": 1}, {"set": 1, "count": 1, "slot": 2}]]}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		s, err := ringmodel.ParseSolution("fuzz", data)
		if err != nil {
			return
		}
		for _, in := range []*ringmodel.Instance{plain(limits{}), routed()} {
			if s.Verify(in) == nil && s.Cost < 3 {
				t.Fatalf("verified a cost of %d for three elements", s.Cost)
			}
		}
	})
}
