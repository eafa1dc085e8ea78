// Package match decides which circuit of a ring as it is to be continues which
// live one, and whether that has moved. Planning, verifying and the work order
// all ask it, and so they agree.
//
// A circuit may continue a live one with the same ends and rate, and with the
// same id if both have one. Of all such matchings, the one that counts has
//
//  1. the most pairs with equal ids, then
//  2. the most pairs, then
//  3. the most pairs with equal rules, then
//  4. the most pairs whose circuit stays in its place.
//
// [Pair] finds it for circuits that have their places. [Divide] serves before
// they have: it sorts them so that any solution leads to a matching that keeps
// the first three rules. Pair then finds at most as many moves as the solution has.
package match

import (
	"cmp"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/internal/mux"
	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/layout"
)

// A class is what a live circuit shares with any that may continue it, ids apart.
type class struct {
	low, high int
	footprint mux.Footprint
	rate      mux.Rate
}

// classes sorts the circuits of both sides by class, in the order of first mention.
type classes struct {
	// byRate is false if one side names no rates at all. Only room counts then.
	byRate bool
	slot   mux.Rate // the rate of a circuit that names none
	index  map[class]int
	sides  []sides
}

func (c *classes) key(k layout.Kind, rate mux.Rate) class {
	if !c.byRate {
		return class{k.Low, k.High, k.Footprint, mux.Rate{}}
	}
	return class{k.Low, k.High, k.Footprint, cmp.Or(rate, c.slot)}
}

// of returns the circuits so far of one class. The result is valid until the next call.
func (c *classes) of(k layout.Kind, rate mux.Rate) *sides {
	key := c.key(k, rate)
	i, ok := c.index[key]
	if !ok {
		i, c.sides = len(c.sides), append(c.sides, sides{})
		c.index[key] = i
	}
	return &c.sides[i]
}

func anyRate(circuits []layout.Circuit) bool {
	return slices.ContainsFunc(circuits, func(c layout.Circuit) bool { return !c.Rate.IsZero() })
}

// sides is some live circuits and some wanted ones, all of one class.
type sides struct{ live, wanted []candidate }

// A candidate is one live circuit, or a number of like wanted ones.
type candidate struct {
	index, count int // the index is into the caller's list
	id           string
	// A live circuit can stay as a wanted one with the same position.
	position position
}

// A position stands for a place, or for a way round the ring.
type position int

const (
	anywhere position = -1 // of a wanted circuit that has no wish
	nowhere  position = -2 // of a live circuit that cannot stay as any
)

func total(candidates []candidate) (n int) {
	for _, c := range candidates {
		n += c.count
	}
	return n
}

func anyID(candidates []candidate) bool {
	return slices.ContainsFunc(candidates, func(c candidate) bool { return c.id != "" })
}

// byID cuts a class into groups in which any wanted circuit may continue any live
// one. Making as many pairs as each group allows keeps the first two rules.
//
// Where circuits with one id have to be shared out between groups, byID keeps
// those together that can stay as each other, and reports that it chose. The
// first group is then the one with the wanted circuits that have no id.
func (all sides) byID() (groups []sides, chose bool) {
	if !anyID(all.live) || !anyID(all.wanted) {
		return []sides{all}, false
	}
	groups = all.withEqualIDs()
	unnamed := &groups[0]
	unnamedLive, unnamedWanted := tallyOf(unnamed.live), tallyOf(unnamed.wanted)

	// A circuit that its own id has no partner for may pair with one without an id.
	var spare sides
	for i := range groups[1:] {
		g := &groups[1+i]
		var rest []candidate
		switch live, wanted := len(g.live), total(g.wanted); {
		case live > wanted && len(unnamed.wanted) > 0:
			ranked, _ := rankBy(g.live, tallyOf(g.wanted), unnamedWanted)
			g.live, rest = cut(ranked, wanted)
			spare.live, chose = append(spare.live, rest...), chose || wanted > 0
		case live < wanted && len(unnamed.live) > 0:
			ranked, _ := rankBy(g.wanted, tallyOf(g.live), unnamedLive)
			g.wanted, rest = cut(ranked, live)
			spare.wanted, chose = append(spare.wanted, rest...), chose || live > 0
		}
	}
	if len(spare.live) == 0 || len(spare.wanted) == 0 {
		unnamed.live, unnamed.wanted = append(unnamed.live, spare.live...), append(unnamed.wanted, spare.wanted...)
		return groups, chose
	}

	// The spare circuits of the two sides have different ids, and so need two
	// groups. They share the live circuits without an id. The spare wanted ones
	// need at least those that would be left over in the other group.
	most := min(len(unnamed.live), total(spare.wanted))
	least := min(most, len(unnamed.live)+len(spare.live)-total(unnamed.wanted))
	ranked, indifferent := rank(unnamed.live, spare.wanted, unnamed.wanted)
	renamed, rest := cut(ranked, max(least, min(indifferent, most)))
	unnamed.live = slices.Concat(rest, spare.live)
	return append(groups, sides{renamed, spare.wanted}), true
}

// withEqualIDs returns a group for each id, after one for the circuits without.
func (all sides) withEqualIDs() []sides {
	groups, index := make([]sides, 1, len(all.wanted)+1), make(map[string]int, len(all.wanted)+1)
	index[""] = 0
	groupOf := func(c candidate) *sides {
		if _, ok := index[c.id]; !ok {
			index[c.id], groups = len(groups), append(groups, sides{})
		}
		return &groups[index[c.id]]
	}
	for _, c := range all.wanted {
		g := groupOf(c)
		g.wanted = append(g.wanted, c)
	}
	for _, c := range all.live {
		g := groupOf(c)
		g.live = append(g.live, c)
	}
	return groups
}

// A tally counts the circuits of one side at each position.
type tally map[position]int

func tallyOf(candidates []candidate) tally {
	t := tally{}
	for _, c := range candidates {
		t[c.position] += c.count
	}
	return t
}

// take returns those circuits of the other side that can stay as one in the
// tally, and the rest. It uses up one of the tally for each.
func (t tally) take(candidates []candidate) (suited, rest []candidate) {
	var unsuited []candidate
	for _, c := range candidates {
		suited, unsuited = t.takeAt(c.position, c, suited, unsuited)
	}
	for _, c := range unsuited {
		switch c.position {
		case anywhere:
			suited = append(suited, c)
		case nowhere:
			rest = append(rest, c)
		default:
			suited, rest = t.takeAt(anywhere, c, suited, rest)
		}
	}
	return suited, rest
}

func (t tally) takeAt(p position, c candidate, suited, rest []candidate) (_, _ []candidate) {
	taken, left := cut([]candidate{c}, t[p])
	t[p] -= total(taken)
	return append(suited, taken...), append(rest, left...)
}

// rank orders circuits for a cut between two groups, given the other side of each.
// Those that can stay in the first group come first, and those that can stay in
// the second last. It also returns how many come before those last.
func rank(candidates, first, second []candidate) (ranked []candidate, beforeLast int) {
	return rankBy(candidates, tallyOf(first), tallyOf(second))
}

// rankBy is [rank] with tallies, which it uses up.
func rankBy(candidates []candidate, first, second tally) (ranked []candidate, beforeLast int) {
	forFirst, rest := first.take(candidates)
	forSecond, neither := second.take(rest)
	return slices.Concat(forFirst, neither, forSecond), total(forFirst) + total(neither)
}

// cut returns the first n circuits of some candidates, and the rest.
func cut(candidates []candidate, n int) (first, rest []candidate) {
	for _, c := range candidates {
		taken := min(c.count, n)
		n -= taken
		if taken > 0 {
			first = append(first, candidate{c.index, taken, c.id, c.position})
		}
		if taken < c.count {
			rest = append(rest, candidate{c.index, c.count - taken, c.id, c.position})
		}
	}
	return first, rest
}
