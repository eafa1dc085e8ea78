package host

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"time"

	"github.com/ringgroom/ringgroom/host/internal/supervise"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/sdk"
)

// A run is one instance on its way through one plugin.
type run struct {
	host     *Host
	in       *ringmodel.Instance
	options  Options
	words    wording
	source   supervise.Source
	name     string    // the plugin's, for messages
	deadline time.Time // for the plugin and the bound; zero if there is none

	circles  *ring.Circles // nil if the plugin is given in itself
	standing standing
	warnings []string
}

// solve is the pipeline for a valid instance, in a call that began at a given time.
func (h *Host) solve(ctx context.Context, began time.Time, in *ringmodel.Instance, options Options, words wording) (*ringmodel.Solution, error) {
	if options.Threads < 0 || options.TimeLimit < 0 {
		return nil, &ringmodel.InputError{Cause: "the threads and the time limit cannot be negative; give 0 for the default"}
	}
	source, err := supervise.Lookup(h.dirs, cmp.Or(options.Algorithm, DefaultAlgorithm))
	if err = cmp.Or(h.interruption(ctx), err); err != nil {
		return nil, err
	}
	if shortfall := bound.Obstacle(in); shortfall != nil {
		return nil, &NoPlanError{Proved: true, Reason: words.shortfall(in, shortfall)}
	}
	r := &run{host: h, in: in, options: options, words: words, source: source, name: supervise.Quote(source.Name)}
	r.options.Seed = cmp.Or(options.Seed, new(uint64(DefaultSeed)))
	r.standing.onProgress = options.OnProgress

	working := ctx
	if options.TimeLimit > 0 {
		var release context.CancelFunc
		r.deadline = began.Add(options.TimeLimit - reserve(options.TimeLimit, in))
		working, release = context.WithDeadline(ctx, r.deadline)
		defer release()
	}
	proof := prove(working, in, r.standing.raiseBound)
	defer proof.abandon()

	started := false
	err = h.pool.Use(ctx, source, r.startTimeout(), func(p *supervise.Process) error {
		started = true
		return r.consult(working, p, proof.stream)
	})
	switch {
	case h.pool.Closed():
		return nil, ErrClosed
	case err != nil && ctx.Err() != nil:
		return nil, ctx.Err()
	case err != nil && !started:
		return nil, &PluginError{r.name, err}
	case err != nil:
		return nil, err
	}
	solution, err := r.conclude(proof)
	return solution, cmp.Or(ctx.Err(), err)
}

// reserve is the part of a time limit that is kept from the plugin: for it to
// stop, and for its result to be verified and written.
func reserve(limit time.Duration, in *ringmodel.Instance) time.Duration {
	stopping := 10*time.Millisecond + min(limit/20, 200*time.Millisecond)
	writing := 2 * time.Microsecond * time.Duration(in.Copies())
	return min(stopping+writing, limit/2)
}

// startTimeout holds a start to the time limit, with the grace that a solve gets.
func (r *run) startTimeout() time.Duration {
	if r.deadline.IsZero() {
		return supervise.StartTimeout
	}
	return min(supervise.StartTimeout, max(time.Until(r.deadline), 0)+supervise.Grace)
}

// consult has the plugin solve the instance, or its circles. If it returns nil,
// the standing holds a verified result.
func (r *run) consult(ctx context.Context, p *supervise.Process, lowerBound <-chan int) error {
	options, err := p.Description.ParseOptions(r.options.AlgorithmOptions)
	if err != nil {
		return err
	}
	given := r.instanceFor(p.Description.Accepts)
	if refusal := p.Description.Accepts.Refusal(given); refusal != "" {
		return r.unsupported(r.words.refusal(refusal))
	}

	var fault error
	req := &sdk.Request{
		Instance: given,
		Seed:     *r.options.Seed,
		Threads:  cmp.Or(r.options.Threads, runtime.GOMAXPROCS(0)),
		Options:  options,
		Bound:    lowerBound,
		OnImprove: func(result sdk.Result) {
			if fault != nil {
				return
			}
			if fault = r.standing.offer(given, result, r.believed()); fault != nil {
				p.Abort()
			}
		},
	}
	if !r.deadline.IsZero() {
		req.TimeLimit = max(time.Until(r.deadline), time.Nanosecond)
	}
	_, err = p.Solve(ctx, req)
	switch {
	case fault != nil:
		return &PluginError{r.name, fault}
	case !r.standing.found:
		return r.emptyHanded(err)
	case err != nil && !errors.Is(err, supervise.ErrOverdue):
		r.warnings = append(r.warnings, fmt.Sprintf("%v; this is the best verified result that it had sent", &PluginError{r.name, err}))
	}
	return nil
}

// instanceFor returns the form of the instance for a plugin with these capabilities.
func (r *run) instanceFor(accepts sdk.Capabilities) *ringmodel.Instance {
	if accepts.Routes || !r.in.Routed() {
		return r.in
	}
	if r.circles == nil {
		r.circles = ring.Chain(r.in)
	}
	return r.circles.Instance
}

// believed reports whether what the plugin says it has proved is proved of the
// user's problem.
func (r *run) believed() bool { return r.source.Builtin() && r.circles == nil }

func (r *run) unsupported(reason string) error {
	able := func(c sdk.Capabilities) bool { return c.Refusal(r.instanceFor(c)) == "" }
	return &UnsupportedError{Algorithm: r.name, Reason: reason, Alternative: r.host.alternative(r.source.Name, able)}
}

// emptyHanded explains a solve that ended with err and no result.
func (r *run) emptyHanded(err error) error {
	outOfTime := !r.deadline.IsZero() && !time.Now().Before(r.deadline)
	switch noun := r.words.result(); {
	case errors.Is(err, sdk.ErrUnsupported):
		return r.unsupported("declines: " + cmp.Or(detail(err, sdk.ErrUnsupported), "it gives no reason"))
	case errors.Is(err, sdk.ErrInfeasible) && r.believed():
		return &NoPlanError{Proved: true, Reason: fmt.Sprintf("no %s exists within %s, as %s proved; raise a limit", noun, r.words.limits(r.in), r.name)}
	case errors.Is(err, sdk.ErrInfeasible) && r.circles == nil:
		return &NoPlanError{Reason: fmt.Sprintf("%s claims that no %s exists within %s, which is not proved; %s", r.name, noun, r.words.limits(r.in), r.remedy())}
	case errors.Is(err, sdk.ErrNotFound) && outOfTime:
		return &NoPlanError{Reason: fmt.Sprintf("%s found no %s in the time, which is not proved impossible; raise --time-limit", r.name, noun)}
	case errors.Is(err, sdk.ErrNotFound):
		return r.notFound(detail(err, sdk.ErrNotFound))
	case errors.Is(err, sdk.ErrInfeasible):
		return r.notFound("it cannot choose routes")
	}
	return &PluginError{r.name, err}
}

// notFound is the error for limits that were not met, with a remark unless that is "".
func (r *run) notFound(remark string) error {
	if remark != "" {
		remark = " (" + remark + ")"
	}
	return &NoPlanError{Reason: fmt.Sprintf("%s found no %s within %s%s, which is not proved impossible; %s",
		r.name, r.words.result(), r.words.limits(r.in), remark, r.remedy())}
}

// remedy says what to do when limits are neither met nor proved impossible.
func (r *run) remedy() string {
	able := func(c sdk.Capabilities) bool { return c.Refusal(r.in) == "" }
	if other := r.host.alternative(r.source.Name, able); other != "" {
		return "raise a limit, or try --algorithm " + other
	}
	return "raise a limit"
}

// conclude turns the best result into a solution of the user's instance.
func (r *run) conclude(proof *proof) (*ringmodel.Solution, error) {
	best := r.standing.best
	if r.circles != nil {
		best = sdk.Result{Groups: r.circles.Route(best.Groups)}
		if r.in.Verify(best.Groups) != nil {
			return nil, r.notFound("its circles could not be aligned")
		}
	}
	cost := r.in.Cost(best.Groups)
	var own bound.Bound
	if r.believed() {
		own = bound.Bound{Value: best.LowerBound, Argument: r.name}
		if best.Ratio == 1 {
			own.Value = cost
		}
	}
	proved := proof.best(cost, own)

	s := &ringmodel.Solution{
		Format:    ringmodel.SolutionFormat,
		Algorithm: r.name,
		Seed:      *r.options.Seed,
		G:         r.in.G,
		Limits:    r.in.Limits,
		Cost:      cost,
		Quality:   ringmodel.Assess(cost, proved.Value, proved.Argument),
		Warnings:  r.warnings,
		Groups:    best.Groups,
	}
	s.Guarantee = best.Ratio
	if !r.believed() {
		s.ClaimedBound = best.LowerBound
	}
	if s.Groups == nil {
		s.Groups = []ringmodel.Group{}
	}
	if err := s.Check(cost); err != nil {
		return nil, fmt.Errorf("the result failed its final check, which is a bug in ringgroom: %w", err)
	}
	return s, nil
}
