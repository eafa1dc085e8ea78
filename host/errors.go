package host

import (
	"context"
	"errors"
	"fmt"

	"github.com/ringgroom/ringgroom/host/internal/bug"
	"github.com/ringgroom/ringgroom/host/internal/supervise"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// ErrClosed is the error of a call that [Host.Close] cut short or came before.
var ErrClosed = supervise.ErrClosed

// An UnsupportedError says that an algorithm does not take a problem.
type UnsupportedError struct {
	Algorithm   string
	Reason      string // worded to follow the algorithm's name
	Alternative string // an algorithm that does take it, or "" if none is known
	// Flags, unless "", names what it does not take as flags of the ringgroom
	// command. Error leaves it out.
	Flags string
}

func (e *UnsupportedError) Error() string {
	if e.Alternative == "" {
		return e.Algorithm + " " + e.Reason
	}
	return fmt.Sprintf("%s %s; try the algorithm %s", e.Algorithm, e.Reason, e.Alternative)
}

// A NoPlanError says that there is no plan, or no solution, to return within the
// limits of the problem and of time.
type NoPlanError struct {
	// Proved is whether none exists. Only the host and its built-in plugins
	// are believed on that.
	Proved bool
	// Reason is the whole message: whether that is proved, why, and what to change.
	Reason string
	// Flags, unless "", is what to change as flags of the ringgroom command.
	// Error leaves it out.
	Flags string
}

func (e *NoPlanError) Error() string { return e.Reason }

// A PluginError says that a plugin did not start, broke off or gave a faulty answer.
type PluginError struct {
	Plugin string
	Err    error // the cause, in text that is safe on a terminal
}

func (e *PluginError) Error() string { return fmt.Sprintf("plugin %s failed: %v", e.Plugin, e.Err) }

// Unwrap returns the cause.
func (e *PluginError) Unwrap() error { return e.Err }

// An InternalError says that ringgroom found a fault in its own work, such as a plan that
// fails its final check. No input should lead to one. Its fields are Task, which says what
// went wrong, the cause Err, and the Stack of a panic or else "".
type InternalError = bug.Error

// documented returns err if it is nil or of a kind that the package's comment lists. Any
// other error is a fault of ours, and becomes an [*InternalError].
func documented(err error) error {
	if err == nil || is[*ringmodel.InputError](err) || is[*UnsupportedError](err) || is[*NoPlanError](err) ||
		is[*PluginError](err) || is[*InternalError](err) ||
		errors.Is(err, ErrClosed) || errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	return &InternalError{Task: "the run ended with an error of no known kind", Err: err}
}

func is[E error](err error) bool {
	_, ok := errors.AsType[E](err)
	return ok
}
