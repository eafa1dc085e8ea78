package host

import (
	"cmp"
	"context"
	"sync"

	"github.com/ringgroom/ringgroom/host/internal/bug"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound"
)

// A proof is the host's work on a lower bound, which goes on beside the solve.
type proof struct {
	quick   func() (bound.Bound, error)
	strong  bound.Bound // that of the fixed work, once ready is closed
	ready   chan struct{}
	highest bound.Bound // once the workers have ended
	crash   error       // an [*InternalError] if their work panicked
	cancel  context.CancelFunc
	workers sync.WaitGroup
}

// manySets is where the quick bound takes so long that it is not worth having
// ahead of the strong one, which begins by doing the same work.
const manySets = 100_000

// prove starts on the bounds of an instance, and passes each to report. If the
// run is timed, it goes on past the fixed work for as long as the run does.
func prove(ctx context.Context, in *ringmodel.Instance, timed bool, report func(int)) *proof {
	ctx, cancel := context.WithCancel(ctx)
	p := &proof{ready: make(chan struct{}), cancel: cancel}
	p.quick = sync.OnceValues(func() (b bound.Bound, err error) {
		err = bug.Catch("the lower bound", func() error { b = bound.Quick(in); return nil })
		return b, err
	})
	var first sync.Once
	raise := func(b bound.Bound) {
		p.highest = b
		first.Do(func() {
			p.strong = b
			close(p.ready)
		})
		report(b.Value)
	}
	if len(in.Sets) < manySets {
		p.workers.Go(func() {
			if b, err := p.quick(); err == nil { // otherwise [proof.best] returns the error
				report(b.Value)
			}
		})
	}
	p.workers.Go(func() {
		defer first.Do(func() { close(p.ready) })
		p.crash = bug.Catch("the lower bound", func() error {
			if timed {
				bound.Improve(ctx, in, raise)
			} else {
				raise(bound.Strong(ctx, in))
			}
			return nil
		})
	})
	return p
}

// stream returns a channel that delivers the strong bound, for a plugin.
func (p *proof) stream() <-chan int {
	stream := make(chan int, 1)
	p.workers.Go(func() {
		<-p.ready
		stream <- p.strong.Value
	})
	return stream
}

// best ends the work and returns the highest bound, given the result's cost and
// the plugin's own proved bound. It waits for the strong bound only if that could
// be higher. The choice never depends on whether it has already come, which is a
// matter of timing.
func (p *proof) best(cost int, own bound.Bound) (best bound.Bound, err error) {
	if !p.fallsShort(cost) {
		best, err = p.quick()
	}
	metEarly := best.Argument != "" && best.Value == cost
	if !metEarly && own.Value != cost {
		<-p.ready
	}
	p.stop()
	switch {
	case err != nil || p.crash != nil:
		return best, cmp.Or(err, p.crash)
	case p.highest.Value > cost: // one of the two is wrong, as the final check will say
		return p.highest, nil
	case metEarly:
		return best, nil
	case own.Value == cost || own.Value > p.highest.Value:
		return own, nil
	}
	return p.highest, nil
}

// fallsShort reports whether the strong bound is known to be below a cost.
func (p *proof) fallsShort(cost int) bool {
	select {
	case <-p.ready:
		return p.strong.Value < cost
	default:
		return false
	}
}

// stop ends the work, and waits until the instance is no longer being read.
func (p *proof) stop() {
	p.cancel()
	p.workers.Wait()
}
