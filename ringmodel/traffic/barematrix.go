package traffic

import (
	"math"
	"slices"
	"strconv"

	"github.com/ringgroom/ringgroom/ringmodel/internal/decimal"
	"github.com/ringgroom/ringgroom/ringmodel/internal/scan"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/ringmodel/table"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/collect"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/columns"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/heading"
)

// A bareMatrix is a matrix whose rows have no names. Its nodes are named by a
// header, or else numbered from 1.
type bareMatrix struct {
	top, from int // the first lines of the header and of the numbers
	names     []string
	shape     shape
	left      int // the first column
	size      int // the nodes; 0 for a lower triangle, which does not show it at the top
	gap       int // 1 if a triangle leaves out the diagonal
}

type shape int

const (
	square shape = iota
	upperTriangle
	lowerTriangle
)

// bareMatrix returns the block of numbers in a table as a matrix, or a question
// if they may as well be something else, or nil.
func (t *grid) bareMatrix(format string) layout {
	first := slices.IndexFunc(t.head, isNumbers)
	if first < 0 {
		return nil
	}
	for first > 0 && len(t.head[first-1].Cells) == len(t.head[first].Cells) && decimal.IsNumber(t.head[first-1].First()) {
		first-- // a row of numbers with a fault in it
	}
	rows := t.numberRows(first)
	numeric := slices.DeleteFunc(slices.Clone(rows), func(r table.Row) bool { return !isNumbers(r) })
	if len(rows) == 0 || 2*len(numeric) < len(rows) {
		return nil
	}
	if format == "" && slices.ContainsFunc(t.head[:first], func(r table.Row) bool { return !r.IsComment() && countNumbers(r) >= max(countNumbers(rows[0]), 3) }) {
		return nil // the foot of another table
	}
	m := &bareMatrix{top: rows[0].Line}
	above := table.Row{}
	if first > 0 && !t.head[first-1].IsComment() {
		above = t.head[first-1]
	}
	isSized := statesSize(rows)
	if isSized {
		rows = rows[1:]
	}
	isNumbered := isHeadedByNumbers(rows)
	if isNumbered {
		above, rows = rows[0], rows[1:]
	}
	rows, m.from = firstSquare(rows), rows[0].Line
	isEmpty := !slices.ContainsFunc(m.findShape(rows), isTraffic)
	if start, end := above.Span(); m.shape == square && end-start == m.size && start == m.left {
		m.top, m.names = min(m.top, above.Line), above.Cells[start:end]
	}
	switch {
	case m.shape != square:
		return m
	case m.size < 2:
		return nil
	case format == formatMatrix, isSized && (isEmpty || m.size > 3):
		return m
	case m.size <= 3 && len(rows) != m.size, m.names != nil && !isEmpty:
		return nil // a list of numbered nodes
	case m.size <= 3 && (!isEmpty || isNumbered && !columns.Sample(m.names).IsCounting()):
		return &question{m.top, "these numbers could be a matrix or a list of numbered nodes; say which", asMatrix + " or " + asList}
	}
	return m.orQuestion(rows, isEmpty)
}

// orQuestion returns a square matrix, unless its edges may not be traffic.
func (m *bareMatrix) orQuestion(rows []table.Row, isEmpty bool) layout {
	top, side := columns.Sample(rows[0].Cells[min(m.left+1, len(rows[0].Cells)):]), columns.SampleOf(rows, m.left)
	switch {
	case m.size > 3 && len(rows) > 2 && top.IsCounting() && columns.SampleOf(rows[1:], m.left).IsCounting():
		return &question{m.from, "the first row and column could be traffic or the nodes' numbers; if numbers, empty the corner cell, and if not, say that this is a matrix", asMatrix}
	case !isEmpty && len(rows) == m.size && side.IsCounting():
		return &question{m.from, "the first column counts the rows, so this could be a matrix or a list; give a list a header, or say that this is a matrix", asMatrix}
	case !isEmpty && !slices.ContainsFunc(rows, func(r table.Row) bool { return !endsInTotal(r) }):
		return &question{m.from, "the last column looks like totals; if it is, delete the totals, and if not, say that this is a matrix", asMatrix}
	}
	return m
}

// numberRows returns the rows of the head with numbers, from row first up to
// any caption of another rate.
func (t *grid) numberRows(first int) (rows []table.Row) {
	for _, row := range t.head[first:] {
		switch {
		case !row.IsComment() && !isNote(row):
			rows = append(rows, row)
		case rows != nil && t.words.Signal(captionOf(row)).Known:
			return rows
		}
	}
	return rows
}

// statesSize reports whether the first row gives the number of nodes, once or
// twice, of a square below it.
func statesSize(rows []table.Row) bool {
	if len(rows) < 3 {
		return false
	}
	start, end := rows[0].Span()
	size, err := strconv.Atoi(rows[0].First())
	if err != nil || size < 2 || end-start > 2 || len(rows[1].Cells) < size || rows[0].Cells[end-1] != rows[0].First() {
		return false
	}
	m := bareMatrix{}
	m.findShape(firstSquare(rows[1:]))
	isWhole := size > 3 || len(firstSquare(rows[1:])) == size // or else it may count the rows of a list
	return m.shape == square && m.size == size && isWhole
}

// isHeadedByNumbers reports whether the first row numbers the nodes of a square
// below it, which has an empty diagonal.
func isHeadedByNumbers(rows []table.Row) bool {
	start, end := rows[0].Span()
	names := slices.Compact(slices.Sorted(slices.Values(rows[0].Cells[start:end])))
	size := end - start
	isSquare := len(rows)-1 == size || size > 100 && len(rows) > 100 // the head may not hold it all
	return size > 1 && isSquare && len(names) == size && hasEmptyDiagonal(rows[1:], start) && !hasEmptyDiagonal(rows[:min(size, len(rows))], start)
}

// firstSquare returns the first of several squares with empty diagonals, or all
// the rows if they are not such.
func firstSquare(rows []table.Row) []table.Row {
	left, right := rows[0].Span()
	size := right - left
	if size < 2 || len(rows) <= size || !hasEmptyDiagonal(rows[:size], left) {
		return rows
	}
	next := rows[size:]
	if next[0].IsLone() {
		next = next[1:] // a title such as 2027
	}
	if len(next) >= size && hasEmptyDiagonal(next[:size], left) {
		return rows[:size]
	}
	return rows
}

func hasEmptyDiagonal(rows []table.Row, left int) bool {
	for i, row := range rows {
		if row.Cell(left+i) == "" || isTraffic(row.Cell(left+i)) {
			return false
		}
	}
	return true
}

func countNumbers(r table.Row) (n int) {
	for _, cell := range r.Cells {
		if decimal.IsNumber(cell) {
			n++
		}
	}
	return n
}

// isTraffic reports whether a cell is a number other than 0.
func isTraffic(cell string) bool { return !decimal.IsNothing(cell) && decimal.IsNumber(cell) }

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
	if slices.ContainsFunc(diagonal, isTraffic) {
		m.gap = 1
		if m.shape == upperTriangle {
			m.size++
		}
	}
	return diagonal
}

func (*bareMatrix) format() string { return formatMatrix }

func (m *bareMatrix) read(r *reader, t *grid) {
	if m.names == nil {
		r.Begin("a matrix without names"+r.onSheet()+", numbering its nodes from 1", true)
	} else {
		r.Begin("a matrix"+r.onSheet()+", taking its rows in the order of its columns", true)
	}
	m.addNodes(r, m.top, m.size)
	b := r.newBodyReader(t, m.from, func(int) bool { return true })
	count, rate := 0, ring.Rate{} // of the rows of the current matrix
	for row := range b.rows(m.top, m.from) {
		if isNote(row) || heading.MentionsTotal(row.First()) {
			m.readNote(b, row)
			continue
		}
		if count > 0 && b.caption.Rate != rate {
			m.checkRows(r, count)
			count = 0
		} else if m.shape == square && count == m.size && (row.IsLone() || decimal.IsNothing(row.Cell(m.left))) {
			r.Stop(row.Line, secondMatrix)
		}
		rate = b.caption.Rate
		m.readRow(b, row, count)
		count++
	}
	m.checkRows(r, count)
}

// readNote accounts for a row without numbers.
func (m *bareMatrix) readNote(b *bodyReader, row table.Row) {
	switch start, end := row.Span(); {
	case m.names == nil || end-start != len(m.names) || !b.Has(row.First()):
		b.skip(row)
	case !slices.Equal(row.Cells[start:end], m.names):
		b.Stop(row.Line, secondMatrix)
	}
}

// checkRows makes sure that a matrix has had as many rows as it has nodes.
func (m *bareMatrix) checkRows(r *reader, count int) {
	if size := len(r.Nodes()); count+m.gap != size && r.OK() {
		r.Fault(m.from, "the numbers fill %s and %s; a matrix without names must be square, and a list needs a header such as from,to,circuits", collect.Plural(count, "row"), collect.Plural(size-m.gap, "column"))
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
func (m *bareMatrix) readRow(b *bodyReader, row table.Row, index int) {
	start, end := row.Span()
	from, first, width := index, 0, m.size // first is the node of the cell at start
	switch m.shape {
	case lowerTriangle:
		from, width = index+m.gap, index+1
		m.addNodes(b.reader, row.Line, from+1)
	case upperTriangle:
		first = index + m.gap
		width = m.size - first
	case square:
		if start >= m.left {
			start = m.left
		}
		if !b.table.hasBlanks() && (b.table.isSheet() || len(row.Cells) >= start+width) {
			end = max(end, start+width)
		}
	}
	if from >= len(b.Nodes()) {
		return // counted, and reported at the end
	}
	if end-start != width {
		b.FaultOf("width", row.Line, "the row has %s where a matrix without names needs %d; write 0 for no traffic, or name the rows and columns", collect.Plural(end-start, "number"), width)
		return
	}
	for i := start; i < min(end, len(row.Cells)) && !b.Stopped(); i++ {
		cell, to := row.Cells[i], first+i-start
		if decimal.IsPlainZero(cell) || to == from && !decimal.IsNumber(cell) {
			continue
		}
		if quantity, ok := b.quantity(row, i); ok {
			b.add(collect.Entry{Line: row.Line, From: from, To: to, Quantity: quantity, Text: cell})
		}
	}
}
