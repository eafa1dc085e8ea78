package host

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/sdk"
)

// A wording explains a run to whoever asked for it: to a planner, who knows of
// wavelengths and nodes, or to a reader of the paper, who knows of groups and
// elements.
type wording interface {
	// result is the noun for what was asked for.
	result() string
	// mismatch says why an algorithm does not take a problem, to follow its name.
	mismatch(m *sdk.Mismatch) phrase
	// limits names the instance's limits, to follow "within".
	limits(in *ringmodel.Instance) string
	// shortfall is the whole message for a proof that the limits cannot be kept.
	shortfall(in *ringmodel.Instance, s *bound.Shortfall) phrase
}

// A phrase is some words, with the flags of the command that they concern.
type phrase struct{ text, flags string }

type paperWords struct{}

func (paperWords) result() string                  { return "solution" }
func (paperWords) mismatch(m *sdk.Mismatch) phrase { return phrase{text: m.String()} }

func (paperWords) limits(in *ringmodel.Instance) string {
	return listLimits(in, "group", "element", "the quotas")
}

func (w paperWords) shortfall(in *ringmodel.Instance, s *bound.Shortfall) phrase {
	return phrase{text: fmt.Sprintf("no solution exists within %s, and that is proved: %s", w.limits(in), s)}
}

type plannerWords struct {
	ring      *ring.Ring
	quotaName func(in *ringmodel.Instance, quota int) string
}

func (plannerWords) result() string { return "plan" }

// plannerFeatures say what an algorithm cannot do if it lacks a feature.
var plannerFeatures = map[ringmodel.Features]phrase{
	ringmodel.FeatureSizes:       {"cannot take circuits that fill several slots", ""},
	ringmodel.FeatureRoutes:      {"cannot choose the directions of circuits", ""},
	ringmodel.FeatureRestricted:  {"cannot put the fewest wavelengths first", "--restricted"},
	ringmodel.FeatureMaxGroups:   {"cannot limit the wavelengths", "--max-wavelengths"},
	ringmodel.FeatureMaxElements: {"cannot limit the nodes on a wavelength", "--max-nodes-per-wavelength"},
	ringmodel.FeatureScattered:   {"cannot place virtually concatenated circuits", ""},
	ringmodel.FeatureBlocks:      {"cannot mix E1 and DS1", ""},
	ringmodel.FeatureExisting:    {"cannot plan a ring that is in service", "--from"},
	ringmodel.FeatureHubs:        {"cannot switch at a hub of a ring that is in service", "--hub"},
	ringmodel.FeatureQuotas:      {"cannot count ports or keep diverse circuits apart", ""},
	ringmodel.FeatureFixed:       {"cannot keep fixed circuits in place while others move or are switched", ""},
	ringmodel.FeatureWholeRing:   {"cannot mix protected and unprotected circuits", ""},
}

var plannerLimits = map[sdk.MismatchCause]string{
	sdk.NeedsExactG:     "needs exactly %d slots per wavelength, but this ring has %d",
	sdk.NeedsLargerG:    "needs at least %d slots per wavelength, but this ring has %d",
	sdk.NeedsSmallerG:   "needs at most %d slots per wavelength, but this ring has %d",
	sdk.NeedsPowerOfTwo: "needs a power of two, but this ring has %[2]d slots per wavelength",
	sdk.TooManySets:     "takes at most %d distinct demands, but would be given %d",
	sdk.TooManyCopies:   "takes at most %d circuits, but would be given %d",
	sdk.TooManyElements: "takes at most %d nodes, but this ring has %d",
}

// mismatch quotes the ring's own slots. An instance has others if the ring has
// bundles, or E1s among DS1s, and the phrase then gives both numbers.
func (w plannerWords) mismatch(m *sdk.Mismatch) phrase {
	switch m.Cause {
	case sdk.LacksFeature:
		return plannerFeatures[m.Feature]
	case sdk.TooManySets, sdk.TooManyCopies, sdk.TooManyElements:
		return phrase{text: fmt.Sprintf(plannerLimits[m.Cause], m.Limit, m.Actual)}
	}
	text := fmt.Sprintf(plannerLimits[m.Cause], m.Limit, w.ring.Slots)
	switch {
	case m.Actual == w.ring.Slots:
	case !w.ring.Bundle.IsZero():
		text += fmt.Sprintf(", which it would be given as %s of %s", count(m.Actual, "bundle"), w.ring.Bundle)
	default:
		text += fmt.Sprintf(", which it would be given as %d, so that the E1s fit their VT groups", m.Actual)
	}
	return phrase{text: text}
}

// limits quotes the ring's budget of moves. That of an instance lacks the moves
// that no plan can avoid.
func (w plannerWords) limits(in *ringmodel.Instance) string {
	stated := *in
	if in.Existing != nil {
		stated.Existing = &ringmodel.Existing{MaxMoves: w.ring.MaxMoves}
	}
	var rules []string
	if slices.ContainsFunc(in.Quotas, func(q ringmodel.Quota) bool { return q.Element != nil }) {
		rules = append(rules, "the ports")
	}
	if slices.ContainsFunc(in.Quotas, func(q ringmodel.Quota) bool { return q.Element == nil }) {
		rules = append(rules, "the diverse labels")
	}
	return listLimits(&stated, "wavelength", "node", strings.Join(rules, " and "))
}

func (w plannerWords) shortfall(in *ringmodel.Instance, s *bound.Shortfall) phrase {
	need := fmt.Sprintf("at least %d wavelengths", s.Need)
	reason, remedy := "the traffic needs "+need, phrase{"allow more wavelengths", "--max-wavelengths"}
	switch s.Cause {
	case bound.WideSet:
		reason, remedy = "a circuit has two ends", phrase{"allow more nodes on a wavelength", "--max-nodes-per-wavelength"}
		if s.Need > 2 {
			reason = fmt.Sprintf("a circuit that is dropped and continued has %d nodes", s.Need)
		}
	case bound.Capacity:
		reason, remedy = "the traffic fills "+need, phrase{"allow more wavelengths or use a faster line", "--max-wavelengths, --line"}
	case bound.BusyElement:
		reason = fmt.Sprintf("node %q alone needs %s", w.ring.Nodes[s.Index], need)
	case bound.ExistingGroups:
		reason, remedy = fmt.Sprintf("%d wavelengths in service must stay", s.Need), phrase{"allow more, or retire ADMs and move circuits", "--max-wavelengths, --retire, --max-moves"}
	case bound.WideGroup:
		reason, remedy = fmt.Sprintf("a wavelength in service must keep %d ADMs", s.Need), phrase{"allow more, or retire ADMs and move circuits", "--max-nodes-per-wavelength, --retire, --max-moves"}
	case bound.ExistingSwitched:
		reason, remedy = "too many slots are switched already", phrase{"allow more, or move circuits", "--max-switched, --max-moves"}
	case bound.NarrowGroups:
		reason, remedy = "with so few nodes on each, "+reason, phrase{"raise either limit", "--max-wavelengths, --max-nodes-per-wavelength"}
	case bound.QuotaGroups:
		reason = fmt.Sprintf("%s alone need %s", w.quotaName(in, s.Index), need)
		if in.Quotas[s.Index].Element != nil {
			remedy = phrase{"allow more wavelengths or more ports", "--max-wavelengths, --ports"}
		}
	case bound.QuotaExhausted:
		reason, remedy = w.quotaName(in, s.Index)+" are too few for its circuits, and a new ADM has none", phrase{"give it some", "--ports"}
	case bound.ExistingQuota:
		reason = fmt.Sprintf("%s are over their limit, with %s that cannot leave one wavelength", w.quotaName(in, s.Index), count(s.Need, "circuit"))
		remedy = phrase{"allow moves, or free those that are fixed", "--max-moves"}
	}
	return phrase{fmt.Sprintf("no plan exists within %s, and that is proved: %s; %s", w.limits(in), reason, remedy.text), remedy.flags}
}

func listLimits(in *ringmodel.Instance, group, element, quotas string) string {
	var limits []string
	if in.MaxGroups > 0 {
		limits = append(limits, count(in.MaxGroups, group))
	}
	if in.MaxElements > 0 {
		limits = append(limits, count(in.MaxElements, element)+" per "+group)
	}
	if in.MaxSwitched != nil {
		limits = append(limits, "the budget for switching")
	}
	if len(in.Quotas) > 0 {
		limits = append(limits, quotas)
	}
	if in.Features().Has(ringmodel.FeatureFixed) {
		limits = append(limits, "what is fixed")
	}
	if len(limits) > 0 && in.Existing != nil {
		limits = append(limits, count(in.Existing.MaxMoves, "move"))
	}
	if len(limits) == 0 {
		return "the limits"
	}
	return strings.Join(limits, " and ")
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
