// Package collect gathers what the reader of any format finds in a file, and
// makes traffic of it. A format parses its own syntax, and leaves names to
// [Collector.Node], arithmetic to [Collector.Add] and messages to [Findings].
package collect

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/internal/decimal"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// The values of [ring.Reading.BothDirections].
const (
	BothSum = "sum"
	BothMax = "max"
)

// A Collector is the state of reading one file.
type Collector struct {
	Findings
	How      ring.Reading // filled in as settings are recognised
	Defaults ring.Spec    // what the file says of the ring

	// These are as in [ring.Traffic].
	OrderAssumed bool
	NoteHeadings []string
	UnusedPlaces string

	taken  []string // for the summary, how names were read that do not spell their rates
	unit   decimal.Amount
	source string // for the summary, as in "a matrix"
	nodes  nodeSet
	tally  tally
}

// New returns a collector for a file. The settings must have been checked.
func New(file string, how ring.Reading) *Collector {
	c := &Collector{Findings: Findings{File: file}, How: how, unit: decimal.One}
	if how.Unit != "" {
		c.unit, _ = decimal.Parse(how.Unit)
	}
	return c
}

// Unused clears a setting that does not apply, so that no plan records it.
func Unused[S ~string](c *Collector, setting *S, flag, on string) {
	if *setting != "" {
		c.Warn("a setting has no effect on %s; leave it out (%s)", on, flag)
		*setting = ""
	}
}

// Taking says in the summary that a name was read as a rate that it does not spell.
func (c *Collector) Taking(name string, rate ring.Rate) {
	if len(c.taken) > 4*maxExamples {
		return
	}
	if text := fmt.Sprintf("%.40q as %s", name, cmp.Or(rate.String(), "no rate")); !slices.Contains(c.taken, text) {
		c.taken = append(c.taken, text)
	}
}

func (c *Collector) takings() string {
	switch {
	case c.taken == nil:
		return ""
	case len(c.taken) > 4*maxExamples:
		return ", taking " + strings.Join(c.taken, ", ") + " and so on"
	}
	return ", taking " + Enumerate(c.taken, len(c.taken))
}

// Traffic returns the result of the reading. The reader may still amend the demands,
// and warn of them.
func (c *Collector) Traffic(finish func([]ring.Demand)) (*ring.Traffic, error) {
	if !c.OK() {
		return nil, c.Err()
	}
	c.WarnOfLookalikes()
	demands := c.demands()
	finish(demands)
	if len(demands) == 0 {
		c.Warn("the file holds no traffic, so there is nothing to plan")
	}
	c.How.Summary = fmt.Sprintf("Read %s between %s from %s%s%s.",
		Plural(c.tally.circuits, "circuit"), Plural(len(c.nodes.names), "node"), c.source, c.takings(), c.rule())
	return &ring.Traffic{
		Nodes:        c.nodes.names,
		Demands:      demands,
		OrderAssumed: c.OrderAssumed,
		NoteHeadings: c.NoteHeadings,
		UnusedPlaces: c.UnusedPlaces,
		File:         c.File,
		Reading:      c.How,
		Defaults:     c.Defaults,
		Warnings:     c.Warnings(),
	}, nil
}
