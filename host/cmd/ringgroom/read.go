package main

import (
	"bufio"
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/flags"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/saved"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/settings"
	"github.com/ringgroom/ringgroom/host/internal/align"
	"github.com/ringgroom/ringgroom/host/internal/safe"
	"github.com/ringgroom/ringgroom/host/report"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

var readCommand = &command{
	name:     "read",
	operands: "TRAFFIC",
	summary:  "show how a traffic file is understood, or write it out clean",
	help: `Show how a traffic file is read, without planning it: which columns are used,
the nodes in their order, the circuits of each rate, and the first demands.

With --format csv, write all the demands as a plain list, which plan reads to
the same circuits without any of the flags below.`,
	examples: `ringgroom read services.xlsx
ringgroom read orders.csv --column from="Site 1" --rate 10M=VC-12-5v
ringgroom read matrix.csv --unit 155 -o clean.csv`,
	define: func(fs *flags.Set) func(*call) error {
		s := new(settings.Plan)
		s.DeclareReading(fs)
		to := destinationFlags(fs, report.Text, report.CSV)
		return func(c *call) error { return showReading(c, s.Reading, to) }
	},
}

func showReading(c *call, how ring.Reading, to *destination) error {
	if err := to.open(c.operands...); err != nil {
		return err
	}
	traffic, err := saved.ReadTraffic(c.operands[0], how)
	if err != nil {
		return err
	}
	c.warn(traffic.Warnings...)
	if traffic.UnusedPlaces != "" {
		c.warn(traffic.UnusedPlaces)
	}
	write := writeReading
	if to.format == report.CSV {
		write = writeCleanList
	}
	return to.Write(func(w io.Writer) error { return write(w, traffic) })
}

// cleanList returns the header of a list that says all that some traffic does,
// and a function for the row of a demand. It leaves out the columns that no
// demand fills.
func cleanList(t *ring.Traffic) (header []string, row func(ring.Demand) []string) {
	type column struct {
		heading string
		cell    func(ring.Demand) string
	}
	columns := slices.DeleteFunc([]column{
		{"id", func(d ring.Demand) string { return d.ID }},
		{"from", func(d ring.Demand) string { return d.From }},
		{"to", func(d ring.Demand) string { return d.To }},
		{"rate", func(d ring.Demand) string { return d.Rate.String() }},
		{"circuits", func(d ring.Demand) string { return strconv.Itoa(d.Circuits) }},
		{"direction", func(d ring.Demand) string { return string(d.Direction) }},
		{"fixed", func(d ring.Demand) string { return map[bool]string{true: "yes"}[d.Fixed || !d.Drops.IsZero()] }},
		{"diverse", func(d ring.Demand) string { return d.Diverse }},
		{"protection", func(d ring.Demand) string { return string(d.Protection) }},
		{"drops", func(d ring.Demand) string { return nodeList(d.Drops.List()) }},
	}, func(c column) bool {
		isOptional := c.heading != "from" && c.heading != "to" && c.heading != "circuits"
		return isOptional && !slices.ContainsFunc(t.Demands, func(d ring.Demand) bool { return c.cell(d) != "" })
	})
	for _, c := range columns {
		header = append(header, c.heading)
	}
	header = append(header, t.NoteHeadings...)
	return header, func(d ring.Demand) []string {
		cells := make([]string, len(header))
		for i, c := range columns {
			cells[i] = c.cell(d)
		}
		copy(cells[len(columns):], d.Notes.List())
		return cells
	}
}

// writeCleanList writes the demands as CSV. If their rows alone would lose a node
// or change the nodes' order, the first has them all in a column "clockwise".
func writeCleanList(w io.Writer, t *ring.Traffic) error {
	header, row := cleanList(t)
	var clockwise []string
	if len(t.Demands) > 0 && !t.OrderAssumed && !slices.Equal(t.Nodes, nodesAsMentioned(t.Demands)) {
		header, clockwise = append(header, "clockwise"), []string{nodeList(t.Nodes)}
	}
	out := csv.NewWriter(w)
	if err := out.Write(inert(header, safe.Cell)); err != nil {
		return err
	}
	for _, d := range t.Demands {
		if err := out.Write(inert(append(row(d), clockwise...), safe.Cell)); err != nil {
			return err
		}
		clear(clockwise)
	}
	out.Flush()
	return out.Error()
}

// nodeList puts nodes in one cell, in the form that --order takes.
func nodeList(nodes []string) string {
	if len(nodes) == 0 {
		return ""
	}
	var cell strings.Builder
	_ = csv.NewWriter(&cell).WriteAll([][]string{inert(slices.Clone(nodes), safe.Terminal)}) // a Builder never fails
	return strings.TrimSuffix(cell.String(), "\n")
}

// inert passes each of a user's texts through a guard of package safe, in place.
func inert(cells []string, guard func(string) string) []string {
	for i, cell := range cells {
		cells[i] = guard(cell)
	}
	return cells
}

func nodesAsMentioned(demands []ring.Demand) (nodes []string) {
	seen := map[string]bool{}
	for _, d := range demands {
		for _, node := range [...]string{d.From, d.To} {
			if !seen[node] {
				seen[node], nodes = true, append(nodes, node)
			}
		}
	}
	return nodes
}

// writeReading says how traffic was read, and shows its first demands.
func writeReading(w io.Writer, t *ring.Traffic) error {
	const shown = 20
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "%s\n", safe.Terminal(t.Reading.Summary))
	if len(t.Nodes) > 0 {
		order := "clockwise"
		if t.OrderAssumed {
			order = "in the order of first mention, which plan takes for clockwise without --order"
		}
		fmt.Fprintf(out, "\nNodes, %s:\n  %s\n", order, safe.Terminal(strings.Join(t.Nodes, ", ")))
	}
	if len(t.Demands) == 0 {
		return out.Flush()
	}
	fmt.Fprint(out, "\nCircuits:\n")
	writeColumns(out, circuitsByRate(t.Demands))
	header, row := cleanList(t)
	rows := [][]string{append([]string{"line"}, header...)}
	for _, d := range t.Demands[:min(len(t.Demands), shown)] {
		rows = append(rows, append([]string{strconv.Itoa(d.Line)}, row(d)...))
	}
	fmt.Fprint(out, "\nDemands:\n")
	writeColumns(out, rows)
	if more := len(t.Demands) - shown; more > 0 {
		fmt.Fprintf(out, "  and %d more; --format csv writes them all\n", more)
	}
	return out.Flush()
}

// circuitsByRate returns a row for each rate, in the order of first mention.
func circuitsByRate(demands []ring.Demand) (rows [][]string) {
	var rates []ring.Rate
	circuits := map[ring.Rate]int{}
	for _, d := range demands {
		if _, seen := circuits[d.Rate]; !seen {
			rates = append(rates, d.Rate)
		}
		circuits[d.Rate] += d.Circuits
	}
	for _, rate := range rates {
		rows = append(rows, []string{strconv.Itoa(circuits[rate]), cmp.Or(rate.String(), "without a rate, each taking one slot")})
	}
	return rows
}

func writeColumns(w io.Writer, rows [][]string) {
	for _, row := range rows {
		inert(row, safe.Terminal)
	}
	for _, line := range align.Lines(nil, rows, func(int) bool { return false }) {
		fmt.Fprintln(w, strings.TrimRight("  "+line, " "))
	}
}
