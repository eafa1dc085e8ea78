package study

import (
	"encoding/csv"
	"io"
	"slices"
	"strconv"

	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/fault"
	"github.com/ringgroom/ringgroom/host/internal/safe"
)

// writeSummary writes a row for each of the study's plans. It says nothing of
// this run, such as a time or what was skipped, so that every run writes the same.
func (s *Study) writeSummary(w io.Writer, outcomes []Outcome) error {
	table := csv.NewWriter(w)
	figures := []string{"adms", "wavelengths", "lower_bound", "gap", "optimal"}
	_ = table.Write(slices.Concat([]string{nameColumn, "status"}, figures, []string{trafficColumn}, s.columns, []string{"error"}))
	for _, o := range outcomes {
		row := append([]string{o.Name, "failed"}, make([]string, len(figures))...)
		if o.Err == nil {
			row = []string{
				o.Name, "ok", strconv.Itoa(o.adms), strconv.Itoa(o.wavelengths), strconv.Itoa(o.quality.LowerBound),
				strconv.FormatFloat(o.quality.Gap, 'f', -1, 64), strconv.FormatBool(o.quality.Optimal),
			}
		}
		row = append(row, o.Traffic)
		for _, c := range o.Cells {
			row = append(row, c.Value)
		}
		row = append(row, fault.Brief(o.Err))
		for i := range row {
			row[i] = safe.Cell(row[i])
		}
		_ = table.Write(row) // the table keeps its first error
	}
	table.Flush()
	return table.Error()
}
