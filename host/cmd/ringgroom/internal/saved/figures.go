package saved

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// Figures are what tables of many results show of each, be it a plan or a solution.
type Figures struct {
	ringmodel.Score // for a plan, its cost is the ADMs and its groups the wavelengths
	ringmodel.Quality
	Restricted bool
	Ending     ringmodel.Ending
	Warnings   []string

	Circuits int          // of a plan; a switched one counts once
	Change   *ring.Change // of a plan from a ring in service
	HasHubs  bool         // for a solution, whether any was used
}

// Figures returns the figures that the result states.
func (r *Result) Figures() *Figures {
	if s := r.Solution; s != nil {
		return &Figures{
			Score:   ringmodel.Score{Cost: s.Cost, Groups: len(s.Groups), Added: s.Added, Moves: s.Moves, Switched: s.Switched},
			Quality: s.Quality, Restricted: s.Restricted, Ending: s.Ending, Warnings: s.Warnings, HasHubs: s.Switched > 0,
		}
	}
	p := r.Plan
	f := &Figures{
		Score:   ringmodel.Score{Cost: p.ADMs, Groups: len(p.Wavelengths)},
		Quality: p.Quality, Restricted: p.Ring.Restricted, Ending: p.Ending, Warnings: p.Warnings, Change: p.Change, HasHubs: len(p.Ring.Hubs) > 0,
	}
	if p.Change != nil {
		f.Added, f.Moves = p.Change.ADMsAdded, p.Change.CircuitsMoved
	}
	for path := range p.Paths() {
		f.Circuits++
		if path.Hub != "" {
			f.Switched += path.First.Size
		}
	}
	return f
}

// Status returns "ok", or how the run was cut short.
func (f *Figures) Status() string { return cmp.Or(string(f.Ending), "ok") }

// Better reports whether f ranks strictly before other, a result of the same problem.
func (f *Figures) Better(other *Figures) bool {
	return ringmodel.Limits{Restricted: f.Restricted}.Better(f.Score, other.Score)
}

// An Extra is a figure that only some results have, and that a table has a column
// for only if one of its results does.
type Extra struct {
	Column string // in CSV
	Title  string // for people
	Ranks  bool   // whether it breaks ties between results
	value  func(*Figures) (n int, known bool)
}

var extras = []Extra{
	{"adms_added", "ADMs added", true, func(f *Figures) (int, bool) { return f.Added, f.Change != nil || f.Added > 0 }},
	{"adms_removed", "ADMs removed", false, ofChange(func(c *ring.Change) int { return c.ADMsRemoved })},
	{"circuits_added", "Circuits added", false, ofChange(func(c *ring.Change) int { return c.CircuitsAdded })},
	{"circuits_ceased", "Circuits ceased", false, ofChange(func(c *ring.Change) int { return c.CircuitsCeased })},
	{"circuits_moved", "Circuits moved", true, func(f *Figures) (int, bool) { return f.Moves, f.Change != nil || f.Moves > 0 }},
	{"slots_switched", "Slots switched", true, func(f *Figures) (int, bool) { return f.Switched, f.HasHubs }},
}

func ofChange(figure func(*ring.Change) int) func(*Figures) (int, bool) {
	return func(f *Figures) (int, bool) {
		if f.Change == nil {
			return 0, false
		}
		return figure(f.Change), true
	}
}

// Extras returns those that any of some results has. A nil one has none.
func Extras(results []*Figures) (present []Extra) {
	for _, extra := range extras {
		if slices.ContainsFunc(results, func(f *Figures) bool { return extra.Of(f) != "" }) {
			present = append(present, extra)
		}
	}
	return present
}

// Of returns the figure of a result, or "" if it has none or is nil.
func (e Extra) Of(f *Figures) string {
	if f == nil {
		return ""
	}
	n, known := e.value(f)
	if !known {
		return ""
	}
	return strconv.Itoa(n)
}
