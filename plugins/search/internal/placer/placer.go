// Package placer anneals an instance of two-element sets by moving elements:
// in a planner's words, it places the ADMs and lets the circuits follow.
//
// The state says which elements each group has. A copy may go to any group that
// has both its elements, and the energy is the cost plus a penalty for the copies
// that find no room. One move so reassigns any number of copies at once, and its
// time does not depend on how many there are.
//
// With unit sizes and no routes, assigning the copies is a maximum flow, kept up
// to date exactly (flow.go). Otherwise it is done by ejections against
// the load on each span (eject.go), and slots are assigned only to a solution
// worth keeping (solution.go).
package placer

import (
	"math/bits"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// Width is the most groups, and the most elements, of an instance.
const Width = 64

const everything = ^uint64(0)

// A cooling is the course of a job. Energies and temperatures are in elements.
type cooling struct {
	hot, cold float64
	// The penalty for a slot without room, as a multiple of the start's cost per
	// slot. It falls, to let the cost go below what is feasible, and from the
	// stage quench on it rises to bring the last copies back in.
	earlyPenalty, middlePenalty, latePenalty, quench float64
	// A pair that no group has is also penalised, however few its copies: by
	// pairPenalty, and pairRaise more for each step that it stays out.
	pairPenalty, pairRaise float64
}

// Routes make the energy rougher, and call for more heat.
var (
	plainCooling  = cooling{hot: 0.13, cold: 0.07, earlyPenalty: 2.5, middlePenalty: 1, latePenalty: 5, quench: 0.82, pairPenalty: 0.17, pairRaise: 0.09}
	routedCooling = cooling{hot: 0.26, cold: 0.12, earlyPenalty: 3.2, middlePenalty: 2, latePenalty: 4.5, quench: 0.82, pairPenalty: 0.15, pairRaise: 0.08}
)

// nearFeasibleWeight multiplies the penalties of a near-feasible job.
const nearFeasibleWeight = 3.0

// pairDecay is the part of a raised penalty that lasts to the next step.
const pairDecay = 0.9

// Run is an [anneal.Engine] for an instance within [Width] whose sets all have
// two elements.
func Run(job *anneal.Job) []ringmodel.Group {
	p := newPlacer(job)
	perSlot := float64(job.Instance.Cost(job.Start)) / float64(p.slots)
	c := plainCooling
	if p.routed {
		c = routedCooling
	}
	least := 1.0
	if job.NearFeasible {
		least = nearFeasibleWeight
	}
	// weight multiplies the penalties, and grows while a quench finds nothing feasible.
	weight := least
	job.Steps(100_000, func(stage float64, work int) (int, bool) {
		late := (stage - c.quench) / (1 - c.quench)
		penalty := anneal.Between(anneal.Between(c.earlyPenalty, c.middlePenalty, stage/c.quench), c.latePenalty, late)
		p.slotsPerUnit = 1 / (min(penalty*perSlot, 2) * weight * anneal.Unit)
		p.heat = anneal.At(anneal.Between(c.hot, c.cold, stage))
		p.record.Ties = late > 0
		p.work, p.feasible = 0, p.unassigned == 0
		p.penalisePairs(c.pairPenalty*weight, c.pairRaise)
		for p.work < work {
			p.try()
		}

		if change := 1 + float64(40*job.Heat*float64(p.work))/float64(job.Work); p.feasible {
			weight = max(least, weight/change)
		} else if late > 0.3 || job.NearFeasible && job.Heat < 1 {
			weight = min(1e6, weight*change)
		}
		return p.work, !p.record.Done()
	})
	return p.record.Groups
}

type placer struct {
	layout
	assignment
	in     *ringmodel.Instance
	routed bool
	sized  bool
	exact  bool // whether the assignment is a maximum flow
	rand   anneal.Rand
	record anneal.Record

	heat         anneal.Metropolis
	slotsPerUnit float64 // unassigned slots that a unit of energy pays for
	feasible     bool    // whether this step has seen every copy assigned
	reached      uint64  // the groups that unassigned copies could reach in the last flow
	lastFailed   int     // the last group that got no slots

	candidates []int32 // the sets that reassign is trying, by first arc
	failedIn   []int   // by set: the last search in which it had no vacancy
	search     int     // counts the calls of reassign
}

func newPlacer(job *anneal.Job) *placer {
	in := job.Instance
	p := &placer{
		in: in, routed: in.Routed(), sized: in.Sized(), exact: !in.Routed() && !in.Sized(),
		rand: job.Rand, record: anneal.NewRecord(job), failedIn: make([]int, len(in.Sets)),
	}
	p.heat = anneal.At(0)
	p.assignment.init(in)
	p.layout.init(in, p.slots)
	if job.Heat < 1 {
		p.adopt(job.Start[:min(len(job.Start), in.MaxGroups)])
	} else {
		p.randomise(in.Cost(job.Start))
	}
	p.assign(everything, everything)
	p.accept()
	return p
}

// adopt starts from some groups of a solution.
func (p *placer) adopt(groups []ringmodel.Group) {
	for k, group := range groups {
		for _, m := range group {
			for _, e := range p.in.Sets[m.Set].Elements {
				if p.groupsOf[e]>>k&1 == 0 {
					p.toggle(spot{e, k})
				}
			}
			p.shift(int32(2*m.Set+m.Route), k, int32(m.Count))
		}
	}
}

// randomise starts from a random layout of about the given cost.
func (p *placer) randomise(cost int) {
	for k := range p.in.MaxGroups {
		for range min(cost/p.in.MaxGroups+1, p.maxElements) {
			if e := p.rand.IntN(p.in.Universe); p.groupsOf[e]>>k&1 == 0 {
				p.toggle(spot{e, k})
			}
		}
	}
}

// try makes one random move, and undoes it unless the heat allows it.
func (p *placer) try() {
	p.work += 30
	var buffer [4]spot
	random := p.rand.Uint64()
	move := p.propose(buffer[:0], random)
	if len(move) == 0 {
		return
	}
	before := p.estimate
	for _, s := range move {
		p.work += 6 + 3*p.toggle(s)
	}

	// What the move saves, with what the heat allows, pays for unassigned slots.
	budget := p.heat.Rise(random) + (before.cost-p.cost)*anneal.Unit + before.penalties - p.penalties
	allowed := p.unassigned + int(float64(budget)*p.slotsPerUnit)
	if budget < 0 {
		allowed--
	}
	if max(p.deficit[0], p.deficit[1], p.deficit[2]) <= allowed {
		p.log = p.log[:0]
		var elements, groups uint64
		for _, s := range move {
			groups |= 1 << s.group
			if p.groupsOf[s.element]>>s.group&1 == 0 {
				elements |= 1 << s.element
				p.evict(s)
			}
		}
		p.assign(elements, groups)
		if p.unassigned <= allowed {
			p.accept()
			return
		}
		p.rollBack(0)
	}
	for _, s := range move {
		p.flip(s)
	}
	p.estimate = before
}

// assign finds room for as many unassigned copies as it can, after a change to
// some elements and groups.
func (p *placer) assign(elements, groups uint64) {
	if p.exact {
		p.maximize()
	} else {
		p.reassign(elements, groups)
	}
}

// accept follows a move that stands.
func (p *placer) accept() {
	if p.exact {
		p.findCuts()
	} else {
		p.log = p.log[:0]
		p.rebalance()
		p.reassign(everything, everything)
		p.deficit[1], p.deficit[2] = p.deficit[0], p.deficit[0]
	}
	if p.unassigned > 0 {
		return
	}
	if !p.record.Wants(ringmodel.Score{Cost: p.cost, Groups: bits.OnesCount64(p.used)}) {
		p.feasible = true
	} else if groups := p.solution(); groups != nil {
		p.record.Keep(groups)
		p.feasible = true
	}
}

// eligible returns the groups that have both elements of an arc's set.
func (p *placer) eligible(arc int32) uint64 {
	a := &p.arcs[arc]
	return p.groupsOf[a.ends[0]%Width] & p.groupsOf[a.ends[1]%Width]
}

// penalisePairs raises the penalties of the pairs that no group has, and lowers the rest.
func (p *placer) penalisePairs(least, raise float64) {
	base := int32(min(least, 8) * anneal.Unit)
	p.penalties = 0
	for a := range p.in.Universe {
		for others := p.partners[a] >> a << a; others != 0; others &= others - 1 {
			b := bits.TrailingZeros64(others)
			penalty := base + int32(float64(max(0, p.penalty[a][b]-base))*pairDecay)
			if p.groupsOf[a]&p.groupsOf[b] == 0 {
				penalty += int32(raise * anneal.Unit)
				p.penalties += int(penalty)
			}
			p.penalty[a][b], p.penalty[b][a] = penalty, penalty
			p.work += 4
		}
	}
}
