package main

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/flags"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/output"
	"github.com/ringgroom/ringgroom/host/report"
)

// formatLP is the integer program that translate writes, beside the reports' formats.
const formatLP report.Format = "lp"

var (
	planFormats     = []report.Format{report.Text, report.JSON, report.CSV, report.XLSX, report.HTML}
	solutionFormats = []report.Format{report.Text, report.JSON}

	extensions = map[string]report.Format{
		".txt": report.Text, ".text": report.Text, ".json": report.JSON, ".csv": report.CSV,
		".xlsx": report.XLSX, ".html": report.HTML, ".htm": report.HTML, ".lp": formatLP,
	}
	// Programs would take a file with one of these extensions for what it is not.
	foreignExtensions = []string{".xls", ".xlsm", ".ods", ".pdf", ".doc", ".docx", ".svg", ".png", ".xml", ".tsv", ".mps", ".gz", ".zip"}
)

// A destination is where a command's result goes, and in which format.
type destination struct {
	*output.Target // set by open
	path           string
	format         report.Format
	formats        []report.Format // that the result can take; the first is the default
}

// destinationFlags declares -o and --format.
func destinationFlags(fs *flags.Set, formats ...report.Format) *destination {
	d := &destination{formats: formats}
	fs.Section("Output")
	fs.FuncP("output", "o", "write to `FILE`, whole or not at all; its extension picks the format", flags.Into(&d.path, flags.NotEmpty))
	fs.Func("format", fmt.Sprintf("the `FORMAT` of the result: %s", flags.List(formats)), flags.Into(&d.format, flags.OneOf(formats...)))
	fs.Offer("format", flags.Words(formats...))
	return d
}

// open settles the format and finds out whether the result can be written, so
// that no work is done in vain. The result must not replace one of the inputs.
func (d *destination) open(inputs ...string) (err error) {
	ext := strings.ToLower(filepath.Ext(d.path))
	if d.format == "" && slices.Contains(foreignExtensions, ext) {
		return fmt.Errorf("this result cannot be written as a %s file; use %s", ext, flags.List(d.formats))
	}
	d.format = cmp.Or(d.format, extensions[ext], d.formats[0])
	if !slices.Contains(d.formats, d.format) {
		return fmt.Errorf("this result cannot be written as %s; use %s", d.format, flags.List(d.formats))
	}
	d.Target, err = output.Open(d.path)
	if err != nil {
		return err
	}
	if slices.ContainsFunc(inputs, d.Overwrites) {
		return errors.New("the result would overwrite its own input; write it to another file")
	}
	if d.format == report.XLSX && d.IsTerminal() {
		return errors.New("a workbook cannot be shown on a terminal; add -o plan.xlsx")
	}
	return nil
}
