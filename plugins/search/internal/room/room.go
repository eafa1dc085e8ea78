// Package room counts the free slots on each of 64 spans of a group.
package room

import "math/bits"

// Planes holds a number for every span, bit-sliced: bit i of Planes[b] is bit b of
// span i's number. So an operation on a route, given as the mask of its spans, takes
// one step for each bit of the numbers, whatever the route's length.
type Planes []uint64

// New returns planes that are all 0, for numbers up to most.
func New(most int) Planes { return make(Planes, bits.Len(uint(most))) }

// Add adds to the numbers of some spans, or takes from them if slots is negative.
// It returns all the spans whose number is not 0.
func (p Planes) Add(spans uint64, slots int) (nonzero uint64) {
	var carry uint64
	for b, x := range p {
		y := spans & -uint64(slots&1)
		sum := x ^ y ^ carry
		p[b], carry = sum, x&y|carry&(x^y)
		nonzero |= sum
		slots >>= 1
	}
	return nonzero
}

// Below returns the spans whose number is less than so many slots.
func (p Planes) Below(slots int) (spans uint64) {
	for _, x := range p {
		y := -uint64(slots & 1)
		spans = y&^x | spans&(y|^x) // the borrow of a subtraction
		slots >>= 1
	}
	return spans
}

// Least returns the least number of any of some spans, or all ones if there are none.
func (p Planes) Least(spans uint64) (least int) {
	for b := len(p) - 1; b >= 0; b-- {
		lower := spans &^ p[b]
		none := int64((lower-1)&^lower) >> 63 // all ones if lower is 0, with no branch to mispredict
		spans = lower | spans&uint64(none)
		least = 2*least - int(none)
	}
	return least
}
