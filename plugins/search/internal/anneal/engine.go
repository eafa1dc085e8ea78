package anneal

import "github.com/ringgroom/ringgroom/ringmodel"

// An Engine anneals windows. The driver knows an annealer only as this.
type Engine interface {
	Describe() Description
	// Run returns the best result that a job meets. It may return nil if that is
	// worse than the start, unless the start is beyond a limit.
	Run(*Job) *Result
}

// A Description says which jobs an engine takes, and how to get the most from it.
type Description struct {
	// Features are those that it handles. PairsOnly is whether every set must have
	// two elements, as ring traffic has.
	Features  ringmodel.Features
	PairsOnly bool
	// MaxGroups and MaxElements are the size of its largest window.
	MaxGroups, MaxElements int
	// CoolingWork is the work beyond which one cooling gains little, divided by
	// the square of the cost.
	CoolingWork float64
	// Polishing lists the ways to polish with it, and PolishRounds is the most rounds of that.
	Polishing    []Polishing
	PolishRounds int
}

// A Polishing is a number of groups to anneal together, and from what heat.
type Polishing struct {
	Groups int
	Heat   float64
}

// Describe returns d, so that an engine may embed its description.
func (d Description) Describe() Description { return d }

// Takes reports whether a window is small enough for the engine.
func (d Description) Takes(w *Window) bool {
	return len(w.Indices) <= d.MaxGroups && len(w.Elements) <= d.MaxElements
}

// A Result is new groups for a window, in the whole instance's numbering.
type Result struct {
	// Groups begins with one for each of the window's existing groups, in order.
	// None of the others is empty.
	Groups []ringmodel.Group
	// Score is that of the whole solution with these groups. It may count elements
	// or moves that the solution does not need, but never too few.
	Score ringmodel.Score
}

// A Standalone is an engine that sees only a window's Instance and Start, and
// so handles at most the [BasicFeatures].
type Standalone struct {
	Description
	// Solve returns a solution of the job's Instance, or nil.
	Solve func(*Job) []ringmodel.Group
}

// Run packs the groups that Solve finds, and puts them in the whole instance's terms.
func (e Standalone) Run(job *Job) *Result {
	found := e.Solve(job)
	if found == nil {
		return nil
	}
	found = Pack(job.Instance, found)
	return &Result{Groups: job.restore(found), Score: Add(job.rest, job.Instance.Score(found))}
}
