package ringmodel

import (
	"math/bits"
	"slices"
	"strings"
)

// Features is a set of the ways in which an instance goes beyond the paper's.
// Code that solves, bounds or derives an instance names the features that it
// handles and is given no others, so that a new one is never dropped unnoticed.
type Features uint

// The features. More may be added.
const (
	FeatureSizes       Features = 1 << iota // a [Set.Size] above 1
	FeatureRoutes                           // [Set.Routes]
	FeatureRestricted                       // [Limits.Restricted]
	FeatureMaxGroups                        // [Limits.MaxGroups]
	FeatureMaxElements                      // [Limits.MaxElements]
	FeatureScattered                        // a [Set.Parts] above 1
	FeatureBlocks                           // [Instance.Block]
	FeatureExisting                         // [Instance.Existing]
	FeatureHubs                             // [Instance.Hubs] and [Instance.MaxSwitched]
	FeatureQuotas                           // [Instance.Quotas]
	FeatureFixed                            // a [Set.Fixed] where copies may move, or a [Set.Unswitched] where there are hubs
	FeatureWholeRing                        // a set with the route [Instance.WholeRing]
)

// featureNames are those of a plugin's capabilities, in the order of the bits.
var featureNames = [...]string{
	"sizes", "routes", "restricted", "max_groups", "max_elements", "scattered", "blocks", "existing", "hubs",
	"quotas", "fixed", "whole_ring",
}

// Features returns those that the instance has.
func (in *Instance) Features() Features {
	var f Features
	for bit, has := range [len(featureNames)]bool{
		in.Sized(),
		in.Routed(),
		in.Restricted,
		in.MaxGroups > 0,
		in.MaxElements > 0,
		slices.ContainsFunc(in.Sets, func(s Set) bool { return s.Parts > 1 }),
		in.Block > 0,
		in.Existing != nil,
		len(in.Hubs) > 0,
		len(in.Quotas) > 0,
		in.fixes(),
		in.Routed() && slices.ContainsFunc(in.Sets, func(s Set) bool { return slices.Contains(s.Routes, in.WholeRing()) }),
	} {
		if has {
			f |= 1 << bit
		}
	}
	return f
}

// fixes reports whether any set is forbidden a move or a switch that others are allowed.
func (in *Instance) fixes() bool {
	moves, hubs := in.Existing != nil && in.Existing.MaxMoves > 0, len(in.Hubs) > 0
	return (moves || hubs) && slices.ContainsFunc(in.Sets, func(s Set) bool { return moves && s.Fixed || hubs && s.Unswitched })
}

// Has reports whether f has every feature of other.
func (f Features) Has(other Features) bool { return other&^f == 0 }

// String lists the features, as in "sizes, hubs".
func (f Features) String() string {
	names := make([]string, 0, bits.OnesCount(uint(f)))
	for bit, name := range featureNames {
		if f.Has(1 << bit) {
			names = append(names, name)
		}
	}
	return strings.Join(names, ", ")
}

// Sized reports whether any copy takes more than one slot.
func (in *Instance) Sized() bool {
	return slices.ContainsFunc(in.Sets, func(s Set) bool { return s.Size > 1 })
}

// Routed reports whether the sets have routes.
func (in *Instance) Routed() bool {
	return len(in.Sets) > 0 && len(in.Sets[0].Routes) > 0
}

// Slotted reports whether a solution must give each copy its slots, as it must
// with routes, blocks or existing groups. Otherwise only a group's load counts.
func (in *Instance) Slotted() bool {
	return in.Routed() || in.Block > 0 || in.Existing != nil
}
