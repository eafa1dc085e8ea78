package benders

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/ringgroom/ringgroom/plugins/branchbound/internal/lp"
	"github.com/ringgroom/ringgroom/plugins/branchbound/internal/slotting"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// A union is a set of elements, a bit for each by its number in a model.
type union uint64

// inUse is a bit that every load needs beside its elements, so that a group which
// lacks it holds nothing, not even an empty set.
const inUse union = 1 << 63

// cost returns the number of elements.
func (u union) cost() int { return bits.OnesCount64(uint64(u &^ inUse)) }

// The largest model that is built. Beyond it no search would finish.
const (
	mostElements = 63
	mostSets     = 2000
	mostQuotas   = 2000
	mostCopies   = 20_000
	mostSlots    = 1 << 17
	mostColumns  = 10_000
	mostEntries  = 4_000_000 // of the simplex tableau
)

// A model is an instance as an integer program over counts: how many copies each
// group has of each kind and on each route, but not in which slots.
type model struct {
	in       *ringmodel.Instance
	elements []int // those that matter, ascending; span i runs from the i-th to the next
	line     slotting.Line
	groups   []group // the existing ones first
	existing int     // the number of existing groups
	sets     []set
	kinds    []*kind

	columns []column // by their variable in the program
	program lp.Program
	// staysRow adds up the existing copies that stay, and switchedRow the
	// switched slots.
	staysRow, switchedRow int
	keepable              int // the copies that stay if none moves

	// learns is whether a packing that is tried again remembers its failures.
	learns bool
}

// A group is what may be in one group.
type group struct {
	had   union // its elements before
	kept  union // those that it has whatever it holds
	loads []*load
}

// A set is how the copies of one of the instance's sets may be carried.
type set struct {
	existed  int   // the number of its existing copies
	moves    int   // the most of them that may move
	loose    int   // the most copies that can need a place
	stays    []int // the columns of its existing copies
	switches []int // the columns of its copies that are switched anew, one for each hub
}

// A kind is all the copies and legs that are interchangeable, having the same
// elements, size, routes and quotas. Counting them together removes much symmetry.
type kind struct {
	ringmodel.Set // its Count is the most that can need a place
	sources       []source
	placed        []int // the columns that place them
}

// A source is one set's copies of a kind, or its legs of that kind at one hub.
type source struct {
	member ringmodel.Member // with only the set and the leg
	column int              // for a leg, the column that counts its copies
}

// A column is an integer variable.
type column struct {
	least, most int
	size        int     // the slots of one unit; the largest are branched on first
	switched    int     // the slots that one unit switches
	loads       []*load // none, one, or the two legs of an existing copy
}

// A load is what each unit of a column puts in one group.
type load struct {
	column, group  int
	ends           union
	size, partSize int
	arc            slotting.Arc
	quotas         []int

	kind   *kind // of new copies; nil for existing ones
	route  int
	copies ringmodel.Group // the existing copies that it may keep, one a member
	firsts [][]int         // the first slots of their parts, counting from 0
}

// newModel returns the model of the solutions within a limit, or nil if that is
// too large.
func newModel(in *ringmodel.Instance, limit ringmodel.Score) *model {
	m := &model{in: in, elements: elementsOf(in), sets: make([]set, len(in.Sets))}
	if len(m.elements) > mostElements || len(in.Sets) > mostSets || len(in.Quotas) > mostQuotas || in.Copies() > mostCopies || in.Slotted() && in.G > mostSlots {
		return nil
	}
	m.line = slotting.Line{Slots: in.G, Block: in.Block, Spans: 1}
	if in.Routed() {
		m.line.Spans = len(m.elements)
	}
	if in.Existing != nil {
		m.addExisting(limit.Moves)
	}
	m.addKinds(limit)
	fresh := m.freshGroups(limit)
	if len(m.columns)+len(m.kinds)*(m.existing+fresh) > mostColumns {
		return nil
	}
	m.groups = append(m.groups, make([]group, fresh)...)
	m.addPlacements()
	if !m.addRows() {
		return nil
	}
	return m
}

// elementsOf returns the elements of the sets, the hubs and the existing groups.
func elementsOf(in *ringmodel.Instance) []int {
	elements := slices.Clone(in.Hubs)
	for _, s := range in.Sets {
		elements = append(elements, s.Elements...)
	}
	if in.Existing != nil {
		for _, old := range in.Existing.Groups {
			elements = append(elements, old.Elements...)
		}
	}
	slices.Sort(elements)
	return slices.Compact(elements)
}

// number returns the model's number for an element of the instance.
func (m *model) number(element int) int {
	i, _ := slices.BinarySearch(m.elements, element)
	return i
}

func (m *model) unionOf(elements []int) (u union) {
	for _, e := range elements {
		u |= 1 << m.number(e)
	}
	return u
}

// addColumn adds a variable to the program. Its cost only guides the search, to
// counts that are easy to give slots to and good by the later ranks of a score.
func (m *model) addColumn(c column, cost float64) int {
	m.columns = append(m.columns, c)
	// Costs that differ a little keep the simplex method from stalling.
	perturbation := 1 + float64(len(m.columns)*61%127)/4096
	return m.program.AddVariable(float64(c.least), float64(c.most), cost*perturbation)
}

// addLoad makes each unit of a column a copy of s in a group, on one of its routes.
func (m *model) addLoad(column, group int, s ringmodel.Set, route int) *load {
	l := &load{column: column, group: group, ends: m.unionOf(s.Elements) | inUse, size: s.Size, partSize: s.PartSize(), arc: m.arcOf(s, route), quotas: s.Quotas, route: route}
	m.columns[column].loads = append(m.columns[column].loads, l)
	m.groups[group].loads = append(m.groups[group].loads, l)
	return l
}

func (m *model) arcOf(s ringmodel.Set, route int) slotting.Arc {
	if len(s.Routes) == 0 {
		return slotting.Arc{Length: 1}
	}
	r := s.Routes[route]
	if r == m.in.WholeRing() {
		return slotting.Arc{Length: m.line.Spans}
	}
	from, to := m.number(r.Start), m.number((r.Start+r.Length)%m.in.Universe)
	return slotting.Arc{Start: from, Length: (to - from + m.line.Spans) % m.line.Spans}
}

// addKinds sorts the copies that can need a place, and their legs, into kinds.
func (m *model) addKinds(limit ringmodel.Score) {
	byShape := map[string]*kind{}
	add := func(s source, count int) {
		shape := m.in.SetOf(s.member)
		shape.Count, shape.Parts = 0, max(shape.Parts, 1)
		shape.Fixed, shape.Unswitched = false, false // these have no bearing on where a copy fits
		key := fmt.Sprint(shape)
		if byShape[key] == nil {
			byShape[key] = &kind{Set: shape}
			m.kinds = append(m.kinds, byShape[key])
		}
		k := byShape[key]
		k.Count, k.sources = k.Count+count, append(k.sources, s)
	}
	for i, s := range m.in.Sets {
		own := &m.sets[i]
		own.loose = max(0, s.Count-own.existed) + own.moves
		add(source{member: ringmodel.Member{Set: i}}, own.loose)
		most := min(own.loose, limit.Switched/s.Size)
		for _, hub := range m.in.Hubs {
			if most == 0 || !m.in.Switchable(i, hub) {
				continue
			}
			c := m.addColumn(column{most: most, size: s.Size, switched: s.Size}, float64(switchingCost*s.Size))
			own.switches = append(own.switches, c)
			for end := 1; end <= 2; end++ {
				add(source{ringmodel.Member{Set: i, Leg: ringmodel.Leg{Hub: hub, End: end}}, c}, most)
			}
		}
	}
}

// switchingCost is what a switched slot costs in the program, where a slot that is
// placed costs from 1 to 2.
const switchingCost = 4

// narrowest returns the fewest elements of a set that has any.
func (m *model) narrowest() int {
	fewest := mostElements
	for _, s := range m.in.Sets {
		if len(s.Elements) > 0 {
			fewest = min(fewest, len(s.Elements))
		}
	}
	return fewest
}

// freshGroups returns the most new groups of a solution within a limit.
func (m *model) freshGroups(limit ringmodel.Score) int {
	added, moved, empty := 0, 0, 0
	for i, s := range m.in.Sets {
		own := m.sets[i]
		added += max(0, s.Count-own.existed)
		moved += own.moves
		if len(s.Elements) == 0 {
			empty += own.loose
		}
	}
	pieces := added + min(moved, limit.Moves)
	if len(m.in.Hubs) > 0 {
		pieces += min(pieces, limit.Switched)
	}
	for _, g := range m.groups {
		limit.Cost -= g.kept.cost()
		if g.kept != 0 {
			limit.Groups--
		}
	}
	if m.in.Existing != nil {
		limit.Cost = min(limit.Cost, limit.Added)
	}
	return max(0, min(pieces, limit.Groups, limit.Cost/m.narrowest()+empty))
}

// addPlacements adds a column for each kind, group and route.
func (m *model) addPlacements() {
	for k := range m.groups {
		for _, kind := range m.kinds {
			for route := 0; route < max(1, len(kind.Routes)) && kind.Count > 0; route++ {
				length := m.arcOf(kind.Set, route).Length
				cost := float64(kind.Size*(m.line.Spans+length)) / float64(m.line.Spans)
				c := m.addColumn(column{most: m.mostInGroup(kind, k), size: kind.Size}, cost)
				m.addLoad(c, k, kind.Set, route).kind = kind
				kind.placed = append(kind.placed, c)
			}
		}
	}
}

// mostInGroup returns the most copies of a kind that group k can take on one route.
func (m *model) mostInGroup(kind *kind, k int) int {
	most := min(kind.Count, m.in.G/kind.Size)
	for _, q := range kind.Quotas {
		most = min(most, m.in.Capacity(k, q))
	}
	return most
}
