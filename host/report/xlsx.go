package report

import (
	"cmp"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/ringgroom/ringgroom/host/internal/safe"
)

// writeXLSX writes a workbook whose sheets have at most maxRows rows each.
func writeXLSX(w io.Writer, c *census, maxRows int) error {
	lists := []sheet{c.nodeSheet(), c.wavelengthSheet(), c.circuitSheet()}
	return writeWorkbook(w, append([]sheet{c.summarySheet(lists, maxRows)}, lists...), maxRows)
}

func (c *census) summarySheet(lists []sheet, maxRows int) sheet {
	var rows [][]any
	for _, f := range slices.Concat(c.results(), c.setting()) {
		rows = append(rows, []any{f.Label, f.Figure, f.Text})
	}
	for _, warning := range c.Warnings {
		rows = append(rows, []any{"Warning", nil, safe.Terminal(warning)})
	}
	for _, s := range lists {
		if parts := s.parts(maxRows); parts > 1 {
			rows = append(rows, []any{"Note", nil, fmt.Sprintf("%s has more rows than a sheet holds, and so takes %d sheets.", s.name, parts)})
		}
	}
	return sheet{
		name:    "Summary",
		columns: []column{{"Ring plan", 16, plainStyle}, {"Figure", 12, figureStyle}, {"Detail", 90, proseStyle}},
		length:  len(rows),
		rows:    slices.Values(rows),
	}
}

// nodeSheet is the bill of materials: ADMs, and tributary ports by rate.
func (c *census) nodeSheet() sheet {
	columns := []column{{"Node", c.nameWidth(), plainStyle}, {"ADMs", 10, figureStyle}}
	total := []any{"Total", c.ADMs}
	for _, r := range c.rates {
		columns = append(columns, column{cmp.Or(r.rate.String(), "Circuit") + " ports", 15, figureStyle})
		total = append(total, 2*r.circuits)
	}
	rows := rowsOf(c.nodes, func(i int, node *nodeUse) []any {
		row := []any{node.name, len(node.wavelengths)}
		for _, r := range c.rates {
			row = append(row, r.ends[i])
		}
		return append(row, strings.Join(ranges(node.wavelengths), ", "))
	})
	columns = append(columns, column{"On wavelengths", 36, plainStyle})
	return sheet{name: "ADMs per node", columns: columns, length: len(c.nodes), rows: rows, total: total}
}

func (c *census) wavelengthSheet() sheet {
	columns := []column{
		{"Wavelength", 17, figureStyle}, {"ADMs", 12, figureStyle}, {"Circuits", 14, figureStyle}, {c.slotsHeading(), 16, figureStyle},
		{"Working slots", 19, figureStyle}, {"Fill", 9, percentStyle}, {"ADMs at", 70, plainStyle},
	}
	rows := rowsOf(c.wavelengths, func(k int, use *wavelengthUse) []any {
		return []any{k + 1, len(use.adms), len(c.Wavelengths[k].Circuits), use.peak, c.Ring.Slots, use.fill, strings.Join(c.names(use.adms), ", ")}
	})
	return sheet{name: "Wavelengths", columns: columns, length: len(c.wavelengths), rows: rows, filter: true}
}

func (c *census) circuitSheet() sheet {
	columns := []column{
		{"ID", 18, plainStyle}, {"From", c.nameWidth(), plainStyle}, {"To", c.nameWidth(), plainStyle}, {"Rate", 11, plainStyle},
		{"Wavelength", 17, figureStyle}, {"Slot", 10, figureStyle}, {"Size", 10, figureStyle}, {"Direction", 13, plainStyle},
	}
	rows := func(yield func([]any) bool) {
		for k, circuit := range circuits(c.Plan) {
			if !yield([]any{
				safe.Terminal(circuit.ID), safe.Terminal(circuit.From), safe.Terminal(circuit.To), rateOf(circuit, &c.Ring).String(),
				k + 1, circuit.Slot, circuit.Size, safe.Terminal(string(circuit.Direction)),
			}) {
				return
			}
		}
	}
	return sheet{name: "Circuits", columns: columns, length: c.circuits, rows: rows, filter: true}
}

func (c *census) nameWidth() float64 { return float64(min(max(c.widestName(), 10), maxNameWidth) + 3) }

func rowsOf[T any](items []T, row func(int, *T) []any) iter.Seq[[]any] {
	return func(yield func([]any) bool) {
		for i := range items {
			if !yield(row(i, &items[i])) {
				return
			}
		}
	}
}
