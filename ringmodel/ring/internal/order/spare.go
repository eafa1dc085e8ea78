package order

import (
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/layout"
)

// maxSpareProbes caps the search for spare places: some seconds' worth, and far
// more than a change of a few thousand circuits needs.
const maxSpareProbes = 100_000_000

// findSpare returns a move of a circle and a spare place for its circuit, or nil.
// It prefers a place to which no move is going. One that is wanted outside the
// circle will do once for each circuit, which keeps them from going round for ever.
func (s *scheduler) findSpare(circle []*move) (*move, *layout.Circuit) {
	before := s.taken.Probes
	defer func() { s.spareProbes += s.taken.Probes - before }()
	for _, mustAvoid := range []func(m, other *move) bool{
		func(_, other *move) bool { return !other.done },
		func(m, other *move) bool { return m.parked || other.depth >= circle[0].depth },
	} {
		for _, m := range circle {
			if s.spareProbes > maxSpareProbes {
				return nil, nil
			}
			wanted := func(part layout.Part) bool {
				for other := range s.goals.Clashes(part) {
					if mustAvoid(m, s.moves[other.Owner]) {
						return true
					}
				}
				return false
			}
			if spare := s.spareFor(m, wanted); spare != nil {
				return m, spare
			}
		}
	}
	return nil, nil
}

// spareFor returns a free place for a move's circuit, with no part that is wanted
// by others, or nil. A switched circuit stays switched if it can, and one that is
// dropped and continued gets no spare place.
func (s *scheduler) spareFor(m *move, wanted func(layout.Part) bool) *layout.Circuit {
	if m.at.Drops != "" {
		return nil
	}
	if m.at.Hub != layout.NoHub {
		if spare := s.spareLegs(m, wanted); spare != nil && s.mayWait(m, spare) {
			return spare
		}
	}
	whole := *m.at
	whole.Hub, whole.Legs = layout.NoHub, m.at.Legs[:1]
	at, ok := s.freePlace(m, &whole, 0, wanted)
	if !ok {
		return nil
	}
	whole.Legs = []layout.Place{at}
	return &whole
}

// spareLegs returns a switched circuit with a spare place for each leg that lies
// where it is wanted by others, or nil.
func (s *scheduler) spareLegs(m *move, wanted func(layout.Part) bool) *layout.Circuit {
	spare := *m.at
	spare.Legs = slices.Clone(spare.Legs)
	for leg, at := range m.at.Legs {
		if m.at.SharesLeg(m.goal, leg) || !slices.ContainsFunc(s.ring.AppendLeg(nil, m.at, leg, at, m.index), wanted) {
			continue
		}
		otherLeg := s.ring.AppendLeg(nil, &spare, 1-leg, spare.Legs[1-leg], m.index)
		free, ok := s.freePlace(m, &spare, leg, func(part layout.Part) bool {
			return wanted(part) || slices.ContainsFunc(otherLeg, func(other layout.Part) bool { return s.ring.Clash(&part, &other) != layout.NoClash })
		})
		if !ok {
			return nil
		}
		spare.Legs[leg] = free
	}
	return &spare
}

// freePlace returns the first place for a leg of c, the circuit of a move, whose parts are
// all free, and none of them barred. On a wavelength it tries the short way first.
func (s *scheduler) freePlace(m *move, c *layout.Circuit, leg int, barred func(layout.Part) bool) (layout.Place, bool) {
	ends := c.LegEnds(leg)
	starts := []int{0}
	switch {
	case !s.ring.Directed(c):
	case 2*(ends[1]-ends[0]) <= s.ring.Nodes:
		starts = ends[:]
	default:
		starts = []int{ends[1], ends[0]}
	}
	for _, wavelength := range s.wavelengths[ends[0]] {
		if _, both := slices.BinarySearch(s.wavelengths[ends[1]], wavelength); !both || !s.mayWaitOn(m, c, leg, wavelength) {
			continue
		}
		for _, start := range starts {
			at, part := layout.Place{Wavelength: wavelength, Start: start}, s.ring.Part(c, leg, wavelength, start)
			for offset := range s.taken.Free(part) {
				if part.Offset = offset; !barred(part) {
					at.Offsets = append(at.Offsets, offset)
				}
				if len(at.Offsets) == c.Parts {
					return at, true
				}
			}
		}
	}
	return layout.Place{}, false
}
