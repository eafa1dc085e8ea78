package traffic

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"iter"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

const (
	// unsavedFormula stands in the cell of a formula that no spreadsheet has
	// computed, which must not pass for an empty cell.
	unsavedFormula = "#UNSAVED!"

	maxSpread = 17 << 20 // cells from column A to the last filled one, over all rows
)

// notes are what a sheet's values alone do not show. Each list is in row order.
type notes struct {
	unsaved   []position // formulas without a value
	dates     []position
	fractions []position // numbers that may have a point
	merges    []merge
	open      []merge // those that reach the current row
}

// A position is a row from 1 and a column from 0.
type position struct{ line, column int }

// A merge is a cell that runs down to a later row.
type merge struct {
	position
	last int
	text string
}

// apply returns a row with its notes worked in, and drops them from n. It must
// see every row in order.
func (n *notes) apply(r row) row {
	set := func(column int, text string) {
		r.cells = append(r.cells, make([]string, max(column+1-len(r.cells), 0))...)
		r.cells[column] = text
	}
	for ; len(n.unsaved) > 0 && n.unsaved[0].line <= r.line; n.unsaved = n.unsaved[1:] {
		set(n.unsaved[0].column, unsavedFormula)
	}
	for ; len(n.dates) > 0 && n.dates[0].line <= r.line; n.dates = n.dates[1:] {
		r.doubts = append(r.doubts, doubt{n.dates[0].column, "is a date, as a spreadsheet makes of 1/2 or 1.5; format it as a number, and type it again"})
	}
	for ; len(n.fractions) > 0 && n.fractions[0].line <= r.line; n.fractions = n.fractions[1:] {
		r.stored = append(r.stored, n.fractions[0].column)
	}
	if !isBlank(r.cells) {
		n.open = slices.DeleteFunc(n.open, func(m merge) bool { return m.last < r.line })
		for _, m := range n.open {
			if set(m.column, m.text); !isNothing(m.text) {
				r.doubts = append(r.doubts, doubt{m.column, "is merged with the row above; give each row its own quantity"})
			}
		}
	}
	for ; len(n.merges) > 0 && n.merges[0].line <= r.line; n.merges = n.merges[1:] {
		if m := n.merges[0]; r.cell(m.column) != "" && len(n.open) < maxHeadings {
			m.text = r.cell(m.column)
			n.open = append(n.open, m)
		}
	}
	return r
}

// A surveyor checks the XML of a sheet, and takes its notes.
type surveyor struct {
	book           *workbook
	notes          notes
	hiddenRows     int
	at             position
	width, spread  int
	formula, value bool   // whether the current cell has them
	kind           string // of the current cell
}

var errEnough = errors.New("no more rows are wanted")

// survey yields the line of each row as it opens, or else why the sheet cannot
// be read. That lets it keep just ahead of excelize, so that a large sheet is
// walked no further than it is read.
func (v *surveyor) survey(part string) iter.Seq2[int, error] {
	return func(yield func(int, error) bool) {
		err := v.book.walk(part, func(e *element, closing bool) error {
			err := v.visit(e, closing)
			if err == nil && e.name == "row" && !closing && !yield(v.at.line, nil) {
				return errEnough
			}
			return err
		})
		if err != nil && !errors.Is(err, errEnough) {
			yield(v.at.line, err)
		}
	}
}

func (v *surveyor) visit(e *element, closing bool) error {
	switch {
	case e.name == "row" && !closing:
		return v.openRow(e)
	case e.name == "row" && v.width > 0:
		if hidden := e.attr("hidden"); hidden == "1" || hidden == "true" {
			v.hiddenRows++
		}
		if v.spread += v.width; v.spread > maxSpread {
			return refusal("the sheet spreads over more cells than a matrix at the limit of 4,096 nodes; delete the cells far to its right")
		}
	case e.name == "c" && !closing:
		return v.openCell(e)
	case e.name == "c":
		v.closeCell(e)
	case e.name == "f":
		v.formula = true
	case e.name == "is":
		v.value = true
	case e.name == "v" && closing:
		return v.closeValue(e.text)
	}
	return nil
}

func (v *surveyor) openRow(e *element) (err error) {
	line := v.at.line + 1
	if number := e.attr("r"); number != "" {
		line, err = strconv.Atoi(number)
	}
	if err != nil || line <= v.at.line || line > excelize.TotalRows || e.parent != "sheetData" {
		return errors.New("its rows are out of order")
	}
	v.at, v.width = position{line, -1}, 0
	return nil
}

func (v *surveyor) openCell(e *element) (err error) {
	column := v.at.column + 1
	if name := e.attr("r"); name != "" {
		column, _, err = excelize.CellNameToCoordinates(name)
		column--
	}
	if err != nil || column <= v.at.column || column >= maxColumns || e.parent != "row" {
		return errors.New("its cells are out of order")
	}
	v.at.column, v.formula, v.value, v.kind = column, false, false, cmp.Or(e.attr("t"), "n")
	return nil
}

func (v *surveyor) closeValue(text []byte) error {
	v.value = len(text) > 0 || v.kind == "str" // a formula may come to an empty text
	switch {
	case v.kind == "s" && v.value:
		if i, err := strconv.Atoi(string(bytes.TrimSpace(text))); err != nil || i < 0 || i >= v.book.strings {
			return errors.New("a cell refers to a text that is missing")
		}
	case v.kind == "n" && (bytes.ContainsAny(text, ".eE") || len(text) > 15):
		v.notes.fractions = append(v.notes.fractions, v.at)
	}
	return nil
}

func (v *surveyor) closeCell(e *element) {
	if !v.formula && !v.value {
		return
	}
	n := &v.notes
	v.width = v.at.column + 1
	if !v.value {
		n.unsaved = append(n.unsaved, v.at)
	} else if name := e.attr("s"); name != "" && v.kind == "n" {
		if style, _ := strconv.Atoi(name); style >= 0 && style < len(v.book.dates) && v.book.dates[style] {
			n.dates = append(n.dates, v.at)
		}
	}
}

var mergedRange = regexp.MustCompile(`^mergeCell\s+ref=["'](\w+):(\w+)["']\s*/?$`)

// findMerges returns the merged ranges that are one column wide, such as A2:A5.
// They follow the rows that need them, so it skims for them without parsing.
func (b *workbook) findMerges(part string) ([]merge, error) {
	r, err := b.open(part)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	var merges []merge
	tags := bufio.NewScanner(r)
	tags.Split(splitMergeTags)
	for tags.Scan() {
		if corners := mergedRange.FindStringSubmatch(tags.Text()); corners != nil {
			column, line, err := excelize.CellNameToCoordinates(corners[1])
			lastColumn, lastLine, lastErr := excelize.CellNameToCoordinates(corners[2])
			if err == nil && lastErr == nil && column == lastColumn && line < lastLine {
				merges = append(merges, merge{position: position{line, column - 1}, last: lastLine})
			}
		}
	}
	slices.SortStableFunc(merges, func(a, b merge) int { return cmp.Compare(a.line, b.line) })
	return merges, tags.Err()
}

// splitMergeTags is a [bufio.SplitFunc] for the text from "mergeCell" to ">".
func splitMergeTags(data []byte, _ bool) (advance int, tag []byte, err error) {
	const name = "mergeCell"
	start := bytes.Index(data, []byte(name))
	if start < 0 {
		return max(len(data)-len(name), 0), nil, nil
	}
	if end := bytes.IndexByte(data[start:], '>'); end >= 0 {
		return start + end, data[start : start+end], nil
	}
	return start, nil, nil
}

// formatLiterals are the parts of a number format that are shown as they stand.
var formatLiterals = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].`)

// listDates finds the styles that show a number as a date.
func (b *workbook) listDates() error {
	if b.parts[stylesPart] == nil {
		return nil
	}
	isDate := map[string]bool{"14": true, "15": true, "16": true, "17": true, "22": true} // built in
	return b.walk(stylesPart, func(e *element, closing bool) error {
		switch {
		case closing:
		case e.name == "numFmt" && e.parent == "numFmts":
			code := formatLiterals.ReplaceAllString(e.attr("formatCode"), "")
			isDate[e.attr("numFmtId")] = strings.ContainsAny(code, "dyDY") && !strings.ContainsAny(code, "0#")
		case e.name == "xf" && e.parent == "cellXfs":
			b.dates = append(b.dates, isDate[e.attr("numFmtId")])
		}
		return nil
	})
}
