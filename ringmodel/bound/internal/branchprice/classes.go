package branchprice

import (
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
)

// A class is some groups that are alike: all new ones, or equal existing ones.
type class struct {
	index  int
	groups int          // how many there are, or 0 for any number
	row    int          // the row that holds the columns to that number
	kept   relax.Subset // the elements that cost nothing
	inUse  bool         // the groups count towards a limit whatever is added
	most   int          // the most elements that may be added
	free   []int        // the free slots from each element to the next; one entry without routes
	items  []item
	// sizeRoom has, for each size, the most slots that copies of it can take. It is
	// for groups without routes.
	sizeRoom []int
}

// A kind is copies, or legs, that can take each other's place.
type kind struct {
	row        int
	elements   relax.Subset
	size, part int // the slots of a copy, and of each of its parts
	ways       relax.Ways
	leg        bool
	halves     int // what one earns in the row of the move budget
}

// An item is the load of one kind that a group may take.
type item struct {
	kind
	load      int
	sizeIndex int // its place in sizeRoom
}

// A supply is the slots of each kind, in a fixed order.
type supply struct {
	items []item
	at    map[kind]int
}

func (s *supply) add(m *model, member ringmodel.Member, halves, copies int) {
	set := m.in.SetOf(member)
	k := kind{m.rowOf[m.key(member)], m.subset(set.Elements), set.Size, set.PartSize(), relax.WaysOf(&set), member.Leg.End != 0, halves}
	if _, ok := s.at[k]; !ok {
		s.at[k] = len(s.items)
		s.items = append(s.items, item{kind: k})
	}
	s.items[s.at[k]].load += copies * set.Size
}

// supply returns what a group may take, given the members that it may keep.
func (m *model) supply(sets []int, movable ringmodel.Group) []item {
	s, here := supply{at: map[kind]int{}}, map[int]int{}
	for _, member := range movable {
		if _, ok := m.rowOf[m.key(member)]; !ok || len(m.in.Sets[member.Set].Elements) == 0 {
			continue // a leg that the budget has no room for, or an empty set
		}
		if member.Leg.End != 0 {
			s.add(m, member, 1, member.Count)
			continue
		}
		copies := min(member.Count, m.in.Sets[member.Set].Count-here[member.Set])
		here[member.Set] += copies
		s.add(m, member, 2, copies)
	}
	for _, i := range sets {
		// A copy that comes from elsewhere is new, or is a move.
		loose := m.existing.Unfixed[i]
		if m.in.Existing != nil {
			loose = min(loose, max(0, m.in.Sets[i].Count-m.existing.Copies[i])+min(loose, m.in.Existing.MaxMoves))
		}
		s.add(m, ringmodel.Member{Set: i}, 0, min(loose, m.existing.Unfixed[i]-here[i]))
		for _, hub := range m.hubs {
			for _, leg := range legs(i, hub) {
				if m.in.Switchable(i, hub) {
					s.add(m, leg, 0, loose)
				}
			}
		}
	}
	m.work.Spend(150 * (len(movable) + len(sets)*(1+2*len(m.hubs))))
	return s.items
}

// addClasses adds the class of new groups, and one for each sort of existing group
// that has room. It reports whether they are few enough.
func (m *model) addClasses(sets []int) bool {
	loose := m.supply(sets, nil)
	m.classes = []*class{m.newClass(&relax.Group{Free: []int{m.in.G}}, loose)}
	for k := range m.existing.Groups {
		g, items := &m.existing.Groups[k], loose
		if len(g.Kept)+len(g.Movable) == 0 || slices.Max(g.Free) == 0 {
			continue // it is as good as new, or full
		}
		if len(g.Movable) > 0 {
			items = m.supply(sets, g.Movable)
		}
		c := m.newClass(g, items)
		if twin := slices.IndexFunc(m.classes[1:], c.equal); twin >= 0 {
			m.classes[1+twin].groups++
		} else if len(c.items) > 0 {
			c.index, c.groups = len(m.classes), 1
			m.classes = append(m.classes, c)
		}
		if len(m.classes) > mostClasses || m.work.Left <= 0 {
			return false
		}
	}
	for _, c := range m.classes[1:] {
		c.row = m.addRow(row{rhs: -c.groups, scale: 1, penalty: 4 * countPenalty})
	}
	return true
}

func (c *class) equal(d *class) bool {
	return c.kept == d.kept && c.inUse == d.inUse && c.most == d.most &&
		slices.Equal(c.free, d.free) && slices.Equal(c.items, d.items) && slices.Equal(c.sizeRoom, d.sizeRoom)
}

// newClass cuts a supply down to what fits around a group's fixed members.
func (m *model) newClass(g *relax.Group, supply []item) *class {
	c := &class{kept: m.subset(g.Kept), inUse: len(g.Kept) > 0, free: []int{g.Free[0]}}
	c.most = len(m.names) - c.kept.Size()
	if m.in.MaxElements > 0 {
		c.most = min(c.most, max(0, m.in.MaxElements-len(g.Kept)))
	}
	taken, unit := takenRuns(m.in, g.Fixed), 0
	m.work.Spend((len(supply) + 4) * (40 + 12*len(taken)))
	var sizes [][2]int
	for _, it := range supply {
		if it.load == 0 || (it.elements&^c.kept).Size() > c.most {
			continue
		}
		unit = relax.GCD(unit, it.size)
		if m.in.Routed() {
			c.items = append(c.items, m.splitByWay(it, taken)...)
			continue
		}
		it.sizeIndex = slices.Index(sizes, [2]int{it.size, it.part})
		if it.sizeIndex < 0 {
			it.sizeIndex, sizes = len(sizes), append(sizes, [2]int{it.size, it.part})
			c.sizeRoom = append(c.sizeRoom, m.room(it.kind, taken, ringmodel.Route{}))
		}
		c.items = append(c.items, it)
	}
	c.items = slices.DeleteFunc(c.items, func(it item) bool { return it.load == 0 || !m.in.Routed() && c.sizeRoom[it.sizeIndex] == 0 })

	if m.in.Routed() {
		c.free = c.free[:0]
		for e, name := range m.names {
			c.free = append(c.free, g.Room(name, m.names[(e+1)%len(m.names)]))
		}
	}
	for i := range c.free {
		c.free[i] -= c.free[i] % max(unit, 1)
	}
	return c
}

// splitByWay returns an item as the load that only the inner way has room for, that
// which only the outer way has, and that which may take either.
func (m *model) splitByWay(it item, taken []run) []item {
	a, b := m.names[it.elements.First()], m.names[it.elements.Last()]
	inner, outer, either := it, it, it
	inner.ways, outer.ways = relax.Inner, relax.Outer
	inner.load, outer.load = 0, 0
	if it.ways&relax.Inner != 0 {
		inner.load = min(it.load, m.room(it.kind, taken, ringmodel.Route{Start: a, Length: b - a}))
	}
	if it.ways&relax.Outer != 0 {
		outer.load = min(it.load, m.room(it.kind, taken, ringmodel.Route{Start: b, Length: m.in.Universe - b + a}))
	}
	either.load = max(0, inner.load+outer.load-it.load)
	inner.load -= either.load
	outer.load -= either.load
	return []item{inner, outer, either}
}

// A run is adjacent slots, from first up to end, that a fixed member takes on its
// route. They count from 0.
type run struct {
	first, end int
	route      ringmodel.Route
}

// takenRuns returns the runs of some members, by first slot.
func takenRuns(in *ringmodel.Instance, members ringmodel.Group) []run {
	var runs []run
	for _, member := range members {
		set := in.SetOf(member)
		var route ringmodel.Route
		if in.Routed() {
			route = set.Routes[member.Route]
		}
		if member.Scatter.IsZero() {
			runs = append(runs, run{member.Slot - 1, member.Slot - 1 + member.Count*set.Size, route})
		}
		for _, slot := range member.Scatter.All() {
			runs = append(runs, run{slot - 1, slot - 1 + set.PartSize(), route})
		}
	}
	slices.SortFunc(runs, func(a, b run) int { return a.first - b.first })
	return runs
}

// room returns the most slots that whole copies of a kind can take, with their
// parts aligned in slots that are free all along a route.
func (m *model) room(k kind, taken []run, route ringmodel.Route) int {
	n := m.in.Universe
	parts, from := 0, 0
	gap := func(end int) { parts += max(0, end/k.part-(from+k.part-1)/k.part) }
	for _, r := range taken {
		if !m.in.Routed() || (r.route.Start-route.Start+n)%n < route.Length || (route.Start-r.route.Start+n)%n < r.route.Length {
			gap(r.first)
			from = max(from, r.end)
		}
	}
	gap(m.in.G)
	return parts * k.part / k.size * k.size
}
