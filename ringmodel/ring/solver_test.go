package ring_test

import (
	"math/rand/v2"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// A whim solves an instance without limits on its groups, and makes every choice
// at random: what ceases, moves and is switched, and each group, route and slot.
// A translation must make a sound plan of any such solution.
type whim struct {
	in     *ringmodel.Instance
	rng    *rand.Rand
	groups []ringmodel.Group
}

// planAtRandom returns the plan of a random solution.
func planAtRandom(t interface{ Fatal(...any) }, rng *rand.Rand, translation *ring.Translation) *ring.Plan {
	in := translation.Instance
	if err := in.Validate(); err != nil {
		t.Fatal(err)
	}
	w := &whim{in: in, rng: rng}
	left, switched := w.keepExisting()
	for _, set := range rng.Perm(len(in.Sets)) {
		for range left[set] {
			hub := rng.IntN(in.Universe)
			if !in.Switchable(set, hub) || in.MaxSwitched != nil && switched+in.Sets[set].Size > *in.MaxSwitched {
				w.place(ringmodel.Member{Set: set, Count: 1})
				continue
			}
			switched += in.Sets[set].Size
			w.place(ringmodel.Member{Set: set, Count: 1, Leg: ringmodel.Leg{Hub: hub, End: 2}})
			w.place(ringmodel.Member{Set: set, Count: 1, Leg: ringmodel.Leg{Hub: hub, End: 1}})
		}
	}
	if err := in.Verify(w.groups); err != nil {
		t.Fatal(err)
	}
	solution := in.NewSolution(w.groups)
	solution.Quality = ringmodel.Assess(solution.Cost, min(solution.Cost, 2), "")
	return translation.Plan(solution)
}

// keepExisting returns the copies of each set that still need a place, and the
// slots that are switched so far.
func (w *whim) keepExisting() (left []int, switched int) {
	for _, set := range w.in.Sets {
		left = append(left, set.Count)
	}
	if w.in.Existing == nil {
		return left, 0
	}
	type placed struct {
		group  int
		member ringmodel.Member
	}
	var copies [][]placed
	pairs := map[int]int{}
	for k, group := range w.in.Existing.Groups {
		w.groups = append(w.groups, nil)
		for _, m := range group.Members {
			for i := range m.Count {
				one := m
				one.Count, one.Slot, one.Pair = 1, m.Slot+i*w.in.Sets[m.Set].Size, 0
				if other, ok := pairs[m.Pair]; ok && m.Pair != 0 {
					copies[other] = append(copies[other], placed{k, one})
					continue
				}
				pairs[m.Pair], copies = len(copies), append(copies, []placed{{k, one}})
			}
		}
	}
	moves := w.in.Existing.MaxMoves
	for _, i := range w.rng.Perm(len(copies)) {
		set := copies[i][0].member.Set
		switch {
		case left[set] == 0:
		case moves > 0 && !w.in.Sets[set].Fixed && w.rng.IntN(3) == 0:
			moves--
		default:
			left[set]--
			switched += (len(copies[i]) - 1) * w.in.Sets[set].Size
			for _, p := range copies[i] {
				w.groups[p.group] = append(w.groups[p.group], p.member)
			}
		}
	}
	return left, switched
}

func (w *whim) place(m ringmodel.Member) {
	set := w.in.SetOf(m)
	m.Route = w.rng.IntN(max(len(set.Routes), 1))
	for _, k := range append(w.rng.Perm(len(w.groups)), len(w.groups)) {
		if k == len(w.groups) {
			w.groups = append(w.groups, nil)
		}
		free, parts := w.freeSlots(w.groups[k], m), max(set.Parts, 1)
		if len(free) < parts || !w.withinQuotas(k, set.Quotas) {
			continue
		}
		free = free[:min(len(free), parts+3)] // low slots, so that circuits meet
		w.rng.Shuffle(len(free), func(i, j int) { free[i], free[j] = free[j], free[i] })
		if parts == 1 {
			m.Slot = free[0]
		} else {
			m.Scatter = ringmodel.SlotsOf(slices.Sorted(slices.Values(free[:parts]))...)
		}
		w.groups[k] = append(w.groups[k], m)
		return
	}
}

// withinQuotas reports whether a group can take one more of some quotas.
func (w *whim) withinQuotas(k int, quotas []int) bool {
	return !slices.ContainsFunc(quotas, func(q int) bool {
		used := 0
		for _, m := range w.groups[k] {
			if slices.Contains(w.in.SetOf(m).Quotas, q) {
				used++
			}
		}
		return used >= w.in.Capacity(k, q)
	})
}

// freeSlots returns those where a part of a member could start.
func (w *whim) freeSlots(group ringmodel.Group, m ringmodel.Member) (free []int) {
	spans := func(m ringmodel.Member) (bits int) {
		if !w.in.Routed() {
			return 1
		}
		route := w.in.SetOf(m).Routes[m.Route]
		for i := range route.Length {
			bits |= 1 << ((route.Start + i) % w.in.Universe)
		}
		return bits
	}
	size, block := w.in.Sets[m.Set].PartSize(), w.in.Block
	taken := make([]bool, w.in.G+block)
	for _, other := range group {
		set := &w.in.Sets[other.Set]
		firsts, width := other.Scatter.All(), set.PartSize()
		if firsts == nil {
			firsts, width = []int{other.Slot}, set.Size
		}
		for _, first := range firsts {
			from, to := first-1, first-1+width
			if size < block && set.PartSize() != size {
				from, to = from/block*block, (to+block-1)/block*block
			}
			for ; from < to && spans(m)&spans(other) != 0; from++ {
				taken[from] = true
			}
		}
	}
	for first := 0; first+size <= w.in.G; first += size {
		if !slices.Contains(taken[first:first+size], true) {
			free = append(free, first+1)
		}
	}
	return free
}
