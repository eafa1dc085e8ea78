package pricing

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
	"github.com/ringgroom/ringgroom/ringmodel/internal/arith"
)

// An itemSet has a bit for each item, in order of price. So a walk over its first few
// bits finds its dearest items.
type itemSet []uint64

// newItemSets returns n empty sets for the items of a class.
func newItemSets(c *Class, n int) []itemSet {
	words := max(1, arith.CeilDiv(len(c.Items), 64))
	return slices.Collect(slices.Chunk(make(itemSet, n*words), words))
}

// difference sets s to the items of a that are not in b.
func (s itemSet) difference(a, b itemSet) {
	for w := range s {
		s[w] = a[w] &^ b[w]
	}
}

// An itemIndex has the items of a class in order of their present prices.
type itemIndex struct {
	ranked   []rankedItem // dearest first
	trips    []trip       // with routes, each priced item at each number of hops, dearest first; empty until needed
	priced   itemSet      // the items whose price is above 0
	incident []itemSet    // those of them that have each element
	// allowed has, for each four elements and each subset of those, the priced items that
	// have none of the four outside that subset. A subset's items are an intersection of these.
	allowed []itemSet
	inside  itemSet // scratch: those within one subset
}

type rankedItem struct {
	Item
	price int
	index int          // its place in the class's Items
	inner relax.Subset // with routes, the elements at which the segments of its inner way start
}

func newItemIndex(c *Class) itemIndex {
	sets := newItemSets(c, c.N+5)
	x := itemIndex{incident: sets[2:], priced: sets[0], inside: sets[1], allowed: newItemSets(c, 16*arith.CeilDiv(c.N, 4))}
	for i, it := range c.Items {
		x.ranked = append(x.ranked, rankedItem{Item: it, index: i, inner: 1<<it.Elements.Last() - 1<<it.Elements.First()})
	}
	return x
}

// Reprice takes note that the prices have changed.
func (p *Pricer) Reprice() {
	p.work.Spend(50 * len(p.ranked))
	for i := range p.ranked {
		p.ranked[i].price = p.Slot[p.ranked[i].index]
	}
	slices.SortFunc(p.ranked, func(a, b rankedItem) int {
		if a.price != b.price {
			return b.price - a.price
		}
		return a.index - b.index
	})
	for _, items := range p.incident {
		clear(items)
	}
	clear(p.priced)
	for rank := 0; rank < len(p.ranked) && p.ranked[rank].price > 0; rank++ {
		p.priced[rank/64] |= 1 << (rank % 64)
		for s := p.ranked[rank].Elements; s != 0; s &= s - 1 {
			p.incident[s.First()][rank/64] |= 1 << (rank % 64)
		}
	}
	for i, items := range slices.Backward(p.allowed) {
		if missing := bits.TrailingZeros(^uint(i)); missing >= 4 {
			copy(items, p.priced)
		} else {
			items.difference(p.allowed[i|1<<missing], p.incident[i/16*4+missing])
		}
	}
	p.trips = p.trips[:0]
}

// within returns the priced items whose elements are all in a subset. The next call
// overwrites the result.
func (p *Pricer) within(s relax.Subset) itemSet {
	inside := p.inside
	copy(inside, p.allowed[s&15])
	for at := 16; at < len(p.allowed); at += 16 {
		s >>= 4
		for w, word := range p.allowed[at+int(s&15)][:len(inside)] {
			inside[w] &= word
		}
	}
	p.work.Spend(20 + p.N*(2+len(inside))/4)
	return inside
}

// each yields the items of a set, dearest first.
func (x *itemIndex) each(items itemSet) iter.Seq[*rankedItem] {
	return func(yield func(*rankedItem) bool) {
		for w, word := range items {
			for ; word != 0; word &= word - 1 {
				if !yield(&x.ranked[64*w+bits.TrailingZeros64(word)]) {
					return
				}
			}
		}
	}
}
