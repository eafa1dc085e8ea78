// Package anneal is what the search's driver and its engines share: the [Engine]
// interface, the [Job] that an engine is given, the ranking of solutions, and the
// random numbers.
//
// The same job must give the same answer on any machine. So energies are
// integers, and floating point is kept to operations that IEEE 754 fixes, with
// products converted explicitly so that no compiler fuses them into a sum.
//
// For the same reason an engine counts its work instead of reading the clock. The
// numbers that it adds to its count are estimates of nanoseconds, and stand beside
// the code that they are for.
package anneal

import (
	"slices"
	"time"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// StepWork is the usual length of a step of a cooling, after which its prices change.
const StepWork = 100_000

// A Job is one cooling of one window.
type Job struct {
	// Window has Instance.MaxGroups set to the number of groups to work with,
	// which may be fewer than it uses.
	Window
	// Layout, unless nil, lists the elements of each group to begin with, in place
	// of those of Start. Only package placer reads it.
	Layout [][]int
	// Heat is the part of the cooling to run. At 1 the engine may start afresh,
	// and below that it starts from the window's groups. At 0 it only takes back
	// the moves and the switching that are needless.
	Heat float64
	// Scarce says that the groups may be barely enough, so that a search which
	// strays far from what is feasible may never find its way back.
	Scarce bool
	// Tidy asks for fewer added elements, moves and switched slots at the same cost.
	Tidy bool
	// Goal is the cost and the groups, of the whole solution, at which to stop.
	Goal ringmodel.Score
	Rand Rand
	// Work is the length of the job, in units of about a nanosecond. If Time
	// is not 0 it sets the length instead, and Work is an estimate.
	Work int
	Time time.Duration
	// Cancelled reports whether to stop now.
	Cancelled func() bool
}

// Meets reports whether the score of a whole solution reaches the job's goal.
func (j *Job) Meets(s ringmodel.Score) bool {
	return s.Cost <= j.Goal.Cost && s.Groups <= j.Goal.Groups && (!j.Tidy || !Untidy(j.Whole.Instance, s))
}

// Steps cuts the job into steps of at most the given work, and calls step for
// each with its work and the stage of the cooling, which rises from 1-Heat to 1.
// It ends early if step returns false. A step returns the work that it did.
func (j *Job) Steps(most int, step func(stage float64, work int) (done int, more bool)) {
	const fewest = 100
	work := max(1, min(most, j.Work/fewest))
	began := time.Now()
	for spent := 0; !j.Cancelled(); {
		progress := float64(spent) / float64(max(1, j.Work))
		if j.Time > 0 {
			progress = float64(time.Since(began)) / float64(j.Time)
		}
		if progress >= 1 {
			return
		}
		done, more := step(1-float64(j.Heat*(1-progress)), work)
		if !more {
			return
		}
		spent += done
	}
}

// Fullest returns some groups with those that carry most first, so that a job
// with too many can drop the last.
func Fullest(in *ringmodel.Instance, groups []ringmodel.Group) []ringmodel.Group {
	if len(groups) <= in.MaxGroups {
		return groups
	}
	return slices.SortedStableFunc(slices.Values(groups), func(a, b ringmodel.Group) int { return in.Load(b) - in.Load(a) })
}
