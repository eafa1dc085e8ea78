// Package slots gives slots to the routed copies of one group.
//
// That no span is overloaded is not quite enough for them to fit: this is the
// colouring of circular arcs, which is NP-hard. But a group has few elements
// and many of its arcs are short, so a best-fit sweep from some element nearly always
// succeeds.
package slots

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// attempts is the number of sweeps before some copies are given up.
const attempts = 12

// An Arc is a member that has no slot yet.
type Arc struct {
	ringmodel.Member
	Size  int
	Spans uint64 // of a ring of at most 64
}

// Spans returns the spans of a route on a ring of n, as a mask.
func Spans(route ringmodel.Route, n int) uint64 {
	return turn(1<<route.Length-1, n-route.Start, n)
}

// turn numbers some spans of a ring of n from the span first.
func turn(spans uint64, first, n int) uint64 {
	return (spans>>first | spans<<(n-first)) & (1<<n - 1)
}

// Assign returns as many of the arcs' copies as it can fit in g slots on a ring
// of n spans, with the number that it left out and the work that it did. It
// reorders the arcs.
func Assign(arcs []Arc, n, g int, rand *anneal.Rand) (group ringmodel.Group, left, work int) {
	var starts uint64
	for _, a := range arcs {
		starts |= a.Spans &^ turn(a.Spans, n-1, n)
	}
	for attempt := 0; attempt == 0 || attempt < attempts && left > 0; attempt++ {
		// The sweep takes the larger sizes first, and of each the arcs that
		// cross the cut and then the others as they start.
		cut := rand.Bit(starts)
		start := func(a Arc) int {
			spans := turn(a.Spans, cut, n)
			if spans&1 != 0 && spans>>(n-1) != 0 {
				return -1
			}
			return bits.TrailingZeros64(spans)
		}
		anneal.Shuffle(rand, arcs)
		slices.SortStableFunc(arcs, func(a, b Arc) int {
			return cmp.Or(cmp.Compare(b.Size, a.Size), cmp.Compare(start(a), start(b)))
		})

		f, missed := frame{lanes: []lane{{end: g}}}, 0
		for _, a := range arcs {
			a.Spans = turn(a.Spans, cut, n)
			missed += f.add(a)
		}
		work += 300 + len(arcs)*(150+5*len(f.lanes))
		if attempt == 0 || missed < left {
			group, left = f.members, missed
		}
	}
	return group, left, work
}

// A lane is the slots from begin up to end, counting from 0, which are all
// taken on the same spans. Lanes keep the time independent of g.
type lane struct {
	begin, end int
	taken      uint64
}

// A frame is the slots of one group, as they fill.
type frame struct {
	lanes   []lane
	members ringmodel.Group
}

// add puts an arc's copies in the lanes that they fit most tightly, which are
// those taken again soonest after its end. It returns the number that do not fit.
func (f *frame) add(a Arc) int {
	for a.Count > 0 {
		best, tightest := -1, 0
		for i, l := range f.lanes {
			if l.taken&a.Spans != 0 || alignUp(l.begin, a.Size)+a.Size > l.end {
				continue
			}
			slack := 64*bits.TrailingZeros64(l.taken>>bits.Len64(a.Spans)) - bits.OnesCount64(l.taken)
			if best < 0 || slack < tightest {
				best, tightest = i, slack
			}
		}
		if best < 0 {
			break
		}
		l, m := f.lanes[best], a.Member
		begin := alignUp(l.begin, a.Size)
		m.Slot, m.Count = begin+1, min(a.Count, (l.end-begin)/a.Size)
		end := begin + m.Count*a.Size
		f.lanes[best] = lane{begin, end, l.taken | a.Spans}
		for _, rest := range [...]lane{{l.begin, begin, l.taken}, {end, l.end, l.taken}} {
			if rest.begin < rest.end {
				f.lanes = append(f.lanes, rest)
			}
		}
		f.members = append(f.members, m)
		a.Count -= m.Count
	}
	return a.Count
}

func alignUp(slot, size int) int { return (slot + size - 1) / size * size }
