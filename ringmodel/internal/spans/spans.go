// Package spans finds circuits that take one slot on one span.
package spans

import (
	"cmp"
	"slices"
)

// A Run is adjacent slots, taken on the consecutive spans of a route.
type Run struct {
	First, Last   int // slots
	Start, Length int // spans, wrapping round the ring
	Owner         int // for the caller
}

// A Sweeper checks the runs of one group or wavelength after another.
type Sweeper struct {
	spans  int
	busy   []uint64 // a bit for each span
	ending []Run
}

// NewSweeper returns one for a ring of so many spans.
func NewSweeper(spans int) *Sweeper {
	return &Sweeper{spans: spans, busy: make([]uint64, (spans+63)/64)}
}

// Clash sorts the runs by their first slots. It returns the first that takes a
// slot which an earlier one has, with a span on which it does, or else nil.
//
// It sweeps from the first slot up, and keeps the spans that are busy as bits, so
// that a long route costs little more than a short one.
func (s *Sweeper) Clash(runs []Run) (_ *Run, span int) {
	slices.SortStableFunc(runs, func(a, b Run) int { return cmp.Compare(a.First, b.First) })
	s.ending = append(s.ending[:0], runs...)
	slices.SortFunc(s.ending, func(a, b Run) int { return cmp.Compare(a.Last, b.Last) })
	clear(s.busy)
	ending := s.ending
	for i := range runs {
		r := &runs[i]
		for ; ending[0].Last < r.First; ending = ending[1:] {
			s.toggle(&ending[0])
		}
		if s.toggle(r) {
			span = r.Start
			for s.busy[span/64]>>(span%64)&1 != 0 { // it has been cleared where it was set
				span = (span + 1) % s.spans
			}
			return r, span
		}
	}
	return nil, 0
}

// toggle turns over the bits of a run's spans, and reports whether any was set.
func (s *Sweeper) toggle(r *Run) bool {
	var were uint64
	for span, left := uint(r.Start), uint(r.Length); left > 0; {
		n := min(left, 64-span%64, uint(s.spans)-span)
		mask := (^uint64(0) >> (64 - n)) << (span % 64)
		were |= s.busy[span/64] & mask
		s.busy[span/64] ^= mask
		span, left = span+n, left-n
		if span == uint(s.spans) {
			span = 0
		}
	}
	return were != 0
}
