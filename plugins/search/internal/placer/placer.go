// Package placer anneals an instance of two-element sets by moving elements:
// in a planner's words, it places the ADMs and lets the circuits follow.
//
// The state says which elements each group has (layout.go). A copy may go to any
// group that has both its elements, and the energy is the cost plus a penalty for
// the copies that find no room. One move so reassigns any number of copies at
// once, and its time does not depend on how many there are.
//
// Without routes the copies are assigned by augmenting paths (flow.go). With
// routes it is done by ejections against the load on each span (eject.go), and
// slots are given only to a solution worth keeping (solution.go).
package placer

import (
	"cmp"
	"math"
	"math/bits"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/plugins/search/internal/room"
	"github.com/ringgroom/ringgroom/plugins/search/internal/slots"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// The largest instance that the placer takes.
const (
	MaxGroups   = 64
	MaxElements = 512
	// MaxRouted is the most elements of one group, if the sets have routes.
	MaxRouted = 64
)

// Masking an index lets the compiler drop its bounds check.
const (
	groupMask   = MaxGroups - 1
	elementMask = MaxElements - 1
	everything  = ^uint64(0)
)

const unit = anneal.FineUnit

// Engine anneals an instance whose sets all have two elements.
var Engine = anneal.Standalone{Description: description, Solve: solve}

type placer struct {
	layout
	assignment
	rebalancing
	in       *ringmodel.Instance
	sized    bool
	exact    bool  // whether the assignment is a maximum flow
	smallest int32 // of the sizes
	maxWidth int   // the most elements of a group
	fewest   []int // by element: the groups that its copies need at least
	rand     anneal.Rand
	heat     anneal.Metropolis

	shortfall int       // the energy of the pending sets' unassigned copies
	cuts      [2]uint64 // sets of groups; see findCuts
	// failures counts, by group and element, the trials that have failed to
	// remove it since the group last changed.
	failures []int32

	best            anneal.Record
	feasible        bool                       // whether this step of the cooling has seen a solution
	exported        [MaxGroups]ringmodel.Group // the groups in the model's terms
	stale           uint64                     // the groups that have changed since they were exported
	colouringCredit int                        // the work that may go into giving slots
	toColour        []slots.Arc

	// Scratch space of reassign.
	search    int32  // counts its calls
	saturated uint64 // the groups from which no path leads to room
	hops      [MaxGroups]hop
	victims   []victim
	scratch   group
}

// newPlacer returns a placer whose groups are empty.
func newPlacer(job *anneal.Job) *placer {
	in := job.Instance
	p := &placer{
		rebalancing: usualRebalancing, in: in, smallest: math.MaxInt32, maxWidth: cmp.Or(in.MaxElements, MaxElements),
		rand: job.Rand, heat: anneal.At(0), best: anneal.NewRecord(job), fewest: make([]int, in.Universe),
	}
	if job.Scarce {
		p.rebalancing = scarceRebalancing
	}
	p.layout.init(in)
	p.assignment.init(in)
	p.failures = make([]int32, len(p.gains))
	capacity := in.G // the slots that can end at one element of a group
	if p.routed {
		capacity, p.maxWidth = 2*in.G, min(p.maxWidth, MaxRouted)
		p.scratch.planes = room.New(in.G)
	}
	for _, s := range in.Sets {
		p.smallest, p.sized = min(p.smallest, int32(s.Size)), p.sized || s.Size != in.Sets[0].Size
		for _, e := range s.Elements {
			p.fewest[e] += s.Count * s.Size
		}
	}
	p.exact = !p.routed && !in.Sized()
	p.share()
	for e, load := range p.fewest {
		partners := 0
		for _, word := range p.partners[e] {
			partners += bits.OnesCount64(word)
		}
		p.fewest[e] = max((load+capacity-1)/capacity, (partners+p.maxWidth-2)/(p.maxWidth-1))
	}
	return p
}

// install adds an element to a group that lacks it and has room for it.
func (p *placer) install(s incidence) {
	if p.has(s) || len(p.elementList[s.group]) >= p.maxWidth {
		return
	}
	if p.routed {
		p.cut(s)
	}
	p.commit(s)
}

// start gives the placer its first state, for a job whose start has some cost.
func (p *placer) start(job *anneal.Job, cost int) {
	switch {
	case job.Layout != nil:
		for k, elements := range job.Layout {
			for _, i := range p.rand.Shuffled(len(elements)) {
				p.install(incidence{elements[i], k})
			}
		}
	case job.Heat < 1:
		p.adopt(anneal.Fullest(p.in, job.Start)[:min(len(job.Start), p.in.MaxGroups)])
	default:
		p.randomise(cost)
	}
	p.assignAll()
}

// adopt starts from some groups of a solution.
func (p *placer) adopt(groups []ringmodel.Group) {
	for k, group := range groups {
		for _, m := range group {
			for _, e := range p.in.Sets[m.Set].Elements {
				p.install(incidence{e, k})
			}
			s, segments := &p.sets[m.Set], uint64(0)
			if p.covering(s.ends)>>k&1 == 0 {
				continue // the group is wider than MaxRouted
			}
			if original := &p.in.Sets[m.Set]; p.routed {
				segments = p.arcs(s, k)[way(original, original.Routes[m.Route])]
			}
			p.put(int32(m.Set), k, segments, int32(m.Count))
		}
	}
}

// randomise starts from a random layout of about the given cost, in which each
// element has a share that follows its need.
func (p *placer) randomise(cost int) {
	for e, groups := range p.fewest {
		for _, k := range p.rand.Shuffled(p.in.MaxGroups)[:min(groups, p.in.MaxGroups)] {
			p.install(incidence{e, k})
		}
	}
	for range cost - p.cost {
		p.install(incidence{p.rand.IntN(p.n), p.rand.IntN(p.in.MaxGroups)})
	}
}

// assignAll assigns what it can of every set to a new layout.
func (p *placer) assignAll() {
	p.stale = 1<<p.in.MaxGroups - 1
	p.begin()
	for i := range p.sets {
		if p.sets[i].unassigned > 0 {
			p.enqueue(int32(i))
		}
	}
	p.reassign(everything, math.MaxInt)
	p.settle()
}
