package reduce

import (
	"cmp"
	"slices"
	"sort"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// An arc is a circuit of a set on one of the set's routes.
type arc struct{ set, route int }

// A chain is count copies of some arcs that follow each other within a route.
type chain struct {
	ringmodel.Route
	arcs  []arc
	ends  int // distinct nodes at which the arcs end
	count int
}

// closingWork caps the search for closed chains, in chains looked at. Rings of
// a few hundred nodes stay below it; on larger ones the rest are left open.
const closingWork = 50_000_000

// A chainMaker joins chains of one size into circles.
type chainMaker struct {
	spans   int
	maxEnds int
	// starting holds the unused chains by their first span, shortest first.
	starting [][]*chain
	work     int
}

func (m *chainMaker) circles(chains []*chain) []*chain {
	chains = m.join(chains, m.closing)
	// A chain grows forwards only, so one that ends where an earlier one
	// starts takes that up in the next pass.
	for range 2 {
		chains = m.join(chains, func(c *chain) []*chain { return m.following(c, false) })
	}
	return m.join(chains, func(c *chain) []*chain { return m.following(c, true) })
}

// join takes the chains longest first and adds to each those that partners
// names. Partners returns nil to leave a chain for others to take.
func (m *chainMaker) join(chains []*chain, partners func(*chain) []*chain) []*chain {
	slices.SortStableFunc(chains, func(a, b *chain) int { return cmp.Compare(b.Length, a.Length) })
	m.starting = make([][]*chain, m.spans)
	for _, c := range slices.Backward(chains) {
		m.starting[c.Start] = append(m.starting[c.Start], c)
	}
	var joined []*chain
	for _, c := range chains {
		for c.count > 0 {
			parts := partners(c)
			if parts == nil {
				break
			}
			joined = append(joined, m.merge(append([]*chain{c}, parts...)))
		}
	}
	return append(joined, slices.DeleteFunc(chains, func(c *chain) bool { return c.count == 0 })...)
}

// merge joins as many copies as it can of chains that lie in order round the ring.
func (m *chainMaker) merge(parts []*chain) *chain {
	whole := *parts[0]
	whole.arcs = slices.Clone(whole.arcs)
	for _, c := range parts[1:] {
		whole.Length, whole.ends = m.extended(&whole, c)
		whole.arcs = append(whole.arcs, c.arcs...)
		whole.count = min(whole.count, c.count)
	}
	for _, c := range parts {
		c.count -= whole.count
		if c.count == 0 {
			list := m.starting[c.Start]
			i := slices.Index(list, c)
			m.starting[c.Start] = slices.Delete(list, i, i+1)
		}
	}
	return &whole
}

// extended returns the length and the ends of a followed by b.
func (m *chainMaker) extended(a, b *chain) (length, ends int) {
	offset := (b.Start - a.Start + m.spans) % m.spans
	length, ends = offset+b.Length, a.ends+b.ends
	if offset == a.Length {
		ends--
	}
	if length == m.spans {
		ends--
	}
	return length, ends
}

// fitting returns the unused chains that start offset spans into c and do not
// run back into it, shortest first.
func (m *chainMaker) fitting(c *chain, offset int) []*chain {
	list := m.starting[(c.Start+offset)%m.spans]
	return list[:sort.Search(len(list), func(i int) bool { return list[i].Length > m.spans-offset })]
}

// closing returns the fewest chains that lead from c's end back to its start.
func (m *chainMaker) closing(c *chain) []*chain {
	m.work += m.spans
	if m.work > closingWork {
		return nil
	}
	// A breadth-first search over offsets from c's start.
	reachedBy := make([]*chain, m.spans+1)
	for queue := []int{c.Length}; len(queue) > 0 && reachedBy[m.spans] == nil; queue = queue[1:] {
		for _, next := range slices.Backward(m.fitting(c, queue[0])) {
			m.work++
			if to := queue[0] + next.Length; reachedBy[to] == nil {
				reachedBy[to] = next
				queue = append(queue, to)
			}
		}
	}
	var path []*chain
	for at := m.spans; reachedBy[at] != nil; at -= reachedBy[at].Length {
		path = append(path, reachedBy[at])
	}
	if len(path)+1 > m.maxEnds {
		return nil
	}
	slices.Reverse(path)
	return path
}

// following returns the chains that greedily carry c on, longest first: end to
// end, or with gaps if those are allowed.
func (m *chainMaker) following(c *chain, gaps bool) []*chain {
	var parts []*chain
	whole := *c
	for offset := c.Length; offset < m.spans; {
		if list := m.fitting(c, offset); len(list) > 0 {
			next := list[len(list)-1]
			if length, ends := m.extended(&whole, next); ends <= m.maxEnds {
				whole.Length, whole.ends, offset = length, ends, length
				parts = append(parts, next)
				continue
			}
		}
		if !gaps {
			break
		}
		offset++
	}
	return parts
}
