package host

import (
	"cmp"
	"context"
	"maps"
	"time"

	"github.com/ringgroom/ringgroom/host/internal/supervise"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound"
)

// A run is one instance on its way through one plugin.
type run struct {
	host     *Host
	in       *ringmodel.Instance
	narrowed bool // whether in is narrower than the user's problem
	options  Options
	words    wording
	source   supervise.Source
	name     string    // the plugin's, for messages
	deadline time.Time // for the plugin and the bound; zero if there is none
	progress progressReporter
	rejected bool // whether an answer failed verification, which no interruption excuses
}

// solve is the pipeline for a valid instance. If that is narrower than the user's
// problem, then relaxed is one that is no narrower, and all proofs are of it.
func (h *Host) solve(ctx context.Context, in, relaxed *ringmodel.Instance, options Options, words wording) (*ringmodel.Solution, error) {
	if options.Threads < 0 || options.TimeLimit < 0 {
		return nil, &ringmodel.InputError{Cause: "the threads and the time limit cannot be negative; give 0 for the default"}
	}
	source, err := supervise.Lookup(h.dirs, cmp.Or(options.Algorithm, DefaultAlgorithm))
	if err != nil {
		return nil, err
	}
	proved := cmp.Or(relaxed, in)
	if shortfall := bound.Obstacle(proved); shortfall != nil {
		reason := words.shortfall(proved, shortfall)
		return nil, &NoPlanError{Proved: true, Reason: reason.text, Flags: reason.flags}
	}
	r := &run{host: h, in: in, narrowed: relaxed != nil, options: options, words: words, source: source, name: supervise.Quote(source.Name)}
	r.options.Seed = cmp.Or(options.Seed, new(uint64(DefaultSeed)))
	r.progress.limits, r.progress.onProgress = in.Limits, options.OnProgress

	working := ctx
	if options.TimeLimit > 0 {
		var release context.CancelFunc
		r.deadline = options.Began.Add(options.TimeLimit - reserve(options.TimeLimit, in))
		working, release = context.WithDeadline(ctx, r.deadline)
		defer release()
	}
	proof := prove(working, proved, options.TimeLimit > 0, r.progress.raiseBound)
	defer proof.stop()

	starting, release := lingering(ctx, supervise.Grace)
	defer release()
	var best *answer
	started := false
	err = h.pool.Use(starting, source, r.startTimeout(), func(p *supervise.Process) (err error) {
		started = true
		best, err = r.consult(working, p, proof)
		return err
	})
	switch {
	case r.rejected:
		return nil, err
	case h.pool.Closed():
		return nil, ErrClosed
	case err != nil && ctx.Err() != nil:
		return nil, ctx.Err()
	case err != nil && !started:
		return nil, &PluginError{r.name, err}
	case err != nil:
		return nil, documented(err)
	}
	solution, err := r.conclude(best, proof)
	if err != nil {
		return nil, err
	}
	if err := ctx.Err(); err != nil {
		solution.Ending = cmp.Or(solution.Ending, ringmodel.Interrupted)
		return solution, err
	}
	return solution, nil
}

// lingering returns a context that ends a while after another. A call that is
// interrupted early thus still starts its plugin, and asks for what it has.
func lingering(ctx context.Context, delay time.Duration) (context.Context, context.CancelFunc) {
	later, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(delay, cancel) })
	return later, func() {
		stop()
		cancel()
	}
}

// reserve is the part of a time limit that is kept from the plugin: for it to
// stop, and for its result to be verified and written.
func reserve(limit time.Duration, in *ringmodel.Instance) time.Duration {
	stopping := 10*time.Millisecond + min(limit/20, 200*time.Millisecond)
	writing := time.Microsecond * time.Duration(2*in.Copies()+2*len(in.Sets))
	if writing > time.Second { // the limit would be missed by far more than the plugin could gain
		return stopping + writing
	}
	return min(stopping+writing, limit/2)
}

// startTimeout holds a start to the time limit, with the grace that a solve gets.
func (r *run) startTimeout() time.Duration {
	if r.deadline.IsZero() {
		return supervise.StartTimeout
	}
	return min(supervise.StartTimeout, max(time.Until(r.deadline), 0)+supervise.Grace)
}

// conclude turns the plugin's answer into a solution, and checks that. Only a built-in
// plugin is believed on what it says it has proved.
func (r *run) conclude(best *answer, proof *proof) (*ringmodel.Solution, error) {
	s := r.in.NewSolution(best.Groups)
	s.Algorithm, s.Seed = r.name, *r.options.Seed
	s.Run = ringmodel.Run{TimeLimit: r.options.TimeLimit.Seconds(), Ending: best.ending}
	if len(r.options.AlgorithmOptions) > 0 {
		s.Options = maps.Clone(r.options.AlgorithmOptions)
	}
	if best.warning != "" {
		s.Warnings = []string{best.warning}
	}

	var own bound.Bound
	if r.source.Builtin() {
		own = bound.Bound{Value: best.LowerBound, Argument: r.name}
		if best.Ratio == 1 {
			own.Value = s.Cost
		}
	}
	proved, err := proof.best(s.Cost, own)
	if err != nil {
		return nil, err
	}
	s.Quality = ringmodel.Assess(s.Cost, proved.Value, proved.Argument)
	s.Guarantee = best.Ratio
	if !r.source.Builtin() {
		s.ClaimedBound = best.LowerBound
	}
	if err := s.Check(s.Cost); err != nil {
		return nil, &InternalError{Task: "the result failed its final check", Err: err}
	}
	return s, nil
}
