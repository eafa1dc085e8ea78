package ring

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"sync"

	"github.com/ringgroom/ringgroom/ringmodel/internal/mux"
	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/layout"
	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/pairindex"
	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/translate"
)

// Verify returns nil if the plan is valid and carries exactly the traffic, each
// circuit in the direction and with the rules that its demand asks for. One that
// continues a live circuit may have further rules. If no circuit gives an id,
// or none a rate, any may serve a demand of its ends and size. Notes are compared
// if the plan and the traffic have the same headings.
//
// A plan of an earlier format knows no rules. It is held to the traffic's, except that
// it may protect any circuit.
//
// Of a plan made from a live ring, see [Plan.VerifyChange] too.
func (p *Plan) Verify(traffic *Traffic) error {
	if p.Format != PlanFormat3 && traffic.hasRules(p.Ring.Type) && !p.hasRules() {
		p, traffic = p.underRules(traffic)
	}
	// The two checks share only what they read, and on the largest rings each takes seconds.
	var (
		v       *validator
		invalid error
		beside  sync.WaitGroup
		f       faults
	)
	beside.Go(func() { v, invalid = p.validate() })
	ledger := p.compare(traffic, &f)
	beside.Wait()
	if invalid != nil {
		return invalid
	}
	if !f.any() && p.Ring.Type != UPSR && !v.ruled && p.Baseline != (Baseline{}) {
		b := v.undirected
		if slices.ContainsFunc(traffic.Demands, func(d Demand) bool { return d.Direction != "" }) {
			fewest, _ := translate.FewestWavelengths(&v.layout, 0, ledger.loads())
			b = v.ring.baselineOn(fewest)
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
	checked := p.checkRing(f)
	if f.any() || len(p.Ring.Nodes) == 0 && p.listed() > 0 { // it cannot even be walked
		return nil
	}
	l, r := newLocator(checked), *checked
	if r.Tributary.IsZero() {
		r.Tributary = smallestRate(traffic.Demands)
		r.workingSlots(r.Slots, f)
	}

	traffic, _ = traffic.withDrops(p.legs())
	var ids, rates bool
	for leg := range p.legs() {
		ids, rates = ids || leg.ID != "", rates || !leg.Rate.IsZero()
	}
	notes := len(p.NoteHeadings) > 0 && slices.Equal(p.NoteHeadings, traffic.NoteHeadings)
	ledger := newLedger(p.Ring.Nodes, len(traffic.Demands))
	ruled := p.hasRules() || traffic.hasRules(r.Type)
	tallyOf := func(s service, way layout.Way) (int, layout.Way) {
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
		footprint := r.grid().Footprint(d.Rate.mux())
		size := footprint.Parts * int(r.grid().SlotsFor(footprint.Room))
		n, way := tallyOf(service{d.From, d.To, d.ID, d.Rate, size, d.Notes}, d.Direction.way())
		ledger.tallies[n].wanted[way] += d.Circuits
		if ruled {
			ledger.rulingsOf(n).wanted[l.asked(d, way)] += d.Circuits
		}
	}
	for path, count := range p.runs() {
		c := path.First
		n, way := tallyOf(service{path.From, path.To, c.ID, c.Rate, c.Size, c.Notes}, l.way(path))
		ledger.tallies[n].carried[way] += count
		ledger.tallies[n].footprint = checked.footprintOf(c.Circuit)
		if ruled {
			ledger.rulingsOf(n).carried[l.given(c.Circuit, way, p.Change != nil)] += count
		}
	}
	ledger.report(r.Type, f)
	return ledger
}

// A ledger holds a tally for each service.
type ledger struct {
	nodes    []string // those of the ring, and then any others
	index    map[string]int
	services *pairindex.Index[service] // whose kinds have no ends
	tallies  []tally
	rulings  []bothRulings // for each tally, unless there are no rules at all
}

func newLedger(nodes []string, expected int) *ledger {
	expected = min(expected, len(nodes)*len(nodes))
	return &ledger{slices.Clone(nodes), indexOf(nodes), pairindex.New[service](len(nodes), expected), make([]tally, 0, expected), nil}
}

func (l *ledger) node(name string) int {
	i, ok := l.index[name]
	if !ok {
		i = min(len(l.nodes), math.MaxUint16) // each is a fault, so they may as well be one
		l.nodes, l.index[name] = append(l.nodes, name), i
	}
	return i
}

// tallyOf returns the number of a service's tally, and a direction as seen from the
// service's lower end.
func (l *ledger) tallyOf(s service, way layout.Way) (int, layout.Way) {
	low, high := l.node(s.from), l.node(s.to)
	if low > high {
		low, high, way = high, low, way.Reversed()
	}
	s.from, s.to = "", ""
	n := l.services.Number(low, high, s)
	if n == len(l.tallies) {
		l.tallies = append(l.tallies, tally{low: uint16(low), high: uint16(high), kind: uint32(l.services.LastKind())})
	}
	return n, way
}

func (l *ledger) rulingsOf(tally int) *bothRulings {
	if tally == len(l.rulings) {
		l.rulings = append(l.rulings, bothRulings{rulings{}, rulings{}})
	}
	return &l.rulings[tally]
}

// report adds a fault for each service that the plan does not carry as wanted.
func (l *ledger) report(kind Type, f *faults) {
	wrong := map[service]*tally{}
	var kinds []service
	for i := range l.tallies {
		t := &l.tallies[i]
		served := kind == UPSR || t.carried.covers(&t.wanted)
		if l.rulings != nil {
			served = l.rulings[i].carried.serve(l.rulings[i].wanted)
		}
		if t.carried.all() == t.wanted.all() && served {
			continue
		}
		if kinds == nil {
			kinds = l.services.Kinds()
		}
		s := kinds[t.kind]
		s.from, s.to = l.nodes[t.low], l.nodes[t.high]
		wrong[s] = t
	}
	for _, s := range slices.SortedFunc(maps.Keys(wrong), service.compare) {
		if t := wrong[s]; t.carried.all() != t.wanted.all() {
			f.failf("%s: the plan has %d, and the traffic %d", s, t.carried.all(), t.wanted.all())
		} else if l.rulings != nil {
			f.failf("%s: they are not fixed, diverse, protected, directed and dropped as the traffic asks", s)
		} else {
			f.failf("%s: the plan has %d cw and %d ccw, and the traffic asks for %d cw and %d ccw",
				s, t.carried[layout.Clockwise], t.carried[layout.Counterclockwise], t.wanted[layout.Clockwise], t.wanted[layout.Counterclockwise])
		}
	}
}

// loads returns what the traffic asks for, with its fixed directions.
func (l *ledger) loads() (asked []translate.Load) {
	for _, t := range l.tallies {
		for way, count := range t.wanted {
			if count > 0 && t.carried.all() > 0 {
				kind := layout.Kind{Low: int(t.low), High: int(t.high), Footprint: t.footprint, Way: layout.Way(way)}
				asked = append(asked, translate.Load{Kind: kind, Count: count})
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
	footprint       mux.Footprint
	low, high       uint16 // its ends, as nodes of the ledger
	kind            uint32
}

// counts has a number of circuits for each [layout.Way].
type counts [len(ways)]int

func (c *counts) all() int {
	return c[layout.Either] + c[layout.Clockwise] + c[layout.Counterclockwise]
}

// covers reports whether c has as many circuits in each direction as are asked for.
func (c *counts) covers(asked *counts) bool {
	return c[layout.Clockwise] >= asked[layout.Clockwise] && c[layout.Counterclockwise] >= asked[layout.Counterclockwise]
}
