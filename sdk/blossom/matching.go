package blossom

// A Matching is a set of disjoint edges, with the duals that prove it optimal.
// Its slices must not be changed.
type Matching struct {
	Mate   []int // by vertex: the other end of its edge, or -1
	Weight int
	// Duals holds twice the dual of each vertex.
	Duals []int
	// Blossoms are those whose dual is not 0. Any two are nested or disjoint.
	Blossoms []Blossom
	// Order lists all vertices so that those of each blossom stand together.
	Order []int

	position  []int32 // by vertex: its index in Order
	innermost []int32 // by vertex: an index into spans
	spans     []span
}

// A Blossom is an odd set of vertices, all but one of them matched to each other.
type Blossom struct {
	Vertices []int
	Dual     int // doubled
}

// A span is the stretch of Matching.Order that a blossom takes. The first span
// is the whole, with no dual.
type span struct {
	start, end int32
	parent     int32
	total      int // its dual and those of the spans around it
}

// Cover returns twice the sum of the duals of u, of v and of the blossoms that
// hold both. The matching stays optimal if an edge of up to half that weight is
// added between them. Cover is safe for concurrent use.
func (m *Matching) Cover(u, v int) int {
	s, at := &m.spans[m.innermost[u]], m.position[v]
	for at < s.start || at >= s.end {
		s = &m.spans[s.parent]
	}
	return m.Duals[u] + m.Duals[v] + s.total
}

// certify copies out the current matching and its duals.
func (g *Graph) certify() *Matching {
	m := &Matching{
		Mate:      make([]int, g.n),
		Duals:     append([]int(nil), g.dual[:g.n]...),
		Order:     make([]int, 0, g.n),
		position:  make([]int32, g.n),
		innermost: make([]int32, g.n),
		spans:     []span{{end: g.n}},
	}
	for b := range node(len(g.dual)) {
		if g.outermost(b) {
			g.list(m, b, 0)
		}
	}
	for v, u := range g.mate {
		m.Mate[v] = int(u)
		if int(u) > v {
			m.Weight += m.Cover(v, int(u)) / 2 // a matched edge is tight
		}
	}
	return m
}

// list appends the node b, which lies within the given span, to m.
func (g *Graph) list(m *Matching, b node, within int32) {
	start := int32(len(m.Order))
	if b < g.n {
		m.position[b], m.innermost[b] = start, within
		m.Order = append(m.Order, int(b))
		return
	}
	if g.dual[b] > 0 {
		m.spans = append(m.spans, span{start: start, parent: within, total: m.spans[within].total + g.dual[b]})
		within = int32(len(m.spans) - 1)
	}
	for _, l := range g.cycle[b] {
		g.list(m, l.child, within)
	}
	if g.dual[b] > 0 {
		end := int32(len(m.Order))
		m.spans[within].end = end
		m.Blossoms = append(m.Blossoms, Blossom{m.Order[start:end:end], g.dual[b]})
	}
}
