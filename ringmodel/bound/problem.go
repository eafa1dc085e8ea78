package bound

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// A problem is the relaxation of an instance that all the arguments share.
// Copies are cut into single slots, equal sets are merged, and empty sets and
// unused elements are gone. The elements keep their order round the ring.
type problem struct {
	n        int // the elements are 0 to n-1
	g        int
	width    int // the most elements of one group
	groups   int // the most groups, or 0 for any number
	routed   bool
	sized    bool // some copies are larger than others
	twinless bool // no two elements may be taken for twins
	demands  []demand
	load     int   // of all the demands
	names    []int // the instance's number for each element
	least    []int // the fewest groups that hold each element
}

// A demand is all the copies that have the same elements.
type demand struct {
	elements []int
	load     int  // in slots
	ways     ways // those that some copy may take
}

// ways is a set of routes between two elements.
type ways uint8

const (
	inner ways = 1 << iota // up from the lower element to the higher
	outer                  // up from the higher element, round to the lower
)

func waysOf(s *ringmodel.Set) ways {
	var w ways
	for _, r := range s.Routes {
		if r.Start == s.Elements[0] {
			w |= inner
		} else {
			w |= outer
		}
	}
	return w
}

func newProblem(in *ringmodel.Instance) *problem {
	// Slots are counted in the largest unit that divides every size.
	unit := 0
	for i := 0; i < len(in.Sets) && unit != 1; i++ {
		unit = gcd(unit, in.Sets[i].Size)
	}
	unit = max(unit, 1)

	p := &problem{g: in.G / unit, groups: in.MaxGroups, routed: in.Routed(), demands: merge(in.Sets, unit)}
	if in.Restricted {
		if fewest, exact := in.FewestGroups(); exact {
			p.groups = min(fewest, cmp.Or(p.groups, fewest))
		}
	}
	p.sized = slices.ContainsFunc(in.Sets, func(s ringmodel.Set) bool { return s.Size != unit })
	index := make([]int, in.Universe)
	for e, least := range leastGroups(in, unit) {
		if least > 0 {
			index[e] = len(p.names)
			p.names, p.least = append(p.names, e), append(p.least, least)
		}
	}
	p.n = len(p.names)
	p.width = min(p.n, cmp.Or(in.MaxElements, p.n))
	for i := range p.demands {
		p.load += p.demands[i].load
	}
	if p.n < in.Universe {
		renumber(p.demands, index)
	}
	p.countNeighbours()
	return p
}

// merge returns a demand for each distinct set that is not empty, in the order
// of first appearance. A Go map would need a string for each of 2,000,000 keys.
func merge(sets []ringmodel.Set, unit int) []demand {
	demands := make([]demand, 0, len(sets))
	order := bits.Len(uint(2 * len(sets)))
	table := make([]int32, 1<<order) // one more than an index into demands
	for i := range sets {
		s := &sets[i]
		if len(s.Elements) == 0 {
			continue
		}
		var hash uint64
		for _, e := range s.Elements {
			hash = (hash ^ hash>>29 + uint64(e) + 1) * 0x9e3779b97f4a7c15
		}
		at := int(hash >> (64 - order))
		for table[at] != 0 && !slices.Equal(demands[table[at]-1].elements, s.Elements) {
			at = (at + 1) & (len(table) - 1)
		}
		if table[at] == 0 {
			demands = append(demands, demand{elements: s.Elements})
			table[at] = int32(len(demands))
		}
		d := &demands[table[at]-1]
		d.load += s.Count * (s.Size / unit)
		d.ways |= waysOf(s)
	}
	return demands
}

// leastGroups returns the node count: for each element of the universe, the
// groups that its copies fill. With routes a group has g slots on either side
// of an element.
func leastGroups(in *ringmodel.Instance, unit int) []int {
	type tally struct {
		load       int
		bound      [2]int // the load that must leave by each side
		size       int    // the largest
		ofThatSize int
	}
	tallies := make([]tally, in.Universe)
	for i := range in.Sets {
		s := &in.Sets[i]
		size, w := s.Size/unit, waysOf(s)
		for end, e := range s.Elements {
			t := &tallies[e]
			t.load += s.Count * size
			switch w {
			case inner:
				t.bound[end] += s.Count * size
			case outer:
				t.bound[1-end] += s.Count * size
			}
			if size > t.size {
				t.size, t.ofThatSize = size, 0
			}
			if size == t.size {
				t.ofThatSize += s.Count
			}
		}
	}
	g, sides := in.G/unit, 1
	if in.Routed() {
		sides = 2
	}
	least := make([]int, in.Universe)
	for e, t := range tallies {
		if t.load > 0 {
			least[e] = max(ceilDiv(t.load, sides*g), ceilDiv(max(t.bound[0], t.bound[1]), g), ceilDiv(t.ofThatSize, g/t.size*sides))
		}
	}
	return least
}

// countNeighbours raises the node count under a cap on elements: an element
// meets only width-1 others in a group, and meets one again for every group
// that their demand fills.
func (p *problem) countNeighbours() {
	if p.width == p.n || p.width < 2 {
		return
	}
	meetings := make([]int, p.n)
	for _, d := range p.demands {
		if len(d.elements) == 2 {
			for _, e := range d.elements {
				meetings[e] += ceilDiv(d.load, p.reach())
			}
		}
	}
	for e, m := range meetings {
		p.least[e] = max(p.least[e], ceilDiv(m, p.width-1))
	}
}

// reach returns the most load that one group carries to one element.
func (p *problem) reach() int {
	if p.routed {
		return 2 * p.g
	}
	return p.g
}

// fewest returns a number of groups that the problem needs.
func (p *problem) fewest() int {
	if p.routed {
		return max(slices.Max(p.least), ceilDiv(p.cutLoad(), 2*p.g))
	}
	return max(slices.Max(p.least), ceilDiv(p.load, p.g))
}

// components splits the problem into parts that share no element. A solution
// is one of each part too, and its cost is the sum of theirs.
func (p *problem) components() []*problem {
	parent := make([]int, p.n)
	for e := range parent {
		parent[e] = e
	}
	find := func(e int) int {
		for parent[e] != e {
			parent[e] = parent[parent[e]]
			e = parent[e]
		}
		return e
	}
	count := p.n
	for i := 0; i < len(p.demands) && count > 1; i++ {
		elements := p.demands[i].elements
		for _, e := range elements[1:] {
			if a, b := find(elements[0]), find(e); a != b {
				parent[max(a, b)] = min(a, b)
				count--
			}
		}
	}
	if count == 1 {
		return []*problem{p}
	}

	parts := make([]*problem, 0, count)
	partOf, index := make([]*problem, p.n), make([]int, p.n)
	for e := range p.n {
		if find(e) == e {
			partOf[e] = &problem{g: p.g, groups: p.groups, routed: p.routed, sized: p.sized}
			parts = append(parts, partOf[e])
		}
		part := partOf[find(e)]
		partOf[e], index[e] = part, part.n
		part.n++
		part.width = min(part.n, p.width)
		part.names, part.least = append(part.names, p.names[e]), append(part.least, p.least[e])
	}
	for _, d := range p.demands {
		part := partOf[d.elements[0]]
		part.demands = append(part.demands, d)
		part.load += d.load
	}
	for _, part := range parts {
		renumber(part.demands, index)
	}
	return parts
}

// renumber gives the demands new lists of elements, as the old ones are shared.
func renumber(demands []demand, index []int) {
	size := 0
	for _, d := range demands {
		size += len(d.elements)
	}
	all := make([]int, 0, size)
	for i, d := range demands {
		for _, e := range d.elements {
			all = append(all, index[e])
		}
		demands[i].elements = all[len(all)-len(d.elements):]
	}
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
