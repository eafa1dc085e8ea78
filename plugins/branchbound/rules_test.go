package branchbound

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk/sdktest"
)

// A rule changes a ring of a line to keep one rule of the equipment.
type rule func(l line, rng *rand.Rand, in *ringmodel.Instance)

// withPorts gives each ADM ports for a third of the circuits of the lowest rate that
// the line holds. An ADM in service that uses more has just as many.
func withPorts(l line, _ *rand.Rand, in *ringmodel.Instance) {
	size, first := l.rates[0].size, len(in.Quotas)
	for e := range in.Universe {
		in.Quotas = append(in.Quotas, ringmodel.Quota{Capacity: max(1, l.g/size/3), Element: new(e)})
	}
	for i, set := range in.Sets {
		if set.Size == size {
			in.Sets[i].Quotas = append(in.Sets[i].Quotas, first+set.Elements[0], first+set.Elements[1])
		}
	}
	allowBreaches(in, first)
}

// withDiverse gives one label to the circuits of up to three demands that have few.
func withDiverse(_ line, rng *rand.Rand, in *ringmodel.Instance) {
	q, left := len(in.Quotas), 3
	in.Quotas = append(in.Quotas, ringmodel.Quota{Capacity: 1})
	for _, i := range rng.Perm(len(in.Sets)) {
		if set := &in.Sets[i]; set.Count <= left {
			set.Quotas, left = append(set.Quotas, q), left-set.Count
		}
	}
	allowBreaches(in, q)
}

// allowBreaches raises the existing groups' capacities to their use, from a quota on.
func allowBreaches(in *ringmodel.Instance, first int) {
	for k := 0; in.Existing != nil && k < len(in.Existing.Groups); k++ {
		old := &in.Existing.Groups[k]
		for q := first; q < len(in.Quotas); q++ {
			used := 0
			for _, m := range old.Members {
				if slices.Contains(in.SetOf(m).Quotas, q) {
					used += m.Count
				}
			}
			if used > in.Quotas[q].Capacity {
				old.Overrides = append(old.Overrides, ringmodel.Override{Quota: q, Capacity: used})
			}
		}
	}
}

// withFixed fixes a third of the demands.
func withFixed(_ line, rng *rand.Rand, in *ringmodel.Instance) {
	for i := range in.Sets {
		fixed := rng.IntN(3) == 0
		in.Sets[i].Fixed, in.Sets[i].Unswitched = fixed, fixed
	}
}

// withUnprotected makes half the demands of a UPSR unprotected, and leaves a BLSR as it is.
func withUnprotected(l line, rng *rand.Rand, in *ringmodel.Instance) {
	for i := 0; i < len(in.Sets) && !l.routed; i++ {
		set := &in.Sets[i]
		set.Routes = []ringmodel.Route{in.WholeRing()}
		if a, b := set.Elements[0], set.Elements[1]; rng.IntN(2) == 0 {
			set.Routes = []ringmodel.Route{{Start: a, Length: b - a}, {Start: b, Length: in.Universe - b + a}}
		}
	}
}

var rules = []rule{withPorts, withDiverse, withFixed, withUnprotected}

// ruleTasks are measured by [BenchmarkReach].
var ruleTasks = []task{
	{name: "ports", nodes: 8, demands: 24, rules: []rule{withPorts}},
	{name: "rules", nodes: 8, demands: 24, rules: rules},
	{name: "rules and a hub", nodes: 6, demands: 18, hubs: []int{0}, rules: rules},
	{name: "rules and regrooming", nodes: 8, demands: 24, live: true, moves: 3, retire: true, rules: rules},
}

// Each mix of the rules is tried on each line: new, live, with a hub, and live with a hub.
func TestRingsWithRulesEqualBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	mattered := make([]int, len(rules))
	for i := range 4 * len(smallLines) << len(rules) {
		mix, l, shape := i%(1<<len(rules)), smallLines[i>>len(rules)/4], i>>len(rules)%4
		in := l.smallRing(t, rng, shape&1 != 0, shape&2 != 0)
		before, _ := sdktest.Optimum(in)
		for r, apply := range rules {
			if mix>>r&1 == 0 {
				continue
			}
			apply(l, rng, in)
			after := equalsBruteForce(t, algorithm{}, in)
			if after != before {
				mattered[r]++
			}
			before = after
		}
	}
	if slices.Min(mattered) < 3 {
		t.Errorf("the rules changed the optimum only %v times, so they were not tested", mattered)
	}
}

// smallRing returns a ring that is within the reach of brute force.
func (l line) smallRing(t *testing.T, rng *rand.Rand, live, hub bool) *ringmodel.Instance {
	t.Helper()
	in := l.ring(rng, 4, 5)
	for in.Copies() > 7 || hub && in.Copies() > 5 {
		in = l.ring(rng, 4, 4)
	}
	if live {
		in = l.liveRing(t, rng, 4, 6, 1)
		in.Existing.MaxMoves, in.Existing.Retire = rng.IntN(3), rng.IntN(3) > 0
	}
	if hub {
		in.Hubs = []int{rng.IntN(in.Universe)}
	}
	return in
}
