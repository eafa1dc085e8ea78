package main

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"syscall"

	"github.com/ringgroom/ringgroom/host"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/output"
)

// The exit codes, on which scripts rely.
const (
	exitDone        = 0
	exitFault       = 1
	exitUsage       = 2
	exitNoPlan      = 3
	exitPlugin      = 4
	exitInternal    = 70 // EX_SOFTWARE of sysexits.h
	exitInterrupted = 130
)

// exitMeanings says what each exit code means.
var exitMeanings = map[int]string{
	exitDone:        "Done.",
	exitFault:       "verify found a fault, a plan of a study failed, or the output failed.",
	exitUsage:       "Bad usage or input, or the algorithm does not take this problem.",
	exitNoPlan:      "No plan within the limits. The message says whether that is proved.",
	exitPlugin:      "The plugin failed.",
	exitInternal:    "A bug in ringgroom, such as a plan that fails its own final check. Please report it.",
	exitInterrupted: "Interrupted, with the best result so far written if there is one.",
}

// The Go runtime ends a panic that nothing catches with exit code 2, which is ours for bad
// input. This makes it abort the process instead.
func init() { debug.SetTraceback("crash") }

// An exitError has an exit code other than the one that its cause would get.
type exitError struct {
	code  int
	cause error
}

// exit returns an error that ends the program with code. A nil cause prints nothing.
func exit(code int, cause error) error { return &exitError{code, cause} }

func (e *exitError) Error() string { return fmt.Sprintf("exit %d: %v", e.code, e.cause) }

// cutShort returns the error of a command that has written its result, given
// the one that came with the result: nil, or that of an interrupt.
func cutShort(err error) error {
	if err == nil {
		return nil
	}
	return exit(exitInterrupted, errors.New("interrupted; the result is the best so far"))
}

// A usageError is the faults of a command line.
type usageError struct {
	path string // the command whose help would have avoided them
	error
}

// finish prints what went wrong, if anything did, and returns the exit code.
func (c *call) finish(err error) int {
	code := exitCode(err)
	if exited, ok := errors.AsType[*exitError](err); ok {
		code, err = exited.code, exited.cause
	}
	usage, misused := errors.AsType[*usageError](err)
	switch {
	case code == exitInternal:
		c.complain("ringgroom", err)
	case misused:
		c.complain("ringgroom", usage.error)
		fmt.Fprintf(c.stderr, "Run \"%s --help\" for usage.\n", usage.path)
	case errors.Is(err, syscall.EPIPE) && c.ctx.Err() != nil: // Ctrl-C ended the reader too
		return exitInterrupted
	case errors.Is(err, syscall.EPIPE): // the reader has seen enough
	case errors.Is(err, context.Canceled):
		c.complain("ringgroom", errors.New("interrupted"))
	default:
		c.complain("ringgroom", err)
	}
	return code
}

func exitCode(err error) int {
	switch {
	case err == nil:
		return exitDone
	case is[*host.InternalError](err): // first, since its cause may be of any type
		return exitInternal
	case is[*output.Error](err):
		return exitFault
	case errors.Is(err, context.Canceled):
		return exitInterrupted
	case is[*host.NoPlanError](err):
		return exitNoPlan
	case is[*host.PluginError](err):
		return exitPlugin
	}
	return exitUsage
}

func is[E error](err error) bool {
	_, ok := errors.AsType[E](err)
	return ok
}
