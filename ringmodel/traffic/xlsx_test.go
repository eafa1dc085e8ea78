package traffic_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// A book builds a workbook.
type book struct {
	t testing.TB
	*excelize.File
}

// newBook returns a workbook with one table, on Sheet1.
func newBook(t testing.TB, table string) book {
	return book{t, excelize.NewFile()}.with("Sheet1", "A1", table)
}

// with adds a table, written as CSV without quotes, at a cell of a sheet.
func (b book) with(sheet, corner, table string) book {
	_, err := b.NewSheet(sheet)
	must(b.t, err)
	left, top, err := excelize.CellNameToCoordinates(corner)
	must(b.t, err)
	for y, line := range strings.Split(table, "\n") {
		for x, cell := range strings.Split(line, ",") {
			name, _ := excelize.CoordinatesToCellName(left+x, top+y)
			if n, err := strconv.ParseFloat(cell, 64); err == nil {
				must(b.t, b.SetCellValue(sheet, name, n))
			} else if formula, ok := strings.CutPrefix(cell, "="); ok {
				must(b.t, b.SetCellFormula(sheet, name, formula))
			} else if cell != "" {
				must(b.t, b.SetCellValue(sheet, name, cell))
			}
		}
	}
	return b
}

func (b book) do(change func(f *excelize.File) error) book {
	must(b.t, change(b.File))
	return b
}

func (b book) merge(ranges ...string) book {
	for _, r := range ranges {
		first, last, _ := strings.Cut(r, ":")
		must(b.t, b.MergeCell("Sheet1", first, last))
	}
	return b
}

func (b book) hide(sheet string) book {
	return b.do(func(f *excelize.File) error { return f.SetSheetVisible(sheet, false) })
}

func (b book) String() string {
	data, err := b.WriteToBuffer()
	must(b.t, err)
	return data.String()
}

// zipped returns an archive of names and their contents.
func zipped(t testing.TB, parts ...string) string {
	var data bytes.Buffer
	w := zip.NewWriter(&data)
	for i := 0; i < len(parts); i += 2 {
		part, err := w.Create(parts[i])
		must(t, err)
		_, err = io.WriteString(part, parts[i+1])
		must(t, err)
	}
	must(t, w.Close())
	return data.String()
}

// rawBook returns a workbook whose one sheet has the given XML, and more parts.
func rawBook(t testing.TB, sheet string, parts ...string) string {
	return zipped(t, append(parts,
		"xl/workbook.xml", `<workbook xmlns:r="r"><sheets><sheet name="Raw" r:id="a"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels", `<Relationships><Relationship Id="a" Type="r/worksheet" Target="/data/One.xml"/></Relationships>`,
		"data/one.xml", sheet)...)
}

const openTexts = `<sst xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">`

func textCells(texts ...string) (xml string) {
	for _, text := range texts {
		xml += `<c t="inlineStr"><is><t>` + text + `</t></is></c>`
	}
	return xml
}

// rawList returns a sheet with a list from A to B, a row for each cell.
func rawList(cells ...string) string {
	rows := "<row>" + textCells("from", "to", "traffic") + "</row>"
	for _, cell := range cells {
		rows += "<row>" + textCells("A", "B") + cell + "</row>"
	}
	return "<worksheet><sheetData>" + rows + "</sheetData></worksheet>"
}

func TestWorkbooks(t *testing.T) {
	const notes, other = "Prepared in May\nAsk the planning office", "from,to\nX,Y"
	const figures = "Site,Kind,2026,2027,2028\nAyr,hub,1,2,3\nBath,edge,4,5,6\n,,5,7,9"
	roundToWhole := func(f *excelize.File) error {
		style, err := f.NewStyle(&excelize.Style{NumFmt: 1})
		must(t, err)
		return f.SetColStyle("Sheet1", "C", style)
	}
	list := rawList(`<c><v>1</v></c>`)
	checkForms(t, []form{
		{name: "list", file: newBook(t, cleanList).String(), want: threeRows},
		{name: "matrix away from the corner", file: newBook(t, "West ring").with("Sheet1", "C4", cleanMatrix).String(), want: threePairs, warns: `"West ring" on row 1`},
		{name: "numbered nodes", file: newBook(t, "").with("Sheet1", "B2", ",1,2,3\n1,,4,5\n2,,,6\n3").String(), want: numbered},
		{name: "matrix without names", file: newBook(t, "").with("Sheet1", "B2", "0,4,5\n4,0,6\n5,6,0").String(), want: numbered},
		{name: "notes first", file: newBook(t, notes).with("Demands", "A1", cleanList).String(), want: threeRows},
		{name: "two sheets of traffic", file: newBook(t, cleanList).with("East", "A1", other).String(), fails: `"Sheet1" and "East" each hold traffic; choose one (--sheet Sheet1 or --sheet East)`},
		{name: "sheet by name", file: newBook(t, other).with("West", "A1", cleanList).String(), how: ring.Reading{Sheet: "west"}, want: threeRows},
		{name: "unknown sheet", file: newBook(t, cleanList).String(), how: ring.Reading{Sheet: "West"}, fails: `choose among "Sheet1"`},
		{name: "hidden sheet", file: newBook(t, cleanList).with("Old", "A1", other).hide("Old").String(), want: threeRows, warns: `"Old" may hold traffic too`},
		{name: "only a hidden sheet", file: newBook(t, notes).with("Old", "A1", other).hide("Old").String(), fails: "only hidden sheets"},
		{name: "no sheet of traffic", file: newBook(t, notes).with("More", "A1", notes).String(), fails: `found no traffic on "Sheet1" and "More"`},
		{name: "empty", file: newBook(t, "").String(), fails: "found no traffic"},
		{name: "fault", file: newBook(t, cleanList+"\nAyr,Bath,some").String(), fails: `f:6: sheet "Sheet1": "some" in column C`},
		{name: "hidden row", file: newBook(t, cleanList).do(func(f *excelize.File) error { return f.SetRowVisible("Sheet1", 3, false) }).String(), want: threeRows, warns: "hidden and filtered rows"},
		{name: "note at the side", file: newBook(t, cleanList).with("Sheet1", "F3", "check this").String(), want: threeRows},
		{name: "last cell of all", file: rawBook(t, edit(list, "</sheetData>", `<row r="1048576"><c r="XFD1048576" t="str"><v>x</v></c></row></sheetData>`)), want: "A,B: A-B 1", warns: "row 1048576"},
		{name: "merged header", file: newBook(t, "A end,Z end,Services,\n,,E1,GE\nA,B,4,1").merge("A1:A2", "B1:B2", "C1:D1").String(), want: "A,B: A-B 4 E1, A-B 1 GbE"},
		{name: "merged origin", file: newBook(t, "from,to,circuits\nA,B,1\n,C,2\nB,C,3").merge("A2:A3").String(), want: "A,B,C: A-B 1, A-C 2, B-C 3"},
		{name: "merged quantity", file: newBook(t, "from,to,circuits\nA,B,1\nA,C,").merge("C2:C3").String(), fails: "f:3: "},
		{name: "merged quantity of a service", file: newBook(t, "from,to,E1,E3\nA,B,1,1\nA,C,,1").merge("C2:C3").String(), fails: "f:3: sheet \"Sheet1\": column C is merged"},
		{name: "merged numbered origin", file: newBook(t, "from,to,circuits\n1,2,1\n,3,2").merge("A2:A3").String(), want: "1,2,3: 1-2 1, 1-3 2"},
		{name: "value, not format", file: newBook(t, quantities(",", "2.4")).do(roundToWhole).String(), how: unitOne, want: "A,B: A-B 3"},
		{name: "three decimals", file: newBook(t, quantities(",", "1.234")).String(), how: unitOne, want: "A,B: A-B 2"},
		{name: "binary noise", file: rawBook(t, rawList(`<c><v>2.1000000000000001</v></c>`)), how: ring.Reading{Unit: "0.7"}, want: "A,B: A-B 3"},
		{name: "formula", file: rawBook(t, rawList(`<c><f>2.1/0.7</f><v>3.0000000000000004</v></c>`)), want: "A,B: A-B 3"},
		{name: "formula without a value", file: newBook(t, ",A,B\nA,0,=1+1\nB,1,0").String(), fails: "f:2: sheet \"Sheet1\": the formula in column C has no saved value"},
		{name: "formula of empty text", file: rawBook(t, edit(rawList(`<c t="str"><f>""</f><v></v></c><c><v>2</v></c>`), "traffic</t></is></c>", "E1</t></is></c>"+textCells("E3"))), want: "A,B: A-B 2 E3"},
		{name: "total without a value", file: newBook(t, cleanList+"Total,,=SUM(C2:C4)").String(), want: threeRows, warns: skipped},
		{name: "unnamed total without a value", file: newBook(t, cleanList+",,=SUM(C2:C4)").String(), want: threeRows, warns: skipped},
		{name: "error", file: rawBook(t, rawList(`<c t="e"><v>#DIV/0!</v></c>`)), fails: "mend the formula"},
		{name: "truth value", file: rawBook(t, rawList(`<c t="b"><v>1</v></c>`)), fails: `"TRUE"`},
		{name: "date", file: newBook(t, quantities(",", "46143")).do(func(f *excelize.File) error {
			style, err := f.NewStyle(&excelize.Style{NumFmt: 16})
			must(t, err)
			return f.SetCellStyle("Sheet1", "C2", "C2", style)
		}).String(), fails: "column C is a date"},
		{name: "East Asian date", file: rawBook(t, rawList(`<c s="0"><v>46143</v></c>`), "xl/styles.xml", `<styleSheet><cellXfs><xf numFmtId="31"/></cellXfs></styleSheet>`), fails: "column C is a date"},
		{name: "date as text", file: rawBook(t, rawList(`<c t="d"><v>2026-01-02T00:00:00Z</v></c>`)), fails: "column C is a date"},
		{name: "sheets of figures by site", file: newBook(t, figures).with("More", "A1", figures).String(), fails: "found no traffic"},
		{name: "sheet named after a rate", file: newBook(t, "").with("E1", "A1", cleanList).String(), want: threeRows, warns: "(--rate E1=E1)"},
		{name: "sheet whose name is the rate", file: newBook(t, "").with("E1", "A1", other).String(), how: ring.Reading{Rates: "E1=E1"}, want: "X,Y: X-Y 1 E1"},
		{name: "numbers as text", file: rawBook(t, rawList(textCells("1,5"), textCells("1.000"), `<c><v>1.250</v></c>`)), how: unitOne, want: "A,B: A-B 1003"},
		{name: "broken sheet", file: rawBook(t, strings.TrimSuffix(list, "</sheetData></worksheet>")), fails: "cannot be read"},
		{name: "rows out of order", file: rawBook(t, edit(list, "<row>", `<row r="2">`)), fails: "out of order"},
		{name: "missing string", file: rawBook(t, rawList(`<c t="s"><v>9</v></c>`)), fails: "cannot be read"},
		{name: "cut short", file: rawBook(t, list)[:200], fails: "cannot be read"},
		{name: "another archive", file: zipped(t, "content.xml", "<office/>"), fails: "not an XLSX workbook"},
	})
}

// TestLargeWorkbook reads one whose parts are too large to be kept in memory.
func TestLargeWorkbook(t *testing.T) {
	const rows = 5000
	var sheet, texts strings.Builder
	for i := range rows {
		fmt.Fprintf(&sheet, `<row r="%d">%s<c t="s"><v>%d</v></c></row>`, i+2, textCells("A", "B"), i)
		fmt.Fprintf(&texts, "<si><t>c%d</t><rPh><t>%s</t></rPh></si>", i, strings.Repeat(strconv.Itoa(i*i*7919), 100))
	}
	file := rawBook(t, "<worksheet><sheetData><row>"+textCells("from", "to", "id")+"</row>"+sheet.String()+"</sheetData></worksheet>",
		"xl/sharedStrings.xml", openTexts+texts.String()+"</sst>")
	got, err := read(file, ring.Reading{})
	must(t, err)
	if len(got.Demands) != rows || got.Demands[rows-1].ID != "c4999" {
		t.Errorf("got %d demands, the last %+v", len(got.Demands), got.Demands[len(got.Demands)-1])
	}
}
