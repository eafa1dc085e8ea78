package traffic

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"
)

// readWorkbook reads the sheet that the user named, or the one that holds traffic.
func (r *reader) readWorkbook(data string) {
	book, err := openWorkbook(data)
	if err != nil {
		r.stop(0, "%v", err)
		return
	}
	defer book.cells.Close()
	if r.how.Sheet == "" {
		r.chooseSheet(book)
		return
	}
	i := slices.IndexFunc(book.sheets, func(s *sheet) bool { return nameKey(s.name) == nameKey(r.how.Sheet) })
	if i < 0 {
		r.stop(0, "there is no sheet %.40q; --sheet takes one of %s", r.how.Sheet, sheetNames(book.sheets))
		return
	}
	r.readSheet(r.examine(book, book.sheets[i]))
}

// examine finds the table on a sheet, and its layout if it has one.
func (r *reader) examine(book *workbook, s *sheet) *sheet {
	s.match = findLayout([]*table{newTable(book.rows(s), none)}, r.how.Format)
	return s
}

// chooseSheet reads the one visible sheet with a header of traffic, or else the
// one with the shape of traffic.
func (r *reader) chooseSheet(book *workbook) {
	var visible, found []*sheet
	for _, s := range book.sheets {
		if r.examine(book, s); s.layout != nil {
			found = append(found, s)
		} else if s.table.fault.fault != "" && !s.hidden {
			r.readSheet(s) // it may be the one that was meant
			return
		}
		if !s.hidden && len(s.table.head) > 0 {
			visible = append(visible, s)
		}
	}
	best := slices.DeleteFunc(slices.Clone(found), func(s *sheet) bool { return s.hidden })
	best = prefer(best, func(s *sheet) bool { return !s.guessed })
	switch {
	case len(best) > 1:
		r.stop(0, "the sheets %s each hold traffic; choose one with --sheet", sheetNames(best))
	case len(best) == 1:
		if others := slices.DeleteFunc(found, func(s *sheet) bool { return s == best[0] }); len(others) > 0 {
			r.warn("%s may hold traffic too, but only sheet %.40q was read; --sheet chooses another", sheetNames(others), best[0].name)
		}
		r.readSheet(best[0])
	case len(found) > 0:
		r.stop(0, "only hidden sheets hold traffic (%s); choose one with --sheet", sheetNames(found))
	case len(visible) == 1:
		r.readSheet(visible[0])
	default:
		r.stop(0, "found no traffic on %s; a list needs a header such as from,to,circuits, and a matrix needs the same node names across its top and down its side", sheetNames(book.sheets))
	}
}

func (r *reader) readSheet(s *sheet) {
	r.sheet, r.how.Sheet = s.name, s.name
	r.readTable(s.match)
	if s.hiddenRows > 0 {
		r.warn("hidden and filtered rows are read like the others, and the sheet has %d", s.hiddenRows)
	}
}

// onSheet says for the summary which sheet is read, if any.
func (r *reader) onSheet() string {
	if r.sheet == "" {
		return ""
	}
	return fmt.Sprintf(" on sheet %.40q", r.sheet)
}

func sheetNames(sheets []*sheet) string {
	var names []string
	for _, s := range sheets {
		names = append(names, s.name)
	}
	return quoteAll(names)
}

// rows yields the rows of a sheet. The workbook has no styles, so a number
// comes as a spreadsheet holds it, to 15 digits, and not as it was formatted.
func (b *workbook) rows(s *sheet) iter.Seq[row] {
	merges, mergesErr := b.findMerges(s.part)
	return func(yield func(row) bool) {
		err := mergesErr
		if err == nil {
			err = b.readRows(s, merges, yield)
		}
		if err != nil {
			yield(row{fault: damaged(err).Error()})
		}
	}
}

func (b *workbook) readRows(s *sheet, merges []merge, yield func(row) bool) error {
	rows, err := b.cells.Rows(s.alias)
	if err != nil {
		return err
	}
	defer rows.Close()
	v := surveyor{book: b, notes: notes{merges: merges}}
	line := 0
	// readTo reads up to a line that has been surveyed.
	readTo := func(last int) (more bool, err error) {
		for line < last {
			if line++; !rows.Next() {
				return false, cmp.Or(rows.Error(), errors.New("a sheet goes on past its end"))
			}
			cells, err := rows.Columns()
			if err != nil {
				return false, err
			}
			for i, cell := range cells {
				cells[i] = trim(cell)
			}
			if next := v.notes.apply(row{line: line, cells: cells}); !isBlank(next.cells) && !yield(next) {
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
	s.hiddenRows = v.hiddenRows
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
