package columns

import (
	"slices"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/heading"
)

// bookkeeping is the role of a column of ringgroom's own that is neither
// traffic, a place nor a note.
const bookkeeping heading.Role = -1

// exportHeadings open every table of circuits that ringgroom has written.
var exportHeadings = []string{"id", "from", "to", "rate", "wavelength", "slot", "size", "direction"}

// IsExport reports whether a header is that of a plan's own CSV or sheet of circuits.
func IsExport(headings []string) bool {
	return len(headings) >= len(exportHeadings) && slices.EqualFunc(headings[:len(exportHeadings)], exportHeadings, strings.EqualFold)
}

// HasPlaces reports whether a header gives each circuit a wavelength, and a
// slot or an address on it.
func HasPlaces(headings []string, words *heading.Lexicon) bool {
	roles := map[heading.Role]bool{}
	for _, title := range headings[:min(len(headings), heading.MaxColumns)] {
		roles[heading.PlaceOf(title)] = true
	}
	for _, g := range words.Columns {
		roles[g.Role] = roles[g.Role] || Find(g, headings) >= 0
	}
	// "STS-1" and "VC-4" alone may as well head counts of those services.
	isOuter := (roles[heading.STS] || roles[heading.AU]) && words.Names(headings, heading.Rate)
	return roles[heading.Wavelength] && (isOuter || slices.ContainsFunc(
		[]heading.Role{heading.Slot, heading.Address, heading.VTGroup, heading.KLM, heading.K},
		func(role heading.Role) bool { return roles[role] }))
}

func (c *chooser) has(title string) bool {
	return slices.ContainsFunc(c.Headings, func(h string) bool { return strings.EqualFold(h, title) })
}

// choosePlaces finds the columns that say where circuits are, and those that
// ringgroom writes beside them.
func (c *chooser) choosePlaces(choice *Choice) {
	placed := c.Live || HasPlaces(c.Headings, c.words)
	choice.Status, choice.Clockwise, choice.Ring, choice.OwnPorts = absent, absent, absent, absent
	isOurs := placed && c.has("switched") && c.has("status")
	for i := range c.all {
		col := &c.all[i]
		word, place := heading.Squash(col.Heading), heading.Unknown
		if placed {
			place = heading.PlaceOf(col.Heading)
		}
		switch {
		case col.given:
		case word == "clockwise" && (isOurs || len(col.Sample) == 1 && strings.Contains(col.Sample[0], ",")):
			col.Role, choice.Clockwise = bookkeeping, *col
		case word == "ring" && isOurs:
			col.Role, choice.Ring = bookkeeping, *col
		case word == "status" && isOurs:
			col.Role, choice.Status = bookkeeping, *col
		case word == "ownports" && isOurs:
			col.Role, choice.OwnPorts = bookkeeping, *col
		case (word == "hub" || word == "portsatfrom" || word == "portsatto") && isOurs:
			col.Role = bookkeeping
		case place != heading.Unknown && !slices.ContainsFunc(c.with(place), func(col Column) bool { return col.given }):
			col.Role = place
		}
	}
	if !placed {
		return
	}
	choice.Places = map[heading.Role]Column{}
	for role := heading.Wavelength; role <= heading.M; role++ {
		candidates := Prefer(c.with(role), func(col Column) bool { return col.Sample != nil })
		if !c.Live || role.String() == "" {
			candidates = candidates[:min(len(candidates), 1)] // there is nothing to choose, or no way to
		}
		choice.Places[role] = c.only(candidates, role)
		if choice.Places[role].IsPresent() {
			choice.PlaceColumns = append(choice.PlaceColumns, choice.Places[role])
		}
	}
}
