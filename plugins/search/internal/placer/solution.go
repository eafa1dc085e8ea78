package placer

import (
	"math"
	"math/bits"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/plugins/search/internal/slots"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// With routes, the annealing sees only the load on each segment, which is a
// relaxation: a group that is nowhere overloaded may still have no way to give
// slots. This file gives them, and when it cannot, bars the copies left over from
// that group for a while, as in tabu search.

// check ends a step of the cooling. Quenched is the part of the quench that is done.
func (p *placer) check(stage, quenched float64) {
	earned := int(float64(p.work) * anneal.Between(earlyColouring, lateColouring, quenched))
	p.colouringCredit = min(p.colouringCredit+earned, savedSteps*p.work)
	if p.routed && !p.complete() && stage > checkFrom && p.stale != 0 && p.colouringCredit > 0 {
		p.refresh(p.rand.Bit(p.stale))
	}
	if p.complete() {
		p.record()
	}
}

// complete reports whether every copy is assigned.
func (p *placer) complete() bool { return len(p.pending)+len(p.uncovered) == 0 }

func (p *placer) score() ringmodel.Score {
	score := ringmodel.Score{Cost: p.cost}
	for k := range p.in.MaxGroups {
		score.Groups += min(1, len(p.groups[k].members))
	}
	return score
}

// record keeps an assignment of every copy, if it is the best so far and every
// group's copies can be given slots.
func (p *placer) record() {
	score := p.score()
	if !p.best.Wants(score) {
		p.feasible = true
		return
	}
	if p.colouringCredit < 0 {
		return
	}
	for p.stale != 0 {
		p.refresh(p.rand.Bit(p.stale))
		if len(p.pending) > 0 {
			return
		}
	}
	groups := make([]ringmodel.Group, 0, score.Groups)
	for _, group := range p.exported[:p.in.MaxGroups] {
		if len(group) > 0 {
			groups = append(groups, group)
		}
	}
	p.best.Keep(groups)
	p.feasible = true
}

// refresh exports a group that has changed. Copies that get no slots are
// unassigned, and look for room in other groups.
func (p *placer) refresh(k int) {
	g := &p.groups[k]
	p.stale &^= 1 << k
	p.work += 50 + 15*len(g.members)
	if !p.routed || len(g.members) == 0 {
		p.exported[k] = make(ringmodel.Group, len(g.members))
		for i, m := range g.members {
			p.exported[k][i] = ringmodel.Member{Set: int(m.set), Count: int(m.copies)}
		}
		return
	}

	// The arcs name members of the group in place of sets.
	p.toColour = p.toColour[:0]
	for i, m := range g.members {
		p.toColour = append(p.toColour, slots.Arc{Member: ringmodel.Member{Set: i, Count: int(m.copies)}, Size: int(m.size), Spans: m.segments})
	}
	n := bits.Len64(g.all)
	group, left, work := slots.Assign(p.toColour, n, p.in.G, &p.rand)
	p.work += work
	p.colouringCredit -= work
	placed := make([]int32, len(g.members))
	for i := range group {
		m, s := &g.members[group[i].Set], &p.in.Sets[g.members[group[i].Set].set]
		placed[group[i].Set] += int32(group[i].Count)
		group[i].Set = int(m.set)
		// Only the route from the higher element to the lower has the last segment.
		if len(s.Routes) > 1 && way(s, s.Routes[0]) != int(m.segments>>(n-1)) {
			group[i].Route = 1
		}
	}
	p.exported[k] = group
	if left > 0 {
		p.bar(k, placed)
	}
}

// bar unassigns the copies of a group's members beyond those that were placed.
func (p *placer) bar(k int, placed []int32) {
	p.requeue()
	for i := len(placed) - 1; i >= 0; i-- {
		if m := p.groups[k].members[i]; m.copies > placed[i] {
			p.sets[m.set].barred |= 1 << k
			p.enqueue(m.set)
			p.take(k, i, m.copies-placed[i])
		}
	}
	p.listPending()
	p.stale &^= 1 << k
	p.requeue()
	p.reassign(everything, math.MaxInt)
	p.listPending()
}
