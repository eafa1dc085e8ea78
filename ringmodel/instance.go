// Package ringmodel states the Ring Grooming problem of Călinescu and Wan
// (On Ring Grooming in optical networks, 2006).
//
// An [Instance] is m sets and a number g. A solution partitions the sets into
// groups of at most g, and its cost is the sum of the sizes of the groups'
// unions. On a ring an element is a node, a set is a circuit, a group is a
// wavelength and the cost is the number of ADMs.
//
// The model extends the paper in four ways, each absent from a plain instance:
// a set has counted copies, a copy may have a size, groups may have [Limits],
// and sets may have routes, so that copies can share a slot.
//
// [Instance.Cost] is the one place that computes cost, and [Instance.Verify]
// the one place that decides whether groups solve an instance.
package ringmodel

import (
	"errors"
	"fmt"
	"slices"
)

// The largest input accepted.
const (
	MaxBytes    = 256 << 20 // of one file, after unzipping too
	MaxCopies   = 2_000_000 // of all sets together
	MaxUniverse = 1_000_000
	MaxG        = 1 << 30
)

// An Instance is a Ring Grooming problem. The methods other than Validate
// require a valid instance.
type Instance struct {
	Universe int // the elements are 0 to Universe-1
	G        int // the slots of one group
	Limits
	Sets []Set
}

// Limits narrow the solutions of an instance. The zero value is the paper's
// unrestricted variant.
type Limits struct {
	// Restricted asks for the fewest groups first and the least cost second.
	// On a plain instance that is exactly ⌈m/g⌉ groups.
	Restricted bool `json:"restricted,omitempty"`
	// MaxGroups, unless 0, caps the number of groups.
	MaxGroups int `json:"max_groups,omitempty"`
	// MaxElements, unless 0, caps the size of each group's union.
	MaxElements int `json:"max_elements,omitempty"`
}

// A Set stands for Count identical copies, which may go to different groups.
type Set struct {
	Elements []int // ascending, possibly none
	Count    int   // at least 1
	Size     int   // the adjacent slots that one copy takes, at least 1
	// Routes, if any, are the one or two ways round the ring between the
	// set's two elements. Either every set of an instance has routes or none.
	Routes []Route
}

// A Route is an arc of the ring on which the elements lie in order. Span i
// joins element i to the next. The route covers Length spans from span Start,
// wrapping at the universe's size. Copies whose routes have no span in common
// may share a slot.
type Route struct {
	Start  int `json:"start"`
	Length int `json:"length"`
}

// Copies returns the paper's m: the number of sets, counting copies.
func (in *Instance) Copies() int {
	m := 0
	for i := range in.Sets {
		m += in.Sets[i].Count
	}
	return m
}

// Sized reports whether any copy takes more than one slot.
func (in *Instance) Sized() bool {
	return slices.ContainsFunc(in.Sets, func(s Set) bool { return s.Size > 1 })
}

// Routed reports whether the sets have routes.
func (in *Instance) Routed() bool {
	return len(in.Sets) > 0 && len(in.Sets[0].Routes) > 0
}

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

	// Sets are judged against the widest frame when the real one is unsound,
	// so that one bad number does not condemn every set.
	frame := *in
	if !sound {
		frame.Universe, frame.G = MaxUniverse, MaxG
	}
	copies := 0
	for i := range in.Sets {
		s := &in.Sets[i]
		cause := frame.setFault(s)
		if cause == "" && sound {
			cause = in.routeFault(s)
		}
		if cause != "" && !report(i, fmt.Sprintf("set %d: %s", i, cause)) {
			return
		}
		if copies += min(max(s.Count, 0), MaxCopies+1); copies > MaxCopies {
			report(i, tooManySets)
			return
		}
	}
}

const tooManySets = "more sets than the limit of 2,000,000, counting copies; split the instance"

func (in *Instance) setFault(s *Set) string {
	for i, e := range s.Elements {
		if e < 0 || e >= in.Universe {
			return fmt.Sprintf(`element %d is outside the universe of %d, which counts from 0; correct it or raise "universe"`, e, in.Universe)
		}
		if i > 0 && e <= s.Elements[i-1] {
			return "the elements do not ascend; sort them and drop repeats"
		}
	}
	switch {
	case s.Count < 1:
		return fmt.Sprintf(`"count" is %d; give 1 or more, or drop the set`, s.Count)
	case s.Size < 1:
		return fmt.Sprintf(`"size" is %d; give 1 or more`, s.Size)
	case s.Size > in.G:
		return fmt.Sprintf("size %d does not fit in a group of %d; raise g", s.Size, in.G)
	}
	return ""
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
	}
	a, b := s.Elements[0], s.Elements[1]
	near, far := Route{a, b - a}, Route{b, in.Universe - (b - a)}
	for _, r := range s.Routes {
		if r != near && r != far {
			return fmt.Sprintf("a route does not join %d and %d; give start %d and length %d, or start %d and length %d",
				a, b, near.Start, near.Length, far.Start, far.Length)
		}
	}
	return ""
}
