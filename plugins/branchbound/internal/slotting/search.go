package slotting

import (
	"cmp"
	"slices"
)

// An opening is a place that a part could take.
type opening struct {
	first     int
	evictions int
	gap       int // the free spans that it would leave after the part's arc
}

// openings lists the places for one more part of a batch, the best fit first.
func (s *search) openings(batch Batch) (list []opening) {
	p, before := part{size: batch.Size, spans: s.Mask(batch.Arc)}, len(s.evictions)
	for ; p.first+p.size <= s.Slots; p.first += p.size {
		if s.evict(p) {
			list = append(list, opening{p.first, len(s.evictions) - before, s.gap(p, batch.Arc)})
		}
		s.readmit(before)
	}
	s.spend(8*s.Slots + (100+10*s.Block)*len(list))
	slices.SortFunc(list, func(a, b opening) int { return cmp.Or(a.evictions-b.evictions, a.gap-b.gap, a.first-b.first) })
	return list
}

// gap returns the number of free spans after the arc of a part, or -1 if the part
// would join others of its size in a block.
func (s *search) gap(p part, arc Arc) int {
	var busy uint64
	from, to := s.Extent(p.first, p.size)
	for _, others := range s.at[from:to] {
		for _, other := range others {
			if other.present() {
				busy |= other.spans
			}
		}
	}
	if busy&p.spans != 0 {
		return -1
	}
	gap := 0
	for gap < s.Spans-arc.Length && busy>>((arc.Start+arc.Length+gap)%s.Spans)&1 == 0 {
		gap++
	}
	return gap
}

// placeBatches places the batches from the i-th on.
func (s *search) placeBatches(i int) bool {
	if i == len(s.batches) {
		return true
	}
	if s.backtracked && !s.enoughOpenings(i) { // only then is forward checking worth its cost
		return false
	}
	return s.placeParts(i, s.openings(s.batches[i]))
}

// enoughOpenings is Hall's condition for the batches from the i-th on: each has as
// many openings as parts, and so have those of one size on one span between them.
func (s *search) enoughOpenings(i int) bool {
	for i < len(s.batches) {
		size := s.batches[i].Size
		open := make([]uint64, s.Slots/size) // by place, the spans of the batches that could take it
		needed := make([]int, s.Spans)
		for ; i < len(s.batches) && s.batches[i].Size == size; i++ {
			batch := s.batches[i]
			openings := s.openings(batch)
			if len(openings) < batch.Parts {
				return false
			}
			for _, o := range openings {
				open[o.first/size] |= s.Mask(batch.Arc)
			}
			for step := range batch.Arc.Length {
				needed[(batch.Arc.Start+step)%s.Spans] += batch.Parts
			}
		}
		for span, parts := range needed {
			for _, spans := range open {
				parts -= int(spans >> span & 1)
			}
			if parts > 0 {
				return false
			}
		}
	}
	return true
}

// placeParts places the rest of the i-th batch in some of the openings, and then
// the later batches. The parts are alike, so they take the openings in order.
func (s *search) placeParts(i int, openings []opening) bool {
	batch, placed, evicted := s.batches[i], len(s.slots[i]), len(s.evictions)
	if placed == batch.Parts {
		return s.placeBatches(i + 1)
	}
	var failed map[string]bool // the signatures of the openings that led nowhere
	for ; len(openings) >= batch.Parts-placed && s.spend(20); openings = openings[1:] {
		p := &part{first: openings[0].first, size: batch.Size, spans: s.Mask(batch.Arc)}
		if failed != nil && failed[s.signature(i, p.first)] {
			continue
		}
		if s.evict(*p) {
			s.occupy(p)
			s.slots[i] = append(s.slots[i], p.first)
			if s.placeParts(i, openings[1:]) {
				return true
			}
			s.slots[i] = s.slots[i][:placed]
			s.vacate(p)
			if len(s.evictions) == evicted && !s.contested(i) {
				break // the part was in nothing's way, so no other opening can do better
			}
		}
		s.readmit(evicted)
		if failed == nil {
			failed, s.backtracked = map[string]bool{}, true
		}
		failed[s.signature(i, p.first)] = true
	}
	s.backtracked = true
	return false
}

// contested reports whether a later batch shares a span with the i-th.
func (s *search) contested(i int) bool {
	spans := s.Mask(s.batches[i].Arc)
	return slices.ContainsFunc(s.batches[i+1:], func(later Batch) bool { return s.Mask(later.Arc)&spans != 0 })
}
