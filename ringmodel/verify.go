package ringmodel

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// Verify returns nil if the groups solve the instance, and otherwise its
// faults, joined. It trusts nothing about the groups: they must be a partition
// of the copies with no empty part, fit their slots, and keep the limits.
//
// A restricted instance must get exactly [Instance.FewestGroups] where that
// number is exact.
func (in *Instance) Verify(groups []Group) error {
	var f faultList
	in.verifyMembers(groups, &f)
	if len(f) > 0 {
		return errors.Join(f...) // the other checks index by member
	}
	in.verifyPartition(groups, &f)
	if in.Routed() {
		in.verifySlots(groups, &f)
	} else {
		in.verifyLoads(groups, &f)
	}
	in.verifyLimits(groups, &f)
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
	cost := solved.Cost(s.Groups)
	if cost != s.Cost {
		return fmt.Errorf("the cost is stated as %d, but recounts to %d", s.Cost, cost)
	}
	return s.Check(cost)
}

// Check returns an error if the quality contradicts the recounted cost. It
// does not prove the lower bound again.
func (q Quality) Check(cost int) error {
	switch {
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
		if len(group) == 0 {
			f.addf("group %d is empty", k)
		}
		for _, m := range group {
			switch {
			case m.Set < 0 || m.Set >= len(in.Sets):
				f.addf("group %d: set index %d is out of range: the instance has %d sets", k, m.Set, len(in.Sets))
			case m.Count < 1 || m.Count > MaxCopies:
				f.addf("group %d: set %d has a count of %d", k, m.Set, m.Count)
			case in.Routed() && (m.Route < 0 || m.Route >= len(in.Sets[m.Set].Routes)):
				f.addf("group %d: set %d has no route %d", k, m.Set, m.Route)
			}
		}
	}
}

func (in *Instance) verifyPartition(groups []Group, f *faultList) {
	placed := make([]int, len(in.Sets))
	for _, group := range groups {
		for _, m := range group {
			placed[m.Set] += m.Count
		}
	}
	for i, n := range placed {
		if want := in.Sets[i].Count; n < want {
			f.addf("set %d is lost: the groups hold %d of its %d copies", i, n, want)
		} else if n > want {
			f.addf("set %d is doubled: the groups hold %d copies, and it has %d", i, n, want)
		}
	}
}

func (in *Instance) verifyLoads(groups []Group, f *faultList) {
	for k, group := range groups {
		load := 0
		for _, m := range group {
			if load += m.Count * in.Sets[m.Set].Size; load > in.G {
				f.addf("group %d is overfull: it takes at least %d slots, and g is %d", k, load, in.G)
				break
			}
		}
	}
}

// verifySlots sweeps each group from its first slot up, keeping for every span
// the last slot taken on it. Slots are numbered on through the groups, so that
// nothing needs clearing between them.
func (in *Instance) verifySlots(groups []Group, f *faultList) {
	lastTaken := make([]int, in.Universe)
	var bySlot Group
	for k, group := range groups {
		bySlot = append(bySlot[:0], group...)
		slices.SortStableFunc(bySlot, func(a, b Member) int { return cmp.Compare(a.Slot, b.Slot) })
		for _, m := range bySlot {
			set := &in.Sets[m.Set]
			width := m.Count * set.Size
			if m.Slot < 1 || m.Slot > in.G-width+1 {
				f.addf("group %d: set %d takes %d slots from slot %d, but the slots are 1 to %d", k, m.Set, width, m.Slot, in.G)
				continue
			}
			if (m.Slot-1)%set.Size != 0 {
				f.addf("group %d: set %d at slot %d is not aligned to its size of %d", k, m.Set, m.Slot, set.Size)
			}
			first, route := k*in.G+m.Slot, set.Routes[m.Route]
			for i := range route.Length {
				span := (route.Start + i) % in.Universe
				if lastTaken[span] >= first {
					f.addf("group %d: slot %d is used twice on span %d, once by set %d", k, m.Slot, span, m.Set)
					break
				}
				lastTaken[span] = first + width - 1
			}
		}
	}
}

func (in *Instance) verifyLimits(groups []Group, f *faultList) {
	if in.MaxGroups > 0 && len(groups) > in.MaxGroups {
		f.addf("there are %d groups, and the limit is %d", len(groups), in.MaxGroups)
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
