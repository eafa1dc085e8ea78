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
	// If many pairs of nodes are expected, the first kind has a matrix, which
	// holds one more than each number.
	matrix []int32
	nodes  int
	others map[uint64]int32
	size   int32
}

func newPairIndex[Kind comparable](nodes, expected int) *pairIndex[Kind] {
	x := &pairIndex[Kind]{kinds: map[Kind]uint32{}, others: map[uint64]int32{}}
	if 32*expected > nodes*nodes {
		x.matrix, x.nodes = make([]int32, nodes*nodes), nodes
	}
	return x
}

// number takes nodes below 65,536.
func (x *pairIndex[Kind]) number(a, b int, kind Kind) int {
	if x.size == 0 || kind != x.last {
		id, known := x.kinds[kind]
		if !known {
			id = uint32(len(x.kinds))
			x.kinds[kind] = id
		}
		x.last, x.lastKind = kind, id
	}
	if x.lastKind == 0 && max(a, b) < x.nodes {
		cell := &x.matrix[a*x.nodes+b]
		if *cell == 0 {
			x.size++
			*cell = x.size
		}
		return int(*cell - 1)
	}
	key := uint64(x.lastKind)<<32 | uint64(a)<<16 | uint64(b)
	n, known := x.others[key]
	if !known {
		n, x.others[key] = x.size, x.size
		x.size++
	}
	return int(n)
}
