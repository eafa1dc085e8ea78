package host

import (
	"context"
	"sync"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound"
)

// A proof is the host's work on a lower bound, which goes on beside the solve.
type proof struct {
	quick, strong func() bound.Bound
	cancel        context.CancelFunc
	workers       sync.WaitGroup
}

// prove starts on the bounds of an instance, and passes each to report.
func prove(ctx context.Context, in *ringmodel.Instance, report func(int)) *proof {
	ctx, cancel := context.WithCancel(ctx)
	p := &proof{
		quick:  sync.OnceValue(func() bound.Bound { return bound.Quick(in) }),
		strong: sync.OnceValue(func() bound.Bound { return bound.Strong(ctx, in) }),
		cancel: cancel,
	}
	p.workers.Go(func() { report(p.quick().Value) })
	p.workers.Go(func() { report(p.strong().Value) })
	return p
}

// stream returns a channel that delivers the strong bound, for a plugin.
func (p *proof) stream() <-chan int {
	stream := make(chan int, 1)
	p.workers.Go(func() { stream <- p.strong().Value })
	return stream
}

// best returns the highest bound, given the result's cost and the plugin's own
// proved bound. It waits for the strong bound only if that could be higher. The
// choice never depends on whether it has already come, which is a matter of timing.
func (p *proof) best(cost int, own bound.Bound) bound.Bound {
	switch {
	case p.quick().Value == cost:
		return p.quick()
	case own.Value == cost || own.Value > p.strong().Value:
		return own
	}
	return p.strong()
}

// abandon stops the work, and waits until the instance is no longer being read.
func (p *proof) abandon() {
	p.cancel()
	p.workers.Wait()
}
