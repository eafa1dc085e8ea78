package sdktest

import (
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// A part is adjacent slots on the spans of a route.
type part struct {
	first int // counting from 0
	size  int
	route ringmodel.Route // the zero route, without routes
}

// partsOf returns the parts of a single copy or leg, where the member puts them.
func partsOf(in *ringmodel.Instance, m ringmodel.Member) []part {
	set, scatter := in.SetOf(m), m.Scatter.All()
	parts := make([]part, max(set.Parts, 1))
	for i := range parts {
		parts[i] = part{first: m.Slot - 1 + i*set.PartSize(), size: set.PartSize()}
		if len(scatter) > 0 {
			parts[i].first = scatter[i] - 1
		}
		if in.Routed() {
			parts[i].route = set.Routes[m.Route]
		}
	}
	return parts
}

// keepsQuotas reports whether some single copies and legs are within the capacities of group k.
func keepsQuotas(in *ringmodel.Instance, k int, members ringmodel.Group) bool {
	used := make([]int, len(in.Quotas))
	for _, m := range members {
		for _, q := range in.SetOf(m).Quotas {
			if used[q]++; used[q] > in.Capacity(k, q) {
				return false
			}
		}
	}
	return true
}

// fits reports whether one group has room for some single copies and legs,
// beside those that stay in their place.
func fits(in *ringmodel.Instance, staying, loose ringmodel.Group) bool {
	if !in.Slotted() {
		return in.Load(loose) <= in.G
	}
	var fixed []part
	for _, m := range staying {
		fixed = append(fixed, partsOf(in, m)...)
	}
	return tryRoutes(in, fixed, nil, loose)
}

// tryRoutes tries every route for each loose member, and then every slot for the
// parts of those and of the routed ones.
func tryRoutes(in *ringmodel.Instance, fixed, routed []part, loose ringmodel.Group) bool {
	if overloaded(in, slices.Concat(fixed, routed)) {
		return false
	}
	if len(loose) == 0 {
		slices.SortFunc(routed, func(a, b part) int {
			return slices.Compare([]int{b.size, a.route.Start, a.route.Length}, []int{a.size, b.route.Start, b.route.Length})
		})
		return trySlots(in, fixed, routed, 0)
	}
	m := loose[0]
	for route := range max(1, len(in.Sets[m.Set].Routes)) {
		m.Route = route
		if tryRoutes(in, fixed, slices.Concat(routed, partsOf(in, m)), loose[1:]) {
			return true
		}
	}
	return false
}

// overloaded reports whether the parts on some span need more slots or blocks
// than there are. That only spares trying slots in vain.
func overloaded(in *ringmodel.Instance, parts []part) bool {
	return slices.ContainsFunc(parts, func(p part) bool {
		load, blocks, block := 0, 0, max(in.Block, 1)
		bySize := map[int]int{}
		for _, other := range parts {
			if covers(in, other.route, p.route.Start) {
				load += other.size
				bySize[other.size] += other.size
			}
		}
		for _, slots := range bySize {
			blocks += (slots + block - 1) / block
		}
		return load > in.G || blocks > (in.G+block-1)/block
	})
}

// trySlots tries every aligned slot for each loose part, the first of them no
// lower than from. Parts that are alike go in ascending order.
func trySlots(in *ringmodel.Instance, fixed, loose []part, from int) bool {
	if len(loose) == 0 {
		return true
	}
	p := loose[0]
	for first := from; first+p.size <= in.G; first += p.size {
		p.first = first
		next := 0
		if len(loose) > 1 && loose[1].size == p.size && loose[1].route == p.route {
			next = first + p.size
		}
		if free(in, fixed, p) && trySlots(in, append(fixed, p), loose[1:], next) {
			return true
		}
	}
	return false
}

// free reports whether a part clashes with none of the others.
func free(in *ringmodel.Instance, others []part, a part) bool {
	return !slices.ContainsFunc(others, func(b part) bool {
		overlap := a.first < b.first+b.size && b.first < a.first+a.size
		mixed := a.size < in.Block && b.size < in.Block && a.size != b.size && a.first/in.Block == b.first/in.Block
		return (overlap || mixed) && (covers(in, a.route, b.route.Start) || covers(in, b.route, a.route.Start))
	})
}

func covers(in *ringmodel.Instance, r ringmodel.Route, span int) bool {
	return !in.Routed() || (span-r.Start+in.Universe)%in.Universe < r.Length
}
