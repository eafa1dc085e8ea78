// Package bundle packs the smaller circuits of one pair of nodes into containers,
// for ADMs that switch nothing smaller.
//
// No plan is the worse for having fewer containers. The packing is a buddy
// allocator's best fit, which gives the fewest because each room divides the next.
// Only virtual concatenation and a choice of what ceases can spoil that.
package bundle

import (
	"cmp"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/internal/mux"
	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/layout"
	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/match"
)

// KindOf returns the kind of one bundle between the ends of some circuits, protected as they are.
func KindOf(r *layout.Ring, circuits layout.Kind) layout.Kind {
	return layout.Kind{Low: circuits.Low, High: circuits.High, Footprint: mux.Footprint{Room: r.Bundle, Parts: 1}, Unprotected: circuits.Unprotected}
}

// A Packing is the containers of one pair of nodes.
type Packing struct {
	Containers []*Container
	// Narrowed says that another packing might allow a better plan. None has
	// fewer bundles than Fewest.
	Narrowed bool
	Fewest   int
}

type packer struct {
	Packing
	ring   *layout.Ring
	labels match.Labels
	bundle layout.Kind
}

// Pack packs all the smaller circuits of one pair of nodes. Live ones stay where
// they are, and new ones fill their containers first. It changes likes.
func Pack(r *layout.Ring, likes []match.Like, labels match.Labels) Packing {
	p := &packer{ring: r, labels: labels, bundle: KindOf(r, likes[0].Kind)}
	var volume Volume
	var virtual, directed bool
	for _, l := range likes {
		volume.Add(l.Footprint, l.Count())
		p.Narrowed = p.Narrowed || l.Narrowed || len(l.Live) > l.Count()
		virtual, directed = virtual || l.Parts > 1, directed || l.Way != layout.Either
	}
	p.keepLive(likes)
	live := len(p.Containers) > 0

	slices.SortStableFunc(likes, leastAdaptableFirst)
	for len(likes) > 0 {
		kind, rules := likes[0].Kind, likes[0].Rules
		var wanted []match.Wanted
		for ; len(likes) > 0 && likes[0].Kind == kind && likes[0].Rules == rules; likes = likes[1:] {
			wanted = append(wanted, likes[0].Wanted...)
		}
		p.place(kind, rules, wanted)
	}

	p.Fewest = volume.Bundles(r.Bundle)
	tied := slices.ContainsFunc(p.Containers, func(c *Container) bool { return c.Parts > 1 })
	p.Narrowed = p.Narrowed || virtual && (live || directed || tied || len(p.Containers) > p.Fewest)
	return p.Packing
}

// leastAdaptableFirst puts circuits with a fixed way first, then those in one
// piece, then the largest.
func leastAdaptableFirst(a, b match.Like) int {
	byWay := func(l match.Like) int {
		return slices.Index([]layout.Way{layout.Clockwise, layout.Counterclockwise, layout.Either}, l.Way)
	}
	return cmp.Or(byWay(a)-byWay(b), min(a.Parts, 2)-min(b.Parts, 2), cmp.Compare(b.Total(), a.Total()), cmp.Compare(b.Room, a.Room))
}

// keepLive makes the containers of the live circuits that stay, and leaves in
// likes only the wanted circuits that are new.
func (p *packer) keepLive(likes []match.Like) {
	keptFirst := p.keepingOrder(likes)
	byKey, taken := map[layout.Key]*Container{}, map[*Container][]block{}
	for i := range likes {
		l := &likes[i]
		staying := slices.SortedStableFunc(slices.Values(l.Live), keptFirst)[:min(len(l.Live), l.Count())]
		var demands []int
		demands, l.Wanted = match.Keep(staying, l.Wanted, p.labels)
		for k, c := range staying {
			for part, offset := range c.Legs[0].Offsets {
				key := p.ring.ContainerOf(c.Legs[0], part)
				if byKey[key] == nil {
					byKey[key] = p.openLive(c, part)
				}
				taken[byKey[key]] = append(taken[byKey[key]], block{offset - key.Offset, c.Room})
			}
			first := byKey[p.ring.ContainerOf(c.Legs[0], 0)]
			first.Circuits = append(first.Circuits, Contained{Demand: demands[k], Rules: l.Rules, Live: c})
		}
	}
	for _, c := range p.Containers {
		c.freeAround(block{0, p.ring.Bundle}, taken[c])
	}
}

// keepingOrder returns the order in which live circuits are kept if some must
// cease. Those come last whose containers are the likeliest to be emptied.
func (p *packer) keepingOrder(likes []match.Like) func(a, b *layout.Circuit) int {
	type use struct {
		sure int // 1 if the container has a circuit that stays in any case
		room mux.Room
	}
	uses := map[layout.Key]use{}
	for _, l := range likes {
		allStay := len(l.Live) <= l.Count()
		for _, c := range l.Live {
			key := p.ring.ContainerOf(c.Legs[0], 0)
			u := uses[key]
			u.room += c.Total()
			if allStay {
				u.sure = 1
			}
			uses[key] = u
		}
	}
	return func(x, y *layout.Circuit) int {
		a, b := p.ring.ContainerOf(x.Legs[0], 0), p.ring.ContainerOf(y.Legs[0], 0)
		return cmp.Or(uses[b].sure-uses[a].sure, cmp.Compare(uses[b].room, uses[a].room),
			a.Wavelength-b.Wavelength, a.Start-b.Start, cmp.Compare(a.Offset, b.Offset))
	}
}

// openLive adds the container that holds one part of a live circuit.
func (p *packer) openLive(c *layout.Circuit, part int) *Container {
	live := &layout.Circuit{Kind: p.bundle, Hub: c.Hub}
	live.Way = c.Way
	for _, leg := range c.Legs {
		leg.Offsets = []mux.Room{p.ring.ContainerOf(leg, part).Offset}
		live.Legs = append(live.Legs, leg)
	}
	opened := &Container{Kind: live.Kind, Live: live, free: map[mux.Room][]mux.Room{}}
	p.Containers = append(p.Containers, opened)
	return opened
}

// place puts circuits of one kind into the smallest free blocks that go their
// way, and then into new containers.
func (p *packer) place(kind layout.Kind, rules layout.Rules, wanted []match.Wanted) {
	fill := func(c *Container, level mux.Room) {
		for len(wanted) > 0 && c.holds(kind.Room, level) >= kind.Parts {
			offsets := make([]mux.Room, kind.Parts)
			for i := range offsets {
				offsets[i] = c.take(kind.Room)
			}
			slices.Sort(offsets)
			c.Circuits = append(c.Circuits, Contained{Demand: wanted[0].Demand, Rules: rules, Offsets: offsets})
			if wanted[0].Count--; wanted[0].Count == 0 {
				wanted = wanted[1:]
			}
		}
	}
	room := p.ring.Bundle
	for level := kind.Room; level <= room; level = level.Above() {
		for _, c := range p.Containers {
			switched := c.Live != nil && c.Live.Hub != layout.NoHub
			if (kind.Way == layout.Either || kind.Way == c.Way) && (!rules.Fixed || !switched) {
				fill(c, level)
			}
		}
	}
	for len(wanted) > 0 {
		c := &Container{Kind: p.bundle, free: map[mux.Room][]mux.Room{}}
		c.Parts, c.Way = int(kind.Total().Ceil(room)/room), kind.Way
		for i := range mux.Room(c.Parts) {
			c.freeAround(block{i * room, room}, nil)
		}
		p.Containers = append(p.Containers, c)
		fill(c, room)
	}
}
