package traffic_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/ringmodel/traffic"
)

func readLive(file string, how ring.Reading) (*ring.Live, error) {
	return traffic.ReadLive("f", strings.NewReader(file), how)
}

func rate(t testing.TB, name string) ring.Rate {
	r, err := ring.ParseRate(name)
	must(t, err)
	return r
}

// describeLive words each circuit as "line: ends wavelength/slot+size ...".
func describeLive(live *ring.Live) string {
	var parts []string
	for _, c := range live.Circuits {
		text := fmt.Sprintf("%d: %s-%s %v %d/%d+%d %v %s %s", c.Line, c.From, c.To, c.Rate, c.Wavelength, c.Slot, c.Size, c.Address, c.Direction, c.ID)
		text += " " + describeRules(c.Rules, c.Drops)
		for _, m := range c.Members.List() {
			text += fmt.Sprintf(" [%d%v]", m.Slot, m.Address)
		}
		if c.Switched != 0 {
			text += fmt.Sprintf(" leg of %d", c.Switched)
		}
		parts = append(parts, strings.Join(strings.Fields(text), " "))
	}
	for _, adm := range live.ADMs {
		parts = append(parts, fmt.Sprintf("ADM %s/%d", adm.Node, adm.Wavelength))
	}
	for _, own := range live.ADMPorts {
		parts = append(parts, fmt.Sprintf("%s/%d has %v", own.Node, own.Wavelength, own.Ports))
	}
	return strings.Join(parts, ", ")
}

const (
	firstHeader  = "id,from,to,rate,wavelength,slot,size,direction"
	exportHeader = firstHeader + ",address,members,switched,hub,status,clockwise,ring,Built,Kind\n"
	// export has been sorted, so that neither its settings nor its legs come first.
	export = exportHeader +
		"s,H,C,DS3,3,2,1,ccw,STS#2,,1,H,added,,,2019,E1\n" +
		",D,,,5,,,,,,,,idle ADM,,,,\n" +
		"v,A,C,STS-1-2v,1,2,2,cw,STS#2,\"STS#2, STS#5\",,,,\"A, H, \"\"B, East\"\", C, D\",\"type=blsr2, slots=6, line=OC-12, tributary=DS3, hubs=H, max_switched=4, retire=true\",2020,\n" +
		"s,A,H,DS3,1,1,1,cw,STS#1,,1,H,,,,2019,E1\n"
	savedPlan = `{"format": "ringgroom.plan/1", "ring": {"type": "upsr", "nodes": ["A", "B"], "slots": 4},
		"wavelengths": [{"adms": ["A", "B"], "circuits": [{"from": "A", "to": "B", "slot": 2}]}]}`
)

// exportForms are tables with places, read as traffic.
var exportForms = []form{
	{name: "legs and idle ADMs", file: export, want: "A,H,B, East,C,D: A-C 1 STS-1-2v cw v, A-C 1 DS3 s"},
	{name: "one leg", file: exportHeader + "s,H,C,DS3,3,2,1,ccw,,,1,H,,,,,\n", fails: "f:2: switched circuit 1 has only this leg"},
	{name: "legs that do not meet", file: edit(export, "s,A,H", "s,A,D"), fails: "do not meet"},
	{name: "parts of addresses are no services", file: "from,to,rate,lambda,VC-4,K,L,M\nA,B,E1,1,2,1,7,3\n", want: "A,B: A-B 1 E1"},
	{name: "services beside a wavelength", file: "from,to,wavelength,VC-4,VC-12\nA,B,1310,2,1\n", want: "A,B: A-B 2 VC-4, A-B 1 VC-12"},
}

func TestPlacesAsTraffic(t *testing.T) {
	checkForms(t, exportForms)
	got, err := read(export, ring.Reading{})
	must(t, err)
	if want := `"wavelength", "slot", "address" and "members" say where each circuit is, but are not used`; !strings.Contains(got.UnusedPlaces, want) || !strings.HasSuffix(got.UnusedPlaces, "(--from f)") {
		t.Errorf("got the warning %q", got.UnusedPlaces)
	}
	if diff := cmp.Diff([]string{"Built", "Kind"}, got.NoteHeadings); diff != "" {
		t.Error(diff)
	}
}

var liveForms = []form{
	{name: "saved plan", file: savedPlan, want: "0: A-B 1/2+1, ADM A/1, ADM B/1"},
	{name: "export", file: export, want: "2: H-C DS3 3/2+1 STS#2 ccw s leg of 1, 4: A-C STS-1-2v 1/2+2 STS#2 cw v [0STS#2] [0STS#5], 5: A-H DS3 1/1+1 STS#1 cw s leg of 1, ADM D/5"},
	{name: "export keeps its rates", file: firstHeader + "\n,A,B,GbE,1,1,8,\n", how: ring.Reading{Rates: "GbE=VC-4-7v"}, want: "2: A-B GbE 1/1+8"},
	{name: "bad setting", file: edit(export, "slots=6", "slots=six"), fails: `f:4: the ring's setting "slots"`},
	{name: "no setting", file: edit(export, "slots=6", "six"), fails: `f:4: "six" is not`},
	{name: "slots", file: "North ring\nCircuit ID;A end;Z end;Type;Lambda;Timeslot;Dir\nc1;Ayr;Bath;OC-3;λ2;4;CW\nc2;BATH;Cork;OC-12;λ 07;5-8;ccw\n", want: "3: Ayr-Bath OC-3 2/4+0 cw c1, 4: Bath-Cork OC-12 7/5+4 ccw c2", warns: skipped},
	{name: "addresses", file: "from,to,rate,wavelength,address\nA,B,DS1,1,2-7-4\nA,B,E1,1,\"AU#2 K1 L7 M3\"\nA,B,DS3,1,3\n", want: "2: A-B DS1 1/0+0 STS#2 VTG#7 VT#4, 3: A-B E1 1/0+0 AU#2 K1 L7 M3, 4: A-B DS3 1/0+0 STS#3"},
	{name: "addresses as time slots", file: "from,to,wavelength,time slot\nA,B,1,1/2/3/1\n", want: "2: A-B 1/0+0 AU#1 K2 L3 M1"},
	{name: "SONET parts", file: "from,to,rate,wavelength,STS-1,VT group,VT\nA,B,DS1,1,2,7,4\nA,B,DS3,1,3,,-\n", want: "2: A-B DS1 1/0+0 STS#2 VTG#7 VT#4, 3: A-B DS3 1/0+0 STS#3"},
	{name: "SDH parts", file: "from,to,rate,wavelength,AU-4,K,L,M\nA,B,E1,1,2,1,7,3\nA,B,E3,1,2,2,0,0\nA,B,VC-4,1,3,,,\n", want: "2: A-B E1 1/0+0 AU#2 K1 L7 M3, 3: A-B E3 1/0+0 AU#2 K2, 4: A-B VC-4 1/0+0 AU#3"},
	{name: "K-L-M on an STM-1", file: "from,to,rate,channel,K-L-M\nA,B,E1,1,1.7.3\nA,B,E1,1,211\n", want: "2: A-B E1 1/0+0 AU#1 K1 L7 M3, 3: A-B E1 1/0+0 AU#1 K2 L1 M1"},
	{name: "a part left out", file: "from,to,wavelength,AU-4,K,L,M\nA,B,1,2,,7,3\n", fails: "f:2: \"AU#2-0-7-3\" is not an address"},
	{name: "VT without its group", file: "from,to,wavelength,STS-1,VT\nA,B,1,2,22\n", fails: "not an address"},
	{name: "members", file: "from,to,rate,wavelength,slots\nA,B,GbE,1,\"1-2, 7\"\nA,C,GbE,1,3-5\n", how: ring.Reading{Rates: "GbE=VC-4-3v"}, want: "2: A-B VC-4-3v 1/1+0 [1] [2] [7], 3: A-C VC-4-3v 1/3+3 [3] [4] [5]"},
	{name: "several in a range", file: "from,to,circuits,wavelength,slots\nA,B,2,1,5-8\nA,B,0,1,9\n", want: "2: A-B 1/5+2, 2: A-B 1/7+2"},
	{name: "several in one slot", file: "from,to,circuits,wavelength,slot\nA,B,2,1,5\n", fails: "f:2: the row has several circuits"},
	{name: "not yet in service", file: "from,to,wavelength,slot\nA,B,1,1\nA,C,,\n", want: "2: A-B 1/1+0", warns: "left out 1 row"},
	{name: "no slot", file: "from,to,wavelength,slot\nA,B,1,\n", fails: "f:2: the circuit has a wavelength but no slot"},
	{name: "no wavelength", file: "from,to,wavelength,slot\nA,B,,1\n", fails: "but no wavelength"},
	{name: "no number", file: "from,to,wavelength,slot\nA,B,n/a,1\n", fails: "not the number of a wavelength"},
	{name: "as pandas saves numbers", file: "from,to,wavelength,AU-4,K\nA,B,1E+00,2.0,3.0\n", want: "2: A-B 1/0+0 AU#2 K3"},
	{name: "from 0", file: "from,to,wavelength,slot\nA,B,1,0\n", fails: "count them from 1"},
	{name: "nanometres", file: "from,to,wavelength (nm),slot\nA,B,1550.92,1\nA,B,1550.12,1\n", want: "2: A-B 2/1+0, 3: A-B 1/1+0", warns: "from 1550.12 to 1550.92"},
	{name: "wavelengths in two series", file: "from,to,wavelength,slot\nA,B,C1,1\nA,B,L1,1\n", fails: "f:3: wavelength \"L1\""},
	{name: "east and west", file: "from,to,wavelength,slot,direction\nA,B,1,1,East\nA,B,1,2,W\n", want: "2: A-B 1/1+0 cw, 3: A-B 1/2+0 ccw", warns: "took east for clockwise"},
	{name: "own headings", file: "from,to,Colour,Pos\nA,B,3,2\n", how: ring.Reading{Columns: "wavelength=Colour\nslot=Pos\ncircuits=Wanted\nnote=D"}, want: "2: A-B 3/2+0"},
	{name: "traffic", file: cleanList, fails: "(--column wavelength=HEADING)"},
	{name: "matrix", file: cleanMatrix, fails: "found no ring in service"},
	{name: "the traffic's character set", file: "from,to,wavelength,slot\nKöln,B,1,1\n", how: ring.Reading{Encoding: "windows-1252"}, want: "2: Köln-B 1/1+0"},
}

func checkLive(t *testing.T, f form) *ring.Live {
	t.Helper()
	live, err := readLive(f.file, f.how)
	switch {
	case err != nil && (f.fails == "" || !strings.Contains(worded(err), f.fails)):
		t.Errorf("%s: got error %s\nwant %s%s", f.name, worded(err), f.want, f.fails)
	case err != nil:
	case describeLive(live) != f.want:
		t.Errorf("%s:\ngot  %s\nwant %s%s", f.name, describeLive(live), f.want, f.fails)
	case !strings.Contains(strings.Join(live.Warnings, "\n"), f.warns) || f.warns == "" && live.Warnings != nil:
		t.Errorf("%s: got warnings %q, want %s", f.name, live.Warnings, f.warns)
	}
	return live
}

func TestLive(t *testing.T) {
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(savedPlan)
	must(t, err)
	checkLive(t, form{name: "saved by PowerShell", file: utf16, want: liveForms[0].want})
	const inventory = "from,to,wavelength,slot\nA,B,1,2"
	checkLive(t, form{name: "beside the traffic", file: newBook(t, cleanList).with("Today", "A1", inventory).String(), want: "2: A-B 1/2+0"})
	two := newBook(t, inventory).with("Today", "A1", inventory+"3").String()
	checkLive(t, form{name: "two sheets", file: two, fails: "(--sheet Sheet1 or --sheet Today)"})
	checkLive(t, form{name: "one of two sheets", file: two, how: ring.Reading{Sheet: "Today"}, want: "2: A-B 1/23+0"})
	for _, f := range liveForms {
		checkLive(t, f)
	}
}

func TestLiveSettings(t *testing.T) {
	const circuits, rest = firstHeader + "\n,B,A,OC-3,1,1,3,cw", firstHeader + "\n,A,C,DS3,2,1,1,cw"
	workbook := func() book { return newBook(t, "").with("Circuits", "A1", circuits).with("Circuits 2", "A1", rest) }
	stated := ring.Spec{Type: ring.BLSR2, Slots: 6, Line: rate(t, "OC-12"), Tributary: rate(t, "DS3"), Order: []string{"A", "Total", "B", "C"}}
	limited := stated
	limited.Limits = ring.Limits{MaxWavelengths: 9}
	for name, c := range map[string]struct {
		file string
		want ring.Spec
	}{
		"CSV": {export, ring.Spec{
			Type: ring.BLSR2, Slots: 6, Line: stated.Line, Tributary: stated.Tributary,
			Order: []string{"A", "H", "B, East", "C", "D"}, Hubs: []string{"H"}, MaxSwitched: new(4),
		}},
		"first CSV": {circuits + "\n,A,C,DS3,2,1,1,cw", ring.Spec{Tributary: stated.Tributary}},
		"workbook": {workbook().with("Connections", "A1", cleanList).
			with("Ring", "A1", "Setting,Value\ntype,blsr2\nslots,6\nline,OC-12\ntributary,DS3\nnodes,A\nnodes,Total\nnodes,B\nnodes,C").String(), stated},
		"first workbook": {workbook().with("ADMs per node", "A1", "Node,ADMs\nA,2\nTotal,0\nB,1\nC,1\nTotal,4").
			with("Summary", "A1", "Ring plan,Figure,Detail\nRing,,two-fibre BLSR (MS-SPRing)\nCapacity,,6 working DS3 slots per OC-12 wavelength\nLimits,,at most 9 wavelengths").String(), limited},
	} {
		live, err := readLive(c.file, ring.Reading{})
		must(t, err)
		if diff := cmp.Diff(c.want, live.Spec, cmp.Comparer(func(a, b ring.Rate) bool { return a == b })); diff != "" {
			t.Errorf("%s:\n%s", name, diff)
		}
		if strings.HasSuffix(name, "workbook") {
			checkForms(t, []form{{name: name + " as traffic", file: c.file, want: "A,Total,B,C: B-A 1 OC-3 cw, A-C 1 DS3 cw"}})
		}
	}
}

// TestAnyInventory reads tables of the headings and cells that an inventory's
// reading turns on. Whatever is read must have a place for every circuit.
func TestAnyInventory(t *testing.T) {
	title := rapid.SampledFrom([]string{"slot", "address", "rate", "size", "members", "switched", "status", "clockwise", "ring", "qty", "dir", "STS-1", "VT group", "VT", "AU-4", "KLM", "K", "E1", "Mbps", ""})
	cell := rapid.SampledFrom([]string{"", "", "-", "0", "1", "1", "2", "1550.1", "1-4", "2-7-1", `"1, 2"`, "E1", "VC-4-2v", "idle ADM", "east", "slots=4", "A"})
	rapid.Check(t, func(rt *rapid.T) {
		headings := rapid.SliceOfN(title, 1, 5).Draw(rt, "headings")
		file := "from,to,wavelength," + strings.Join(headings, ",") + "\n"
		for range rapid.IntRange(1, 3).Draw(rt, "rows") {
			file += rapid.SampledFrom([]string{"A,B,", "B,C,", "A,,"}).Draw(rt, "ends") + strings.Join(rapid.SliceOfN(cell, 1, len(headings)+1).Draw(rt, "cells"), ",") + "\n"
		}
		got, err := read(file, ring.Reading{})
		checkContract(rt, file, got, err)
		checkRemedies(rt, file, ring.Reading{}, got, err)
		live, err := readLive(file, ring.Reading{})
		if err != nil {
			checkContract(rt, file, nil, err)
			return
		}
		for _, c := range live.Circuits {
			if c.Wavelength < 1 || c.Slot < 1 && c.Address.IsZero() || c.Line < 2 {
				rt.Fatalf("%q: no place in %+v", file, c)
			}
		}
	})
}
