// Package generate makes synthetic traffic and instances. It uses whole numbers
// only, so one seed gives the same result on any machine.
package generate

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// Traffic is the circuits between pairs of nodes, which count from 0.
type Traffic struct {
	Nodes    int
	Circuits map[Pair]int
}

// A Pair is two nodes, the lower first.
type Pair [2]int

// AllToAll joins every two nodes by the same number of circuits.
func AllToAll(nodes, circuits int) (*Traffic, error) { return Hub(nodes, nodes, circuits) }

// Hub joins each of some evenly spaced hubs, of which node 0 is one, to every
// other node by the same number of circuits.
func Hub(nodes, hubs, circuits int) (*Traffic, error) {
	if hubs > nodes {
		return nil, fmt.Errorf("%d hubs are more than the %d nodes; lower --hubs", hubs, nodes)
	}
	pairs := hubs*(nodes-hubs) + hubs*(hubs-1)/2
	if pairs > ringmodel.MaxCopies/circuits {
		return nil, fmt.Errorf("%d pairs of nodes with %d each are more circuits than the limit of 2,000,000; lower --nodes or --circuits", pairs, circuits)
	}
	t := &Traffic{nodes, make(map[Pair]int, pairs)}
	for h := range hubs {
		hub := h * nodes / hubs
		for node := range nodes {
			if node != hub {
				t.Circuits[Pair{min(hub, node), max(hub, node)}] = circuits
			}
		}
	}
	return t, nil
}

// Uniform gives each of the circuits a pair of nodes at random, all pairs alike.
func Uniform(nodes, circuits int, seed uint64) *Traffic {
	return scatter(slices.Repeat([]int{1}, nodes), circuits, newRand(seed))
}

// Gravity gives each of the circuits a pair of nodes at random, in proportion
// to the product of their weights. As with the populations of cities, the k-th
// heaviest node weighs 1/k of the heaviest. Which node that is, is random.
func Gravity(nodes, circuits int, seed uint64) *Traffic {
	random := newRand(seed)
	weights := random.Perm(nodes)
	for i, rank := range weights {
		weights[i] = 1 << 24 / (rank + 1)
	}
	return scatter(weights, circuits, random)
}

func scatter(weights []int, circuits int, random *rand.Rand) *Traffic {
	upTo, total := make([]int, len(weights)), 0
	for i, w := range weights {
		total += w
		upTo[i] = total
	}
	draw := func() int {
		node, _ := slices.BinarySearch(upTo, 1+random.IntN(total))
		return node
	}
	t := &Traffic{len(weights), map[Pair]int{}}
	for circuits > 0 {
		if a, b := draw(), draw(); a != b {
			t.Circuits[Pair{min(a, b), max(a, b)}]++
			circuits--
		}
	}
	return t
}

func newRand(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

// Write writes the traffic as a CSV list of the nodes N1, N2 and so on. A list's
// ring order is that in which its nodes first appear, so N1 has a row with every
// other node, even if it has no circuits.
func (t *Traffic) Write(w io.Writer) error {
	pairs := slices.Collect(maps.Keys(t.Circuits))
	for node := 1; node < t.Nodes; node++ {
		pairs = append(pairs, Pair{0, node})
	}
	slices.SortFunc(pairs, func(a, b Pair) int { return cmp.Or(a[0]-b[0], a[1]-b[1]) })
	_, err := io.WriteString(w, "from,to,circuits\n")
	for _, p := range slices.Compact(pairs) {
		if err == nil {
			_, err = fmt.Fprintf(w, "N%d,N%d,%d\n", p[0]+1, p[1]+1, t.Circuits[p])
		}
	}
	return err
}
