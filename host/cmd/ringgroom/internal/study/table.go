package study

import (
	"bytes"
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const (
	maxStudyBytes = 16 << 20
	maxTitleRows  = 50
)

// A row is one record of the table, with its cells trimmed and no empty ones at
// the end.
type row struct {
	line  int
	cells []string
}

func (r row) cell(column int) string {
	if column < len(r.cells) {
		return r.cells[column]
	}
	return ""
}

// decode returns the text of a table as a spreadsheet or an editor saves it.
func (p *parser) decode(data []byte) string {
	fallback := encoding.Nop
	switch head := data[:min(len(data), 2)]; {
	case bytes.HasPrefix(data, []byte("PK\x03\x04")), bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		p.fault(0, "this is a workbook; save the study's sheet as CSV")
		return ""
	case len(data) > maxStudyBytes:
		p.fault(0, "the study is larger than the limit of 16 MiB; split it")
		return ""
	case bytes.IndexByte(head, 0) == 0:
		fallback = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case bytes.IndexByte(head, 0) == 1:
		fallback = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case !utf8.Valid(data) && string(head) != "\xff\xfe" && string(head) != "\xfe\xff":
		fallback = charmap.Windows1252
		p.warn(0, "this is not UTF-8, so it is read as Windows-1252; if names look wrong, save it as UTF-8")
	}
	// Decoders replace what they cannot read, and so do not fail.
	text, _, _ := transform.Bytes(unicode.BOMOverride(fallback.NewDecoder()), data)
	return strings.NewReplacer("\r\n", "\n", "\r", "\n", "\ufeff", "", "\u200b", "").Replace(strings.TrimSuffix(string(text), "\x1a"))
}

// table returns the header and the rows below it that are not empty. The
// separator is whichever reveals a header.
func (p *parser) table(text string) (header row, rows []row) {
	for _, p.separator = range ",;\t" {
		r := csv.NewReader(strings.NewReader(text))
		r.Comma, r.FieldsPerRecord, r.TrimLeadingSpace = p.separator, -1, p.separator != '\t'
		for range maxTitleRows {
			if header, _ = next(r); isHeader(header) {
				return header, p.body(r, header)
			}
		}
	}
	p.fault(0, "no row names the columns; start the study with one such as name,traffic,ring,line,tributary")
	return row{}, nil
}

func (p *parser) body(r *csv.Reader, header row) (rows []row) {
	for len(p.faults) < maxFaults {
		current, err := next(r)
		if errors.Is(err, io.EOF) {
			break
		}
		switch broken, ok := errors.AsType[*csv.ParseError](err); {
		case ok:
			p.fault(broken.StartLine, `a quotation mark is out of place; put quotes round the whole cell, and write "" for one inside it`)
		case len(current.cells) == 0, slices.Equal(current.cells, header.cells):
		case strings.HasPrefix(current.cells[0], "#"):
			if len(current.cells) > 1 {
				p.warn(current.line, "the row starts with #, so it is left out")
			}
		case len(rows) == maxPlans:
			p.fault(current.line, tooManyPlans)
			return nil
		default:
			rows = append(rows, current)
		}
	}
	return rows
}

func next(r *csv.Reader) (row, error) {
	cells, err := r.Read()
	if err != nil {
		return row{}, err
	}
	line, _ := r.FieldPos(0)
	for i := range cells {
		cells[i] = strings.TrimSpace(cells[i])
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return row{line, cells}, nil
}

// isHeader asks for only one of the two columns that a study needs, so that a
// slip in the other gets its own message.
func isHeader(r row) bool {
	return len(r.cells) > 1 && slices.ContainsFunc(r.cells, func(cell string) bool {
		title := fold(cell)
		return title == nameColumn || title == trafficColumn
	})
}

// fold turns a column's title, such as "Max wavelengths", into a flag's name.
func fold(title string) string {
	return strings.Join(strings.FieldsFunc(strings.ToLower(title), func(r rune) bool {
		return strings.ContainsRune("-_ \u00a0\n", r)
	}), "-")
}
