package match

import (
	"cmp"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/internal/mux"
	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/layout"
)

// Like is circuits of the traffic that are of one kind, with the live circuits
// that any of them may continue.
type Like struct {
	layout.Kind
	layout.Rules // with those that the circuits keep of the live ones
	// Rate is that of the circuits if ports are counted, and otherwise none.
	Rate   mux.Rate
	Wanted []Wanted
	// Live are those that could stay in place. If they outnumber the wanted
	// circuits, the solution chooses which cease.
	Live []*layout.Circuit
	// MustMove counts the wanted circuits that continue a live one which cannot stay.
	MustMove int
	// Narrowed says that other live circuits could have been chosen for Live,
	// which might allow a better plan.
	Narrowed bool
	// Guessed says that nothing told which live circuits are to have the rules.
	Guessed bool
	// StaysProtected says that the demands call the circuits unprotected, but they keep their protection.
	StaysProtected bool
	// Sole says that this is one live circuit, which no other could be taken for once it has moved.
	Sole bool
	// Apart says that this is one live circuit, which shares a set with no other.
	Apart bool
	// Pinned keeps the live circuits in their places, though they are not fixed.
	Pinned bool
	// Container says that this is a bundle, with the circuits inside.
	Container bool
}

// Wanted is a number of the circuits of one demand.
type Wanted struct{ Demand, Count int }

// Count returns the number of wanted circuits.
func (l *Like) Count() (n int) {
	for _, w := range l.Wanted {
		n += w.Count
	}
	return n
}

// TakeOut removes the live circuits that pass a test, and returns each on its own, with
// one of the wanted circuits. If some live circuits must cease, those that pass go first.
func (l *Like) TakeOut(test func(*layout.Circuit) bool, labels Labels) (apart []Like) {
	taken := slices.DeleteFunc(slices.Clone(l.Live), func(c *layout.Circuit) bool { return !test(c) })
	if len(taken) == 0 {
		return nil
	}
	l.Narrowed = l.Narrowed || len(l.Live) > l.Count()
	l.Live = slices.DeleteFunc(slices.Clone(l.Live), test)
	taken = taken[:min(len(taken), max(l.Count()-len(l.Live), 0))]
	var demands []int
	demands, l.Wanted = Keep(taken, l.Wanted, labels)
	for i, demand := range demands {
		one := *l
		one.Wanted, one.Live, one.MustMove, one.Apart = []Wanted{{demand, 1}}, taken[i:i+1], 0, true
		apart = append(apart, one)
	}
	return apart
}

// A Displaced is a live circuit that is continued, but cannot stay.
type Displaced struct {
	*layout.Circuit
	Cause layout.Obstacle // none if its demand asks for another way
	Rules layout.Rules    // that it is to have
	// Untold says that no id would tell it from circuits with other rules, once it had moved.
	Untold bool
}

// Labels returns the label of a demand, given its number.
type Labels func(demand int) layout.Label

// Divide cuts the traffic's like circuits up anew, and gives each part its live
// circuits. It also returns the live circuits that are continued but cannot
// stay. So many circuits as moves are allowed to move. If that is too few, none is
// moved just to lose its protection.
//
// Those that cannot stay are the fewest possible, unless some part is Narrowed. That
// takes circuits of one class with and without ids, or with and without a fixed way.
func Divide(traffic []Like, labels Labels, live []layout.Circuit, slot mux.Rate, moves int) (likes []Like, mustMove []Displaced) {
	d := divider{live: live, mayMove: moves > 0}
	d.divide(traffic, labels, slot)
	losesProtection := func(c Displaced) bool { return c.Cause == layout.OtherProtection && !c.Unprotected }
	if (len(d.mustMove) > moves || slices.ContainsFunc(d.mustMove, func(c Displaced) bool { return c.Untold })) && slices.ContainsFunc(d.mustMove, losesProtection) {
		d = divider{live: live, mayMove: moves > 0, keepProtection: true}
		d.divide(traffic, labels, slot)
	}
	return d.likes, d.mustMove
}

func (d *divider) divide(traffic []Like, labels Labels, slot mux.Rate) {
	live := d.live
	byClass := classes{slot: slot, index: map[class]int{}}
	byClass.byRate = anyRate(live) && slices.ContainsFunc(traffic, func(l Like) bool {
		return slices.ContainsFunc(l.Wanted, func(w Wanted) bool { return !labels(w.Demand).Rate.IsZero() })
	})
	var kinds []layout.Kind // of each class that has traffic
	demands, stated := 0, map[int]terms{}
	for _, l := range traffic {
		demands += len(l.Wanted)
		for _, w := range l.Wanted {
			label := labels(w.Demand)
			if t := (terms{l.Rules, l.Unprotected, label.Protected, d.keepProtection && l.Unprotected, l.Rate}); t != (terms{}) {
				stated[w.Demand] = t
			}
			s := byClass.of(l.Kind, label.Rate)
			if s.wanted = append(s.wanted, candidate{w.Demand, w.Count, label.ID, wishFor(l.Way)}); len(s.wanted) == 1 {
				kinds = append(kinds, l.Kind)
			}
		}
	}
	for i := range live {
		c, at := &live[i], nowhere
		if c.Obstacle == layout.NoObstacle {
			at = position(c.Way)
		}
		s := byClass.of(c.Kind, c.Rate)
		s.live = append(s.live, candidate{i, 1, c.ID, at})
	}

	d.stated, d.likes = stated, make([]Like, 0, demands)
	anyTerms := len(stated) > 0 || anyRules(live)
	for i, kind := range kinds {
		all := byClass.sides[i]
		groups, chose := all.byID()
		// A choice loses nothing if all the circuits end up as copies of one set.
		narrowed := chose && (len(groups[0].live) > total(groups[0].wanted) || all.particular())
		if anyTerms {
			d.byRules(Like{Kind: kind, Narrowed: narrowed}, all, groups, chose)
			continue
		}
		for _, g := range groups {
			d.byWay(Like{Kind: kind, Narrowed: narrowed}, g, layout.NoObstacle)
		}
	}
}

// particular reports whether some live circuit may be unable to stay as some wanted one.
func (all sides) particular() bool {
	return slices.ContainsFunc(all.live, func(c candidate) bool { return c.position == nowhere }) ||
		slices.ContainsFunc(all.wanted, func(c candidate) bool { return c.position != anywhere })
}

// wishFor returns the position of a demand that asks for a way.
func wishFor(way layout.Way) position {
	if way == layout.Either {
		return anywhere
	}
	return position(way)
}

type divider struct {
	live    []layout.Circuit
	stated  map[int]terms // of each demand that has any
	mayMove bool
	// keepProtection leaves it to the live circuits that have it, whatever their demands say.
	keepProtection bool

	likes    []Like
	mustMove []Displaced
}

// byWay adds a [Like] for each way that a group's demands ask for, with the live
// circuits that go that way already. If those are too few, others must move. An
// obstacle, if any, keeps them all from staying.
func (d *divider) byWay(like Like, g sides, obstacle layout.Obstacle) {
	wanted, first, narrowed := total(g.wanted), len(d.likes), like.Narrowed
	anyWay := slices.ContainsFunc(g.wanted, func(c candidate) bool { return c.position == anywhere })
	unplaced, moves := g.live, min(len(g.live), wanted)
	var surplus []*layout.Circuit
	for _, way := range [...]layout.Way{layout.Clockwise, layout.Counterclockwise, layout.Either} {
		l := like
		l.Way = way
		for _, c := range g.wanted {
			if c.position == wishFor(way) {
				l.Wanted = append(l.Wanted, Wanted{c.index, c.count})
			}
		}
		count := l.Count()
		if count == 0 {
			continue
		}
		var others []candidate
		for _, c := range unplaced {
			switch {
			case c.position == nowhere || obstacle != layout.NoObstacle || way != layout.Either && c.position != position(way):
				others = append(others, c)
			case way != layout.Either && anyWay && len(l.Live) == count: // it is left to the demands without a wish
				others = append(others, c)
				narrowed = narrowed || len(g.live) > wanted || d.mayMove
			default:
				l.Live = append(l.Live, &d.live[c.index])
			}
		}
		staying := min(len(l.Live), count)
		unplaced, moves, surplus = others, moves-staying, append(surplus, l.Live[staying:]...)
		d.likes = append(d.likes, l)
	}

	var displaced []*layout.Circuit
	for _, c := range unplaced {
		displaced = append(displaced, &d.live[c.index])
	}
	for _, c := range append(displaced, surplus...)[:moves] {
		d.mustMove = append(d.mustMove, Displaced{c, cmp.Or(c.Obstacle, obstacle), like.Rules, like.Pinned})
	}
	for i := range d.likes[first:] {
		l := &d.likes[first+i]
		l.MustMove, l.Narrowed = min(moves, max(l.Count()-len(l.Live), 0)), narrowed
		moves -= l.MustMove
	}
}

// Keep gives each of some live circuits that stay one of the wanted circuits, of
// which there must be enough. It returns their demands, and the wanted circuits
// that are left. Where it can, a circuit keeps its first end and its notes.
func Keep(staying []*layout.Circuit, wanted []Wanted, labels Labels) (demands []int, rest []Wanted) {
	const none = -1
	demands, rest = slices.Repeat([]int{none}, len(staying)), slices.Clone(wanted)
	if len(wanted) > 1 && len(staying) > 0 {
		wording := func(l layout.Label) layout.Label { return layout.Label{From: l.From, Notes: l.Notes} }
		worded := map[layout.Label][]int{} // indices into rest
		for k, w := range wanted {
			key := wording(labels(w.Demand))
			worded[key] = append(worded[key], k)
		}
		for i, c := range staying {
			if alike := worded[wording(c.Label)]; len(alike) > 0 {
				w := &rest[alike[0]]
				if demands[i], w.Count = w.Demand, w.Count-1; w.Count == 0 {
					worded[wording(c.Label)] = alike[1:]
				}
			}
		}
	}
	next := 0
	for i := range demands {
		if demands[i] == none {
			for rest[next].Count == 0 {
				next++
			}
			demands[i] = rest[next].Demand
			rest[next].Count--
		}
	}
	return demands, slices.DeleteFunc(rest, func(w Wanted) bool { return w.Count == 0 })
}
