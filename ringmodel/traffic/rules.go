package traffic

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/ringmodel/table"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/collect"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/columns"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/heading"
)

// This file reads a circuit's rules. Wherever there is doubt, it takes the reading
// under which the circuit is safer, and says so.

// ReadingOf returns the reading by which a plan's traffic is read as it was when the
// plan was made, and the headings that it adds to the plan's own as notes. They are
// the columns that the plan carries as notes, but that would be taken for rules,
// as in a plan of a release that knew no rules.
func ReadingOf(plan *ring.Plan) (how ring.Reading, notes []string) {
	how = plan.Reading
	for _, title := range plan.NoteHeadings {
		if heading.RuleOf(title) != heading.Unknown {
			how.Columns, notes = how.Columns.With(heading.Note.String()+"="+title), append(notes, title)
		}
	}
	return how, notes
}

// readRules returns the rules in a row's columns of rules.
func (l *listReader) readRules(row table.Row) (rules ring.Rules) {
	for i := range l.Rules {
		if cell := l.Rules[i].In(row); !heading.IsBlank(cell) {
			rules = l.stricter(row.Line, rules, l.readRule(row.Line, &l.Rules[i], cell))
		}
	}
	return rules
}

func (l *listReader) readRule(line int, column *columns.Rule, cell string) (rules ring.Rules) {
	holds, understood := column.Holds(cell)
	switch {
	case !understood:
		l.doubt(line, column, cell)
		rules.Fixed = column.Role == heading.Fixed
	case column.Role == heading.Fixed:
		rules.Fixed = holds
	case column.Role == heading.Diverse && holds:
		rules.Diverse = l.label(line, cell)
	case column.Role == heading.Protection && holds:
		rules.Protection = ring.Protected
	case column.Role == heading.Protection:
		rules.Protection = ring.Unprotected
		l.checkNo(line, column, cell)
	}
	return rules
}

// doubt accounts for a cell that is not understood.
func (l *listReader) doubt(line int, column *columns.Rule, cell string) {
	if column.IsGiven() {
		l.FaultOf(column.Role, line, "%.40q in column %v is not understood; write %s, or leave it empty", cell, column, column.Spellings())
		return
	}
	outcome := map[heading.Role]string{
		heading.Fixed: "took the circuits for fixed", heading.Diverse: "kept no circuits apart", heading.Protection: "made no circuit unprotected by them",
	}[column.Role]
	l.Remark(collect.Remark{
		Did: "did not understand %s in column " + column.InFormat() + ", and " + outcome, Noun: "cell",
		Remedy: fmt.Sprintf("write %s, or call the column a note (%s)", column.Spellings(), column.As(heading.Note)),
	}, line, cell)
}

// checkNo points out a circuit that loses its protection by a bare no, under a heading
// that may ask something else.
func (l *listReader) checkNo(line int, column *columns.Rule, cell string) {
	if _, isAnswer := heading.ParseYes(cell); isAnswer && !column.IsGiven() && !strings.EqualFold(cell, "none") && heading.IsVagueProtection(column.Heading) {
		l.Remark(collect.Remark{
			Did: "took %s in column " + column.InFormat() + " for unprotected", Noun: "cell",
			Remedy: fmt.Sprintf("confirm that (%s), or call the column a note (%s)", column.As(heading.Protection), column.As(heading.Note)),
		}, line, cell)
	}
}

var atOdds = collect.Remark{Did: "found rules at odds in %s, and kept the protection and the first diverse label", Noun: "row", Remedy: "make them agree"}

// stricter joins two statements of one circuit's rules.
func (r *reader) stricter(line int, a, b ring.Rules) ring.Rules {
	both := ring.Rules{Fixed: a.Fixed || b.Fixed, Diverse: cmp.Or(a.Diverse, b.Diverse), Protection: cmp.Or(a.Protection, b.Protection)}
	if b.Protection != "" && b.Protection != both.Protection {
		both.Protection = ring.Protected
		r.Remark(atOdds, line, string(ring.Unprotected))
	} else if b.Diverse != "" && b.Diverse != both.Diverse {
		r.Remark(atOdds, line, b.Diverse)
	}
	return both
}

// withProtection adds to some rules the protection that a rate's name states.
func (r *reader) withProtection(line int, rules ring.Rules, p ring.Protection) ring.Rules {
	if p == "" {
		return rules // as nearly always
	}
	return r.stricter(line, rules, ring.Rules{Protection: p})
}

// label returns the first spelling of a diverse group's label.
func (l *listReader) label(line int, cell string) string {
	key := ring.FoldName(cell)
	if _, seen := l.labels[key]; !seen {
		l.labels[key] = strings.Clone(collect.Clip(cell))
		if cell == "0" {
			l.Warn("took 0 on %s for the label of a diverse group; if it stands for none, empty those cells", l.Place(line))
		}
	}
	return l.labels[key]
}

var lonely = collect.Remark{Did: "found %s on only one circuit of the traffic", Noun: "diverse label", Remedy: "give the same label to the circuits that are to be kept apart"}

// warnOfLoneLabels points out the labels that keep nothing apart, as a misspelt one does.
func (r *reader) warnOfLoneLabels(demands []ring.Demand) {
	circuits := map[string]int{}
	for i := range demands {
		if d := &demands[i]; d.Diverse != "" {
			circuits[d.Diverse] += d.Circuits
		}
	}
	for i := 0; i < len(demands) && len(circuits) > 0; i++ {
		if d := &demands[i]; circuits[d.Diverse] == 1 {
			r.Remark(lonely, d.Line, d.Diverse)
		}
	}
}

// readDrops returns the further nodes that a row lists for its circuit.
func (l *listReader) readDrops(row table.Row) ring.Drops {
	cell := l.Drops.In(row)
	if cell == "" {
		return ring.Drops{}
	}
	var names []string
	for _, name := range l.items(row.Line, cell) {
		if node := l.Node(row.Line, name); node != collect.NoNode {
			names = append(names, l.Nodes()[node])
		}
	}
	return ring.NewDrops(names...)
}
