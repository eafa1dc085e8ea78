// Package layout says where circuits lie on a ring, and which places are free.
//
// It is the form in which package ring hands circuits to the packages below it.
// Names have been resolved: a node is its position clockwise, from 0, and a slot
// or an address is an offset on the line.
package layout

import (
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/internal/mux"
)

// A Ring is the settings that decide where a circuit can lie.
type Ring struct {
	mux.Grid
	Nodes int
	// Routed is true on a BLSR: see [Ring.Directed].
	Routed   bool
	Capacity mux.Room // the working capacity of a wavelength
	Bundle   mux.Room // the smallest container that the ADMs switch, or 0 for any
}

// Bundles reports whether the ADMs carry parts of a room only inside containers.
func (r *Ring) Bundles(room mux.Room) bool { return room < r.Bundle }

// Directed reports whether a circuit takes its slot only on the spans that it crosses.
// Otherwise it takes it all round the ring.
func (r *Ring) Directed(c *Circuit) bool { return c.Unprotected || r.Routed && c.Drops == "" }

// Arc returns the route from one node clockwise to another.
func (r *Ring) Arc(from, to int) ringmodel.Route {
	return ringmodel.Route{Start: from, Length: (to - from + r.Nodes) % r.Nodes}
}

// A Way is a direction round the ring.
type Way uint8

// The ways. Either is that of a demand which leaves the choice open, of a
// circuit that is not directed, and of a switched circuit whose legs follow neither route.
const (
	Either Way = iota
	Clockwise
	Counterclockwise
)

// Reversed returns the same way as it is seen from a circuit's other end.
func (w Way) Reversed() Way { return [...]Way{Either, Counterclockwise, Clockwise}[w] }

// A Kind is what circuits must share to be alike to an algorithm.
type Kind struct {
	Low, High int // the ends, with Low < High
	mux.Footprint
	Way         Way  // from Low
	Unprotected bool // only ever on a UPSR
}

// Kind returns that of a circuit which goes a way from one node to another.
func (r *Ring) Kind(from, to int, f mux.Footprint, way Way, unprotected bool) Kind {
	if !r.Routed && !unprotected {
		way = Either
	}
	if from > to {
		from, to, way = to, from, way.Reversed()
	}
	return Kind{from, to, f, way, unprotected && !r.Routed}
}

// A Label is how the user wrote a circuit or a demand down.
type Label struct {
	ID    string
	Rate  mux.Rate
	From  int    // the end that comes first
	Notes string // in any form that is equal for equal notes
	Rules
	// Protected says that a demand asks for that, and does not leave it to a live circuit.
	Protected bool
}

// NoHub is the hub of a circuit that is not switched.
const NoHub = -1

// A Circuit is a whole circuit in its place.
type Circuit struct {
	Kind
	Label
	// Legs has the place of the whole circuit or, if it is switched at Hub, those
	// of its leg at Low and its leg at High.
	Legs []Place
	Hub  int
	// Obstacle says why the circuit cannot stay there on the ring that is planned.
	Obstacle Obstacle
	// Index is the circuit's position in the list that it was resolved into.
	Index int
}

// An Obstacle is a reason why a live circuit cannot stay in its place.
type Obstacle uint8

// The obstacles.
const (
	NoObstacle      Obstacle = iota
	BeyondCapacity           // the working capacity has been cut
	HubGone                  // it is switched at a node that is no longer a hub
	MixedGroup               // it is an E1 in a VT group with a DS1, as the first release allowed
	DropGone                 // it is dropped at a node that is leaving the ring
	OtherProtection          // its demand asks for another protection
	OtherDrops               // its demand asks for other drops
)

// LegEnds returns the two nodes of one of the circuit's legs, the lower first.
func (c *Circuit) LegEnds(leg int) [2]int {
	if c.Hub == NoHub {
		return [2]int{c.Low, c.High}
	}
	end := [2]int{c.Low, c.High}[leg]
	return [2]int{min(end, c.Hub), max(end, c.Hub)}
}

// LiesAs reports whether two circuits with the same ends have the same place.
func (c *Circuit) LiesAs(other *Circuit) bool {
	return c.runsAs(other) && slices.EqualFunc(c.Legs, other.Legs, Place.Equal)
}

// SharesLeg reports whether two circuits with the same ends have one leg in the same place.
func (c *Circuit) SharesLeg(other *Circuit, leg int) bool {
	return c.runsAs(other) && c.Legs[leg].Equal(other.Legs[leg])
}

func (c *Circuit) runsAs(other *Circuit) bool {
	return c.Hub == other.Hub && c.Unprotected == other.Unprotected && c.Drops == other.Drops
}

// A Place is where a whole circuit or a leg lies.
type Place struct {
	Wavelength int        // its number
	Start      int        // the end from which it runs clockwise; 0 unless it is directed
	Offsets    []mux.Room // of its parts, in the order of its members
}

// Equal reports whether two places are the same, in whatever order their parts are.
func (p Place) Equal(q Place) bool {
	return p.Wavelength == q.Wavelength && p.Start == q.Start && (slices.Equal(p.Offsets, q.Offsets) ||
		slices.Equal(slices.Sorted(slices.Values(p.Offsets)), slices.Sorted(slices.Values(q.Offsets))))
}

// A Key stands for a place in a map. No two circuits of a sound ring have the same.
type Key struct {
	Wavelength, Start int
	Offset            mux.Room // of the lowest part
}

// Key returns the place's key.
func (p Place) Key() Key { return Key{p.Wavelength, p.Start, slices.Min(p.Offsets)} }

// ContainerOf returns the key of the bundle that holds one part of a place.
func (r *Ring) ContainerOf(p Place, part int) Key {
	return Key{p.Wavelength, p.Start, p.Offsets[part].Floor(r.Bundle)}
}
