package regroom

import (
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/plugins/search/internal/insert"
	"github.com/ringgroom/ringgroom/plugins/search/internal/live"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// traffic returns random traffic between 7 nodes, with a hub. Its solutions have slots.
func traffic(rng *rand.Rand, routed, sized bool) *ringmodel.Instance {
	in := &ringmodel.Instance{Universe: 7, G: 8, Block: 1, Hubs: []int{2}}
	shapes := [][2]int{{1, 0}} // sizes and parts
	if sized {
		in.G, in.Block, shapes = 36, 12, [][2]int{{3, 0}, {4, 0}, {12, 0}, {8, 2}}
	}
	for b := range in.Universe {
		for a := range b {
			shape := shapes[rng.IntN(len(shapes))]
			set := ringmodel.Set{Elements: []int{a, b}, Count: 1 + rng.IntN(4), Size: shape[0], Parts: shape[1]}
			if routed {
				set.Routes = []ringmodel.Route{{Start: a, Length: b - a}, {Start: b, Length: in.Universe - b + a}}
			}
			in.Sets = append(in.Sets, set)
		}
	}
	return in
}

// addRules gives each element five ports, keeps the copies of the first two sets
// apart, fixes every third set, and has every other take the whole ring.
func addRules(in *ringmodel.Instance) {
	for e := range in.Universe {
		in.Quotas = append(in.Quotas, ringmodel.Quota{Capacity: 5, Element: new(e)})
	}
	in.Quotas = append(in.Quotas, ringmodel.Quota{Capacity: 1})
	for i := range in.Sets {
		set := &in.Sets[i]
		set.Quotas, set.Fixed = slices.Clone(set.Elements), i%3 == 0
		if i < 2 {
			set.Quotas = append(set.Quotas, in.Universe)
		}
		if in.Routed() && i%2 == 0 {
			set.Routes = []ringmodel.Route{in.WholeRing()}
		}
	}
}

// jobOn returns a job on the first groups of a solution, with some more or fewer to work with.
func jobOn(in *live.Index, groups []ringmodel.Group, first, more int) *anneal.Job {
	indices := make([]int, first)
	for k := range indices {
		indices[k] = k
	}
	w := anneal.NewWindow(in, anneal.Solution{Groups: groups, Score: in.Score(groups)}, indices, in.Hubs)
	w.Instance.MaxGroups = len(w.Start) + more
	return &anneal.Job{Window: *w, Heat: 1, Work: 5_000_000, Cancelled: func() bool { return false }}
}

// inService returns an instance whose existing groups are an annealed solution of
// it, some of whose copies are switched. Copies are then added, and others cease.
func inService(t *testing.T, rng *rand.Rand, in *ringmodel.Instance, moves int, retire bool) *ringmodel.Instance {
	greedy := insert.Complete(t.Context(), live.New(in), nil)
	result := Engine.Run(jobOn(live.New(in), greedy, len(greedy), 2))
	if result == nil {
		t.Fatal("annealing does not even match the greedy solution")
	}
	changed := *in
	changed.Block *= min(1, in.Block-1) // existing groups have slots without a block of 1
	changed.Sets, changed.Existing = slices.Clone(in.Sets), &ringmodel.Existing{MaxMoves: moves, Retire: retire}
	legs := map[ringmodel.Member]int{} // by set and leg: the number so far
	for _, group := range result.Groups {
		old := ringmodel.ExistingGroup{Elements: in.Union(group)}
		for _, m := range group {
			for i, like := 0, (ringmodel.Member{Set: m.Set, Leg: m.Leg}); i < m.Count; i++ {
				one := m
				one.Count, one.Slot = 1, m.Slot+i*in.Sets[m.Set].Size
				if m.Leg.End != 0 {
					legs[like]++
					one.Pair = legs[like]*len(in.Sets) + m.Set
				}
				old.Members = append(old.Members, one)
			}
		}
		changed.Existing.Groups = append(changed.Existing.Groups, old)
	}
	for i := range changed.Sets {
		changed.Sets[i].Count = max(1, changed.Sets[i].Count-1+rng.IntN(4))
	}
	if err := changed.Validate(); err != nil {
		t.Fatal(err)
	}
	return &changed
}

// eachKind runs a test on instances with every mix of routes, sizes and rules: new, with
// pinned copies, and with copies that may move. It gives each a greedy solution.
func eachKind(t *testing.T, test func(*testing.T, *live.Index, []ringmodel.Group)) {
	for kind := range 24 {
		routed, sized, moves, ruled := kind&1 != 0, kind&2 != 0, []int{-1, 0, 12}[kind/4%3], kind >= 12
		t.Run(fmt.Sprintf("routed %t, sized %t, %d moves, ruled %t", routed, sized, moves, ruled), func(t *testing.T) {
			rng := rand.New(rand.NewPCG(1, uint64(kind)))
			in := traffic(rng, routed, sized)
			if ruled {
				addRules(in)
			}
			if moves >= 0 {
				in = inService(t, rng, in, moves, routed != sized)
			}
			index := live.New(in)
			test(t, index, insert.Complete(t.Context(), index, index.Keep()))
		})
	}
}

// whileCooling calls check again and again as a job cools, with slots checked in its second half.
func whileCooling(job *anneal.Job, check func(*annealer)) {
	const steps = 200
	a := newAnnealer(newJob(job, false))
	c := a.newController()
	for step := range steps {
		if step == steps/2 {
			a.strict = true
			a.dropUnplaceable()
		}
		a.adjust(c, float64(step)/steps)
		a.setPrices(c)
		for range 30 {
			a.step()
		}
		check(a)
	}
}

func TestTheLayoutMatchesARecount(t *testing.T) {
	eachKind(t, func(t *testing.T, in *live.Index, groups []ringmodel.Group) {
		whileCooling(jobOn(in, groups, len(groups), 2), func(a *annealer) {
			var want totals
			for k := range a.groups {
				want.cost += bits.OnesCount64(a.elementsOf[k])
				if in.Existing != nil {
					want.added += bits.OnesCount64(a.elementsOf[k] &^ a.had[k])
				}
				for e := range a.elements {
					if has := a.elementsOf[k]>>e&1 != 0; has != a.has(incidence{e, k}) || !has && a.fixed[k]>>e&1 != 0 {
						t.Fatalf("element %d of group %d is amiss", e, k)
					}
				}
			}
			penalised := map[[2]uint8]bool{}
			for _, c := range a.classes {
				if c.copies > 0 && !a.covered(int(c.ends[0]), int(c.ends[1])) {
					want.uncovered += int(c.copies) * c.price
					penalised[c.ends] = true
				}
			}
			for ends := range penalised {
				want.pairPenalty += a.pairs[ends[0]][ends[1]].penalty
			}
			if a.totals != want {
				t.Fatalf("the totals are %+v, and recount to %+v", a.totals, want)
			}
		})
	})
}

func TestTheRoomAndTheCopiesMatchARecount(t *testing.T) {
	eachKind(t, func(t *testing.T, in *live.Index, groups []ringmodel.Group) {
		whileCooling(jobOn(in, groups, len(groups), 2), func(a *annealer) {
			left := make([]int32, len(a.classes))
			for _, s := range a.sets {
				left[s.class] += s.copies
			}
			for _, path := range a.paths {
				left[path.legs[0]] += path.copies
				left[path.legs[1]] += path.copies
			}
			for k := range a.groups {
				checkGroup(t, a, k)
				for _, arc := range a.members[k] {
					left[a.arcs[arc].class] -= a.cell(arc, k).copies
				}
			}
			slots, energy := 0, 0
			for i, c := range a.classes {
				if c.unassigned != left[i] || left[i] < 0 || slices.Contains(a.pending, int32(i)) != (left[i] > 0) {
					t.Fatalf("%d copies are unassigned of %+v", left[i], c)
				}
				slots, energy = slots+int(left[i]*c.size), energy+int(left[i])*c.price
			}
			if a.unassigned != slots || a.shortfall != energy {
				t.Fatalf("%d slots at %d are unassigned, and recount to %d at %d", a.unassigned, a.shortfall, slots, energy)
			}
		})
	})
}

// checkGroup recounts a group's room and its key, and checks that it can have its members.
func checkGroup(t *testing.T, a *annealer, k int) {
	t.Helper()
	var (
		loads [width]int
		key   uint64
	)
	take := func(spans uint64, slots int) {
		for ; spans != 0; spans &= spans - 1 {
			loads[lowest(spans)] += slots
		}
	}
	for _, m := range a.pinned[k] {
		set := a.job.Whole.SetOf(m)
		take(a.job.spans(&set, m.Route), m.Count*set.Size)
	}
	for _, i := range a.members[k] {
		arc, copies := a.arcs[i], a.cell(i, k).copies
		if copies <= 0 || arc.holders>>k&1 == 0 || a.classOf(i).elements&^a.elementsOf[k] != 0 {
			t.Fatalf("group %d cannot have %d copies of %+v", k, copies, arc)
		}
		take(arc.spans, int(copies*arc.size))
		key += uint64(copies) * arc.key
	}
	for span := 0; span == 0 || a.routed && span < a.elements; span++ {
		want := a.job.Whole.Slots - loads[span]
		if got := int(a.free(k, 1<<span)); got != want || want < 0 || (a.full[k]>>span&1 != 0) != (want == 0) {
			t.Fatalf("span %d of group %d has %d free slots, and recounts to %d", span, k, got, want)
		}
	}
	checkQuotas(t, a, k)
	if a.key[k] != key || (a.used>>k&1 != 0) != (len(a.members[k]) > 0) {
		t.Fatalf("the key or the use of group %d has drifted", k)
	}
}

// checkQuotas recounts what a group has left of each quota that the window's sets name.
func checkQuotas(t *testing.T, a *annealer, k int) {
	t.Helper()
	for _, s := range a.sets {
		for i, index := range a.job.Whole.SetOf(s.like).Quotas {
			q, want := a.classes[s.class].quotas[i], a.job.Whole.Capacity(a.job.window[k], index)
			for _, m := range a.pinned[k] {
				if slices.Contains(a.job.Whole.SetOf(m).Quotas, index) {
					want -= m.Count
				}
			}
			for _, arc := range a.members[k] {
				if slices.Contains(a.classOf(arc).quotas, q) {
					want -= int(a.cell(arc, k).copies)
				}
			}
			if got := &a.quotas[q]; int(got.left[k]) != want || want < 0 || (got.spent>>k&1 != 0) != (want == 0) {
				t.Fatalf("group %d has %d left of quota %d, and recounts to %d", k, got.left[k], index, want)
			}
		}
	}
}

func TestTheMovesAndTheSwitchingMatchARecount(t *testing.T) {
	sawMoves, sawSwitchedInPlace := false, false
	eachKind(t, func(t *testing.T, in *live.Index, groups []ringmodel.Group) {
		job := jobOn(in, groups, len(groups), 2)
		stayed, switched := recountInPlace(newAnnealer(newJob(job, false)))
		whileCooling(job, func(a *annealer) {
			nowStayed, nowSwitched := recountInPlace(a)
			moves, slots := job.Base.Score.Moves+stayed-nowStayed, job.Base.Score.Switched+nowSwitched-switched
			if a.moves != moves || a.switched != slots {
				t.Fatalf("%d moves and %d switched slots recount to %d and %d", a.moves, a.switched, moves, slots)
			}
			sawMoves = sawMoves || moves > 0
			sawSwitchedInPlace = sawSwitchedInPlace || slices.ContainsFunc(a.paths, func(p hubPath) bool { return p.unmoved > 0 })
		})
	})
	if !sawMoves || !sawSwitchedInPlace {
		t.Error("no copy moved, or no switched one was in its place, so that this shows little")
	}
}

// recountInPlace returns the copies that have not moved, and the slots on hub paths.
func recountInPlace(a *annealer) (stayed, switched int) {
	whole, legs := make([]int32, len(a.sets)), make([]int32, len(a.paths))
	for i := range a.oldPlaces {
		if p := &a.oldPlaces[i]; p.path < 0 {
			whole[p.set] += a.occupancy(p)
		} else if p.Leg.End == 1 {
			legs[p.path] += min(a.occupancy(p), a.occupancy(&a.oldPlaces[p.twin]))
		}
	}
	for i, s := range a.sets {
		stayed += int(min(s.copies, whole[i]))
	}
	for i, path := range a.paths {
		stayed += int(min(path.copies, legs[i]))
		switched += int(path.copies * a.classes[a.sets[path.set].class].size)
	}
	return stayed, switched
}

// The window is all of a solution or half of it, and has a spare group or must close one.
func TestResultsAreValidAndClaimNoMoreThanTheyHave(t *testing.T) {
	eachKind(t, func(t *testing.T, in *live.Index, groups []ringmodel.Group) {
		results := 0
		for variant := range 8 {
			first := len(groups) / (1 + variant&1)
			job := jobOn(in, groups, first, 1-variant&2)
			result := []anneal.Engine{Engine, WithoutMoves}[variant/4].Run(job)
			if result == nil {
				continue
			}
			results++
			// The existing groups keep their indices.
			kept := min(first, len(in.Groups))
			next := slices.Concat(result.Groups[:kept], groups[first:], result.Groups[kept:])
			if err := in.Verify(next); err != nil {
				t.Fatalf("variant %d: %v", variant, err)
			}
			got, claimed := in.Score(next), result.Score
			if got.Cost > claimed.Cost || got.Moves > claimed.Moves || got.Groups != claimed.Groups || got.Switched != claimed.Switched {
				t.Errorf("variant %d claims %+v, and has %+v", variant, claimed, got)
			}
		}
		if results < 2 {
			t.Errorf("only %d jobs of 8 have a result", results)
		}
	})
}
