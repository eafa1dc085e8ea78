package setcover

import (
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/pricing"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
)

// A class is the columns of some groups that are alike.
type class struct {
	pricing.Class
	kinds []kind // that of each item
	index int
	row   int  // the row that holds the columns of existing groups to their number
	inUse bool // the groups count towards a limit on groups even if they add nothing
}

// newGroup stands for the index of a group that is not an existing one.
const newGroup = -1

// A kind says what an item's load is to the master LP.
type kind struct {
	row        int
	size, part int // the slots of a copy, and of each of its parts
	halves     int // what a copy earns in the row of the move budget
	use        *pricing.Use
}

type item struct {
	pricing.Item
	kind
}

// add gives the class an item, unless it has no load.
func (c *class) add(it item) {
	if it.Load > 0 {
		c.Items, c.kinds = append(c.Items, it.Item), append(c.kinds, it.kind)
		if it.use != nil {
			c.Uses = append(c.Uses, it.use)
		}
	}
}

// addByWay adds an item with routes, given the room for it on each way, as three: the load
// that only the inner way has room for, that which only the outer way has, and the rest.
func (c *class) addByWay(it item, innerRoom, outerRoom int) {
	inner, outer, either := it, it, it
	inner.Ways, outer.Ways = it.Ways&relax.Inner, it.Ways&relax.Outer
	inner.Load = min(it.Load, innerRoom) * inner.Ways.Count()
	outer.Load = min(it.Load, outerRoom) * outer.Ways.Count()
	either.Load = max(0, inner.Load+outer.Load-it.Load)
	inner.Load -= either.Load
	outer.Load -= either.Load
	c.add(inner)
	c.add(outer)
	c.add(either)
}

// supply returns the items that a group may take, given the members that it may keep.
func (b *builder) supply(movable ringmodel.Group) []item {
	var items []item
	at, here := map[item]int{}, map[int]int{}
	add := func(member ringmodel.Member, halves, copies int) {
		set, key := b.in.SetOf(member), b.key(member)
		it := item{
			pricing.Item{Elements: key.elements, Ways: relax.WaysOf(&set), Leg: key.leg, Stays: halves > 0},
			kind{b.rowOf[key], set.Size, set.PartSize(), halves, b.use(set.Size, set.Quotas)},
		}
		if _, ok := at[it]; !ok {
			at[it], items = len(items), append(items, it)
		}
		items[at[it]].Load += copies * set.Size
	}
	for _, member := range movable {
		if _, ok := b.rowOf[b.key(member)]; !ok || len(b.in.Sets[member.Set].Elements) == 0 {
			continue // a leg that the budget has no room for, or an empty set
		}
		if member.Leg.End != 0 {
			add(member, 1, member.Count)
			continue
		}
		copies := min(member.Count, b.in.Sets[member.Set].Count-here[member.Set])
		here[member.Set] += copies
		add(member, 2, copies)
	}
	for _, i := range b.sets {
		// A copy that comes from elsewhere is new, or is a move.
		incoming := b.existing.Unfixed[i]
		if b.in.Existing != nil {
			incoming = min(incoming, max(0, b.in.Sets[i].Count-b.existing.Copies[i])+min(incoming, relax.MostMoves(b.in, i)))
		}
		add(ringmodel.Member{Set: i}, 0, min(incoming, b.existing.Unfixed[i]-here[i]))
		for _, hub := range b.hubs {
			for _, leg := range legs(i, hub) {
				if b.in.Switchable(i, hub) {
					add(leg, 0, incoming)
				}
			}
		}
	}
	b.work.Spend(150 * (len(movable) + len(b.sets)*(1+2*len(b.hubs))))
	return items
}

// addClasses adds the class of new groups, and one for each sort of existing group
// that has room. It reports whether they are few enough.
func (b *builder) addClasses() bool {
	incoming := b.supply(nil)
	b.classes = []*class{b.newClass(&relax.Group{Free: []int{b.g}}, b.capacities(newGroup), incoming)}
	for k := range b.existing.Groups {
		g, items := &b.existing.Groups[k], incoming
		if len(g.Kept)+len(g.Movable)+len(b.in.Existing.Groups[k].Overrides) == 0 || slices.Max(g.Free) == 0 {
			continue // it is as good as new, or full
		}
		if len(g.Movable) > 0 {
			items = b.supply(g.Movable)
		}
		c := b.newClass(g, b.capacities(k), items)
		if same := slices.IndexFunc(b.classes[1:], c.equal); same >= 0 {
			b.classes[1+same].Groups++
		} else if len(c.Items) > 0 {
			c.index, c.Groups = len(b.classes), 1
			b.classes = append(b.classes, c)
		}
		if len(b.classes) > mostClasses || b.work.Left <= 0 {
			return false
		}
	}
	for _, c := range b.classes[1:] {
		c.row = b.addRow(row{rhs: -c.Groups, scale: 1, penalty: 4 * countPenalty})
	}
	return true
}

func (c *class) equal(d *class) bool {
	return c.Kept == d.Kept && c.inUse == d.inUse && c.MostAdded == d.MostAdded && slices.Equal(c.Free, d.Free) &&
		slices.Equal(c.Items, d.Items) && slices.Equal(c.kinds, d.kinds) && slices.Equal(c.SizeRoom, d.SizeRoom) && slices.Equal(c.Quotas, d.Quotas)
}

// newClass cuts a supply down to what fits around a group's fixed members, in what they
// leave of its quotas.
func (b *builder) newClass(g *relax.Group, quotas []int, supply []item) *class {
	c := &class{inUse: len(g.Kept) > 0}
	c.Class = pricing.Class{N: len(b.names), Kept: b.subset(g.Kept), Routed: b.in.Routed(), Free: []int{g.Free[0]}, Quotas: quotas}
	if b.evenLegs {
		c.Hubs = b.subset(b.hubs)
	}
	c.MostAdded = c.N - c.Kept.Size()
	if b.in.MaxElements > 0 {
		c.MostAdded = min(c.MostAdded, max(0, b.in.MaxElements-len(g.Kept)))
	}
	taken, unit := takenRuns(b.in, g.Fixed), 0
	b.work.Spend((len(supply) + 4) * (40 + 12*len(taken)))
	var sizes [][2]int
	for _, it := range supply {
		it.Load = c.mostOf(it)
		if it.Load == 0 || c.Adds(it.Elements) > c.MostAdded {
			continue
		}
		unit = relax.GCD(unit, it.size)
		if it.Ways == relax.Whole {
			it.Load = min(it.Load, b.room(it.kind, taken, b.in.WholeRing()))
			c.add(it)
			continue
		}
		if c.Routed {
			low, high := b.names[it.Elements.First()], b.names[it.Elements.Last()]
			inner, outer := ringmodel.Route{Start: low, Length: high - low}, ringmodel.Route{Start: high, Length: b.in.Universe - high + low}
			c.addByWay(it, b.room(it.kind, taken, inner), b.room(it.kind, taken, outer))
			continue
		}
		it.SizeIndex = slices.Index(sizes, [2]int{it.size, it.part})
		if it.SizeIndex < 0 {
			it.SizeIndex, sizes = len(sizes), append(sizes, [2]int{it.size, it.part})
			c.SizeRoom = append(c.SizeRoom, b.room(it.kind, taken, ringmodel.Route{}))
		}
		if c.SizeRoom[it.SizeIndex] > 0 {
			c.add(it)
		}
	}
	if c.Routed {
		c.Free = c.Free[:0]
		for e, name := range b.names {
			c.Free = append(c.Free, g.Room(name, b.names[(e+1)%c.N]))
		}
	}
	for i := range c.Free {
		c.Free[i] -= c.Free[i] % max(unit, 1)
	}
	return c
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
func (b *builder) room(k kind, taken []run, route ringmodel.Route) int {
	n := b.in.Universe
	parts, from := 0, 0
	gap := func(end int) { parts += max(0, end/k.part-(from+k.part-1)/k.part) }
	for _, r := range taken {
		if !b.in.Routed() || (r.route.Start-route.Start+n)%n < route.Length || (route.Start-r.route.Start+n)%n < r.route.Length {
			gap(r.first)
			from = max(from, r.end)
		}
	}
	gap(b.in.G)
	return parts * k.part / k.size * k.size
}
