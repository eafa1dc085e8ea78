package traffic_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/ringmodel/traffic"
)

func describeRules(rules ring.Rules, drops ring.Drops) string {
	text := string(rules.Protection)
	if rules.Fixed {
		text += " fixed"
	}
	if rules.Diverse != "" {
		text += " <" + rules.Diverse + ">"
	}
	if !drops.IsZero() {
		text += fmt.Sprint(" drops ", drops.List())
	}
	return strings.TrimSpace(text)
}

// column returns a list with a row from A to B for each cell of one more column.
func column(heading string, cells ...string) string {
	return "from,to,circuits," + heading + "\nA,B,1," + strings.Join(cells, "\nA,B,1,") + "\n"
}

// rows words what such a list must be read as.
func rows(rules ...string) string {
	for i, r := range rules {
		rules[i] = strings.TrimSpace("A-B 1 " + r)
	}
	return "A,B: " + strings.Join(rules, ", ")
}

func TestSpellingsOfRules(t *testing.T) {
	for _, c := range []struct{ headings, cells, want string }{
		{"fixed|Locked|Do not move|Is fixed?|Fixed (Y/N)|Gesperrt|Verrouillé|Fijo", "yes|Y|x|TRUE|1|1.0|✓|ja|Oui|Sí|WAHR|Do not move|don't touch|locked", "fixed"},
		{"fixed|Locked", "no|N|FALSE|0|-|n/a|nein|Não|movable|unlocked", ""},
		{"Movable|May move", "no|FALSE|locked", "fixed"},
		{"Movable", "yes", ""},
		{"protection|Protection type|Prot.|Protected|Schutz|Protección", "protected|1+1|1:1|SNCP|SNC/N|UPSR|1+1 SNCP|MS-SPRing|D&C|yes|geschützt", "protected"},
		{"protection|Protected|Protection scheme", "unprotected|Un-protected|not protected|none|1+0|NUT|non protégé|ungeschützt", "unprotected"},
		{"Protected|Protected?", "no|N|FALSE|0", "unprotected"},
		{"Unprotected", "yes|x|NUT", "unprotected"},
		{"Unprotected", "no|SNCP", "protected"},
		{"diverse|Diversity group|Diverse group ID|Groupe de diversité|Diversitätsgruppe", "TP 1", "<TP 1>"},
		{"diverse", "no|none|-|N", ""},
		{"Critical|Priority|Fixed cost|Protection relay|Group", "yes|no|none", ""},
	} {
		for heading := range strings.SplitSeq(c.headings, "|") {
			for cell := range strings.SplitSeq(c.cells, "|") {
				got, err := read(column(heading, cell, cell), ring.Reading{})
				if err != nil || describe(got) != rows(c.want, c.want) || got.Warnings != nil {
					t.Errorf("%q under %q: got %+v, %v; want %q", cell, heading, got, err, c.want)
				} else if named := !strings.Contains(got.Reading.Summary, "(not "); c.want != "" && !named {
					t.Errorf("%q is not named as read in: %s", heading, got.Reading.Summary)
				}
			}
		}
	}
}

var ruleForms = []form{
	{name: "by --column", file: column("Critical", "Y", ""), how: ring.Reading{Columns: "fixed=Critical"}, want: rows("fixed", "")},
	{name: "a given column replaces a guess", file: column("Critical,Fixed", "N,yes"), how: ring.Reading{Columns: "fixed=Critical"}, want: rows("")},
	{name: "called a note", file: column("Protection", "none"), how: ring.Reading{Columns: "note=Protection"}, want: rows("")},
	{name: "unknown in a given column", file: column("Critical", "Y", "soon"), how: ring.Reading{Columns: "fixed=Critical"}, fails: `f:3: "soon" in column "Critical" is not understood`},
	{name: "unknown is fixed", file: column("Fixed", "no", "no?"), want: rows("", "fixed"), warns: `took the circuits for fixed: "no?" on line 3`},
	{name: "unknown is protected", file: column("Protection", "1+0", "10", "gold"), want: rows("unprotected", "", ""), warns: "did not understand 2 cells"},
	{name: "prices", file: column("Fixed", "1200", "0"), want: rows("", ""), warns: `column "Fixed" is only a note`},
	{name: "counts", file: column("Protected", "0", "1", "4"), want: rows("", "", ""), warns: "is only a note"},
	{name: "a relay's circuit", file: column("Protection", "yes", "no"), want: rows("protected", "unprotected"), warns: `took 1 cell in column "Protection" for unprotected`},
	{name: "two columns", file: column("Fixed,Locked,Protected,Unprotected", "no,yes,yes,yes"), want: rows("protected fixed"), warns: "at odds"},
	{name: "labels fold", file: column("diverse", "Main  Ring", "MAIN RING", "0042", "0042"), want: rows("<Main Ring>", "<Main Ring>", "<0042>", "<0042>")},
	{name: "short labels", file: column("diverse", "N", "S", "N", "S", "none"), want: rows("<N>", "<S>", "<N>", "<S>", "")},
	{name: "marks are one group", file: column("diverse", "x", "", "X"), want: rows("<x>", "", "<x>")},
	{name: "yes is no label", file: column("Diverse", "Y", "N", "Y"), want: rows("", "", ""), warns: "kept no circuits apart"},
	{name: "degrees are no labels", file: column("Diversity", "Full", "partial", "Full"), want: rows("", "", ""), warns: "is only a note"},
	{name: "label 0", file: column("diverse", "0", "0", "2", "2"), want: rows("<0>", "<0>", "<2>", "<2>"), warns: "took 0 on line 2"},
	{name: "a lone label", file: column("diverse", "TP-1", "TP1"), want: rows("<TP-1>", "<TP1>"), warns: "on only one circuit"},
	{name: "another circuit's id", file: column("Diverse from", "c2", "c1"), want: rows("", ""), warns: "no circuits are kept apart"},
	{name: "in a rate", file: column("rate", "DS3 unprotected", "DS3 (Protected)", "DS3"), want: rows("DS3 unprotected", "DS3 protected", "DS3")},
	{name: "a rate against its column", file: column("rate,protection", "DS3 unprotected,SNCP"), want: rows("DS3 protected"), warns: "at odds"},
	{name: "in a heading", file: "from,to,DS3 unprotected,DS3\nA,B,1,1\n", want: rows("DS3 unprotected", "DS3")},
	{name: "in a corner", file: "DS3 unprotected,A,B\nA,0,1\nB,1,0\n", want: rows("DS3 unprotected")},
	{name: "a unit keeps rules apart", file: "from,to,traffic,fixed\nA,B,0.5,yes\nA,B,0.5,\n", how: unitOne, want: rows("fixed", "")},
	{name: "the larger direction keeps rules", file: "from,to,circuits,fixed\nA,B,2,\nB,A,1,yes\n", how: ring.Reading{BothDirections: "max"}, want: "A,B: A-B 2, B-A 1 fixed"},
}

func TestRules(t *testing.T) { checkForms(t, ruleForms) }

const registerHeader = "id,from,to,wavelength,slot,direction,protection,fixed\n"

var registerForms = []form{
	{name: "both ends", file: registerHeader + "p,A,B,1,3,cw,NUT,\np,B,A,1,03,ccw,,yes\n", want: "2: A-B 1/3+0 cw p unprotected fixed", warns: `"p" on line 3`},
	{name: "both paths", file: registerHeader + "p,A,B,1,3,cw,,\np,A,B,1,3,ccw,,\n", want: "2: A-B 1/3+0 p", warns: "same id and place"},
	{name: "drop and continue", file: registerHeader + "p,A,B,1,3,cw,,\nq,B,C,1,4,,,\np,A,C,1,3,cw,,\np,D,c,1,3,,,\n", want: "2: A-B 1/3+0 p fixed drops [C D], 3: B-C 1/4+0 q", warns: "took 2 rows"},
	{name: "one id in two places", file: registerHeader + "p,A,B,1,3,,,\np,A,C,2,3,,,\n", want: "2: A-B 1/3+0 p, 3: A-C 2/3+0 p"},
	{name: "no ids", file: registerHeader + ",A,B,1,3,cw,,\n,B,C,1,3,cw,,\n", want: "2: A-B 1/3+0 cw, 3: B-C 1/3+0 cw"},
	{name: "a plan's demand", file: firstHeader + "\np,A,B,,1,3,1,cw\np,A,B,,1,3,1,ccw\n", want: "2: A-B 1/3+1 cw p, 3: A-B 1/3+1 ccw p"},
	{name: "unprotected, but which way", file: registerHeader + "p,A,B,1,3,,none,\n", want: "2: A-B 1/3+0 p", warns: "for want of a direction"},
}

func TestARegisterIsTheSameAsTrafficAndInService(t *testing.T) {
	for _, f := range registerForms {
		live := checkLive(t, f)
		got, err := read(f.file, ring.Reading{})
		must(t, err)
		if !slices.EqualFunc(got.Demands, live.Circuits, func(d ring.Demand, c ring.LiveCircuit) bool {
			return d.Circuits == 1 && d.From == c.From && d.To == c.To && d.Direction == c.Direction && d.Rules == c.Rules && d.Drops == c.Drops
		}) {
			t.Errorf("%s: as traffic, it is %s", f.name, describe(got))
		}
	}
}

func TestAPlansNotesStayNotes(t *testing.T) {
	how, notes := traffic.ReadingOf(&ring.Plan{NoteHeadings: []string{"Customer", "Protection"}})
	got, err := read(column("Customer,Protection,Fixed", "Acme,none,yes"), how)
	must(t, err)
	if describe(got) != rows("fixed") || !slices.Equal(notes, []string{"Protection"}) {
		t.Errorf("got %s, with the notes %q", describe(got), notes)
	}
}
