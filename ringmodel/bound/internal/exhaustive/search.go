package exhaustive

import (
	"iter"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/setcover"
)

// A search backtracks over the incidence matrix of elements and groups. For each
// partition of the cost into group sizes it places one element after another in
// some of the groups, and backs up when counting or a flow shows that the demands
// cannot fit. It breaks symmetry by double lexicographic order: of the layouts that
// differ only by swapping equal groups or twins, it keeps those whose rows and
// columns both descend.
type search struct {
	*relax.Problem
	spend    func(steps int) bool
	capacity []int   // the most load of a group of each size
	loads    [][]int // the load between two elements; nil unless every demand is a pair
	uniform  int     // the load between every two, or 0
	rows     []row   // the elements, in the order of placing
	star     [][]int // the most load between each element and j others of a group

	completions *completions

	groups   []group
	holders  []relax.Subset // the groups that each placed element is in
	spare    []int          // the vacancies in each element's groups, less the neighbours it has yet to meet
	flexible []flexibleLoad
	flow     flow
	room     []int // scratch for the flow
	rest     []int // scratch: what did not fit of each flexible load
	unions   []relax.Subset
	network  network
	yield    func([]relax.Subset) bool
}

// A group is part-way filled with elements.
type group struct {
	members   relax.Subset
	rowMask   int // a bit for the row of each member
	size      int
	vacancies int // the members that it still lacks
	fixed     int // the load that can go to no other group
}

// A flexibleLoad can go to several groups.
type flexibleLoad struct {
	allowed relax.Subset
	load    int
}

// newSearch takes the problem's set-cover LP, which may be nil.
func newSearch(p *relax.Problem, lp *setcover.LP, spend func(int) bool) *search {
	spend(40 * (p.N + 10) * (p.N + len(p.Demands)))
	s := &search{
		Problem: p, spend: spend, capacity: capacityBySize(p), loads: p.PairLoads(), uniform: uniformLoad(p),
		star: make([][]int, p.N), holders: make([]relax.Subset, p.N), spare: make([]int, p.N),
	}
	s.rows = orderRows(p)
	s.completions = newCompletions(p, lp, s.rows)
	for _, r := range s.rows[:p.N] {
		loads := heaviest(r.demands, p.Reach())
		for others := range p.Width + 1 {
			if s.loads == nil {
				others = len(loads) // they need not be one to a demand
			}
			s.star[r.element] = append(s.star[r.element], min(p.Reach(), loads.of(others)))
		}
	}
	return s
}

// layouts yields the elements of each group, for each layout that no rule prunes.
func (s *search) layouts(cost int) iter.Seq[[]relax.Subset] {
	return func(yield func([]relax.Subset) bool) {
		s.yield = yield
		for sizes := range s.partitions(cost) {
			s.groups, s.flexible = s.groups[:0], s.flexible[:0]
			slack := -s.completions.Total
			for _, size := range sizes {
				slack += s.completions.value(0, 0, size)
				s.groups = append(s.groups, group{size: size, vacancies: size})
			}
			if slack >= 0 && !s.place(0, slack) {
				return
			}
		}
	}
}

// A placement is the placing of one element.
type placement struct {
	*row
	index       int
	least, most int // the groups that it may join
	// From each group on, over those with a vacancy:
	members [relax.SubsetBits + 1]relax.Subset
	carried [relax.SubsetBits + 1]int // the most load to the element
}

// A choice is the groups that an element has joined so far.
type choice struct {
	joined  relax.Subset
	met     relax.Subset
	carried int
	surplus int  // what the groups could carry between elements yet to meet, less their load
	slack   int  // what the groups could collect beyond the LP's prices
	tied    bool // the choice so far equals that of the element's twin
}

// place tries every way to place the rows from t on. Like the rest of the
// search, it reports whether to go on.
func (s *search) place(t, slack int) bool {
	if !s.spend(30 + 10*len(s.groups)) {
		return false
	}
	r := &s.rows[t]
	vacancies, surplus := 0, -r.unplaced
	for i := range s.groups {
		vacancies += s.groups[i].vacancies
		surplus += s.future(&s.groups[i], r)
	}
	later := s.needs(t)
	if surplus < 0 || vacancies < later || !s.fits(r, surplus) {
		return true
	}
	if t == s.N {
		s.unions = s.unions[:0]
		for _, g := range s.groups {
			s.unions = append(s.unions, g.members)
		}
		return s.Routed && s.congested() || s.yield(s.unions)
	}
	now := placement{row: r, index: t, least: s.need(r)}
	now.most = vacancies - later + now.least
	for i, g := range slices.Backward(s.groups) {
		now.members[i], now.carried[i] = now.members[i+1], now.carried[i+1]
		if g.vacancies > 0 {
			now.members[i] |= g.members
			now.carried[i] += s.star[r.element][g.size-1]
		}
	}
	s.spare[r.element] = -r.neighbours.Size()
	return s.choose(&now, 0, choice{surplus: surplus, slack: slack, tied: r.twin >= 0})
}

// choose decides whether the element joins each group from i on.
func (s *search) choose(t *placement, i int, c choice) bool {
	for ; ; i++ {
		if t.neighbours&t.placed&^(c.met|t.members[i]) != 0 || c.carried+t.carried[i] < t.load {
			return true
		}
		if i == len(s.groups) {
			break
		}
		g := &s.groups[i]
		twinIsIn := c.tied && s.holders[t.twin]>>i&1 == 1
		// Of two equal groups, the first is joined first.
		second := i > 0 && c.joined>>(i-1)&1 == 0 && s.groups[i-1].members == g.members && s.groups[i-1].size == g.size
		if g.vacancies > 0 && !second && twinIsIn == c.tied && c.joined.Size() < t.most && !s.join(t, i, c) {
			return false
		}
		c.slack += s.completions.value(t.index+1, g.rowMask, g.vacancies) - s.completions.value(t.index, g.rowMask, g.vacancies)
		if c.slack < 0 || g.vacancies == s.N-t.index {
			return true // the group cannot do without the element
		}
		c.tied = c.tied && !twinIsIn
	}
	c.slack -= s.completions.Element[t.element] * (c.joined.Size() - s.Least[t.element])
	if c.slack < 0 || c.joined.Size() < t.least || s.spare[t.element] < 0 {
		return true
	}
	s.holders[t.element] = c.joined
	return s.close(t, c.slack)
}

// join puts the element in group i, and goes on to the next.
func (s *search) join(t *placement, i int, c choice) bool {
	g, e := &s.groups[i], t.element
	c.slack += s.completions.value(t.index+1, g.rowMask|1<<t.index, g.vacancies-1) - s.completions.value(t.index, g.rowMask, g.vacancies)
	if c.slack < 0 {
		return s.spend(15)
	}
	if !s.spend(35 + 3*g.size) {
		return false
	}
	fresh := g.members & t.neighbours &^ c.met
	needless := g.members &^ fresh
	before := *g
	g.members, g.rowMask, g.vacancies = g.members|1<<e, g.rowMask|1<<t.index, g.vacancies-1

	possible, goOn := true, true
	if s.loads != nil {
		c.surplus += s.future(g, t.row) - s.future(&before, t.row)
		for m := fresh; m != 0; m &= m - 1 {
			c.surplus += s.loads[e][m.First()]
		}
	}
	for m := needless; m != 0; m &= m - 1 {
		s.spare[m.First()]--
		possible = possible && s.spare[m.First()] >= 0
	}
	if possible && c.surplus >= 0 {
		c.joined, c.met, c.carried = c.joined|1<<i, c.met|fresh, c.carried+s.star[e][g.size-1]
		spare := s.spare[e]
		s.spare[e] += g.vacancies + fresh.Size()
		goOn = s.choose(t, i+1, c)
		s.spare[e] = spare
	}
	for m := needless; m != 0; m &= m - 1 {
		s.spare[m.First()]++
	}
	*g = before
	return goOn
}

// close assigns the demands whose last element this is, and places the next element.
func (s *search) close(t *placement, slack int) bool {
	assign := func(sign int) (possible bool) {
		possible = true
		for _, d := range t.closing {
			allowed := ^relax.Subset(0)
			for _, e := range d.Elements {
				allowed &= s.holders[e]
			}
			switch {
			case allowed == 0:
				possible = false
			case allowed&(allowed-1) == 0:
				g := &s.groups[allowed.First()]
				g.fixed += sign * d.Load
				possible = possible && g.fixed <= s.capacity[g.size] && d.Load <= s.Reach()
			case sign > 0:
				s.flexible = append(s.flexible, flexibleLoad{allowed, d.Load})
			}
		}
		return possible
	}
	flexible := len(s.flexible)
	s.spend(12 * len(t.closing))
	goOn := !assign(+1) || s.place(t.index+1, slack)
	assign(-1)
	s.flexible = s.flexible[:flexible]
	return goOn
}
