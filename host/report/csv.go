package report

import (
	"encoding/csv"
	"io"
	"strings"

	"github.com/ringgroom/ringgroom/host/internal/safe"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// writeCSV writes a row per circuit. The first row also has the order of the
// nodes and the ring's settings, so that the file can be read as a live ring.
func writeCSV(w io.Writer, plan *ring.Plan) error {
	var pairs []string
	for _, setting := range tableSettings(plan) {
		pairs = append(pairs, setting[0]+"="+setting[1])
	}
	return circuitListing(plan, switchedCircuits(plan), ringFields...).
		withFirstRow(len(circuitFields), record(plan.Ring.Nodes), record(pairs)).
		writeCSV(w)
}

// withFirstRow returns l with some cells set in its first row, from a column on.
func (l listing) withFirstRow(column int, cells ...string) listing {
	return listing{l.fields, func(yield func([]string) bool) {
		pending := cells
		for row := range l.rows {
			copy(row[column:], pending)
			pending = nil
			if !yield(row) {
				return
			}
		}
	}}
}

// record puts a list in one cell, in the form that --order takes: with commas
// between the items, and quotes round any that needs them.
func record(items []string) string {
	quoted := make([]string, len(items))
	for i, item := range items {
		if strings.ContainsAny(item, `,"`) || item != strings.TrimSpace(item) {
			item = `"` + strings.ReplaceAll(item, `"`, `""`) + `"`
		}
		quoted[i] = item
	}
	return strings.Join(quoted, ", ")
}

func (l listing) writeCSV(w io.Writer) error {
	out := csv.NewWriter(w)
	cells := make([]string, len(l.fields))
	for i, f := range l.fields {
		cells[i] = safe.Cell(f.name)
	}
	if err := out.Write(cells); err != nil {
		return err
	}
	for row := range l.rows {
		for i, cell := range row {
			if cell != "" && l.fields[i].style != figureStyle {
				cell = safe.Cell(cell)
			}
			cells[i] = cell
		}
		if err := out.Write(cells); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}
