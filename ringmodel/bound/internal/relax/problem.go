// Package relax holds what the arguments for a lower bound share: the relaxation
// of an instance that they work on, and the meter that counts their work.
package relax

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// A Problem is a relaxation of an instance.
// Copies are cut into single slots, equal sets are merged, and empty sets and
// unused elements are gone. The elements keep their order round the ring.
type Problem struct {
	N         int // the elements are 0 to n-1
	G         int
	Width     int // the most elements of one group
	MaxGroups int // the most groups, or 0 for any number
	Routed    bool
	Sized     bool // some copies are larger than others
	Twinless  bool // no two elements may be taken for twins
	Demands   []Demand
	Load      int   // the slots of all the demands
	Names     []int // the instance's number for each element
	Least     []int // the fewest groups that hold each element
}

// A Demand is all the copies that have the same elements.
type Demand struct {
	Elements []int
	Load     int  // the slots of all the copies
	Ways     Ways // the routes that some copy may take
}

// Ways is a set of routes between two elements.
type Ways uint8

// The two routes between two elements.
const (
	Inner Ways = 1 << iota // up from the lower element to the higher
	Outer                  // up from the higher element, round to the lower
)

func waysOf(s *ringmodel.Set) Ways {
	var w Ways
	for _, r := range s.Routes {
		if r.Start == s.Elements[0] {
			w |= Inner
		} else {
			w |= Outer
		}
	}
	return w
}

// New returns the relaxation of an instance.
func New(in *ringmodel.Instance) *Problem {
	// Slots are counted in the largest unit that divides every size.
	unit := 0
	for i := 0; i < len(in.Sets) && unit != 1; i++ {
		unit = gcd(unit, in.Sets[i].Size)
	}
	unit = max(unit, 1)

	p := &Problem{G: in.G / unit, MaxGroups: in.MaxGroups, Routed: in.Routed(), Demands: merge(in.Sets, unit)}
	if in.Restricted {
		if fewest, exact := in.FewestGroups(); exact {
			p.MaxGroups = min(fewest, cmp.Or(p.MaxGroups, fewest))
		}
	}
	p.Sized = slices.ContainsFunc(in.Sets, func(s ringmodel.Set) bool { return s.Size != unit })
	index := make([]int, in.Universe)
	for e, least := range leastGroups(in, unit) {
		if least > 0 {
			index[e] = len(p.Names)
			p.Names, p.Least = append(p.Names, e), append(p.Least, least)
		}
	}
	p.N = len(p.Names)
	p.Width = min(p.N, cmp.Or(in.MaxElements, p.N))
	for i := range p.Demands {
		p.Load += p.Demands[i].Load
	}
	if p.N < in.Universe {
		renumber(p.Demands, index)
	}
	p.countNeighbours()
	return p
}

// merge returns a demand for each distinct set that is not empty, in the order
// of first appearance. A Go map would need a string for each of 2,000,000 keys.
func merge(sets []ringmodel.Set, unit int) []Demand {
	demands := make([]Demand, 0, len(sets))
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
		for table[at] != 0 && !slices.Equal(demands[table[at]-1].Elements, s.Elements) {
			at = (at + 1) & (len(table) - 1)
		}
		if table[at] == 0 {
			demands = append(demands, Demand{Elements: s.Elements})
			table[at] = int32(len(demands))
		}
		d := &demands[table[at]-1]
		d.Load += s.Count * (s.Size / unit)
		d.Ways |= waysOf(s)
	}
	return demands
}

// Reach returns the most load that one group carries to one element.
func (p *Problem) Reach() int {
	if p.Routed {
		return 2 * p.G
	}
	return p.G
}

// FewestGroups returns a number of groups that the problem needs.
func (p *Problem) FewestGroups() int {
	if p.Routed {
		return max(slices.Max(p.Least), ceilDiv(p.cutLoad(), 2*p.G))
	}
	return max(slices.Max(p.Least), ceilDiv(p.Load, p.G))
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }
