package overlap

import "math/bits"

// A sliced holds one number for each position, bit-sliced, so that a machine
// word adds or compares 64 of them at once.
type sliced struct {
	depth int // bits of a number
	bits  []uint64
}

// lanes are 64 numbers: bit i of lanes[k] is bit k of the i-th.
type lanes []uint64

// newSliced returns zeros that have room to grow to the given number.
func newSliced(words, most int) sliced {
	depth := max(4, bits.Len(uint(most))) // as addTwice needs
	return sliced{depth, make([]uint64, words*depth)}
}

func (s sliced) word(w int) lanes { return s.bits[w*s.depth:][:s.depth] }

// set stores a number in place of a zero.
func (s sliced) set(at, number int) {
	l := s.word(at / 64)
	for k := range l {
		l[k] |= uint64(number>>k&1) << (at % 64)
	}
}

func (l lanes) get(i int) int {
	number := 0
	for k, plane := range l {
		number |= int(plane>>i&1) << k
	}
	return number
}

// above returns the lanes whose number is greater than the limit, which must
// not be negative.
func (l lanes) above(limit int) uint64 {
	if limit>>len(l) != 0 {
		return 0
	}
	var greater uint64
	for _, plane := range l {
		// The carry of adding the limit's complement.
		flipped := uint64(limit&1) - 1
		greater = plane&greater | flipped&(plane|greater)
		limit >>= 1
	}
	return greater
}

// carry adds 2^k to the lanes of the mask.
func (l lanes) carry(k int, mask uint64) {
	for ; k < len(l); k++ {
		l[k], mask = l[k]^mask, l[k]&mask
	}
}

// addTwice adds 2 to the lanes of masks[e] for each of the given e, whose
// number must be a multiple of four. Carry-save adders take eight masks for one
// ripple through the upper bits.
func (l lanes) addTwice(masks []uint64, picks []int32) {
	twos, fours, eights := l[1], l[2], l[3]
	for len(picks) >= 4 {
		var a, b, first, second, sixteens uint64
		twos, a = fullAdd(twos, masks[picks[0]], masks[picks[1]])
		twos, b = fullAdd(twos, masks[picks[2]], masks[picks[3]])
		fours, first = fullAdd(fours, a, b)
		picks = picks[4:]
		if len(picks) >= 4 {
			twos, a = fullAdd(twos, masks[picks[0]], masks[picks[1]])
			twos, b = fullAdd(twos, masks[picks[2]], masks[picks[3]])
			fours, second = fullAdd(fours, a, b)
			picks = picks[4:]
		}
		eights, sixteens = fullAdd(eights, first, second)
		l.carry(4, sixteens)
	}
	l[1], l[2], l[3] = twos, fours, eights
}

func fullAdd(a, b, c uint64) (sum, carry uint64) {
	half := a ^ b
	return half ^ c, a&b | half&c
}

// copyFrom makes s equal to other from the given word on.
func (s *sliced) copyFrom(other sliced, word int) {
	if len(s.bits) != len(other.bits) {
		s.depth, s.bits = other.depth, make([]uint64, len(other.bits))
	}
	copy(s.bits[word*s.depth:], other.bits[word*s.depth:])
}
