package branchbound

import (
	"math"
	"slices"
	"sync"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk"
)

// An incumbent is the best solution and the best lower bound so far. The heuristic
// and the exhaustive search may use it at once.
type incumbent struct {
	req *sdk.Request

	mu     sync.Mutex
	groups []ringmodel.Group // nil until there is a solution
	score  ringmodel.Score
	lower  int
}

// offer keeps a copy of a solution unless it is worse, and streams it if it is
// better. Ties go to the later one, as only a heuristic's last answer repeats.
func (r *incumbent) offer(groups []ringmodel.Group) {
	in := r.req.Instance
	score := in.Score(groups)
	r.mu.Lock()
	defer r.mu.Unlock()
	better := r.groups == nil || in.Better(score, r.score)
	if !better && score != r.score {
		return
	}
	r.groups, r.score = make([]ringmodel.Group, len(groups)), score
	for k, group := range groups {
		r.groups[k] = slices.Clone(group)
	}
	if better {
		r.req.Improve(r.resultLocked())
	}
}

// raise takes a lower bound if it is stronger.
func (r *incumbent) raise(lower int) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.lower = max(r.lower, lower)
}

func (r *incumbent) lowerBound() int {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.lower
}

// best returns the score to beat, which without a solution is more than any.
func (r *incumbent) best() (score ringmodel.Score, found bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.groups == nil {
		return ringmodel.Score{Cost: math.MaxInt, Groups: math.MaxInt}, false
	}
	return r.score, true
}

func (r *incumbent) result() (result sdk.Result, found bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.resultLocked(), r.groups != nil
}

// resultLocked caps the bound at the cost, since in the restricted variant a
// solution with too many groups may cost less than the optimum.
func (r *incumbent) resultLocked() sdk.Result {
	return sdk.Result{Groups: r.groups, LowerBound: min(r.lower, r.score.Cost)}
}
