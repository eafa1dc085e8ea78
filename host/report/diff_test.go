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

	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// sampleOrder has a step of every kind.
func sampleOrder(t testing.TB) *ring.WorkOrder {
	e1, vcat := rate(t, "E1"), rate(t, "VC-12-2v")
	r := ring.Ring{Type: ring.BLSR2, Nodes: []string{"A", "B", "Hub"}, Slots: 126, Line: rate(t, "STM-4"), Tributary: e1, ADMPrice: 900}
	at := func(wavelength, slot int) *ring.Assignment {
		return &ring.Assignment{Wavelength: wavelength, Slot: slot, Direction: ring.Clockwise, Address: r.Address(slot, e1)}
	}
	switched, scattered := at(1, 9), at(2, 5)
	switched.Hub, switched.Onward = "Hub", at(2, 1)
	scattered.Members = ring.NewMembers(ring.Member{Slot: 5, Address: r.Address(5, e1)}, ring.Member{Slot: 7, Address: r.Address(7, e1)})
	circuit := func(action ring.Action, from, to *ring.Assignment) ring.Step {
		return ring.Step{Action: action, From: "A", To: "B", Rate: e1, Size: 1, Old: from, New: to}
	}
	steps := []ring.Step{
		{Action: ring.Install, Node: "B", Wavelength: 2},
		circuit(ring.Cease, at(1, 1), nil), circuit(ring.Cease, at(1, 2), nil), circuit(ring.Cease, at(1, 3), nil),
		circuit(ring.Move, at(1, 4), at(1, 1)),
		circuit(ring.Move, at(1, 1), switched),
		circuit(ring.Add, nil, at(1, 4)),
		{Action: ring.Add, ID: "LAN", From: "A", To: "B", Rate: vcat, Size: 2, New: scattered},
		{Action: ring.Remove, Node: "A", Wavelength: 3},
	}
	steps[3].Outage, steps[4].Temporary, steps[6].Outage = true, true, true
	change := ring.Change{ADMsAdded: 1, ADMsRemoved: 1, CircuitsAdded: 1, CircuitsCeased: 2, CircuitsMoved: 2}
	return &ring.WorkOrder{Format: ring.DiffFormat, Ring: r, Change: change, Outages: 1, Steps: steps}
}

func renderDiff(t testing.TB, order *ring.WorkOrder, f Format) string {
	t.Helper()
	var b strings.Builder
	if err := WriteDiff(&b, order, f); err != nil {
		t.Fatalf("%s: %v", f, err)
	}
	return b.String()
}

func TestDiffText(t *testing.T) {
	want := `ADMs to install    1  at B on wavelength 2
ADMs to remove     1  at A on wavelength 3
Circuits added     1
Circuits ceased    2
Circuits moved     2
Outages            1  of the moved circuits must go down for some steps, for want of a spare slot
Price            900  for 1 ADM to install at 900 each
Steps              9  to be done in order

Ring             two-fibre BLSR (MS-SPRing), 3 nodes
Clockwise        A → B → Hub → A
Capacity         126 working E1 slots per STM-4 wavelength

Step  Action   What, and where
   1  install  ADM at B on wavelength 2
 2-3  cease    2 × E1 from A to B
                 old: wavelength 1 cw, slots 1–2 (AU#1 K1 L1 M1 to AU#1 K1 L1 M2)
   4  cease    1 × E1 from A to B (outage: down until it is added again)
                 old: wavelength 1 cw, slot 3 (AU#1 K1 L1 M3)
   5  move     1 × E1 from A to B (to a spare place, until a later step)
                 old: wavelength 1 cw, slot 4 (AU#1 K1 L2 M1)
                 new: wavelength 1 cw, slot 1 (AU#1 K1 L1 M1)
   6  move     1 × E1 from A to B
                 old: wavelength 1 cw, slot 1 (AU#1 K1 L1 M1)
                 new: to Hub on wavelength 1 cw, slot 9 (AU#1 K1 L3 M3)
                 new: to B on wavelength 2 cw, slot 1 (AU#1 K1 L1 M1)
   7  add      1 × E1 from A to B (outage ends)
                 new: wavelength 1 cw, slot 4 (AU#1 K1 L2 M1)
   8  add      1 × VC-12-2v from A to B, ID LAN
                 new: wavelength 2 cw, slots 5, 7 (AU#1 K1 L2 M2, AU#1 K1 L3 M1)
   9  remove   ADM at A on wavelength 3
`
	if diff := cmp.Diff(want, renderDiff(t, sampleOrder(t), Text)); diff != "" {
		t.Error(diff)
	}
}

func TestDiffJSONAndPage(t *testing.T) {
	order := sampleOrder(t)
	wantJSON(t, renderDiff(t, order, JSON), order)
	wantAll(t, renderDiff(t, order, JSON), "\n"+`    {"action": "install", "node": "B", "wavelength": 2},`+"\n")
	page := renderDiff(t, order, HTML)
	wantAll(t, page, "A → B → Hub → A", ">2-3<", "to Hub on wavelength 1 cw, slot 9 (AU#1 K1 L3 M3)")
	if rows, outages := strings.Count(page, `type="checkbox"`), strings.Count(page, `class="outage"`); rows != 8 || outages != 2 {
		t.Errorf("%d rows, of which %d are outages", rows, outages)
	}
}

func TestDiffTables(t *testing.T) {
	order := sampleOrder(t)
	rows, err := csv.NewReader(strings.NewReader(renderDiff(t, order, CSV))).ReadAll()
	if err != nil || len(rows) != 1+len(order.Steps) {
		t.Fatalf("%d rows, %v", len(rows), err)
	}
	filled := func(step int) string {
		var cells []string
		for i, cell := range rows[step] {
			if cell != "" {
				cells = append(cells, rows[0][i]+"="+cell)
			}
		}
		return strings.Join(cells, "|")
	}
	wantAll(t, filled(1), "step=1|action=install|node=B|wavelength=2|clockwise=A, B, Hub")
	wantAll(t, filled(4), "old_slot=3|old_direction=cw|old_address=AU#1 K1 L1 M3|outage=yes")
	wantAll(t, filled(5), "new_address=AU#1 K1 L1 M1|temporary=yes")
	wantAll(t, filled(6), "new_slot=9|", "|new_hub=Hub|new_onward_wavelength=2|new_onward_slot=1|")
	wantAll(t, filled(8), "id=LAN|from=A|to=B|rate=VC-12-2v|size=2|", "new_members=AU#1 K1 L2 M2, AU#1 K1 L3 M1")

	_, sheets := readWorkbook(t, renderDiff(t, order, XLSX))
	wantAll(t, joinRows(sheets["Summary"]), "Outages|1|", "Clockwise||A → B")
	for i, row := range sheets["Steps"][1:] {
		if !slices.Equal(row, rows[i+1][:len(row)]) {
			t.Errorf("the workbook has %q, and the CSV %q", row, rows[i+1])
		}
	}
}

func TestDiffOfHostileNames(t *testing.T) {
	p := hostilePlan(t)
	order, err := ring.Diff(&ring.Live{Warnings: p.Warnings}, p)
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range []Format{Text, JSON, CSV, HTML} {
		for _, r := range renderDiff(t, order, f) {
			if r != '\n' && unicode.In(r, unicode.Cc, unicode.Bidi_Control) {
				t.Errorf("%s has %U", f, r)
			}
		}
	}
	wantNone(t, renderDiff(t, order, HTML), "<img", "<script")
	wantNone(t, renderDiff(t, order, CSV), ",=SUM")
	_, sheets := readWorkbook(t, renderDiff(t, order, XLSX))
	wantAll(t, joinRows(sheets["Steps"]), "|=SUM(A1:A9)|", `\x1b[2J`)
}

func TestEmptyAndLongDiffs(t *testing.T) {
	p := grownPlan(t)
	order, err := ring.Diff(p.Live(), p)
	if err != nil {
		t.Fatal(err)
	}
	wantAll(t, renderDiff(t, order, Text), "0  the two plans are built alike")
	wantAll(t, renderDiff(t, order, JSON), `"steps": []`)
	for _, f := range formats {
		if err := WriteDiff(fullDisk{}, order, f); !errors.Is(err, io.ErrShortWrite) {
			t.Errorf("%s on a full disk: %v", f, err)
		}
	}
	if WriteDiff(io.Discard, order, "pdf") == nil {
		t.Error("an unknown format was accepted")
	}

	order.Steps = slices.Repeat([]ring.Step{{Action: ring.Install, Node: "A", Wavelength: 1}}, maxStepRows+3)
	wantAll(t, renderDiff(t, order, Text), "... and 3 more steps")
	wantAll(t, renderDiff(t, order, HTML), "leaves out its last 3 steps")
}
