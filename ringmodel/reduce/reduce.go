// Package reduce makes simpler forms of an instance, for algorithms that lack
// some of its features, and turns their solutions into those of the original.
package reduce

import (
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// A Reduction stands for an instance before an algorithm that lacks some of its
// features. Each solution of the reduction leads to one of the original.
type Reduction struct {
	Instance *ringmodel.Instance
	// Exact is whether the two have the same solutions. Otherwise a bound or a
	// guarantee on the reduction says nothing of the original.
	Exact bool

	lifts []lift // one for each step, in the order that the steps were taken
}

// A lift turns a solution of a derived instance into one of the instance before.
type lift func([]ringmodel.Group) []ringmodel.Group

// reducible is the features that the steps of [To] remove or pass on.
const reducible = ringmodel.FeatureSizes | ringmodel.FeatureRoutes | ringmodel.FeatureRestricted |
	ringmodel.FeatureMaxGroups | ringmodel.FeatureMaxElements |
	ringmodel.FeatureScattered | ringmodel.FeatureBlocks | ringmodel.FeatureHubs |
	ringmodel.FeatureQuotas | ringmodel.FeatureFixed | ringmodel.FeatureWholeRing

// To removes from a valid instance those features that are not handled, as
// far as it can:
//
//   - Hubs: each set whose copies together fill less than a quarter of a group
//     is switched at the hub that makes its route the shortest. The lightest
//     sets come first, while the budget lasts. So too if some sets may not be
//     switched, and that is not handled.
//   - Blocks: all small sizes but one are packed into whole blocks, set by set.
//   - Routes: the copies become the circles of [Chain]. So too if some take the
//     whole ring, and that is not handled.
//   - Scattered copies: their parts lie side by side. With routes that takes
//     circles too.
//
// An instance with existing groups stays as it is. One with quotas keeps them, and
// its blocks and routes too, since a copy that stood for several would use several of
// a quota. The caller must check that it handles the features of the result.
func To(in *ringmodel.Instance, handled ringmodel.Features) *Reduction {
	r := &Reduction{Instance: in, Exact: true}
	features := in.Features()
	if !reducible.Has(features) {
		return r
	}
	lacks := func(f ringmodel.Features) bool { return features.Has(f) && !handled.Has(f) }
	joinable := len(in.Quotas) == 0
	inCircles := joinable && in.Routed() && (lacks(ringmodel.FeatureRoutes) || lacks(ringmodel.FeatureScattered) || lacks(ringmodel.FeatureWholeRing))

	// A circle has more than two ends, so it could not be switched later.
	if lacks(ringmodel.FeatureHubs) || lacks(ringmodel.FeatureFixed) || len(in.Hubs) > 0 && (inCircles || lacks(ringmodel.FeatureBlocks)) {
		r.step(splitAtHubs(r.Instance))
	}
	if joinable && (lacks(ringmodel.FeatureBlocks) || in.Block > 0 && lacks(ringmodel.FeatureScattered)) {
		r.step(fillBlocks(r.Instance))
	}
	if inCircles {
		circles := Chain(r.Instance)
		r.step(circles.Instance, circles.Route)
	}
	if r.Instance.Features().Has(ringmodel.FeatureScattered) && !handled.Has(ringmodel.FeatureScattered) && !r.Instance.Slotted() {
		// Only loads count now, so the parts make no difference.
		whole := *r.Instance
		whole.Sets = slices.Clone(whole.Sets)
		for i := range whole.Sets {
			whole.Sets[i].Parts = 0
		}
		r.Instance = &whole
	}
	return r
}

// step goes on to a derived instance, unless that is nil.
func (r *Reduction) step(derived *ringmodel.Instance, back lift) {
	if derived != nil {
		r.Instance, r.Exact, r.lifts = derived, false, append(r.lifts, back)
	}
}

// Lift turns a solution of r.Instance into groups of the original. They cost no
// more if the sizes of the parts divide each other, as those of rates do.
// Otherwise copies that cannot be aligned spill into further groups, which may
// break a limit on their number.
func (r *Reduction) Lift(groups []ringmodel.Group) []ringmodel.Group {
	for _, back := range slices.Backward(r.lifts) {
		groups = back(groups)
	}
	return groups
}
