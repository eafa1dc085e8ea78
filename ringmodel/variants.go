package ringmodel

import (
	"cmp"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/internal/arith"
)

// Pad returns a restricted instance that stands for the receiver, whose only
// feature may be [FeatureRestricted]. It appends one empty set with enough copies that g
// divides m. If the receiver is unrestricted, there are enough for ⌊2m/(g+1)⌋
// groups, which some optimal solution keeps to. So by the paper's Lemma 2 both
// instances have the same optimum.
//
// The padding may take the result past [MaxCopies]. [Instance.Unpad] leads back.
func (in *Instance) Pad() *Instance {
	m := in.Copies()
	groups := arith.CeilDiv(m, in.G)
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
// instance that is not [Instance.Slotted] and has no cap on elements or quotas.
// It lays the groups end to end and cuts every g, which by the paper's Lemma 2 at most
// doubles the cost.
//
// With sizes it does so for one size after another, largest first, sparing full
// groups if that takes no more. It reaches [Instance.FewestGroups] where that is
// exact, but with no cap on the cost. Groups that cannot be made fewer this way
// are returned as they are.
func (in *Instance) Restrict(groups []Group) []Group {
	cut := in.recut(groups)
	if !in.Sized() {
		return cut
	}
	var full, rest []Group
	for _, group := range groups {
		if in.Load(group) == in.G {
			full = append(full, group)
		} else {
			rest = append(rest, group)
		}
	}
	spared := slices.Concat(full, in.recut(rest))
	if (Limits{Restricted: true}).Better(in.Score(spared), in.Score(cut)) {
		return spared
	}
	return cut
}

func (in *Instance) recut(groups []Group) []Group {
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
			cut[k] = append(cut[k], Member{Set: m.Set, Count: n, Leg: m.Leg})
			room[k] -= n * size
			m.Count -= n
		}
	}
	if len(cut) >= len(groups) {
		return groups
	}
	return cut
}
