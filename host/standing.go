package host

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"sync"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk"
)

// A standing is the best that a run has so far. One goroutine offers it results
// while another may raise its bound.
type standing struct {
	found bool
	best  sdk.Result // verified; its bound is the highest of any result
	score ringmodel.Score

	mu         sync.Mutex
	progress   Progress
	onProgress func(Progress)
}

// offer verifies a result for the instance that the plugin was given, and keeps
// it unless it is worse than the best. Of equals it keeps the later: which of
// the streamed results arrive is a matter of timing, but the last always does.
func (s *standing) offer(given *ringmodel.Instance, result sdk.Result, believed bool) error {
	if err := given.Verify(result.Groups); err != nil {
		first, others, _ := strings.Cut(err.Error(), "\n")
		if others != "" {
			first += ", among other faults"
		}
		return errors.New("its solution is invalid: " + first)
	}
	if result.Ratio != 0 && !(1 <= result.Ratio && result.Ratio < math.Inf(1)) {
		return fmt.Errorf("it claims a ratio of %v to the optimum", result.Ratio)
	}
	score, claimed := given.Score(result.Groups), max(s.best.LowerBound, result.LowerBound)
	if !s.found || !given.Better(s.score, score) {
		s.found, s.best, s.score = true, result, score
		if !given.Routed() {
			dropPlaces(result.Groups)
		}
	}
	if s.best.LowerBound = claimed; claimed > s.score.Cost {
		return fmt.Errorf("it claims a lower bound of %d, above its own cost of %d", claimed, s.score.Cost)
	}
	s.update(func(p *Progress) {
		p.Cost, p.Groups = s.score.Cost, s.score.Groups
		if believed {
			p.LowerBound = max(p.LowerBound, claimed)
		}
	})
	return nil
}

// dropPlaces clears the fields that mean nothing, and go unverified, without routes.
func dropPlaces(groups []ringmodel.Group) {
	for _, group := range groups {
		for i := range group {
			group[i].Slot, group[i].Route = 0, 0
		}
	}
}

// raiseBound records a proved lower bound.
func (s *standing) raiseBound(value int) {
	s.update(func(p *Progress) { p.LowerBound = max(p.LowerBound, value) })
}

func (s *standing) update(change func(*Progress)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	before := s.progress
	if change(&s.progress); s.progress != before && s.onProgress != nil {
		s.onProgress(s.progress)
	}
}
