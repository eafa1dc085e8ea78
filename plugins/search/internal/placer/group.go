package placer

import (
	"math/bits"

	"github.com/ringgroom/ringgroom/plugins/search/internal/room"
)

// A member is the copies of one set that take one route in a group.
type member struct {
	segments     uint64
	set          int32
	size, copies int32
	ends         [2]uint16
}

// A group is the copies of one group of the solution, and the room that they leave.
//
// With routes, the group's own elements cut the ring into segments, of which
// number i starts at its element of rank i. No copy ends within a segment, so
// one word holds any route however large the ring. Without routes there is one
// segment, and room alone is kept.
type group struct {
	members []member
	planes  room.Planes // the free slots of every segment
	summary
}

// A summary is the part of a group that is not a list.
type summary struct {
	room    int32  // the free slots, without routes
	all     uint64 // the segments
	full    uint64 // the segments with no free slot
	earlier uint64 // byte w counts the group's elements below 64w
}

// copyFrom makes the group equal to another, sharing no memory.
func (g *group) copyFrom(other *group) {
	g.members = append(g.members[:0], other.members...)
	g.summary = other.summary
	copy(g.planes, other.planes)
}

// rank returns the number of the group's elements that are below one.
func (g *group) rank(elements *bitset, e uint16) uint {
	w := uint(e) & elementMask / 64
	return uint(uint8(g.earlier>>(8*w))) + uint(bits.OnesCount64(elements[w]&(1<<(e&63)-1)))
}

// between returns the segments from the lower of two elements to the higher.
func (g *group) between(elements *bitset, ends [2]uint16) uint64 {
	return 1<<(g.rank(elements, ends[1])&63) - 1<<(g.rank(elements, ends[0])&63)
}

// split cuts a segment in two at a new element of the given rank.
func (g *group) split(e uint16, rank uint, slots int) {
	g.earlier += 0x0101010101010100 << (e / 64 * 8)
	if g.all == 0 {
		g.all, g.full = 1, 0
		for b := range g.planes {
			g.planes[b] = uint64(slots >> b & 1)
		}
		return
	}
	low, old := uint64(1)<<rank-1, rank-1
	if rank == 0 {
		old = uint(bits.Len64(g.all) - 1)
	}
	widen := func(x uint64) uint64 { return x&low | x&^low<<1 | x>>(old&63)&1<<(rank&63) }
	g.all, g.full = widen(g.all), widen(g.full)
	for b, plane := range g.planes {
		g.planes[b] = widen(plane)
	}
	for i := range g.members {
		g.members[i].segments = widen(g.members[i].segments)
	}
}

// join undoes split, once no member ends at the element.
func (g *group) join(e uint16, rank uint) {
	g.earlier -= 0x0101010101010100 << (e / 64 * 8)
	low := uint64(1)<<rank - 1
	narrow := func(x uint64) uint64 { return x&low | x>>1&^low }
	g.all, g.full = narrow(g.all), narrow(g.full)
	for b, plane := range g.planes {
		g.planes[b] = narrow(plane)
	}
	for i := range g.members {
		g.members[i].segments = narrow(g.members[i].segments)
	}
}

// release adds to the free slots of some segments, or takes from them if the
// number is negative.
func (g *group) release(segments uint64, slots int32) {
	g.room += slots
	g.full = g.all &^ g.planes.Add(segments, int(slots))
}

// short returns the segments that have fewer than so many free slots.
func (g *group) short(slots int32) uint64 {
	if slots == 1 {
		return g.full
	}
	return g.planes.Below(int(slots))
}

// free returns the fewest free slots of any of some segments: at least g if
// there are none.
func (g *group) free(segments uint64) int32 { return int32(g.planes.Least(segments)) }
