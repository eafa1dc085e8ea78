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
