package pricing

import (
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/multiknap"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
)

// A Use is what an item takes of a class's quotas: one of each for a copy of Size slots.
type Use struct {
	Size   int
	Quotas []int
}

// A quotaLoader loads a group within its quotas and its room at once, as an LP. With routes
// the room is pooled. Another loader, which ignores the quotas, goes first, since it is faster
// and may know more of the room. Both values are upper bounds, so the lower one counts.
type quotaLoader struct {
	*Pricer
	loader
	lp multiknap.Solver

	// Of the group at hand:
	limits  []int // those that its items could pass; the first is the room
	items   []multiknap.Item
	uses    []multiknap.Use
	wanted  []int // by quota, the copies that use it
	limitOf []int // by quota, its place in limits, or 0
}

func (q *quotaLoader) value(group relax.Subset, items itemSet, floor int) int {
	loose := q.loader.value(group, items, floor)
	if loose <= max(floor, 0) || !q.state(group, items) {
		return loose
	}
	return q.lp.Solve(q.limits, q.items, floor, loose, q.work)
}

func (q *quotaLoader) load(group relax.Subset, items itemSet, take func(int, float64)) {
	const nearly = 1 << 12 // in a near tie, the load that keeps the quotas is the better column
	loose := q.loader.value(group, items, -1)
	ceiling := loose + loose/nearly + 1
	if loose == 0 || !q.state(group, items) || q.lp.Solve(q.limits, q.items, -1, ceiling, q.work) == ceiling {
		q.loader.load(group, items, take)
		return
	}
	for i, it := range q.items {
		take(it.Tag, q.lp.Taken(i))
	}
}

// state sets out the LP of a group, and reports whether it may say more than the other loader.
func (q *quotaLoader) state(group relax.Subset, items itemSet) bool {
	q.limits, q.items, q.uses = append(q.limits[:0], q.allRoom(group)), q.items[:0], q.uses[:0]
	clear(q.wanted)
	clear(q.limitOf)
	for it := range q.each(items) {
		use := q.Uses[it.index]
		for _, quota := range use.Quotas {
			q.wanted[quota] += it.Load / use.Size
			if q.wanted[quota] > q.Quotas[quota] && q.limitOf[quota] == 0 {
				q.limitOf[quota], q.limits = len(q.limits), append(q.limits, q.Quotas[quota])
			}
		}
	}
	for it := range q.each(items) {
		first, use, hops := len(q.uses), q.Uses[it.index], 1
		if q.Routed {
			hops = it.Ways.Hops((group & it.inner).Size(), group.Size())
		}
		q.uses = append(q.uses, multiknap.Use{Amount: hops, Per: 1})
		for _, quota := range use.Quotas {
			if limit := q.limitOf[quota]; limit > 0 {
				q.uses = append(q.uses, multiknap.Use{Limit: limit, Amount: 1, Per: use.Size})
			}
		}
		q.items = append(q.items, multiknap.Item{Load: it.Load, Price: it.price, Uses: q.uses[first:], Tag: it.index})
	}
	q.work.Spend(20 + len(q.Quotas)/4 + 10*len(q.items) + 5*len(q.uses))
	return len(q.limits) > 1 || q.Routed && !q.Segmented && group.Size() > farthest
}
