package pricing

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
	"github.com/ringgroom/ringgroom/ringmodel/internal/arith"
)

const cost = 1 << 28

// randomPricer returns a pricer of a random class, at random prices. With twins, the class
// has an item for every pair, and an element's twin is the first with its remainder by 3.
func randomPricer(rng *rand.Rand, routed, twins bool, steps int) *Pricer {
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
	tuning := Tuning{Keep: 1 + rng.IntN(4), Margin: 32, Segmented: rng.IntN(2) == 0, Sparse: rng.IntN(2) == 0}
	p := New(c, tuning, relax.NewMeter(steps, nil))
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
		p := randomPricer(rng, i%3 == 0, i%3 == 1 && i%2 == 0, 1<<60)
		p.Search(0)
		want, rounding := bestScore(p, max(0, p.Top())), 0
		if p.Routed && p.Segmented { // a flow's dual is rounded, by an amount that depends on when it stops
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
		p := randomPricer(rng, false, false, 1<<60)
		p.Search(0)
		want := bestScore(p, max(0, p.Top()))
		p.MayWeaken, p.work.Left = true, 500+rng.IntN(5000)
		if !p.Scan() {
			continue
		}
		if p.Top() < want {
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
		p := randomPricer(rng, i%2 == 0, false, 1<<60)
		s := p.Kept | relax.Subset(1+rng.IntN(1<<p.N-1))
		if p.Segmented = false; p.Adds(s) > p.MostAdded {
			continue
		}
		got, want, loaded := p.Value(s)-p.elementPrices(s)-p.jointPrices(s), slotBySlot(p, s), 0.0
		p.Load(s, func(item int, slots float64) { loaded += slots * float64(p.Slot[item]) })
		if got != want || loaded > float64(want)+1 || loaded < float64(want-p.allRoom(s)-1) {
			t.Fatalf("%b is worth %d and its load %.0f, want %d for %+v at %+v", s, got, loaded, want, p.Class, p.Prices)
		}
	}
}
