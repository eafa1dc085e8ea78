package frame

import "math/bits"

// A bitset has a bit for each slot. The operands of its methods are no shorter.
type bitset []uint64

// fill sets the given number of bits from first on.
func (b bitset) fill(first, width int) {
	for width > 0 {
		n := min(width, 64-first%64)
		b[first/64] |= ^uint64(0) >> (64 - n) << (first % 64)
		first, width = first+n, width-n
	}
}

func (b bitset) count() int {
	n := 0
	for _, word := range b {
		n += bits.OnesCount64(word)
	}
	return n
}

func (b bitset) and(other bitset) {
	for i := range b {
		b[i] &= other[i]
	}
}

func (b bitset) andNot(other bitset) {
	for i := range b {
		b[i] &^= other[i]
	}
}

func (b bitset) or(other bitset) {
	for i := range b {
		b[i] |= other[i]
	}
}

// erode keeps each bit that begins a run of the given width.
func (b bitset) erode(width int) {
	for done := 1; done < width; {
		step := min(done, width-done)
		for i := range b {
			b[i] &= b.from(i, step)
		}
		done += step
	}
}

// gather sets each bit that begins a run of the given width with any bit set.
func (b bitset) gather(width int) {
	for done := 1; done < width; {
		step := min(done, width-done)
		for i := range b {
			b[i] |= b.from(i, step)
		}
		done += step
	}
}

// dilate makes each bit the beginning of a run of the given width.
func (b bitset) dilate(width int) {
	for done := 1; done < width; {
		step := min(done, width-done)
		for i := len(b) - 1; i >= 0; i-- {
			b[i] |= b.from(i, -step)
		}
		done += step
	}
}

// from returns the 64 bits that begin some way on from word i, or back from it.
func (b bitset) from(i, offset int) uint64 {
	i, shift := i+offset>>6, uint(offset&63)
	return b.word(i)>>shift | b.word(i+1)<<(64-shift)
}

// word returns 0 beyond either end.
func (b bitset) word(i int) uint64 {
	if uint(i) >= uint(len(b)) {
		return 0
	}
	return b[i]
}
