package report

import (
	"strings"

	"github.com/rivo/uniseg"
)

// Widths are in the cells of a terminal, where 東 takes two and a combining
// accent none. That is why text/tabwriter, which counts runes, will not do.
const (
	lineWidth    = 100
	maxNameWidth = 60 // in a column, where one long name would widen every row
)

// A table is aligned columns of figures, and after them a list that wraps.
type table struct {
	head     []string
	labelled bool   // whether the first column holds names, not figures
	list     string // the list's heading, or "" to leave it out
	rows     [][]string
	lists    [][]string
}

func (t *table) add(list []string, cells ...string) {
	if t.list == "" {
		list = nil
	}
	t.rows, t.lists = append(t.rows, cells), append(t.lists, list)
}

// write writes an empty line and then the table.
func (t *table) write(w output) {
	rows := append([][]string{t.head}, t.rows...)
	lists := append([][]string{strings.Fields(t.list)}, t.lists...)
	widths := make([]int, len(t.head))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], uniseg.StringWidth(cell))
		}
	}
	w.print("\n")
	comma := "" // the heading is words
	for r, row := range rows {
		cells := make([]string, len(row))
		for i, cell := range row {
			padding := strings.Repeat(" ", widths[i]-uniseg.StringWidth(cell))
			if i == 0 && t.labelled {
				cells[i] = cell + padding
			} else {
				cells[i] = padding + cell
			}
		}
		writeWrapped(w, strings.Join(cells, "  "), lists[r], comma)
		comma = ","
	}
}

// writeWrapped writes lead and then the items, each but the last followed by
// mark. It breaks lines between items, and aligns them under the first.
func writeWrapped(w output, lead string, items []string, mark string) {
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
