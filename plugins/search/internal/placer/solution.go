package placer

import (
	"math/bits"

	"github.com/ringgroom/ringgroom/plugins/search/internal/slots"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// solution returns the assignment as groups, or nil if it finds no slots for one.
func (p *placer) solution() []ringmodel.Group {
	groups := make([]ringmodel.Group, 0, bits.OnesCount64(p.used))
	// The group that failed last is the likeliest to fail again.
	for rest := bits.RotateLeft64(p.used, -p.lastFailed); rest != 0; rest &= rest - 1 {
		k := (bits.TrailingZeros64(rest) + p.lastFailed) % Width
		group := make(ringmodel.Group, len(p.members[k]))
		for i, arc := range p.members[k] {
			group[i] = ringmodel.Member{Set: int(arc / 2), Count: int(p.copies[arc][k]), Route: int(arc % 2)}
		}
		p.work += 50 + 10*len(group)
		if p.routed {
			arcs := make([]slots.Arc, len(group))
			for i, arc := range p.members[k] {
				arcs[i] = slots.Arc{Member: group[i], Size: int(p.arcs[arc].size), Spans: p.arcs[arc].spans}
			}
			var left, work int
			group, left, work = slots.Assign(arcs, p.in.Universe, p.in.G, &p.rand)
			p.work += work
			if left > 0 {
				p.lastFailed = k
				return nil
			}
		}
		groups = append(groups, group)
	}
	return groups
}
