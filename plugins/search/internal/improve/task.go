package improve

import (
	"math"
	"slices"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/plugins/search/internal/regroom"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// variants is the number of ways in which [Search.newTask] sets a job up.
const variants = 4

// A task is a job on a window, and then its result.
type task struct {
	job   regroom.Job
	found *regroom.Result // nil if nothing as good was found
}

// newTask returns a task whose number of groups to work with is one of a few
// variants. The best number is not known: more groups let each be tighter, and
// fewer make the search faster.
func (s *Search) newTask(w *window, heat float64, variant int) *task {
	n, over := len(w.groups), s.extraGroups(s.score)
	more := [variants]int{1 + n/16, 2 + n/6, 1, 2}[variant%variants]
	switch {
	case over > 0:
		more = -[variants]int{over, 1, over, (over + 1) / 2}[variant%variants]
	case s.Restricted && s.score.Groups > s.floor.Groups:
		more = -[variants]int{1, 0, (s.score.Groups - s.floor.Groups + 1) / 2, 1}[variant%variants]
	case s.Restricted:
		more = 0
	case s.MaxGroups > 0:
		more = min(more, s.MaxGroups-s.score.Groups)
	}
	t := s.taskWith(w, heat, more)
	t.job.Done = s.cheapest
	if scarce := s.Restricted || s.MaxGroups > 0 && s.score.Groups >= s.MaxGroups; scarce && variant%2 == 1 {
		t.job.NearFeasible = true
	}
	return t
}

// newTidyTask returns a task that aims below the incumbent's added elements, moves
// and switched slots or, by turns, at a group less.
func (s *Search) newTidyTask(w *window, turn int) *task {
	more := 0
	switch tied := !s.untidy(s.score); {
	case s.score.Groups > s.floor.Groups && (tied || turn%4 == 3):
		more = -1
	case turn%4 == 2 && !s.Restricted && (s.MaxGroups == 0 || s.score.Groups < s.MaxGroups):
		more = 1
	}
	t := s.taskWith(w, min(w.heat(), [...]float64{0.3, 0.6}[turn%2]), more)
	t.job.Done = func(score ringmodel.Score) bool { return s.cheapest(score) && !s.untidy(score) && !s.spread(score) }
	less := func(n int) int { return n - (n*len(w.groups)/len(s.groups)+3)/4 }
	t.job.Aim.Moves = min(t.job.Aim.Moves, less(s.score.Moves))
	t.job.Aim.Added, t.job.Aim.Switched = less(s.score.Added), less(s.score.Switched)
	return t
}

// taskWith returns a task that may use some more groups than its window does, or must use fewer.
func (s *Search) taskWith(w *window, heat float64, more int) *task {
	job := regroom.Job{
		Ring: s.Ring, Solution: s.groups, Score: s.score, Elements: w.elements,
		Better: s.Better, Heat: heat, Rand: anneal.Rand(s.rand.Uint64()),
	}
	job.Window, job.Closing = s.resize(w.groups, more)

	// Windows share what is left of a budget, but a small share is of no use.
	share := func(used, most, least int) int {
		left := most - used
		return used + min(left, max(least, int(float64(left)*float64(2*len(w.groups))/float64(len(s.groups)))))
	}
	job.Cap = ringmodel.Score{Added: math.MaxInt, Moves: share(s.score.Moves, s.MaxMoves(), 8), Switched: math.MaxInt}
	job.Aim = job.Cap
	if s.MaxSwitched != nil {
		job.Cap.Switched = share(s.score.Switched, min(*s.MaxSwitched, math.MaxInt/4), s.G)
		job.Aim.Switched = job.Cap.Switched - job.Cap.Switched/16 - 1
	}
	return &task{job: job}
}

// resize returns a window's groups with some more in use, or with the lightest
// that can be emptied at the end, and then their number.
func (s *Search) resize(groups []int, more int) (resized []int, closing int) {
	var closable, unused []int
	for _, k := range groups {
		switch {
		case len(s.Kept(k)) > 0 || s.PinnedLoad(k) > 0:
			resized = append(resized, k)
		case len(s.groups[k]) > 0:
			closable = append(closable, k)
		default:
			unused = append(unused, k)
		}
	}
	if more < 0 {
		weight := map[int]int{}
		for _, k := range closable {
			weight[k] = s.Load(s.groups[k]) * (4 + s.rand.IntN(4))
			if k < len(s.Groups) && s.MaxMoves() < s.Load(s.groups[k]) {
				weight[k] *= 16 // it may well take too many moves
			}
		}
		slices.SortStableFunc(closable, func(a, b int) int { return weight[b] - weight[a] })
		closing = min(-more, len(closable), len(resized)+len(closable)-1)
		return append(resized, closable...), max(0, closing)
	}

	resized = append(resized, closable...)
	if s.Restricted || s.MaxGroups > 0 {
		unused = unused[:min(more, len(unused))]
		more -= len(unused)
	}
	resized = append(resized, unused...)
	for i := 0; i < more && len(resized) < regroom.Width; i++ {
		resized = append(resized, len(s.groups)+i)
	}
	return resized, 0
}
