package sdk

import (
	"encoding/binary"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// The protocol's messages cost several allocations for each set and member, which
// on the largest rings is most of a run. So a plugin may offer to take the sets,
// and send the groups, as one run of numbers. plugin.proto has the layout.

func pack(b []byte, numbers ...int) []byte {
	for _, n := range numbers {
		b = binary.AppendVarint(b, int64(n))
	}
	return b
}

// packable reports whether packSets has a place for all that some sets state.
func packable(sets []ringmodel.Set) bool {
	return !slices.ContainsFunc(sets, func(s ringmodel.Set) bool { return len(s.Quotas) > 0 || s.Fixed || s.Unswitched })
}

func packSets(sets []ringmodel.Set) []byte {
	b := pack(make([]byte, 0, 20*len(sets)), len(sets))
	for i := range sets {
		s := &sets[i]
		b = pack(pack(b, s.Count, s.Size, s.Parts, len(s.Elements)), s.Elements...)
		b = pack(b, len(s.Routes))
		for _, r := range s.Routes {
			b = pack(b, r.Start, r.Length)
		}
	}
	return b
}

func packGroups(groups []ringmodel.Group) []byte {
	b := pack(nil, len(groups))
	for _, group := range groups {
		b = pack(b, len(group))
		for i := range group {
			m := &group[i]
			scatter := m.Scatter.All()
			b = pack(pack(b, m.Set, m.Count, m.Slot, m.Route, m.Leg.End, m.Leg.Hub, m.Pair, len(scatter)), scatter...)
		}
	}
	return b
}

// An unpacker reads zeros past the end of its numbers, and past a faulty one.
// What they amount to is judged elsewhere.
type unpacker []byte

func (u *unpacker) next() int {
	n, width := binary.Varint(*u)
	if width <= 0 {
		width = len(*u)
	}
	*u = (*u)[width:]
	return int(n)
}

// unpackList reads a length and then so many items, each of at least some bytes.
// It takes their memory from a stock, which it refills.
func unpackList[T any](u *unpacker, stock *[]T, bytes int, item func() T) []T {
	n := u.next()
	most := len(*u) / bytes
	n = min(n, most)
	if n <= 0 {
		return nil
	}
	if n > len(*stock) {
		*stock = make([]T, max(n, min(most, 1<<14)))
	}
	list := (*stock)[:n:n]
	*stock = (*stock)[n:]
	for i := range list {
		list[i] = item()
	}
	return list
}

func unpackSets(u unpacker) []ringmodel.Set {
	var (
		elements []int
		routes   []ringmodel.Route
	)
	route := func() ringmodel.Route { return ringmodel.Route{Start: u.next(), Length: u.next()} }
	return unpackList(&u, new([]ringmodel.Set), 5, func() ringmodel.Set {
		return ringmodel.Set{
			Count: u.next(), Size: u.next(), Parts: u.next(),
			Elements: unpackList(&u, &elements, 1, u.next), Routes: unpackList(&u, &routes, 2, route),
		}
	})
}

func unpackGroups(u unpacker) []ringmodel.Group {
	var (
		members []ringmodel.Member
		slots   []int
	)
	member := func() ringmodel.Member {
		return ringmodel.Member{
			Set: u.next(), Count: u.next(), Slot: u.next(), Route: u.next(),
			Leg: ringmodel.Leg{End: u.next(), Hub: u.next()}, Pair: u.next(),
			Scatter: ringmodel.SlotsOf(unpackList(&u, &slots, 1, u.next)...),
		}
	}
	return unpackList(&u, new([]ringmodel.Group), 1, func() ringmodel.Group { return unpackList(&u, &members, 8, member) })
}
