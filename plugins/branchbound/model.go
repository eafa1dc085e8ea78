package branchbound

import (
	"cmp"
	"maps"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// A model is an instance as the packer wants it. Only the elements in use are
// numbered, still in order, and span e runs from element e to the next of them.
type model struct {
	in       *ringmodel.Instance
	index    map[int]int // the new number of each element of the instance
	elements int
	spans    int // 1 without routes, as every copy then goes all the way round
	width    int // the most elements of a group
	unit     int // the smallest size
	items    []*item
}

// An item is a set of the instance, with its elements and spans renumbered.
type item struct {
	set, count, size int
	elements         []int
	routes           [][]int  // the spans of each route
	places           []choice // the groups and routes that the present layout allows
}

func newModel(in *ringmodel.Instance) *model {
	m := &model{in: in, index: map[int]int{}, spans: 1, unit: in.G}
	for _, set := range in.Sets {
		for _, e := range set.Elements {
			m.index[e] = 0
		}
		m.unit = min(m.unit, set.Size)
	}
	for i, e := range slices.Sorted(maps.Keys(m.index)) {
		m.index[e] = i
	}
	m.elements = len(m.index)
	m.width = cmp.Or(in.MaxElements, m.elements)
	if in.Routed() {
		m.spans = m.elements
	}
	ring := make([]int, 2*m.spans) // twice round, so that every route is a slice
	for i := range ring {
		ring[i] = i % m.spans
	}

	for i, set := range in.Sets {
		it := &item{set: i, count: set.Count, size: set.Size}
		for _, e := range set.Elements {
			it.elements = append(it.elements, m.index[e])
		}
		for _, r := range set.Routes {
			from, to := m.index[r.Start], m.index[(r.Start+r.Length)%in.Universe]
			it.routes = append(it.routes, ring[from:][:(to-from+m.spans)%m.spans])
		}
		if !in.Routed() {
			it.routes = [][]int{ring[:1]}
		}
		m.items = append(m.items, it)
	}
	// Large and wide copies have the fewest good places, so they go first.
	slices.SortStableFunc(m.items, func(a, b *item) int {
		return cmp.Or(b.size-a.size, len(b.elements)-len(a.elements), slices.Compare(a.elements, b.elements))
	})
	return m
}
