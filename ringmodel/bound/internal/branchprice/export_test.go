package branchprice

import (
	"iter"
	"math/rand/v2"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
	"github.com/ringgroom/ringgroom/ringmodel/internal/arith"
)

// ScanAndEnumerate yields the best score of each class, at random prices and counts:
// that of a scan, and that of trying every subset.
func ScanAndEnumerate(in *ringmodel.Instance, rng *rand.Rand) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		m := newModel(in, relax.New(in), relax.NewMeter(1<<60, nil))
		if m == nil {
			return
		}
		for _, c := range m.classes {
			for _, f := range (group{c, relax.Subset(rng.IntN(1 << len(m.names)))}).families() {
				m.addCount(f, 1-2*rng.IntN(2), 1)
			}
		}
		prices := make([]int, len(m.rows))
		for row := range prices {
			prices[row] = rng.IntN(3) * rng.IntN(priceUnit/2)
		}
		for _, c := range m.classes {
			p := newPricer(m, c)
			p.reprice(m, prices, priceUnit)
			p.search(0)
			got, want := 0, max(0, p.top())
			if p.scan(true) {
				got = max(0, p.top())
			}
			for s := relax.Subset(1); s < 1<<p.n; s++ {
				if c.kept&^s != 0 || p.added(s) > c.most {
					continue
				}
				value := p.loader.load(s, -1)
				for _, count := range m.counts {
					if count.includes(group{c, s}) {
						value += count.sign * prices[count.row]
					}
				}
				if c.groups == 0 {
					want = max(want, arith.CeilDiv(value, s.Size()))
				} else {
					want = max(want, value-p.added(s)*priceUnit)
				}
			}
			if !yield(got, want) {
				return
			}
		}
	}
}
