package setcover

import (
	"fmt"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/pricing"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
)

// A quotaIndex numbers the quotas that the sets of a model use. It is the zero value unless
// the instance has quotas or whole-ring routes.
type quotaIndex struct {
	quotas []int // the instance's number for each
	uses   map[string]*pricing.Use
}

func newQuotaIndex(in *ringmodel.Instance, sets []int) quotaIndex {
	var quotas []int
	for _, i := range sets {
		quotas = append(quotas, in.Sets[i].Quotas...)
	}
	slices.Sort(quotas)
	return quotaIndex{slices.Compact(quotas), map[string]*pricing.Use{}}
}

// use returns what a copy of a size takes of some of the instance's quotas, or nil if they
// have no index. Equal uses are one pointer, so that they can be part of a key.
func (b *builder) use(size int, quotas []int) *pricing.Use {
	if b.uses == nil {
		return nil
	}
	key := fmt.Sprint(size, quotas)
	if b.uses[key] == nil {
		use := &pricing.Use{Size: size}
		for _, q := range quotas {
			if at, found := slices.BinarySearch(b.quotas, q); found {
				use.Quotas = append(use.Quotas, at)
			}
		}
		b.uses[key] = use
	}
	b.work.Spend(300)
	return b.uses[key]
}

// ports returns those of a set's quotas that are used at an element.
func (b *builder) ports(set *ringmodel.Set) []int {
	return slices.DeleteFunc(slices.Clone(set.Quotas), func(q int) bool { return b.in.Quotas[q].Element == nil })
}

// weight returns the slots that would fill as much of a group, at one element, as some
// copies of a set do with their slots or their ports.
func (b *builder) weight(set *ringmodel.Set, copies int) int {
	weight := copies * set.Size * relax.WaysOf(set).Passes()
	for _, q := range b.ports(set) {
		weight = max(weight, copies*b.reach/max(1, b.in.Quotas[q].Capacity))
	}
	return weight
}

// capacities returns what existing group k has left of each quota, or what a new group
// has if k is newGroup.
func (b *builder) capacities(k int) []int {
	var left []int
	for _, q := range b.quotas {
		if k == newGroup {
			left = append(left, b.in.Quotas[q].Capacity)
		} else {
			left = append(left, b.existing.Spare(b.in, k, q))
		}
	}
	b.work.Spend(20 * len(left))
	return left
}

// mostOf returns the most load of an item that any one of the class's quotas allows.
func (c *class) mostOf(it item) int {
	for i := 0; it.use != nil && i < len(it.use.Quotas); i++ {
		it.Load = min(it.Load, c.Quotas[it.use.Quotas[i]]*it.size)
	}
	return it.Load
}
