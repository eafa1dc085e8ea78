package host

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"time"

	"github.com/ringgroom/ringgroom/host/internal/supervise"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/sdk"
)

// An answer is what one call to a plugin gave, in terms of the user's instance.
type answer struct {
	sdk.Result // verified; its bound and its ratio are 0 unless they are about that instance
	score      ringmodel.Score
	ending     ringmodel.Ending
	warning    string
}

// forms returns the instances that a plugin with these capabilities is given in
// place of the user's. There is one, unless the plugin cannot switch at hubs.
// Then it also gets the instance with nothing switched, so that a hub never
// makes a result worse.
func (r *run) forms(accepts sdk.Capabilities) []*ring.Reduction {
	reduced := ring.Reduce(r.in, accepts.Features())
	reduced.Exact = reduced.Exact && !r.narrowed
	if len(r.in.Hubs) == 0 || len(reduced.Instance.Hubs) > 0 {
		return []*ring.Reduction{reduced}
	}
	unswitched := *r.in
	unswitched.Hubs, unswitched.MaxSwitched = nil, nil
	plain := ring.Reduce(&unswitched, accepts.Features())
	plain.Exact = false
	return []*ring.Reduction{plain, reduced}
}

// consult has the plugin solve each form of the instance, in equal shares of the
// time, and returns the best answer. A form without one is no failure if another
// has one, unless the plugin was at fault.
func (r *run) consult(ctx context.Context, p *supervise.Process, proof *proof) (*answer, error) {
	options, err := p.Description.ParseOptions(r.options.AlgorithmOptions)
	if err != nil {
		return nil, err
	}
	var (
		best     *answer
		firstErr error
	)
	forms := r.forms(p.Description.Accepts)
	for i, form := range forms {
		req := &sdk.Request{
			Instance: form.Instance,
			Seed:     *r.options.Seed,
			Threads:  cmp.Or(r.options.Threads, runtime.GOMAXPROCS(0)),
			Options:  options,
			Bound:    proof.stream(),
		}
		if !r.deadline.IsZero() {
			req.TimeLimit = max(time.Until(r.deadline)/time.Duration(len(forms)-i), time.Nanosecond)
		}
		got, err := r.attempt(ctx, p, form, req)
		if _, faulty := errors.AsType[*PluginError](err); faulty {
			return nil, err
		}
		firstErr = cmp.Or(firstErr, err)
		if got == nil {
			continue
		}
		if best == nil || r.in.Better(got.score, best.score) {
			best = got
		}
		if got.ending != "" || ctx.Err() != nil {
			best.ending, best.warning = got.ending, got.warning
			break
		}
	}
	if best == nil {
		return nil, firstErr
	}
	return best, nil
}

// attempt has the plugin solve one form of the instance.
func (r *run) attempt(ctx context.Context, p *supervise.Process, form *ring.Reduction, req *sdk.Request) (*answer, error) {
	if mismatch := p.Description.Accepts.Mismatch(form.Instance); mismatch != nil {
		return nil, r.unsupported(r.words.mismatch(mismatch))
	}
	var (
		kept  = incumbent{in: form.Instance}
		fault error
	)
	req.OnImprove = func(result sdk.Result) {
		if fault != nil {
			return
		}
		fault = kept.offer(result)
		if fault != nil {
			p.Abort()
			return
		}
		r.progress.improve(kept.score)
		if r.source.Builtin() && form.Exact {
			r.progress.raiseBound(kept.best.LowerBound)
		}
	}
	_, err := p.Solve(ctx, req)
	switch {
	case fault != nil:
		return nil, &PluginError{r.name, fault}
	case !kept.found:
		return nil, r.emptyHanded(err, form.Exact)
	}

	got := &answer{Result: kept.best, score: kept.score}
	if !form.Exact {
		got.Result = sdk.Result{Groups: form.Lift(kept.best.Groups)}
		if r.in.Verify(got.Groups) != nil {
			return nil, r.notFound("its answer could not be aligned")
		}
		got.score = r.in.Score(got.Groups)
	}
	switch {
	case errors.Is(err, supervise.ErrOverdue):
		got.ending = ringmodel.Killed
	case err != nil:
		got.ending = ringmodel.Crashed
		got.warning = (&PluginError{r.name, err}).Error() + "; this is the best verified result that it had sent"
	}
	return got, nil
}
