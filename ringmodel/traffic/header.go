package traffic

import (
	"slices"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/internal/decimal"
	"github.com/ringgroom/ringgroom/ringmodel/table"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/heading"
)

// headedList returns the list whose header starts at row i of the head, or nil.
func (t *grid) headedList(i int) *list {
	header := t.head[i]
	cells := header.Cells
	if t.hasBlanks() && cells[0] == "#" && i+1 < len(t.head) && len(t.head[i+1].Cells) < len(cells) {
		cells = cells[1:] // a header written as a comment
	}
	if !namesEnds(cells) || t.isProse(i) || isDemand(cells, t.head[i+1:]) {
		return nil
	}
	l := &list{top: header.Line, from: header.Line + 1, headings: slices.Clone(cells), sample: t.head[i+1:]}
	if t.hasBlanks() {
		return l
	}
	if i > 0 && !t.head[i-1].IsLone() && !t.head[i-1].IsComment() {
		l.takeUpperRow(t.head[i-1])
	}
	if len(l.sample) > 0 && l.isLowerRow(l.sample[0]) {
		l.takeLowerRow(l.sample[0])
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
func namesEnds(cells []string) bool {
	return heading.Has(cells, heading.From) && heading.Has(cells, heading.To) &&
		!slices.ContainsFunc(cells, func(cell string) bool { return heading.ThirdNode.MatchString(heading.Squash(cell)) })
}

// isDemand reports whether cells that name both ends are the first row of a list
// without a header, whose nodes have names such as A and B.
func isDemand(cells []string, below []table.Row) bool {
	recurs, headed := false, false
	for i, cell := range cells[:min(len(cells), heading.MaxColumns)] {
		switch role, _ := heading.RoleOf(cell); role {
		case heading.From, heading.To:
			if !heading.NodeLike.MatchString(heading.Squash(cell)) {
				return false
			}
			recurs = recurs || slices.ContainsFunc(below, func(r table.Row) bool { return slices.Contains(r.Cells, cell) })
		case heading.Unknown:
			recurs = recurs || decimal.IsNumber(cell)
		default:
			headed = headed || role != heading.Service || sampleOf(below, i).mostly(decimal.IsNumber)
		}
	}
	return recurs && !headed
}

// isProse reports whether row i is a title that happens to hold "from" and "to".
func (t *grid) isProse(i int) bool {
	cells := t.head[i].Cells
	if !t.hasBlanks() {
		labels := slices.DeleteFunc(slices.Clone(cells), func(cell string) bool { return !strings.HasSuffix(cell, ":") })
		return len(labels) > 1 && len(labels) < len(cells) && namesEnds(labels) && !heading.Has(labels, heading.Count)
	}
	width, _ := t.Width()
	return len(cells) > width+1 || slices.ContainsFunc(t.head[i+1:min(i+4, len(t.head))], func(r table.Row) bool {
		return !slices.Equal(r.Cells, cells) && heading.Has(r.Cells, heading.Count) && namesEnds(r.Cells)
	})
}

func (l *list) widen(width int) {
	for len(l.headings) < width {
		l.headings = append(l.headings, "")
	}
}

// takeUpperRow takes from the upper row of a header the headings that span both
// rows, and the services over columns headed "Qty".
func (l *list) takeUpperRow(upper table.Row) {
	for i, above := range upper.Cells[:min(len(upper.Cells), heading.MaxColumns)] {
		below := table.Row{Cells: l.headings}.Cell(i)
		if role, _ := heading.RoleOf(above); role != heading.Unknown && below == "" || role == heading.Service && heading.Is(below, heading.Count) {
			l.widen(i + 1)
			l.headings[i], l.top = above, upper.Line
		}
	}
}

func isEnd(title string) bool {
	return heading.Is(title, heading.From) || heading.Is(title, heading.To)
}

// nodeUnder returns the column in which a lower row has a word such as "Site"
// under the end at column i, whose heading may span several. If none, it is i.
func (l *list) nodeUnder(lower table.Row, i int) (column int, found bool) {
	for j := i; j == i || j < len(l.headings) && l.headings[j] == ""; j++ {
		if heading.PlaceWord.MatchString(heading.Squash(lower.Cell(j))) {
			return j, true
		}
	}
	return i, false
}

// isLowerRow reports whether a row continues the header: it has no number, and
// under the ends it has nothing, a unit, or a word such as "Site".
func (l *list) isLowerRow(lower table.Row) bool {
	for i, title := range l.headings {
		if cell := heading.Brackets.ReplaceAllString(lower.Cell(i), ""); isEnd(title) && cell != "" && !decimal.IsDash(cell) && cell != title {
			if _, found := l.nodeUnder(lower, i); !found {
				return false
			}
		}
	}
	if lower.IsLone() { // a note, unless it qualifies the quantity
		role, _ := heading.RoleOf(lower.First())
		return role == heading.Service || role == heading.Count || role == heading.Bandwidth
	}
	return !slices.ContainsFunc(lower.Cells, func(cell string) bool { return decimal.IsNumber(cell) && !decimal.IsDash(cell) })
}

// takeLowerRow joins the second row of a header to the first.
func (l *list) takeLowerRow(lower table.Row) {
	l.widen(len(lower.Cells))
	l.from, l.sample = lower.Line+1, l.sample[1:]
	for i := len(l.headings) - 1; i >= 0; i-- {
		if isEnd(l.headings[i]) {
			j, _ := l.nodeUnder(lower, i)
			l.headings[i], l.headings[j] = l.headings[j], l.headings[i]
		}
	}
	for i, below := range lower.Cells {
		above := l.headings[i]
		upperRole, _ := heading.RoleOf(above)
		switch lowerRole, _ := heading.RoleOf(below); {
		case below == "" || below == above || decimal.IsDash(below):
		case above == "" || lowerRole == heading.Service || upperRole == heading.Unknown && lowerRole != heading.Unknown:
			l.headings[i] = below
		default:
			l.headings[i] = above + " (" + strings.Trim(below, "()[]") + ")"
		}
	}
}

// bareList returns a list without a known header, or nil. Its ends come first,
// and then a quantity, a rate and a direction, each known by its cells.
func (t *grid) bareList(format string) *list {
	width, regular := t.Width()
	rows := slices.DeleteFunc(slices.Clone(t.head), func(r table.Row) bool { return r.IsLone() || r.IsComment() })
	if t.hasBlanks() {
		for len(rows) > 0 && len(rows[0].Cells) != width && !slices.ContainsFunc(rows[0].Cells, decimal.IsNumber) {
			rows = rows[1:]
		}
	}
	// Any two words could be two ends, so the guess must explain most rows.
	if width < 2 || t.hasBlanks() && 2*regular <= len(rows) || format == "" && width == 2 && 3*regular < 2*len(t.head) {
		return nil
	}
	first := rows[0]
	start, end := first.Span()
	l := &list{top: first.Line, from: first.Line, sample: rows, headings: make([]string, start), guessed: true}
	l.headings = append(l.headings, "from", "to")
	hasHeader := false
	for _, row := range rows {
		_, last := row.Span()
		end = max(end, last)
	}
	for i := start + 2; i < end; i++ {
		title, is := guessHeading(sampleOf(rows[min(1, len(rows)-1):], i))
		if title == "" && i == start+2 || title != "" && slices.Contains(l.headings, title) {
			return nil
		}
		hasHeader = hasHeader || is != nil && first.Cell(i) != "" && !is(first.Cell(i))
		l.headings = append(l.headings, title)
	}
	if hasHeader {
		for _, end := range first.Cells[start:min(start+2, len(first.Cells))] {
			if role, _ := heading.RoleOf(end); role != heading.Unknown && role != heading.From && role != heading.To {
				return nil
			}
		}
		copy(l.headings[start+2:], first.Cells[start+2:])
		l.from, l.sample = first.Line+1, rows[1:]
	}
	from, to := sampleOf(l.sample, start), sampleOf(l.sample, start+1)
	isCutWrongly := t.hasBlanks() && to.mostly(func(name string) bool { return strings.ContainsAny(name, ",;") })
	if isCutWrongly || format == "" && !plausibleEnds(from, to, end-start) {
		return nil
	}
	return l
}

func sampleOf(rows []table.Row, index int) column {
	c := column{index: index}
	for _, row := range rows {
		if cell := row.Cell(index); cell != "" {
			c.sample = append(c.sample, cell)
		}
	}
	return c
}

// guessHeading names a column by its cells, and returns the test that they pass.
func guessHeading(c column) (title string, is func(string) bool) {
	isDirection := func(cell string) bool { _, ok := heading.ParseDirection(cell); return ok }
	switch {
	case c.mostly(decimal.IsNumber):
		return "circuits", decimal.IsNumber
	case c.mostly(heading.IsRate):
		return "rate", heading.IsRate
	case c.mostly(isDirection):
		return "direction", isDirection
	}
	return "", nil
}

// plausibleEnds reports whether two columns look like the ends of circuits:
// both names or both numbers and, if they are all there is, with a node in common.
func plausibleEnds(from, to column, width int) bool {
	if from.mostly(decimal.IsNumber) != to.mostly(decimal.IsNumber) {
		return false
	}
	names := slices.Concat(from.sample, to.sample)
	slices.Sort(names)
	return width > 2 || len(slices.Compact(names)) < len(from.sample)+len(to.sample)
}
