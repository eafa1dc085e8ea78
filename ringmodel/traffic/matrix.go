package traffic

import (
	"slices"
	"strings"
)

// A matrix is a table with a node's name on each row and on each column.
type matrix struct {
	header row // with a cell for the corner, even if the file has none
	labels int // the column of the rows' names
	sample []row
}

// labelledMatrix returns the matrix whose header is row i of the head, or nil.
// Most of the rows below must be named as one of its columns is.
func (t *table) labelledMatrix(i int) *matrix {
	for _, m := range t.matricesAt(i) {
		if rows, matched := m.matchLabels(); 2*matched > rows || matched > 0 && m.header.cell(m.labels) == "" && !isNumber(m.header.first()) {
			return m
		}
	}
	return nil
}

// oblongMatrix returns a matrix whose rows and columns are different nodes, as
// from hubs to spokes, or nil. Only its corner sets it apart from other tables.
func (t *table) oblongMatrix(format string) *matrix {
	for i := range min(len(t.head), maxTitles) {
		for _, m := range t.matricesAt(i) {
			corner, names := squash(m.header.cell(m.labels)), m.header.cells[m.labels+1:]
			isCorner := m.header.cell(m.labels) == "" || corner == "fromto" || corner == "sourcedestination" || format == formatMatrix
			if isCorner && names[0] != "" && !isNumber(m.sample[0].cell(m.labels)) && m.sample[0].cell(m.labels) != "" &&
				len(m.header.cells) == len(t.head[i].cells) && !hasRole(names, roleCount) && !isRate(names[0]) {
				return m
			}
		}
	}
	return nil
}

// matricesAt returns the ways in which row i of the head could be a header over
// a column of names and a block of numbers.
func (t *table) matricesAt(i int) []*matrix {
	if i+1 >= len(t.head) || t.head[i].isLone() {
		return nil
	}
	header, below := t.head[i], t.head[i+1:]
	start, end := header.span()
	var found []*matrix
	if start == 0 && t.separator != none && lacksCorner(header, below) {
		found = append(found, &matrix{row{line: header.line, cells: slices.Concat([]string{""}, header.cells)}, 0, below})
	}
	for labels := max(start-1, 0); labels <= start+1 && labels+2 < end; labels++ {
		if !isNumber(header.cells[labels]) || isDash(header.cells[labels]) && !isNumber(header.cells[labels+1]) {
			found = append(found, &matrix{header, labels, below})
		}
	}
	return slices.DeleteFunc(found, func(m *matrix) bool { return !m.holdsNumbers() })
}

// lacksCorner reports whether a header starts with a node's name.
func lacksCorner(header row, below []row) bool {
	if isNumber(header.cells[0]) {
		return len(below) > 1 && !slices.ContainsFunc(below, func(r row) bool { return len(r.cells) != len(header.cells)+1 })
	}
	return slices.ContainsFunc(below, func(r row) bool { return strings.EqualFold(r.cells[0], header.cells[0]) })
}

// holdsNumbers reports whether the top left of the matrix is nearly all numbers.
func (m *matrix) holdsNumbers() bool {
	const enough = 8
	var numbers, words, rows, wordRows int
	for _, row := range m.sample[:min(len(m.sample), enough)] {
		if row.cell(m.labels) == "" || row.isLone() || row.isComment() {
			continue
		}
		rows++
		for i := m.labels + 1; i <= m.labels+enough; i++ {
			switch heading, cell := m.header.cell(i), row.cell(i); {
			case heading == "":
			case cell == "" || isNumber(cell) || heading == row.cells[m.labels] && len(cell) <= 3:
				numbers++
			case !isHeading(heading, roleOther):
				if words++; i == m.labels+1 {
					wordRows++
				}
			}
		}
	}
	return wordRows < rows && 3*words <= numbers
}

// matchLabels counts the first rows, and those that are named as a column is.
func (m *matrix) matchLabels() (rows, matched int) {
	columns := map[string]bool{}
	for _, name := range m.header.cells[m.labels+1:] {
		key := nameKey(name)
		if columns[key] && isNumber(name) {
			return 0, 0 // a row of quantities
		}
		columns[key] = true
	}
	for _, row := range m.sample {
		switch name := row.cell(m.labels); {
		case name == "" || row.isComment() || mentionsTotal(name):
		case columns[nameKey(name)]:
			rows, matched = rows+1, matched+1
		case !row.isLone():
			rows++
		}
	}
	return rows, matched
}

// isUpperTriangle reports whether rows start at the diagonal, without the empty
// cells before it, so that each is one cell shorter than the last.
func (m *matrix) isUpperTriangle(sep separator) bool {
	rows := slices.DeleteFunc(slices.Clone(m.sample), func(r row) bool { return r.isLone() || r.isComment() })
	if sep == none || len(rows) < 2 || !sep.isBlank() && len(m.header.cells) < m.labels+4 {
		return false
	}
	for i, row := range rows {
		if len(row.cells) != len(rows[0].cells)-i {
			return false
		}
	}
	return len(rows[len(rows)-1].cells) == m.labels+2 || len(m.header.cells) > len(rows)+m.labels+2 && len(rows) > maxExamples
}

// A matrixReader reads the rows of a matrix.
type matrixReader struct {
	numbers
	*matrix
	columns  []int    // the node of each column, or noNode
	rows     []int    // the node of each row so far
	hasRow   []bool   // by node
	sums     []amount // of each column so far
	triangle bool
}

func (m *matrix) read(r *reader, t *table) {
	r.how.Format = formatMatrix
	r.begin("a matrix"+r.onSheet(), true)
	mr := matrixReader{matrix: m, triangle: m.isUpperTriangle(t.separator), sums: make([]amount, len(m.header.cells))}
	mr.numbers = numbers{reader: r, table: t, start: m.header.line + 1, isQuantity: func(column int) bool { return column > m.labels }}
	mr.readHeader()
	for row := range r.body(t, m.header.line, m.header.line+1) {
		if mr.isTraffic(row) {
			mr.readRow(row)
		}
	}
	if r.ok() {
		mr.checkLabels()
	}
}

func (m *matrixReader) readHeader() {
	// A triangle without its diagonal has no column for the first node.
	if first := m.sample[0]; first.cell(m.labels) != "" && !first.isLone() && !first.isComment() && !mentionsTotal(first.cell(m.labels)) && !m.isColumn(first.cell(m.labels)) {
		m.node(first.line, first.cell(m.labels))
	}
	for i, name := range m.header.cells {
		node := noNode
		switch {
		case i <= m.labels || name == "" || m.stopped:
		case isHeading(name, roleTotal) || isRemarks(name):
			m.remark("skipped columns of totals or notes", m.header.line, name)
		default:
			if node = m.node(m.header.line, name); node != noNode && slices.Contains(m.columns, node) {
				m.remark(repeatedLabel, m.header.line, name)
			}
		}
		m.columns = append(m.columns, node)
	}
}

const repeatedLabel = "added up the traffic of nodes with a second row or column"

func isRemarks(heading string) bool {
	return slices.Contains([]string{"note", "comment", "remark", "description"}, strings.TrimSuffix(squash(heading), "s"))
}

func (m *matrix) isColumn(name string) bool {
	key := nameKey(name)
	return slices.ContainsFunc(m.header.cells[m.labels+1:], func(column string) bool { return nameKey(column) == key })
}

// isTraffic reports whether a row is a node's, and otherwise accounts for it.
func (m *matrixReader) isTraffic(row row) bool {
	name, values := row.cell(m.labels), row.cells[min(m.labels+1, len(row.cells)):]
	if _, known := m.nodes.find(name); known {
		return true
	}
	names := m.header.cells[m.labels+1:]
	switch {
	case len(values) > 1 && values[0] == names[0] && values[1] == names[1] && (name == "" || !isNumber(values[0])):
		m.stop(row.line, "a second matrix starts here; keep one table in a file or sheet")
	case name == "" && len(values) > 0 && isRate(values[0]):
		m.stop(row.line, "a matrix holds one service; for several, give a list with a column for each")
	case mentionsTotal(name) || name == "" && (mentionsTotal(row.first()) || m.isSums(row)):
		m.skip(row)
	case !slices.ContainsFunc(values, isNumber):
		m.skip(row)
	case name == "":
		m.fault(row.line, "the row has numbers but no node in column %s; name it, or call it \"total\"", columnName(m.labels))
	default:
		return true
	}
	return false
}

func (m *matrixReader) isSums(row row) bool {
	for i, node := range m.columns {
		if node != noNode && !isSum(row.cell(i), m.sums[i]) {
			return false
		}
	}
	return true
}

func (m *matrixReader) readRow(row row) {
	from := m.node(row.line, row.cells[m.labels])
	if from == noNode {
		return
	}
	m.hasRow = append(m.hasRow, make([]bool, len(m.nodes.names)-len(m.hasRow))...)
	if m.hasRow[from] {
		m.remark(repeatedLabel, row.line, row.cells[m.labels])
	} else {
		m.hasRow[from], m.rows = true, append(m.rows, from)
	}
	shift := 0
	if missing := len(m.columns) - len(row.cells); m.triangle {
		shift = max(missing, 0)
	} else if missing > 0 && m.table.separator.isBlank() && !m.endsAtDiagonal(row, from) {
		m.fault(row.line, "the row is %s short, and blanks do not show which; write 0 for no traffic", plural(missing, "number"))
		return
	} else if missing > 0 && m.table.separator != none && !m.endsAtDiagonal(row, from) {
		m.remark("read the missing cells at the end of short rows as 0", row.line, row.cells[m.labels])
	}
	var sum amount
	for i := m.labels + 1; i < len(row.cells) && !m.stopped; i++ {
		cell, column := row.cells[i], i+shift
		switch {
		case cell == "" || cell == "0":
		case column >= len(m.columns) || m.header.cells[column] == "":
			if isNumber(cell) && !isNothing(cell) && (column < len(m.columns) && m.header.cell(column+1) != "" || !m.isRowTotal(row, cell, sum)) {
				m.fault(row.line, "%.40q in column %s has no node above it; name the column, or call it \"total\"", cell, columnName(i))
			}
		case m.columns[column] == noNode, m.columns[column] == from && !isNumber(cell):
		default:
			if quantity, ok := m.quantity(row, i); ok {
				sum, m.sums[column] = sum.plus(quantity), m.sums[column].plus(quantity)
				m.add(entry{line: row.line, from: from, to: m.columns[column], quantity: quantity, text: cell})
			}
		}
	}
}

// isRowTotal reports whether a number beside the matrix is the sum of its row.
func (m *matrixReader) isRowTotal(row row, cell string, sum amount) bool {
	if !isSum(cell, sum) {
		return false
	}
	m.remark("skipped totals at the end of rows", row.line, cell)
	return true
}

// endsAtDiagonal reports whether a short row is one of a lower triangle.
func (m *matrixReader) endsAtDiagonal(row row, node int) bool {
	last := len(row.cells) - 1
	return m.columns[last] == node || m.columns[last+1] == node || row.isLone()
}

// checkLabels compares the rows' names with the columns', since a misspelt name
// would otherwise add a node to the ring.
func (m *matrixReader) checkLabels() {
	columns := slices.DeleteFunc(slices.Clone(m.columns), func(node int) bool { return node == noNode })
	lacking := func(nodes, others []int) (names []string) {
		for _, node := range nodes {
			if !slices.Contains(others, node) {
				names = append(names, m.nodes.names[node])
			}
		}
		return names
	}
	noColumn, noRow := lacking(m.rows, columns), lacking(columns, m.rows)
	if n := len(columns); n == len(m.rows) && len(noColumn) > 0 && len(noColumn) < n {
		if slices.Equal(m.rows[1:], columns[:n-1]) || slices.Equal(m.rows[:n-1], columns[1:]) {
			return // a triangle without its diagonal
		}
		if len(noColumn) == len(noRow) && m.isAligned(columns, len(noColumn)) {
			m.fault(m.header.line, "the rows have %s where the columns have %s; spell each node one way", quoteAll(noColumn), quoteAll(noRow))
			return
		}
	}
	if noColumn != nil {
		m.warn("the matrix has a row but no column for %s", quoteAll(noColumn))
	}
	if noRow != nil {
		m.warn("the matrix has a column but no row for %s", quoteAll(noRow))
	}
}

// isAligned reports whether all rows but a few are in the place of their column.
func (m *matrixReader) isAligned(columns []int, few int) bool {
	for i, node := range columns {
		if m.rows[i] != node {
			few--
		}
	}
	return few == 0
}
