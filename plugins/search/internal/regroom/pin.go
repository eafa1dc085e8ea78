package regroom

import (
	"cmp"
	"math"
	"slices"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/plugins/search/internal/live"
)

// pins returns the existing copies that the job leaves in their places: those that
// may not move, those with a leg outside the window, and the least promising if that
// leaves too many. Copies are promising if one of their elements is little used,
// since that is the easiest to retire.
func (j *job) pins() map[*live.Copies]bool {
	type candidate struct {
		copies *live.Copies
		use    int
	}
	var loose []candidate
	pins, salt := map[*live.Copies]bool{}, j.Rand.Uint64()
	for _, k := range j.window {
		for _, copies := range j.Whole.CopiesIn(k) {
			closing := false
			for _, place := range copies.Places {
				g := slices.Index(j.window, place.Group)
				closing = closing || g >= len(j.window)-j.closing
				if g < 0 || j.Whole.Pinned(copies.Set) {
					pins[copies] = true
				}
			}
			// Switched copies are met at each of their places, and count at the last.
			if pins[copies] || copies.Places[len(copies.Places)-1].Group != k || closing || j.Whole.Surplus(copies.Set) || j.Heat == 0 {
				continue
			}
			c := candidate{copies, math.MaxInt}
			for _, e := range j.Whole.Sets[copies.Set].Elements {
				noise := anneal.Rand(salt + uint64(k)<<32 + uint64(e))
				c.use = min(c.use, j.Whole.Use(k, e)*(useNoise/2+noise.IntN(useNoise)))
			}
			if !j.Whole.Existing.Retire {
				c.use = j.Rand.IntN(math.MaxInt32)
			}
			loose = append(loose, c)
		}
	}
	slices.SortStableFunc(loose, func(x, y candidate) int { return cmp.Compare(x.use, y.use) })
	most := min(len(loose), max(fewestLoose, loosePerMove*min(j.most.Moves, len(loose))))
	if j.pinAll {
		most = 0
	}
	for _, c := range loose[most:] {
		pins[c.copies] = true
	}
	return pins
}
