package ring

import (
	"errors"
	"iter"
	"slices"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"
)

// A move waits for each circuit that lies where it is going. This file orders the
// moves by a topological sort of that relation. Its strongly connected components
// are where moves wait in a circle, and a circle is broken by taking one circuit
// out of it: to a spare place if there is one, and otherwise out of service.

// A move is one circuit on its way.
type move struct {
	id     int64
	at     *liveCircuit // where it lies now; nil while it is down
	goal   *liveCircuit
	done   bool
	parked bool // whether it has been in a spare place
	// detached is whether it has left the way of the move before it in the path.
	detached bool
	depth    int // its position in the scheduler's path, from 1; 0 if it is not there
}

// A scheduler adds the steps of the moves to a work order.
type scheduler struct {
	*WorkOrder
	taken   *occupancy // by the circuits as they lie now
	goals   *occupancy // by the goals of the moves
	spares  *spareFinder
	path    []*move // each waits for the next
	outside []*move // taken out of a circle, and not yet done
}

func (w *WorkOrder) scheduleMoves(old, goal *inService, pairs *pairing) {
	if len(pairs.moved) == 0 {
		return
	}
	s := &scheduler{WorkOrder: w, taken: newOccupancy(&w.Ring), goals: newOccupancy(&w.Ring)}
	s.spares = newSpareFinder(s.taken, s.goals, old, goal)
	for _, c := range pairs.stayed {
		s.taken.take(c, nil)
	}
	moves := make([]*move, len(pairs.moved))
	for i, pair := range pairs.moved {
		m := &move{id: int64(i), at: pair[0], goal: pair[1]}
		s.taken.take(m.at, m)
		s.goals.take(m.goal, m)
		moves[i] = m
	}

	// The circles have a try before other moves use up the spare room, and one
	// when those have freed theirs. Only then may a circuit go down.
	order, circling := s.sort(moves)
	s.run(circling, false)
	s.run(order, false)
	s.run(order, true)
	if s.spares.exhausted() && w.Outages > 0 {
		w.Warnings = append(w.Warnings, "there are too many moves to look everywhere for spare room, so some of the outages may be avoidable; change less at a time")
	}
}

// sort returns the moves so that none comes before one that it waits for, unless
// both are in a circle. It also returns those that are.
func (s *scheduler) sort(moves []*move) (order, circling []*move) {
	g := simple.NewDirectedGraph()
	for _, m := range moves {
		g.AddNode(simple.Node(m.id))
	}
	for _, m := range moves {
		for blocker := range s.blockers(m) {
			if blocker != m {
				g.SetEdge(simple.Edge{F: simple.Node(blocker.id), T: simple.Node(m.id)})
			}
		}
	}
	sorted, err := topo.SortStabilized(g, nil)
	components, _ := errors.AsType[topo.Unorderable](err)
	for _, node := range sorted {
		if node != nil {
			order = append(order, moves[node.ID()])
			continue
		}
		for _, node := range components[0] {
			order, circling = append(order, moves[node.ID()]), append(circling, moves[node.ID()])
		}
		components = components[1:]
	}
	return order, circling
}

// blockers yields the moves that lie where m is going, perhaps more than once and
// perhaps m itself. A leg that is in its place already needs nothing.
func (s *scheduler) blockers(m *move) iter.Seq[*move] {
	return func(yield func(*move) bool) {
		for leg, part := range s.Ring.holdings(m.goal, m) {
			if m.at != nil && m.at.hub == m.goal.hub && m.at.legs[leg].equal(m.goal.legs[leg]) {
				continue
			}
			for other := range s.taken.clashes(part) {
				if !yield(other.owner) {
					return
				}
			}
		}
	}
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
	stuck := map[*move]bool{}
	for _, m := range moves {
		s.outside = append(s.outside, m)
		for len(s.outside) > 0 {
			last := len(s.outside) - 1
			m, s.outside = s.outside[last], s.outside[:last]
			if !m.done && !stuck[m] {
				s.complete(m, outages, stuck)
			}
		}
	}
}

// complete does a move by depth-first search, or adds to those that are stuck.
func (s *scheduler) complete(m *move, outages bool, stuck map[*move]bool) {
	for s.push(m); len(s.path) > 0; {
		last := s.path[len(s.path)-1]
		switch blocker := s.firstBlocker(last); {
		case blocker == nil:
			s.arrive(last)
			s.truncate(len(s.path) - 1)
		case blocker.depth == 0 && !stuck[blocker]:
			s.push(blocker)
		case stuck[blocker] || !s.breakCircle(s.path[blocker.depth-1:], outages):
			for _, waiting := range s.path {
				stuck[waiting] = true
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
	m, spare := s.spares.find(circle)
	switch {
	case m != nil:
		m.parked = true
		s.shift(m, spare, Step{Action: Move, Temporary: true})
	case outages:
		m = slices.MinFunc(circle[:min(len(circle), maxCandidates)], func(a, b *move) int { return a.goal.total() - b.goal.total() })
		s.Outages++
		s.shift(m, nil, Step{Action: Cease, Outage: true})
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

func (s *scheduler) arrive(m *move) {
	step := Step{Action: Move}
	if m.at == nil {
		step = Step{Action: Add, Outage: true}
	}
	s.shift(m, m.goal, step)
	m.done = true
}

// shift adds the step that takes a circuit to a place, or out of service for nil.
func (s *scheduler) shift(m *move, to *liveCircuit, step Step) {
	s.circuitStep(step, m.goal, m.at, to)
	if m.at != nil {
		s.taken.release(m.at, m)
	}
	if to != nil {
		s.taken.take(to, m)
	}
	m.at = to
}
