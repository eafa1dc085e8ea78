package traffic

import (
	"slices"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/internal/decimal"
	"github.com/ringgroom/ringgroom/ringmodel/table"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/columns"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/heading"
)

// headedList returns the list whose header starts at row i of the head, or nil.
func (t *grid) headedList(i int) *list {
	header := t.head[i]
	cells := header.Cells
	if t.hasBlanks() && cells[0] == "#" && i+1 < len(t.head) && len(t.head[i+1].Cells) < len(cells) {
		cells = cells[1:] // a header written as a comment
	}
	if !t.namesEnds(cells) || t.isProse(i) || t.isDemand(cells, t.head[i+1:]) {
		return nil
	}
	l := &list{top: header.Line, from: header.Line + 1, headings: slices.Clone(cells), sample: t.head[i+1:]}
	if t.hasBlanks() {
		return l
	}
	if i > 0 && !t.head[i-1].IsLone() && !t.head[i-1].IsComment() {
		l.takeUpperRow(t, t.head[i-1])
	}
	if len(l.sample) > 0 && l.isLowerRow(t, l.sample[0]) {
		l.takeLowerRow(t, l.sample[0])
	}
	if t.isSheet() {
		for _, row := range l.sample {
			l.widen(len(row.Cells))
		}
	}
	return l
}

// namesEnds reports whether cells name both ends of a circuit, and are not just
// the first nodes of a matrix, as in A, B, C.
func (t *grid) namesEnds(cells []string) bool {
	return t.words.Names(cells, heading.From) && t.words.Names(cells, heading.To) &&
		(t.hasGivenHeading(cells) || !slices.ContainsFunc(cells, heading.IsThirdNode))
}

// isEnd reports whether a cell is the heading of either end of a circuit.
func (t *grid) isEnd(cell string) bool {
	return t.words.Names([]string{cell}, heading.From) || t.words.Names([]string{cell}, heading.To)
}

// hasGivenHeading reports whether a cell is what the user has called a heading.
func (t *grid) hasGivenHeading(cells []string) bool {
	return slices.ContainsFunc(t.words.Columns, func(g heading.Given) bool {
		return !g.MayBePosition() && slices.ContainsFunc(cells[:min(len(cells), heading.MaxColumns)], g.Heads)
	})
}

// isDemand reports whether cells that name both ends are the first row of a list
// without a header, whose nodes have names such as A and B.
func (t *grid) isDemand(cells []string, below []table.Row) bool {
	recurs, headed := false, t.hasGivenHeading(cells)
	for i, cell := range cells[:min(len(cells), heading.MaxColumns)] {
		switch role, _ := t.words.RoleOf(cell); {
		case heading.IsEnd(cell) && !heading.IsNodeLike(cell):
			return false
		case decimal.IsNumber(cell):
			recurs = true
		case t.isEnd(cell):
			recurs = recurs || slices.ContainsFunc(below, func(r table.Row) bool { return slices.Contains(r.Cells, cell) })
		case role != heading.Unknown:
			headed = headed || role != heading.Service || columns.SampleOf(below, i).Mostly(decimal.IsNumber)
		}
	}
	return recurs && !headed
}

// isProse reports whether row i is a title that happens to hold "from" and "to".
func (t *grid) isProse(i int) bool {
	cells := t.head[i].Cells
	if !t.hasBlanks() {
		labels := slices.DeleteFunc(slices.Clone(cells), func(cell string) bool { return !strings.HasSuffix(cell, ":") })
		return len(labels) > 1 && len(labels) < len(cells) && t.namesEnds(labels) && !heading.Has(labels, heading.Count)
	}
	width, _ := t.Width()
	return len(cells) > width+1 || slices.ContainsFunc(t.head[i+1:min(i+4, len(t.head))], func(r table.Row) bool {
		return !slices.Equal(r.Cells, cells) && heading.Has(r.Cells, heading.Count) && t.namesEnds(r.Cells)
	})
}

func (l *list) widen(width int) {
	for len(l.headings) < width {
		l.headings = append(l.headings, "")
	}
}

// takeUpperRow takes from the upper row of a header the headings that span both
// rows, and the services over columns headed "Qty".
func (l *list) takeUpperRow(t *grid, upper table.Row) {
	for i, above := range upper.Cells[:min(len(upper.Cells), heading.MaxColumns)] {
		below := table.Row{Cells: l.headings}.Cell(i)
		if role, _ := t.words.RoleOf(above); role != heading.Unknown && below == "" || role == heading.Service && (heading.Is(below, heading.Count) || heading.Is(below, heading.Traffic)) {
			l.widen(i + 1)
			l.headings[i], l.top = above, upper.Line
		}
	}
}

// nodeUnder returns the column in which a lower row has a word such as "Site"
// under the end at column i, whose heading may span several. If none, it is i.
func (l *list) nodeUnder(lower table.Row, i int) (column int, found bool) {
	for j := i; j == i || j < len(l.headings) && l.headings[j] == ""; j++ {
		if heading.IsSiteWord(lower.Cell(j)) {
			return j, true
		}
	}
	return i, false
}

// isLowerRow reports whether a row continues the header: it has no number, and
// under the ends it has nothing, a unit, or a word such as "Site".
func (l *list) isLowerRow(t *grid, lower table.Row) bool {
	for i, title := range l.headings {
		if cell := heading.Bare(lower.Cell(i)); t.isEnd(title) && cell != "" && !decimal.IsDash(cell) && cell != title {
			if _, found := l.nodeUnder(lower, i); !found {
				return false
			}
		}
	}
	if lower.IsLone() { // a note, unless it qualifies the quantity
		column, _ := lower.Span()
		role, _ := t.words.RoleOf(lower.First())
		above, _ := t.words.RoleOf(table.Row{Cells: l.headings}.Cell(column))
		return role.IsQuantity() && role != heading.Traffic && (above.IsQuantity() || above == heading.Unknown && column > 0)
	}
	return !slices.ContainsFunc(lower.Cells, func(cell string) bool { return decimal.IsNumber(cell) && !decimal.IsDash(cell) })
}

// takeLowerRow joins the second row of a header to the first.
func (l *list) takeLowerRow(t *grid, lower table.Row) {
	l.widen(len(lower.Cells))
	l.from, l.sample = lower.Line+1, l.sample[1:]
	for i := len(l.headings) - 1; i >= 0; i-- {
		if t.isEnd(l.headings[i]) {
			j, _ := l.nodeUnder(lower, i)
			l.headings[i], l.headings[j] = l.headings[j], l.headings[i]
		}
	}
	for i, below := range lower.Cells {
		above := l.headings[i]
		upperRole, _ := t.words.RoleOf(above)
		switch lowerRole, _ := t.words.RoleOf(below); {
		case below == "" || below == above || decimal.IsDash(below):
		case above == "" || lowerRole == heading.Service || upperRole == heading.Unknown && lowerRole != heading.Unknown:
			l.headings[i] = below
		default:
			l.headings[i] = above + " (" + strings.Trim(below, "()[]") + ")"
		}
	}
}
