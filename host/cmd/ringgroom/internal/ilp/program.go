package ilp

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// A program is the frame that the variables range over.
type program struct {
	lines
	in          *ringmodel.Instance
	pieces      []*piece         // each set, followed by its legs
	piecesAt    map[int][]*piece // the pieces that have each element
	piecesUsing [][]*piece       // the pieces that use each quota
	elements    []int            // the elements that some piece or existing group has
	smallSizes  []int            // the sizes of parts that are less than a block
	existing    [][]placed       // each existing copy, as its one member or its two legs
	oldGroups   []ringmodel.ExistingGroup
	groups      int // the existing groups and the new ones on offer
	slots       int // the most slots that a group can need, if copies are given slots
	penalty     int // what each group in use adds to the objective

	blockVariables, copyVariables []string // those that the rows so far have used
}

// A piece is what a variable places: a copy of a set, or one of its legs.
type piece struct {
	ringmodel.Set
	member ringmodel.Member // with only the set and the leg
	id     string           // the numbers that name it
	// A variable counts units: parts where copies are given slots, and
	// otherwise whole copies.
	unitSize, unitsPerCopy int
}

// A placed is a single copy or leg in an existing group.
type placed struct {
	group  int
	member ringmodel.Member
}

func newProgram(in *ringmodel.Instance) *program {
	p := &program{in: in, piecesAt: map[int][]*piece{}, piecesUsing: make([][]*piece, len(in.Quotas))}
	for i := range in.Sets {
		p.addPiece(ringmodel.Member{Set: i})
		for _, hub := range in.Hubs {
			for end := 1; end <= 2 && in.Switchable(i, hub); end++ {
				p.addPiece(ringmodel.Member{Set: i, Leg: ringmodel.Leg{Hub: hub, End: end}})
			}
		}
	}
	p.elements = slices.Collect(maps.Keys(p.piecesAt))
	if in.Existing != nil {
		p.addExisting()
	}
	slices.Sort(p.elements)
	p.elements = slices.Compact(p.elements)

	p.slots = p.mostSlots()
	p.groups = max(1, len(p.oldGroups)+p.mostNewGroups()) // a program needs a variable
	if _, exact := in.FewestGroups(); in.Restricted && !exact {
		p.penalty = 10
		for p.penalty <= p.groups*len(p.elements) {
			p.penalty *= 10
		}
	}
	return p
}

func (p *program) newPiece(m ringmodel.Member) *piece {
	c := &piece{Set: p.in.SetOf(m), member: m, id: fmt.Sprint(m.Set)}
	if m.Leg.End != 0 {
		c.id = fmt.Sprintf("%d_%d_%d", m.Set, m.Leg.Hub, m.Leg.End)
	}
	c.unitSize = c.Size
	if p.in.Slotted() {
		c.unitSize = c.PartSize()
	}
	c.unitsPerCopy = c.Size / c.unitSize
	return c
}

func (p *program) addPiece(m ringmodel.Member) {
	c := p.newPiece(m)
	p.pieces = append(p.pieces, c)
	for _, e := range c.Elements {
		p.piecesAt[e] = append(p.piecesAt[e], c)
	}
	for _, q := range c.Quotas {
		p.piecesUsing[q] = append(p.piecesUsing[q], c)
	}
	if c.unitSize < p.in.Block && !slices.Contains(p.smallSizes, c.unitSize) {
		p.smallSizes = append(p.smallSizes, c.unitSize)
	}
}

func (p *program) addExisting() {
	p.oldGroups = p.in.Existing.Groups
	pairs := map[int]int{} // the index in p.existing of each switched copy
	for k, old := range p.oldGroups {
		p.elements = append(p.elements, old.Elements...)
		for _, m := range old.Members {
			if n, seen := pairs[m.Pair]; seen && m.Leg.End != 0 {
				p.existing[n] = append(p.existing[n], placed{k, m})
				continue
			}
			if m.Leg.End != 0 {
				pairs[m.Pair] = len(p.existing)
			}
			for range m.Count {
				p.existing = append(p.existing, []placed{{k, m}})
				m.Slot += p.in.Sets[m.Set].Size
			}
		}
	}
}

// scattered reports whether some variables stand for parts of copies.
func (p *program) scattered() bool {
	return slices.ContainsFunc(p.pieces, func(c *piece) bool { return c.unitsPerCopy > 1 })
}

// legsPerCopy returns the most pieces that one copy becomes.
func (p *program) legsPerCopy() int { return min(2, 1+len(p.in.Hubs)) }

// mostSlots returns a number of slots that some optimal solution keeps to. A part
// that is as low as it can go has only so much beneath it.
func (p *program) mostSlots() int {
	if p.in.Existing != nil {
		return p.in.G
	}
	load, parts, largest := 0, 0, p.in.Block
	for _, s := range p.in.Sets {
		load, parts, largest = load+s.Count*s.Size, parts+s.Count*max(s.Parts, 1), max(largest, s.PartSize())
	}
	if p.in.Sized() {
		load += 2 * largest * min(parts, p.in.G)
	}
	return min(p.in.G, min(p.in.G, load)*p.legsPerCopy())
}

// existed returns the number of existing copies of each set.
func (p *program) existed() []int {
	counts := make([]int, len(p.in.Sets))
	for _, legs := range p.existing {
		counts[legs[0].member.Set]++
	}
	return counts
}

// mostNewGroups returns a number of new groups that some optimal solution keeps to.
func (p *program) mostNewGroups() int {
	in, moves := p.in, 0
	if in.Existing != nil {
		moves = min(in.Existing.MaxMoves, len(p.existing))
	}
	copies, load, largest, narrowest := moves, 0, 0, in.Universe
	apart, apartCost := 0, 0 // the solution that moves nothing, and gives each set its own new groups
	for i, existed := range p.existed() {
		s := &in.Sets[i]
		added := max(0, s.Count-existed)
		copies, load = copies+added, load+added*s.Size
		largest, narrowest = max(largest, s.Size), min(narrowest, len(s.Elements))
		each := in.G / s.Size
		for _, q := range s.Quotas {
			each = min(each, max(1, in.Quotas[q].Capacity))
		}
		groups := (added + each - 1) / each
		apart, apartCost = apart+groups, apartCost+groups*len(s.Elements)
	}
	for _, old := range p.oldGroups {
		if in.Existing.Retire {
			apartCost += len(old.Elements)
		}
	}

	most := copies * p.legsPerCopy()
	most = min(most, cmp.Or(in.MaxGroups, most))
	// What exists may break a limit or a quota, and then something has to move.
	if narrowest > 0 && (in.Existing == nil || in.MaxElements == 0 && in.MaxSwitched == nil && len(in.Quotas) == 0) {
		most = min(most, apartCost/narrowest)
	}
	if in.MaxElements == 0 && (!in.Slotted() || !in.Sized()) {
		load = (load + moves*largest) * p.legsPerCopy()
		most = min(most, max(1, 2*load/(in.G+1))+p.groupsForQuotas()) // the paper's Lemma 2
	}
	if fewest, exact := in.FewestGroups(); in.Restricted && exact {
		most = min(most, fewest)
	} else if in.Restricted && in.Existing == nil {
		most = min(most, apart)
	}
	return most
}

// groupsForQuotas returns the groups that quotas add to those of Lemma 2. Some optimal
// solution has no two new groups that could be merged. The lemma counts those that
// take at most half of every quota, and this counts those that take more of one.
func (p *program) groupsForQuotas() (groups int) {
	for q, quota := range p.in.Quotas {
		if uses := p.mostUses(q); uses > quota.Capacity {
			groups += uses / (quota.Capacity/2 + 1)
		}
	}
	return groups
}

// mostUses returns the most of a quota that all the groups together can use.
func (p *program) mostUses(quota int) (uses int) {
	for _, c := range p.piecesUsing[quota] {
		if c.member.Leg.End == 0 {
			uses += c.Count
		}
	}
	if p.in.Quotas[quota].Element == nil {
		uses *= p.legsPerCopy()
	}
	return uses
}

// terms estimates the size of the program, in floating point as it may be vast.
func (p *program) terms() float64 {
	perGroup := float64(3 * len(p.elements))
	for _, c := range p.pieces {
		uses := float64(3 + 3*len(c.Elements) + len(c.Quotas))
		if !p.in.Slotted() {
			perGroup += uses
			continue
		}
		for _, r := range c.ways() {
			perGroup += float64(p.slots/c.unitSize) * (uses + float64(c.unitSize+1)*float64(min(r.Length, len(p.elements))))
		}
	}
	return perGroup * float64(p.groups)
}

// ways returns a piece's routes, or without routes one over the only span.
func (c *piece) ways() []ringmodel.Route {
	if len(c.Routes) == 0 {
		return []ringmodel.Route{{Length: 1}}
	}
	return c.Routes
}

// in returns the start of the names of a piece's variables in a group.
func (c *piece) in(group int) string {
	if c.member.Leg.End != 0 {
		return fmt.Sprintf("leg_%s_%d", c.id, group)
	}
	return fmt.Sprintf("put_%s_%d", c.id, group)
}

// at returns the variable for a unit in one place, whose slot counts from 0.
func (c *piece) at(group, slot, route int) string {
	return fmt.Sprintf("%s_%d_%d", c.in(group), slot+1, route)
}

// copies returns the variable that counts the copies of a scattered piece in a group and on a route.
func (c *piece) copies(group, route int) string {
	return fmt.Sprintf("copies_%s_%d", c.in(group), route)
}

// wholes returns the variables that add up to the copies of a piece in a group.
func (p *program) wholes(c *piece, group int) (names []string) {
	if c.unitsPerCopy == 1 {
		return p.puts(c, group)
	}
	for route := range c.ways() {
		names = append(names, c.copies(group, route))
	}
	return names
}

// puts returns the variables that add up to the units of a piece in a group.
func (p *program) puts(c *piece, group int) []string {
	if !p.in.Slotted() {
		return []string{c.in(group)}
	}
	var names []string
	for slot := 0; slot+c.unitSize <= p.slots; slot += c.unitSize {
		for route := range c.ways() {
			names = append(names, c.at(group, slot, route))
		}
	}
	return names
}
