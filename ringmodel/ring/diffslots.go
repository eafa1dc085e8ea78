package ring

import (
	"iter"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// A holding is what one part of a circuit, or of a leg, takes of a wavelength.
type holding struct {
	cell
	ends  [2]int          // of the circuit or the leg, the lower first
	route ringmodel.Route // the whole ring on a UPSR
	owner *move           // nil for a circuit that stays
}

// A cell is an aligned stretch of a wavelength.
type cell struct{ wavelength, offset, room int }

// An occupancy is the holdings on a ring, of which no two clash.
type occupancy struct {
	ring   *Ring
	cells  map[cell][]holding
	rooms  []int // those of any holding so far
	probes int   // cells looked at
}

func newOccupancy(r *Ring) *occupancy { return &occupancy{ring: r, cells: map[cell][]holding{}} }

// legEnds returns the two nodes of one of a circuit's legs, the lower first.
func (c *liveCircuit) legEnds(leg int) [2]int {
	if c.hub < 0 {
		return [2]int{c.low, c.high}
	}
	end := [2]int{c.low, c.high}[leg]
	return [2]int{min(end, c.hub), max(end, c.hub)}
}

// holdingAt returns the holding of a part of a leg of c that runs clockwise from start.
func (r *Ring) holdingAt(c *liveCircuit, leg, wavelength, start, offset int) holding {
	n, ends := len(r.Nodes), c.legEnds(leg)
	route := ringmodel.Route{Length: n}
	if r.Type != UPSR {
		route = arcOf(start, ends[0]+ends[1]-start, n)
	}
	return holding{cell: cell{wavelength, offset, c.room}, ends: ends, route: route}
}

// holdings yields those of a circuit, each with the index of its leg.
func (r *Ring) holdings(c *liveCircuit, owner *move) iter.Seq2[int, holding] {
	return func(yield func(int, holding) bool) {
		for leg, p := range c.legs {
			for _, offset := range p.offsets {
				part := r.holdingAt(c, leg, p.wavelength, p.start, offset)
				part.owner = owner
				if !yield(leg, part) {
					return
				}
			}
		}
	}
}

func (o *occupancy) take(c *liveCircuit, owner *move) {
	if !slices.Contains(o.rooms, c.room) {
		o.rooms = append(o.rooms, c.room)
	}
	for _, part := range o.ring.holdings(c, owner) {
		o.cells[part.cell] = append(o.cells[part.cell], part)
	}
}

func (o *occupancy) release(c *liveCircuit, owner *move) {
	for _, part := range o.ring.holdings(c, owner) {
		o.cells[part.cell] = slices.DeleteFunc(o.cells[part.cell], func(other holding) bool { return other == part })
	}
}

// clashes yields the holdings that could not stand beside a new one.
func (o *occupancy) clashes(part holding) iter.Seq[holding] {
	return func(yield func(holding) bool) {
		reach := o.ring.reach(part.room)
		first := part.offset - part.offset%reach
		for _, room := range o.rooms {
			for offset := first - first%room; offset < first+reach; offset += room {
				o.probes++
				for _, other := range o.cells[cell{part.wavelength, offset, room}] {
					if o.ring.clash(part, other) && !yield(other) {
						return
					}
				}
			}
		}
	}
}

// reach returns the room of the container in which a part limits its neighbours.
func (r *Ring) reach(room int) int {
	switch {
	case r.bundles(room):
		return r.Bundle.room()
	case r.inVTGroup(room):
		return vtGroup
	}
	return room
}

func (r *Ring) inVTGroup(room int) bool {
	return !r.Tributary.IsZero() && (room == vt15 || room == vt2)
}

// clash reports whether two holdings on one wavelength exclude each other on some
// span: in one slot, as E1 and DS1 in one VT group, or in one bundle for two
// pairs of nodes.
func (r *Ring) clash(a, b holding) bool {
	share := func(room int) bool { return a.offset/room == b.offset/room }
	switch {
	case !overlap(a.route, b.route, len(r.Nodes)):
		return false
	case a.offset < b.offset+b.room && b.offset < a.offset+a.room:
		return true
	case r.inVTGroup(a.room) && r.inVTGroup(b.room) && a.room != b.room && share(vtGroup):
		return true
	}
	return r.bundles(a.room) && r.bundles(b.room) && a.ends != b.ends && share(r.Bundle.room())
}
