package overlap

import (
	"math/bits"
	"slices"
)

// A scanner prices one item after another against those at later positions.
// Each thread has its own.
type scanner struct {
	*index
	at      int // the position being priced
	best    *shortlist
	least   int // the blossom duals that it shares with all later items
	ceiling int // the most that any offer to it could gain

	shared []int32 // by position, zero between scans
	met    []int32
	sums   sliced
	picks  []int32
}

// scan fills best with the offers to the item at the given position. Lists and
// bitsets give the same offers, so it takes whichever is quicker.
func (s *scanner) scan(at int, best *shortlist) {
	s.begin(at, best)
	if s.ceiling <= 0 {
		return
	}
	elements, listed := s.elements[s.order[at]], 0
	for _, e := range elements {
		listed += len(s.holders[e])
	}
	if listed <= bitsetEffort(s.words, len(elements)) {
		s.scanLists(elements)
	} else {
		s.scanBitsets(elements)
	}
}

func (s *scanner) begin(at int, best *shortlist) {
	s.at, s.best, best.n = at, best, 0
	s.least = s.blossomDuals(len(s.order) - 1)
	s.ceiling = 2*len(s.elements[s.order[at]]) - s.dualAt[at] - s.lowDual - s.least
}

// later returns the holders of an element that stand after the item.
func (s *scanner) later(e int32) []int32 {
	i, _ := slices.BinarySearch(s.holders[e], int32(s.at+1))
	return s.holders[e][i:]
}

// blossomDuals returns the duals of the blossoms that the item shares with the
// one at a later position. Blossoms are nested stretches of the order, so that
// never rises with the position.
func (s *scanner) blossomDuals(other int) int {
	return s.cover(s.order[s.at], s.order[other]) - s.dualAt[s.at] - s.dualAt[other]
}

func (s *scanner) scanLists(elements []int32) {
	if s.shared == nil {
		s.shared, s.met = make([]int32, len(s.order)), make([]int32, len(s.order))
	}
	shared, met, n := s.shared, s.met, 0
	for _, e := range elements {
		for _, other := range s.later(e) {
			met[n] = other
			if shared[other] == 0 {
				n++
			}
			shared[other]++
		}
	}
	room, dual := s.capacity-s.loadAt[s.at], s.dualAt[s.at]+s.least
	for _, other := range met[:n] {
		weight := shared[other]
		shared[other] = 0
		o := offer{other, weight, 2*weight - int32(dual+s.dualAt[other])}
		if s.best.wants(o) && s.loadAt[other] <= room {
			o.gain -= int32(s.blossomDuals(int(other)) - s.least)
			s.best.add(o)
		}
	}
}

// scanBitsets sums twice the weight and the discount for 64 items at a time,
// and looks singly only at those whose sum could make the shortlist.
func (s *scanner) scanBitsets(elements []int32) {
	home := s.at / 64
	s.sums.copyFrom(s.discount, home)
	common, _ := slices.BinarySearch(elements, int32(s.common))
	for _, e := range elements[common:] {
		for _, other := range s.later(e) {
			s.sums.word(int(other/64)).carry(1, 1<<(other%64))
		}
	}
	s.picks = append(s.picks[:0], elements[:common]...)
	for len(s.picks)%4 != 0 {
		s.picks = append(s.picks, int32(s.common))
	}

	even := s.topDual + s.dualAt[s.at] // the sum that gains nothing
	mask := ^uint64(1) << (s.at % 64)
	for w := home; w < s.words && s.best.bar() < s.ceiling; w++ {
		sums := s.sums.word(w)
		sums.addTwice(s.column(w), s.picks)
		mask &= sums.above(even + s.least + s.best.bar())
		if mask != 0 {
			s.sift(w, mask, even)
		}
		mask = ^uint64(0)
	}
}

// sift offers those items of one word, within the mask, that fit and still gain
// enough once their blossoms are counted.
func (s *scanner) sift(w int, mask uint64, even int) {
	if room := s.capacity - s.loadAt[s.at]; room < s.topLoad {
		mask &^= s.load.word(w).above(room)
	}
	sums, least := s.sums.word(w), s.blossomDuals(min(64*w+63, len(s.order)-1))
	for {
		mask &= sums.above(even + least + s.best.bar())
		if mask == 0 {
			return
		}
		i := bits.TrailingZeros64(mask)
		mask &= mask - 1
		other, sum := 64*w+i, sums.get(i)
		weight := (sum - s.topDual + s.dualAt[other]) / 2
		s.best.add(offer{int32(other), int32(weight), int32(sum - even - s.blossomDuals(other))})
	}
}
