package blossom_test

import (
	"context"
	"fmt"
	"log"
	"math/bits"

	"github.com/ringgroom/ringgroom/sdk/blossom"
)

// The heaviest edge of this path is not in its best matching.
func Example() {
	g := blossom.NewGraph(4)
	g.AddEdge(0, 1, 2)
	g.AddEdge(1, 2, 3)
	g.AddEdge(2, 3, 2)
	m, err := g.Match(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(m.Mate, m.Weight)
	// Output: [1 0 3 2] 4
}

// Pair sets so that they share the most elements, and give the graph only the
// edges that could matter.
func ExampleMatching_Cover() {
	sets := []uint{0b000111, 0b001110, 0b011100, 0b111000, 0b110001, 0b100011}
	g := blossom.NewGraph(len(sets))
	for {
		m, err := g.Match(context.Background())
		if err != nil {
			log.Fatal(err)
		}
		optimal := true
		for u := range sets {
			for v := u + 1; v < len(sets); v++ {
				if shared := bits.OnesCount(sets[u] & sets[v]); 2*shared > m.Cover(u, v) {
					g.AddEdge(u, v, shared)
					optimal = false
					break // one edge for each vertex and pass
				}
			}
		}
		if optimal {
			fmt.Println("elements shared:", m.Weight)
			return
		}
	}
	// Output: elements shared: 6
}
