package placer

import (
	"math/bits"
	"slices"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/ringmodel"
)

var (
	// chainDepth is the most ejections in one chain.
	chainDepth = 1
	// shuffles is the number of copies that are offered a new place after each
	// move, and segmentCost the energy of each further segment that they take.
	shuffles    = 50
	segmentCost = 0.5
)

// A link is a step of a chain: copies of arc by enter a group and eject those of
// arc out, which must then be housed in turn. A chain starts with a homeless out.
type link struct {
	by, out int32
	first   int32 // the out of the start
	parent  int32
	group   int8 // -1 at the start
	depth   int8
}

// An ejector is the memory of the search for chains.
type ejector struct {
	chains  []link
	visited []int // by set: the number of the last search that met it
	search  int
	sized   bool
}

func (e *ejector) init(in *ringmodel.Instance) {
	e.visited = make([]int, len(in.Sets))
	e.sized = in.Sized()
}

// rehouse houses as many copies as it can find room or a chain for. To save time
// it tries only the sets that have an element, or a group, that has just changed.
func (p *placer) rehouse(elements, groups uint64) {
	p.chains = p.chains[:0]
	for _, first := range p.waiting {
		ends := p.arcs[first].ends
		if eligible := p.eligible(first); eligible&groups != 0 || eligible != 0 && (elements>>ends[0]|elements>>ends[1])&1 != 0 {
			p.chains = append(p.chains, link{first: first, out: first, group: -1})
		}
	}
	p.work += 3 * len(p.waiting)
	for _, l := range p.chains {
		p.houseDirectly(l.out)
		if p.arcs[l.out].size > 1 {
			p.bumpSmaller(l.out)
		}
	}
	if p.sized {
		for i := len(p.waiting) - 1; i >= 0; i-- {
			p.houseDirectly(p.waiting[i])
		}
	}
	for p.homeless > p.trapped[0] && p.eject() {
		p.work += 10
	}
}

// segments returns the stretches between a group's elements that an arc covers.
// Each has g slots whatever its length, so they measure the room that it uses.
func (p *placer) segments(arc int32, group int) int {
	return bits.OnesCount64(p.arcs[arc].spans & p.elementsOf[group%Width])
}

// houseDirectly puts a set's homeless copies where there is room, on the fewest segments first.
func (p *placer) houseDirectly(first int32) {
	for p.arcs[first].homeless > 0 {
		fewest, bestArc, bestGroup := Width+1, first, 0
		for groups := p.eligible(first); groups != 0; groups &= groups - 1 {
			group := bits.TrailingZeros64(groups)
			p.work += 10
			for arc := first; arc <= first+1 && p.arcs[arc].spans != 0; arc++ {
				if n := p.segments(arc, group); n < fewest && p.blocked(&p.arcs[arc], group) == 0 {
					fewest, bestArc, bestGroup = n, arc, group
				}
			}
		}
		if fewest > Width {
			return
		}
		a := &p.arcs[bestArc]
		p.move(bestArc, bestGroup, min(p.arcs[first].homeless, p.free(bestGroup, a.spans)/a.size))
	}
}

// eject searches breadth first from the starts of p.chains, and makes each chain
// that ends in free room. Each link ejects one arc, which must cover all that
// blocks the one entering. It reports whether it housed anything.
func (p *placer) eject() bool {
	p.search++
	p.chains = slices.DeleteFunc(p.chains, func(l link) bool { return l.group >= 0 || p.arcs[l.out].homeless == 0 })
	for _, l := range p.chains {
		p.visited[l.out/2] = p.search
	}
	before := p.homeless
	for at := 0; at < len(p.chains) && p.homeless > p.trapped[0]; at++ {
		l := p.chains[at]
		if p.arcs[l.first].homeless == 0 {
			continue
		}
		for groups := p.eligible(l.out); groups != 0; groups &= groups - 1 {
			group := bits.TrailingZeros64(groups)
			for arc := l.out &^ 1; arc <= l.out|1 && p.arcs[arc].spans != 0; arc++ {
				p.work += 6
				if arc == l.out && group == int(l.group) {
					continue
				}
				if blocked := p.blocked(&p.arcs[arc], group); blocked == 0 {
					p.follow(at, arc, group)
				} else if int(l.depth) < chainDepth {
					p.extend(link{by: arc, first: l.first, parent: int32(at), group: int8(group), depth: l.depth + 1}, blocked)
				}
			}
		}
	}
	return p.homeless < before
}

// extend queues a link for each arc whose ejection would unblock l.by.
func (p *placer) extend(l link, blocked uint64) {
	size, members := p.arcs[l.by].size, p.members[l.group]
	for _, l.out = range members {
		if a := &p.arcs[l.out]; blocked&^a.spans == 0 && a.size >= size && p.visited[l.out/2] != p.search {
			p.visited[l.out/2] = p.search
			p.chains = append(p.chains, l)
		}
	}
	p.work += 3 * len(members)
}

// follow moves as many copies as it can along the chain that ends with link at
// and then an arc entering a group. It changes nothing if two links counted on
// the same room, or an earlier chain has taken it.
func (p *placer) follow(at int, arc int32, group int) {
	copies := p.free(group, p.arcs[arc].spans) / p.arcs[arc].size
	l := p.chains[at]
	for ; l.group >= 0; l = p.chains[l.parent] {
		by := &p.arcs[l.by]
		copies = min(copies, p.copies[l.out][l.group], p.free(int(l.group), by.spans&^p.arcs[l.out].spans)/by.size)
	}
	p.work += 30
	if copies = min(copies, p.arcs[l.out].homeless); copies == 0 {
		return
	}

	mark := len(p.log)
	for l := p.chains[at]; l.group >= 0; l = p.chains[l.parent] {
		p.move(l.out, int(l.group), -copies)
	}
	for l := p.chains[at]; p.free(group, p.arcs[arc].spans)/p.arcs[arc].size >= copies; l = p.chains[l.parent] {
		p.move(arc, group, copies)
		if l.group < 0 {
			return
		}
		arc, group = l.by, int(l.group)
	}
	p.rollBack(mark)
}

// bumpSmaller lets a set's homeless copies push out smaller ones, which are easier
// to house. A chain ejects only copies that are at least as large.
func (p *placer) bumpSmaller(first int32) {
	for groups := p.eligible(first); groups != 0; groups &= groups - 1 {
		for arc := first; arc <= first+1 && p.arcs[arc].spans != 0; arc++ {
			for p.arcs[first].homeless > 0 && p.bump(arc, bits.TrailingZeros64(groups)) {
				p.work += 10
			}
		}
	}
}

// bump houses a copy of an arc in place of smaller ones of no more slots in all.
func (p *placer) bump(arc int32, group int) bool {
	a, mark, before := &p.arcs[arc], len(p.log), p.homeless
	blocked := p.blocked(a, group)
	p.work += 10 + 3*len(p.members[group])
	for i := len(p.members[group]) - 1; i >= 0 && blocked != 0; i-- {
		out := p.members[group][i]
		if o := &p.arcs[out]; o.size < a.size && o.spans&blocked != 0 {
			short := a.size - p.free(group, o.spans&blocked)
			p.move(out, group, -min(p.copies[out][group], (short+o.size-1)/o.size))
			blocked = p.blocked(a, group)
		}
	}
	if blocked != 0 || p.homeless-before > int(a.size) {
		p.rollBack(mark)
		return false
	}
	p.move(arc, group, 1)
	return true
}

// shuffle moves copies without changing how many are homeless, mostly onto
// fewer segments. That frees room which no short chain would find.
func (p *placer) shuffle() {
	for range shuffles {
		p.work += 25
		random := p.rand.Uint64()
		spare := p.heat.Rise(random) / int(segmentCost*anneal.Unit)
		route := int32(random >> 12 & 1)
		if len(p.waiting) > 0 && random>>13&1 == 0 {
			p.tradePlaces(p.waiting[p.rand.IntN(len(p.waiting))]+route, spare)
		} else if p.used != 0 {
			p.relocate(p.rand.Bit(p.used), route, spare)
		}
	}
}

// relocate moves copies from a group to free room, on at most spare more segments.
func (p *placer) relocate(from int, route int32, spare int) {
	out := p.members[from][p.rand.IntN(len(p.members[from]))]
	arc, to := out&^1+route, p.rand.Bit(p.eligible(out))
	a := &p.arcs[arc]
	if a.spans == 0 || arc == out && to == from || p.blocked(a, to) != 0 || p.segments(arc, to) > p.segments(out, from)+spare {
		return
	}
	copies := min(p.copies[out][from], p.free(to, a.spans)/a.size)
	p.shift(out, from, -copies)
	p.shift(arc, to, copies)
}

// tradePlaces houses homeless copies of an arc in place of others of its size,
// on at most spare more segments.
func (p *placer) tradePlaces(arc int32, spare int) {
	a := &p.arcs[arc]
	if a.spans == 0 || p.eligible(arc) == 0 {
		return
	}
	group := p.rand.Bit(p.eligible(arc))
	blocked, out, longest := p.blocked(a, group), int32(-1), -1
	for _, other := range p.members[group] {
		if o := &p.arcs[other]; blocked&^o.spans == 0 && o.size == a.size && other != arc {
			if length := 8*p.segments(other, group) + p.rand.IntN(12); length > longest {
				out, longest = other, length
			}
		}
	}
	p.work += 3 * len(p.members[group])
	if out < 0 || p.segments(arc, group) > p.segments(out, group)+spare {
		return
	}
	most := min(p.copies[out][group], p.arcs[arc&^1].homeless, p.free(group, a.spans&^p.arcs[out].spans)/a.size)
	copies := 1 + int32(p.rand.IntN(int(most)))
	p.shift(out, group, -copies)
	p.shift(arc, group, copies)
}
