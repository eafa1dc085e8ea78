package traffic

import "slices"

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

func (*matrix) format() string { return formatMatrix }

func (m *matrix) read(r *reader, t *table) {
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
	if len(m.sample) > 0 {
		// A triangle without its diagonal has no column for the first node.
		first := m.sample[0]
		if name := first.cell(m.labels); name != "" && !isNote(first) && !first.isComment() && !mentionsTotal(name) && !m.isColumn(name) {
			m.node(first.line, name)
		}
	}
	if m.couldBeBare() {
		m.warn("the first row and column were read as the nodes' names; if they are traffic, write 0 on the diagonal")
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

func (m *matrix) isColumn(name string) bool {
	key := nameKey(name)
	return slices.ContainsFunc(m.names(), func(column string) bool { return nameKey(column) == key })
}

// isTraffic reports whether a row is a node's, and otherwise accounts for it.
func (m *matrixReader) isTraffic(row row) bool {
	name, values := row.cell(m.labels), row.cells[min(m.labels+1, len(row.cells)):]
	if m.nodes.has(name) {
		return true
	}
	names := m.names()
	switch {
	case min(len(values), len(names)) > 1 && values[0] == names[0] && values[1] == names[1] && (name == "" || !isNumber(values[0])):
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
		case isPlainZero(cell):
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
