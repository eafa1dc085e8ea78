package bound

// These are the sieve's reasons to back up.

// future returns the most load that a group can carry in demands that still lack
// an element, all of which are closed by r or later.
func (s *sieve) future(g *group, r *row) int {
	if g.seats == 0 {
		return 0
	}
	most := s.capacity[g.size] - g.fixed
	if s.loads != nil {
		pairs := g.seats*(g.size-g.seats) + g.seats*(g.seats-1)/2
		most = min(most, r.heaviest.of(pairs))
	}
	return most
}

// allUsed reports whether each member of a group has a demand that could be in
// it. In an optimal solution each has.
func (s *sieve) allUsed(members subset) bool {
	for m := members; m != 0; m &= m - 1 {
		if s.neighbours[m.first()]&members == 0 {
			return false
		}
	}
	return true
}

// needs returns the seats that the rows from t on need, or false if some placed
// element has too little room left for its demands.
func (s *sieve) needs(t int) (seats int, ok bool) {
	r := &s.rows[t]
	s.spend(8 * s.n)
	for m := r.placed; m != 0; m &= m - 1 {
		e, room := m.first(), 0
		for in := s.holders[e]; in != 0; in &= in - 1 {
			if g := &s.groups[in.first()]; g.seats > 0 {
				room += min(s.capacity[g.size]-g.fixed, s.star[e][g.seats])
			}
		}
		if room < r.owed[e] {
			return 0, false
		}
	}
	need := 0
	for i := t; i < s.n; i++ {
		if i == t || s.rows[i].twin != s.rows[i-1].element {
			need = s.need(&s.rows[i], r.placed)
		}
		seats += need
	}
	return seats, true
}

// need returns a number of groups that a row must join: by its node count, by
// neighbours that share no open group, and by how many one group can bring.
func (s *sieve) need(r *row, placed subset) int {
	wanted := r.neighbours & placed
	var open subset
	most, carried := 1, 1
	for i := range s.groups {
		if g := &s.groups[i]; g.seats > 0 {
			open |= 1 << i
			most = max(most, (g.members & wanted).size())
			carried = max(carried, min(s.capacity[g.size]-g.fixed, s.star[r.element][g.size-1]))
		}
	}
	apart, taken := 0, subset(0)
	for m := wanted; m != 0; m &= m - 1 {
		if groups := s.holders[m.first()] & open; groups&taken == 0 {
			apart, taken = apart+1, taken|groups
		}
	}
	s.spend(15 + 3*len(s.groups) + 2*wanted.size())
	return max(s.least[r.element], apart, ceilDiv(wanted.size(), most), ceilDiv(r.load, carried))
}

// fits reports whether the closed demands fit in the groups, while taking at most
// surplus of the room that the later ones could use.
func (s *sieve) fits(r *row, surplus int) bool {
	s.room, s.rest = s.room[:0], s.rest[:0]
	for i := range s.groups {
		g := &s.groups[i]
		s.room = append(s.room, s.capacity[g.size]-g.fixed-s.future(g, r))
	}
	f := &s.flow
	f.reset(s.room)
	defer func() {
		s.spend(f.steps + 10*len(s.rest))
		f.steps = 0
	}()
	for _, l := range s.loose {
		rest := f.pour(f.add(l.allowed), l.load)
		s.rest = append(s.rest, rest)
		if surplus -= rest; surplus < 0 {
			return false
		}
	}
	for i := range s.groups {
		s.room[i] += s.future(&s.groups[i], r)
	}
	for i, rest := range s.rest {
		if f.pour(i, rest) > 0 {
			return false
		}
	}
	return true
}
