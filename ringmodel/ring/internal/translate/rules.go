package translate

import (
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/layout"
	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/match"
)

// legsByLabel counts the legs of the live circuits that could stay, for each diverse
// label and wavelength.
func legsByLabel(likes []match.Like) map[layout.Sharing]int {
	legs := map[layout.Sharing]int{}
	for i := range likes {
		if l := &likes[i]; l.Diverse != "" {
			for _, c := range l.Live {
				for _, at := range c.Legs {
					legs[layout.Sharing{Label: l.Diverse, Wavelength: at.Wavelength}]++
				}
			}
		}
	}
	return legs
}

// setApart takes out of some like circuits each live one that needs a set of its own:
// it is dropped and continued, or is fixed and switched, or shares a wavelength with
// its diverse label. What such a circuit is allowed, no other copy may be.
func (p *Problem) setApart(likes []match.Like) []match.Like {
	if p.Live == nil {
		return likes
	}
	legs := legsByLabel(likes)
	var apart []match.Like
	for i := range likes {
		l := &likes[i]
		special := func(c *layout.Circuit) bool {
			return l.Drops != "" || l.Fixed && c.Hub != layout.NoHub ||
				slices.ContainsFunc(c.Legs, func(at layout.Place) bool {
					return legs[layout.Sharing{Label: l.Diverse, Wavelength: at.Wavelength}] > 1
				})
		}
		if l.Rules == (layout.Rules{}) || p.Ring.Bundles(l.Room) {
			continue
		}
		// One that must move is kept apart from its label, even on a wavelength that it shared.
		l.Narrowed = l.Narrowed || l.Diverse != "" && l.MustMove > 0
		for _, one := range l.TakeOut(special, p.Labels) {
			// No quota can let two legs of one circuit share a wavelength, and keep others off it.
			// Nor could a circuit without an id of its own be told from a newcomer, once it had moved.
			if c := one.Live[0]; !l.Fixed && (len(c.Wavelengths()) < len(c.Legs) || !l.Sole) {
				one.Pinned, one.Narrowed = true, one.Narrowed || p.Live.MaxMoves > 0
			}
			apart = append(apart, one)
		}
	}
	if len(apart) == 0 {
		return likes
	}
	return append(slices.DeleteFunc(likes, func(l match.Like) bool { return l.Count() == 0 }), apart...)
}

// noDemand is that of a copy which stands for no circuit of its own.
const noDemand = -1

// inArcs replaces each circuit that is dropped and continued by an arc from each of its
// nodes to the next, if the sets have routes and so only two elements. The first arc
// stands for the circuit.
func (p *Problem) inArcs(likes []match.Like) []match.Like {
	dropped := func(l match.Like) bool { return l.Drops != "" }
	if !slices.ContainsFunc(likes, dropped) || !p.routed(likes) {
		return likes
	}
	all := slices.DeleteFunc(slices.Clone(likes), dropped)
	for _, l := range likes {
		if !dropped(l) {
			continue
		}
		nodes, at := l.Drops.Nodes(l.Low, l.High), l.Live[0].Legs[0]
		for i, node := range nodes {
			at.Start = node
			l.Kind = p.Ring.Kind(node, nodes[(i+1)%len(nodes)], l.Footprint, layout.Clockwise, true)
			l.Live = []*layout.Circuit{{Kind: l.Kind, Legs: []layout.Place{at}, Hub: layout.NoHub}}
			all = append(all, l)
			l.Wanted, l.Diverse = []match.Wanted{{Demand: noDemand, Count: 1}}, ""
		}
	}
	return all
}
