package ringmodel

import "github.com/ringgroom/ringgroom/ringmodel/internal/spans"

// A slotChecker checks that the members of one group after another lie within
// its slots, aligned and alone. Without routes there is a single span.
type slotChecker struct {
	in     *Instance
	faults *faultList
	spans  int
	runs   []spans.Run // of the group at hand, each owned by a set
}

func (in *Instance) verifySlots(groups []Group, f *faultList) {
	c := slotChecker{in: in, faults: f, spans: 1}
	if in.Routed() {
		c.spans = in.Universe
	}
	sweeper := spans.NewSweeper(c.spans)
	for k, group := range groups {
		c.runs = c.runs[:0]
		for _, m := range group {
			c.addRuns(k, m)
		}
		if r, span := sweeper.Clash(c.runs); r != nil {
			f.addf("group %d: slot %d is used twice on span %d, once by set %d", k, r.First, span, r.Owner)
		}
		if in.Block > 0 {
			c.checkBlocks(k)
		}
	}
}

// addRuns adds those runs of a member of group k that lie within its slots.
func (c *slotChecker) addRuns(k int, m Member) {
	set := c.in.SetOf(m)
	partSize, route := set.PartSize(), Route{Length: 1}
	if c.in.Routed() {
		route = set.Routes[m.Route]
	}
	add := func(first, width int) {
		if first < 1 || first > c.in.G-width+1 {
			c.faults.addf("group %d: set %d takes %d slots from slot %d, but the slots are 1 to %d", k, m.Set, width, first, c.in.G)
			return
		}
		if (first-1)%partSize != 0 {
			c.faults.addf("group %d: set %d at slot %d is not aligned to its size of %d", k, m.Set, first, partSize)
		}
		c.runs = append(c.runs, spans.Run{First: first, Last: first + width - 1, Start: route.Start, Length: route.Length, Owner: m.Set})
	}
	if m.Scatter.IsZero() {
		add(m.Slot, m.Count*set.Size)
	}
	for _, first := range m.Scatter.All() {
		add(first, partSize)
	}
}

// checkBlocks compares each run of small parts with the one before it on each
// span. The runs must be in the order of their slots.
func (c *slotChecker) checkBlocks(k int) {
	block := c.in.Block
	partSize := func(r *spans.Run) int { return c.in.Sets[r.Owner].PartSize() }
	previous := make([]*spans.Run, c.spans)
	for i := range c.runs {
		r := &c.runs[i]
		if partSize(r) >= block {
			continue
		}
		for step := range r.Length {
			span := (r.Start + step) % c.spans
			if p := previous[span]; p != nil && (p.Last-1)/block == (r.First-1)/block && partSize(p) != partSize(r) {
				c.faults.addf("group %d: set %d at slot %d shares a block with set %d, whose parts have another size", k, r.Owner, r.First, p.Owner)
				break
			}
			previous[span] = r
		}
	}
}
