package ringmodel

import "math"

// SolutionFormat names the JSON form of a [Solution].
const SolutionFormat = "ringgroom.solution/1"

// A Member is Count copies of one set in one group.
type Member struct {
	Set   int `json:"set"` // an index into Instance.Sets
	Count int `json:"count"`
	// Slot and Route matter only if the instance has routes. The copies lie
	// side by side from Slot, which counts from 1 and is one more than a
	// multiple of the set's size. All follow the set's Routes[Route].
	Slot  int `json:"slot,omitempty"`
	Route int `json:"route,omitempty"`
}

// A Group is one part of the partition. A set may be in several of its members.
type Group []Member

// A Solution is verified groups, with where they came from and how good they
// are. Its JSON form is the format [SolutionFormat].
type Solution struct {
	Format    string `json:"format"`
	Algorithm string `json:"algorithm"`
	Seed      uint64 `json:"seed"`
	// G and Limits are those that were solved for, which may have overridden
	// the instance file's. A G of 0 stands for the file's.
	G int `json:"g,omitempty"`
	Limits
	Cost int `json:"cost"`
	Quality
	// Warnings are what a user should know about the run, such as a crash of
	// the plugin after it had sent these groups.
	Warnings []string `json:"warnings,omitempty"`
	Groups   []Group  `json:"groups"`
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

// Cost returns the sum of the sizes of the groups' unions. Every member must
// name a set of the instance.
func (in *Instance) Cost(groups []Group) int {
	cost := 0
	for _, size := range in.unionSizes(groups) {
		cost += size
	}
	return cost
}

func (in *Instance) unionSizes(groups []Group) []int {
	sizes := make([]int, len(groups))
	lastSeen := make([]int, in.Universe) // one more than the last group that held the element
	for k, group := range groups {
		for _, m := range group {
			for _, e := range in.Sets[m.Set].Elements {
				if lastSeen[e] <= k {
					lastSeen[e] = k + 1
					sizes[k]++
				}
			}
		}
	}
	return sizes
}

// Load returns the slots of a group's copies, added up. Without routes it must
// be at most G.
func (in *Instance) Load(group Group) int {
	load := 0
	for _, m := range group {
		load += m.Count * in.Sets[m.Set].Size
	}
	return load
}

// A Score is what solutions are ranked by.
type Score struct {
	Cost   int
	Groups int
}

// Score returns the cost and the number of the groups.
func (in *Instance) Score(groups []Group) Score {
	return Score{in.Cost(groups), len(groups)}
}

// Better reports whether a ranks strictly before b: by cost and then by the
// number of groups, or the other way round if the limits are restricted.
func (l Limits) Better(a, b Score) bool {
	if a.Cost == b.Cost || l.Restricted && a.Groups != b.Groups {
		return a.Groups < b.Groups
	}
	return a.Cost < b.Cost
}
