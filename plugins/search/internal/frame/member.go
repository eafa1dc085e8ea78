package frame

import (
	"cmp"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// Starts appends the first slot of each part of a member of a set, copy by copy.
func Starts(starts []int, set *ringmodel.Set, m ringmodel.Member) []int {
	if m.Scatter.IsZero() {
		for i := range m.Count * max(1, set.Parts) {
			starts = append(starts, m.Slot-1+i*set.PartSize())
		}
	}
	for _, slot := range m.Scatter.All() {
		starts = append(starts, slot-1)
	}
	return starts
}

// Members is the way back from [Starts]. It appends to a group the copies whose
// parts begin at the given slots, as members with like's set, route and leg.
func Members(group ringmodel.Group, set *ringmodel.Set, like ringmodel.Member, starts []int) ringmodel.Group {
	for parts := range slices.Chunk(starts, max(1, set.Parts)) {
		m := ringmodel.Member{Set: like.Set, Count: 1, Slot: parts[0] + 1, Route: like.Route, Leg: like.Leg}
		if parts[len(parts)-1]-parts[0] != set.Size-set.PartSize() {
			slots := slices.Clone(parts)
			for i := range slots {
				slots[i]++
			}
			m.Scatter = ringmodel.SlotsOf(slots...)
		}
		group = join(group, m, set.Size)
	}
	return group
}

// Tidy sorts a group's members, and makes one of those that can be.
func Tidy(in *ringmodel.Instance, group ringmodel.Group) ringmodel.Group {
	slices.SortFunc(group, func(a, b ringmodel.Member) int {
		if a.Set != b.Set {
			return a.Set - b.Set
		}
		return cmp.Or(a.Leg.Hub-b.Leg.Hub, a.Leg.End-b.Leg.End, a.Slot-b.Slot, a.Route-b.Route)
	})
	merged, slotted := group[:0], in.Slotted()
	for _, m := range group {
		stride := 0
		if slotted {
			stride = in.Sets[m.Set].Size
		}
		merged = join(merged, m, stride)
	}
	return merged
}

// join appends a member to a group, or adds it to the last one if it follows on
// from that at the given number of slots a copy.
func join(group ringmodel.Group, m ringmodel.Member, stride int) ringmodel.Group {
	if len(group) > 0 && m.Scatter.IsZero() {
		last := &group[len(group)-1]
		next := *last
		next.Slot, next.Count = last.Slot+last.Count*stride, m.Count
		if next == m {
			last.Count += m.Count
			return group
		}
	}
	return append(group, m)
}
