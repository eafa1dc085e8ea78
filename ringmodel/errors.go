package ringmodel

import "fmt"

// maxFaults caps the faults listed for one input. Past it the input is the
// wrong file rather than a file with mistakes.
const maxFaults = 100

// An InputError is one fault in what a user supplied. Readers and validators
// report all the faults that they find at once, with [errors.Join].
type InputError struct {
	File  string // "" if the input is not a file
	Line  int    // from 1; 0 if the fault is on no one line
	Cause string // what is wrong, then how to mend it
	// Flags, unless "", is that remedy as flags of the ringgroom command, such
	// as "--unit 155". Error leaves it out, since a program has no use for it.
	Flags string
}

func (e *InputError) Error() string {
	switch {
	case e.File == "":
		return e.Cause
	case e.Line == 0:
		return fmt.Sprintf("%s: %s", e.File, e.Cause)
	}
	return fmt.Sprintf("%s:%d: %s", e.File, e.Line, e.Cause)
}
