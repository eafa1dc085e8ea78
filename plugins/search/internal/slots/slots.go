// Package slots gives slots to the routed copies of one group.
//
// That no span is overloaded is not quite enough for them to fit: this is the
// colouring of circular arcs, which is NP-hard. But a group has few elements
// and many of its arcs are short, so a best-fit sweep from some element nearly always
// succeeds, and a short local search mends most of the rest.
package slots

import (
	"math/bits"
	"slices"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/ringmodel"
)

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

// No record says how these constants were chosen.
const (
	// sweeps is the most sweeps before the last one is repaired.
	sweeps = 3
	// patience is the number of steps of repair for each arc.
	patience = 8
	// A later sweep's choice of a cut has noise of about one part in cutNoise of g.
	cutNoise = 4
	// In the repair an arc weighs firstWeight for each slot. Each time that it pushes
	// others out it gains weightRaise, and one part in weightGrowth, up to maxWeight.
	firstWeight, weightRaise, weightGrowth, maxWeight = 16, 32, 4, 1 << 24
	// Chance adds to the weight of a place up to an eighth, in weightNoise steps.
	weightNoise = 8
)

// Assign returns as many of the arcs' copies as it can fit in g slots on a ring
// of n spans, with the number that it left out and the work that it did. It
// reorders the arcs.
func Assign(arcs []Arc, n, g int, rand *anneal.Rand) (group ringmodel.Group, left, work int) {
	return assign(arcs, n, g, sweeps, patience*len(arcs), rand)
}

// Sweep is Assign with one sweep and no repair: much quicker, for a caller that
// can do with a few copies left out.
func Sweep(arcs []Arc, n, g int, rand *anneal.Rand) (group ringmodel.Group, left, work int) {
	return assign(arcs, n, g, 1, 0, rand)
}

func assign(arcs []Arc, n, g, sweeps, steps int, rand *anneal.Rand) (group ringmodel.Group, left, work int) {
	c := colouring{arcs: arcs, g: g, missing: make([]int, len(arcs)), runs: make([]run, 0, 2*len(arcs))}
	for i := 0; i == 0 || i < sweeps && slices.Max(c.missing) > 0; i++ {
		c.sweep(n, i, rand)
	}
	runs := c.repair(steps, rand)
	group = make(ringmodel.Group, len(runs))
	for i, r := range runs {
		group[i] = arcs[r.arc].Member
		group[i].Slot, group[i].Count = r.begin+1, (r.end-r.begin)/arcs[r.arc].Size
		left -= group[i].Count
	}
	for _, a := range arcs {
		left += a.Count
	}
	return group, left, c.work
}

// A run is copies of an arc side by side, from slot begin up to end, counting from 0.
type run struct {
	begin, end int
	spans      uint64
	arc        int
}

// A colouring is the slots of one group, as they fill.
type colouring struct {
	arcs    []Arc
	g       int
	runs    []run
	missing []int // by arc: the copies that have no slot
	work    int
}

// sweep cuts the ring where the fewest slots pass through, or on a later attempt
// about the fewest. It takes the larger sizes first, and of each the arcs that cross
// the cut and then the others as they start. If none crosses and all have one size,
// every copy fits.
func (c *colouring) sweep(n, attempt int, rand *anneal.Rand) {
	var through [64]int
	for _, a := range c.arcs {
		for rest := a.Spans & turn(a.Spans, n-1, n); rest != 0; rest &= rest - 1 {
			through[bits.TrailingZeros64(rest)%64] += a.Count * a.Size
		}
	}
	for i := range n * min(1, attempt) {
		through[i] += rand.IntN(c.g/cutNoise + 2)
	}
	c.runs = c.runs[:0]
	cut := slices.Index(through[:n], slices.Min(through[:n]))
	start := func(a Arc) int {
		spans := turn(a.Spans, cut, n)
		if spans&1 != 0 && spans>>(n-1) != 0 {
			return -1
		}
		return bits.TrailingZeros64(spans)
	}
	anneal.Shuffle(rand, c.arcs)
	slices.SortStableFunc(c.arcs, func(a, b Arc) int {
		if a.Size != b.Size {
			return b.Size - a.Size
		}
		return start(a) - start(b)
	})
	lanes := append(make([]lane, 0, 32), lane{end: c.g})
	for i, a := range c.arcs {
		lanes = c.fit(lanes, i, turn(a.Spans, cut, n))
	}
	c.work += 300 + len(c.arcs)*(150+5*len(lanes))
}

// A lane is the slots from begin up to end, counting from 0, which are all
// taken on the same spans. Lanes keep the time independent of g.
type lane struct {
	begin, end int
	taken      uint64
}

// fit puts an arc's copies in the lanes that they fit most tightly, which are
// those taken again soonest after its end. The spans count from the cut.
func (c *colouring) fit(lanes []lane, arc int, spans uint64) []lane {
	size, count := c.arcs[arc].Size, c.arcs[arc].Count
	for count > 0 {
		best, tightest := -1, 0
		for i, l := range lanes {
			if l.taken&spans != 0 || size > 1 && alignUp(l.begin, size)+size > l.end {
				continue
			}
			slack := 64*bits.TrailingZeros64(l.taken>>bits.Len64(spans)) - bits.OnesCount64(l.taken)
			if best < 0 || slack < tightest {
				best, tightest = i, slack
			}
		}
		if best < 0 {
			break
		}
		l := lanes[best]
		begin := alignUp(l.begin, size)
		copies := min(count, (l.end-begin)/size)
		end := begin + copies*size
		lanes[best] = lane{begin, end, l.taken | spans}
		for _, rest := range [...]lane{{l.begin, begin, l.taken}, {end, l.end, l.taken}} {
			if rest.begin < rest.end {
				lanes = append(lanes, rest)
			}
		}
		c.runs = append(c.runs, run{begin, end, c.arcs[arc].Spans, arc})
		count -= copies
	}
	c.missing[arc] = count
	return lanes
}

func alignUp(slot, size int) int { return (slot + size - 1) / size * size }
