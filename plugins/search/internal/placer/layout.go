package placer

import (
	"math/bits"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// An incidence is one element in one group, and costs 1.
type incidence struct{ element, group int }

// A bitset has a bit for each element.
type bitset [MaxElements / 64]uint64

// A pair is two elements that have sets between them.
type pair struct {
	ends     [2]uint16
	sets     []int32
	slots    int // of all its copies
	penalty  int // the energy of no group having it, beyond the price of its copies
	position int // the index in layout.uncovered, while no group has it
}

// A cell is what a move needs to know of two elements.
type cell struct {
	weight int   // the energy of no group having both
	slots  int32 // of the copies between them, at most 2³¹-1
	pair   int32 // an index into layout.pairs
}

// A layout says which elements each group has. A pair is covered if some group
// has both its elements.
//
// As in the Fiduccia-Mattheyses heuristic, a table of gains is kept up to date
// from move to move, so that most moves are rejected in constant time.
type layout struct {
	groupsOf   [MaxElements]uint64
	elementsOf [MaxGroups]bitset
	cost       int

	n, words  int // the elements, and the words of a bitset that they fill
	pairs     []pair
	cells     []cell   // by element and element
	partners  []bitset // by element: the elements that it has a pair with
	uncovered []int32  // the pairs that no group has

	// gains holds, by group and element, the weight of the element's pairs with
	// the group's elements that no other group covers. That is what adding the
	// element gains, or what removing it loses.
	gains []int
	// elementList and groupList repeat the masks as lists, to draw from.
	elementList [MaxGroups][]uint16
	groupList   [][]uint8
}

func (l *layout) init(in *ringmodel.Instance) {
	n := in.Universe
	l.n, l.words = n, (n+63)/64
	l.cells, l.gains = make([]cell, n*n), make([]int, in.MaxGroups*n)
	l.partners, l.groupList = make([]bitset, n), make([][]uint8, n)
	lists := make([]uint8, n*in.MaxGroups)
	for e := range n {
		l.groupList[e] = lists[e*in.MaxGroups:][:0:in.MaxGroups]
	}
	for i, s := range in.Sets {
		a, b := s.Elements[0], s.Elements[1]
		c := &l.cells[a*n+b]
		if c.slots == 0 {
			c.pair = int32(len(l.pairs))
			l.pairs = append(l.pairs, pair{ends: [2]uint16{uint16(a), uint16(b)}, position: len(l.pairs)})
			l.uncovered = append(l.uncovered, c.pair)
			l.partners[a][b/64] |= 1 << (b % 64)
			l.partners[b][a/64] |= 1 << (a % 64)
		}
		p := &l.pairs[c.pair]
		p.sets = append(p.sets, int32(i))
		p.slots += s.Count * s.Size
		c.slots = int32(min(p.slots, 1<<31-1))
		l.cells[b*n+a] = *c
	}
}

func (l *layout) has(s incidence) bool {
	return l.groupsOf[s.element&elementMask]>>(s.group&groupMask)&1 != 0
}

// covering returns the groups that have both of two elements.
func (l *layout) covering(ends [2]uint16) uint64 {
	return l.groupsOf[ends[0]&elementMask] & l.groupsOf[ends[1]&elementMask]
}

// flip adds an element to a group, or removes it, in the masks alone.
func (l *layout) flip(s incidence) {
	l.groupsOf[s.element&elementMask] ^= 1 << (s.group & groupMask)
	l.elementsOf[s.group&groupMask][s.element&elementMask/64] ^= 1 << (s.element & 63)
}

func (l *layout) gain(s incidence) int { return l.gains[s.group*l.n+s.element] }

// kept returns the weight of the pairs that an element has only in one group,
// and would have again in another.
func (l *layout) kept(element, from, to int) (weight int) {
	others, row := l.groupsOf[element&elementMask]&^(1<<(from&groupMask)), l.cells[element*l.n:]
	for w := range l.words {
		for rest := l.elementsOf[from&groupMask][w] & l.elementsOf[to&groupMask][w]; rest != 0; rest &= rest - 1 {
			f := w*64 + bits.TrailingZeros64(rest)
			weight += row[f].weight & ifZero(others&l.groupsOf[f&elementMask])
		}
	}
	return weight
}

// commit is flip with the cost, the lists and the gains. It returns its work.
func (l *layout) commit(s incidence) (work int) {
	e, bit, sign := s.element, uint64(1)<<s.group, 1
	if l.has(s) {
		sign = -1
	}
	others, row, gains := l.groupsOf[e]&^bit, l.cells[e*l.n:][:l.n], l.gains[s.group*l.n:][:l.n]
	for f := range row {
		gains[f] += sign * row[f].weight & ifZero(others&l.groupsOf[f&elementMask])
	}
	for _, f := range l.elementList[s.group] {
		c, elsewhere := row[f], others&l.groupsOf[f]
		if c.slots == 0 || elsewhere&(elsewhere-1) != 0 {
			continue
		}
		p := &l.pairs[c.pair]
		l.credit(p, elsewhere, ^bit, -sign*c.weight)
		work += 25
		switch {
		case elsewhere != 0:
		case sign < 0:
			p.position = len(l.uncovered)
			l.uncovered = append(l.uncovered, c.pair)
		default:
			last := l.uncovered[len(l.uncovered)-1]
			l.uncovered[p.position], l.pairs[last].position = last, p.position
			l.uncovered = l.uncovered[:len(l.uncovered)-1]
		}
	}
	l.elementList[s.group] = toggled(l.elementList[s.group], uint16(e))
	l.groupList[e] = toggled(l.groupList[e], uint8(s.group))
	l.cost += sign
	l.flip(s)
	return work + 40 + l.n
}

// credit adds to the gains that count a pair, among some groups. The pair's
// covering group, if any, must be the only one.
func (l *layout) credit(p *pair, covering, among uint64, weight int) {
	if covering != 0 {
		among = covering
	}
	for i, e := range p.ends {
		for rest := l.groupsOf[p.ends[1-i]&elementMask] & among; rest != 0; rest &= rest - 1 {
			l.gains[bits.TrailingZeros64(rest)*l.n+int(e)] += weight
		}
	}
}

// setWeight changes the energy of no group having a pair.
func (l *layout) setWeight(p *pair, weight int) {
	a, b := int(p.ends[0]), int(p.ends[1])
	change := weight - l.cells[a*l.n+b].weight
	if change == 0 {
		return
	}
	l.cells[a*l.n+b].weight, l.cells[b*l.n+a].weight = weight, weight
	if covering := l.covering(p.ends); covering&(covering-1) == 0 {
		l.credit(p, covering, everything, change)
	}
}

// toggled removes a value from an unordered list, or adds it if it is not there.
func toggled[T comparable](list []T, value T) []T {
	i := slices.Index(list, value)
	if i < 0 {
		return append(list, value)
	}
	list[i] = list[len(list)-1]
	return list[:len(list)-1]
}

// ifZero returns all ones if x is 0 and otherwise 0, with no branch to mispredict.
func ifZero(x uint64) int { return int(int64((x-1)&^x) >> 63) }
