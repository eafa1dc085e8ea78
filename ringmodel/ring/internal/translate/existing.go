package translate

import (
	"cmp"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/layout"
	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/match"
)

// Live is what a problem needs of a ring in service, apart from its circuits.
type Live struct {
	Wavelengths []int   // their numbers, ascending
	ADMs        [][]int // for each wavelength, the nodes that have one
	PortsInUse  map[layout.Port]int
	Unprotected bool // whether any circuit is
	MaxMoves    int
	Retire      bool
}

// existing returns the live ring as the existing groups of an instance.
func (p *Problem) existing(in *ringmodel.Instance, likes []match.Like, setOf []int, q *quotas) *ringmodel.Existing {
	e := &ringmodel.Existing{Groups: make([]ringmodel.ExistingGroup, len(p.Live.Wavelengths)), MaxMoves: p.Live.MaxMoves, Retire: p.Live.Retire}
	pairs := 0
	for i, l := range likes {
		e.MaxMoves -= l.MustMove
		for _, c := range l.Live {
			pairs += len(c.Legs) - 1
			for leg, at := range c.Legs {
				m := ringmodel.Member{Set: setOf[i], Count: 1, Leg: legOf(c, leg)}
				if c.Hub != layout.NoHub {
					m.Pair = pairs
				}
				k, _ := slices.BinarySearch(p.Live.Wavelengths, at.Wavelength)
				e.Groups[k].Members = append(e.Groups[k].Members, p.memberAt(in, m, at))
			}
		}
	}
	for k := range e.Groups {
		g := &e.Groups[k]
		g.Elements, g.Members = append([]int{}, p.Live.ADMs[k]...), joinAdjacent(in, g.Members)
		g.Overrides = q.overrides[p.Live.Wavelengths[k]]
		slices.Sort(g.Elements)
	}
	return e
}

// legOf returns one leg of a circuit as the model names it.
func legOf(c *layout.Circuit, leg int) ringmodel.Leg {
	if c.Hub == layout.NoHub {
		return ringmodel.Leg{}
	}
	return ringmodel.Leg{Hub: c.Hub, End: leg + 1}
}

// memberAt gives a member of one copy the route and the slots of a place.
func (p *Problem) memberAt(in *ringmodel.Instance, m ringmodel.Member, at layout.Place) ringmodel.Member {
	set := in.SetOf(m)
	m.Route = max(slices.IndexFunc(set.Routes, func(r ringmodel.Route) bool { return r.Start == at.Start }), 0)
	first, last := p.Unit.slot(slices.Min(at.Offsets)), p.Unit.slot(slices.Max(at.Offsets))
	if last-first == set.Size-set.PartSize() {
		m.Slot = first
		return m
	}
	slots := make([]int, len(at.Offsets))
	for i, offset := range at.Offsets {
		slots[i] = p.Unit.slot(offset)
	}
	slices.Sort(slots)
	m.Scatter = ringmodel.SlotsOf(slots...)
	return m
}

// joinAdjacent makes one member of whole copies that lie side by side.
func joinAdjacent(in *ringmodel.Instance, members ringmodel.Group) ringmodel.Group {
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

// A liveIndex finds the live circuits of an instance by their places. It numbers
// them in the order of the like circuits that they belong to.
type liveIndex struct {
	circuits []*layout.Circuit
	atPlace  map[layout.Key]liveLeg
}

type liveLeg struct{ circuit, leg, set int }

// notLive is the number of no live circuit.
const notLive = -1

func indexLive(likes []match.Like, setOf []int) (x liveIndex) {
	for i := range likes {
		x.circuits = append(x.circuits, likes[i].Live...)
	}
	x.atPlace = make(map[layout.Key]liveLeg, len(x.circuits))
	number := 0
	for i := range likes {
		for _, c := range likes[i].Live {
			for leg, at := range c.Legs {
				x.atPlace[at.Key()] = liveLeg{number, leg, setOf[i]}
			}
			number++
		}
	}
	return x
}

// find returns the number of the live circuit that a copy leaves in its place, or
// notLive. If the copy is a leg, only that leg need be in place.
func (x *liveIndex) find(c *placedCopy) int {
	if len(x.circuits) == 0 {
		return notLive
	}
	found, ok := x.atPlace[c.Key()]
	if live := x.circuits[found.circuit]; !ok || found.set != c.set || legOf(live, found.leg) != c.leg || !live.Legs[found.leg].Equal(c.Place) {
		return notLive
	}
	return found.circuit
}
