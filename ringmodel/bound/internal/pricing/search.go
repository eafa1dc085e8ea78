package pricing

import (
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
)

// This file is heuristic pricing: a pool of good subsets, and local search from them.

const (
	poolPerCandidate = 20 // the pool has so many subsets for each that Best may have
	smallPool        = 8  // with fewer subsets, a search also starts from groups that lose
)

// startPool gives the pool the smallest new group for each item. For existing groups it
// gives the kept elements, alone and with those of the load that is there already.
func (p *Pricer) startPool() {
	staying := p.Kept
	for _, it := range p.Items {
		if p.Groups == 0 && !slices.Contains(p.Pool, it.Elements) {
			p.Pool = append(p.Pool, it.Elements)
		} else if it.Stays {
			staying |= it.Elements
		}
	}
	if p.Groups > 0 {
		p.Pool = []relax.Subset{p.Kept}
	}
	if staying != p.Kept && p.Adds(staying) <= p.MostAdded {
		p.Pool = append(p.Pool, staying)
	}
}

// Search sets Best from the pool, and from the neighbours of so many of the best
// groups: the subsets with one element more, less or changed.
func (p *Pricer) Search(starts int) {
	p.Best, p.floor = p.Best[:0], 0
	if p.Groups == 0 {
		p.floor = p.Cost - p.Cost/p.Margin
	} else if len(p.Pool) < smallPool {
		p.floor = -p.Cost
	}
	for _, s := range p.Pool {
		p.try(s)
	}
	var searched []relax.Subset
	for range starts {
		next := slices.IndexFunc(p.Best, func(c Candidate) bool { return !slices.Contains(searched, c.Elements) })
		if next < 0 {
			break
		}
		s := p.Best[next].Elements
		searched = append(searched, s)
		for open := ^p.Kept & (1<<p.N - 1); open != 0; open &= open - 1 {
			e := open & -open
			p.try(s ^ e)
			for in := s &^ p.Kept; in != 0 && s&e == 0; in &= in - 1 {
				p.try(s ^ e ^ in&-in)
			}
		}
	}
	p.refreshPool()
}

// try considers a subset, if the class allows it.
func (p *Pricer) try(s relax.Subset) {
	if s != 0 && p.Adds(s) <= p.MostAdded {
		p.consider(s, p.within(s), p.elementPrices(s))
	}
}

// refreshPool moves the best groups to the front of the pool, where they raise the
// floor of the next search soonest. It drops the subsets that are longest out of use.
func (p *Pricer) refreshPool() {
	front := make([]relax.Subset, 0, len(p.Best)+len(p.Pool))
	for _, c := range slices.Backward(p.Best) {
		front = append(front, c.Elements)
	}
	sorted := slices.Sorted(slices.Values(front))
	for _, s := range p.Pool {
		if _, moved := slices.BinarySearch(sorted, s); !moved {
			front = append(front, s)
		}
	}
	p.Pool = front[:min(len(front), poolPerCandidate*p.Keep)]
	p.work.Spend(60*len(p.Best) + 8*len(p.Pool))
}
