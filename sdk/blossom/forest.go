package blossom

import (
	"math"
	"slices"
)

// forest holds the alternating trees of one sweep. A tree grows along tight
// edges from a root: an unmatched vertex whose dual is not yet 0. The matching
// is optimal once there is no root.
//
// The forest is planted afresh for every sweep. That costs little when ties
// let one sweep augment many times, and it means that a blossom is never
// expanded inside a tree.
type forest struct {
	top   []node  // by node: leads to the outermost blossom, as in union-find
	label []label // by outermost node, like tree and entry
	tree  []node  // the root vertex
	entry []entry
	spent []bool // by root: its tree has augmented, and rests until the next sweep
	seen  []bool // by node, during commonAncestor
	queue []node // the outer vertices, in the order found
	path  []node // scratch
	mixed bool   // roots of even dual were left out
}

// A label is the direction in which a dual step moves a node's vertices.
type label int8

const (
	outer     label = -1 // an even way from the root
	unreached label = 0
	inner     label = +1
)

// An entry is the edge into a node from its parent in the tree.
type entry struct {
	from, to node
}

func newForest(n, nodes int) forest {
	return forest{
		top:   make([]node, nodes),
		label: make([]label, nodes),
		tree:  make([]node, nodes),
		entry: make([]entry, nodes),
		spent: make([]bool, n),
		seen:  make([]bool, nodes),
	}
}

// find returns the outermost node around v.
func (f *forest) find(v node) node {
	for f.top[v] != v {
		f.top[v] = f.top[f.top[v]]
		v = f.top[v]
	}
	return v
}

// plant starts a new forest, and reports whether it has any root.
//
// A step meets an edge between two trees halfway, which is a whole number only
// if their roots' duals have the same parity. So while both kinds exist, only
// the odd roots are planted, for a step of 1.
func (g *Graph) plant() bool {
	g.flatten()
	clear(g.label)
	clear(g.spent)
	g.queue = g.queue[:0]

	roots, odd := g.path[:0], 0
	for v := range g.n {
		if g.mate[v] == none && g.dual[v] > 0 {
			roots = append(roots, v)
			odd += g.dual[v] & 1
		}
	}
	g.path, g.mixed = roots, 0 < odd && odd < len(roots)
	for _, v := range roots {
		if !g.mixed || g.dual[v]&1 == 1 {
			g.reach(g.top[v], outer, v, entry{none, v})
		}
	}
	return len(roots) > 0
}

// flatten dissolves the outermost blossoms that have no dual, and points every
// vertex straight at its outermost node.
func (g *Graph) flatten() {
	nodes := node(len(g.top))
	for b := g.n; b < nodes; b++ {
		if g.dual[b] == 0 && g.outermost(b) {
			g.dissolve(b)
		}
	}
	for b := range nodes {
		g.top[b] = b
	}
	for b := g.n; b < nodes; b++ {
		if g.dual[b] > 0 && g.outermost(b) {
			g.path = g.appendVertices(g.path[:0], b)
			for _, v := range g.path {
				g.top[v] = b
			}
		}
	}
}

// reach adds the node b to a tree.
func (g *Graph) reach(b node, l label, root node, by entry) {
	g.label[b], g.tree[b], g.entry[b] = l, root, by
	if l == outer {
		g.queue = g.appendVertices(g.queue, b)
	}
}

// sweep grows all trees breadth first, and reports whether it changed the
// matching. If not, no tight edge leads any further.
func (g *Graph) sweep() (augmented bool) {
	for i := 0; i < len(g.queue); i++ { //nolint:intrange // the queue grows meanwhile
		v := g.queue[i]
		if root := g.tree[g.find(v)]; !g.spent[root] && g.scan(v, root) {
			g.spent[root], augmented = true, true
		}
	}
	return augmented
}

// scan follows the tight edges of the outer vertex v, and reports whether that
// did away with the root.
func (g *Graph) scan(v, root node) bool {
	dual := g.dual[v]
	if dual == 0 {
		g.augment(v, none) // v can stay unmatched in the root's stead
		return true
	}
	for _, a := range g.arcs[v] {
		u := a.to
		if dual+g.dual[u] != int(a.weight) {
			continue
		}
		b := g.find(u)
		switch g.label[b] {
		case inner:
			continue
		case unreached:
			if mate := g.mate[g.base[b]]; mate != none {
				g.reach(b, inner, root, entry{v, u})
				g.reach(g.find(mate), outer, root, entry{g.base[b], mate})
				continue
			}
			// The path ends here, as if at a tree of one node.
			g.label[b], g.tree[b], g.entry[b] = outer, g.base[b], entry{none, none}
		}
		switch other := g.tree[b]; {
		case other == root:
			g.shrink(v, u)
		case !g.spent[other]:
			g.augment(v, u)
			g.augment(u, v)
			g.spent[other] = true
			return true
		}
	}
	return false
}

// augment gives the outer vertex v a new mate, and swaps matched and unmatched
// edges from there up to the root.
func (g *Graph) augment(v, mate node) {
	for {
		b := g.find(v)
		g.rebase(b, v)
		g.mate[v] = mate
		above := g.above(b)
		if above == none {
			return
		}
		v, mate = g.entry[above].from, g.entry[above].to
		g.rebase(above, mate)
		g.mate[mate] = v
	}
}

// above returns the parent in the tree of the outermost node b.
func (f *forest) above(b node) node {
	if from := f.entry[b].from; from != none {
		return f.find(from)
	}
	return none
}

// shrink makes a blossom of the cycle that the edge between the outer vertices
// v and u closes in their tree.
func (g *Graph) shrink(v, u node) {
	left, right := g.find(v), g.find(u)
	if left == right {
		return
	}
	stem := g.commonAncestor(left, right)
	b := g.spare[len(g.spare)-1]
	g.spare = g.spare[:len(g.spare)-1]

	// The cycle runs from the stem down to v, across to u and up again.
	cycle := g.cycle[b] // empty, but with the memory of its last use
	cycle = append(cycle, link{left, v, u})
	for c := left; c != stem; c = g.above(c) {
		cycle = append(cycle, link{g.above(c), g.entry[c].from, g.entry[c].to})
	}
	slices.Reverse(cycle)
	for c := right; c != stem; c = g.above(c) {
		cycle = append(cycle, link{c, g.entry[c].to, g.entry[c].from})
	}

	g.cycle[b], g.base[b] = cycle, g.base[stem]
	g.label[b], g.tree[b], g.entry[b] = outer, g.tree[stem], g.entry[stem]
	for _, l := range cycle {
		g.parent[l.child], g.top[l.child] = b, b
		if g.label[l.child] == inner {
			g.queue = g.appendVertices(g.queue, l.child)
		}
	}
}

// commonAncestor climbs from two nodes of one tree by turns, so that its time
// follows the length of their cycle and not the depth of the tree.
func (f *forest) commonAncestor(a, b node) node {
	f.path = f.path[:0]
	for ; a == none || !f.seen[a]; a, b = b, a {
		if a != none {
			f.seen[a] = true
			f.path = append(f.path, a)
			a = f.above(a)
		}
	}
	for _, c := range f.path {
		f.seen[c] = false
	}
	return a
}

// step moves the duals of a forest that can grow no further, as far as they
// stay feasible.
func (g *Graph) step() {
	delta := 1
	if !g.mixed {
		delta = g.leeway()
	}
	for v := range g.n {
		g.dual[v] += int(g.label[g.find(v)]) * delta
	}
	for b := g.n; int(b) < len(g.dual); b++ {
		if g.outermost(b) {
			g.dual[b] -= 2 * int(g.label[b]) * delta
		}
	}
}

// leeway returns the step at which an edge gets tight or a dual reaches 0.
func (g *Graph) leeway() int {
	delta := math.MaxInt
	for b := g.n; int(b) < len(g.dual); b++ {
		if g.label[b] == inner && g.outermost(b) {
			delta = min(delta, g.dual[b]/2)
		}
	}
	for _, v := range g.queue {
		delta = min(delta, g.dual[v])
		if delta == 1 {
			break // no step is shorter
		}
		own := g.find(v)
		for _, a := range g.arcs[v] {
			slack := g.dual[v] + g.dual[a.to] - int(a.weight)
			if b := g.find(a.to); g.label[b] == unreached {
				delta = min(delta, slack)
			} else if g.label[b] == outer && b != own {
				delta = min(delta, slack/2)
			}
		}
	}
	return delta
}
