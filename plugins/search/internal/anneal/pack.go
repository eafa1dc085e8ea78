package anneal

import (
	"cmp"
	"slices"
	"sort"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// reach is the most groups that one is tried with, so that packing stays linear.
const reach = 2048

// Pack merges groups that fit together by first fit decreasing, which never adds
// to the cost. It leaves groups with routes as they are.
func Pack(in *ringmodel.Instance, loose []ringmodel.Group) []ringmodel.Group {
	if in.Routed() {
		return loose
	}
	type bin struct {
		members ringmodel.Group // nil once merged into another
		load    int
	}
	bins := make([]bin, len(loose))
	for k, group := range loose {
		bins[k] = bin{group, in.Load(group)}
	}
	slices.SortStableFunc(bins, func(a, b bin) int { return cmp.Compare(b.load, a.load) })
	var packed []ringmodel.Group
	for i, b := range bins {
		if b.members == nil {
			continue
		}
		fitting := max(i+1, sort.Search(len(bins), func(j int) bool { return b.load+bins[j].load <= in.G }))
		for j := fitting; j < min(len(bins), fitting+reach); j++ {
			if other := &bins[j]; other.members != nil && b.load+other.load <= in.G {
				if both := slices.Concat(b.members, other.members); in.MaxElements == 0 || in.Cost([]ringmodel.Group{both}) <= in.MaxElements {
					b, other.members = bin{both, b.load + other.load}, nil
				}
			}
		}
		packed = append(packed, b.members)
	}
	return packed
}
