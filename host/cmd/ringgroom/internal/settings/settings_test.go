package settings

import (
	"bytes"
	"reflect"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// samples has two values for each setting.
var samples = map[string][2]string{
	"ring": {"blsr2", "blsr4"}, "line": {"OC-48", "STM-16"}, "tributary": {"DS1", "E1"}, "g": {"4", "8"},
	"order": {"A,B", "B,A"}, "restricted": {"yes", "no"}, "max-wavelengths": {"2", "3"}, "max-nodes-per-wavelength": {"2", "3"},
	"bundle": {"VC-4", "STS-1"}, "hub": {"0", "1"}, "max-switched": {"0", "1"}, "adm-price": {"1.5", "2"},
	"ports": {"E1=63", "E1=21"}, "adms": {"a.csv", "b.csv"},
	"from": {"a.json", "b.json"}, "max-moves": {"1", "2"}, "retire": {"yes", "no"},
	"unit": {"155", "2.5"}, "both-directions": {"sum", "max"}, "column": {"from=A", "to=A"}, "rate": {"X=DS1", "X=E1"},
	"input-format": {"list", "matrix"}, "sheet": {"a", "b"}, "layer": {"a", "b"}, "encoding": {"utf-8", "gbk"}, "decimal": {"point", "comma"},
	"time-limit": {"1s", "2s"}, "seed": {"0", "2"}, "threads": {"1", "2"}, "plugin-dir": {"a", "b"},
	"algorithm": {"a", "b"}, "option": {"k=1", "k=2"},
}

// with returns settings that were given some names and values, in turn.
func with(t *testing.T, namesAndValues ...string) *Plan {
	t.Helper()
	p := new(Plan)
	for i := 0; i < len(namesAndValues); i += 2 {
		if err := p.Set(namesAndValues[i], namesAndValues[i+1]); err != nil {
			t.Fatalf("%s: %v; each setting needs samples", namesAndValues[i], err)
		}
	}
	return p
}

func TestEveryFieldIsASetting(t *testing.T) {
	others := map[string]string{
		"Spec.From":       "it is read from the path Live",
		"Spec.Explicit":   "it follows from the settings that were given",
		"Options.Began":   "it is the moment that the command started",
		"Reading.Summary": "it is a result",
	}
	p := new(Plan)
	bound := map[any]bool{}
	for _, s := range p.table() {
		bound[s.pointer] = true
	}
	var visit func(prefix string, v reflect.Value)
	visit = func(prefix string, v reflect.Value) {
		for f, value := range v.Fields() {
			name := prefix + f.Name
			switch {
			case !f.IsExported(), f.Type.Kind() == reflect.Func, others[name] != "", bound[value.Addr().Interface()]:
			case f.Anonymous, prefix == "" && f.Type.Kind() == reflect.Struct:
				visit(name+".", value)
			default:
				t.Errorf("%s is no setting; add it to the table", name)
			}
		}
	}
	visit("", reflect.ValueOf(p).Elem())
}

func TestEverySettingIsInTheFingerprint(t *testing.T) {
	none := new(Plan).Fingerprint()
	for _, s := range All() {
		first, second := with(t, s.Name, samples[s.Name][0]).Fingerprint(), with(t, s.Name, samples[s.Name][1]).Fingerprint()
		if counts := !bytes.Equal(first, none) && !bytes.Equal(first, second); counts == s.incidental {
			t.Errorf("%s: the fingerprints are\n%s\n%s", s.Name, first, second)
		}
	}
	if !bytes.Equal(with(t, "seed", "1").Fingerprint(), none) {
		t.Error("naming the default seed changes the fingerprint")
	}
	if bytes.Equal(with(t, "from", "a", "restricted", "no").Fingerprint(), with(t, "from", "a").Fingerprint()) {
		t.Error("clearing what a live ring set leaves the fingerprint as it is")
	}
}

func TestEverySettingReachesVerify(t *testing.T) {
	for _, s := range All() {
		p := with(t, s.Name, samples[s.Name][0])
		r := ring.Ring{}.With(p.Spec)
		switch {
		case s.topic == Reading:
			if p.Reading == (ring.Reading{}) || p.Reading.Over(ring.Reading{}) != p.Reading || (ring.Reading{}).Over(p.Reading) != p.Reading {
				t.Errorf("%s is lost by Reading.Over", s.Name)
			}
		case s.Name == "order", s.Name == "from", s.Name == "adms": // a plan records them as its nodes and its change
		case s.topic == Ring, s.topic == Change:
			if reflect.ValueOf(r).IsZero() {
				t.Errorf("%s has no field of its name in ring.Ring", s.Name)
			}
		}
	}
}

func TestImposingKeepsWhatWasNotGiven(t *testing.T) {
	r := ring.Ring{Type: ring.BLSR2, Nodes: []string{"Bonn", "Köln", "Ulm"}, Slots: 8, Hubs: []string{"Köln"}, MaxMoves: 5, Retire: true}
	want := r
	want.Hubs, want.MaxMoves = []string{"Bonn", "Ulm"}, 0
	r = r.With(with(t, "hub", "ULM", "hub", " bonn", "max-moves", "0").Spec)
	if !reflect.DeepEqual(r, want) {
		t.Errorf("got %+v, want %+v", r, want)
	}
}

func TestOverLeavesItsBaseAlone(t *testing.T) {
	base := with(t, "hub", "A", "option", "a=1", "option", "b=1", "retire", "yes", "g", "4")
	before := base.Fingerprint()
	got := with(t, "hub", "B", "hub", "C", "option", "b=2", "retire", "no").Over(*base)
	want := with(t, "hub", "B", "hub", "C", "option", "a=1", "option", "b=2", "g", "4")
	if diff := cmp.Diff(string(want.Fingerprint()), string(got.Fingerprint())); diff != "" {
		t.Error(diff)
	}
	if !bytes.Equal(base.Fingerprint(), before) {
		t.Error("the base has changed")
	}
}

func TestOffersAreAccepted(t *testing.T) {
	for _, s := range All() {
		if s.offer != nil {
			for _, value := range s.offer() {
				with(t, s.Name, value)
			}
		}
	}
}
