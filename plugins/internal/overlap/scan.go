package overlap

import (
	"math/bits"
	"slices"
)

// A scanner prices one item after another against all the rest. Each thread
// has its own.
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

// consider offers the item at another position, which fits and shares weight
// elements, if that beats the duals.
func (s *scanner) consider(other, weight int) {
	gain := 2*weight - s.cover(s.order[s.at], s.order[other])
	if gain <= 0 || other == s.at {
		return
	}
	ahead := other - s.at
	if ahead < 0 {
		ahead += len(s.order)
	}
	s.best.add(offer{int32(other), int32(weight), int64(gain)<<32 | int64(len(s.order)-ahead)})
}

func (s *scanner) scanLists(elements []int32) {
	if s.shared == nil {
		s.shared, s.met = make([]int32, len(s.order)), make([]int32, len(s.order)+1)
	}
	shared, met, n := s.shared, s.met, 0
	for _, e := range elements {
		for _, other := range s.holders[e] {
			met[n] = other
			if shared[other] == 0 {
				n++
			}
			shared[other]++
		}
	}
	room, dual := s.capacity-s.loadAt[s.at], s.dualAt[s.at]
	for _, other := range met[:n] {
		weight := int(shared[other])
		shared[other] = 0
		if 2*weight-dual-s.dualAt[other] >= max(1, s.best.bar()) && s.loadAt[other] <= room {
			s.consider(int(other), weight)
		}
	}
}

// scanBitsets sums twice the weight and the discount for 64 items at a time,
// and looks singly only at those whose sum could make the shortlist.
func (s *scanner) scanBitsets(elements []int32) {
	s.sums = sliced{s.discount.depth, append(s.sums.bits[:0], s.discount.bits...)}
	common, _ := slices.BinarySearch(elements, int32(s.common))
	for _, e := range elements[common:] {
		for _, other := range s.holders[e] {
			s.sums.word(int(other/64)).carry(1, 1<<(other%64))
		}
	}
	s.picks = append(s.picks[:0], elements[:common]...)
	for len(s.picks)%4 != 0 {
		s.picks = append(s.picks, int32(s.common))
	}

	// Going round once from the item itself meets tied offers best first.
	home, behind := s.at/64, uint64(1)<<(s.at%64)-1
	for i := range s.words {
		w, mask := home+i, ^uint64(0)
		if i == 0 {
			mask = ^behind
		} else if w >= s.words {
			w -= s.words
		}
		s.sums.word(w).addTwice(s.column(w), s.picks)
		s.sift(w, mask)
	}
	s.sift(home, behind)
}

// sift considers those items of one word, within the mask, that could make the
// shortlist.
func (s *scanner) sift(w int, mask uint64) {
	sums, limit := s.sums.word(w), s.topDual+s.dualAt[s.at]
	if mask &= sums.above(limit + s.best.bar()); mask == 0 {
		return
	}
	if room := s.capacity - s.loadAt[s.at]; room < s.topLoad {
		mask &^= s.load.word(w).above(room)
	}
	// Blossoms are nested stretches of the order, so one end of the word has
	// the fewest in common with the item.
	limit += min(s.blossomDuals(64*w), s.blossomDuals(min(64*w+63, len(s.order)-1)))
	for {
		if mask &= sums.above(limit + s.best.bar()); mask == 0 {
			return
		}
		i := bits.TrailingZeros64(mask)
		mask &= mask - 1
		other := 64*w + i
		s.consider(other, (sums.get(i)-s.topDual+s.dualAt[other])/2)
	}
}

// blossomDuals returns the duals of the blossoms that the item shares with the
// one at another position.
func (s *scanner) blossomDuals(other int) int {
	return s.cover(s.order[s.at], s.order[other]) - s.dualAt[s.at] - s.dualAt[other]
}
