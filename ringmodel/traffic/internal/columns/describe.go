package columns

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/internal/decimal"
	"github.com/ringgroom/ringgroom/ringmodel/internal/scan"
	"github.com/ringgroom/ringgroom/ringmodel/table"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/collect"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/heading"
)

// A Column of a list is known by its heading and by its cells in the first rows.
type Column struct {
	Index   int
	Heading string
	Role    heading.Role
	Signal  heading.Signal // of a service
	Sample  Sample

	ref    string       // what names it, and no other, in a setting
	custom heading.Role // what it would hold, but for the user's word and the other columns
	given  bool         // whether Role is the user's word
}

// absent stands for a column that a list does not have. Its cells are all empty.
var absent = Column{Index: -1}

// IsPresent reports whether the list has the column.
func (c Column) IsPresent() bool { return c.Index >= 0 }

// In returns the column's cell in a row.
func (c *Column) In(row table.Row) string { return row.Cell(c.Index) }

func (c Column) String() string {
	if c.Heading == "" {
		return scan.ColumnName(c.Index)
	}
	return fmt.Sprintf("%.40q", c.Heading)
}

// InFormat returns the column's name as part of a format for package fmt.
func (c Column) InFormat() string { return strings.ReplaceAll(c.String(), "%", "%%") }

// As words the flag that gives the column a role.
func (c Column) As(role heading.Role) string {
	return collect.Flag("--column", role.String()+"="+c.ref)
}

// A Sample is the filled cells of a column in a list's first rows.
type Sample []string

// SampleOf returns the filled cells of a column.
func SampleOf(rows []table.Row, index int) (s Sample) {
	for _, row := range rows {
		if cell := row.Cell(index); cell != "" {
			s = append(s, cell)
		}
	}
	return s
}

// Mostly reports whether at least half of the sample, which is not empty, is so.
func (s Sample) Mostly(is func(string) bool) bool {
	n := 0
	for _, cell := range s {
		if is(cell) {
			n++
		}
	}
	return n > 0 && 2*n >= len(s)
}

// All reports whether the whole sample, which is not empty, is so.
func (s Sample) All(is func(string) bool) bool {
	return s != nil && !slices.ContainsFunc(s, func(cell string) bool { return !is(cell) })
}

// IsCounting reports whether the sample counts up from 0 or from 1.
func (s Sample) IsCounting() bool {
	for i, cell := range s {
		if s[0] != "0" {
			i++
		}
		if cell != strconv.Itoa(i) {
			return false
		}
	}
	return true
}

// Find returns the index of the column that the user means, or -1: the first
// with that heading, or else the one with those letters or that number.
func Find(g heading.Given, headings []string) int {
	for _, is := range []func(i int) bool{
		func(i int) bool { return headings[i] == g.Heading },
		func(i int) bool { return g.Heads(headings[i]) },
		func(i int) bool { return g.Heads(heading.Bare(headings[i])) },
		func(i int) bool {
			return strings.EqualFold(g.Heading, scan.ColumnName(i)) || g.Heading == strconv.Itoa(i+1)
		},
	} {
		for i := range headings {
			if is(i) {
				return i
			}
		}
	}
	return -1
}

// ref returns the plainest name by which [Find] finds a column.
func ref(headings []string, index int) string {
	title := strings.Join(strings.Fields(headings[index]), " ")
	if index < heading.MaxColumns && len(title) <= 60 && strconv.CanBackquote(title) {
		for _, name := range []string{title, scan.ColumnName(index)} {
			if name != "" && Find(heading.Given{Heading: name}, headings) == index {
				return name
			}
		}
	}
	return strconv.Itoa(index + 1)
}

// Flag words the flag that gives a role to the column with an index.
func Flag(role heading.Role, headings []string, index int) string {
	return Column{ref: ref(headings, index)}.As(role)
}

// notePrefix opens the heading of a note that would otherwise have a meaning.
const notePrefix = "note: "

// describe gives each column the role of its heading, unless its cells show
// otherwise: "Bandwidth" may hold OC-3, and "Demand" may hold D17.
func (c *chooser) describe() {
	for i, title := range c.Headings {
		col := Column{Index: i}
		rows := c.Rows
		if i >= heading.MaxColumns {
			rows = rows[:min(len(rows), 2)] // so that the widest table is quick too
		}
		for _, row := range rows {
			if cell := shown(row, i); cell != "" && cell != title && !decimal.IsDash(cell) {
				col.Sample = append(col.Sample, cell)
			}
		}
		if title == "" && col.Sample == nil && c.Guessed[i] == heading.Unknown {
			continue
		}
		col.Heading, col.given = strings.CutPrefix(title, notePrefix)
		col.ref = ref(c.Headings, i)
		col.custom, col.Signal = c.words.RoleOf(col.Heading)
		col.custom = c.byCells(col)
		col.Role = col.custom
		if role := c.Guessed[i]; role != heading.Unknown {
			col.Role = role
		}
		if col.given {
			col.Role = heading.Note
		}
		c.all = append(c.all, col)
	}
}

// shown returns a cell, or the date that a sheet shows in place of its number.
func shown(row table.Row, column int) string {
	if date, ok := row.Date(column); ok {
		return date
	}
	return row.Cell(column)
}

// byCells returns the role of a column in the light of its cells.
func (c *chooser) byCells(col Column) heading.Role {
	role, word := col.custom, heading.Squash(col.Heading)
	isVague := role == heading.Unknown || role == heading.Traffic
	switch {
	case col.Sample.Mostly(decimal.IsNumber) && heading.IsSpeed(col.Heading) && (isVague || role == heading.Rate):
		return heading.Bandwidth
	case role == heading.Service && !col.Signal.Known && !slices.ContainsFunc(col.Sample, decimal.IsNumber) && col.Sample != nil:
		return heading.Unknown // as in "E1 interface type"
	case c.holdsRates(col):
		return heading.Rate
	case isVague && slices.Contains([]string{"demand", "circuit", "name"}, word) && col.Sample != nil && !slices.ContainsFunc(col.Sample, decimal.IsNumber):
		return heading.ID
	case role == heading.Unknown && col.Index == 0 && col.Sample.IsCounting():
		return heading.Note // the rows' numbers
	}
	return role
}

// holdsRates reports whether a column is one of rates, though its heading does not say so.
func (c *chooser) holdsRates(col Column) bool {
	role := col.custom
	isRate := func(cell string) bool { return heading.IsRate(cell) || c.words.Signal(cell).Known }
	switch {
	case IsExport(c.Headings) && !col.given:
		return false // its rates are all in their own column
	case role.IsQuantity() && c.How.Unit != "" && col.Sample.Mostly(func(cell string) bool { return '0' <= cell[0] && cell[0] <= '9' }):
		return false // traffic, if with its unit in each cell
	case heading.MayHeadRates(col.Heading) && (role == heading.Unknown || role == heading.Note || role.IsQuantity()):
		return role != heading.Service && !col.Sample.Mostly(decimal.IsNumber) &&
			slices.ContainsFunc(col.Sample, func(cell string) bool { return heading.MentionsRate(cell) || isRate(cell) })
	case role == heading.Unknown || role.IsQuantity() && role != heading.Service:
		return !heading.NeverHeadsRates(col.Heading) && col.Sample.Mostly(isRate) && !c.isSerial(col.Sample)
	}
	return false
}

var label = regexp.MustCompile(`^([A-Za-z]+[ -]?)(\d{1,9})$`)

// isSerial reports whether cells are labels such as T1, T2 and T3, not all of
// which are rates. They share their letters, and their numbers all differ,
// and leave no gaps unless there is just one letter.
func (c *chooser) isSerial(cells Sample) bool {
	var letters string
	var numbers []int
	for _, cell := range cells {
		match := label.FindStringSubmatch(cell)
		if match == nil || numbers != nil && match[1] != letters {
			return false
		}
		number, _ := strconv.Atoi(match[2]) // at most nine digits
		letters, numbers = match[1], append(numbers, number)
	}
	slices.Sort(numbers)
	n := len(slices.Compact(numbers))
	return n > 1 && n == len(cells) && (len(letters) == 1 || n > 2 && numbers[n-1]-numbers[0] == n-1) &&
		!cells.All(func(cell string) bool { return c.words.Signal(cell).Known })
}

// obey gives the columns the roles that the user gave them, and takes those
// roles from the others.
func (c *chooser) obey() {
	for _, g := range c.words.Columns {
		index := Find(g, c.Headings)
		i := slices.IndexFunc(c.all, func(col Column) bool { return col.Index == index })
		// One setting serves both the traffic and the ring in service, which may
		// be different tables.
		switch forOther := c.Live != g.Role.IsPlace(); {
		case i < 0 && (c.Live || forOther):
			continue
		case i < 0 && g.Role == heading.Note:
			c.Warn("there is no column %.40q to take for a note; check the spelling (--column)", g.Heading)
			continue
		case i < 0:
			c.Fault(c.Line, "there is no column %.40q to read as %q; %s", g.Heading, g.Role, c.listHeadings())
			continue
		case forOther && !g.Heads(heading.Bare(c.Headings[index])) && !g.Heads(c.Headings[index]) && (g.Role == heading.Note || g.Role.IsPlace() || len(c.with(g.Role)) > 0):
			continue // a position in the other table
		}
		for j := range c.all {
			if col := &c.all[j]; !col.given && (col.Role == g.Role || col.Role.IsQuantity() && g.Role.IsQuantity()) {
				col.Role = heading.Note
			}
		}
		c.all[i].Role, c.all[i].given = g.Role, true
	}
}

func (c *chooser) listHeadings() string {
	headings := slices.DeleteFunc(slices.Clone(c.Headings), func(title string) bool { return title == "" })
	if len(headings) == 0 {
		return "give its letter, since the list has no header"
	}
	return "the headings are " + collect.QuoteAll(headings)
}
