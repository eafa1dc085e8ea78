// Package host plans rings from Go. It is the API that the ringgroom command
// itself uses: it translates the problem, runs an algorithm in a plugin process,
// proves a lower bound beside it and verifies the answer.
//
// One import gives a program the built-in algorithms, with nothing to install:
//
//	import _ "github.com/ringgroom/ringgroom/plugins/builtin"
//
// # Errors
//
// [Host.Plan] and [Host.Solve] fail in these ways, which [errors.As] and
// [errors.Is] tell apart:
//
//   - [*ringmodel.InputError], perhaps several joined: the input or the options are faulty.
//   - [*UnsupportedError]: this algorithm does not take this problem.
//   - [*NoPlanError]: nothing was found within the limits.
//   - [*PluginError]: the plugin failed.
//   - [*InternalError]: ringgroom found a fault in its own work.
//   - The context's error: it ended. The best result so far, if any, is returned too.
//   - [ErrClosed].
package host

import (
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	"github.com/hashicorp/go-hclog"

	"github.com/ringgroom/ringgroom/host/internal/bug"
	"github.com/ringgroom/ringgroom/host/internal/supervise"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// What the zero [Options] stand for, as on the command line.
const (
	DefaultAlgorithm = "search"
	DefaultSeed      = 1
)

// A Config says where a [Host] finds plugins. The zero value finds the built-in
// ones and those in the directories of RINGGROOM_PLUGIN_PATH.
type Config struct {
	// PluginDirs are searched first, in order, for executables named
	// ringgroom-plugin-NAME. A plugin runs with this program's rights.
	PluginDirs []string
	// Logger, unless nil, receives what plugins log or print.
	Logger hclog.Logger
}

// A Host runs plugins. It starts a process when a call needs one and keeps it
// for later calls, until Close. It is safe for concurrent use.
type Host struct {
	dirs []string
	pool *supervise.Pool
}

// New returns a host that has started nothing yet.
func New(config Config) *Host {
	return &Host{dirs: slices.Clone(config.PluginDirs), pool: supervise.NewPool(config.Logger)}
}

// Close ends every plugin process and waits until they are gone. Calls in
// progress, and later ones, fail with [ErrClosed].
func (h *Host) Close() { h.pool.Close() }

// Options say how to solve. Unless there is a time limit, one input and one set
// of options give one result, on any machine and with any number of threads.
type Options struct {
	// Algorithm names the plugin, or is "" for [DefaultAlgorithm].
	Algorithm string
	// AlgorithmOptions are the plugin's own, by name.
	AlgorithmOptions map[string]string
	// Seed is nil for [DefaultSeed]. Any number is a seed: write new(uint64(0)).
	Seed *uint64
	// Threads is the number of cores for the algorithm, or 0 for all.
	Threads int
	// TimeLimit, unless 0, is the time to use, from the call to its return.
	// Running out of it is no error, unlike the end of the context. However
	// short it is, the plugin is started and asked for what it has.
	TimeLimit time.Duration
	// Began, unless zero, is when the time limit started, if before the call.
	Began time.Time
	// OnProgress, unless nil, is called whenever the cost or the bound improves.
	// Calls come one at a time, never after the return, and should be quick.
	OnProgress func(Progress)
}

// begin starts the clock of a call, unless that has been cut short already.
func (h *Host) begin(ctx context.Context, o *Options) error {
	if o.Began.IsZero() {
		o.Began = time.Now()
	}
	return h.interruption(ctx)
}

// Plan gives every circuit of the traffic its place on the ring. The plan has
// been verified against the traffic, and holds any warnings. It may come with an
// error only if that is the context's.
func (h *Host) Plan(ctx context.Context, traffic *ring.Traffic, spec ring.Spec, options Options) (*ring.Plan, error) {
	if err := h.begin(ctx, &options); err != nil {
		return nil, err
	}
	translation, err := ring.Translate(traffic, spec)
	if err != nil {
		return nil, err
	}
	solution, err := h.solve(ctx, translation.Instance, translation.Relaxed, options, plannerWords{&translation.Ring, translation.QuotaName})
	if solution == nil {
		return nil, err
	}
	plan := translation.Plan(solution)
	plan.Warnings = append(plan.Warnings, solution.Warnings...)
	if fault := finalCheck(plan, traffic, spec.From); fault != nil {
		return nil, fault
	}
	return plan, err
}

// finalCheck holds a plan to its traffic and, unless that is nil, to the ring in service.
// The two checks run side by side, and the faults of both are returned.
func finalCheck(plan *ring.Plan, traffic *ring.Traffic, from *ring.Live) error {
	var (
		beside sync.WaitGroup
		change error
	)
	if from != nil {
		beside.Go(func() { change = bug.Catch("the check of the change", func() error { return plan.VerifyChange(from) }) })
	}
	own := plan.Verify(traffic)
	beside.Wait()
	if faults := errors.Join(own, change); faults != nil {
		return &InternalError{Task: "the plan failed its final check", Err: faults}
	}
	return nil
}

// Solve groups the sets of an instance. The solution has been verified, and
// holds any warnings. It may come with an error only if that is the context's.
func (h *Host) Solve(ctx context.Context, in *ringmodel.Instance, options Options) (*ringmodel.Solution, error) {
	if err := h.begin(ctx, &options); err != nil {
		return nil, err
	}
	if err := in.Validate(); err != nil {
		return nil, err
	}
	return h.solve(ctx, in, nil, options, paperWords{})
}
