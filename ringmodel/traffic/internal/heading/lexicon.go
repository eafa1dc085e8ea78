package heading

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/internal/decimal"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// A Lexicon is the usual words together with the user's, which come first. It
// serves one reading, and is not safe for concurrent use.
type Lexicon struct {
	// Columns are the roles that the user gave, without those that a later one replaced.
	Columns []Given

	aliases []*alias
	known   map[string]Signal // answers of [Lexicon.Signal] so far
}

// A Given is the user's word on a column.
type Given struct {
	Role    Role
	Heading string // or the column's letters, or its number from 1
}

// Heads reports whether a cell is the heading that the user gave.
func (g Given) Heads(cell string) bool {
	if cell == "" || len(cell) > 1000 {
		return false
	}
	word := Squash(g.Heading)
	return ring.FoldName(cell) == ring.FoldName(g.Heading) || word != "" && word == Squash(cell)
}

// MayBePosition reports whether the heading may as well be a column's letters or number.
func (g Given) MayBePosition() bool { return position.MatchString(g.Heading) }

var position = regexp.MustCompile(`^([A-Za-z]{1,2}|\d{1,3})$`)

// roleNames are the roles that a user can give to a column.
var roleNames = []struct {
	name string
	role Role
}{
	{"from", From}, {"to", To}, {"circuits", Count}, {"traffic", Traffic}, {"rate", Rate}, {"direction", Direction},
	{"id", ID}, {"note", Note}, {"fixed", Fixed}, {"diverse", Diverse}, {"protection", Protection},
	{"wavelength", Wavelength}, {"slot", Slot}, {"address", Address},
}

// RoleNames returns the names of the roles that a user can give to a column.
func RoleNames() (names []string) {
	for _, r := range roleNames {
		names = append(names, r.name)
	}
	return names
}

// String returns the name by which a user gives the role, or "" if there is none.
func (r Role) String() string {
	for _, named := range roleNames {
		if named.role == r {
			return named.name
		}
	}
	return ""
}

// NewLexicon returns the lexicon of a reading. It returns a
// [*ringmodel.InputError] for each bad pair in its Columns and Rates.
func NewLexicon(how ring.Reading) (*Lexicon, []error) {
	x := &Lexicon{known: map[string]Signal{}}
	const maxFaults = 20
	var faults []error
	refuse := func(format string, args ...any) {
		if len(faults) < maxFaults {
			faults = append(faults, &ringmodel.InputError{Cause: fmt.Sprintf(format, args...)})
		}
	}
	for name, heading := range how.Columns.All() {
		switch i := slices.Index(RoleNames(), strings.ToLower(name)); {
		case heading == "":
			refuse("%.40q is not ROLE=HEADING; write one such as from=Origin", name)
		case i < 0:
			refuse("unknown role %.40q of a column; use one of %s", name, strings.Join(RoleNames(), ", "))
		default:
			role := roleNames[i].role
			x.Columns = slices.DeleteFunc(x.Columns, func(g Given) bool { return g.Role == role && role != Note })
			x.Columns = append(x.Columns, Given{role, heading})
		}
	}
	for name, value := range how.Rates.All() {
		switch rate, err := ring.ParseRate(value); {
		case name == "" || value == "":
			refuse("%.40q is not NAME=RATE; write one such as 10M=VC-12-5v", name+value)
		case err != nil && !strings.EqualFold(value, NoRate):
			refuse("%v", err)
		default:
			x.addAlias(name, rate)
		}
	}
	return x, faults
}

// Given returns the user's word on the column with a role, if there is one.
func (x *Lexicon) Given(role Role) (Given, bool) {
	i := slices.IndexFunc(x.Columns, func(g Given) bool { return g.Role == role })
	if i < 0 {
		return Given{}, false
	}
	return x.Columns[i], true
}

// Names reports whether one of the first cells is a heading of a role, by the
// user's word or by custom.
func (x *Lexicon) Names(cells []string, role Role) bool {
	g, given := x.Given(role)
	return Has(cells, role) || given && slices.ContainsFunc(cells[:min(len(cells), MaxColumns)], g.Heads)
}

// RoleOf returns the role that a heading has by custom. For a [Service] it
// returns the signal too, which is not known if the heading only looks like one.
func (x *Lexicon) RoleOf(heading string) (Role, Signal) {
	if heading == "" || len(heading) > 100 {
		return Unknown, Signal{}
	}
	if s, ok := x.aliased(heading); ok {
		return Service, s
	}
	if decimal.IsNumber(heading) {
		return Unknown, Signal{}
	}
	role, bare := lookUp(meanings, heading), Bare(heading)
	whole, outside := x.Signal(heading), x.Signal(bare)
	switch {
	case outside.Known && bare != heading && MentionsUnit(heading):
		return Bandwidth, Signal{} // as in "GbE (Mbit/s)"
	case outside.Known && !whole.Known:
		return Service, outside // as in "E1 (2027)"
	case !outside.Known && (role == Traffic || role == Rate || role == Bandwidth) && unit.MatchString(heading):
		return Bandwidth, Signal{}
	case whole.Known:
		return Service, whole
	}
	if (role == Unknown || role.IsQuantity()) && MentionsRate(heading) && !MentionsTotal(heading) {
		return Service, Signal{}
	}
	return role, Signal{}
}
