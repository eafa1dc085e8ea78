package pile

import (
	"context"
	"slices"

	"github.com/ringgroom/ringgroom/plugins/internal/overlap"
)

// Halve merges the groups two by two along a maximum-weight perfect matching
// of their unions: one iteration of the paper's section 5. The groups must be
// even in number and equal in load.
//
// If ctx ends first, Halve still merges them all, and returns ctx.Err() too.
func Halve(ctx context.Context, piles []Pile, threads int) ([]Pile, error) {
	if len(piles) == 0 {
		return nil, nil
	}
	merged, odd := PairTwins(piles)
	pairs, alone, err := Match(ctx, odd, 2*piles[0].Load, threads)
	merged = append(merged, pairs...)
	// What a maximum matching leaves alone shares nothing, so any pairs will do.
	for pair := range slices.Chunk(alone, 2) {
		merged = append(merged, Join(pair...))
	}
	return merged, err
}

// PairTwins merges groups of equal union and load two by two. Of each such
// kind at most one group is left, and returned in odd, where similar groups
// stand near each other.
//
// Where any two groups may merge, some maximum matching has all these pairs,
// since |A∩B| + |A∩C| ≤ |A| + |B∩C|.
func PairTwins(piles []Pile) (merged, odd []Pile) {
	piles = sorted(piles)
	odd = piles[:0]
	for _, p := range piles {
		if last := len(odd) - 1; last >= 0 && odd[last].Load == p.Load && slices.Equal(odd[last].Union, p.Union) {
			merged, odd = append(merged, Join(odd[last], p)), odd[:last]
			p.Count--
		}
		if p.Count >= 2 {
			merged = append(merged, p.Stack(2))
		}
		if p.Count%2 == 1 {
			odd = append(odd, p.Take(1))
		}
	}
	return merged, odd
}

// Match merges single groups along a maximum-weight matching of their unions,
// among the pairs that share an element and fit the capacity together.
//
// If ctx ends first, Match merges fewer, and returns ctx.Err() too.
func Match(ctx context.Context, groups []Pile, capacity, threads int) (merged, alone []Pile, err error) {
	if len(groups) < 2 {
		return nil, groups, nil
	}
	if err := ctx.Err(); err != nil {
		return nil, groups, err
	}
	mates, err := overlap.Match(ctx, items(groups), capacity, threads)
	merged = make([]Pile, 0, len(groups)/2)
	for i, mate := range mates {
		if mate < 0 {
			alone = append(alone, groups[i])
		} else if i < mate {
			merged = append(merged, Join(groups[i], groups[mate]))
		}
	}
	return merged, alone, err
}

// Effort estimates the work of [Match], as [overlap.Effort] does.
func Effort(groups []Pile) int { return overlap.Effort(items(groups)) }

func items(groups []Pile) []overlap.Item {
	items := make([]overlap.Item, len(groups))
	for i, p := range groups {
		items[i] = overlap.Item{Elements: p.Union, Load: p.Load}
	}
	return items
}
