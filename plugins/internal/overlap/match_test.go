package overlap

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ringgroom/ringgroom/sdk/blossom"
)

func weight(a, b Item, capacity int) int {
	shared := 0
	for _, e := range a.Elements {
		if a.Load+b.Load <= capacity && slices.Contains(b.Elements, e) {
			shared++
		}
	}
	return shared
}

// The peer is the blossom algorithm on the whole graph, which package blossom
// holds to brute force and to its certificate.
func TestEqualsMatchingOnTheWholeGraph(t *testing.T) {
	for name, draw := range map[string]func(*rand.Rand) []int{
		"pairs":      func(r *rand.Rand) []int { return r.Perm(30)[:2] },
		"dense":      func(r *rand.Rand) []int { return r.Perm(24)[:r.IntN(12)] },
		"large":      func(r *rand.Rand) []int { return r.Perm(80)[:r.IntN(50)] },
		"sparse":     func(r *rand.Rand) []int { return r.Perm(500)[:r.IntN(4)] },
		"only a hub": func(*rand.Rand) []int { return []int{0} },
		"hubs":       func(r *rand.Rand) []int { return append(r.Perm(900)[:r.IntN(3)], 900+r.IntN(3)) },
		"nested":     func(r *rand.Rand) []int { return r.Perm(r.IntN(30)) },
	} {
		t.Run(name, func(t *testing.T) {
			for seed, n := range []int{0, 1, 2, 63, 64, 65, 128, 201, 450, 451} {
				rng := rand.New(rand.NewPCG(uint64(seed), 0))
				capacity := []int{7, 12}[seed%2] // barring some pairs, or none
				items, whole := make([]Item, n), blossom.NewGraph(n)
				for v := range items {
					items[v] = Item{draw(rng), 1 + rng.IntN(6)}
					for u := range v {
						whole.AddEdge(u, v, weight(items[u], items[v], capacity))
					}
				}
				want, _ := whole.Match(t.Context())

				mate, err := Match(t.Context(), items, capacity, 2)
				if err != nil {
					t.Fatal(err)
				}
				twice := 0
				for v, u := range mate {
					if u < 0 {
						continue
					}
					w := weight(items[u], items[v], capacity)
					twice += w
					if mate[u] != v || u == v || w == 0 {
						t.Fatalf("%d items: %d and %d may not be mates", n, v, u)
					}
				}
				if twice != 2*want.Weight {
					t.Errorf("%d items: weight %d, want %d", n, twice/2, want.Weight)
				}
			}
		})
	}
}

func TestListsAndBitsetsGiveTheSameOffers(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	items, graph := make([]Item, 1000), blossom.NewGraph(1000)
	for v := range items {
		// Common elements have bitsets, and rare ones only lists.
		common, rare := rng.Perm(20)[:rng.IntN(12)], 20+rng.IntN(300)
		items[v] = Item{append(common, rare), 1 + rng.IntN(6)}
		for u := v - v%5; u < v; u++ {
			graph.AddEdge(u, v, 1+rng.IntN(4)) // odd cliques, for blossoms
		}
	}
	m, _ := graph.Match(t.Context())
	x := newIndex(items, 8)
	x.arrange(prices{m.Order, m.Duals, m.Cover})

	s, offers := scanner{index: x}, 0
	for at, v := range m.Order {
		var lists, bitsets shortlist
		s.begin(at, &lists)
		s.scanLists(x.elements[v])
		s.begin(at, &bitsets)
		s.scanBitsets(x.elements[v])
		offers += lists.n
		if !slices.Equal(lists.all(), bitsets.all()) {
			t.Fatalf("at %d: lists offer %v, and bitsets %v", at, lists.all(), bitsets.all())
		}
	}
	if offers == 0 || len(m.Blossoms) == 0 || x.common == len(x.holders) {
		t.Error("the case has no offers, no blossoms or no rare elements")
	}
}
