package bound_test

import (
	"encoding/json"
	"math/rand/v2"
	"testing"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound"
	"github.com/ringgroom/ringgroom/sdk"
	"github.com/ringgroom/ringgroom/sdk/sdktest"
)

var everything = sdk.Capabilities{Restricted: true, Sizes: true, Routes: true, MaxGroups: true, MaxElements: true}

func show(in *ringmodel.Instance) string {
	text, _ := json.Marshal(in)
	return string(text)
}

func TestNeverAboveTheOptimum(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 4000 {
		in := sdktest.Random(rng, 8, everything)
		best, ok := sdktest.Optimum(in)
		quick, strong := bound.Quick(in), bound.Strong(t.Context(), in)
		if strong.Value < quick.Value || ok && strong.Value > best.Cost {
			t.Fatalf("Quick is %v, Strong is %v and the optimum is %d for %s", quick, strong, best.Cost, show(in))
		}
		if s := bound.Obstacle(in); ok && s != nil {
			t.Fatalf("%v, but there is a solution of %s", s, show(in))
		}
	}
}
