package collect

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/internal/decimal"
)

const (
	maxFaults   = 100 // past this, it is the wrong file rather than one with mistakes
	maxExamples = 5   // quoted in one message
)

// NeedsUnit is the cause of every fault that giving a unit mends.
const NeedsUnit = "needs a unit"

// Findings are the faults and warnings of reading one file.
type Findings struct {
	File  string
	Sheet string // the sheet that lines count in, if any

	faults   []*Fault
	byCause  map[any]*Fault
	stopped  bool
	warnings []string
	remarks  []*remark
}

// A Fault is one message about every line that has its cause.
type Fault struct {
	Flags string // as in [ringmodel.InputError]

	line   int
	cause  string
	last   int      // the latest line with the cause
	others int      // how many there are after the first
	lines  []string // the first few of those
}

// A remark is one warning about any number of lines.
type remark struct {
	Remark
	count    int
	traffic  decimal.Amount // that was left out
	examples []string
}

// OK reports whether there is no fault so far.
func (f *Findings) OK() bool { return len(f.faults) == 0 }

// Stopped reports whether reading on is pointless.
func (f *Findings) Stopped() bool { return f.stopped }

// Fault records a fault on a line, or on none if that is 0. Faults with the same
// words become one. The caller may set the Flags of the result.
func (f *Findings) Fault(line int, format string, args ...any) *Fault {
	cause := fmt.Sprintf(format, args...)
	return f.FaultOf(cause, line, "%s", cause)
}

// FaultOf is like [Findings.Fault], but makes one message of all faults with the
// same cause, which is any comparable value. The first gives its words.
func (f *Findings) FaultOf(cause any, line int, format string, args ...any) *Fault {
	if f.stopped || f.repeats(cause, line) {
		return new(Fault)
	}
	fault := &Fault{line: line, cause: fmt.Sprintf(format, args...)}
	if f.Sheet != "" {
		fault.cause = fmt.Sprintf("sheet %.40q: %s", f.Sheet, fault.cause)
	}
	f.record(cause, fault)
	return fault
}

// First returns the fault that was recorded with a cause, or else one that goes nowhere.
func (f *Findings) First(cause any) *Fault {
	return cmp.Or(f.byCause[cause], new(Fault))
}

// Stop records a fault that ends the reading.
func (f *Findings) Stop(line int, format string, args ...any) *Fault {
	fault := f.Fault(line, format, args...)
	f.stopped = true
	return fault
}

// Take records an error that is worded already, under a cause as in [Findings.FaultOf].
func (f *Findings) Take(cause any, err error) {
	input, ok := errors.AsType[*ringmodel.InputError](err)
	if !ok {
		input = &ringmodel.InputError{Cause: err.Error()}
	}
	if !f.stopped && !f.repeats(cause, input.Line) {
		f.record(cause, &Fault{Flags: input.Flags, line: input.Line, cause: input.Cause})
	}
}

// Fail records an error that is worded already, and ends the reading.
func (f *Findings) Fail(err error) {
	f.Take(err, err)
	f.stopped = true
}

// repeats adds a line to the earlier fault with a cause, if there is one.
func (f *Findings) repeats(cause any, line int) bool {
	earlier := f.byCause[cause]
	if earlier != nil && line != earlier.last {
		earlier.last = line
		earlier.others++
		if earlier.others <= maxExamples {
			earlier.lines = append(earlier.lines, strconv.Itoa(line))
		}
	}
	return earlier != nil
}

func (f *Findings) record(cause any, fault *Fault) {
	if len(f.faults) == maxFaults {
		fault = &Fault{cause: "there are more faults; mend these first"}
		f.stopped = true
	}
	if f.byCause == nil {
		f.byCause = map[any]*Fault{}
	}
	fault.last = fault.line
	f.byCause[cause], f.faults = fault, append(f.faults, fault)
}

// Err joins the faults, each a [*ringmodel.InputError]. It is nil if there is none.
func (f *Findings) Err() error {
	var all []error
	for _, fault := range f.faults {
		err := ringmodel.InputError{File: f.File, Line: fault.line, Cause: fault.cause, Flags: fault.Flags}
		if fault.others > 0 {
			err.Cause += fmt.Sprintf("; likewise on %s %s", inflect(fault.others, f.lineWord()), Enumerate(fault.lines, fault.others))
		}
		all = append(all, &err)
	}
	return errors.Join(all...)
}

// Warn records a warning.
func (f *Findings) Warn(format string, args ...any) {
	f.warnings = append(f.warnings, fmt.Sprintf(format, args...))
}

// A Remark is a kind of warning that may concern many lines.
type Remark struct {
	Did    string // what was done, with %s for how much, as in "skipped %s"
	Noun   string // what is counted, in the singular
	Remedy string // what to do if that was wrong
}

// Remark adds a line, and some text on it, to the warning of a kind.
func (f *Findings) Remark(kind Remark, line int, text string) {
	f.LeaveOut(kind, line, text, decimal.Amount{})
}

// LeaveOut is like [Findings.Remark], for traffic that is not read. The warning
// says how much that is in all.
func (f *Findings) LeaveOut(kind Remark, line int, text string, traffic decimal.Amount) {
	i := slices.IndexFunc(f.remarks, func(r *remark) bool { return r.Remark == kind })
	if i < 0 {
		i = len(f.remarks)
		f.remarks = append(f.remarks, &remark{Remark: kind})
	}
	r := f.remarks[i]
	r.count++
	r.traffic = r.traffic.Plus(traffic)
	if r.count <= maxExamples {
		r.examples = append(r.examples, fmt.Sprintf("%.40q on %s", text, f.Place(line)))
	}
}

// Warnings returns the warnings, and then the remarks.
func (f *Findings) Warnings() []string {
	all := slices.Clone(f.warnings)
	for _, r := range f.remarks {
		did := fmt.Sprintf(r.Did, Plural(r.count, r.Noun))
		where := Enumerate(r.examples, r.count)
		if !r.traffic.IsZero() {
			where += fmt.Sprintf(", with %v in all", r.traffic)
		}
		all = append(all, fmt.Sprintf("%s: %s; %s", did, where, r.Remedy))
	}
	return all
}

// Place names a line as its file's editor does.
func (f *Findings) Place(line int) string { return f.lineWord() + " " + strconv.Itoa(line) }

func (f *Findings) lineWord() string {
	if f.Sheet != "" {
		return "row"
	}
	return "line"
}
