package sdktest

import (
	"iter"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// A placed is a single copy or leg in an existing group.
type placed struct {
	group  int
	member ringmodel.Member
}

// existingCopies lists the existing copies one by one, each as its one member or
// its two legs.
func existingCopies(in *ringmodel.Instance) (copies [][]placed) {
	pairs := map[int]int{} // the index in copies of each switched one
	for k, old := range in.Existing.Groups {
		for _, m := range old.Members {
			if i, seen := pairs[m.Pair]; seen && m.Leg.End != 0 {
				copies[i] = append(copies[i], placed{k, m})
				continue
			}
			if m.Leg.End != 0 {
				pairs[m.Pair] = len(copies)
			}
			for i := range m.Count {
				single := m
				single.Count, single.Slot = 1, m.Slot+i*in.Sets[m.Set].Size
				copies = append(copies, []placed{{k, single}})
			}
		}
	}
	return copies
}

// A stayChoice is a choice of the existing copies that stay in their place.
type stayChoice struct {
	groups   []ringmodel.Group // the members that stay in each existing group
	unplaced []int             // by set, the copies that still need a place
	moves    int
}

// stayChoices yields every choice within the budget of moves that moves no fixed
// copy. Each is valid until the next.
func stayChoices(in *ringmodel.Instance) iter.Seq[*stayChoice] {
	c := &stayChoice{}
	for _, set := range in.Sets {
		c.unplaced = append(c.unplaced, set.Count)
	}
	if in.Existing == nil {
		return slices.Values([]*stayChoice{c})
	}
	c.groups = make([]ringmodel.Group, len(in.Existing.Groups))
	copies := existingCopies(in)
	surplus := make([]int, len(in.Sets)) // by set, the copies that may go without a move
	for i, set := range in.Sets {
		surplus[i] = -set.Count
	}
	for _, legs := range copies {
		surplus[legs[0].member.Set]++
	}
	return func(yield func(*stayChoice) bool) { c.choose(in, copies, surplus, yield) }
}

// choose lets the first of the copies stay and then go, and the rest in turn. It
// reports whether yield wants more.
func (c *stayChoice) choose(in *ringmodel.Instance, copies [][]placed, surplus []int, yield func(*stayChoice) bool) bool {
	if c.moves > in.Existing.MaxMoves {
		return true
	}
	if len(copies) == 0 {
		return yield(c)
	}
	set, more := copies[0][0].member.Set, true
	if c.unplaced[set] > 0 {
		before := slices.Clone(c.groups)
		for _, p := range copies[0] {
			c.groups[p.group] = append(c.groups[p.group], p.member)
		}
		c.unplaced[set]--
		more = c.choose(in, copies[1:], surplus, yield)
		c.unplaced[set]++
		c.groups = before
	}

	moves := c.moves
	if surplus[set] <= 0 {
		if in.Sets[set].Fixed {
			return more
		}
		c.moves++
	}
	surplus[set]--
	more = more && c.choose(in, copies[1:], surplus, yield)
	surplus[set]++
	c.moves = moves
	return more
}

// switchChoices yields every list of single copies and legs that makes up so many
// copies of each set.
func switchChoices(in *ringmodel.Instance, counts []int) iter.Seq[ringmodel.Group] {
	choices := []ringmodel.Group{nil}
	for set, count := range counts {
		ways := []ringmodel.Group{{{Set: set, Count: 1}}}
		for _, hub := range in.Hubs {
			if in.Switchable(set, hub) {
				ways = append(ways, legsOf(set, hub))
			}
		}
		choices = extend(choices, ways, count)
	}
	return slices.Values(choices)
}

// extend returns each of the choices with n more copies, in every mix of the ways
// to carry one.
func extend(choices, ways []ringmodel.Group, n int) (longer []ringmodel.Group) {
	switch {
	case n == 0:
		return choices
	case len(ways) == 0:
		return nil
	}
	for _, choice := range choices {
		longer = append(longer, slices.Concat(choice, ways[0]))
	}
	return append(extend(longer, ways, n-1), extend(choices, ways[1:], n)...)
}

// legsOf returns the two legs of one copy of a set that is switched at a hub.
func legsOf(set, hub int) ringmodel.Group {
	return ringmodel.Group{
		{Set: set, Count: 1, Leg: ringmodel.Leg{Hub: hub, End: 1}},
		{Set: set, Count: 1, Leg: ringmodel.Leg{Hub: hub, End: 2}},
	}
}
