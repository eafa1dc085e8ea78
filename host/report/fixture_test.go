package report

import (
	"bytes"
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

var (
	formats = []Format{Text, JSON, CSV, XLSX, HTML}
	types   = []ring.Type{ring.UPSR, ring.BLSR2, ring.BLSR4}
)

// hostile holds names that would act somewhere, each with how it must be shown.
var hostile = [][2]string{
	{`<img src=x onerror="window.ran=1">`, `<img src=x onerror="window.ran=1">`},
	{`</title></script><script>window.ran=1</script>`, `</title></script><script>window.ran=1</script>`},
	{`" onclick='window.ran=1' {{.}} &amp; \`, `" onclick='window.ran=1' {{.}} &amp; \`},
	{"=SUM(A1:A9)", "=SUM(A1:A9)"},
	{"@A1,+A2", "@A1,+A2"},
	{"_x001B_", "_x001B_"},
	{"\x1b[2J\x1b]0;title\a", `\x1b[2J\x1b]0;title\a`},
	{"two\r\nlines\x00\u009b", `two\r\nlines\x00\u009b`},
	{"\u202eevil\u2066\uffff", `\u202eevil\u2066\uffff`},
}

// hostilePlan has hostile text wherever a saved plan can.
func hostilePlan(t testing.TB) *ring.Plan {
	var nodes []string
	all := ""
	for _, name := range hostile {
		nodes, all = append(nodes, name[0]), all+name[0]
	}
	var w ring.Wavelength
	for i, name := range nodes {
		w.Circuits = append(w.Circuits, ring.Circuit{ID: name, From: name, To: nodes[(i+1)%len(nodes)], Slot: 1, Size: 1, Direction: ring.Clockwise})
	}
	p := finish(t, ring.Ring{Type: ring.BLSR2, Nodes: nodes, Slots: 2}, w)
	p.Algorithm, p.Argument, p.Reading.Summary, p.Warnings = all, all, all, []string{all}
	return p
}

// smallPlan is small enough to check by eye.
func smallPlan(t testing.TB) *ring.Plan {
	const a, b, c, d = "Köln", "東京", "Orle\u0301ans", "Spare"
	oc3, oc12 := rate(t, "OC-3"), rate(t, "OC-12")
	p := finish(t, ring.Ring{Type: ring.BLSR2, Nodes: []string{a, b, c, d}, Slots: 8, Line: rate(t, "OC-48"), Tributary: oc3},
		ring.Wavelength{Circuits: []ring.Circuit{
			{ID: "T-1", From: a, To: b, Rate: oc12, Slot: 1, Size: 4, Direction: ring.Clockwise},
			{ID: "T-2", From: a, To: c, Rate: oc12, Slot: 1, Size: 4, Direction: ring.Counterclockwise},
			{From: c, To: a, Slot: 5, Size: 1, Direction: ring.Counterclockwise},
		}},
		ring.Wavelength{Circuits: []ring.Circuit{{From: b, To: c, Rate: oc3, Slot: 1, Size: 1, Direction: ring.Clockwise}}},
	)
	p.Quality = ringmodel.Assess(5, 3, "node count")
	p.Guarantee, p.ClaimedBound = 1.6226, 4
	p.Baseline = ring.Baseline{Wavelengths: 2, ADMs: 8}
	p.Ring.MaxWavelengths = 2
	p.Reading = ring.Reading{Format: "list", Summary: "a list of duplex circuits"}
	p.Warnings = []string{"traffic from Köln to itself is skipped"}
	return p
}

// grownPlan is a live ring after a change, with one of everything: a hub, virtual
// concatenation, notes, a price, and ADMs that are new, idle, or removed with their site.
func grownPlan(t testing.TB) *ring.Plan {
	t.Helper()
	const cw, ccw = ring.Clockwise, ring.Counterclockwise
	e1, vcat := rate(t, "E1"), rate(t, "VC-4-2v")
	r := ring.Ring{
		Type: ring.BLSR2, Nodes: []string{"A", "B", "Hub", "D"}, Slots: 504, Line: rate(t, "STM-16"), Tributary: e1, Hierarchy: ring.SDH,
		Hubs: []string{"Hub"}, MaxMoves: 2, ADMPrice: 1250.5,
	}
	members := ring.NewMembers(ring.Member{Slot: 64, Address: r.Address(64, vcat)}, ring.Member{Slot: 190, Address: r.Address(190, vcat)})
	p := &ring.Plan{
		Format: ring.PlanFormat2, Algorithm: "search", Seed: 1, Ring: r, ADMs: 6, Quality: ringmodel.Assess(6, 6, "node count"),
		Change:       &ring.Change{ADMsAdded: 1, ADMsRemoved: 1, CircuitsAdded: 2, CircuitsCeased: 3, CircuitsMoved: 1},
		Removed:      []ring.ADM{{Wavelength: 7, Node: "Closed"}},
		NoteHeadings: []string{"Customer", "Status"},
		Wavelengths: []ring.Wavelength{
			{Number: 2, ADMs: []string{"A", "B", "Hub", "D"}, Circuits: []ring.Circuit{
				{From: "A", To: "Hub", Rate: e1, Slot: 1, Size: 1, Direction: cw, Switched: 1, Status: ring.Added},
				{From: "A", To: "Hub", Rate: e1, Slot: 2, Size: 1, Direction: cw, Switched: 2, Status: ring.Added},
				{From: "A", To: "B", Rate: e1, Slot: 3, Size: 1, Direction: cw, Notes: ring.NewNotes("=Acme", "gold")},
				{ID: "LAN", From: "B", To: "A", Rate: vcat, Slot: 64, Size: 126, Direction: ccw, Members: members, Status: ring.Moved},
			}},
			{Number: 7, ADMs: []string{"Hub", "D"}, Added: []string{"D"}, Circuits: []ring.Circuit{
				{From: "Hub", To: "D", Rate: e1, Slot: 21, Size: 1, Direction: cw, Switched: 1, Status: ring.Added},
				{From: "Hub", To: "D", Rate: e1, Slot: 22, Size: 1, Direction: cw, Switched: 2, Status: ring.Added},
			}},
		},
	}
	for c := range circuits(p) {
		c.Address = r.Address(c.Slot, c.Rate)
	}
	if err := p.Validate(); err != nil {
		t.Fatal(err)
	}
	return p
}

// randomPlan fills each wavelength with circuits of one or two slots, which on
// a BLSR share their slots with a second circuit the other way round.
func randomPlan(t testing.TB, seed uint64, kind ring.Type, nodes, wavelengths, slots int) *ring.Plan {
	random := rand.New(rand.NewPCG(seed, 0))
	r := ring.Ring{Type: kind, Slots: slots}
	for i := range nodes {
		r.Nodes = append(r.Nodes, fmt.Sprint("Exchange ", i))
	}
	all := make([]ring.Wavelength, wavelengths)
	for k := range all {
		sites := random.Perm(nodes)[:min(nodes, 2+random.IntN(6))]
		for slot := 1; slot <= slots; {
			i := random.IntN(len(sites))
			c := ring.Circuit{From: r.Nodes[sites[i]], To: r.Nodes[sites[(i+1)%len(sites)]], Slot: slot, Size: 1}
			if slot%2 == 1 && slot < slots && random.IntN(8) == 0 {
				c.Size = 2
			}
			slot += c.Size
			ways := []ring.Direction{""}
			if kind != ring.UPSR {
				ways = [][]ring.Direction{{"cw"}, {"ccw"}, {"cw", "ccw"}}[random.IntN(3)]
			}
			for _, c.Direction = range ways {
				all[k].Circuits = append(all[k].Circuits, c)
			}
		}
	}
	return finish(t, r, all...)
}

// finish makes a valid plan of placed circuits.
func finish(t testing.TB, r ring.Ring, wavelengths ...ring.Wavelength) *ring.Plan {
	t.Helper()
	p := &ring.Plan{Format: ring.PlanFormat, Algorithm: "search", Seed: 1, Ring: r, Wavelengths: wavelengths}
	for k := range wavelengths {
		ends := map[string]bool{}
		for _, c := range wavelengths[k].Circuits {
			ends[c.From], ends[c.To] = true, true
		}
		wavelengths[k].ADMs = slices.DeleteFunc(slices.Clone(r.Nodes), func(node string) bool { return !ends[node] })
		p.ADMs += len(ends)
	}
	p.Quality = ringmodel.Assess(p.ADMs, p.ADMs, "node count")
	if r.Hubs != nil {
		p.Format = ring.PlanFormat2
	}
	if err := p.Validate(); err != nil {
		t.Fatal(err)
	}
	return p
}

func rate(t testing.TB, name string) ring.Rate {
	t.Helper()
	r, err := ring.ParseRate(name)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func render(t testing.TB, p *ring.Plan, f Format) string {
	t.Helper()
	var b bytes.Buffer
	if err := Write(&b, p, f); err != nil {
		t.Fatalf("%s: %v", f, err)
	}
	return b.String()
}

func wantAll(t *testing.T, got string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(got, part) {
			t.Errorf("no %q in:\n%.3000s", part, got)
		}
	}
}

func wantNone(t *testing.T, got string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if strings.Contains(got, part) {
			t.Errorf("%q is in:\n%.3000s", part, got)
		}
	}
}

// A placed is a circuit, or a leg of one, with the index of its wavelength.
type placed struct {
	*ring.Circuit
	wavelength int
}

// circuits yields each circuit and leg of a plan.
func circuits(plan *ring.Plan) iter.Seq[placed] {
	return func(yield func(placed) bool) {
		for k, wavelength := range plan.Wavelengths {
			for i := range wavelength.Circuits {
				if !yield(placed{&wavelength.Circuits[i], k}) {
					return
				}
			}
		}
	}
}
