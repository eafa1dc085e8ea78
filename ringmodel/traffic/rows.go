package traffic

import (
	"iter"
	"slices"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/internal/decimal"
	"github.com/ringgroom/ringgroom/ringmodel/internal/scan"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/ringmodel/table"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/collect"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/heading"
)

// A bodyReader holds what lists and matrices have in common: their numbers, and
// the rows around them. A caption there that names a rate gives it to the
// traffic that follows, and one that names a unit must be heeded.
type bodyReader struct {
	*reader
	table   *grid
	numbers table.Numbers

	hasRates       bool // whether the columns give rates, so that no caption does
	countsCircuits bool // whether the headings rule out a unit

	caption heading.Signal // the rate of the latest caption
	unrated bool           // whether there has been traffic without a rate
}

// newBodyReader returns a reader of the quantities in some columns, from a line on.
func (r *reader) newBodyReader(t *grid, from int, holds func(column int) bool) *bodyReader {
	return &bodyReader{reader: r, table: t, numbers: table.Numbers{Table: t.Table, From: from, Holds: holds, Mark: r.How.Decimal}}
}

// rows yields the rows from a line on, but for comments. It accounts for the
// rows above the header, which starts on line top.
func (b *bodyReader) rows(top, from int) iter.Seq[table.Row] {
	return func(yield func(table.Row) bool) {
		b.readSheetName()
		for row, err := range b.table.Rows() {
			switch comment := row.IsComment(); {
			case err != nil:
				b.Fail(err)
			case row.Line >= top && row.Line < from:
			case comment && row.IsLone():
				b.readCaption(row.Line, captionOf(row), heading.IsUnit)
			case comment || row.Line < top:
				b.skip(row)
			case !yield(row):
				return
			}
			if b.Stopped() {
				return
			}
		}
	}
}

// captionOf returns the text of a row that is not traffic.
func captionOf(row table.Row) string {
	start, end := row.Span()
	return strings.TrimSpace(strings.TrimLeft(strings.Join(row.Cells[start:min(end, start+20)], " "), "#%/"))
}

var skippedRow = collect.Remark{Did: "skipped %s as titles, notes or totals", Noun: "row", Remedy: "if one is traffic, write it like the others"}

// skip accounts for a row that is not traffic.
func (b *bodyReader) skip(row table.Row) {
	if !b.readCaption(row.Line, captionOf(row), heading.MentionsUnit) {
		b.Remark(skippedRow, row.Line, row.First())
	}
}

// readCaption reports whether a text gives the traffic below it a rate, or is
// at fault. isUnit tells whether it would give the numbers a unit.
func (b *bodyReader) readCaption(line int, text string, isUnit func(string) bool) bool {
	if b.hasRates || !b.words.Signal(text).Known && !heading.IsRate(text) {
		return b.checkUnit(line, text, isUnit)
	}
	if !b.setRate(line, text) {
		return false
	}
	if s := b.words.Signal(text); s.Known && !s.IsGiven() {
		b.Warn("took %.40q on %s for the rate of the traffic below it; if it is not, say so (%s)", text, b.Place(line), collect.RateFlag(text, heading.NoRate))
	}
	return true
}

// readCorner accounts for a cell above or beside the names of a matrix.
func (b *bodyReader) readCorner(line int, text string) {
	if b.words.Signal(text).Known || heading.ResemblesRate(text) {
		b.setRate(line, text)
	} else {
		b.checkUnit(line, text, heading.MentionsUnit)
	}
}

// readSheetName points out a sheet that is named after a rate. That may as well
// be the line's, so only the user's word gives it to the traffic.
func (b *bodyReader) readSheetName() {
	switch s := b.words.Signal(b.Sheet); {
	case b.hasRates || !s.Known:
	case s.IsGiven():
		b.setRate(0, b.Sheet)
	default:
		b.Warn("the sheet is called %.40q, but that was not taken for the rate of its traffic; if it is, say so (%s)", b.Sheet, collect.RateFlag(b.Sheet, s.Rate.String()))
	}
}

// setRate gives the traffic from here on the rate that a text names. It reports
// false if the user has said that the text names none.
func (b *bodyReader) setRate(line int, text string) bool {
	s := b.words.Signal(text)
	switch {
	case !s.Known:
		_, why := ring.ParseRate(text)
		b.Fault(line, "%v", why).Flags = collect.RateFlag(text, "RATE") + " or " + collect.RateFlag(text, heading.NoRate)
	case s.Rate.IsZero():
		s.Use()
		return false
	case b.unrated:
		b.Fault(line, "%.40q names a rate, but the traffic above it has none; put each rate above its traffic, or say that this is none", text).Flags = collect.RateFlag(text, heading.NoRate)
	default:
		s.Inferred = true // since no heading shows it
		b.use(text, s)
		b.caption = s
	}
	return true
}

// checkUnit reports whether a text gives the numbers a unit that is not heeded.
func (b *bodyReader) checkUnit(line int, text string, isUnit func(string) bool) bool {
	if b.countsCircuits || b.How.Unit != "" || !isUnit(text) {
		return false
	}
	b.FaultOf(collect.NeedsUnit, line, "%.60q says that the numbers are traffic, not circuits; say how much one circuit carries, such as %s for an OC-3 in %s",
		text, heading.OC3In(text), heading.UnitOf(text)).Flags = "--unit " + heading.OC3In(text)
	return true
}

// add counts an entry, with the rate of the caption above it unless it has its own.
func (b *bodyReader) add(e collect.Entry) {
	if !b.hasRates && e.Rate.IsZero() {
		e.Rate, e.Rules = b.caption.Rate, b.withProtection(e.Line, e.Rules, b.caption.Protection)
		b.unrated = b.unrated || e.Rate.IsZero() && !e.Quantity.IsZero()
	}
	b.Add(e)
}

// quantity returns the quantity in a cell, or records why there is none.
func (b *bodyReader) quantity(row table.Row, column int) (_ decimal.Amount, ok bool) {
	plain, err := b.numbers.At(row, column)
	if err != nil {
		// Cells that fail in one way have one cause, whatever their text.
		type cause struct{ isNumber, isNegative, isError bool }
		cell := row.Cell(column)
		b.Take(cause{decimal.IsNumber(cell), strings.HasPrefix(cell, "-"), scan.IsSpreadsheetError(cell)}, err)
		return decimal.Amount{}, false
	}
	b.How.Decimal = b.numbers.Mark
	amount, _ := decimal.Parse(plain) // At has checked it
	return amount, true
}

// isNote reports whether a row has no number.
func isNote(r table.Row) bool { return !slices.ContainsFunc(r.Cells, decimal.IsNumber) }
