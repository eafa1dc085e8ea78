// Package report writes plans, solutions and work orders for people and for programs.
//
// Every format gives the same bytes for the same plan. Node names and circuit
// ids stay text in all of them, however much they look like markup, formulas
// or terminal escapes. JSON keeps them exactly; the other formats spell out
// control characters, as in \x1b.
//
// JSON, CSV and XLSX hold every circuit, whatever the plan's size. Text and HTML are
// for reading, and say what they leave out of a very large one.
package report

import (
	"bufio"
	"fmt"
	"io"

	"github.com/xuri/excelize/v2"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// A Format is a kind of report.
type Format string

// The formats.
const (
	Text Format = "text" // a summary for a terminal
	JSON Format = "json" // what [ring.ParsePlan] reads
	CSV  Format = "csv"  // a row per circuit
	XLSX Format = "xlsx" // a workbook to order and provision from
	HTML Format = "html" // one self-contained page
)

// Write writes a plan in format f. A plan that was read from a file or built
// by hand must first pass [ring.Plan.Validate]. After an error, w may hold part
// of a report.
func Write(w io.Writer, plan *ring.Plan, f Format) error {
	out := newOutput(w)
	var err error
	switch f {
	case Text:
		writeText(out, summarize(plan))
	case JSON:
		err = writeJSON(out, plan)
	case CSV:
		err = writeCSV(out, plan)
	case XLSX:
		err = writeXLSX(out, summarize(plan), excelize.TotalRows)
	case HTML:
		err = writeHTML(out, summarize(plan))
	default:
		err = unknownFormat(f)
	}
	if err != nil {
		return err
	}
	return out.Flush()
}

func unknownFormat(f Format) error {
	return fmt.Errorf("unknown format %.40q; use text, json, csv, xlsx or html", f)
}

// WriteSolution writes a solution as [Text] or [JSON].
func WriteSolution(w io.Writer, solution *ringmodel.Solution, f Format) error {
	out := newOutput(w)
	switch f {
	case Text:
		writeSolutionText(out, solution)
	case JSON:
		if err := writeSolutionJSON(out, solution); err != nil {
			return err
		}
	default:
		return fmt.Errorf("a solution cannot be written as %.40q; use text or json", f)
	}
	return out.Flush()
}

// An output is written without checking each call, since a bufio.Writer keeps
// its first error for Flush.
type output struct{ *bufio.Writer }

func newOutput(w io.Writer) output { return output{bufio.NewWriterSize(w, 64<<10)} }

func (o output) print(s string) { _, _ = o.WriteString(s) }
func (o output) put(b []byte)   { _, _ = o.Write(b) }
