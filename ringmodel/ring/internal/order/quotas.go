package order

import (
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/layout"
)

// A quota is the ports of one kind on an ADM, or the room on a wavelength for circuits with
// one diverse label. A move that needs a full quota waits for a circuit that is leaving it.
// There is always one, since the limit is no less than what the new state uses.
type quota struct {
	limit   int
	used    int     // by the circuits as they lie now
	awaited int     // by the moves whose goal uses it, and that do not yet
	leaving []*move // those that have used it, and whose goal does not
}

type quotaKey struct {
	port  layout.Port // of a label, only the wavelength
	label string
}

// quotasAt returns those that a circuit with a label uses at a place, which may be nil.
func (s *scheduler) quotasAt(c *layout.Circuit, label string) (all []*quota) {
	if c == nil {
		return nil
	}
	add := func(key quotaKey, limit int) {
		if s.quotas[key] == nil {
			s.quotas[key] = &quota{limit: limit}
		}
		all = append(all, s.quotas[key])
	}
	for port := range s.ports.Taken(c) {
		add(quotaKey{port: port}, s.ports.Count(port))
	}
	if label != "" {
		for _, wavelength := range c.Wavelengths() {
			add(quotaKey{layout.Port{Wavelength: wavelength}, label}, 1)
		}
	}
	return all
}

// countQuotas counts what is in use before the first step, and raises the limits that the
// new state exceeds.
func (s *scheduler) countQuotas(staying []*layout.Circuit) {
	for _, c := range staying {
		for _, q := range s.quotasAt(c, c.Diverse) {
			q.used++
		}
	}
	for _, m := range s.moves {
		m.needs = s.quotasAt(m.goal, m.goal.Diverse)
		for _, q := range m.needs {
			q.awaited++
		}
	}
	for _, q := range s.quotas {
		q.limit = max(q.limit, q.used+q.awaited)
	}
	for _, m := range s.moves {
		s.useQuotas(m, m.at)
	}
}

// useQuotas exchanges the quotas that a move's circuit uses for those of a place.
func (s *scheduler) useQuotas(m *move, at *layout.Circuit) {
	for _, q := range m.uses {
		if q.used--; slices.Contains(m.needs, q) {
			q.awaited++
		}
	}
	m.uses = s.quotasAt(at, m.goal.Diverse)
	for _, q := range m.uses {
		if q.used++; slices.Contains(m.needs, q) {
			q.awaited--
		} else {
			q.leaving = append(q.leaving, m)
		}
	}
}

// leaver returns a move that m can wait for if a quota is full, and otherwise nil. Any that
// is leaving will do, so it prefers one that is not known to be waiting itself.
func (s *scheduler) leaver(m *move, q *quota) *move {
	if q.used < q.limit || slices.Contains(m.uses, q) {
		return nil
	}
	for !slices.Contains(q.leaving[0].uses, q) {
		q.leaving = q.leaving[1:]
	}
	for _, other := range q.leaving[:min(len(q.leaving), maxCandidates)] {
		if slices.Contains(other.uses, q) && other.depth == 0 && !s.stuck[other] {
			return other
		}
	}
	return q.leaving[0]
}

// mayWaitOn is [scheduler.mayWait] for c with one of its legs on another wavelength.
func (s *scheduler) mayWaitOn(m *move, c *layout.Circuit, leg, wavelength int) bool {
	if len(s.quotas) == 0 {
		return true
	}
	s.spareProbes++
	spare := *c
	spare.Legs = slices.Clone(c.Legs)
	spare.Legs[leg].Wavelength = wavelength
	return s.mayWait(m, &spare)
}

// mayWait reports whether the quotas let a move's circuit wait at a spare place. It must
// not use one there that another move is kept waiting for, nor, after its first spare
// place, one that another may be. That keeps circuits from going round for ever.
func (s *scheduler) mayWait(m *move, spare *layout.Circuit) bool {
	return !slices.ContainsFunc(s.quotasAt(spare, m.goal.Diverse), func(q *quota) bool {
		switch uses, needs := slices.Contains(m.uses, q), slices.Contains(m.needs, q); {
		case needs:
			return !uses && q.used >= q.limit
		case !uses:
			return q.used+q.awaited >= q.limit
		case m.parked:
			return q.awaited > 0 && q.used+q.awaited > q.limit
		}
		return q.awaited > 0 && q.used >= q.limit
	})
}
