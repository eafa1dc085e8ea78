package ring

import "cmp"

// Slots are a planner's unit, and differ from ring to ring. Within this package
// a container has a room, and lies at an offset from the start of the line, both
// in 84ths of an STS-1. On a ring whose rates are unknown, a slot has a room of 1.

// A footprint is how a circuit takes up a line: as so many parts of one room, each
// at an offset that is a multiple of it.
type footprint struct{ room, parts int }

func (s footprint) total() int { return s.room * s.parts }

func (r *Ring) slotRoom() int { return max(r.Tributary.room(), 1) }

// capacity returns the room of a wavelength's working slots.
func (r *Ring) capacity() int { return r.Slots * r.slotRoom() }

// footprintOf returns the footprint of a circuit of a rate, which is one slot for none.
func (r *Ring) footprintOf(rate Rate) footprint {
	return footprint{cmp.Or(rate.room(), r.slotRoom()), max(rate.members, 1)}
}

// sizeOf returns the slots of a footprint. An E1 among DS1s counts as one.
func (r *Ring) sizeOf(s footprint) int { return s.room / r.slotRoom() * s.parts }

// isE1OnDS1 reports whether parts of a room lie three to a VT group of four slots.
func (r *Ring) isE1OnDS1(room int) bool { return room == vt2 && r.Tributary.room() == vt15 }

// isTwoSlotE1 reports whether c is an E1 as the first release planned it among
// DS1s: in two slots, without regard to VT groups.
func (r *Ring) isTwoSlotE1(c *Circuit) bool {
	return c.Size == 2 && c.Rate.members == 0 && r.isE1OnDS1(c.Rate.room()) && r.Hierarchy == "" && c.Address.IsZero()
}

// footprintIn returns the footprint of a circuit that has passed its checks.
func (r *Ring) footprintIn(c *Circuit) footprint {
	if c.Rate.IsZero() || r.isTwoSlotE1(c) {
		return footprint{c.Size * r.slotRoom(), 1}
	}
	return r.footprintOf(c.Rate)
}

// offsetOf returns the offset of a part of the given room that starts at a slot.
// The part can start there only if [Ring.slotAt] gives the slot back.
func (r *Ring) offsetOf(slot, room int) int {
	if r.isE1OnDS1(room) {
		return (slot-1)/4*vtGroup + (slot-1)%4*vt2
	}
	return (slot - 1) * r.slotRoom()
}

// slotAt returns the slot of a part of the given room that lies at an offset.
func (r *Ring) slotAt(offset, room int) int {
	if r.isE1OnDS1(room) {
		return offset/vtGroup*4 + offset%vtGroup/vt2 + 1
	}
	return offset/r.slotRoom() + 1
}

// appendOffsets appends those of each part of a circuit, in the order of its members.
func (r *Ring) appendOffsets(offsets []int, c *Circuit, room int) []int {
	if c.Members.IsZero() {
		return append(offsets, r.offsetOf(c.Slot, room))
	}
	for _, m := range c.Members.List() {
		offsets = append(offsets, r.offsetOf(m.Slot, room))
	}
	return offsets
}

// bundles reports whether the ADMs carry parts of a room only inside containers.
func (r *Ring) bundles(room int) bool { return room < r.Bundle.room() }
