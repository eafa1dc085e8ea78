package ringmodel

import "math"

// The JSON forms of a [Solution]. It has the version of its instance.
const (
	SolutionFormat  = "ringgroom.solution/1"
	SolutionFormat2 = "ringgroom.solution/2"
	SolutionFormat3 = "ringgroom.solution/3"
)

// A Member is Count copies of one set in one group.
type Member struct {
	Set   int `json:"set"` // an index into Instance.Sets
	Count int `json:"count"`
	// Slot matters only if the instance is [Instance.Slotted]. The copies lie
	// side by side from it. It counts from 1, and is one more than a multiple
	// of the size of their parts.
	Slot int `json:"slot,omitempty"`
	// Route matters only if the instance has routes. It is an index into those
	// of [Instance.SetOf].
	Route int `json:"route,omitempty"`
	// Scatter, unless empty, takes the place of Slot for a single copy. It has
	// the first slot of each part, ascending.
	Scatter Slots `json:"scatter,omitzero"`
	// Leg, unless zero, makes the member one leg of each of Count switched
	// copies. A set has as many first legs as second legs at each hub.
	Leg Leg `json:"leg,omitzero"`
	// Pair matters only for a leg in an [ExistingGroup]. It is a number that
	// only the two legs of one copy share.
	Pair int `json:"pair,omitempty"`
}

// A Group is one part of the partition. A set may be in several of its members.
type Group []Member

// A Solution is verified groups, with where they came from and how good they
// are. Its JSON form is a version of the format [SolutionFormat].
type Solution struct {
	Format    string `json:"format"`
	Algorithm string `json:"algorithm"`
	Seed      uint64 `json:"seed"`
	Run
	// G and Limits are those that were solved for, which may have overridden
	// the instance file's. A G of 0 stands for the file's.
	G int `json:"g,omitempty"`
	Limits
	Cost int `json:"cost"`
	// Added, Moves and Switched are those of the groups' [Score].
	Added    int `json:"added,omitempty"`
	Moves    int `json:"moves,omitempty"`
	Switched int `json:"switched,omitempty"`
	Quality
	// Warnings are what a user should know about the run, such as a crash of
	// the plugin after it had sent these groups.
	Warnings []string `json:"warnings,omitempty"`
	Groups   []Group  `json:"groups"`
}

// NewSolution returns verified groups as a solution, with their figures. The
// caller adds where they came from and how good they are.
func (in *Instance) NewSolution(groups []Group) *Solution {
	score := in.Score(groups)
	return &Solution{
		Format: [...]string{SolutionFormat, SolutionFormat2, SolutionFormat3}[in.version()-1],
		G:      in.G, Limits: in.Limits, Groups: append([]Group{}, groups...),
		Cost: score.Cost, Added: score.Added, Moves: score.Moves, Switched: score.Switched,
	}
}

// Quality says how close to the optimum a cost is known to be.
type Quality struct {
	// LowerBound is proved: no solution of the user's problem costs less.
	LowerBound int `json:"lower_bound"`
	// Optimal is exactly LowerBound == cost.
	Optimal bool `json:"optimal"`
	// Gap is (cost - LowerBound) / cost to four places: the most that any
	// other solution could save.
	Gap float64 `json:"gap"`
	// Argument names the reasoning that proves LowerBound.
	Argument string `json:"bound_argument,omitempty"`
	// Guarantee, unless 0, is the algorithm's cap on cost / optimum for this run.
	Guarantee float64 `json:"guarantee,omitempty"`
	// ClaimedBound, unless 0, is the word of a plugin that is not built in.
	// Nothing has checked it.
	ClaimedBound int `json:"claimed_bound,omitempty"`
}

// Assess returns the quality of cost given a proved lower bound.
func Assess(cost, lowerBound int, argument string) Quality {
	q := Quality{LowerBound: lowerBound, Optimal: lowerBound == cost, Argument: argument}
	if cost > 0 {
		q.Gap = math.Round(1e4*float64(cost-lowerBound)/float64(cost)) / 1e4
	}
	return q
}
