package exhaustive

import (
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
	"github.com/ringgroom/ringgroom/ringmodel/internal/arith"
)

// This file has the search's pruning rules: counting, and a maximum flow.

// future returns the most load that a group can carry in demands that still lack
// an element, all of which are closed by r or later.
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

// allUsed reports whether each member of a group has a demand that could be in
// it. In an optimal solution each has.
func (s *search) allUsed(members relax.Subset) bool {
	for m := members; m != 0; m &= m - 1 {
		if s.neighbours[m.First()]&members == 0 {
			return false
		}
	}
	return true
}

// needs returns the vacancies that the rows from t on need, or false if some placed
// element has too little room left for its demands.
func (s *search) needs(t int) (vacancies int, ok bool) {
	r := &s.rows[t]
	s.spend(8 * s.N)
	for m := r.placed; m != 0; m &= m - 1 {
		e, room := m.First(), 0
		for in := s.holders[e]; in != 0; in &= in - 1 {
			if g := &s.groups[in.First()]; g.vacancies > 0 {
				room += min(s.capacity[g.size]-g.fixed, s.star[e][g.vacancies])
			}
		}
		if room < r.remaining[e] {
			return 0, false
		}
	}
	need := 0
	for i := t; i < s.N; i++ {
		if i == t || s.rows[i].twin != s.rows[i-1].element {
			need = s.need(&s.rows[i], r.placed)
		}
		vacancies += need
	}
	return vacancies, true
}

// need returns a number of groups that a row must join: by its node count, by
// neighbours that share no open group, and by how many one group can bring.
func (s *search) need(r *row, placed relax.Subset) int {
	wanted := r.neighbours & placed
	var open relax.Subset
	most, carried := 1, 1
	for i := range s.groups {
		if g := &s.groups[i]; g.vacancies > 0 {
			open |= 1 << i
			most = max(most, (g.members & wanted).Size())
			carried = max(carried, min(s.capacity[g.size]-g.fixed, s.star[r.element][g.size-1]))
		}
	}
	apart, taken := 0, relax.Subset(0)
	for m := wanted; m != 0; m &= m - 1 {
		if groups := s.holders[m.First()] & open; groups&taken == 0 {
			apart, taken = apart+1, taken|groups
		}
	}
	s.spend(15 + 3*len(s.groups) + 2*wanted.Size())
	return max(s.Least[r.element], apart, arith.CeilDiv(wanted.Size(), most), arith.CeilDiv(r.load, carried))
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
	f.reset(s.room)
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
