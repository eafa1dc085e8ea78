package traffic

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/internal/decimal"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/ringmodel/table"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/collect"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/heading"
)

// A list is a table with a row per demand.
type list struct {
	top, from int // the first lines of the header and of the demands
	headings  []string
	sample    []table.Row // the first demands
	guessed   bool        // whether the ends are known only by their position
}

// A listReader reads the rows of a list.
type listReader struct {
	quantities
	columns
	list  *list
	sums  []decimal.Amount     // of each column of quantities, since the top
	rates map[string]ring.Rate // by spelling, to parse each once
}

func (*list) format() string { return formatList }

func (l *list) read(r *reader, t *grid) {
	c := r.chooseColumns(l)
	if !r.OK() {
		return
	}
	r.Begin(l.describe(r, c), false)
	if l.guessed {
		r.Warn("no header names the ends of the circuits, so the first two columns were read as from and to, starting on %s", r.Place(l.from))
	}
	isQuantity := func(index int) bool {
		return slices.ContainsFunc(c.counts, func(q column) bool { return q.index == index })
	}
	lr := listReader{
		quantities: r.quantitiesOf(t, l.from, isQuantity),
		columns:    c, list: l, sums: make([]decimal.Amount, len(c.counts)),
		rates: map[string]ring.Rate{},
	}
	for row := range r.body(t, l.top, l.from) {
		from, knownFrom := r.Seen(row.Cell(c.from.index))
		to, knownTo := r.Seen(row.Cell(c.to.index))
		switch known := knownFrom && knownTo; {
		case !known && !lr.isDemand(row), !lr.fitsHeader(row):
		case known:
			lr.readDemand(row, from, to)
		default:
			lr.readDemand(row, r.Node(row.Line, row.Cells[c.from.index]), r.Node(row.Line, row.Cells[c.to.index]))
		}
	}
}

// describe says which columns are read, and which are not.
func (l *list) describe(r *reader, c columns) string {
	var read []string
	for _, col := range c.read() {
		read = append(read, col.String())
	}
	text := fmt.Sprintf("a list%s, by its columns %s", r.onSheet(), collect.Enumerate(read, len(read)))
	if c.unread != nil {
		text += " (not " + collect.QuoteAll(c.unread) + ")"
	}
	if c.counts == nil {
		text += ", one circuit a row"
	}
	return text
}

// isDemand reports whether a row is a demand, and otherwise accounts for it.
func (l *listReader) isDemand(row table.Row) bool {
	from, to := row.Cell(l.from.index), row.Cell(l.to.index)
	switch {
	case from == "" || to == "":
		l.readIncomplete(row)
	case heading.Is(from, heading.Total) || heading.Is(to, heading.Total):
		l.skip(row)
	case l.isHeader(row):
		l.readHeader(row)
	default:
		return true
	}
	return false
}

// fitsHeader reports whether a row's cells can be under the right headings.
func (l *listReader) fitsHeader(row table.Row) bool {
	switch _, width := row.Span(); {
	case l.table.hasBlanks() && (width > len(l.list.headings) || width < len(l.list.headings) && len(l.counts) > 1):
		l.Fault(row.Line, "the row has %s, but the header has %d; put quotes round a name with blanks in it, and write 0 for none", collect.Plural(width, "cell"), len(l.list.headings))
	case !l.table.isSheet() && width > len(l.list.headings):
		l.Fault(row.Line, "the row has %s, but the header has %d; put quotes round a cell with %q in it, or give the column a heading", collect.Plural(width, "cell"), len(l.list.headings), string(l.table.Separator))
	default:
		return true
	}
	return false
}

// isHeader reports whether a row is a header again, as where files were joined.
func (l *listReader) isHeader(row table.Row) bool {
	from, to := row.Cells[l.from.index], row.Cells[l.to.index]
	if !namesEnds(row.Cells) {
		return false
	}
	if l.counts == nil {
		return slices.ContainsFunc([]string{from, to}, func(cell string) bool { return isEnd(cell) && !heading.NodeLike.MatchString(heading.Squash(cell)) })
	}
	return slices.ContainsFunc(l.counts, func(q column) bool {
		role, _ := heading.RoleOf(row.Cell(q.index))
		return role != heading.Unknown
	})
}

// readHeader passes over a header that repeats the first.
func (l *listReader) readHeader(row table.Row) {
	for _, c := range l.read() {
		if !strings.EqualFold(row.Cell(c.index), c.title) {
			l.Stop(row.Line, "a second table starts here, with other columns; keep one table in a file or sheet")
			return
		}
	}
	l.Remark(collect.Remark{Did: "read on past %s", Noun: "repeated header", Remedy: "check that the tables belong together"}, row.Line, row.First())
}

// wholeRow matches a row that was written with another separator.
var wholeRow = regexp.MustCompile(`^[^,;\t]+[,;\t][^,;\t]+[,;\t]\s*[\d.,]+$`)

// readIncomplete accounts for a row that lacks an end.
func (l *listReader) readIncomplete(row table.Row) {
	from, to, first := row.Cell(l.from.index), row.Cell(l.to.index), row.First()
	isTotal := func(cell string) bool { return heading.MentionsTotal(cell) && !l.Has(cell) }
	hasQuantity, isSums := false, true
	for i, q := range l.counts {
		if cell := row.Cell(q.index); decimal.IsNumber(cell) && !decimal.IsNothing(cell) {
			hasQuantity, isSums = true, isSums && l.sums[i].IsWritten(cell)
		}
	}
	noEnds := from == "" && to == ""
	switch {
	case isTotal(first), isTotal(from), isTotal(to), noEnds && hasQuantity && isSums:
		l.skip(row)
	case row.IsLone() && wholeRow.MatchString(first):
		l.Fault(row.Line, "%.40q is all in one cell; separate its cells as the other rows do", first)
	case row.IsLone() && !l.Has(first) && !hasQuantity, noEnds && !hasQuantity && row.Cell(l.rate.index) == "":
		l.skip(row)
	case from == "":
		l.Fault(row.Line, "there is no node in column %v; fill it in on every row", l.from)
	default:
		l.Fault(row.Line, "there is no node in column %v; fill it in on every row", l.to)
	}
}

func (l *listReader) readDemand(row table.Row, from, to int) {
	e := collect.Entry{Line: row.Line, From: from, To: to, ID: row.Cell(l.id.index), Quantity: decimal.One, Text: "1"}
	e.Rate = l.readRate(row)
	var ok bool
	if e.Direction, ok = heading.ParseDirection(row.Cell(l.direction.index)); !ok {
		l.Fault(row.Line, "unknown direction %.40q; use cw or ccw, or leave it empty", row.Cell(l.direction.index))
	}
	if l.counts == nil {
		for _, c := range l.watched {
			if decimal.IsNumber(row.Cell(c.index)) {
				l.Fault(row.Line, unheadedQuantity, c)
			}
		}
		l.Add(e)
		return
	}
	filled := false
	for i := range l.counts {
		q := &l.counts[i]
		if e.Text = row.Cell(q.index); e.Text == "" {
			continue
		}
		if filled = true; q.role == heading.Service {
			e.Rate = q.rate
		}
		if e.Quantity, ok = l.quantity(row, q.index); ok {
			l.sums[i] = l.sums[i].Plus(e.Quantity)
			l.Add(e)
		}
	}
	switch {
	case filled:
	case l.counts[0].role == heading.Service:
		l.Remark(collect.Remark{Did: "found no quantity of any service in %s", Noun: "row", Remedy: "fill one in, or write 0"}, row.Line, row.Cells[l.from.index]+" - "+row.Cells[l.to.index])
	default:
		l.Fault(row.Line, "there is no quantity in column %v; write one, or 0 for none", l.counts[0])
	}
}

func (l *listReader) readRate(row table.Row) ring.Rate {
	cell := row.Cell(l.rate.index)
	if cell == "" || decimal.IsDash(cell) {
		if l.rate.sample != nil {
			l.Remark(collect.Remark{Did: "gave one slot to each circuit of %s without a rate", Noun: "row", Remedy: "fill in the rates"}, row.Line, row.Cells[l.from.index]+" - "+row.Cells[l.to.index])
		}
		return ring.Rate{}
	}
	rate, ok := l.rates[cell]
	if !ok {
		var err error
		if rate, err = ring.ParseRate(cell); err != nil {
			l.Fault(row.Line, "%v", err)
		} else if len(l.rates) < 200 {
			l.rates[cell] = rate
		}
	}
	return rate
}
