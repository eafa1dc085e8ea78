package study

import (
	"math"
	"slices"
	"strings"

	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/ranking"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/saved"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/settings"
)

// variantColumns can make two algorithms of one plugin.
var variantColumns = []string{"option", "time-limit", pluginDirColumn}

// runs returns the outcomes as runs of algorithms on cases. A case is an input with
// the cells that say what to solve, whichever rows its plans come from. An algorithm
// is a plugin, with its variant cells if they differ on some case.
//
// A run solves its case if it was not cut short and, where the fewest wavelengths
// come first, has no more of them than another run: its cost would not compare.
func runs(outcomes []Outcome) []ranking.Run {
	var problemColumns []string
	for _, s := range settings.All() {
		if s.DefinesProblem() {
			problemColumns = append(problemColumns, s.Name)
		}
	}
	list, variants := make([]ranking.Run, len(outcomes)), make([]string, len(outcomes))
	firstVariant, varies, fewestGroups := map[[2]string]string{}, map[string]bool{}, map[string]int{}
	for i, o := range outcomes {
		name := o.Input.Value + o.describe(problemColumns)
		list[i], variants[i] = ranking.Run{Case: name, Algorithm: o.algorithm, Seconds: math.NaN()}, o.describe(variantColumns)

		entry := [2]string{name, o.algorithm}
		if first, seen := firstVariant[entry]; !seen {
			firstVariant[entry] = variants[i]
		} else if first != variants[i] {
			varies[o.algorithm] = true
		}
		if fewest, seen := fewestGroups[name]; o.Figures != nil && (!seen || o.Figures.Groups < fewest) {
			fewestGroups[name] = o.Figures.Groups
		}
	}
	for i, o := range outcomes {
		run := &list[i]
		if varies[o.algorithm] {
			run.Algorithm += variants[i]
		}
		if f := o.Figures; f != nil {
			run.Cost, run.Solved = f.Cost, f.Ending == "" && (!f.Restricted || f.Groups == fewestGroups[run.Case])
		}
		if o.timed() {
			run.Seconds = o.took.seconds
		}
	}
	return list
}

// describe returns the plan's values in some columns, as in ", g=4, ring=blsr2".
func (p *Plan) describe(columns []string) string {
	var parts []string
	for _, c := range p.Cells {
		switch {
		case c.Value == "" || !slices.Contains(columns, c.Column):
		case c.Column == "option":
			parts = append(parts, ", "+c.Value)
		default:
			parts = append(parts, ", "+c.Column+"="+c.Value)
		}
	}
	slices.Sort(parts)
	return strings.Join(parts, "")
}

// bestOfRows reports, for each outcome, whether it is the best of the plans that
// one row makes of one input, if they differ.
func bestOfRows(outcomes []Outcome) []bool {
	type rivals struct {
		line  int
		input Cell
	}
	best, worst := map[rivals]*saved.Figures{}, map[rivals]*saved.Figures{}
	for _, o := range outcomes {
		key := rivals{o.Line, o.Input}
		if o.Figures != nil && (best[key] == nil || o.Figures.Better(best[key])) {
			best[key] = o.Figures
		}
		if o.Figures != nil && (worst[key] == nil || worst[key].Better(o.Figures)) {
			worst[key] = o.Figures
		}
	}
	marks := make([]bool, len(outcomes))
	for i, o := range outcomes {
		key := rivals{o.Line, o.Input}
		marks[i] = o.Figures != nil && !best[key].Better(o.Figures) && best[key].Better(worst[key])
	}
	return marks
}
