package study

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/saved"
	"github.com/ringgroom/ringgroom/host/internal/safe"
)

func parse(t *testing.T, text string) *Study {
	t.Helper()
	s, err := Parse(&saved.File{Name: "study.csv", Data: []byte(text)}, "study.csv")
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func names(plans []Plan) (list []string) {
	for _, p := range plans {
		list = append(list, p.Name)
	}
	return list
}

// workbook returns one with some rows on its second sheet.
func workbook(t *testing.T, rows ...[]any) string {
	book := excelize.NewFile()
	_, err := book.NewSheet("Study")
	err = errors.Join(err, book.SetSheetRow("Sheet1", "A1", &[]any{"Name", "Author"}))
	for i, row := range rows {
		err = errors.Join(err, book.SetSheetRow("Study", fmt.Sprint("B", i+2), &row))
	}
	var data strings.Builder
	if err := errors.Join(err, book.Write(&data)); err != nil {
		t.Fatal(err)
	}
	return data.String()
}

func TestStrayQuoteIsText(t *testing.T) {
	s := parse(t, "name,traffic,note\na,a.csv,19\" rack\nb,b.csv,23\" rack\n")
	if len(s.Plans) != 2 || s.Plans[0].cell("note") != `19" rack` {
		t.Errorf("got %+v", s.Plans)
	}
}

func TestRanges(t *testing.T) {
	got := names(parse(t, "name,traffic,seed,sheet,option,hub\na,t,1..3|7,1..2,k=1..2,\nb,t,4 .. 4,,,1..2\nc,t,18446744073709551615..18446744073709551615").Plans)
	want := []string{"a_seed=1", "a_seed=2", "a_seed=3", "a_seed=7", "b_hub=1_seed=4", "b_hub=2_seed=4", "c_seed=18446744073709551615"}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestPatterns(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "[x]")
	for _, file := range []string{"study.csv", "t.csv", "~$t.csv", ".t.csv", "t[1].txt", "t1.txt", "a/1.json", "a/2.json", "a/3.json/inside", "b/2.json"} {
		path := filepath.Join(dir, file)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, nil, 0o666)); err != nil {
			t.Fatal(err)
		}
	}
	for cell, want := range map[string][]string{
		"*.csv":             {"x_instance=t.csv: t.csv"},
		`a\*.json`:          {"x_instance=1.json: a/1.json", "x_instance=2.json: a/2.json"},
		"*/2.json":          {"x_instance=a-2.json: a/2.json", "x_instance=b-2.json: b/2.json"},
		"a/../b/?.json":     {"x_instance=2.json: a/../b/2.json"},
		"a/[!1].json":       {"x_instance=2.json: a/2.json"},
		"a/*.json|b/*.json": {"x_instance=1.json: a/1.json", "x_instance=a-2.json: a/2.json", "x_instance=b-2.json: b/2.json"},
		"t[1].txt":          {"x: t[1].txt"},
		"*.none":            {"x: *.none"},
		"[":                 {"x: ["},
	} {
		s, err := Parse(&saved.File{Data: []byte("name,instance\nx," + cell)}, filepath.Join(dir, "study.csv"))
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, p := range s.Plans {
			got = append(got, p.Name+": "+p.Input.Value)
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s:\n%s", cell, diff)
		}
	}
}

func TestStudyAsPeopleSaveIt(t *testing.T) {
	const clean = "name,traffic,unit,max-wavelengths\nZürich,a.csv,2.5,\nBern,b.csv,,4\n"
	want := []Plan{
		{Name: "Zürich", Input: Cell{"traffic", "a.csv"}, Cells: []Cell{{"unit", "2.5"}, {"max-wavelengths", ""}}},
		{Name: "Bern", Input: Cell{"traffic", "b.csv"}, Cells: []Cell{{"unit", ""}, {"max-wavelengths", "4"}}},
	}
	encode := func(e encoding.Encoding) string {
		text, _ := e.NewEncoder().String(clean)
		return text
	}
	for form, text := range map[string]string{
		"clean":                clean,
		"byte-order mark":      "\ufeff" + clean,
		"UTF-16":               encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16 big-endian":    encode(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"UTF-16 with no BOM":   encode(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
		"Windows-1252":         encode(charmap.Windows1252),
		"pasted":               strings.NewReplacer("Bern", "Be\u200brn", "traffic", "traf\u200bfic").Replace(clean),
		"old Mac":              strings.ReplaceAll(clean, "\n", "\r"),
		"tabs":                 strings.ReplaceAll(clean, ",", "\t"),
		"semicolons":           "sep=;\r\n" + strings.NewReplacer(",", ";", "2.5", "2,5", "\n", "\r\n").Replace(clean),
		"title and gaps":       "Metro study, 2027\n\n,,,\n" + strings.ReplaceAll(clean, "\n", ",,\n,,,\n# later\n"),
		"blanks and titles":    ` Name , "Traffic",--unit,Max wavelengths` + "\nZürich , a.csv ,2.5\nBern,b.csv,,\u00a04",
		"a title with a title": "Instance,of a study\n" + clean,
		"workbook":             workbook(t, []any{"Name", "Traffic", "Unit", "Max wavelengths"}, []any{"Zürich", "a.csv", 2.5}, nil, []any{"Bern", "b.csv", nil, 4}),
		"column order":         ",traffic,unit,max_wavelengths,name\n,a.csv,2.5,,Zürich\n,b.csv,,4,Bern\n",
	} {
		if diff := cmp.Diff(want, parse(t, text).Plans, cmpopts.IgnoreFields(Plan{}, "Line")); diff != "" {
			t.Errorf("%s:\n%s", form, diff)
		}
	}
}

func TestRowLeftOutIsMentioned(t *testing.T) {
	s := parse(t, "name,traffic\n#old,a.csv\nnew,a.csv\n")
	if len(s.Plans) != 1 || !slices.Equal(s.Warnings, []string{"study.csv:2: the row starts with #, so it is left out"}) {
		t.Errorf("got %+v", s)
	}
}

func TestExpandedNamesAreStable(t *testing.T) {
	got := names(parse(t, "name,traffic,ring,line,g\nm,a.csv,upsr | blsr2,OC-48|OC-192,4\nn,a/b.csv|c.csv,,,|8").Plans)
	want := []string{
		"m_line=OC-48_ring=upsr", "m_line=OC-192_ring=upsr", "m_line=OC-48_ring=blsr2", "m_line=OC-192_ring=blsr2",
		"n_g=default_traffic=a-b.csv", "n_g=8_traffic=a-b.csv", "n_g=default_traffic=c.csv", "n_g=8_traffic=c.csv",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
	grown := names(parse(t, "line,name,ring,traffic\nOC-12|OC-192|OC-48,m,blsr4|blsr2|upsr,a.csv").Plans)
	for _, name := range want[:4] {
		if !slices.Contains(grown, name) {
			t.Errorf("%s is renamed in %v", name, grown)
		}
	}
}

func TestFaults(t *testing.T) {
	const head = "name,traffic,g\n"
	ten := "1|2|3|4|5|6|7|8|9|10"
	for text, want := range map[string][]string{
		"": {"no row names the columns"},
		"name;traffic;unit\na;b;1.244\nc;d;1,244|0,125\n":                                   {":2: the unit 1.244 could be", ":3: the unit 1,244 could be"},
		"name,traffic,instance,seed\na,t,i\nb,,\nc,t,,3..1\nd,t,,0..18446744073709551615\n": {":2: \"a\" has both", "no traffic or instance", `:4: "3..1" is not a range`, ":5: more plans"},
		"PK\x03\x04":                              {"workbook"},
		"name,trafik,rign,colour,g,G,format\n":    {`:1: unknown column "trafik"; did you mean traffic?`, "did you mean ring?", `"colour"; use`, `two columns "g"`, `drop the column "format"`, `no column "traffic"`},
		head + ",a.csv\nb,\nc,a.csv,4,5\nd,\"a\n": {":2: the row has no name", `:3: "b" has no traffic`, `:4: "5" is in a column with no title`, ":5: a quote"},
		head + "../x,a\n/x,a\n..\\x,a\n..,a\nC:x,a\nx\x1b,a\nnul.1,a\nSUMMARY,a\nsummary.csv,a\na|b,a\n" + strings.Repeat("x", 241) + ",a": {
			":2: the name", ":3: the name", ":4: the name", ":5: the name", ":6: the name", ":7: the name",
			":8: the name", ":9: the name", ":10: the name", ":11: the name", ":12: the name",
		},
		head + "caf\u00e9,a\nCAFE\u0301,a\nx,a,1|2\nx_g=2,a\ny,a,4|4\n":          {"on line 2; rename one", "on line 4; rename one", ":6: two of the row's plans"},
		"name,traffic,g,seed,unit,threads,line\nx," + strings.Repeat(ten+",", 6): {":2: more plans than the limit"},
	} {
		_, err := Parse(&saved.File{Name: "study.csv", Data: []byte(text)}, "study.csv")
		if err == nil || !slices.EqualFunc(strings.Split(err.Error(), "\n"), want, strings.Contains) {
			t.Errorf("%.60q gives\n%v\nwant %q", text, err, want)
		}
	}
}

func TestShardsShareEveryPlanOnce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		plans, n := make([]Plan, rapid.IntRange(0, 40).Draw(t, "plans")), rapid.IntRange(1, 9).Draw(t, "shards")
		for i := range plans {
			plans[i].Name = fmt.Sprintf("%02d", i)
		}
		reordered := rapid.Permutation(plans).Draw(t, "reordered")
		first := rapid.IntRange(0, 1).Draw(t, "first")
		var all []string
		for i := range n {
			shard, err := ParseShard(fmt.Sprintf("%d/%d", first+i, n))
			share := names(shard.Of(plans))
			if err != nil || len(share) < len(plans)/n || len(share) > len(plans)/n+1 {
				t.Fatalf("shard %d has %v: %v", i, share, err)
			}
			if other := names(shard.Of(reordered)); !slices.Equal(share, slices.Sorted(slices.Values(other))) {
				t.Fatalf("shard %d has %v, and %v when the rows move", i, share, other)
			}
			all = append(all, share...)
		}
		slices.Sort(all)
		if !slices.Equal(all, names(plans)) {
			t.Fatalf("the shards have %v", all)
		}
	})
}

func FuzzParse(f *testing.F) {
	f.Add([]byte("name,traffic,ring,g,option,option,note\nm,a.csv,upsr|blsr2,4|8,a=b,c=d,\"x,y\"\n"))
	f.Add([]byte("Title\r\nname;traffic;unit\r\n../\xe9;a/b|c;2,5\r\n#x;y\r\n"))
	f.Add([]byte("\xff\xfen\x00a\x00m\x00e\x00\t\x00t\x00r\x00a\x00f\x00f\x00i\x00c\x00\n\x00a\x00\t\x00b\x00"))
	f.Add([]byte("name,instance,seed\nx,*.json|[a,1..3|7\n"))
	path := filepath.Join(f.TempDir(), "study.csv")
	f.Fuzz(func(t *testing.T, data []byte) {
		s, err := Parse(&saved.File{Name: "study.csv", Data: data}, path)
		if err != nil {
			return
		}
		files := map[string]bool{summaryFile: true, sealDir: true}
		for _, p := range s.Plans {
			file := planFile(p.Name)
			if !filepath.IsLocal(p.Name) || filepath.Base(file) != file || len(file) > 255 || safe.Terminal(file) != file || files[strings.ToLower(file)] {
				t.Fatalf("the file %q is not the plan's own", file)
			}
			files[strings.ToLower(file)] = true
			if len(p.Cells) != len(s.columns) {
				t.Fatalf("%+v does not fill the columns %q", p, s.columns)
			}
		}
	})
}
