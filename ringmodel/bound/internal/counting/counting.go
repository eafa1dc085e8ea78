// Package counting has the arguments that count slots, elements and neighbours.
// Each returns a lower bound on a cost, and all but [Overlap] take near-linear
// time. docs/bounds.md has the proofs.
package counting

import (
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
	"github.com/ringgroom/ringgroom/ringmodel/internal/arith"
)

// Nodes is the node count, added up over the elements.
func Nodes(p *relax.Problem) int {
	total := 0
	for _, least := range p.Least {
		total += least
	}
	return total
}

// Tree is the spanning-tree argument: groups that cover a connected problem
// overlap at least as the edges of a tree do.
func Tree(p *relax.Problem) int {
	joins := p.N - 1 - p.Splits
	return joins + max(p.FewestGroups(), arith.CeilDiv(joins, max(1, p.Width-1)))
}
