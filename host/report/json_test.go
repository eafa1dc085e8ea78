package report

import (
	"encoding/json"
	"reflect"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// wantJSON checks that got says what encoding/json would say of value.
func wantJSON(t *testing.T, got string, value any) {
	t.Helper()
	standard, err := json.Marshal(value)
	if err != nil {
		t.Fatal(err)
	}
	var ours, theirs any
	if err := json.Unmarshal([]byte(got), &ours); err != nil {
		t.Fatalf("%v in %s", err, got)
	}
	if err := json.Unmarshal(standard, &theirs); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(theirs, ours); diff != "" {
		t.Error(diff)
	}
}

func FuzzJSON(f *testing.F) {
	for _, name := range hostile {
		f.Add(name[0])
	}
	f.Add("\xff\\\",{[:😀")
	f.Fuzz(func(t *testing.T, text string) {
		p := smallPlan(t)
		w := &p.Wavelengths[0]
		p.Algorithm, p.Ring.Nodes[0], w.ADMs[0], w.Circuits[1].ID, w.Circuits[1].From = text, text, text, text, text
		wantJSON(t, render(t, p, JSON), p)
	})
}

// The types that are encoded by hand must not gain a field unnoticed.
func TestJSONHasEveryField(t *testing.T) {
	p := smallPlan(t)
	w := &p.Wavelengths[0]
	w.Number, w.Added = 7, w.ADMs[:2]
	c := &w.Circuits[0]
	part := ring.Member{Slot: 2, Address: p.Ring.Address(2, c.Rate)}
	c.Address, c.Members, c.Switched, c.Status, c.Notes = part.Address, ring.NewMembers(part, part), 1, ring.Moved, ring.NewNotes("", "<a>")
	c.Rules, c.Drops = ring.Rules{Fixed: true, Diverse: `"a"`, Protection: ring.Unprotected}, ring.NewDrops("Spare", "\x1b")
	for _, sample := range []any{*w, *c, c.Rules, part} {
		for field, value := range reflect.ValueOf(sample).Fields() {
			if value.IsZero() {
				t.Errorf("the sample of %T leaves out %s", sample, field.Name)
			}
		}
	}
	wantJSON(t, render(t, p, JSON), p)
	member := ringmodel.Member{Set: 1, Count: 2, Slot: 3, Route: 1}
	wantJSON(t, string(appendMember(nil, member)), member)
}

func TestJSONLayout(t *testing.T) {
	p := finish(t, ring.Ring{Type: ring.UPSR, Nodes: []string{"AT&T", "B"}, Slots: 2}, ring.Wavelength{Circuits: []ring.Circuit{
		{From: "AT&T", To: "B", Slot: 1, Size: 1}, {From: "B", To: "AT&T", Slot: 2, Size: 1},
	}})
	p.Baseline = ring.Baseline{Wavelengths: 1, ADMs: 2}
	want := `{
  "format": "ringgroom.plan/1",
  "algorithm": "search",
  "seed": 1,
  "ring": {"type": "upsr", "nodes": ["AT&T", "B"], "slots": 2},
  "adms": 2,
  "lower_bound": 2,
  "optimal": true,
  "gap": 0,
  "bound_argument": "node count",
  "baseline": {"wavelengths": 1, "adms": 2},
  "wavelengths": [
    {"adms": ["AT&T", "B"], "circuits": [
      {"from": "AT&T", "to": "B", "slot": 1, "size": 1},
      {"from": "B", "to": "AT&T", "slot": 2, "size": 1}
    ]}
  ]
}
`
	if diff := cmp.Diff(want, render(t, p, JSON)); diff != "" {
		t.Error(diff)
	}
}

func TestSolutionJSON(t *testing.T) {
	plain := &ringmodel.Solution{Format: ringmodel.SolutionFormat, G: 2, Cost: 5, Groups: []ringmodel.Group{
		{{Set: 0, Count: 2}}, {{Set: 0, Count: 1}, {Set: 1, Count: 1}},
	}}
	wantJSON(t, renderSolution(t, plain, JSON), plain)
	wantAll(t, renderSolution(t, plain, JSON), "\n"+`    [{"set": 0, "count": 1}, {"set": 1, "count": 1}]`+"\n")

	routed := &ringmodel.Solution{Groups: []ringmodel.Group{{{Set: 0, Count: 1, Slot: 1}}}}
	wantAll(t, renderSolution(t, routed, JSON), `{"set": 0, "count": 1, "slot": 1, "route": 0}`)
	wantAll(t, renderSolution(t, &ringmodel.Solution{}, JSON), `"groups": []`, ringmodel.SolutionFormat)
}

func renderSolution(t *testing.T, s *ringmodel.Solution, f Format) string {
	t.Helper()
	var b strings.Builder
	if err := WriteSolution(&b, s, f); err != nil {
		t.Fatal(err)
	}
	return b.String()
}
