// Package table turns the bytes of a table into rows of cells, in the forms that
// people save: CSV and other delimited text in any character set, and XLSX.
//
// It does not know what the rows mean, so it cannot be sure of a text's
// separator or of the sheet that is wanted. [File.Tables] offers each
// candidate, and the caller takes the one whose [Table.Head] it understands.
//
// Every error is a [*ringmodel.InputError].
package table

import (
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// A File is a text or a workbook, read into memory. It is not safe for
// concurrent use.
type File struct {
	// Text is the whole of a text file as UTF-8, and "" for a workbook.
	Text string
	// Encoding names the character set if that had to be guessed, which a user
	// should be told. It is "" otherwise.
	Encoding string

	name string
	book *workbook
}

// Open reads all of r, which messages call name, up to 256 MiB before and after
// unzipping. An encoding other than "" names the character set of a text
// without a byte-order mark. The caller must close the file.
func Open(name string, r io.Reader, encoding string) (*File, error) {
	f := &File{name: name}
	data, err := load(r)
	switch {
	case err != nil:
	case strings.HasPrefix(data, "PK\x03\x04"):
		f.book, err = openWorkbook(data)
	default:
		if fault := f.decode(data, encoding); fault != nil {
			fault.File = name
			return nil, fault
		}
	}
	if err != nil {
		return nil, &ringmodel.InputError{File: name, Cause: err.Error()}
	}
	return f, nil
}

// IsWorkbook reports whether the file is an XLSX workbook.
func (f *File) IsWorkbook() bool { return f.book != nil }

// Tables returns each sheet of a workbook, or a text under each separator that
// it may have, the likeliest first. There is at least one.
func (f *File) Tables() []*Table {
	if f.book == nil {
		return candidates(f.name, f.Text)
	}
	var tables []*Table
	for _, s := range f.book.sheets {
		tables = append(tables, f.book.table(f.name, s))
	}
	return tables
}

// Close removes the temporary files of a large workbook.
func (f *File) Close() error {
	if f.book == nil {
		return nil
	}
	return f.book.cells.Close()
}

// Blanks is the separator of a text whose cells have white space between them.
// Such a table has no empty cells.
const Blanks = ' '

const (
	maxColumns = 16384 // as in a spreadsheet

	// A table's head is this many rows, or fewer if they are very wide.
	headRows  = 200
	headBytes = 1 << 20
)

// A Table is rows of cells, from a text or from one sheet of a workbook.
type Table struct {
	Separator rune   // between the cells of a text; 0 for a sheet
	Sheet     string // the name of a sheet
	Hidden    bool   // whether the sheet is hidden
	// HiddenRows counts the hidden and filtered rows of a sheet, which are
	// yielded like the others. It is set once Rows has reached the end.
	HiddenRows int

	file    string
	rows    iter.Seq2[Row, error]
	head    []Row // nil until it is read
	headErr error
}

// Rows yields the rows from the top, without those that are empty or only a
// drawn rule. A row's cells are valid until the next row. An error ends the rows.
func (t *Table) Rows() iter.Seq2[Row, error] { return t.rows }

// Head returns the first 200 rows, or as many as hold 1 MiB, for recognising the
// table by. With an error it returns the rows above the fault.
func (t *Table) Head() ([]Row, error) {
	if t.head != nil {
		return t.head, t.headErr
	}
	t.head = []Row{}
	size := 0
	for row, err := range t.rows {
		if err != nil {
			t.headErr = err
			break
		}
		row.Cells = slices.Clone(row.Cells)
		t.head = append(t.head, row)
		for _, cell := range row.Cells {
			size += len(cell) + 1
		}
		if len(t.head) == headRows || size > headBytes {
			break
		}
	}
	return t.head, t.headErr
}

// Width returns the commonest number of cells, from two up, in the rows of the
// head, and how many rows have it. Empty cells at the ends of a row do not count.
func (t *Table) Width() (cells, rows int) {
	counts := map[int]int{}
	head, _ := t.Head()
	for _, row := range head {
		start, end := row.Span()
		width := end - start
		if width < 2 || row.IsComment() {
			continue
		}
		counts[width]++
		if counts[width] > rows || counts[width] == rows && width > cells {
			cells, rows = width, counts[width]
		}
	}
	return cells, rows
}

// fault returns an error on a line of the table, or on none if that is 0.
func (t *Table) fault(line int, format string, args ...any) *ringmodel.InputError {
	cause := fmt.Sprintf(format, args...)
	if t.Sheet != "" {
		cause = fmt.Sprintf("sheet %.40q: %s", t.Sheet, cause)
	}
	return &ringmodel.InputError{File: t.file, Line: line, Cause: cause}
}
