// Package supervise finds plugins and runs them as processes, so that nothing a
// plugin does can hang, crash or outlive the host.
//
// It drives go-plugin through a runner of its own, because go-plugin alone
// waits for ever on a stopped plugin or on a grandchild that holds its pipes,
// panics on some log lines, lends the plugin the host's standard input, and
// reports a crash as a reset connection. docs/protocol.md lists the promises
// that result. Whether a plugin's answers are right is for package host to judge.
package supervise

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"slices"
	"sync"
	"time"

	"github.com/hashicorp/go-hclog"

	"github.com/ringgroom/ringgroom/sdk"
)

// ErrClosed is the error of a pool that has been closed.
var ErrClosed = errors.New("the host is closed")

// A Pool lends out plugin processes and keeps those that come back for the next
// borrower. It is safe for concurrent use.
type Pool struct {
	logger hclog.Logger
	open   context.Context // ends with Close
	shut   context.CancelFunc
	loans  sync.WaitGroup
	turns  chan struct{} // has an item for each process that is starting

	mu   sync.Mutex
	idle []*Process // the longest idle first
}

// NewPool returns an empty pool whose plugins write to logger, unless it is nil.
func NewPool(logger hclog.Logger) *Pool {
	if logger == nil {
		logger = hclog.New(&hclog.LoggerOptions{Level: hclog.Off})
	}
	pool := &Pool{logger: logger, turns: make(chan struct{}, runtime.GOMAXPROCS(0))}
	pool.open, pool.shut = context.WithCancel(context.Background())
	return pool
}

// Use lends a process of the plugin to f and returns f's error, or else why the
// process was not ready within the timeout, which runs from its start.
func (pool *Pool) Use(ctx context.Context, source Source, timeout time.Duration, f func(*Process) error) error {
	pool.mu.Lock()
	if pool.Closed() {
		pool.mu.Unlock()
		return ErrClosed
	}
	pool.loans.Add(1)
	pool.mu.Unlock()
	defer pool.loans.Done()

	p, err := pool.borrow(ctx, source, timeout)
	if err != nil {
		return err
	}
	defer pool.giveBack(p)
	defer context.AfterFunc(pool.open, p.Abort)()
	return f(p)
}

func (pool *Pool) borrow(ctx context.Context, source Source, timeout time.Duration) (*Process, error) {
	if os.Getenv(sdk.BuiltinKey) == source.Name && os.Getenv(sdk.CookieKey) != "" {
		// Without this, each run would start the next for ever.
		return nil, errors.New("it was started as a plugin but ran as a host; call sdk.Register from an init function")
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(pool.open, cancel)()

	if p := pool.reuse(ctx, source); p != nil {
		return p, nil
	}

	// Processes that all started at once would starve each other into their
	// timeouts, so they take turns. A silent one loses its turn after a while.
	select {
	case pool.turns <- struct{}{}:
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	endTurn := sync.OnceFunc(func() { <-pool.turns })
	defer endTurn()
	defer time.AfterFunc(Grace, endTurn).Stop()
	if p := pool.reuse(ctx, source); p != nil {
		return p, nil
	}

	// With no deadline to pass on, only this host decides that time is up.
	ctx, expire := context.WithCancelCause(ctx)
	defer expire(nil)
	defer time.AfterFunc(timeout, func() { expire(fmt.Errorf("within %s", timeout.Round(100*time.Millisecond))) }).Stop()
	return start(ctx, source, pool.logger)
}

// reuse returns an idle process of the plugin that still answers, or nil. One may
// have died or been suspended since its last use.
func (pool *Pool) reuse(ctx context.Context, source Source) *Process {
	p := pool.takeIdle(source)
	if p == nil {
		return nil
	}
	ctx, cancel := context.WithTimeout(ctx, Grace)
	defer cancel()
	if _, err := p.client.Describe(ctx); err != nil {
		p.Abort()
		p.stop()
		return nil
	}
	return p
}

func (pool *Pool) takeIdle(source Source) *Process {
	pool.mu.Lock()
	defer pool.mu.Unlock()
	for i, p := range slices.Backward(pool.idle) {
		if p.source == source {
			pool.idle = slices.Delete(pool.idle, i, i+1)
			return p
		}
	}
	return nil
}

// giveBack keeps the process if it is sound. There is room for every core to
// alternate between a few plugins; past that, the longest idle is stopped.
func (pool *Pool) giveBack(p *Process) {
	pool.mu.Lock()
	if !p.spoilt.Load() && !pool.Closed() {
		pool.idle, p = append(pool.idle, p), nil
		if len(pool.idle) > 8+4*runtime.GOMAXPROCS(0) {
			p, pool.idle = pool.idle[0], pool.idle[1:]
		}
	}
	pool.mu.Unlock()
	if p != nil {
		p.stop()
	}
}

// Closed reports whether Close has been called.
func (pool *Pool) Closed() bool { return pool.open.Err() != nil }

// Close ends every process, those on loan included, and waits for them.
func (pool *Pool) Close() {
	pool.mu.Lock()
	pool.shut()
	for _, p := range pool.idle {
		pool.loans.Go(p.stop)
	}
	pool.idle = nil
	pool.mu.Unlock()
	pool.loans.Wait()
}
