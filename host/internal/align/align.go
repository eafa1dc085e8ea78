// Package align lines up columns of text by their width on a terminal, where 東 takes
// two cells and a combining accent none. text/tabwriter counts runes, and so will not do.
package align

import (
	"slices"
	"strings"

	"github.com/rivo/uniseg"
)

// Lines returns a line of one width for the head, unless that is nil, and for each
// row. The rows have equal lengths. A column is aligned on the left unless it is
// among the figures, and is left out if it is empty in every row.
func Lines(head []string, rows [][]string, isFigure func(column int) bool) []string {
	var widths []int
	for _, row := range rows {
		widths = append(widths, make([]int, len(row)-len(widths))...)
		for i, cell := range row {
			widths[i] = max(widths[i], uniseg.StringWidth(cell))
		}
	}
	if head != nil {
		rows = slices.Insert(slices.Clip(rows), 0, head)
	}
	columns := make([][]string, len(rows))
	for i, width := range widths {
		if width == 0 {
			continue
		}
		width = max(width, uniseg.StringWidth(rows[0][i]))
		for j, row := range rows {
			padding := strings.Repeat(" ", width-uniseg.StringWidth(row[i]))
			if isFigure(i) {
				columns[j] = append(columns[j], padding+row[i])
			} else {
				columns[j] = append(columns[j], row[i]+padding)
			}
		}
	}
	lines := make([]string, len(rows))
	for j, cells := range columns {
		lines[j] = strings.Join(cells, "  ")
	}
	return lines
}
