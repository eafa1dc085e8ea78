package match

import (
	"flag"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ringgroom/ringgroom/ringmodel/internal/mux"
	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/layout"
)

var effort = flag.Int("effort", 1, "multiplies the number of random cases")

// randomState returns like circuits with few ids, each in a slot of its own.
func randomState(rng *rand.Rand) (circuits []layout.Circuit) {
	for _, slot := range rng.Perm(6)[:rng.IntN(7)] {
		circuits = append(circuits, layout.Circuit{
			Kind:  layout.Kind{High: 1, Footprint: mux.Footprint{Room: 1, Parts: 1}},
			Label: layout.Label{ID: []string{"", "", "x", "y", "z"}[rng.IntN(5)]},
			Legs:  []layout.Place{{Offsets: []mux.Room{mux.Room(slot)}}}, Hub: layout.NoHub, Index: len(circuits),
		})
	}
	return circuits
}

// A score counts the pairs with equal ids, all the pairs, and those that stay.
type score [3]int

// canStay takes a wanted circuit without a place for a demand, which may ask for a way.
func canStay(live, wanted *layout.Circuit) bool {
	if wanted.Legs != nil {
		return live.LiesAs(wanted)
	}
	return live.Obstacle == layout.NoObstacle && (wanted.Way == layout.Either || wanted.Way == live.Way)
}

// with returns the score with one more pair, and whether that is allowed.
func (s score) with(live, wanted *layout.Circuit) (score, bool) {
	if live.ID != "" && live.ID == wanted.ID {
		s[0]++
	}
	if s[1]++; canStay(live, wanted) {
		s[2]++
	}
	return s, live.ID == wanted.ID || live.ID == "" || wanted.ID == ""
}

// bestScore tries every matching.
func bestScore(live, wanted []layout.Circuit) score {
	if len(wanted) == 0 {
		return score{}
	}
	best := bestScore(live, wanted[1:])
	for i := range live {
		if s, ok := bestScore(slices.Delete(slices.Clone(live), i, i+1), wanted[1:]).with(&live[i], &wanted[0]); ok && slices.Compare(s[:], best[:]) > 0 {
			best = s
		}
	}
	return best
}

func TestPairFindsTheBestMatching(t *testing.T) {
	for seed := range 2000 * *effort {
		rng := rand.New(rand.NewPCG(1, uint64(seed)))
		live, wanted := randomState(rng), randomState(rng)
		p := Pair(live, wanted, mux.Rate{})
		var got score
		used := slices.Clone(p.Ceased)
		for i, was := range p.Continued {
			if was == nil {
				continue
			}
			var ok bool
			if got, ok = got.with(was, &wanted[i]); !ok || slices.Contains(used, was) || p.Stays[i] != was.LiesAs(&wanted[i]) {
				t.Fatalf("seed %d: %+v cannot continue %+v so", seed, wanted[i], was)
			}
			used = append(used, was)
		}
		if want := bestScore(live, wanted); got != want || len(used) != len(live) || p.Added != len(wanted)-got[1] || p.Moved != got[1]-got[2] {
			t.Fatalf("seed %d: %+v scores %v, and the best %v", seed, p, got, want)
		}
	}
}

func TestDivideCountsTheCircuitsThatMustMove(t *testing.T) {
	for seed := range 2000 * *effort {
		rng := rand.New(rand.NewPCG(2, uint64(seed)))
		live, wanted := randomState(rng), randomState(rng)
		for i := range live {
			live[i].Way = layout.Way(1 + rng.IntN(2))
			if rng.IntN(8) == 0 {
				live[i].Obstacle = layout.BeyondCapacity
			}
		}
		var traffic []Like
		for i := range wanted {
			wanted[i].Legs, wanted[i].Way = nil, layout.Way(rng.IntN(3))
			traffic = append(traffic, Like{Kind: wanted[i].Kind, Wanted: []Wanted{{i, 1}}})
		}
		likes, mustMove := Divide(traffic, func(demand int) layout.Label { return wanted[demand].Label }, live, mux.Rate{}, 0)
		narrowed := slices.ContainsFunc(likes, func(l Like) bool { return l.Narrowed })
		best := bestScore(live, wanted)
		if fewest := best[1] - best[2]; len(mustMove) < fewest || len(mustMove) > fewest && !narrowed {
			t.Fatalf("seed %d: %d must move, and the best matching scores %v", seed, len(mustMove), best)
		}
	}
}
