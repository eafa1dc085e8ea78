// Package slotting gives slots to the parts of one group, or proves that they do
// not fit. That is colouring of circular arcs, with aligned widths and with some
// arcs coloured already, and the method is backtracking: the largest parts first,
// each size in a sweep round the ring, and each part in its best fit first.
package slotting

import (
	"cmp"
	"slices"
)

// An Arc is Length spans from span Start, wrapping round the ring.
type Arc struct{ Start, Length int }

// A Line is what every group of an instance has in common.
type Line struct {
	Slots int
	Block int // as in ringmodel.Instance
	Spans int // at most 64, and 1 without routes
}

// Mask returns a bit for each span of an arc.
func (l Line) Mask(a Arc) uint64 {
	run := ^uint64(0) >> (64 - a.Length)
	return (run<<a.Start | run>>(l.Spans-a.Start)) & (^uint64(0) >> (64 - l.Spans))
}

// Extent returns the slots, from and up to, that a part keeps from parts of other
// sizes: its block if it is smaller than one, and otherwise its own.
func (l Line) Extent(first, size int) (from, to int) {
	if size >= l.Block {
		return first, first + size
	}
	from = first - first%l.Block
	return from, min(from+l.Block, l.Slots)
}

// A Batch is parts of one size, on one arc, that need slots.
type Batch struct {
	Size  int
	Arc   Arc
	Parts int
}

// A Run is copies that have their slots already, with parts of one size on one
// arc. Any Keep of them must stay, and the rest may give way.
type Run struct {
	Size   int
	Arc    Arc
	Copies [][]int // the first slot of each part of each copy, counting from 0
	Keep   int
}

// An Assignment is slots for every batch.
type Assignment struct {
	Slots [][]int // by batch, the first slot of each part, ascending from 0
	Kept  [][]int // by run, the indices of the Keep copies that stay
}

// Assign returns an assignment, or nil. It tells spend of its steps, and gives up
// when spend returns false. If it has not, nil proves that there is none.
func (l Line) Assign(batches []Batch, runs []Run, spend func(steps int) bool) *Assignment {
	s := &search{Line: l, batches: batches, spend: spend, slots: make([][]int, len(batches))}
	for b, batch := range batches {
		if batch.Parts > 0 {
			s.order = append(s.order, b)
		}
	}
	// Arcs across span 0 clash with each other, so they lose nothing by going first.
	sweep := func(a Arc) int {
		if a.Start+a.Length > l.Spans {
			return a.Start - l.Spans
		}
		return a.Start
	}
	slices.SortStableFunc(s.order, func(i, j int) int {
		a, b := batches[i], batches[j]
		return cmp.Or(b.Size-a.Size, sweep(a.Arc)-sweep(b.Arc), b.Arc.Length-a.Arc.Length)
	})
	tenants := s.settle(runs)
	if !s.placeBatches(0) {
		return nil
	}

	a := &Assignment{Slots: s.slots, Kept: make([][]int, len(runs))}
	for _, slots := range a.Slots {
		slices.Sort(slots)
	}
	for r, run := range runs {
		for i := 0; len(a.Kept[r]) < run.Keep; i++ {
			if !tenants[r][i].evicted {
				a.Kept[r] = append(a.Kept[r], i)
			}
		}
	}
	return a
}

// A search is the state of one call of Assign.
type search struct {
	Line
	batches []Batch
	spend   func(steps int) bool

	order       []int     // the batches that have parts, in the order of placing
	slots       [][]int   // by batch, the first slots of the parts placed so far
	at          [][]*part // by slot, the parts that have it on some span
	spare       []int     // by run, how many more copies may give way
	evictions   []*tenant // the copies that have given way, in order
	backtracked bool      // the first descent has failed
}

// A part is adjacent slots on some spans.
type part struct {
	first, size int
	spans       uint64
	tenant      *tenant // nil if it is of a batch
}

// A tenant is one copy of a run.
type tenant struct {
	run, index int
	scattered  bool // it has several parts
	evicted    bool
}

// settle puts the copies of the runs in their slots, and returns them by run.
func (s *search) settle(runs []Run) [][]tenant {
	if len(s.order) > 0 {
		s.at = make([][]*part, s.Slots)
		s.spend(10 * s.Slots)
	}
	tenants := make([][]tenant, len(runs))
	for r, run := range runs {
		s.spare = append(s.spare, len(run.Copies)-run.Keep)
		tenants[r] = make([]tenant, len(run.Copies))
		if run.Keep == 0 || len(s.order) == 0 {
			continue
		}
		for i, firsts := range run.Copies {
			tenants[r][i] = tenant{run: r, index: i, scattered: len(firsts) > 1}
			for _, first := range firsts {
				s.occupy(&part{first, run.Size, s.Mask(run.Arc), &tenants[r][i]})
			}
		}
	}
	return tenants
}

func (s *search) occupy(p *part) {
	for slot := p.first; slot < p.first+p.size; slot++ {
		s.at[slot] = append(s.at[slot], p)
	}
	s.spend(50 + 30*p.size)
}

// vacate undoes the latest call of occupy.
func (s *search) vacate(p *part) {
	for slot := p.first; slot < p.first+p.size; slot++ {
		s.at[slot] = s.at[slot][:len(s.at[slot])-1]
	}
}

func (p *part) present() bool { return p.tenant == nil || !p.tenant.evicted }

// yields reports whether a part that is present may still give way.
func (s *search) yields(p *part) bool { return p.tenant != nil && s.spare[p.tenant.run] > 0 }

// evict makes room for a part, and reports whether it could. Either way, readmit
// undoes it.
func (s *search) evict(p part) bool {
	from, to := s.Extent(p.first, p.size)
	for slot := from; slot < to; slot++ {
		for _, other := range s.at[slot] {
			if other.spans&p.spans == 0 || !other.present() || other.size == p.size && other.first != p.first {
				continue
			}
			if !s.yields(other) {
				return false
			}
			other.tenant.evicted = true
			s.spare[other.tenant.run]--
			s.evictions = append(s.evictions, other.tenant)
		}
	}
	return true
}

// readmit undoes all but the first n evictions.
func (s *search) readmit(n int) {
	for _, t := range s.evictions[n:] {
		t.evicted = false
		s.spare[t.run]++
	}
	s.evictions = s.evictions[:n]
}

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
	s.spend(s.Slots*(10+2*s.Spans)*max(1, s.Block/p.size) + 60*len(list))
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

// placeBatches places the batches from the i-th in order on.
func (s *search) placeBatches(i int) bool {
	if i == len(s.order) {
		return true
	}
	if s.backtracked { // from then on, forward checking is worth its cost
		for _, b := range s.order[i+1:] {
			if len(s.openings(s.batches[b])) < s.batches[b].Parts {
				return false
			}
		}
	}
	return s.placeParts(i, s.openings(s.batches[s.order[i]]))
}

// placeParts places the rest of the i-th batch in some of the openings, and then
// the later batches. The parts are alike, so they take the openings in order.
func (s *search) placeParts(i int, openings []opening) bool {
	b := s.order[i]
	batch, placed, evicted := s.batches[b], len(s.slots[b]), len(s.evictions)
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
			s.slots[b] = append(s.slots[b], p.first)
			if s.placeParts(i, openings[1:]) {
				return true
			}
			s.slots[b] = s.slots[b][:placed]
			s.vacate(p)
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
