package ring_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// leaves returns the fields of a struct, with those of embedded ones in their stead.
func leaves[T any]() []reflect.StructField {
	return slices.DeleteFunc(reflect.VisibleFields(reflect.TypeFor[T]()), func(f reflect.StructField) bool { return f.Anonymous })
}

// A new setting fails this test until it is given a value here, and then until it
// is inherited from a traffic file, recorded in the plan and handed to the next,
// directly and through a table.
func TestEverySettingIsInheritedAndRecorded(t *testing.T) {
	traffic := square(ring.Demand{From: "A", To: "C", Circuits: 1, Rate: rate("VC-4")})
	spec := ring.Spec{
		Type: ring.BLSR4, Line: rate("STM-4"), Tributary: rate("DS1"), Slots: 168, Order: []string{"D", "C", "B", "A"},
		Limits: ring.Limits{Restricted: true, MaxWavelengths: 5, MaxNodesPerWavelength: 3},
		Bundle: rate("VC-4"), Hubs: []string{"B"}, MaxSwitched: new(7), From: &ring.Live{}, MaxMoves: 2, Retire: true, ADMPrice: 9.5,
		Ports: []ring.Ports{{Kind: "E1", Count: 63}, {Kind: "Ethernet+STM-1", Count: 4}},
	}
	traffic.Defaults = spec
	plan := planAtRandom(t, rand.New(rand.NewPCG(1, 1)), translate(t, traffic, ring.Spec{}))
	next, read := plan.Live().Spec, new(ring.Live)
	for name, value := range plan.Settings() {
		if err := read.Set(name, value); err != nil {
			t.Error(err)
		}
	}
	if !reflect.DeepEqual(read.Spec, next) {
		t.Errorf("the settings %+v read back as %+v", next, read.Spec)
	}
	next.MaxMoves, next.Retire = plan.Ring.MaxMoves, plan.Ring.Retire // these are for one change only
	if plan.Change != nil {
		next.From = spec.From
	}
	for _, field := range leaves[ring.Spec]() {
		if field.Name == "Explicit" {
			continue // it is no setting that a user gives
		}
		want, got := reflect.ValueOf(spec).FieldByIndex(field.Index), reflect.ValueOf(next).FieldByIndex(field.Index)
		if want.IsZero() || !reflect.DeepEqual(got.Interface(), want.Interface()) {
			t.Errorf("%s was set to %v, and came back as %v", field.Name, want, got)
		}
	}
}

const liveForFields = `{"format": "ringgroom.plan/3", "adms": 7,
	"adm_ports": [{"wavelength": 2, "node": "A", "ports": [{"kind": "OC-3", "count": 1}]}],
	"ring": {"type": "blsr2", "nodes": ["A", "B", "C", "D"], "slots": 6, "line": "OC-12", "tributary": "DS3"},
	"wavelengths": [{"number": 2, "adms": ["A", "B", "C", "D"], "circuits": [
		{"id": "stays", "from": "A", "to": "B", "rate": "OC-3", "slot": 1, "size": 3, "direction": "cw"},
		{"id": "moves", "from": "B", "to": "C", "rate": "DS3", "slot": 6, "direction": "cw"},
		{"id": "drops", "from": "A", "to": "B", "rate": "DS3", "slot": 5, "drops": ["C"]},
		{"id": "ceases", "from": "C", "to": "D", "rate": "DS3", "slot": 1, "direction": "cw"}]}]}`

// planForFields states every field of a plan, and keeps each limit exactly.
const planForFields = `{"format": "ringgroom.plan/3", "algorithm": "search", "seed": 1,
	"options": {"effort": "2"}, "time_limit": 1.5, "ending": "interrupted",
	"ring": {"type": "blsr2", "nodes": ["A", "B", "C", "D"], "slots": 6, "line": "OC-12", "tributary": "DS3", "hierarchy": "sonet",
		"restricted": true, "max_wavelengths": 2, "max_nodes_per_wavelength": 3, "bundle": "STS-1",
		"hubs": ["B"], "max_switched": 2, "max_moves": 1, "retire": true, "adm_price": 10, "ports": [{"kind": "Ethernet", "count": 1}]},
	"adm_ports": [{"wavelength": 2, "node": "A", "ports": [{"kind": "OC-3", "count": 1}]}],
	"adms": 5, "lower_bound": 4, "optimal": false, "gap": 0.2, "bound_argument": "counting", "guarantee": 2, "claimed_bound": 5,
	"baseline": {"wavelengths": 1, "adms": 4},
	"change": {"adms_added": 2, "adms_removed": 1, "circuits_added": 1, "circuits_ceased": 1, "circuits_moved": 1},
	"removed": [{"wavelength": 2, "node": "D"}], "note_headings": ["customer"],
	"reading": {"format": "list"}, "warnings": ["none"],
	"wavelengths": [
	{"number": 1, "adms": ["B", "D"], "added": ["B", "D"], "circuits": [
		{"id": "new", "from": "B", "to": "D", "rate": "STS-1-2v", "slot": 1, "size": 2, "direction": "cw", "address": [1],
		 "members": [{"slot": 1, "address": [1]}, {"slot": 4, "address": [4]}], "switched": 1, "status": "added", "notes": ["Acme"]}]},
	{"number": 2, "adms": ["A", "B", "C"], "circuits": [
		{"id": "stays", "from": "A", "to": "B", "rate": "OC-3", "slot": 1, "size": 3, "direction": "cw", "address": [1],
		 "fixed": true, "diverse": "feeder", "protection": "protected"},
		{"id": "drops", "from": "A", "to": "B", "rate": "DS3", "slot": 5, "size": 1, "address": [5], "drops": ["C"]},
		{"id": "moves", "from": "B", "to": "C", "rate": "DS3", "slot": 1, "size": 1, "direction": "cw", "address": [1], "status": "moved"},
		{"id": "new", "from": "A", "to": "B", "rate": "STS-1-2v", "slot": 4, "size": 2, "direction": "cw", "address": [4],
		 "members": [{"slot": 4, "address": [4]}, {"slot": 6, "address": [6]}], "switched": 1, "status": "added", "notes": ["Acme"]}]}]}`

// unchecked are the fields that record a run or a reading, of which any value
// might be true.
var unchecked = []string{"algorithm", "seed", "options", "bound_argument", "reading", "warnings", "note_headings"}

// falsehoods has, for the fields that the usual changes do not make false, a
// value that does.
var falsehoods = map[string]any{
	"time_limit": -1, "guarantee": 0.5, "claimed_bound": 6, "adm_price": -1, "retire": false,
	"max_wavelengths": 1, "max_nodes_per_wavelength": 2, "max_switched": 1, "max_moves": 0,
	"line": "OC-3", "tributary": "OC-3", "bundle": "VC-4", "type": "upsr", "hierarchy": "sdh",
	"rate": "E3", "direction": "ccw", "status": "",
	"count": 0, "ports": []ring.Ports{{Kind: "all"}},
}

func TestVerifyCatchesAChangeToAnyField(t *testing.T) {
	traffic := square(
		ring.Demand{ID: "stays", From: "A", To: "B", Circuits: 1, Rate: rate("OC-3"), Rules: ring.Rules{Fixed: true, Diverse: "feeder"}},
		ring.Demand{ID: "drops", From: "C", To: "A", Circuits: 1, Rate: rate("DS3")},
		ring.Demand{ID: "moves", From: "B", To: "C", Circuits: 1, Rate: rate("DS3"), Direction: ring.Clockwise},
		ring.Demand{ID: "new", From: "A", To: "D", Circuits: 1, Rate: rate("STS-1-2v"), Direction: ring.Clockwise, Notes: ring.NewNotes("Acme")},
	)
	traffic.NoteHeadings = []string{"customer"}
	var document any
	if err := json.Unmarshal([]byte(planForFields), &document); err != nil {
		t.Fatal(err)
	}
	verify := func() error {
		p, err := ring.ParsePlan("plan", asJSON(document))
		if err != nil {
			return err
		}
		return errors.Join(p.Verify(traffic), p.VerifyChange(parsePlan(t, liveForFields).Live()))
	}
	if err := verify(); err != nil {
		t.Fatal(err)
	}

	var change func(path, name string, value any, set func(any))
	change = func(path, name string, value any, set func(any)) {
		var changes []any
		switch v := value.(type) {
		case map[string]any:
			for key := range v {
				// A live ring's fewest wavelengths are not known: see the next test.
				if !slices.Contains(unchecked, key) && key != "restricted" {
					change(path+"/"+key, key, v[key], func(x any) { v[key] = x })
				}
			}
		case []any:
			for i := range v {
				change(fmt.Sprint(path, "/", i), name, v[i], func(x any) { v[i] = x })
			}
			changes = []any{v[1:], append(slices.Clone(v), v[0])}
		case float64:
			changes = []any{v + 1, v - 1}
		case string:
			changes = []any{v + "?"}
		case bool:
			changes = []any{!v}
		}
		if falsehood, ok := falsehoods[name]; ok {
			changes = []any{falsehood}
		}
		for _, changed := range changes {
			set(changed)
			if verify() == nil && (path != "/wavelengths/0/number" || changed != 0.0) { // which stands for its position
				t.Errorf("%s was changed from %v to %v, and the plan still verifies", path, value, changed)
			}
			set(value)
		}
	}
	change("", "", document, nil)

	for _, fields := range [][]reflect.StructField{
		leaves[ring.Plan](), leaves[ring.Ring](), leaves[ring.Wavelength](), leaves[ring.Circuit](), leaves[ring.Member](), leaves[ring.Change](),
	} {
		for _, field := range fields {
			if name, _, _ := strings.Cut(field.Tag.Get("json"), ","); !strings.Contains(planForFields, `"`+name+`":`) {
				t.Errorf("the plan of this test lacks %s; add it, so that a change to it is tried", field.Name)
			}
		}
	}
}

func parsePlan(t *testing.T, text string) *ring.Plan {
	t.Helper()
	p, err := ring.ParsePlan("plan", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestValidateFindsWhatIsLeftUnsaid(t *testing.T) {
	traffic := square(ring.Demand{From: "A", To: "B", Circuits: 2, Rate: rate("OC-48")})
	for want, change := range map[string]func(*ring.Plan){
		"":                                  func(*ring.Plan) {},
		"restricted to the fewest":          func(p *ring.Plan) { p.Ring.Restricted = true },
		"does not state the rate of a slot": func(p *ring.Plan) { p.Ring.Tributary = ring.Rate{} },
		"lacks its address":                 func(p *ring.Plan) { p.Wavelengths[0].Circuits[0].Address = ring.Address{} },
		"the gap is stated as 0,":           func(p *ring.Plan) { p.Gap = 0 },
		"the baseline is stated":            func(p *ring.Plan) { p.Baseline = ring.Baseline{Wavelengths: 2, ADMs: 8} },
		"lists ADMs at":                     func(p *ring.Plan) { p.Wavelengths[0].ADMs, p.ADMs = []string{"A", "B", "C"}, 5 },
		"but marks":                         func(p *ring.Plan) { p.Wavelengths[0].Circuits[0].Status = ring.Added },
		"OC-48 does not fit": func(p *ring.Plan) {
			p.Ring.Line, p.Ring.Tributary, p.Ring.Hierarchy = rate("OC-3"), ring.Rate{}, ""
		},
	} {
		translation := translate(t, traffic, ring.Spec{Line: rate("OC-192")})
		p := translation.Plan(&ringmodel.Solution{Groups: singly(translation.Instance), Quality: ringmodel.Assess(4, 2, "")})
		change(p)
		if err := p.Validate(); want != "" {
			wantError(t, err, want)
		} else if err != nil {
			t.Error(err)
		}
	}
}

func TestAPlanWithoutRatesIsHeldToTheTrafficsRates(t *testing.T) {
	p := parsePlan(t, `{"format": "ringgroom.plan/1", "ring": {"type": "upsr", "nodes": ["A", "B"], "slots": 1, "line": "OC-3"},
		"adms": 2, "lower_bound": 1, "wavelengths": [{"adms": ["A", "B"], "circuits": [{"from": "A", "to": "B", "slot": 1}]}]}`)
	if err := p.Verify(square(ring.Demand{From: "A", To: "B", Circuits: 1, Rate: rate("OC-3")})); err != nil {
		t.Error(err)
	}
	wantError(t, p.Verify(square(ring.Demand{From: "A", To: "B", Circuits: 1, Rate: rate("OC-48")})), "OC-48 does not fit")
}

func TestAnADMCannotBeRemovedTwiceUnderTwoSpellings(t *testing.T) {
	p := parsePlan(t, planForFields)
	p.Removed, p.Change.ADMsRemoved = append(p.Removed, ring.ADM{Wavelength: 2, Node: "d"}), 2
	wantError(t, p.VerifyChange(parsePlan(t, liveForFields).Live()), "keeps or removes 5 ADMs, but 4 are in service")
}
