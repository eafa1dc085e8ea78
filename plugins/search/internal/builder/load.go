package builder

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/ringgroom/ringgroom/plugins/search/internal/slots"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// An arc is a set on one route of the ring that a group's elements alone form.
// Without routes that ring has one span.
type arc = slots.Arc

// carried returns the slots of some sets that a group of the elements would take.
func (b *builder) carried(elements, sets []int) int {
	total := 0
	for _, set := range sets {
		total += b.left[set] * b.in.Sets[set].Size
	}
	b.work += 10 + 3*len(sets)
	switch {
	case total <= b.in.G || b.plain:
		return min(total, b.in.G)
	case b.hurried && b.in.Routed() && total <= 2*b.in.G:
		return total // a guess, as half may go each way
	}
	return b.load(elements, sets)
}

// load fills b.arcs with the copies of some sets that a group of the elements
// would take, and returns their slots. Short arcs go first, as they leave most room.
func (b *builder) load(elements, sets []int) int {
	n := len(elements)
	for _, e := range elements {
		for _, f := range elements {
			if f <= e {
				b.place[e]++
			}
		}
	}
	b.arcs = b.arcs[:0]
	for _, set := range sets {
		s := &b.in.Sets[set]
		a := arc{Member: ringmodel.Member{Set: set}, Size: s.Size, Spans: 1}
		if len(s.Routes) == 0 {
			b.arcs = append(b.arcs, a)
		}
		for i, r := range s.Routes {
			from, length := 0, n
			if r != b.in.WholeRing() {
				from = b.place[r.Start] - 1
				length = (b.place[b.other(set, r.Start)] - 1 - from + n) % n
			}
			a.Route, a.Spans = i, slots.Spans(ringmodel.Route{Start: from, Length: length}, n)
			b.arcs = append(b.arcs, a)
		}
	}
	for _, e := range elements {
		b.place[e] = 0
	}
	// Among equals, finishing a set off leaves no scrap of it to find a group for.
	slices.SortFunc(b.arcs, func(x, y arc) int {
		if longer := bits.OnesCount64(x.Spans) - bits.OnesCount64(y.Spans); longer != 0 {
			return longer
		}
		return cmp.Or(y.Size-x.Size, b.left[x.Set]-b.left[y.Set], x.Set-y.Set, x.Route-y.Route)
	})

	var used [maxElements]int
	total := 0
	for i := range b.arcs {
		a, busiest := &b.arcs[i], 0
		for rest := a.Spans; rest != 0; rest &= rest - 1 {
			busiest = max(busiest, used[bits.TrailingZeros64(rest)%maxElements])
		}
		a.Count = min(b.left[a.Set], (b.in.G-busiest)/a.Size)
		for rest := a.Spans; rest != 0 && a.Count > 0; rest &= rest - 1 {
			used[bits.TrailingZeros64(rest)%maxElements] += a.Count * a.Size
		}
		b.left[a.Set] -= a.Count
		total += a.Count * a.Size
	}
	for _, a := range b.arcs {
		b.left[a.Set] += a.Count
	}
	b.work += 100 + len(b.arcs)*(80+3*n)
	return total
}

// fill returns a group of the elements, which has at least one copy.
func (b *builder) fill(elements []int) ringmodel.Group {
	var sets []int
	for i, e := range elements {
		sets = b.joining(sets, e, elements[:i])
	}
	b.load(elements, sets)
	arcs := slices.DeleteFunc(b.arcs, func(a arc) bool { return a.Count == 0 })
	if b.in.Routed() {
		group, _, work := slots.Sweep(arcs, len(elements), b.in.G, &b.rand)
		b.work += work
		return group
	}
	group := make(ringmodel.Group, len(arcs))
	for i, a := range arcs {
		group[i] = a.Member
	}
	return group
}
