package mover

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/ringmodel"
)

func TestMovesKeepTheScoreAndAllocateNothing(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	in := &ringmodel.Instance{Universe: 30, G: 4, Limits: ringmodel.Limits{MaxGroups: 70}}
	job := &anneal.Job{Window: anneal.Window{Instance: in, Start: make([]ringmodel.Group, 1)}, Heat: 1}
	for i := range 256 {
		in.Sets = append(in.Sets, ringmodel.Set{Elements: slices.Sorted(slices.Values(rng.Perm(30)[:rng.IntN(6)])), Count: 1, Size: 1})
		job.Start[0] = append(job.Start[0], ringmodel.Member{Set: i, Count: 1})
	}
	// The start is one overfull group, so no solution is cheap enough to record.
	m := newMover(job)
	anneal.Concave(m.gains, hotSlope)
	m.setPrice(1)
	before := m.score
	if n := testing.AllocsPerRun(5, func() { m.sweep(anneal.At(hot), 1_000_000) }); n > 0 {
		t.Errorf("%v allocations in a sweep", n)
	}
	if want := in.Score(m.groups()); m.score != want || want.Cost >= before.Cost {
		t.Errorf("the score went from %+v to %+v, and recounts to %+v", before, m.score, want)
	}
}
