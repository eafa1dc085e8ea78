// Package live indexes the existing groups of an instance, and makes starts from them.
package live

import (
	"slices"

	"github.com/ringgroom/ringgroom/plugins/search/internal/frame"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// Copies are the existing copies of a set that differ only in their slots.
type Copies struct {
	Set, Count int
	// Places has one entry for whole copies, and for switched ones one for each leg.
	Places []Place
}

// A Place is where some existing copies are, or one leg of each.
type Place struct {
	Group, Route int
	Leg          ringmodel.Leg
	Starts       []int // as from [frame.Starts]; the two legs list the copies in one order
}

// An Index is an instance with an index of its existing groups, which may be none.
type Index struct {
	*ringmodel.Instance
	Slots  int // see [frame.Slots]
	Groups []ringmodel.ExistingGroup

	all     []*Copies
	byGroup [][]*Copies       // those with a place in each existing group
	existed []int             // the existing copies of each set
	use     map[incidence]int // the existing copies that need each incidence
}

// New indexes an instance.
func New(in *ringmodel.Instance) *Index {
	x := &Index{Instance: in, Slots: frame.Slots(in), existed: make([]int, len(in.Sets))}
	if in.Existing == nil {
		return x
	}
	x.Groups = in.Existing.Groups
	x.byGroup = make([][]*Copies, len(x.Groups))
	index := map[copiesKey]*Copies{}
	halves := map[int]memberIn{} // by pair: the leg that was met first
	for k, group := range x.Groups {
		for _, m := range group.Members {
			if !in.Routed() {
				m.Route = 0
			}
			half, met := halves[m.Pair]
			switch {
			case m.Leg.End == 0:
				x.add(index, memberIn{k, m})
			case !met:
				halves[m.Pair] = memberIn{k, m}
			case m.Leg.End == 1:
				x.add(index, memberIn{k, m}, half)
			default:
				x.add(index, half, memberIn{k, m})
			}
		}
	}
	x.use = map[incidence]int{}
	for _, copies := range x.all {
		for _, s := range x.incidences(copies) {
			x.use[s] += copies.Count
		}
	}
	return x
}

// A memberIn is a member with its group.
type memberIn struct {
	group int
	ringmodel.Member
}

type copiesKey struct {
	set            int
	leg            ringmodel.Leg
	groups, routes [2]int
}

// add files a whole member, or the two legs of a copy, with the copies that are like it.
func (x *Index) add(index map[copiesKey]*Copies, members ...memberIn) {
	first := members[0]
	key := copiesKey{set: first.Set, leg: first.Leg}
	for i, m := range members {
		key.groups[i], key.routes[i] = m.group, m.Route
	}
	copies := index[key]
	if copies == nil {
		copies = &Copies{Set: first.Set}
		for i, m := range members {
			copies.Places = append(copies.Places, Place{Group: m.group, Route: m.Route, Leg: m.Leg})
			if i == 0 || m.group != first.group {
				x.byGroup[m.group] = append(x.byGroup[m.group], copies)
			}
		}
		index[key], x.all = copies, append(x.all, copies)
	}
	for i, m := range members {
		copies.Places[i].Starts = frame.Starts(copies.Places[i].Starts, &x.Sets[m.Set], m.Member)
	}
	copies.Count += first.Count
	x.existed[first.Set] += first.Count
}

// MaxMoves returns the budget of moves, which is 0 without existing groups.
func (x *Index) MaxMoves() int {
	if x.Existing == nil {
		return 0
	}
	return x.Existing.MaxMoves
}

// Pinned reports whether every existing copy of a set must stay in its place.
func (x *Index) Pinned(set int) bool {
	return (x.MaxMoves() == 0 || x.Sets[set].Fixed) && !x.Surplus(set)
}

// Surplus reports whether some existing copies of a set must cease.
func (x *Index) Surplus(set int) bool { return x.existed[set] > x.Sets[set].Count }

// CopiesIn returns the existing copies with a place in group k.
func (x *Index) CopiesIn(k int) []*Copies {
	if k >= len(x.Groups) {
		return nil
	}
	return x.byGroup[k]
}

// Use returns the number of existing copies in group k that need an element.
func (x *Index) Use(k, element int) int { return x.use[incidence{k, element}] }

// Had returns the elements that group k has as it stands, if it exists.
func (x *Index) Had(k int) []int {
	if k >= len(x.Groups) {
		return nil
	}
	return x.Groups[k].Elements
}

// Kept returns the elements that group k has in any solution because they may not retire.
func (x *Index) Kept(k int) []int {
	if x.Existing == nil || x.Existing.Retire {
		return nil
	}
	return x.Had(k)
}

// Elements returns the elements that group k of a solution is charged for, ascending.
func (x *Index) Elements(k int, group ringmodel.Group) []int { return x.union(group, x.Kept(k)) }

// Reach returns the elements that group k of a solution has or had, ascending.
func (x *Index) Reach(k int, group ringmodel.Group) []int { return x.union(group, x.Had(k)) }

func (x *Index) union(group ringmodel.Group, more []int) []int {
	if len(more) == 0 {
		return x.Union(group)
	}
	elements := append(x.Union(group), more...)
	slices.Sort(elements)
	return slices.Compact(elements)
}

// Staying returns the number of existing copies that do not cease.
func (x *Index) Staying() int {
	staying := 0
	for i, existed := range x.existed {
		staying += min(existed, x.Sets[i].Count)
	}
	return staying
}

// Freedom returns the number of copies that are added, cease or may move.
func (x *Index) Freedom() int {
	freedom := min(x.Staying(), x.MaxMoves())
	for i, existed := range x.existed {
		freedom += max(x.Sets[i].Count-existed, existed-x.Sets[i].Count)
	}
	return freedom
}

// Switches reports whether any existing copy is switched.
func (x *Index) Switches() bool {
	return slices.ContainsFunc(x.all, func(o *Copies) bool { return len(o.Places) > 1 })
}

// PinnedLoad returns the slots of the copies that must stay in group k.
func (x *Index) PinnedLoad(k int) int {
	load := 0
	for i := 0; k < len(x.Groups) && i < len(x.Groups[k].Members); i++ {
		if m := x.Groups[k].Members[i]; x.Pinned(m.Set) {
			load += m.Count * x.Sets[m.Set].Size
		}
	}
	return load
}
