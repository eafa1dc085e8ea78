package branchprice

import (
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
)

// countPenalty is what the LP pays for one group too few or too many.
const countPenalty = 100

// A family is a sort of group that every solution has a whole number of.
type family struct {
	class int          // the index of their class, or one of the two below
	has   relax.Subset // unless empty, elements that they have and did not all keep
	added int          // the fewest elements that they add
}

const (
	anyClass   = -1
	notYetUsed = -2 // the classes that count towards a limit only if something is added
)

func (f family) covers(c *class) bool {
	return (f.class == anyClass || f.class == c.index || f.class == notYetUsed && !c.inUse) && (f.has == 0 || f.has&^c.kept != 0)
}

// A group is the tag of a column.
type group struct {
	class    *class
	elements relax.Subset
}

func (g group) added() int { return (g.elements &^ g.class.kept).Size() }

func (f family) includes(g group) bool {
	return f.covers(g.class) && f.has&^g.elements == 0 && g.added() >= f.added
}

// families returns those that a group is in, among the ones that are branched on.
func (g group) families() []family {
	var all []family
	for k := 1; k <= g.added() && g.class.groups == 0; k++ {
		all = append(all, family{class: g.class.index, added: k})
	}
	for rest := g.elements; rest != 0; rest &= rest - 1 {
		e := rest & -rest
		if e&g.class.kept == 0 {
			all = append(all, family{class: anyClass, has: e})
		}
		if e&g.class.kept == 0 && g.class.groups > 0 {
			all = append(all, family{class: g.class.index, has: e})
		}
		for others := rest &^ e; others != 0; others &= others - 1 {
			if f := (family{class: anyClass, has: e | others&-others}); f.covers(g.class) {
				all = append(all, f)
			}
		}
	}
	return all
}

// priority says how much branching on a family tends to raise the LP. The numbers
// are from trials.
func (f family) priority() float64 {
	switch {
	case f.has == 0 && f.added == 1: // all new groups
		return 100
	case f.has == 0: // new groups of some size or more
		return 10
	case f.has.Size() > 1: // the groups in which two elements meet
		return 1
	case f.class == anyClass: // the groups of one element
		return 30
	}
	return 20 // one element in some existing groups
}

// A count is a row that bounds the groups of a family: from below if its sign is 1,
// and from above if it is -1.
type count struct {
	family
	sign, row int
}

func (m *model) addCount(f family, sign, limit int) {
	at := m.addRow(row{rhs: sign * limit, scale: 1, penalty: countPenalty})
	m.counts = append(m.counts, count{f, sign, at})
}

// addCounts adds the node count of each element, and the limits on groups.
func (m *model) addCounts(p *relax.Problem) {
	kept := make([]int, len(m.names))
	for k := range m.existing.Groups {
		for s := m.subset(m.existing.Groups[k].Kept); s != 0; s &= s - 1 {
			kept[s.First()]++
		}
	}
	for e, name := range m.names {
		if at, found := slices.BinarySearch(p.Names, name); found && p.Least[at] > kept[e] {
			m.addCount(family{class: anyClass, has: 1 << e}, +1, p.Least[at]-kept[e])
		}
	}
	opened := family{class: notYetUsed, added: 1}
	if more := p.FewestGroups() - m.existing.InUse; more > 0 {
		m.addCount(opened, +1, more)
	}
	if p.MaxGroups > 0 && p.MaxGroups < mostLoad {
		m.addCount(opened, -1, max(0, p.MaxGroups-m.existing.InUse))
	}
}
