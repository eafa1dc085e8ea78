package translate

import (
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/internal/mux"
	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/layout"
)

// Both ways round cost the same ADMs, so an algorithm has no reason to prefer the
// shorter. An engineer has: it delays less, and leaves more room for growth.

// turnShortWay moves the copies of one wavelength until none goes the long way
// while slots are free on the short one. A copy that leaves a live circuit in its
// place is not moved.
func (t *Translation) turnShortWay(copies []placedCopy) []placedCopy {
	var long []int
	for i := range copies {
		if copies[i].long && t.live.find(&copies[i]) == notLive {
			long = append(long, i)
		}
	}
	if len(long) == 0 {
		return copies
	}
	r := t.problem.Ring
	r.Capacity = r.Capacity.Floor(t.problem.Unit.Room)
	parts := make([]layout.Part, 0, len(copies))
	for i := range copies {
		parts = r.AppendLeg(parts, new(t.circuitOf(&copies[i])), 0, copies[i].Place, i)
	}
	taken := layout.NewOccupancy(&r, parts)

	// Each turn frees slots for others, so the rounds go on until one turns nothing.
	for waiting := 0; waiting != len(long); {
		waiting = len(long)
		tried := map[copyKind]mux.Room{} // the offset up to which this round has looked
		long = slices.DeleteFunc(long, func(i int) bool {
			c, whole := &copies[i], t.circuitOf(&copies[i])
			short := layout.Place{Wavelength: c.Wavelength, Start: whole.Low + whole.High - c.Start}
			part := r.Part(&whole, 0, short.Wavelength, short.Start)
			part.Offset, tried[c.copyKind] = tried[c.copyKind], r.Capacity
			for offset := range taken.Free(part) {
				if short.Offsets = append(short.Offsets, offset); len(short.Offsets) == len(c.Offsets) {
					taken.Release(r.AppendLeg(nil, &whole, 0, c.Place, i)...)
					taken.Take(r.AppendLeg(nil, &whole, 0, short, i)...)
					c.Place, tried[c.copyKind] = short, offset
					return true
				}
			}
			return false
		})
	}
	return copies
}

// circuitOf returns a copy, or a leg of one, as a whole circuit without a place.
func (t *Translation) circuitOf(c *placedCopy) layout.Circuit {
	set := t.Instance.SetOf(ringmodel.Member{Set: c.set, Leg: c.leg})
	footprint := mux.Footprint{Room: t.problem.Unit.roomOf(set.PartSize()), Parts: len(c.Offsets)}
	kind := t.problem.Ring.Kind(set.Elements[0], set.Elements[1], footprint, layout.Either, set.Routes[0] != t.Instance.WholeRing())
	return layout.Circuit{Kind: kind, Hub: layout.NoHub}
}
