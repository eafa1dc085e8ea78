package table

import (
	"iter"
	"regexp"
	"slices"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/internal/decimal"
	"github.com/ringgroom/ringgroom/ringmodel/internal/scan"
)

// A separator divides the cells of a line.
type separator byte

const (
	blanks separator = Blanks // any run of blanks and tabs
	gaps   separator = 1      // a tab or two blanks or more, so that a name may hold one

	maxLine = 8 << 20
)

// isBlank reports whether s is a kind of white space, which has no empty cells.
func (s separator) isBlank() bool { return s == blanks || s == gaps }

var separatorHint = regexp.MustCompile(`^"?(?i:sep)=([\t -~])"?[,;\t ]*(\r|\n|$)`)

// candidates returns the text of a file under each separator, the likeliest first.
func candidates(file, text string) []*Table {
	under := func(sep separator) *Table {
		t := &Table{Separator: rune(sep), file: file}
		if sep.isBlank() {
			t.Separator = Blanks
		}
		t.rows = t.split(text, sep)
		return t
	}
	if hint := separatorHint.FindStringSubmatch(text[:min(len(text), maxColumns)]); hint != nil {
		text = text[len(hint[0])-len(hint[2]):]
		return []*Table{under(separator(hint[1][0]))}
	}
	tables := []*Table{under('\t'), under(';'), under('|'), under(',')}
	slices.SortStableFunc(tables, func(a, b *Table) int { return b.dividedRows() - a.dividedRows() })
	aligned, words := under(gaps), under(blanks)
	_, regularAligned := aligned.Width()
	if _, regularWords := words.Width(); regularAligned >= regularWords {
		tables = append(tables, aligned)
	}
	return append(tables, words)
}

// dividedRows counts the rows of the head that hold the separator.
func (t *Table) dividedRows() (count int) {
	head, _ := t.Head()
	for _, row := range head {
		if len(row.Cells) > 1 {
			count++
		}
	}
	return count
}

// split yields the rows of text. It is not encoding/csv, which must either
// refuse a stray quote (19" rack) or let an unclosed one swallow the rows
// below, and which knows neither lone carriage returns nor runs of blanks.
func (t *Table) split(text string, sep separator) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		s := splitter{rest: text, sep: sep, line: 1}
		var cells []string
		for s.skipEmptyLines(); s.rest != ""; s.skipEmptyLines() {
			line, fault := s.line, ""
			cells, fault = s.row(cells[:0])
			if fault != "" {
				yield(Row{}, t.fault(line, "%s", fault))
				return
			}
			cells = s.withoutComment(cells)
			if !isBlank(cells) && !yield(Row{Line: line, Cells: cells}, nil) {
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

	rows   int  // so far, without comments
	quoted bool // whether the latest row has a quoted cell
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
	s.quoted = false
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
			s.skipBlanks()
			if s.rest != "" && !isLineEnd(s.rest[0]) {
				continue
			}
		case s.rest != "" && !isLineEnd(s.rest[0]):
			s.rest = s.rest[1:]
			continue
		}
		return cells, fault
	}
}

// numberAndComment matches a row's last cell such as "3 # to be confirmed".
var numberAndComment = regexp.MustCompile(`^(\d[\d.,]*)\s+(#|//) `)

// withoutComment drops a comment from the end of a row. Between blanks it starts
// at any cell, but not in a header, where # may mean "number of".
func (s *splitter) withoutComment(cells []string) []string {
	if opensComment(cells[0]) {
		return cells
	}
	s.rows++
	if s.sep.isBlank() {
		i := slices.IndexFunc(cells, opensComment)
		if i > 0 && (cells[i] != "%" || i < len(cells)-1) && (s.rows > 1 || slices.ContainsFunc(cells[:i], decimal.IsNumber)) && (!s.quoted || i < len(cells)-1) {
			return cells[:i]
		}
	}
	if last := len(cells) - 1; !s.quoted && strings.IndexByte(cells[last], ' ') > 0 && strings.ContainsAny(cells[last], "#/") {
		if match := numberAndComment.FindStringSubmatch(cells[last]); match != nil {
			cells[last] = match[1]
		}
	}
	return cells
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
		s.quoted = true
		return s.quotedCell()
	}
	return unguard(scan.Trim(s.plainText())), true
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
		end += i
		if !strings.HasPrefix(text[end:], `""`) {
			break
		}
		end += 2
	}
	s.rest = s.rest[end+2:]
	lines, after := scan.LineEnds(text[:end]), s.plainText()
	if lines > 0 && scan.Trim(after) != "" {
		return "", false // that quote opens a later cell
	}
	s.line += lines
	return unguard(scan.Trim(strings.ReplaceAll(text[:end], `""`, `"`) + after)), true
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
