package match

import (
	"github.com/ringgroom/ringgroom/ringmodel/internal/mux"
	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/layout"
)

// A Pairing says what becomes of each circuit between two states of a ring.
type Pairing struct {
	// Continued has, for each circuit of the new state, the live one that it
	// continues, or nil if it is added.
	Continued []*layout.Circuit
	// Stays says whether it lies where that live one does.
	Stays  []bool
	Ceased []*layout.Circuit

	Added, Moved int // the numbers of such circuits
}

// Pair matches the circuits of a ring's new state with the live ones. A circuit
// without a rate has that of a slot.
func Pair(live, wanted []layout.Circuit, slot mux.Rate) *Pairing {
	p := &Pairing{Continued: make([]*layout.Circuit, len(wanted)), Stays: make([]bool, len(wanted))}
	open, ruled := make([]bool, len(wanted)), anyRules(live) || anyRules(wanted)
	for _, all := range classify(live, wanted, slot) {
		groups, _ := all.byID()
		for _, g := range groups {
			if !ruled {
				p.pairGroup(g, live, open)
				continue
			}
			for _, equal := range g.withEqualRules(live, wanted) {
				p.pairGroup(equal, live, open)
			}
		}
	}
	return p
}

// classify sorts placed circuits by class. The position of a wanted circuit is its
// index, and that of a live one is the index of the like circuit in its place.
func classify(live, wanted []layout.Circuit, slot mux.Rate) []sides {
	byClass := classes{byRate: anyRate(live) && anyRate(wanted), slot: slot, index: map[class]int{}}
	atPlace := make(map[layout.Key]int, len(wanted))
	for i := range wanted {
		c := &wanted[i]
		s := byClass.of(c.Kind, c.Rate)
		s.wanted, atPlace[c.Legs[0].Key()] = append(s.wanted, candidate{i, 1, c.ID, position(i)}), i
	}
	for i := range live {
		c, at := &live[i], nowhere
		if k, ok := atPlace[c.Legs[0].Key()]; ok && c.LiesAs(&wanted[k]) && byClass.key(c.Kind, c.Rate) == byClass.key(wanted[k].Kind, wanted[k].Rate) {
			at = position(k)
		}
		s := byClass.of(c.Kind, c.Rate)
		s.live = append(s.live, candidate{i, 1, c.ID, at})
	}
	return byClass.sides
}

// pairGroup pairs the circuits that stay, and then the others in turn. It uses
// open to mark the group's wanted circuits that have no partner yet.
func (p *Pairing) pairGroup(g sides, live []layout.Circuit, open []bool) {
	for _, c := range g.wanted {
		open[c.index] = true
	}
	var leaving []*layout.Circuit
	for _, c := range g.live {
		if at := c.position; at != nowhere && open[at] {
			p.Continued[at], p.Stays[at], open[at] = &live[c.index], true, false
		} else {
			leaving = append(leaving, &live[c.index])
		}
	}
	for _, c := range g.wanted {
		switch {
		case !open[c.index]:
		case len(leaving) > 0:
			p.Continued[c.index], leaving = leaving[0], leaving[1:]
			p.Moved++
		default:
			p.Added++
		}
		open[c.index] = false
	}
	p.Ceased = append(p.Ceased, leaving...)
}

// InPlace reports, for each wanted circuit, whether a live one that it may
// continue lies in its place.
func InPlace(live, wanted []layout.Circuit, slot mux.Rate) []bool {
	inPlace := make([]bool, len(wanted))
	for _, all := range classify(live, wanted, slot) {
		for _, c := range all.live {
			if at := c.position; at != nowhere {
				inPlace[at] = c.id == "" || wanted[at].ID == "" || c.id == wanted[at].ID
			}
		}
	}
	return inPlace
}
