package compare

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/saved"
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

// extras returns the figures of a change or of hubs that the rows have.
func (c *Comparison) extras() []saved.Extra {
	results := make([]*saved.Figures, len(c.Rows))
	for i, row := range c.Rows {
		results[i] = row.result
	}
	return saved.Extras(results)
}

func (c *Comparison) table() [][]string {
	extras := c.extras()
	header := []string{"algorithm", "status", "cost", "wavelengths", "lower_bound", "gap", "guarantee", "seconds", "error"}
	for _, extra := range extras {
		header = append(header, extra.Column)
	}
	table := [][]string{header}
	number := func(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }
	for _, row := range c.Rows {
		figures := make([]string, 6)
		if row.Figures != nil {
			figures = []string{strconv.Itoa(row.Cost), strconv.Itoa(row.Wavelengths), strconv.Itoa(c.LowerBound), number(row.Gap), "", number(row.Seconds)}
			if row.Guarantee > 0 {
				figures[4] = number(row.Guarantee)
			}
		}
		cells := slices.Concat([]string{safe.Cell(row.Algorithm), string(row.Status)}, figures, []string{safe.Cell(row.Error)})
		for _, extra := range extras {
			cells = append(cells, extra.Of(row.result))
		}
		table = append(table, cells)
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
	const layout = "%-*s  %7v  %11v  %7s  %9s  %9s"
	// The other extras are the same for every algorithm, or follow from these.
	extras := slices.DeleteFunc(c.extras(), func(e saved.Extra) bool { return !e.Ranks })
	fmt.Fprintf(&b, layout, width, "Algorithm", cost, groups, "Gap", "Guarantee", "Time")
	for _, extra := range extras {
		b.WriteString("  " + extra.Title)
	}
	b.WriteString("\n")
	for _, row := range c.Rows {
		name := safe.Terminal(row.Algorithm)
		if row.Figures == nil {
			fmt.Fprintf(&b, "%-*s  %s: %s\n", width, name, row.Status, row.remark)
			continue
		}
		guarantee := "none"
		if row.Guarantee > 0 {
			guarantee = strconv.FormatFloat(row.Guarantee, 'f', 2, 64)
		}
		fmt.Fprintf(&b, layout, width, name, row.Cost, row.Wavelengths, fmt.Sprintf("%.1f%%", 100*row.Gap), guarantee, fmt.Sprintf("%.2f s", row.Seconds))
		for _, extra := range extras {
			fmt.Fprintf(&b, "  %*s", len(extra.Title), extra.Of(row.result))
		}
		if row.Status != OK {
			fmt.Fprintf(&b, "  %s; the best until then", row.Status)
		}
		b.WriteString("\n")
	}
	if len(c.Rows) > 0 && c.Rows[0].Figures != nil {
		fmt.Fprintf(&b, "\nEach gap is to the proved lower bound of %d. A guarantee caps the ratio to the optimum.\n", c.LowerBound)
	}
	return b.String()
}
