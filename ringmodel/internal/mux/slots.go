package mux

import "cmp"

// Slots is a number of a ring's slots, or the number of one slot, from 1. Slots
// are the planner's unit, and their room differs from ring to ring.
type Slots int

// slotsPerVTGroup is the number of DS1 slots in a VT group. E1s take the first three.
const slotsPerVTGroup = Slots(VTGroup / VT15)

// A Footprint is how a circuit takes up a line: as so many parts of one room,
// each at an offset that is a multiple of that room.
type Footprint struct {
	Room  Room
	Parts int
}

// Total returns the room of all the parts.
func (f Footprint) Total() Room { return f.Room * Room(f.Parts) }

// A Grid divides a line into slots.
type Grid struct {
	Tributary Rate // the rate of a slot; none if the ring's rates are unknown
}

// Room returns the room of so many slots.
func (g Grid) Room(n Slots) Room { return Room(n) * max(g.Tributary.Room(), 1) }

// SlotsIn returns the number of whole slots in a room.
func (g Grid) SlotsIn(room Room) Slots { return Slots(room / g.Room(1)) }

// SlotsFor returns the fewest slots that have a room.
func (g Grid) SlotsFor(room Room) Slots { return g.SlotsIn(room + g.Room(1) - 1) }

// Footprint returns that of a circuit of a rate. A circuit without a rate takes one slot.
func (g Grid) Footprint(rate Rate) Footprint {
	return Footprint{cmp.Or(rate.Room(), g.Room(1)), max(rate.members, 1)}
}

// Size returns the slots of a footprint. An E1 among DS1s counts as one.
func (g Grid) Size(f Footprint) Slots { return g.SlotsIn(f.Room) * Slots(f.Parts) }

// IsE1OnDS1 reports whether parts of a room lie three to a VT group of four slots.
func (g Grid) IsE1OnDS1(room Room) bool { return room == VT2 && g.Tributary.Room() == VT15 }

// InVTGroup reports whether parts of a room lie in VT groups.
func (g Grid) InVTGroup(room Room) bool {
	return (room == VT15 || room == VT2) && !g.Tributary.IsZero()
}

// Offset returns where a part of a given room lies if it starts at a slot. The
// part can start there only if [Grid.Slot] gives the slot back.
func (g Grid) Offset(slot Slots, room Room) Room {
	if g.IsE1OnDS1(room) {
		return Room((slot-1)/slotsPerVTGroup)*VTGroup + Room((slot-1)%slotsPerVTGroup)*VT2
	}
	return g.Room(slot - 1)
}

// Slot returns the slot at which a part of a given room starts if it lies at an offset.
func (g Grid) Slot(offset, room Room) Slots {
	if g.IsE1OnDS1(room) {
		return Slots(offset/VTGroup)*slotsPerVTGroup + Slots(offset%VTGroup/VT2) + 1
	}
	return g.SlotsIn(offset) + 1
}

// Convert returns a number of g's slots in those of another grid. Finer slots
// hold all that the number did, and coarser ones no more than it did.
func (g Grid) Convert(n Slots, to Grid) Slots {
	switch {
	case g.Tributary.IsZero() || to.Tributary.IsZero():
		return n
	case to.Room(1) < g.Room(1):
		return to.SlotsFor(g.Room(n))
	}
	return to.SlotsIn(g.Room(n))
}
