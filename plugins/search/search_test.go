package search_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/ringgroom/ringgroom/plugins/search"
	"github.com/ringgroom/ringgroom/plugins/unrestricted"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/reduce"
	"github.com/ringgroom/ringgroom/sdk"
	"github.com/ringgroom/ringgroom/sdk/sdktest"
)

// traffic returns circuits of the given sizes between random pairs of n nodes.
func traffic(n, circuits, g int, routed bool, sizes ...int) *ringmodel.Instance {
	rng := rand.New(rand.NewPCG(uint64(n), uint64(circuits)))
	in, index := &ringmodel.Instance{Universe: n, G: g}, map[[3]int]int{}
	for range circuits {
		a := rng.IntN(n)
		b := (a + 1 + rng.IntN(n-1)) % n
		key := [3]int{min(a, b), max(a, b), sizes[rng.IntN(len(sizes))]}
		if _, ok := index[key]; !ok {
			index[key] = len(in.Sets)
			in.Sets = append(in.Sets, pair(n, key[0], key[1], routed))
			in.Sets[index[key]].Count, in.Sets[index[key]].Size = 0, key[2]
		}
		in.Sets[index[key]].Count++
	}
	return in
}

func pair(n, a, b int, routed bool) ringmodel.Set {
	set := ringmodel.Set{Elements: []int{a, b}, Count: 1, Size: 1}
	if routed {
		set.Routes = []ringmodel.Route{{Start: a, Length: b - a}, {Start: b, Length: n - b + a}}
	}
	return set
}

func allToAll(n, g int) *ringmodel.Instance {
	in := &ringmodel.Instance{Universe: n, G: g}
	for b := range n {
		for a := range b {
			in.Sets = append(in.Sets, pair(n, a, b, false))
		}
	}
	return in
}

// planted returns random subsets of hidden groups of six elements each.
func planted(groups, g, universe int) *ringmodel.Instance {
	rng := rand.New(rand.NewPCG(1, 2))
	in := &ringmodel.Instance{Universe: universe, G: g}
	for range groups {
		union := rng.Perm(universe)[:6]
		for range g {
			rng.Shuffle(len(union), func(i, j int) { union[i], union[j] = union[j], union[i] })
			in.Sets = append(in.Sets, ringmodel.Set{Elements: slices.Sorted(slices.Values(union[:2+rng.IntN(3)])), Count: 1, Size: 1})
		}
	}
	return in
}

func limited(in *ringmodel.Instance, limits ringmodel.Limits) *ringmodel.Instance {
	in.Limits = limits
	return in
}

// kinds reach every engine, whole and in windows.
var kinds = map[string]*ringmodel.Instance{
	"upsr":            traffic(12, 300, 16, false, 1),
	"upsr sized":      traffic(10, 150, 48, false, 1, 1, 3, 12),
	"upsr heavy":      traffic(30, 40_000, 16, false, 1),
	"upsr wide":       traffic(90, 500, 16, false, 1),
	"upsr restricted": limited(traffic(12, 200, 7, false, 1), ringmodel.Limits{Restricted: true}),
	"blsr":            traffic(12, 300, 8, true, 1),
	"blsr sized":      traffic(10, 150, 24, true, 1, 1, 3, 12),
	"blsr heavy":      traffic(16, 5000, 8, true, 1),
	"blsr wide":       traffic(90, 300, 8, true, 1),
	"blsr of 64":      traffic(64, 400, 8, true, 1),
	"blsr restricted": limited(traffic(12, 200, 8, true, 1), ringmodel.Limits{Restricted: true}),
	"uniform":         allToAll(14, 6),
	"sets":            planted(20, 8, 40),
	"many sets":       planted(500, 4, 300),
}

// solve returns a verified result.
func solve(t testing.TB, req sdk.Request, effort float64) sdk.Result {
	t.Helper()
	req.Options = sdk.Options{"effort": effort}
	result, err := search.New().Solve(t.Context(), &req)
	if err != nil {
		t.Fatalf("%+v: %v", req.Instance, err)
	}
	if err := req.Instance.Verify(result.Groups); err != nil {
		t.Fatal(err)
	}
	return result
}

func known(bound int) <-chan int {
	c := make(chan int, 1)
	c <- bound
	close(c)
	return c
}

// basic is the features that the tests of this file cover.
var basic = sdk.Capabilities{Restricted: true, Sizes: true, Routes: true, MaxGroups: true, MaxElements: true}

func TestConformance(t *testing.T) { sdktest.Run(t, search.New()) }

func TestSmallInstancesAreSolvedExactly(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 400 {
		in := sdktest.Random(rng, 8, basic)
		want, feasible := sdktest.Optimum(in)
		if !feasible {
			if _, err := search.New().Solve(t.Context(), &sdk.Request{Instance: in}); !errors.Is(err, sdk.ErrInfeasible) && !errors.Is(err, sdk.ErrNotFound) {
				t.Fatalf("%+v has no solution, but got %v", in, err)
			}
		} else if got := in.Score(solve(t, sdk.Request{Instance: in}, 1).Groups); got != want {
			t.Errorf("%+v: got %+v, want %+v", in, got, want)
		}
	}
}

func TestBeatsUnrestrictedAlikeOnAnyThreads(t *testing.T) {
	for name, in := range kinds {
		t.Run(name, func(t *testing.T) {
			var streamed []ringmodel.Score
			result := solve(t, sdk.Request{Instance: in, Threads: 1, OnImprove: func(r sdk.Result) {
				if err := in.Verify(r.Groups); err != nil {
					t.Error(err)
				}
				streamed = append(streamed, in.Score(r.Groups))
			}}, 0.02)
			if diff := cmp.Diff(result, solve(t, sdk.Request{Instance: in, Threads: 5}, 0.02)); diff != "" {
				t.Errorf("one thread and five differ:\n%s", diff)
			}
			for i := 1; i < len(streamed); i++ {
				if !in.Better(streamed[i], streamed[i-1]) {
					t.Errorf("streamed %v", streamed)
				}
			}

			plain := in
			if in.Routed() {
				plain = reduce.Chain(in).Instance
			}
			base, err := unrestricted.New().Solve(t.Context(), &sdk.Request{Instance: plain})
			if got, other := in.Score(result.Groups), plain.Score(base.Groups); err != nil || !in.Better(got, other) {
				t.Errorf("got %+v, and unrestricted %+v, %v", got, other, err)
			}
			if want := map[bool]float64{false: base.Ratio}[in.Routed()]; result.Ratio != want {
				t.Errorf("the guarantee is %v, want %v", result.Ratio, want)
			}
		})
	}
}

func TestATimeLimitThatHasPassedStillGivesASolution(t *testing.T) {
	for _, in := range kinds {
		solve(t, sdk.Request{Instance: in, Threads: 3, TimeLimit: time.Nanosecond}, 1)
	}
}

func TestAnInterruptKeepsTheBestSoFar(t *testing.T) {
	for name, in := range kinds {
		ctx, cancel := context.WithCancel(t.Context())
		var costs []int
		result, err := search.New().Solve(ctx, &sdk.Request{Instance: in, Threads: 2, TimeLimit: time.Hour, OnImprove: func(r sdk.Result) {
			costs = append(costs, in.Cost(r.Groups))
			cancel()
		}})
		cancel()
		if err := errors.Join(err, in.Verify(result.Groups)); err != nil || in.Cost(result.Groups) != costs[len(costs)-1] {
			t.Errorf("%s: got %d after %v, and %v", name, in.Cost(result.Groups), costs, err)
		}
	}
}

// These optima are block designs: Steiner systems, and the projective and
// affine planes of order 3 and 4, whose groups are all cliques.
func TestFindsBlockDesigns(t *testing.T) {
	for _, c := range []struct{ n, g, optimum int }{{13, 3, 78}, {15, 3, 105}, {13, 6, 52}, {16, 6, 80}, {21, 10, 105}, {25, 6, 200}} {
		in := allToAll(c.n, c.g)
		if got := in.Cost(solve(t, sdk.Request{Instance: in, Threads: 2}, 1).Groups); got != c.optimum {
			t.Errorf("%+v: got %d", c, got)
		}
	}
}

// A design for all the pairs serves for fewer, and for a few more it needs little mending.
func TestFindsBlockDesignsForNearlyUniformTraffic(t *testing.T) {
	for _, c := range []struct{ n, g, less, more, ceiling int }{
		{25, 6, 1, 0, 200}, {25, 6, 5, 0, 200}, {25, 6, 0, 1, 202}, {21, 10, 2, 0, 105}, {31, 15, 3, 0, 186},
	} {
		in := allToAll(c.n, c.g)
		rand.New(rand.NewPCG(1, 2)).Shuffle(len(in.Sets), func(i, j int) { in.Sets[i], in.Sets[j] = in.Sets[j], in.Sets[i] })
		in.Sets = in.Sets[c.less:]
		in.Sets[0].Count += c.more
		if got := in.Cost(solve(t, sdk.Request{Instance: in, Threads: 2, Bound: known(c.ceiling)}, 1).Groups); got > c.ceiling {
			t.Errorf("%+v: got %d", c, got)
		}
	}
}

func TestRecoversAPlantedSolution(t *testing.T) {
	in := planted(40, 16, 100)
	if got := in.Cost(solve(t, sdk.Request{Instance: in, Threads: 2, Bound: known(40 * 6)}, 0.3).Groups); got > 40*6 {
		t.Errorf("got %d, and the planted groups cost at most %d", got, 40*6)
	}
}

func TestKeepsLimitsThatTheStartBreaks(t *testing.T) {
	for _, routed := range []bool{false, true} {
		in := traffic(12, 200, 16, routed, 1)
		fewest, _ := in.FewestGroups()
		in.Limits = ringmodel.Limits{MaxGroups: fewest + 6, MaxElements: 5}
		solve(t, sdk.Request{Instance: in, Threads: 2}, 0.05)
	}
}

func TestStopsAtTheBound(t *testing.T) {
	// Told that the start's cost is a bound, it must not spend the hour.
	in := kinds["upsr"]
	first := make(chan int, 1)
	req := &sdk.Request{Instance: in, TimeLimit: time.Hour, Bound: first, OnImprove: func(r sdk.Result) {
		select {
		case first <- in.Cost(r.Groups):
		default:
		}
	}}
	if _, err := search.New().Solve(t.Context(), req); err != nil {
		t.Error(err)
	}
}

func BenchmarkSearch(b *testing.B) {
	for _, c := range []struct {
		name string
		in   *ringmodel.Instance
	}{
		{"upsr/16 nodes", traffic(16, 1000, 48, false, 1)},
		{"upsr/100 nodes", traffic(100, 1_000_000, 64, false, 1)},
		{"blsr/16 nodes", traffic(16, 1000, 24, true, 1)},
		{"blsr/32 nodes", traffic(32, 100_000, 64, true, 1)},
		{"blsr/mixed rates", traffic(16, 300, 96, true, 1, 1, 3, 12)},
		{"all to all", allToAll(32, 16)},
		{"planted sets", planted(128, 16, 200)},
	} {
		b.Run(c.name, func(b *testing.B) {
			var result sdk.Result
			for b.Loop() {
				result = solve(b, sdk.Request{Instance: c.in, Threads: 2}, 1)
			}
			b.ReportMetric(float64(c.in.Cost(result.Groups)), "ADMs")
		})
	}
}

// Every two of seven nodes have a circuit, three to a wavelength. The answer is
// the seven lines of the Fano plane.
func ExampleNew() {
	in := allToAll(7, 3)
	result, err := search.New().Solve(context.Background(), &sdk.Request{Instance: in})
	fmt.Println(in.Cost(result.Groups), len(result.Groups), err)
	// Output: 21 7 <nil>
}
