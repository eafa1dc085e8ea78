package ring

import (
	"cmp"
	"fmt"
	"slices"
)

// Verify returns nil if the plan is valid and carries exactly the traffic, each
// circuit in the direction that its demand asks for. If no circuit gives an id,
// or none a rate, any may serve a demand of its ends and size. Notes are compared
// if the plan and the traffic have the same headings.
//
// Of a plan made from a live ring, see [Plan.VerifyChange] too.
func (p *Plan) Verify(traffic *Traffic) error {
	c, err := p.validate()
	if err != nil {
		return err
	}
	var f faults
	r := *c.ring
	if r.Tributary.IsZero() {
		r.Tributary = smallestRate(traffic.Demands)
		r.workingSlots(r.Slots, &f)
	}

	var ids, rates bool
	for e := range p.entries() {
		ids, rates = ids || e.ID != "", rates || !e.Rate.IsZero()
	}
	notes := len(p.NoteHeadings) > 0 && slices.Equal(p.NoteHeadings, traffic.NoteHeadings)
	tallies := make(map[service]*tally, len(traffic.Demands))
	tallyOf := func(s service, way Direction) (*tally, Direction) {
		if c.index[s.from] > c.index[s.to] {
			s.from, s.to, way = s.to, s.from, way.reversed()
		}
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
		t := tallies[s]
		if t == nil {
			t = new(tally)
			tallies[s] = t
		}
		return t, way
	}
	for i := range traffic.Demands {
		d := &traffic.Demands[i]
		s := r.footprintOf(d.Rate)
		t, way := tallyOf(service{d.From, d.To, d.ID, d.Rate, s.parts * ceilDiv(s.room, r.slotRoom()), d.Notes}, d.Direction)
		t.wanted.add(way, d.Circuits)
	}
	for e, count := range p.runs(c) {
		from, to := c.ends(e.Circuit)
		t, way := tallyOf(service{from, to, e.ID, e.Rate, e.Size, e.Notes}, c.way(e.Circuit))
		t.carried.add(way, count)
		t.footprint = c.ring.footprintIn(e.Circuit)
	}

	var wrong []service
	for s, t := range tallies {
		if t.carried.all != t.wanted.all || r.Type != UPSR && (t.carried.cw < t.wanted.cw || t.carried.ccw < t.wanted.ccw) {
			wrong = append(wrong, s)
		}
	}
	slices.SortFunc(wrong, service.compare)
	for _, s := range wrong {
		if t := tallies[s]; t.carried.all != t.wanted.all {
			f.failf("%s: the plan has %d, and the traffic %d", s, t.carried.all, t.wanted.all)
		} else {
			f.failf("%s: the plan has %d cw and %d ccw, and the traffic asks for %d cw and %d ccw",
				s, t.carried.cw, t.carried.ccw, t.wanted.cw, t.wanted.ccw)
		}
	}
	if !f.any() && r.Type != UPSR && p.Baseline != (Baseline{}) {
		if b, _ := c.ring.baseline(c.loadOf(tallies)); b != p.Baseline {
			f.failBaseline(p.Baseline, b)
		}
	}
	return f.err()
}

// loadOf returns the load that the traffic asks for, with its fixed directions.
func (c *checker) loadOf(tallies map[service]*tally) load {
	l := load{}
	for s, t := range tallies {
		counts := [...]int{t.wanted.cw, t.wanted.ccw, t.wanted.all - t.wanted.cw - t.wanted.ccw}
		for i, way := range ways {
			if counts[i] > 0 && t.carried.all > 0 {
				l[c.ring.keyOf(c.index[s.from], c.index[s.to], t.footprint, way)] += counts[i]
			}
		}
	}
	return l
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
