package setcover

import (
	"fmt"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/pricing"
)

// A quotaIndex numbers the quotas that the sets of a model use.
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

// use returns what a copy of a size takes of some quotas. Equal uses are one pointer.
func (x *quotaIndex) use(size int, quotas []int) *pricing.Use {
	if x.uses == nil {
		return nil
	}
	key := fmt.Sprint(size, quotas)
	if x.uses[key] == nil {
		use := &pricing.Use{Size: size}
		for _, q := range quotas {
			if at, found := slices.BinarySearch(x.quotas, q); found {
				use.Quotas = append(use.Quotas, at)
			}
		}
		x.uses[key] = use
	}
	return x.uses[key]
}

// ports returns those of some quotas that are used at an element.
func (b *builder) ports(quotas []int) []int {
	return slices.DeleteFunc(slices.Clone(quotas), func(q int) bool { return b.in.Quotas[q].Element == nil })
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
