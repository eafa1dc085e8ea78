package placer

import (
	"cmp"
	"math/bits"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// A spot is an element in a group.
type spot struct{ element, group int }

// A layout says which elements each group has.
type layout struct {
	groupsOf, elementsOf [Width]uint64
	estimate
	// cuts are sets of groups; see estimate.deficit. The first is empty.
	cuts [3]uint64

	maxElements int
	partners    [Width]uint64       // the elements that share a set with each
	demand      [Width][Width]int   // the slots of the copies of each pair
	penalty     [Width][Width]int32 // the energy of no group having a pair
}

// An estimate is what is known of a layout without assigning any copy.
type estimate struct {
	cost      int
	penalties int // the penalties of the pairs that no group has
	// deficit is, for each cut, the slots of the pairs that no group outside
	// it has, less the slots in it. At least so many must be unassigned, which
	// is Hall's condition, and enough to reject most moves.
	deficit [3]int
}

// init makes the layout empty, so that every deficit is all the slots.
func (l *layout) init(in *ringmodel.Instance, slots int) {
	l.maxElements = cmp.Or(in.MaxElements, Width)
	for _, s := range in.Sets {
		a, b := s.Elements[0], s.Elements[1]
		l.demand[a][b] += s.Count * s.Size
		l.demand[b][a] = l.demand[a][b]
		l.partners[a] |= 1 << b
		l.partners[b] |= 1 << a
	}
	l.deficit = [3]int{slots, slots, slots}
}

// toggle adds an element to a group, or removes it if it is there, and keeps
// the estimate. It returns the number of pairs that it looked at.
func (l *layout) toggle(s spot) int {
	e, group := s.element%Width, uint64(1)<<(s.group%Width)
	pairs := l.elementsOf[s.group%Width] & l.partners[e]
	others, demand, penalty := l.groupsOf[e]&^group, &l.demand[e], &l.penalty[e]
	var alone, inFirst, inSecond, penalties int // of the pairs that depend on this group
	for rest := pairs; rest != 0; rest &= rest - 1 {
		f := bits.TrailingZeros64(rest) % Width
		elsewhere, slots := others&l.groupsOf[f], demand[f]
		alone += slots & ifZero(elsewhere)
		penalties += int(penalty[f]) & ifZero(elsewhere)
		inFirst += slots & ifZero(elsewhere&^l.cuts[1])
		inSecond += slots & ifZero(elsewhere&^l.cuts[2])
	}
	sign := 1
	if l.groupsOf[e]&group != 0 {
		sign = -1
	}
	l.cost += sign
	l.penalties -= sign * penalties
	l.deficit[0] -= sign * alone
	l.deficit[1] -= sign * inFirst & ifZero(l.cuts[1]&group)
	l.deficit[2] -= sign * inSecond & ifZero(l.cuts[2]&group)
	l.flip(s)
	return bits.OnesCount64(pairs)
}

// flip is toggle without the estimate.
func (l *layout) flip(s spot) {
	l.groupsOf[s.element%Width] ^= 1 << (s.group % Width)
	l.elementsOf[s.group%Width] ^= 1 << (s.element % Width)
}

// ifZero returns all ones if x is 0 and otherwise 0, with no branch to mispredict.
func ifZero(x uint64) int { return int(int64((x-1)&^x) >> 63) }
