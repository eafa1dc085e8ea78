// Package study makes many plans from one table.
//
// A study has a row per plan, with the columns name, traffic and any flag of
// the plan command. [Parse] reads it, and [Study.Run] fills a directory with
// its plans, making only those that are not there already.
package study

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/flags"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/settings"
	"github.com/ringgroom/ringgroom/ringmodel"
)

const (
	maxPlans     = 100_000
	tooManyPlans = "more plans than the limit of 100,000; split the study"
	maxFaults    = 100
	maxColumns   = 64

	nameColumn      = "name"
	trafficColumn   = "traffic"
	pluginDirColumn = "plugin-dir"
)

var (
	// Remarks mean nothing to a plan, and are copied to the summary.
	remarkColumns = []string{"note", "notes", "comment", "comments", "remark", "remarks", "description"}
	// These flags may be given several times, and so may have several columns.
	repeatableColumns = []string{"option", pluginDirColumn}

	decimalComma = regexp.MustCompile(`^\d+,\d+$`)
	// The mark in such a number could also stand between thousands.
	grouped = regexp.MustCompile(`^[1-9]\d{0,2}[.,]\d{3}$`)
)

// A Study is a list of plans to make, with distinct names that are safe for files.
type Study struct {
	File     string // for messages
	Plans    []Plan
	Warnings []string
	columns  []string // of each plan's cells
}

// A Plan is one plan to make. Its values are not checked until it is run, so
// that a bad one fails this plan alone.
type Plan struct {
	Name    string
	Traffic string // a path, relative to the study
	Line    int
	Cells   []Cell // the other columns
}

// A Cell is one plan's value in a column. An empty one sets nothing.
type Cell struct{ Column, Value string }

// Parse reads a study. It returns a [*ringmodel.InputError] for each fault in
// the table's shape, its columns and its names, joined.
func Parse(file string, data []byte) (*Study, error) {
	p := &parser{study: &Study{File: file}, named: map[string]Plan{}}
	var header row
	var rows []row
	if text := p.decode(data); len(p.faults) == 0 {
		header, rows = p.table(text)
	}
	if header.line > 0 && p.readHeader(header) {
		for _, r := range rows {
			if len(p.faults) >= maxFaults || !p.expand(r) {
				break
			}
		}
	}
	if len(p.faults) > 0 {
		slices.SortStableFunc(p.faults, func(a, b *ringmodel.InputError) int { return a.Line - b.Line })
		var err error
		for _, f := range p.faults {
			err = errors.Join(err, f)
		}
		return nil, err
	}
	if len(p.study.Plans) == 0 {
		p.warn(0, "the study has no rows")
	}
	return p.study, nil
}

type parser struct {
	study     *Study
	separator rune
	titles    []string        // of all the table's columns, folded; "" for one with none
	named     map[string]Plan // by folded name
	faults    []*ringmodel.InputError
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
func (p *parser) readHeader(header row) bool {
	if len(header.cells) > maxColumns {
		p.fault(header.line, fmt.Sprintf("more columns than the limit of %d; remove the others", maxColumns))
		return false
	}
	before := len(p.faults)
	known := append([]string{nameColumn, trafficColumn}, new(settings.Plan).Flags().Names()...)
	for _, cell := range header.cells {
		title := fold(cell)
		switch near := flags.Nearest(title, known); {
		case title == "":
		case title == "output", title == "format":
			p.fault(header.line, fmt.Sprintf("a study writes each plan to NAME.json; drop the column %q, and use ringgroom render for other formats", title))
		case slices.Contains(p.titles, title) && !slices.Contains(repeatableColumns, title):
			p.fault(header.line, fmt.Sprintf("there are two columns %.40q; keep one", title))
		case title == nameColumn, title == trafficColumn:
		case near == title, slices.Contains(remarkColumns, title):
			p.study.columns = append(p.study.columns, title)
		case near != "":
			p.fault(header.line, fmt.Sprintf("unknown column %.40q; did you mean %s?", cell, near))
		default:
			p.fault(header.line, fmt.Sprintf(`unknown column %.40q; use the name of a flag of plan, or "note" for remarks`, cell))
		}
		p.titles = append(p.titles, title)
	}
	for _, title := range known[:2] {
		if !slices.Contains(p.titles, title) {
			p.fault(header.line, fmt.Sprintf("there is no column %q; add it", title))
		}
	}
	return len(p.faults) == before
}

// expand adds a plan for each way to choose among the alternatives in a row's
// cells. It reports whether there is room for more.
func (p *parser) expand(r row) bool {
	for i, cell := range r.cells {
		if cell != "" && (i >= len(p.titles) || p.titles[i] == "") {
			p.fault(r.line, fmt.Sprintf("%.40q is in a column with no title; give it one, or quote a cell that holds %q", cell, p.separator))
			return true
		}
	}
	if cause := nameFault(r.cell(slices.Index(p.titles, nameColumn))); cause != "" {
		p.fault(r.line, cause)
		return true
	}
	alternatives, plans := make([][]string, len(p.titles)), 1
	for i, title := range p.titles {
		alternatives[i] = p.alternatives(r.line, title, r.cell(i))
		if plans *= len(alternatives[i]); plans > maxPlans-len(p.study.Plans) {
			p.fault(r.line, tooManyPlans)
			return false
		}
	}
	for n := range plans {
		if cause := p.add(p.choose(r.line, alternatives, n, plans)); cause != "" {
			p.fault(r.line, cause)
			break
		}
	}
	return true
}

func (p *parser) alternatives(line int, title, cell string) []string {
	if slices.Contains(remarkColumns, title) {
		return []string{cell}
	}
	values := strings.SplitN(cell, "|", maxPlans+1)
	for i, value := range values {
		if values[i] = strings.TrimSpace(value); title == "unit" {
			values[i] = p.unit(line, values[i])
		}
	}
	return values
}

// unit returns a unit with a decimal point, for the spreadsheets that write a
// comma. Those that save semicolons mostly do, and put a point between thousands.
func (p *parser) unit(line int, value string) string {
	switch comma := decimalComma.MatchString(value); {
	case grouped.MatchString(value) && (comma || p.separator == ';'):
		p.fault(line, fmt.Sprintf("the unit %s could be a fraction or thousands; write %[1]s0 for the one, or drop the mark for the other", value))
	case comma:
		return strings.Replace(value, ",", ".", 1)
	}
	return value
}

// choose returns the n-th of a row's plans. The last column varies fastest.
func (p *parser) choose(line int, alternatives [][]string, n, plans int) Plan {
	plan := Plan{Line: line}
	var choices []Cell
	for i, values := range alternatives {
		plans /= len(values)
		cell := Cell{p.titles[i], values[n/plans%len(values)]}
		if len(values) > 1 {
			choices = append(choices, cell)
		}
		switch cell.Column {
		case "":
		case nameColumn:
			plan.Name = cell.Value
		case trafficColumn:
			plan.Traffic = cell.Value
		default:
			plan.Cells = append(plan.Cells, cell)
		}
	}
	plan.Name = expandedName(plan.Name, choices)
	return plan
}

// add appends a plan to the study, or returns why it cannot.
func (p *parser) add(plan Plan) string {
	folded := foldName(plan.Name)
	switch other, taken := p.named[folded]; {
	case plan.Traffic == "":
		return fmt.Sprintf("%.60q has no traffic; name a file, relative to the study", plan.Name)
	case taken && other.Line == plan.Line:
		return fmt.Sprintf("two of the row's plans would be named %q; drop the repeated value, or give it a row of its own", plan.Name)
	case taken:
		return fmt.Sprintf("the name %q would share a file with %q on line %d; rename one", plan.Name, other.Name, other.Line)
	}
	p.named[folded], p.study.Plans = plan, append(p.study.Plans, plan)
	return nameFault(plan.Name)
}
