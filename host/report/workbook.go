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

	"github.com/xuri/excelize/v2"
)

// A sheet is a table for a workbook. Its strings are stored as text, so none
// can become a formula.
type sheet struct {
	name    string
	columns []column
	length  int // the number of rows
	rows    iter.Seq[[]any]
	total   []any // a last row in bold, if any
	filter  bool  // whether the headings get filter buttons
}

type column struct {
	heading string
	width   float64
	style   style
}

type style int

const (
	plainStyle style = iota
	figureStyle
	percentStyle
	proseStyle // wrapped
)

// parts returns the worksheets that s takes, each with its own headings.
func (s *sheet) parts(maxRows int) int { return max(1, (s.length+maxRows-2)/(maxRows-1)) }

// writeWorkbook writes the sheets. One that has more than maxRows goes on in
// worksheets called "NAME 2" and so on.
func writeWorkbook(w io.Writer, sheets []sheet, maxRows int) (err error) {
	book := workbook{File: excelize.NewFile()}
	defer func() { err = errors.Join(err, book.Close()) }()
	err = errors.Join(
		book.SetDocProps(&excelize.DocProperties{Title: "Ring plan", Creator: "ringgroom"}),
		book.SetSheetName(book.GetSheetName(0), sheets[0].name),
	)
	if err != nil {
		return err
	}
	for _, s := range sheets {
		if err := book.add(&s, maxRows); err != nil {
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
			if ws, err = b.start(s, name, min(s.length-written, maxRows-1)); err != nil {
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
	rows       int
	body, bold []int // the style of each column
}

// start adds a worksheet for length rows of s, and writes its headings.
func (b workbook) start(s *sheet, name string, length int) (*worksheet, error) {
	if _, err := b.NewSheet(name); err != nil {
		return nil, err
	}
	var err error
	if s.filter { // first, since it resets the sheet's properties
		err = b.AutoFilter(name, fmt.Sprintf("A1:%c%d", 'A'+len(s.columns)-1, length+1), nil)
	}
	err = errors.Join(err,
		b.SetSheetProps(name, &excelize.SheetPropsOptions{FitToPage: new(true)}),
		b.SetPageLayout(name, &excelize.PageLayoutOptions{Orientation: new("landscape"), FitToHeight: new(0)}),
		b.SetDefinedName(&excelize.DefinedName{Name: "_xlnm.Print_Titles", RefersTo: "'" + name + "'!$1:$1", Scope: name}),
	)
	if err != nil {
		return nil, err
	}
	ws := new(worksheet)
	if ws.StreamWriter, err = b.NewStreamWriter(name); err != nil {
		return nil, err
	}
	err = ws.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"})
	headings := make([]any, len(s.columns))
	for i, c := range s.columns {
		body, errBody := b.NewStyle(c.style.excel(false))
		bold, errBold := b.NewStyle(c.style.excel(true))
		err = errors.Join(err, errBody, errBold, ws.SetColWidth(i+1, i+1, c.width))
		headings[i], ws.body, ws.bold = c.heading, append(ws.body, body), append(ws.bold, bold)
	}
	return ws, errors.Join(err, ws.add(headings, ws.bold))
}

func (s style) excel(bold bool) *excelize.Style {
	const percent = 9 // a built-in number format
	x := &excelize.Style{Alignment: &excelize.Alignment{Vertical: "top"}}
	switch s {
	case figureStyle:
		x.Alignment.Horizontal = "center"
	case percentStyle:
		x.Alignment.Horizontal, x.NumFmt = "center", percent
	case proseStyle:
		x.Alignment.WrapText = true
	}
	if bold {
		x.Font = &excelize.Font{Bold: true, Family: "Calibri", Size: 11}
		x.Fill = excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"E3EBF6"}}
	}
	return x
}

// add writes the next row. Text too long for a cell ends in an ellipsis there,
// and goes on in cells after the row's last.
func (ws *worksheet) add(row []any, styles []int) error {
	for i := 0; i < len(row); i++ {
		if text, ok := row[i].(string); ok {
			if len(text) > maxCellBytes {
				cut := maxCellBytes
				for !utf8.RuneStart(text[cut]) {
					cut--
				}
				text, row = text[:cut]+"…", append(row, "…"+text[cut:])
			}
			row[i] = text
			if text == "" {
				row[i] = nil
			}
		}
		if i < len(styles) && row[i] != nil {
			row[i] = excelize.Cell{StyleID: styles[i], Value: row[i]}
		}
	}
	ws.rows++
	return ws.SetRow("A"+strconv.Itoa(ws.rows), row)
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
