package traffic

import (
	"math"
	"slices"
	"strconv"

	"github.com/ringgroom/ringgroom/ringmodel/internal/decimal"
	"github.com/ringgroom/ringgroom/ringmodel/internal/scan"
	"github.com/ringgroom/ringgroom/ringmodel/table"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/collect"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/heading"
)

// A bareMatrix is a matrix whose rows have no names. Its nodes are named by a
// header, or else numbered from 1.
type bareMatrix struct {
	top, from int // the first lines of the header and of the numbers
	names     []string
	shape     shape
	left      int    // the first column
	size      int    // the nodes; 0 for a lower triangle, which does not show it at the top
	gap       int    // 1 if a triangle leaves out the diagonal
	doubt     string // why this may be another table, if it may
}

type shape int

const (
	square shape = iota
	upperTriangle
	lowerTriangle
)

// bareMatrix returns the block of numbers in a table as a matrix, or nil.
func (t *grid) bareMatrix(format string) *bareMatrix {
	first := slices.IndexFunc(t.head, isNumbers)
	if first < 0 {
		return nil
	}
	for first > 0 && len(t.head[first-1].Cells) == len(t.head[first].Cells) && decimal.IsNumber(t.head[first-1].First()) {
		first-- // a row of numbers with a fault in it
	}
	rows := slices.DeleteFunc(slices.Clone(t.head[first:]), func(r table.Row) bool { return r.IsComment() || isNote(r) })
	numeric := slices.DeleteFunc(slices.Clone(rows), func(r table.Row) bool { return !isNumbers(r) })
	if len(rows) == 0 || 2*len(numeric) < len(rows) {
		return nil
	}
	m := &bareMatrix{top: rows[0].Line, from: rows[0].Line}
	diagonal := m.findShape(rows)
	if first > 0 && !t.head[first-1].IsComment() {
		header := t.head[first-1]
		if start, end := header.Span(); m.shape == square && end-start == m.size && start == m.left {
			m.top, m.names = header.Line, header.Cells[start:end]
		}
	}
	if m.shape != square {
		return m
	}
	// Up to three columns of numbers may also be a list of numbered nodes.
	isEmpty := !slices.ContainsFunc(diagonal, func(cell string) bool { return !decimal.IsNothing(cell) && decimal.IsNumber(cell) })
	switch {
	case m.size < 2:
		return nil
	case format == formatMatrix:
	case m.size <= 3 && len(rows) != m.size, m.names != nil && !isEmpty:
		return nil
	case m.size <= 3 && !isEmpty:
		m.doubt = "these numbers could be a matrix or a list of numbered nodes; say which with --input-format matrix or --input-format list"
	case m.size > 3 && len(rows) > 2 && isCounting(rows[0].Cells[min(m.left+1, len(rows[0].Cells)):]) && isCounting(sampleOf(rows[1:], m.left).sample):
		m.doubt = "the first row and column could be traffic or the nodes' numbers; if traffic, give --input-format matrix, and if not, empty the corner cell"
	case !isEmpty && !slices.ContainsFunc(rows, func(r table.Row) bool { return !endsInTotal(r) }):
		m.doubt = "the last column looks like totals; if it is, delete the totals, and if not, give --input-format matrix"
	}
	return m
}

// isNumbers reports whether a row holds numbers only, but for a mark on the diagonal.
func isNumbers(r table.Row) bool {
	numbers, crosses := 0, 0
	for _, cell := range r.Cells {
		switch {
		case cell == "":
		case decimal.IsNumber(cell):
			numbers++
		case isNoTraffic(cell):
			crosses++
		default:
			return false
		}
	}
	return numbers > 0 && crosses <= 1
}

func isNote(r table.Row) bool { return !slices.ContainsFunc(r.Cells, decimal.IsNumber) }

// endsInTotal reports whether the last of some numbers is the sum of the others.
func endsInTotal(r table.Row) bool {
	_, end := r.Span()
	var sum decimal.Amount
	for _, cell := range r.Cells[:end-1] {
		a, _ := decimal.Written(cell, decimal.Point)
		sum = sum.Plus(a)
	}
	return sum.IsWritten(r.Cells[end-1])
}

// findShape sets the shape and the size, and returns the cells on the diagonal.
func (m *bareMatrix) findShape(rows []table.Row) (diagonal []string) {
	var firsts, lasts []string
	var right, width int
	m.left = math.MaxInt
	grows, shrinks := len(rows) > 1, len(rows) > 1
	for i, row := range rows {
		start, end := row.Span()
		if i == 0 {
			width = end - start
		}
		m.left, right = min(m.left, start), max(right, end)
		grows, shrinks = grows && end-start == i+1, shrinks && end-start == width-i
		firsts, lasts = append(firsts, row.Cells[start]), append(lasts, row.Cells[end-1])
	}
	switch {
	case grows:
		m.shape, diagonal = lowerTriangle, lasts
	case shrinks:
		m.shape, m.size, diagonal = upperTriangle, width, firsts
	default:
		m.size = right - m.left
		for i, row := range rows {
			diagonal = append(diagonal, row.Cell(m.left+i))
		}
		return diagonal
	}
	if slices.ContainsFunc(diagonal, func(cell string) bool { return !decimal.IsNothing(cell) && decimal.IsNumber(cell) }) {
		m.gap = 1
		if m.shape == upperTriangle {
			m.size++
		}
	}
	return diagonal
}

func (m *bareMatrix) format() string {
	if m.doubt != "" {
		return ""
	}
	return formatMatrix
}

func (m *bareMatrix) read(r *reader, t *grid) {
	if m.doubt != "" {
		r.Stop(m.from, "%s", m.doubt)
		return
	}
	if m.names == nil {
		r.Begin("a matrix without names"+r.onSheet()+", numbering its nodes from 1", true)
	} else {
		r.Begin("a matrix"+r.onSheet()+", taking its rows in the order of its columns", true)
	}
	m.addNodes(r, m.top, m.size)
	n := r.quantitiesOf(t, m.from, func(int) bool { return true })
	count := 0
	for row := range r.body(t, m.top, m.from) {
		if isNote(row) || heading.MentionsTotal(row.First()) {
			r.skip(row)
			continue
		}
		m.readRow(&n, row, count)
		count++
	}
	if m.shape != lowerTriangle && count+m.gap != m.size && r.OK() {
		r.Fault(m.from, "the numbers fill %s and %s; a matrix without names must be square, and a list needs a header such as from,to,circuits", collect.Plural(count, "row"), collect.Plural(m.size-m.gap, "column"))
	}
}

// addNodes brings the nodes up to count.
func (m *bareMatrix) addNodes(r *reader, line, count int) {
	for i := len(r.Nodes()); i < count && !r.Stopped(); i++ {
		name := strconv.Itoa(i + 1)
		if m.names != nil {
			name = m.names[i]
		}
		if r.Node(line, name) != i {
			r.Stop(line, "column %s does not name a node of its own; give each column one", scan.ColumnName(m.left+i))
		}
	}
}

// readRow reads the row with the given index.
func (m *bareMatrix) readRow(n *quantities, row table.Row, index int) {
	start, end := row.Span()
	from, first, width := index, 0, m.size // first is the node of the cell at start
	switch m.shape {
	case lowerTriangle:
		from, width = index+m.gap, index+1
		m.addNodes(n.reader, row.Line, from+1)
	case upperTriangle:
		first = index + m.gap
		width = m.size - first
	case square:
		if start >= m.left {
			start = m.left
		}
		if !n.table.hasBlanks() && (n.table.isSheet() || len(row.Cells) >= start+width) {
			end = max(end, start+width)
		}
	}
	if from >= len(n.Nodes()) {
		return // counted, and reported at the end
	}
	if end-start != width {
		n.Fault(row.Line, "the row has %s where a matrix without names needs %d; write 0 for no traffic, or name the rows and columns", collect.Plural(end-start, "number"), width)
		return
	}
	for i := start; i < min(end, len(row.Cells)) && !n.Stopped(); i++ {
		cell, to := row.Cells[i], first+i-start
		if decimal.IsPlainZero(cell) || to == from && !decimal.IsNumber(cell) {
			continue
		}
		if quantity, ok := n.quantity(row, i); ok {
			n.Add(collect.Entry{Line: row.Line, From: from, To: to, Quantity: quantity, Text: cell})
		}
	}
}
