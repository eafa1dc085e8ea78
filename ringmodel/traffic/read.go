// Package traffic reads the files in which planners and researchers keep
// demands: lists and matrices as CSV, TSV, blank-separated text or XLSX, and
// the formats of Net2Plan, SNDlib, GNPy and CSPLib problem 056.
//
// [Read] recognises a file by its content. It reads past titles, notes and
// totals, and says which rows it skipped. Where a file could mean two things it
// does not choose: the error names the setting that settles it.
//
// A list orders duplex circuits, and its rows add up. A matrix, and any file
// read with a unit, holds traffic per direction: a pair of nodes needs the
// larger direction divided by the unit, rounded up. That arithmetic is exact.
package traffic

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// The values of the settings in a [ring.Reading].
const (
	formatList     = "list"
	formatMatrix   = "matrix"
	formatNet2Plan = "net2plan"
	formatSNDlib   = "sndlib"
	formatGNPy     = "gnpy"
	formatCSPLib   = "csplib"

	bothSum = "sum"
	bothMax = "max"

	markPoint = "point"
	markComma = "comma"
)

// Read reads traffic from r, which messages call name. What how leaves empty is
// recognised from the content, and the result's Reading holds the settings that
// read the same file the same way again.
//
// The error joins one *ringmodel.InputError per fault, in the file or in how.
// Read stops at the first limit passed: 256 MiB (after unzipping too),
// [ring.MaxNodes] nodes or 2,000,000 circuits. It is safe for concurrent use.
func Read(name string, r io.Reader, how ring.Reading) (*ring.Traffic, error) {
	rd := &reader{name: name, how: how, unit: one}
	if rd.checkSettings(); rd.ok() {
		if data, err := load(r); err != nil {
			rd.fault(0, "%v", err)
		} else {
			rd.read(data)
		}
	}
	if !rd.ok() {
		return nil, errors.Join(rd.faults...)
	}
	return rd.traffic(), nil
}

// Check judges the settings in how, without a file. The error joins one
// *ringmodel.InputError per bad setting.
func Check(how ring.Reading) error {
	rd := &reader{how: how}
	rd.checkSettings()
	return errors.Join(rd.faults...)
}

// A reader is the state of one [Read]. Each format parses its own syntax, and
// leaves names to [reader.node] and arithmetic to [reader.add].
type reader struct {
	name     string
	how      ring.Reading // filled in as settings are recognised
	unit     amount
	defaults ring.Spec
	source   string // for the summary, as in "a matrix"

	findings
	nodes nodeSet
	tally tally
}

// checkSettings puts the settings in their standard spelling.
func (r *reader) checkSettings() {
	choose := func(flag string, value *string, choices ...string) {
		given := *value
		*value = strings.ToLower(trim(given))
		if last := len(choices) - 1; *value != "" && !slices.Contains(choices, *value) {
			r.badSetting("unknown %s %.40q; use %s or %s", flag, given, strings.Join(choices[:last], ", "), choices[last])
		}
	}
	choose("--input-format", &r.how.Format, formatList, formatMatrix, formatNet2Plan, formatSNDlib, formatGNPy, formatCSPLib)
	choose("--both-directions", &r.how.BothDirections, bothSum, bothMax)
	choose("--decimal", &r.how.Decimal, markPoint, markComma)
	if r.how.Encoding != "" && findEncoding(r.how.Encoding) == nil {
		r.badSetting("unknown --encoding %.40q; use one such as utf-8, utf-16le, windows-1252 or shift_jis", r.how.Encoding)
	}
	if r.how.Unit != "" {
		var err error
		r.how.Unit = trim(r.how.Unit)
		if r.unit, err = parseAmount(r.how.Unit); err != nil || r.unit.isZero() {
			r.badSetting("--unit %.40q is not a positive number; give the traffic that one circuit carries, in the file's own unit, such as 155, 2.5 or 100e9", r.how.Unit)
		}
	}
}

// read hands the file to the reader of its format.
func (r *reader) read(data string) {
	isTable := r.how.Format == "" || r.how.Format == formatList || r.how.Format == formatMatrix
	if strings.HasPrefix(data, "PK\x03\x04") && isTable {
		r.unused("--encoding", &r.how.Encoding, "a workbook")
		r.unused("--layer", &r.how.Layer, "a workbook")
		r.readWorkbook(data)
		return
	}
	text := r.decode(data)
	if r.ok() && r.how.Format == "" {
		r.how.Format = r.recognise(text)
	}
	if !r.ok() {
		return
	}
	r.unused("--sheet", &r.how.Sheet, "a text file")
	if r.how.Format != formatNet2Plan {
		r.unused("--layer", &r.how.Layer, "a file that is not Net2Plan's")
	}
	switch r.how.Format {
	case formatNet2Plan:
		r.readNet2Plan(text)
	case formatSNDlib:
		r.readSNDlib(text)
	case formatGNPy:
		r.readGNPy(text)
	case formatCSPLib:
		r.readCSPLib(text)
	default:
		r.readTable(findLayout(candidateTables(text), r.how.Format))
		return
	}
	r.unused("--decimal", &r.how.Decimal, "a file that is not a table")
}

// unused clears a setting that does not apply, so that no plan records it.
func (r *reader) unused(flag string, value *string, on string) {
	if *value != "" {
		r.warn("%s has no effect on %s", flag, on)
		*value = ""
	}
}

var (
	xmlStart    = regexp.MustCompile(`^\s*<(\?xml|!|network\b|html\b)`)
	jsonStart   = regexp.MustCompile(`^\s*(\{\s*["}]|\[\s*[\[{\]])`)
	sndlibStart = regexp.MustCompile(`(?m)^\s*(\?SNDlib|NODES\s*\(\s*$)`)
)

// recognise returns the format of text, or "" for a table, whose layout
// decides between a list and a matrix.
func (r *reader) recognise(text string) string {
	start := text[:min(len(text), 4096)]
	switch {
	case xmlStart.MatchString(start):
		return r.recogniseXML(text)
	case jsonStart.MatchString(start) || strings.Contains(start, `"path-request":`):
		return formatGNPy
	case sndlibStart.MatchString(start):
		return formatSNDlib
	case isCSPLib(text):
		return formatCSPLib
	}
	return ""
}

// traffic returns the result of a reading without faults.
func (r *reader) traffic() *ring.Traffic {
	r.warnOfLookalikes()
	demands := r.demands()
	if len(demands) == 0 {
		r.warn("the file holds no traffic, so there is nothing to plan")
	}
	r.how.Summary = fmt.Sprintf("Read %s between %s from %s%s.",
		plural(r.tally.circuits, "circuit"), plural(len(r.nodes.names), "node"), r.source, r.rule())
	return &ring.Traffic{
		Nodes:    r.nodes.names,
		Demands:  demands,
		File:     r.name,
		Reading:  r.how,
		Defaults: r.defaults,
		Warnings: r.allWarnings(),
	}
}
