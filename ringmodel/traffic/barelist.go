package traffic

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/internal/decimal"
	"github.com/ringgroom/ringgroom/ringmodel/table"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/columns"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/heading"
)

// bareList returns a list whose ends have no known heading, or nil. Its ends
// come first, unless the user has said where they are. A quantity, a rate and a
// direction are known by their cells.
//
// Any two words could be two ends. So unless the user has said that this is a
// list, it is read only on firm evidence, and is otherwise a question.
func (t *grid) bareList(format string) layout {
	rows, width := t.listRows(format)
	if len(rows) == 0 {
		return nil
	}
	l := &list{top: rows[0].Line, from: rows[0].Line, sample: rows, guessed: map[int]heading.Role{}}
	for _, row := range rows {
		_, end := row.Span()
		l.widen(end)
	}
	from, to, given := t.bareEnds(rows[0], len(l.headings))
	if from < 0 || to < 0 || from == to {
		return nil
	}
	l.guessed[from], l.guessed[to] = heading.From, heading.To
	hasHeader, ok := t.guessRoles(l, given)
	if !ok {
		return nil
	}
	isNode := func(name string) bool {
		return slices.ContainsFunc(rows[1:], func(r table.Row) bool {
			return (r.Cell(from) == name || r.Cell(to) == name) && !slices.Equal(r.Cells, rows[0].Cells)
		})
	}
	hasHeader = hasHeader && (!isNode(rows[0].Cell(from)) || !isNode(rows[0].Cell(to))) // or else a demand with a fault
	if hasHeader {
		copy(l.headings, rows[0].Cells)
		l.from, l.sample = rows[0].Line+1, rows[1:]
		l.guessed = map[int]heading.Role{from: heading.From, to: heading.To}
	}
	ends := [2]columns.Sample{columns.SampleOf(l.sample, from), columns.SampleOf(l.sample, to)}
	isOtherRole := func(title string) bool {
		role, _ := t.words.RoleOf(title)
		return role != heading.Unknown && !heading.IsEnd(title)
	}
	switch {
	case given && (hasHeader || format == formatList):
		return l
	case given:
	case isOtherRole(l.headings[from]) || isOtherRole(l.headings[to]):
		return nil
	case t.hasBlanks() && ends[1].Mostly(func(name string) bool { return strings.ContainsAny(name, ",;") }):
		return nil // cut at the wrong separator
	case format == formatList:
		return l
	case ends[0].Mostly(decimal.IsNumber) != ends[1].Mostly(decimal.IsNumber), width == 2 && !hasRepeats(ends):
		return nil
	}
	if q := l.doubt(rows[0], from, to, ends); q != nil {
		return q
	}
	return l
}

// listRows returns the rows that may be demands and their usual number of
// cells, or nil if they would leave too much of the table unexplained.
func (t *grid) listRows(format string) (rows []table.Row, width int) {
	width, regular := t.Width()
	rows = slices.DeleteFunc(slices.Clone(t.head), func(r table.Row) bool { return r.IsLone() || r.IsComment() })
	for t.hasBlanks() && len(rows) > 0 && len(rows[0].Cells) != width && isNote(rows[0]) {
		rows = rows[1:]
	}
	if width < 2 || t.hasBlanks() && 2*regular <= len(rows) || format == "" && width == 2 && 3*regular < 2*len(t.head) {
		return nil, 0
	}
	return rows, width
}

// bareEnds returns the columns of the ends, and whether the user gave either.
func (t *grid) bareEnds(first table.Row, width int) (from, to int, given bool) {
	from, _ = first.Span()
	to = from + 1
	if g, ok := t.words.Given(heading.From); ok {
		from, given = columns.Find(g, make([]string, width)), true
	}
	if g, ok := t.words.Given(heading.To); ok {
		to, given = columns.Find(g, make([]string, width)), true
	}
	return from, to, given
}

// guessRoles names the columns other than the ends by their cells, and reports
// whether the first row is a header over them. Unless the user has said where
// the ends are, the columns must have the usual form.
func (t *grid) guessRoles(l *list, given bool) (hasHeader, ok bool) {
	isRate := func(cell string) bool { return heading.IsRate(cell) || t.words.Signal(cell).Known }
	isDirection := func(cell string) bool { _, ok := heading.ParseDirection(cell); return ok }
	kinds := []struct {
		role heading.Role
		is   func(string) bool
	}{{heading.Count, decimal.IsNumber}, {heading.Rate, isRate}, {heading.Direction, isDirection}}
	first, below := l.sample[0], l.sample[min(1, len(l.sample)-1):]
	start, _ := first.Span()
	taken := map[heading.Role]bool{}
	for i := start; i < len(l.headings); i++ {
		if l.guessed[i] != heading.Unknown {
			continue
		}
		sample := columns.SampleOf(below, i)
		for _, kind := range kinds {
			if l.guessed[i] == heading.Unknown && sample.Mostly(kind.is) {
				l.guessed[i] = kind.role
				hasHeader = hasHeader || first.Cell(i) != "" && !kind.is(first.Cell(i))
			}
		}
		role := l.guessed[i]
		if !given && (role == heading.Unknown && i == start+2 || role != heading.Unknown && taken[role]) {
			return false, false
		}
		taken[role] = true
	}
	return hasHeader, true
}

func hasRepeats(ends [2]columns.Sample) bool {
	names := slices.Concat(ends[0], ends[1])
	slices.Sort(names)
	return len(slices.Compact(names)) < len(ends[0])+len(ends[1])
}

// doubt returns why a list whose ends are known only by their position may be
// something else, or nil.
func (l *list) doubt(first table.Row, from, to int, ends [2]columns.Sample) *question {
	names := slices.Concat(ends[0], ends[1])
	if i := slices.IndexFunc(names, hasSyntax); i >= 0 {
		return &question{
			first.Line, fmt.Sprintf("this is no table with a header, and %.40q is no likely name of a node, with its brackets or signs; give a list with the header from,to,circuits, or a matrix", names[i]), "",
		}
	}
	uses := map[string]int{}
	for _, name := range names {
		uses[name]++
	}
	isAlone := func(r table.Row) bool { return uses[r.Cell(from)] < 2 && uses[r.Cell(to)] < 2 }
	a, b := first.Cell(from), first.Cell(to)
	if a == "" || b == "" {
		if l.from > l.top {
			return &question{first.Line, "a header has no heading over one of its first two columns; say which columns are the ends of circuits", giveEnds}
		}
		return nil // a fault for the rows' reader to find
	}
	asHeadings := columns.Flag(heading.From, first.Cells, from) + " " + columns.Flag(heading.To, first.Cells, to)
	switch hasHeader := l.from > l.top; {
	case hasHeader && !haveOneInCommon(ends[0], ends[1]) && !haveOneInCommon(strings.Fields(a), strings.Fields(b)) && !slices.ContainsFunc(l.headings, heading.NamesTraffic):
		return &question{first.Line, fmt.Sprintf("the headings %.40q and %.40q are not known, and no node is under both; say whether they are the ends of circuits", a, b), asHeadings}
	case hasHeader || decimal.IsNumber(a) || decimal.IsNumber(b) || !isAlone(first):
	case len(l.guessed) == 2 || len(l.sample) > 2 && !slices.ContainsFunc(l.sample[1:], isAlone):
		return &question{first.Line, fmt.Sprintf("%.40q and %.40q are on no other row, so they may be headings or nodes; say that they head the ends, or that this is a list without a header", a, b), asHeadings + " or " + asList}
	}
	return nil
}

func haveOneInCommon(a, b []string) bool {
	return slices.ContainsFunc(a, func(item string) bool { return slices.Contains(b, item) })
}

// hasSyntax reports whether a name looks like a piece of a program's data.
func hasSyntax(name string) bool {
	for _, pair := range []string{"()", "[]", "{}", "<>"} {
		if name[0] == pair[0] || strings.Count(name, pair[:1]) != strings.Count(name, pair[1:]) {
			return true
		}
	}
	return strings.Contains(name, "=") || strings.ContainsAny(name[len(name)-1:], ";:,")
}
