package placer

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// heated returns a placer at work on random traffic between 8 nodes, which lie
// spread over a ring of 200 so that their masks take several words.
func heated(routed bool, sizes ...int) *placer {
	const apart = 25
	rng := rand.New(rand.NewPCG(1, 1))
	in := &ringmodel.Instance{Universe: 8 * apart, G: 12, Limits: ringmodel.Limits{MaxGroups: 8}}
	for b := 0; b < in.Universe; b += apart {
		for a := 0; a < b; a += apart {
			set := ringmodel.Set{Elements: []int{a, b}, Count: 1 + rng.IntN(4), Size: sizes[rng.IntN(len(sizes))]}
			if routed {
				set.Routes = []ringmodel.Route{{Start: b, Length: in.Universe - b + a}, {Start: a, Length: b - a}}[rng.IntN(5)/4:]
			}
			in.Sets = append(in.Sets, set)
		}
	}
	// With an empty start, no solution is worth recording.
	p := newPlacer(&anneal.Job{Window: anneal.Window{Instance: in}, Heat: 1})
	p.randomise(0)
	p.assignAll()
	p.heat = anneal.At(0.3)
	p.setPenalties(40, 1, coolingFor(p.routed, 1))
	return p
}

func allKinds() map[string]*placer {
	return map[string]*placer{
		"plain": heated(false, 1), "sized": heated(false, 1, 2, 5),
		"routed": heated(true, 1), "routed and sized": heated(true, 1, 3, 6),
	}
}

// By the max-flow min-cut theorem, the least that can be unassigned is the largest
// deficit of any set of groups. There are few enough to try them all.
func TestTheFlowStaysMaximal(t *testing.T) {
	p := heated(false, 1)
	for range 400 {
		p.try()
		most, unassigned := 0, 0
		for _, s := range p.sets {
			unassigned += int(s.unassigned)
		}
		for cut := range uint64(1) << p.in.MaxGroups {
			deficit := -bits.OnesCount64(cut) * p.in.G
			for _, s := range p.sets {
				if p.covering(s.ends)&^cut == 0 {
					deficit += int(s.count)
				}
			}
			most = max(most, deficit)
		}
		if unassigned != most {
			t.Fatalf("%d are unassigned, and only %d need be", unassigned, most)
		}
	}
}

func TestTheGainsMatchARecount(t *testing.T) {
	for name, p := range allKinds() {
		for range 200 {
			for range 8 {
				p.try()
			}
			p.setPenalties(40, 1, coolingFor(p.routed, 1))
			want := make([]int, len(p.gains))
			for k := range p.in.MaxGroups {
				for _, pair := range p.pairs {
					for i, e := range pair.ends {
						if other := int(pair.ends[1-i]); p.has(incidence{other, k}) && p.covering(pair.ends)&^(1<<k) == 0 {
							want[k*p.n+int(e)] += p.cells[int(e)*p.n+other].weight
						}
					}
				}
			}
			if !slices.Equal(p.gains, want) {
				t.Fatalf("%s: the gains have drifted", name)
			}
		}
	}
}

func TestTheRoomAndTheCopiesMatchARecount(t *testing.T) {
	for name, p := range allKinds() {
		for range 800 {
			p.try()
			copies := make([]int32, len(p.sets))
			for k := range p.in.MaxGroups {
				for _, m := range p.groups[k].members {
					copies[m.set] += m.copies
					if p.covering(m.ends)>>k&1 == 0 || p.routed && !slices.Contains(routesOf(p, m.set, k), m.segments) {
						t.Fatalf("%s: group %d cannot have %+v", name, k, m)
					}
				}
				checkRoom(t, p, k)
			}
			for i, s := range p.sets {
				if s.unassigned < 0 || copies[i]+s.unassigned != s.count {
					t.Fatalf("%s: %d copies are assigned of %+v", name, copies[i], s)
				}
			}
		}
	}
}

func routesOf(p *placer, set int32, k int) []uint64 {
	arcs := p.arcs(&p.sets[set], k)
	return arcs[:]
}

func checkRoom(t *testing.T, p *placer, k int) {
	t.Helper()
	for segment := range len(p.elementList[k]) {
		want := int32(p.in.G)
		for _, m := range p.groups[k].members {
			if !p.routed || m.segments>>segment&1 != 0 {
				want -= m.copies * m.size
			}
		}
		if got := p.roomOn(k, 1<<segment); got != want || want < 0 {
			t.Fatalf("segment %d of group %d has %d free slots, and recounts to %d", segment, k, got, want)
		}
	}
}

func TestMovesAllocateNothing(t *testing.T) {
	for name, p := range allKinds() {
		moves := func() {
			for range 125 {
				p.try()
			}
		}
		for range 20 {
			moves() // until the lists have grown to their working sizes
		}
		if n := testing.AllocsPerRun(20, moves); n > 0 {
			t.Errorf("%s: %v allocations in 2,000 moves", name, n)
		}
	}
}
