package traffic

import (
	"slices"
	"strings"
)

// headedList returns the list whose header starts at row i of the head, or nil.
func (t *table) headedList(i int) *list {
	header := t.head[i]
	cells := header.cells
	if t.separator.isBlank() && cells[0] == "#" && i+1 < len(t.head) && len(t.head[i+1].cells) < len(cells) {
		cells = cells[1:] // a header written as a comment
	}
	if !namesEnds(cells) || t.isProse(i) || isDemand(cells, t.head[i+1:]) {
		return nil
	}
	l := &list{top: header.line, from: header.line + 1, headings: slices.Clone(cells), sample: t.head[i+1:]}
	if t.separator.isBlank() {
		return l
	}
	if i > 0 && !t.head[i-1].isLone() && !t.head[i-1].isComment() {
		l.takeUpperRow(t.head[i-1])
	}
	if len(l.sample) > 0 && l.isLowerRow(l.sample[0]) {
		l.takeLowerRow(l.sample[0])
	}
	if t.separator == none {
		for _, row := range l.sample {
			l.widen(len(row.cells))
		}
	}
	return l
}

// namesEnds reports whether cells name both ends of a circuit, and are not just
// the first nodes of a matrix, as in A, B, C.
func namesEnds(cells []string) bool {
	return hasRole(cells, roleFrom) && hasRole(cells, roleTo) &&
		!slices.ContainsFunc(cells, func(cell string) bool { return thirdNode.MatchString(squash(cell)) })
}

// isDemand reports whether cells that name both ends are the first row of a list
// without a header, whose nodes have names such as A and B.
func isDemand(cells []string, below []row) bool {
	recurs, headed := false, false
	for i, cell := range cells[:min(len(cells), maxHeadings)] {
		switch role, _ := roleOf(cell); role {
		case roleFrom, roleTo:
			if !nodeLike.MatchString(squash(cell)) {
				return false
			}
			recurs = recurs || slices.ContainsFunc(below, func(r row) bool { return slices.Contains(r.cells, cell) })
		case roleUnknown:
			recurs = recurs || isNumber(cell)
		default:
			headed = headed || role != roleService || sampleOf(below, i).mostly(isNumber)
		}
	}
	return recurs && !headed
}

// isProse reports whether row i is a title that happens to hold "from" and "to".
func (t *table) isProse(i int) bool {
	cells := t.head[i].cells
	if !t.separator.isBlank() {
		labels := slices.DeleteFunc(slices.Clone(cells), func(cell string) bool { return !strings.HasSuffix(cell, ":") })
		return len(labels) > 1 && len(labels) < len(cells) && namesEnds(labels) && !hasRole(labels, roleCount)
	}
	width, _ := t.usualWidth()
	return len(cells) > width+1 || slices.ContainsFunc(t.head[i+1:min(i+4, len(t.head))], func(r row) bool {
		return !slices.Equal(r.cells, cells) && hasRole(r.cells, roleCount) && namesEnds(r.cells)
	})
}

func (l *list) widen(width int) {
	for len(l.headings) < width {
		l.headings = append(l.headings, "")
	}
}

// takeUpperRow takes from the upper row of a header the headings that span both
// rows, and the services over columns headed "Qty".
func (l *list) takeUpperRow(upper row) {
	for i, above := range upper.cells[:min(len(upper.cells), maxHeadings)] {
		below := row{cells: l.headings}.cell(i)
		if role, _ := roleOf(above); role != roleUnknown && below == "" || role == roleService && isHeading(below, roleCount) {
			l.widen(i + 1)
			l.headings[i], l.top = above, upper.line
		}
	}
}

func isEnd(heading string) bool { return isHeading(heading, roleFrom) || isHeading(heading, roleTo) }

// nodeUnder returns the column in which a lower row has a word such as "Site"
// under the end at column i, whose heading may span several. If none, it is i.
func (l *list) nodeUnder(lower row, i int) (column int, found bool) {
	for j := i; j == i || j < len(l.headings) && l.headings[j] == ""; j++ {
		if placeWord.MatchString(squash(lower.cell(j))) {
			return j, true
		}
	}
	return i, false
}

// isLowerRow reports whether a row continues the header: it has no number, and
// under the ends it has nothing, a unit, or a word such as "Site".
func (l *list) isLowerRow(lower row) bool {
	for i, heading := range l.headings {
		if cell := brackets.ReplaceAllString(lower.cell(i), ""); isEnd(heading) && cell != "" && !isDash(cell) && cell != heading {
			if _, found := l.nodeUnder(lower, i); !found {
				return false
			}
		}
	}
	if lower.isLone() { // a note, unless it qualifies the quantity
		role, _ := roleOf(lower.first())
		return role == roleService || role == roleCount || role == roleBandwidth
	}
	return !slices.ContainsFunc(lower.cells, func(cell string) bool { return isNumber(cell) && !isDash(cell) })
}

// takeLowerRow joins the second row of a header to the first.
func (l *list) takeLowerRow(lower row) {
	l.widen(len(lower.cells))
	l.from, l.sample = lower.line+1, l.sample[1:]
	for i := len(l.headings) - 1; i >= 0; i-- {
		if isEnd(l.headings[i]) {
			j, _ := l.nodeUnder(lower, i)
			l.headings[i], l.headings[j] = l.headings[j], l.headings[i]
		}
	}
	for i, below := range lower.cells {
		above := l.headings[i]
		upperRole, _ := roleOf(above)
		switch lowerRole, _ := roleOf(below); {
		case below == "" || below == above || isDash(below):
		case above == "" || lowerRole == roleService || upperRole == roleUnknown && lowerRole != roleUnknown:
			l.headings[i] = below
		default:
			l.headings[i] = above + " (" + strings.Trim(below, "()[]") + ")"
		}
	}
}

// bareList returns a list without a known header, or nil. Its ends come first,
// and then a quantity, a rate and a direction, each known by its cells.
func (t *table) bareList(format string) *list {
	width, regular := t.usualWidth()
	rows := slices.DeleteFunc(slices.Clone(t.head), func(r row) bool { return r.isLone() || r.isComment() })
	if t.separator.isBlank() {
		for len(rows) > 0 && len(rows[0].cells) != width && !slices.ContainsFunc(rows[0].cells, isNumber) {
			rows = rows[1:]
		}
	}
	// Any two words could be two ends, so the guess must explain most rows.
	if width < 2 || t.separator.isBlank() && 2*regular <= len(rows) || format == "" && width == 2 && 3*regular < 2*len(t.head) {
		return nil
	}
	first := rows[0]
	start, end := first.span()
	l := &list{top: first.line, from: first.line, sample: rows, headings: make([]string, start), guessed: true}
	l.headings = append(l.headings, "from", "to")
	hasHeader := false
	for _, row := range rows {
		_, last := row.span()
		end = max(end, last)
	}
	for i := start + 2; i < end; i++ {
		heading, is := guessHeading(sampleOf(rows[min(1, len(rows)-1):], i))
		if heading == "" && i == start+2 || heading != "" && slices.Contains(l.headings, heading) {
			return nil
		}
		hasHeader = hasHeader || is != nil && first.cell(i) != "" && !is(first.cell(i))
		l.headings = append(l.headings, heading)
	}
	if hasHeader {
		for _, end := range first.cells[start:min(start+2, len(first.cells))] {
			if role, _ := roleOf(end); role != roleUnknown && role != roleFrom && role != roleTo {
				return nil
			}
		}
		copy(l.headings[start+2:], first.cells[start+2:])
		l.from, l.sample = first.line+1, rows[1:]
	}
	from, to := sampleOf(l.sample, start), sampleOf(l.sample, start+1)
	isCutWrongly := t.separator.isBlank() && to.mostly(func(name string) bool { return strings.ContainsAny(name, ",;") })
	if isCutWrongly || format == "" && !plausibleEnds(from, to, end-start) {
		return nil
	}
	return l
}

func sampleOf(rows []row, index int) column {
	c := column{index: index}
	for _, row := range rows {
		if cell := row.cell(index); cell != "" {
			c.sample = append(c.sample, cell)
		}
	}
	return c
}

// guessHeading names a column by its cells, and returns the test that they pass.
func guessHeading(c column) (heading string, is func(string) bool) {
	isDirection := func(cell string) bool { _, ok := parseDirection(cell); return ok }
	switch {
	case c.mostly(isNumber):
		return "circuits", isNumber
	case c.mostly(isRate):
		return "rate", isRate
	case c.mostly(isDirection):
		return "direction", isDirection
	}
	return "", nil
}

// plausibleEnds reports whether two columns look like the ends of circuits:
// both names or both numbers and, if they are all there is, with a node in common.
func plausibleEnds(from, to column, width int) bool {
	if from.mostly(isNumber) != to.mostly(isNumber) {
		return false
	}
	names := slices.Concat(from.sample, to.sample)
	slices.Sort(names)
	return width > 2 || len(slices.Compact(names)) < len(from.sample)+len(to.sample)
}
