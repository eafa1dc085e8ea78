package traffic

import (
	"fmt"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/collect"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/columns"
)

// readWorkbook reads the sheet that the user named, or the one that holds traffic.
func (r *reader) readWorkbook(sheets []*grid) {
	candidates := joinExport(sheets)
	if r.How.Sheet != "" {
		i := slices.IndexFunc(sheets, func(t *grid) bool { return ring.FoldName(t.Sheet) == ring.FoldName(r.How.Sheet) })
		if i >= 0 {
			r.readSheet(findLayout(sheets[i:i+1], r.How.Format))
			return
		}
	}
	var all []match
	for i := range candidates {
		all = append(all, findLayout(candidates[i:i+1], r.How.Format))
	}
	if r.How.Sheet != "" {
		r.askForSheet("there is no sheet %.40[2]q; choose among %[1]s", columns.Prefer(all, match.holdsTraffic), r.How.Sheet)
		return
	}
	r.chooseSheet(all)
}

// chooseSheet reads the one visible sheet with a header of traffic, or else the
// one with the shape of traffic.
func (r *reader) chooseSheet(all []match) {
	var visible, found []match
	for _, s := range all {
		if s.holdsTraffic() {
			found = append(found, s)
		} else if s.table.err != nil && !s.table.Hidden {
			r.readSheet(s) // it may be the one that was meant
			return
		}
		if !s.table.Hidden && len(s.table.head) > 0 {
			visible = append(visible, s)
		}
	}
	isQuestion := func(s match) bool { return s.layout != nil }
	best := slices.DeleteFunc(slices.Clone(found), func(s match) bool { return s.table.Hidden })
	best = columns.Prefer(best, func(s match) bool { return !s.guessed })
	switch {
	case len(best) > 1:
		r.askForSheet("the sheets %s each hold traffic; choose one", best)
	case len(best) == 1:
		if others := sheetNames(slices.DeleteFunc(found, func(s match) bool { return s == best[0] })); others != nil {
			r.Warn("%s may hold traffic too, but only sheet %.40q was read; another can be chosen (%s)", collect.QuoteAll(others), best[0].table.Sheet, collect.Choice("--sheet", others...))
		}
		r.readSheet(best[0])
	case len(found) > 0:
		r.askForSheet("only hidden sheets hold traffic (%s); choose one", found)
	case len(visible) == 1:
		r.readSheet(visible[0])
	case slices.ContainsFunc(visible, isQuestion):
		r.askForSheet("no sheet is plainly traffic, but %s may be; choose one, to be told what is unclear", columns.Prefer(visible, isQuestion))
	default:
		r.Stop(0, "found no traffic on %s; a matrix needs the same node names across its top and down its side, and a list needs a header such as from,to,circuits, or say which columns are its ends",
			collect.QuoteAll(sheetNames(all))).Flags = giveEnds
	}
}

func (m match) holdsTraffic() bool { return m.layout != nil && m.layout.format() != "" }

// askForSheet stops with a message whose first argument is the sheets' names.
func (r *reader) askForSheet(format string, sheets []match, args ...any) {
	names := sheetNames(sheets)
	r.Stop(0, format, append([]any{collect.QuoteAll(names)}, args...)...).Flags = collect.Choice("--sheet", names...)
}

func (r *reader) readSheet(s match) {
	r.Sheet, r.How.Sheet = s.table.Sheet, s.table.Sheet
	r.readTable(s)
	r.warnOfHiddenRows(s.table)
}

func (r *reader) warnOfHiddenRows(t *grid) {
	if hidden := t.HiddenRows; hidden > 0 {
		r.Warn("hidden and filtered rows are read like the others, and the sheet has %d; delete those that are not wanted", hidden)
	}
}

// onSheet says for the summary which sheet is read, if any.
func (r *reader) onSheet() string {
	if r.Sheet == "" {
		return ""
	}
	return fmt.Sprintf(" on sheet %.40q", r.Sheet)
}

func sheetNames(sheets []match) (names []string) {
	for _, s := range sheets {
		names = append(names, s.table.Sheet)
	}
	return names
}
