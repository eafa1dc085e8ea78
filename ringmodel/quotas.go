package ringmodel

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/internal/arith"
)

// A Quota caps the copies in each group of the sets that name it. Each copy uses
// one of it, whatever its size. On a ring, the ports of one kind at one node are a
// quota, and so is a label that no two circuits of a wavelength may share.
type Quota struct {
	// Capacity is that of each group, unless an [Override] says otherwise.
	Capacity int `json:"capacity"`
	// Element, unless nil, is where the quota is used. Every set that names the
	// quota must have that element. Of a switched copy, only the leg at that element
	// uses it. Each leg uses a quota that has no element.
	Element *int `json:"element,omitempty"`
}

// An Override gives a quota another capacity in one existing group.
type Override struct {
	Quota    int `json:"quota"` // an index into Instance.Quotas
	Capacity int `json:"capacity"`
}

// Capacity returns that of a quota in group k of a solution.
func (in *Instance) Capacity(k, quota int) int {
	if existing := in.existing(); k < len(existing) {
		overrides := existing[k].Overrides
		if i, found := slices.BinarySearchFunc(overrides, quota, func(o Override, q int) int { return cmp.Compare(o.Quota, q) }); found {
			return overrides[i].Capacity
		}
	}
	return in.Quotas[quota].Capacity
}

// legQuotas returns those of some quotas that the leg at an element uses.
func (in *Instance) legQuotas(quotas []int, end int) []int {
	return slices.DeleteFunc(slices.Clone(quotas), func(q int) bool {
		at := in.Quotas[q].Element
		return at != nil && *at != end
	})
}

// GroupsPerQuota returns, for each quota, the fewest groups whose capacities hold
// the copies that use it. That is -1 if no number of groups does. It holds with
// switching too, which never lessens the use of a quota.
func (in *Instance) GroupsPerQuota() []int {
	if len(in.Quotas) == 0 {
		return nil
	}
	uses, larger := make([]int, len(in.Quotas)), make([][]int, len(in.Quotas))
	for i := range in.Sets {
		for _, q := range in.Sets[i].Quotas {
			uses[q] += in.Sets[i].Count
		}
	}
	for _, group := range in.existing() {
		for _, o := range group.Overrides {
			if o.Capacity > in.Quotas[o.Quota].Capacity {
				larger[o.Quota] = append(larger[o.Quota], o.Capacity)
			}
		}
	}
	groups := make([]int, len(in.Quotas))
	for q, left := range uses {
		slices.Sort(larger[q])
		for i := len(larger[q]) - 1; i >= 0 && left > 0; i-- {
			left -= larger[q][i]
			groups[q]++
		}
		switch usual := in.Quotas[q].Capacity; {
		case left <= 0:
		case usual == 0:
			groups[q] = -1
		default:
			groups[q] += arith.CeilDiv(left, usual)
		}
	}
	return groups
}

// quotaFaults returns what is wrong with the list of quotas.
func (in *Instance) quotaFaults() (causes []string) {
	for q, quota := range in.Quotas {
		cause := capacityFault(quota.Capacity)
		if cause == "" && quota.Element != nil {
			cause = in.elementsFault([]int{*quota.Element})
		}
		if cause != "" && len(causes) < maxFaults {
			causes = append(causes, fmt.Sprintf("quota %d: %s", q, cause))
		}
	}
	return causes
}

func capacityFault(capacity int) string {
	if capacity < 0 || capacity > MaxG {
		return fmt.Sprintf(`"capacity" is %d; give a number from 0 to %d`, capacity, MaxG)
	}
	return ""
}

// indexFault returns what is wrong with a list of indices into the quotas, or "".
func (in *Instance) indexFault(quotas []int) string {
	for i, q := range quotas {
		if q < 0 || q >= len(in.Quotas) {
			return fmt.Sprintf(`there is no quota %d among the %d of "quotas", which count from 0; correct it, or add the quota`, q, len(in.Quotas))
		}
		if i > 0 && q <= quotas[i-1] {
			return "the quotas do not ascend; sort them and drop repeats"
		}
	}
	return ""
}

// setQuotasFault returns what is wrong with the quotas that a set names, or "".
func (in *Instance) setQuotasFault(s *Set) string {
	if cause := in.indexFault(s.Quotas); cause != "" {
		return cause
	}
	for _, q := range s.Quotas {
		if at := in.Quotas[q].Element; at != nil && !slices.Contains(s.Elements, *at) {
			return fmt.Sprintf("quota %d is used at element %d, which the set lacks; name another quota", q, *at)
		}
	}
	return ""
}

// overridesFault returns what is wrong with those of an existing group, or "".
func (in *Instance) overridesFault(overrides []Override) string {
	quotas := make([]int, len(overrides))
	for i, o := range overrides {
		if cause := capacityFault(o.Capacity); cause != "" {
			return cause
		}
		quotas[i] = o.Quota
	}
	return in.indexFault(quotas)
}

func (in *Instance) verifyQuotas(groups []Group, f *faultList) {
	if len(in.Quotas) == 0 {
		return
	}
	used := make([]int, len(in.Quotas))
	for k, group := range groups {
		var named []int
		for _, m := range group {
			for _, q := range in.SetOf(m).Quotas {
				if used[q] == 0 {
					named = append(named, q)
				}
				used[q] += m.Count
			}
		}
		for _, q := range named {
			if capacity := in.Capacity(k, q); used[q] > capacity {
				f.addf("group %d uses %d of quota %d, and its capacity is %d", k, used[q], q, capacity)
			}
			used[q] = 0
		}
	}
}
