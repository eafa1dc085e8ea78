package ringmodel

import "iter"

// Existing is groups that are there before the instance is solved: on a ring,
// the wavelengths in service.
//
// A solution begins with one group for each of these, in order, which may be
// empty. A set may have more existing copies than its Count. The solution then
// chooses which to leave out, and that is no move.
type Existing struct {
	Groups []ExistingGroup `json:"groups"`
	// MaxMoves caps the copies that leave their place: their group, slots and
	// route. A switched copy is one move, whichever of its legs change.
	MaxMoves int `json:"max_moves,omitempty"`
	// Retire lets an existing element go when no member of its group has it.
	// Otherwise it stays in the group's union, and so in the cost.
	Retire bool `json:"retire,omitempty"`
}

// An ExistingGroup is one group as it stands.
type ExistingGroup struct {
	// Elements ascend. They are all those of the members, and perhaps more.
	Elements []int `json:"elements"`
	// Members have their slots. A leg has a Count of 1, and a Pair.
	Members Group `json:"members"`
	// Overrides ascend by their quota.
	Overrides []Override `json:"overrides,omitempty"`
}

// existing returns the existing groups, if there are any.
func (in *Instance) existing() []ExistingGroup {
	if in.Existing == nil {
		return nil
	}
	return in.Existing.Groups
}

// kept returns the elements that group k has whatever its members are.
func (in *Instance) kept(k int) []int {
	if k >= len(in.existing()) || in.Existing.Retire {
		return nil
	}
	return in.Existing.Groups[k].Elements
}

// added returns the number of elements in the groups' unions that were not there.
func (in *Instance) added(groups []Group) int {
	existing := in.existing()
	counter, added := newUnionCounter(in), 0
	for k, group := range groups {
		var before []int
		if k < len(existing) {
			before = existing[k].Elements
		}
		added += counter.size(before, group) - len(before)
	}
	return added
}

// moves returns the number of copies that have left their place.
func (in *Instance) moves(groups []Group) int {
	moves := 0
	for _, n := range in.movesBySet(groups) {
		moves += n
	}
	return moves
}

// movesBySet returns the number of each set's copies that have left their place.
func (in *Instance) movesBySet(groups []Group) []int {
	existed, stayed := make([]int, len(in.Sets)), make([]int, len(in.Sets))
	taken := map[Member]bool{}
	halfStayed := map[int]bool{} // the pairs of which one leg has been found in place
	for k, old := range in.existing() {
		clear(taken)
		if k < len(groups) {
			for place := range in.places(groups[k]) {
				place.Pair = 0
				taken[place] = true
			}
		}
		for place := range in.places(old.Members) {
			if place.Leg.End != 2 {
				existed[place.Set]++
			}
			pair := place.Pair
			place.Pair = 0
			switch {
			case !taken[place]:
			case place.Leg.End == 0 || halfStayed[pair]:
				stayed[place.Set]++
			default:
				halfStayed[pair] = true
			}
		}
	}
	moves := make([]int, len(in.Sets))
	for i := range in.Sets {
		moves[i] = min(existed[i], in.Sets[i].Count) - stayed[i]
	}
	return moves
}

// places yields each copy or leg of a group as a member of its own, in one form
// for one place: it has a Scatter only if its parts are not side by side.
func (in *Instance) places(group Group) iter.Seq[Member] {
	return func(yield func(Member) bool) {
		for _, m := range group {
			set, count := &in.Sets[m.Set], m.Count
			if !in.Routed() {
				m.Route = 0
			}
			if parts := m.Scatter.All(); len(parts) > 0 {
				m.Slot = parts[0]
				if parts[len(parts)-1]-parts[0] == set.Size-set.PartSize() {
					m.Scatter = Slots{}
				}
			}
			m.Count = 1
			for range count {
				if !yield(m) {
					return
				}
				m.Slot += set.Size
			}
		}
	}
}
