package ring

import (
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/internal/arith"
)

// A load counts the circuits of each kind. A kind may be listed more than once.
type load []kindCount

type kindCount struct {
	setKey
	count int
}

// has reports whether any circuit's parts have a room that passes a test.
func (l load) has(test func(room int) bool) bool {
	return slices.ContainsFunc(l, func(k kindCount) bool { return test(k.room) })
}

// A volume is the room of circuits that are to share containers.
type volume struct{ ds1, e1, other int }

func (v *volume) add(s footprint, circuits int) {
	switch s.room {
	case vt15:
		v.ds1 += circuits * s.total()
	case vt2:
		v.e1 += circuits * s.total()
	default:
		v.other += circuits * s.total()
	}
}

// containers returns the fewest containers of a room that could hold the volume.
func (v *volume) containers(room int) int {
	return arith.CeilDiv((arith.CeilDiv(v.ds1, vtGroup)+arith.CeilDiv(v.e1, vtGroup))*vtGroup+v.other, room)
}

// baseline returns the design without grooming for a load, and whether some plan
// on an empty ring is sure to have as few wavelengths.
func (r *Ring) baseline(l load) (b Baseline, attainable bool) {
	in := &ringmodel.Instance{Universe: len(r.Nodes), G: r.capacity(), Limits: ringmodel.Limits{MaxElements: r.MaxNodesPerWavelength}}
	sets := r.newSetMaker(len(l))
	add := func(key setKey, count int) {
		if r.Type == UPSR { // only sizes count, so like sizes make one set
			if last := len(in.Sets) - 1; last >= 0 && in.Sets[last].Size == key.total() {
				in.Sets[last].Count += count
				return
			}
		}
		in.Sets = append(in.Sets, sets.setOf(key))
		in.Sets[len(in.Sets)-1].Count = count
	}
	if r.Type != UPSR {
		in.Sets = make([]ringmodel.Set, 0, len(l))
	}
	bundles, divisible := map[setKey]volume{}, true
	for _, k := range l {
		key, count := k.setKey, k.count
		if !r.bundles(key.room) {
			add(key, count)
			continue
		}
		pair := setKey{low: key.low, high: key.high, footprint: r.footprintOf(r.Bundle)}
		v := bundles[pair]
		v.add(key.footprint, count)
		bundles[pair], divisible = v, divisible && key.parts == 1
	}
	for pair, v := range bundles { // the order of the sets does not change the result
		add(pair, v.containers(pair.room))
	}
	b, exact := r.baselineOf(in)
	return b, exact && divisible
}

func (r *Ring) baselineOf(in *ringmodel.Instance) (_ Baseline, exact bool) {
	fewest, exact := in.FewestGroups()
	return Baseline{Wavelengths: fewest, ADMs: fewest * len(r.Nodes)}, exact
}
