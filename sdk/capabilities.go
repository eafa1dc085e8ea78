package sdk

import (
	"fmt"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// Capabilities say which instances an algorithm takes. The zero value takes
// every plain unrestricted instance, with any g and counted copies.
type Capabilities struct {
	// The [ringmodel.Features] that it handles. It is given no others.
	Restricted  bool `json:"restricted,omitempty"`
	Sizes       bool `json:"sizes,omitempty"`
	Routes      bool `json:"routes,omitempty"`
	MaxGroups   bool `json:"max_groups,omitempty"`
	MaxElements bool `json:"max_elements,omitempty"`

	// Its own limits. A number left at 0 is no limit.
	PowerOfTwo  bool `json:"power_of_two,omitempty"` // g must be one
	MinG        int  `json:"min_g,omitempty"`
	MaxG        int  `json:"max_g,omitempty"`
	MaxSets     int  `json:"max_sets,omitempty"` // not counting copies
	MaxCopies   int  `json:"max_copies,omitempty"`
	MaxUniverse int  `json:"max_universe,omitempty"`

	// More features.
	Scattered bool `json:"scattered,omitempty"`
	Blocks    bool `json:"blocks,omitempty"`
	Existing  bool `json:"existing,omitempty"`
	Hubs      bool `json:"hubs,omitempty"`
	Quotas    bool `json:"quotas,omitempty"`
	Fixed     bool `json:"fixed,omitempty"`
	WholeRing bool `json:"whole_ring,omitempty"`
}

// Features returns those that the algorithm handles.
func (c Capabilities) Features() ringmodel.Features {
	var features ringmodel.Features
	add := func(handled bool, feature ringmodel.Features) {
		if handled {
			features |= feature
		}
	}
	add(c.Sizes, ringmodel.FeatureSizes)
	add(c.Routes, ringmodel.FeatureRoutes)
	add(c.Restricted, ringmodel.FeatureRestricted)
	add(c.MaxGroups, ringmodel.FeatureMaxGroups)
	add(c.MaxElements, ringmodel.FeatureMaxElements)
	add(c.Scattered, ringmodel.FeatureScattered)
	add(c.Blocks, ringmodel.FeatureBlocks)
	add(c.Existing, ringmodel.FeatureExisting)
	add(c.Hubs, ringmodel.FeatureHubs)
	add(c.Quotas, ringmodel.FeatureQuotas)
	add(c.Fixed, ringmodel.FeatureFixed)
	add(c.WholeRing, ringmodel.FeatureWholeRing)
	return features
}

// A Mismatch is why some capabilities do not cover an instance.
type Mismatch struct {
	Cause MismatchCause
	// Feature is the one that is lacking, if the cause is [LacksFeature].
	Feature ringmodel.Features
	// Limit is the algorithm's figure and Actual the instance's, for the other causes.
	Limit, Actual int
}

// A MismatchCause is the kind of a [Mismatch]. More may be added.
type MismatchCause int

// The causes.
const (
	LacksFeature MismatchCause = iota + 1
	NeedsExactG
	NeedsLargerG
	NeedsSmallerG
	NeedsPowerOfTwo
	TooManySets
	TooManyCopies
	TooManyElements
)

// Mismatch returns nil if the capabilities cover the instance, and otherwise one
// reason why not.
func (c Capabilities) Mismatch(in *ringmodel.Instance) *Mismatch {
	beyond := func(cause MismatchCause, limit, actual int) *Mismatch {
		return &Mismatch{Cause: cause, Limit: limit, Actual: actual}
	}
	lacking := in.Features() &^ c.Features()
	switch {
	case lacking.Has(ringmodel.FeatureExisting): // first, since nothing else that a user changes would help
		return &Mismatch{Cause: LacksFeature, Feature: ringmodel.FeatureExisting}
	case lacking.Has(ringmodel.FeatureQuotas): // next, since other features have no simpler form beside them
		return &Mismatch{Cause: LacksFeature, Feature: ringmodel.FeatureQuotas}
	case c.MinG > 0 && c.MinG == c.MaxG && in.G != c.MinG:
		return beyond(NeedsExactG, c.MinG, in.G)
	case in.G < c.MinG:
		return beyond(NeedsLargerG, c.MinG, in.G)
	case c.MaxG > 0 && in.G > c.MaxG:
		return beyond(NeedsSmallerG, c.MaxG, in.G)
	case c.PowerOfTwo && in.G&(in.G-1) != 0:
		return beyond(NeedsPowerOfTwo, 0, in.G)
	case lacking != 0:
		return &Mismatch{Cause: LacksFeature, Feature: lacking & -lacking}
	case c.MaxSets > 0 && len(in.Sets) > c.MaxSets:
		return beyond(TooManySets, c.MaxSets, len(in.Sets))
	case c.MaxCopies > 0 && in.Copies() > c.MaxCopies:
		return beyond(TooManyCopies, c.MaxCopies, in.Copies())
	case c.MaxUniverse > 0 && in.Universe > c.MaxUniverse:
		return beyond(TooManyElements, c.MaxUniverse, in.Universe)
	}
	return nil
}

// Refusal is [Capabilities.Mismatch] in words, or "" if there is none.
func (c Capabilities) Refusal(in *ringmodel.Instance) string {
	if m := c.Mismatch(in); m != nil {
		return m.String()
	}
	return ""
}

// String words the mismatch in the model's terms, to follow the algorithm's name.
func (m *Mismatch) String() string {
	switch m.Cause {
	case NeedsExactG:
		return fmt.Sprintf("needs g = %d, but g is %d", m.Limit, m.Actual)
	case NeedsLargerG:
		return fmt.Sprintf("needs a g of at least %d, but g is %d", m.Limit, m.Actual)
	case NeedsSmallerG:
		return fmt.Sprintf("needs a g of at most %d, but g is %d", m.Limit, m.Actual)
	case NeedsPowerOfTwo:
		return fmt.Sprintf("needs a power of two, but g is %d", m.Actual)
	case TooManySets:
		return fmt.Sprintf("takes at most %d sets, but there are %d", m.Limit, m.Actual)
	case TooManyCopies:
		return fmt.Sprintf("takes at most %d copies in all, but there are %d", m.Limit, m.Actual)
	case TooManyElements:
		return fmt.Sprintf("takes at most %d elements, but there are %d", m.Limit, m.Actual)
	}
	return "cannot " + abilities[m.Feature]
}

// abilities say what handling each feature is.
var abilities = map[ringmodel.Features]string{
	ringmodel.FeatureSizes:       "mix sizes",
	ringmodel.FeatureRoutes:      "choose routes",
	ringmodel.FeatureRestricted:  "solve the restricted variant",
	ringmodel.FeatureMaxGroups:   "limit the number of groups",
	ringmodel.FeatureMaxElements: "limit the elements of a group",
	ringmodel.FeatureScattered:   "scatter the parts of a copy",
	ringmodel.FeatureBlocks:      "keep sizes apart in blocks",
	ringmodel.FeatureExisting:    "start from existing groups",
	ringmodel.FeatureHubs:        "switch copies at hubs",
	ringmodel.FeatureQuotas:      "keep quotas",
	ringmodel.FeatureFixed:       "keep some copies fixed or unswitched",
	ringmodel.FeatureWholeRing:   "take a route round the whole ring",
}
