package bundle

import (
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/internal/mux"
	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/layout"
)

// A Container is one bundle, or several that a virtually concatenated circuit
// ties to one wavelength and route.
type Container struct {
	// Kind has a part for each bundle. Its way is the one that its circuits ask
	// for, or the one that it goes if it is in service.
	layout.Kind
	Live     *layout.Circuit // the container itself, if it is in service
	Circuits []Contained

	free map[mux.Room][]mux.Room // the offsets of its largest free blocks, by their room
}

// A Contained is one circuit in a container.
type Contained struct {
	Demand int
	Rules  layout.Rules
	// Live is the circuit in service, if it is one that stays where it is.
	Live *layout.Circuit
	// Offsets are those of a new circuit's parts, from the start of the container,
	// whose bundles are counted as adjacent.
	Offsets []mux.Room
}

// holds returns how many parts of a room fit the free blocks up to a level.
func (c *Container) holds(room, level mux.Room) int {
	n := 0
	for block := room; block <= level; block = block.Above() {
		n += len(c.free[block]) * int(block/room)
	}
	return n
}

// take returns the offset of a free block of a room, and splits a larger if need be.
func (c *Container) take(room mux.Room) mux.Room {
	if len(c.free[room]) == 0 {
		start := c.take(room.Above())
		for offset := start; offset < start+room.Above(); offset += room {
			c.free[room] = append(c.free[room], offset)
		}
	}
	offset := c.free[room][0]
	c.free[room] = c.free[room][1:]
	return offset
}

// A block is an aligned stretch of a container.
type block struct{ offset, room mux.Room }

// freeAround frees all of a block but for some taken ones, which lie in it.
func (c *Container) freeAround(b block, taken []block) {
	if len(taken) == 0 {
		c.free[b.room] = append(c.free[b.room], b.offset)
		return
	}
	below := taken[0].room
	if below == b.room {
		return
	}
	for below.Above() < b.room {
		below = below.Above()
	}
	for start := b.offset; start < b.offset+b.room; start += below {
		inside := slices.DeleteFunc(slices.Clone(taken), func(t block) bool { return t.offset < start || t.offset >= start+below })
		c.freeAround(block{start, below}, inside)
	}
}

// A Volume is the room of circuits that are to share bundles.
type Volume struct{ ds1, e1, other mux.Room }

// Add counts some circuits with one footprint.
func (v *Volume) Add(f mux.Footprint, circuits int) {
	switch room := mux.Room(circuits) * f.Total(); f.Room {
	case mux.VT15:
		v.ds1 += room
	case mux.VT2:
		v.e1 += room
	default:
		v.other += room
	}
}

// Bundles returns the fewest of a room that could hold the volume.
func (v *Volume) Bundles(room mux.Room) int {
	return int((v.ds1.Ceil(mux.VTGroup) + v.e1.Ceil(mux.VTGroup) + v.other).Ceil(room) / room)
}
