// Package translate states a ring's traffic as an instance, and turns a solution
// of that into a place for each circuit.
package translate

import (
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/internal/mux"
	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/bundle"
	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/layout"
	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/match"
)

// A Problem is traffic on a ring, with all its faults found.
type Problem struct {
	Ring        layout.Ring
	Unit        Unit
	Limits      ringmodel.Limits
	Hubs        []int
	MaxSwitched *mux.Room // nil for no limit

	// Traffic has the circuits of the demands, which are numbered below Demands.
	// Unless there is a live ring, no two of its items are of one kind.
	Traffic []match.Like
	Demands int
	Labels  match.Labels
	Live    *Live // nil without a live ring
}

// A Translation is a problem as an instance.
type Translation struct {
	Instance *ringmodel.Instance
	// Relaxed is nil unless choices were made that narrow Instance. It is then an
	// instance that leaves those choices open.
	Relaxed *ringmodel.Instance

	problem Problem
	likes   []match.Like // what the sets of Instance are made of
	setOf   []int        // the set of each of likes
	// containers count as demands of one circuit each, and are numbered after
	// those of the traffic.
	containers []*bundle.Container
	live       liveIndex
}

// New translates a problem.
func New(p Problem) *Translation {
	t := &Translation{problem: p, likes: p.Traffic}
	relaxed := relax(p.Traffic)
	if p.Unit.Bundled {
		relaxed = t.packContainers()
	}
	if relaxed != nil {
		t.Relaxed, _ = p.instance(relaxed)
		t.Relaxed.Restricted = false // fewer wavelengths than a plan can have might need more ADMs
	}
	t.Instance, t.setOf = p.instance(t.likes)
	t.live = indexLive(t.likes, t.setOf)
	return t
}

// relax returns some like circuits without the live ones that were chosen for
// them, or nil if no such choice was made.
func relax(likes []match.Like) []match.Like {
	if !slices.ContainsFunc(likes, func(l match.Like) bool { return l.Narrowed }) {
		return nil
	}
	relaxed := slices.Clone(likes)
	for i, l := range likes {
		if l.Narrowed {
			relaxed[i] = match.Like{Kind: l.Kind, Wanted: l.Wanted}
		}
	}
	return relaxed
}

// packContainers replaces the smaller circuits of t.likes by their containers. It
// returns the like circuits of the relaxed instance, or nil if none is needed.
// There, containers whose packing was a choice are counted by volume alone.
func (t *Translation) packContainers() (relaxed []match.Like) {
	r := &t.problem.Ring
	var pairs []layout.Kind
	smaller := map[layout.Kind][]match.Like{}
	t.likes = nil
	for _, l := range t.problem.Traffic {
		if !r.Bundles(l.Room) {
			t.likes = append(t.likes, l)
			continue
		}
		pair := bundle.KindOf(r, l.Kind)
		if smaller[pair] = append(smaller[pair], l); len(smaller[pair]) == 1 {
			pairs = append(pairs, pair)
		}
	}

	relaxed = relax(t.likes)
	narrowed := relaxed != nil
	if !narrowed {
		relaxed = slices.Clone(t.likes)
	}
	for _, pair := range pairs {
		packing, first := bundle.Pack(r, smaller[pair], t.problem.Labels), len(t.likes)
		for _, c := range packing.Containers {
			l := match.Like{Kind: c.Kind, Wanted: []match.Wanted{{Demand: t.problem.Demands + len(t.containers), Count: 1}}}
			if c.Live != nil {
				l.Live, l.Way = []*layout.Circuit{c.Live}, layout.Either // it cannot move
			}
			t.likes, t.containers = append(t.likes, l), append(t.containers, c)
		}
		if packing.Narrowed {
			relaxed, narrowed = append(relaxed, match.Like{Kind: pair, Wanted: []match.Wanted{{Count: packing.Fewest}}}), true
		} else {
			relaxed = append(relaxed, t.likes[first:]...)
		}
	}
	if !narrowed {
		return nil
	}
	return relaxed
}

// instance returns the instance of some like circuits, and the set of each.
// Circuits of one kind share a set, unless their live circuits outnumber them: in
// a shared set, a solution could keep all of those in the stead of others.
func (p *Problem) instance(likes []match.Like) (in *ringmodel.Instance, setOf []int) {
	in = &ringmodel.Instance{
		Universe: p.Ring.Nodes, G: p.Unit.Slots(p.Ring.Capacity), Block: p.Unit.block, Limits: p.Limits,
		Sets: make([]ringmodel.Set, 0, len(likes)), Hubs: p.Hubs,
	}
	setOf = make([]int, len(likes))
	shared, sets := map[layout.Kind]int{}, newSetMaker(&p.Ring, p.Unit, len(likes))
	kindsRecur := p.Live != nil || p.Unit.Bundled
	for i := range likes {
		l := &likes[i]
		count := l.Count()
		set, ok := shared[l.Kind]
		if surplus := len(l.Live) > count; surplus || !ok {
			set, in.Sets = len(in.Sets), append(in.Sets, sets.setOf(l.Kind))
			if !surplus && kindsRecur {
				shared[l.Kind] = set
			}
		}
		setOf[i] = set
		in.Sets[set].Count += count
	}
	if p.MaxSwitched != nil {
		in.MaxSwitched = new(p.Unit.Slots(*p.MaxSwitched))
	}
	if p.Live != nil {
		in.Existing = p.existing(in, likes, setOf)
	}
	return in, setOf
}
