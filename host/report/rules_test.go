package report

import (
	"strings"
	"testing"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// ruledPlan is a UPSR with every rule. Two unprotected circuits share slot 1, C is only
// a drop of the circuit in slot 2, and E is idle.
func ruledPlan(t testing.TB, label string) *ring.Plan {
	t.Helper()
	ds3, nodes, open := rate(t, "DS3"), []string{"A", "B", "C", "D", "E"}, ring.Rules{Protection: ring.Unprotected}
	p := &ring.Plan{
		Format: ring.PlanFormat3, ADMs: 5, Quality: ringmodel.Assess(5, 5, "node count"), Change: &ring.Change{},
		Ring:     ring.Ring{Type: ring.UPSR, Nodes: nodes, Slots: 3, Line: rate(t, "OC-3"), Tributary: ds3, Ports: []ring.Ports{{Kind: "DS3", Count: 4}}},
		ADMPorts: []ring.ADMPorts{{ADM: ring.ADM{Wavelength: 1, Node: "B"}, Ports: []ring.Ports{{Kind: "DS3", Count: 2}, {Kind: "Ethernet", Count: 8}}}},
		Wavelengths: []ring.Wavelength{{ADMs: nodes, Circuits: []ring.Circuit{
			{ID: "u1", From: "A", To: "B", Rate: ds3, Slot: 1, Size: 1, Direction: ring.Clockwise, Rules: open},
			{ID: "u2", From: "D", To: "B", Rate: ds3, Slot: 1, Size: 1, Direction: ring.Counterclockwise, Rules: open},
			{ID: "dc", From: "A", To: "B", Rate: ds3, Slot: 2, Size: 1, Rules: ring.Rules{Fixed: true, Diverse: label}, Drops: ring.NewDrops("C")},
		}}},
	}
	if err := p.Validate(); err != nil {
		t.Fatal(err)
	}
	return p
}

func TestRulesAndPortsAreShown(t *testing.T) {
	p := ruledPlan(t, "TP")
	wantAll(t, strings.Join(strings.Fields(render(t, p, Text)), " "),
		"Idle ADMs 1 at E on wavelength 1", "Ports 4 × DS3 on an ADM; ports of their own on 1 ADM",
		"1 dropped and continued, 2 unprotected and 1 in 1 diverse group", "Peak slots", "2/3 53%",
		"B 1 3 of 2, 1 too many 0 of 8, 8 free 3 × DS3", "C 1 1 of 4, 3 free 1 × DS3", "u2 unprotected 1 ccw STS#1", "dc fixed, diverse: TP, also drops at C 1 STS#2")
	wantAll(t, render(t, p, CSV), "ring,fixed,diverse,protection,drops,ports_at_from,ports_at_to,own_ports\n", "type=ringgroom.plan/3, type=upsr",
		`,yes,TP,,C,"DS3: 2 of 4, 2 free",`, `,ADM,,,,,,,"DS3: 3 of 2, 1 too many; Ethernet: 0 of 8, 8 free",,"DS3=2, Ethernet=8"`)
	wantAll(t, render(t, p, HTML), "<title>Unprotected, from D to B, ccw</title>", "<title>DS3: 1 of 4, 3 free</title>", "Ports used: DS3: 0 of 4, 4 free", "Fill per span")

	_, sheets := readWorkbook(t, render(t, p, XLSX))
	wantAll(t, joinRows(sheets["Ports per ADM"]), "DS3 limit|DS3 used|DS3 free|Ethernet limit", "B|1||3|2|3|-1|8|0|8")
	wantAll(t, joinRows(sheets["ADMs per node"]), "Total|5|7")
	connections := joinRows(sheets["Connections"])
	wantAll(t, connections, "A|1|Add/drop|East|STS#1", "B|1|Add/drop|East|STS#1", "C|1|Drop and continue|Both|STS#2", "C|1|Through|Both|STS#1", "E|1|Through|Both|STS#2")
	wantNone(t, connections, "E|1|Through|Both|STS#1")
}

func TestALabelStaysText(t *testing.T) {
	for _, label := range hostile {
		p := ruledPlan(t, label[0])
		wantAll(t, strings.Join(strings.Fields(render(t, p, Text)), " "), "diverse: "+label[1])
		wantNone(t, render(t, p, HTML), "<img", "<script>window", "\x1b", "\u202e")
		wantNone(t, render(t, p, CSV), ",=", `,"@`, "\x1b", "\u202e")
		wantJSON(t, render(t, p, JSON), p)
	}
}

func TestAWorkOrderShowsRules(t *testing.T) {
	p := ruledPlan(t, "=TP")
	empty := p.Live()
	empty.Circuits = nil
	order, err := ring.Diff(empty, p)
	if err != nil {
		t.Fatal(err)
	}
	for f, parts := range map[Format][]string{
		Text: {"4 × DS3 on an ADM", "ID dc; fixed, diverse: =TP, also drops at C", "wavelength 1 ccw unprotected, slot 1"},
		HTML: {"also drops at C", "A direction is clockwise"},
		CSV:  {"clockwise,fixed,diverse,drops,old_protection,new_protection\n", ",yes,'=TP,C,,\n", ",,,,unprotected\n"},
	} {
		var b strings.Builder
		if err := WriteDiff(&b, order, f); err != nil {
			t.Fatal(err)
		}
		wantAll(t, b.String(), parts...)
	}
}
