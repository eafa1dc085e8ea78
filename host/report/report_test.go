package report

import (
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/google/go-cmp/cmp"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

func TestSavedPlanGivesTheSameBytes(t *testing.T) {
	for _, p := range []*ring.Plan{smallPlan(t), hostilePlan(t), grownPlan(t), randomPlan(t, 1, ring.UPSR, 9, 5, 16)} {
		saved, err := ring.ParsePlan("plan.json", []byte(render(t, p, JSON)))
		if err != nil {
			t.Fatal(err)
		}
		for _, f := range formats {
			want := render(t, p, f)
			for range 4 { // an order that came from a map would soon differ
				if render(t, saved, f) != want {
					t.Fatalf("%s differs", f)
				}
			}
		}
	}
}

func TestSparsePlans(t *testing.T) {
	const head = `{"format": "ringgroom.plan/1", `
	for name, c := range map[string]struct{ plan, text string }{
		"no nodes":   {`"ring": {"type": "upsr", "slots": 4}, "optimal": true}`, "0 duplex circuits"},
		"no traffic": {`"ring": {"type": "blsr4", "nodes": ["A"], "slots": 4}, "optimal": true}`, "four-fibre BLSR (MS-SPRing), 1 node\n"},
		"dark wavelength": {
			`"ring": {"type": "blsr2", "nodes": ["A", "B"], "slots": 4}, "optimal": true, "wavelengths": [{}]}`, "0/4    0%",
		},
		"no gap, baseline or size": {
			`"ring": {"type": "blsr2", "nodes": ["A", "B", "C"], "slots": 1073741824}, "adms": 2, "lower_bound": 1,
			"wavelengths": [{"adms": ["C", "A"], "circuits": [{"from": "A", "to": "C", "slot": 1, "direction": "ccw"}]}]}`,
			"gap 50.0%",
		},
	} {
		t.Run(name, func(t *testing.T) {
			p, err := ring.ParsePlan("plan.json", []byte(head+c.plan))
			if err != nil || p.Validate() != nil {
				t.Fatal(err, p.Validate())
			}
			wantAll(t, render(t, p, Text), c.text)
			for _, f := range formats {
				out := render(t, p, f)
				for _, bad := range []string{"null", "NaN", "Inf", "Saving", "ZgotmplZ"} {
					if out == "" || f != XLSX && strings.Contains(out, bad) {
						t.Errorf("%s is empty or has %q", f, bad)
					}
				}
			}
		})
	}
}

func TestNothingActsOnATerminal(t *testing.T) {
	for _, f := range []Format{Text, JSON, CSV, HTML} {
		for _, r := range render(t, hostilePlan(t), f) {
			if r != '\n' && unicode.In(r, unicode.Cc, unicode.Bidi_Control) {
				t.Errorf("%s has %U", f, r)
			}
		}
	}
	text := render(t, hostilePlan(t), Text)
	for _, name := range hostile {
		wantAll(t, text, "\n"+name[1]+"  ")
	}
}

func TestCSV(t *testing.T) {
	want := `id,from,to,rate,wavelength,slot,size,direction,address,members,switched,hub,status,clockwise,ring
T-1,Köln,東京,OC-12,1,1,4,cw,STS#1,,,,,"Köln, 東京, Orléans, Spare","type=blsr2, slots=8, line=OC-48, tributary=OC-3, max_wavelengths=2"
T-2,Köln,Orléans,OC-12,1,1,4,ccw,STS#1,,,,,,
,Orléans,Köln,OC-3,1,5,1,ccw,STS#13,,,,,,
,東京,Orléans,OC-3,2,1,1,cw,STS#1,,,,,,
`
	if diff := cmp.Diff(decomposed(want), render(t, smallPlan(t), CSV)); diff != "" {
		t.Error(diff)
	}

	rows, err := csv.NewReader(strings.NewReader(render(t, hostilePlan(t), CSV))).ReadAll()
	if err != nil || len(rows) != 1+len(hostile) {
		t.Fatalf("%d rows, %v", len(rows), err)
	}
	for i, name := range hostile {
		want := name[1]
		if strings.IndexAny(want, "=@") == 0 {
			want = "'" + want
		}
		if id, from, to := rows[i+1][0], rows[i+1][1], rows[1+(i+len(hostile)-1)%len(hostile)][2]; id != want || from != want || to != want {
			t.Errorf("got %q, %q and %q, want %q", id, from, to, want)
		}
	}
}

func TestCSVOfALiveRing(t *testing.T) {
	want := `id,from,to,rate,wavelength,slot,size,direction,address,members,switched,hub,status,clockwise,ring,Customer,note: Status
,A,Hub,E1,2,1,1,cw,AU#1 K1 L1 M1,,1,Hub,added,"A, B, Hub, D",` +
		`"type=blsr2, slots=504, line=STM-16, tributary=E1, hierarchy=sdh, hubs=Hub, max_moves=2, adm_price=1250.5",,
,A,Hub,E1,2,2,1,cw,AU#1 K1 L1 M2,,2,Hub,added,,,,
,A,B,E1,2,3,1,cw,AU#1 K1 L1 M3,,,,,,,'=Acme,gold
LAN,B,A,VC-4-2v,2,64,126,ccw,AU#2,"AU#2, AU#4",,,moved,,,,
,D,,,2,,,,,,,,idle ADM,,,,
,Hub,D,E1,7,21,1,cw,AU#1 K1 L7 M3,,1,Hub,added,,,,
,Hub,D,E1,7,22,1,cw,AU#1 K2 L1 M1,,2,Hub,added,,,,
`
	if diff := cmp.Diff(want, render(t, grownPlan(t), CSV)); diff != "" {
		t.Error(diff)
	}
}

func TestAListInACellReadsBack(t *testing.T) {
	items := []string{"Washington, DC", `19" rack`, " padded ", "plain"}
	in := csv.NewReader(strings.NewReader(record(items)))
	in.TrimLeadingSpace = true
	if got, err := in.Read(); err != nil || !slices.Equal(got, items) {
		t.Errorf("got %q, %v", got, err)
	}
}

// decomposed spells é as smallPlan does: an e and a combining accent.
func decomposed(s string) string { return strings.ReplaceAll(s, "é", "e\u0301") }

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, io.ErrShortWrite }

func TestErrors(t *testing.T) {
	for _, p := range []*ring.Plan{smallPlan(t), randomPlan(t, 1, ring.UPSR, 9, 10, 300)} {
		for _, f := range formats {
			if err := Write(fullDisk{}, p, f); !errors.Is(err, io.ErrShortWrite) {
				t.Errorf("%s on a full disk: %v", f, err)
			}
		}
	}
	if err := WriteSolution(fullDisk{}, &ringmodel.Solution{}, JSON); !errors.Is(err, io.ErrShortWrite) {
		t.Errorf("a solution on a full disk: %v", err)
	}
	if Write(io.Discard, smallPlan(t), "pdf") == nil || WriteSolution(io.Discard, &ringmodel.Solution{}, HTML) == nil {
		t.Error("an unknown format was accepted")
	}
}

// BenchmarkWrite writes about 1,000,000 circuits on 100 nodes.
func BenchmarkWrite(b *testing.B) {
	p := randomPlan(b, 1, ring.UPSR, 100, 16_700, 64)
	for _, f := range formats {
		b.Run(string(f), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if err := Write(io.Discard, p, f); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(summarize(p).circuits), "circuits")
		})
	}
}
