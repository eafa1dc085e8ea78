// Package translate states a ring's traffic as an instance, and turns a solution
// of that into a place for each circuit.
package translate

import (
	"fmt"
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
	Ports       layout.Ports

	// Traffic has the circuits of the demands, which are numbered below Demands.
	// Unless there is a live ring, no two of its items have the same kind, rules and rate.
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
	// Subjects says what each quota of those two counts.
	Subjects map[*ringmodel.Instance][]Subject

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
	p.Traffic = p.setApart(p.Traffic)
	t := &Translation{problem: p, likes: p.Traffic, Subjects: map[*ringmodel.Instance][]Subject{}}
	relaxed := p.relax(p.Traffic)
	if p.Unit.Bundled {
		relaxed = t.packContainers()
	}
	if relaxed != nil {
		in, _, subjects := p.instance(p.inArcs(relaxed))
		t.Relaxed, t.Subjects[in] = in, subjects
		t.Relaxed.Restricted = false // fewer wavelengths than a plan can have might need more ADMs
	}
	t.likes = p.inArcs(t.likes)
	in, setOf, subjects := p.instance(t.likes)
	t.Instance, t.setOf, t.Subjects[in] = in, setOf, subjects
	t.live = indexLive(t.likes, t.setOf)
	return t
}

// relax returns some like circuits without the live ones that were chosen for
// them, or nil if no such choice was made. The rules go too, as they may be those of
// the live ones. So does protection, if any live circuit is without.
func (p *Problem) relax(likes []match.Like) []match.Like {
	if !slices.ContainsFunc(likes, func(l match.Like) bool { return l.Narrowed }) {
		return nil
	}
	relaxed, unprotected := slices.Clone(likes), p.Live != nil && p.Live.Unprotected
	for i, l := range likes {
		if l.Narrowed {
			relaxed[i] = match.Like{Kind: l.Kind, Rate: l.Rate, Wanted: l.Wanted}
			relaxed[i].Unprotected = l.Unprotected || l.StaysProtected || unprotected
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

	relaxed = t.problem.relax(t.likes)
	narrowed := relaxed != nil
	if !narrowed {
		relaxed = slices.Clone(t.likes)
	}
	for _, pair := range pairs {
		packing, first := bundle.Pack(r, smaller[pair], t.problem.Labels), len(t.likes)
		for _, c := range packing.Containers {
			l := match.Like{Kind: c.Kind, Wanted: []match.Wanted{{Demand: t.problem.Demands + len(t.containers), Count: 1}}, Container: true}
			if c.Live != nil {
				l.Live, l.Way = []*layout.Circuit{c.Live}, layout.Either // it cannot move
			}
			// A fixed circuit keeps all that are packed with it from being switched.
			if len(t.problem.Hubs) > 0 && c.Live == nil && slices.ContainsFunc(c.Circuits, func(in bundle.Contained) bool { return in.Rules.Fixed }) {
				l.Fixed, packing.Narrowed = true, true
			}
			t.likes, t.containers = append(t.likes, l), append(t.containers, c)
		}
		if packing.Narrowed {
			relaxed, narrowed = append(relaxed, match.Like{Kind: pair, Wanted: []match.Wanted{{Count: packing.Fewest}}, Container: true}), true
		} else {
			relaxed = append(relaxed, t.likes[first:]...)
		}
	}
	if !narrowed {
		return nil
	}
	return relaxed
}

// A setKey is what circuits must share to be copies of one set.
type setKey struct {
	layout.Kind
	rest string // their rules and quotas, as text, which keeps the key of other circuits small
}

// instance returns the instance of some like circuits, the set of each, and what each
// quota counts. Circuits with one key share a set, unless their live circuits outnumber
// them: in a shared set, a solution could keep all of those in the stead of others.
func (p *Problem) instance(likes []match.Like) (in *ringmodel.Instance, setOf []int, subjects []Subject) {
	q, routed := p.quotas(likes), p.routed(likes)
	in = &ringmodel.Instance{
		Universe: p.Ring.Nodes, G: p.Unit.Slots(p.Ring.Capacity), Block: p.Unit.block, Limits: p.Limits,
		Sets: make([]ringmodel.Set, 0, len(likes)), Hubs: p.Hubs, Quotas: q.list,
	}
	setOf = make([]int, len(likes))
	shared, sets := map[setKey]int{}, newSetMaker(&p.Ring, p.Unit, routed, len(likes))
	kindsRecur := p.Live != nil || p.Unit.Bundled || len(p.Ports.Usual) > 0
	for i := range likes {
		l := &likes[i]
		count, key := l.Count(), setKey{Kind: l.Kind}
		if used := q.ofLike[i]; used != nil || l.Rules != (layout.Rules{}) || l.Pinned {
			key.rest = fmt.Sprintf("%q %t %t %d", l.Diverse, l.Fixed, l.Pinned, used)
		}
		set, ok := shared[key]
		if alone := l.Apart || len(l.Live) > count; alone || !ok {
			set, in.Sets = len(in.Sets), append(in.Sets, sets.setOf(l.Kind))
			p.applyRules(&in.Sets[set], l, q.ofLike[i])
			if !alone && kindsRecur {
				shared[key] = set
			}
		}
		setOf[i] = set
		in.Sets[set].Count += count
	}
	if p.MaxSwitched != nil {
		in.MaxSwitched = new(p.Unit.Slots(*p.MaxSwitched))
	}
	if p.Live != nil {
		in.Existing = p.existing(in, likes, setOf, q)
	}
	return in, setOf, q.subjects
}

// routed reports whether the sets of some like circuits need routes.
func (p *Problem) routed(likes []match.Like) bool {
	return p.Ring.Routed || slices.ContainsFunc(likes, func(l match.Like) bool { return l.Unprotected })
}

// applyRules gives a set the rules of its circuits. A fixed circuit that is switched
// already has a set of its own, and stays so.
func (p *Problem) applyRules(set *ringmodel.Set, l *match.Like, quotas []int) {
	switched := l.Apart && l.Live[0].Hub != layout.NoHub
	set.Quotas, set.Fixed, set.Unswitched = quotas, l.Fixed && p.Live != nil || l.Pinned, l.Fixed && len(p.Hubs) > 0 && !switched
	if l.Drops != "" && len(set.Routes) == 0 {
		set.Elements = l.Drops.Nodes(l.Low, l.High)
	}
}
