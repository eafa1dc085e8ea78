package relax

import (
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/internal/arith"
)

// Existing is what every solution keeps of an instance's existing groups.
type Existing struct {
	Groups []Group
	// Copies counts each set's existing copies, and Unfixed those of its Count
	// that are in no group's Fixed.
	Copies, Unfixed []int
	Keeping         []int // for each element, the groups that keep it
	Kept            int   // the elements of every group's Kept, added up
	InUse           int   // the groups that keep an element
	Switched        int   // the slots of the fixed copies that are switched
}

// A Group is an existing group.
type Group struct {
	// Kept has the ascending elements that the group has in every solution.
	Kept []int
	// Fixed has the members that stay in every solution, and Movable the others.
	Fixed, Movable ringmodel.Group
	// Free has the slots that Fixed leaves on the way from each kept element to the
	// next. Without routes, or with no kept element, it has one entry.
	Free []int
	// Used has what Fixed takes of each quota.
	Used map[int]int
}

// NewExisting returns what must stay in an instance, which need have no existing groups.
func NewExisting(in *ringmodel.Instance) *Existing {
	x := &Existing{Copies: make([]int, len(in.Sets)), Unfixed: make([]int, len(in.Sets)), Keeping: make([]int, in.Universe)}
	var groups []ringmodel.ExistingGroup
	if in.Existing != nil {
		groups = in.Existing.Groups
	}
	for _, old := range groups {
		for _, m := range old.Members {
			if m.Leg.End != 2 {
				x.Copies[m.Set] += m.Count
			}
		}
	}
	for i := range in.Sets {
		x.Unfixed[i] = in.Sets[i].Count
	}
	x.Groups = make([]Group, len(groups))
	for k, old := range groups {
		g := &x.Groups[k]
		g.Kept = old.Elements
		if in.Existing.Retire {
			g.Kept = x.tooBusyToRetire(in, old)
		}
		for _, m := range old.Members {
			if MostMoves(in, m.Set) > 0 || x.Copies[m.Set] > in.Sets[m.Set].Count {
				g.Movable = append(g.Movable, m)
				continue
			}
			g.Fixed = append(g.Fixed, m)
			if m.Leg.End != 2 {
				x.Unfixed[m.Set] -= m.Count
			}
			if m.Leg.End == 1 {
				x.Switched += m.Count * in.Sets[m.Set].Size
			}
		}
		g.countFree(in)
		g.countUsed(in)
		for _, e := range g.Kept {
			x.Keeping[e]++
		}
		x.Kept += len(g.Kept)
		x.InUse += min(1, len(g.Kept))
	}
	return x
}

// MostMoves returns a number that the moves of one set's existing copies cannot pass.
func MostMoves(in *ringmodel.Instance, set int) int {
	if in.Sets[set].Fixed {
		return 0
	}
	return in.Existing.MaxMoves
}

// Pinned returns, for each element of an existing group, twice a number of moves
// that it takes to retire it. Both legs of a copy may end at its hub, so a leg
// counts half there. Copies beyond their set's Count may cease at no charge. No budget
// pays for a copy of a fixed set.
func (x *Existing) Pinned(in *ringmodel.Instance, old ringmodel.ExistingGroup) []int {
	const beyondAnyBudget = 1 << 50
	halves := make([]int, len(old.Elements))
	ceased := map[[2]int]int{} // in halves, by set and element
	for _, m := range old.Members {
		surplus := 2 * (x.Copies[m.Set] - in.Sets[m.Set].Count)
		for _, e := range in.SetOf(m).Elements {
			n := 2 * m.Count
			if m.Leg.End != 0 && e == m.Leg.Hub {
				n = m.Count
			}
			if surplus > 0 {
				excused := min(n, surplus-ceased[[2]int{m.Set, e}])
				ceased[[2]int{m.Set, e}] += excused
				n -= excused
			}
			at, _ := slices.BinarySearch(old.Elements, e)
			halves[at] += n
			if n > 0 && in.Sets[m.Set].Fixed && in.Existing.MaxMoves > 0 {
				halves[at] = beyondAnyBudget
			}
		}
	}
	return halves
}

// tooBusyToRetire returns the elements that the whole budget of moves cannot free.
func (x *Existing) tooBusyToRetire(in *ringmodel.Instance, old ringmodel.ExistingGroup) []int {
	var kept []int
	for at, halves := range x.Pinned(in, old) {
		if arith.CeilDiv(halves, 2) > min(in.Existing.MaxMoves, ringmodel.MaxCopies) {
			kept = append(kept, old.Elements[at])
		}
	}
	return kept
}

func (g *Group) countFree(in *ringmodel.Instance) {
	if !in.Routed() || len(g.Kept) == 0 {
		g.Free = []int{in.G - in.Load(g.Fixed)}
		return
	}
	free := make([]int, len(g.Kept)) // at first, the change from the segment before
	g.Free, free[0] = free, in.G
	for _, m := range g.Fixed {
		set := in.SetOf(m)
		route, load := set.Routes[m.Route], m.Count*set.Size
		from, to := g.Segment(route.Start), g.Segment((route.Start+route.Length)%in.Universe)
		free[from] -= load
		free[to] += load
		if to < from || route == in.WholeRing() {
			free[0] -= load
		}
	}
	for i := 1; i < len(free); i++ {
		free[i] += free[i-1]
	}
}

// Segment returns the index in Free of the span that starts at an element.
func (g *Group) Segment(e int) int {
	after, _ := slices.BinarySearch(g.Kept, e+1)
	return (after + len(g.Free) - 1) % len(g.Free)
}

// Room returns the fewest free slots on the way from one element round to another.
func (g *Group) Room(from, to int) int {
	after, _ := slices.BinarySearch(g.Kept, from+1)
	before, _ := slices.BinarySearch(g.Kept, to)
	if from >= to {
		before += len(g.Kept)
	}
	room := g.Free[g.Segment(from)]
	for passed := after; passed < before; passed++ { // each kept element on the way starts a segment
		room = min(room, g.Free[passed%len(g.Free)])
	}
	return room
}
