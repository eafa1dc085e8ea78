package search_test

import (
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/ringgroom/ringgroom/plugins/search"
	"github.com/ringgroom/ringgroom/sdk"
	"github.com/ringgroom/ringgroom/sdk/sdktest"
)

func TestConformance(t *testing.T) { sdktest.Run(t, search.New()) }

func TestSmallInstancesAreSolvedExactly(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 600 {
		in := sdktest.Random(rng, 8, search.New().Describe().Accepts)
		want, feasible := sdktest.Optimum(in)
		result, err := search.New().Solve(t.Context(), &sdk.Request{Instance: in})
		if !feasible {
			if !errors.Is(err, sdk.ErrInfeasible) && !errors.Is(err, sdk.ErrNotFound) {
				t.Fatalf("%+v has no solution, but got %v, %v", in, result, err)
			}
			continue
		}
		if err != nil {
			t.Errorf("%+v: %v", in, err)
			continue
		}
		if err := in.Verify(result.Groups); err != nil {
			t.Fatalf("%+v: %v", in, err)
		}
		if got := in.Score(result.Groups); got != want {
			t.Errorf("%+v: got %+v, want %+v", in, got, want)
		}
	}
}
