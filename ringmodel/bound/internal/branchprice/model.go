// Package branchprice bounds the cost by branch and price, with every feature.
//
// The master is the set-cover LP. A column is one group: the elements that it has,
// and a fractional load that fits. Each existing group is a class of columns of its
// own, which pay only for the elements that it need not keep. Rows ask for every
// demand's load, for two legs of each slot that is switched, for the budgets of
// moves and switching, and for numbers of groups of some kind. Branching adds rows
// of that last sort.
//
// The LP is solved in floating point, but only to suggest prices. Each bound is the
// Lagrangian value of those prices in integers, after a scan of all subsets.
package branchprice

import (
	"maps"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/setcover"
)

// The largest model. With prices up to highestPrice, no sum overflows.
const (
	mostG       = 1 << 16
	mostLoad    = 1 << 20
	mostHubs    = 8
	mostRows    = 420
	mostClasses = 128
	// detailedRows is the most demand rows at which sizes have rows of their own.
	detailedRows = 160
)

// A model is the master LP's rows, and what its columns are made of.
type model struct {
	in       *ringmodel.Instance
	existing *relax.Existing
	work     *relax.Meter

	names      []int // the instance's number for each element: those of unfixed copies, and hubs
	hubs       []int // the hubs at which something may be switched, by the instance's number
	bySize     bool  // copies of different sizes have different rows
	rows       []row
	rowOf      map[rowKey]int
	movesAt    int  // the row of the move budget, or -1
	fullScans  bool // there is work enough to visit every subset, so no scan is hurried
	pooledOnly bool // there is too little work to load groups segment by segment

	switches []switching
	classes  []*class // the first is that of new groups
	counts   []count
}

// A row asks that the columns add up to at least rhs.
type row struct {
	rhs     int
	exact   bool    // they must not pass it either
	scale   float64 // the LP has the row times this
	penalty float64 // what the LP pays for missing the scaled row by 1
	guess   float64 // a first dual of the scaled row
}

// A rowKey names the row of some copies, or of the legs between two elements.
type rowKey struct {
	elements relax.Subset
	size     int // 0 unless the model is by size
	leg      bool
}

// A switching is a variable: the slots of one demand that are switched at one hub.
type switching struct {
	demand int    // the row that it covers
	takes  [3]int // the rows of its two legs and of the budget, or -1 if there is none
	load   int    // the most slots
}

// newModel returns nil if the instance is too large, or leaves nothing to place.
func newModel(in *ringmodel.Instance, p *relax.Problem, work *relax.Meter) *model {
	if in.G > mostG || len(in.Hubs) > mostHubs || p.Existing == nil && len(p.Demands) > mostRows {
		return nil
	}
	m := &model{in: in, existing: p.Existing, work: work, rowOf: map[rowKey]int{}, movesAt: -1}
	if m.existing == nil {
		m.existing = relax.NewExisting(in)
	}
	if p.Hub != nil {
		m.hubs = in.Hubs
	}
	sets := m.unfixedSets()
	if sets == nil || !m.addDemands(sets) {
		return nil
	}
	m.addSwitching(sets)
	m.addMoves(sets)
	if len(m.rows) > mostRows || !m.addClasses(sets) {
		return nil
	}
	m.addCounts(p)
	return m
}

// unfixedSets returns the sets with copies to place, and numbers their elements.
func (m *model) unfixedSets() []int {
	var sets []int
	used, load := map[int]bool{}, 0
	for _, hub := range m.hubs {
		used[hub] = true
	}
	for i, n := range m.existing.Unfixed {
		set := &m.in.Sets[i]
		if n == 0 || len(set.Elements) == 0 {
			continue
		}
		sets, load = append(sets, i), load+n*set.Size
		for _, e := range set.Elements {
			used[e] = true
		}
		if len(used) > relax.SubsetBits || load > mostLoad || len(sets) > 8*mostRows {
			return nil
		}
	}
	m.names = slices.Sorted(maps.Keys(used))
	return sets
}

// subset returns those of the instance's elements that the model has.
func (m *model) subset(elements []int) relax.Subset {
	var s relax.Subset
	for _, name := range elements {
		if e, found := slices.BinarySearch(m.names, name); found {
			s |= 1 << e
		}
	}
	return s
}

// key returns the name of the row of a member's copies.
func (m *model) key(member ringmodel.Member) rowKey {
	set := m.in.SetOf(member)
	key := rowKey{elements: m.subset(set.Elements), leg: member.Leg.End != 0}
	if m.bySize && !key.leg {
		key.size = set.Size
	}
	return key
}

// row returns the row of a member's copies, which it adds if need be.
func (m *model) row(member ringmodel.Member) int {
	key := m.key(member)
	if _, ok := m.rowOf[key]; !ok {
		m.rowOf[key] = m.addRow(row{})
	}
	return m.rowOf[key]
}

func (m *model) addRow(r row) int {
	m.rows = append(m.rows, r)
	return len(m.rows) - 1
}

// reach returns the most slots that one group carries to one element.
func (m *model) reach() float64 {
	if m.in.Routed() {
		return float64(2 * m.in.G)
	}
	return float64(m.in.G)
}

// addDemands adds a row for each demand, and reports whether they are few enough.
func (m *model) addDemands(sets []int) bool {
	m.bySize = true
	detailed := map[rowKey]bool{}
	for _, i := range sets {
		detailed[m.key(ringmodel.Member{Set: i})] = true
	}
	m.bySize = len(detailed) <= detailedRows
	for _, i := range sets {
		set, at := &m.in.Sets[i], m.row(ringmodel.Member{Set: i})
		r := &m.rows[at]
		r.rhs += m.existing.Unfixed[i] * set.Size
		// Copies that cease must not count as having stayed.
		r.exact = r.exact || m.existing.Copies[i] > set.Count && m.in.Existing.MaxMoves > 0
		r.scale = 1 / float64(r.rhs)
		r.penalty = float64(16 * len(set.Elements) * (1 + r.rhs/m.in.G))
		r.guess = float64(len(set.Elements)) * setcover.Share(float64(r.rhs)/m.reach())
		if m.hubs != nil {
			r.guess = min(r.guess, 4*float64(r.rhs)/m.reach())
		}
	}
	return len(m.rows) <= mostRows
}

// legs returns the two legs of a set's copies at a hub.
func legs(set, hub int) [2]ringmodel.Member {
	return [2]ringmodel.Member{{Set: set, Leg: ringmodel.Leg{Hub: hub, End: 1}}, {Set: set, Leg: ringmodel.Leg{Hub: hub, End: 2}}}
}

// addSwitching adds the variables that switch load, and their rows.
func (m *model) addSwitching(sets []int) {
	budget, perGroup := -1, 1/float64(m.in.G)
	if m.hubs != nil && m.in.MaxSwitched != nil && *m.in.MaxSwitched-m.existing.Switched < mostLoad {
		budget = m.addRow(row{rhs: -max(0, *m.in.MaxSwitched-m.existing.Switched), scale: perGroup, penalty: countPenalty})
	}
	for _, hub := range m.hubs {
		at := map[int]int{} // the index in switches, by the demand's row
		for _, i := range sets {
			if !m.in.Switchable(i, hub) {
				continue
			}
			s := switching{demand: m.row(ringmodel.Member{Set: i}), takes: [3]int{2: budget}}
			for end, leg := range legs(i, hub) {
				s.takes[end] = m.row(leg)
				m.rows[s.takes[end]] = row{scale: perGroup, penalty: countPenalty, guess: 2 * float64(m.in.G) / m.reach()}
			}
			if _, ok := at[s.demand]; !ok {
				at[s.demand] = len(m.switches)
				m.switches = append(m.switches, s)
			}
			m.switches[at[s.demand]].load += m.existing.Unfixed[i] * m.in.Sets[i].Size
		}
	}
}

// addMoves adds a row that asks for enough copies to stay in their groups. It
// counts in halves, one for a leg and two for a whole copy.
func (m *model) addMoves(sets []int) {
	if m.in.Existing == nil || m.in.Existing.MaxMoves == 0 {
		return
	}
	stay := -m.in.Existing.MaxMoves
	for _, i := range sets {
		stay += min(m.existing.Copies[i], m.in.Sets[i].Count)
	}
	if stay > 0 {
		m.movesAt = m.addRow(row{rhs: 2 * stay, scale: 1.0 / 32, penalty: 2 * countPenalty})
	}
}
