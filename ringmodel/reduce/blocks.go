package reduce

import (
	"maps"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/internal/align"
)

// A blockFiller makes blocks unnecessary. Parts of one small size stay loose,
// and become the new slot. The copies of any other small size are packed into
// whole blocks, which serve one set each.
type blockFiller struct {
	in    *ringmodel.Instance
	loose int // the size of the loose parts
}

// fillBlocks returns an instance without blocks and with the same sets in order,
// or nil if the blocks of some copy would not fit in a group. It leaves loose
// the size that wastes the fewest slots. The instance must have no hubs.
func fillBlocks(in *ringmodel.Instance) (*ringmodel.Instance, lift) {
	sizes := map[int]bool{in.Block: true}
	for i := range in.Sets {
		sizes[min(in.Sets[i].PartSize(), in.Block)] = true
	}
	var (
		best   *ringmodel.Instance
		filler blockFiller
		least  int
	)
	for _, loose := range slices.Sorted(maps.Keys(sizes)) {
		f := blockFiller{in, loose}
		if filled, load := f.instance(); filled != nil && (best == nil || load < least) {
			best, filler, least = filled, f, load
		}
	}
	return best, func(groups []ringmodel.Group) []ringmodel.Group { return filler.lift(align.Groups(best, groups)) }
}

// packing returns how many copies of a set share how many blocks, or zeros for
// a set that is not packed.
func (f blockFiller) packing(set *ringmodel.Set) (copies, blocks int) {
	if size := set.PartSize(); size == f.loose || size >= f.in.Block {
		return 0, 0
	}
	return max(1, f.in.Block/set.Size), (set.Size + f.in.Block - 1) / f.in.Block
}

// instance returns the instance without blocks, and its load in the old slots.
func (f blockFiller) instance() (_ *ringmodel.Instance, load int) {
	filled := *f.in
	filled.Block, filled.G, filled.Sets = 0, f.in.G/f.loose, slices.Clone(f.in.Sets)
	for i := range filled.Sets {
		set := &filled.Sets[i]
		if copies, blocks := f.packing(set); copies > 0 {
			set.Count, set.Size, set.Parts = (set.Count+copies-1)/copies, blocks*f.in.Block, blocks
		}
		load += set.Count * set.Size
		set.Size /= f.loose
		if set.Size > filled.G {
			return nil, 0
		}
	}
	if filled.G == 0 {
		return nil, 0
	}
	return &filled, load
}

// lift takes groups whose members have their slots.
func (f blockFiller) lift(groups []ringmodel.Group) []ringmodel.Group {
	unpacked := make([]int, len(f.in.Sets)) // copies of each set
	lifted := make([]ringmodel.Group, len(groups))
	for k, group := range groups {
		for _, m := range group {
			set, starts := &f.in.Sets[m.Set], m.Scatter.All()
			m.Slot = max(m.Slot-1, 0)*f.loose + 1
			for i := range starts {
				starts[i] = (starts[i]-1)*f.loose + 1
			}
			copies, blocks := f.packing(set)
			if copies == 0 {
				m.Scatter = ringmodel.SlotsOf(starts...)
				lifted[k] = append(lifted[k], m)
				continue
			}
			for range m.Count {
				packed := ringmodel.Member{Set: m.Set, Count: min(copies, set.Count-unpacked[m.Set]), Slot: m.Slot, Route: m.Route}
				switch {
				case len(starts) == 1:
					packed.Slot = starts[0]
				case len(starts) > 1:
					packed.Scatter = f.partsIn(starts, set)
				}
				lifted[k] = append(lifted[k], packed)
				unpacked[m.Set] += packed.Count
				m.Slot += blocks * f.in.Block
			}
		}
	}
	return lifted
}

// partsIn lays the parts of one copy in the blocks that start at the given slots.
func (f blockFiller) partsIn(blocks []int, set *ringmodel.Set) ringmodel.Slots {
	parts := make([]int, set.Parts)
	for i := range parts {
		offset := i * set.PartSize()
		parts[i] = blocks[offset/f.in.Block] + offset%f.in.Block
	}
	return ringmodel.SlotsOf(parts...)
}
