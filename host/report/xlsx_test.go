package report

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"

	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// readWorkbook returns the sheets' names and rows. It fails on any formula,
// and on a sheet that is not as large as it states.
func readWorkbook(t *testing.T, data string) (names []string, sheets map[string][][]string) {
	t.Helper()
	book, err := excelize.OpenReader(strings.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	defer book.Close()
	names, sheets = book.GetSheetList(), map[string][][]string{}
	for _, name := range names {
		sheets[name], err = book.GetRows(name)
		if err != nil {
			t.Fatal(err)
		}
		breadth := 0
		for r, row := range sheets[name] {
			breadth = max(breadth, len(row))
			for c := range row {
				cell, _ := excelize.CoordinatesToCellName(c+1, r+1)
				if formula, err := book.GetCellFormula(name, cell); formula != "" || err != nil {
					t.Errorf("%s!%s has the formula %q: %v", name, cell, formula, err)
				}
			}
		}
		corner, _ := excelize.CoordinatesToCellName(breadth, len(sheets[name]))
		if stated, err := book.GetSheetDimension(name); stated != "A1:"+corner || err != nil {
			t.Errorf("%s ends at %s, but states %q: %v", name, corner, stated, err)
		}
	}
	return names, sheets
}

func joinRows(rows [][]string) string {
	var b strings.Builder
	for _, row := range rows {
		b.WriteString(strings.Join(row, "|") + "\n")
	}
	return b.String()
}

func TestXLSX(t *testing.T) {
	names, sheets := readWorkbook(t, render(t, smallPlan(t), XLSX))
	if want := []string{"Summary", "ADMs per node", "Wavelengths", "Circuits", "Ports per ADM", "Connections", "Ring"}; !slices.Equal(names, want) {
		t.Fatalf("sheets %q, want %q", names, want)
	}
	wantAll(t, joinRows(sheets["Summary"]), "\nADMs|5\nWavelengths|2\nLower bound|3|no plan has fewer ADMs", "Clockwise||Köln → 東京", "Warning||traffic from Köln")
	want := `Node|ADMs|OC-3 ports|OC-12 ports|On wavelengths
Köln|1|1|2|1
東京|2|1|1|1, 2
Orléans|2|2|1|1, 2
Spare|0|0|0
Total|5|4|4
Wavelength|ADMs|Circuits|Peak slots|Working slots|Fill|ADMs at
1|3|3|5|8|44%|Köln, 東京, Orléans
2|2|1|1|8|3%|東京, Orléans
ID|From|To|Rate|Wavelength|Slot|Size|Direction|Address|Members|Switched|Hub|Status
T-1|Köln|東京|OC-12|1|1|4|cw|STS#1
T-2|Köln|Orléans|OC-12|1|1|4|ccw|STS#1
|Orléans|Köln|OC-3|1|5|1|ccw|STS#13
|東京|Orléans|OC-3|2|1|1|cw|STS#1
`
	if diff := cmp.Diff(decomposed(want), joinRows(slices.Concat(sheets[names[1]], sheets[names[2]], sheets[names[3]]))); diff != "" {
		t.Error(diff)
	}
}

func TestXLSXOfALiveRing(t *testing.T) {
	_, sheets := readWorkbook(t, render(t, grownPlan(t), XLSX))
	for name, want := range map[string]string{
		"Summary":  "Ring plan|Figure|Detail\nADMs to install|1|at D on wavelength 7\n",
		"Circuits": "|Status|Customer|note: Status\n",
		"ADMs per node": `Node|ADMs|E1 ports|VC-4-2v ports|On wavelengths|To install|To remove|Price to install
A|1|3|1|2|0|0|0.00
B|1|1|1|2|0|0|0.00
Hub|2|0|0|2, 7|0|0|0.00
D|2|2|0|2, 7|1|0|1,250.50
Closed|0|0|0||0|1|0.00
Total|6|6|2||1|1|1,250.50
`,
		"Ports per ADM": `Node|Wavelength|Status|E1 ports|VC-4-2v ports|Switched legs
A|2||3|1|0
B|2||1|1|0
Hub|2||0|0|2
Hub|7||0|0|2
D|2|idle|0|0|0
D|7|new|2|0|0
Closed|7|remove
`,
		"Connections": `B|2|Add/drop|West|AU#2, AU#4|64, 190|1|VC-4-2v|B|A|LAN||moved
B|2|Through|Both|AU#1 K1 L1 M1 to AU#1 K1 L1 M2|1–2|2|E1|A|D||Hub|added
Hub|2|Cross-connect|West|`,
		"Cross-connects": "\nHub|A|D|2|E1||2|West|AU#1 K1 L1 M1 to AU#1 K1 L1 M2|1–2|7|East|AU#1 K1 L7 M3 to AU#1 K2 L1 M1|21–22\n",
		"Ring":           "\nhubs|Hub\nmax_moves|2\nadm_price|1250.5\nnodes|A|node 1, counting clockwise\n",
	} {
		wantAll(t, joinRows(sheets[name]), want)
	}
	wantAll(t, joinRows(sheets["Circuits"]), "|AU#1 K1 L1 M3|||||=Acme|gold\n", "\n|D|||2||||||||idle ADM\n")
}

func TestXLSXKeepsNamesAsText(t *testing.T) {
	_, sheets := readWorkbook(t, render(t, hostilePlan(t), XLSX))
	for i, name := range hostile {
		for _, got := range []string{sheets["ADMs per node"][i+1][0], sheets["Circuits"][i+1][0], sheets["Circuits"][i+1][1]} {
			if got != name[1] {
				t.Errorf("got %q, want %q", got, name[1])
			}
		}
	}
}

func TestXLSXGoesOnInFurtherSheets(t *testing.T) {
	p := randomPlan(t, 1, ring.UPSR, 3, 20, 1)
	_, whole := readWorkbook(t, render(t, p, XLSX))
	var b strings.Builder
	if err := writeXLSX(&b, summarize(p), 11); err != nil {
		t.Fatal(err)
	}
	names, sheets := readWorkbook(t, b.String())
	if len(sheets["Circuits"]) != 11 || !slices.Contains(names, "Circuits 2") {
		t.Errorf("%d rows, and the sheets %q", len(sheets["Circuits"]), names)
	}
	for _, name := range []string{"Wavelengths", "Circuits"} {
		if diff := cmp.Diff(whole[name], append(sheets[name], sheets[name+" 2"][1:]...)); diff != "" {
			t.Error(diff)
		}
		wantAll(t, joinRows(append(sheets["Summary"], sheets["Summary 2"]...)), name+" has more rows than a sheet holds, and so takes 2 sheets.")
	}
}

func TestXLSXGoesOnInFurtherCells(t *testing.T) {
	p := smallPlan(t)
	long := strings.Repeat("é😀x", 12_000)
	p.Wavelengths[0].Circuits[0].ID = long
	_, sheets := readWorkbook(t, render(t, p, XLSX))
	row := sheets["Circuits"][1]
	if got := strings.ReplaceAll(row[0]+strings.Join(row[len(circuitFields):], ""), "……", ""); got != long {
		t.Errorf("%d bytes of %d are in the row's %d cells", len(got), len(long), len(row))
	}
}
