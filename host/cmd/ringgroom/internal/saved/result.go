package saved

import (
	"errors"
	"io"

	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/fault"
	"github.com/ringgroom/ringgroom/host/report"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// A Result is either a plan or a solution. One that was read is not yet verified.
type Result struct {
	Plan     *ring.Plan
	Solution *ringmodel.Solution
	name     string
}

// ReadResult reads a plan or a solution. Standard input is "-".
func ReadResult(path string) (*Result, error) {
	f, err := Read(path)
	if err != nil {
		return nil, err
	}
	return f.Result()
}

// ReadPlan is [ReadResult] for a plan, which it checks to be valid.
func ReadPlan(path string) (*ring.Plan, error) {
	r, err := ReadResult(path)
	if err != nil {
		return nil, err
	}
	if r.Plan == nil {
		return nil, r.Blame(errors.New("this is a solution, which has no ring; give a plan"))
	}
	if err := r.Plan.Validate(); err != nil {
		return nil, r.Blame(err)
	}
	return r.Plan, nil
}

// Result reads the file as a plan or a solution.
func (f *File) Result() (*Result, error) {
	var err error
	r := &Result{name: f.Name}
	switch f.Kind() {
	case Solution:
		r.Solution, err = ringmodel.ParseSolution(f.Name, f.Data)
	case Instance:
		err = f.errorf("this is an instance, not a result; give the plan or solution first")
	case Plan:
		r.Plan, err = ring.ParsePlan(f.Name, f.Data)
	default:
		_, err = ring.ParsePlan(f.Name, f.Data) // for its account of the fault
		err = errors.Join(err, f.errorf("this is not a saved plan or solution; save one with -o FILE.json"))
	}
	if err != nil {
		return nil, err
	}
	return r, nil
}

// Write writes the result as a report. A plan must be valid.
func (r *Result) Write(w io.Writer, format report.Format) error {
	if r.Plan != nil {
		return report.Write(w, r.Plan, format)
	}
	return report.WriteSolution(w, r.Solution, format)
}

// Blame returns the faults of err as faults of the result's file.
func (r *Result) Blame(err error) error {
	var faults []error
	for _, part := range fault.List(err) {
		faults = append(faults, &ringmodel.InputError{File: r.name, Cause: part.Error()})
	}
	return errors.Join(faults...)
}
