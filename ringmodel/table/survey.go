package table

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"iter"
	"regexp"
	"slices"
	"strconv"

	"github.com/xuri/excelize/v2"

	"github.com/ringgroom/ringgroom/ringmodel/internal/decimal"
	"github.com/ringgroom/ringgroom/ringmodel/internal/scan"
)

const (
	maxMerges = 256      // that run down through one row
	maxSpread = 17 << 20 // cells from column A to the last filled one, over all rows
)

// notes are what a sheet's values alone do not show. Each list is in row order.
type notes struct {
	unsaved   []position // formulas without a value
	dates     []position
	fractions []position // numbers that may have a point
	merges    []merge
	from1904  bool    // whether dates count their days from 1904, not 1900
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
func (n *notes) apply(r Row) Row {
	set := func(column int, text string) {
		r.Cells = append(r.Cells, make([]string, max(column+1-len(r.Cells), 0))...)
		r.Cells[column] = text
	}
	for ; len(n.unsaved) > 0 && n.unsaved[0].line <= r.Line; n.unsaved = n.unsaved[1:] {
		set(n.unsaved[0].column, scan.UnsavedFormula)
	}
	for ; len(n.dates) > 0 && n.dates[0].line <= r.Line; n.dates = n.dates[1:] {
		r.doubts = append(r.doubts, doubt{n.dates[0].column, isoDate(r.Cell(n.dates[0].column), n.from1904)})
	}
	for ; len(n.fractions) > 0 && n.fractions[0].line <= r.Line; n.fractions = n.fractions[1:] {
		r.stored = append(r.stored, n.fractions[0].column)
	}
	if !isBlank(r.Cells) {
		n.open = slices.DeleteFunc(n.open, func(m merge) bool { return m.last < r.Line })
		for _, m := range n.open {
			set(m.column, m.text)
			if !decimal.IsNothing(m.text) {
				r.doubts = append(r.doubts, doubt{column: m.column})
			}
		}
	}
	for ; len(n.merges) > 0 && n.merges[0].line <= r.Line; n.merges = n.merges[1:] {
		if m := n.merges[0]; r.Cell(m.column) != "" && len(n.open) < maxMerges {
			m.text = r.Cell(m.column)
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
		err := v.book.walk(part, func(e *scan.Element, closing bool) error {
			err := v.visit(e, closing)
			if err == nil && e.Name == "row" && !closing && !yield(v.at.line, nil) {
				return errEnough
			}
			return err
		})
		if err != nil && !errors.Is(err, errEnough) {
			yield(v.at.line, err)
		}
	}
}

func (v *surveyor) visit(e *scan.Element, closing bool) error {
	switch {
	case e.Name == "row" && !closing:
		return v.openRow(e)
	case e.Name == "row" && v.width > 0:
		if hidden := e.Attr("hidden"); hidden == "1" || hidden == "true" {
			v.hiddenRows++
		}
		v.spread += v.width
		if v.spread > maxSpread {
			return refusal("the sheet spreads over more cells than a matrix at the limit of 4,096 nodes; delete the cells far to its right")
		}
	case e.Name == "c" && !closing:
		return v.openCell(e)
	case e.Name == "c":
		v.closeCell(e)
	case e.Name == "f":
		v.formula = true
	case e.Name == "is":
		v.value = true
	case e.Name == "v" && closing:
		return v.closeValue(e.Text)
	}
	return nil
}

func (v *surveyor) openRow(e *scan.Element) (err error) {
	line := v.at.line + 1
	if number := e.Attr("r"); number != "" {
		line, err = strconv.Atoi(number)
	}
	if err != nil || line <= v.at.line || line > excelize.TotalRows || e.Parent != "sheetData" {
		return errors.New("its rows are out of order")
	}
	v.at, v.width = position{line, -1}, 0
	return nil
}

func (v *surveyor) openCell(e *scan.Element) (err error) {
	column := v.at.column + 1
	if name := e.Attr("r"); name != "" {
		column, _, err = excelize.CellNameToCoordinates(name)
		column--
	}
	if err != nil || column <= v.at.column || column >= maxColumns || e.Parent != "row" {
		return errors.New("its cells are out of order")
	}
	v.at.column, v.formula, v.value, v.kind = column, false, false, cmp.Or(e.Attr("t"), "n")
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

func (v *surveyor) closeCell(e *scan.Element) {
	if !v.formula && !v.value {
		return
	}
	n := &v.notes
	v.width = v.at.column + 1
	if !v.value {
		n.unsaved = append(n.unsaved, v.at)
	} else if v.kind == "d" {
		n.dates = append(n.dates, v.at)
	} else if name := e.Attr("s"); name != "" && v.kind == "n" {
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
