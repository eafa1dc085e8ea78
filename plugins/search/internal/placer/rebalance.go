package placer

import "github.com/ringgroom/ringgroom/plugins/search/internal/anneal"

const (
	// rebalanced is the number of copies that are offered a new place after each move.
	rebalanced = 50
	// segmentCost is the energy of each further segment that they take there.
	segmentCost = anneal.Unit / 2
)

// rebalance moves copies without changing how many are unassigned, mostly onto
// fewer segments. That frees room which no ejection would find.
func (p *placer) rebalance() {
	for range rebalanced {
		p.work += 25
		random := p.rand.Uint64()
		spare := p.heat.Rise(random) / segmentCost
		route := int32(random >> 12 & 1)
		if len(p.pending) > 0 && random>>13&1 == 0 {
			p.swapIn(p.pending[p.rand.IntN(len(p.pending))]+route, spare)
		} else if p.used != 0 {
			p.relocate(p.rand.Bit(p.used), route, spare)
		}
	}
}

// relocate moves copies from a group to free room, on at most spare more segments.
func (p *placer) relocate(from int, route int32, spare int) {
	out := p.members[from][p.rand.IntN(len(p.members[from]))]
	arc, to := out&^1+route, p.rand.Bit(p.eligible(out))
	a := &p.arcs[arc]
	if a.spans == 0 || arc == out && to == from || p.blocked(a, to) != 0 || p.segments(arc, to) > p.segments(out, from)+spare {
		return
	}
	copies := min(p.copies[out][from], p.fitting(arc, to))
	p.shift(out, from, -copies)
	p.shift(arc, to, copies)
}

// swapIn assigns unassigned copies of an arc in place of others of its size,
// on at most spare more segments.
func (p *placer) swapIn(arc int32, spare int) {
	a := &p.arcs[arc]
	if a.spans == 0 || p.eligible(arc) == 0 {
		return
	}
	group := p.rand.Bit(p.eligible(arc))
	blocked, out, longest := p.blocked(a, group), int32(-1), -1
	for _, other := range p.members[group] {
		if o := &p.arcs[other]; blocked&^o.spans == 0 && o.size == a.size && other != arc {
			if length := 8*p.segments(other, group) + p.rand.IntN(12); length > longest {
				out, longest = other, length
			}
		}
	}
	p.work += 3 * len(p.members[group])
	if out < 0 || p.segments(arc, group) > p.segments(out, group)+spare {
		return
	}
	most := min(p.copies[out][group], p.arcs[arc&^1].unassigned, p.free(group, a.spans&^p.arcs[out].spans)/a.size)
	copies := 1 + int32(p.rand.IntN(int(most)))
	p.shift(out, group, -copies)
	p.shift(arc, group, copies)
}
