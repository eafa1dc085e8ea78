package search

import (
	"context"
	"slices"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/plugins/search/internal/cyclic"
)

// symmetricHeat loosens a symmetric start without melting it.
const symmetricHeat = 0.5

// trySymmetries anneals from a symmetric start for each rotation that the
// instance has, and then again, longer, for those that did best.
func (e *pass) trySymmetries(ctx context.Context) {
	rotations := cyclic.Rotations(e.whole().in)
	if len(rotations) == 0 || e.in.Restricted || e.in.MaxElements > 0 {
		return
	}
	for range 2 {
		w := e.whole()
		byTask := map[*task]cyclic.Rotation{}
		var tasks []*task
		for i := range max(len(rotations), roundJobs) {
			rotation := rotations[i%len(rotations)]
			t := e.newTask(w, &engine{run: fromSymmetry(rotation, e.engines()), maxGroups: len(w.start)}, symmetricHeat, 0)
			tasks, byTask[t] = append(tasks, t), rotation
		}
		e.round(ctx, tasks, symmetricShare/2)
		if e.optimal() {
			return
		}
		rotations = nil
		for _, t := range tasks {
			if len(rotations) < roundJobs/2 && !slices.Contains(rotations, byTask[t]) {
				rotations = append(rotations, byTask[t])
			}
		}
	}
}

// fromSymmetry returns an engine that spends half of a job on a symmetric
// solution, and half on annealing that with the first engine that takes it.
func fromSymmetry(rotation cyclic.Rotation, engines []*engine) anneal.Engine {
	return func(job *anneal.Job) groups {
		half, in := *job, *job.Instance
		half.Work, half.Time, half.Heat = job.Work/2, job.Time/2, 1
		symmetric := pack(&in, rotation.Solve(&half))
		for _, with := range engines {
			if with.takes(&in, symmetric) {
				in.MaxGroups = min(len(symmetric)+1+len(symmetric)/16, with.maxGroups)
				half.Instance, half.Start, half.Heat = &in, symmetric, job.Heat
				if annealed := with.run(&half); annealed != nil {
					return annealed
				}
				break
			}
		}
		return symmetric
	}
}
