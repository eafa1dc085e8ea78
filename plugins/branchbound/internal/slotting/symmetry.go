package slotting

import (
	"encoding/binary"
)

// period returns a number of slots that no part of the batches from the i-th on
// can straddle a multiple of, nor the block of such a part. It is at most the
// line's slots.
func (s *search) period(i int) int {
	period := 1
	for _, b := range s.order[i:] {
		step, size := period, max(s.batches[b].Size, s.Block)
		for period%size != 0 && period < s.Slots {
			period += step
		}
	}
	return min(period, s.Slots)
}

// signature describes an opening for the i-th batch by its offset in its period
// and by what that holds. Two periods that hold the same can trade all that is to
// come, so of two openings with one signature only the first need be tried.
func (s *search) signature(i, first int) string {
	period := s.period(i)
	from := first - first%period
	to := min(from+period, s.Slots)
	var text []byte
	write := func(numbers ...int) {
		for _, n := range numbers {
			text = binary.AppendVarint(text, int64(n))
		}
	}
	write(first - from)

	for _, parts := range s.at[from:to] {
		var fixed uint64 // of large parts that cannot give way, only the spans matter
		for _, p := range parts {
			switch {
			case !p.present():
			case s.yields(p) && (p.tenant.scattered || p.first < from || p.first+p.size > to):
				write(outlyingTenant, p.tenant.run, p.tenant.index)
			case s.yields(p):
				write(enclosedTenant, p.tenant.run)
			case p.size < s.Block:
				write(smallPart, p.size, int(p.spans>>32), int(uint32(p.spans)))
			default:
				fixed |= p.spans
			}
		}
		write(endOfSlot, int(fixed>>32), int(uint32(fixed)))
	}
	s.spend(100 + 15*len(text))
	return string(text)
}

// The marks that begin the entries of a signature.
const (
	outlyingTenant = iota // it has slots outside the period, so it is like no other
	enclosedTenant
	smallPart
	endOfSlot
)
