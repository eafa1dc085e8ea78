package columns

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/internal/decimal"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/ringmodel/table"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/collect"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/heading"
)

const (
	maxNotes   = 64 // columns that are copied to each circuit
	maxWatches = 64
)

// A watch is a column that is not read, and is harmless only as long as its
// cells are. The first rows do not settle that.
type watch struct {
	column int
	check  func(line int, cell string) // records a fault or a remark, if the cell calls for one
}

// Watch checks the cells of a row that are not read.
func (c *Choice) Watch(row table.Row) {
	for _, w := range c.watches {
		if cell := row.Cell(w.column); cell != "" {
			w.check(row.Line, cell)
		}
	}
}

func (c *Choice) watch(col Column, check func(line int, cell string)) {
	if len(c.watches) < maxWatches {
		c.watches = append(c.watches, watch{col.Index, check})
	}
}

func isPositive(cell string) bool { return decimal.IsNumber(cell) && !decimal.IsNothing(cell) }

// account makes notes of the columns that are not read, and objects to those
// that look like a rate, a service, a unit or the quantity.
func (c *chooser) account(choice *Choice) {
	if choice.hasServices() {
		choice.Rate = absent
	}
	read := choice.Read()
	var doubtful []Column
	for _, col := range c.all {
		if slices.ContainsFunc(read, func(r Column) bool { return r.Index == col.Index }) {
			continue
		}
		if col.Heading != "" {
			choice.unread = append(choice.unread, col.Heading)
		}
		if col.Role.IsPlace() || col.Role == bookkeeping {
			continue
		}
		if col.Heading != "" && col.Role != heading.Total && !heading.MentionsTotal(col.Heading) {
			choice.Notes = append(choice.Notes, col)
		}
		if !col.given {
			doubtful = append(doubtful, col)
		}
	}
	if len(choice.Notes) > maxNotes {
		c.Warn("only the first %d of the %d other columns follow the circuits as notes; delete those that are not wanted", maxNotes, len(choice.Notes))
		choice.Notes = choice.Notes[:maxNotes]
	}
	if IsExport(c.Headings) {
		// Its notes were accounted for when the plan was made, and those that
		// have a meaning say so. Only what a user has added since can matter.
		doubtful = slices.DeleteFunc(doubtful, func(col Column) bool { return !col.Role.IsQuantity() })
	}
	for _, col := range doubtful {
		c.checkService(choice, col)
		c.checkRates(choice, col)
		c.checkUnits(choice, col)
	}
	if choice.Quantities == nil && c.OK() {
		c.checkNoQuantity(choice, doubtful)
	}
}

// checkService refuses to pass over a column that counts some service.
func (c *chooser) checkService(choice *Choice, col Column) {
	switch besideServices := choice.hasServices() && col.Role == heading.Unknown && !heading.MentionsTotal(col.Heading); {
	case col.Role == heading.Service, besideServices && heading.Counts(col.Heading):
		name := heading.RateIn(col.Heading)
		_, why := ring.ParseRate(name)
		choice.watch(col, func(_ int, cell string) {
			if isPositive(cell) {
				c.Fault(c.Line, "column %v counts circuits of an %v", col, why).Flags = collect.RateFlag(name, "RATE") + " or " + col.As(heading.Note)
			}
		})
	case col.Role == heading.Bandwidth && choice.hasServices() && heading.MentionsRate(col.Heading) && slices.ContainsFunc(col.Sample, isPositive):
		c.Fault(c.Line, "column %v holds traffic, but the other services count circuits; count its circuits too, or call it a note", col).Flags = col.As(heading.Note)
	case besideServices && col.Sample.Mostly(decimal.IsNumber):
		ifCircuits := "say of which rate (" + collect.RateFlag(col.Heading, "RATE") + ")"
		if col.Heading == "" {
			ifCircuits = "head them with their rate"
		}
		unread := collect.Remark{
			Did: "did not read %s in column " + col.InFormat() + ", whose heading is no known rate", Noun: "number",
			Remedy: "if they count circuits, " + ifCircuits + ", and if not, call them notes (" + col.As(heading.Note) + ")",
		}
		choice.watch(col, func(line int, cell string) {
			if isPositive(cell) {
				count, _ := decimal.Written(cell, cmp.Or(c.How.Decimal, decimal.Point))
				c.LeaveOut(unread, line, cell, count)
			}
		})
	}
}

// checkRates refuses to take circuits for one slot each while a column that is
// not read seems to give their rates.
func (c *chooser) checkRates(choice *Choice, col Column) {
	if choice.HasRates() || heading.NeverHeadsRates(col.Heading) || c.isSerial(col.Sample) {
		return
	}
	if heading.IsOfTheLine(col.Heading) && col.Sample.All(func(cell string) bool { return cell == col.Sample[0] && heading.MayBeLine(cell) }) {
		return
	}
	ask := func(line int, cell string) {
		c.FaultOf([2]any{"rates", col.Index}, line, "column %v is not read, but %.40q in it looks like a rate; say whether it holds the circuits' rates or notes", col, cell).
			Flags = col.As(heading.Rate) + " or " + col.As(heading.Note)
	}
	isRate := func(cell string) bool { return c.words.Signal(cell).Known }
	switch {
	case holdsTraffic(col) && (c.How.Unit != "" || choice.Quantities == nil && !c.Live): // see checkNoQuantity
	case holdsTraffic(col):
		if heading.IsSpeed(col.Heading) || c.holdsSpeeds(col) {
			ask(c.Line, col.Sample[0])
		} else if !c.Live {
			c.Warn("column %v holds traffic, but only column %v is read; to plan from it, say how much one circuit carries (%s), or else call it a note (%s)",
				col, choice.Quantities[0], asTraffic(col), col.As(heading.Note))
		}
	case col.Role == heading.Unknown && col.Sample.Mostly(heading.ResemblesRate):
		ask(c.Line, col.Sample[slices.IndexFunc(col.Sample, heading.ResemblesRate)])
	case col.Role == heading.Note && col.Sample.Mostly(isRate):
		ask(c.Line, col.Sample[slices.IndexFunc(col.Sample, isRate)])
	case col.Role == heading.Note && col.Sample.Mostly(heading.ResemblesRate):
		c.Warn("column %v mentions rates, but gives the circuits none; add a column of rates, or confirm that it holds notes (%s)", col, col.As(heading.Note))
	case col.Role == heading.Unknown && !col.Sample.Mostly(decimal.IsNumber):
		// Rates may be few, or far down. Most such columns have few different cells.
		seen := map[string]bool{}
		choice.watch(col, func(line int, cell string) {
			if len(cell) > 30 || seen[cell] || len(seen) > 1<<12 {
				return
			}
			seen[strings.Clone(cell)] = true
			if heading.IsRate(cell) && (heading.MayHeadRates(col.Heading) || col.Sample == nil || len(cell) > 2 && isRate(cell)) {
				ask(line, cell)
			}
		})
	}
}

// holdsTraffic reports whether a column has numbers in a unit such as Mbit/s.
func holdsTraffic(col Column) bool {
	return (col.Role == heading.Bandwidth || col.Role == heading.Unknown && heading.MentionsUnit(col.Heading)) && col.Sample.Mostly(decimal.IsNumber)
}

// asTraffic words the flags that plan from a column of traffic.
func asTraffic(col Column) string {
	if col.Role == heading.Bandwidth {
		return "--unit " + heading.OC3In(col.Heading)
	}
	return col.As(heading.Traffic) + " --unit " + heading.OC3In(col.Heading)
}

// holdsSpeeds reports whether all the numbers of a column are the speeds of rates.
func (c *chooser) holdsSpeeds(col Column) bool {
	return col.Sample.All(func(cell string) bool { return c.words.Signal(col.RateName(cell)).Known })
}

// checkUnits makes sure that a column of units does not bear on the quantities.
func (c *chooser) checkUnits(choice *Choice, col Column) {
	if c.Live || choice.Quantities == nil || !col.Sample.Mostly(heading.IsUnit) {
		return
	}
	isTraffic := func(other Column) bool { return other.Role == heading.Bandwidth || other.Role == heading.Traffic }
	if c.How.Unit == "" && choice.CountsCircuits() && (choice.HasRates() || slices.ContainsFunc(c.all, isTraffic)) {
		return // it is the unit of another column
	}
	first := col.Sample[0]
	if c.How.Unit == "" {
		c.Fault(c.Line, "column %v gives the traffic a unit, %.40q; say how much of it one circuit carries", col, first).Flags = "--unit " + heading.OC3In(first) + " or " + col.As(heading.Note)
	}
	choice.watch(col, func(line int, cell string) {
		if cell != first && heading.UnitOf(cell) != heading.UnitOf(first) {
			c.FaultOf("units", line, "column %v has both %.40q and %.40q; write all the traffic in one unit", col, first, cell)
		}
	})
}

// checkNoQuantity makes sure that it is safe to count one circuit a row.
func (c *chooser) checkNoQuantity(choice *Choice, doubtful []Column) {
	hasWavelength := slices.ContainsFunc(c.all, func(col Column) bool { return strings.Contains(heading.Squash(col.Heading), "wavelength") })
	var numeric []Column
	for _, col := range doubtful {
		word := heading.Squash(col.Heading)
		switch isNumbers := col.Sample.Mostly(decimal.IsNumber); {
		case holdsTraffic(col) && choice.Rate.Sample == nil && !c.Live:
			or, flags := "", asTraffic(col)
			if c.holdsSpeeds(col) {
				or, flags = ", or that each number is the speed of one circuit", flags+" or "+col.As(heading.Rate)
			}
			c.Fault(c.Line, "column %v holds traffic, not circuits; say how much one circuit carries, such as %s for an OC-3 in %s%s",
				col, heading.OC3In(col.Heading), heading.UnitOf(col.Heading), or).Flags = flags
			return
		case holdsTraffic(col): // which the rate accounts for
		case choice.Places != nil: // where a row has one place, and so is one circuit
		case col.Role == heading.Unknown && col.Sample == nil:
			choice.watch(col, func(line int, cell string) {
				if isPositive(cell) {
					c.askForQuantity(line, col)
				}
			})
		case !isNumbers:
		case col.Role == heading.Unknown, col.Role == heading.Total, word == "wavelengths",
			!hasWavelength && slices.Contains([]string{"slots", "timeslots", "size"}, word):
			numeric = append(numeric, col)
		}
	}
	switch {
	case numeric != nil:
		c.askForQuantity(c.Line, numeric...)
	case c.How.Unit != "" && len(c.Rows) > 0:
		c.Fault(c.Line, "there is no column of traffic for the unit to divide; say which it is, or give no unit to count one circuit a row").Flags = "--column traffic=HEADING or without --unit"
	}
}

func (c *chooser) askForQuantity(line int, numeric ...Column) {
	c.Fault(line, "no column is headed as the quantity, but column %v holds numbers; say whether they count circuits or are notes", numeric[0]).
		Flags = numeric[0].As(heading.Count) + " or " + allAs(numeric, heading.Note)
}
