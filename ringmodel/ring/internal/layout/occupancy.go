package layout

import (
	"cmp"
	"iter"
	"slices"
	"sort"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/internal/mux"
)

// A Part is what one container of a circuit, or of a leg, takes of the ring. A
// circuit has several only if it is virtually concatenated.
type Part struct {
	Wavelength   int
	Offset, Room mux.Room
	Owner        int // for the caller

	route                ringmodel.Route // the whole ring, unless the circuit is directed
	legEnds, circuitEnds [2]int32
}

// Part returns a part of one leg of c, if that were to run clockwise from a node
// on a wavelength. The caller sets its offset and owner.
func (r *Ring) Part(c *Circuit, leg, wavelength, start int) Part {
	ends := c.LegEnds(leg)
	p := Part{
		Wavelength: wavelength, Room: c.Room, route: ringmodel.Route{Length: r.Nodes},
		legEnds: [2]int32{int32(ends[0]), int32(ends[1])}, circuitEnds: [2]int32{int32(c.Low), int32(c.High)},
	}
	if r.Directed(c) {
		p.route = r.Arc(start, ends[0]+ends[1]-start)
	}
	return p
}

// AppendLeg appends the parts of one leg of c, if that lies at a place.
func (r *Ring) AppendLeg(parts []Part, c *Circuit, leg int, at Place, owner int) []Part {
	p := r.Part(c, leg, at.Wavelength, at.Start)
	for _, offset := range at.Offsets {
		p.Offset, p.Owner = offset, owner
		parts = append(parts, p)
	}
	return parts
}

// AppendParts appends all the parts of a circuit.
func (r *Ring) AppendParts(parts []Part, c *Circuit, owner int) []Part {
	for leg, at := range c.Legs {
		parts = r.AppendLeg(parts, c, leg, at, owner)
	}
	return parts
}

// A Clash is a reason why two parts cannot both stand.
type Clash uint8

// The clashes. Each needs a wavelength and a span in common.
const (
	NoClash              Clash = iota
	SameSlot                   // the two overlap
	MixedVTGroup               // an E1 and a DS1 share a VT group
	BundleOfOtherNodes         // one bundle would be dropped at two pairs of nodes
	BundleSwitchedApart        // a hub would have to open a bundle
	BundleProtectedApart       // one bundle would be both protected and not
)

// Clash returns why two parts cannot both stand, if they cannot.
func (r *Ring) Clash(a, b *Part) Clash {
	share := func(container mux.Room) bool { return a.Offset/container == b.Offset/container }
	switch {
	case a.Wavelength != b.Wavelength || !r.shareSpan(a.route, b.route):
		return NoClash
	case a.Offset < b.Offset+b.Room && b.Offset < a.Offset+a.Room:
		return SameSlot
	case a.Room != b.Room && r.InVTGroup(a.Room) && r.InVTGroup(b.Room) && share(mux.VTGroup):
		return MixedVTGroup
	case !r.Bundles(a.Room) || !r.Bundles(b.Room) || !share(r.Bundle):
		return NoClash
	case a.legEnds != b.legEnds:
		return BundleOfOtherNodes
	case a.circuitEnds != b.circuitEnds:
		return BundleSwitchedApart
	case a.route != b.route:
		return BundleProtectedApart
	}
	return NoClash
}

func (r *Ring) shareSpan(a, b ringmodel.Route) bool {
	apart := b.Start - a.Start
	if apart < 0 {
		apart += r.Nodes
	}
	return apart < a.Length || r.Nodes-apart < b.Length
}

// reach returns the room of the container outside of which a part of a given room
// clashes with nothing.
func (r *Ring) reach(room mux.Room) mux.Room {
	switch {
	case r.Bundles(room):
		return r.Bundle
	case r.InVTGroup(room):
		return mux.VTGroup
	}
	return room
}

// An Occupancy is the parts that are taken on a ring. It answers whether a place
// is free in time that follows the parts nearby, however large the line is.
type Occupancy struct {
	ring *Ring
	// taken has, for each wavelength, a list for each room that its parts have.
	// A list is in the order of the offsets.
	taken map[int][]sameRoom
	spare [][]Part // empty lists
	// Probes counts the searches of a list so far, as a measure of work that is
	// the same on any machine.
	Probes int
}

type sameRoom struct {
	room  mux.Room
	parts []Part
}

// from returns the index of the first part at or after an offset.
func (l *sameRoom) from(offset mux.Room) int {
	return sort.Search(len(l.parts), func(i int) bool { return l.parts[i].Offset >= offset })
}

// NewOccupancy returns one in which some parts are taken. It reorders them.
func NewOccupancy(r *Ring, parts []Part) *Occupancy {
	o := &Occupancy{ring: r, taken: map[int][]sameRoom{}}
	SortParts(parts)
	o.Take(parts...)
	return o
}

// SortParts puts parts in the order in which they are quickest to take.
func SortParts(parts []Part) {
	slices.SortFunc(parts, func(a, b Part) int { return cmp.Or(cmp.Compare(a.Offset, b.Offset), a.Owner-b.Owner) })
}

// Clear frees every place, and keeps the memory for the parts that are taken next.
func (o *Occupancy) Clear() {
	for _, lists := range o.taken {
		for _, l := range lists {
			o.spare = append(o.spare, l.parts[:0])
		}
	}
	clear(o.taken)
}

func (o *Occupancy) listOf(p *Part) *sameRoom {
	lists := o.taken[p.Wavelength]
	i := slices.IndexFunc(lists, func(l sameRoom) bool { return l.room == p.Room })
	if i < 0 {
		i, lists = len(lists), append(lists, sameRoom{room: p.Room})
		o.taken[p.Wavelength] = lists
		if last := len(o.spare) - 1; last >= 0 {
			lists[i].parts, o.spare = o.spare[last], o.spare[:last]
		}
	}
	return &lists[i]
}

// Take adds parts, whether their places are free or not.
func (o *Occupancy) Take(parts ...Part) {
	for _, p := range parts {
		l := o.listOf(&p)
		l.parts = slices.Insert(l.parts, l.from(p.Offset+1), p)
	}
}

// Release removes parts that have been taken.
func (o *Occupancy) Release(parts ...Part) {
	for _, p := range parts {
		l := o.listOf(&p)
		i := l.from(p.Offset)
		i += slices.Index(l.parts[i:], p)
		l.parts = slices.Delete(l.parts, i, i+1)
	}
}

// Clashes yields each taken part that p could not stand beside, with the reason.
// Among parts of one room, the highest and latest come first.
func (o *Occupancy) Clashes(p Part) iter.Seq2[*Part, Clash] {
	return func(yield func(*Part, Clash) bool) {
		reach := o.ring.reach(p.Room)
		first := p.Offset.Floor(reach)
		for _, l := range o.taken[p.Wavelength] {
			o.Probes++
			for i := l.from(first+reach) - 1; i >= 0 && l.parts[i].Offset+l.room > first; i-- {
				if clash := o.ring.Clash(&p, &l.parts[i]); clash != NoClash && !yield(&l.parts[i], clash) {
					return
				}
			}
		}
	}
}

// Free yields each offset at which p could stand, from its own up to the ring's capacity.
func (o *Occupancy) Free(p Part) iter.Seq[mux.Room] {
	return func(yield func(mux.Room) bool) {
	search:
		for ; p.Offset+p.Room <= o.ring.Capacity; p.Offset += p.Room {
			for other := range o.Clashes(p) {
				p.Offset = max(p.Offset, (other.Offset + other.Room - 1).Floor(p.Room)) // no need to try the rest of a larger part
				continue search
			}
			if !yield(p.Offset) {
				return
			}
		}
	}
}
