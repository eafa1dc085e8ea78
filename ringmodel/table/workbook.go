package table

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/internal/scan"
)

// excelize reads the cells, but it trusts its input: it unpacks every part,
// builds some whole in memory, ends a sheet silently at broken XML, and shows a
// formula without a saved value as an empty cell. So it is given only the parts
// that hold cells, and each is walked here first.

const (
	maxParts  = 10_000
	maxSheets = 256
	maxIndex  = 2 << 20 // bytes in a part that lists the others
	maxRatio  = 100     // of a large part to its packed size; real sheets reach about 20
	smallPart = 4 << 20 // excelize keeps larger ones in temporary files
)

// A workbook is an XLSX file that is safe to read.
type workbook struct {
	parts    map[string]*zip.File // by name in lower case
	sheets   []*sheet
	dates    []bool // whether each style shows a number as a date
	from1904 bool   // whether dates count their days from 1904, not 1900
	strings  int    // the shared ones
	cells    *excelize.File
}

// A sheet is a worksheet.
type sheet struct {
	name   string
	hidden bool
	part   string
	alias  string // its name to excelize
}

const (
	bookPart    = "xl/workbook.xml"
	linksPart   = "xl/_rels/workbook.xml.rels"
	stylesPart  = "xl/styles.xml"
	stringsPart = "xl/sharedstrings.xml"
)

func openWorkbook(data string) (*workbook, error) {
	b := &workbook{parts: map[string]*zip.File{}}
	err := b.listParts(data)
	for _, step := range []func() error{b.listSheets, b.listDates, b.openCells} {
		if err == nil {
			err = step()
		}
	}
	if err != nil {
		return nil, damaged(err)
	}
	return b, nil
}

// listParts checks the sizes that the archive declares. Package zip fails on a
// part that unpacks to more.
func (b *workbook) listParts(data string) error {
	if strings.Count(data, "PK\x01\x02") > maxParts {
		return refusal("the archive has more than the limit of 10,000 parts; copy the table to a new workbook")
	}
	archive, err := zip.NewReader(strings.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return err
	}
	var total uint64
	bomb := false
	for _, f := range archive.File {
		total += min(f.UncompressedSize64, ringmodel.MaxBytes+1)
		if total > ringmodel.MaxBytes {
			return refusal("the workbook unzips to more than the limit of 256 MiB; copy the table to a new workbook, or save it as CSV")
		}
		name := strings.ToLower(strings.ReplaceAll(f.Name, `\`, "/"))
		bomb = bomb || path.Ext(name) == ".xml" && f.UncompressedSize64 > smallPart && f.UncompressedSize64/maxRatio > f.CompressedSize64
		b.parts[name] = f
	}
	switch {
	case bomb:
		return refusal("part of the workbook unzips to more than the limit of 100 times its size, as a zip bomb does; save the table as CSV")
	case b.parts[bookPart] == nil || b.parts[linksPart] == nil:
		return refusal("this zip archive is not an XLSX workbook; save an .ods, .xlsb or .numbers file as .xlsx, or unzip the table")
	case b.parts[bookPart].UncompressedSize64 > maxIndex || b.parts[linksPart].UncompressedSize64 > maxIndex:
		return refusal("the workbook's list of sheets and names is larger than the limit of 2 MiB; copy the table to a new workbook")
	}
	return nil
}

func (b *workbook) open(part string) (io.ReadCloser, error) {
	if b.parts[part] == nil {
		return nil, fmt.Errorf("%s is missing", part)
	}
	return b.parts[part].Open()
}

// walk calls visit on the elements of a part until it returns an error.
func (b *workbook) walk(part string, visit func(e *scan.Element, closing bool) error) error {
	r, err := b.open(part)
	if err != nil {
		return err
	}
	defer r.Close()
	var refused error
	_, err = scan.WalkXML(r, func(e *scan.Element, closing bool) bool {
		refused = visit(e, closing)
		return refused == nil
	})
	return cmp.Or(err, refused)
}

// listSheets finds the worksheets, as against charts, and their parts.
func (b *workbook) listSheets() error {
	parts := map[string]string{}
	err := b.walk(linksPart, func(e *scan.Element, _ bool) error {
		if target := strings.ToLower(strings.ReplaceAll(e.Attr("Target"), `\`, "/")); path.Base(e.Attr("Type")) == "worksheet" {
			if !path.IsAbs(target) {
				target = path.Join("/xl", target)
			}
			parts[e.Attr("Id")] = target[1:]
		}
		return nil
	})
	if err != nil {
		return err
	}
	err = b.walk(bookPart, func(e *scan.Element, closing bool) error {
		part, ok := parts[e.Attr("id")]
		switch {
		case e.Name == "workbookPr":
			b.from1904 = e.Attr("date1904") == "1" || e.Attr("date1904") == "true"
		case !closing || e.Name != "sheet" || !ok:
		case len(b.sheets) == maxSheets:
			return refusal("the workbook has more than the limit of 256 sheets; copy the table to a new workbook")
		case e.Attr("name") == "" || slices.ContainsFunc(b.sheets, func(s *sheet) bool { return s.part == part || strings.EqualFold(s.name, e.Attr("name")) }):
			return errors.New("its sheets are not distinct")
		default:
			b.sheets = append(b.sheets, &sheet{name: e.Attr("name"), part: part, hidden: strings.HasSuffix(strings.ToLower(e.Attr("state")), "hidden")})
		}
		return nil
	})
	if err == nil && len(b.sheets) == 0 {
		return errors.New("it has no worksheet")
	}
	return err
}

// openCells gives excelize a workbook of just the sheets and their strings,
// under standard names, so that it reads the very parts that were checked.
func (b *workbook) openCells() error {
	var packed bytes.Buffer
	w := zip.NewWriter(&packed)
	var book, links strings.Builder
	var err error
	copyPart := func(part, name string) {
		if f := b.parts[part]; f != nil && err == nil {
			renamed := *f
			renamed.Name = name
			err = w.Copy(&renamed)
		}
	}
	writePart := func(name, format string, args ...any) {
		part, createErr := w.Create(name)
		err = cmp.Or(err, createErr)
		if err == nil {
			_, err = fmt.Fprintf(part, format, args...)
		}
	}
	const (
		office        = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
		relationships = `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">%s</Relationships>`
	)
	for i, s := range b.sheets {
		s.alias = "sheet" + strconv.Itoa(i+1)
		copyPart(s.part, "xl/worksheets/"+s.alias+".xml")
		fmt.Fprintf(&book, `<sheet name="%[1]s" sheetId="%[2]d" r:id="%[1]s"/>`, s.alias, i+1)
		fmt.Fprintf(&links, `<Relationship Id="%[1]s" Target="worksheets/%[1]s.xml"/>`, s.alias)
	}
	if b.parts[stringsPart] != nil && err == nil {
		err = b.walk(stringsPart, func(e *scan.Element, closing bool) error {
			if closing && e.Name == "si" {
				b.strings++
			}
			return nil
		})
		copyPart(stringsPart, "xl/sharedStrings.xml")
	}
	writePart("_rels/.rels", relationships, `<Relationship Type="`+office+`/officeDocument" Target="`+bookPart+`"/>`)
	writePart(linksPart, relationships, &links)
	writePart(bookPart, `<workbook xmlns="%s" xmlns:r="%s"><sheets>%s</sheets></workbook>`, excelize.NameSpaceSpreadSheet.Value, office, &book)
	if err := cmp.Or(err, w.Close()); err != nil {
		return err
	}
	b.cells, err = excelize.OpenReader(&packed, excelize.Options{UnzipXMLSizeLimit: smallPart})
	return err
}
