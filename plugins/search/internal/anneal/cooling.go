package anneal

import (
	"math"
	"sync"
)

const (
	// Unit is the energy of one element in one group.
	Unit = 1 << 10
	// FineUnit takes its place in an engine that puts a price on single slots, of
	// which one may be worth a thousandth of a Unit.
	FineUnit = Unit << 10
)

// A Cooling is the course of a job for an engine that lets copies go without room,
// for a penalty.
type Cooling struct {
	Hot, Cold float64 // in elements
	// The penalty for a slot without room, as a multiple of the start's cost per
	// slot. It falls, to let the cost go below what is feasible, and from the
	// stage Quench on it rises to bring the last copies back in.
	Early, Middle, Late, Quench float64
}

// At returns the heat and the penalty at a stage, and the part of the quench that
// is done, which is negative before it begins.
func (c Cooling) At(stage float64) (heat Metropolis, penalty, quenched float64) {
	quenched = (stage - c.Quench) / (1 - c.Quench)
	return At(Between(c.Hot, c.Cold, stage)), Between(Between(c.Early, c.Middle, stage/c.Quench), c.Late, quenched), quenched
}

// Between returns the value that lies the given part of the way from a to b,
// and no further than either.
func Between(a, b, part float64) float64 {
	a, b = float64(a), float64(b) // so that no product of the caller is fused into these sums
	return a + float64((b-a)*min(1, max(0, part)))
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

// FineRise is Rise for an engine that counts in FineUnits.
func (t Metropolis) FineRise(random uint64) int { return t.Rise(random) * (FineUnit / Unit) }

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
