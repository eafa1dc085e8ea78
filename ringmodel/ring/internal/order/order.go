// Package order puts the moves of a work order in an order in which each can be
// done when its turn comes.
//
// A move waits for each circuit that lies where it is going, and for one to leave if the
// ports there are all taken, or a circuit with its diverse label is. The moves are ordered
// by a topological sort of that relation. Its strongly connected components are
// where moves wait in a circle, and a circle is broken by taking one circuit out
// of it: to a spare place if there is one, and otherwise out of service.
package order

import (
	"cmp"
	"errors"
	"iter"
	"slices"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"

	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/layout"
)

// A Move is one circuit as it lies, and as it is to lie.
type Move struct{ From, To *layout.Circuit }

// A Step takes the circuit of a move from one place to another. A place is nil
// while the circuit is out of service.
type Step struct {
	Move     int // an index into the moves
	From, To *layout.Circuit
	// Temporary says that To is a spare place, which a later step leaves.
	Temporary bool
}

// Moves returns the steps of some moves on a ring where other circuits stay. Spare
// places lie within the ring's capacity, and on wavelengths that have ADMs at both
// ends: those of each node are listed, ascending. No step adds to a shortage of ports,
// or brings diverse circuits together, beyond what the new state does.
//
// It also reports whether it gave up looking for spare places.
func Moves(r *layout.Ring, ports *layout.Ports, moves []Move, staying []*layout.Circuit, wavelengths [][]int) (steps []Step, gaveUp bool) {
	s := &scheduler{ring: r, moves: make([]*move, len(moves)), wavelengths: wavelengths, ports: ports, quotas: map[quotaKey]*quota{}}
	var now, goals []layout.Part
	for _, c := range staying {
		now = r.AppendParts(now, c, noMove)
	}
	for i, m := range moves {
		s.moves[i] = &move{index: i, at: m.From, goal: m.To}
		now, goals = r.AppendParts(now, m.From, i), r.AppendParts(goals, m.To, i)
	}
	s.taken, s.goals = layout.NewOccupancy(r, now), layout.NewOccupancy(r, goals)
	s.countQuotas(staying)

	// The circles have a try before other moves use up the spare room, and one
	// when those have freed theirs. Only then may a circuit go down.
	order, circling := s.sort()
	s.run(circling, false)
	s.run(order, false)
	// A move that was stuck on a quota may have been freed by one that it did not wait for.
	for before, round := 0, 0; len(s.quotas) > 0 && len(s.steps) > before && round < maxRounds; round++ {
		before = len(s.steps)
		s.run(order, false)
	}
	s.run(order, true)
	return s.steps, s.spareProbes > maxSpareProbes
}

// maxRounds keeps the tries without outages from taking quadratic time.
const maxRounds = 64

// noMove owns the parts of the circuits that stay. No move waits for one of them,
// since they are part of the new state too.
const noMove = -1

// A move is one circuit on its way.
type move struct {
	index  int
	at     *layout.Circuit // where it lies now; nil while it is out of service
	goal   *layout.Circuit
	done   bool
	parked bool // whether it has been in a spare place
	// detached is whether it has left the way of the move before it in the path.
	detached bool
	depth    int // its position in the scheduler's path, from 1; 0 if it is not there

	uses, needs []*quota // where it lies now, and at its goal
}

// A scheduler turns moves into steps.
type scheduler struct {
	ring  *layout.Ring
	moves []*move
	steps []Step

	taken   *layout.Occupancy // by the circuits as they lie now; a part's owner is its move
	goals   *layout.Occupancy // by the goals of the moves
	path    []*move           // each waits for the next
	outside []*move           // taken out of a circle, and not yet done
	stuck   map[*move]bool    // in this run, for want of spare room

	ports  *layout.Ports
	quotas map[quotaKey]*quota

	wavelengths [][]int // for each node, those with an ADM there
	spareProbes int     // the work spent on finding spare places
}

// sort returns the moves so that none comes before one that it waits for, unless
// both are in a circle. It also returns those that are.
func (s *scheduler) sort() (order, circling []*move) {
	g := simple.NewDirectedGraph()
	for _, m := range s.moves {
		g.AddNode(simple.Node(m.index))
	}
	for _, m := range s.moves {
		for blocker := range s.blockers(m) {
			if blocker != m {
				g.SetEdge(simple.Edge{F: simple.Node(blocker.index), T: simple.Node(m.index)})
			}
		}
	}
	sorted, err := topo.SortStabilized(g, nil)
	components, _ := errors.AsType[topo.Unorderable](err)
	for _, node := range sorted {
		if node != nil {
			order = append(order, s.moves[node.ID()])
			continue
		}
		for _, node := range components[0] {
			order, circling = append(order, s.moves[node.ID()]), append(circling, s.moves[node.ID()])
		}
		components = components[1:]
	}
	return order, circling
}

// blockers yields the moves that lie where m is going, perhaps more than once and
// perhaps m itself, and then one for each full quota that it needs. A leg that is in
// its place already needs nothing.
func (s *scheduler) blockers(m *move) iter.Seq[*move] {
	return func(yield func(*move) bool) {
		for leg, at := range m.goal.Legs {
			if m.at != nil && m.at.SharesLeg(m.goal, leg) {
				continue
			}
			for _, part := range s.ring.AppendLeg(nil, m.goal, leg, at, m.index) {
				for other := range s.taken.Clashes(part) {
					if (other.Owner != m.index || !m.keepsSlots()) && !yield(s.moves[other.Owner]) {
						return
					}
				}
			}
		}
		for _, q := range m.needs {
			if other := s.leaver(m, q); other != nil && !yield(other) {
				return
			}
		}
	}
}

// keepsSlots reports whether a move only changes the protection of a whole circuit.
// That is done in place.
func (m *move) keepsSlots() bool {
	if m.at.Unprotected == m.goal.Unprotected || m.at.Hub != layout.NoHub || m.goal.Hub != layout.NoHub {
		return false
	}
	at := m.at.Legs[0]
	at.Start = m.goal.Legs[0].Start
	return at.Equal(m.goal.Legs[0])
}

func (s *scheduler) firstBlocker(m *move) *move {
	for blocker := range s.blockers(m) {
		return blocker
	}
	return nil
}

// run does the moves in turn, each after those that it waits for. Unless outages
// are allowed, it leaves those that wait for a circle without spare room.
func (s *scheduler) run(moves []*move, outages bool) {
	s.stuck = map[*move]bool{}
	for _, m := range moves {
		s.outside = append(s.outside, m)
		for len(s.outside) > 0 {
			last := len(s.outside) - 1
			m, s.outside = s.outside[last], s.outside[:last]
			if !m.done && !s.stuck[m] {
				s.complete(m, outages)
			}
		}
	}
}

// complete does a move by depth-first search, or adds to those that are stuck.
func (s *scheduler) complete(m *move, outages bool) {
	for s.push(m); len(s.path) > 0; {
		last := s.path[len(s.path)-1]
		switch blocker := s.firstBlocker(last); {
		case blocker == nil:
			s.step(last, last.goal)
			last.done = true
			s.truncate(len(s.path) - 1)
		case blocker.depth == 0 && !s.stuck[blocker]:
			s.push(blocker)
		case s.stuck[blocker] || !s.breakCircle(s.path[blocker.depth-1:], outages):
			for _, waiting := range s.path {
				s.stuck[waiting] = true
			}
			s.truncate(0)
		}
	}
}

func (s *scheduler) push(m *move) {
	s.path = append(s.path, m)
	m.depth, m.detached = len(s.path), false
}

func (s *scheduler) truncate(length int) {
	for _, m := range s.path[length:] {
		m.depth = 0
	}
	s.path = s.path[:length]
}

// breakCircle takes one circuit out of a circle at the end of the path, and
// reports whether it could. An outage falls on the first of the smallest.
func (s *scheduler) breakCircle(circle []*move, outages bool) bool {
	if i := slices.IndexFunc(circle[1:], func(m *move) bool { return m.detached }); i >= 0 {
		s.setAside(circle[1+i]) // it is broken there already
		return true
	}
	m, spare := s.findSpare(circle)
	switch {
	case m != nil:
		m.parked = true
		s.step(m, spare)
	case outages:
		m = slices.MinFunc(circle[:min(len(circle), maxCandidates)], func(a, b *move) int { return cmp.Compare(a.goal.Total(), b.goal.Total()) })
		s.step(m, nil)
	default:
		return false
	}
	m.detached = true
	if m != circle[0] {
		s.setAside(m)
	}
	return true
}

// setAside lets the move before m in the path go on, and leaves m for after that.
func (s *scheduler) setAside(m *move) {
	s.truncate(m.depth - 1)
	s.outside = append(s.outside, m)
}

// maxCandidates keeps the choice of an outage from taking quadratic time.
const maxCandidates = 256

// step takes a circuit to a place, or out of service for nil.
func (s *scheduler) step(m *move, to *layout.Circuit) {
	s.steps = append(s.steps, Step{Move: m.index, From: m.at, To: to, Temporary: to != nil && to != m.goal})
	if m.at != nil {
		s.taken.Release(s.ring.AppendParts(nil, m.at, m.index)...)
	}
	if to != nil {
		s.taken.Take(s.ring.AppendParts(nil, to, m.index)...)
	}
	m.at = to
	s.useQuotas(m, to)
}
