package traffic

import (
	"iter"
	"strconv"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// A csplibFile is an instance of CSPLib problem 056. Its first line holds the
// nodes, the wavelengths, the slots of a wavelength, the most nodes on one, and
// the demands. Three more hold the demands' origins, destinations and circuits.
type csplibFile struct {
	head  [5]int
	lines []csplibLine // the first, and up to four more
}

type csplibLine struct {
	number int
	text   string
}

// splitCSPLib reports whether text opens with five whole numbers.
func splitCSPLib(text string) (f csplibFile, ok bool) {
	s := splitter{rest: text, line: 1}
	for s.skipEmptyLines(); s.rest != "" && len(f.lines) < 5; s.skipEmptyLines() {
		end := strings.IndexAny(s.rest, "\r\n")
		if end < 0 {
			end = len(s.rest)
		}
		if line := trim(s.rest[:end]); line != "" && line[0] != '#' {
			if f.lines = append(f.lines, csplibLine{s.line, line}); len(f.lines) == 1 && !f.readHead(line) {
				return f, false
			}
		}
		s.rest = s.rest[end:]
	}
	return f, len(f.lines) > 0
}

func (f *csplibFile) readHead(line string) bool {
	count := 0
	for word := range strings.FieldsSeq(line) {
		n, err := strconv.Atoi(word[:min(len(word), maxPlaces)])
		if err != nil || count == len(f.head) {
			return false
		}
		f.head[count] = n
		count++
	}
	return count == len(f.head)
}

// isCSPLib tells an instance from a matrix of five nodes, which has five lines
// and as a rule starts with 0.
func isCSPLib(text string) bool {
	if _, ok := splitCSPLib(text[:min(len(text), maxColumns)]); !ok {
		return false
	}
	f, ok := splitCSPLib(text)
	return ok && len(f.lines) <= 4 && f.head[0] > 0 && (len(f.lines) < 4 || countWords(f.lines[1].text) != 4 || countWords(f.lines[2].text) != 3)
}

func countWords(line string) (n int) {
	for range strings.FieldsSeq(line) {
		n++
	}
	return n
}

func (r *reader) readCSPLib(text string) {
	f, ok := splitCSPLib(text)
	if !ok {
		r.stop(1, "a CSPLib 056 file opens with five whole numbers: nodes, wavelengths, slots, most nodes per wavelength and demands; correct them, or leave out --input-format")
		return
	}
	if r.checkCSPLib(f); !r.ok() {
		return
	}
	r.begin("a CSPLib 056 instance, with its limits", false)
	r.defaults = ring.Spec{Type: ring.UPSR, Slots: f.head[2], Limits: ring.Limits{MaxWavelengths: f.head[1], MaxNodesPerWavelength: f.head[3]}}
	nodes := roster{}
	for i := 1; i <= f.head[0]; i++ {
		r.declare(nodes, f.lines[0].number, strconv.Itoa(i), "")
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
		from, to := r.declared(nodes, origins.number, origin), r.declared(nodes, destinations.number, destination)
		if r.addText(entry{line: circuits.number, from: from, to: to, text: count}); r.stopped {
			return
		}
	}
}

// checkCSPLib checks the first line, and that the others agree with it.
func (r *reader) checkCSPLib(f csplibFile) {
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
			r.fault(first, "this CSPLib instance has %d %s; give from %d to the limit of %d", n, limit.what, limit.min, limit.max)
		}
	}
	if len(f.lines) != 4 && (demands > 0 || len(f.lines) > 1) {
		r.fault(first, "a CSPLib instance has three lines after this one: origins, destinations and circuits; check that the file is whole, or name another format with --input-format")
		return
	}
	for _, line := range f.lines[1:] {
		if n := countWords(line.text); n != demands {
			r.fault(line.number, "the line has %s, but line %d of this CSPLib instance announces %s; make them agree", plural(n, "number"), first, plural(demands, "demand"))
		}
	}
}
