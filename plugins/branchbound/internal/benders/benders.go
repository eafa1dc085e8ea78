// Package benders is an exact search for instances with any of the [Handled]
// features. It is a logic-based Benders decomposition in three stages, each of
// which relaxes the next.
//
//  1. A layout says which elements each group has. Layouts are listed by rising
//     cost, and a linear program prunes them before they are complete.
//  2. Counts say how many copies each group has of each kind, how many existing
//     ones stay and how many are switched. They are found by branch and bound on
//     the same program, so that the work does not grow with g or with the copies.
//  3. Package slotting finds the slots of each group. If there are none, the
//     counts that are to blame become a cut or a branching for stage 2.
package benders

import (
	"math"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// Handled is the features that a search takes into account. Restricted is only
// a ranking, which the caller expresses in its limits.
const Handled = ringmodel.FeatureSizes | ringmodel.FeatureRoutes | ringmodel.FeatureRestricted |
	ringmodel.FeatureMaxGroups | ringmodel.FeatureMaxElements |
	ringmodel.FeatureScattered | ringmodel.FeatureBlocks | ringmodel.FeatureExisting | ringmodel.FeatureHubs |
	ringmodel.FeatureQuotas | ringmodel.FeatureFixed | ringmodel.FeatureWholeRing

// Unlimited is the limit that every solution is within.
var Unlimited = ringmodel.Score{Cost: math.MaxInt, Groups: math.MaxInt, Added: math.MaxInt, Moves: math.MaxInt, Switched: math.MaxInt}

// A Search looks for the solutions of an instance that are within a limit.
type Search struct {
	Instance *ringmodel.Instance
	// Limit is the most that each figure of a solution's score may be.
	Limit ringmodel.Score
	// LowerBound is a cost that no solution within the limit is known to go below.
	LowerBound int
	// Spend is told of steps, of a nanosecond or two each. Once it has returned
	// false it must go on doing so, and the search ends.
	Spend func(steps int) bool
	// Found receives each solution, and returns a limit that it is not within.
	Found func([]ringmodel.Group) ringmodel.Score
	// Raise receives each higher cost that no solution within the limit goes below.
	Raise func(cost int)
	// Reject receives the faults of each solution that fails verification. The search
	// proves nothing of that solution's layout.
	Reject func(error)
}

// Run reports whether it has proved that no solution is within the last limit. It
// returns false at once if the instance is too large or has other features.
func (s Search) Run() bool {
	in := s.Instance
	if !Handled.Has(in.Features()) {
		return false
	}
	own := ownLimit(in)
	s.Limit = least(s.Limit, own)
	for s.Limit.Cost >= s.LowerBound && min(s.Limit.Groups, s.Limit.Added, s.Limit.Moves, s.Limit.Switched) >= 0 {
		m := newModel(in, s.Limit)
		if m == nil {
			return false
		}
		// Without a first solution there is no answer at all. Every group is then open,
		// which leaves the most choices for a packing to lose its way among.
		m.learns = s.Limit == own
		l := newLayouts(m, s)
		proved := l.run(s.Limit.Cost == own.Cost && s.Limit.Added == own.Added && in.MaxElements == 0)
		if !l.outdated {
			return proved
		}
		s.Limit = l.Limit
	}
	return true
}

// least returns the lesser of each figure.
func least(a, b ringmodel.Score) ringmodel.Score {
	return ringmodel.Score{
		Cost: min(a.Cost, b.Cost), Groups: min(a.Groups, b.Groups), Added: min(a.Added, b.Added),
		Moves: min(a.Moves, b.Moves), Switched: min(a.Switched, b.Switched),
	}
}

// ownLimit returns the limit that an instance itself sets on its solutions.
func ownLimit(in *ringmodel.Instance) ringmodel.Score {
	limit := Unlimited
	limit.Cost, limit.Moves = 0, 0
	for _, s := range in.Sets {
		limit.Cost += s.Count * len(s.Elements) * min(2, 1+len(in.Hubs))
	}
	if in.Existing != nil {
		limit.Moves = min(in.Existing.MaxMoves, in.Copies())
		for _, old := range in.Existing.Groups {
			limit.Cost += len(old.Elements)
		}
	}
	if in.MaxSwitched != nil {
		limit.Switched = *in.MaxSwitched
	}
	if in.MaxGroups > 0 {
		limit.Groups = in.MaxGroups
	}
	if fewest, exact := in.FewestGroups(); in.Restricted && exact {
		limit.Groups = min(limit.Groups, fewest)
	}
	return limit
}
