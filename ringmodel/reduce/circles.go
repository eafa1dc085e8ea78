package reduce

import (
	"cmp"
	"maps"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/internal/align"
)

// Circles is a routed instance reduced to the paper's. A circle, or primitive
// ring, is circuits of one size that share no span, and so can share a slot.
type Circles struct {
	// Instance has no routes. Each set is a circle, whose elements are its
	// circuits' ends. What is proved of it holds for these circles only.
	Instance *ringmodel.Instance

	circuits [][]arc // of each set
}

// Chain routes the circuits of a valid instance with routes and chains them
// into circles. A circuit goes the shorter way that it is allowed, and ties are
// split so as to balance the spans.
//
// Two circuits that meet end to end share an ADM, so chains that close the ring
// are made first, then open chains, and last the chains that fit together are
// packed. The time taken follows the number of sets, not of copies.
//
// The instance must have no existing groups and no quotas, and nothing is switched
// at a hub: see [To].
func Chain(routed *ringmodel.Instance) *Circles {
	chained := *routed
	chained.Sets, chained.Hubs, chained.MaxSwitched = []ringmodel.Set{}, nil, nil
	c := &Circles{Instance: &chained}
	byShape := route(routed)
	maker := chainMaker{spans: routed.Universe, maxEnds: cmp.Or(routed.MaxElements, routed.Universe)}
	for _, s := range slices.SortedFunc(maps.Keys(byShape), func(a, b shape) int { return cmp.Or(b.size-a.size, a.parts-b.parts) }) {
		for _, circle := range maker.circles(byShape[s]) {
			ends := make([]int, 0, 2*len(circle.arcs))
			for _, a := range circle.arcs {
				ends = append(ends, routed.Sets[a.set].Elements...)
			}
			slices.Sort(ends)
			chained.Sets = append(chained.Sets, ringmodel.Set{Elements: slices.Compact(ends), Count: circle.count, Size: s.size, Parts: s.parts})
			c.circuits = append(c.circuits, circle.arcs)
		}
	}
	return c
}

// Route turns a solution of c.Instance into a solution of the routed instance.
// It has the same cost and groups if the sizes divide each other, as those of
// rates do. Otherwise circles that cannot be aligned spill into further groups.
func (c *Circles) Route(groups []ringmodel.Group) []ringmodel.Group {
	groups = align.Groups(c.Instance, groups)
	routed := make([]ringmodel.Group, len(groups))
	for k, group := range groups {
		for _, m := range group {
			for _, a := range c.circuits[m.Set] {
				m.Set, m.Route = a.set, a.route
				routed[k] = append(routed[k], m)
			}
		}
	}
	return routed
}

// A shape is what the circuits of a circle have in common.
type shape struct{ size, parts int }

// route returns each set's circuits as chains of one arc, by shape.
func route(in *ringmodel.Instance) map[shape][]*chain {
	byShape := map[shape][]*chain{}
	var ties []int
	load := make([]int, in.Universe)
	// Until the ties are reached, load holds differences from one span to the next.
	carry := func(r ringmodel.Route, slots int) {
		end := r.Start + r.Length
		load[r.Start] += slots
		load[end%in.Universe] -= slots
		if end >= in.Universe {
			load[0] += slots
		}
	}
	add := func(set, route, count int) {
		s := &in.Sets[set]
		if count > 0 {
			key := shape{s.Size, s.Parts}
			byShape[key] = append(byShape[key], &chain{s.Routes[route], []arc{{set, route}}, 2, count})
		}
	}
	tied := func(s ringmodel.Set) bool { return len(s.Routes) == 2 && s.Routes[0].Length == s.Routes[1].Length }
	for i, s := range in.Sets {
		shorter := len(s.Routes) - 1
		if tied(s) {
			ties = append(ties, i)
			continue
		}
		if s.Routes[0].Length < s.Routes[shorter].Length {
			shorter = 0
		}
		add(i, shorter, s.Count)
		carry(s.Routes[shorter], s.Count*s.Size)
	}
	for span := 1; span < in.Universe; span++ {
		load[span] += load[span-1]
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
		for way, count := range [...]int{first, s.Count - first} {
			add(i, way, count)
			for step := range s.Routes[way].Length {
				load[(s.Routes[way].Start+step)%in.Universe] += count * s.Size
			}
		}
	}
	return byShape
}
