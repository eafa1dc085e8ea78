package sdk

import (
	"errors"
	"fmt"
	"math/bits"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// A Description tells the host and its users what an algorithm is.
type Description struct {
	Name      string       `json:"name"`                // as in --algorithm NAME
	Summary   string       `json:"summary"`             // one line
	Guarantee string       `json:"guarantee,omitempty"` // in words; [Result.Ratio] states it for one run
	Accepts   Capabilities `json:"accepts"`
	Options   []Option     `json:"options,omitempty"`
}

var validName = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9_.-]*$`)

// Validate returns nil if the description is well formed, and otherwise its
// faults, joined. A name is letters and digits, with any of "_.-" after the first.
func (d Description) Validate() error {
	var faults []error
	if !validName.MatchString(d.Name) {
		faults = append(faults, fmt.Errorf("the name %.40q is not letters, digits and hyphens", d.Name))
	}
	c := d.Accepts
	if min(c.MinG, c.MaxG, c.MaxSets, c.MaxCopies, c.MaxUniverse) < 0 {
		faults = append(faults, errors.New("a limit is negative"))
	}
	least := max(c.MinG, 1)
	if c.PowerOfTwo {
		least = 1 << bits.Len(uint(min(least-1, ringmodel.MaxG)))
	}
	if least > ringmodel.MaxG || c.MaxG > 0 && least > c.MaxG {
		faults = append(faults, errors.New("no g is within its limits"))
	}
	for i, o := range d.Options {
		switch err := o.check(o.Default); {
		case !validName.MatchString(o.Name):
			faults = append(faults, fmt.Errorf("the option name %.40q is not letters, digits and hyphens", o.Name))
		case slices.ContainsFunc(d.Options[:i], func(earlier Option) bool { return earlier.Name == o.Name }):
			faults = append(faults, fmt.Errorf("option %s is declared twice", o.Name))
		case !finite(o.Min) || !finite(o.Max):
			faults = append(faults, fmt.Errorf("the range of option %s is not finite", o.Name))
		case strings.ContainsFunc(fmt.Sprint(o.Default, o.Choices), func(r rune) bool { return !unicode.IsGraphic(r) }):
			faults = append(faults, fmt.Errorf("the default or a choice of option %s is not printable", o.Name))
		case err != nil:
			faults = append(faults, fmt.Errorf("the default of option %s %w", o.Name, err))
		}
	}
	return errors.Join(faults...)
}

// Capabilities say which instances an algorithm takes. The zero value takes
// every plain unrestricted instance, with any g and counted copies.
type Capabilities struct {
	// The extensions that it handles: see [ringmodel.Limits] and [ringmodel.Set].
	Restricted  bool `json:"restricted,omitempty"`
	Sizes       bool `json:"sizes,omitempty"`
	Routes      bool `json:"routes,omitempty"`
	MaxGroups   bool `json:"max_groups,omitempty"`
	MaxElements bool `json:"max_elements,omitempty"`

	// Its own limits. A number left at 0 is no limit.
	PowerOfTwo  bool `json:"power_of_two,omitempty"` // g must be one
	MinG        int  `json:"min_g,omitempty"`
	MaxG        int  `json:"max_g,omitempty"`
	MaxSets     int  `json:"max_sets,omitempty"` // not counting copies
	MaxCopies   int  `json:"max_copies,omitempty"`
	MaxUniverse int  `json:"max_universe,omitempty"`
}

// Refusal returns "" if the capabilities cover the instance. Otherwise it
// returns why not, worded to follow the algorithm's name.
func (c Capabilities) Refusal(in *ringmodel.Instance) string {
	switch {
	case c.MinG > 0 && c.MinG == c.MaxG && in.G != c.MinG:
		return fmt.Sprintf("needs g = %d, but g is %d", c.MinG, in.G)
	case in.G < c.MinG:
		return fmt.Sprintf("needs a g of at least %d, but g is %d", c.MinG, in.G)
	case c.MaxG > 0 && in.G > c.MaxG:
		return fmt.Sprintf("needs a g of at most %d, but g is %d", c.MaxG, in.G)
	case c.PowerOfTwo && in.G&(in.G-1) != 0:
		return fmt.Sprintf("needs a power of two, but g is %d", in.G)
	case !c.Sizes && in.Sized():
		return "cannot mix sizes"
	case !c.Routes && in.Routed():
		return "cannot choose routes"
	case !c.Restricted && in.Restricted:
		return "cannot solve the restricted variant"
	case !c.MaxGroups && in.MaxGroups > 0:
		return "cannot limit the number of groups"
	case !c.MaxElements && in.MaxElements > 0:
		return "cannot limit the elements of a group"
	case c.MaxSets > 0 && len(in.Sets) > c.MaxSets:
		return fmt.Sprintf("takes at most %d sets, but there are %d", c.MaxSets, len(in.Sets))
	case c.MaxCopies > 0 && in.Copies() > c.MaxCopies:
		return fmt.Sprintf("takes at most %d copies in all, but there are %d", c.MaxCopies, in.Copies())
	case c.MaxUniverse > 0 && in.Universe > c.MaxUniverse:
		return fmt.Sprintf("takes at most %d elements, but there are %d", c.MaxUniverse, in.Universe)
	}
	return ""
}
