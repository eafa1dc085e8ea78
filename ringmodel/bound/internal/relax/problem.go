// Package relax holds what the arguments for a lower bound share: the relaxation
// of an instance that they work on, and the meter that counts their work.
package relax

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/internal/arith"
)

// A Problem is a relaxation of an instance. Copies are cut into single slots, equal
// sets are merged, and empty sets and unused elements are gone. The elements keep
// their order round the ring. A slot that goes round the whole ring becomes two, which
// may each go either way: it takes what one would on the inner way and one on the outer.
type Problem struct {
	Features  ringmodel.Features // those of the instance
	N         int                // the elements are 0 to N-1
	G         int
	Unit      int // the instance's slots in one of the problem's
	Width     int // the most elements of one group
	MaxGroups int // the most groups, or 0 for any number
	Routed    bool
	Sized     bool // copies of equal load may not fit in each other's place
	Twinless  bool // no two elements may be taken for twins
	Demands   []Demand
	Load      int   // the slots of all the demands
	Names     []int // the instance's number for each element
	Least     []int // the fewest groups that hold each element

	// With hubs:
	Hub         []bool // whether each element is one
	MaxSwitched int    // the most load that is switched, unless there are routes
	Splits      int    // the connected components, less one

	// With existing groups, and only in the whole problem:
	Existing *Existing
	Growth   *Growth // nil if all copies are fixed, or if all may move and there are no quotas
	Idle     int     // the cost of the kept elements that no demand has
}

// A Demand is all the copies that have the same elements.
type Demand struct {
	Elements []int
	Load     int  // the slots of all the copies
	Ways     Ways // the routes that some copy may take
}

// Ways is a set of routes between two elements.
type Ways uint8

// The routes between two elements.
const (
	Inner Ways = 1 << iota // up from the lower element to the higher
	Outer                  // up from the higher element, round to the lower
	Whole                  // both at once; a [Demand] never has it
)

// Passes returns the number of sides by which a copy leaves each of its elements.
func (w Ways) Passes() int {
	if w == Whole {
		return 2
	}
	return 1
}

// Count returns the number of routes.
func (w Ways) Count() int { return bits.OnesCount8(uint8(w)) }

// Hops returns the fewest hops of the routes on a ring with so many stops, given those of
// the inner route.
func (w Ways) Hops(inner, stops int) int {
	switch w {
	case Inner:
		return inner
	case Outer:
		return stops - inner
	case Whole:
		return stops
	}
	return min(inner, stops-inner)
}

// Sides returns the number of sides on which a group offers an element all its slots.
func Sides(routed bool) int {
	if routed {
		return 2
	}
	return 1
}

// WaysOf returns the routes of a set.
func WaysOf(s *ringmodel.Set) Ways {
	var w Ways
	for _, r := range s.Routes {
		switch low, high := s.Elements[0], s.Elements[1]; {
		case r.Start == low && r.Length == high-low:
			w |= Inner
		case r.Start == high:
			w |= Outer
		default:
			w |= Whole
		}
	}
	return w
}

// New returns the relaxation of an instance.
func New(in *ringmodel.Instance) *Problem {
	unit := commonUnit(in)
	p := &Problem{
		Features: in.Features(), G: in.G / unit, Unit: unit, MaxGroups: in.MaxGroups, Routed: in.Routed(),
		Demands: merge(in.Sets, unit),
	}
	if in.Restricted {
		if fewest, exact := in.FewestGroups(); exact {
			p.MaxGroups = min(fewest, cmp.Or(p.MaxGroups, fewest))
		}
	}
	p.Sized = in.Block > 0 || slices.ContainsFunc(in.Sets, func(s ringmodel.Set) bool { return s.Size != unit })
	index := make([]int, in.Universe)
	for e, least := range nodeCount(in, nil) {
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
	p.addHubs(in)
	p.countNeighbours()
	p.addExisting(in)
	return p
}

// addHubs marks the hubs. Those at which nothing may be switched are no feature.
func (p *Problem) addHubs(in *ringmodel.Instance) {
	p.MaxSwitched = p.Load
	if in.MaxSwitched != nil {
		p.MaxSwitched = min(p.Load, *in.MaxSwitched/p.Unit)
	}
	if len(in.Hubs) == 0 || p.MaxSwitched == 0 {
		p.Features &^= ringmodel.FeatureHubs
		return
	}
	p.Hub = make([]bool, p.N)
	for e, name := range p.Names {
		_, p.Hub[e] = slices.BinarySearch(in.Hubs, name)
	}
}

// addExisting raises the node count to the groups that keep each element, and
// those that its other copies fill besides.
func (p *Problem) addExisting(in *ringmodel.Instance) {
	if in.Existing == nil {
		return
	}
	p.Existing = NewExisting(in)
	least := slices.Clone(p.Existing.Keeping)
	p.Idle = p.Existing.Kept
	for _, name := range p.Names {
		p.Idle -= least[name]
	}
	if in.Existing.MaxMoves == 0 || p.Features&(ringmodel.FeatureFixed|ringmodel.FeatureQuotas) != 0 {
		p.Growth = newGrowth(in, p.Existing)
	}
	for e := 0; p.Growth != nil && e < p.Growth.N; e++ {
		least[p.Growth.Names[e]] += p.Growth.Least[e]
	}
	for e, name := range p.Names {
		p.Least[e] = max(p.Least[e], least[name])
	}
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
		ways := WaysOf(s)
		d.Load += s.Count * (s.Size / unit) * ways.Passes()
		if ways == Whole {
			ways = Inner | Outer
		}
		d.Ways |= ways
	}
	return demands
}

// Reach returns the most load that one group carries to one element.
func (p *Problem) Reach() int { return Sides(p.Routed) * p.G }

// FewestGroups returns a number of groups that the problem needs.
func (p *Problem) FewestGroups() int {
	if p.Routed {
		return max(slices.Max(p.Least), arith.CeilDiv(p.cutLoad(), 2*p.G))
	}
	return max(slices.Max(p.Least), arith.CeilDiv(p.Load, p.G))
}
