package ringmodel

import (
	"cmp"
	"maps"
	"slices"
)

// FewestGroups returns a number of groups that no solution can go below, from
// capacity alone. It is exact, so that a solution with that many exists, if
// there are no routes, no cap on elements, and each size divides the next.
func (in *Instance) FewestGroups() (n int, exact bool) {
	// The slots that the copies of each size need: on a routed instance, a
	// slot is counted once for every span.
	need, spans := map[int]int{}, 1
	if in.Routed() {
		spans = in.Universe
	}
	for i := range in.Sets {
		s, length := &in.Sets[i], spans
		for _, r := range s.Routes {
			length = min(length, r.Length)
		}
		need[s.Size] += s.Count * length
	}

	// Rounded down to multiples of a size, the copies at least that large
	// fill at most ⌊g/size⌋ blocks of a group.
	sizes := slices.Sorted(maps.Keys(need))
	exact = !in.Routed() && in.MaxElements == 0
	total := 0
	for i, size := range sizes {
		total += need[size] * size
		if i > 0 && size%sizes[i-1] != 0 {
			exact = false
		}
	}
	n = ceilDiv(total, in.G*spans)
	// Sizes that divide each other are fewer than 32; more only cost time.
	for i := max(0, len(sizes)-32); i < len(sizes); i++ {
		blocks := 0
		for _, larger := range sizes[i:] {
			blocks += need[larger] * (larger / sizes[i])
		}
		n = max(n, ceilDiv(blocks, in.G/sizes[i]*spans))
	}
	return n, exact
}

// Pad returns a restricted instance that stands for the receiver, which must
// have no sizes or routes. It appends one empty set with enough copies that g
// divides m. If the receiver is unrestricted, there are enough for ⌊2m/(g+1)⌋
// groups, which some optimal solution keeps to. So by the paper's Lemma 2 both
// instances have the same optimum.
//
// The padding may take the result past [MaxCopies]. [Instance.Unpad] leads back.
func (in *Instance) Pad() *Instance {
	m := in.Copies()
	groups := ceilDiv(m, in.G)
	if !in.Restricted {
		groups = max(groups, 2*m/(in.G+1))
	}
	padded := *in
	padded.Restricted = true
	if empty := groups*in.G - m; empty > 0 {
		padded.Sets = append(slices.Clip(in.Sets), Set{Count: empty, Size: 1})
	}
	return &padded
}

// Unpad turns a solution of in.Pad() into a solution of in, of the same cost.
func (in *Instance) Unpad(groups []Group) []Group {
	kept := make([]Group, 0, len(groups))
	for _, group := range groups {
		group = slices.DeleteFunc(slices.Clone(group), func(m Member) bool { return m.Set >= len(in.Sets) })
		if len(group) > 0 {
			kept = append(kept, group)
		}
	}
	return kept
}

// Restrict turns an unrestricted solution into a restricted one, for an
// instance with no routes and no cap on elements. It lays the groups end to
// end and cuts every g, which by the paper's Lemma 2 at most doubles the cost.
//
// With sizes it does so for one size after another, largest first. That reaches
// [Instance.FewestGroups] where it is exact, but with no cap on the cost.
// Groups that cannot be made fewer this way are returned as they are.
func (in *Instance) Restrict(groups []Group) []Group {
	members := slices.Concat(groups...)
	slices.SortStableFunc(members, func(a, b Member) int {
		return cmp.Compare(in.Sets[b.Set].Size, in.Sets[a.Set].Size)
	})
	var (
		cut  []Group
		room []int
		k    int // no earlier group has room for the current size
	)
	for i, m := range members {
		size := in.Sets[m.Set].Size
		if i > 0 && size != in.Sets[members[i-1].Set].Size {
			k = 0
		}
		for m.Count > 0 {
			if k == len(cut) {
				cut, room = append(cut, nil), append(room, in.G)
			}
			n := min(m.Count, room[k]/size)
			if n == 0 {
				k++
				continue
			}
			cut[k] = append(cut[k], Member{Set: m.Set, Count: n})
			room[k] -= n * size
			m.Count -= n
		}
	}
	if len(cut) >= len(groups) {
		return groups
	}
	return cut
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }
