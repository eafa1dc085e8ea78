package ring

import (
	"cmp"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// A dealer decides which circuit each copy of a solution is.
type dealer struct {
	*Translation
	staying []deal   // for each live circuit; empty unless it stays
	queues  [][]deal // for each set, the copies that do not stay
	// waiting holds the switched copies of which one leg has been dealt, by the
	// set and leg that they wait for.
	waiting  map[ringmodel.Member][]deal
	switched int // the last number given to a switched circuit
	change   Change
}

// A deal is a lot with what becomes of it.
type deal struct {
	lot
	status   Status
	live     *liveCircuit // if it stays
	switched int          // the number of its first circuit, once one leg has been dealt
}

// newDealer finds the live circuits that stay, and queues all the others. Those
// that move come first in their batch, and those that are added last.
func (t *Translation) newDealer(numbers []int, groups []ringmodel.Group) *dealer {
	d := &dealer{
		Translation: t,
		queues:      make([][]deal, len(t.Instance.Sets)), waiting: map[ringmodel.Member][]deal{},
	}
	firstDeals := make([]deal, len(d.queues)) // which saves an allocation for each queue
	for set := range d.queues {
		d.queues[set] = firstDeals[set : set : set+1]
	}
	var legsInPlace []int
	var fresh Status
	if t.live != nil {
		fresh, d.change.CircuitsCeased = Added, len(t.live.circuits)
		d.staying, legsInPlace = make([]deal, t.live.units), make([]int, t.live.units)
		for k, group := range groups[:len(t.live.numbers)] {
			for _, m := range group {
				for p := range t.places(numbers[k], m) {
					if c := t.tenant(m, p); c != nil {
						legsInPlace[c.index]++
					}
				}
			}
		}
	}
	for k := range t.batches {
		b := &t.batches[k]
		lots, moved := b.lots, b.forced
		if len(b.live) > 0 {
			staying := slices.DeleteFunc(slices.Clone(b.live), func(c *liveCircuit) bool { return legsInPlace[c.index] < len(c.legs) })
			moved += min(len(b.live), total(lots)) - len(staying)
			var seats []lot
			seats, lots = t.seat(staying, lots)
			for i, c := range staying {
				d.staying[c.index] = deal{lot: seats[i], live: c}
			}
		}
		if moved > 0 {
			var moving []lot
			moving, lots = cutLots(lots, moved)
			d.queue(b.set, moving, Moved)
		}
		d.queue(b.set, lots, fresh)
	}
	return d
}

func (d *dealer) queue(set int, lots []lot, status Status) {
	for _, l := range lots {
		d.queues[set] = append(d.queues[set], deal{lot: l, status: status})
	}
}

// next returns the deal of the copy of a member that lies at a place.
func (d *dealer) next(m ringmodel.Member, p place) deal {
	if c := d.tenant(m, p); c != nil && d.staying[c.index].live != nil {
		stays := &d.staying[c.index]
		if m.Leg.End != 0 && stays.switched == 0 {
			d.number(stays)
		}
		return *stays
	}
	leg := ringmodel.Member{Set: m.Set, Leg: m.Leg}
	if m.Leg.End != 0 && len(d.waiting[leg]) > 0 {
		first := d.waiting[leg][0]
		d.waiting[leg] = d.waiting[leg][1:]
		return first
	}

	queue := d.queues[m.Set]
	first := queue[0]
	queue[0].count--
	if queue[0].count == 0 {
		d.queues[m.Set] = queue[1:]
	}
	if m.Leg.End != 0 {
		d.number(&first)
		leg.Leg.End = 3 - leg.Leg.End
		d.waiting[leg] = append(d.waiting[leg], first)
	}
	return first
}

// number reserves a number for each circuit of a switched copy.
func (d *dealer) number(dealt *deal) {
	dealt.switched = d.switched + 1
	if dealt.container != nil {
		d.switched += len(dealt.container.riders)
	} else {
		d.switched++
	}
}

// wavelength returns the circuits of a group that has its slots, and their ADMs.
func (d *dealer) wavelength(number int, group ringmodel.Group) Wavelength {
	copies := 0
	for _, m := range group {
		copies += m.Count
	}
	w := Wavelength{Circuits: make([]Circuit, 0, copies)}
	union := d.Instance.Union(group)
	w.ADMs = slices.Grow(w.ADMs, len(union))
	for _, node := range union {
		w.ADMs = append(w.ADMs, d.Ring.Nodes[node])
	}
	for _, m := range group {
		for p := range d.places(number, m) {
			dealt := d.next(m, p)
			if dealt.container == nil {
				w.Circuits = append(w.Circuits, d.circuit(m, p, rider{demand: dealt.demand, live: dealt.live}, dealt.status, dealt.switched))
				continue
			}
			for i, r := range dealt.container.riders {
				var status Status
				if d.live != nil && r.live == nil {
					status = Added
				}
				w.Circuits = append(w.Circuits, d.circuit(m, p, r, status, dealt.switched+i))
			}
		}
	}
	bySlot := func(a, b Circuit) int { return cmp.Compare(a.Slot, b.Slot) }
	if !slices.IsSortedFunc(w.Circuits, bySlot) {
		slices.SortStableFunc(w.Circuits, bySlot)
	}
	return w
}

// circuit returns a rider of the copy of a member that lies at a place, or its leg.
func (d *dealer) circuit(m ringmodel.Member, p place, r rider, status Status, switched int) Circuit {
	ring, demand := &d.Ring, &d.traffic.Demands[r.demand]
	s := ring.footprintOf(demand.Rate)
	c := Circuit{ID: demand.ID, From: demand.From, To: demand.To, Rate: demand.Rate, Size: ring.sizeOf(s), Status: status, Notes: demand.Notes}
	if m.Leg.End != 0 {
		c.Switched = switched
		if hub := ring.Nodes[m.Leg.Hub]; ring.Nodes[d.Instance.Sets[m.Set].Elements[m.Leg.End-1]] == c.From {
			c.To = hub
		} else {
			c.From = hub
		}
	}
	switch {
	case ring.Type == UPSR:
	case ring.Nodes[p.start] == c.From:
		c.Direction = Clockwise
	default:
		c.Direction = Counterclockwise
	}

	offsets := p.offsets
	switch {
	case r.live != nil: // which keeps the order of its members too
		offsets = r.live.legs[max(m.Leg.End-1, 0)].offsets
	case r.offsets != nil:
		offsets = make([]int, len(r.offsets))
		for i, within := range r.offsets {
			offsets[i] = p.offsets[within/d.unit] + within%d.unit
		}
	}
	c.Slot, c.Address = ring.slotAt(offsets[0], s.room), ring.addressAt(offsets[0], s.room)
	if demand.Rate.members > 0 {
		members := make([]Member, len(offsets))
		for i, offset := range offsets {
			members[i] = Member{ring.slotAt(offset, s.room), ring.addressAt(offset, s.room)}
		}
		c.Members = NewMembers(members...)
	}

	if m.Leg.End != 2 {
		d.count(status)
	}
	return c
}

func (d *dealer) count(status Status) {
	switch status {
	case Added:
		d.change.CircuitsAdded++
		return
	case Moved:
		d.change.CircuitsMoved++
	}
	d.change.CircuitsCeased-- // it was counted among the live ones
}
