package report

import (
	"fmt"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// drawHubPlan places batches of like circuits first-fit, and switches some of
// the batches at the first node. It returns the plan and the whole circuits.
func drawHubPlan(t *testing.T, rt *rapid.T) (*ring.Plan, []ring.Circuit) {
	r := ring.Ring{Type: rapid.SampledFrom(types).Draw(rt, "type"), Slots: 24, Tributary: rate(t, "DS3"), Hubs: []string{"N0"}}
	for i := range rapid.IntRange(3, 6).Draw(rt, "nodes") {
		r.Nodes = append(r.Nodes, fmt.Sprint("N", i))
	}
	wavelengths := make([]ring.Wavelength, 3)
	next := make([]int, len(wavelengths)) // the slots taken on each
	var whole []ring.Circuit
	for range rapid.IntRange(1, 10).Draw(rt, "batches") {
		ends := rapid.Permutation(r.Nodes).Draw(rt, "ends")
		c := rapid.SampledFrom([]ring.Circuit{{Rate: r.Tributary, Size: 1}, {Rate: rate(t, "OC-3"), Size: 3}}).Draw(rt, "rate")
		c.From, c.To = ends[0], ends[1]
		parts := []ring.Circuit{c}
		if !slices.Contains(ends[:2], "N0") && rapid.Bool().Draw(rt, "switched") {
			parts = []ring.Circuit{c, c}
			parts[0].To, parts[1].From = "N0", "N0"
		}
		on := rapid.Permutation([]int{0, 1, 2}).Draw(rt, "wavelengths")
		for i := range parts {
			if r.Type != ring.UPSR {
				parts[i].Direction = rapid.SampledFrom([]ring.Direction{ring.Clockwise, ring.Counterclockwise}).Draw(rt, "direction")
			}
		}
		for range rapid.IntRange(1, 4).Draw(rt, "copies") {
			if max(next[on[0]], next[on[1]])+2*c.Size > r.Slots {
				break
			}
			whole = append(whole, c)
			for i, part := range parts {
				k := on[i]
				part.Slot = (next[k]+c.Size-1)/c.Size*c.Size + 1
				part.Switched = len(whole) * (len(parts) - 1)
				next[k] = part.Slot + c.Size - 1
				wavelengths[k].Circuits = append(wavelengths[k].Circuits, part)
			}
		}
	}
	return finish(t, r, wavelengths...), whole
}

// walk returns what each ADM does with each circuit's first slot, found by
// following the circuit from node to node.
func walk(p *ring.Plan) []string {
	var all []string
	n := len(p.Ring.Nodes)
	for c := range circuits(p) {
		step, leaves, arrives := 1, "East", "West"
		switch c.Direction {
		case ring.Counterclockwise:
			step, leaves, arrives = n-1, "West", "East"
		case "":
			leaves, arrives = "Both", "Both"
		}
		for i, at := 0, slices.Index(p.Ring.Nodes, c.From); i < n; i, at = i+1, (at+step)%n {
			node, kind, side := p.Ring.Nodes[at], through, "Both"
			switch node {
			case c.From:
				kind, side = addDrop, leaves
			case c.To:
				kind, side = addDrop, arrives
			}
			if kind == addDrop && c.Switched != 0 && node == "N0" {
				kind = crossConnect
			}
			if slices.Contains(p.Wavelengths[c.wavelength].ADMs, node) {
				all = append(all, fmt.Sprintln(node, c.wavelength, kind, side, c.Slot, c.Rate, c.From, c.To))
			}
			if node == c.To && c.Direction != "" {
				break
			}
		}
	}
	return all
}

func TestSitesAgreeWithWalkingTheRing(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		p, whole := drawHubPlan(t, rt)
		s := summarize(p)

		var got []string
		ports := map[string]int{}
		for _, here := range s.sites(len(p.Wavelengths), maxPageRows) {
			node := p.Ring.Nodes[here.node]
			for _, a := range here.adms {
				for i, n := range a.ports {
					ports[fmt.Sprint(node, s.rates[i].rate)] += n
				}
				for _, c := range a.connections {
					for i := range c.count {
						got = append(got, fmt.Sprintln(node, a.wavelength, c.kind, c.side, c.Slot+i*c.Size, c.Rate, c.From, c.To))
					}
				}
			}
		}
		if diff := cmp.Diff(slices.Sorted(slices.Values(walk(p))), slices.Sorted(slices.Values(got))); diff != "" {
			rt.Fatal(diff)
		}

		// A whole circuit has a port at each of its ends, and none at its hub.
		for _, c := range whole {
			ports[fmt.Sprint(c.From, c.Rate)]--
			ports[fmt.Sprint(c.To, c.Rate)]--
		}
		for port, surplus := range ports {
			if surplus != 0 {
				rt.Fatalf("%s has %d ports too many", port, surplus)
			}
		}

		// The runs hold each circuit once, and pair the legs as the plan does.
		listed := 0
		for r := range s.runs(everyWavelength) {
			listed += r.count
			if o := r.other; o != nil && (o.Switched != r.Switched || o.last.Switched != r.last.Switched || o.last.Slot != o.Slot+(r.count-1)*r.Size) {
				rt.Fatalf("the legs of %+v go with %+v", r, o)
			}
		}
		if listed != len(whole) || s.circuits != len(whole) {
			rt.Fatalf("%d circuits are listed and %d counted, of %d", listed, s.circuits, len(whole))
		}
	})
}

func TestRuns(t *testing.T) {
	for _, c := range []struct {
		name, tributary, rate string
		size                  int
		slots                 []int
		want                  []string
		load                  int
	}{
		{"a gap ends a run", "E1", "E1", 1, []int{63, 1, 2, 62, 64}, []string{"AU#1 K1 L1 M1 to AU#1 K1 L1 M2", "AU#1 K3 L7 M2 to AU#2 K1 L1 M1"}, 5},
		{"E1s fill VT groups", "DS1", "E1", 1, []int{1, 2, 3, 5}, []string{"STS#1 VTG#1 VT#1 to STS#1 VTG#2 VT#1"}, 5},
		{"concatenation", "DS3", "OC-12", 12, []int{1, 13, 25}, []string{"STS#1 to STS#25 in steps of 12"}, 36},
		{"two concatenated", "DS3", "OC-3", 3, []int{1, 4}, []string{"STS#1 and STS#4"}, 6},
		{"the E1 of older plans has no address", "DS1", "E1", 2, []int{1, 3}, []string{""}, 4},
	} {
		var w ring.Wavelength
		for _, slot := range c.slots {
			w.Circuits = append(w.Circuits, ring.Circuit{From: "A", To: "B", Rate: rate(t, c.rate), Slot: slot, Size: c.size})
		}
		s := summarize(finish(t, ring.Ring{Type: ring.UPSR, Nodes: []string{"A", "B"}, Slots: 252, Tributary: rate(t, c.tributary)}, w))
		var got []string
		for _, r := range s.runsOn(0) {
			got = append(got, r.addresses(&s.Ring))
		}
		if !slices.Equal(got, c.want) || s.wavelengths[0].peak != c.load {
			t.Errorf("%s: got %q in %d slots, want %q in %d", c.name, got, s.wavelengths[0].peak, c.want, c.load)
		}
	}
}
