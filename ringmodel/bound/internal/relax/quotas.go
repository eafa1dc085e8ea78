package relax

import (
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/internal/arith"
)

// A quotaAt is a quota with an element at which copies use it.
type quotaAt struct{ quota, element int }

// countQuotas raises each element's count to the groups that its copies need for any one
// quota. Unless x is nil, it counts only the groups beyond those that keep the element.
func countQuotas(least []int, in *ringmodel.Instance, x *Existing) {
	if len(in.Quotas) == 0 {
		return
	}
	keepers := map[int][]int{} // the groups that keep each element
	for k := 0; x != nil && k < len(x.Groups); k++ {
		for _, e := range x.Groups[k].Kept {
			keepers[e] = append(keepers[e], k)
		}
	}
	largest := largestCapacities(in, x)
	for at, left := range quotaUses(in, x) { // a maximum does not depend on the order
		for i := 0; i < len(keepers[at.element]) && left > 0; i++ {
			left -= x.Spare(in, keepers[at.element][i], at.quota)
		}
		if left > 0 && largest[at.quota] > 0 {
			least[at.element] = max(least[at.element], arith.CeilDiv(left, largest[at.quota]))
		}
	}
	if x != nil {
		return
	}
	for q, groups := range in.GroupsPerQuota() { // which knows how few groups have the largest capacity
		if e := in.Quotas[q].Element; e != nil {
			least[*e] = max(least[*e], groups)
		}
	}
}

// quotaUses counts the copies that use each quota in a group that has each element,
// whether they are switched or not. Unless x is nil, it leaves out the fixed ones.
func quotaUses(in *ringmodel.Instance, x *Existing) map[quotaAt]int {
	uses, atElement := map[quotaAt]int{}, make([]int, len(in.Quotas))
	for i := range in.Sets {
		set, copies := &in.Sets[i], in.Sets[i].Count
		if x != nil {
			copies = x.Unfixed[i]
		}
		for _, q := range set.Quotas {
			if in.Quotas[q].Element != nil {
				atElement[q] += copies
				continue
			}
			for _, e := range set.Elements {
				uses[quotaAt{q, e}] += copies
			}
		}
	}
	for q, copies := range atElement {
		if copies > 0 {
			uses[quotaAt{q, *in.Quotas[q].Element}] = copies
		}
	}
	return uses
}

// largestCapacities returns the most of each quota that any group has. Unless x is nil,
// it passes over the groups that keep the quota's element.
func largestCapacities(in *ringmodel.Instance, x *Existing) []int {
	largest := make([]int, len(in.Quotas))
	for q, quota := range in.Quotas {
		largest[q] = quota.Capacity
	}
	for k := 0; in.Existing != nil && k < len(in.Existing.Groups); k++ {
		for _, o := range in.Existing.Groups[k].Overrides {
			if e := in.Quotas[o.Quota].Element; x == nil || e == nil || !slices.Contains(x.Groups[k].Kept, *e) {
				largest[o.Quota] = max(largest[o.Quota], o.Capacity)
			}
		}
	}
	return largest
}

// Spare returns what the fixed members of existing group k leave of a quota.
func (x *Existing) Spare(in *ringmodel.Instance, k, quota int) int {
	return max(0, in.Capacity(k, quota)-x.Groups[k].Used[quota])
}

// countUsed sets Used.
func (g *Group) countUsed(in *ringmodel.Instance) {
	if len(in.Quotas) == 0 {
		return
	}
	g.Used = map[int]int{}
	for _, m := range g.Fixed {
		for _, q := range in.SetOf(m).Quotas {
			g.Used[q] += m.Count
		}
	}
}
