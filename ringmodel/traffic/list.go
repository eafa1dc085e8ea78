package traffic

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// A list is a table with a row per demand.
type list struct {
	top, from int // the first lines of the header and of the demands
	headings  []string
	sample    []row // the first demands
	guessed   bool  // whether the ends are known only by their position
}

// A listReader reads the rows of a list.
type listReader struct {
	numbers
	columns
	list  *list
	sums  []amount             // of each column of quantities, since the top
	rates map[string]ring.Rate // by spelling, to parse each once
}

func (*list) format() string { return formatList }

func (l *list) read(r *reader, t *table) {
	c := r.chooseColumns(l)
	if !r.ok() {
		return
	}
	r.begin(l.describe(r, c), false)
	if l.guessed {
		r.warn("no header names the ends of the circuits, so the first two columns were read as from and to, starting on %s", r.place(l.from))
	}
	isQuantity := func(index int) bool {
		return slices.ContainsFunc(c.quantities, func(q column) bool { return q.index == index })
	}
	lr := listReader{
		numbers: numbers{reader: r, table: t, start: l.from, isQuantity: isQuantity},
		columns: c, list: l, sums: make([]amount, len(c.quantities)),
		rates: map[string]ring.Rate{},
	}
	for row := range r.body(t, l.top, l.from) {
		from, knownFrom := r.nodes.spellings[row.cell(c.from.index)]
		to, knownTo := r.nodes.spellings[row.cell(c.to.index)]
		switch known := knownFrom && knownTo; {
		case !known && !lr.isDemand(row), !lr.fitsHeader(row):
		case known:
			lr.readDemand(row, from, to)
		default:
			lr.readDemand(row, r.node(row.line, row.cells[c.from.index]), r.node(row.line, row.cells[c.to.index]))
		}
	}
}

// describe says which columns are read, and which are not.
func (l *list) describe(r *reader, c columns) string {
	var read []string
	for _, col := range c.read() {
		read = append(read, col.String())
	}
	text := fmt.Sprintf("a list%s, by its columns %s", r.onSheet(), enumerate(read, len(read)))
	if c.unread != nil {
		text += " (not " + quoteAll(c.unread) + ")"
	}
	if c.quantities == nil {
		text += ", one circuit a row"
	}
	return text
}

// isDemand reports whether a row is a demand, and otherwise accounts for it.
func (l *listReader) isDemand(row row) bool {
	from, to := row.cell(l.from.index), row.cell(l.to.index)
	switch {
	case from == "" || to == "":
		l.readIncomplete(row)
	case isHeading(from, roleTotal) || isHeading(to, roleTotal):
		l.skip(row)
	case l.isHeader(row):
		l.readHeader(row)
	default:
		return true
	}
	return false
}

// fitsHeader reports whether a row's cells can be under the right headings.
func (l *listReader) fitsHeader(row row) bool {
	switch _, width := row.span(); {
	case l.table.separator.isBlank() && (width > len(l.list.headings) || width < len(l.list.headings) && len(l.quantities) > 1):
		l.fault(row.line, "the row has %s, but the header has %d; put quotes round a name with blanks in it, and write 0 for none", plural(width, "cell"), len(l.list.headings))
	case l.table.separator != none && width > len(l.list.headings):
		l.fault(row.line, "the row has %s, but the header has %d; put quotes round a cell with %q in it, or give the column a heading", plural(width, "cell"), len(l.list.headings), string(l.table.separator))
	default:
		return true
	}
	return false
}

// isHeader reports whether a row is a header again, as where files were joined.
func (l *listReader) isHeader(row row) bool {
	from, to := row.cells[l.from.index], row.cells[l.to.index]
	if !namesEnds(row.cells) {
		return false
	}
	if l.quantities == nil {
		return slices.ContainsFunc([]string{from, to}, func(cell string) bool { return isEnd(cell) && !nodeLike.MatchString(squash(cell)) })
	}
	return slices.ContainsFunc(l.quantities, func(q column) bool {
		role, _ := roleOf(row.cell(q.index))
		return role != roleUnknown
	})
}

// readHeader passes over a header that repeats the first.
func (l *listReader) readHeader(row row) {
	for _, c := range l.read() {
		if !strings.EqualFold(row.cell(c.index), c.heading) {
			l.stop(row.line, "a second table starts here, with other columns; keep one table in a file or sheet")
			return
		}
	}
	l.remark("read on past a repeated header", row.line, row.first())
}

// wholeRow matches a row that was written with another separator.
var wholeRow = regexp.MustCompile(`^[^,;\t]+[,;\t][^,;\t]+[,;\t]\s*[\d.,]+$`)

// readIncomplete accounts for a row that lacks an end.
func (l *listReader) readIncomplete(row row) {
	from, to, first := row.cell(l.from.index), row.cell(l.to.index), row.first()
	isTotal := func(cell string) bool { return mentionsTotal(cell) && !l.nodes.has(cell) }
	hasQuantity, isSums := false, true
	for i, q := range l.quantities {
		if cell := row.cell(q.index); isNumber(cell) && !isNothing(cell) {
			hasQuantity, isSums = true, isSums && isSum(cell, l.sums[i])
		}
	}
	noEnds := from == "" && to == ""
	switch {
	case isTotal(first), isTotal(from), isTotal(to), noEnds && hasQuantity && isSums:
		l.skip(row)
	case row.isLone() && wholeRow.MatchString(first):
		l.fault(row.line, "%.40q is all in one cell; separate its cells as the other rows do", first)
	case row.isLone() && !l.nodes.has(first) && !hasQuantity, noEnds && !hasQuantity && row.cell(l.rate.index) == "":
		l.skip(row)
	case from == "":
		l.fault(row.line, "there is no node in column %v; fill it in on every row", l.from)
	default:
		l.fault(row.line, "there is no node in column %v; fill it in on every row", l.to)
	}
}

func (l *listReader) readDemand(row row, from, to int) {
	e := entry{line: row.line, from: from, to: to, id: row.cell(l.id.index), quantity: one, text: "1"}
	e.rate = l.readRate(row)
	var ok bool
	if e.direction, ok = parseDirection(row.cell(l.direction.index)); !ok {
		l.fault(row.line, "unknown direction %.40q; use cw or ccw, or leave it empty", row.cell(l.direction.index))
	}
	if l.quantities == nil {
		for _, c := range l.watched {
			if isNumber(row.cell(c.index)) {
				l.faultOnce(row.line, unheadedQuantity, c)
			}
		}
		l.add(e)
		return
	}
	filled := false
	for i := range l.quantities {
		q := &l.quantities[i]
		if e.text = row.cell(q.index); e.text == "" {
			continue
		}
		if filled = true; q.role == roleService {
			e.rate = q.rate
		}
		if e.quantity, ok = l.quantity(row, q.index); ok {
			l.sums[i] = l.sums[i].plus(e.quantity)
			l.add(e)
		}
	}
	switch {
	case filled:
	case l.quantities[0].role == roleService:
		l.remark("found no quantity of any service", row.line, row.cells[l.from.index]+" - "+row.cells[l.to.index])
	default:
		l.fault(row.line, "there is no quantity in column %v; write one, or 0 for none", l.quantities[0])
	}
}

func (l *listReader) readRate(row row) ring.Rate {
	cell := row.cell(l.rate.index)
	if cell == "" || isDash(cell) {
		if l.rate.sample != nil {
			l.remark("gave one slot to each circuit without a rate", row.line, row.cells[l.from.index]+" - "+row.cells[l.to.index])
		}
		return ring.Rate{}
	}
	rate, ok := l.rates[cell]
	if !ok {
		var err error
		if rate, err = ring.ParseRate(cell); err != nil {
			l.fault(row.line, "%v", err)
		} else if len(l.rates) < headRows {
			l.rates[cell] = rate
		}
	}
	return rate
}
