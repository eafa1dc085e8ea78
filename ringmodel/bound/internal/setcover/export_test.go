package setcover

import (
	"iter"
	"math/rand/v2"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/pricing"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
	"github.com/ringgroom/ringgroom/ringmodel/internal/arith"
)

// ScanAndEnumerate yields the best score of each class, at random prices and counts:
// that of a scan, and that of trying every subset with the counts that include it.
func ScanAndEnumerate(in *ringmodel.Instance, rng *rand.Rand) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		m := instanceModel(in, relax.New(in), relax.NewMeter(1<<60, nil))
		if m == nil {
			return
		}
		for _, c := range m.classes {
			for _, f := range (group{c, relax.Subset(rng.IntN(1 << c.N))}).families() {
				m.addCount(f, 1-2*rng.IntN(2), 1)
			}
		}
		s := newSolver(m, pricing.Tuning{Keep: 40, Margin: 32, Segmented: true, Sparse: true}, 0)
		for range m.rows {
			s.prices = append(s.prices, rng.IntN(3)*rng.IntN(priceUnit/2))
		}
		for i, c := range m.classes {
			p := s.pricers[i]
			s.reprice(i, priceUnit)
			p.Search(0)
			got, want := 0, max(0, p.Top())
			if p.Scan() {
				got = max(0, p.Top())
			}
			clear(p.Element) // so that a group's value is that of its load
			clear(p.Added)
			p.Pairs = nil
			for elements := relax.Subset(1); elements < 1<<c.N; elements++ {
				if c.Kept&^elements != 0 || c.Adds(elements) > c.MostAdded {
					continue
				}
				value := p.Value(elements)
				for _, count := range m.counts {
					if count.includes(group{c, elements}) {
						value += count.sign * s.prices[count.row]
					}
				}
				if c.Groups == 0 {
					want = max(want, arith.CeilDiv(value, elements.Size()))
				} else {
					want = max(want, value-c.Adds(elements)*priceUnit)
				}
			}
			if !yield(got, want) {
				return
			}
		}
	}
}

// Ascend returns the bound that the ascent alone proves, which [Solve] keeps for many rows.
func Ascend(p *relax.Problem) int {
	s := newSolver(relaxedModel(p, relax.NewMeter(1<<26, nil)), pricing.Tuning{Keep: fewestKept, Margin: relaxedMargin}, relaxedStarts)
	root := s.newRoot(0)
	newAscent(s, root).ascend(root, finestLevel)
	s.reassess(root, exact)
	return root.bound
}
