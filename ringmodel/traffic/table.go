package traffic

import (
	"iter"
	"regexp"
	"slices"
	"strings"
)

const (
	maxColumns = 16384 // as in a spreadsheet

	// A table's layout is recognised from its head: this many rows, or fewer
	// if they are very wide.
	headRows  = 200
	headBytes = 1 << 20
	maxTitles = 100 // rows above a header
)

// A table is rows of cells, from text or from a workbook's sheet.
type table struct {
	rows      iter.Seq[row] // from the top each time; a row is valid until the next
	separator separator     // none for a sheet
	head      []row
	fault     row // the row that cut the head short, if one did
}

// A row is a line of a table that is not empty.
type row struct {
	line   int
	cells  []string // trimmed
	stored []int    // the columns, in order, where a sheet holds a fraction as a number, not as text
	doubts []doubt
	fault  string // why the table cannot be read from here on
}

// A doubt marks a sheet's cell that is no quantity, though it reads as a number.
type doubt struct {
	column int
	why    string // worded to follow the column's name
}

func newTable(rows iter.Seq[row], sep separator) *table {
	t := &table{rows: rows, separator: sep}
	size := 0
	for row := range rows {
		if row.fault != "" {
			t.fault = row
			break
		}
		row.cells = slices.Clone(row.cells)
		t.head = append(t.head, row)
		for _, cell := range row.cells {
			size += len(cell) + 1
		}
		if len(t.head) == headRows || size > headBytes {
			break
		}
	}
	return t
}

// cell returns the cell in a column, or "" if the row has no such column.
func (r row) cell(column int) string {
	if column < 0 || column >= len(r.cells) {
		return ""
	}
	return r.cells[column]
}

// span returns the columns from the first filled cell to just past the last.
func (r row) span() (start, end int) {
	end = len(r.cells)
	for end > 0 && r.cells[end-1] == "" {
		end--
	}
	for start < end && r.cells[start] == "" {
		start++
	}
	return start, end
}

// first returns the first filled cell.
func (r row) first() string {
	start, _ := r.span()
	return r.cell(start)
}

// isLone reports whether only one cell is filled, as in a title or a note.
func (r row) isLone() bool {
	start, end := r.span()
	return end-start == 1
}

// isComment reports whether the row opens with a # that is not part of an id
// such as #12 or #A7, or of a spreadsheet's error.
func (r row) isComment() bool {
	first := r.first()
	return strings.HasPrefix(first, "#") && !hashID.MatchString(first) && !isSpreadsheetError(first)
}

var hashID = regexp.MustCompile(`^#(\d|[a-zA-Z-]{1,3}\d+$)`)

// isBlank reports whether cells hold nothing but a rule drawn across the table.
func isBlank(cells []string) bool {
	const rule = "-=+:|_ "
	dashes, ruled := false, false
	for _, cell := range cells {
		if cell == "" {
			continue
		}
		if strings.IndexByte(rule, cell[0]) < 0 || strings.Trim(cell, rule) != "" {
			return false
		}
		dashes, ruled = true, ruled || len(cell) > 2
	}
	return ruled || !dashes
}

func isSpreadsheetError(cell string) bool {
	return strings.HasPrefix(cell, "#") && slices.Contains([]string{
		"#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!", unsavedFormula,
	}, cell)
}

// A layout is where a table keeps its traffic.
type layout interface {
	// format returns list or matrix, or "" if the table could be either.
	format() string
	read(r *reader, t *table)
}

// A match is a table with its layout.
type match struct {
	table   *table
	layout  layout // nil if none was found
	guessed bool   // from the table's shape, for lack of a header
}

// findLayout returns the first of tables with a header, or else the first with
// a known shape. A format, unless "", overrules only a layout of another kind,
// so that naming the format that was recognised changes nothing.
func findLayout(tables []*table, format string) match {
	if format != "" {
		if f := findLayout(tables, ""); f.layout != nil && f.layout.format() == format {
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
	return match{table: prefer(tables, func(t *table) bool { return t.fault.fault != "" || t.dividedRows() > 0 })[0]}
}

// readTable reads what was found, or explains why nothing was.
func (r *reader) readTable(f match) {
	if f.layout == nil {
		r.unrecognised(f.table)
		return
	}
	r.how.Format = f.layout.format()
	f.layout.read(r, f.table)
}

// headedLayout returns the layout that a table's own header shows, or nil.
// format, unless "", is the only kind of layout to look for.
func (t *table) headedLayout(format string) layout {
	for i := range min(len(t.head), maxTitles) {
		if format != formatList {
			if m := t.labelledMatrix(i); m != nil {
				return m
			}
		}
		if l := t.headedList(i); l != nil && format != formatMatrix {
			// "From" and "To" may be the captions of a matrix below.
			if m := t.labelledMatrix(i + 1); m != nil && format == "" && m.corner() == "" && !hasRole(l.headings, roleCount) && m.matched > 1 {
				return m
			}
			return l
		}
	}
	return nil
}

// guessedLayout returns the layout that the shape of a table suggests, or nil.
func (t *table) guessedLayout(format string) layout {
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
func (r *reader) unrecognised(t *table) {
	const list, matrix = "a list needs a header such as from,to,circuits", "a matrix needs the same node names across its top and down its side"
	if t.fault.fault != "" {
		r.stop(t.fault.line, "%s", t.fault.fault)
		return
	}
	for _, row := range t.head[:min(len(t.head), maxTitles)] {
		from, to := hasRole(row.cells, roleFrom), hasRole(row.cells, roleTo)
		if from != to && r.how.Format != formatMatrix && !row.isLone() && row.cells[0] != "" && !slices.ContainsFunc(row.cells, isNumber) {
			missing := "from"
			if from {
				missing = "to"
			}
			r.stop(row.line, "the header %s names one end of a circuit but not the other; call that column %q", quoteAll(row.cells), missing)
			return
		}
	}
	switch r.how.Format {
	case formatList:
		r.stop(0, "found no list; %s", list)
	case formatMatrix:
		r.stop(0, "found no matrix; %s", matrix)
	default:
		r.stop(0, "found no traffic that can be recognised; %s, and %s; or name the format with --input-format", list, matrix)
	}
}

// body yields the rows from a line on, but for comments. It accounts for the
// rows above the header, which starts on line top.
func (r *reader) body(t *table, top, from int) iter.Seq[row] {
	return func(yield func(row) bool) {
		for row := range t.rows {
			switch comment := row.isComment(); {
			case row.fault != "":
				r.stop(row.line, "%s", row.fault)
			case row.line >= top && row.line < from:
			case comment && row.isLone():
			case comment || row.line < top:
				r.skip(row)
			case !yield(row):
				return
			}
			if r.stopped {
				return
			}
		}
	}
}

// skip tells the planner of a row that is not read as traffic.
func (r *reader) skip(row row) {
	r.remark("skipped as titles, notes or totals", row.line, row.first())
}

// columnName returns a column's letters in a spreadsheet.
func columnName(column int) string {
	if column < 26 {
		return string(rune('A' + column))
	}
	return columnName(column/26-1) + columnName(column%26)
}
