package ringmodel

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
)

// Verify returns nil if the groups solve the instance, and otherwise its
// faults, joined. It trusts nothing about the groups: they must be a partition
// of the copies, fit their slots, and keep the limits, the quotas and the budgets of moves
// and of switched slots. No fixed copy may move. Only an existing group may be empty.
//
// A restricted instance must get exactly [Instance.FewestGroups] where that
// number is exact.
func (in *Instance) Verify(groups []Group) error {
	var f faultList
	if existing := len(in.existing()); len(groups) < existing {
		f.addf("there are %d groups, and the %d existing ones must come first, even if empty", len(groups), existing)
	}
	in.verifyMembers(groups, &f)
	if len(f) > 0 {
		return errors.Join(f...) // the other checks index by member
	}
	in.verifyPartition(groups, &f)
	if in.Slotted() {
		in.verifySlots(groups, &f)
	} else {
		in.verifyLoads(groups, &f)
	}
	if len(f) == 0 {
		in.verifyBudgets(groups, &f) // moves are counted copy by copy, so the counts must be sound
	}
	in.verifyLimits(groups, &f)
	in.verifyQuotas(groups, &f)
	return errors.Join(f...)
}

// Verify recounts a saved solution against its instance: the groups, under the
// g and limits that the solution records, and every figure that it states.
func (s *Solution) Verify(in *Instance) error {
	solved := *in
	solved.G = cmp.Or(s.G, in.G)
	solved.Limits = Limits{
		Restricted:  s.Restricted || in.Restricted,
		MaxGroups:   cmp.Or(s.MaxGroups, in.MaxGroups),
		MaxElements: cmp.Or(s.MaxElements, in.MaxElements),
	}
	if err := solved.Validate(); err != nil {
		return err
	}
	if err := solved.Verify(s.Groups); err != nil {
		return err
	}
	score := solved.Score(s.Groups)
	switch {
	case score.Cost != s.Cost:
		return fmt.Errorf("the cost is stated as %d, but recounts to %d", s.Cost, score.Cost)
	case score.Added != s.Added || score.Moves != s.Moves || score.Switched != s.Switched:
		return fmt.Errorf(`"added", "moves" and "switched" are stated as %d, %d and %d, but recount to %d, %d and %d`,
			s.Added, s.Moves, s.Switched, score.Added, score.Moves, score.Switched)
	}
	if err := errors.Join(s.Check(s.Cost), s.Fault()); err != nil {
		return err
	}
	// A solution that states no bound need state no gap.
	if gap := Assess(s.Cost, s.LowerBound, "").Gap; s.Gap != gap && (s.Gap != 0 || s.LowerBound != 0) {
		return fmt.Errorf("the gap is stated as %v, but recounts to %v", s.Gap, gap)
	}
	return nil
}

// Check returns an error if the quality contradicts the recounted cost. It
// does not prove the lower bound again.
func (q Quality) Check(cost int) error {
	switch {
	case q.LowerBound < 0:
		return fmt.Errorf("the lower bound is %d", q.LowerBound)
	case q.ClaimedBound > cost:
		return fmt.Errorf("the claimed bound of %d is above the cost of %d", q.ClaimedBound, cost)
	case q.Guarantee != 0 && q.Guarantee < 1:
		return fmt.Errorf("the guarantee is %v times the optimum, and cannot be below 1", q.Guarantee)
	case q.LowerBound > cost:
		return fmt.Errorf("the lower bound of %d is above the cost of %d", q.LowerBound, cost)
	case q.Optimal != (q.LowerBound == cost):
		return fmt.Errorf(`"optimal" is %t with a cost of %d and a lower bound of %d`, q.Optimal, cost, q.LowerBound)
	}
	return nil
}

type faultList []error

func (f *faultList) addf(format string, args ...any) {
	if len(*f) < maxFaults {
		*f = append(*f, fmt.Errorf(format, args...))
	}
}

func (in *Instance) verifyMembers(groups []Group, f *faultList) {
	for k, group := range groups {
		if len(group) == 0 && k >= len(in.existing()) {
			f.addf("group %d is empty", k)
		}
		for _, m := range group {
			switch {
			case m.Set < 0 || m.Set >= len(in.Sets):
				f.addf("group %d: set index %d is out of range: the instance has %d sets", k, m.Set, len(in.Sets))
			case m.Count < 1 || m.Count > MaxCopies:
				f.addf("group %d: set %d has a count of %d", k, m.Set, m.Count)
			case m.Leg != Leg{} && m.Leg.End != 1 && m.Leg.End != 2:
				f.addf("group %d: set %d has a leg with end %d, not 1 or 2", k, m.Set, m.Leg.End)
			case m.Leg != Leg{} && !in.Switchable(m.Set, m.Leg.Hub):
				f.addf("group %d: set %d cannot be switched at element %d", k, m.Set, m.Leg.Hub)
			case in.Routed() && (m.Route < 0 || m.Route >= len(in.Sets[m.Set].Routes)):
				f.addf("group %d: set %d has no route %d", k, m.Set, m.Route)
			case !m.Scatter.IsZero() && !in.scatterFits(m):
				f.addf("group %d: the scatter of set %d is not the ascending slots of each part of one copy", k, m.Set)
			}
		}
	}
}

func (in *Instance) scatterFits(m Member) bool {
	parts := m.Scatter.All()
	return m.Count == 1 && len(parts) == in.Sets[m.Set].Parts && slices.IsSorted(parts)
}

func (in *Instance) verifyPartition(groups []Group, f *faultList) {
	placed := make([]int, len(in.Sets))
	unpaired := map[[2]int]int{} // by set and hub: first legs less second legs
	for _, group := range groups {
		for _, m := range group {
			switch m.Leg.End {
			case 0:
				placed[m.Set] += m.Count
			case 1:
				placed[m.Set] += m.Count
				unpaired[[2]int{m.Set, m.Leg.Hub}] += m.Count
			case 2:
				unpaired[[2]int{m.Set, m.Leg.Hub}] -= m.Count
			}
		}
	}
	for i, n := range placed {
		if want := in.Sets[i].Count; n < want {
			f.addf("set %d is lost: the groups hold %d of its %d copies", i, n, want)
		} else if n > want {
			f.addf("set %d is doubled: the groups hold %d copies, and it has %d", i, n, want)
		}
	}
	maps.DeleteFunc(unpaired, func(_ [2]int, n int) bool { return n == 0 })
	for _, key := range slices.SortedFunc(maps.Keys(unpaired), func(a, b [2]int) int { return slices.Compare(a[:], b[:]) }) {
		f.addf("set %d has legs at hub %d that do not pair up", key[0], key[1])
	}
}

func (in *Instance) verifyBudgets(groups []Group, f *faultList) {
	if switched := in.switched(groups); in.MaxSwitched != nil && switched > *in.MaxSwitched {
		f.addf("%d slots are switched, and the limit is %d", switched, *in.MaxSwitched)
	}
	if in.Existing == nil {
		return
	}
	moves := 0
	for i, n := range in.movesBySet(groups) {
		moves += n
		if n > 0 && in.Sets[i].Fixed {
			f.addf("set %d is fixed, and %d of its copies have moved", i, n)
		}
	}
	if moves > in.Existing.MaxMoves {
		f.addf("%d copies have moved, and the limit is %d", moves, in.Existing.MaxMoves)
	}
}

func (in *Instance) verifyLoads(groups []Group, f *faultList) {
	for k, group := range groups {
		load := 0
		for _, m := range group {
			load += m.Count * in.Sets[m.Set].Size
			if load > in.G {
				f.addf("group %d is overfull: it takes at least %d slots, and g is %d", k, load, in.G)
				break
			}
		}
	}
}

func (in *Instance) verifyLimits(groups []Group, f *faultList) {
	if n := in.inUse(groups); in.MaxGroups > 0 && n > in.MaxGroups {
		f.addf("there are %d groups, and the limit is %d", n, in.MaxGroups)
	}
	if in.Restricted {
		if fewest, exact := in.FewestGroups(); exact && len(groups) > fewest {
			f.addf("there are %d groups, and the restricted variant allows %d", len(groups), fewest)
		}
	}
	if in.MaxElements > 0 {
		for k, size := range in.unionSizes(groups) {
			if size > in.MaxElements {
				f.addf("group %d has %d elements, and the limit is %d", k, size, in.MaxElements)
			}
		}
	}
}
