// Package flags adds to pflag what a person at a shell needs: every bad flag
// reported at once, a suggestion for each near miss, help in sections, and
// completion.
package flags

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/pflag"
)

// A Set is the flags of one command.
type Set struct {
	*pflag.FlagSet
	headings []heading
	required []string
	offers   map[string]func() []string // by flag
}

// A heading stands above the flags from the one at index first.
type heading struct {
	title string
	first int
}

// New returns an empty set.
func New() *Set {
	s := &Set{FlagSet: pflag.NewFlagSet("", pflag.ContinueOnError), offers: map[string]func() []string{}}
	s.SortFlags = false
	s.SetOutput(io.Discard)
	s.Section("Flags")
	return s
}

// Section puts the flags declared from now on under a title in [Set.Help].
func (s *Set) Section(title string) {
	s.headings = append(s.headings, heading{title, len(s.Names())})
}

// Require makes it a fault to leave a flag out.
func (s *Set) Require(name string) { s.required = append(s.required, name) }

// Names returns the flags' long names in the order of their declaration.
func (s *Set) Names() []string {
	var names []string
	s.VisitAll(func(f *pflag.Flag) { names = append(names, f.Name) })
	return names
}

// Read sets the flags among args and returns the rest, the operands. It goes on
// past a bad flag, and returns all the faults joined. Since an unknown flag may
// or may not take a value, the operands are then a best guess.
func (s *Set) Read(args []string) (operands []string, err error) {
	var faults []error
	for len(args) > 0 {
		switch arg := args[0]; {
		case arg == "--":
			operands, args = append(operands, args[1:]...), nil
		case arg == "-" || !strings.HasPrefix(arg, "-"):
			operands, args = append(operands, arg), args[1:]
		default:
			used, err := s.readFlag(args)
			faults, args = append(faults, err), args[used:]
		}
	}
	for _, name := range s.required {
		if !s.Changed(name) {
			faults = append(faults, fmt.Errorf("%s is missing; it has no default", Spell(name)))
		}
	}
	return operands, errors.Join(faults...)
}

// readFlag sets the flag that args start with, and returns how many it used.
// pflag stops at its first error, so it is shown one flag at a time.
func (s *Set) readFlag(args []string) (used int, err error) {
	given, _, _ := strings.Cut(args[0], "=")
	if len(given) > 2 && s.Lookup(given[1:]) != nil {
		// pflag would take -output for -o with the value "utput".
		return s.unknown(args)
	}
	used, err = 1, s.Parse(args[:1])
	if _, ok := errors.AsType[*pflag.ValueRequiredError](err); ok {
		if len(args) == 1 || s.isFlag(args[1]) {
			return 1, fmt.Errorf("%s needs a value", given)
		}
		used, err = 2, s.Parse(args[:2])
	}
	if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		return used, fmt.Errorf("%s: %w", Spell(invalid.GetFlag().Name), explain(invalid))
	}
	if err != nil {
		return s.unknown(args)
	}
	return used, nil
}

func explain(invalid *pflag.InvalidValueError) error {
	if invalid.GetFlag().Value.Type() == "bool" {
		return fmt.Errorf("%.40q is neither true nor false", invalid.GetValue())
	}
	return invalid.Unwrap()
}

func (s *Set) isFlag(arg string) bool {
	if strings.HasPrefix(arg, "--") {
		arg, _, _ = strings.Cut(arg, "=")
	}
	return s.typed(arg) != nil
}

// unknown reports the flag that args start with. It uses up the next argument
// too if the flag that was probably meant takes a value.
func (s *Set) unknown(args []string) (used int, err error) {
	given, _, attached := strings.Cut(args[0], "=")
	near := Nearest(strings.TrimLeft(given, "-"), s.Names())
	if near == "" {
		return 1, fmt.Errorf("unknown flag %.40s", given)
	}
	used = 1
	if !attached && takesValue(s.Lookup(near)) && len(args) > 1 && !s.isFlag(args[1]) {
		used = 2
	}
	return used, fmt.Errorf("unknown flag %.40s; did you mean %s?", given, Spell(near))
}

// Spell returns a flag's name as it is typed.
func Spell(name string) string {
	if len(name) == 1 {
		return "-" + name
	}
	return "--" + name
}

// SpellAll returns the names of some flags as they are typed, between commas.
func SpellAll(names []string) string {
	spelt := make([]string, len(names))
	for i, name := range names {
		spelt[i] = Spell(name)
	}
	return strings.Join(spelt, ", ")
}
