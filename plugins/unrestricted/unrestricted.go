// Package unrestricted grooms by repeated matching, for any g and any sizes
// (Călinescu and Wan, section 6).
//
// Each round merges groups along a maximum-weight matching of the pairs that
// fit together and share an element. When no such pair is left, bin packing
// makes the groups fewer.
//
// The cost is at most ⌈g/2⌉ times the optimum. To see why, split each optimal
// group into pairs of unit copies, and leave each larger copy alone. That makes
// at most ⌈g/2⌉ parts, none dearer than the group. The first round costs no
// more than those parts, and no later one adds anything. Copies of one set may
// start in one group, which costs no more than the pairs that they would make.
package unrestricted

import (
	"context"
	"slices"

	"github.com/ringgroom/ringgroom/plugins/internal/pile"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk"
)

const (
	// maxRounds is twice what it takes to double up to any g. It stops one large
	// group from absorbing thousands of small ones at one a round.
	maxRounds = 60
	// A round that would take more than maxEffort is matched in blocks of
	// similar groups, which takes linear time but is not exact.
	maxEffort = 500_000_000
	blockSize = 2048
)

// New returns the algorithm.
func New() sdk.Algorithm { return algorithm{} }

type algorithm struct{}

func (algorithm) Describe() sdk.Description {
	return sdk.Description{
		Name:      "unrestricted",
		Summary:   "Rounds of matching and then bin packing, for any g and any sizes",
		Guarantee: "at most ⌈g/2⌉ times the optimum, or twice that if restricted",
		Accepts:   sdk.Capabilities{Restricted: true, Sizes: true},
	}
}

// Solve runs the rounds from two starts, and keeps the better result. Single
// copies, as in the paper, double up to fill a small g well. Keeping each set's
// copies together does better where g is large or no power of two.
func (algorithm) Solve(ctx context.Context, req *sdk.Request) (sdk.Result, error) {
	in := req.Instance
	stacks, rest := stackCopies(in)
	best := mergeAll(ctx, req, slices.Concat(stacks, rest))
	if ctx.Err() == nil && slices.ContainsFunc(rest, func(p pile.Pile) bool { return p.Count > 1 }) {
		for _, p := range rest {
			stacks = append(stacks, p.Stack(p.Count))
		}
		if other := mergeAll(ctx, req, stacks); in.Better(in.Score(other.Groups), in.Score(best.Groups)) {
			best = other
		}
	}
	return best, nil
}

// stackCopies fills groups with copies of one set for as long as it can, since
// doubling would stall short of a g that is no power of two. It also returns
// the copies that are left.
func stackCopies(in *ringmodel.Instance) (stacks, rest []pile.Pile) {
	singles := pile.Singles(in)
	rest = singles[:0]
	for _, p := range singles {
		fit := in.G / p.Load
		if p.Count >= fit {
			stacks = append(stacks, p.Stack(fit))
		}
		if p.Count%fit > 0 {
			rest = append(rest, p.Take(p.Count%fit))
		}
	}
	return stacks, rest
}

// mergeAll runs the rounds and the bin packing from one start.
func mergeAll(ctx context.Context, req *sdk.Request, start []pile.Pile) sdk.Result {
	m := merger{g: req.Instance.G, threads: req.Threads, open: start}
	ratio := 0.0
	merged, exact := m.round(ctx)
	if exact {
		ratio = float64((m.g + 1) / 2)
	}
	for i := 1; merged && i < maxRounds; i++ {
		merged, _ = m.round(ctx)
	}
	return pile.Finish(req.Instance, append(m.closed, m.open...), ratio)
}

// A merger is the partition between rounds.
type merger struct {
	g, threads int
	open       []pile.Pile
	closed     []pile.Pile // will never merge again
}

// round merges the open groups along one matching. It reports whether there
// was any pair, and whether the matching was exact.
func (m *merger) round(ctx context.Context) (merged, exact bool) {
	if ctx.Err() != nil {
		return false, false
	}
	light, heavy := m.sortOut()
	pairs, entrants := pile.PairTwins(light)

	// Heavy groups merge only with light ones, so a tall pile need send in just
	// its share. The rest wait for the next round.
	m.open = nil
	share := 1 + 2*len(entrants)/max(1, len(heavy))
	for _, p := range heavy {
		n := min(p.Count, share)
		entrants = append(entrants, slices.Repeat([]pile.Pile{p.Take(1)}, n)...)
		if p.Count > n {
			m.open = append(m.open, p.Take(p.Count-n))
		}
	}

	size := max(1, len(entrants))
	exact = size <= blockSize || pile.Effort(entrants) <= maxEffort
	if !exact {
		size = blockSize
	}
	for block := range slices.Chunk(entrants, size) {
		matched, alone, err := pile.Match(ctx, block, m.g, m.threads)
		pairs, m.open = append(pairs, matched...), append(m.open, alone...)
		exact = exact && err == nil
	}
	m.open = append(m.open, pairs...)
	return len(pairs) > 0, exact
}

// sortOut closes the open groups that can gain nothing more. It returns the
// others by whether they take more than half of g.
func (m *merger) sortOut() (light, heavy []pile.Pile) {
	lightest := m.g
	for _, p := range m.open {
		lightest = min(lightest, p.Load)
	}
	light = m.open[:0]
	for _, p := range m.open {
		switch {
		case len(p.Union) == 0 || p.Load+lightest > m.g:
			m.closed = append(m.closed, p)
		case 2*p.Load > m.g:
			heavy = append(heavy, p)
		default:
			light = append(light, p)
		}
	}
	return light, heavy
}
