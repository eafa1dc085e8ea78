package setcover

import (
	"cmp"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
	"github.com/ringgroom/ringgroom/ringmodel/internal/arith"
)

// A ranking keeps the subsets with the highest ratio of value to size.
type ranking struct {
	keep  int
	floor int // a ratio that must be passed; it rises as the ranking fills
	top   int // no subset on offer has a higher ratio
	found []candidate
	steps int // the work of the sorting so far
}

type candidate struct {
	relax.Subset
	ratio int // the value for each element, rounded up
}

func newRanking(keep, floor int) *ranking {
	floor = max(floor, 1)
	return &ranking{keep: keep, floor: floor, top: floor}
}

func (r *ranking) offer(s relax.Subset, value int) {
	if value <= r.floor*s.Size() {
		return
	}
	ratio := arith.CeilDiv(value, s.Size())
	r.top = max(r.top, ratio)
	r.found = append(r.found, candidate{s, ratio})
	if len(r.found) == 2*r.keep {
		r.floor = r.best()[r.keep-1].ratio
	}
}

// best returns the subsets that are kept, best first.
func (r *ranking) best() []candidate {
	slices.SortFunc(r.found, func(a, b candidate) int {
		if a.ratio != b.ratio {
			return cmp.Compare(b.ratio, a.ratio)
		}
		return cmp.Compare(a.Subset, b.Subset)
	})
	r.steps += 100 * len(r.found)
	r.found = r.found[:min(r.keep, len(r.found))]
	return r.found
}
