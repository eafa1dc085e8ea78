package counting

import (
	"math"
	"math/bits"

	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
	"github.com/ringgroom/ringgroom/ringmodel/internal/arith"
)

// one is a cost of 1. Charges are integers, rounded down to this fraction of it.
const one = 1 << 20

// pairBound is the density argument for uneven demands between two elements.
// It charges a load of x in one group
//
//	ψ(x) = min over k of (k+1)·x/2g + 1/k.
//
// ψ is concave, so the C(k, 2) pairs of a group are charged most when they
// share g evenly, and then exactly k. For the same reason a demand is charged
// least when it fills whole groups, at 2 each, and leaves one remainder.
//
// A remainder may escape ψ: in one of room slots that cost nothing, or as two legs.
// Load to or from a hub is charged 2/g a slot, as in a full group of two. Both ways
// out are relaxed in Lagrangian form, by a cap on the charge for a slot.
func pairBound(p *relax.Problem, room int) int {
	total, escapes := 0, room > 0 || p.Hub != nil
	remainders := map[int]int{} // the number of each
	for _, d := range p.Demands {
		if len(d.Elements) != 2 {
			continue
		}
		total += d.Load / p.G * 2 * one
		switch x := d.Load % p.G; {
		case x == 0:
		case p.Hub != nil && (p.Hub[d.Elements[0]] || p.Hub[d.Elements[1]]):
			total += x * 2 * one / p.G
		case escapes:
			remainders[x]++
		default:
			total += psi(p, x)
		}
	}
	if escapes {
		total += cappedCharge(p, remainders, room)
	}
	return arith.CeilDiv(max(total, 0), one)
}

// psi returns ψ(x) for 0 < x < g.
func psi(p *relax.Problem, x int) int {
	line := func(k int) int {
		k = min(k, max(1, p.Width-1))
		return (k+1)*x*one/(2*p.G) + one/k // k·x is about g at most
	}
	// The least line is next to √(2g/x). Sqrt is exact on every machine.
	k := int(math.Sqrt(float64(2 * p.G / x)))
	return min(line(k), line(k+1))
}

// cappedCharge returns the most, over caps of 2/g a slot or more, that the remainders
// are charged, less what the slots that escape ψ could have saved.
func cappedCharge(p *relax.Problem, remainders map[int]int, room int) int {
	const (
		whole    = 2 * 16 // the rate of a cap is the charge for g slots, in sixteenths
		switched = 2 * whole
		highest  = 64 * whole
	)
	charge := func(slots, rate int) int { return slots/p.G*rate*(one/16) + slots%p.G*rate*(one/16)/p.G }
	best := math.MinInt
	for rate := whole; rate <= highest; rate += 1 << (bits.Len(uint(rate)) - 4) {
		total := -charge(min(room, 2*p.Load), rate) - 1
		if p.Hub != nil && rate > switched {
			total -= charge(p.MaxSwitched, rate-switched) + 1
		}
		for x, n := range remainders {
			total += n * min(psi(p, x), charge(x, rate))
		}
		best = max(best, total)
	}
	return best
}
