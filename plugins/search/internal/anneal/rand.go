package anneal

import (
	"math"
	"math/bits"
	"sync"
)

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

// Metropolis draws the rise in energy that a move may cause. Drawing it before
// the move is weighed, rather than tossing a coin after, is the same acceptance
// rule and lets a hopeless move be dropped half way.
type Metropolis struct {
	temperature int
	quantiles   *[4096]int32
}

// At returns the rule for a temperature in elements.
func At(temperature float64) Metropolis {
	return Metropolis{int(temperature * Unit * 16), quantiles()}
}

// Rise returns an exponential variate, using the low 12 bits of random.
func (t Metropolis) Rise(random uint64) int {
	return t.temperature * int(t.quantiles[random%4096]) >> 14
}

// quantiles are those of the exponential distribution, in 1024ths. Rounding
// hides the last bits of math.Log, which differ between machines.
var quantiles = sync.OnceValue(func() *[4096]int32 {
	var q [4096]int32
	for i := range q {
		q[i] = int32(math.Round(-1024 * math.Log((float64(i)+0.5)/4096)))
	}
	return &q
})

// Concave fills gains with the energy of one more set on an element that c sets
// of its group already have: a whole Unit for the first, and then about slope
// times ln((c+1)/c). Unlike the true cost, this rewards progress towards
// emptying an element.
func Concave(gains []int32, slope float64) {
	gains[0] = Unit
	for c := 1; c < len(gains); c++ {
		gains[c] = int32(float64(slope*Unit) * 2 / float64(2*c+1))
	}
}
