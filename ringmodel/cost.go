package ringmodel

import (
	"cmp"
	"slices"
)

// Cost returns the sum of the sizes of the groups' unions. Every member must
// name a set of the instance.
func (in *Instance) Cost(groups []Group) int {
	cost := 0
	for _, size := range in.unionSizes(groups) {
		cost += size
	}
	return cost
}

// unionSizes counts the elements that an existing group keeps, too.
func (in *Instance) unionSizes(groups []Group) []int {
	sizes := make([]int, len(groups))
	counter := newUnionCounter(in)
	for k, group := range groups {
		sizes[k] = counter.size(in.kept(k), group)
	}
	return sizes
}

// A unionCounter counts the elements of one union after another.
type unionCounter struct {
	in       *Instance
	unions   int
	lastSeen []int // for each element, the last union that had it, from 1
}

func newUnionCounter(in *Instance) *unionCounter {
	return &unionCounter{in: in, lastSeen: make([]int, in.Universe)}
}

// size returns that of the union of some elements and those of a group's members.
func (c *unionCounter) size(elements []int, group Group) int {
	c.unions++
	size := c.add(elements)
	for _, m := range group {
		ends := c.in.Sets[m.Set].Elements
		if m.Leg.End != 0 {
			ends = []int{ends[m.Leg.End-1], m.Leg.Hub}
		}
		size += c.add(ends)
	}
	return size
}

func (c *unionCounter) add(elements []int) (fresh int) {
	for _, e := range elements {
		if c.lastSeen[e] != c.unions {
			c.lastSeen[e] = c.unions
			fresh++
		}
	}
	return fresh
}

// Union returns the elements of a group's members, ascending.
func (in *Instance) Union(group Group) []int {
	union := make([]int, 0, 2*len(group))
	for _, m := range group {
		union = append(union, in.SetOf(m).Elements...)
	}
	slices.Sort(union)
	return slices.Compact(union)
}

// Load returns the slots of a group's copies, added up. Without routes it must
// be at most G.
func (in *Instance) Load(group Group) int {
	load := 0
	for _, m := range group {
		load += m.Count * in.Sets[m.Set].Size
	}
	return load
}

// A Score is what solutions are ranked by.
type Score struct {
	Cost int
	// Groups leaves out an existing group that is empty and keeps no element.
	Groups int
	// Added is the part of the cost that the existing groups did not have, and
	// Moves the copies that have left their place. Both are 0 without
	// [Instance.Existing].
	Added, Moves int
	// Switched is the slots of the copies that are switched at a hub.
	Switched int
}

// Score returns the figures of some groups.
func (in *Instance) Score(groups []Group) Score {
	score := Score{Cost: in.Cost(groups), Groups: in.inUse(groups), Switched: in.switched(groups)}
	if in.Existing != nil {
		score.Added, score.Moves = in.added(groups), in.moves(groups)
	}
	return score
}

// inUse returns the number of groups but for existing ones that hold nothing.
func (in *Instance) inUse(groups []Group) int {
	n := len(groups)
	for k := range min(n, len(in.existing())) {
		if len(groups[k]) == 0 && len(in.kept(k)) == 0 {
			n--
		}
	}
	return n
}

// Better reports whether a ranks strictly before b: by cost, then by elements
// added, moves and switched slots, and last by the number of groups. If the
// limits are restricted, the number of groups comes first.
func (l Limits) Better(a, b Score) bool {
	if l.Restricted && a.Groups != b.Groups {
		return a.Groups < b.Groups
	}
	return cmp.Or(a.Cost-b.Cost, a.Added-b.Added, a.Moves-b.Moves, a.Switched-b.Switched, a.Groups-b.Groups) < 0
}
