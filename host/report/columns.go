package report

import (
	"slices"
	"strings"

	"github.com/rivo/uniseg"

	"github.com/ringgroom/ringgroom/host/internal/align"
	"github.com/ringgroom/ringgroom/host/internal/safe"
)

// Widths are in the cells of a terminal, as in package align.
const (
	lineWidth    = 100
	maxNameWidth = 60 // in a column, where one long name would widen every row
)

// A table is aligned columns, and after them a list that wraps. A column whose
// cells are all empty is left out.
type table struct {
	head  []string
	left  []int  // the columns that hold words, not figures
	list  string // the list's heading, or "" to leave it out
	rows  [][]string
	lists [][]string
}

func (t *table) add(list []string, cells ...string) {
	if t.list == "" {
		list = nil
	}
	t.rows = append(t.rows, cells)
	t.lists = append(t.lists, list)
}

// write writes an empty line and then the table.
func (t *table) write(w output) {
	lines := align.Lines(t.head, t.rows, func(i int) bool { return !slices.Contains(t.left, i) })
	w.print("\n")
	writeWrapped(w, lines[0], strings.Fields(t.list), "")
	for i, line := range lines[1:] {
		writeWrapped(w, line, t.lists[i], ",")
	}
}

// writeWrapped writes lead and then the items, each but the last followed by
// mark. It breaks lines between items, and aligns them under the first.
func writeWrapped(w output, lead string, items []string, mark string) {
	if len(items) == 0 {
		lead = strings.TrimRight(lead, " ")
	}
	w.print(lead)
	indent := uniseg.StringWidth(lead) + 1
	column := indent
	for i, item := range items {
		if i < len(items)-1 {
			item += mark
		}
		width := 1 + uniseg.StringWidth(item)
		if i == 0 {
			w.print(" ")
		} else if column+width > lineWidth {
			w.print("\n" + strings.Repeat(" ", indent))
			column = indent
		}
		w.print(" " + item)
		column += width
	}
	w.print("\n")
}

// shortName returns a name or an id as it is shown in a column.
func shortName(name string) string { return clip(safe.Terminal(name), maxNameWidth) }

// clip shortens s to a width by putting an ellipsis in its middle, since the
// long names of one network tend to differ at their ends.
func clip(s string, width int) string {
	total := uniseg.StringWidth(s)
	if total <= width {
		return s
	}
	tail := (width - 1) / 3
	head := width - 1 - tail
	cut, resume, before := 0, len(s), 0
	for g := uniseg.NewGraphemes(s); g.Next(); before += g.Width() {
		from, to := g.Positions()
		if before+g.Width() <= head {
			cut = to
		} else if total-before <= tail {
			resume = from
			break
		}
	}
	return s[:cut] + "…" + s[resume:]
}
