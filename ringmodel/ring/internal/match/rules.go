package match

import (
	"cmp"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/internal/mux"
	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/layout"
)

// terms are all that sets circuits of one class apart, besides their ids and places.
type terms struct {
	layout.Rules
	unprotected bool
	protected   bool     // whether a demand says so, and does not leave it to the live circuit
	content     bool     // whether a demand for an unprotected circuit makes do with a live one that is protected
	rate        mux.Rate // see [Like.Rate]
}

func termsOf(c *layout.Circuit) terms { return terms{Rules: c.Rules, unprotected: c.Unprotected} }

// own returns the terms as a circuit in service has them.
func (t terms) own() terms { return terms{Rules: t.Rules, unprotected: t.unprotected} }

// over returns the terms of a wanted circuit that continues a live one. A fixed one
// keeps its protection.
func (t terms) over(live terms) terms {
	rules := layout.Rules{Diverse: cmp.Or(t.Diverse, live.Diverse), Drops: cmp.Or(t.Drops, live.Drops), Fixed: t.Fixed || live.Fixed}
	return terms{Rules: rules, unprotected: t.unprotected && !t.content && !rules.Fixed || live.unprotected && !t.protected, rate: t.rate}
}

// strictness ranks terms by the harm of ceasing the wrong circuit.
func (t terms) strictness() (n int) {
	for _, has := range [...]bool{t.Drops != "", t.Fixed, t.Diverse != "", t.unprotected, t.protected} {
		if n *= 2; has {
			n++
		}
	}
	return n
}

// agreements are the tests by which a wanted circuit finds a live one, best first.
var agreements = [...]func(wanted, live terms) bool{
	// It states just the live rules.
	func(w, l terms) bool { return w.own() == l && w.strictness() > 0 },
	// It states some of them, or none.
	func(w, l terms) bool { return w.over(l).own() == l && (l.unprotected || !w.unprotected) },
	// It would leave the live circuit as it is, though protected.
	func(w, l terms) bool { return w.over(l).own() == l },
	// It only adds to the rules.
	func(w, l terms) bool {
		both := w.over(l)
		return both.unprotected == l.unprotected && (l.Diverse == "" || both.Diverse == l.Diverse) && both.Drops == l.Drops
	},
	func(_, _ terms) bool { return true },
}

// An alike is the circuits of one side that have the same terms.
type alike struct {
	terms
	circuits []candidate
}

// sortByTerms returns some circuits by their terms, the strictest first.
func sortByTerms(candidates []candidate, termsAt func(index int) terms) (all []alike) {
	index := map[terms]int{}
	for _, c := range candidates {
		t := termsAt(c.index)
		if _, ok := index[t]; !ok {
			index[t], all = len(all), append(all, alike{terms: t})
		}
		all[index[t]].circuits = append(all[index[t]].circuits, c)
	}
	slices.SortStableFunc(all, func(a, b alike) int { return b.strictness() - a.strictness() })
	return all
}

// takePairs removes as many pairs as it can from two lists of a group, and returns
// them. It takes those that can stay as each other first, and those last that can
// stay as some other circuit of the group.
func (g sides) takePairs(live, wanted *alike) (pairs sides) {
	n := min(len(live.circuits), total(wanted.circuits))
	ranked, _ := rank(live.circuits, wanted.circuits, g.wanted)
	pairs.live, live.circuits = cut(ranked, n)
	ranked, _ = rank(wanted.circuits, pairs.live, g.live)
	pairs.wanted, wanted.circuits = cut(ranked, n)
	return pairs
}

// A ruled is a group whose live circuits have the same terms, and whose wanted
// circuits will have.
type ruled struct {
	sides
	before, after terms
}

// byRules cuts a group up by the rules that its circuits are to have. A wanted
// circuit continues a live one whose rules agree best with its own, and where some
// must cease, the strictest are kept. It reports whether it had to choose even so.
func (g sides) byRules(liveTerms, wantedTerms func(int) terms) (groups []ruled, chose bool) {
	live, wanted := sortByTerms(g.live, liveTerms), sortByTerms(g.wanted, wantedTerms)
	// A label tells more of which circuit is meant than any other rule does.
	slices.SortStableFunc(wanted, func(a, b alike) int { return min(len(b.Drops)+len(b.Diverse), 1) - min(len(a.Drops)+len(a.Diverse), 1) })
	index, lastOf := map[[2]terms]int{}, map[terms]int{}
	add := func(more sides, before, after terms) int {
		i, ok := index[[2]terms{before, after}]
		if !ok {
			i, groups = len(groups), append(groups, ruled{before: before, after: after})
			index[[2]terms{before, after}] = i
		}
		groups[i].live, groups[i].wanted = append(groups[i].live, more.live...), append(groups[i].wanted, more.wanted...)
		return i
	}
	spent := func(a alike) bool { return len(a.circuits) == 0 }
	for _, agree := range agreements {
		surplus := len(live) > 1 && len(g.live) > total(g.wanted)
		for w := range wanted {
			for l := 0; l < len(live) && !spent(wanted[w]); l++ {
				if before, stated := live[l].terms, wanted[w].terms; !spent(live[l]) && agree(stated, before) {
					after := stated.over(before)
					after.content = stated.unprotected && !after.unprotected
					lastOf[before] = add(g.takePairs(&live[l], &wanted[w]), before, after)
					chose = chose || stated.own() != before && (surplus || len(wanted) > 1 && (after.own() != before || len(live) > 1))
				}
			}
		}
		live, wanted = slices.DeleteFunc(live, spent), slices.DeleteFunc(wanted, spent)
	}
	for _, w := range wanted {
		add(sides{wanted: w.circuits}, w.own(), terms{Rules: w.Rules, unprotected: w.unprotected, rate: w.rate})
	}
	for _, l := range live {
		if i, ok := lastOf[l.terms]; ok {
			groups[i].live = append(groups[i].live, l.circuits...)
		}
	}
	return groups, chose
}

// withEqualRules cuts a group of placed circuits into those that have a partner
// with the same rules, and last the rest. Among the rest, the circuits with labels
// come first so that they meet, and the fixed ones last so that none is taken to move.
func (g sides) withEqualRules(live, wanted []layout.Circuit) (groups []sides) {
	before := sortByTerms(g.live, func(i int) terms { return termsOf(&live[i]) })
	after := sortByTerms(g.wanted, func(i int) terms { return termsOf(&wanted[i]) })
	for w := range after {
		if l := slices.IndexFunc(before, func(l alike) bool { return l.terms == after[w].terms }); l >= 0 {
			groups = append(groups, g.takePairs(&before[l], &after[w]))
		}
	}
	rest := func(all []alike) (circuits []candidate) {
		slices.SortStableFunc(all, func(a, b alike) int { return a.lateness() - b.lateness() })
		for _, a := range all {
			circuits = append(circuits, a.circuits...)
		}
		return circuits
	}
	// If some must cease, one whose place has gone to a circuit without its rules is among them.
	last, ceased := sides{wanted: rest(after)}, sides{}
	left := rest(before)
	for _, c := range left {
		if len(left)-len(ceased.live) > len(last.wanted) && c.position != nowhere && !wanted[c.position].Keeps(live[c.index].Rules) {
			ceased.live = append(ceased.live, c)
		} else {
			last.live = append(last.live, c)
		}
	}
	return append(groups, last, ceased)
}

func (t terms) lateness() int {
	switch {
	case t.Fixed:
		return 2
	case t.Diverse == "":
		return 1
	}
	return 0
}

func anyRules(circuits []layout.Circuit) bool {
	for i := range circuits {
		if c := &circuits[i]; c.Unprotected || c.Rules != (layout.Rules{}) {
			return true
		}
	}
	return false
}

// byRules adds the like circuits of one class, with the rules that each is to have, given
// its groups by id. If those were a choice between circuits with different rules, [Pair]
// could choose otherwise once some had moved. They are then pinned.
func (d *divider) byRules(class Like, all sides, groups []sides, chose bool) {
	liveTerms := func(i int) terms { return termsOf(&d.live[i]) }
	stated := func(demand int) terms { return d.stated[demand] }
	class.Pinned = chose && max(len(sortByTerms(all.live, liveTerms)), len(sortByTerms(all.wanted, stated))) > 1
	for _, g := range groups {
		parts, guessed := g.byRules(liveTerms, stated)
		for _, part := range parts {
			like := class
			if part.after.content {
				like.StaysProtected, like.Narrowed = true, like.Narrowed || d.mayMove && !part.after.Fixed
			}
			like.Rules, like.Unprotected, like.Rate = part.after.Rules, part.after.unprotected, part.after.rate
			like.Guessed, like.Sole = guessed || class.Pinned, !chose && len(g.live) == 1 && total(g.wanted) == 1
			like.Narrowed = like.Narrowed || like.Guessed || chose && like.Rules != layout.Rules{} || len(parts) > 1 && g.particular()
			for i := 0; (like.Drops != "" || like.StaysProtected) && i < len(part.wanted); i++ {
				part.wanted[i].position = anywhere // it goes all round
			}
			d.byWay(like, part.sides, part.obstacle())
		}
	}
}

// obstacle returns why the live circuits cannot stay as the wanted ones, if they cannot.
func (r *ruled) obstacle() layout.Obstacle {
	switch {
	case r.before.Drops != r.after.Drops:
		return layout.OtherDrops
	case r.before.unprotected != r.after.unprotected:
		return layout.OtherProtection
	}
	return layout.NoObstacle
}
