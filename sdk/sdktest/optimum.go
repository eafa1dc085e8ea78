package sdktest

import (
	"math/bits"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// handled is the features that [Optimum] takes into account.
const handled = ringmodel.FeatureSizes | ringmodel.FeatureRoutes | ringmodel.FeatureRestricted |
	ringmodel.FeatureMaxGroups | ringmodel.FeatureMaxElements |
	ringmodel.FeatureScattered | ringmodel.FeatureBlocks | ringmodel.FeatureExisting | ringmodel.FeatureHubs |
	ringmodel.FeatureQuotas | ringmodel.FeatureFixed | ringmodel.FeatureWholeRing

// Optimum returns the best score of a valid instance, with all its features, or
// false if it has no solution. It tries every choice of the existing copies that
// stay and of the copies to switch, and then every partition of the m copies and
// legs that need a place, in O(m·3^m) time. So m should be at most 12, or 8 if
// the instance is slotted, which with hubs is about 5 copies. It panics past 16.
// Existing copies that stay do not count towards m.
func Optimum(in *ringmodel.Instance) (best ringmodel.Score, ok bool) {
	if !handled.Has(in.Features()) {
		panic("sdktest: brute force does not handle " + (in.Features() &^ handled).String())
	}
	for kept := range stayChoices(in) {
		for pieces := range switchChoices(in, kept.unplaced) {
			switched := switchedSlots(in, slices.Concat(pieces, slices.Concat(kept.groups...)))
			if in.MaxSwitched != nil && switched > *in.MaxSwitched {
				continue
			}
			for groups, p := range cheapestPartitions(in, kept.groups, pieces) {
				if !p.possible || in.MaxGroups > 0 && groups > in.MaxGroups {
					continue
				}
				score := ringmodel.Score{Cost: p.cost, Groups: groups, Added: p.added, Moves: kept.moves, Switched: switched}
				if !ok || in.Better(score, best) {
					best, ok = score, true
				}
			}
		}
	}
	return best, ok
}

func switchedSlots(in *ringmodel.Instance, members ringmodel.Group) (slots int) {
	for _, m := range members {
		if m.Leg.End == 1 {
			slots += in.Sets[m.Set].Size
		}
	}
	return slots
}

// A price is what some groups add to a score. The zero price stands for groups
// that cannot be formed.
type price struct {
	possible    bool
	cost, added int
}

// lower makes p the sum of a and b, if that is possible and less.
func (p *price) lower(a, b price) {
	sum := price{a.possible && b.possible, a.cost + b.cost, a.added + b.added}
	if sum.possible && (!p.possible || sum.cost < p.cost || sum.cost == p.cost && sum.added < p.added) {
		*p = sum
	}
}

// cheapestPartitions returns, for each number of groups in use, the least price
// of sharing out the pieces among the existing groups, which hold the members
// that stay, and new ones. It is the usual dynamic program over subsets.
func cheapestPartitions(in *ringmodel.Instance, staying []ringmodel.Group, pieces ringmodel.Group) []price {
	if len(pieces) > 16 {
		panic("sdktest: too many sets for brute force")
	}
	all := 1<<len(pieces) - 1
	table := func() [][]price {
		t := make([][]price, len(staying)+len(pieces)+1)
		for n := range t {
			t[n] = make([]price, all+1)
		}
		return t
	}
	// least[n][s] is the least price of the subset s of the pieces with n groups in use.
	least := table()
	least[0][0].possible = true

	for k, members := range staying {
		alone, next := groupPrices(in, k, members, pieces), table()
		for n := 0; n <= k; n++ {
			for s, before := range least[n] {
				if !before.possible {
					continue
				}
				if len(members) == 0 && alone[0].cost == 0 {
					next[n][s].lower(before, alone[0]) // the group is not in use
				} else {
					next[n+1][s].lower(before, alone[0])
				}
				for part := all &^ s; part > 0; part = (part - 1) & (all &^ s) {
					next[n+1][s|part].lower(before, alone[part])
				}
			}
		}
		least = next
	}

	alone := groupPrices(in, len(staying), nil, pieces)
	prices := []price{least[0][all]}
	for n := 1; n < len(least); n++ {
		for s, before := range least[n-1] {
			for part := all &^ s; part > 0 && before.possible; part = (part - 1) & (all &^ s) {
				least[n][s|part].lower(before, alone[part])
			}
		}
		prices = append(prices, least[n][all])
	}
	return prices
}

// groupPrices returns the price of group k with each subset of the pieces, given
// the members that stay in it.
func groupPrices(in *ringmodel.Instance, k int, staying, pieces ringmodel.Group) []price {
	var had []int
	if k < len(existingGroups(in)) {
		had = in.Existing.Groups[k].Elements
	}
	prices := make([]price, 1<<len(pieces))
	for s := range prices {
		if s > 0 && !prices[s&(s-1)].possible {
			continue // it is impossible even with one piece fewer
		}
		var chosen ringmodel.Group
		for rest := uint(s); rest != 0; rest &= rest - 1 {
			chosen = append(chosen, pieces[bits.TrailingZeros(rest)])
		}
		members := slices.Concat(staying, chosen)
		union := in.Union(members)
		p := price{cost: len(union)}
		if in.Existing != nil {
			p.added = len(slices.DeleteFunc(union, func(e int) bool { return slices.Contains(had, e) }))
			if !in.Existing.Retire {
				p.cost = len(had) + p.added
			}
		}
		p.possible = (in.MaxElements == 0 || p.cost <= in.MaxElements) && keepsQuotas(in, k, members) && fits(in, staying, chosen)
		prices[s] = p
	}
	return prices
}
