package report

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/rivo/uniseg"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

func TestText(t *testing.T) {
	want := `ADMs              5
Wavelengths       2
Lower bound       3  no plan has fewer ADMs, so at most 2 could be saved (gap 40.0%)
Guarantee      1.63  times the optimum at worst, for this algorithm
Claimed bound     4  is the plugin's own word; nothing has checked it
Saving            3  ADMs (38%) against 8 without grooming: an ADM at every node on 2 wavelengths

Ring           two-fibre BLSR (MS-SPRing), 4 nodes
Clockwise      Köln → 東京 → Orléans → Spare → Köln
Capacity       8 working OC-3 slots per OC-48 wavelength
Limits         at most 2 wavelengths
Traffic        4 duplex circuits: 2 × OC-3, 2 × OC-12
Input          a list of duplex circuits
Algorithm      search, seed 1

Node     ADMs  Circuits  On wavelengths
Köln        1         3  1
東京        2         2  1, 2
Orléans     2         3  1, 2
Spare       0         0

Wavelength  ADMs  Circuits  Peak slots  Fill  ADMs at
         1     3         3         5/8   44%  Köln, 東京, Orléans
         2     2         1         1/8    3%  東京, Orléans

ADM at   Wavelength  Tributary ports
Köln              1  1 × OC-3, 2 × OC-12
東京              1  1 × OC-12
東京              2  1 × OC-3
Orléans           1  1 × OC-3, 1 × OC-12
Orléans           2  1 × OC-3

Circuits   From     To       ID   Wavelength  Way  Address
1 × OC-12  Köln     東京     T-1           1  cw   STS#1
1 × OC-12  Köln     Orléans  T-2           1  ccw  STS#1
1 × OC-3   Orléans  Köln                   1  ccw  STS#13
1 × OC-3   東京     Orléans                2  cw   STS#1
`
	if diff := cmp.Diff(decomposed(want), render(t, smallPlan(t), Text)); diff != "" {
		t.Error(diff)
	}
}

func TestTextLeadsWithTheChange(t *testing.T) {
	want := `ADMs to install         1  at D on wavelength 7
ADMs to remove          1  at Closed on wavelength 7
Circuits added          2
Circuits ceased         3
Circuits moved          1  of 2 allowed
ADMs                    6  in service after the change, and 6 before it
Wavelengths             2
Lower bound             6  the plan is optimal: no plan from this live ring has fewer ADMs
Idle ADMs               1  at D on wavelength 2
Price            1,250.50  for 1 ADM to install at 1,250.50 each; 7,503 for all in service
Cross-connect           2  E1 slots (1 VC-4 equivalent) switched at Hub, across 2 ADMs: 2 × E1

Ring             two-fibre BLSR (MS-SPRing), 4 nodes
Clockwise        A → B → Hub → D → A
Capacity         504 working E1 slots per STM-16 wavelength
Limits           at most 2 live circuits may move, every live ADM stays
Traffic          4 duplex circuits: 3 × E1, 1 × VC-4-2v; 2 switched at a hub
Algorithm        search, seed 1

Change  Circuits     From  To  ID   Leg     Wavelength  Way  Address
added   2 × E1       A     D        to Hub           2  cw   AU#1 K1 L1 M1 to AU#1 K1 L1 M2
                                    to D             7  cw   AU#1 K1 L7 M3 to AU#1 K2 L1 M1
moved   1 × VC-4-2v  B     A   LAN                   2  ccw  AU#2, AU#4

Node  ADMs  Circuits  On wavelengths
A        1         4  2
B        1         2  2
Hub      2         0  2, 7
D        2         2  2, 7

Wavelength  ADMs  Circuits  Peak slots  Fill  ADMs at
         2     4         4     129/504    6%  A, B, Hub, D (idle)
         7     2         2       2/504  0.1%  Hub, D (new)

ADM at  Wavelength  Tributary ports
A                2  3 × E1, 1 × VC-4-2v
B                2  1 × E1, 1 × VC-4-2v
Hub              2  none
Hub              7  none
D                2  none
D                7  2 × E1
`
	if diff := cmp.Diff(want, render(t, grownPlan(t), Text)); diff != "" {
		t.Error(diff)
	}
}

func TestTextOfOtherResults(t *testing.T) {
	p := smallPlan(t)
	p.Quality = ringmodel.Assess(5, 5, "density")
	p.Baseline = ring.Baseline{Wavelengths: 1, ADMs: 4}
	p.Reading = ring.Reading{Format: "matrix", Unit: "155"}
	p.Ring.ADMPrice, p.Ending = 1000, ringmodel.Interrupted
	wantAll(t, render(t, p, Text), "5,000  for 5 ADMs at 1,000 each\n", "the run was interrupted")
	wantAll(t, render(t, p, Text), "the plan is optimal: no plan has fewer ADMs", "-1  ADM (-25%) against 4", "matrix, unit 155")
}

func TestOnlyWhatAddsToTheBoundIsSaid(t *testing.T) {
	p := smallPlan(t)
	for _, q := range []ringmodel.Quality{
		{LowerBound: 5, Guarantee: 1.5, ClaimedBound: 5, Argument: "density"},
		{LowerBound: 4, Guarantee: 672, ClaimedBound: 4, Argument: "density"},
	} {
		p.Quality = q
		for _, f := range []Format{Text, HTML} {
			wantNone(t, render(t, p, f), "Guarantee", "Claimed", "density")
		}
	}
}

func TestTextOfLargePlans(t *testing.T) {
	whole := render(t, randomPlan(t, 1, ring.BLSR2, 9, maxTextRows, 8), Text)
	wantAll(t, whole, "\n       100  ")
	for line := range strings.Lines(whole) {
		if uniseg.StringWidth(line) > lineWidth || strings.HasSuffix(line, " \n") {
			t.Errorf("untidy line %q", line)
		}
	}
	wantAll(t, render(t, randomPlan(t, 1, ring.UPSR, 9, 1200, 2), Text), "... and 1,180 more wavelengths; the csv")
}

func TestSolutionText(t *testing.T) {
	s := &ringmodel.Solution{
		Algorithm: "matching", Seed: 7, G: 2, Limits: ringmodel.Limits{Restricted: true},
		Cost: 5, Quality: ringmodel.Assess(5, 5, "density"),
		Groups: []ringmodel.Group{{{Set: 0, Count: 2}}, {{Set: 0, Count: 1}, {Set: 1, Count: 1}}},
	}
	want := `Cost         5
Groups       2
Lower bound  5  the solution is optimal: none costs less

Capacity     g = 2
Limits       fewest groups first
Algorithm    matching, seed 7

Group  Copies  Sets, counted from 0
    1       2  0 (×2)
    2       2  0, 1
`
	if diff := cmp.Diff(want, renderSolution(t, s, Text)); diff != "" {
		t.Error(diff)
	}
	s.Run = ringmodel.Run{Options: map[string]string{"b": "2", "a": "1"}, TimeLimit: 1.5, Ending: ringmodel.Crashed}
	s.Moves = 3
	s.Groups[0][0] = ringmodel.Member{Set: 4, Count: 1, Scatter: ringmodel.SlotsOf(1, 5), Leg: ringmodel.Leg{Hub: 7, End: 2}}
	wantAll(t, renderSolution(t, s, Text), "seed 7, a=1, b=2, time limit 1.5 s", "Cut short    the plugin crashed", "Moves        3", "4 leg 2 via 7 at slots [1 5]")
	wantAll(t, renderSolution(t, s, JSON), `{"set": 4, "count": 1, "scatter": [1, 5], "leg": {"hub": 7, "end": 2}}`, `"ending": "crashed"`)

	s.Groups = slices.Repeat([]ringmodel.Group{{{Set: 4, Count: 1, Slot: 2}}}, 101)
	wantAll(t, renderSolution(t, s, Text), "4 at slot 2 by route 0", "... and 81 more groups")
}

func TestWording(t *testing.T) {
	for _, c := range [][2]string{
		{number(999), "999"},
		{number(-100), "-100"},
		{number(-1234567), "-1,234,567"},
		{percent(0.9996, 0), "99.96%"},
		{percent(0.0001, 1), "0.01%"},
		{percent(1, 0), "100%"},
		{strings.Join(ranges([]int{1, 2, 4, 5, 6, 9}), " "), "1 2 4-6 9"},
		{clip("Frankfurt Data Centre North", 16), "Frankfurt …North"},
		{clip("東京都千代田区大手町", 10), "東京都…町"},
		{clip("short", 5), "short"},
		{amountOf(3, 0.1).String(), "0.30"},
		{amountOf(7, 1234.567).String(), "8,641.969"},
		{amountOf(40, 25_000).String(), "1,000,000"},
		{list([]string{"A", "B", "C"}), "A, B and C"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
