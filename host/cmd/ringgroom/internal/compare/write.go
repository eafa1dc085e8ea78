package compare

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/ringgroom/ringgroom/host/internal/safe"
	"github.com/ringgroom/ringgroom/host/report"
)

// Write writes the comparison as JSON, as CSV or else as text.
func (c *Comparison) Write(w io.Writer, f report.Format) error {
	switch f {
	case report.JSON:
		enc := json.NewEncoder(w)
		enc.SetIndent("", "  ")
		return enc.Encode(c)
	case report.CSV:
		return csv.NewWriter(w).WriteAll(c.table())
	}
	_, err := io.WriteString(w, c.text())
	return err
}

func (c *Comparison) table() [][]string {
	table := [][]string{{"algorithm", "status", "cost", "wavelengths", "lower_bound", "gap", "guarantee", "seconds", "error"}}
	number := func(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }
	for _, row := range c.Rows {
		figures := make([]string, 6)
		if row.Status == OK {
			figures = []string{strconv.Itoa(row.Cost), strconv.Itoa(row.Wavelengths), strconv.Itoa(c.LowerBound), number(row.Gap), "", number(row.Seconds)}
			if row.Guarantee > 0 {
				figures[4] = number(row.Guarantee)
			}
		}
		table = append(table, append(append([]string{safe.Cell(row.Algorithm), string(row.Status)}, figures...), safe.Cell(row.Error)))
	}
	return table
}

func (c *Comparison) text() string {
	cost, groups := "Cost", "Groups"
	if c.ring {
		cost, groups = "ADMs", "Wavelengths"
	}
	width := len("Algorithm")
	for _, row := range c.Rows {
		width = max(width, len(safe.Terminal(row.Algorithm)))
	}
	var b strings.Builder
	const layout = "%-*s  %7v  %11v  %7s  %9s  %9s\n"
	fmt.Fprintf(&b, layout, width, "Algorithm", cost, groups, "Gap", "Guarantee", "Time")
	for _, row := range c.Rows {
		name := safe.Terminal(row.Algorithm)
		if row.Status != OK {
			fmt.Fprintf(&b, "%-*s  %s: %s\n", width, name, row.Status, strings.TrimPrefix(row.Error, name+" "))
			continue
		}
		guarantee := "none"
		if row.Guarantee > 0 {
			guarantee = strconv.FormatFloat(row.Guarantee, 'f', 2, 64)
		}
		fmt.Fprintf(&b, layout, width, name, row.Cost, row.Wavelengths, fmt.Sprintf("%.1f%%", 100*row.Gap), guarantee, fmt.Sprintf("%.2f s", row.Seconds))
	}
	if len(c.Rows) > 0 && c.Rows[0].Status == OK {
		fmt.Fprintf(&b, "\nEach gap is to the proved lower bound of %d. A guarantee caps the ratio to the optimum.\n", c.LowerBound)
	}
	return b.String()
}
