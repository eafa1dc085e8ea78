// Package columns decides what each column of a list holds.
//
// Every column is accounted for. It is read, or it is plainly something else
// and becomes a note, or it is an error that names the setting which settles it.
// The user's word comes first, then the heading, and then the cells.
package columns

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/internal/decimal"
	"github.com/ringgroom/ringgroom/ringmodel/internal/scan"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/ringmodel/table"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/collect"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/heading"
)

// A Header is the top of a list.
type Header struct {
	Line     int
	Headings []string             // one for each column; "" for none
	Guessed  map[int]heading.Role // the roles of columns that are known by their position
	Rows     []table.Row          // the first rows below it
	Live     bool                 // whether the list is read as a ring in service
}

// A Choice is the columns of a list by what they hold. One that the list lacks
// is absent, with empty cells.
type Choice struct {
	From, To, ID, Rate, Direction Column
	Quantities                    []Column // if none, a row is one circuit
	Notes                         []Column
	Rules                         []Rule
	// Places has the columns that say where each circuit is, if the list does.
	Places map[heading.Role]Column
	// PlaceColumns are those of them that are present, in the order of their roles.
	PlaceColumns []Column
	// Status, Clockwise, Ring, Drops and OwnPorts are in the tables that ringgroom writes.
	Status, Clockwise, Ring, Drops, OwnPorts Column

	unread  []string // the headings of the other columns
	watches []watch
}

// A chooser picks columns by their roles.
type chooser struct {
	*collect.Collector
	Header
	words *heading.Lexicon
	all   []Column
}

// Choose decides which columns of a list to read, and records in c why it cannot.
func Choose(c *collect.Collector, words *heading.Lexicon, h Header) *Choice {
	h.Rows = slices.DeleteFunc(slices.Clone(h.Rows), func(r table.Row) bool { return r.IsLone() || r.IsComment() })
	ch := &chooser{Collector: c, Header: h, words: words}
	ch.describe()
	ch.obey()
	choice := &Choice{ID: absent}
	ch.choosePlaces(choice)
	ch.chooseRules(choice)
	choice.From, choice.To = ch.end(heading.From), ch.end(heading.To)
	choice.Rate = ch.rate()
	choice.Direction = ch.only(ch.with(heading.Direction), heading.Direction)
	if ids := ch.with(heading.ID); len(ids) > 0 {
		choice.ID = ids[0]
	}
	choice.Quantities = ch.quantities(choice.Rate)
	if !c.Stopped() {
		ch.account(choice)
	}
	return choice
}

// Read returns the columns that make the traffic.
func (c *Choice) Read() []Column {
	all := slices.Concat([]Column{c.From, c.To}, c.Quantities, []Column{c.Rate, c.Direction, c.ID})
	for _, rule := range c.Rules {
		all = append(all, rule.Column)
	}
	all = append(all, c.Drops)
	return slices.DeleteFunc(all, func(c Column) bool { return !c.IsPresent() })
}

// HasRates reports whether the columns give each circuit its rate.
func (c *Choice) HasRates() bool { return c.Rate.Sample != nil || c.hasServices() }

func (c *Choice) hasServices() bool {
	return c.Quantities != nil && c.Quantities[0].Role == heading.Service
}

// CountsCircuits reports whether the headings rule out that the numbers are in a unit.
func (c *Choice) CountsCircuits() bool {
	return c.Quantities == nil || c.hasServices() || c.Quantities[0].Role == heading.Count && c.Quantities[0].Heading != ""
}

// String says which columns are read, and which are not.
func (c *Choice) String() string {
	var read []string
	for _, col := range c.Read() {
		read = append(read, col.String())
	}
	text := "its columns " + collect.Enumerate(read, len(read))
	if c.unread != nil {
		text += " (not " + collect.QuoteAll(c.unread) + ")"
	}
	if c.Quantities == nil {
		text += ", one circuit a row"
	}
	return text
}

// NoteHeadings returns the headings of the notes, under which a list that is
// written with them reads back with the same notes.
func (c *Choice) NoteHeadings() (headings []string) {
	for _, col := range c.Notes {
		title := collect.Clip(col.Heading)
		if col.custom != heading.Unknown && col.custom != heading.Note {
			title = notePrefix + title
		}
		headings = append(headings, title)
	}
	return headings
}

// NotesIn returns the notes of a row.
func (c *Choice) NotesIn(row table.Row) ring.Notes {
	var room [8]string
	cells := room[:0]
	for i := range c.Notes {
		cells = append(cells, collect.Clip(shown(row, c.Notes[i].Index)))
	}
	return ring.NewNotes(cells...)
}

func (c *chooser) with(role heading.Role) []Column {
	return slices.DeleteFunc(slices.Clone(c.all), func(col Column) bool { return col.Role != role })
}

// Prefer returns the items that are good, or all if none is.
func Prefer[T any](items []T, good func(T) bool) []T {
	if !slices.ContainsFunc(items, good) {
		return items
	}
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !good(item) })
}

// only returns the one candidate for a role. Among several, the one whose
// heading is the role's own name wins.
func (c *chooser) only(candidates []Column, role heading.Role) Column {
	candidates = Prefer(candidates, func(col Column) bool { return heading.Squash(col.Heading) == role.String() })
	if len(candidates) == 0 {
		return absent
	}
	if len(candidates) > 1 {
		c.askWhich(candidates[0], candidates[1], role)
	}
	return candidates[0]
}

func (c *chooser) askWhich(a, b Column, role heading.Role) {
	c.Fault(c.Line, "columns %v and %v could both be %q; say which is", a, b, role).Flags = a.As(role) + " or " + b.As(role)
}

func (c *chooser) end(role heading.Role) Column {
	candidates := Prefer(c.with(role), func(col Column) bool { return !heading.IsVagueEnd(col.Heading) })
	if len(candidates) == 0 && c.OK() {
		c.Fault(c.Line, "no column holds just the node at the %q end of a circuit; say which does", role).Flags = fmt.Sprintf("--column %v=HEADING", role)
	}
	return c.only(candidates, role)
}

// rate returns the column of rates. One that is headed as such wins. Otherwise
// the one with the plainest names does, unless another contradicts it.
func (c *chooser) rate() Column {
	all := Prefer(c.with(heading.Rate), func(col Column) bool { return col.Sample != nil })
	isHeaded := func(col Column) bool { return heading.Is(col.Heading, heading.Rate) }
	if len(all) < 2 || slices.ContainsFunc(all, isHeaded) {
		return c.only(Prefer(all, isHeaded), heading.Rate)
	}
	best := Prefer(all, func(col Column) bool {
		return col.Sample.Mostly(func(cell string) bool { return c.words.Signal(cell).Known })
	})
	best = Prefer(best, c.spellsRates)
	for _, other := range all {
		contradicts := func(row table.Row) bool {
			a, b := c.words.Signal(best[0].In(row)), c.words.Signal(other.In(row))
			return b.Known && !heading.Agree(a.Rate, b.Rate)
		}
		if slices.ContainsFunc(c.Rows, contradicts) {
			c.askWhich(best[0], other, heading.Rate)
			break
		}
	}
	return best[0]
}

// spellsRates reports whether a column mostly has rates by their own names.
func (c *chooser) spellsRates(col Column) bool {
	return col.Sample.Mostly(func(cell string) bool {
		s := c.words.Signal(cell)
		return s.Known && (!s.Inferred || s.IsGiven())
	})
}

// quantities returns the column of each service, or the one column of quantities.
func (c *chooser) quantities(rate Column) []Column {
	if services := slices.DeleteFunc(c.with(heading.Service), func(col Column) bool { return !col.Signal.Known }); len(services) > 0 {
		c.checkServices(services, rate)
		return services
	}
	roles := []heading.Role{heading.Count, heading.Traffic}
	if c.How.Unit != "" {
		roles = []heading.Role{heading.Bandwidth, heading.Traffic, heading.Count}
	}
	for _, role := range roles {
		candidates := Prefer(c.with(role), func(col Column) bool { return !heading.IsSpeed(col.Heading) })
		switch {
		case len(candidates) == 0:
		case role == heading.Bandwidth && heading.IsSpeed(candidates[0].Heading) && len(c.with(heading.Traffic)) > 0:
		case role == heading.Count || c.How.Unit == "":
			return []Column{c.only(candidates, heading.Count)}
		default:
			if counts := c.with(heading.Count); len(counts) > 0 {
				c.Warn("with a unit, column %v is read and column %v is not; to count circuits, give no unit (--unit)", candidates[0], counts[0])
			}
			return []Column{c.only(candidates, heading.Traffic)}
		}
	}
	return nil
}

// checkServices makes sure that columns of services are the only quantities.
func (c *chooser) checkServices(services []Column, rate Column) {
	for i, s := range services {
		same := func(t Column) bool { return t.Signal.Rate == s.Signal.Rate && t.Signal.Variant == s.Signal.Variant }
		if j := slices.IndexFunc(services[:i], same); j >= 0 {
			c.Fault(c.Line, "columns %s and %s both count %v circuits; add them up, or say which is not to be read",
				scan.ColumnName(services[j].Index), scan.ColumnName(s.Index), s.Signal.Rate).Flags = services[j].As(heading.Note) + " or " + s.As(heading.Note)
		}
	}
	for _, col := range c.all {
		isRate := col.Index == rate.Index && (col.given || c.spellsRates(col) || heading.Is(col.Heading, heading.Rate))
		if (col.Role == heading.Count || isRate) && col.Sample != nil && !heading.MentionsTotal(col.Heading) {
			c.Fault(c.Line, "column %v counts one service, but there is also a column %v; keep either a column per service, or a rate and a quantity",
				services[0], col).Flags = col.As(heading.Note) + " or " + allAs(services, heading.Note)
		}
	}
}

// allAs words the flags that give some columns a role.
func allAs(columns []Column, role heading.Role) string {
	var flags []string
	for _, col := range columns[:min(len(columns), 20)] {
		flags = append(flags, col.As(role))
	}
	return strings.Join(flags, " ")
}

// RateName returns the text by which a cell of a column of rates names its rate:
// the cell, completed by the heading if it is a bare number.
func (c *Column) RateName(cell string) string {
	if decimal.IsNumber(cell) {
		return heading.Complete(cell, c.Heading)
	}
	return cell
}
