package host

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"time"

	"github.com/ringgroom/ringgroom/host/internal/bug"
	"github.com/ringgroom/ringgroom/host/internal/supervise"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/reduce"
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
func (r *run) forms(accepts sdk.Capabilities) []*reduce.Reduction {
	reduced := reduce.To(r.in, accepts.Features())
	reduced.Exact = reduced.Exact && !r.narrowed
	if len(r.in.Hubs) == 0 || len(reduced.Instance.Hubs) > 0 {
		return []*reduce.Reduction{reduced}
	}
	unswitched := *r.in
	unswitched.Hubs, unswitched.MaxSwitched = nil, nil
	plain := reduce.To(&unswitched, accepts.Features())
	plain.Exact = false
	return []*reduce.Reduction{plain, reduced}
}

// consult has the plugin solve each form of the instance, in equal shares of the
// time, and returns the best answer. A form without one is no failure if another
// has one, unless the plugin or the host was at fault.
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
		if is[*PluginError](err) || is[*InternalError](err) {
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
func (r *run) attempt(ctx context.Context, p *supervise.Process, form *reduce.Reduction, req *sdk.Request) (*answer, error) {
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
		r.rejected = true
		if r.source.Builtin() {
			fault = fmt.Errorf("%w; %s", fault, bug.Apology)
		}
		return nil, &PluginError{r.name, fault}
	case !kept.found:
		return nil, r.emptyHanded(err, form.Exact)
	}

	got := &answer{Result: kept.best, score: kept.score}
	if !form.Exact {
		got.Result = sdk.Result{Groups: form.Lift(kept.best.Groups)}
		if err := r.checkLifted(got.Groups); err != nil {
			return nil, err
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

// checkLifted verifies groups that were lifted from a simpler form. Aligning their copies
// may take more groups than the limits allow. Any other fault is the reduction's.
func (r *run) checkLifted(groups []ringmodel.Group) error {
	breach := r.in.Verify(groups)
	if breach == nil {
		return nil
	}
	unlimited := *r.in
	unlimited.Restricted, unlimited.MaxGroups = false, 0
	if err := unlimited.Verify(groups); err != nil {
		r.rejected = true
		return &InternalError{Task: "the answer to a simpler form of the problem does not solve the problem", Err: err}
	}
	return r.notFound("its answer could not be aligned: " + firstFault(breach))
}
