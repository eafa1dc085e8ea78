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
	"math/rand/v2"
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
	for p := noPrices(len(items)); ; {
		x.arrange(p)
		if err := x.price(ctx, offers, threads); err != nil {
			return mate, err
		}
		if !addEdges(graph, p.order, offers) {
			return mate, nil
		}
		m, err := graph.Match(ctx)
		mate = m.Mate
		if err != nil {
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

// noPrices are those of the first pass. Their order is shuffled, because an
// item courts its neighbours in it, and similar items would court the same few.
func noPrices(n int) prices {
	return prices{
		order: rand.New(rand.NewPCG(1, 1)).Perm(n),
		duals: make([]int, n),
		cover: func(_, _ int) int { return 0 },
	}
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

// addEdges adds the offered edges, and reports whether there was any.
func addEdges(graph *blossom.Graph, order []int, offers []shortlist) (added bool) {
	for at := range offers {
		for _, o := range offers[at].all() {
			graph.AddEdge(order[at], order[o.at], int(o.weight))
			added = true
		}
	}
	return added
}
