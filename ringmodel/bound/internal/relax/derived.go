package relax

import (
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// derive returns an instance with no existing groups, and the sets of another as change
// leaves them, less those with no copies. It has no quotas either, since an existing group
// may have had more of one than a new group has.
func derive(in *ringmodel.Instance, change func(i int, set *ringmodel.Set)) *ringmodel.Instance {
	derived := *in
	derived.Restricted, derived.Existing, derived.Quotas, derived.Sets = false, nil, nil, nil
	var set ringmodel.Set
	for i := range in.Sets {
		set = in.Sets[i]
		set.Quotas = nil
		change(i, &set)
		if set.Count > 0 {
			derived.Sets = append(derived.Sets, set)
		}
	}
	return &derived
}

// WholeRingPart returns the sets that go round the whole ring, as an instance without
// routes. No two of their copies share a slot, so its optimum is no higher.
func WholeRingPart(in *ringmodel.Instance) *ringmodel.Instance {
	return derive(in, func(_ int, set *ringmodel.Set) {
		if !slices.Contains(set.Routes, in.WholeRing()) {
			set.Count = 0
		}
		set.Routes = nil
	})
}
