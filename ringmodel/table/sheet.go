package table

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"sync"

	"github.com/ringgroom/ringgroom/ringmodel/internal/scan"
)

// table returns a sheet as a table. The workbook has no styles, so a number
// comes as a spreadsheet holds it, to 15 digits, and not as it was formatted.
func (b *workbook) table(file string, s *sheet) *Table {
	t := &Table{Sheet: s.name, Hidden: s.hidden, file: file}
	findMerges := sync.OnceValues(func() ([]merge, error) { return b.findMerges(s.part) })
	t.rows = func(yield func(Row, error) bool) {
		merges, err := findMerges()
		if err == nil {
			err = b.readRows(t, s, merges, yield)
		}
		if err != nil {
			yield(Row{}, t.fault(0, "%v", damaged(err)))
		}
	}
	return t
}

func (b *workbook) readRows(t *Table, s *sheet, merges []merge, yield func(Row, error) bool) error {
	rows, err := b.cells.Rows(s.alias)
	if err != nil {
		return err
	}
	defer rows.Close()
	v := surveyor{book: b, notes: notes{merges: merges, from1904: b.from1904}}
	line := 0
	// readTo reads up to a line that has been surveyed.
	readTo := func(last int) (more bool, err error) {
		for line < last {
			line++
			if !rows.Next() {
				return false, cmp.Or(rows.Error(), errors.New("a sheet goes on past its end"))
			}
			cells, err := rows.Columns()
			if err != nil {
				return false, err
			}
			for i, cell := range cells {
				cells[i] = scan.Trim(cell)
			}
			if next := v.notes.apply(Row{Line: line, Cells: cells}); !isBlank(next.Cells) && !yield(next, nil) {
				return false, nil
			}
		}
		return true, nil
	}
	for opened, err := range v.survey(s.part) {
		if err != nil {
			return err
		}
		if more, err := readTo(opened - 1); !more {
			return err
		}
	}
	t.HiddenRows = v.hiddenRows
	_, err = readTo(v.at.line)
	return err
}

// A refusal is a complete message on why a workbook is not read.
type refusal string

func (r refusal) Error() string { return string(r) }

// damaged words an error from unpacking or parsing a workbook.
func damaged(err error) error {
	if _, ok := errors.AsType[refusal](err); ok {
		return err
	}
	cause := strings.ToValidUTF8(strings.Trim(fmt.Sprintf("%.100q", err), `"`), "")
	return refusal("the workbook cannot be read: " + cause + "; open it in a spreadsheet and save it again, or save it as CSV")
}
