package traffic

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/internal/decimal"
	"github.com/ringgroom/ringgroom/ringmodel/internal/scan"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/heading"
)

// A column of a list is known by its heading and by its cells in the head.
type column struct {
	index  int
	title  string
	role   heading.Role
	rate   ring.Rate // for roleService
	sample []string  // the filled cells
}

// absent stands for a column that a list does not have. Its cells are all empty.
var absent = column{index: -1}

func (c column) String() string {
	if c.title == "" {
		return scan.ColumnName(c.index)
	}
	return fmt.Sprintf("%.40q", c.title)
}

// mostly reports whether at least half of the sample, which is not empty, is so.
func (c column) mostly(is func(string) bool) bool {
	n := 0
	for _, cell := range c.sample {
		if is(cell) {
			n++
		}
	}
	return n > 0 && 2*n >= len(c.sample)
}

// columns are the columns of a list that are read.
type columns struct {
	from, to, id, rate, direction column
	counts                        []column // if none, a row is one circuit
	watched                       []column // empty so far, but perhaps the quantity further down
	unread                        []string // the other headings
}

// chooseColumns decides which columns of a list to read.
func (r *reader) chooseColumns(l *list) columns {
	c := chooser{r, l.top, l.describeColumns()}
	chosen := columns{from: c.end(heading.From, "from"), to: c.end(heading.To, "to"), id: absent}
	chosen.rate = c.only(c.rates(), "rate")
	chosen.direction = c.only(c.with(heading.Direction), "direction")
	if ids := c.with(heading.ID); len(ids) > 0 {
		chosen.id = ids[0]
	}
	chosen.counts = c.quantities(chosen.rate)
	read := chosen.read()
	for _, col := range c.all {
		if col.title != "" && !slices.ContainsFunc(read, func(c column) bool { return c.index == col.index }) {
			chosen.unread = append(chosen.unread, col.title)
			if col.role == heading.Unknown && col.sample == nil && len(chosen.watched) < 5 {
				chosen.watched = append(chosen.watched, col)
			}
		}
	}
	return chosen
}

// read returns the columns that are present.
func (c columns) read() []column {
	all := slices.Concat([]column{c.from, c.to}, c.counts, []column{c.rate, c.direction, c.id})
	return slices.DeleteFunc(all, func(c column) bool { return c.index == absent.index })
}

// describeColumns gives each column the role of its heading, unless its cells
// show otherwise: "Bandwidth" may hold OC-3, and "Demand" may hold D17.
func (l *list) describeColumns() []column {
	var all []column
	for i, title := range l.headings {
		c := column{index: i, title: title}
		for _, row := range l.sample {
			if cell := row.Cell(i); cell != "" && !decimal.IsDash(cell) && !row.IsLone() && !row.IsComment() && cell != title {
				c.sample = append(c.sample, cell)
			}
		}
		if title == "" && c.sample == nil {
			continue
		}
		c.role, c.rate = heading.RoleOf(title)
		vague := c.role == heading.Unknown || c.role == heading.Traffic || c.role == heading.Bandwidth
		switch word := heading.Squash(title); {
		case c.role == heading.Rate && c.mostly(decimal.IsNumber):
			c.role = heading.Bandwidth
		case (vague || c.role == heading.Count) && c.mostly(heading.IsRate):
			c.role = heading.Rate
		case c.role == heading.Unknown && slices.Contains([]string{"service", "servicetype", "signal"}, word) && (c.sample == nil || slices.ContainsFunc(c.sample, heading.IsRate)):
			c.role = heading.Rate
		case vague && slices.Contains([]string{"demand", "circuit", "name"}, word) && c.sample != nil && !slices.ContainsFunc(c.sample, decimal.IsNumber):
			c.role = heading.ID
		case c.role == heading.Unknown && i == 0 && isCounting(c.sample):
			c.role = heading.Other // the rows' numbers
		}
		all = append(all, c)
	}
	return all
}

// A chooser picks columns by their roles.
type chooser struct {
	*reader
	line int // of the header
	all  []column
}

func (c chooser) with(role heading.Role) []column {
	return slices.DeleteFunc(slices.Clone(c.all), func(col column) bool { return col.role != role })
}

// only returns the one candidate for a role. Among several, the one whose
// heading is the role's own name wins, which gives the planner a remedy.
func (c chooser) only(candidates []column, name string) column {
	candidates = prefer(candidates, func(col column) bool { return heading.Squash(col.title) == name })
	if len(candidates) == 0 {
		return absent
	}
	if len(candidates) > 1 {
		c.Fault(c.line, "columns %v and %v could both be %q; give that heading to one of them only", candidates[0], candidates[1], name)
	}
	return candidates[0]
}

// prefer returns the items that are good, or all if none is.
func prefer[T any](items []T, good func(T) bool) []T {
	if !slices.ContainsFunc(items, good) {
		return items
	}
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !good(item) })
}

func (c chooser) end(role heading.Role, name string) column {
	candidates := prefer(c.with(role), func(col column) bool {
		return !slices.Contains([]string{"start", "end", "aid"}, heading.Squash(col.title)) // also dates, and TL1's port names
	})
	if len(candidates) == 0 {
		c.Fault(c.line, "no column holds just the node at one end of a circuit; call that column %q", name)
	}
	return c.only(candidates, name)
}

func (c chooser) rates() []column {
	return prefer(c.with(heading.Rate), func(col column) bool { return col.sample != nil })
}

// quantities returns the column of each service, or the one column of quantities.
func (c chooser) quantities(rate column) []column {
	if services := c.with(heading.Service); len(services) > 0 {
		c.checkServices(services, rate)
		return services
	}
	roles := []heading.Role{heading.Count, heading.Traffic}
	if c.How.Unit != "" {
		roles = []heading.Role{heading.Bandwidth, heading.Traffic, heading.Count}
	}
	for _, role := range roles {
		if candidates := c.with(role); len(candidates) > 0 {
			c.checkUnknownRates()
			if role == heading.Count || role == heading.Traffic && c.How.Unit == "" {
				return []column{c.only(candidates, "circuits")}
			}
			if counts := c.with(heading.Count); len(counts) > 0 {
				c.Warn("with --unit, column %v is read and column %v is not", candidates[0], counts[0])
			}
			return []column{c.only(candidates, "traffic")}
		}
	}
	c.checkNoQuantity(rate)
	return nil
}

// checkServices makes sure that columns of services are the only quantities.
func (c chooser) checkServices(services []column, rate column) {
	for i, s := range services {
		if j := slices.IndexFunc(services[:i], func(t column) bool { return t.rate == s.rate }); j >= 0 {
			c.Fault(c.line, "columns %s and %s both count %v circuits; keep one, or add them up", scan.ColumnName(services[j].index), scan.ColumnName(s.index), s.rate)
		}
	}
	for _, col := range c.all {
		switch {
		case col.sample == nil || heading.MentionsTotal(col.title):
		case col.role == heading.Count || col.index == rate.index:
			c.Fault(c.line, "column %v counts one service, but there is also a column %v; keep either a column per service, or a rate and a quantity (a sum may be headed \"total\")", services[0], col)
		case col.role == heading.Unknown && col.mostly(decimal.IsNumber) && !heading.RateLike.MatchString(col.title):
			c.Warn("column %v holds numbers, but is not read: its heading is no known rate", col)
		}
	}
	c.checkUnknownRates()
}

// checkUnknownRates refuses to pass over a column that counts some service.
func (c chooser) checkUnknownRates() {
	for _, col := range c.with(heading.Unknown) {
		if _, err := ring.ParseRate(col.title); heading.RateLike.MatchString(col.title) && col.mostly(decimal.IsNumber) && !heading.MentionsTotal(col.title) {
			c.Fault(c.line, "column %s: %v", scan.ColumnName(col.index), err)
		}
	}
}

const unheadedQuantity = `no column is headed as the quantity, but column %v holds numbers; call it "circuits" if it is the quantity, or else "note"`

// checkNoQuantity makes sure that it is safe to count one circuit a row.
func (c chooser) checkNoQuantity(rate column) {
	isPlan := slices.ContainsFunc(c.all, func(col column) bool { return strings.Contains(heading.Squash(col.title), "wavelength") })
	for _, col := range c.all {
		switch {
		case !col.mostly(decimal.IsNumber):
		case col.role == heading.Bandwidth && rate.sample == nil:
			c.Fault(c.line, "column %v holds traffic, not circuits; say how much one circuit carries with --unit, such as --unit 155 for Mbit/s on OC-3", col)
			return
		case col.role == heading.Unknown || col.role == heading.Total || !isPlan && slices.Contains([]string{"slots", "timeslots", "size"}, heading.Squash(col.title)),
			heading.Squash(col.title) == "wavelengths":
			c.Fault(c.line, unheadedQuantity, col)
			return
		}
	}
	if c.How.Unit != "" && slices.ContainsFunc(c.all, func(col column) bool { return col.sample != nil }) {
		c.Fault(c.line, "there is no column of traffic for --unit to divide; call that column \"traffic\", or leave out --unit to count one circuit a row")
	}
}
