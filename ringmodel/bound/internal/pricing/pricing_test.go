package pricing

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
	"github.com/ringgroom/ringgroom/ringmodel/internal/arith"
)

const cost = 1 << 28

// randomPricer returns a pricer of a random class, at random prices. With twins, the class
// has an item for every pair, and an element's twin is the first with its remainder by 3.
func randomPricer(rng *rand.Rand, routed, twins bool) *Pricer {
	n, g := 3+rng.IntN(8), 1+rng.IntN(20)
	c := &Class{N: n, MostAdded: 2 + rng.IntN(n-1), Routed: routed, Free: slices.Repeat([]int{g}, n), SizeRoom: []int{g, 1 + rng.IntN(g)}[:1+rng.IntN(2)]}
	if !twins && rng.IntN(2) == 0 {
		c.Groups, c.Kept = 1, relax.Subset(rng.IntN(1<<n)&rng.IntN(1<<n))
		c.MostAdded = min(c.MostAdded, n-c.Kept.Size())
		for e := range c.Free {
			c.Free[e] = rng.IntN(g + 1)
		}
	}
	price := func() int { return rng.IntN(3) * rng.IntN(cost/2) }
	var slot, element []int
	byClass := [5]int{price(), price(), price(), price(), price()}
	for b := range n {
		element = append(element, price()-cost/4)
		if twins {
			c.Twins, element[b] = append(c.Twins, b%3), element[b%3]
		}
		for a := range b {
			it, value := Item{Elements: 1<<a | 1<<b, Load: 1 + a%3*(b%3), Ways: relax.Ways(1 + rng.IntN(3))}, byClass[a%3+b%3]
			if !twins {
				it.Load, it.SizeIndex, value = 1+rng.IntN(g), rng.IntN(len(c.SizeRoom)), price()
			}
			if !twins && !routed {
				it.Elements ^= 1 << rng.IntN(n) * relax.Subset(rng.IntN(2))
			}
			c.Items, slot = append(c.Items, it), append(slot, value)
		}
	}
	if !twins && rng.IntN(3) == 0 {
		addQuotas(rng, c)
	}
	tuning := Tuning{Keep: 1 + rng.IntN(4), Margin: 32, Segmented: rng.IntN(2) == 0, Sparse: rng.IntN(2) == 0}
	p := New(c, tuning, relax.NewMeter(1<<60, nil))
	p.Slot, p.Element, p.Cost = slot, element, cost
	for k := 1; k < len(p.Added); k++ {
		p.Added[k] = price() - cost/4
	}
	if !twins && c.Kept&3 != 3 {
		p.Pairs = []PairPrice{{3, price() - cost/4}}
	}
	p.Reprice()
	return p
}

// addQuotas gives each element a quota, which some of its items use. With routes, some items
// then go round the whole ring.
func addQuotas(rng *rand.Rand, c *Class) {
	for range c.N {
		c.Quotas = append(c.Quotas, 1+rng.IntN(8))
	}
	for i := range c.Items {
		it, use := &c.Items[i], &Use{Size: 1 + rng.IntN(3)}
		for s := it.Elements; s != 0 && rng.IntN(4) > 0; s &= s - 1 {
			use.Quotas = append(use.Quotas, s.First())
		}
		it.Load, c.Uses = it.Load*use.Size, append(c.Uses, use)
		if rng.IntN(3) == 0 {
			it.Ways = relax.Whole
		}
	}
}

// bestScore tries every subset, and returns the best score if that is above least.
func bestScore(p *Pricer, least int) int {
	for s := relax.Subset(1); s < 1<<p.N; s++ {
		switch added := p.Adds(s); {
		case p.Kept&^s != 0 || added > p.MostAdded:
		case p.Groups == 0:
			least = max(least, arith.CeilDiv(p.Value(s), added))
		default:
			least = max(least, p.Value(s)-added*cost)
		}
	}
	return least
}

// A bound is true only if a scan misses no subset, whatever the prices.
func TestAScanFindsTheBestGroup(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range 3000 {
		p := randomPricer(rng, i%3 == 0, i%3 == 1 && i%2 == 0)
		p.Search(0)
		want, rounding := bestScore(p, max(0, p.Top())), 0
		if p.Routed && p.Segmented || p.Uses != nil { // an LP's dual is rounded, by an amount that depends on when it stops
			rounding = 100
		}
		if !p.Scan() || p.Top() < want-rounding || p.Top() > want+rounding {
			t.Fatalf("the best score is %d, want %d for %+v at %+v", p.Top(), want, p.Class, p.Prices)
		}
	}
}

func TestAWeakenedScanIsStillAboveEveryGroup(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	weakened := 0
	for range 2000 {
		p := randomPricer(rng, false, false)
		p.Search(0)
		want := bestScore(p, max(0, p.Top()))
		p.MayWeaken, p.work.Left = true, 500+rng.IntN(5000)
		if !p.Scan() {
			continue
		}
		if p.Top() < want && (p.Uses == nil || p.Top() < want-100) { // an LP's dual is rounded
			t.Fatalf("the best score is %d, want at least %d for %+v at %+v", p.Top(), want, p.Class, p.Prices)
		}
		if p.Top() > want {
			weakened++
		}
	}
	if weakened < 20 {
		t.Errorf("only %d scans were weakened", weakened)
	}
}

// slotBySlot values a group by listing every slot of load, or with routes every
// segment-slot, and taking the dearest that fit.
func slotBySlot(p *Pricer, s relax.Subset) (value int) {
	type slot struct{ price, size int }
	var slots []slot
	for i, it := range p.Items {
		hops := 1
		if p.Routed {
			inner := (s >> it.Elements.First() & (1<<(it.Elements.Last()-it.Elements.First()) - 1)).Size()
			hops = min(farthest, map[relax.Ways]int{1: inner, 2: s.Size() - inner, 3: min(inner, s.Size()-inner)}[it.Ways])
		}
		if it.Elements&^s == 0 {
			slots = append(slots, slices.Repeat([]slot{{arith.CeilDiv(p.Slot[i], hops), it.SizeIndex}}, it.Load*hops)...)
		}
	}
	slices.SortFunc(slots, func(a, b slot) int { return b.price - a.price })
	room, sizeRoom := p.allRoom(s), slices.Clone(p.SizeRoom)
	for _, each := range slots {
		if room > 0 && (p.Routed || sizeRoom[each.size] > 0) {
			value, room = value+each.price, room-1
			sizeRoom[each.size]--
		}
	}
	return value
}

func TestAGroupTakesTheDearestSlots(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for i := range 3000 {
		p := randomPricer(rng, i%2 == 0, false)
		s := p.Kept | relax.Subset(1+rng.IntN(1<<p.N-1))
		if p.Segmented = false; p.Adds(s) > p.MostAdded || p.Uses != nil {
			continue
		}
		got, want, loaded := p.Value(s)-p.elementPrices(s)-p.jointPrices(s), slotBySlot(p, s), 0.0
		p.Load(s, func(item int, slots float64) { loaded += slots * float64(p.Slot[item]) })
		if got != want || loaded > float64(want)+1 || loaded < float64(want-p.allRoom(s)-1) {
			t.Fatalf("%b is worth %d and its load %.0f, want %d for %+v at %+v", s, got, loaded, want, p.Class, p.Prices)
		}
	}
}

// A load that keeps every limit, and is worth what the dual says, proves both to be the best.
func TestAGroupTakesTheDearestLoadWithinItsQuotas(t *testing.T) {
	const rounding = 1e-6
	rng := rand.New(rand.NewPCG(4, 4))
	for i := range 6000 {
		p := randomPricer(rng, i%2 == 0, false)
		s := p.Kept | relax.Subset(1+rng.IntN(1<<p.N-1))
		if p.Segmented = false; p.Adds(s) > p.MostAdded || p.Uses == nil || len(p.SizeRoom) > 1 {
			continue
		}
		loaded, room, used := 0.0, float64(p.allRoom(s)), make([]float64, p.N)
		p.Load(s, func(item int, slots float64) {
			it, hops := p.Items[item], 1
			if p.Routed {
				hops = it.Ways.Hops((s & (1<<it.Elements.Last() - 1<<it.Elements.First())).Size(), s.Size())
			}
			loaded, room = loaded+slots*float64(p.Slot[item]), room-slots*float64(hops)
			for _, q := range p.Uses[item].Quotas {
				used[q] += slots / float64(p.Uses[item].Size)
			}
		})
		for q, capacity := range p.Quotas {
			room = min(room, float64(capacity)-used[q])
		}
		value := float64(p.Value(s) - p.elementPrices(s) - p.jointPrices(s))
		if room < -rounding || math.Abs(loaded-value) > 10*rounding*cost {
			t.Fatalf("%b is worth %.0f and its load %.0f, with %g to spare, for %+v at %+v", s, value, loaded, room, p.Class, p.Prices)
		}
	}
}
