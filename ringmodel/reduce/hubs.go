package reduce

import (
	"cmp"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// A set is switched if its copies fill less than 1/switchedShare of a group.
const switchedShare = 4

// splitAtHubs returns an instance without hubs, in which the light sets have
// been replaced by their legs. Copies and legs that are alike, and use no
// quota, become one set.
func splitAtHubs(in *ringmodel.Instance) (*ringmodel.Instance, lift) {
	split := *in
	split.Hubs, split.MaxSwitched, split.Sets = nil, nil, []ringmodel.Set{}
	type likeness struct {
		low, high, size, parts int
		routes                 [2]ringmodel.Route
	}
	index := map[likeness]int{}
	var origins []ringmodel.Group // for each set of split, what its copies are in the original
	add := func(origin ringmodel.Member) {
		set, i := in.SetOf(origin), len(split.Sets)
		if len(set.Elements) == 2 && len(set.Quotas) == 0 {
			key := likeness{low: set.Elements[0], high: set.Elements[1], size: set.Size, parts: set.Parts}
			copy(key.routes[:], set.Routes)
			if _, seen := index[key]; !seen {
				index[key] = i
			}
			i = index[key]
		}
		if i == len(split.Sets) {
			set.Count = 0
			split.Sets, origins = append(split.Sets, set), append(origins, nil)
		}
		split.Sets[i].Count += origin.Count
		origins[i] = append(origins[i], origin)
	}
	for i, hub := range chooseHubs(in) {
		whole := ringmodel.Member{Set: i, Count: in.Sets[i].Count}
		if hub < 0 {
			add(whole)
			continue
		}
		for end := 1; end <= 2; end++ {
			whole.Leg = ringmodel.Leg{Hub: hub, End: end}
			add(whole)
		}
	}
	return &split, func(groups []ringmodel.Group) []ringmodel.Group { return restoreOrigins(&split, origins, groups) }
}

// chooseHubs returns the hub at which each set is switched, or -1.
func chooseHubs(in *ringmodel.Instance) []int {
	load := func(set int) int { return in.Sets[set].Count * in.Sets[set].Size }
	hubs := make([]int, len(in.Sets))
	var light []int
	for i := range in.Sets {
		hubs[i] = -1
		if switchedShare*load(i) < in.G {
			light = append(light, i)
		}
	}
	slices.SortStableFunc(light, func(a, b int) int { return cmp.Compare(load(a), load(b)) })

	slots, copies := 0, in.Copies()
	for _, i := range light {
		if in.MaxSwitched != nil && slots+load(i) > *in.MaxSwitched || copies+in.Sets[i].Count > ringmodel.MaxCopies {
			break
		}
		hubs[i] = nearestHub(in, i)
		if hubs[i] >= 0 {
			slots, copies = slots+load(i), copies+in.Sets[i].Count
		}
	}
	return hubs
}

// nearestHub returns the hub that gives a set's legs the fewest spans, or the
// first if there are no routes. It returns -1 if there is none, and also for a
// set that ends at a hub already.
func nearestHub(in *ringmodel.Instance, set int) int {
	nearest, fewest := -1, 0
	for _, hub := range in.Hubs {
		if slices.Contains(in.Sets[set].Elements, hub) {
			return -1
		}
		if !in.Switchable(set, hub) {
			continue
		}
		spans := 0
		for end := 1; end <= 2 && in.Routed(); end++ {
			routes := in.SetOf(ringmodel.Member{Set: set, Leg: ringmodel.Leg{Hub: hub, End: end}}).Routes
			spans += min(routes[0].Length, routes[len(routes)-1].Length)
		}
		if nearest < 0 || spans < fewest {
			nearest, fewest = hub, spans
		}
	}
	return nearest
}

// restoreOrigins gives the places of each set's copies to its origins, in order.
func restoreOrigins(split *ringmodel.Instance, origins, groups []ringmodel.Group) []ringmodel.Group {
	type progress struct{ origin, copies int }
	restored := make([]progress, len(origins))
	lifted := make([]ringmodel.Group, len(groups))
	for k, group := range groups {
		for _, place := range group {
			for next := &restored[place.Set]; place.Count > 0; {
				origin, m := origins[place.Set][next.origin], place
				m.Set, m.Leg, m.Count = origin.Set, origin.Leg, min(place.Count, origin.Count-next.copies)
				lifted[k] = append(lifted[k], m)
				place.Count -= m.Count
				if split.Slotted() {
					place.Slot += m.Count * split.Sets[place.Set].Size
				}
				next.copies += m.Count
				if next.copies == origin.Count {
					*next = progress{origin: next.origin + 1}
				}
			}
		}
	}
	return lifted
}
