package mover

import (
	"cmp"
	"math"
	"slices"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// This file is a guided ejection search. Items without a group wait in a pool. One
// that fits nowhere is forced into a group, and ejects the items that have been
// the easiest to place so far.

// An ejector keeps a partition within the limits, with some items left out of it.
type ejector struct {
	*partition
	members [][]*item // by group
	pool    []*item
	rand    anneal.Rand
	work    int

	stake   []int // by element: the difficulty of a group's items that have it
	victims []*item
}

// eject returns the first solution that it finds, whatever the cost. It keeps the
// fullest groups of the start, and ignores the heat.
func eject(job *anneal.Job) []ringmodel.Group {
	p := newPartition(job, ejectorPieces)
	x := &ejector{partition: p, members: make([][]*item, len(p.load)), rand: job.Rand, stake: make([]int, p.universe)}
	for i := range p.items {
		if it := &p.items[i]; int(it.group) < len(x.members) {
			x.add(it, int(it.group))
		} else {
			x.pool = append(x.pool, it)
		}
	}
	job.Steps(anneal.StepWork, func(_ float64, work int) (int, bool) {
		for x.work = 0; x.work < work && len(x.pool) > 0; {
			x.step()
		}
		return x.work, len(x.pool) > 0
	})
	if len(x.pool) > 0 {
		return nil
	}
	return p.groups()
}

func (x *ejector) add(it *item, group int) {
	x.members[group] = append(x.members[group], it)
	x.put(it, group)
}

func (x *ejector) remove(it *item) {
	members := x.members[it.group]
	members[slices.Index(members, it)] = members[len(members)-1]
	x.members[it.group] = members[:len(members)-1]
	x.take(it)
}

// fits reports whether a group can take an item as it is.
func (x *ejector) fits(it *item, group int) bool {
	x.work += 10 + 2*len(it.elements)
	return x.width[group]+x.lacking(it, group) <= x.maxWidth && x.load[group]+it.weight <= x.g
}

// step gives a group to the item that joined the pool last.
func (x *ejector) step() {
	it := x.pool[len(x.pool)-1]
	x.pool = x.pool[:len(x.pool)-1]
	order := x.rand.Shuffled(len(x.members))
	if i := slices.IndexFunc(order, func(group int) bool { return x.fits(it, group) }); i >= 0 {
		x.add(it, order[i])
		return
	}

	it.difficulty++
	best, least, pooled := 0, math.MaxInt, len(x.pool)
	for _, group := range order {
		if difficulty := x.makeRoom(it, group, least); difficulty < least {
			best, least = group, difficulty
			x.pool = append(x.pool[:pooled], x.victims...)
		}
	}
	for _, victim := range x.pool[pooled:] {
		x.remove(victim)
	}
	x.add(it, best)
	for range shakes {
		from, to := x.rand.IntN(len(x.members)), x.rand.IntN(len(x.members))
		if from == to || len(x.members[from]) == 0 {
			continue
		}
		if other := x.members[from][x.rand.IntN(len(x.members[from]))]; other != it && x.fits(other, to) {
			x.remove(other)
			x.add(other, to)
		}
	}
}

// makeRoom lists in x.victims the items to eject so that a group can take another,
// and returns their difficulty. It gives up once that reaches a limit.
func (x *ejector) makeRoom(it *item, group, limit int) (difficulty int) {
	x.victims = x.victims[:0]
	x.put(it, group)
	for x.excessOf(group) > 0 && difficulty < limit {
		chosen := x.easiest(it, group)
		for i := len(x.members[group]) - 1; i >= 0; i-- {
			if victim := x.members[group][i]; chosen(victim) {
				x.remove(victim)
				x.victims, difficulty = append(x.victims, victim), difficulty+victim.difficulty
			}
		}
	}
	x.take(it)
	for _, victim := range x.victims {
		x.add(victim, group)
	}
	return difficulty
}

// easiest chooses the next items to leave a group for a newcomer. If the group is
// too wide they are all that have the element with the least difficulty at stake.
// Otherwise it is the one with the least difficulty for its slots.
func (x *ejector) easiest(newcomer *item, group int) (chosen func(*item) bool) {
	if x.width[group] <= x.maxWidth {
		over := x.load[group] - x.g
		x.work += 20 + 8*len(x.members[group])
		easiest := slices.MinFunc(x.members[group], func(a, b *item) int {
			return cmp.Compare(a.difficulty*min(b.weight, over), b.difficulty*min(a.weight, over))
		})
		return func(it *item) bool { return it == easiest }
	}
	clear(x.stake)
	for _, it := range x.members[group] {
		for _, e := range it.elements {
			x.stake[e] += it.difficulty
		}
		x.work += 15 + 3*len(it.elements)
	}
	for _, e := range newcomer.elements {
		x.stake[e] = 0
	}
	element, least := 0, math.MaxInt
	for e, stake := range x.stake {
		if stake == 0 {
			continue
		}
		if noisy := stake * (2*stakeNoise + x.rand.IntN(stakeNoise)); noisy < least {
			element, least = e, noisy
		}
	}
	x.work += 50 + 3*len(x.stake)
	return func(it *item) bool { return slices.Contains(it.elements, int32(element)) }
}
