package ringmodel

import (
	"cmp"
	"slices"
)

// A run is adjacent slots that one member takes on the spans of a route.
type run struct {
	set         int
	first, last int // slots
	partSize    int
	route       Route
}

// A slotChecker checks that the members of one group after another lie within
// its slots, aligned and alone. Without routes there is a single span.
type slotChecker struct {
	in     *Instance
	faults *faultList
	spans  int
	busy   []uint64 // a bit for each span
	runs   []run    // of the group at hand, by first slot
	ending []run    // the same, by last slot
}

func (in *Instance) verifySlots(groups []Group, f *faultList) {
	c := slotChecker{in: in, faults: f, spans: 1}
	if in.Routed() {
		c.spans = in.Universe
	}
	c.busy = make([]uint64, ceilDiv(c.spans, 64))
	for k, group := range groups {
		c.runs = c.runs[:0]
		for _, m := range group {
			c.addRuns(k, m)
		}
		slices.SortStableFunc(c.runs, func(a, b run) int { return cmp.Compare(a.first, b.first) })
		c.checkClashes(k)
		if in.Block > 0 {
			c.checkBlocks(k)
		}
	}
}

// addRuns adds those runs of a member of group k that lie within its slots.
func (c *slotChecker) addRuns(k int, m Member) {
	set := c.in.SetOf(m)
	r := run{set: m.Set, partSize: set.PartSize(), route: Route{Length: 1}}
	if c.in.Routed() {
		r.route = set.Routes[m.Route]
	}
	add := func(first, width int) {
		if first < 1 || first > c.in.G-width+1 {
			c.faults.addf("group %d: set %d takes %d slots from slot %d, but the slots are 1 to %d", k, m.Set, width, first, c.in.G)
			return
		}
		if (first-1)%r.partSize != 0 {
			c.faults.addf("group %d: set %d at slot %d is not aligned to its size of %d", k, m.Set, first, r.partSize)
		}
		r.first, r.last = first, first+width-1
		c.runs = append(c.runs, r)
	}
	if m.Scatter.IsZero() {
		add(m.Slot, m.Count*set.Size)
	}
	for _, first := range m.Scatter.All() {
		add(first, r.partSize)
	}
}

// checkClashes sweeps from the first slot up, keeping the spans that are busy.
// It reports one clash at most, since the sweep cannot be trusted after that.
func (c *slotChecker) checkClashes(k int) {
	c.ending = append(c.ending[:0], c.runs...)
	slices.SortFunc(c.ending, func(a, b run) int { return cmp.Compare(a.last, b.last) })
	clear(c.busy)
	ending := c.ending
	for _, r := range c.runs {
		for ; ending[0].last < r.first; ending = ending[1:] {
			c.toggle(ending[0].route)
		}
		if c.toggle(r.route) {
			c.faults.addf("group %d: slot %d is used twice on span %d, once by set %d", k, r.first, c.firstFree(r.route), r.set)
			return
		}
	}
}

// toggle turns over the bits of a route's spans, and reports whether any was set.
func (c *slotChecker) toggle(route Route) bool {
	var were uint64
	for span, left := route.Start, route.Length; left > 0; {
		n := min(left, 64-span%64, c.spans-span)
		mask := (^uint64(0) >> (64 - n)) << (span % 64)
		were |= c.busy[span/64] & mask
		c.busy[span/64] ^= mask
		span, left = span+n, left-n
		if span == c.spans {
			span = 0
		}
	}
	return were != 0
}

// firstFree returns the first span of a route whose bit is clear. There must be one.
func (c *slotChecker) firstFree(route Route) int {
	span := route.Start
	for c.busy[span/64]>>(span%64)&1 != 0 {
		span = (span + 1) % c.spans
	}
	return span
}

// checkBlocks compares each run of small parts with the one before it on each span.
func (c *slotChecker) checkBlocks(k int) {
	block := c.in.Block
	previous := make([]*run, c.spans)
	for i := range c.runs {
		r := &c.runs[i]
		if r.partSize >= block {
			continue
		}
		for step := range r.route.Length {
			span := (r.route.Start + step) % c.spans
			if p := previous[span]; p != nil && p.partSize != r.partSize && (p.last-1)/block == (r.first-1)/block {
				c.faults.addf("group %d: set %d at slot %d shares a block with set %d, whose parts have another size", k, r.set, r.first, p.set)
				break
			}
			previous[span] = r
		}
	}
}
