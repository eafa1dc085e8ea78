// Package settings declares each setting of a plan once, in one table. The flags,
// the columns of a study, a study's hash and the overrides of verify all follow
// from that table.
//
// A setting that is not given leaves its field zero, so that the input file's own
// value stands. A field is never changed in place, so a copy of some settings may
// be given further ones without touching the original.
package settings

import (
	"cmp"
	"encoding/json"
	"fmt"
	"reflect"
	"slices"

	"github.com/ringgroom/ringgroom/host"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/flags"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// A Plan is all that settles a plan, but for its traffic.
type Plan struct {
	Spec       ring.Spec // without From, which is read from the path Live
	Live       string
	ADMs       string // a path, or the name of a sheet of Live
	Reading    ring.Reading
	Options    host.Options
	PluginDirs []string

	given []assignment // in order
}

type assignment struct{ name, text string }

// A Setting is one flag, and one column of a study.
type Setting struct {
	Name    string
	Kind    Kind
	Repeats bool // whether it may be given several times

	short string
	topic Topic
	usage string
	// forInstance is the usage where the input is an instance, or "" if only a
	// ring has the setting.
	forInstance string
	// checked is whether verify can hold a result to another value than it states.
	checked bool
	// incidental is whether the result is the same for any value.
	incidental bool
	offer      func() []string // for completion
	field
}

// A Kind is the form of a setting's value.
type Kind int

// The kinds.
const (
	Text Kind = iota
	Switch
	Whole   // a whole number
	Decimal // a number that may have a fraction
	Path
)

// A Topic is a group of settings that a command takes or leaves together.
type Topic int

// The topics.
const (
	Ring      Topic = iota // the ring and its equipment
	Change                 // from a ring in service
	Reading                // of traffic
	Solver                 // what holds for any algorithm
	Algorithm              // the choice of one
)

var titles = map[Topic]string{Ring: "Ring", Change: "A ring in service", Reading: "Reading traffic", Solver: "Solving", Algorithm: "Solving"}

// DefinesProblem reports whether the setting says what to solve, and not how.
func (s *Setting) DefinesProblem() bool { return s.topic != Solver && s.topic != Algorithm }

// All returns every setting.
func All() []Setting { return new(Plan).table() }

func (p *Plan) lookup(name string) (Setting, bool) {
	for _, s := range p.table() {
		if s.Name == name {
			return s, true
		}
	}
	return Setting{}, false
}

// Set gives a setting a value, as its flag would. Its error does not name the setting.
func (p *Plan) Set(name, text string) error {
	s, ok := p.lookup(name)
	if !ok {
		return fmt.Errorf("there is no setting %q", name)
	}
	if err := s.set(text); err != nil {
		return err
	}
	p.given = append(slices.Clip(p.given), assignment{name, text})
	return nil
}

// Given reports whether a setting has been given a value, which may be zero.
func (p *Plan) Given(name string) bool {
	return slices.ContainsFunc(p.given, func(a assignment) bool { return a.name == name })
}

// Over returns base with the settings that p was given in place of its own. Only
// an algorithm's options add up.
func (p *Plan) Over(base Plan) *Plan {
	for _, s := range base.table() {
		if value := reflect.ValueOf(s.pointer).Elem(); p.Given(s.Name) && value.Kind() != reflect.Map {
			value.SetZero()
		}
		for _, a := range p.given {
			if a.name == s.Name {
				_ = s.set(a.text) // it was accepted before
			}
		}
	}
	base.given = slices.Concat(base.given, p.given)
	return &base
}

// Fingerprint returns text that differs between any two sets of settings that
// could give different results. The caller adds the content of the files.
func (p *Plan) Fingerprint() []byte {
	settled := *p
	settled.Options.Seed = cmp.Or(p.Options.Seed, new(uint64(host.DefaultSeed)))
	values := map[string]any{}
	for _, s := range settled.table() {
		if !s.incidental {
			values[s.Name] = s.pointer
		}
		if s.topic == Ring && p.Live != "" && p.Given(s.Name) && reflect.ValueOf(s.pointer).Elem().IsZero() {
			values[s.Name] = "cleared" // which differs from leaving it to the live ring
		}
	}
	text, _ := json.Marshal(values) // which cannot fail on what the parsers accept
	return text
}

// Declare declares the flags of some topics.
func (p *Plan) Declare(fs *flags.Set, topics ...Topic) {
	p.declare(fs, func(s *Setting) bool { return slices.Contains(topics, s.topic) })
}

// DeclareAll declares all the flags of a plan.
func (p *Plan) DeclareAll(fs *flags.Set) { p.declare(fs, func(*Setting) bool { return true }) }

// DeclareNamed declares some flags under a title of the caller's.
func (p *Plan) DeclareNamed(fs *flags.Set, title string, names ...string) {
	fs.Section(title)
	for _, name := range names {
		s, _ := p.lookup(name)
		p.declareFlag(fs, s, s.usage)
	}
}

// DeclareReading declares the flags that say how a traffic file is read.
func (p *Plan) DeclareReading(fs *flags.Set) { p.Declare(fs, Reading) }

// DeclareChecked declares the flags that verify takes.
func (p *Plan) DeclareChecked(fs *flags.Set) {
	p.declare(fs, func(s *Setting) bool { return s.checked || s.topic == Reading })
}

// DeclareForInstance declares the flags that override an instance's file.
func (p *Plan) DeclareForInstance(fs *flags.Set) {
	fs.Section("Instance")
	for _, s := range p.table() {
		if s.forInstance != "" {
			p.declareFlag(fs, s, s.forInstance)
		}
	}
}

func (p *Plan) declare(fs *flags.Set, wanted func(*Setting) bool) {
	title := ""
	for _, s := range p.table() {
		if !wanted(&s) {
			continue
		}
		if title != titles[s.topic] {
			title = titles[s.topic]
			fs.Section(title)
		}
		p.declareFlag(fs, s, s.usage)
	}
}

func (p *Plan) declareFlag(fs *flags.Set, s Setting, usage string) {
	if s.Repeats {
		usage += "; may be repeated"
	}
	set := func(text string) error { return p.Set(s.Name, text) }
	if s.Kind == Switch {
		fs.BoolFunc(s.Name, usage, set)
	} else {
		fs.FuncP(s.Name, s.short, usage, set)
	}
	fs.Offer(s.Name, s.offer)
}
