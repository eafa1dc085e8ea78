package traffic

import (
	"slices"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/internal/decimal"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/ringmodel/table"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/columns"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/heading"
)

// A matrix is a table with a node's name on each row and on each column.
type matrix struct {
	header  table.Row // with a cell for the corner, even if the file has none
	labels  int       // the column of the rows' names
	sample  []table.Row
	matched int // the columns that a row of the sample is named after
}

func (m *matrix) corner() string { return m.header.Cells[m.labels] }

// names returns the headings of the columns.
func (m *matrix) names() []string { return m.header.Cells[m.labels+1:] }

// isHeader reports whether a row has the headings of the columns again, as the
// header of the next of several matrices does. Its corner may differ.
func (m *matrix) isHeader(row table.Row) bool {
	_, end := row.Span()
	_, width := m.header.Span()
	names := m.header.Cells[m.labels+1 : width]
	if end != width && end != width-1 || end < len(names) || !slices.Equal(row.Cells[end-len(names):end], names) {
		return false
	}
	// Under numbered nodes, a row's traffic may be those very numbers.
	return !decimal.IsNumber(names[0]) || end == width && !decimal.IsNumber(row.Cell(m.labels))
}

// labelledMatrix returns the matrix whose header is row i of the head, or nil.
// What shows it is rows that are named as its columns are.
func (t *grid) labelledMatrix(i int) *matrix {
	for _, m := range t.matricesAt(i) {
		rows := m.matchLabels()
		// Two rows of a list may start with the same nodes, but never with an empty cell.
		open := t.head[i].Cell(m.labels) == "" && !decimal.IsNumber(m.header.First()) && !heading.Has(m.names(), heading.Count)
		if m.matched > 1 && 2*m.matched > rows || m.matched > 0 && open {
			return m
		}
	}
	return nil
}

// oblongMatrix returns a matrix whose rows, if it has any, and columns are
// different nodes, as from hubs to spokes, or nil. Only its corner shows it.
func (t *grid) oblongMatrix(format string) *matrix {
	if len(t.head) == 1 && t.head[0].Cells[0] == "" && t.head[0].Cell(1) != "" && t.head[0].Cell(2) != "" && isNote(t.head[0]) {
		return &matrix{header: t.head[0]}
	}
	for i := range min(len(t.head), maxTitles) {
		for _, m := range t.matricesAt(i) {
			corner, first := heading.Squash(m.corner()), m.sample[0].Cell(m.labels)
			isCorner := t.head[i].Cell(m.labels) == "" || corner == "fromto" || corner == "sourcedestination" || format == formatMatrix && corner != "" ||
				heading.IsRate(m.corner()) || heading.IsUnit(m.corner())
			if isCorner && m.names()[0] != "" && first != "" && !decimal.IsNumber(first) && !isNote(m.sample[0]) && !heading.Has(m.names(), heading.Count) && !heading.IsRate(m.names()[0]) {
				return m
			}
		}
	}
	return nil
}

// matricesAt returns the ways in which row i of the head could be a header over
// a column of names and a block of numbers.
func (t *grid) matricesAt(i int) []*matrix {
	if i+1 >= len(t.head) {
		return nil
	}
	header, below := t.head[i], t.head[i+1:]
	start, end := header.Span()
	if header.IsLone() && (len(t.head) > 2 || start == 0) {
		return nil // a title, not the only node
	}
	var found []*matrix
	if start == 0 && !t.isSheet() && lacksCorner(header, below) {
		found = append(found, &matrix{header: table.Row{Line: header.Line, Cells: slices.Concat([]string{""}, header.Cells)}, sample: below})
	}
	for labels := max(start-1, 0); labels <= start+1 && labels+1 < end; labels++ {
		if corner := header.Cells[labels]; !decimal.IsNumber(corner) || decimal.IsDash(corner) && !decimal.IsNumber(header.Cells[labels+1]) {
			found = append(found, &matrix{header: header, labels: labels, sample: below})
		}
	}
	return slices.DeleteFunc(found, func(m *matrix) bool { return !m.holdsNumbers() })
}

// lacksCorner reports whether a header starts with a node's name.
func lacksCorner(header table.Row, below []table.Row) bool {
	if decimal.IsNumber(header.Cells[0]) {
		return len(below) > 1 && !slices.ContainsFunc(below, func(r table.Row) bool { return len(r.Cells) != len(header.Cells)+1 })
	}
	return slices.ContainsFunc(below, func(r table.Row) bool { return strings.EqualFold(r.Cells[0], header.Cells[0]) })
}

// holdsNumbers reports whether the top left of the matrix is nearly all numbers.
// Where a list has its second end, a matrix has at most a stray word.
func (m *matrix) holdsNumbers() bool {
	const enough = 8
	var numbers, words, rows, wordRows int
	for _, row := range m.sample[:min(len(m.sample), enough)] {
		if row.Cell(m.labels) == "" || row.IsLone() || row.IsComment() || rows > 0 && m.isHeader(row) || heading.MentionsTotal(row.Cells[m.labels]) && rows > 0 {
			continue
		}
		rows++
		for i := m.labels + 1; i <= m.labels+enough; i++ {
			switch title, cell := m.header.Cell(i), row.Cell(i); {
			case title == "" || isRemarks(title):
			case cell == "" || decimal.IsNumber(cell) || title == row.Cells[m.labels] && isNoTraffic(cell):
				numbers++
			case i == m.labels+1:
				words, wordRows = words+1, wordRows+1
			default:
				words++
			}
		}
	}
	return 2*wordRows <= rows && 2*words <= numbers
}

// isNoTraffic reports whether a cell is one of the marks put on a diagonal.
func isNoTraffic(cell string) bool {
	return slices.Contains([]string{"", "x", "xx", "xxx", "na", "nan", "self"}, heading.Squash(cell))
}

func isRemarks(title string) bool {
	return slices.Contains([]string{"note", "comment", "remark", "description"}, strings.TrimSuffix(heading.Squash(title), "s"))
}

// matchLabels sets m.matched, and returns the rows that it looked at.
func (m *matrix) matchLabels() (rows int) {
	unmatched := map[string]bool{}
	for _, name := range m.names() {
		key := ring.FoldName(name)
		if unmatched[key] && decimal.IsNumber(name) {
			return 0 // a row of quantities
		}
		unmatched[key] = true
	}
	for _, row := range m.sample {
		switch name := row.Cell(m.labels); {
		case name == "" || row.IsComment():
		case unmatched[ring.FoldName(name)]:
			delete(unmatched, ring.FoldName(name))
			rows, m.matched = rows+1, m.matched+1
		case !row.IsLone() && !heading.MentionsTotal(name) && rows <= len(m.names()):
			rows++
		}
	}
	return rows
}

// couldBeBare reports whether the names could as well be the first row and
// column of a symmetric matrix that has no names and an empty diagonal.
func (m *matrix) couldBeBare() bool {
	names := table.Row{Cells: m.names()}
	_, end := names.Span()
	if m.corner() != "" || !isNumbers(names) || columns.Sample(names.Cells[:end]).IsCounting() {
		return false
	}
	for i, row := range m.sample {
		if row.Cell(m.labels) != names.Cell(i) || row.Cell(m.labels+1+i) != "" {
			return false
		}
	}
	return true
}

// isUpperTriangle reports whether rows start at the diagonal, without the empty
// cells before it, so that each is one cell shorter than the last.
func (m *matrix) isUpperTriangle(t *grid) bool {
	rows := slices.DeleteFunc(slices.Clone(m.sample), func(r table.Row) bool { return r.IsLone() || r.IsComment() })
	if next := slices.IndexFunc(rows, m.isHeader); next >= 0 {
		rows = rows[:next]
	}
	if t.isSheet() || len(rows) < 2 || !t.hasBlanks() && len(m.names()) < 3 {
		return false
	}
	for i, row := range rows {
		if len(row.Cells) != len(rows[0].Cells)-i {
			return false
		}
	}
	// It must run down to one number, or on past the head.
	return len(rows[len(rows)-1].Cells) == m.labels+2 || len(rows) > 3
}
