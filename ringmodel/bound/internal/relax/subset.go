package relax

import "math/bits"

// SubsetBits is the most elements that a [Subset] tells apart.
const SubsetBits = 64

// A Subset has a bit for each of its elements.
type Subset uint64

// Size returns the number of elements.
func (s Subset) Size() int { return bits.OnesCount64(uint64(s)) }

// First returns the lowest element.
func (s Subset) First() int { return bits.TrailingZeros64(uint64(s)) }

// SubsetOf returns the subset of some elements below [SubsetBits].
func SubsetOf(elements []int) Subset {
	var s Subset
	for _, e := range elements {
		s |= 1 << e
	}
	return s
}

// Last returns the highest element.
func (s Subset) Last() int { return bits.Len64(uint64(s)) - 1 }
