package traffic

import (
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/internal/decimal"
	"github.com/ringgroom/ringgroom/ringmodel/internal/scan"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/ringmodel/table"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/collect"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/heading"
)

// A matrixReader reads the rows of a matrix.
type matrixReader struct {
	*bodyReader
	*matrix
	columns  []int            // the node of each column, or collect.NoNode
	rowNodes []int            // the node of each row so far
	hasRow   []bool           // by node, at the current rate
	sums     []decimal.Amount // of each column so far
	triangle bool
	rowsRate ring.Rate // the rate of the rows so far
}

func (*matrix) format() string { return formatMatrix }

func (m *matrix) read(r *reader, t *grid) {
	r.Begin("a matrix"+r.onSheet(), true)
	mr := matrixReader{matrix: m, triangle: m.isUpperTriangle(t), sums: make([]decimal.Amount, len(m.header.Cells))}
	mr.bodyReader = r.newBodyReader(t, m.header.Line+1, func(column int) bool { return column > m.labels })
	mr.readHeader()
	for row := range mr.rows(m.header.Line, m.header.Line) {
		if mr.isTraffic(row) {
			mr.readRow(row)
		}
	}
	if r.OK() {
		mr.checkLabels()
	}
}

func (m *matrixReader) readHeader() {
	if len(m.sample) > 0 {
		// A triangle without its diagonal has no column for the first node.
		first := m.sample[0]
		if name := first.Cell(m.labels); name != "" && !isNote(first) && !first.IsComment() && !heading.MentionsTotal(name) && !m.isColumn(name) {
			m.Node(first.Line, name)
		}
	}
	if m.couldBeBare() {
		m.Warn("the first row and column were read as the nodes' names; if they are traffic, write 0 on the diagonal")
	}
	for i, name := range m.header.Cells {
		node := collect.NoNode
		switch {
		case i <= m.labels || name == "" || m.Stopped():
		case heading.Is(name, heading.Total) || isRemarks(name):
			m.Remark(collect.Remark{Did: "skipped %s of totals or notes", Noun: "column", Remedy: "if one is a node, give it another name"}, m.header.Line, name)
		default:
			node = m.Node(m.header.Line, name)
			if node != collect.NoNode && slices.Contains(m.columns, node) {
				m.Remark(repeatedLabel, m.header.Line, name)
			}
		}
		m.columns = append(m.columns, node)
	}
}

var repeatedLabel = collect.Remark{Did: "added up the traffic of %s with a second row or column", Noun: "node", Remedy: "if they are different nodes, give each its own name"}

func (m *matrix) isColumn(name string) bool {
	key := ring.FoldName(name)
	return slices.ContainsFunc(m.names(), func(column string) bool { return ring.FoldName(column) == key })
}

// isTraffic reports whether a row is a node's, and otherwise accounts for it.
func (m *matrixReader) isTraffic(row table.Row) bool {
	name, values := row.Cell(m.labels), row.Cells[min(m.labels+1, len(row.Cells)):]
	names := m.names()
	switch {
	case row.Line == m.header.Line:
		m.readMargin(m.header, m.labels+1)
	case m.isHeader(row):
		m.readNextHeader(row)
	case m.Has(name):
		return true
	case min(len(values), len(names)) > 1 && values[0] == names[0] && values[1] == names[1] && name == "",
		len(values) > 1 && values[1] != "" && !slices.ContainsFunc(values, decimal.IsNumber) && slices.ContainsFunc(values, m.Has) && (!m.table.hasBlanks() || m.Has(values[0])):
		m.Stop(row.Line, secondMatrix)
	case name == "" && len(values) > 0 && heading.IsRate(values[0]):
		m.Stop(row.Line, "a matrix holds one service; for several, give a list with a column for each")
	case heading.MentionsTotal(name) || name == "" && (heading.MentionsTotal(row.First()) || m.isSums(row)):
		m.skip(row)
	case !slices.ContainsFunc(values, decimal.IsNumber):
		m.skip(row)
	case name == "":
		m.Fault(row.Line, "the row has numbers but no node in column %s; name it, or call it \"total\"", scan.ColumnName(m.labels))
	default:
		return true
	}
	return false
}

const secondMatrix = "a second matrix starts here; keep one table in a file or sheet, or give all of them the same nodes and put the rate of each above it"

// readMargin accounts for the cells of a row that are left of a column.
func (m *matrixReader) readMargin(row table.Row, column int) {
	for _, cell := range row.Cells[:min(column, len(row.Cells))] {
		if cell != "" && !m.Has(cell) {
			m.readCorner(row.Line, cell)
		}
	}
}

// readNextHeader goes on to another matrix of the same nodes, if that is for another rate.
func (m *matrixReader) readNextHeader(row table.Row) {
	m.readMargin(row, m.labels+1)
	if m.caption.Rate == m.rowsRate && m.OK() {
		m.Stop(row.Line, secondMatrix)
	}
}

func (m *matrixReader) isSums(row table.Row) bool {
	for i, node := range m.columns {
		if node != collect.NoNode && !m.sums[i].IsWritten(row.Cell(i)) {
			return false
		}
	}
	return true
}

func (m *matrixReader) readRow(row table.Row) {
	from := m.Node(row.Line, row.Cells[m.labels])
	if from == collect.NoNode {
		return
	}
	m.readMargin(row, m.labels)
	if m.caption.Rate != m.rowsRate {
		m.rowsRate, m.hasRow = m.caption.Rate, nil
		clear(m.sums)
	}
	m.hasRow = append(m.hasRow, make([]bool, len(m.Nodes())-len(m.hasRow))...)
	if m.hasRow[from] {
		m.Remark(repeatedLabel, row.Line, row.Cells[m.labels])
	}
	m.hasRow[from] = true
	if !slices.Contains(m.rowNodes, from) {
		m.rowNodes = append(m.rowNodes, from)
	}
	shift := 0
	if missing := len(m.columns) - len(row.Cells); m.triangle {
		shift = max(missing, 0)
	} else if missing > 0 && m.table.hasBlanks() && !m.endsAtDiagonal(row, from) {
		m.FaultOf("short", row.Line, "the row is %s short, and blanks do not show which; write 0 for no traffic", collect.Plural(missing, "number"))
		return
	} else if missing > 0 && !m.table.isSheet() && !m.endsAtDiagonal(row, from) {
		m.Remark(collect.Remark{Did: "read the missing cells at the end of %s as 0", Noun: "short row", Remedy: "check that the file is whole"}, row.Line, row.Cells[m.labels])
	}
	var sum decimal.Amount
	for i := m.labels + 1; i < len(row.Cells) && !m.Stopped(); i++ {
		cell, column := row.Cells[i], i+shift
		switch {
		case decimal.IsPlainZero(cell):
		case column >= len(m.columns) || m.header.Cells[column] == "":
			if decimal.IsNumber(cell) && !decimal.IsNothing(cell) && (column < len(m.columns) && m.header.Cell(column+1) != "" || !m.isRowTotal(row, cell, sum)) {
				m.FaultOf(i, row.Line, "%.40q in column %s has no node above it; name the column, or call it \"total\"", cell, scan.ColumnName(i))
			}
		case m.columns[column] == collect.NoNode, m.columns[column] == from && !decimal.IsNumber(cell):
		default:
			if quantity, ok := m.quantity(row, i); ok {
				sum, m.sums[column] = sum.Plus(quantity), m.sums[column].Plus(quantity)
				m.add(collect.Entry{Line: row.Line, From: from, To: m.columns[column], Quantity: quantity, Text: cell})
			}
		}
	}
}

// isRowTotal reports whether a number beside the matrix is the sum of its row.
func (m *matrixReader) isRowTotal(row table.Row, cell string, sum decimal.Amount) bool {
	if !sum.IsWritten(cell) {
		return false
	}
	m.Remark(collect.Remark{Did: "skipped %s at the end of rows", Noun: "total", Remedy: "if they are traffic, name their column"}, row.Line, cell)
	return true
}

// endsAtDiagonal reports whether a short row is one of a lower triangle.
func (m *matrixReader) endsAtDiagonal(row table.Row, node int) bool {
	last := len(row.Cells) - 1
	return m.columns[last] == node || m.columns[last+1] == node || row.IsLone()
}

// checkLabels compares the rows' names with the columns', since a misspelt name
// would otherwise add a node to the ring.
func (m *matrixReader) checkLabels() {
	columns := slices.DeleteFunc(slices.Clone(m.columns), func(node int) bool { return node == collect.NoNode })
	lacking := func(nodes, others []int) (names []string) {
		for _, node := range nodes {
			if !slices.Contains(others, node) {
				names = append(names, m.Nodes()[node])
			}
		}
		return names
	}
	noColumn, noRow := lacking(m.rowNodes, columns), lacking(columns, m.rowNodes)
	if n := len(columns); n == len(m.rowNodes) && len(noColumn) > 0 && len(noColumn) < n {
		if slices.Equal(m.rowNodes[1:], columns[:n-1]) || slices.Equal(m.rowNodes[:n-1], columns[1:]) {
			return // a triangle without its diagonal
		}
		if len(noColumn) == len(noRow) && m.isAligned(columns, len(noColumn)) {
			m.Fault(m.header.Line, "the rows have %s where the columns have %s; spell each node one way", collect.QuoteAll(noColumn), collect.QuoteAll(noRow))
			return
		}
	}
	if noColumn != nil {
		m.Warn("the matrix has a row but no column for %s; if that is a slip, spell each node one way", collect.QuoteAll(noColumn))
	}
	if noRow != nil {
		m.Warn("the matrix has a column but no row for %s; if that is a slip, spell each node one way", collect.QuoteAll(noRow))
	}
}

// isAligned reports whether all rows but a few are in the place of their column.
func (m *matrixReader) isAligned(columns []int, few int) bool {
	for i, node := range columns {
		if m.rowNodes[i] != node {
			few--
		}
	}
	return few == 0
}
