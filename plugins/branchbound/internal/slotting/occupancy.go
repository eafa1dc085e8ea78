package slotting

// A search is the state of one call of Assign.
type search struct {
	Line
	batches []Batch // in the order of placing
	spend   func(steps int) bool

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
	if len(s.batches) > 0 {
		s.at = make([][]*part, s.Slots)
		s.spend(10 * s.Slots)
	}
	tenants := make([][]tenant, len(runs))
	for r, run := range runs {
		s.spare = append(s.spare, len(run.Copies)-run.Keep)
		tenants[r] = make([]tenant, len(run.Copies))
		if run.Keep == 0 || len(s.batches) == 0 {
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
