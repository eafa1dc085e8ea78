package search

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// nextFit returns a solution in the time that it takes to sort the sets, for an
// instance to have one at once. It keeps every limit but that on groups.
//
// The sets go in by size and then in Z-order of their first and last elements,
// so that those of one group lie in a small square of the traffic matrix. No two
// copies share a slot.
//
// With a limit on elements, the squares of half that side come one after another,
// whatever their sizes. On dense traffic each then makes one group, as in a covering design.
func nextFit(in *ringmodel.Instance) groups {
	var (
		all   = make(ringmodel.Group, 0, len(in.Sets))
		found groups
		begin int // of the last group, in all
		taken int // its slots
	)
	for _, i := range zOrder(in) {
		set := &in.Sets[i]
		for left := set.Count; left > 0; {
			if in.Routed() {
				taken = (taken + set.Size - 1) / set.Size * set.Size
			}
			if taken+set.Size > in.G {
				found, begin, taken = append(found, slices.Clip(all[begin:])), len(all), 0
			}
			m := ringmodel.Member{Set: i, Count: min(left, (in.G-taken)/set.Size)}
			if in.Routed() {
				m.Slot = taken + 1
				if last := len(set.Routes) - 1; set.Routes[last].Length < set.Routes[0].Length {
					m.Route = last
				}
			}
			all, left, taken = append(all, m), left-m.Count, taken+m.Count*set.Size
		}
	}
	found = append(found, all[begin:])
	switch {
	case in.MaxElements > 0:
		return narrow(in, found, in.MaxElements)
	case in.Restricted && in.Sized() && !in.Routed():
		return in.Restrict(found)
	}
	return found
}

// zOrder returns the indices of the sets in the order in which nextFit takes them.
func zOrder(in *ringmodel.Instance) []int {
	const indexBits = 22 // enough for ringmodel.MaxCopies, beside twice 21 for the elements
	side := in.Universe + 1
	if in.MaxElements > 0 {
		side = min(side, max(1, in.MaxElements/2))
	}
	// spread puts a 0 between the bits of an element, after moving it up so that
	// each square begins at a multiple of a power of two.
	sideBits := bits.Len(uint(side - 1))
	spread := func(e int) (x uint64) {
		x = uint64(e/side<<sideBits | e%side)
		x = (x | x<<16) & 0x0000ffff0000ffff
		x = (x | x<<8) & 0x00ff00ff00ff00ff
		x = (x | x<<4) & 0x0f0f0f0f0f0f0f0f
		x = (x | x<<2) & 0x3333333333333333
		return (x | x<<1) & 0x5555555555555555
	}
	keys := make([]uint64, len(in.Sets))
	for i := range in.Sets {
		keys[i] = uint64(i)
		if elements := in.Sets[i].Elements; len(elements) > 0 {
			keys[i] |= (spread(elements[0])<<1 | spread(elements[len(elements)-1])) << indexBits
		}
	}
	slices.Sort(keys)
	index := func(key uint64) int { return int(key & (1<<indexBits - 1)) }
	if square := indexBits + 2*sideBits; in.Sized() {
		slices.SortStableFunc(keys, func(a, b uint64) int {
			return cmp.Or(cmp.Compare(a>>square, b>>square), cmp.Compare(in.Sets[index(b)].Size, in.Sets[index(a)].Size))
		})
	}
	order := make([]int, len(keys))
	for i, key := range keys {
		order[i] = index(key)
	}
	return order
}
