package mover

import (
	"math"
	"math/bits"
	"slices"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// An item is some copies of a set that move together.
type item struct {
	elements   []int32
	weight     int // slots
	group      int32
	set, count int32
	difficulty int // for the ejection search: one more than the times that it has fitted nowhere
}

// A partition puts each item in a group, perhaps beyond the limits.
type partition struct {
	items              []item
	universe, g        int
	maxWidth           int
	grain              uint     // log₂ of a typical item's weight
	load, width, count []int    // the slots, elements and items of each group
	held               []int32  // by group and element: the items that have it
	has                []uint64 // by word and element: the groups that have it
	full               []uint64 // by word: the groups with no slot free
	score              ringmodel.Score
	excess             int // overload and elements beyond the limits
}

// newPartition cuts the copies of a job into items, about so many to a full group.
// Each names its group in the start, the fullest first, but has not been put there.
func newPartition(job *anneal.Job, pieces int) *partition {
	in, groups := job.Instance, job.Instance.MaxGroups
	p := &partition{
		universe: in.Universe, g: in.G, maxWidth: math.MaxInt32,
		load: make([]int, groups), width: make([]int, groups), count: make([]int, groups),
		held: make([]int32, groups*in.Universe),
		full: make([]uint64, (groups+63)/64),
		has:  make([]uint64, (groups+63)/64*in.Universe),
	}
	if in.MaxElements > 0 {
		p.maxWidth = in.MaxElements
	}

	slots := 0
	for k, group := range anneal.Fullest(in, job.Start) {
		for _, m := range group {
			set := &in.Sets[m.Set]
			elements := make([]int32, len(set.Elements))
			for i, e := range set.Elements {
				elements[i] = int32(e)
			}
			for left := m.Count; left > 0; {
				n := min(left, max(1, in.G/pieces/set.Size))
				p.items = append(p.items, item{elements, n * set.Size, int32(k), int32(m.Set), int32(n), 1})
				left, slots = left-n, slots+n*set.Size
			}
		}
	}
	p.grain = uint(bits.Len(uint(slots/len(p.items))) - 1)
	return p
}

// overload returns how far a load is past g, in typical items, rounded up.
func (p *partition) overload(load int) int {
	return -(min(0, p.g-load) >> (p.grain & 63))
}

// excessOf returns how far a group is beyond the limits, in items and elements.
func (p *partition) excessOf(group int) int {
	return p.overload(p.load[group]) + max(0, p.width[group]-p.maxWidth)
}

// lacking returns the number of an item's elements that a group does not have.
func (p *partition) lacking(it *item, group int) (n int) {
	held := p.held[group*p.universe:]
	for _, e := range it.elements {
		n += int(1 - min(1, held[e]))
	}
	return n
}

func (p *partition) put(it *item, group int) {
	it.group = int32(group)
	p.shift(it, group, 1)
}

func (p *partition) take(it *item) { p.shift(it, int(it.group), -1) }

// shift adds an item to a group if sign is 1, and removes it if sign is -1.
func (p *partition) shift(it *item, group, sign int) {
	p.excess -= p.excessOf(group)
	held, has := p.held[group*p.universe:], p.has[group/64*p.universe:]
	for _, e := range it.elements {
		before := held[e]
		held[e] += int32(sign)
		if before == 0 || held[e] == 0 {
			has[e] ^= 1 << (group & 63)
			p.width[group] += sign
			p.score.Cost += sign
		}
	}
	before := p.count[group]
	p.count[group] += sign
	if before == 0 || p.count[group] == 0 {
		p.score.Groups += sign
	}
	p.full[group/64] &^= 1 << (group & 63)
	p.load[group] += sign * it.weight
	if p.load[group] >= p.g {
		p.full[group/64] |= 1 << (group & 63)
	}
	p.excess += p.excessOf(group)
}

// groups returns the groups that have any item.
func (p *partition) groups() []ringmodel.Group {
	groups := make([]ringmodel.Group, len(p.load))
	members := make(ringmodel.Group, len(p.items))
	for k, n := range p.count {
		groups[k], members = members[:0:n], members[n:]
	}
	for _, it := range p.items {
		groups[it.group] = append(groups[it.group], ringmodel.Member{Set: int(it.set), Count: int(it.count)})
	}
	return slices.DeleteFunc(groups, func(g ringmodel.Group) bool { return len(g) == 0 })
}
