package tools

import (
	"iter"
	"strconv"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/internal/scan"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/collect"
)

// A csplibFile is an instance of CSPLib problem 056. Its first line holds the
// nodes, the wavelengths, the slots of a wavelength, the most nodes on one, and
// the demands. Three more hold the demands' origins, destinations and circuits.
type csplibFile struct {
	head  [5]int
	lines []csplibLine // the first, and up to four more
	notes []csplibLine // the first few that are words, not numbers
}

type csplibLine struct {
	number int
	text   string
}

// splitCSPLib reports whether text opens with five whole numbers.
func splitCSPLib(text string) (f csplibFile, ok bool) {
	for number, line := range scan.Lines(text) {
		if isComment(line) {
			continue
		}
		if end := strings.IndexAny(line, "#%"); end > 0 {
			line = line[:end]
		}
		if f.lines != nil && !strings.ContainsAny(line[:1], "0123456789+-.") {
			f.notes = append(f.notes, csplibLine{number, line})
			if len(f.notes) > 100 {
				return f, false
			}
			continue
		}
		f.lines = append(f.lines, csplibLine{number, line})
		if len(f.lines) == 1 && !f.readHead(line) {
			return f, false
		}
		if len(f.lines) == 5 {
			break
		}
	}
	return f, len(f.lines) > 0
}

func (f *csplibFile) readHead(line string) bool {
	numbers := wholeNumbers(line)
	copy(f.head[:], numbers)
	return len(numbers) == len(f.head)
}

// isCSPLib tells an instance from a matrix of five nodes, which has five lines
// and as a rule starts with 0.
func isCSPLib(text string) bool {
	if _, ok := splitCSPLib(text[:min(len(text), 1<<14)]); !ok {
		return false
	}
	f, ok := splitCSPLib(text)
	if f.notes != nil && len(f.lines) != 4 {
		return false // the header of a matrix of numbered nodes, or a title
	}
	return ok && len(f.lines) <= 4 && f.head[0] > 0 && (len(f.lines) < 4 || countWords(f.lines[1].text) != 4 || countWords(f.lines[2].text) != 3)
}

func countWords(line string) (n int) {
	for range strings.FieldsSeq(line) {
		n++
	}
	return n
}

func readCSPLib(c *collect.Collector, text string) {
	f, ok := splitCSPLib(text)
	if !ok {
		c.Stop(1, "a CSPLib 056 file opens with five whole numbers: nodes, wavelengths, slots, most nodes per wavelength and demands; correct them, or let the format be recognised").Flags = NoFormat
		return
	}
	checkCSPLib(c, f)
	if !c.OK() {
		return
	}
	c.Begin("a CSPLib 056 instance, with its limits", false)
	c.Defaults = ring.Spec{Type: ring.UPSR, Slots: f.head[2], Limits: ring.Limits{MaxWavelengths: f.head[1], MaxNodesPerWavelength: f.head[3]}}
	for _, note := range f.notes {
		c.Remark(collect.Remark{Did: "skipped %s without numbers", Noun: "line", Remedy: "open a comment with #"}, note.number, note.text)
	}
	nodes := collect.Roster{}
	for i := 1; i <= f.head[0]; i++ {
		c.Declare(nodes, f.lines[0].number, strconv.Itoa(i), "")
	}
	if f.head[4] == 0 {
		return
	}
	origins, destinations, circuits := f.lines[1], f.lines[2], f.lines[3]
	nextDestination, stopDestinations := iter.Pull(strings.FieldsSeq(destinations.text))
	defer stopDestinations()
	nextCircuits, stopCircuits := iter.Pull(strings.FieldsSeq(circuits.text))
	defer stopCircuits()
	for origin := range strings.FieldsSeq(origins.text) {
		destination, _ := nextDestination()
		count, _ := nextCircuits()
		from, to := c.Declared(nodes, origins.number, origin), c.Declared(nodes, destinations.number, destination)
		c.AddText(collect.Entry{Line: circuits.number, From: from, To: to, Text: count})
		if c.Stopped() {
			return
		}
	}
}

// checkCSPLib checks the first line, and that the others agree with it.
func checkCSPLib(c *collect.Collector, f csplibFile) {
	first, demands := f.lines[0].number, f.head[4]
	for i, limit := range []struct {
		what     string
		min, max int
	}{
		{"nodes", 1, ring.MaxNodes},
		{"wavelengths", 1, ringmodel.MaxG},
		{"slots", 1, ringmodel.MaxG},
		{"nodes per wavelength", 1, ringmodel.MaxG},
		{"demands", 0, ringmodel.MaxCopies},
	} {
		if n := f.head[i]; n < limit.min || n > limit.max {
			c.Fault(first, "this CSPLib instance has %d %s; give from %d to the limit of %d", n, limit.what, limit.min, limit.max)
		}
	}
	if len(f.lines) != 4 && (demands > 0 || len(f.lines) > 1) {
		c.Fault(first, "a CSPLib instance has three lines after this one: origins, destinations and circuits; check that the file is whole, or give the table a header")
		return
	}
	for _, line := range f.lines[1:] {
		if n := countWords(line.text); n != demands {
			c.Fault(line.number, "the line has %s, but line %d of this CSPLib instance announces %s; make them agree", collect.Plural(n, "number"), first, collect.Plural(demands, "demand"))
		}
	}
}
