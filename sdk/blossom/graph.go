// Package blossom finds maximum-weight matchings in general graphs, by
// Edmonds's primal-dual method (Maximum matching and a polyhedron with
// 0,1-vertices, 1965).
//
// A matching x is optimal if there are duals y on vertices and z on odd sets of
// vertices, the blossoms, none of them negative, such that
//
//	y(u) + y(v) + Σ z(B) over B holding u and v  ≥  w(u,v)   for every edge
//	Σ y(v) + Σ z(B)·(|B|-1)/2                    =  Σ w(e)·x(e)
//
// Every [Matching] comes with its duals. They are multiples of ½, so the package
// states them doubled.
//
// The duals also spare a caller from listing a dense graph. Add a few likely
// edges, match, add the edges that [Matching.Cover] shows to be worth more than
// their duals, and match again until there are none. A [Graph] resumes from its
// last matching.
//
// The method suits small integer weights with many ties. Each dual step serves
// all trees at once, so there are at most 2W of them for a largest weight of W.
// Between two steps it sweeps the graph in near-linear time, usually a few
// times, and at worst once for each edge that it matches. Large distinct
// weights are matched exactly too, but take about a step per vertex.
package blossom

import (
	"context"
	"fmt"
)

// MaxWeight is the largest weight of an edge.
const MaxWeight = 1 << 28

// A node is a vertex if it is below Graph.n, and otherwise a blossom.
type node = int32

const none node = -1

// An arc is an edge as seen from one end. Its weight is doubled, like the duals.
type arc struct {
	to     node
	weight int32
}

type edge struct {
	from node
	arc
}

// A Graph is an undirected graph that may grow between matchings. It is not
// safe for concurrent use.
type Graph struct {
	n     node
	arcs  [][]arc // by vertex
	added []edge  // not yet in arcs, nor covered by the duals
	mate  []node  // by vertex
	dual  []int   // by node, doubled
	last  *Matching

	nesting
	forest
}

// NewGraph returns a graph with the vertices 0 to n-1 and no edges.
func NewGraph(n int) *Graph {
	nodes := n + n/2 // a blossom has at least three children
	g := &Graph{
		n:       node(n),
		arcs:    make([][]arc, n),
		mate:    make([]node, n),
		dual:    make([]int, nodes),
		nesting: newNesting(n, nodes),
		forest:  newForest(n, nodes),
	}
	for v := range g.mate {
		g.mate[v] = none
	}
	return g
}

// AddEdge joins u and v. Edges may be parallel. A loop, or an edge whose weight
// is not positive, adds nothing to any matching and is dropped. AddEdge panics
// if a vertex is not in the graph or the weight is above [MaxWeight].
func (g *Graph) AddEdge(u, v, weight int) {
	if min(u, v) < 0 || max(u, v) >= int(g.n) || weight > MaxWeight {
		panic(fmt.Sprintf("blossom: edge %d-%d of weight %d is out of range for %d vertices", u, v, weight, g.n))
	}
	if u != v && weight > 0 {
		g.added = append(g.added, edge{node(u), arc{node(v), int32(2 * weight)}})
	}
}

// Match returns a matching of the greatest weight, which need not be perfect.
// The same calls always give the same matching.
//
// If ctx ends first, Match returns the matching that it has so far, along with
// ctx.Err(). Its duals cover every edge but prove nothing, and a later call
// carries on.
func (g *Graph) Match(ctx context.Context) (*Matching, error) {
	g.admit()
	var err error
	for g.plant() {
		if err = ctx.Err(); err != nil {
			break
		}
		if !g.sweep() {
			g.step()
		}
	}
	g.last = g.certify()
	return g.last, err
}

// admit moves the added edges into the graph, and raises duals to cover them.
func (g *Graph) admit() {
	g.reserve()
	for _, e := range g.added {
		u, v, weight := e.from, e.to, int(e.weight)
		g.arcs[u] = append(g.arcs[u], e.arc)
		g.arcs[v] = append(g.arcs[v], arc{u, e.weight})
		switch {
		case g.last == nil:
			g.dual[u], g.dual[v] = max(g.dual[u], weight/2), max(g.dual[v], weight/2)
		case g.last.Cover(int(u), int(v)) < weight:
			g.cover(u, v, weight)
		}
	}
	g.added = nil
}

// reserve makes room for the added edges at both their ends, in one block, so
// that a sweep reads the arcs of neighbouring vertices from neighbouring memory.
func (g *Graph) reserve() {
	more, total := make([]int32, g.n), 2*len(g.added)
	for _, e := range g.added {
		more[e.from]++
		more[e.to]++
	}
	for _, arcs := range g.arcs {
		total += len(arcs)
	}
	block := make([]arc, total)
	for v, arcs := range g.arcs {
		room := len(arcs) + int(more[v])
		g.arcs[v], block = append(block[:0:room], arcs...), block[room:]
	}
}

// cover raises the dual of one end until the edge is covered. It prefers an end
// that is unmatched already, since a raised vertex loses its mate.
func (g *Graph) cover(u, v node, weight int) {
	if g.dual[u]+g.dual[v] >= weight {
		return
	}
	if g.mate[u] != none && (g.mate[v] == none || g.dual[v] < g.dual[u]) {
		u, v = v, u
	}
	g.release(u)
	if g.dual[u]+g.dual[v] < weight {
		g.dual[u] = weight - g.dual[v]
		g.unmatch(u)
	}
}

func (g *Graph) unmatch(v node) {
	if u := g.mate[v]; u != none {
		g.mate[u], g.mate[v] = none, none
	}
}
