package traffic_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/ringmodel/traffic"
)

// repeated formats each number below count.
func repeated(format string, count int) string {
	var b strings.Builder
	for i := range count {
		fmt.Fprintf(&b, format, i)
	}
	return b.String()
}

// oversized returns an archive with a part that declares size bytes.
func oversized(t testing.TB, size uint64) string {
	var data bytes.Buffer
	w := zip.NewWriter(&data)
	_, err := w.CreateRaw(&zip.FileHeader{Name: "xl/worksheets/sheet1.xml", Method: zip.Deflate, UncompressedSize64: size})
	must(t, err)
	must(t, w.Close())
	return data.String()
}

func pastLimits(t testing.TB) []form {
	const nodes, circuits, tooMany = "limit of 4,096 nodes", "limit of 2,000,000 circuits", ring.MaxNodes + 1
	return []form{
		{name: "list nodes", file: "from,to\n" + repeated("hub,n%d\n", ring.MaxNodes), fails: "f:4097: \"n4095\" is one node more than the " + nodes},
		{name: "matrix nodes", file: repeated(",n%d", tooMany) + "\nn0,0,1\n", fails: nodes},
		{name: "matrix nodes without names", file: strings.Repeat("0,", tooMany) + "\n", fails: nodes},
		{name: "matrix columns", file: repeated(",n%d", 20_000), fails: nodes},
		{name: "Net2Plan nodes", file: "<network>" + repeated(`<node id="%d"/>`, tooMany), fails: nodes},
		{name: "Net2Plan nodes of one name", file: "<network>" + repeated(`<node id="%d" name="x"/>`, tooMany), fails: nodes},
		{name: "SNDlib nodes", file: "NODES (\n" + repeated("n%d\n", tooMany), fails: nodes},
		{name: "CSPLib nodes", file: "2000000000 1 1 1 0\n", fails: "limit of 4096"},
		{name: "circuits in a row", file: quantities(",", "2000001"), fails: circuits},
		{name: "circuits in all", file: quantities(",", "2000000", "1"), fails: "f:3: \"1\" takes the traffic past the " + circuits},
		{name: "circuits by unit", file: cleanMatrix, how: ring.Reading{Unit: "1e-40"}, fails: circuits},
		{name: "faults", file: "from,to\n" + repeated("A,%d"+strings.Repeat("x", 1000)+"\n", 200), fails: "there are more faults"},
		{name: "line", file: strings.Repeat("x", 9<<20), fails: "limit of 8 MiB"},
		{name: "XML depth", file: "<network>" + strings.Repeat("<a>", 1e6), fails: "limit of 64 levels"},
		{name: "XML attributes", file: "<network" + strings.Repeat(` a=""`, 1e6) + "/>", fails: "limit of 1 MiB"},
		{name: "JSON depth", file: strings.Repeat("[", 1e6), fails: "limit of 64 levels"},
		{name: "JSON depth in a request", file: `{"path-request": [` + strings.Repeat("[", 1e6), fails: "depth"},
		{name: "JSON string", file: `{"` + strings.Repeat("x", 2<<20) + `": 1}`, fails: "limit of 1 MiB"},
		{name: "unzipped bytes", file: oversized(t, ringmodel.MaxBytes+1), fails: "limit of 256 MiB"},
		{name: "unzipped bytes that overflow", file: oversized(t, 1<<64-1), fails: "limit of 256 MiB"},
		{name: "zip bomb", file: rawBook(t, "<worksheet>"+strings.Repeat("<a/>", 2<<20)), fails: "zip bomb"},
		{name: "sheet depth", file: rawBook(t, strings.Repeat("<a>", 1e5)), fails: "limit of 64 levels"},
		{name: "sheet spread", file: rawBook(t, rawList(slices.Repeat([]string{`<c><v>1</v></c><c r="XFD1"><v>1</v></c>`}, 3000)...)), fails: "far to its right"},
	}
}

func TestPastLimits(t *testing.T) { checkForms(t, pastLimits(t)) }

func TestAtLimits(t *testing.T) {
	file := "from,to,circuits\n" + repeated("hub,n%d,0\n", ring.MaxNodes-1) + "hub,n0,2000000\nn0,hub,2000000\n"
	got, err := read(file, ring.Reading{BothDirections: "max"})
	must(t, err)
	if want := "Read 2000000 circuits between 4096 nodes"; !strings.HasPrefix(got.Reading.Summary, want) {
		t.Errorf("got %s, want %s", got.Reading.Summary, want)
	}
}

type endless struct{}

func (endless) Read(p []byte) (int, error) { return len(p), nil }

func TestTooManyBytes(t *testing.T) {
	sparse, err := os.Create(filepath.Join(t.TempDir(), "large.csv"))
	must(t, err)
	defer sparse.Close()
	must(t, sparse.Truncate(ringmodel.MaxBytes+1))
	for _, r := range []io.Reader{sparse, endless{}} {
		if _, err := traffic.Read("f", r, ring.Reading{}); !strings.Contains(fmt.Sprint(err), "limit of 256 MiB") {
			t.Errorf("%T: got %v, want the limit", r, err)
		}
	}
}

func BenchmarkPastLimits(b *testing.B) {
	for _, f := range pastLimits(b) {
		b.Run(f.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := read(f.file, f.how); err == nil {
					b.Fatal("not refused")
				}
			}
		})
	}
}

func benchmarkRead(b *testing.B, file string, how ring.Reading) {
	b.SetBytes(int64(len(file)))
	b.ReportAllocs()
	for b.Loop() {
		_, err := read(file, how)
		must(b, err)
	}
}

func BenchmarkList(b *testing.B) {
	file := []byte("id,from,to,rate,circuits\n")
	for i := range 1_000_000 {
		file = fmt.Appendf(file, "c%d,west%d,east%d,OC-3,2\n", i, i%1000, i/1000)
	}
	benchmarkRead(b, string(file), ring.Reading{})
}

// BenchmarkMatrix reads the most nodes, with traffic between a fifth of the pairs.
func BenchmarkMatrix(b *testing.B) {
	file := []byte(repeated(",n%d", ring.MaxNodes))
	for i := range ring.MaxNodes {
		file = strconv.AppendInt(append(file, "\nn"...), int64(i), 10)
		for j := range ring.MaxNodes {
			file = append(file, ",0"...)
			if (i+j)%5 == 0 {
				file = append(file, ".25"...)
			}
		}
	}
	benchmarkRead(b, string(file), unitOne)
}

func BenchmarkWorkbook(b *testing.B) {
	rows := repeated(`<row><c t="s"><v>0</v></c><c t="s"><v>1</v></c><c><v>%d</v></c></row>`, 100_000)
	file := rawBook(b, edit(rawList(), "</sheetData>", rows+"</sheetData>"), "xl/sharedStrings.xml", openTexts+"<si><t>A</t></si><si><t>B</t></si></sst>")
	benchmarkRead(b, file, ring.Reading{Unit: "1e6"})
}
