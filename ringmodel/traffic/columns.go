package traffic

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// A column of a list is known by its heading and by its cells in the head.
type column struct {
	index   int
	heading string
	role    role
	rate    ring.Rate // for roleService
	sample  []string  // the filled cells
}

// absent stands for a column that a list does not have. Its cells are all empty.
var absent = column{index: -1}

func (c column) String() string {
	if c.heading == "" {
		return columnName(c.index)
	}
	return fmt.Sprintf("%.40q", c.heading)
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
	quantities                    []column // if none, a row is one circuit
	watched                       []column // empty so far, but perhaps the quantity further down
	unread                        []string // the other headings
}

// chooseColumns decides which columns of a list to read.
func (r *reader) chooseColumns(l *list) columns {
	c := chooser{r, l.top, l.describeColumns()}
	chosen := columns{from: c.end(roleFrom, "from"), to: c.end(roleTo, "to"), id: absent}
	chosen.rate = c.only(c.rates(), "rate")
	chosen.direction = c.only(c.with(roleDirection), "direction")
	if ids := c.with(roleID); len(ids) > 0 {
		chosen.id = ids[0]
	}
	chosen.quantities = c.quantities(chosen.rate)
	read := chosen.read()
	for _, col := range c.all {
		if col.heading != "" && !slices.ContainsFunc(read, func(c column) bool { return c.index == col.index }) {
			chosen.unread = append(chosen.unread, col.heading)
			if col.role == roleUnknown && col.sample == nil && len(chosen.watched) < maxExamples {
				chosen.watched = append(chosen.watched, col)
			}
		}
	}
	return chosen
}

// read returns the columns that are present.
func (c columns) read() []column {
	all := slices.Concat([]column{c.from, c.to}, c.quantities, []column{c.rate, c.direction, c.id})
	return slices.DeleteFunc(all, func(c column) bool { return c.index == absent.index })
}

// describeColumns gives each column the role of its heading, unless its cells
// show otherwise: "Bandwidth" may hold OC-3, and "Demand" may hold D17.
func (l *list) describeColumns() []column {
	var all []column
	for i, heading := range l.headings {
		c := column{index: i, heading: heading}
		for _, row := range l.sample {
			if cell := row.cell(i); cell != "" && !isDash(cell) && !row.isLone() && !row.isComment() && cell != heading {
				c.sample = append(c.sample, cell)
			}
		}
		if heading == "" && c.sample == nil {
			continue
		}
		c.role, c.rate = roleOf(heading)
		vague := c.role == roleUnknown || c.role == roleTraffic || c.role == roleBandwidth
		switch word := squash(heading); {
		case c.role == roleRate && c.mostly(isNumber):
			c.role = roleBandwidth
		case (vague || c.role == roleCount) && c.mostly(isRate):
			c.role = roleRate
		case c.role == roleUnknown && slices.Contains([]string{"service", "servicetype", "signal"}, word) && (c.sample == nil || slices.ContainsFunc(c.sample, isRate)):
			c.role = roleRate
		case vague && slices.Contains([]string{"demand", "circuit", "name"}, word) && c.sample != nil && !slices.ContainsFunc(c.sample, isNumber):
			c.role = roleID
		case c.role == roleUnknown && i == 0 && isCounting(c.sample):
			c.role = roleOther // the rows' numbers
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

func (c chooser) with(role role) []column {
	return slices.DeleteFunc(slices.Clone(c.all), func(col column) bool { return col.role != role })
}

// only returns the one candidate for a role. Among several, the one whose
// heading is the role's own name wins, which gives the planner a remedy.
func (c chooser) only(candidates []column, name string) column {
	candidates = prefer(candidates, func(col column) bool { return squash(col.heading) == name })
	if len(candidates) == 0 {
		return absent
	}
	if len(candidates) > 1 {
		c.fault(c.line, "columns %v and %v could both be %q; give that heading to one of them only", candidates[0], candidates[1], name)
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

func (c chooser) end(role role, name string) column {
	candidates := prefer(c.with(role), func(col column) bool {
		return !slices.Contains([]string{"start", "end", "aid"}, squash(col.heading)) // also dates, and TL1's port names
	})
	if len(candidates) == 0 {
		c.fault(c.line, "no column holds just the node at one end of a circuit; call that column %q", name)
	}
	return c.only(candidates, name)
}

func (c chooser) rates() []column {
	return prefer(c.with(roleRate), func(col column) bool { return col.sample != nil })
}

// quantities returns the column of each service, or the one column of quantities.
func (c chooser) quantities(rate column) []column {
	if services := c.with(roleService); len(services) > 0 {
		c.checkServices(services, rate)
		return services
	}
	roles := []role{roleCount, roleTraffic}
	if c.how.Unit != "" {
		roles = []role{roleBandwidth, roleTraffic, roleCount}
	}
	for _, role := range roles {
		if candidates := c.with(role); len(candidates) > 0 {
			c.checkUnknownRates()
			if role == roleCount || role == roleTraffic && c.how.Unit == "" {
				return []column{c.only(candidates, "circuits")}
			}
			if counts := c.with(roleCount); len(counts) > 0 {
				c.warn("with --unit, column %v is read and column %v is not", candidates[0], counts[0])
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
			c.fault(c.line, "columns %s and %s both count %v circuits; keep one, or add them up", columnName(services[j].index), columnName(s.index), s.rate)
		}
	}
	for _, col := range c.all {
		switch {
		case col.sample == nil || mentionsTotal(col.heading):
		case col.role == roleCount || col.index == rate.index:
			c.fault(c.line, "column %v counts one service, but there is also a column %v; keep either a column per service, or a rate and a quantity (a sum may be headed \"total\")", services[0], col)
		case col.role == roleUnknown && col.mostly(isNumber) && !rateLike.MatchString(col.heading):
			c.warn("column %v holds numbers, but is not read: its heading is no known rate", col)
		}
	}
	c.checkUnknownRates()
}

// checkUnknownRates refuses to pass over a column that counts some service.
func (c chooser) checkUnknownRates() {
	for _, col := range c.with(roleUnknown) {
		if _, err := ring.ParseRate(col.heading); rateLike.MatchString(col.heading) && col.mostly(isNumber) && !mentionsTotal(col.heading) {
			c.fault(c.line, "column %s: %v", columnName(col.index), err)
		}
	}
}

const unheadedQuantity = `no column is headed as the quantity, but column %v holds numbers; call it "circuits" if it is the quantity, or else "note"`

// checkNoQuantity makes sure that it is safe to count one circuit a row.
func (c chooser) checkNoQuantity(rate column) {
	isPlan := slices.ContainsFunc(c.all, func(col column) bool { return strings.Contains(squash(col.heading), "wavelength") })
	for _, col := range c.all {
		switch {
		case !col.mostly(isNumber):
		case col.role == roleBandwidth && rate.sample == nil:
			c.fault(c.line, "column %v holds traffic, not circuits; say how much one circuit carries with --unit, such as --unit 155 for Mbit/s on OC-3", col)
			return
		case col.role == roleUnknown || col.role == roleTotal || !isPlan && slices.Contains([]string{"slots", "timeslots", "size"}, squash(col.heading)),
			squash(col.heading) == "wavelengths":
			c.fault(c.line, unheadedQuantity, col)
			return
		}
	}
	if c.how.Unit != "" && slices.ContainsFunc(c.all, func(col column) bool { return col.sample != nil }) {
		c.fault(c.line, "there is no column of traffic for --unit to divide; call that column \"traffic\", or leave out --unit to count one circuit a row")
	}
}
