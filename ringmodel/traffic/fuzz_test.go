package traffic_test

import (
	"cmp"
	"slices"
	"strings"
	"testing"

	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// fuzzForms mutates files, and reads each both as recognised and as format.
func fuzzForms(f *testing.F, format string, forms []form) {
	for _, form := range forms {
		if len(form.file) < 1000 {
			f.Add(form.file, form.how.Unit, string(form.how.Columns), string(form.how.Rates), false)
		}
	}
	f.Fuzz(func(t *testing.T, file, unit, columns, rates string, told bool) {
		how := ring.Reading{Unit: unit, Columns: ring.Pairs(columns), Rates: ring.Pairs(rates)}
		if told {
			how.Format = format
		}
		got, err := read(file, how)
		checkContract(t, file, got, err)
	})
}

func FuzzList(f *testing.F) {
	fuzzForms(f, "list", slices.Concat(listForms, columnForms, givenForms, headerlessForms, foreignForms, exportForms, ruleForms, []form{
		{file: quantities(";", "1.234,5", "1e-9"), how: unitOne},
		{file: "\xff\xfea\x00,\x00z\x00\n\x001\x00,\x002\x00"},
	}))
}

func FuzzMatrix(f *testing.F)   { fuzzForms(f, "matrix", slices.Concat(matrixForms, captionForms)) }
func FuzzNet2Plan(f *testing.F) { fuzzForms(f, "net2plan", net2PlanForms) }
func FuzzSNDlib(f *testing.F)   { fuzzForms(f, "sndlib", sndlibForms) }
func FuzzGNPy(f *testing.F)     { fuzzForms(f, "gnpy", gnpyForms) }
func FuzzCSPLib(f *testing.F)   { fuzzForms(f, "csplib", csplibForms) }

// FuzzArchive mutates a workbook's bytes.
func FuzzArchive(f *testing.F) {
	fuzzForms(f, "list", []form{{file: rawBook(f, rawList("<c><v>1</v></c>"))}})
}

// FuzzSheet mutates the XML inside a workbook, which checksums hide from FuzzArchive.
func FuzzSheet(f *testing.F) {
	f.Add(rawList(`<c r="C2" t="s"><v>0</v></c>`, `<c s="1"><f>1+1</f><v>2</v></c>`, `<c><f/></c>`), openTexts+"<si><t>3</t></si></sst>")
	f.Add(edit(rawList(`<c t="d"><v>2026-01-02T00:00:00Z</v></c>`, `<c s="1"><v>46143.5</v></c>`), "traffic", "due"), openTexts+"</sst>")
	f.Add(edit(rawList(`<c t="b"><v>1</v></c>`, ""), "</sheetData>", `</sheetData><mergeCells><mergeCell ref="A2:A3"/></mergeCells>`), openTexts+"</sst>")
	f.Fuzz(func(t *testing.T, sheet, texts string) {
		file := rawBook(t, sheet, "xl/sharedStrings.xml", texts, "xl/styles.xml", `<styleSheet><cellXfs><xf/><xf numFmtId="56"/></cellXfs></styleSheet>`)
		got, err := read(file, ring.Reading{})
		checkContract(t, file, got, err)
	})
}

// FuzzLive mutates inventories. What is read must be safe to check as a ring.
func FuzzLive(f *testing.F) {
	for _, form := range slices.Concat(liveForms, registerForms) {
		f.Add(form.file)
	}
	f.Fuzz(func(t *testing.T, file string) {
		live, err := readLive(file, ring.Reading{})
		if err != nil {
			if !strings.Contains(file, "{") { // a saved plan has one fault, not a join
				checkContract(t, file, nil, err)
			}
			return
		}
		_, _ = ring.Translate(&ring.Traffic{}, ring.Spec{Line: rate(t, "OC-48"), From: live}) // it may well clash
	})
}

// FuzzADMs mutates a table of ADMs and its register. What is read must have an ADM
// at each end of each circuit, and be safe to check as a ring.
func FuzzADMs(f *testing.F) {
	for _, form := range admForms {
		f.Add(cmp.Or(form.register, twoCircuits), form.adms)
	}
	f.Fuzz(func(t *testing.T, register, adms string) {
		live, err := readWithADMs(register, adms)
		if err != nil {
			if !strings.Contains(register, "{") {
				checkContract(t, adms, nil, err)
			}
			return
		}
		for _, c := range live.Circuits {
			for _, node := range append(c.Drops.List(), c.From, c.To) {
				if !slices.ContainsFunc(live.ADMs, func(a ring.ADM) bool {
					return a.Wavelength == c.Wavelength && ring.FoldName(a.Node) == ring.FoldName(node)
				}) {
					t.Fatalf("no ADM at %q for %+v", node, c)
				}
			}
		}
		_, _ = ring.Translate(&ring.Traffic{}, ring.Spec{Line: rate(t, "OC-48"), From: live}) // it may well clash
	})
}
