package traffic_test

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/ringmodel/traffic"
)

// A form is a file and what must come of reading it.
type form struct {
	name string
	file string
	how  ring.Reading

	want  string // as describe words it
	warns string // part of the warnings, which must be none if it is ""
	fails string // part of the error
}

// describe words traffic as "nodes: demands".
func describe(t *ring.Traffic) string {
	var demands []string
	for _, d := range t.Demands {
		text := fmt.Sprintf("%s-%s %d %v %s %s %s", d.From, d.To, d.Circuits, d.Rate, d.Direction, d.ID, describeRules(d.Rules, d.Drops))
		demands = append(demands, strings.Join(strings.Fields(text), " "))
	}
	return strings.Join(t.Nodes, ",") + ": " + strings.Join(demands, ", ")
}

// faults returns the faults that an error of Read joins.
func faults(err error) (all []*ringmodel.InputError) {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		for _, part := range joined.Unwrap() {
			fault, _ := errors.AsType[*ringmodel.InputError](part)
			all = append(all, fault)
		}
	}
	return all
}

// worded returns the faults as the command shows them, with their flags.
func worded(err error) string {
	var lines []string
	for _, fault := range faults(err) {
		line := fault.Error()
		if fault.Flags != "" {
			line += " (" + fault.Flags + ")"
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "\n")
}

func read(file string, how ring.Reading) (*ring.Traffic, error) {
	return traffic.Read("f", strings.NewReader(file), how)
}

func checkForms(t *testing.T, forms []form) {
	t.Helper()
	for _, f := range forms {
		t.Run(f.name, func(t *testing.T) {
			got, err := read(f.file, f.how)
			checkContract(t, f.file, got, err)
			checkRemedies(t, f.file, f.how, got, err)
			switch {
			case err != nil && (f.fails == "" || !strings.Contains(worded(err), f.fails)):
				t.Fatalf("got error %v\nwant %s%s", worded(err), f.want, f.fails)
			case err != nil:
				return
			case describe(got) != f.want:
				t.Fatalf("got  %s\nwant %s%s", describe(got), f.want, f.fails)
			}
			if warnings := strings.Join(got.Warnings, "\n"); !strings.Contains(warnings, f.warns) || f.warns == "" && warnings != "" {
				t.Errorf("got warnings %s\nwant %s", warnings, f.warns)
			}
		})
	}
}

// checkContract checks what Read promises of any file.
func checkContract(t rapid.TB, file string, got *ring.Traffic, err error) {
	t.Helper()
	if err != nil {
		joined, ok := err.(interface{ Unwrap() []error })
		if !ok || len(joined.Unwrap()) > 101 {
			t.Fatalf("not a short join of faults: %v", err)
		}
		for _, fault := range joined.Unwrap() {
			if _, ok := errors.AsType[*ringmodel.InputError](fault); !ok || strings.ContainsAny(fault.Error(), "\x1b\x00\r\n") {
				t.Fatalf("not an InputError of one plain line: %q", fault)
			}
		}
		return
	}
	if text := got.Reading.Summary + strings.Join(got.Warnings, ""); strings.ContainsAny(text, "\x1b\x00\r\n") {
		t.Errorf("the summary or a warning is not one plain line: %q", text)
	}
	if _, err := ring.Translate(got, ring.Spec{Slots: 1 << 24}); err != nil {
		t.Errorf("the traffic cannot be translated: %v", err)
	}
	again, err := read(file, got.Reading)
	if err != nil {
		t.Fatalf("the recorded reading %+v fails: %v", got.Reading, err)
	}
	if describe(again) != describe(got) || again.Reading != got.Reading {
		t.Errorf("the recorded reading gives another result:\n%s\n%+v\n%s\n%+v", describe(got), got.Reading, describe(again), again.Reading)
	}
}

func TestSettings(t *testing.T) {
	const file = "from,to,circuits\nA,B,1\n"
	checkForms(t, []form{
		{name: "format", file: file, how: ring.Reading{Format: "csv"}, fails: `unknown format "csv"; use list, matrix`},
		{name: "both directions", file: file, how: ring.Reading{BothDirections: "min"}, fails: "use sum or max"},
		{name: "decimal", file: file, how: ring.Reading{Decimal: ","}, fails: "use point or comma"},
		{name: "encoding", file: file, how: ring.Reading{Encoding: "klingon"}, fails: "unknown character set"},
		{name: "zero unit", file: file, how: ring.Reading{Unit: "0"}, fails: "not a positive number"},
		{name: "negative unit", file: file, how: ring.Reading{Unit: "-1"}, fails: "not a positive number"},
		{name: "huge unit", file: file, how: ring.Reading{Unit: "1e999999999"}, fails: "not a positive number"},
		{name: "role", file: file, how: ring.Reading{Columns: "origin=A"}, fails: `unknown role "origin"`},
		{name: "column without a heading", file: file, how: ring.Reading{Columns: "from"}, fails: "not ROLE=HEADING"},
		{name: "name without a rate", file: file, how: ring.Reading{Rates: "10M"}, fails: "not NAME=RATE"},
		{name: "name for an unknown rate", file: file, how: ring.Reading{Rates: "10M=OC-4"}, fails: `unknown rate "OC-4"`},
		{name: "name that is not there", file: file, how: ring.Reading{Rates: "10M=E1"}, want: "A,B: A-B 1", warns: `no traffic has a rate called "10M"`},
		{name: "column of a matrix", file: cleanMatrix, how: ring.Reading{Columns: "note=A"}, want: threePairs, warns: "leave it out (--column)"},
		{name: "all at once", file: file, how: ring.Reading{Format: "x", Unit: "y"}, fails: "csplib\n\"y\" is not"},
		{name: "any case", file: file, how: ring.Reading{Format: "List", Decimal: "COMMA"}, want: "A,B: A-B 1"},
		{name: "sheet of text", file: file, how: ring.Reading{Sheet: "x"}, want: "A,B: A-B 1", warns: "leave it out (--sheet)"},
		{name: "layer of a table", file: file, how: ring.Reading{Layer: "x"}, want: "A,B: A-B 1", warns: "leave it out (--layer)"},
		{name: "list as matrix", file: file, how: ring.Reading{Format: "matrix"}, fails: "found no matrix"},
		{name: "prose as list", file: "one,two,three\nfour\n", how: ring.Reading{Format: "list"}, fails: "found no list"},
		{name: "list as net2plan", file: file, how: ring.Reading{Format: "net2plan"}, fails: "no <network>"},
		{name: "list as sndlib", file: file, how: ring.Reading{Format: "sndlib"}, fails: "f:1: "},
		{name: "list as gnpy", file: file, how: ring.Reading{Format: "gnpy"}, fails: "only JSON that can"},
		{name: "list as csplib", file: file, how: ring.Reading{Format: "csplib"}, fails: "five whole numbers"},
	})
}

func TestOtherFiles(t *testing.T) {
	checkForms(t, []form{
		{name: "empty", file: " \n", fails: "the file is empty"},
		{name: "prose", file: "Dear Sir,\nplease find the traffic attached.\n", fails: "found no traffic"},
		{name: "xls", file: "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", fails: "save it as .xlsx"},
		{name: "gzip", file: "\x1f\x8b\x08", fails: "gzip"},
		{name: "picture", file: "\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", fails: "not a text file"},
		{name: "page", file: "<!DOCTYPE html><html></html>", fails: "<html> is not"},
		{name: "instance", file: `{"format": "ringgroom.instance/1"}`, fails: "ringgroom solve"},
		{name: "plan", file: `{"format": "ringgroom.plan/1"}`, fails: "a result of ringgroom"},
	})
}

func TestWholeResult(t *testing.T) {
	got, err := traffic.Read("dir/west.csv", strings.NewReader("id;from;to;Mbit/s;owner\n\nx;K\xf6ln;Bonn;310,5;me\n"), ring.Reading{Unit: "155"})
	if err != nil {
		t.Fatal(err)
	}
	want := &ring.Traffic{
		Nodes:        []string{"Köln", "Bonn"},
		Demands:      []ring.Demand{{From: "Köln", To: "Bonn", Circuits: 3, ID: "x", Line: 3, Notes: ring.NewNotes("me")}},
		OrderAssumed: true,
		NoteHeadings: []string{"owner"},
		File:         "dir/west.csv",
		Reading: ring.Reading{
			Format: "list", Unit: "155", Encoding: "windows-1252", Decimal: "comma",
			Summary: `Read 3 circuits between 2 nodes from a list, by its columns "from", "to", "Mbit/s" and "id" (not "owner"); each pair needs its larger direction divided by 155, rounded up.`,
		},
		Warnings: []string{"line 3 is not UTF-8, so the file was read as windows-1252; if names look wrong, name its character set (--encoding NAME)"},
	}
	if diff := cmp.Diff(want, got, cmp.Comparer(func(a, b ring.Rate) bool { return a == b })); diff != "" {
		t.Error(diff)
	}
}

func TestAllFaultsAtOnce(t *testing.T) {
	_, err := read("from,to,rate,circuits\nA,B,OC-4,1\nA,,E1,1\nA,C,E1,-2\nA,D,E1,1.5\nA,E,E1,2.5\n", ring.Reading{})
	want := `f:2: unknown rate "OC-4"; did you mean OC-3 or OC-48?
f:3: there is no node in column "to"; fill it in on every row
f:4: "-2" in column D is negative; write 0 or more
f:5: "1.5" is not a whole number of circuits; if the file holds traffic, say how much one circuit carries, such as 155 for Mbit/s on OC-3; likewise on line 6`
	if diff := cmp.Diff(want, fmt.Sprint(err)); diff != "" {
		t.Error(diff)
	}
}

func TestFailingInput(t *testing.T) {
	r := io.MultiReader(strings.NewReader("from,to\nA,B\n"), iotest.ErrReader(errors.New("cable cut")))
	if _, err := traffic.Read("f", r, ring.Reading{}); err == nil || !strings.Contains(err.Error(), "cable cut") {
		t.Errorf("got %v, want the reader's error", err)
	}
}
