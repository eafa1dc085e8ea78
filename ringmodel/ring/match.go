package ring

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/internal/arith"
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
	pools   []pool // a buffer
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

	m := &matcher{Translation: t, index: indexOf(r.Nodes), batches: make([]batch, 0, len(t.traffic.Demands))}
	for _, p := range pools {
		m.matchIDs(p)
	}
	m.checkMoves(f)
	m.checkSwitched(f)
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

	named := m.pools[:0]
	named = append(named, pool{class: all.class}) // the first has no id
	byID := make(map[string]int, len(all.lots))
	poolOf := func(id string) *pool {
		k, ok := byID[id]
		if !ok && id != "" {
			k, byID[id] = len(named), len(named)
			named = append(named, pool{class: all.class})
		}
		return &named[k]
	}
	for _, l := range all.lots {
		p := poolOf(idOf(l))
		p.lots = append(p.lots, l)
	}
	for _, c := range all.live {
		p := poolOf(c.id)
		p.live = append(p.live, c)
	}

	unnamed, renamed := &named[0], pool{class: all.class}
	var surplus []*liveCircuit // with an id that the traffic has fewer of
	cut := false               // whether like circuits were parted at will
	for i := 1; i < len(named); i++ {
		p := &named[i]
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
	unnamed, m.pools = &named[0], named

	// A cut loses nothing if all the circuits end up in one set.
	chosen := cut && (len(unnamed.live) > total(unnamed.lots) ||
		slices.ContainsFunc(all.live, func(c *liveCircuit) bool { return c.misfit != "" }) ||
		slices.ContainsFunc(all.lots, func(l lot) bool { return m.keyOf(all.class, l).direction != "" }))
	for _, p := range named {
		m.matchDirections(p, chosen)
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

	for i := range batches { // a surplus may have to change direction too
		b := &batches[i]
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

// checkSwitched checks the limit on switched slots against the circuits that must stay.
func (m *matcher) checkSwitched(f *faults) {
	r, room := &m.Ring, 0
	for _, b := range m.batches {
		switched := min(total(b.lots)-len(b.live), 0) // those that cease may all be switched ones
		for _, c := range b.live {
			if c.hub >= 0 {
				switched++
			}
		}
		room += max(switched, 0) * b.key.total()
	}
	if slots := arith.CeilDiv(room, r.slotRoom()); r.MaxSwitched != nil && r.MaxMoves == 0 && slots > *r.MaxSwitched {
		f.at(m.live.file, 0, fmt.Sprintf("%d slots are switched in service, and the limit is %d; raise it, or allow moves", slots, *r.MaxSwitched),
			"--max-switched, or --max-moves")
	}
}
