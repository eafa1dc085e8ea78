package bound_test

import (
	"bytes"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound"
	planner "github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/ringmodel/traffic"
)

const data = "../../../shared/data"

// table returns the rows of a reference table, each by its column names.
func table(t *testing.T, name string) []map[string]string {
	text, err := os.ReadFile(filepath.Join(data, name))
	if err != nil {
		t.Skip("needs the reference data in ../shared")
	}
	lines := strings.Split(strings.TrimSpace(string(text)), "\n")
	var rows []map[string]string
	for _, line := range lines[1:] {
		row, cells := map[string]string{}, strings.Fields(line)
		for i, column := range strings.Fields(lines[0]) {
			row[column] = cells[i]
		}
		rows = append(rows, row)
	}
	return rows
}

func number(cell string) int {
	n, _ := strconv.Atoi(cell)
	return n
}

func wantBetween(t *testing.T, in *ringmodel.Instance, row map[string]string) {
	t.Helper()
	if got := bound.Strong(t.Context(), in); got.Value < number(row["bound"]) || got.Value > number(row["best_known"]) {
		t.Errorf("got %v for %v", got, row)
	}
}

func TestAllToAllReferenceBounds(t *testing.T) {
	for _, row := range table(t, "alltoall.tsv") {
		wantBetween(t, ring(number(row["nodes"]), number(row["g"]), false, once), row)
	}
}

func TestRealTrafficReferenceBounds(t *testing.T) {
	for _, row := range table(t, "targets.tsv") {
		in, err := readCase(row)
		if err != nil {
			t.Fatal(err)
		}
		wantBetween(t, in, row)
	}
}

func TestBranchingProvesInternet2(t *testing.T) {
	for _, row := range table(t, "targets.tsv") {
		if row["case"] != "internet2-g16" {
			continue
		}
		in, err := readCase(row)
		if err != nil {
			t.Fatal(err)
		}
		if got := bound.Strong(t.Context(), in); got != (bound.Bound{Value: 42, Argument: "branch and price"}) {
			t.Errorf("got %v, want the best known cost of 42", got)
		}
		return
	}
	t.Error("the case is missing")
}

func readCase(row map[string]string) (*ringmodel.Instance, error) {
	text, err := os.ReadFile(filepath.Join(data, row["file"]))
	if err != nil {
		return nil, err
	}
	if row["ring"] == "sets" {
		return ringmodel.ParseInstance(row["file"], text, number(row["g"]))
	}
	demands, err := traffic.Read(row["file"], bytes.NewReader(text), planner.Reading{Unit: row["unit"]})
	if err != nil {
		return nil, err
	}
	translation, err := planner.Translate(demands, planner.Spec{Type: planner.Type(row["ring"]), Slots: number(row["g"])})
	if err != nil {
		return nil, err
	}
	return translation.Instance, nil
}
