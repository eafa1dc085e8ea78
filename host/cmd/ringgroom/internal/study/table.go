package study

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/table"
)

// invisible drops the zero-width characters that come with pasted text.
var invisible = strings.NewReplacer("\ufeff", "", "\u200b", "")

// read reads a study's table into the parser's plans and faults. It returns an
// error if the file is no table, or breaks off.
func (p *parser) read(data []byte) error {
	file, err := table.Open(p.study.File, bytes.NewReader(data), "")
	if fault, ok := errors.AsType[*ringmodel.InputError](err); ok {
		fault.Flags = "" // the flags for reading are for the traffic, not for the study
	}
	if err != nil {
		return err
	}
	defer file.Close()
	if file.Encoding != "" {
		p.warn(0, fmt.Sprintf("this is not UTF-8, so it is read as %s; if names look wrong, save it as UTF-8", file.Encoding))
	}
	t, header := p.choose(file.Tables())
	if t == nil {
		p.fault(0, "no row names the columns; start the study with one such as name,traffic,ring,line,tributary")
		return nil
	}
	p.separator = t.Separator
	if !p.readHeader(header) {
		return nil
	}
	for row, err := range t.Rows() {
		for i, cell := range row.Cells {
			row.Cells[i] = invisible.Replace(cell)
		}
		switch {
		case err != nil:
			return err
		case row.Line <= header.Line, slices.Equal(filled(row), filled(header)):
		case strings.HasPrefix(row.Cell(0), "#"):
			if !row.IsLone() {
				p.warn(row.Line, "the row starts with #, so it is left out")
			}
		case len(p.faults) >= maxFaults || !p.expand(row):
			return nil
		}
	}
	return nil
}

// choose returns the first table, by sheet or separator, that has a study's header,
// or nil. Failing a whole header it takes half of one, so that a slip in the other
// half gets its own message.
func (p *parser) choose(tables []*table.Table) (chosen *table.Table, header table.Row) {
	// A bar stands between alternatives, and blanks between the words of a title.
	tables = slices.DeleteFunc(tables, func(t *table.Table) bool { return t.Hidden || t.Separator == '|' || t.Separator == table.Blanks })
	for halves := 2; halves > 0 && chosen == nil; halves-- {
		for _, t := range tables {
			head, _ := t.Head() // a fault comes again with the rows
			switch i := slices.IndexFunc(head, func(row table.Row) bool { return headerHalves(row) == halves }); {
			case i < 0:
			case chosen == nil:
				chosen, header = t, head[i]
			case t.Sheet != "" && halves == 2:
				p.warn(0, fmt.Sprintf("only the sheet %.40q is read; to run %.40q, move it to the front", chosen.Sheet, t.Sheet))
			}
		}
	}
	return chosen, header
}

// headerHalves counts which of a name and an input a row has the title of.
func headerHalves(row table.Row) (halves int) {
	for _, titles := range [][]string{{nameColumn}, inputColumns} {
		if len(filled(row)) > 1 && slices.ContainsFunc(row.Cells, func(cell string) bool { return slices.Contains(titles, fold(cell)) }) {
			halves++
		}
	}
	return halves
}

// filled returns a row's cells without the empty ones at its end.
func filled(row table.Row) []string {
	_, end := row.Span()
	return row.Cells[:end]
}

// fold turns a column's title, such as "Max wavelengths", into a flag's name.
func fold(title string) string {
	return strings.Join(strings.FieldsFunc(strings.ToLower(invisible.Replace(title)), func(r rune) bool {
		return strings.ContainsRune("-_ \u00a0\r\n", r)
	}), "-")
}
