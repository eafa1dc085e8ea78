package report

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/rivo/uniseg"
	"github.com/xuri/excelize/v2"
)

// A sheet is a table for a workbook. Its strings are stored as text, so none
// can become a formula.
type sheet struct {
	name    string
	columns []column
	rows    iter.Seq[[]any] // gone through twice, and never changed
	total   []any           // a last row in bold, if any
	filter  bool            // whether the headings get filter buttons

	// These are set by measure.
	length  int   // the number of rows, without headings and total
	breadth int   // the most cells in any row
	widths  []int // of each column, in characters
}

type column struct {
	heading string
	style   style
}

type style int

const (
	plainStyle style = iota
	figureStyle
	percentStyle
	moneyStyle
	proseStyle // wrapped
)

// A column is as wide as its first sampleRows rows need, up to maxColumnWidth.
const (
	sampleRows     = 10_000
	maxColumnWidth = 80
)

// measure finds the size of s, which a worksheet states before its rows.
func (s *sheet) measure() {
	s.length, s.breadth, s.widths = 0, len(s.columns), make([]int, len(s.columns))
	for i, c := range s.columns {
		s.widths[i] = uniseg.StringWidth(c.heading)
		if s.filter {
			s.widths[i] += 3 // for the button, which covers a centred heading from one side
			if c.style == figureStyle {
				s.widths[i] += 2
			}
		}
	}
	s.widen(s.total)
	for row := range s.rows {
		s.length++
		s.breadth = max(s.breadth, len(spill(row)))
		if s.length <= sampleRows {
			s.widen(row)
		}
	}
}

func (s *sheet) widen(row []any) {
	for i, cell := range row {
		width := 0
		switch cell := cell.(type) {
		case string:
			width = uniseg.StringWidth(cell)
		case int:
			width = len(strconv.Itoa(cell))
		case amount:
			width = len(cell.String()) + len(".00")
		}
		s.widths[i] = min(max(s.widths[i], width), maxColumnWidth)
	}
}

// writeWorkbook writes a sheet of facts called Summary, and then the lists. One
// that has more than maxRows goes on in worksheets called "NAME 2" and so on.
func writeWorkbook(w io.Writer, title string, facts []fact, lists []*sheet, maxRows int) (err error) {
	for _, s := range lists {
		s.measure()
		if parts := (s.length + maxRows - 2) / (maxRows - 1); parts > 1 {
			facts = append(facts, fact{"Note", nil, fmt.Sprintf("%s has more rows than a sheet holds, and so takes %d sheets.", s.name, parts)})
		}
	}
	first := &sheet{
		name:    "Summary",
		columns: []column{{title, plainStyle}, {"Figure", figureStyle}, {"Detail", proseStyle}},
		rows:    rowsOf(facts, func(_ int, f *fact) []any { return []any{f.Label, f.Figure, f.Text} }),
	}
	first.measure()

	book := workbook{File: excelize.NewFile()}
	defer func() { err = errors.Join(err, book.Close()) }()
	err = errors.Join(
		book.SetDocProps(&excelize.DocProperties{Title: title, Creator: "ringgroom"}),
		book.SetSheetName(book.GetSheetName(0), first.name),
	)
	if err != nil {
		return err
	}
	for _, s := range append([]*sheet{first}, lists...) {
		if err := book.add(s, maxRows); err != nil {
			return err
		}
	}
	archive, err := book.WriteToBuffer()
	if err != nil {
		return err
	}
	return copySorted(w, archive.Bytes())
}

type workbook struct{ *excelize.File }

func (b workbook) add(s *sheet, maxRows int) error {
	ws, err := b.start(s, s.name, min(s.length, maxRows-1))
	if err != nil {
		return err
	}
	written := 0
	for row := range s.rows {
		if ws.rows == maxRows {
			if err := ws.Flush(); err != nil {
				return err
			}
			name := fmt.Sprint(s.name, " ", 1+written/(maxRows-1))
			ws, err = b.start(s, name, min(s.length-written, maxRows-1))
			if err != nil {
				return err
			}
		}
		if err := ws.add(row, ws.body); err != nil {
			return err
		}
		written++
	}
	if s.total != nil {
		if err := ws.add(s.total, ws.bold); err != nil {
			return err
		}
	}
	return ws.Flush()
}

// A worksheet is one part of a sheet, being written.
type worksheet struct {
	*excelize.StreamWriter
	sheet      *sheet
	rows       int
	body, bold []int // the style of each column
}

// start adds a worksheet for length rows of s, and writes its headings.
func (b workbook) start(s *sheet, name string, length int) (*worksheet, error) {
	if _, err := b.NewSheet(name); err != nil {
		return nil, err
	}
	lastRow := 1 + length
	if s.total != nil {
		lastRow++
	}
	corner, err := excelize.CoordinatesToCellName(s.breadth, lastRow)
	if err != nil {
		return nil, err
	}
	if s.filter { // first, since it resets the sheet's properties
		err = b.AutoFilter(name, "A1:"+corner, nil)
	}
	err = errors.Join(err,
		// A streaming reader takes a sheet to be as large as it says it is.
		b.SetSheetDimension(name, "A1:"+corner),
		b.SetSheetProps(name, &excelize.SheetPropsOptions{FitToPage: new(true)}),
		b.SetPageLayout(name, &excelize.PageLayoutOptions{Orientation: new("landscape"), FitToHeight: new(0)}),
		b.SetDefinedName(&excelize.DefinedName{Name: "_xlnm.Print_Titles", RefersTo: "'" + name + "'!$1:$1", Scope: name}),
	)
	if err != nil {
		return nil, err
	}
	ws := &worksheet{sheet: s}
	ws.StreamWriter, err = b.NewStreamWriter(name)
	if err != nil {
		return nil, err
	}
	err = ws.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"})
	headings := make([]any, len(s.columns))
	for i, c := range s.columns {
		body, errBody := b.NewStyle(c.style.excel(false))
		bold, errBold := b.NewStyle(c.style.excel(true))
		err = errors.Join(err, errBody, errBold, ws.SetColWidth(i+1, i+1, float64(max(s.widths[i], 6)+3)))
		headings[i] = c.heading
		ws.body = append(ws.body, body)
		ws.bold = append(ws.bold, bold)
	}
	return ws, errors.Join(err, ws.add(headings, ws.bold))
}

func (s style) excel(bold bool) *excelize.Style {
	const money, percent = 4, 9 // built-in number formats
	x := &excelize.Style{Alignment: &excelize.Alignment{Vertical: "top"}}
	switch s {
	case figureStyle:
		x.Alignment.Horizontal = "center"
	case percentStyle:
		x.Alignment.Horizontal, x.NumFmt = "center", percent
	case moneyStyle:
		x.Alignment.Horizontal, x.NumFmt = "right", money
	case proseStyle:
		x.Alignment.WrapText = true
	}
	if bold {
		x.Font = &excelize.Font{Bold: true, Family: "Calibri", Size: 11}
		x.Fill = excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"E3EBF6"}}
	}
	return x
}

// add writes the next row.
func (ws *worksheet) add(row []any, styles []int) error {
	row = spill(row)
	cells := make([]any, len(row))
	for i, value := range row {
		if a, ok := value.(amount); ok {
			value = float64(a)
		}
		switch {
		case value == nil:
		case i >= len(styles):
			cells[i] = value
		case value == "":
			cells[i] = excelize.Cell{StyleID: styles[i]}
		default:
			cells[i] = excelize.Cell{StyleID: styles[i], Value: value}
		}
	}
	ws.rows++
	return ws.SetRow("A"+strconv.Itoa(ws.rows), cells, excelize.RowOpts{Height: ws.sheet.height(row)})
}

// height returns that of a row whose text wraps, in points, and 0 for any other.
// Not every spreadsheet works it out.
func (s *sheet) height(row []any) float64 {
	const lineHeight, maxLines = 15, 8
	lines := 1
	for i, c := range s.columns[:min(len(row), len(s.columns))] {
		if text, _ := row[i].(string); c.style == proseStyle && len(text) > s.widths[i] {
			lines = max(lines, (uniseg.StringWidth(text)+s.widths[i]-1)/s.widths[i])
		}
	}
	if lines == 1 {
		return 0
	}
	return float64(lineHeight * min(lines, maxLines))
}

// spill returns a row in which text too long for a cell ends in an ellipsis,
// and goes on in cells after the row's last.
func spill(row []any) []any {
	for i := 0; i < len(row); i++ {
		if text, _ := row[i].(string); len(text) > maxCellBytes {
			cut := maxCellBytes
			for !utf8.RuneStart(text[cut]) {
				cut--
			}
			row = slices.Concat(row[:i], []any{text[:cut] + "…"}, row[i+1:], []any{"…" + text[cut:]})
		}
	}
	return row
}

// Excel counts UTF-16 units, of which text never has more than it has bytes.
const maxCellBytes = excelize.TotalCellChars - 1

// copySorted copies a ZIP archive with its files in order of name. excelize
// writes streamed sheets in map order, which would differ from run to run.
func copySorted(w io.Writer, archive []byte) error {
	in, err := zip.NewReader(bytes.NewReader(archive), int64(len(archive)))
	if err != nil {
		return err
	}
	slices.SortFunc(in.File, func(a, b *zip.File) int { return strings.Compare(a.Name, b.Name) })
	out := zip.NewWriter(w)
	for _, file := range in.File {
		if err := out.Copy(file); err != nil {
			return err
		}
	}
	return out.Close()
}
