// Package traffic reads the files in which planners and researchers keep
// demands: lists and matrices as CSV, TSV, blank-separated text or XLSX, and
// the formats of Net2Plan, SNDlib, GNPy and CSPLib problem 056.
//
// [Read] recognises a file by its content. It reads past titles, notes and
// totals, and says which rows it skipped. What looks like a rate, a service or a
// unit is read or is an error. Where a file could mean two things it does not
// choose: the error's Flags name the setting that settles it. [ReadLive] reads a
// ring in service, whose circuits have their places already.
//
// A list orders duplex circuits, and its rows add up. A matrix, and any file
// read with a unit, holds traffic per direction: a pair of nodes needs the
// larger direction divided by the unit, rounded up. That arithmetic is exact.
package traffic

import (
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/ringgroom/ringgroom/ringmodel/internal/scan"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/ringmodel/table"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/collect"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/heading"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/tools"
)

// Read reads traffic from r, which messages call name. What how leaves empty is
// recognised from the content, and the result's Reading holds the settings that
// read the same file the same way again.
//
// The error joins one *ringmodel.InputError per fault, in the file or in how.
// Read stops at the first limit passed: 256 MiB (after unzipping too),
// [ring.MaxNodes] nodes or 2,000,000 circuits. It is safe for concurrent use.
func Read(name string, r io.Reader, how ring.Reading) (*ring.Traffic, error) {
	rd, err := newReader(name, how)
	if err != nil {
		return nil, err
	}
	if file := rd.open(r); file != nil {
		defer file.Close()
		rd.read(file)
		rd.warnOfUnused(file)
	}
	return rd.Traffic(func(demands []ring.Demand) {
		for i := range demands {
			d := &demands[i]
			rd.amend(d.Line, d.From, d.To, &d.Direction, &d.Rules, &d.Drops)
		}
		rd.warnOfLoneLabels(demands)
	})
}

// A reader is the state of one [Read] or [ReadLive].
type reader struct {
	*collect.Collector
	words    *heading.Lexicon
	register register
}

// open returns the file in r, or nil after a fault.
func (r *reader) open(in io.Reader) *table.File {
	file, err := table.Open(r.File, in, r.How.Encoding)
	switch {
	case err != nil:
		r.Fail(err)
		return nil
	case file.IsWorkbook():
		return file
	case strings.TrimSpace(file.Text) == "":
		r.Stop(0, "the file is empty; give a list with the header from,to,circuits, or a matrix")
		return nil
	case file.Encoding != "":
		r.How.Encoding = file.Encoding
		at := strings.IndexFunc(file.Text, func(c rune) bool { return c > unicode.MaxASCII })
		r.Warn("line %d is not UTF-8, so the file was read as %s; if names look wrong, name its character set (--encoding NAME)", scan.LineAt(file.Text, at), file.Encoding)
	}
	return file
}

// read hands the file to the reader of its format.
func (r *reader) read(file *table.File) {
	i := slices.IndexFunc(tools.Formats, func(f tools.Format) bool {
		return f.Name == r.How.Format || r.How.Format == "" && f.Is(file.Text)
	})
	switch {
	case i < 0 && file.IsWorkbook():
		r.readWorkbook(r.grids(file.Tables()))
	case i < 0 && r.How.Format == "" && tools.RefuseForeign(r.Collector, file.Text):
	case i < 0:
		r.readTable(findLayout(r.grids(file.Tables()), r.How.Format))
	case file.IsWorkbook():
		r.Stop(0, "this is a workbook, not a %s file; let its format be recognised", r.How.Format).Flags = tools.NoFormat
	default:
		r.How.Format = tools.Formats[i].Name
		tools.Formats[i].Read(r.Collector, file.Text)
	}
}

// use returns the rate of a signal that is read as traffic, and says in the
// summary how it was read if the name does not show that.
func (r *reader) use(name string, s heading.Signal) ring.Rate {
	s.Use()
	if s.Inferred {
		r.Taking(name, s.Rate)
	}
	return s.Rate
}
