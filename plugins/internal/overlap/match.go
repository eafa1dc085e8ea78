// Package overlap finds a maximum-weight matching among sets, where a pair
// weighs the number of elements that it shares.
//
// That graph is often nearly complete, so it is never built. The blossom
// algorithm gets a few partners for each set. Its duals then price all pairs,
// each set adds the partners that beat the duals by the most, and so on until
// none does. The last duals prove the matching optimal among all pairs.
package overlap

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/ringgroom/ringgroom/sdk/blossom"
)

// An Item is one vertex of the graph.
type Item struct {
	Elements []int // distinct
	Load     int
}

// partners is the number of edges that one item may add in one pass.
const partners = 6

// Match returns the mate of each item, or -1. Mates share an element, and their
// loads add up to at most the capacity. The result is the same for any number
// of threads.
//
// If ctx ends first, Match returns the matching that it has, and ctx.Err().
func Match(ctx context.Context, items []Item, capacity, threads int) (mate []int, err error) {
	x := newIndex(items, capacity)
	graph := blossom.NewGraph(len(items))
	mate = slices.Repeat([]int{-1}, len(items))
	offers := make([]shortlist, len(items))
	for p := x.guess(); ; {
		x.arrange(p)
		if err := x.price(ctx, offers, threads); err != nil {
			return mate, err
		}
		if !addEdges(graph, p.order, offers) {
			return mate, nil
		}
		m, err := graph.Match(ctx)
		if mate = m.Mate; err != nil {
			return mate, err
		}
		p = prices{m.Order, m.Duals, m.Cover}
	}
}

// prices are duals, doubled as in package blossom.
type prices struct {
	order []int // the items, with those of each blossom together
	duals []int
	cover func(u, v int) int
}

// price fills the shortlist of every position.
func (x *index) price(ctx context.Context, offers []shortlist, threads int) error {
	const batch = 64
	var (
		taken atomic.Int64
		crew  sync.WaitGroup
	)
	for range max(1, min(threads, len(offers)/(4*batch))) {
		crew.Go(func() {
			s := scanner{index: x}
			for ctx.Err() == nil {
				first := int(taken.Add(batch)) - batch
				if first >= len(offers) {
					return
				}
				for at := first; at < min(first+batch, len(offers)); at++ {
					s.scan(at, &offers[at])
				}
			}
		})
	}
	crew.Wait()
	return ctx.Err()
}

// addEdges adds each offered edge once, and reports whether there was any.
func addEdges(graph *blossom.Graph, order []int, offers []shortlist) (added bool) {
	for at := range offers {
		for _, o := range offers[at].all() {
			if other := int(o.at); other > at || !offers[other].has(at) {
				graph.AddEdge(order[at], order[other], int(o.weight))
				added = true
			}
		}
	}
	return added
}

// An offer is a partner, by position, whose weight beats the duals.
type offer struct {
	at, weight int32
	// rank is the gain over the duals in its upper half. Among equal gains it
	// favours the nearest position ahead, so that tied items spread their
	// offers, and do not all court the same few.
	rank int64
}

// A shortlist holds the best offers to one item, best first.
type shortlist struct {
	offers [partners]offer
	n      int
}

func (l *shortlist) all() []offer { return l.offers[:l.n] }

func (l *shortlist) has(at int) bool {
	return slices.ContainsFunc(l.all(), func(o offer) bool { return int(o.at) == at })
}

// bar returns the gain of the offer that the next one would displace, or 0.
func (l *shortlist) bar() int {
	if l.n < partners {
		return 0
	}
	return int(l.offers[partners-1].rank >> 32)
}

func (l *shortlist) add(o offer) {
	if l.n < partners {
		l.n++
	} else if o.rank < l.offers[partners-1].rank {
		return
	}
	i := l.n - 1
	for ; i > 0 && l.offers[i-1].rank < o.rank; i-- {
		l.offers[i] = l.offers[i-1]
	}
	l.offers[i] = o
}
