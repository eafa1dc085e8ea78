package ring

import (
	"cmp"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/internal/arith"
)

// ADMs that switch nothing smaller than a bundle see only containers, each of
// which serves one pair of nodes. So this file packs each pair's smaller circuits
// into containers, and those become the sets. No plan is the worse for having
// fewer containers, and the packing is a buddy allocator's best fit, which gives
// the fewest because each room divides the next. Only virtual concatenation and a
// choice of what ceases can spoil that, and then the bound is proved on volume.

// A container is one copy of a set: a bundle, or several that a virtually
// concatenated circuit ties to one wavelength and route.
type container struct {
	parts     int
	direction Direction    // that its circuits ask for, or that it has if it is live
	live      *liveCircuit // the container itself, if it is in service
	riders    []rider
	free      map[int][]int // the offsets of its largest free blocks, by their room
}

// A rider is a circuit in a container, or one that is a copy by itself.
type rider struct {
	demand int
	live   *liveCircuit // if it stays where it is
	// offsets are from the start of the container, counting its parts as adjacent.
	offsets []int
}

// above returns the room of the next level of the multiplexing tree.
func above(room int) int {
	switch {
	case room < vtGroup:
		return vtGroup
	case room < sts1:
		return sts1
	case room < vc4:
		return vc4
	}
	return 2 * room
}

// holds returns how many parts of a room fit the free blocks up to a level.
func (c *container) holds(room, level int) int {
	n := 0
	for block := room; block <= level; block = above(block) {
		n += len(c.free[block]) * (block / room)
	}
	return n
}

// take returns the offset of a free block of a room, and splits a larger if need be.
func (c *container) take(room int) int {
	if len(c.free[room]) == 0 {
		start := c.take(above(room))
		for offset := start; offset < start+above(room); offset += room {
			c.free[room] = append(c.free[room], offset)
		}
	}
	offset := c.free[room][0]
	c.free[room] = c.free[room][1:]
	return offset
}

// A part is the room that a live circuit, or one of its members, takes in a container.
type part struct{ offset, room int }

// freeAround frees all of a block but for some parts, which lie in it.
func (c *container) freeAround(offset, room int, taken []part) {
	if len(taken) == 0 {
		c.free[room] = append(c.free[room], offset)
		return
	}
	below := taken[0].room
	if below == room {
		return
	}
	for above(below) < room {
		below = above(below)
	}
	for start := offset; start < offset+room; start += below {
		inside := slices.DeleteFunc(slices.Clone(taken), func(p part) bool { return p.offset < start || p.offset >= start+below })
		c.freeAround(start, below, inside)
	}
}

// bundle returns the batches with those of smaller circuits replaced by containers.
func (t *Translation) bundle(batches []batch) []batch {
	var bundled []batch
	var pairs []setKey
	small := map[setKey][]batch{}
	for _, b := range batches {
		pair := setKey{low: b.key.low, high: b.key.high, footprint: t.Ring.footprintOf(t.Ring.Bundle)}
		switch {
		case !t.Ring.bundles(b.key.room):
			bundled = append(bundled, b)
		case b.scope != relaxedOnly:
			if small[pair] == nil {
				pairs = append(pairs, pair)
			}
			small[pair] = append(small[pair], b)
		}
	}
	for _, pair := range pairs {
		p := packer{Translation: t, pair: pair}
		bundled = append(bundled, p.pack(small[pair])...)
	}
	return bundled
}

// A packer fills the containers of one pair of nodes.
type packer struct {
	*Translation
	pair       setKey // with the footprint of one container
	containers []*container
}

// pack returns a batch for each container of the pair's batches.
func (p *packer) pack(batches []batch) []batch {
	var v volume
	var chosen, virtual, directed bool
	for _, b := range batches {
		count := total(b.lots)
		v.add(b.key.footprint, count)
		chosen = chosen || b.scope != everywhere || len(b.live) > count
		virtual, directed = virtual || b.key.parts > 1, directed || b.key.direction != ""
	}
	p.keepLive(batches)
	live := len(p.containers) > 0
	slices.SortStableFunc(batches, func(a, b batch) int { // the least adaptable first
		return cmp.Or(cmp.Compare(b.key.direction, a.key.direction), min(b.key.parts, 2)-min(a.key.parts, 2), b.key.total()-a.key.total(),
			b.key.room-a.key.room)
	})
	for len(batches) > 0 {
		key := batches[0].key
		var lots []lot
		for ; len(batches) > 0 && batches[0].key == key; batches = batches[1:] {
			lots = append(lots, batches[0].lots...)
		}
		p.place(key, lots)
	}

	fewest := v.containers(p.pair.room)
	tied := slices.ContainsFunc(p.containers, func(c *container) bool { return c.parts > 1 })
	var packed []batch
	within := everywhere
	if chosen || virtual && (live || directed || tied || len(p.containers) > fewest) {
		packed, within = []batch{{key: p.pair, lots: []lot{{count: fewest}}, scope: relaxedOnly}}, instanceOnly
	}
	for _, c := range p.containers {
		b := batch{key: p.pair, lots: []lot{{count: 1, container: c}}, scope: within}
		b.key.parts, b.key.direction = c.parts, c.direction
		if c.live != nil {
			b.live, b.key.direction = []*liveCircuit{c.live}, "" // it cannot move
		}
		packed = append(packed, b)
	}
	return packed
}

// keepLive makes the containers of the live circuits that stay, and leaves in the
// batches only the circuits that are new. Where there is a choice, those cease
// whose containers are the likeliest to be emptied.
func (p *packer) keepLive(batches []batch) {
	type use struct{ sure, all int }
	uses := map[spot]use{}
	home := func(c *liveCircuit, part int) spot {
		leg := c.legs[0]
		return spot{leg.wavelength, leg.start, leg.offsets[part] - leg.offsets[part]%p.pair.room}
	}
	for _, b := range batches {
		sure := len(b.live) <= total(b.lots)
		for _, c := range b.live {
			u := uses[home(c, 0)]
			u.all += c.total()
			if sure {
				u.sure = 1
			}
			uses[home(c, 0)] = u
		}
	}

	byHome, taken := map[spot]*container{}, map[*container][]part{}
	for i := range batches {
		b := &batches[i]
		staying := slices.Clone(b.live)
		slices.SortStableFunc(staying, func(x, y *liveCircuit) int {
			a, b := home(x, 0), home(y, 0)
			return cmp.Or(uses[b].sure-uses[a].sure, uses[b].all-uses[a].all, a.wavelength-b.wavelength, a.start-b.start, a.offset-b.offset)
		})
		staying = staying[:min(len(staying), total(b.lots))]
		var seats []lot
		seats, b.lots = p.seat(staying, b.lots)
		for k, c := range staying {
			for n, offset := range c.legs[0].offsets {
				at := home(c, n)
				if byHome[at] == nil {
					byHome[at] = p.openLive(c, n)
				}
				taken[byHome[at]] = append(taken[byHome[at]], part{offset - at.offset, c.room})
			}
			first := byHome[home(c, 0)]
			first.riders = append(first.riders, rider{demand: seats[k].demand, live: c})
		}
	}
	for _, c := range p.containers {
		c.freeAround(0, p.pair.room, taken[c])
	}
}

// openLive adds the container that holds one part of a live circuit.
func (p *packer) openLive(c *liveCircuit, part int) *container {
	live := &liveCircuit{low: c.low, high: c.high, footprint: p.pair.footprint, hub: c.hub, index: p.live.units}
	p.live.units++
	for _, leg := range c.legs {
		leg.offsets = []int{leg.offsets[part] - leg.offsets[part]%p.pair.room}
		live.legs = append(live.legs, leg)
	}
	opened := &container{parts: 1, direction: c.way, live: live, free: map[int][]int{}}
	p.containers = append(p.containers, opened)
	return opened
}

// place puts like circuits into the smallest free blocks that go their way, and
// then into new containers.
func (p *packer) place(key setKey, lots []lot) {
	fill := func(c *container, level int) {
		for len(lots) > 0 && c.holds(key.room, level) >= key.parts {
			r := rider{demand: lots[0].demand, offsets: make([]int, key.parts)}
			for i := range r.offsets {
				r.offsets[i] = c.take(key.room)
			}
			slices.Sort(r.offsets)
			c.riders = append(c.riders, r)
			lots[0].count--
			if lots[0].count == 0 {
				lots = lots[1:]
			}
		}
	}
	for level := key.room; level <= p.pair.room; level = above(level) {
		for _, c := range p.containers {
			if key.direction == "" || key.direction == c.direction {
				fill(c, level)
			}
		}
	}
	for len(lots) > 0 {
		c := &container{parts: arith.CeilDiv(key.total(), p.pair.room), direction: key.direction, free: map[int][]int{}}
		for i := range c.parts {
			c.freeAround(i*p.pair.room, p.pair.room, nil)
		}
		p.containers = append(p.containers, c)
		fill(c, p.pair.room)
	}
}
