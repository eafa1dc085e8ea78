package slotting

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"
)

// clashes reports whether a part cannot lie beside some others.
func clashes(l Line, a part, others []part) bool {
	return slices.ContainsFunc(others, func(b part) bool {
		overlap := a.first < b.first+b.size && b.first < a.first+a.size
		mixed := max(a.size, b.size) < l.Block && a.size != b.size && a.first/l.Block == b.first/l.Block
		return a.spans&b.spans != 0 && (overlap || mixed)
	})
}

func partsAt(l Line, size int, arc Arc, firsts []int) (parts []part) {
	for _, first := range firsts {
		parts = append(parts, part{first: first, size: size, spans: l.Mask(arc)})
	}
	return parts
}

// possible tries every choice of copies to keep, and then every slot for every part.
func possible(l Line, taken []part, batches []Batch, runs []Run, from int) bool {
	if len(runs) > 0 {
		for kept := range uint(1) << len(runs[0].Copies) {
			more := slices.Clone(taken)
			for i, firsts := range runs[0].Copies {
				if kept>>i&1 != 0 {
					more = append(more, partsAt(l, runs[0].Size, runs[0].Arc, firsts)...)
				}
			}
			if bits.OnesCount(kept) == runs[0].Keep && possible(l, more, batches, runs[1:], 0) {
				return true
			}
		}
		return false
	}
	if len(batches) == 0 {
		return true
	}
	rest := slices.Clone(batches)
	if rest[0].Parts == 0 {
		return possible(l, taken, rest[1:], nil, 0)
	}
	rest[0].Parts--
	for p := (part{first: from, size: rest[0].Size, spans: l.Mask(rest[0].Arc)}); p.first+p.size <= l.Slots; p.first += p.size {
		if !clashes(l, p, taken) && possible(l, append(taken, p), rest, nil, p.first+p.size) {
			return true
		}
	}
	return false
}

func randomGroup(rng *rand.Rand) (l Line, batches []Batch, runs []Run) {
	l = Line{Slots: 4 + rng.IntN(9), Block: []int{0, 0, 4, 6}[rng.IntN(4)], Spans: 1 + rng.IntN(5)}
	sizes := map[int][]int{0: {1, 2, 3, 4}, 4: {1, 2, 4}, 6: {1, 2, 3, 6}}[l.Block]
	shape := func() (int, Arc) {
		return sizes[rng.IntN(len(sizes))], Arc{rng.IntN(l.Spans), 1 + rng.IntN(max(1, l.Spans-1))}
	}
	var taken []part
	for range rng.IntN(5) {
		var run Run
		run.Size, run.Arc = shape()
		var firsts []int
		for _, place := range rng.Perm(l.Slots / run.Size) {
			if p := partsAt(l, run.Size, run.Arc, []int{place * run.Size}); len(firsts) < 4 && !clashes(l, p[0], taken) {
				firsts, taken = append(firsts, p[0].first), append(taken, p[0])
			}
		}
		run.Copies = slices.Collect(slices.Chunk(firsts, 1+rng.IntN(2)))
		run.Keep = max(0, len(run.Copies)-rng.IntN(3))
		runs = append(runs, run)
	}
	for range 1 + rng.IntN(4) {
		size, arc := shape()
		batches = append(batches, Batch{size, arc, rng.IntN(3)})
	}
	slices.SortStableFunc(batches, func(a, b Batch) int { return b.Size - a.Size })
	return l, batches, runs
}

func TestAssignEqualsBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	outcomes := map[bool]int{}
	for range 20_000 {
		l, batches, runs := randomGroup(rng)
		a := l.Assign(batches, runs, func(int) bool { return true })
		outcomes[a != nil]++
		if a == nil {
			if possible(l, nil, batches, runs, 0) {
				t.Fatalf("found none of the assignments of %+v %+v %+v", l, batches, runs)
			}
			continue
		}
		var parts []part
		complete := true
		for b, batch := range batches {
			parts, complete = append(parts, partsAt(l, batch.Size, batch.Arc, a.Slots[b])...), complete && len(a.Slots[b]) == batch.Parts
		}
		for r, run := range runs {
			for _, i := range a.Kept[r] {
				parts = append(parts, partsAt(l, run.Size, run.Arc, run.Copies[i])...)
			}
			complete = complete && len(a.Kept[r]) == run.Keep
		}
		for i, p := range parts {
			if !complete || p.first%p.size != 0 || p.first+p.size > l.Slots || clashes(l, p, parts[:i]) {
				t.Fatalf("%+v is no assignment of %+v %+v %+v", a, l, batches, runs)
			}
		}
	}
	if min(outcomes[true], outcomes[false]) < 4000 {
		t.Errorf("the cases are one-sided: %v", outcomes)
	}
}
