package traffic_test

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// TestAnyForm saves random traffic in a random mix of forms, since what tells
// one form from another must hold whatever the nodes are called.
func TestAnyForm(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		pool := rapid.SampledFrom([][]string{
			{"A", "B", "C", "Z", "N", "E"},
			{"1", "2", "3", "4", "10", "0"},
			{"Node 1", "Node 2", "Node 3", "Site A", "Site B", "Hub"},
			{"E1", "T1", "W1", "GE", "DE", "FE"},
			{"St. John's", "Washington, DC", "Köln", "東京", "101", "a;b"},
		}).Draw(rt, "pool")
		nodes := rapid.Permutation(pool).Draw(rt, "nodes")[:rapid.IntRange(2, len(pool)).Draw(rt, "count")]
		draw := rapid.SampledFrom([]func(*rapid.T, []string) ([][]string, map[[2]string]int){drawList, drawMatrix}).Draw(rt, "layout")
		rows, want := draw(rt, nodes)
		file := save(rt, t, rows)
		got, err := read(file, ring.Reading{})
		if err != nil {
			rt.Fatalf("%q: %v", rows, err)
		}
		if diff := cmp.Diff(want, circuitsByPair(got)); diff != "" {
			rt.Fatalf("%q: %s\n%s", rows, got.Reading.Summary, diff)
		}
	})
}

// TestAnyGrid reads ragged tables of the cells that recognition turns on. It
// reaches corners that mutating bytes seldom does.
func TestAnyGrid(t *testing.T) {
	cell := rapid.SampledFrom([]string{"", "", "0", "0", "1", "2", "3", "1.500", "-", "x", "#", "A", "A", "B", "B", "C", "from", "to", "qty", "Site", "E1", "ODU2", "Mbps", "Type", "cw", "Total", "Notes"})
	rapid.Check(t, func(rt *rapid.T) {
		separator, file := rapid.SampledFrom([]string{",", ";", " "}).Draw(rt, "separator"), ""
		for _, row := range rapid.SliceOfN(rapid.SliceOfN(cell, 1, 5), 1, 5).Draw(rt, "rows") {
			file += strings.Join(row, separator) + "\n"
		}
		given := rapid.SampledFrom([]ring.Pairs{"", "", "", "from=A\nto=B", "from=2\nto=Site", "circuits=C", "note=qty\nrate=1"}).Draw(rt, "columns")
		for _, format := range []string{"", "list", "matrix"} {
			how := ring.Reading{Format: format, Columns: given}
			got, err := read(file, how)
			checkContract(rt, file, got, err)
			checkRemedies(rt, file, how, got, err)
		}
	})
}

func drawList(t *rapid.T, nodes []string) (rows [][]string, circuits map[[2]string]int) {
	circuits = map[[2]string]int{}
	rows = [][]string{rapid.SampledFrom([][]string{
		{"from", "to", "circuits", "km"},
		{"A end", "Z end", "Qty", "Notes"},
		{"Site A", "Site B", "Quantity", "Project"},
	}).Draw(t, "header")}
	total := 0
	for range rapid.IntRange(0, 8).Draw(t, "rows") {
		ends, n := rapid.Permutation(nodes).Draw(t, "ends"), rapid.IntRange(1, 4).Draw(t, "circuits")
		rows = append(rows, []string{ends[0], ends[1], strconv.Itoa(n), "12"})
		circuits[[2]string{min(ends[0], ends[1]), max(ends[0], ends[1])}] += n
		total += n
	}
	if rapid.Bool().Draw(t, "total") {
		rows = append(rows, []string{"Total", "", strconv.Itoa(total), ""})
	}
	order := rapid.Permutation([]int{0, 1, 2, 3}).Draw(t, "columns")
	for i, row := range rows {
		rows[i] = []string{row[order[0]], row[order[1]], row[order[2]], row[order[3]]}
	}
	return rows, circuits
}

func drawMatrix(t *rapid.T, nodes []string) (rows [][]string, circuits map[[2]string]int) {
	circuits = map[[2]string]int{}
	zero := rapid.SampledFrom([]string{"0", "", "-"}).Draw(t, "zero")
	rows = [][]string{slices.Concat([]string{rapid.SampledFrom([]string{"", "From/To", "Node"}).Draw(t, "corner")}, nodes)}
	for _, from := range rapid.Permutation(nodes).Draw(t, "rows") {
		row := []string{from}
		for _, to := range nodes {
			cell := zero
			if n := rapid.IntRange(0, 4).Draw(t, "circuits"); n > 0 && from != to {
				pair := [2]string{min(from, to), max(from, to)}
				cell, circuits[pair] = strconv.Itoa(n), max(circuits[pair], n)
			}
			row = append(row, cell)
		}
		rows = append(rows, row)
	}
	if rapid.Bool().Draw(t, "totals") {
		for i := range rows {
			rows[i] = append(rows[i], "9")
		}
		rows[0][len(nodes)+1] = "Total"
		rows = append(rows, slices.Concat([]string{"Total"}, slices.Repeat([]string{"9"}, len(nodes)+1)))
	}
	return rows, circuits
}

// save writes a table as text or as a workbook, perhaps with a title and a margin.
func save(rt *rapid.T, t *testing.T, rows [][]string) string {
	rows = slices.Concat(rapid.SampledFrom([][][]string{nil, {{"West ring"}, {}}, {{"Exported", "2026"}}}).Draw(rt, "title"), rows)
	margin := make([]string, rapid.IntRange(0, 2).Draw(rt, "margin"))
	separator := rapid.SampledFrom([]string{",", ";", "\t", "xlsx"}).Draw(rt, "separator")
	var lines []string
	for _, row := range rows {
		cells := slices.Concat(margin, row)
		if separator == "xlsx" {
			lines = append(lines, "<row>"+textCells(cells...)+"</row>")
			continue
		}
		for i, cell := range cells {
			if strings.Contains(cell, separator) {
				cells[i] = `"` + cell + `"`
			}
		}
		lines = append(lines, strings.Join(cells, separator))
	}
	if separator == "xlsx" {
		return rawBook(t, "<worksheet><sheetData>"+strings.Join(lines, "")+"</sheetData></worksheet>")
	}
	return strings.Join(lines, "\r\n")
}
