package report

import (
	"cmp"
	"fmt"
	"math"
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
	Figure any // an int, a float64, or nil if the text says it all
	Text   string
}

// Value returns the figure as text.
func (f fact) Value() string {
	switch v := f.Figure.(type) {
	case int:
		return number(v)
	case float64:
		return strconv.FormatFloat(v, 'g', -1, 64)
	}
	return ""
}

// results returns what the plan achieves.
func (c *census) results() []fact {
	facts := []fact{{"ADMs", c.ADMs, ""}, {"Wavelengths", len(c.Wavelengths), ""}}
	facts = append(facts, quality(c.ADMs, c.Quality, "plan")...)
	if base := c.Baseline; base.ADMs > 0 {
		saved := base.ADMs - c.ADMs
		facts = append(facts, fact{"Saving", saved, fmt.Sprintf("%s (%s) against %s without grooming: an ADM at every node on %s",
			plural(saved, "ADM"), percent(share(saved, base.ADMs), 0), number(base.ADMs), count(base.Wavelengths, "wavelength"))})
	}
	return facts
}

// quality returns what is known of a plan's or a solution's distance from the
// optimum. It works the gap out again, since a saved result need not state it.
func quality(cost int, q ringmodel.Quality, result string) []fact {
	proof := "the " + result + " is optimal"
	if over := cost - q.LowerBound; over != 0 {
		proof = fmt.Sprintf("gap %s, so the %s is within %s of the optimum", percent(share(over, cost), 1), result, number(over))
	}
	if q.Argument != "" {
		proof = "proved by " + safe.Terminal(q.Argument) + "; " + proof
	}
	facts := []fact{{"Lower bound", q.LowerBound, proof}}
	if q.Guarantee != 0 {
		// Rounded up, so that the figure shown is still a guarantee.
		ratio := math.Ceil(float64(q.Guarantee*100)-1e-9) / 100
		facts = append(facts, fact{"Guarantee", ratio, "times the optimum at worst, for this algorithm"})
	}
	if q.ClaimedBound != 0 {
		facts = append(facts, fact{"Claimed bound", q.ClaimedBound, "is the plugin's own word; nothing has checked it"})
	}
	return facts
}

// method returns how a result was found.
func method(algorithm string, seed uint64) []fact {
	if algorithm == "" {
		return nil
	}
	return []fact{{"Algorithm", nil, fmt.Sprintf("%s, seed %d", safe.Terminal(algorithm), seed)}}
}

// setting returns what was planned, and how.
func (c *census) setting() []fact {
	facts := []fact{{"Ring", nil, c.ringName() + ", " + count(len(c.nodes), "node")}, {"Capacity", nil, c.capacity()}}
	facts = append(facts, limits(c.Ring.Restricted, c.Ring.MaxWavelengths, c.Ring.MaxNodesPerWavelength, "wavelength", "node")...)
	facts = append(facts, fact{"Traffic", nil, c.traffic()})
	if how := reading(c.Reading); how != "" {
		facts = append(facts, fact{"Input", nil, safe.Terminal(how)})
	}
	return append(facts, method(c.Algorithm, c.Seed)...)
}

func (c *census) ringName() string {
	switch c.Ring.Type {
	case ring.BLSR2:
		return "two-fibre BLSR (MS-SPRing)"
	case ring.BLSR4:
		return "four-fibre BLSR (MS-SPRing)"
	}
	return "UPSR (SNCP)"
}

// slotsHeading names a wavelength's peak load. On a UPSR every span has the same.
func (c *census) slotsHeading() string {
	if c.blsr() {
		return "Peak slots"
	}
	return "Slots used"
}

func (c *census) capacity() string {
	slots := count(c.Ring.Slots, words("working", c.Ring.Tributary.String(), "slot"))
	return words(slots, "per", c.Ring.Line.String(), "wavelength")
}

func (c *census) traffic() string {
	if len(c.rates) == 1 {
		return count(c.circuits, words("duplex", c.rates[0].rate.String(), "circuit"))
	}
	text, separator := count(c.circuits, "duplex circuit"), ": "
	for _, r := range c.rates {
		text += separator + number(r.circuits) + " × " + cmp.Or(r.rate.String(), "no stated rate")
		separator = ", "
	}
	return text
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

// limits returns a fact if there are any, in a planner's or in the paper's words.
func limits(restricted bool, maxGroups, maxElements int, group, element string) []fact {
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
	if parts == nil {
		return nil
	}
	return []fact{{"Limits", nil, strings.Join(parts, ", ")}}
}

// words joins those of its arguments that are not empty.
func words(parts ...string) string {
	return strings.Join(strings.Fields(strings.Join(parts, " ")), " ")
}

// number writes n with commas between thousands.
func number(n int) string {
	s := strconv.Itoa(n)
	for i := len(s) - 3; i > 0 && s[i-1] != '-'; i -= 3 {
		s = s[:i] + "," + s[i:]
	}
	return s
}

func count(n int, noun string) string { return number(n) + " " + plural(n, noun) }

func plural(n int, noun string) string {
	if n == 1 || n == -1 {
		return noun
	}
	return noun + "s"
}

// percent never rounds a little to none, nor nearly all to all.
func percent(share float64, decimals int) string {
	s := strconv.FormatFloat(100*share, 'f', decimals, 64)
	if rounded, _ := strconv.ParseFloat(s, 64); rounded == 0 && share != 0 || rounded == 100 && share < 1 {
		return percent(share, decimals+1)
	}
	return s + "%"
}

// ranges shortens ascending numbers to items such as 1, 2 and 5-9.
func ranges(numbers []int) []string {
	var items []string
	for len(numbers) > 0 {
		run := 1
		for run < len(numbers) && numbers[run] == numbers[0]+run {
			run++
		}
		item := strconv.Itoa(numbers[0])
		if run > 2 {
			item += "-" + strconv.Itoa(numbers[run-1])
		} else {
			run = 1
		}
		items, numbers = append(items, item), numbers[run:]
	}
	return items
}
