package overlap

import (
	"math/bits"
	"slices"
)

// A scanner prices one item after another against those at later positions.
// Each thread has its own.
type scanner struct {
	*index
	at   int // the position being priced
	best *shortlist

	shared []int32 // by position, zero between scans
	met    []int32
	sums   sliced
	picks  []int32
}

// scan fills best with the offers to the item at the given position. Lists and
// bitsets give the same offers, so it takes whichever is quicker.
func (s *scanner) scan(at int, best *shortlist) {
	s.at, s.best, best.n = at, best, 0
	elements := s.elements[s.order[at]]
	listed := 0
	for _, e := range elements {
		listed += len(s.holders[e])
	}
	if listed <= bitsetEffort(s.words, len(elements)) {
		s.scanLists(elements)
	} else {
		s.scanBitsets(elements)
	}
}

// later returns the holders of an element that stand after the item.
func (s *scanner) later(e int32) []int32 {
	i, _ := slices.BinarySearch(s.holders[e], int32(s.at+1))
	return s.holders[e][i:]
}

// blossomDuals returns the duals of the blossoms that the item shares with the
// one at another position.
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
	// All later items share at least those blossoms that the last one does.
	least := s.blossomDuals(len(s.order) - 1)
	room, dual := s.capacity-s.loadAt[s.at], s.dualAt[s.at]+least
	for _, other := range met[:n] {
		weight := shared[other]
		shared[other] = 0
		o := offer{other, weight, 2*weight - int32(dual+s.dualAt[other])}
		if s.best.wants(o) && s.loadAt[other] <= room {
			o.gain -= int32(s.blossomDuals(int(other)) - least)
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
	least := s.blossomDuals(len(s.order) - 1)
	mask := ^uint64(1) << (s.at % 64)
	for w := home; w < s.words; w++ {
		sums := s.sums.word(w)
		sums.addTwice(s.column(w), s.picks)
		if mask &= sums.above(even + least + s.best.bar()); mask != 0 {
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
	// Blossoms are nested stretches of the order, so the word's last item has
	// the fewest in common with the item.
	sums, least := s.sums.word(w), s.blossomDuals(min(64*w+63, len(s.order)-1))
	for {
		if mask &= sums.above(even + least + s.best.bar()); mask == 0 {
			return
		}
		i := bits.TrailingZeros64(mask)
		mask &= mask - 1
		other, sum := 64*w+i, sums.get(i)
		weight := (sum - s.topDual + s.dualAt[other]) / 2
		s.best.add(offer{int32(other), int32(weight), int32(sum - even - s.blossomDuals(other))})
	}
}
