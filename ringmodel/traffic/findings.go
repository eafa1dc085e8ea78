package traffic

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel"
)

const (
	maxFaults   = 100 // past this, it is the wrong file rather than one with mistakes
	maxExamples = 5   // quoted in one message
)

// findings are the faults and warnings of one reading.
type findings struct {
	faults   []error
	stopped  bool            // whether reading on is pointless
	reported map[string]bool // the formats that faultOnce has used
	sheet    string          // the sheet that lines count in, if any
	warnings []string
	remarks  []*remark
}

// A remark is one warning about any number of lines.
type remark struct {
	what     string
	count    int
	examples []string
}

func (f *findings) ok() bool { return len(f.faults) == 0 }

// fault records a fault on a line, or on none if that is 0.
func (r *reader) fault(line int, format string, args ...any) {
	if r.stopped {
		return
	}
	cause := fmt.Sprintf(format, args...)
	if r.sheet != "" {
		cause = fmt.Sprintf("sheet %.40q: %s", r.sheet, cause)
	}
	if len(r.faults) == maxFaults {
		line, cause, r.stopped = 0, "there are more faults; mend these first", true
	}
	r.faults = append(r.faults, &ringmodel.InputError{File: r.name, Line: line, Cause: cause})
}

// faultOnce records the first of many faults that one flag would mend.
func (r *reader) faultOnce(line int, format string, args ...any) {
	if r.reported == nil {
		r.reported = map[string]bool{}
	}
	if !r.reported[format] {
		r.reported[format] = true
		r.fault(line, format, args...)
	}
}

// stop records a fault that ends the reading.
func (r *reader) stop(line int, format string, args ...any) {
	r.fault(line, format, args...)
	r.stopped = true
}

// badSetting records a fault that is not the file's.
func (f *findings) badSetting(format string, args ...any) {
	f.faults = append(f.faults, &ringmodel.InputError{Cause: fmt.Sprintf(format, args...)})
}

func (f *findings) warn(format string, args ...any) {
	f.warnings = append(f.warnings, fmt.Sprintf(format, args...))
}

// remark adds a line, and some text on it, to the warning that opens with what.
func (f *findings) remark(what string, line int, text string) {
	var to *remark
	for _, r := range f.remarks {
		if r.what == what {
			to = r
		}
	}
	if to == nil {
		to = &remark{what: what}
		f.remarks = append(f.remarks, to)
	}
	if to.count++; to.count <= maxExamples {
		to.examples = append(to.examples, fmt.Sprintf("%.40q on %s", text, f.place(line)))
	}
}

// place names a line as its file's editor does.
func (f *findings) place(line int) string {
	if f.sheet != "" {
		return "row " + strconv.Itoa(line)
	}
	return "line " + strconv.Itoa(line)
}

func (f *findings) allWarnings() []string {
	for _, r := range f.remarks {
		f.warn("%s: %s", r.what, enumerate(r.examples, r.count))
	}
	return f.warnings
}

// enumerate words the first items of a list of count.
func enumerate(first []string, count int) string {
	last := len(first) - 1
	switch {
	case count > len(first):
		return fmt.Sprintf("%s and %d more", strings.Join(first, ", "), count-len(first))
	case last < 1:
		return strings.Join(first, "")
	}
	return strings.Join(first[:last], ", ") + " and " + first[last]
}

// quoteAll words a list of a user's names.
func quoteAll(names []string) string {
	var first []string
	for _, name := range names[:min(len(names), 2*maxExamples)] {
		first = append(first, fmt.Sprintf("%.40q", name))
	}
	return enumerate(first, len(names))
}

func plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}
