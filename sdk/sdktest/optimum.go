package sdktest

import (
	"math"
	"math/bits"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk"
)

// Optimum returns the best score of a valid instance, with its sizes, routes
// and limits, or false if it has no solution. It tries every partition in
// O(m·3^m) time, so m should be at most 12, or 8 with routes. It panics past 16.
func Optimum(in *ringmodel.Instance) (best ringmodel.Score, ok bool) {
	copies := sdk.Expand(in)
	if len(copies) > 16 {
		panic("sdktest: too many sets for brute force")
	}
	const impossible = math.MaxInt / 2
	all := 1<<len(copies) - 1

	// alone[s] is the cost of the subset s of the copies as one group.
	alone := make([]int, all+1)
	for s := 1; s <= all; s++ {
		var group ringmodel.Group
		for rest := uint(s); rest != 0; rest &= rest - 1 {
			group = append(group, ringmodel.Member{Set: copies[bits.TrailingZeros(rest)], Count: 1})
		}
		alone[s] = in.Cost([]ringmodel.Group{group})
		if alone[s&(s-1)] == impossible || in.MaxElements > 0 && alone[s] > in.MaxElements || !fits(in, group, 0) {
			alone[s] = impossible
		}
	}

	// After round k, least[s] is the least cost of s in at most k groups.
	least := make([]int, all+1)
	for s := 1; s <= all; s++ {
		least[s] = impossible
	}
	for k := 0; k <= len(copies) && (in.MaxGroups == 0 || k <= in.MaxGroups); k++ {
		if score := (ringmodel.Score{Cost: least[all], Groups: k}); score.Cost < impossible && (!ok || in.Better(score, best)) {
			best, ok = score, true
		}
		for s := all; s > 0; s-- {
			lowest := s & -s
			for part := s; part > 0; part = (part - 1) & s {
				if part&lowest != 0 {
					least[s] = min(least[s], least[s^part]+alone[part])
				}
			}
		}
	}
	return best, ok
}

// fits reports whether the single copies of group fit in g slots. With routes,
// those before next are placed, and it tries every slot and route for the rest.
func fits(in *ringmodel.Instance, group ringmodel.Group, next int) bool {
	if !in.Routed() {
		load := 0
		for _, m := range group {
			load += in.Sets[m.Set].Size
		}
		return load <= in.G
	}
	if next == len(group) {
		return true
	}
	m := &group[next]
	set := &in.Sets[m.Set]
	for m.Slot = 1; m.Slot+set.Size-1 <= in.G; m.Slot += set.Size {
		for m.Route = range set.Routes {
			free := true
			for _, other := range group[:next] {
				free = free && !clash(in, *m, other)
			}
			if free && fits(in, group, next+1) {
				return true
			}
		}
	}
	return false
}

func clash(in *ringmodel.Instance, a, b ringmodel.Member) bool {
	sa, sb := &in.Sets[a.Set], &in.Sets[b.Set]
	covers := func(r ringmodel.Route, span int) bool {
		return (span-r.Start+in.Universe)%in.Universe < r.Length
	}
	ra, rb := sa.Routes[a.Route], sb.Routes[b.Route]
	return a.Slot < b.Slot+sb.Size && b.Slot < a.Slot+sa.Size && (covers(ra, rb.Start) || covers(rb, ra.Start))
}
