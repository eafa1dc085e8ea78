package report

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/ringgroom/ringgroom/host/internal/safe"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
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

// maxDetailRows is the most rows in a table of ports or circuits. Of a longer
// one, text lists a sample.
const (
	maxDetailRows    = 40
	sampleDetailRows = 10
)

func writeText(w output, s *summary) {
	writeFacts(w, s.results(), s.setting())
	if len(s.Wavelengths) == 0 {
		return
	}
	if s.Change != nil {
		s.writeRuns(w, s.changedOn, func(r *run) bool { return r.Status != "" }, s.Change.CircuitsAdded+s.Change.CircuitsMoved)
	}
	s.writeNodes(w)
	s.writeWavelengths(w)
	if len(s.rates) > 1 || len(s.portUse) > 0 {
		s.writePorts(w)
	}
	switch {
	case s.Change != nil: // the circuits that change came first
		s.writeSome(w, func(c *ring.Circuit) bool { return c.Status == "" && hasRules(c) })
	case s.addressed():
		s.writeRuns(w, everyWavelength, func(*run) bool { return true }, s.circuits)
	default:
		s.writeSome(w, func(c *ring.Circuit) bool { return c.Switched != 0 || hasRules(c) })
	}
}

// writeSome lists the circuits that keep picks, which are switched or have rules.
func (s *summary) writeSome(w output, keep func(*ring.Circuit) bool) {
	if !s.ruled && len(s.legs) == 0 {
		return
	}
	circuits, on := 0, map[int]bool{}
	for path := range s.Paths() {
		if keep(path.First.Circuit) {
			circuits, on[path.First.Wavelength] = circuits+1, true
		}
	}
	s.writeRuns(w, func(k int) bool { return on[s.Number(k)] }, func(r *run) bool { return keep(r.Circuit) }, circuits)
}

func (s *summary) writeNodes(w output) {
	t := table{head: []string{"Node", "ADMs", "Circuits"}, left: []int{0}}
	if len(s.Wavelengths) <= maxTextRows {
		t.list = "On wavelengths"
	}
	for _, node := range s.nodes {
		t.add(ranges(s.numbers(node.wavelengths)), clip(node.name, maxNameWidth), number(len(node.wavelengths)), number(node.circuits))
	}
	t.write(w)
}

func (s *summary) writeWavelengths(w output) {
	shown := textRows(len(s.Wavelengths))
	t := table{head: []string{"Wavelength", "ADMs", "Circuits", s.slotsHeading(), "Fill"}, list: "ADMs at"}
	for k, use := range s.wavelengths[:shown] {
		names := s.names(use.adms)
		for i, a := range s.admsOn(k) {
			if status := a.status(); status != "" {
				names[i] += " (" + status + ")"
			}
		}
		t.add(names, strconv.Itoa(s.Number(k)), number(len(use.adms)), number(len(s.Wavelengths[k].Circuits)),
			fmt.Sprintf("%d/%d", use.peak, s.Ring.Slots), percent(use.fill, 0))
	}
	t.write(w)
	writeMore(w, len(s.Wavelengths)-shown, "wavelength", "the csv, xlsx and json formats list")
}

func (s *summary) writePorts(w output) {
	adms := sample(s.adms())
	slices.SortStableFunc(adms, func(a, b adm) int { return cmp.Compare(a.node, b.node) })
	t := table{head: []string{"ADM at", "Wavelength"}, left: []int{0}, list: "Tributary ports"}
	kinds := portKinds(s.Plan)
	for _, kind := range kinds {
		t.head = append(t.head, kindName(kind)+" ports used")
	}
	for _, a := range adms {
		ports := s.byRate(a.ports)
		if ports == nil {
			ports = []string{"none"}
		}
		cells := []string{clip(s.nodes[a.node].name, maxNameWidth), strconv.Itoa(s.Number(a.wavelength))}
		for _, kind := range kinds {
			cells = append(cells, "")
			if use, limited := portsOfKind(a.limited, kind); limited {
				cells[len(cells)-1] = usedAndFree(use)
			}
		}
		t.add(ports, cells...)
	}
	t.write(w)
	writeMore(w, s.ADMs-len(adms), "ADM", "the xlsx format lists")
}

// writeRuns lists the runs that keep picks from the wavelengths that on picks.
// They hold so many circuits in all. A switched circuit has a line for each leg.
func (s *summary) writeRuns(w output, on func(k int) bool, keep func(*run) bool, circuits int) {
	if circuits == 0 {
		return
	}
	t := table{head: []string{"Change", "Circuits", "From", "To", "ID", "Rules", "Leg", "Wavelength", "Way"}, left: []int{0, 1, 2, 3, 4, 5, 6, 8}, list: "Slots"}
	if s.addressed() {
		t.list = "Address"
	}
	for _, r := range sample(filter(s.runs(on), keep)) {
		from, to := s.legs.ends(r.Circuit)
		cells := []string{safe.Terminal(string(r.Status)), r.load(&s.Ring), shortName(from), shortName(to), shortName(r.ID), rulesOf(r.Circuit)}
		for _, leg := range r.bothLegs() {
			part := ""
			if r.other != nil {
				part = "to " + shortName(leg.To)
			}
			place := strings.Split(cmp.Or(leg.addresses(&s.Ring), leg.slots()), ", ")
			t.add(place, append(cells, part, strconv.Itoa(leg.Wavelength), string(leg.Direction))...)
			cells = make([]string, len(cells))
		}
		circuits -= r.count
	}
	t.write(w)
	writeMore(w, circuits, "circuit", "the csv, xlsx and json formats list")
}

// sample returns all of a few items, or the first of many.
func sample[T any](items iter.Seq[T]) []T {
	var first []T
	for item := range items {
		if len(first) == maxDetailRows {
			return first[:sampleDetailRows]
		}
		first = append(first, item)
	}
	return first
}

func filter[T any](items iter.Seq[T], keep func(T) bool) iter.Seq[T] {
	return func(yield func(T) bool) {
		for item := range items {
			if keep(item) && !yield(item) {
				return
			}
		}
	}
}

// writeMore says how many rows a table leaves out, if any, and where they are.
func writeMore(w output, more int, noun, formatsList string) {
	if more > 0 {
		fmt.Fprintf(w, "... and %s; %s them all\n", count(more, "more "+noun), formatsList)
	}
}

// writeFacts writes the results, which have figures, and then the setting.
func writeFacts(w output, results, setting []fact) {
	labels, figures := 0, 0
	for _, f := range slices.Concat(results, setting) {
		labels = max(labels, len(f.Label))
		figures = max(figures, len(f.Value()))
	}
	for _, f := range results {
		writeWrapped(w, fmt.Sprintf("%-*s  %*s", labels, f.Label, figures, f.Value()), phrases(f.Text), "")
	}
	if len(setting) > 0 {
		w.print("\n")
	}
	for _, f := range setting {
		writeWrapped(w, fmt.Sprintf("%-*s", labels, f.Label), phrases(f.Text), "")
	}
}

// phrases cuts text where a line may break: at blanks, but not within "9 × E3".
func phrases(text string) []string {
	var all []string
	for _, word := range strings.Fields(text) {
		if last := len(all) - 1; last >= 0 && (word == "×" || strings.HasSuffix(all[last], " ×")) {
			all[last] += " " + word
		} else {
			all = append(all, word)
		}
	}
	return all
}
