package layout

import (
	"flag"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ringgroom/ringgroom/ringmodel/internal/mux"
)

var effort = flag.Int("effort", 1, "multiplies the number of random cases")

// The rule itself is held to a model of the equipment by the tests of package
// ring. This holds the search to the rule.
func TestFreeYieldsJustTheOffsetsThatClashWithNothing(t *testing.T) {
	for seed := range 200 * *effort {
		rng := rand.New(rand.NewPCG(1, uint64(seed)))
		r := &Ring{Grid: mux.Grid{Tributary: mux.Named("DS1")}, Nodes: 5, Routed: seed%2 == 0, Capacity: 2 * mux.VC4, Bundle: mux.Room(rng.IntN(2)) * mux.STS1}
		o := NewOccupancy(r, nil)
		var taken []Part
		for owner := range 60 {
			ends, room := rng.Perm(r.Nodes), []mux.Room{mux.VT15, mux.VT15, mux.VT2, mux.VT2, mux.STS1, mux.VC4}[rng.IntN(6)]
			c := Circuit{Kind: r.Kind(ends[0], ends[1], mux.Footprint{Room: room, Parts: 1}, Either, false), Hub: NoHub}
			part := r.Part(&c, 0, 1+rng.IntN(2), ends[0])
			var want []mux.Room
			for p := part; p.Offset < r.Capacity; p.Offset += room {
				if !slices.ContainsFunc(taken, func(other Part) bool { return r.Clash(&p, &other) != NoClash }) {
					want = append(want, p.Offset)
				}
			}
			if got := slices.Collect(o.Free(part)); !slices.Equal(got, want) {
				t.Fatalf("seed %d: %+v is free at %v, want %v", seed, part, got, want)
			}
			if len(want) > 0 {
				part.Offset, part.Owner = want[rng.IntN(min(len(want), 8))], owner
				o.Take(part)
				taken = append(taken, part)
			} else {
				i := rng.IntN(len(taken))
				o.Release(taken[i])
				taken = slices.Delete(taken, i, i+1)
			}
		}
	}
}
