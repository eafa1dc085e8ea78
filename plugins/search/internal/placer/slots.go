package placer

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// slotAttempts is how often a group's slots are tried before it is given up.
var slotAttempts = 12

// solution returns the ledger as groups, or nil if it finds no slots for one.
func (p *placer) solution() []ringmodel.Group {
	groups := make([]ringmodel.Group, 0, bits.OnesCount64(p.used))
	// The group that failed last is the likeliest to fail again.
	for rest := bits.RotateLeft64(p.used, -p.awkward); rest != 0; rest &= rest - 1 {
		k := (bits.TrailingZeros64(rest) + p.awkward) % Width
		var group ringmodel.Group
		if p.routed {
			group = p.assignSlots(k)
		} else {
			group = make(ringmodel.Group, len(p.members[k]))
			for i, arc := range p.members[k] {
				group[i] = ringmodel.Member{Set: int(arc / 2), Count: int(p.copies[arc][k])}
			}
			p.work += 50 + 10*len(group)
		}
		if group == nil {
			p.awkward = k
			return nil
		}
		groups = append(groups, group)
	}
	return groups
}

// assignSlots gives a slot to each copy in a group, or returns nil.
//
// That no span is overloaded is not quite enough: this is the colouring of
// circular arcs, which is NP-hard. But a group has few elements and many of its
// arcs are short, so a sweep from some element nearly always succeeds.
func (p *placer) assignSlots(group int) ringmodel.Group {
	arcs := slices.Clone(p.members[group])
	n := p.in.Universe
	for range slotAttempts {
		cut := p.rand.Bit(p.elementsOf[group])
		// turned numbers an arc's spans from the cut. Those that cross it come first.
		turned := func(arc int32) uint64 {
			spans := p.arcs[arc].spans
			return (spans>>cut | spans<<(n-cut)) & (1<<n - 1)
		}
		start := func(arc int32) int {
			spans := turned(arc)
			if spans&1 != 0 && spans>>(n-1) != 0 {
				return -1
			}
			return bits.TrailingZeros64(spans)
		}
		for i := range arcs {
			j := p.rand.IntN(i + 1)
			arcs[i], arcs[j] = arcs[j], arcs[i]
		}
		slices.SortStableFunc(arcs, func(a, b int32) int {
			return cmp.Or(cmp.Compare(p.arcs[b].size, p.arcs[a].size), cmp.Compare(start(a), start(b)))
		})

		frame, done := frame{lanes: []lane{{end: p.in.G}}}, 0
		for _, arc := range arcs {
			m := ringmodel.Member{Set: int(arc / 2), Count: int(p.copies[arc][group]), Route: int(arc % 2)}
			if !frame.add(m, int(p.arcs[arc].size), turned(arc)) {
				break
			}
			done++
		}
		p.work += 300 + len(arcs)*(100+5*len(frame.lanes))
		if done == len(arcs) {
			return frame.members
		}
	}
	return nil
}

// A lane is the slots from begin up to end, counting from 0, which are all
// taken on the same spans.
type lane struct {
	begin, end int
	taken      uint64
}

// A frame is the slots of one group, as they fill.
type frame struct {
	lanes   []lane
	members ringmodel.Group
}

// add puts a member's copies in the lanes that they fit most tightly, which are
// those taken again soonest after the spans end. It reports whether all fit.
func (f *frame) add(m ringmodel.Member, size int, spans uint64) bool {
	for left := m.Count; left > 0; left -= m.Count {
		best, tightest := -1, 0
		for i, l := range f.lanes {
			if l.taken&spans != 0 || alignUp(l.begin, size)+size > l.end {
				continue
			}
			slack := bits.TrailingZeros64(l.taken>>bits.Len64(spans))*Width - bits.OnesCount64(l.taken)
			if best < 0 || slack < tightest {
				best, tightest = i, slack
			}
		}
		if best < 0 {
			return false
		}
		l := f.lanes[best]
		begin := alignUp(l.begin, size)
		m.Slot, m.Count = begin+1, min(left, (l.end-begin)/size)
		end := begin + m.Count*size
		f.lanes[best] = lane{begin, end, l.taken | spans}
		for _, rest := range [...]lane{{l.begin, begin, l.taken}, {end, l.end, l.taken}} {
			if rest.begin < rest.end {
				f.lanes = append(f.lanes, rest)
			}
		}
		f.members = append(f.members, m)
	}
	return true
}

func alignUp(slot, size int) int { return (slot + size - 1) / size * size }
