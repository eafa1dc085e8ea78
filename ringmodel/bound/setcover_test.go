package bound

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"

	"github.com/ringgroom/ringgroom/ringmodel"
)

func unhurried() *meter {
	return &meter{left: math.MaxInt / 2, stopped: func(int) bool { return false }}
}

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
		c := newCover(newProblem(in), unhurried())
		duals := c.firstDuals()
		for row := range duals {
			duals[row] = rng.Float64() * rng.Float64() * c.alone[row]
		}
		c.setPrices(duals)

		want := 1
		for s := subset(1); s < 1<<c.n; s++ {
			var slots []int
			for j, d := range c.demands {
				if subsetOf(d.elements)&^s == 0 {
					slots = append(slots, slices.Repeat(c.prices.slot[j:j+1], d.load)...)
				}
			}
			if slices.Sort(slots); s.size() <= c.width {
				want = max(want, ceilDiv(c.prices.fixed(s)+sum(slots[max(0, len(slots)-c.g):]), s.size()))
			}
		}
		r := newRanking(1+rng.IntN(3), 1)
		if !c.packer.scan(r) || r.top != want {
			t.Fatalf("the scan's top rate is %d, want %d for %+v", r.top, want, in)
		}
	}
}

func TestSimplexAgreesWithGonum(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 100 {
		rows, columns := 2+rng.IntN(10), 30
		a, costs := mat.NewDense(rows, 2*rows+columns, nil), make([]float64, 2*rows+columns)
		for row := range rows {
			a.Set(row, row, 1)
			a.Set(row, rows+row, -1)
			costs[row] = 10
		}
		s := newSimplex(costs[:rows])
		for j := 2 * rows; j < len(costs); j++ {
			c := &column{cost: 1 + rng.Float64()}
			for _, row := range rng.Perm(rows)[:1+rng.IntN(rows)] {
				c.entries = append(c.entries, entry{row, rng.Float64()})
				a.Set(row, j, c.entries[len(c.entries)-1].value)
			}
			costs[j] = c.cost
			if s.add(c); j%7 == 0 {
				s.improve(unhurried())
			}
		}
		s.improve(unhurried())
		want, _, err := lp.Simplex(costs, a, slices.Repeat([]float64{1}, rows), 1e-9, nil)
		if err != nil || math.Abs(s.objective()-want) > 1e-4 {
			t.Fatalf("got %v, want %v (%v)", s.objective(), want, err)
		}
	}
}
