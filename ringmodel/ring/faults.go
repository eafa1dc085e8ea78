package ring

import (
	"errors"
	"fmt"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// maxFaults is as many faults as are worth reading. The rest are only counted.
const maxFaults = 200

// faults collects what is wrong with an input or a plan.
type faults struct {
	list     []error
	unlisted int
}

// at records a fault on a line of a file. Its remedy may be given as flags too.
func (f *faults) at(file string, line int, cause, flags string) {
	f.add(&ringmodel.InputError{File: file, Line: line, Cause: cause, Flags: flags})
}

// settingf records a fault in the settings, which the given flags would mend.
func (f *faults) settingf(flags, format string, args ...any) {
	f.at("", 0, fmt.Sprintf(format, args...), flags)
}

// failf records a fault of a plan, which unlike one of an input has no remedy.
func (f *faults) failf(format string, args ...any) { f.add(fmt.Errorf(format, args...)) }

func (f *faults) add(err error) {
	if len(f.list) == maxFaults {
		f.unlisted++
		return
	}
	f.list = append(f.list, err)
}

// join adds the faults of another list.
func (f *faults) join(other *faults) {
	for _, err := range other.list {
		f.add(err)
	}
	f.unlisted += other.unlisted
}

func (f *faults) any() bool { return len(f.list) > 0 }

func (f *faults) err() error {
	if f.unlisted == 0 {
		return errors.Join(f.list...)
	}
	more := &ringmodel.InputError{Cause: fmt.Sprintf("and %d more faults; mend those above first", f.unlisted)}
	return errors.Join(append(f.list, more)...)
}

// listNames joins names for a message, leaving out the middle of a long list.
func listNames(names []string) string {
	const most = 24
	if len(names) <= most {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s, %d more, %s", strings.Join(names[:most-2], ", "), len(names)-most+1, names[len(names)-1])
}
