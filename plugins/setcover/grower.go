package setcover

import "slices"

// growerWork is worth a second or two, in elements visited.
const growerWork = 500_000_000

// A grower finds good subsets where there are too many for a table. Each set is
// a region. The subset starts as that set, and gains one element at a time: the
// one that brings the most copies closest to being inside.
type grower struct {
	*cover
	holders [][]int // by element
	work    int

	chosen   []int  // the subset, in the order of growth
	isChosen []bool // by element
	pull     []int  // by element: what it would do for the sets that it is in
	frontier []int  // the elements with any pull
	have     []int  // by set: how many of its elements are chosen
	complete []int  // the sets with all of them, in the order of growth
	copies   int    // of those sets
	found    int    // how many of those sets the best subset has
}

func newGrower(c *cover) *grower {
	g := &grower{
		cover:    c,
		holders:  make([][]int, c.universe),
		isChosen: make([]bool, c.universe),
		pull:     make([]int, c.universe),
		have:     make([]int, len(c.sets)),
	}
	for i, elements := range c.elements {
		for _, e := range elements {
			g.holders[e] = append(g.holders[e], i)
		}
	}
	return g
}

func (g *grower) hurried() bool { return g.work >= growerWork/2 }
func (g *grower) spent() bool   { return g.work >= growerWork }
func (g *grower) inside() []int { return slices.Clone(g.complete[:g.found]) }

func (g *grower) regions() []region {
	var regions []region
	for i, elements := range g.elements {
		if len(elements) > 0 {
			regions = append(regions, region{yield{g.g, len(elements)}, i})
		}
	}
	return regions
}

func (g *grower) search(seed int) yield {
	if g.sets[seed].Count == 0 {
		return yield{}
	}
	g.reset()
	for _, e := range g.elements[seed] {
		g.choose(e)
	}
	best := yield{0, 1}
	for {
		if now := (yield{min(g.g, g.copies), len(g.chosen)}); now.compare(best) >= 0 {
			best, g.found = now, len(g.complete)
		}
		atMost := yield{min(g.g, g.left), len(g.chosen) + 1}
		if atMost.compare(best) <= 0 || g.spent() {
			return best
		}
		e, ok := g.strongest()
		if !ok {
			return best
		}
		g.choose(e)
	}
}

// reset empties the subset.
func (g *grower) reset() {
	for _, e := range g.chosen {
		g.isChosen[e] = false
		for _, i := range g.holders[e] {
			g.have[i] = 0
		}
	}
	for _, e := range g.frontier {
		g.pull[e] = 0
	}
	g.chosen, g.frontier, g.complete, g.copies = g.chosen[:0], g.frontier[:0], g.complete[:0], 0
}

// choose adds an element to the subset.
func (g *grower) choose(e int) {
	g.chosen, g.isChosen[e] = append(g.chosen, e), true
	live := g.holders[e][:0]
	for _, i := range g.holders[e] {
		count, elements := g.sets[i].Count, g.elements[i]
		if count == 0 {
			continue
		}
		live = append(live, i)
		g.work += len(elements)
		g.have[i]++
		missing := len(elements) - g.have[i]
		if missing == 0 {
			g.complete, g.copies = append(g.complete, i), g.copies+count
			continue
		}
		// Each element that a set gains makes it pull several times harder.
		pull := min(count, g.g) << max(0, 24-2*missing)
		for _, other := range elements {
			if g.pull[other] == 0 {
				g.frontier = append(g.frontier, other)
			}
			g.pull[other] += pull
		}
	}
	g.holders[e] = live
}

// strongest returns the unchosen element with the most pull, if any has some.
func (g *grower) strongest() (e int, ok bool) {
	most := 0
	for _, other := range g.frontier {
		if g.pull[other] > most && !g.isChosen[other] {
			e, most = other, g.pull[other]
		}
	}
	g.work += len(g.frontier)
	return e, most > 0
}
