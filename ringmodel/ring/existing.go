package ring

import (
	"cmp"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// existing returns the live ring as the existing groups of an instance of batches.
func (t *Translation) existing(in *ringmodel.Instance, batches []batch) *ringmodel.Existing {
	e := &ringmodel.Existing{Groups: make([]ringmodel.ExistingGroup, len(t.live.numbers)), MaxMoves: t.Ring.MaxMoves, Retire: t.Ring.Retire}
	group := func(wavelength int) *ringmodel.ExistingGroup {
		k, _ := slices.BinarySearch(t.live.numbers, wavelength)
		return &e.Groups[k]
	}
	index := indexOf(t.Ring.Nodes)
	for _, adm := range t.live.adms {
		if node, ok := index[adm.Node]; ok {
			g := group(adm.Wavelength)
			g.Elements = append(g.Elements, node)
		}
	}
	pairs := 0
	for _, b := range batches {
		e.MaxMoves -= b.forced
		for _, c := range b.live {
			pairs += len(c.legs) - 1
			for i, p := range c.legs {
				m := ringmodel.Member{Set: b.set, Count: 1}
				if c.hub >= 0 {
					m.Leg, m.Pair = ringmodel.Leg{Hub: c.hub, End: i + 1}, pairs
				}
				g := group(p.wavelength)
				g.Members = append(g.Members, t.memberAt(in, m, p))
			}
		}
	}
	for k := range e.Groups {
		g := &e.Groups[k]
		g.Elements, g.Members = append([]int{}, sorted(g.Elements)...), joinRuns(in, g.Members)
	}
	return e
}

// memberAt returns a member of one copy, given the route and slots of a place.
func (t *Translation) memberAt(in *ringmodel.Instance, m ringmodel.Member, p place) ringmodel.Member {
	set := in.SetOf(m)
	m.Route = max(slices.IndexFunc(set.Routes, func(r ringmodel.Route) bool { return r.Start == p.start }), 0)
	first, last := slices.Min(p.offsets)/t.unit+1, slices.Max(p.offsets)/t.unit+1
	if last-first == set.Size-set.PartSize() {
		m.Slot = first
		return m
	}
	slots := sorted(p.offsets)
	for i := range slots {
		slots[i] = slots[i]/t.unit + 1
	}
	m.Scatter = ringmodel.SlotsOf(slots...)
	return m
}

// joinRuns makes one member of whole copies that lie side by side.
func joinRuns(in *ringmodel.Instance, members ringmodel.Group) ringmodel.Group {
	slices.SortStableFunc(members, func(a, b ringmodel.Member) int { return cmp.Or(a.Set-b.Set, a.Route-b.Route, a.Slot-b.Slot) })
	joined := ringmodel.Group{}
	for _, m := range members {
		if n := len(joined); n > 0 && m.Pair == 0 && m.Scatter.IsZero() {
			last := &joined[n-1]
			if last.Pair == 0 && last.Set == m.Set && last.Route == m.Route && last.Slot > 0 && last.Slot+last.Count*in.Sets[m.Set].Size == m.Slot {
				last.Count++
				continue
			}
		}
		joined = append(joined, m)
	}
	return joined
}

// A tenancy is one leg of a live circuit that could stay, or the whole of one.
type tenancy struct {
	circuit  *liveCircuit
	set, leg int
}

func indexTenants(batches []batch) map[spot]tenancy {
	n := 0
	for _, b := range batches {
		n += len(b.live)
	}
	tenants := make(map[spot]tenancy, n)
	for _, b := range batches {
		for _, c := range b.live {
			for i, p := range c.legs {
				tenants[p.spot()] = tenancy{c, b.set, i}
			}
		}
	}
	return tenants
}

// tenant returns the live circuit that one copy of a member leaves in its place
// by lying at p, or nil. Of a switched circuit, that is so of one leg.
func (t *Translation) tenant(m ringmodel.Member, p place) *liveCircuit {
	if len(t.tenants) == 0 {
		return nil
	}
	found, ok := t.tenants[p.spot()]
	var leg ringmodel.Leg
	if ok && found.circuit.hub >= 0 {
		leg = ringmodel.Leg{Hub: found.circuit.hub, End: found.leg + 1}
	}
	if !ok || found.set != m.Set || leg != m.Leg || !found.circuit.legs[found.leg].equal(p) {
		return nil
	}
	return found.circuit
}

// seat gives each of some live circuits one of a batch's, of which there must be
// enough, and returns the rest. Where it can, a circuit keeps its first end and
// its notes.
func (t *Translation) seat(live []*liveCircuit, lots []lot) (seats, rest []lot) {
	type label struct {
		from  string
		notes Notes
	}
	seats, rest = make([]lot, len(live)), slices.Clone(lots)
	take := func(seat, from int) {
		seats[seat] = rest[from]
		seats[seat].count = 1
		rest[from].count--
	}
	if len(lots) > 1 && len(live) > 0 {
		labelled := map[label][]int{}
		for k, l := range lots {
			d := &t.traffic.Demands[l.demand]
			labelled[label{d.From, d.Notes}] = append(labelled[label{d.From, d.Notes}], k)
		}
		for i, c := range live {
			key := label{c.from, c.listed.Notes}
			if alike := labelled[key]; len(alike) > 0 {
				take(i, alike[0])
				if rest[alike[0]].count == 0 {
					labelled[key] = alike[1:]
				}
			}
		}
	}
	next := 0
	for i := range seats {
		if seats[i].count > 0 {
			continue
		}
		for rest[next].count == 0 {
			next++
		}
		take(i, next)
	}
	return seats, slices.DeleteFunc(rest, func(l lot) bool { return l.count == 0 })
}
