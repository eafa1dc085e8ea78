package bound

import (
	"cmp"
	"math/bits"
	"slices"
)

// A subset has a bit for each of its elements.
type subset uint64

func (s subset) size() int  { return bits.OnesCount64(uint64(s)) }
func (s subset) first() int { return bits.TrailingZeros64(uint64(s)) }

func subsetOf(elements []int) subset {
	var s subset
	for _, e := range elements {
		s |= 1 << e
	}
	return s
}

// A ranking keeps the subsets that are worth most for each element.
type ranking struct {
	keep  int
	floor int // a rate that must be passed; it rises as the ranking fills
	top   int // no subset on offer has a higher rate
	found []rated
	steps int // of the sorting so far
}

type rated struct {
	subset
	rate int // rounded up
}

func newRanking(keep, floor int) *ranking {
	floor = max(floor, 1)
	return &ranking{keep: keep, floor: floor, top: floor}
}

func (r *ranking) offer(s subset, worth int) {
	if worth <= r.floor*s.size() {
		return
	}
	rate := ceilDiv(worth, s.size())
	r.top = max(r.top, rate)
	if r.found = append(r.found, rated{s, rate}); len(r.found) == 2*r.keep {
		r.floor = r.best()[r.keep-1].rate
	}
}

// best returns the subsets that are kept, richest first.
func (r *ranking) best() []rated {
	slices.SortFunc(r.found, func(a, b rated) int {
		if a.rate != b.rate {
			return cmp.Compare(b.rate, a.rate)
		}
		return cmp.Compare(a.subset, b.subset)
	})
	r.steps += 100 * len(r.found)
	r.found = r.found[:min(r.keep, len(r.found))]
	return r.found
}
