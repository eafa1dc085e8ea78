package live

import (
	"cmp"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// maxCompared is the most existing groups that a new one is compared with, for each
// of its elements. It keeps the time linear.
const maxCompared = 64

// Match orders the groups of a solution that ignores the existing ones so that
// each takes the place of one that is like it, by a greedy matching. Likeness is
// the elements in common, and then the copies.
func (x *Index) Match(fresh []ringmodel.Group) []ringmodel.Group {
	edges := x.likenesses(fresh)
	slices.SortStableFunc(edges, func(a, b edge) int { return cmp.Or(a.extra-b.extra, b.copies-a.copies) })
	matched, placed := make([]ringmodel.Group, len(x.Groups)), make([]bool, len(fresh))
	for _, e := range edges {
		if !placed[e.fresh] && matched[e.existing] == nil {
			matched[e.existing], placed[e.fresh] = fresh[e.fresh], true
		}
	}
	for i, group := range fresh {
		if !placed[i] {
			matched = append(matched, group)
		}
	}
	return matched
}

// An edge joins a new group to an existing one that it could replace.
type edge struct {
	fresh, existing int
	extra           int // the elements that only one has, less twice those that both have
	copies          int // that both have
}

// likenesses returns the edges from new groups to the existing ones with which they share an element.
func (x *Index) likenesses(fresh []ringmodel.Group) []edge {
	holders, copies := make([][]int, x.Universe), make([]map[int]int, len(x.Groups))
	for k, old := range x.Groups {
		for _, e := range old.Elements {
			holders[e] = append(holders[e], k)
		}
		copies[k] = copiesBySet(old.Members)
	}
	var edges []edge
	for i, group := range fresh {
		union, own := x.Union(group), copiesBySet(group)
		var near []int
		for _, e := range union {
			// Groups take turns at the holders, so that all of them are looked at.
			first := i * maxCompared % max(1, len(holders[e])-maxCompared+1)
			near = append(near, holders[e][first:min(first+maxCompared, len(holders[e]))]...)
		}
		slices.Sort(near)
		for _, k := range slices.Compact(near) {
			had, shared := x.Groups[k].Elements, 0
			for _, e := range union {
				if _, has := slices.BinarySearch(had, e); has {
					shared++
				}
			}
			if x.MaxElements > 0 && len(x.Kept(k)) > 0 && len(had)+len(union)-shared > x.MaxElements {
				continue
			}
			e := edge{fresh: i, existing: k, extra: len(union) + len(had) - 4*shared}
			for set, n := range own {
				e.copies += min(n, copies[k][set])
			}
			edges = append(edges, e)
		}
	}
	return edges
}

func copiesBySet(group ringmodel.Group) map[int]int {
	copies := map[int]int{}
	for _, m := range group {
		copies[m.Set] += m.Count
	}
	return copies
}
