package sdk

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// An Option is a setting that users give as --option NAME=VALUE.
type Option struct {
	Name    string `json:"name"`
	Summary string `json:"summary"`
	// Default is an int, a float64, a bool or a string. Its type is the option's.
	Default any `json:"default"`
	// Min and Max bound a number, unless both are 0.
	Min float64 `json:"min,omitempty"`
	Max float64 `json:"max,omitempty"`
	// Choices, if any, are the values that a string may have.
	Choices []string `json:"choices,omitempty"`
}

// Values says what the option takes, such as "a whole number from 1 to 9".
func (o Option) Values() string {
	limits := ""
	if o.bounded() {
		limits = fmt.Sprintf(" from %s to %s", decimal(o.Min), decimal(o.Max))
	}
	switch o.Default.(type) {
	case int:
		return "a whole number" + limits
	case float64:
		return "a number" + limits
	case bool:
		return "true or false"
	}
	if len(o.Choices) > 0 {
		return "one of " + strings.Join(o.Choices, ", ")
	}
	return "any text"
}

func decimal(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

func finite(x float64) bool { return math.Abs(x) < math.Inf(1) }

func (o Option) bounded() bool { return o.Min != 0 || o.Max != 0 }

// check returns what is wrong with a value, worded to follow its name.
func (o Option) check(value any) error {
	inRange := func(x float64) bool { return !o.bounded() || o.Min <= x && x <= o.Max }
	ok := true
	switch v := value.(type) {
	case int:
		ok = inRange(float64(v))
	case float64:
		ok = inRange(v) && finite(v)
	case string:
		ok = len(o.Choices) == 0 || slices.Contains(o.Choices, v)
	case bool:
	default:
		return errors.New("is not an int, a float64, a bool or a string")
	}
	if !ok {
		return fmt.Errorf("is not %s", o.Values())
	}
	return nil
}

func (o Option) parse(text string) (value any, ok bool) {
	var err error
	switch o.Default.(type) {
	case int:
		value, err = strconv.Atoi(text)
	case float64:
		value, err = strconv.ParseFloat(text, 64)
	case bool:
		value, err = strconv.ParseBool(text)
	default:
		value = strings.ToValidUTF8(text, "\uFFFD")
	}
	return value, err == nil && o.check(value) == nil
}

// ParseOptions returns a value for every declared option: the given text, read
// as the option's type, or else its default. Each unknown name and each bad
// value is a [*ringmodel.InputError], and they are joined.
func (d Description) ParseOptions(given map[string]string) (Options, error) {
	options := Options{}
	var names []string
	for _, o := range d.Options {
		options[o.Name] = o.Default
		names = append(names, o.Name)
	}
	var faults []error
	fault := func(format string, args ...any) {
		faults = append(faults, &ringmodel.InputError{Cause: fmt.Sprintf(format, args...)})
	}
	for _, name := range slices.Sorted(maps.Keys(given)) {
		switch i := slices.Index(names, name); {
		case len(names) == 0:
			fault("%s has no options; drop %.40q", d.Name, name)
		case i < 0:
			fault("%s has no option %.40q; it has %s", d.Name, name, strings.Join(names, ", "))
		default:
			value, ok := d.Options[i].parse(given[name])
			if !ok {
				fault("option %s of %s is %.40q; give %s", name, d.Name, given[name], d.Options[i].Values())
			}
			options[name] = value
		}
	}
	if len(faults) > 0 {
		return nil, errors.Join(faults...)
	}
	return options, nil
}

// Options maps option names to values. Each getter returns the zero value for
// a name that was not declared with its type.
type Options map[string]any

// Int returns the value of an int option.
func (o Options) Int(name string) int { return option[int](o, name) }

// Float returns the value of a float64 option.
func (o Options) Float(name string) float64 { return option[float64](o, name) }

// Bool returns the value of a bool option.
func (o Options) Bool(name string) bool { return option[bool](o, name) }

// String returns the value of a string option.
func (o Options) String(name string) string { return option[string](o, name) }

func option[T any](o Options, name string) T {
	v, _ := o[name].(T)
	return v
}
