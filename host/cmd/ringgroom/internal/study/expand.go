package study

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/settings"
	"github.com/ringgroom/ringgroom/ringmodel/table"
)

var (
	wholeRange   = regexp.MustCompile(`^(\d+) *\.\. *(\d+)$`)
	decimalComma = regexp.MustCompile(`^\d+,\d+$`)
	// The mark in such a number could also stand between thousands.
	grouped = regexp.MustCompile(`^[1-9]\d{0,2}[.,]\d{3}$`)
)

// An alternative is one of the values that a cell stands for.
type alternative struct {
	value string
	label string // what sets it apart in a plan's name
	// expanded is whether it comes of a pattern or a range. It is then in the
	// name even if it is alone, since there may be more another day.
	expanded bool
}

// expand adds a plan for each way to choose among the alternatives in a row's
// cells. It reports whether there is room for more.
func (p *parser) expand(r table.Row) bool {
	for i, cell := range r.Cells {
		if cell != "" && (i >= len(p.titles) || p.titles[i] == "") {
			cause := fmt.Sprintf("%.40q is in a column with no title; give it one", cell)
			if p.separator != 0 {
				cause += fmt.Sprintf(", or quote a cell that holds %q", p.separator)
			}
			p.fault(r.Line, cause)
			return true
		}
	}
	if cause := nameFault(r.Cell(slices.Index(p.titles, nameColumn))); cause != "" {
		p.fault(r.Line, cause)
		return true
	}
	alternatives, plans := make([][]alternative, len(p.titles)), 1
	for i, title := range p.titles {
		alternatives[i] = p.alternatives(r.Line, title, r.Cell(i))
		plans *= len(alternatives[i])
		if plans > maxPlans-len(p.study.Plans) {
			p.fault(r.Line, tooManyPlans)
			return false
		}
	}
	for n := range plans {
		if cause := p.add(r.Line, alternatives, n, plans); cause != "" {
			p.fault(r.Line, cause)
			break
		}
	}
	return true
}

// alternatives returns at least one, and stops soon after there are too many.
func (p *parser) alternatives(line int, title, cell string) (list []alternative) {
	if slices.Contains(remarkColumns, title) {
		return []alternative{{value: cell}}
	}
	kind := p.kinds[title]
	for value := range strings.SplitSeq(cell, "|") {
		value = strings.TrimSpace(value)
		switch {
		case len(list) > maxPlans:
			return list
		case slices.Contains(inputColumns, title) && isPattern(p.study.path, value):
			list = append(list, p.matches(value)...)
		case (kind == settings.Whole || kind == settings.Decimal || title == hubColumn) && wholeRange.MatchString(value):
			list = append(list, p.numbers(line, value)...)
		case kind == settings.Decimal:
			value = p.decimal(line, title, value)
			fallthrough
		default:
			list = append(list, alternative{value: value, label: value})
		}
	}
	labelApart(list)
	return list
}

// matches returns the files that a pattern matches. If there are none it returns
// the pattern, whose plans will fail as those of any missing file do.
func (p *parser) matches(pattern string) []alternative {
	if p.globs[pattern] == nil {
		p.study.patterns = append(p.study.patterns, pattern)
		fixed, paths := glob(p.study.path, pattern)
		for _, path := range paths {
			p.globs[pattern] = append(p.globs[pattern], alternative{fixed + path, path, true})
		}
		if len(paths) == 0 {
			p.globs[pattern] = []alternative{{value: pattern, label: pattern}}
		}
	}
	return p.globs[pattern]
}

// labelApart labels by their whole paths the matches of different patterns that
// have the same label.
func labelApart(list []alternative) {
	uses := map[string]int{}
	for _, a := range list {
		uses[foldName(nameable(a.label))]++
	}
	for i, a := range list {
		if uses[foldName(nameable(a.label))] > 1 {
			list[i].label = a.value
		}
	}
}

// numbers returns those of a range such as 1..10, with both its ends.
func (p *parser) numbers(line int, text string) (list []alternative) {
	ends := wholeRange.FindStringSubmatch(text)
	first, badFirst := strconv.ParseUint(ends[1], 10, 64)
	last, badLast := strconv.ParseUint(ends[2], 10, 64)
	if badFirst != nil || badLast != nil || first > last {
		p.fault(line, fmt.Sprintf("%.60q is not a range; write one such as 1..10, the lower end first", text))
		return []alternative{{value: text, label: text}}
	}
	for i := range min(last-first, maxPlans) + 1 {
		number := strconv.FormatUint(first+i, 10)
		list = append(list, alternative{number, number, true})
	}
	return list
}

// decimal returns a number with a decimal point, for the spreadsheets that write a
// comma. Those that save semicolons mostly do, and put a point between thousands.
func (p *parser) decimal(line int, title, value string) string {
	switch comma := decimalComma.MatchString(value); {
	case grouped.MatchString(value) && (comma || p.separator == ';'):
		p.fault(line, fmt.Sprintf("the %s %s could be a fraction or thousands; write %[2]s0 for the one, or drop the mark for the other", title, value))
	case comma:
		return strings.Replace(value, ",", ".", 1)
	}
	return value
}

// add appends the n-th of a row's plans to the study, or returns why it cannot.
// The last column varies fastest.
func (p *parser) add(line int, alternatives [][]alternative, n, plans int) string {
	plan := Plan{Line: line}
	var inputs, choices []Cell
	for i, list := range alternatives {
		plans /= len(list)
		chosen := list[n/plans%len(list)]
		if len(list) > 1 || chosen.expanded {
			choices = append(choices, Cell{p.titles[i], chosen.label})
		}
		switch cell := (Cell{p.titles[i], chosen.value}); {
		case cell.Column == "":
		case cell.Column == nameColumn:
			plan.Name = cell.Value
		case !slices.Contains(inputColumns, cell.Column):
			plan.Cells = append(plan.Cells, cell)
		case cell.Value != "":
			inputs = append(inputs, cell)
		}
	}
	plan.Name = expandedName(plan.Name, choices)

	folded := foldName(plan.Name)
	switch other, taken := p.named[folded]; {
	case len(inputs) == 0:
		return fmt.Sprintf("%.60q has no %s; name a file, relative to the study", plan.Name, strings.Join(p.study.inputs, " or "))
	case len(inputs) > 1:
		return fmt.Sprintf("%.60q has both traffic and an instance; give each a row of its own", plan.Name)
	case taken && other.Line == plan.Line:
		return fmt.Sprintf("two of the row's plans would be named %q; drop the repeated value, or give it a row of its own", plan.Name)
	case taken:
		return fmt.Sprintf("the name %q would share a file with %q on line %d; rename one", plan.Name, other.Name, other.Line)
	}
	plan.Input = inputs[0]
	p.named[folded], p.study.Plans = plan, append(p.study.Plans, plan)
	return nameFault(plan.Name)
}
