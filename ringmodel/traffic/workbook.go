package traffic

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// excelize reads the cells, but it trusts its input: it unpacks every part,
// builds some whole in memory, ends a sheet silently at broken XML, and shows a
// formula without a saved value as an empty cell. So it is given only the parts
// that hold cells, and each is walked here first.

const (
	maxParts  = 10_000
	maxSheets = 256
	maxIndex  = 2 << 20  // bytes in a part that lists the others
	maxRatio  = 100      // of a large part to its packed size; real sheets reach about 20
	smallPart = 4 << 20  // excelize keeps larger ones in temporary files
	maxSpread = 32 << 20 // cells from column A to the last filled one, over all rows
)

// A workbook is an XLSX file that is safe to read.
type workbook struct {
	parts  map[string]*zip.File // by name in lower case
	sheets []*sheet
	cells  *excelize.File
}

// A sheet is a worksheet.
type sheet struct {
	name   string
	hidden bool
	part   string
	alias  string // its name to excelize

	// Found by survey.
	surveyed   bool
	merges     []merge    // by line
	unsaved    []position // formulas without a value, by line
	hiddenRows int

	// Found by examine.
	table   *table
	layout  layout
	guessed bool
}

// A position is a row from 1 and a column from 0.
type position struct{ line, column int }

// A merge is a cell that runs down to a later row.
type merge struct {
	position
	last int
	text string
}

const (
	bookPart    = "xl/workbook.xml"
	linksPart   = "xl/_rels/workbook.xml.rels"
	stringsPart = "xl/sharedstrings.xml"
)

func openWorkbook(data string) (*workbook, error) {
	b := &workbook{parts: map[string]*zip.File{}}
	if err := b.listParts(data); err != nil {
		return nil, damaged(err)
	}
	if err := b.listSheets(); err != nil {
		return nil, damaged(err)
	}
	if err := b.openCells(); err != nil {
		return nil, damaged(err)
	}
	return b, nil
}

// listParts checks the sizes that the archive declares. Package zip fails on a
// part that unpacks to more.
func (b *workbook) listParts(data string) error {
	if strings.Count(data, "PK\x01\x02") > maxParts {
		return refusal("the archive has more than the limit of 10,000 parts; copy the traffic to a new workbook")
	}
	archive, err := zip.NewReader(strings.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return err
	}
	var total uint64
	bomb := false
	for _, f := range archive.File {
		if total += min(f.UncompressedSize64, ringmodel.MaxBytes+1); total > ringmodel.MaxBytes {
			return refusal("the workbook unzips to more than the limit of 256 MiB; copy the traffic to a new workbook, or save it as CSV")
		}
		name := strings.ToLower(strings.ReplaceAll(f.Name, `\`, "/"))
		bomb = bomb || path.Ext(name) == ".xml" && f.UncompressedSize64 > smallPart && f.UncompressedSize64/maxRatio > f.CompressedSize64
		b.parts[name] = f
	}
	switch {
	case bomb:
		return refusal("part of the workbook unzips to more than the limit of 100 times its size, as a zip bomb does; save the traffic as CSV")
	case b.parts[bookPart] == nil || b.parts[linksPart] == nil:
		return refusal("this zip archive is not an XLSX workbook; save an .ods, .xlsb or .numbers file as .xlsx, or unzip the traffic")
	case b.parts[bookPart].UncompressedSize64 > maxIndex || b.parts[linksPart].UncompressedSize64 > maxIndex:
		return refusal("the workbook's list of sheets and names is larger than the limit of 2 MiB; copy the traffic to a new workbook")
	}
	return nil
}

// walk calls visit on the elements of a part until it returns an error.
func (b *workbook) walk(part string, visit func(e *element, closing bool) error) error {
	f := b.parts[part]
	if f == nil {
		return fmt.Errorf("%s is missing", part)
	}
	r, err := f.Open()
	if err != nil {
		return err
	}
	defer r.Close()
	var refused error
	_, err = walkXML(r, func(e *element, closing bool) bool {
		refused = visit(e, closing)
		return refused == nil
	})
	return cmp.Or(err, refused)
}

// listSheets finds the worksheets, as against charts, and their parts.
func (b *workbook) listSheets() error {
	parts := map[string]string{}
	err := b.walk(linksPart, func(e *element, _ bool) error {
		if target := strings.ToLower(strings.ReplaceAll(e.attr("Target"), `\`, "/")); path.Base(e.attr("Type")) == "worksheet" {
			if !path.IsAbs(target) {
				target = path.Join("/xl", target)
			}
			parts[e.attr("Id")] = target[1:]
		}
		return nil
	})
	if err != nil {
		return err
	}
	err = b.walk(bookPart, func(e *element, closing bool) error {
		part, ok := parts[e.attr("id")]
		switch {
		case !closing || e.name != "sheet" || !ok:
		case len(b.sheets) == maxSheets:
			return refusal("the workbook has more than the limit of 256 sheets; copy the traffic to a new workbook")
		case e.attr("name") == "" || slices.ContainsFunc(b.sheets, func(s *sheet) bool { return s.part == part || strings.EqualFold(s.name, e.attr("name")) }):
			return errors.New("its sheets are not distinct")
		default:
			b.sheets = append(b.sheets, &sheet{name: e.attr("name"), part: part, hidden: strings.HasSuffix(strings.ToLower(e.attr("state")), "hidden")})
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
		if err = cmp.Or(err, createErr); err == nil {
			_, err = fmt.Fprintf(part, format, args...)
		}
	}
	const office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	for i, s := range b.sheets {
		s.alias = "sheet" + strconv.Itoa(i+1)
		copyPart(s.part, "xl/worksheets/"+s.alias+".xml")
		fmt.Fprintf(&book, `<sheet name="%[1]s" sheetId="%[2]d" r:id="%[1]s"/>`, s.alias, i+1)
		fmt.Fprintf(&links, `<Relationship Id="%[1]s" Target="worksheets/%[1]s.xml"/>`, s.alias)
	}
	if b.parts[stringsPart] != nil && err == nil {
		err = b.walk(stringsPart, func(*element, bool) error { return nil })
		copyPart(stringsPart, "xl/sharedStrings.xml")
	}
	writePart("_rels/.rels", `<Relationships><Relationship Type="%s/officeDocument" Target="%s"/></Relationships>`, office, bookPart)
	writePart(linksPart, `<Relationships>%s</Relationships>`, &links)
	writePart(bookPart, `<workbook xmlns="%s" xmlns:r="%s"><sheets>%s</sheets></workbook>`, excelize.NameSpaceSpreadSheet.Value, office, &book)
	if err = cmp.Or(err, w.Close()); err != nil {
		return err
	}
	b.cells, err = excelize.OpenReader(&packed, excelize.Options{UnzipXMLSizeLimit: smallPart})
	return err
}

// survey checks a sheet once, and notes what its rows alone do not show.
func (b *workbook) survey(s *sheet) error {
	if s.surveyed {
		return nil
	}
	var at position
	var width, spread int
	var formula, value bool
	err := b.walk(s.part, func(e *element, closing bool) (err error) {
		switch {
		case e.name == "row" && !closing:
			at, width = position{at.line + 1, -1}, 0
			if number := e.attr("r"); number != "" {
				previous := at.line
				if at.line, err = strconv.Atoi(number); at.line < previous {
					return errors.New("its rows are out of order")
				}
			}
		case e.name == "row" && width > 0:
			if hidden := e.attr("hidden"); hidden == "1" || hidden == "true" {
				s.hiddenRows++
			}
			if spread += width; spread > maxSpread {
				return refusal("the sheet spreads over more cells than a matrix at the limit of 4,096 nodes; delete the cells far to its right")
			}
		case e.name == "c" && !closing:
			at.column, formula, value = at.column+1, false, false
			if name := e.attr("r"); name != "" {
				previous := at.column
				if at.column, _, err = excelize.CellNameToCoordinates(name); at.column <= previous {
					return errors.New("its cells are out of order")
				}
				at.column--
			}
		case e.name == "f":
			formula = true
		case e.name == "is", e.name == "v" && closing && len(e.text) > 0:
			value = true
		case e.name == "c" && (formula || value):
			if width = at.column + 1; !value && e.attr("t") != "str" {
				s.unsaved = append(s.unsaved, at)
			}
		case e.name == "mergeCell" && closing:
			s.addMerge(e.attr("ref"))
		}
		if at.line > excelize.TotalRows || at.column >= maxColumns {
			return errors.New("a sheet runs past the last row or column")
		}
		return err
	})
	slices.SortStableFunc(s.merges, func(a, b merge) int { return cmp.Compare(a.line, b.line) })
	s.surveyed = err == nil
	return err
}

// addMerge notes a merged range such as A2:A5, if it is one column wide.
func (s *sheet) addMerge(ref string) {
	first, last, _ := strings.Cut(ref, ":")
	column, line, err := excelize.CellNameToCoordinates(first)
	lastColumn, lastLine, lastErr := excelize.CellNameToCoordinates(last)
	if err == nil && lastErr == nil && column == lastColumn && line < lastLine {
		s.merges = append(s.merges, merge{position: position{line, column - 1}, last: lastLine})
	}
}
