// Package study makes many plans from one table.
//
// A study has a row per plan, with the columns name, traffic or instance, and any
// flag of the plan command. [Parse] reads it, and [Study.Run] fills a directory with
// its plans, making only those that are not there already.
package study

import (
	"errors"
	"fmt"
	"slices"

	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/flags"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/saved"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/settings"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/table"
)

const (
	maxPlans     = 100_000
	tooManyPlans = "more plans than the limit of 100,000; split the study"
	maxFaults    = 100
	maxColumns   = 64

	nameColumn      = "name"
	trafficColumn   = "traffic"
	instanceColumn  = "instance"
	liveColumn      = "from"
	admsColumn      = "adms"
	hubColumn       = "hub"
	pluginDirColumn = "plugin-dir"
)

var (
	// A plan has its input in one of these.
	inputColumns = []string{trafficColumn, instanceColumn}
	// Remarks mean nothing to a plan, and are copied to the summary.
	remarkColumns = []string{"note", "notes", "comment", "comments", "remark", "remarks", "description"}
)

// A Study is a list of plans to make, with distinct names that are safe for files.
type Study struct {
	File     string // for messages
	Plans    []Plan
	Warnings []string

	path     string   // its own, to which those in it are relative
	inputs   []string // those of the input columns that it has
	columns  []string // of each plan's cells
	patterns []string // of files, each once
}

// A Plan is one plan to make, or one solution if its input is an instance. Its
// values are not checked until it is run, so that a bad one fails this plan alone.
type Plan struct {
	Name  string
	Input Cell // a path, relative to the study
	Line  int
	Cells []Cell // the other columns
}

// A Cell is one plan's value in a column. An empty one sets nothing.
type Cell struct{ Column, Value string }

// cell returns the plan's value in a column that cannot be repeated.
func (p *Plan) cell(column string) string {
	for _, c := range p.Cells {
		if c.Column == column {
			return c.Value
		}
	}
	return ""
}

// Parse reads the study that was found at a path, and matches its patterns against
// the files around it. It returns a [*ringmodel.InputError] for each fault in the
// table's shape, its columns and its names, joined.
func Parse(file *saved.File, path string) (*Study, error) {
	p := &parser{
		study: &Study{File: file.Name, path: path},
		kinds: map[string]settings.Kind{}, globs: map[string][]alternative{}, named: map[string]Plan{},
	}
	unreadable := p.read(file.Data)
	if err := errors.Join(errors.Join(p.faults...), unreadable); err != nil {
		return nil, err
	}
	if len(p.study.Plans) == 0 {
		p.warn(0, "the study has no rows")
	}
	return p.study, nil
}

type parser struct {
	study     *Study
	separator rune                     // 0 in a workbook
	titles    []string                 // of all the table's columns, folded; "" for one with none
	kinds     map[string]settings.Kind // by title
	globs     map[string][]alternative // by pattern
	named     map[string]Plan          // by folded name
	faults    []error
}

func (p *parser) fault(line int, cause string) {
	p.faults = append(p.faults, &ringmodel.InputError{File: p.study.File, Line: line, Cause: cause})
}

func (p *parser) warn(line int, cause string) {
	if len(p.study.Warnings) < maxFaults {
		p.study.Warnings = append(p.study.Warnings, (&ringmodel.InputError{File: p.study.File, Line: line, Cause: cause}).Error())
	}
}

// readHeader reports whether the rows can be understood.
func (p *parser) readHeader(header table.Row) bool {
	if len(filled(header)) > maxColumns {
		p.fault(header.Line, fmt.Sprintf("more columns than the limit of %d; remove the others", maxColumns))
		return false
	}
	before := len(p.faults)
	known, repeats := append([]string{nameColumn}, inputColumns...), map[string]bool{}
	for _, s := range settings.All() {
		known = append(known, s.Name)
		p.kinds[s.Name], repeats[s.Name] = s.Kind, s.Repeats
	}
	for _, cell := range filled(header) {
		title := fold(cell)
		switch near := flags.Nearest(title, known); {
		case title == "":
		case title == "output", title == "format":
			p.fault(header.Line, fmt.Sprintf("a study writes each plan to NAME.json; drop the column %q, and use ringgroom render for other formats", title))
		case slices.Contains(p.titles, title) && !repeats[title]:
			p.fault(header.Line, fmt.Sprintf("there are two columns %.40q; keep one", title))
		case title == nameColumn:
		case slices.Contains(inputColumns, title):
			p.study.inputs = append(p.study.inputs, title)
		case near == title, slices.Contains(remarkColumns, title):
			p.study.columns = append(p.study.columns, title)
		case near != "":
			p.fault(header.Line, fmt.Sprintf("unknown column %.40q; did you mean %s?", cell, near))
		default:
			p.fault(header.Line, fmt.Sprintf(`unknown column %.40q; use the name of a flag of plan, or "note" for remarks`, cell))
		}
		p.titles = append(p.titles, title)
	}
	if !slices.Contains(p.titles, nameColumn) {
		p.fault(header.Line, `there is no column "name"; add it`)
	}
	if len(p.study.inputs) == 0 {
		p.fault(header.Line, `there is no column "traffic" or "instance"; add one`)
	}
	return len(p.faults) == before
}
