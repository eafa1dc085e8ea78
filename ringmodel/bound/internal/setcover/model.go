// Package setcover bounds the cost by the linear relaxation of covering the demands
// with groups, and by branch and price on that LP.
//
// A column is one group: the elements that it has, and a fractional load that fits.
// Each existing group is a class of columns of its own, which pay only for the elements
// that it need not keep. Rows ask for every demand's load, for two legs of each slot
// that is switched, for the budgets of moves and switching, and for the number of groups
// in a family. Branching adds rows of that last sort.
//
// [Solve] states the LP of a component of the relaxation, which is small and quick to
// price. [Search] states that of the instance, with every feature, and branches.
//
// Floating point only suggests prices, by gradient ascent or column generation. Each
// bound is the Lagrangian value of those prices in integers, after a scan of all
// subsets, so rounding errors cannot make it false.
package setcover

import (
	"math"

	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/pricing"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
)

// The LP may miss a row, at a penalty, so that it is feasible from the start.
const (
	demandPenalty = 16  // times the cost of covering the demand by itself
	countPenalty  = 100 // for one group too few or too many
)

// A model is the master LP's rows, and what its columns are made of.
type model struct {
	g, reach int // the slots of a group, and the most that it carries to one element
	kept     int // the cost of the kept elements, which the LP leaves out
	work     *relax.Meter

	rows     []row
	rowOf    map[rowKey]int
	movesRow int // the row of the move budget, or noRow
	switches []switching
	classes  []*class // the first is that of new groups
	counts   []count
}

const noRow = -1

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
	size     int // 0 if all sizes share the row
	leg      bool
	whole    bool         // the copies go round the whole ring
	use      *pricing.Use // nil if the copies share the row whatever their quotas
}

// A switching is a variable: the slots of one demand that are switched at one hub.
type switching struct {
	demand int   // the row that it covers
	takes  []int // the rows of its two legs, and of the budget if there is one
	load   int   // the most slots
}

func newModel(g int, routed bool, work *relax.Meter) *model {
	return &model{g: g, reach: relax.Sides(routed) * g, work: work, rowOf: map[rowKey]int{}, movesRow: noRow}
}

// row returns the index of the row with a key, which it adds if need be.
func (m *model) row(key rowKey) int {
	if _, ok := m.rowOf[key]; !ok {
		m.rowOf[key] = m.addRow(row{})
	}
	return m.rowOf[key]
}

func (m *model) addRow(r row) int {
	m.rows = append(m.rows, r)
	return len(m.rows) - 1
}

// addDemand adds to a row the load of a demand with so many elements. The guess is
// that of the density argument: what each element costs grows as the root of the
// weight, until that fills a group. The weight is the load, or more if the demand uses up
// something else sooner than the slots.
func (m *model) addDemand(at, elements, load, weight int) {
	r, share := &m.rows[at], float64(weight)/float64(m.reach)
	if share < 1 {
		share = (share + math.Sqrt(float64(share*(share+8)))) / 4
	}
	r.rhs += load
	r.scale = 1 / float64(r.rhs)
	r.penalty += float64(demandPenalty * elements * (1 + load/m.g))
	r.guess += float64(float64(elements) * share)
}

// A family is a sort of group, of which every solution has a whole number.
type family struct {
	class int          // the index of their class, or anyClass, or notYetUsed
	has   relax.Subset // unless empty, elements that they have and did not all keep
	added int          // the fewest elements that they add
}

const (
	anyClass   = -1
	notYetUsed = -2 // the classes that count towards a limit on groups only if they add something
)

// opened is the groups that a solution brings into use.
var opened = family{class: notYetUsed, added: 1}

// A group is the tag of a column.
type group struct {
	class    *class
	elements relax.Subset
}

func (g group) added() int { return g.class.Adds(g.elements) }

// covers reports whether some groups of a class may be in the family.
func (f family) covers(c *class) bool {
	return (f.class == anyClass || f.class == c.index || f.class == notYetUsed && !c.inUse) && (f.has == 0 || f.has&^c.Kept != 0)
}

func (f family) includes(g group) bool {
	return f.has&^g.elements == 0 && f.covers(g.class) && g.added() >= f.added
}

// A count puts the groups of a family in a row, which limits their number.
type count struct {
	family
	sign, row int
}

// The signs of a count.
const atLeast, atMost = +1, -1

func (m *model) addCount(f family, sign, limit int) {
	at := m.addRow(row{rhs: sign * limit, scale: 1, penalty: countPenalty})
	m.counts = append(m.counts, count{f, sign, at})
}
