package translate

import (
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/internal/mux"
	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/bundle"
	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/layout"
	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/match"
)

// A Unit is a slot of an instance, which need not be a slot of the ring. Its
// methods are the only way between the instance's numbers and room on the line.
type Unit struct {
	Room    mux.Room
	Bundled bool // whether it is a bundle, with some circuits inside
	block   int  // the slots of a VT group, if the instance has to know
}

// UnitFor returns the largest unit in which some traffic can be stated.
func UnitFor(r *layout.Ring, traffic []match.Like) Unit {
	has := func(test func(mux.Room) bool) bool {
		return slices.ContainsFunc(traffic, func(l match.Like) bool { return test(l.Room) })
	}
	switch {
	case has(r.Bundles):
		return Unit{Room: r.Bundle, Bundled: true}
	case !has(r.IsE1OnDS1):
		return Unit{Room: r.Room(1)}
	case !has(func(room mux.Room) bool { return room == mux.VT15 }):
		return Unit{Room: mux.VT2}
	}
	return Unit{Room: 1, block: int(mux.VTGroup)}
}

// Slots returns the number of whole slots in a room.
func (u Unit) Slots(room mux.Room) int { return int(room / u.Room) }

func (u Unit) roomOf(slots int) mux.Room { return mux.Room(slots) * u.Room }
func (u Unit) offset(slot int) mux.Room  { return u.roomOf(slot - 1) }
func (u Unit) slot(offset mux.Room) int  { return u.Slots(offset) + 1 }

// A setMaker makes the sets of a ring. It allocates for many at a time, since an
// allocation for each of two million would cost seconds.
type setMaker struct {
	ring     *layout.Ring
	unit     Unit
	routed   bool // whether the sets have routes, as they must if any circuit is directed
	chunk    int  // the sets to allocate for at once
	elements []int
	routes   []ringmodel.Route
}

func newSetMaker(r *layout.Ring, unit Unit, routed bool, expected int) *setMaker {
	const maxChunk = 4096
	return &setMaker{ring: r, unit: unit, routed: routed, chunk: min(expected+1, maxChunk)}
}

// setOf returns the set for circuits of a kind, without copies.
func (m *setMaker) setOf(k layout.Kind) ringmodel.Set {
	set := ringmodel.Set{Elements: append(carve(&m.elements, m.chunk), k.Low, k.High), Size: m.unit.Slots(k.Total())}
	if k.Parts > 1 {
		set.Parts = k.Parts
	}
	if !m.routed {
		return set
	}
	set.Routes = carve(&m.routes, m.chunk)
	if !m.ring.Routed && !k.Unprotected {
		set.Routes = append(set.Routes, ringmodel.Route{Length: m.ring.Nodes})
		return set
	}
	if k.Way != layout.Counterclockwise {
		set.Routes = append(set.Routes, m.ring.Arc(k.Low, k.High))
	}
	if k.Way != layout.Clockwise {
		set.Routes = append(set.Routes, m.ring.Arc(k.High, k.Low))
	}
	return set
}

// carve returns an empty slice with room for two from a stock, which it refills
// with room for so many pairs.
func carve[T any](stock *[]T, pairs int) []T {
	if len(*stock) == 0 {
		*stock = make([]T, 2*pairs)
	}
	pair := (*stock)[:0:2]
	*stock = (*stock)[2:]
	return pair
}

// A Load is a number of circuits of one kind.
type Load struct {
	layout.Kind
	Count int
}

// FewestWavelengths returns a number that no plan for some loads can go below. It
// also reports whether some plan on an empty ring is sure to have no more, given
// the limit on a wavelength's nodes.
func FewestWavelengths(r *layout.Ring, maxNodes int, loads []Load) (n int, attainable bool) {
	unit := Unit{Room: 1}
	in := &ringmodel.Instance{Universe: r.Nodes, G: unit.Slots(r.Capacity), Limits: ringmodel.Limits{MaxElements: maxNodes}}
	routed := r.Routed || slices.ContainsFunc(loads, func(l Load) bool { return l.Unprotected })
	if routed {
		in.Sets = make([]ringmodel.Set, 0, len(loads))
	}
	sets := newSetMaker(r, unit, routed, len(loads))
	add := func(l Load) {
		// Without routes only sizes count, so like sizes can make one set.
		if n := len(in.Sets); routed || n == 0 || in.Sets[n-1].Size != unit.Slots(l.Total()) {
			in.Sets = append(in.Sets, sets.setOf(l.Kind))
		}
		in.Sets[len(in.Sets)-1].Count += l.Count
	}
	volumes, divisible := map[layout.Kind]bundle.Volume{}, true
	for _, l := range loads {
		if !r.Bundles(l.Room) {
			add(l)
			continue
		}
		pair := bundle.KindOf(r, l.Kind)
		v := volumes[pair]
		v.Add(l.Footprint, l.Count)
		volumes[pair], divisible = v, divisible && l.Parts == 1
	}
	for pair, v := range volumes { // the order of the sets does not change the result
		add(Load{pair, v.Bundles(r.Bundle)})
	}
	n, exact := in.FewestGroups()
	return n, exact && divisible
}

// FewestWavelengths returns a number that no plan for the traffic can go below.
func (t *Translation) FewestWavelengths() int {
	p := &t.problem
	if p.Unit.Room == p.Ring.Room(1) { // the instance has the traffic's own sizes
		n, _ := t.Instance.FewestGroups()
		return n
	}
	loads := make([]Load, len(p.Traffic))
	for i := range p.Traffic {
		loads[i] = Load{p.Traffic[i].Kind, p.Traffic[i].Count()}
	}
	n, _ := FewestWavelengths(&p.Ring, 0, loads)
	return slices.Max(append(t.Instance.GroupsPerQuota(), n))
}
