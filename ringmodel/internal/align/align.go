// Package align gives slots to the members of groups that have only loads.
package align

import (
	"cmp"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// Groups gives each member the next free slots that are aligned, largest parts
// first. Copies that do not fit go to a further group. The groups of a slotted
// instance have their slots already, and are returned as they are.
func Groups(in *ringmodel.Instance, groups []ringmodel.Group) []ringmodel.Group {
	if in.Slotted() {
		return groups
	}
	laid := make([]ringmodel.Group, 0, len(groups))
	for _, group := range groups {
		group = slices.Clone(group)
		slices.SortStableFunc(group, func(a, b ringmodel.Member) int {
			return cmp.Or(cmp.Compare(in.Sets[b.Set].PartSize(), in.Sets[a.Set].PartSize()), cmp.Compare(a.Set, b.Set))
		})
		for len(group) > 0 {
			var placed, spilled ringmodel.Group
			taken := 0
			for _, m := range group {
				set := &in.Sets[m.Set]
				first := taken + (set.PartSize()-taken%set.PartSize())%set.PartSize()
				fit := min(m.Count, max(in.G-first, 0)/set.Size)
				if fit > 0 {
					placed = append(placed, ringmodel.Member{Set: m.Set, Count: fit, Slot: first + 1, Leg: m.Leg})
					taken = first + fit*set.Size
				}
				if fit < m.Count {
					spilled = append(spilled, ringmodel.Member{Set: m.Set, Count: m.Count - fit, Leg: m.Leg})
				}
			}
			laid, group = append(laid, placed), spilled
		}
	}
	return laid
}
