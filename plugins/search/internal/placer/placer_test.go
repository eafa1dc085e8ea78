package placer

import (
	"math/rand/v2"
	"testing"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// heated returns a placer at work on random traffic between 8 nodes.
func heated(routed bool, sizes int) *placer {
	rng := rand.New(rand.NewPCG(1, 1))
	in := &ringmodel.Instance{Universe: 8, G: 12, Limits: ringmodel.Limits{MaxGroups: 8}}
	for b := range in.Universe {
		for a := range b {
			set := ringmodel.Set{Elements: []int{a, b}, Count: 1 + rng.IntN(5), Size: 1 + rng.IntN(sizes)}
			if routed {
				set.Routes = []ringmodel.Route{{Start: a, Length: b - a}, {Start: b, Length: in.Universe - b + a}}
			}
			in.Sets = append(in.Sets, set)
		}
	}
	// With an empty start, no solution is worth recording.
	p := newPlacer(&anneal.Job{Instance: in, Heat: 1})
	p.heat, p.slotsPerUnit = anneal.At(0.3), 2.0/anneal.Unit
	return p
}

// By the max-flow min-cut theorem, the least that can be unassigned is the largest
// deficit of any set of groups. There are few enough to try them all.
func TestTheFlowStaysMaximal(t *testing.T) {
	p := heated(false, 1)
	for range 5000 {
		p.try()
		most := 0
		for cut := range uint64(1) << p.in.MaxGroups {
			deficit := 0
			for k := range p.in.MaxGroups {
				deficit -= int(cut>>k&1) * p.in.G
			}
			for i, set := range p.in.Sets {
				if p.eligible(int32(2*i))&^cut == 0 {
					deficit += set.Count
				}
			}
			most = max(most, deficit)
		}
		if p.unassigned != most {
			t.Fatalf("%d are unassigned, and only %d need be", p.unassigned, most)
		}
	}
}

func TestMovesAllocateNothing(t *testing.T) {
	for _, p := range []*placer{heated(false, 1), heated(false, 2), heated(true, 1), heated(true, 2)} {
		moves := func() {
			for range 2000 {
				p.try()
			}
		}
		for range 10 {
			moves() // until the lists have grown to their working sizes
		}
		if n := testing.AllocsPerRun(10, moves); n > 0 {
			t.Errorf("routed %t, sized %t: %v allocations in 2,000 moves", p.routed, p.sized, n)
		}
	}
}
