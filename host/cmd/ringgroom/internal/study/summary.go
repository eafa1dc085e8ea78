package study

import (
	"encoding/csv"
	"io"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/fault"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/output"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/saved"
	"github.com/ringgroom/ringgroom/host/internal/safe"
)

// writeOverviews writes the summary last, so that it marks a finished study.
func (s *Study) writeOverviews(dir string, outcomes []Outcome) error {
	if err := output.Replace(filepath.Join(dir, pageFile), func(w io.Writer) error { return s.writePage(w, outcomes) }); err != nil {
		return err
	}
	if err := writeTable(filepath.Join(dir, secondsFile), timings(outcomes)); err != nil {
		return err
	}
	return writeTable(filepath.Join(dir, summaryFile), s.summary(outcomes))
}

func writeTable(path string, rows [][]string) error {
	for _, row := range rows {
		for i := range row {
			row[i] = safe.Cell(row[i])
		}
	}
	return output.Replace(path, func(w io.Writer) error { return csv.NewWriter(w).WriteAll(rows) })
}

// summary returns a header and a row for each plan. It says nothing of this run,
// such as a time or what was skipped, so that every run writes the same.
func (s *Study) summary(outcomes []Outcome) [][]string {
	names := []string{"adms", "wavelengths", "lower_bound", "gap", "optimal"}
	header, extras := slices.Concat([]string{nameColumn, "status"}, names, s.inputs, s.columns, []string{"error"}), extrasOf(outcomes)
	if i := slices.Index(s.columns, admsColumn); i >= 0 {
		header[len(header)-1-len(s.columns)+i] = "adms_table" // "adms" is the plan's figure
	}
	for _, extra := range extras {
		header = append(header, extra.Column)
	}
	rows := [][]string{header}
	for _, o := range outcomes {
		figures := make([]string, len(names))
		if f := o.Figures; f != nil {
			figures = []string{
				strconv.Itoa(f.Cost), strconv.Itoa(f.Groups), strconv.Itoa(f.LowerBound),
				strconv.FormatFloat(f.Gap, 'f', -1, 64), strconv.FormatBool(f.Optimal),
			}
		}
		inputs := make([]string, len(s.inputs))
		inputs[slices.Index(s.inputs, o.Input.Column)] = o.Input.Value
		row := slices.Concat([]string{o.Name, o.status()}, figures, inputs)
		for _, c := range o.Cells {
			row = append(row, c.Value)
		}
		row = append(row, fault.Brief(o.Err))
		for _, extra := range extras {
			row = append(row, extra.Of(o.Figures))
		}
		rows = append(rows, row)
	}
	return rows
}

func (o *Outcome) status() string {
	if o.Figures == nil {
		return "failed"
	}
	return o.Figures.Status()
}

func extrasOf(outcomes []Outcome) []saved.Extra {
	results := make([]*saved.Figures, len(outcomes))
	for i := range outcomes {
		results[i] = outcomes[i].Figures
	}
	return saved.Extras(results)
}

// timings returns a header and a row for each plan, in the order of the summary.
func timings(outcomes []Outcome) [][]string {
	rows := [][]string{{nameColumn, "seconds", "threads"}}
	for _, o := range outcomes {
		row := []string{o.Name, "", ""}
		if o.timed() {
			row = []string{o.Name, strconv.FormatFloat(o.took.seconds, 'f', 4, 64), strconv.Itoa(o.took.threads)}
		}
		rows = append(rows, row)
	}
	return rows
}

func (o *Outcome) timed() bool { return o.Figures != nil && o.took != timing{} }
