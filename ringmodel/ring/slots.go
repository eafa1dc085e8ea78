package ring

import (
	"cmp"

	"github.com/ringgroom/ringgroom/ringmodel/internal/mux"
	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/layout"
)

// A plan counts in the ring's slots, and the packages below count in room on the
// line. This file is the way between the two.

func (r *Ring) grid() mux.Grid { return mux.Grid{Tributary: r.Tributary.mux()} }

// capacity returns the room of a wavelength's working slots.
func (r *Ring) capacity() mux.Room { return r.grid().Room(mux.Slots(r.Slots)) }

// switchedRoom returns the room of MaxSwitched slots, as far as an int holds it.
func (r *Ring) switchedRoom() mux.Room { return r.grid().Room(mux.Slots(min(*r.MaxSwitched, 1<<46))) }

func (r *Ring) layout() layout.Ring {
	return layout.Ring{Grid: r.grid(), Nodes: len(r.Nodes), Routed: r.Type != UPSR, Capacity: r.capacity(), Bundle: r.Bundle.room()}
}

// hierarchy returns the ring's hierarchy, which older plans do not state.
func (r *Ring) hierarchy() mux.Hierarchy {
	return cmp.Or(mux.HierarchyNamed(string(r.Hierarchy)), r.Line.mux().Hierarchy(), r.Tributary.mux().Hierarchy(), mux.SONET)
}

// sizeOf returns the slots of a circuit of a rate. It is 0 if the rate is smaller than a slot.
func (r *Ring) sizeOf(rate Rate) int { return int(r.grid().Size(r.grid().Footprint(rate.mux()))) }

// isTwoSlotE1 reports whether c is an E1 as the first release planned it among
// DS1s: in two slots, without regard to VT groups.
func (r *Ring) isTwoSlotE1(c *Circuit) bool {
	return c.Size == 2 && c.Rate.Members() == 0 && r.grid().IsE1OnDS1(c.Rate.room()) && r.Hierarchy == "" && c.Address.IsZero()
}

// footprintOf returns the footprint of a circuit whose size has been checked.
func (r *Ring) footprintOf(c *Circuit) mux.Footprint {
	if c.Rate.IsZero() || r.isTwoSlotE1(c) {
		return mux.Footprint{Room: r.grid().Room(mux.Slots(c.Size)), Parts: 1}
	}
	return r.grid().Footprint(c.Rate.mux())
}

// appendOffsets appends those of a circuit's parts, in the order of its members.
func (r *Ring) appendOffsets(offsets []mux.Room, c *Circuit, room mux.Room) []mux.Room {
	if c.Members.IsZero() {
		return append(offsets, r.grid().Offset(mux.Slots(c.Slot), room))
	}
	for _, m := range c.Members.List() {
		offsets = append(offsets, r.grid().Offset(mux.Slots(m.Slot), room))
	}
	return offsets
}

// memberAt returns the slot of a part that lies at an offset, and its address if
// the ring's rates are known.
func (r *Ring) memberAt(offset, room mux.Room) Member {
	m := Member{Slot: int(r.grid().Slot(offset, room))}
	if !r.Tributary.IsZero() {
		m.Address = Address(r.hierarchy().Address(offset, room))
	}
	return m
}

// assignment returns a place as a plan states it, for a circuit or leg that starts at a
// node. It is given "" for one that is not directed.
func (r *Ring) assignment(at layout.Place, from string, rate Rate, room mux.Room) Assignment {
	first := r.memberAt(at.Offsets[0], room)
	a := Assignment{Wavelength: at.Wavelength, Slot: first.Slot, Address: first.Address}
	if rate.Members() > 0 {
		members := make([]Member, len(at.Offsets))
		for i, offset := range at.Offsets {
			members[i] = r.memberAt(offset, room)
		}
		a.Members = NewMembers(members...)
	}
	switch {
	case from == "":
	case r.Nodes[at.Start] == from:
		a.Direction = Clockwise
	default:
		a.Direction = Counterclockwise
	}
	return a
}

// Address returns the address of a circuit of the given rate that starts at a
// slot, or none if the ring's rates are unknown. A circuit without a rate is
// one slot, and a virtually concatenated rate stands for one of its members.
func (r *Ring) Address(slot int, rate Rate) Address {
	if slot < 1 {
		return Address{}
	}
	room := max(rate.room(), r.grid().Room(1))
	return r.memberAt(r.grid().Offset(mux.Slots(slot), room), room).Address
}

// AddressOf returns the address of a circuit of a plan, which older plans leave
// to be worked out. Their E1 of two DS1 slots lies in no container, and has none.
func (r *Ring) AddressOf(c *Circuit) Address {
	if !c.Address.IsZero() || r.isTwoSlotE1(c) {
		return c.Address
	}
	return r.Address(c.Slot, c.Rate)
}

// SlotsTaken returns the slots that a circuit of a plan keeps from others. That is
// its size, and one more for each of its E1s that is the last in a VT group: three
// E1s fill the slots of four DS1s.
func (r *Ring) SlotsTaken(c *Circuit) int {
	slots, room := c.Size, r.footprintOf(c).Room
	if r.grid().IsE1OnDS1(room) {
		for _, offset := range r.appendOffsets(nil, c, room) {
			if (offset+room)%mux.VTGroup == 0 {
				slots++
			}
		}
	}
	return slots
}
