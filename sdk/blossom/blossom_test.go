package blossom_test

import (
	"context"
	"errors"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/ringgroom/ringgroom/sdk/blossom"
)

type edge struct{ u, v, weight int }

func randomEdges(rng *rand.Rand, n, count, lightest, heaviest int) []edge {
	edges := make([]edge, count)
	for i := range edges {
		edges[i] = edge{rng.IntN(n), rng.IntN(n), lightest + rng.IntN(heaviest-lightest+1)}
	}
	return edges
}

func add(g *blossom.Graph, edges []edge) *blossom.Graph {
	for _, e := range edges {
		g.AddEdge(e.u, e.v, e.weight)
	}
	return g
}

// weigh returns the weight of m, recounted, or why it is no matching.
func weigh(m *blossom.Matching, edges []edge) (int, error) {
	heaviest := make([]int, len(m.Mate)) // of the parallel edges to the mate
	for _, e := range edges {
		if e.u != e.v && m.Mate[e.u] == e.v {
			heaviest[e.u] = max(heaviest[e.u], e.weight)
			heaviest[e.v] = heaviest[e.u]
		}
	}
	twice := 0
	for v, u := range m.Mate {
		if u >= 0 && (m.Mate[u] != v || heaviest[v] == 0) {
			return 0, fmt.Errorf("%d and %d are not matched by an edge", v, u)
		}
		twice += heaviest[v]
	}
	if twice != 2*m.Weight {
		return 0, fmt.Errorf("the weight is %d, but stated as %d", twice/2, m.Weight)
	}
	return twice / 2, nil
}

// certify checks the proof of optimality from the exported fields alone: the
// duals are feasible, and add up to the matching's weight.
func certify(m *blossom.Matching, edges []edge) error {
	weight, err := weigh(m, edges)
	if err != nil {
		return err
	}
	total := 0
	for v, dual := range m.Duals {
		total += dual
		if dual < 0 {
			return fmt.Errorf("vertex %d has the dual %d", v, dual)
		}
	}
	position := make([]int, len(m.Mate))
	for i, v := range m.Order {
		position[v] = i
	}
	around := make([][]int, len(m.Mate))
	for i, b := range m.Blossoms {
		total += b.Dual * (len(b.Vertices) / 2)
		if b.Dual <= 0 || len(b.Vertices)%2 == 0 {
			return fmt.Errorf("a blossom has %d vertices and the dual %d", len(b.Vertices), b.Dual)
		}
		if !slices.Equal(b.Vertices, m.Order[position[b.Vertices[0]]:][:len(b.Vertices)]) {
			return fmt.Errorf("blossom %v does not stand together in the order", b.Vertices)
		}
		for _, v := range b.Vertices {
			around[v] = append(around[v], i)
		}
	}
	for _, e := range edges {
		cover := m.Duals[e.u] + m.Duals[e.v]
		for _, i := range around[e.u] {
			if _, both := slices.BinarySearch(around[e.v], i); both {
				cover += m.Blossoms[i].Dual
			}
		}
		if e.u != e.v && (cover < 2*e.weight || cover != m.Cover(e.u, e.v)) {
			return fmt.Errorf("edge %v has the cover %d, stated as %d", e, cover, m.Cover(e.u, e.v))
		}
	}
	if total != 2*weight {
		return fmt.Errorf("the duals add up to %d, and the doubled weight is %d", total, 2*weight)
	}
	return nil
}

func bruteForce(n int, edges []edge) int {
	best := make([]int, 1<<n) // by subset of the vertices
	for s := 1; s < len(best); s++ {
		best[s] = best[s&(s-1)]
		for _, e := range edges {
			if ends := 1<<e.u | 1<<e.v; s&ends == ends && bits.OnesCount(uint(ends)) == 2 {
				best[s] = max(best[s], best[s^ends]+e.weight)
			}
		}
	}
	return best[len(best)-1]
}

func TestEqualsBruteForceAsEdgesArrive(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 10).Draw(t, "n")
		vertex := rapid.IntRange(0, n-1)
		weight := rapid.IntRange(-1, rapid.SampledFrom([]int{2, 9, blossom.MaxWeight}).Draw(t, "heaviest"))
		batch := rapid.SliceOf(rapid.Custom(func(t *rapid.T) edge {
			return edge{vertex.Draw(t, "u"), vertex.Draw(t, "v"), weight.Draw(t, "weight")}
		}))
		g, all := blossom.NewGraph(n), []edge(nil)
		for _, edges := range rapid.SliceOf(batch).Draw(t, "batches") {
			all = append(all, edges...)
			m, err := add(g, edges).Match(context.Background())
			if err := errors.Join(err, certify(m, all)); err != nil {
				t.Fatal(err)
			}
			if want := bruteForce(n, all); m.Weight != want {
				t.Fatalf("weight %d, want %d", m.Weight, want)
			}
		}
	})
}

func TestCertificateOnRandomGraphs(t *testing.T) {
	for _, c := range []struct{ graphs, n, edges, lightest, heaviest int }{
		{1, 0, 0, 1, 1},
		{3000, 15, 12, 1, 8},
		{1000, 41, 40, 20, 30},
		{100, 101, 400, 1, 3},
		{5, 301, 10_000, 990, 1000},
		{1, 1001, 3000, 1, blossom.MaxWeight},
		{1, 20_001, 15_000, 1, 1},
		{1, 20_001, 30_000, 1, 12},
	} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			for seed := range uint64(c.graphs) {
				rng := rand.New(rand.NewPCG(seed, 0))
				g, all := blossom.NewGraph(c.n), []edge(nil)
				// A few edges after many must reopen deep blossoms.
				for _, count := range []int{c.edges, c.edges, c.edges / 10, min(c.edges, 2)} {
					edges := randomEdges(rng, c.n, count, c.lightest, c.heaviest)
					all = append(all, edges...)
					m, err := add(g, edges).Match(t.Context())
					if err := errors.Join(err, certify(m, all)); err != nil {
						t.Fatalf("seed %d, %d edges: %v", seed, len(all), err)
					}
				}
			}
		})
	}
}

// countdown is a context that ends after it has been asked so many times.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	c.left--
	if c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestCarriesOnAfterBeingCutShort(t *testing.T) {
	const n = 61
	rng := rand.New(rand.NewPCG(1, 0))
	for sweeps := range 40 {
		edges := randomEdges(rng, n, 300, 1, 1000)
		g := add(blossom.NewGraph(n), edges)
		m, err := g.Match(&countdown{t.Context(), sweeps})
		if !errors.Is(err, context.Canceled) {
			t.Fatalf("after %d sweeps: got %v, want it cancelled", sweeps, err)
		}
		if _, err := weigh(m, edges); err != nil {
			t.Fatalf("after %d sweeps: %v", sweeps, err)
		}
		more := randomEdges(rng, n, 30, 1, 1000)
		m, err = add(g, more).Match(t.Context())
		if err := errors.Join(err, certify(m, append(edges, more...))); err != nil {
			t.Fatalf("resumed after %d sweeps: %v", sweeps, err)
		}
	}
}

func TestAddEdgePanicsOutOfRange(t *testing.T) {
	for _, e := range []edge{{-1, 0, 1}, {0, 2, 1}, {0, 1, blossom.MaxWeight + 1}} {
		func() {
			defer func() {
				if recover() == nil {
					t.Errorf("edge %v was accepted", e)
				}
			}()
			add(blossom.NewGraph(2), []edge{e})
		}()
	}
}

func BenchmarkMatch(b *testing.B) {
	for _, c := range []struct{ n, heaviest int }{{100_000, 10}, {10_000, 1000}, {2000, 1_000_000}} {
		b.Run(fmt.Sprintf("vertices=%d/weights=%d", c.n, c.heaviest), func(b *testing.B) {
			edges := randomEdges(rand.New(rand.NewPCG(1, 0)), c.n, 5*c.n, 1, c.heaviest)
			for b.Loop() {
				if _, err := add(blossom.NewGraph(c.n), edges).Match(b.Context()); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
