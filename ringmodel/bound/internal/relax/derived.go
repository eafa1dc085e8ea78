package relax

import "github.com/ringgroom/ringgroom/ringmodel"

// derive returns an instance with no existing groups, and the sets of another as change
// leaves them, less those with no copies. It has no quotas either, since an existing group
// may have had more of one than a new group has.
func derive(in *ringmodel.Instance, change func(i int, set *ringmodel.Set)) *ringmodel.Instance {
	derived := *in
	derived.Restricted, derived.Existing, derived.Quotas = false, nil, nil
	derived.Sets = make([]ringmodel.Set, 0, len(in.Sets))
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

// Unrouted returns a second relaxation of an instance with whole-ring routes, given the first.
// It has no routes: a group has its slots once for each span, and a copy takes them for
// each span of its shortest route. That loses nothing of a copy that goes round the whole
// ring. It returns nil if there is no such copy, or the slots are too many.
func Unrouted(in *ringmodel.Instance, routed *Problem) *Problem {
	if !routed.Features.Has(ringmodel.FeatureWholeRing) || in.G*in.Universe > ringmodel.MaxG {
		return nil
	}
	pooled := derive(in, func(_ int, set *ringmodel.Set) {
		spans := min(set.Routes[0].Length, set.Routes[len(set.Routes)-1].Length)
		if routed.Hub != nil && spans < in.Universe {
			spans = 1 // a leg may be that short
		}
		set.Size, set.Parts, set.Routes = set.Size*spans, 0, nil
	})
	pooled.G, pooled.Block, pooled.MaxSwitched = in.G*in.Universe, 0, nil
	if routed.Hub == nil {
		pooled.Hubs = nil
	}
	p := New(pooled)
	// It takes over the node count, and so has limits that its demands do not show, as with quotas.
	p.Features |= routed.Features&ringmodel.FeatureExisting | ringmodel.FeatureQuotas
	p.Idle = routed.Idle
	for e, least := range routed.Least {
		p.Least[e] = max(p.Least[e], least)
	}
	return p
}
