package traffic

import (
	"errors"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/width"
)

// grouped matches digits in threes, or in India's twos and a three, once every
// kind of thousands mark has become an underscore.
var grouped = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}((_\d{3})+|(_\d\d)+_\d{3})$`)

var (
	typography = strings.NewReplacer("\u2212", "-", " ", "_", "\u00a0", "_", "\u202f", "_", "\u2009", "_", "'", "_", "’", "_")
	toPoint    = map[string]*strings.Replacer{
		markPoint: strings.NewReplacer(",", "_"),
		markComma: strings.NewReplacer(".", "_", ",", "."),
	}
)

// parseCell reads a number as people write it, given the decimal mark.
func parseCell(cell, mark string) (amount, error) {
	if mark == markPoint || !strings.Contains(cell, ".") {
		if a, err := parseAmount(cell); err == nil || !errors.Is(err, errNotNumber) {
			return a, err
		}
	}
	if isDash(cell) {
		return amount{}, nil
	}
	if len(cell) > 4*maxPlaces || cell == "" || 'A' <= cell[0] && cell[0] <= 'z' {
		return amount{}, errNotNumber
	}
	plain := toPoint[mark].Replace(typography.Replace(width.Fold.String(cell)))
	if whole, _, _ := strings.Cut(plain, "."); strings.Contains(whole, "_") && grouped.MatchString(whole) {
		plain = strings.ReplaceAll(whole, "_", "") + plain[len(whole):]
	}
	return parseAmount(plain)
}

// isDash reports whether a cell is a dash, which stands for nothing.
func isDash(cell string) bool {
	switch cell {
	case "-", "--", "–", "—", "\u2212":
		return true
	}
	return false
}

// fits reports whether a cell is written as a number under a decimal mark.
func fits(cell, mark string) bool {
	_, err := parseCell(cell, mark)
	return !errors.Is(err, errNotNumber)
}

func isNumber(cell string) bool { return fits(cell, markPoint) || fits(cell, markComma) }

// isNothing reports whether a cell is empty, a dash or zero.
func isNothing(cell string) bool {
	a, err := parseAmount(cell)
	return err == nil && a.isZero() || isDash(cell) || isPlainZero(cell)
}

// isPlainZero reports whether a cell is empty or like 0.00, as most of a large
// matrix is.
func isPlainZero(cell string) bool {
	for i := range len(cell) {
		if cell[i] != '0' && (i != 1 || cell[i] != '.' && cell[i] != ',') {
			return false
		}
	}
	return true
}

// numbers reads the quantities of a table, which share one decimal mark.
type numbers struct {
	*reader
	table      *table
	start      int                   // the first line of quantities
	isQuantity func(column int) bool // whether a column holds them
	searched   bool                  // whether the table has been searched for its mark
}

// quantity returns the quantity in a cell, or records why there is none.
func (n *numbers) quantity(row row, column int) (_ amount, ok bool) {
	for _, d := range row.doubts {
		if d.column == column {
			n.fault(row.line, "column %s %s", columnName(column), d.why)
			return amount{}, false
		}
	}
	cell, mark := row.cells[column], markPoint
	if row.dependsOnMark(column) {
		switch mark = n.mark(); {
		case mark != "":
		case !isNumber(cell), n.table.separator.isBlank() && !strings.Contains(cell, ","):
			mark = markPoint // no spreadsheet saves blanks between cells, and no program groups digits with points
		default:
			n.faultOnce(row.line, "%q may have a decimal mark or a thousands mark; say which mark is decimal with --decimal point or --decimal comma", cell)
			return amount{}, false
		}
	}
	a, err := parseCell(cell, mark)
	switch {
	case err == nil:
		return a, true
	case cell == unsavedFormula:
		n.fault(row.line, "the formula in column %s has no saved value; open the workbook in a spreadsheet, and save it", columnName(column))
	case isSpreadsheetError(cell):
		n.fault(row.line, "%q in column %s is a spreadsheet's error; mend the formula", cell, columnName(column))
	case errors.Is(err, errNotNumber) && isNumber(cell):
		n.fault(row.line, "%.40q in column %s is not a number with a decimal %s; write all numbers one way, and name it with --decimal", cell, columnName(column), mark)
	default:
		n.fault(row.line, "%.40q in column %s %v", cell, columnName(column), err)
	}
	return amount{}, false
}

// dependsOnMark reports whether the table's decimal mark bears on a cell. A
// sheet stores its numbers with a point in any language, but its text as typed.
func (r row) dependsOnMark(column int) bool {
	if cell := r.cells[column]; strings.IndexByte(cell, '.') < 0 && strings.IndexByte(cell, ',') < 0 {
		return false
	}
	_, stored := slices.BinarySearch(r.stored, column)
	return !stored
}

// mark returns the table's decimal mark: the one that the user gave, or else
// that of the first number that can be read only one way. If there is none,
// commas between cells imply a point; otherwise it returns "".
func (n *numbers) mark() string {
	if n.how.Decimal != "" || n.searched {
		return n.how.Decimal
	}
	n.searched = true
	for row := range n.table.rows {
		for column, cell := range row.cells {
			if row.line < n.start || !row.dependsOnMark(column) || !n.isQuantity(column) || row.isComment() {
				continue
			}
			if point := fits(cell, markPoint); point != fits(cell, markComma) {
				if n.how.Decimal = markComma; point {
					n.how.Decimal = markPoint
				}
				return n.how.Decimal
			}
		}
	}
	if n.table.separator == ',' {
		n.how.Decimal = markPoint
	}
	return n.how.Decimal
}

// isSum reports whether a cell holds exactly sum, as a total without a label does.
func isSum(cell string, sum amount) bool {
	for _, mark := range []string{markPoint, markComma} {
		if a, err := parseCell(cell, mark); err == nil && a.equals(sum) {
			return true
		}
	}
	return false
}
