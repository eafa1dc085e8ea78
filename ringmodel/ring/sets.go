package ring

import "github.com/ringgroom/ringgroom/ringmodel"

// The types in this file keep the largest rings quick. With two million demands,
// an allocation or a wide map key for each costs seconds.

// A setMaker makes the sets of a ring, and allocates for many at a time.
type setMaker struct {
	ring     *Ring
	chunk    int // sets
	elements []int
	routes   []ringmodel.Route
}

func (r *Ring) newSetMaker(expected int) *setMaker {
	return &setMaker{ring: r, chunk: min(expected+1, 4096)}
}

// setOf returns a set without copies, whose size is a room.
func (m *setMaker) setOf(key setKey) ringmodel.Set {
	set := ringmodel.Set{Elements: append(carve(&m.elements, m.chunk), key.low, key.high), Size: key.total()}
	if key.parts > 1 {
		set.Parts = key.parts
	}
	if m.ring.Type == UPSR {
		return set
	}
	set.Routes = carve(&m.routes, m.chunk)
	if key.direction != Counterclockwise {
		set.Routes = append(set.Routes, arcOf(key.low, key.high, len(m.ring.Nodes)))
	}
	if key.direction != Clockwise {
		set.Routes = append(set.Routes, arcOf(key.high, key.low, len(m.ring.Nodes)))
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

// A pairIndex numbers things by their two nodes and their kind, from 0 in the
// order in which they are first met.
type pairIndex[Kind comparable] struct {
	kinds    map[Kind]uint32
	last     Kind // most things are of the same kind as the one before
	lastKind uint32
	numbers  map[uint64]int32
}

func newPairIndex[Kind comparable](expected int) *pairIndex[Kind] {
	var none Kind
	return &pairIndex[Kind]{kinds: map[Kind]uint32{none: 0}, numbers: make(map[uint64]int32, expected)}
}

// number takes nodes below 65,536.
func (x *pairIndex[Kind]) number(a, b int, kind Kind) int {
	if kind != x.last {
		id, known := x.kinds[kind]
		if !known {
			id = uint32(len(x.kinds))
			x.kinds[kind] = id
		}
		x.last, x.lastKind = kind, id
	}
	key := uint64(x.lastKind)<<32 | uint64(a)<<16 | uint64(b)
	n, known := x.numbers[key]
	if !known {
		n = int32(len(x.numbers))
		x.numbers[key] = n
	}
	return int(n)
}
