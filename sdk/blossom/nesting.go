package blossom

import "slices"

// nesting records which blossoms hold which nodes. A blossom is an odd cycle of
// nodes, joined by tight edges. Its base is its one vertex with no mate inside.
type nesting struct {
	parent []node   // by node: the blossom directly around it
	base   []node   // by node
	cycle  [][]link // by node: empty for a vertex or a spare blossom
	spare  []node
}

// A link is one child of a blossom, with the edge from it to the next child.
// The first child holds the base, and the links at odd positions are matched.
type link struct {
	child, from, to node
}

func newNesting(n, nodes int) nesting {
	s := nesting{parent: make([]node, nodes), base: make([]node, nodes), cycle: make([][]link, nodes)}
	for b := range node(nodes) {
		s.parent[b], s.base[b] = none, b
	}
	for b := nodes - 1; b >= n; b-- {
		s.spare = append(s.spare, node(b))
	}
	return s
}

// outermost reports whether b is in use and in no blossom.
func (g *Graph) outermost(b node) bool {
	return g.parent[b] == none && (b < g.n || len(g.cycle[b]) > 0)
}

// appendVertices appends the vertices inside b.
func (g *Graph) appendVertices(vertices []node, b node) []node {
	if b < g.n {
		return append(vertices, b)
	}
	for _, l := range g.cycle[b] {
		vertices = g.appendVertices(vertices, l.child)
	}
	return vertices
}

// rebase rematches the inside of b so that its vertex v becomes the base. The
// caller gives v its mate.
func (g *Graph) rebase(b, v node) {
	for child := v; child != b; child = g.parent[child] {
		around := g.parent[child]
		cycle := g.cycle[around]
		i := slices.IndexFunc(cycle, func(l link) bool { return l.child == child })

		// One way round from the old base to the new has even length. Matched
		// and unmatched links change places along it.
		first, end := 0, i
		if i%2 == 1 {
			first, end = i+1, len(cycle)
		}
		for j := first; j < end; j += 2 {
			l := cycle[j]
			g.rebase(l.child, l.from)
			g.rebase(cycle[(j+1)%len(cycle)].child, l.to)
			g.mate[l.from], g.mate[l.to] = l.to, l.from
		}

		slices.Reverse(cycle[:i])
		slices.Reverse(cycle[i:])
		slices.Reverse(cycle)
		g.base[around] = v
	}
}

// dissolve removes the outermost blossom b, whose dual must be 0, and then each
// blossom that this lays bare if its dual is 0 too.
func (g *Graph) dissolve(b node) {
	for _, l := range g.cycle[b] {
		g.parent[l.child] = none
		if l.child >= g.n && g.dual[l.child] == 0 {
			g.dissolve(l.child)
		}
	}
	g.cycle[b] = g.cycle[b][:0]
	g.spare = append(g.spare, b)
}

// release dissolves every blossom around v. Each hands half its dual to each of
// its vertices, which leaves the edges inside as tight as they were. Only the
// base's own edge goes slack.
func (g *Graph) release(v node) {
	var around, vertices []node
	for b := g.parent[v]; b != none; b = g.parent[b] {
		around = append(around, b)
	}
	for _, b := range slices.Backward(around) {
		if !g.outermost(b) {
			continue // it went with its parent
		}
		if g.dual[b] > 0 {
			vertices = g.appendVertices(vertices[:0], b)
			for _, u := range vertices {
				g.dual[u] += g.dual[b] / 2
			}
			g.dual[b] = 0
			g.unmatch(g.base[b])
		}
		g.dissolve(b)
	}
}
