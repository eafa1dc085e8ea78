package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/fault"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/output"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/progress"
	"github.com/ringgroom/ringgroom/host/internal/bug"
	"github.com/ringgroom/ringgroom/host/internal/safe"
)

// A call is one run of the program.
type call struct {
	ctx      context.Context // ends on an interrupt
	started  time.Time
	root     *command // of all the commands
	operands []string
	stderr   *progress.Console

	warned sync.Map

	mu       sync.Mutex
	cleanups []func()
}

// windDownWith says that from now on the command watches c.ctx, so an interrupt
// should wait for it. Cleanup runs before the program exits, by whichever way.
func (c *call) windDownWith(cleanup func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.cleanups = append(c.cleanups, cleanup)
}

// windsDown reports whether the command watches c.ctx.
func (c *call) windsDown() bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return len(c.cleanups) > 0
}

func (c *call) cleanUp() {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, cleanup := range c.cleanups {
		cleanup()
	}
	output.Abandon()
}

// execute runs a command line and returns the exit code.
func execute(args []string) int {
	ctx, interrupt := context.WithCancel(context.Background())
	defer interrupt()
	c := &call{ctx: ctx, started: time.Now(), root: rootCommand, stderr: progress.NewConsole(os.Stderr)}
	defer c.cleanUp()

	signals := trapSignals()
	done := make(chan error, 1)
	go func() {
		done <- bug.Catch("the command", func() error { return c.root.dispatch(c, c.root.name, args) })
	}()
	var first time.Time
	for {
		select {
		case err := <-done:
			return c.finish(err)
		case <-signals:
		}
		if first.IsZero() {
			first = time.Now()
			interrupt()
		}
		// A second interrupt means "now", unless it is the same one again:
		// timeout(1) and make signal both a process and its group.
		if !c.windsDown() || time.Since(first) > time.Second {
			return c.finish(context.Canceled)
		}
	}
}

// trapSignals returns the signals that ask the program to stop.
func trapSignals() <-chan os.Signal {
	// Trapped, a closed pipe is an error to return, not a death that would
	// leave the plugins' sockets behind.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)

	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}
	return signals
}

// warn prints each warning on standard error, unless it has done so before.
func (c *call) warn(warnings ...string) {
	for _, warning := range warnings {
		if _, again := c.warned.LoadOrStore(warning, nil); !again {
			fmt.Fprintf(c.stderr, "warning: %s\n", safe.Terminal(warning))
		}
	}
}

// complain prints each fault of err on standard error, after a prefix.
func (c *call) complain(prefix string, err error) {
	for _, part := range fault.List(err) {
		fmt.Fprintf(c.stderr, "%s: %s\n", safe.Terminal(prefix), strings.Join(fault.Lines(part), "\n  "))
	}
}
