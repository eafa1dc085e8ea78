package ringmodel

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// Validate returns nil if the instance is well formed, and otherwise an
// [*InputError] for each fault, joined. A valid instance may have no solution
// within its limits.
func (in *Instance) Validate() error {
	var faults []error
	in.validate(func(_ int, cause string) bool {
		faults = append(faults, &InputError{Cause: cause})
		return len(faults) < maxFaults
	})
	return errors.Join(faults...)
}

// validate reports faults until report returns false. A fault that belongs to
// no set has the index -1.
func (in *Instance) validate(report func(set int, cause string) bool) {
	sound := true
	check := func(name string, value, least, most int) {
		if value < least || value > most {
			sound = false
			report(-1, fmt.Sprintf("%q is %d; give a number from %d to %d", name, value, least, most))
		}
	}
	check("universe", in.Universe, 0, MaxUniverse)
	check("g", in.G, 1, MaxG)
	check("max_groups", in.MaxGroups, 0, MaxG)
	check("max_elements", in.MaxElements, 0, MaxG)
	check("block", in.Block, 0, MaxG)

	// Sets are judged against the widest frame when the real one is unsound,
	// so that one bad number does not condemn every set.
	frame := *in
	if !sound {
		frame.Universe, frame.G = MaxUniverse, MaxG
	}
	valid := sound
	for _, cause := range append(frame.hubFaults(), frame.quotaFaults()...) {
		valid = false
		report(-1, cause)
	}
	copies := 0
	for i := range in.Sets {
		s := &in.Sets[i]
		cause := frame.setFault(s)
		if cause == "" && sound {
			cause = in.routeFault(s)
		}
		valid = valid && cause == ""
		if cause != "" && !report(i, fmt.Sprintf("set %d: %s", i, cause)) {
			return
		}
		copies += min(max(s.Count, 0), MaxCopies+1)
		if copies > MaxCopies {
			report(i, tooManySets)
			return
		}
	}
	if valid && in.Existing != nil {
		for _, fault := range in.existingFaults() {
			report(-1, fmt.Sprintf(`"existing": %v; correct it`, fault))
		}
	}
}

const tooManySets = "more sets than the limit of 2,000,000, counting copies; split the instance"

func (in *Instance) elementsFault(elements []int) string {
	for i, e := range elements {
		if e < 0 || e >= in.Universe {
			return fmt.Sprintf(`element %d is outside the universe of %d, which counts from 0; correct it or raise "universe"`, e, in.Universe)
		}
		if i > 0 && e <= elements[i-1] {
			return "the elements do not ascend; sort them and drop repeats"
		}
	}
	return ""
}

func (in *Instance) setFault(s *Set) string {
	if cause := in.elementsFault(s.Elements); cause != "" {
		return cause
	}
	switch {
	case s.Count < 1:
		return fmt.Sprintf(`"count" is %d; give 1 or more, or drop the set`, s.Count)
	case s.Size < 1:
		return fmt.Sprintf(`"size" is %d; give 1 or more`, s.Size)
	case s.Size > in.G:
		return fmt.Sprintf("size %d does not fit in a group of %d; raise g", s.Size, in.G)
	case s.Parts < 0 || s.Size%max(s.Parts, 1) != 0:
		return fmt.Sprintf(`"parts" is %d; give a number that divides the size of %d`, s.Parts, s.Size)
	case in.Block > 0 && in.Block%s.PartSize() != 0 && s.PartSize()%in.Block != 0:
		return fmt.Sprintf("parts of size %d straddle blocks of %d; give a size that divides the block, or a multiple of it", s.PartSize(), in.Block)
	}
	return in.setQuotasFault(s)
}

func (in *Instance) routeFault(s *Set) string {
	switch {
	case (len(s.Routes) > 0) != in.Routed():
		return "some sets have routes and some do not; give routes to all or to none"
	case len(s.Routes) == 0:
		return ""
	case len(s.Elements) != 2:
		return "a set with routes needs exactly two elements, its ends"
	case len(s.Routes) > 2, len(s.Routes) == 2 && s.Routes[0] == s.Routes[1]:
		return "a route is repeated; give each way round at most once"
	case len(s.Routes) == 2 && slices.Contains(s.Routes, in.WholeRing()):
		return "a set that takes the whole ring has no other route; drop one of the two"
	}
	a, b := s.Elements[0], s.Elements[1]
	near, far := Route{a, b - a}, Route{b, in.Universe - (b - a)}
	for _, r := range s.Routes {
		if r != near && r != far && r != in.WholeRing() {
			return fmt.Sprintf("a route does not join %d and %d; give start %d and length %d, or start %d and length %d, or for the whole ring start 0 and length %d",
				a, b, near.Start, near.Length, far.Start, far.Length, in.Universe)
		}
	}
	return ""
}

// hubFaults returns what is wrong with the hubs.
func (in *Instance) hubFaults() (causes []string) {
	if cause := in.elementsFault(in.Hubs); cause != "" {
		causes = append(causes, `"hubs": `+cause)
	}
	switch {
	case in.MaxSwitched == nil:
	case *in.MaxSwitched < 0:
		causes = append(causes, fmt.Sprintf(`"max_switched" is %d; give 0 or more`, *in.MaxSwitched))
	case len(in.Hubs) == 0:
		causes = append(causes, `there is a "max_switched" but no "hubs"; add them, or drop it`)
	}
	return causes
}

// existingFaults returns what is wrong with the existing groups of an instance
// that is otherwise valid. They need not keep its limits or its quotas.
func (in *Instance) existingFaults() faultList {
	var f faultList
	if in.Existing.MaxMoves < 0 {
		f.addf(`"max_moves" is %d`, in.Existing.MaxMoves)
	}
	groups, copies := make([]Group, len(in.Existing.Groups)), 0
	for k, old := range in.Existing.Groups {
		groups[k] = old.Members
		if cause := cmp.Or(in.elementsFault(old.Elements), in.overridesFault(old.Overrides)); cause != "" {
			f.addf("group %d: %s", k, cause)
		}
		for _, m := range old.Members {
			copies += min(max(m.Count, 0), MaxCopies)
		}
	}
	if copies > 2*MaxCopies {
		f.addf("there are more copies than the limit")
	}
	in.verifyMembers(groups, &f)
	if len(f) > 0 {
		return f
	}
	in.verifySlots(groups, &f)
	for k, old := range in.Existing.Groups {
		for _, e := range in.Union(old.Members) {
			if _, listed := slices.BinarySearch(old.Elements, e); !listed {
				f.addf(`group %d: a member has element %d, which "elements" leaves out`, k, e)
			}
		}
	}
	verifyPairs(groups, &f)
	return f
}

// verifyPairs checks that each leg shares its Pair with the other leg of one copy.
func verifyPairs(groups []Group, f *faultList) {
	legs := slices.DeleteFunc(slices.Concat(groups...), func(m Member) bool { return m.Leg.End == 0 })
	slices.SortStableFunc(legs, func(a, b Member) int { return cmp.Compare(a.Pair, b.Pair) })
	for len(legs) > 0 {
		n := 1
		for n < len(legs) && legs[n].Pair == legs[0].Pair {
			n++
		}
		a, b := legs[0], legs[n-1]
		if n != 2 || a.Count != 1 || b.Count != 1 || a.Set != b.Set || a.Leg.Hub != b.Leg.Hub || a.Leg.End == b.Leg.End {
			f.addf("pair %d is not the two legs of one copy", a.Pair)
		}
		legs = legs[n:]
	}
}
