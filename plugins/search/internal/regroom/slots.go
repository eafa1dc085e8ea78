package regroom

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/plugins/search/internal/frame"
)

const (
	// cacheSize is the number of answers of [annealer.fits] to remember.
	cacheSize = 1 << 15
	// The number of colourings to try while annealing, and for a result.
	quickAttempts, patientAttempts = 3, 24
)

// A fitter gives slots to the members of a group. With routes that is to extend
// a colouring of circular arcs, which is NP-hard, so it tries a few greedy ones.
type fitter struct {
	frame *frame.Frame          // nil unless the instance is slotted
	bases [width]frame.Snapshot // of the pinned members
	// strict is whether copies are assigned only where they get slots, rather
	// than wherever the loads allow.
	strict bool
	cache  []uint64 // class hashes, each with its lowest bit set if the members fit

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
	if entry := a.cache[a.class[k]>>1%cacheSize]; entry>>1 == a.class[k]>>1 && entry != 0 {
		return entry&1 != 0
	}
	fits := a.colourWithin(k, quickAttempts, nil)
	a.remember(k, fits)
	return fits
}

func (a *annealer) remember(k int, fits bool) {
	entry := a.class[k] &^ 1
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
			a.seen.uncoloured = true
			return false
		}
		a.placements[k], a.placementKeys[k] = placements, a.key[k]
		a.work += 60 * len(placements)
	}
	return true
}

// adoptPlacements takes placements that are known for a group's members.
func (a *annealer) adoptPlacements(k int, placements []placement) {
	a.placements[k], a.placementKeys[k] = placements, a.key[k]
	if a.frame != nil {
		a.remember(k, true)
	}
}

// dropUnplaceable unassigns copies until every group has slots for the rest.
func (a *annealer) dropUnplaceable() {
	for k := range a.groups {
		for len(a.members[k]) > 0 && !a.fits(k) {
			arc := a.members[k][a.rand.IntN(len(a.members[k]))]
			if a.arcs[arc].home < 0 || !slices.ContainsFunc(a.members[k], a.isFree) {
				a.put(arc, k, -1)
			}
		}
	}
	a.commit()
}

func (m *model) isFree(arc int32) bool { return m.arcs[arc].home < 0 }

// colourWithin reports whether any of some attempts finds slots for a group's
// members. If so it stores their placements, unless given nil.
func (a *annealer) colourWithin(k, attempts int, placements *[]placement) bool {
	if !a.routed && len(a.homes) == 0 {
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

// colour places the copies that are at home, and then the others by best fit.
func (a *annealer) colour(k, attempt int, placements *[]placement) bool {
	a.frame.Reset(a.cuts[k], a.bases[k])
	a.work += 60 + 20*len(a.members[k]) + bits.OnesCount64(a.cuts[k])*(6+a.frame.Words())
	for _, arc := range a.members[k] {
		if !a.isFree(arc) {
			s := a.placeAtHome(arc, attempt > 0)
			if placements != nil {
				*placements = append(*placements, s)
			}
		}
	}
	for _, r := range a.rank(k, attempt) {
		l, copies := &a.links[a.arcs[r.arc].link], a.cell(r.arc, k).copies
		a.work += 110 + a.frame.Words()*(10+6*bits.Len(uint(l.part)))
		if a.frame.Place(a.arcs[r.arc].spans, l.part, l.parts, int(copies)) < int(copies) {
			return false
		}
		if placements != nil {
			*placements = append(*placements, placement{r.arc, copies, a.frame.Placed()})
		}
	}
	return true
}

// placeAtHome takes the slots of a home's copies. If it is not full they have its
// first places, or for variety any run of them.
func (a *annealer) placeAtHome(arc int32, variety bool) placement {
	h, l := &a.homes[a.arcs[arc].home], &a.links[a.arcs[arc].link]
	s := placement{arc, a.occupancy(h), h.Starts}
	if variety && h.detour < 0 {
		s.starts = s.starts[a.rand.IntN(int(h.places-s.copies)+1)*l.parts:]
	}
	s.starts = s.starts[:int(s.copies)*l.parts]
	for _, start := range s.starts {
		a.frame.Take(a.arcs[arc].spans, l.part, start, l.part)
	}
	a.work += 10 + 12*len(s.starts)
	return s
}

// rank returns a group's free arcs in the order in which to colour them: larger
// parts first, and then by turns the longest first, or as a sweep from some
// element meets them.
func (a *annealer) rank(k, attempt int) []ranked {
	a.order = a.order[:0]
	cuts, noise := a.cuts[k], a.rand.Uint64()
	from := 0
	if cuts != 0 {
		from = a.rand.Bit(cuts)
	}
	sweep := attempt%2 == min(1, len(a.pinned[k])+len(a.homes)) // first, unless slots are taken already
	for _, arc := range a.members[k] {
		if !a.isFree(arc) {
			continue
		}
		spans, all := bits.RotateLeft64(a.arcs[arc].spans&cuts, -from), bits.RotateLeft64(cuts, -from)
		turn := width - bits.OnesCount64(spans)
		if sweep {
			turn = bits.TrailingZeros64(spans) + 1
			if spans&1 != 0 && bits.Len64(spans) == bits.Len64(all) {
				turn = 0 // it crosses the start of the sweep
			}
		}
		tie := anneal.Rand(a.arcs[arc].class + noise)
		part := a.links[a.arcs[arc].link].part
		a.order = append(a.order, ranked{-int64(part)<<32 + int64(turn)<<16 + int64(tie.IntN(1<<16)), arc})
	}
	slices.SortFunc(a.order, func(x, y ranked) int { return cmp.Or(cmp.Compare(x.turn, y.turn), cmp.Compare(x.arc, y.arc)) })
	return a.order
}
