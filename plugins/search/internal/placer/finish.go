package placer

import (
	"math"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
)

// finish ends a cooling that was too quick to bring every copy back in, or to
// give every group its slots. It adds elements greedily, for as long as that
// could still beat the record, on at most half of the job's work again.
func (p *placer) finish(job *anneal.Job) {
	// Rebalancing would change the groups that have their slots already.
	p.offers = 0
	for p.work = 0; p.work < job.Work/2 && p.best.Wants(p.score()) && !job.Cancelled(); {
		if p.complete() {
			p.colouringCredit = math.MaxInt / 2
			p.record()
		}
		if p.complete() || !p.serveOne() {
			return
		}
	}
}

// serveOne lowers the energy by adding one end of some unassigned copy to a group,
// or else both ends. It reports whether it could.
func (p *placer) serveOne() bool {
	wanted := len(p.uncovered) + len(p.pending)
	for lacking := 1; lacking <= 2 && wanted <= maxFinishing; lacking++ {
		for i := range wanted {
			ends := p.wanted(i)
			for k := range p.in.MaxGroups {
				var m move
				for _, e := range ends {
					if s := (incidence{int(e), k}); !p.has(s) {
						m.add(s)
					}
				}
				if m.ins == lacking && len(p.elementList[k])+lacking <= p.maxWidth && p.apply(&m, 0) {
					return true
				}
			}
		}
	}
	return false
}
