// Package frame keeps the slots of one group, and finds room in them by best
// fit. It knows the model's rules on alignment, parts and blocks.
//
// A group's elements cut the ring into segments, along each of which the same
// slots are taken. A frame has up to 64 of them, numbered in order round the
// ring, and a route is the mask of those that it covers. Slots count from 0.
package frame

import (
	"math/bits"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// MaxSlots is the most [Slots] that a frame should be given.
const MaxSlots = 1 << 20

// Slots returns the number of a group's slots that a solution has any use for:
// all of them, unless the whole instance would fit in fewer.
func Slots(in *ringmodel.Instance) int {
	enough := 0
	if in.Existing != nil {
		for _, group := range in.Existing.Groups {
			for _, m := range group.Members {
				last := slices.Max(append(m.Scatter.All(), m.Slot))
				enough = max(enough, last+m.Count*in.Sets[m.Set].Size)
			}
		}
	}
	for i := 0; i < len(in.Sets) && enough < in.G; i++ {
		// A copy may have two legs, and each may have to skip to an aligned slot.
		enough += 2 * in.Sets[i].Count * (2*in.Sets[i].Size + in.Block)
	}
	return max(1, min(enough, in.G))
}

// A Frame is the slots of one group.
type Frame struct {
	slots, block int
	small        []int // the sizes of part that are less than a block
	segments     uint64
	// rows has, for each segment, a bitset of the slots that are taken and then
	// one for each small size, of those that its parts take.
	rows [64]bitset

	all                  bitset         // every slot
	aligned              map[int]bitset // by size: the slots at which one can begin
	free, opened, chosen bitset         // scratch
}

// New returns a frame without segments for an instance, of which it uses the
// given number of slots.
func New(in *ringmodel.Instance, slots int) *Frame {
	words := (slots + 63) / 64
	f := &Frame{
		slots: slots, block: in.Block, aligned: map[int]bitset{},
		all: make(bitset, words), free: make(bitset, words), opened: make(bitset, words), chosen: make(bitset, words),
	}
	f.all.fill(0, slots)
	for i := 0; in.Block > 0 && i < len(in.Sets); i++ {
		if part := in.Sets[i].PartSize(); part < in.Block && !slices.Contains(f.small, part) {
			f.small = append(f.small, part)
		}
	}
	return f
}

// Words returns the length of a bitset, to which the time of any method is proportional.
func (f *Frame) Words() int { return len(f.all) }

// A Snapshot is the slots that were taken in a frame. The zero value has none.
type Snapshot struct {
	segments uint64
	rows     []bitset
}

// Save returns the frame's state.
func (f *Frame) Save() Snapshot {
	s := Snapshot{segments: f.segments}
	for rest := f.segments; rest != 0; rest &= rest - 1 {
		s.rows = append(s.rows, slices.Clone(f.rows[bits.TrailingZeros64(rest)]))
	}
	return s
}

// Reset gives the frame some segments, which must include those of the
// snapshot, and takes just the snapshot's slots. A segment that the snapshot
// lacks has been cut from the one before it.
func (f *Frame) Reset(segments uint64, from Snapshot) {
	f.segments = segments
	source := len(from.rows) - 1
	for rest := segments; rest != 0; rest &= rest - 1 {
		s := bits.TrailingZeros64(rest)
		if f.rows[s] == nil {
			f.rows[s] = make(bitset, (1+len(f.small))*f.Words())
		}
		if len(from.rows) == 0 {
			clear(f.rows[s])
			continue
		}
		if from.segments>>s&1 != 0 {
			source = bits.OnesCount64(from.segments & (1<<s - 1))
		}
		copy(f.rows[s], from.rows[source])
	}
}

// Take marks adjacent slots on a route as taken by parts of a size.
func (f *Frame) Take(route uint64, part, first, width int) {
	own := f.offset(part)
	for rest := route & f.segments; rest != 0; rest &= rest - 1 {
		row := f.rows[bits.TrailingZeros64(rest)]
		row.fill(first, width)
		if own > 0 {
			row[own:].fill(first, width)
		}
	}
}

// TakeMember marks the slots of a member of a set as taken on a route.
func (f *Frame) TakeMember(route uint64, set *ringmodel.Set, m ringmodel.Member) {
	part := set.PartSize()
	if m.Scatter.IsZero() {
		f.Take(route, part, m.Slot-1, m.Count*set.Size)
	}
	for _, slot := range m.Scatter.All() {
		f.Take(route, part, slot-1, part)
	}
}

// offset returns where in a row the bitset of a small size begins, or 0 for any other.
func (f *Frame) offset(part int) int { return (1 + slices.Index(f.small, part)) * f.Words() }

// Room returns the number of parts of a size that fit on a route.
func (f *Frame) Room(route uint64, part int) int {
	f.findFree(route, part)
	return f.free.count()
}

// findFree sets free to the slots at which a part can begin on a route.
func (f *Frame) findFree(route uint64, part int) {
	copy(f.free, f.all)
	for rest := route & f.segments; rest != 0; rest &= rest - 1 {
		f.free.andNot(f.rows[bits.TrailingZeros64(rest)])
	}
	if f.offset(part) > 0 {
		for _, size := range f.small {
			if size != part {
				f.findOpened(route, size)
				f.free.andNot(f.opened)
			}
		}
	}
	if part > 1 {
		f.free.erode(part)
		f.free.and(f.alignedTo(part))
	}
}

// findOpened sets opened to the slots of the blocks that a small size uses on a route.
func (f *Frame) findOpened(route uint64, part int) {
	clear(f.opened)
	for rest := route & f.segments; rest != 0; rest &= rest - 1 {
		f.opened.or(f.rows[bits.TrailingZeros64(rest)][f.offset(part):])
	}
	f.opened.gather(min(f.block, f.slots))
	f.opened.and(f.alignedTo(f.block))
	f.opened.dilate(min(f.block, f.slots))
}

// alignedTo returns the slots that are multiples of a size.
func (f *Frame) alignedTo(size int) bitset {
	if f.aligned[size] == nil {
		f.aligned[size] = make(bitset, f.Words())
		for slot := 0; slot < f.slots; slot += size {
			f.aligned[size].fill(slot, 1)
		}
	}
	return f.aligned[size]
}

// Place takes slots on a route for as many as fit of some copies, each of the
// given parts of a size, and returns their number. It fills the blocks that are
// open before others, and prefers the slots that are taken again soonest after
// the route's end, so that long stretches stay free.
func (f *Frame) Place(route uint64, part, parts, copies int) int {
	copies = min(copies, f.Room(route, part)/parts)
	clear(f.chosen)
	own, wanted := f.offset(part), copies*parts
	if own > 0 {
		f.findOpened(route, part)
		wanted = f.chooseTightest(route, f.opened, wanted)
	}
	f.chooseTightest(route, f.all, wanted)

	copy(f.free, f.chosen)
	f.free.dilate(part)
	for rest := route & f.segments; rest != 0; rest &= rest - 1 {
		row := f.rows[bits.TrailingZeros64(rest)]
		row[:f.Words()].or(f.free)
		if own > 0 {
			row[own : own+f.Words()].or(f.free)
		}
	}
	return copies
}

// chooseTightest moves the wanted number of free slots within a bitset to
// chosen, and returns the number still wanted.
func (f *Frame) chooseTightest(route uint64, within bitset, wanted int) int {
	turn := bits.TrailingZeros64(route)
	others := bits.RotateLeft64(f.segments&^route, -turn)
	before := f.rows[(bits.Len64(others)-1+turn)&63]
	for ; others != 0 && wanted > 0; others &= others - 1 {
		after := f.rows[(bits.TrailingZeros64(others)+turn)&63]
		wanted = f.choose(within, after, before, wanted)
		wanted = f.choose(within, after, after, wanted)
	}
	return f.choose(within, within, within, wanted)
}

// choose moves the first free slots that are in all of three bitsets to chosen,
// and returns the number still wanted.
func (f *Frame) choose(a, b, c bitset, wanted int) int {
	for i := 0; i < len(f.free) && wanted > 0; i++ {
		word := f.free[i] & a[i] & b[i] & c[i]
		if n := bits.OnesCount64(word); n <= wanted {
			wanted -= n
		} else {
			rest := word
			for ; wanted > 0; wanted-- {
				rest &= rest - 1
			}
			word &^= rest
		}
		f.chosen[i] |= word
		f.free[i] &^= word
	}
	return wanted
}

// Placed returns the first slots of the parts of the last [Frame.Place], ascending.
func (f *Frame) Placed() []int {
	starts := make([]int, 0, f.chosen.count())
	for i, word := range f.chosen {
		for ; word != 0; word &= word - 1 {
			starts = append(starts, 64*i+bits.TrailingZeros64(word))
		}
	}
	return starts
}
