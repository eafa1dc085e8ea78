package traffic

import (
	"iter"
	"regexp"
	"slices"
	"strings"
)

// A separator divides the cells of a line.
type separator byte

const (
	none   separator = 0
	blanks separator = ' ' // any run of blanks and tabs
	gaps   separator = 1   // a tab or two blanks or more, so that a name may hold one

	maxLine = 8 << 20
)

// isBlank reports whether s is a kind of white space, which has no empty cells.
func (s separator) isBlank() bool { return s == blanks || s == gaps }

var separatorHint = regexp.MustCompile(`^"?(?i:sep)=([\t -~])"?[,;\t ]*(\r|\n|$)`)

// candidateTables returns text under each separator, the likeliest first.
func candidateTables(text string) []*table {
	under := func(sep separator) *table { return newTable(split(text, sep), sep) }
	if hint := separatorHint.FindStringSubmatch(text[:min(len(text), maxColumns)]); hint != nil {
		text = text[len(hint[0])-len(hint[2]):]
		return []*table{under(separator(hint[1][0]))}
	}
	tables := []*table{under('\t'), under(';'), under('|'), under(',')}
	slices.SortStableFunc(tables, func(a, b *table) int { return b.dividedRows() - a.dividedRows() })
	aligned, words := under(gaps), under(blanks)
	_, regularAligned := aligned.usualWidth()
	if _, regularWords := words.usualWidth(); regularAligned >= regularWords {
		tables = append(tables, aligned)
	}
	return append(tables, words)
}

// dividedRows counts the rows of the head that hold the separator.
func (t *table) dividedRows() (count int) {
	for _, row := range t.head {
		if len(row.cells) > 1 {
			count++
		}
	}
	return count
}

// usualWidth returns the commonest number of cells, from two up, in the rows of
// the head, and how many rows have it.
func (t *table) usualWidth() (width, rows int) {
	counts := map[int]int{}
	for _, row := range t.head {
		start, end := row.span()
		if w := end - start; w > 1 && !row.isComment() {
			if counts[w]++; counts[w] > rows || counts[w] == rows && w > width {
				width, rows = w, counts[w]
			}
		}
	}
	return width, rows
}

// split yields the rows of text. It is not encoding/csv, which must either
// refuse a stray quote (19" rack) or let an unclosed one swallow the rows
// below, and which knows neither lone carriage returns nor runs of blanks.
func split(text string, sep separator) iter.Seq[row] {
	return func(yield func(row) bool) {
		s := splitter{rest: text, sep: sep, line: 1}
		var cells []string
		for s.skipEmptyLines(); s.rest != ""; s.skipEmptyLines() {
			line, fault := s.line, ""
			if cells, fault = s.row(cells[:0]); fault == "" && isBlank(cells) {
				continue
			}
			if !yield(row{line: line, cells: cells, fault: fault}) || fault != "" {
				return
			}
		}
	}
}

// A splitter cuts cells from the front of a text.
type splitter struct {
	rest string
	sep  separator
	line int
}

func isLineEnd(c byte) bool { return c == '\n' || c == '\r' }

func (s *splitter) skipEmptyLines() {
	i := 0
	for ; i < len(s.rest) && isLineEnd(s.rest[i]); i++ {
		if s.rest[i] == '\n' || i+1 == len(s.rest) || s.rest[i+1] != '\n' {
			s.line++
		}
	}
	s.rest = s.rest[i:]
}

// row cuts one row, up to its line end, and appends its cells to cells.
func (s *splitter) row(cells []string) (_ []string, fault string) {
	size := len(s.rest)
	for {
		cell, closed := s.cell()
		cells = append(cells, cell)
		switch {
		case !closed:
			fault = `a quote (") opens a cell but does not close it; add the closing quote, and write a quote inside a cell twice`
		case size-len(s.rest) > maxLine:
			fault = "the line is longer than the limit of 8 MiB; give a table with one row on each line"
		case len(cells) > maxColumns:
			fault = "the line has more than 16,384 cells, and so more than the limit of 4,096 nodes; give a table with one row on each line"
		case s.sep.isBlank():
			if s.skipBlanks(); s.rest != "" && !isLineEnd(s.rest[0]) {
				continue
			}
		case s.rest != "" && !isLineEnd(s.rest[0]):
			s.rest = s.rest[1:]
			continue
		}
		return cells, fault
	}
}

func (s *splitter) skipBlanks() {
	for s.rest != "" && (s.rest[0] == ' ' || s.rest[0] == '\t' && s.sep != '\t') {
		s.rest = s.rest[1:]
	}
}

// cell cuts one cell, up to its separator.
func (s *splitter) cell() (cell string, closed bool) {
	s.skipBlanks()
	if s.rest != "" && s.rest[0] == '"' {
		return s.quotedCell()
	}
	return unguard(trim(s.plainText())), true
}

// plainText cuts up to the next separator or line end.
func (s *splitter) plainText() string {
	text, i := s.rest[:min(len(s.rest), maxLine+1)], 0
	if s.sep.isBlank() {
		for i < len(text) && !isLineEnd(text[i]) && text[i] != '\t' &&
			(text[i] != ' ' || s.sep == gaps && !strings.HasPrefix(text[i:], "  ")) {
			i++
		}
	} else {
		for i < len(text) && text[i] != byte(s.sep) && !isLineEnd(text[i]) {
			i++
		}
	}
	s.rest = s.rest[i:]
	return text[:i]
}

func (s *splitter) quotedCell() (cell string, closed bool) {
	text, end := s.rest[1:min(len(s.rest), maxLine)], 0
	for {
		i := strings.IndexByte(text[end:], '"')
		if i < 0 {
			return "", false
		}
		if end += i; !strings.HasPrefix(text[end:], `""`) {
			break
		}
		end += 2
	}
	s.rest = s.rest[end+2:]
	lines, after := lineEnds(text[:end]), s.plainText()
	if lines > 0 && trim(after) != "" {
		return "", false // that quote opens a later cell
	}
	s.line += lines
	return unguard(trim(strings.ReplaceAll(text[:end], `""`, `"`) + after)), true
}

var formulaGuard = regexp.MustCompile(`(^|;)'(["\s]*[-=+@＝＋－＠])`)

// unguard drops the apostrophes with which a CSV file, ours included, keeps a
// spreadsheet from taking text for a formula.
func unguard(cell string) string {
	if len(cell) < 2 || strings.IndexByte(cell, '\'') < 0 {
		return cell
	}
	return formulaGuard.ReplaceAllString(cell, "$1$2")
}
