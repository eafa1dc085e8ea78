package slotting

import "encoding/binary"

// period returns the length of the stretches of slots that can trade parts of the
// batches from the i-th on. No such part straddles two stretches, nor does its block
// unless all are of one size.
func (s *search) period(i int) int {
	if size := s.batches[i].Size; size == s.batches[len(s.batches)-1].Size {
		return size
	}
	period := 1
	for _, batch := range s.batches[i:] {
		step, size := period, max(batch.Size, s.Block)
		for period%size != 0 && period < max(s.Slots, s.Block) {
			period += step
		}
	}
	return period
}

// The marks that begin the entries of a signature.
const (
	outlyingTenant = iota // it has slots outside the stretch, so it is like no other
	enclosedTenant
	smallPart
	endOfSlot
)

// signature describes an opening for the i-th batch by its offset in its stretch,
// and by what is in the way there. Two stretches that are alike can trade all that
// is to come, so of two openings with one signature only the first need be tried.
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
	// describe writes some parts, but for those of one size.
	describe := func(slots [][]*part, ignored int) {
		var fixed uint64 // of parts that cannot give way, often only the spans matter
		for _, parts := range slots {
			for _, p := range parts {
				switch {
				case !p.present() || p.size == ignored:
				case s.yields(p) && (p.tenant.scattered || p.size != period && period < s.Block || p.first < from || p.first+p.size > to):
					write(outlyingTenant, p.tenant.run, p.tenant.index)
				case s.yields(p):
					write(enclosedTenant, p.tenant.run)
				case p.size < s.Block && period >= s.Block:
					write(smallPart, p.size, int(p.spans>>32), int(uint32(p.spans)))
				default:
					fixed |= p.spans
				}
			}
		}
		write(endOfSlot, int(fixed>>32), int(uint32(fixed)))
	}

	write(first - from)
	for slot := from; slot < to; slot++ {
		describe(s.at[slot:slot+1], 0)
	}
	if period < s.Block { // parts of other sizes are in the way from all over the block
		from, to := s.Extent(first, period)
		describe(s.at[from:to], period)
	}
	s.spend(100 + 15*len(text))
	return string(text)
}
