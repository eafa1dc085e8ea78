package ring

import (
	"cmp"
	"iter"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/internal/mux"
	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/layout"
)

// A locator finds where circuits lie, given the ring that they are stated for.
// Each circuit must have passed [checker.circuitFault].
type locator struct {
	ring   *Ring
	layout layout.Ring
	index  map[string]int // of each node
}

func newLocator(r *Ring) *locator { return &locator{r, r.layout(), indexOf(r.Nodes)} }

// start returns the end from which a circuit or leg runs clockwise, or 0 if it is not directed.
func (l *locator) start(c *Circuit) int {
	switch {
	case !l.ring.directed(c):
		return 0
	case c.Direction == Counterclockwise:
		return l.index[c.To]
	}
	return l.index[c.From]
}

// place returns where a leg lies, whose parts have a room. It appends to offsets.
func (l *locator) place(leg Leg, room mux.Room, offsets []mux.Room) layout.Place {
	return layout.Place{Wavelength: leg.Wavelength, Start: l.start(leg.Circuit), Offsets: l.ring.appendOffsets(offsets, leg.Circuit, room)}
}

// way returns the way that a circuit goes from its first end. A switched one has
// none unless its legs make up one of the two routes between its ends.
func (l *locator) way(p *Path) layout.Way {
	if !l.ring.directed(p.First.Circuit) {
		return layout.Either
	}
	if p.Hub == "" {
		return p.First.Direction.way()
	}
	from, hub, to := l.index[p.From], l.index[p.Hub], l.index[p.To]
	first, onward := l.start(p.First.Circuit), l.start(p.Onward.Circuit)
	switch hubOnTheWay := l.layout.Arc(from, hub).Length < l.layout.Arc(from, to).Length; {
	case hubOnTheWay && first == from && onward == hub:
		return layout.Clockwise
	case !hubOnTheWay && first == hub && onward == to:
		return layout.Counterclockwise
	}
	return layout.Either
}

// circuits returns some circuits in their places, with the nodes numbered as on
// ring r. Nodes that r lacks are numbered after its own. It also returns each
// circuit as it was listed.
func (l *locator) circuits(all iter.Seq[Path], expected int, r *Ring) (circuits []layout.Circuit, listed []Path) {
	node := indexOf(slices.Concat(r.Nodes, without(l.ring.Nodes, r.Nodes)))
	circuits, listed = make([]layout.Circuit, 0, expected), make([]Path, 0, expected)
	for p := range all {
		first, footprint := p.First, l.ring.footprintOf(p.First.Circuit)
		if l.ring.isTwoSlotE1(first.Circuit) {
			footprint.Room = mux.VT2 // its first slot is an E1's place too
		}
		c := layout.Circuit{
			Kind:  l.layout.Kind(node[p.From], node[p.To], footprint, l.way(&p), l.ring.unprotected(first.Circuit)),
			Label: layout.Label{ID: first.ID, Rate: first.Rate.mux(), From: node[p.From], Notes: first.Notes.packed, Rules: first.resolve(first.Drops, node)},
			Legs:  []layout.Place{l.place(first, footprint.Room, nil)},
			Hub:   layout.NoHub, Index: len(circuits),
		}
		if c.Drops != "" && slices.Max(c.Drops.Nodes()) >= len(r.Nodes) {
			c.Obstacle = layout.DropGone
		}
		if p.Hub != "" {
			c.Fixed, c.Diverse = c.Fixed || p.Onward.Fixed, cmp.Or(c.Diverse, p.Onward.Diverse)
			c.Hub, c.ID, c.Legs = node[p.Hub], cmp.Or(c.ID, p.Onward.ID), append(c.Legs, l.place(p.Onward, footprint.Room, nil))
			if !slices.Contains(r.Hubs, p.Hub) {
				c.Obstacle = layout.HubGone
			}
		}
		for i := 0; l.layout.Directed(&c) && i < len(c.Legs); i++ {
			c.Legs[i].Start = node[l.ring.Nodes[c.Legs[i].Start]]
		}
		if c.From != c.Low {
			slices.Reverse(c.Legs)
		}
		circuits, listed = append(circuits, c), append(listed, p)
	}
	return circuits, listed
}
