package setcover

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
	"github.com/ringgroom/ringgroom/ringmodel/internal/arith"
)

// The bound is true only if a scan misses no subset, whatever the prices.
func TestAScanFindsTheRichestSubset(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range 600 {
		in := &ringmodel.Instance{Universe: 3 + rng.IntN(8), G: 1 + rng.IntN(20), Limits: ringmodel.Limits{MaxElements: 4 * rng.IntN(3)}}
		for range 1 + rng.IntN(150) {
			elements := rng.Perm(in.Universe)[:2+i%2*(rng.IntN(3)-1)]
			slices.Sort(elements)
			in.Sets = append(in.Sets, ringmodel.Set{Elements: elements, Count: 1, Size: 1})
		}
		if i%4 == 0 { // a few classes of twins
			in.Sets = nil
			for b := range in.Universe {
				for a := range b {
					in.Sets = append(in.Sets, ringmodel.Set{Elements: []int{a, b}, Count: 1 + a%3*(b%3), Size: 1})
				}
			}
		}
		c := newLP(relax.New(in), relax.NewMeter(1<<60, nil))
		duals := c.firstDuals()
		for row := range duals {
			duals[row] = rng.Float64() * rng.Float64() * c.slackCost[row]
		}
		c.setPrices(duals)

		want := 1
		for s := relax.Subset(1); s < 1<<c.N; s++ {
			var slots []int
			for j, d := range c.Demands {
				if relax.SubsetOf(d.Elements)&^s == 0 {
					slots = append(slots, slices.Repeat(c.prices.slot[j:j+1], d.Load)...)
				}
			}
			slices.Sort(slots)
			if s.Size() <= c.Width {
				want = max(want, arith.CeilDiv(c.prices.fixed(s)+sum(slots[max(0, len(slots)-c.G):]), s.Size()))
			}
		}
		r := newRanking(1+rng.IntN(3), 1)
		if !c.pricer.scan(r) || r.top != want {
			t.Fatalf("the scan's top ratio is %d, want %d for %+v", r.top, want, in)
		}
	}
}
