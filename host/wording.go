package host

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// A wording explains a run to whoever asked for it: to a planner, who knows of
// wavelengths and nodes, or to a reader of the paper, who knows of groups and
// elements.
type wording interface {
	// result is the noun for what was asked for.
	result() string
	// refusal rewords one of [sdk.Capabilities.Refusal].
	refusal(text string) string
	// limits names the instance's limits, to follow "within".
	limits(in *ringmodel.Instance) string
	// shortfall is the whole message for a proof that the limits cannot be kept.
	shortfall(in *ringmodel.Instance, s *bound.Shortfall) string
}

type paperWords struct{}

func (paperWords) result() string             { return "solution" }
func (paperWords) refusal(text string) string { return text }

func (paperWords) limits(in *ringmodel.Instance) string { return listLimits(in, "group", "element") }

func (w paperWords) shortfall(in *ringmodel.Instance, s *bound.Shortfall) string {
	return fmt.Sprintf("no solution exists within %s, and that is proved: %s", w.limits(in), s)
}

type plannerWords struct{ ring *ring.Ring }

func (plannerWords) result() string { return "plan" }

// plannerRefusals rewords every refusal that speaks of the model, in turn.
var plannerRefusals = [][2]string{
	{`needs g = (\d+), but g is`, "needs exactly $1 slots per wavelength, but this ring has"},
	{`needs a g of (at \w+ \d+), but g is`, "needs $1 slots per wavelength, but this ring has"},
	{`but g is (\d+)`, "but this ring has $1 slots per wavelength"},
	{`mix sizes`, "take circuits that fill several slots"},
	{`solve the restricted variant`, "put the fewest wavelengths first (--restricted)"},
	{`the number of groups`, "the wavelengths (--max-wavelengths)"},
	{`the elements of a group`, "the nodes on a wavelength (--max-nodes-per-wavelength)"},
	{`sets, but there are`, "distinct demands, but this ring has"},
	{`copies in all, but there are`, "circuits, but this ring has"},
	{`elements, but there are`, "nodes, but this ring has"},
}

func (plannerWords) refusal(text string) string {
	for _, r := range plannerRefusals {
		text = regexp.MustCompile(r[0]).ReplaceAllString(text, r[1])
	}
	return text
}

func (plannerWords) limits(in *ringmodel.Instance) string {
	return listLimits(in, "wavelength", "node")
}

func (w plannerWords) shortfall(in *ringmodel.Instance, s *bound.Shortfall) string {
	need := fmt.Sprintf("at least %d wavelengths", s.Need)
	reason, remedy := "the traffic needs "+need, "raise --max-wavelengths"
	switch s.Cause {
	case bound.WideSet:
		reason, remedy = "a circuit has two ends", "raise --max-nodes-per-wavelength"
	case bound.Capacity:
		reason, remedy = "the traffic fills "+need, remedy+" or use a faster line"
	case bound.BusyElement:
		reason = fmt.Sprintf("node %q alone needs %s", w.ring.Nodes[s.Index], need)
	case bound.NarrowGroups:
		reason, remedy = "with so few nodes on each, "+reason, remedy+" or --max-nodes-per-wavelength"
	}
	return fmt.Sprintf("no plan exists within %s, and that is proved: %s; %s", w.limits(in), reason, remedy)
}

func listLimits(in *ringmodel.Instance, group, element string) string {
	var limits []string
	if in.MaxGroups > 0 {
		limits = append(limits, count(in.MaxGroups, group))
	}
	if in.MaxElements > 0 {
		limits = append(limits, count(in.MaxElements, element)+" per "+group)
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

// detail returns an error's text without that of the sentinel that it wraps.
func detail(err, sentinel error) string {
	return strings.Trim(strings.Replace(err.Error(), sentinel.Error(), "", 1), ": ")
}
