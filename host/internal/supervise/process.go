package supervise

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/hashicorp/go-plugin"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk"
)

const (
	// Grace is how long a plugin may take to answer once it is told to stop.
	// Large instances get more, for the time in transit.
	Grace           = time.Second
	gracePerCopy    = 5 * time.Microsecond
	gracePerElement = 200 * time.Nanosecond
	// exitTimeout is how long a plugin may take to exit when asked.
	exitTimeout = 300 * time.Millisecond
	// obituaryTimeout is how long after its connection breaks a plugin may die.
	obituaryTimeout = time.Second
	// A plugin that is found suspended this many times in a row is given up.
	// Counting, not timing, spares one that was suspended along with the host.
	suspendedChecks   = 8
	suspendedInterval = 250 * time.Millisecond
)

// ErrOverdue is the failure of a plugin that did not stop when told.
var ErrOverdue = errors.New("it did not stop when told, and was killed")

// A Process is one running plugin, for one solve at a time.
type Process struct {
	// Description is valid, and bears the source's name.
	Description sdk.Description

	source Source
	log    *transcript
	child  *child         // nil if attached
	plugin *plugin.Client // nil if attached
	conn   *grpc.ClientConn
	client *sdk.Client
	spoilt atomic.Bool // not to be used again
}

// Solve is [sdk.Client.Solve], but returns soon after ctx ends whatever the
// plugin does. Its errors are inert text that says what became of the plugin.
func (p *Process) Solve(ctx context.Context, req *sdk.Request) (sdk.Result, error) {
	p.log.reset()
	finished, verdict := make(chan struct{}), make(chan error)
	go func() {
		err := p.watch(ctx, graceFor(req.Instance), finished)
		if err != nil {
			p.Abort()
		}
		verdict <- err
	}()
	result, err := p.client.Solve(ctx, req)
	close(finished)
	if cause := <-verdict; cause != nil && err != nil {
		return result, cause
	}
	for _, answer := range []error{nil, sdk.ErrUnsupported, sdk.ErrInfeasible, sdk.ErrNotFound} {
		if errors.Is(err, answer) {
			return result, quoted(err)
		}
	}
	p.spoilt.Store(true)
	return result, p.explainCall("solving", err)
}

func graceFor(in *ringmodel.Instance) time.Duration {
	grace := Grace
	for _, set := range in.Sets {
		grace += gracePerCopy*time.Duration(set.Count) + gracePerElement*time.Duration(len(set.Elements))
	}
	return grace
}

// watch returns why the plugin must be given up, or nil once it has finished.
func (p *Process) watch(ctx context.Context, grace time.Duration, finished <-chan struct{}) error {
	var overdue <-chan time.Time
	check := time.NewTicker(suspendedInterval)
	defer check.Stop()
	for stop, suspended := ctx.Done(), 0; suspended < suspendedChecks; {
		select {
		case <-finished:
			return nil
		case <-stop:
			stop, overdue = nil, time.After(grace)
		case <-overdue:
			if suspended == 0 {
				return ErrOverdue
			}
			suspended = suspendedChecks
		case <-check.C:
			suspended++
			if p.child == nil || !p.child.suspended() {
				suspended = 0
			}
		}
	}
	return errors.New("it was stopped by a signal and never continued")
}

// explainCall words the error of a call made while doing something.
func (p *Process) explainCall(doing string, err error) error {
	s, ok := status.FromError(err)
	if !ok {
		return quoted(err)
	}
	if p.child != nil && (s.Code() == codes.Unavailable || s.Code() == codes.Canceled) {
		if obituary := p.child.obituary(obituaryTimeout); obituary != "" {
			return fmt.Errorf("it died while %s %s", doing, obituary)
		}
	}
	if s.Code() == codes.ResourceExhausted {
		return fmt.Errorf("a message was too large while %s: %s", doing, Quote(s.Message()))
	}
	return fmt.Errorf("it broke off while %s: %s", doing, Quote(s.Message()))
}

// A quotedError is an error whose text came from a plugin.
type quotedError struct{ error }

func quoted(err error) error {
	if err == nil {
		return nil
	}
	return quotedError{err}
}

func (e quotedError) Error() string { return Quote(e.error.Error()) }
func (e quotedError) Unwrap() error { return e.error }

// Abort kills the plugin and fails the call in progress. It does not wait.
func (p *Process) Abort() {
	p.spoilt.Store(true)
	if p.child != nil {
		p.child.kill()
	}
	if p.conn != nil {
		p.conn.Close()
	}
}

// stop asks the plugin to exit, kills it if it dawdles, and waits for its end.
func (p *Process) stop() {
	if p.plugin != nil {
		defer time.AfterFunc(exitTimeout, p.Abort).Stop()
		p.plugin.Kill()
	}
	if p.conn != nil {
		p.conn.Close()
	}
}
