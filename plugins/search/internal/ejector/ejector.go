// Package ejector fits an instance without routes into a given number of groups,
// whatever the cost. It is for limits on groups and on elements that together
// leave few solutions, which an annealer led by the cost does not find.
//
// The method is guided ejection search. Sets without a group wait in a pool. One
// that fits nowhere is forced into a group, and ejects the sets that have been
// the easiest to place so far.
package ejector

import (
	"cmp"
	"math"
	"slices"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// shakes is the number of random moves of other sets after each ejection.
const shakes = 8

// An item is some copies of a set that move together.
type item struct {
	ringmodel.Member
	elements []int
	slots    int
	weight   int // one more than the times that it has fitted nowhere
}

type group struct {
	items       []*item
	holders     []int32 // by element: the items that have it
	width, load int
}

type ejector struct {
	g, maxWidth int
	groups      []group
	pool        []*item
	rand        anneal.Rand
	work        int

	stake   []int // by element: the weight of a group's items that have it
	victims []*item
}

// Run is an [anneal.Engine] that returns the first solution that it finds. It
// keeps the fullest groups of the start, and ignores the heat.
func Run(job *anneal.Job) []ringmodel.Group {
	x := newEjector(job)
	job.Steps(anneal.StepWork, func(_ float64, work int) (int, bool) {
		for x.work = 0; x.work < work && len(x.pool) > 0; {
			x.step()
		}
		return x.work, len(x.pool) > 0
	})
	if len(x.pool) > 0 {
		return nil
	}
	var found []ringmodel.Group
	for _, g := range x.groups {
		var members ringmodel.Group
		for _, it := range g.items {
			members = append(members, it.Member)
		}
		if members != nil {
			found = append(found, members)
		}
	}
	return found
}

func newEjector(job *anneal.Job) *ejector {
	in := job.Instance
	x := &ejector{
		g: in.G, maxWidth: cmp.Or(in.MaxElements, in.Universe), groups: make([]group, in.MaxGroups),
		rand: job.Rand, stake: make([]int, in.Universe),
	}
	for k := range x.groups {
		x.groups[k].holders = make([]int32, in.Universe)
	}
	for k, members := range anneal.Fullest(in, job.Start) {
		for _, m := range members {
			set := &in.Sets[m.Set]
			// An eighth of a group is small enough to fill gaps with.
			for left := m.Count; left > 0; left -= m.Count {
				m.Count = min(left, max(1, in.G/8/set.Size))
				it := &item{m, set.Elements, m.Count * set.Size, 1}
				if k < len(x.groups) {
					x.groups[k].add(it)
				} else {
					x.pool = append(x.pool, it)
				}
			}
		}
	}
	return x
}

func (g *group) add(it *item) {
	g.items = append(g.items, it)
	g.count(it, 1)
}

func (g *group) remove(it *item) {
	g.items[slices.Index(g.items, it)] = g.items[len(g.items)-1]
	g.items = g.items[:len(g.items)-1]
	g.count(it, -1)
}

// count adds an item to the group's totals, or takes it out if sign is -1.
func (g *group) count(it *item, sign int) {
	g.load += sign * it.slots
	for _, e := range it.elements {
		before := g.holders[e]
		g.holders[e] += int32(sign)
		g.width += int(min(1, g.holders[e]) - min(1, before))
	}
}

// fits reports whether a group can take an item as it is.
func (x *ejector) fits(it *item, g *group) bool {
	width := g.width
	for _, e := range it.elements {
		width += int(1 - min(1, g.holders[e]))
	}
	x.work += 10 + 2*len(it.elements)
	return width <= x.maxWidth && g.load+it.slots <= x.g
}

// step gives a group to the item that joined the pool last.
func (x *ejector) step() {
	it := x.pool[len(x.pool)-1]
	x.pool = x.pool[:len(x.pool)-1]
	order := x.rand.Shuffled(len(x.groups))
	for _, k := range order {
		if x.fits(it, &x.groups[k]) {
			x.groups[k].add(it)
			return
		}
	}

	it.weight++
	var best *group
	least, pooled := math.MaxInt, len(x.pool)
	for _, k := range order {
		if weight := x.makeRoom(it, &x.groups[k], least); weight < least {
			best, least = &x.groups[k], weight
			x.pool = append(x.pool[:pooled], x.victims...)
		}
	}
	for _, victim := range x.pool[pooled:] {
		best.remove(victim)
	}
	best.add(it)
	for range shakes {
		from, to := &x.groups[x.rand.IntN(len(x.groups))], &x.groups[x.rand.IntN(len(x.groups))]
		if from == to || len(from.items) == 0 {
			continue
		}
		if other := from.items[x.rand.IntN(len(from.items))]; other != it && x.fits(other, to) {
			from.remove(other)
			to.add(other)
		}
	}
}

// makeRoom lists in x.victims the items to eject so that a group can take
// another, and returns their weight. It gives up once that reaches a limit.
func (x *ejector) makeRoom(it *item, g *group, limit int) (weight int) {
	x.victims = x.victims[:0]
	g.count(it, 1)
	for (g.width > x.maxWidth || g.load > x.g) && weight < limit {
		eject := x.cheapest(it, g)
		for i := len(g.items) - 1; i >= 0; i-- {
			if victim := g.items[i]; eject(victim) {
				g.remove(victim)
				x.victims, weight = append(x.victims, victim), weight+victim.weight
			}
		}
	}
	g.count(it, -1)
	for _, victim := range x.victims {
		g.add(victim)
	}
	return weight
}

// cheapest chooses the next items to leave a group for a newcomer: if it is too
// wide, all that have the element with the least weight, and otherwise the one
// with the least weight for its slots.
func (x *ejector) cheapest(newcomer *item, g *group) (chosen func(*item) bool) {
	if g.width <= x.maxWidth {
		over := g.load - x.g
		x.work += 20 + 8*len(g.items)
		lightest := slices.MinFunc(g.items, func(a, b *item) int {
			return cmp.Compare(a.weight*min(b.slots, over), b.weight*min(a.slots, over))
		})
		return func(it *item) bool { return it == lightest }
	}
	clear(x.stake)
	for _, it := range g.items {
		for _, e := range it.elements {
			x.stake[e] += it.weight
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
		if noisy := stake * (16 + x.rand.IntN(8)); noisy < least {
			element, least = e, noisy
		}
	}
	x.work += 50 + 3*len(x.stake)
	return func(it *item) bool { return slices.Contains(it.elements, element) }
}
