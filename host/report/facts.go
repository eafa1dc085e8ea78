package report

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ringgroom/ringgroom/host/internal/safe"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// A fact is one line of a summary, worded once for every format. Its text is
// safe to show.
type fact struct {
	Label  string
	Figure any // an int, a float64, an amount, or nil if the text says it all
	Text   string
}

// Value returns the figure as text.
func (f fact) Value() string {
	switch v := f.Figure.(type) {
	case int:
		return number(v)
	case float64:
		return strconv.FormatFloat(v, 'g', -1, 64)
	case amount:
		return v.String()
	}
	return ""
}

// results returns what the plan achieves, after what it changes.
func (s *summary) results() []fact {
	return slices.Concat(
		s.change(),
		[]fact{{"ADMs", s.ADMs, s.inService()}, {"Wavelengths", len(s.Wavelengths), ""}, {"Lower bound", s.LowerBound, s.proof()}},
		s.assurances(), s.idle(), s.saving(), s.price(), s.hubFacts(),
	)
}

// proof says what the lower bound means for the plan. It works the gap out
// again, since a saved plan need not state it.
func (s *summary) proof() string {
	none := "no plan has fewer ADMs"
	if s.Change != nil {
		none = "no plan from this live ring has fewer ADMs"
	}
	over := s.ADMs - s.LowerBound
	if over == 0 {
		return "the plan is optimal: " + none
	}
	text := fmt.Sprintf("%s, so at most %s could be saved (gap %s)", none, number(over), percent(share(over, s.ADMs), 1))
	if s.Change != nil && s.LowerBound > s.liveADMs() {
		text += "; any plan must install at least " + number(s.LowerBound-s.liveADMs())
	}
	return text
}

// assurances returns what the algorithm says of the optimum, where that is more
// than the lower bound says.
func (s *summary) assurances() []fact {
	q := s.Quality
	if q.Guarantee*float64(q.LowerBound) >= float64(s.ADMs) {
		q.Guarantee = 0
	}
	return assurances(s.ADMs, q)
}

// assurances returns what the algorithm says of the optimum, unless that is known.
func assurances(cost int, q ringmodel.Quality) []fact {
	if cost == q.LowerBound {
		return nil
	}
	var facts []fact
	if q.Guarantee != 0 {
		// Rounded up, so that the figure shown is still a guarantee.
		ratio := math.Ceil(float64(q.Guarantee*100)-1e-9) / 100
		facts = append(facts, fact{"Guarantee", ratio, "times the optimum at worst, for this algorithm"})
	}
	if q.ClaimedBound > q.LowerBound {
		facts = append(facts, fact{"Claimed bound", q.ClaimedBound, "is the plugin's own word; nothing has checked it"})
	}
	return facts
}

func (s *summary) saving() []fact {
	base := s.Baseline
	if base.ADMs <= 0 {
		return nil
	}
	saved := base.ADMs - s.ADMs
	return []fact{{"Saving", saved, fmt.Sprintf("%s (%s) against %s without grooming: an ADM at every node on %s",
		plural(saved, "ADM"), percent(share(saved, base.ADMs), 0), number(base.ADMs), count(base.Wavelengths, "wavelength"))}}
}

// price returns that of the ADMs to buy, if the price of one is known.
func (s *summary) price() []fact {
	if s.Ring.ADMPrice == 0 {
		return nil
	}
	each := " at " + s.priceOf(1).String() + " each"
	if s.Change != nil {
		text := fmt.Sprintf("for %s to install%s; %s for all in service", count(s.Change.ADMsAdded, "ADM"), each, s.priceOf(s.ADMs))
		return []fact{{"Price", s.priceOf(s.Change.ADMsAdded), text}}
	}
	text := "for " + count(s.ADMs, "ADM") + each
	if saved := s.Baseline.ADMs - s.ADMs; saved > 0 {
		text += "; grooming saves " + s.priceOf(saved).String()
	}
	return []fact{{"Price", s.priceOf(s.ADMs), text}}
}

func (s *summary) priceOf(adms int) amount { return amountOf(adms, s.Ring.ADMPrice) }

// endings words each way in which a run may be cut short.
var endings = map[ringmodel.Ending]string{
	ringmodel.Interrupted: "the run was interrupted",
	ringmodel.Crashed:     "the plugin crashed",
	ringmodel.Killed:      "the plugin did not stop in time, and was killed",
}

// method returns how a result was found.
func method(algorithm string, seed uint64, run ringmodel.Run) []fact {
	var facts []fact
	if algorithm != "" {
		text := fmt.Sprintf("%s, seed %d", algorithm, seed)
		for _, name := range slices.Sorted(maps.Keys(run.Options)) {
			text += ", " + name + "=" + run.Options[name]
		}
		if run.TimeLimit > 0 {
			text += ", time limit " + strconv.FormatFloat(run.TimeLimit, 'f', -1, 64) + " s"
		}
		facts = append(facts, fact{"Algorithm", nil, safe.Terminal(text)})
	}
	if run.Ending != "" {
		why := cmp.Or(endings[run.Ending], safe.Terminal(string(run.Ending)))
		facts = append(facts, fact{"Cut short", nil, why + "; this is the best verified result until then"})
	}
	return facts
}

// setting returns what was planned, and how.
func (s *summary) setting() []fact {
	facts := append(ringFacts(&s.Ring), limitsFact(s.limits())...)
	facts = slices.Concat(facts, portFacts(s.Ring.Ports, len(s.ADMPorts)), []fact{{"Traffic", nil, s.traffic()}}, s.ruleFacts())
	if how := reading(s.Reading); how != "" {
		facts = append(facts, fact{"Input", nil, safe.Terminal(how)})
	}
	return append(facts, method(s.Algorithm, s.Seed, s.Run)...)
}

func ringFacts(r *ring.Ring) []fact {
	name := fact{"Ring", nil, ringName(r.Type) + ", " + count(len(r.Nodes), "node")}
	return slices.Concat([]fact{name}, clockwise(r.Nodes), []fact{{"Capacity", nil, capacity(r)}})
}

func warningFacts(warnings []string) []fact {
	var facts []fact
	for _, warning := range warnings {
		facts = append(facts, fact{"Warning", nil, safe.Terminal(warning)})
	}
	return facts
}

// maxClockwiseNames is the most nodes that one fact names.
const maxClockwiseNames = 32

// clockwise returns a fact that says which way that is, if there are nodes to tell it by.
func clockwise(nodes []string) []fact {
	if len(nodes) < 2 {
		return nil
	}
	var names []string
	for _, node := range nodes[:min(len(nodes), maxClockwiseNames)] {
		names = append(names, shortName(node))
	}
	if more := len(nodes) - len(names); more > 0 {
		names = append(names, number(more)+" more")
	}
	return []fact{{"Clockwise", nil, strings.Join(append(names, names[0]), " → ")}}
}

func ringName(t ring.Type) string {
	switch t {
	case ring.BLSR2:
		return "two-fibre BLSR (MS-SPRing)"
	case ring.BLSR4:
		return "four-fibre BLSR (MS-SPRing)"
	}
	return "UPSR (SNCP)"
}

// slotsHeading names a wavelength's peak load. If all circuits take the whole ring, every span has the same.
func (s *summary) slotsHeading() string {
	if s.routed {
		return "Peak slots"
	}
	return "Slots used"
}

func capacity(r *ring.Ring) string {
	slots := count(r.Slots, words("working", r.Tributary.String(), "slot"))
	return words(slots, "per", r.Line.String(), "wavelength")
}

func (s *summary) traffic() string {
	text := count(s.circuits, "duplex circuit")
	if len(s.rates) == 1 {
		text = count(s.circuits, words("duplex", s.rates[0].rate.String(), "circuit"))
	} else {
		separator := ": "
		for _, r := range s.rates {
			text += separator + number(r.circuits) + " × " + cmp.Or(r.rate.String(), "no stated rate")
			separator = ", "
		}
	}
	if len(s.legs) > 0 {
		text += "; " + number(len(s.legs)) + " switched at a hub"
	}
	return text
}

// limits words all that narrows the plans for the ring.
func (s *summary) limits() []string {
	r := &s.Ring
	parts := limits(r.Restricted, r.MaxWavelengths, r.MaxNodesPerWavelength, "wavelength", "node")
	if !r.Bundle.IsZero() {
		parts = append(parts, "one pair of nodes per "+r.Bundle.String())
	}
	if r.MaxSwitched != nil {
		parts = append(parts, "at most "+count(*r.MaxSwitched, "slot")+" switched")
	}
	if s.Change == nil {
		return parts
	}
	if r.MaxMoves == 0 {
		parts = append(parts, "no live circuit may move")
	} else {
		parts = append(parts, "at most "+count(r.MaxMoves, "live circuit")+" may move")
	}
	if r.Retire {
		return append(parts, "live ADMs may be retired")
	}
	return append(parts, "every live ADM stays")
}

func reading(how ring.Reading) string {
	if how.Summary != "" {
		return how.Summary
	}
	var parts []string
	for _, setting := range [][2]string{
		{"", how.Format}, {"unit", how.Unit}, {"both directions", how.BothDirections}, {"sheet", how.Sheet},
		{"layer", how.Layer}, {"encoding", how.Encoding}, {"decimal", how.Decimal},
	} {
		if setting[1] != "" {
			parts = append(parts, words(setting[:]...))
		}
	}
	return strings.Join(parts, ", ")
}

// limits words those that plans and solutions share, in the terms of either.
func limits(restricted bool, maxGroups, maxElements int, group, element string) []string {
	var parts []string
	if restricted {
		parts = append(parts, "fewest "+group+"s first")
	}
	if maxGroups > 0 {
		parts = append(parts, "at most "+count(maxGroups, group))
	}
	if maxElements > 0 {
		parts = append(parts, "at most "+count(maxElements, element)+" per "+group)
	}
	return parts
}

// limitsFact returns a fact if there are any limits.
func limitsFact(parts []string) []fact {
	if parts == nil {
		return nil
	}
	return []fact{{"Limits", nil, strings.Join(parts, ", ")}}
}
