package regroom

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/plugins/search/internal/frame"
)

// A colourer gives slots to the members of a group. With routes that is to extend
// a colouring of circular arcs, which is NP-hard, so it tries a few greedy ones.
type colourer struct {
	frame       *frame.Frame          // nil unless the instance is slotted
	pinnedSlots [width]frame.Snapshot // of the pinned members
	anyPinned   bool
	// strict is whether copies are assigned only where they get slots, rather
	// than wherever the loads allow.
	strict bool
	cache  []uint64 // shape keys, each with its lowest bit set if the members fit

	placements    [width][]placement // the last that each group was given
	placementKeys [width]uint64      // its key at the time
	order         []ranked
}

// A placement is copies of an arc with the first slots of their parts.
type placement struct {
	arc, copies int32
	starts      []int
}

// A ranked is a free arc with its turn in a colouring.
type ranked struct {
	turn int64
	arc  int32
}

// fits reports whether slots can be found for a group's members.
func (a *annealer) fits(k int) bool {
	a.work += 8
	if entry := a.cache[a.shapeKey[k]>>1%cacheSize]; entry>>1 == a.shapeKey[k]>>1 && entry != 0 {
		return entry&1 != 0
	}
	fits := a.colourWithin(k, quickAttempts, nil)
	a.remember(k, fits)
	return fits
}

// remember caches whether a group's members get slots.
func (a *annealer) remember(k int, fits bool) {
	entry := a.shapeKey[k] &^ 1
	if fits {
		entry++
	}
	a.cache[entry>>1%cacheSize] = entry
}

// allFit reports whether slots can be found in each of some groups.
func (a *annealer) allFit(groups uint64) bool {
	for ; groups != 0; groups &= groups - 1 {
		if !a.fits(lowest(groups)) {
			return false
		}
	}
	return true
}

// placeAll brings the placements of every group up to date, and reports whether it could.
func (a *annealer) placeAll() bool {
	for k := range a.groups {
		if a.placementKeys[k] == a.key[k] {
			continue
		}
		var placements []placement
		if a.frame == nil {
			for _, arc := range a.members[k] {
				placements = append(placements, placement{arc: arc, copies: a.cell(arc, k).copies})
			}
		} else if !a.colourWithin(k, patientAttempts, &placements) {
			a.remember(k, false)
			a.sawUncoloured = true
			return false
		}
		a.placements[k], a.placementKeys[k] = placements, a.key[k]
		a.work += 60 * len(placements)
	}
	return true
}

// dropUnplaceable unassigns copies, free ones first, until every group has slots for the rest.
func (a *annealer) dropUnplaceable() {
	free := func(arc int32) bool { return a.arcs[arc].free() }
	for k := range a.groups {
		for len(a.members[k]) > 0 && !a.fits(k) {
			if arc := a.members[k][a.rand.IntN(len(a.members[k]))]; free(arc) || !slices.ContainsFunc(a.members[k], free) {
				a.put(arc, k, -1)
			}
		}
	}
	a.commit()
}

// colourWithin reports whether any of some attempts finds slots for a group's
// members. If so it stores their placements, unless given nil.
func (a *annealer) colourWithin(k, attempts int, placements *[]placement) bool {
	if !a.routed && len(a.oldPlaces) == 0 {
		attempts = 1 // they would all be alike
	}
	for attempt := range attempts {
		if placements != nil {
			*placements = nil
		}
		if a.colour(k, attempt, placements) {
			return true
		}
	}
	return false
}

// colour places the copies in their old places, and then the others by best fit.
func (a *annealer) colour(k, attempt int, placements *[]placement) bool {
	a.frame.Reset(a.segments(k), a.pinnedSlots[k])
	a.work += 60 + 20*len(a.members[k]) + bits.OnesCount64(a.segments(k))*(6+a.frame.Words())
	for _, arc := range a.members[k] {
		if !a.arcs[arc].free() {
			s := a.placeUnmoved(arc, attempt > 0)
			if placements != nil {
				*placements = append(*placements, s)
			}
		}
	}
	for _, r := range a.rank(k, attempt) {
		c, copies := a.classOf(r.arc), a.cell(r.arc, k).copies
		a.work += 110 + a.frame.Words()*(10+6*bits.Len(uint(c.part)))
		if a.frame.Place(a.arcs[r.arc].spans, c.part, c.parts, int(copies)) < int(copies) {
			return false
		}
		if placements != nil {
			*placements = append(*placements, placement{r.arc, copies, a.frame.Placed()})
		}
	}
	return true
}

// placeUnmoved takes the slots of the copies in an old place. If it is not full they
// have its first ones, or for variety any run of them.
func (a *annealer) placeUnmoved(arc int32, variety bool) placement {
	p, c := &a.oldPlaces[a.arcs[arc].oldPlace], a.classOf(arc)
	s := placement{arc, a.occupancy(p), p.Starts}
	if variety && p.path < 0 {
		s.starts = s.starts[a.rand.IntN(int(p.capacity-s.copies)+1)*c.parts:]
	}
	s.starts = s.starts[:int(s.copies)*c.parts]
	for _, start := range s.starts {
		a.frame.Take(a.arcs[arc].spans, c.part, start, c.part)
	}
	a.work += 10 + 12*len(s.starts)
	return s
}

// rank returns a group's free arcs in the order in which to colour them: larger
// parts first, and then by turns the longest first, or as a sweep from some
// element meets them.
func (a *annealer) rank(k, attempt int) []ranked {
	a.order = a.order[:0]
	segments, noise := a.segments(k), a.rand.Uint64()
	from := 0
	if segments != 0 {
		from = a.rand.Bit(segments)
	}
	sweep := attempt%2 == min(1, len(a.pinned[k])+len(a.oldPlaces)) // first, unless slots are taken already
	for _, arc := range a.members[k] {
		if !a.arcs[arc].free() {
			continue
		}
		spans, all := bits.RotateLeft64(a.arcs[arc].spans&segments, -from), bits.RotateLeft64(segments, -from)
		turn := width - bits.OnesCount64(spans)
		if sweep {
			turn = bits.TrailingZeros64(spans) + 1
			if spans&1 != 0 && bits.Len64(spans) == bits.Len64(all) {
				turn = 0 // it crosses the start of the sweep
			}
		}
		tie := anneal.Rand(a.arcs[arc].shapeKey + noise)
		part := a.classOf(arc).part
		a.order = append(a.order, ranked{-int64(part)<<32 + int64(turn)<<16 + int64(tie.IntN(1<<16)), arc})
	}
	slices.SortFunc(a.order, func(x, y ranked) int { return cmp.Or(cmp.Compare(x.turn, y.turn), cmp.Compare(x.arc, y.arc)) })
	return a.order
}
