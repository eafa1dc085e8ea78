package traffic

import (
	"slices"
	"strconv"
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
func (t *table) bareMatrix(format string) *bareMatrix {
	first := slices.IndexFunc(t.head, isNumbers)
	if first < 0 {
		return nil
	}
	for first > 0 && len(t.head[first-1].cells) == len(t.head[first].cells) && isNumber(t.head[first-1].first()) {
		first-- // a row of numbers with a fault in it
	}
	rows := slices.DeleteFunc(slices.Clone(t.head[first:]), func(r row) bool { return r.isComment() || isNote(r) })
	numeric := slices.DeleteFunc(slices.Clone(rows), func(r row) bool { return !isNumbers(r) })
	if len(rows) == 0 || 2*len(numeric) < len(rows) {
		return nil
	}
	m := &bareMatrix{top: rows[0].line, from: rows[0].line}
	diagonal := m.findShape(rows)
	if first > 0 && !t.head[first-1].isComment() {
		header := t.head[first-1]
		if start, end := header.span(); m.shape == square && end-start == m.size && start == m.left {
			m.top, m.names = header.line, header.cells[start:end]
		}
	}
	if m.shape != square {
		return m
	}
	// Up to three columns of numbers may also be a list of numbered nodes.
	isEmpty := !slices.ContainsFunc(diagonal, func(cell string) bool { return !isNothing(cell) && isNumber(cell) })
	switch {
	case m.size < 2:
		return nil
	case format == formatMatrix:
	case m.size <= 3 && len(rows) != m.size, m.names != nil && !isEmpty:
		return nil
	case m.size <= 3 && !isEmpty:
		m.doubt = "these numbers could be a matrix or a list of numbered nodes; say which with --input-format matrix or --input-format list"
	case m.size > 3 && len(rows) > 2 && isCounting(rows[0].cells[min(m.left+1, len(rows[0].cells)):]) && isCounting(sampleOf(rows[1:], m.left).sample):
		m.doubt = "the first row and column could be traffic or the nodes' numbers; if traffic, give --input-format matrix, and if not, empty the corner cell"
	case !isEmpty && !slices.ContainsFunc(rows, func(r row) bool { return !endsInTotal(r) }):
		m.doubt = "the last column looks like totals; if it is, delete the totals, and if not, give --input-format matrix"
	}
	return m
}

// isNumbers reports whether a row holds numbers only, but for a mark on the diagonal.
func isNumbers(r row) bool {
	numbers, crosses := 0, 0
	for _, cell := range r.cells {
		switch {
		case cell == "":
		case isNumber(cell):
			numbers++
		case isNoTraffic(cell):
			crosses++
		default:
			return false
		}
	}
	return numbers > 0 && crosses <= 1
}

func isNote(r row) bool { return !slices.ContainsFunc(r.cells, isNumber) }

// endsInTotal reports whether the last of some numbers is the sum of the others.
func endsInTotal(r row) bool {
	_, end := r.span()
	var sum amount
	for _, cell := range r.cells[:end-1] {
		a, _ := parseCell(cell, markPoint)
		sum = sum.plus(a)
	}
	return isSum(r.cells[end-1], sum)
}

// findShape sets the shape and the size, and returns the cells on the diagonal.
func (m *bareMatrix) findShape(rows []row) (diagonal []string) {
	var firsts, lasts []string
	var right, width int
	m.left = maxColumns
	grows, shrinks := len(rows) > 1, len(rows) > 1
	for i, row := range rows {
		start, end := row.span()
		if i == 0 {
			width = end - start
		}
		m.left, right = min(m.left, start), max(right, end)
		grows, shrinks = grows && end-start == i+1, shrinks && end-start == width-i
		firsts, lasts = append(firsts, row.cells[start]), append(lasts, row.cells[end-1])
	}
	switch {
	case grows:
		m.shape, diagonal = lowerTriangle, lasts
	case shrinks:
		m.shape, m.size, diagonal = upperTriangle, width, firsts
	default:
		m.size = right - m.left
		for i, row := range rows {
			diagonal = append(diagonal, row.cell(m.left+i))
		}
		return diagonal
	}
	if slices.ContainsFunc(diagonal, func(cell string) bool { return !isNothing(cell) && isNumber(cell) }) {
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

func (m *bareMatrix) read(r *reader, t *table) {
	if m.doubt != "" {
		r.stop(m.from, "%s", m.doubt)
		return
	}
	if m.names == nil {
		r.begin("a matrix without names"+r.onSheet()+", numbering its nodes from 1", true)
	} else {
		r.begin("a matrix"+r.onSheet()+", taking its rows in the order of its columns", true)
	}
	m.addNodes(r, m.top, m.size)
	n := numbers{reader: r, table: t, start: m.from, isQuantity: func(int) bool { return true }}
	count := 0
	for row := range r.body(t, m.top, m.from) {
		if isNote(row) || mentionsTotal(row.first()) {
			r.skip(row)
			continue
		}
		m.readRow(&n, row, count)
		count++
	}
	if m.shape != lowerTriangle && count+m.gap != m.size && r.ok() {
		r.fault(m.from, "the numbers fill %s and %s; a matrix without names must be square, and a list needs a header such as from,to,circuits", plural(count, "row"), plural(m.size-m.gap, "column"))
	}
}

// addNodes brings the nodes up to count.
func (m *bareMatrix) addNodes(r *reader, line, count int) {
	for i := len(r.nodes.names); i < count && !r.stopped; i++ {
		name := strconv.Itoa(i + 1)
		if m.names != nil {
			name = m.names[i]
		}
		if r.node(line, name) != i {
			r.stop(line, "column %s does not name a node of its own; give each column one", columnName(m.left+i))
		}
	}
}

// readRow reads the row with the given index.
func (m *bareMatrix) readRow(n *numbers, row row, index int) {
	start, end := row.span()
	from, first, width := index, 0, m.size // first is the node of the cell at start
	switch m.shape {
	case lowerTriangle:
		from, width = index+m.gap, index+1
		m.addNodes(n.reader, row.line, from+1)
	case upperTriangle:
		first = index + m.gap
		width = m.size - first
	case square:
		if start >= m.left {
			start = m.left
		}
		if !n.table.separator.isBlank() && (n.table.separator == none || len(row.cells) >= start+width) {
			end = max(end, start+width)
		}
	}
	if from >= len(n.nodes.names) {
		return // counted, and reported at the end
	}
	if end-start != width {
		n.fault(row.line, "the row has %s where a matrix without names needs %d; write 0 for no traffic, or name the rows and columns", plural(end-start, "number"), width)
		return
	}
	for i := start; i < min(end, len(row.cells)) && !n.stopped; i++ {
		cell, to := row.cells[i], first+i-start
		if isPlainZero(cell) || to == from && !isNumber(cell) {
			continue
		}
		if quantity, ok := n.quantity(row, i); ok {
			n.add(entry{line: row.line, from: from, to: to, quantity: quantity, text: cell})
		}
	}
}
