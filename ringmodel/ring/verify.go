package ring

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"sync"

	"github.com/ringgroom/ringgroom/ringmodel/internal/arith"
)

// Verify returns nil if the plan is valid and carries exactly the traffic, each
// circuit in the direction that its demand asks for. If no circuit gives an id,
// or none a rate, any may serve a demand of its ends and size. Notes are compared
// if the plan and the traffic have the same headings.
//
// Of a plan made from a live ring, see [Plan.VerifyChange] too.
func (p *Plan) Verify(traffic *Traffic) error {
	// The two checks share only what they read, and on the largest rings each takes seconds.
	var (
		c       *checker
		invalid error
		beside  sync.WaitGroup
		f       faults
	)
	beside.Go(func() { c, invalid = p.validate() })
	ledger := p.compare(traffic, &f)
	beside.Wait()
	if invalid != nil {
		return invalid
	}
	if !f.any() && p.Ring.Type != UPSR && p.Baseline != (Baseline{}) {
		b := c.undirected
		if slices.ContainsFunc(traffic.Demands, func(d Demand) bool { return d.Direction != "" }) {
			b, _ = c.ring.baseline(ledger.load(c.ring))
		}
		if b != p.Baseline {
			f.failBaseline(p.Baseline, b)
		}
	}
	return f.err()
}

// compare tallies the circuits of the traffic and of the plan, and adds a fault
// for each difference. What it finds means nothing unless the plan is valid.
func (p *Plan) compare(traffic *Traffic, f *faults) *ledger {
	c := p.checker(f)
	if c == nil || f.any() || len(c.switched) > 0 && len(p.Ring.Nodes) == 0 { // it cannot even be walked
		return nil
	}
	r := *c.ring
	if r.Tributary.IsZero() {
		r.Tributary = smallestRate(traffic.Demands)
		r.workingSlots(r.Slots, f)
	}

	var ids, rates bool
	for e := range p.entries() {
		ids, rates = ids || e.ID != "", rates || !e.Rate.IsZero()
	}
	notes := len(p.NoteHeadings) > 0 && slices.Equal(p.NoteHeadings, traffic.NoteHeadings)
	ledger := newLedger(p.Ring.Nodes, len(traffic.Demands))
	tallyOf := func(s service, way Direction) (*tally, Direction) {
		if !ids {
			s.id = ""
		}
		if !notes {
			s.notes = Notes{}
		}
		if !rates {
			s.rate = Rate{}
		}
		if !s.rate.IsZero() {
			s.size = 0
		}
		return ledger.tallyOf(s, way)
	}
	for i := range traffic.Demands {
		d := &traffic.Demands[i]
		s := r.footprintOf(d.Rate)
		t, way := tallyOf(service{d.From, d.To, d.ID, d.Rate, s.parts * arith.CeilDiv(s.room, r.slotRoom()), d.Notes}, d.Direction)
		t.wanted.add(way, d.Circuits)
	}
	for e, count := range p.runs(c) {
		from, to := c.ends(e.Circuit)
		t, way := tallyOf(service{from, to, e.ID, e.Rate, e.Size, e.Notes}, c.way(e.Circuit))
		t.carried.add(way, count)
		t.footprint = c.ring.footprintIn(e.Circuit)
	}
	ledger.report(r.Type, f)
	return ledger
}

// A ledger holds a tally for each service.
type ledger struct {
	nodes    []string // those of the ring, and then any others
	index    map[string]int
	services *pairIndex[service] // whose kinds have no ends
	tallies  []tally
}

func newLedger(nodes []string, expected int) *ledger {
	expected = min(expected, len(nodes)*len(nodes))
	return &ledger{slices.Clone(nodes), indexOf(nodes), newPairIndex[service](len(nodes), expected), make([]tally, 0, expected)}
}

func (l *ledger) node(name string) int {
	i, ok := l.index[name]
	if !ok {
		i = min(len(l.nodes), math.MaxUint16) // each is a fault, so they may as well be one
		l.nodes, l.index[name] = append(l.nodes, name), i
	}
	return i
}

// tallyOf returns that of a service, which lasts until the next call, and a
// direction as seen from the service's lower end.
func (l *ledger) tallyOf(s service, way Direction) (*tally, Direction) {
	low, high := l.node(s.from), l.node(s.to)
	if low > high {
		low, high, way = high, low, way.reversed()
	}
	s.from, s.to = "", ""
	n := l.services.number(low, high, s)
	if n == len(l.tallies) {
		l.tallies = append(l.tallies, tally{low: uint16(low), high: uint16(high), kind: l.services.lastKind})
	}
	return &l.tallies[n], way
}

// report adds a fault for each service that the plan does not carry as wanted.
func (l *ledger) report(kind Type, f *faults) {
	wrong := map[service]*tally{}
	var kinds map[uint32]service
	for i := range l.tallies {
		t := &l.tallies[i]
		if t.carried.all == t.wanted.all && (kind == UPSR || t.carried.cw >= t.wanted.cw && t.carried.ccw >= t.wanted.ccw) {
			continue
		}
		if kinds == nil {
			kinds = map[uint32]service{}
			for s, id := range l.services.kinds {
				kinds[id] = s
			}
		}
		s := kinds[t.kind]
		s.from, s.to = l.nodes[t.low], l.nodes[t.high]
		wrong[s] = t
	}
	for _, s := range slices.SortedFunc(maps.Keys(wrong), service.compare) {
		if t := wrong[s]; t.carried.all != t.wanted.all {
			f.failf("%s: the plan has %d, and the traffic %d", s, t.carried.all, t.wanted.all)
		} else {
			f.failf("%s: the plan has %d cw and %d ccw, and the traffic asks for %d cw and %d ccw",
				s, t.carried.cw, t.carried.ccw, t.wanted.cw, t.wanted.ccw)
		}
	}
}

// load returns the load that the traffic asks for, with its fixed directions.
func (l *ledger) load(r *Ring) load {
	var asked load
	for _, t := range l.tallies {
		counts := [...]int{t.wanted.cw, t.wanted.ccw, t.wanted.all - t.wanted.cw - t.wanted.ccw}
		for i, way := range ways {
			if counts[i] > 0 && t.carried.all > 0 {
				asked = append(asked, kindCount{r.keyOf(int(t.low), int(t.high), t.footprint, way), counts[i]})
			}
		}
	}
	return asked
}

// A service is a kind of circuit that a plan must carry the right number of.
type service struct {
	from, to, id string
	rate         Rate
	size         int // 0 if the rate tells it
	notes        Notes
}

func (s service) compare(o service) int {
	return cmp.Or(cmp.Compare(s.from, o.from), cmp.Compare(s.to, o.to), cmp.Compare(s.id, o.id),
		cmp.Compare(s.rate.String(), o.rate.String()), s.size-o.size, cmp.Compare(s.notes.packed, o.notes.packed))
}

func (s service) String() string {
	text := fmt.Sprintf("circuits between %q and %q", s.from, s.to)
	if !s.rate.IsZero() {
		text = s.rate.String() + " " + text
	}
	if s.size > 1 {
		text += fmt.Sprintf(" of %d slots", s.size)
	}
	if s.id != "" {
		text += fmt.Sprintf(" with id %q", s.id)
	}
	if !s.notes.IsZero() {
		text += fmt.Sprintf(" and the notes %.40q", s.notes.List())
	}
	return text
}

// A tally compares a service's circuits in the traffic and in the plan.
type tally struct {
	wanted, carried counts
	footprint       footprint
	low, high       uint16 // its ends, as nodes of the ledger
	kind            uint32
}

type counts struct{ all, cw, ccw int }

func (c *counts) add(way Direction, n int) {
	c.all += n
	switch way {
	case Clockwise:
		c.cw += n
	case Counterclockwise:
		c.ccw += n
	}
}
