package ringmodel

import "slices"

// A Leg is half of a copy that is switched at a hub: the part between one of the
// set's two elements and the hub. The zero Leg stands for the whole copy.
type Leg struct {
	Hub int `json:"hub"` // one of Instance.Hubs
	End int `json:"end"` // 1 for the set's first element, 2 for its second
}

// Switchable reports whether copies of a set may be switched at an element. It
// must be a hub, and the set two other elements and not [Set.Unswitched]. If the
// set has only one route, that must pass the hub.
func (in *Instance) Switchable(set, hub int) bool {
	s := &in.Sets[set]
	if _, ok := slices.BinarySearch(in.Hubs, hub); !ok || s.Unswitched || len(s.Elements) != 2 || slices.Contains(s.Elements, hub) {
		return false
	}
	return len(s.Routes) != 1 || in.distance(s.Routes[0].Start, hub) < s.Routes[0].Length
}

// SetOf returns the set that a member's copies stand for: the instance's own, or
// for a leg that set with the leg's two ends as its elements. A leg has two
// routes if the set has, the first of which starts at its lower end. Otherwise it
// has its part of the set's one route, or the whole ring if the set has, or none.
// It has those quotas that it uses: see [Quota.Element].
func (in *Instance) SetOf(m Member) Set {
	s := in.Sets[m.Set]
	if m.Leg.End == 0 {
		return s
	}
	end, hub := s.Elements[m.Leg.End-1], m.Leg.Hub
	low, high := min(end, hub), max(end, hub)
	s.Elements, s.Quotas = []int{low, high}, in.legQuotas(s.Quotas, end)
	switch {
	case slices.Contains(s.Routes, in.WholeRing()):
	case len(s.Routes) == 2:
		s.Routes = []Route{in.route(low, high), in.route(high, low)}
	case len(s.Routes) == 1 && s.Routes[0].Start == end:
		s.Routes = []Route{in.route(end, hub)}
	case len(s.Routes) == 1:
		s.Routes = []Route{in.route(hub, end)}
	}
	return s
}

// distance returns the number of spans from one element round to another.
func (in *Instance) distance(from, to int) int { return (to - from + in.Universe) % in.Universe }

func (in *Instance) route(from, to int) Route {
	return Route{Start: from, Length: in.distance(from, to)}
}

// switched returns the slots of the copies that are switched, each counted once.
func (in *Instance) switched(groups []Group) int {
	if len(in.Hubs) == 0 {
		return 0
	}
	slots := 0
	for _, group := range groups {
		for _, m := range group {
			if m.Leg.End == 1 {
				slots += m.Count * in.Sets[m.Set].Size
			}
		}
	}
	return slots
}
