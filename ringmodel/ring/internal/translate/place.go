package translate

import (
	"iter"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/internal/align"
	"github.com/ringgroom/ringgroom/ringmodel/internal/mux"
	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/layout"
	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/match"
)

// A Wavelength is one group of a solution, in the ring's terms.
type Wavelength struct {
	Number int
	ADMs   []int // the nodes at which its circuits end, ascending
	Legs   []Leg
}

// A Leg is one circuit of a demand in its place, or half of one that is switched.
type Leg struct {
	Demand        int
	*layout.Rules // the demand's, and those that it keeps of a live circuit
	Unprotected   bool
	layout.Place
	// Switched is 0 for a whole circuit, and otherwise a number that only its two
	// legs share. This one then runs between Hub and the circuit's end End.
	Switched, Hub, End int
}

// Wavelengths yields those of a verified solution, in the order of its groups.
// The legs of one are valid only until the next.
//
// A live circuit that the solution leaves in place keeps it. The other copies of a
// set go to its demands in the traffic's order. A circuit is turned the short way
// round where that way is free.
func (t *Translation) Wavelengths(groups []ringmodel.Group) iter.Seq[Wavelength] {
	return func(yield func(Wavelength) bool) {
		groups := align.Groups(t.Instance, groups)
		numbers, live := t.numberGroups(len(groups))
		onLive := make([][]placedCopy, live)
		for k := range onLive {
			onLive[k] = t.copiesOf(nil, numbers[k], groups[k])
		}
		a := t.newAssigner(onLive)
		var copies []placedCopy
		var legs []Leg
		for k, group := range groups {
			if k < live {
				copies = onLive[k]
			} else {
				copies = t.copiesOf(copies[:0], numbers[k], group)
			}
			legs = legs[:0]
			for i := range copies {
				legs = a.appendLegs(legs, &copies[i])
			}
			if !yield(Wavelength{numbers[k], t.Instance.Union(group), legs}) {
				return
			}
		}
	}
}

// numberGroups returns the number of each group's wavelength, and how many are
// live. Those come first and keep their numbers. New ones take the lowest that are free.
func (t *Translation) numberGroups(groups int) (numbers []int, live int) {
	if t.problem.Live != nil {
		numbers = slices.Clone(t.problem.Live.Wavelengths)
	}
	live = len(numbers)
	for number := 1; len(numbers) < groups; number++ {
		if _, taken := slices.BinarySearch(numbers[:live], number); !taken {
			numbers = append(numbers, number)
		}
	}
	return numbers, live
}

// A copyKind is a set, or one leg of the set's switched copies.
type copyKind struct {
	set int
	leg ringmodel.Leg
}

// A placedCopy is one copy of a set in its place, or one leg of a copy.
type placedCopy struct {
	copyKind
	layout.Place
	long bool // whether it goes the long way round, though it may go the other
}

// copiesOf appends each copy of a group whose members have their slots.
func (t *Translation) copiesOf(copies []placedCopy, wavelength int, group ringmodel.Group) []placedCopy {
	unit := t.problem.Unit
	offsets := make([]mux.Room, 0, len(group))
	for _, m := range group {
		set := t.Instance.SetOf(m)
		c := placedCopy{copyKind: copyKind{m.Set, m.Leg}, Place: layout.Place{Wavelength: wavelength}}
		if routes := set.Routes; len(routes) > 0 {
			c.Start, c.long = routes[m.Route].Start, len(routes) == 2 && routes[m.Route].Length > routes[1-m.Route].Length
		}
		for i := range m.Count {
			first := len(offsets)
			for _, slot := range m.Scatter.All() {
				offsets = append(offsets, unit.offset(slot))
			}
			for part := 0; m.Scatter.IsZero() && part < set.Size; part += set.PartSize() {
				offsets = append(offsets, unit.offset(m.Slot+i*set.Size+part))
			}
			c.Offsets = slices.Clip(offsets[first:])
			copies = append(copies, c)
		}
	}
	return t.turnShortWay(copies)
}

// An assigner decides which demand each copy of a solution serves.
type assigner struct {
	*Translation
	staying []assignment // for each live circuit; its live is nil unless it stays
	// open has, for each set, the wanted circuits that are no live ones staying in
	// place. Of the first, so many as taken says have their copies already.
	open   [][]match.Wanted
	taken  []int
	likeOf []*match.Like // for each set, some of its circuits, which have the rules of all
	// halves has the switched copies of which one leg has been seen, under the leg
	// that they wait for.
	halves   map[copyKind][]assignment
	switched int // the last number given to a switched circuit
}

// An assignment is what one copy stands for.
type assignment struct {
	demand   int
	live     *layout.Circuit // if it stays
	switched int             // the number of its first circuit, if it is switched
}

// newAssigner gives each live circuit that stays a demand, given the copies on
// the live wavelengths.
func (t *Translation) newAssigner(onLive [][]placedCopy) *assigner {
	sets, live := len(t.Instance.Sets), t.live.circuits
	a := &assigner{
		Translation: t, staying: make([]assignment, len(live)),
		open: make([][]match.Wanted, sets), taken: make([]int, sets), likeOf: make([]*match.Like, sets),
		halves: map[copyKind][]assignment{},
	}
	legsInPlace := make([]int, len(live))
	for _, copies := range onLive {
		for i := range copies {
			if number := t.live.find(&copies[i]); number != notLive {
				legsInPlace[number]++
			}
		}
	}
	first := 0 // the number of the first live circuit of l
	for i := range t.likes {
		l := &t.likes[i]
		var numbers, demands []int
		var staying []*layout.Circuit
		for k, c := range l.Live {
			if legsInPlace[first+k] == len(c.Legs) {
				numbers, staying = append(numbers, first+k), append(staying, c)
			}
		}
		first += len(l.Live)
		open := slices.Clip(l.Wanted)
		if len(staying) > 0 {
			demands, open = match.Keep(staying, open, t.problem.Labels)
		}
		for k, number := range numbers {
			a.staying[number] = assignment{demand: demands[k], live: staying[k]}
		}
		if set := t.setOf[i]; a.open[set] == nil {
			a.open[set], a.likeOf[set] = open, l
		} else {
			a.open[set] = append(a.open[set], open...)
		}
	}
	return a
}

// assign returns what a copy stands for. It must see each copy just once.
func (a *assigner) assign(c *placedCopy) assignment {
	isLeg := c.leg.End != 0
	if number := a.live.find(c); number != notLive && a.staying[number].live != nil {
		stays := &a.staying[number]
		if isLeg && stays.switched == 0 {
			a.numberSwitched(stays)
		}
		return *stays
	}
	if waiting := a.halves[c.copyKind]; len(waiting) > 0 {
		a.halves[c.copyKind] = waiting[1:]
		return waiting[0]
	}

	wanted := a.open[c.set][0]
	if a.taken[c.set]++; a.taken[c.set] == wanted.Count {
		a.open[c.set], a.taken[c.set] = a.open[c.set][1:], 0
	}
	next := assignment{demand: wanted.Demand}
	if isLeg {
		a.numberSwitched(&next)
		other := copyKind{c.set, ringmodel.Leg{Hub: c.leg.Hub, End: 3 - c.leg.End}}
		a.halves[other] = append(a.halves[other], next)
	}
	return next
}

// numberSwitched reserves a number for each circuit of a switched copy.
func (a *assigner) numberSwitched(s *assignment) {
	s.switched = a.switched + 1
	if k := s.demand - a.problem.Demands; k >= 0 {
		a.switched += len(a.containers[k].Circuits)
	} else {
		a.switched++
	}
}

// appendLegs appends the circuit that a copy is, or those that it contains.
func (a *assigner) appendLegs(legs []Leg, c *placedCopy) []Leg {
	assigned, like := a.assign(c), a.likeOf[c.set]
	if assigned.demand == noDemand {
		return legs
	}
	add := func(demand, nth int, rules *layout.Rules, live *layout.Circuit, offsets []mux.Room) {
		leg := Leg{Demand: demand, Rules: rules, Unprotected: like.Unprotected && like.Drops == "", Place: c.Place}
		if leg.Offsets = offsets; live != nil { // which keeps the order of its members too
			leg.Offsets = live.Legs[max(c.leg.End-1, 0)].Offsets
		}
		if c.leg.End != 0 {
			leg.Switched, leg.Hub, leg.End = assigned.switched+nth, c.leg.Hub, a.Instance.Sets[c.set].Elements[c.leg.End-1]
		}
		legs = append(legs, leg)
	}
	k := assigned.demand - a.problem.Demands
	if k < 0 {
		add(assigned.demand, 0, &like.Rules, assigned.live, c.Offsets)
		return legs
	}
	bundle := a.problem.Ring.Bundle
	for nth, inside := range a.containers[k].Circuits {
		offsets := make([]mux.Room, len(inside.Offsets))
		for i, within := range inside.Offsets {
			offsets[i] = c.Offsets[within/bundle] + within%bundle
		}
		add(inside.Demand, nth, &a.containers[k].Circuits[nth].Rules, inside.Live, offsets)
	}
	return legs
}
