package search

import (
	"context"
	"slices"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/plugins/search/internal/cyclic"
)

// trySymmetries anneals from a symmetric start for each rotation that the
// instance has, and then again, longer, for those that did best.
func (p *pass) trySymmetries(ctx context.Context) {
	if !p.basic || p.Restricted || p.MaxElements > 0 {
		return
	}
	rotations := cyclic.Rotations(p.entire(p.current).Instance)
	for round := 0; round < symmetricRounds && len(rotations) > 0 && p.going(ctx); round++ {
		w := p.entire(p.current)
		rotationOf := map[*task]cyclic.Rotation{}
		var tasks []*task
		for i := range max(len(rotations), roundJobs) {
			rotation := rotations[i%len(rotations)]
			t := p.newTask(w, maker(p.fromSymmetry(rotation), len(w.Start)), symmetricHeat, 0)
			tasks, rotationOf[t] = append(tasks, t), rotation
		}
		rotations = nil
		for _, t := range p.round(ctx, tasks, symmetricShare/symmetricRounds) {
			if len(rotations) < roundJobs/2 && !slices.Contains(rotations, rotationOf[t]) {
				rotations = append(rotations, rotationOf[t])
			}
		}
	}
}

// fromSymmetry returns a function that spends half of a job on a symmetric
// solution, and half on annealing that with the first engine that takes it.
func (p *pass) fromSymmetry(rotation cyclic.Rotation) func(*anneal.Job) groups {
	return func(job *anneal.Job) groups {
		half, in := *job, *job.Instance
		half.Work, half.Time, half.Heat = job.Work/2, job.Time/2, 1
		symmetric := anneal.Pack(&in, rotation.Solve(&half))
		for _, with := range p.engines {
			if e, ok := with.(anneal.Standalone); ok && len(symmetric) <= e.MaxGroups && in.Universe <= e.MaxElements {
				in.MaxGroups = min(len(symmetric)+1+len(symmetric)/groupsPerSymmetricSpare, e.MaxGroups)
				half.Instance, half.Start, half.Heat = &in, symmetric, job.Heat
				if annealed := e.Solve(&half); annealed != nil {
					return annealed
				}
				break
			}
		}
		return symmetric
	}
}
