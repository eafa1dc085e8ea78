package regroom

import (
	"math"
	"slices"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// A job is the driver's job, with the groups and the budgets that it comes to.
// Its scores and budgets are those of the whole solution.
type job struct {
	*anneal.Job
	// window lists the groups to anneal, by their index in the solution. One beyond
	// the solution is new. The last closing of them must be emptied.
	window  []int
	closing int
	pinAll  bool // whether copies may leave their places only to cease, or to close a group
	// most has the most moves and switched slots that a result may have. aim has the
	// numbers at which the prices should hold them, and the added elements.
	most, aim ringmodel.Score
}

func newJob(given *anneal.Job, pinAll bool) *job {
	j := &job{Job: given, pinAll: pinAll}
	j.resize(j.Instance.MaxGroups - len(j.Start))

	// Windows share what is left of a budget, but a small share is of no use.
	now, part := j.Base.Score, float64(len(j.Indices))/float64(len(j.Base.Groups))
	share := func(used, most, least int) int {
		left := most - used
		return used + min(left, max(least, int(float64(left)*min(1, budgetOverlap*part))))
	}
	j.most = ringmodel.Score{Added: math.MaxInt, Moves: share(now.Moves, j.Whole.MaxMoves(), leastMoves), Switched: math.MaxInt}
	j.aim = j.most
	if j.Whole.MaxSwitched != nil {
		j.most.Switched = share(now.Switched, min(*j.Whole.MaxSwitched, math.MaxInt/4), j.Whole.G)
		j.aim.Switched = j.most.Switched - j.most.Switched/switchedMargin - 1
	}
	if j.Heat == 0 {
		j.most.Moves = now.Moves
	} else if j.Tidy {
		less := func(n int) int { return n - (int(float64(n)*part)+tidyCut-1)/tidyCut }
		j.aim = ringmodel.Score{Added: less(now.Added), Moves: min(j.aim.Moves, less(now.Moves)), Switched: less(now.Switched)}
	}
	return j
}

// resize fills the window with the job's groups and some more in use. If more is
// negative, it puts the lightest that can be emptied at the end, to be closed.
func (j *job) resize(more int) {
	var closable, unused []int
	for _, k := range j.Indices {
		switch {
		case len(j.Whole.Kept(k)) > 0 || j.Whole.PinnedLoad(k) > 0:
			j.window = append(j.window, k)
		case len(j.Base.Groups[k]) > 0:
			closable = append(closable, k)
		default:
			unused = append(unused, k)
		}
	}
	if more < 0 {
		weight := map[int]int{}
		for _, k := range closable {
			load := j.Whole.Load(j.Base.Groups[k])
			weight[k] = load * (closingNoise + j.Rand.IntN(closingNoise))
			if k < len(j.Whole.Groups) && j.Whole.MaxMoves() < load {
				weight[k] *= unaffordableWeight
			}
		}
		slices.SortStableFunc(closable, func(a, b int) int { return weight[b] - weight[a] })
		j.closing = max(0, min(-more, len(closable), len(j.window)+len(closable)-1))
	}
	// Where groups are counted, an existing one that is out of use counts as a new one.
	if j.Whole.Restricted || j.Whole.MaxGroups > 0 || more < 0 {
		unused = unused[:max(0, min(more, len(unused)))]
		more -= len(unused)
	}
	j.window = slices.Concat(j.window, closable, unused)
	for i := 0; i < more && len(j.window) < width; i++ {
		j.window = append(j.window, len(j.Base.Groups)+i)
	}
}

// result returns the groups of the window in the order that the driver expects.
func (j *job) result(groups []ringmodel.Group, score ringmodel.Score) *anneal.Result {
	existing := len(j.Whole.Groups)
	r := &anneal.Result{Score: score}
	for _, k := range j.Indices {
		if g := slices.Index(j.window, k); k < existing && g < 0 {
			r.Groups = append(r.Groups, nil)
		} else if k < existing {
			r.Groups = append(r.Groups, groups[g])
		}
	}
	for g, k := range j.window {
		if k >= existing && len(groups[g]) > 0 {
			r.Groups = append(r.Groups, groups[g])
		}
	}
	return r
}

// local returns some elements as a mask, in the window's numbering.
func (j *job) local(elements []int) (word uint64) {
	for _, e := range elements {
		i, _ := slices.BinarySearch(j.Elements, e)
		word |= 1 << i
	}
	return word
}

// spans returns those of a set's route in the window's numbering, or none if it has no such route.
func (j *job) spans(set *ringmodel.Set, route int) uint64 {
	switch {
	case route == 0 && len(set.Routes) == 0:
		return 1
	case route >= len(set.Routes):
		return 0
	}
	r := set.Routes[route]
	if r == j.Whole.WholeRing() {
		return 1<<len(j.Elements) - 1
	}
	from, to := j.local([]int{r.Start}), j.local([]int{(r.Start + r.Length) % j.Whole.Universe})
	if from < to {
		return to - from
	}
	return ^(from - to) & (1<<len(j.Elements) - 1)
}
