// Package pile holds the groups of a partition while the paper's algorithms
// merge them. Identical groups stay counted, so that time follows the number
// of distinct sets and not of copies.
package pile

import (
	"cmp"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// A Pile is Count identical groups. Its slices are shared and never changed.
type Pile struct {
	Members ringmodel.Group // of one group, by ascending set
	Union   []int           // ascending
	Load    int             // the slots of one group
	Count   int
}

// Singles returns the partition that has each copy in a group of its own.
func Singles(in *ringmodel.Instance) []Pile {
	piles := make([]Pile, len(in.Sets))
	members := make(ringmodel.Group, len(in.Sets))
	for i, s := range in.Sets {
		members[i] = ringmodel.Member{Set: i, Count: 1}
		piles[i] = Pile{members[i : i+1], s.Elements, s.Size, s.Count}
	}
	return piles
}

// Take returns a pile of n of p's groups.
func (p Pile) Take(n int) Pile {
	p.Count = n
	return p
}

// Stack merges p's groups k at a time, and leaves out any that remain.
func (p Pile) Stack(k int) Pile {
	if k == 1 {
		return p
	}
	members := slices.Clone(p.Members)
	for i := range members {
		members[i].Count *= k
	}
	return Pile{members, p.Union, k * p.Load, p.Count / k}
}

// Join returns the one group made of a group from each pile.
func Join(piles ...Pile) Pile {
	joined := Pile{Count: 1}
	members, elements := 0, 0
	for _, p := range piles {
		members, elements = members+len(p.Members), elements+len(p.Union)
	}
	joined.Members, joined.Union = make(ringmodel.Group, 0, members), make([]int, 0, elements)
	for _, p := range piles {
		joined.Members = append(joined.Members, p.Members...)
		joined.Union = append(joined.Union, p.Union...)
		joined.Load += p.Load
	}
	slices.Sort(joined.Union)
	joined.Members, joined.Union = tidy(joined.Members), slices.Compact(joined.Union)
	return joined
}

// tidy sorts the members in place, and leaves one for each set.
func tidy(members ringmodel.Group) ringmodel.Group {
	slices.SortFunc(members, func(a, b ringmodel.Member) int { return cmp.Compare(a.Set, b.Set) })
	kept := members[:0]
	for _, m := range members {
		if last := len(kept) - 1; last >= 0 && kept[last].Set == m.Set {
			kept[last].Count += m.Count
		} else {
			kept = append(kept, m)
		}
	}
	return kept
}

// Groups lists the piles' groups one by one. No two share memory.
func Groups(piles []Pile) []ringmodel.Group {
	count, members := 0, 0
	for _, p := range piles {
		count, members = count+p.Count, members+p.Count*len(p.Members)
	}
	groups, all := make([]ringmodel.Group, 0, count), make(ringmodel.Group, 0, members)
	for _, p := range piles {
		for range p.Count {
			all = append(all, p.Members...)
			groups = append(groups, slices.Clip(all[len(all)-len(p.Members):]))
		}
	}
	return groups
}

// sorted returns the piles with the heaviest groups first. Within one load,
// equal unions come together, and similar ones near.
func sorted(piles []Pile) []Pile {
	// A key settles most comparisons without a look at the pile.
	type key struct {
		load, index int32
		prefix      uint64 // the first three elements, plus 1 each
	}
	keys := make([]key, len(piles))
	for i, p := range piles {
		keys[i] = key{load: int32(p.Load), index: int32(i)}
		for k, e := range p.Union[:min(3, len(p.Union))] {
			keys[i].prefix |= uint64(e+1) << (42 - 21*k)
		}
	}
	slices.SortFunc(keys, func(a, b key) int {
		switch {
		case a.load != b.load:
			return cmp.Compare(b.load, a.load)
		case a.prefix != b.prefix:
			return cmp.Compare(a.prefix, b.prefix)
		}
		return cmp.Or(slices.Compare(piles[a.index].Union, piles[b.index].Union), cmp.Compare(a.index, b.index))
	})
	ordered := make([]Pile, len(piles))
	for i, k := range keys {
		ordered[i] = piles[k.index]
	}
	return ordered
}
