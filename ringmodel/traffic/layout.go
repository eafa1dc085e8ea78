package traffic

import (
	"iter"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/internal/decimal"
	"github.com/ringgroom/ringgroom/ringmodel/internal/scan"
	"github.com/ringgroom/ringgroom/ringmodel/table"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/collect"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/heading"
)

// maxTitles is the most rows above a header.
const maxTitles = 100

// A grid is a table with its head, from which its layout is recognised.
type grid struct {
	*table.Table
	head []table.Row
	err  error // what cut the head short, if anything did
}

func newGrid(t *table.Table) *grid {
	head, err := t.Head()
	return &grid{t, head, err}
}

// hasBlanks reports whether blanks separate the cells, so that none is empty.
func (t *grid) hasBlanks() bool { return t.Separator == table.Blanks }

func (t *grid) isSheet() bool { return t.Sheet != "" }

// A layout is where a table keeps its traffic.
type layout interface {
	// format returns list or matrix, or "" if the table could be either.
	format() string
	read(r *reader, t *grid)
}

// A match is a table with its layout.
type match struct {
	table   *grid
	layout  layout // nil if none was found
	guessed bool   // from the table's shape, for lack of a header
}

// findLayout returns the first of tables with a header, or else the first with
// a known shape. A format, unless "", overrules only a layout of another kind,
// so that naming the format that was recognised changes nothing.
func findLayout(candidates []*table.Table, format string) match {
	var tables []*grid
	for _, t := range candidates {
		tables = append(tables, newGrid(t))
	}
	if format != "" {
		if f := findLayout(candidates, ""); f.layout != nil && f.layout.format() == format {
			return f
		}
	}
	for _, t := range tables {
		if l := t.headedLayout(format); l != nil {
			return match{t, l, false}
		}
	}
	for _, t := range tables {
		if l := t.guessedLayout(format); l != nil {
			return match{t, l, true}
		}
	}
	return match{table: prefer(tables, func(t *grid) bool {
		return t.err != nil || slices.ContainsFunc(t.head, func(r table.Row) bool { return len(r.Cells) > 1 })
	})[0]}
}

// readTable reads what was found, or explains why nothing was.
func (r *reader) readTable(f match) {
	if f.layout == nil {
		r.unrecognised(f.table)
		return
	}
	r.How.Format = f.layout.format()
	f.layout.read(r, f.table)
}

// headedLayout returns the layout that a table's own header shows, or nil.
// format, unless "", is the only kind of layout to look for.
func (t *grid) headedLayout(format string) layout {
	for i := range min(len(t.head), maxTitles) {
		if format != formatList {
			if m := t.labelledMatrix(i); m != nil {
				return m
			}
		}
		if l := t.headedList(i); l != nil && format != formatMatrix {
			// "From" and "To" may be the captions of a matrix below.
			if m := t.labelledMatrix(i + 1); m != nil && format == "" && m.corner() == "" && !heading.Has(l.headings, heading.Count) && m.matched > 1 {
				return m
			}
			return l
		}
	}
	return nil
}

// guessedLayout returns the layout that the shape of a table suggests, or nil.
func (t *grid) guessedLayout(format string) layout {
	if format != formatList {
		if m := t.oblongMatrix(format); m != nil {
			return m
		}
		if m := t.bareMatrix(format); m != nil {
			return m
		}
	}
	if format != formatMatrix {
		if l := t.bareList(format); l != nil {
			return l
		}
	}
	return nil
}

// unrecognised explains why a table has no layout.
func (r *reader) unrecognised(t *grid) {
	const list, matrix = "a list needs a header such as from,to,circuits", "a matrix needs the same node names across its top and down its side"
	if t.err != nil {
		r.Fail(t.err)
		return
	}
	for _, row := range t.head[:min(len(t.head), maxTitles)] {
		from, to := heading.Has(row.Cells, heading.From), heading.Has(row.Cells, heading.To)
		if from != to && r.How.Format != formatMatrix && !row.IsLone() && row.Cells[0] != "" && !slices.ContainsFunc(row.Cells, decimal.IsNumber) {
			missing := "from"
			if from {
				missing = "to"
			}
			r.Stop(row.Line, "the header %s names one end of a circuit but not the other; call that column %q", collect.QuoteAll(row.Cells), missing)
			return
		}
	}
	switch r.How.Format {
	case formatList:
		r.Stop(0, "found no list; %s", list)
	case formatMatrix:
		r.Stop(0, "found no matrix; %s", matrix)
	default:
		r.Stop(0, "found no traffic that can be recognised; %s, and %s", list, matrix)
	}
}

// body yields the rows from a line on, but for comments. It accounts for the
// rows above the header, which starts on line top.
func (r *reader) body(t *grid, top, from int) iter.Seq[table.Row] {
	return func(yield func(table.Row) bool) {
		for row, err := range t.Rows() {
			switch comment := row.IsComment(); {
			case err != nil:
				r.Fail(err)
			case row.Line >= top && row.Line < from:
			case comment && row.IsLone():
			case comment || row.Line < top:
				r.skip(row)
			case !yield(row):
				return
			}
			if r.Stopped() {
				return
			}
		}
	}
}

// skip tells the planner of a row that is not read as traffic.
func (r *reader) skip(row table.Row) {
	r.Remark(collect.Remark{Did: "skipped %s as titles, notes or totals", Noun: "row", Remedy: "if one is traffic, write it like the others"}, row.Line, row.First())
}

// quantities reads the numbers of a table for a reader.
type quantities struct {
	*reader
	table   *grid
	numbers table.Numbers
}

func (r *reader) quantitiesOf(t *grid, from int, holds func(column int) bool) quantities {
	return quantities{r, t, table.Numbers{Table: t.Table, From: from, Holds: holds, Mark: r.How.Decimal}}
}

// quantity returns the quantity in a cell, or records why there is none.
func (q *quantities) quantity(row table.Row, column int) (_ decimal.Amount, ok bool) {
	plain, err := q.numbers.At(row, column)
	if err != nil {
		// Cells that fail in one way have one cause, whatever their text.
		type cause struct{ isNumber, isError bool }
		cell := row.Cell(column)
		q.Take(cause{decimal.IsNumber(cell), scan.IsSpreadsheetError(cell)}, err)
		return decimal.Amount{}, false
	}
	q.How.Decimal = q.numbers.Mark
	amount, _ := decimal.Parse(plain)
	return amount, true
}
