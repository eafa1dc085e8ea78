package search

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/plugins/search/internal/live"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk"
)

// started returns a searcher that has a solution of two sets, in a group each.
func started(t *testing.T) *searcher {
	in := &ringmodel.Instance{Universe: 3, G: 2, Sets: []ringmodel.Set{
		{Elements: []int{0, 1}, Count: 1, Size: 1}, {Elements: []int{1, 2}, Count: 1, Size: 1},
	}}
	req := &sdk.Request{Instance: in}
	s := &searcher{Index: live.New(in), req: req, incumbent: &incumbent{in: in, req: req, done: t.Context().Err}}
	s.best = s.scored(groups{{{Set: 0, Count: 1}}, {{Set: 1, Count: 1}}})
	s.offer(s.best)
	return s
}

// A boaster is an engine that changes nothing, and claims a lower cost.
type boaster struct{ anneal.Description }

func (boaster) Run(job *anneal.Job) *anneal.Result {
	return &anneal.Result{Groups: job.Base.Groups, Score: anneal.Sub(job.Base.Score, ringmodel.Score{Cost: 1})}
}

func TestAnEngineThatMiscountsFailsTheRun(t *testing.T) {
	s := started(t)
	s.newPass(s.best, budget{}).round(t.Context(), []*task{s.taskWithin(s.entire(s.best), boaster{}, 1, 2)}, 1)
	if _, err := s.incumbent.result(); err == nil || !strings.Contains(err.Error(), "an engine claimed") {
		t.Errorf("got %v", err)
	}
}

// A refuser is an algorithm that always returns one error.
type refuser struct {
	algorithm
	err error
}

func (r refuser) Solve(context.Context, *sdk.Request) (sdk.Result, error) { return sdk.Result{}, r.err }

func TestOnlyTightLimitsExcuseAStartThatFails(t *testing.T) {
	for cause, excused := range map[error]bool{
		sdk.ErrNotFound: true, sdk.ErrInfeasible: true, sdk.ErrUnsupported: false, errors.New("a bug"): false,
	} {
		s := started(t)
		if _, ok := s.ask(t.Context(), refuser{err: cause}, s.req); ok {
			t.Errorf("%v counts as a solution", cause)
		}
		// The fault is the search's, so the host must not take it for one of the input.
		if _, err := s.incumbent.result(); (err == nil) != excused || errors.Is(err, cause) {
			t.Errorf("%v ends the run with %v", cause, err)
		}
	}
}
