package table

import (
	"errors"
	"slices"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/internal/decimal"
	"github.com/ringgroom/ringgroom/ringmodel/internal/scan"
)

// Numbers reads the quantities of a table, which share one decimal mark. They
// are not negative, and may have thousands marks: 1,234.5, 1.234,5 or 1 234,5.
type Numbers struct {
	Table *Table
	From  int                   // the first line that has quantities
	Holds func(column int) bool // whether a column has them
	// Mark is "point" or "comma". If it is "" when a number depends on it, it
	// is set from the first number that can be read only one way. Failing that,
	// commas between cells imply a point.
	Mark string

	searched bool // whether the table has been searched for its mark
}

// At returns the quantity in a cell as a program would write it: digits, and
// perhaps a point and an exponent. A dash is "0".
func (n *Numbers) At(row Row, column int) (string, error) {
	t, cell, mark := n.Table, row.Cell(column), decimal.Point
	for _, d := range row.doubts {
		switch {
		case d.column != column:
		case d.date != "":
			return "", t.fault(row.Line, "column %s is a date, as a spreadsheet makes of 1/2 or 1.5; format it as a number, and type it again", scan.ColumnName(column))
		default:
			return "", t.fault(row.Line, "column %s is merged with the row above; give each row its own quantity", scan.ColumnName(column))
		}
	}
	if row.dependsOnMark(column) {
		n.findMark()
		switch {
		case n.Mark == decimal.Point || n.Mark == decimal.Comma:
			mark = n.Mark
		case !decimal.IsNumber(cell):
		case t.Separator == Blanks && !strings.Contains(cell, ","):
			// No spreadsheet saves blanks between cells, and no program groups digits with points.
		default:
			fault := t.fault(row.Line, "%q may have a decimal mark or a thousands mark; say which mark is decimal", cell)
			fault.Flags = "--decimal point or --decimal comma"
			return "", fault
		}
	}
	plain, err := decimal.Plain(cell, mark)
	if err == nil {
		return plain, nil
	}
	switch name := scan.ColumnName(column); {
	case cell == scan.UnsavedFormula:
		return "", t.fault(row.Line, "the formula in column %s has no saved value; open the workbook in a spreadsheet, and save it", name)
	case scan.IsSpreadsheetError(cell):
		return "", t.fault(row.Line, "%q in column %s is a spreadsheet's error; mend the formula", cell, name)
	case errors.Is(err, decimal.ErrNotNumber) && decimal.IsNumber(cell):
		return "", t.fault(row.Line, "%.40q in column %s is not a number with a decimal %s; write all numbers with that mark", cell, name, mark)
	default:
		return "", t.fault(row.Line, "%.40q in column %s %v", cell, name, err)
	}
}

// dependsOnMark reports whether the table's decimal mark bears on a cell. A
// sheet stores its numbers with a point in any language, but its text as typed.
func (r Row) dependsOnMark(column int) bool {
	if cell := r.Cell(column); strings.IndexByte(cell, '.') < 0 && strings.IndexByte(cell, ',') < 0 {
		return false
	}
	_, stored := slices.BinarySearch(r.stored, column)
	return !stored
}

// findMark sets n.Mark, if it is not set and the table shows it.
func (n *Numbers) findMark() {
	if n.Mark != "" || n.searched {
		return
	}
	n.searched = true
	for row, err := range n.Table.rows {
		if err != nil {
			break // the caller meets it in its own pass
		}
		for column, cell := range row.Cells {
			if row.Line < n.From || !row.dependsOnMark(column) || !n.Holds(column) || row.IsComment() {
				continue
			}
			switch point, comma := decimal.Fits(cell, decimal.Point), decimal.Fits(cell, decimal.Comma); {
			case point && !comma:
				n.Mark = decimal.Point
				return
			case comma && !point:
				n.Mark = decimal.Comma
				return
			}
		}
	}
	if n.Table.Separator == ',' {
		n.Mark = decimal.Point
	}
}
