package traffic_test

import (
	"slices"
	"testing"

	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// fuzzForms mutates files, and reads each both as recognised and as format.
func fuzzForms(f *testing.F, format string, forms []form) {
	for _, form := range forms {
		if len(form.file) < 1000 {
			f.Add(form.file, form.how.Unit, false)
		}
	}
	f.Fuzz(func(t *testing.T, file, unit string, told bool) {
		how := ring.Reading{Unit: unit}
		if told {
			how.Format = format
		}
		got, err := read(file, how)
		checkContract(t, file, got, err)
	})
}

func FuzzList(f *testing.F) {
	fuzzForms(f, "list", slices.Concat(listForms, []form{
		{file: quantities(";", "1.234,5", "1e-9"), how: unitOne},
		{file: "\xff\xfea\x00,\x00z\x00\n\x001\x00,\x002\x00"},
	}))
}

func FuzzMatrix(f *testing.F)   { fuzzForms(f, "matrix", matrixForms) }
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
	f.Add(edit(rawList(`<c t="b"><v>1</v></c>`, ""), "</sheetData>", `</sheetData><mergeCells><mergeCell ref="A2:A3"/></mergeCells>`), openTexts+"</sst>")
	f.Fuzz(func(t *testing.T, sheet, texts string) {
		file := rawBook(t, sheet, "xl/sharedStrings.xml", texts)
		got, err := read(file, ring.Reading{})
		checkContract(t, file, got, err)
	})
}
