package report

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// TestLoads compares the summary and the grids with walking each circuit round the ring.
func TestLoads(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		n, slots := rapid.IntRange(2, 12).Draw(rt, "nodes"), rapid.IntRange(1, 9).Draw(rt, "slots")
		kind := rapid.SampledFrom(types).Draw(rt, "type")
		p := randomPlan(t, rapid.Uint64().Draw(rt, "seed"), kind, n, rapid.IntRange(1, 5).Draw(rt, "wavelengths"), slots)
		c := summarize(p)
		adms, spans := c.admGrid(p.Ring.Nodes, len(p.Wavelengths)), c.spanGrid(p.Ring.Nodes, len(p.Wavelengths))

		total := make([]int, n)
		for k, w := range p.Wavelengths {
			load, ends, used := make([]int, n), make([]int, n), 0
			for _, circuit := range w.Circuits {
				from, to := slices.Index(p.Ring.Nodes, circuit.From), slices.Index(p.Ring.Nodes, circuit.To)
				ends[from]++
				ends[to]++
				for span := range n {
					clockwise := (span-from+n)%n < (to-from+n)%n
					if kind == ring.UPSR || clockwise == (circuit.Direction == ring.Clockwise) {
						load[span] += circuit.Size
						total[span] += circuit.Size
						used += circuit.Size
					}
				}
			}
			if use := c.wavelengths[k]; use.peak != slices.Max(load) || use.fill != float64(used)/float64(n*slots) {
				rt.Fatalf("wavelength %d has peak %d and fill %v, but loads %v", k+1, use.peak, use.fill, load)
			}
			for i := range n {
				if spans.Rows[i].Cells[k].Value != load[i] || adms.Rows[i].Cells[k].Value != ends[i] ||
					slices.Contains(c.nodes[i].wavelengths, k) != (ends[i] > 0) {
					rt.Fatalf("wavelength %d is miscounted at node %d; want loads %v and ends %v", k+1, i, load, ends)
				}
			}
		}
		if !slices.Equal(c.spans, total) {
			rt.Fatalf("spans %v, want %v", c.spans, total)
		}
	})
}
