package anneal

import "math/bits"

// Rand is a generator of the wyrand family; any value is a seed. Unlike those of
// math/rand it inlines, which matters when a move takes a few nanoseconds.
type Rand uint64

// Uint64 returns 64 random bits.
func (r *Rand) Uint64() uint64 {
	*r += 0xa0761d6478bd642f
	hi, lo := bits.Mul64(uint64(*r), uint64(*r)^0xe7037ed1a0b428db)
	return hi ^ lo
}

// IntN returns a number from 0 to n-1, for n below 2^32.
func (r *Rand) IntN(n int) int { return int(r.Uint64() >> 32 * uint64(n) >> 32) }

// Bit returns the position of one of the set bits of a mask that is not 0.
func (r *Rand) Bit(mask uint64) int {
	for skip := r.IntN(bits.OnesCount64(mask)); skip > 0; skip-- {
		mask &= mask - 1
	}
	return bits.TrailingZeros64(mask)
}

// Shuffled returns the numbers 0 to n-1 in a random order.
func (r *Rand) Shuffled(n int) []int {
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	Shuffle(r, order)
	return order
}

// Shuffle puts a list in a random order.
func Shuffle[T any](r *Rand, list []T) {
	for i := range list {
		j := r.IntN(i + 1)
		list[i], list[j] = list[j], list[i]
	}
}
