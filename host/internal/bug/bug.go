// Package bug is for faults that are ringgroom's own, whatever the input.
package bug

import (
	"fmt"
	"runtime/debug"
)

// Apology ends the message of every such fault.
const Apology = "this is a bug in ringgroom, not a fault in your input; please report it"

// An Error says that ringgroom found a fault in its own work. Package host exports it.
type Error struct {
	Task  string // what went wrong, such as "the plan failed its final check"
	Err   error  // the cause
	Stack string // where a panic happened, or "" if there was none
}

func (e *Error) Error() string { return fmt.Sprintf("%s; %s: %v", e.Task, Apology, e.Err) }

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// Catch returns the error of some work, or an [*Error] if it panics. The task names the
// work, to go before "crashed".
func Catch(task string, work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = &Error{Task: task + " crashed", Err: fmt.Errorf("panic: %v", cause), Stack: string(debug.Stack())}
		}
	}()
	return work()
}
