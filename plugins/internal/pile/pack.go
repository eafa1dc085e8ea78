package pile

import (
	"sort"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk"
)

// Finish turns the groups of an unrestricted algorithm into its result. It
// packs them into fewer, which never adds to the cost, and then restricts them
// if the instance asks for that. The ratio is the guarantee of the groups as
// given, or 0.
func Finish(in *ringmodel.Instance, piles []Pile, ratio float64) sdk.Result {
	bins := pack(piles, in.G)
	groups := Groups(bins)
	if !in.Restricted {
		return sdk.Result{Groups: groups, Ratio: ratio}
	}
	cut := in.Restrict(groups)
	if in.Cost(cut) > 2*in.Cost(groups) {
		ratio = 0 // Lemma 2 does not cover sizes
	}
	return sdk.Result{Groups: cut, Ratio: 2 * ratio}
}

// pack merges groups by first fit decreasing, one bin at a time. The bins come
// fullest first, so that Instance.Restrict cuts no full one. They have no Union.
func pack(piles []Pile, g int) []Pile {
	piles = sorted(piles)
	// skip leads from a pile to the first from there on that is not used up.
	skip := make([]int, len(piles)+1)
	for i := range skip {
		skip[i] = i
	}
	heaviest := func(room int) int {
		i := sort.Search(len(piles), func(i int) bool { return piles[i].Load <= room })
		for i < len(piles) && (skip[i] != i || piles[i].Count == 0) {
			skip[i] = skip[max(skip[i], i+1)]
			i = skip[i]
		}
		return i
	}

	var bins []Pile
	for i := heaviest(g); i < len(piles); i = heaviest(g) {
		if p := &piles[i]; p.Load == g {
			bins, p.Count = append(bins, *p), 0
			continue
		}
		bin := Pile{Count: 1}
		for ; i < len(piles); i = heaviest(g - bin.Load) {
			p := &piles[i]
			n := min(p.Count, (g-bin.Load)/p.Load)
			for _, m := range p.Members {
				bin.Members = append(bin.Members, ringmodel.Member{Set: m.Set, Count: n * m.Count})
			}
			bin.Load += n * p.Load
			p.Count -= n
		}
		bin.Members = tidy(bin.Members)
		bins = append(bins, bin)
	}
	return sorted(bins)
}
