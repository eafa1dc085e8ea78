package exhaustive

import "github.com/ringgroom/ringgroom/ringmodel/internal/arith"

// This file has the search's pruning rules: counting, and a maximum flow.

// future returns the most load that a group can carry in the demands that are not closed
// yet. A demand is closed once all its elements are placed, and r is the next to be placed.
func (s *search) future(g *group, r *row) int {
	if g.vacancies == 0 {
		return 0
	}
	most := s.capacity[g.size] - g.fixed
	if s.loads != nil {
		pairs := g.vacancies*(g.size-g.vacancies) + g.vacancies*(g.vacancies-1)/2
		most = min(most, r.heaviest.of(pairs))
	}
	return most
}

// needs returns the vacancies that the rows from t on need.
func (s *search) needs(t int) (vacancies int) {
	need := 0
	for i := t; i < s.N; i++ {
		if i == t || s.rows[i].twin != s.rows[i-1].element { // twins need the same
			need = s.need(&s.rows[i])
		}
		vacancies += need
	}
	return vacancies
}

// need returns a number of groups that a row must join: by its node count, and by how
// much of its load one group can carry.
func (s *search) need(r *row) int {
	carried := 1
	for i := range s.groups {
		if g := &s.groups[i]; g.vacancies > 0 {
			carried = max(carried, min(s.capacity[g.size]-g.fixed, s.star[r.element][g.size-1]))
		}
	}
	s.spend(10 + 2*len(s.groups))
	return max(s.Least[r.element], arith.CeilDiv(r.load, carried))
}

// fits reports whether the closed demands fit in the groups, while taking at most
// surplus of the room that the later ones could use.
func (s *search) fits(r *row, surplus int) bool {
	s.room, s.rest = s.room[:0], s.rest[:0]
	for i := range s.groups {
		g := &s.groups[i]
		s.room = append(s.room, s.capacity[g.size]-g.fixed-s.future(g, r))
	}
	f := &s.flow
	f.room, f.allowed, f.shares = s.room, f.allowed[:0], f.shares[:0]
	defer func() {
		s.spend(f.steps + 10*len(s.rest))
		f.steps = 0
	}()
	for _, l := range s.flexible {
		rest := f.augment(f.add(l.allowed), l.load)
		s.rest = append(s.rest, rest)
		surplus -= rest
		if surplus < 0 {
			return false
		}
	}
	for i := range s.groups {
		s.room[i] += s.future(&s.groups[i], r)
	}
	for i, rest := range s.rest {
		if f.augment(i, rest) > 0 {
			return false
		}
	}
	return true
}
