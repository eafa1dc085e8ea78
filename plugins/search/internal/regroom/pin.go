package regroom

import (
	"cmp"
	"math"
	"slices"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/plugins/search/internal/live"
)

// A job lets the copies of fewestLoose origins move, or of loosePerMove for each
// move that it may make. More would slow it down for little gain.
const fewestLoose, loosePerMove = 200, 3

// pins returns the origins whose copies a job leaves in their places: those
// that may not move, those with a leg outside the window, and the least promising
// if that leaves too many. The promise of an origin is how little the lightest of
// its elements is used, give or take, since that is the easiest to retire.
func (b *builder) pins() map[*live.Origin]bool {
	type candidate struct {
		origin *live.Origin
		use    int
	}
	var loose []candidate
	pins, salt := map[*live.Origin]bool{}, b.Rand.Uint64()
	for _, k := range b.window {
		for _, origin := range b.Whole.OriginsIn(k) {
			last, closing := 0, false
			for _, site := range origin.Sites {
				g, inside := b.local[site.Group]
				last, closing = site.Group, closing || inside && b.open>>g&1 == 0
				if !inside || b.Whole.Pinned(origin.Set) {
					pins[origin] = true
				}
			}
			if pins[origin] || last != k || closing || b.Whole.Surplus(origin.Set) || b.Heat == 0 {
				continue
			}
			c := candidate{origin, math.MaxInt}
			for _, e := range b.Whole.Sets[origin.Set].Elements {
				noise := anneal.Rand(salt + uint64(k)<<32 + uint64(e))
				c.use = min(c.use, b.Whole.Use(k, e)*(16+noise.IntN(32)))
			}
			if !b.Whole.Existing.Retire {
				c.use = b.Rand.IntN(1 << 16)
			}
			loose = append(loose, c)
		}
	}
	slices.SortStableFunc(loose, func(x, y candidate) int { return cmp.Compare(x.use, y.use) })
	most := max(fewestLoose, loosePerMove*min(b.most.Moves, len(loose)))
	if b.pinAll {
		most = 0
	}
	for _, c := range loose[min(most, len(loose)):] {
		pins[c.origin] = true
	}
	return pins
}
