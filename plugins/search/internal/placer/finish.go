package placer

import "math"

// maxFinishing is the most additions that finish makes.
const maxFinishing = 48

// finish ends a cooling that was too quick to bring every copy back in, or to
// give every group its slots. It adds elements greedily, for as long as that
// could still beat the record.
func (p *placer) finish(cancelled func() bool) {
	// Rebalancing would change the groups that have their slots already.
	p.offers = 0
	for left := maxFinishing; left > 0 && p.best.Wants(p.score()) && !cancelled(); left-- {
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
					if s := (spot{int(e), k}); !p.has(s) {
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
