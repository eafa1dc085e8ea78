package search

import (
	"slices"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// A window is some groups of the current solution or, if it is entire, all that
// can change in some solution.
type window struct {
	*anneal.Window
	entire bool
}

// window returns the window on some groups of a solution.
func (s *searcher) window(of solution, indices []int) window {
	hubs := slices.Clone(s.Hubs)
	if len(hubs) > maxHubs {
		anneal.Shuffle(&s.rand, hubs)
	}
	return window{Window: anneal.NewWindow(s.Index, of, indices, hubs[:min(len(hubs), maxHubs)])}
}

// entire returns the window on all that can change in a solution.
func (s *searcher) entire(of solution) window {
	return window{s.window(of, s.openGroups(of)).Window, true}
}

// openGroups returns the indices of the groups that can give or take copies.
func (s *searcher) openGroups(of solution) []int {
	var open []int
	for k := range of.Groups {
		if s.Routed() || s.PinnedLoad(k) < s.G {
			open = append(open, k)
		}
	}
	return open
}

// A task is a job for an engine, and then its result.
type task struct {
	window
	engine anneal.Engine
	job    anneal.Job
	found  *anneal.Result // nil if nothing as good was found
}

// variants is the number of ways in which newTask sets a job up.
const variants = 4

// newTask returns a task whose number of groups to work with depends on a
// variant. The best number is not known: more groups let each be tighter, and
// fewer make the search faster.
func (s *searcher) newTask(w window, with anneal.Engine, heat float64, variant int) *task {
	k, now, variant := len(w.Start), w.Base.Score, variant%variants
	fewest, _ := w.Instance.FewestGroups()
	halfway := (fewest + k) / 2
	limit := [variants]int{k + 1 + k/groupsPerSpare, k, halfway + 1, k + 1 + k/groupsPerAmpleSpare}[variant]
	switch {
	case variant != 2:
	case s.MaxElements > 0:
		limit = max(fewest, k-1) // capacity says little of the groups needed
	case !s.basic:
		limit = k + 2 // and here fewest is only that of a relaxation
	}
	switch over := anneal.ExtraGroups(s.Instance, now); {
	case over > 0:
		limit = max(fewest, k-[variants]int{over, 1, over, (over + 1) / 2}[variant])
	case s.Restricted && now.Groups > s.floor.Groups:
		limit = max(fewest, [variants]int{k - 1, k, halfway, k}[variant])
	case s.Restricted:
		limit = k
	case s.MaxGroups > 0:
		limit = min(limit, k+s.MaxGroups-now.Groups)
	}
	t := s.taskWithin(w, with, heat, limit)
	t.job.Scarce = s.Restricted || s.MaxGroups > 0 && now.Groups >= s.MaxGroups
	if t.job.Scarce && variant == 1 && s.relaxed.Groups != nil {
		t.job.Heat = min(heat, scarceHeat)
	}
	return t
}

// taskWithin returns a task that works with some number of groups. Its job is
// done when it alone makes the whole solution optimal.
func (s *searcher) taskWithin(w window, with anneal.Engine, heat float64, limit int) *task {
	job, in := anneal.Job{Window: *w.Window, Heat: heat, Rand: anneal.Rand(s.rand.Uint64())}, *w.Instance
	job.Instance, in.MaxGroups = &in, min(limit, with.Describe().MaxGroups)
	job.Goal = ringmodel.Score{Cost: s.floor.Cost, Groups: w.Base.Score.Groups - len(w.Start) + in.MaxGroups}
	if s.Restricted {
		job.Goal.Groups = s.floor.Groups
	}
	return &task{window: w, engine: with, job: job}
}
