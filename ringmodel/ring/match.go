package ring

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// A live circuit may be continued by one of the traffic's with the same ends and
// rate, and the same id if both have one. As many are continued as can be. This
// file cuts the circuits into batches within which any may continue any, so that
// whatever a solution chooses is lawful.

// A class is what a live circuit shares with any that may continue it.
type class struct {
	low, high int
	footprint
	rate Rate
}

// classOf takes a circuit without a rate to have that of a slot. Rates are not
// compared at all unless byRate.
func (r *Ring) classOf(low, high int, s footprint, rate Rate, byRate bool) class {
	if !byRate {
		return class{low, high, s, Rate{}}
	}
	return class{low, high, s, cmp.Or(rate, r.Tributary)}
}

func (s *inService) classOf(c *liveCircuit, byRate bool) class {
	return s.ring.classOf(c.low, c.high, c.footprint, c.rate, byRate)
}

// A pool is live circuits and wanted ones, of one class.
type pool struct {
	class class
	live  []*liveCircuit
	lots  []lot
}

// A matcher turns pools into batches.
type matcher struct {
	*Translation
	index   map[string]int
	batches []batch
	forced  []*liveCircuit // those that are continued, but cannot stay
}

// matchLive returns the batches cut up anew, with their live circuits.
func (t *Translation) matchLive(batches []batch, f *faults) []batch {
	r := &t.Ring
	byRate := t.live.rated() && !smallestRate(t.traffic.Demands).IsZero()
	var pools []*pool
	byClass := map[class]*pool{}
	for _, b := range batches {
		for _, l := range b.lots {
			key := r.classOf(b.key.low, b.key.high, b.key.footprint, t.traffic.Demands[l.demand].Rate, byRate)
			if byClass[key] == nil {
				byClass[key] = &pool{class: key}
				pools = append(pools, byClass[key])
			}
			byClass[key].lots = append(byClass[key].lots, l)
		}
	}
	usable := r.capacity() - r.capacity()%t.unit
	for i := range t.live.circuits {
		c := &t.live.circuits[i]
		if slices.ContainsFunc(c.legs, func(p place) bool { return slices.Max(p.offsets)+c.room > usable }) {
			c.misfit = "its slot is beyond the working capacity"
		}
		if p := byClass[t.live.classOf(c, byRate)]; p != nil {
			p.live = append(p.live, c)
		}
	}

	m := &matcher{Translation: t, index: indexOf(r.Nodes)}
	for _, p := range pools {
		m.matchIDs(p)
	}
	m.checkMoves(f)
	return m.batches
}

// matchIDs cuts a class into pools in which ids are no obstacle. Equal ids are
// matched first, then live circuits without an id to the other demands with one.
func (m *matcher) matchIDs(all *pool) {
	idOf := func(l lot) string { return m.traffic.Demands[l.demand].ID }
	if !slices.ContainsFunc(all.live, func(c *liveCircuit) bool { return c.id != "" }) ||
		!slices.ContainsFunc(all.lots, func(l lot) bool { return idOf(l) != "" }) {
		m.matchDirections(*all, false)
		return
	}

	named := []*pool{{class: all.class}} // the first has no id
	byID := map[string]*pool{"": named[0]}
	poolOf := func(id string) *pool {
		if byID[id] == nil {
			byID[id] = &pool{class: all.class}
			named = append(named, byID[id])
		}
		return byID[id]
	}
	for _, l := range all.lots {
		p := poolOf(idOf(l))
		p.lots = append(p.lots, l)
	}
	for _, c := range all.live {
		p := poolOf(c.id)
		p.live = append(p.live, c)
	}

	unnamed, renamed := named[0], &pool{class: all.class}
	var surplus []*liveCircuit // with an id that the traffic has fewer of
	cut := false               // whether like circuits were parted at will
	for _, p := range named[1:] {
		switch wanted := total(p.lots); {
		case len(p.live) > wanted && len(unnamed.lots) > 0:
			cut = cut || wanted > 0
			p.live, surplus = p.live[:wanted], append(surplus, p.live[wanted:]...)
		case len(p.live) < wanted && len(unnamed.live) > 0:
			cut = cut || len(p.live) > 0
			var rest []lot
			p.lots, rest = cutLots(p.lots, len(p.live))
			renamed.lots = append(renamed.lots, rest...)
		}
	}
	if len(surplus) == 0 {
		unnamed.lots = append(unnamed.lots, renamed.lots...)
	} else {
		n := min(len(unnamed.live), total(renamed.lots))
		cut = cut || n > 0
		renamed.live, unnamed.live = unnamed.live[:n], slices.Concat(unnamed.live[n:], surplus)
		named = append(named, renamed)
	}

	// A cut loses nothing if all the circuits end up in one set.
	chosen := cut && (len(unnamed.live) > total(unnamed.lots) ||
		slices.ContainsFunc(all.live, func(c *liveCircuit) bool { return c.misfit != "" }) ||
		slices.ContainsFunc(all.lots, func(l lot) bool { return m.keyOf(all.class, l).direction != "" }))
	for _, p := range named {
		m.matchDirections(*p, chosen)
	}
}

// cutLots returns the first n circuits of some lots, and the rest.
func cutLots(lots []lot, n int) (first, rest []lot) {
	for _, l := range lots {
		taken := min(l.count, n)
		n -= taken
		if taken > 0 {
			first = append(first, lot{count: taken, demand: l.demand})
		}
		if taken < l.count {
			rest = append(rest, lot{count: l.count - taken, demand: l.demand})
		}
	}
	return first, rest
}

func (m *matcher) keyOf(c class, l lot) setKey {
	key := setKey{low: c.low, high: c.high, footprint: c.footprint}
	if d := &m.traffic.Demands[l.demand]; d.Direction != "" {
		key = m.Ring.keyOf(m.index[d.From], m.index[d.To], c.footprint, d.Direction)
	}
	return key
}

// matchDirections makes a batch of each direction that a pool's demands ask for,
// with the live circuits that already go that way. If those are too few, others
// are forced to move. chosen says that the pool itself was cut out at will.
func (m *matcher) matchDirections(p pool, chosen bool) {
	var batches [len(ways)]batch
	for _, l := range p.lots {
		key := m.keyOf(p.class, l)
		b := &batches[slices.Index(ways[:], key.direction)]
		b.key, b.lots = key, append(b.lots, l)
	}
	wanted, anyWay := total(p.lots), len(batches[len(ways)-1].lots) > 0
	unplaced, forced := p.live, min(len(p.live), wanted)
	for i, way := range ways {
		b := &batches[i]
		count := total(b.lots)
		if count == 0 {
			continue
		}
		var others []*liveCircuit
		for _, c := range unplaced {
			switch {
			case c.misfit != "" || way != "" && c.way != way:
				others = append(others, c)
			case way != "" && anyWay && len(b.live) == count:
				others = append(others, c)
				chosen = chosen || len(p.live) > wanted || m.Ring.MaxMoves > 0
			default:
				b.live = append(b.live, c)
			}
		}
		unplaced, forced = others, forced-min(len(b.live), count)
	}

	for _, b := range batches { // a surplus may have to change direction too
		unplaced = append(unplaced, b.live[min(total(b.lots), len(b.live)):]...)
	}
	m.forced = append(m.forced, unplaced[:forced]...)
	for _, b := range batches {
		if len(b.lots) == 0 {
			continue
		}
		b.forced = min(forced, max(total(b.lots)-len(b.live), 0))
		forced -= b.forced
		if chosen {
			m.batches = append(m.batches, batch{key: b.key, lots: b.lots, scope: relaxedOnly})
			b.scope = instanceOnly
		}
		m.batches = append(m.batches, b)
	}
}

// checkMoves checks that the circuits which cannot stay are allowed to move.
func (m *matcher) checkMoves(f *faults) {
	r := &m.Ring
	remedy, flags := fmt.Sprintf("allow the %d that must move", len(m.forced)), fmt.Sprintf("--max-moves %d", len(m.forced))
	if m.bundled() {
		remedy, flags = "cease it first, since circuits in bundles cannot be moved", ""
		if r.MaxMoves > 0 {
			f.settingf("--max-moves 0", "circuits cannot be moved on a ring that bundles them in %s; allow no moves", r.Bundle)
		}
	}
	if len(m.forced) <= r.MaxMoves {
		return
	}
	for _, c := range m.forced {
		reason := cmp.Or(c.misfit, "the traffic asks for another direction")
		f.at(m.live.file, c.listed.line, fmt.Sprintf("%s cannot stay: %s; %s", c.listed, reason, remedy), flags)
	}
}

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
