package ring

import (
	"cmp"
	"maps"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// Circles is a routed instance reduced to the paper's. A circle, or primitive
// ring, is circuits of one size that share no span, and so can share a slot.
type Circles struct {
	// Instance has no routes. Each set is a circle, whose elements are its
	// circuits' ends. What is proved of it holds for these circles only.
	Instance *ringmodel.Instance

	circuits [][]leg // of each set
}

// Chain routes the circuits of a valid instance with routes and chains them
// into circles. A circuit goes the shorter way that it is allowed, and ties are
// split so as to balance the spans.
//
// Two circuits that meet end to end share an ADM, so chains that close the ring
// are made first, then open chains, and last the chains that fit together are
// packed. The time taken follows the number of sets, not of copies.
func Chain(routed *ringmodel.Instance) *Circles {
	c := &Circles{Instance: &ringmodel.Instance{
		Universe: routed.Universe, G: routed.G, Limits: routed.Limits, Sets: []ringmodel.Set{},
	}}
	bySize := route(routed)
	maker := chainMaker{spans: routed.Universe, maxEnds: cmp.Or(routed.MaxElements, routed.Universe)}
	for _, size := range slices.Backward(slices.Sorted(maps.Keys(bySize))) {
		for _, circle := range maker.circles(bySize[size]) {
			var ends []int
			for _, l := range circle.legs {
				ends = append(ends, routed.Sets[l.set].Elements...)
			}
			slices.Sort(ends)
			c.Instance.Sets = append(c.Instance.Sets, ringmodel.Set{Elements: slices.Compact(ends), Count: circle.count, Size: size})
			c.circuits = append(c.circuits, circle.legs)
		}
	}
	return c
}

// Route turns a solution of c.Instance into a solution of the routed instance.
// It has the same cost and groups if the sizes divide each other, as those of
// rates do. Otherwise circles that cannot be aligned spill into further groups.
func (c *Circles) Route(groups []ringmodel.Group) []ringmodel.Group {
	in := c.Instance
	routed := make([]ringmodel.Group, 0, len(groups))
	for _, group := range groups {
		for len(group) > 0 {
			var placed, spilled ringmodel.Group
			for _, m := range stack(in, group) {
				fit := min(m.Count, max(in.G-m.Slot+1, 0)/in.Sets[m.Set].Size)
				if fit < m.Count {
					spilled = append(spilled, ringmodel.Member{Set: m.Set, Count: m.Count - fit})
				}
				if fit == 0 {
					continue
				}
				for _, l := range c.circuits[m.Set] {
					placed = append(placed, ringmodel.Member{Set: l.set, Count: fit, Slot: m.Slot, Route: l.route})
				}
			}
			routed, group = append(routed, placed), spilled
		}
	}
	return routed
}

// route returns each set's circuits as chains of one leg, by size.
func route(in *ringmodel.Instance) map[int][]*chain {
	bySize := map[int][]*chain{}
	var ties []int
	load := make([]int, in.Universe)
	carry := func(r ringmodel.Route, slots int) {
		for i := range r.Length {
			load[(r.Start+i)%in.Universe] += slots
		}
	}
	add := func(set, route, count int) {
		s := &in.Sets[set]
		if count > 0 {
			bySize[s.Size] = append(bySize[s.Size], &chain{s.Routes[route], []leg{{set, route}}, 2, count})
		}
		if len(ties) > 0 {
			carry(s.Routes[route], count*s.Size)
		}
	}
	tied := func(s ringmodel.Set) bool { return len(s.Routes) == 2 && s.Routes[0].Length == s.Routes[1].Length }
	for i, s := range in.Sets {
		if tied(s) {
			ties = append(ties, i)
		}
	}
	for i, s := range in.Sets {
		if shorter := len(s.Routes) - 1; !tied(s) {
			if s.Routes[0].Length < s.Routes[shorter].Length {
				shorter = 0
			}
			add(i, shorter, s.Count)
		}
	}

	// Half of a tie goes each way, and an odd circuit the less busy way.
	busy := func(r ringmodel.Route) (most, total int) {
		for i := range r.Length {
			l := load[(r.Start+i)%in.Universe]
			most, total = max(most, l), total+l
		}
		return most, total
	}
	for _, i := range ties {
		s := &in.Sets[i]
		most0, total0 := busy(s.Routes[0])
		most1, total1 := busy(s.Routes[1])
		first := s.Count / 2
		if cmp.Or(cmp.Compare(most0, most1), cmp.Compare(total0, total1)) <= 0 {
			first = s.Count - first
		}
		add(i, 0, first)
		add(i, 1, s.Count-first)
	}
	return bySize
}
