package placer

import "math/bits"

// This file is the Edmonds-Karp maximum flow from sets to groups, resumed from
// the flow before the move, with the residual graph held in bit masks.

// maximize assigns as many copies as the layout allows, by shortest augmenting
// paths. The paths run over groups: from one to another if some copy in the
// first may go to the second.
func (p *placer) maximize() {
	for i := len(p.pending) - 1; i >= 0; i-- {
		arc := p.pending[i]
		for open := p.eligible(arc) & p.open; open != 0 && p.arcs[arc].unassigned > 0; open &= open - 1 {
			group := bits.TrailingZeros64(open)
			p.move(arc, group, min(p.arcs[arc].unassigned, p.room[group][0]))
		}
	}
	var tree flowTree
	for p.reach(&tree); tree.seen&p.open != 0; p.reach(&tree) {
		end := bits.TrailingZeros64(tree.seen & p.open)
		copies, group := p.room[end][0], end
		for ; tree.from[group] >= 0; group = int(tree.from[group]) {
			copies = min(copies, p.copies[tree.by[group]][tree.from[group]])
		}
		copies = min(copies, p.arcs[tree.by[group]].unassigned)
		for group = end; tree.from[group] >= 0; group = int(tree.from[group]) {
			p.move(tree.by[group], int(tree.from[group]), -copies)
			p.move(tree.by[group], group, copies)
		}
		p.move(tree.by[group], group, copies)
	}
	p.reached = tree.seen
}

// A flowTree is a breadth-first search from the unassigned copies.
type flowTree struct {
	seen  uint64
	by    [Width]int32 // the arc that enters each group seen
	from  [Width]int8  // the group that it leaves, or -1 if it is unassigned
	queue [Width]int8
}

// reach grows the tree until it meets a group with room or can grow no more.
func (p *placer) reach(t *flowTree) {
	var seen uint64
	arcs, from, queued := p.pending, int8(-1), 0
	for next := 0; ; next++ {
		for _, arc := range arcs {
			for fresh := p.eligible(arc) &^ seen; fresh != 0; fresh &= fresh - 1 {
				group := bits.TrailingZeros64(fresh) % Width
				t.by[group], t.from[group], t.queue[queued%Width] = arc, from, int8(group)
				seen |= 1 << group
				queued++
			}
		}
		p.work += 12 + 3*len(arcs)
		if next == queued || seen&p.open != 0 {
			t.seen = seen
			return
		}
		from = t.queue[next%Width]
		arcs = p.members[from]
	}
}

// findCuts stores the two extreme minimum cuts of the flow: the groups that
// unassigned copies can reach, and those from which no copy can reach any room.
// The first foresees what an added element gains, the second what a removed one loses.
func (p *placer) findCuts() {
	draining := p.open
	for before := uint64(0); draining != before; {
		before = draining
		for rest := p.used &^ draining &^ p.reached; rest != 0; rest &= rest - 1 {
			for _, arc := range p.members[bits.TrailingZeros64(rest)] {
				p.work += 3
				if p.eligible(arc)&draining != 0 {
					draining |= rest & -rest
					break
				}
			}
		}
	}
	p.cuts[1], p.cuts[2] = p.reached, ^draining
	p.deficit[1], p.deficit[2] = p.unassigned, p.unassigned
}
