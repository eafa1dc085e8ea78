package ring

import (
	"cmp"
	"fmt"
	"iter"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// A setting is one field of a [Spec], with the field of a [Ring] that records it.
type setting struct {
	name       string // in the JSON form of a Ring
	spec, ring reflect.Value
	read       func(text string) error // sets the Spec's field, or adds to it if it is a list
	// oneChange is true of a setting that a plan does not hand on to the next.
	oneChange bool
}

// settings returns all the settings of a ring, bound to the fields of s and r, in
// the order of a Ring's fields. Whatever goes through the settings one by one
// takes them from here.
func settings(s *Spec, r *Ring) []setting {
	return []setting{
		single("type", &s.Type, &r.Type, ParseType),
		list("nodes", &s.Order, &r.Nodes),
		single("slots", &s.Slots, &r.Slots, strconv.Atoi),
		single("line", &s.Line, &r.Line, ParseRate),
		single("tributary", &s.Tributary, &r.Tributary, ParseRate),
		// No user gives the hierarchy, so a Spec has no field for it.
		single(hierarchySetting, new(Hierarchy), &r.Hierarchy, func(text string) (Hierarchy, error) { return Hierarchy(text), nil }),
		single("restricted", &s.Restricted, &r.Restricted, strconv.ParseBool),
		single("max_wavelengths", &s.MaxWavelengths, &r.MaxWavelengths, strconv.Atoi),
		single("max_nodes_per_wavelength", &s.MaxNodesPerWavelength, &r.MaxNodesPerWavelength, strconv.Atoi),
		single("bundle", &s.Bundle, &r.Bundle, ParseRate),
		list("hubs", &s.Hubs, &r.Hubs),
		single("max_switched", &s.MaxSwitched, &r.MaxSwitched, func(text string) (*int, error) {
			n, err := strconv.Atoi(text)
			return &n, err
		}),
		single("ports", &s.Ports, &r.Ports, func(text string) ([]Ports, error) {
			ports, err := ParsePorts(text)
			return append(s.Ports, ports), err
		}),
		forOneChange(single("max_moves", &s.MaxMoves, &r.MaxMoves, strconv.Atoi)),
		forOneChange(single("retire", &s.Retire, &r.Retire, strconv.ParseBool)),
		single("adm_price", &s.ADMPrice, &r.ADMPrice, func(text string) (float64, error) { return strconv.ParseFloat(text, 64) }),
	}
}

func single[T any](name string, inSpec, inRing *T, parse func(string) (T, error)) setting {
	return setting{name: name, spec: reflect.ValueOf(inSpec).Elem(), ring: reflect.ValueOf(inRing).Elem(), read: func(text string) (err error) {
		*inSpec, err = parse(text)
		return err
	}}
}

func list(name string, inSpec, inRing *[]string) setting {
	return single(name, inSpec, inRing, func(text string) ([]string, error) { return append(*inSpec, strings.Clone(text)), nil })
}

func forOneChange(s setting) setting {
	s.oneChange = true
	return s
}

// gives reports whether a Spec has a value for one of its settings.
func (s *Spec) gives(of setting) bool {
	empty := of.spec.IsZero() || of.spec.Kind() == reflect.Slice && of.spec.Len() == 0
	return !empty || slices.Contains(s.Explicit, of.name)
}

func (s *Spec) checkExplicit(f *faults) {
	for _, name := range s.Explicit {
		if !slices.ContainsFunc(settings(s, new(Ring)), func(of setting) bool { return of.name == name }) {
			f.settingf("", "a ring has no setting %.40q to be explicit about; name it as a plan's JSON does", name)
		}
	}
}

// over fills the settings that s does not give from defaults. The line and the
// slots go together, since each limits the other.
func (s Spec) over(defaults Spec) Spec {
	if s.Slots != 0 || !s.Line.IsZero() {
		defaults.Slots, defaults.Line = 0, Rate{}
	}
	s.addPorts(defaults.Ports)
	fallback := defaults.ring()
	for _, of := range settings(&s, &fallback) {
		if !s.gives(of) {
			of.spec.Set(of.ring)
		}
	}
	s.From = cmp.Or(s.From, defaults.From)
	return s
}

// addPorts adds the usual ports of other kinds to any that are given, so that a limit on
// one kind never lifts that on another.
func (s *Spec) addPorts(usual []Ports) {
	if len(s.Ports) > 0 {
		s.Ports = overPorts(s.Ports, usual)
	}
}

// ring returns a ring with the settings as they stand, unchecked.
func (s Spec) ring() (r Ring) {
	for _, of := range settings(&s, &r) {
		of.ring.Set(of.spec)
	}
	return r
}

// lastingSpec returns the settings that the ring hands on to its next plan.
func (r Ring) lastingSpec() (s Spec) {
	for _, of := range settings(&s, &r) {
		if !of.oneChange {
			of.spec.Set(of.ring)
		}
	}
	return s
}

// With returns the ring with each setting that a Spec gives in place of its own.
// That serves to hold a saved plan to other limits than those it states. Ports
// are replaced kind by kind.
func (r Ring) With(given Spec) Ring {
	if len(given.Hubs) > 0 {
		hubs := newSpeller(r.Nodes).spellAll(given.Hubs)
		given.Hubs = append(without(hubs, r.Nodes), inRingOrder(hubs, r.Nodes)...)
	}
	given.addPorts(r.Ports)
	for _, of := range settings(&given, &r) {
		if given.gives(of) {
			of.ring.Set(of.spec)
		}
	}
	return r
}

// The items of [Plan.Settings] that a [Live] holds beside its Spec.
const (
	hierarchySetting = "hierarchy"
	rateSetting      = "rate"
)

// Settings yields what a table of the plan's circuits must state as well, if it
// is to be read back as a live ring: see [Live.Set]. That is each field of the
// Ring that is not zero, under its JSON name and a list item by item, and then
// each pair of the reading's Rates, under the name "rate".
func (p *Plan) Settings() iter.Seq2[string, string] {
	return func(yield func(name, value string) bool) {
		for _, of := range settings(new(Spec), &p.Ring) {
			for _, value := range asText(of.ring) {
				if !yield(of.name, value) {
					return
				}
			}
		}
		for name, rate := range p.Reading.Rates.All() {
			if !yield(rateSetting, name+"="+rate) {
				return
			}
		}
	}
}

func asText(field reflect.Value) []string {
	if field.IsZero() {
		return nil
	}
	switch value := reflect.Indirect(field).Interface().(type) {
	case []string:
		return value
	case []Ports:
		texts := make([]string, len(value))
		for i, ports := range value {
			texts[i] = ports.String()
		}
		return texts
	case float64:
		return []string{strconv.FormatFloat(value, 'f', -1, 64)}
	default:
		return []string{fmt.Sprint(value)}
	}
}

// Set reads back one item of [Plan.Settings]. It passes over a setting that was
// for one change only, and any name that it does not know.
func (l *Live) Set(name, value string) error {
	switch name {
	case hierarchySetting:
		l.Hierarchy = Hierarchy(strings.Clone(value))
	case rateSetting:
		l.Rates = l.Rates.With(value)
	}
	for _, of := range settings(&l.Spec, new(Ring)) {
		if of.name == name && !of.oneChange {
			return of.read(value)
		}
	}
	return nil
}

// A difference is a way in which a planned ring is not the one in service.
type difference struct {
	live, planned string // what each is, such as "a blsr2"
	flags         string // that would make the planned ring the live one
}

// differences returns what makes r another ring than the live one, as far as that
// states its settings. Its slots are of the given rate.
//
// Another type, line or order of nodes means other equipment, so no ADM in service
// could be counted as staying. So do more slots than the live line has. If the
// line is not known, the stated slots stand for it.
func (l *Live) differences(r *Ring, slot Rate, names *speller) (all []difference) {
	old := Ring{Type: r.Type, Line: l.Spec.Line, Tributary: r.Tributary}
	if kind, err := ParseType(string(l.Spec.Type)); err == nil && kind != r.Type {
		return []difference{{"a " + string(kind), "a " + string(r.Type), "--ring " + string(kind)}}
	}
	most := convertSlots(l.Spec.Slots, slot, r.Tributary)
	if !old.Line.IsZero() {
		most = old.workingSlots(0, new(faults)) // 0 if it cannot tell; any fault is found elsewhere
	}
	switch {
	case !old.Line.IsZero() && !r.Line.IsZero() && old.Line.room() != r.Line.room():
		all = append(all, difference{"an " + old.Line.String() + " ring", "an " + r.Line.String() + " ring", "--line " + old.Line.String()})
	case most > 0 && r.Slots > most && (old.Line.IsZero() || r.Line.IsZero()):
		all = append(all, difference{fmt.Sprintf("one of %d slots", most), fmt.Sprintf("one of %d", r.Slots), fmt.Sprint("-g ", most)})
	}
	if order := names.spellAll(l.Spec.Order); !sameCycle(order, r.Nodes) && l.ordered(r.Type) {
		all = append(all, difference{"one that runs " + listNames(order) + " clockwise", "one that runs " + listNames(r.Nodes), "--order"})
	}
	return all
}
