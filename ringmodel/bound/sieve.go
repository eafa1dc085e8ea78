package bound

import (
	"iter"
	"slices"
)

// A sieve searches layouts. For each profile of group sizes it places one element
// after another in some of the groups, and backs up when counting or a flow shows
// that the demands cannot fit. Of the layouts that differ only by swapping equal
// groups or twins, it keeps those whose rows and columns both descend.
type sieve struct {
	*problem
	spend      func(steps int) bool
	capacity   []int    // by size of group
	loads      [][]int  // between two elements; nil unless every demand is a pair
	uniform    int      // the load between every two, or 0
	rows       []row    // in the order of placing
	neighbours []subset // by element, as in its row
	star       [][]int  // the most load between each element and j others of a group

	outlook *outlook

	groups  []group
	holders []subset // the groups that each placed element is in
	spare   []int    // seats in its groups, less the neighbours it has yet to meet
	loose   []looseLoad
	flow    flow
	room    []int // scratch for the flow
	rest    []int
	network network
	yield   func([]group) bool
}

// A group is part-way filled with elements.
type group struct {
	members subset
	trail   int // the same by row
	size    int
	seats   int // for more members
	fixed   int // the load that can go nowhere else
}

// A looseLoad can go to several groups.
type looseLoad struct {
	allowed subset
	load    int
}

// newSieve takes the problem's set-cover LP, which may be nil.
func newSieve(p *problem, lp *cover, spend func(int) bool) *sieve {
	spend(40 * (p.n + 10) * (p.n + len(p.demands)))
	s := &sieve{
		problem: p, spend: spend, capacity: p.capacityBySize(), loads: p.pairLoads(), uniform: p.uniformLoad(),
		neighbours: make([]subset, p.n), star: make([][]int, p.n), holders: make([]subset, p.n), spare: make([]int, p.n),
	}
	s.rows = p.orderRows()
	s.outlook = newOutlook(lp, s.rows)
	for _, r := range s.rows[:p.n] {
		s.neighbours[r.element] = r.neighbours
		loads := heaviest(r.demands, p.reach())
		for others := range p.width + 1 {
			if s.loads == nil {
				others = len(loads) // they need not be one to a demand
			}
			s.star[r.element] = append(s.star[r.element], min(p.reach(), loads.of(others)))
		}
	}
	return s
}

// layouts yields the groups of each layout that gets through. It reuses them.
func (s *sieve) layouts(cost int) iter.Seq[[]group] {
	return func(yield func([]group) bool) {
		s.yield = yield
		fewest := s.fewest()
		for sizes := range s.profiles(cost) {
			s.groups, s.loose = s.groups[:0], s.loose[:0]
			for _, size := range sizes {
				s.groups = append(s.groups, group{size: size, seats: size})
			}
			if margin := s.outlook.margin(s.groups, fewest); margin >= 0 && !s.place(0, margin) {
				return
			}
		}
	}
}

// A turn is the placing of one element.
type turn struct {
	*row
	index       int
	least, most int // the groups that it may join
	// From each group on, over those with a seat:
	members [maxElements + 1]subset
	carried [maxElements + 1]int // the most load to the element
}

// A choice is the groups that an element has joined so far.
type choice struct {
	joined  subset
	met     subset
	carried int
	surplus int  // what the groups could carry between elements yet to meet, less their load
	margin  int  // of the outlook
	level   bool // with the twin's choice
}

// place tries every way to place the rows from t on. Like the rest of the
// search, it reports whether to go on.
func (s *sieve) place(t, margin int) bool {
	if !s.spend(30 + 10*len(s.groups)) {
		return false
	}
	r := &s.rows[t]
	seats, surplus := 0, -r.unplaced
	for i := range s.groups {
		seats += s.groups[i].seats
		surplus += s.future(&s.groups[i], r)
	}
	later, ok := s.needs(t)
	if !ok || surplus < 0 || seats < later || !s.fits(r, surplus) {
		return true
	}
	if t == s.n {
		return s.routed && s.congested() || s.yield(s.groups)
	}
	now := turn{row: r, index: t, least: s.need(r, r.placed)}
	now.most = seats - later + now.least
	for i, g := range slices.Backward(s.groups) {
		now.members[i], now.carried[i] = now.members[i+1], now.carried[i+1]
		if g.seats > 0 {
			now.members[i] |= g.members
			now.carried[i] += s.star[r.element][g.size-1]
		}
	}
	s.spare[r.element] = -(r.neighbours &^ (1 << r.element)).size()
	return s.choose(&now, 0, choice{surplus: surplus, margin: margin, level: r.twin >= 0})
}

// choose decides whether the element joins each group from i on.
func (s *sieve) choose(t *turn, i int, c choice) bool {
	for ; ; i++ {
		if t.neighbours&t.placed&^(c.met|t.members[i]) != 0 || c.carried+t.carried[i] < t.load {
			return true
		}
		if i == len(s.groups) {
			break
		}
		g := &s.groups[i]
		twinIsIn := c.level && s.holders[t.twin]>>i&1 == 1
		// Of two equal groups, the first is joined first.
		second := i > 0 && c.joined>>(i-1)&1 == 0 && s.groups[i-1].members == g.members && s.groups[i-1].size == g.size
		if g.seats > 0 && !second && twinIsIn == c.level && c.joined.size() < t.most && !s.join(t, i, c) {
			return false
		}
		c.margin += s.outlook.worth(t.index+1, g.trail, g.seats) - s.outlook.worth(t.index, g.trail, g.seats)
		if c.margin < 0 || g.seats == s.n-t.index {
			return true // the group cannot do without the element
		}
		c.level = c.level && !twinIsIn
	}
	c.margin -= s.outlook.toll(t.element, c.joined.size()-s.least[t.element])
	if c.margin < 0 || c.joined.size() < t.least || s.spare[t.element] < 0 {
		return true
	}
	s.holders[t.element] = c.joined
	return s.close(t, c.margin)
}

// join puts the element in group i, and goes on to the next.
func (s *sieve) join(t *turn, i int, c choice) bool {
	g, e := &s.groups[i], t.element
	c.margin += s.outlook.worth(t.index+1, g.trail|1<<t.index, g.seats-1) - s.outlook.worth(t.index, g.trail, g.seats)
	if c.margin < 0 {
		return s.spend(15)
	}
	if !s.spend(35 + 3*g.size) {
		return false
	}
	fresh := g.members & t.neighbours &^ c.met
	needless := g.members &^ fresh
	before := *g
	g.members, g.trail, g.seats = g.members|1<<e, g.trail|1<<t.index, g.seats-1

	possible, goOn := g.seats > 0 || s.allUsed(g.members), true
	if s.loads != nil {
		c.surplus += s.future(g, t.row) - s.future(&before, t.row)
		for m := fresh; m != 0; m &= m - 1 {
			c.surplus += s.loads[e][m.first()]
		}
	}
	for m := needless; m != 0; m &= m - 1 {
		s.spare[m.first()]--
		possible = possible && s.spare[m.first()] >= 0
	}
	if possible && c.surplus >= 0 {
		c.joined, c.met, c.carried = c.joined|1<<i, c.met|fresh, c.carried+s.star[e][g.size-1]
		spare := s.spare[e]
		s.spare[e] += g.seats + fresh.size()
		goOn = s.choose(t, i+1, c)
		s.spare[e] = spare
	}
	for m := needless; m != 0; m &= m - 1 {
		s.spare[m.first()]++
	}
	*g = before
	return goOn
}

// close books the demands that the element completes, and places the next.
func (s *sieve) close(t *turn, margin int) bool {
	book := func(sign int) (possible bool) {
		possible = true
		for _, d := range t.closing {
			allowed := ^subset(0)
			for _, e := range d.elements {
				allowed &= s.holders[e]
			}
			switch {
			case allowed == 0:
				possible = false
			case allowed&(allowed-1) == 0:
				g := &s.groups[allowed.first()]
				g.fixed += sign * d.load
				possible = possible && g.fixed <= s.capacity[g.size] && d.load <= s.reach()
			case sign > 0:
				s.loose = append(s.loose, looseLoad{allowed, d.load})
			}
		}
		return possible
	}
	loose := len(s.loose)
	s.spend(12 * len(t.closing))
	goOn := !book(+1) || s.place(t.index+1, margin)
	book(-1)
	s.loose = s.loose[:loose]
	return goOn
}
