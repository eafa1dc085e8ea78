package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// Text lists up to maxTextRows wavelengths or groups, which covers the 96
// channels of the C band. Of more it lists a sample, and says so.
const (
	maxTextRows    = 100
	sampleTextRows = 20
)

func textRows(n int) int {
	if n > maxTextRows {
		return sampleTextRows
	}
	return n
}

func writeText(w output, c *census) {
	writeFacts(w, c.results(), c.setting())
	if len(c.Wavelengths) == 0 {
		return
	}
	shown := textRows(len(c.Wavelengths))

	nodes := table{head: []string{"Node", "ADMs", "Circuits"}, labelled: true}
	if shown == len(c.Wavelengths) {
		nodes.list = "On wavelengths"
	}
	for _, node := range c.nodes {
		nodes.add(ranges(node.wavelengths), clip(node.name, maxNameWidth), number(len(node.wavelengths)), number(node.circuits))
	}
	nodes.write(w)

	wavelengths := table{head: []string{"Wavelength", "ADMs", "Circuits", c.slotsHeading(), "Fill"}, list: "ADMs at"}
	for k, use := range c.wavelengths[:shown] {
		wavelengths.add(c.names(use.adms), strconv.Itoa(k+1), number(len(use.adms)), number(len(c.Wavelengths[k].Circuits)),
			fmt.Sprintf("%d/%d", use.peak, c.Ring.Slots), percent(use.fill, 0))
	}
	wavelengths.write(w)
	if more := len(c.Wavelengths) - shown; more > 0 {
		fmt.Fprintf(w, "... and %s; the csv, xlsx and json formats list them all\n", count(more, "more wavelength"))
	}
}

func writeSolutionText(w output, s *ringmodel.Solution) {
	results := append([]fact{{"Cost", s.Cost, ""}, {"Groups", len(s.Groups), ""}}, quality(s.Cost, s.Quality, "solution")...)
	var setting []fact
	if s.G != 0 {
		setting = []fact{{"Capacity", nil, "g = " + strconv.Itoa(s.G)}}
	}
	setting = append(setting, limits(s.Restricted, s.MaxGroups, s.MaxElements, "group", "element")...)
	writeFacts(w, results, append(setting, method(s.Algorithm, s.Seed)...))
	if len(s.Groups) == 0 {
		return
	}

	shown := textRows(len(s.Groups))
	groups := table{head: []string{"Group", "Copies"}, list: "Sets, counted from 0"}
	for k, group := range s.Groups[:shown] {
		copies, members := 0, make([]string, len(group))
		for i, m := range group {
			copies += m.Count
			members[i] = strconv.Itoa(m.Set)
			if m.Count != 1 {
				members[i] += " (×" + strconv.Itoa(m.Count) + ")"
			}
			if m.Slot != 0 {
				members[i] += fmt.Sprintf(" at slot %d by route %d", m.Slot, m.Route)
			}
		}
		groups.add(members, strconv.Itoa(k+1), number(copies))
	}
	groups.write(w)
	if more := len(s.Groups) - shown; more > 0 {
		fmt.Fprintf(w, "... and %s; the json format lists them all\n", count(more, "more group"))
	}
}

// writeFacts writes the results, which have figures, and then the setting.
func writeFacts(w output, results, setting []fact) {
	labels, figures := 0, 0
	for _, f := range slices.Concat(results, setting) {
		labels, figures = max(labels, len(f.Label)), max(figures, len(f.Value()))
	}
	for _, f := range results {
		writeWrapped(w, fmt.Sprintf("%-*s  %*s", labels, f.Label, figures, f.Value()), strings.Fields(f.Text), "")
	}
	if len(setting) > 0 {
		w.print("\n")
	}
	for _, f := range setting {
		writeWrapped(w, fmt.Sprintf("%-*s", labels, f.Label), strings.Fields(f.Text), "")
	}
}
