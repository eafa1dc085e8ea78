package table

import (
	"regexp"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/internal/scan"
)

// A Row is a line of a table that is not empty. Columns count from 0.
type Row struct {
	Line  int      // from 1, as an editor or a spreadsheet shows it
	Cells []string // trimmed

	stored []int // the columns, in order, where a sheet holds a fraction as a number, not as text
	doubts []doubt
}

// A doubt marks a sheet's cell that is no quantity, though it reads as a number.
type doubt struct {
	column int
	date   string // as 2027-03-01; "" for a cell that is merged with the one above
}

// Cell returns the cell in a column, or "" if the row has no such column.
func (r Row) Cell(column int) string {
	if column < 0 || column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column]
}

// Date reports whether a sheet shows a cell as a date or a time, and returns it
// as ISO 8601 writes it. The cell itself has the number that the sheet stores.
func (r Row) Date(column int) (date string, ok bool) {
	for _, d := range r.doubts {
		if d.column == column && d.date != "" {
			return d.date, true
		}
	}
	return "", false
}

// Span returns the columns from the first filled cell to just past the last.
func (r Row) Span() (start, end int) {
	end = len(r.Cells)
	for end > 0 && r.Cells[end-1] == "" {
		end--
	}
	for start < end && r.Cells[start] == "" {
		start++
	}
	return start, end
}

// First returns the first filled cell.
func (r Row) First() string {
	start, _ := r.Span()
	return r.Cell(start)
}

// IsLone reports whether only one cell is filled, as in a title or a note.
func (r Row) IsLone() bool {
	start, end := r.Span()
	return end-start == 1
}

// IsComment reports whether the row opens with "% ", "//", or a # that is not
// part of an id such as #12 or #A7, or of a spreadsheet's error.
func (r Row) IsComment() bool { return opensComment(r.First()) }

func opensComment(cell string) bool {
	if cell == "%" || strings.HasPrefix(cell, "% ") || strings.HasPrefix(cell, "%%") || strings.HasPrefix(cell, "//") {
		return true
	}
	return strings.HasPrefix(cell, "#") && !hashID.MatchString(cell) && !scan.IsSpreadsheetError(cell)
}

var hashID = regexp.MustCompile(`^#(\d|[a-zA-Z-]{1,3}\d+$)`)

// isBlank reports whether cells hold nothing but a rule drawn across the table.
func isBlank(cells []string) bool {
	const rule = "-=+:|_ "
	dashes, ruled := false, false
	for _, cell := range cells {
		if cell == "" {
			continue
		}
		if strings.IndexByte(rule, cell[0]) < 0 || strings.Trim(cell, rule) != "" {
			return false
		}
		dashes, ruled = true, ruled || len(cell) > 2
	}
	return ruled || !dashes
}
