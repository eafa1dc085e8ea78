// Package pairindex stands in for a map whose keys are a pair of nodes and more.
// With two million demands, such a wide key for each costs seconds.
package pairindex

// An Index numbers things by their two nodes and their kind, from 0 in the
// order in which they are first met.
type Index[Kind comparable] struct {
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

// New returns an index for a ring of so many nodes, and about so many things.
func New[Kind comparable](nodes, expected int) *Index[Kind] {
	x := &Index[Kind]{kinds: map[Kind]uint32{}, others: map[uint64]int32{}}
	if 32*expected > nodes*nodes {
		x.matrix, x.nodes = make([]int32, nodes*nodes), nodes
	}
	return x
}

// Number returns the number of a thing. Its nodes must be below 65,536.
func (x *Index[Kind]) Number(a, b int, kind Kind) int {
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

// LastKind returns the number of the kind that was last asked for.
func (x *Index[Kind]) LastKind() int { return int(x.lastKind) }

// Kinds returns each kind at its number.
func (x *Index[Kind]) Kinds() []Kind {
	kinds := make([]Kind, len(x.kinds))
	for kind, number := range x.kinds {
		kinds[number] = kind
	}
	return kinds
}
